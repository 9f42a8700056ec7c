//! Residues in doubles, on a fused multiply-add.
//!
//! The product x·w is exactly h + l, where h is its rounding and l = fma(x, w, −h). With q the whole
//! number nearest to h/p, the residue is (h − q·p) + l, and each step of that is exact because its
//! result is a whole number below 2^53. Both h and 1/p are off by at most 2^-53 of themselves, and
//! p is below 2^50, so q is within ½ + |x|·|w|/4 of the true quotient, in multiples of p.

use super::field::{Field, Vector};
use super::{LANES, Line, Prime};

/// Adding this to a double within 2^51 rounds it to a whole number, held in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

pub trait Doubles: Vector {
    fn mul(self, other: Self) -> Self;

    /// self·b + c, rounded once.
    fn mul_add(self, b: Self, c: Self) -> Self;

    /// self·b − c, rounded once.
    fn mul_sub(self, b: Self, c: Self) -> Self;
}

/// Makes [`Doubles`] of a type that wraps an array of registers and has a `transpose`, given its
/// instructions. The type must be usable only where the CPU has them.
macro_rules! doubles {
    ($Type:ident, $add:ident, $sub:ident, $mul:ident, $mul_add:ident, $mul_sub:ident) => {
        impl std::ops::Add for $Type {
            type Output = Self;
            doubles!(@method add(b) = $add);
        }

        impl std::ops::Sub for $Type {
            type Output = Self;
            doubles!(@method sub(b) = $sub);
        }

        impl super::fused::Doubles for $Type {
            doubles!(@method mul(b) = $mul);
            doubles!(@method mul_add(b, c) = $mul_add);
            doubles!(@method mul_sub(b, c) = $mul_sub);
        }

        impl super::field::Vector for $Type {
            #[inline(always)]
            fn load(line: &super::Line) -> Self {
                // SAFETY: both types are 64 plain bytes.
                unsafe { std::mem::transmute::<super::Line, Self>(*line) }
            }

            #[inline(always)]
            fn line(self) -> super::Line {
                // SAFETY: likewise.
                unsafe { std::mem::transmute::<Self, super::Line>(self) }
            }

            #[inline(always)]
            fn constants(values: &super::Line<f64>) -> Self {
                // SAFETY: likewise.
                unsafe { std::mem::transmute::<super::Line<f64>, Self>(*values) }
            }

            #[inline(always)]
            fn integers(self) -> [i64; LANES] {
                super::fused::integers(self)
            }

            #[inline(always)]
            fn transposed(rows: [Self; LANES]) -> [Self; LANES] {
                Self::transpose(rows)
            }
        }
    };
    (@method $name:ident($($other:ident),*) = $instruction:ident) => {
        #[inline(always)]
        fn $name(mut self, $($other: Self),*) -> Self {
            for i in 0..self.0.len() {
                // SAFETY: the type is usable only where the CPU has its instructions.
                self.0[i] = unsafe { $instruction(self.0[i], $($other.0[i]),*) };
            }
            self
        }
    };
}
pub(super) use doubles;

/// [`Vector::integers`] for doubles.
#[inline(always)]
pub fn integers<V: Doubles>(x: V) -> [i64; LANES] {
    let mut integers = [0; LANES];
    for (integer, bits) in integers.iter_mut().zip((x + V::splat(ROUNDER)).line().0) {
        *integer = bits.wrapping_sub(ROUNDER.to_bits()) as i64;
    }
    integers
}

/// 2^shift times the 32 bits of each limb from `shift` up. They are placed under the exponent at
/// which they count so much, and that power of two is taken away.
#[inline(always)]
fn half<V: Doubles>(limbs: &[u64; LANES], shift: u64) -> V {
    let power = (1023 + 52 + shift) << 52;
    let mut line = Line(*limbs);
    for lane in &mut line.0 {
        *lane = *lane >> shift & 0xffff_ffff | power;
    }
    V::load(&line) - V::splat(f64::from_bits(power))
}

#[derive(Clone, Copy)]
pub struct Fused<V> {
    minus_prime: V,
    reciprocal: V,
}

impl<V: Doubles> Field for Fused<V> {
    type Vector = V;

    #[inline(always)]
    fn new(prime: &Prime) -> Self {
        Self {
            minus_prime: V::splat(-(prime.value as f64)),
            reciprocal: V::splat(prime.reciprocal),
        }
    }

    #[inline(always)]
    fn residues(self, limbs: &[u64; LANES]) -> V {
        self.reduce(half(limbs, 32)) + half(limbs, 0)
    }

    /// Also right for any whole number up to 2^51 times the prime.
    #[inline(always)]
    fn reduce(self, x: V) -> V {
        self.quotient(x).mul_add(self.minus_prime, x)
    }

    #[inline(always)]
    fn mul(self, x: V, w: V) -> V {
        let high = x.mul(w);
        self.reduce(high) + x.mul_sub(w, high)
    }

    /// The sum stays within 2^101, so beside an offset of 3·2^101 it keeps one exponent. Then the
    /// step from one rounded sum to the next is exact, and so is the part that was rounded away,
    /// which is within 2^49.
    #[inline(always)]
    fn dot(self, a: &[V], b: &[V]) -> V {
        let (offset, last) = (V::splat((3u128 << 101) as f64), a.len() - 1);
        let mut high = a[0].mul_add(b[last], offset);
        let mut low = a[0].mul_sub(b[last], high - offset);
        for i in 1..a.len() {
            let next = a[i].mul_add(b[last - i], high);
            low = low + a[i].mul_sub(b[last - i], next - high);
            high = next;
        }
        self.reduce(self.reduce(high - offset) + low)
    }
}

impl<V: Doubles> Fused<V> {
    #[inline(always)]
    fn quotient(self, x: V) -> V {
        x.mul_add(self.reciprocal, V::splat(ROUNDER)) - V::splat(ROUNDER)
    }
}
