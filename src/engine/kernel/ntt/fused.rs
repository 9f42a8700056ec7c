//! Residues in doubles, on a fused multiply-add.
//!
//! The product x·w is exactly h + l, where h is its rounding and l = fma(x, w, −h). With q the whole
//! number nearest to x·(w/p), the residue is (h − q·p) + l, and each step of that is exact because its
//! result is a whole number below 2^53. Rounding 1/p and w/p each costs at most 2^-53 of the value, and
//! p is below 2^50, so q is within ½ + |x|·|w|/4 of the true quotient, in multiples of p.

use super::field::{Field, Vector};
use super::{LANES, Prime};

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
            const WIDTH: usize = size_of::<Self>() / 8;

            #[inline(always)]
            fn read(words: &[u64]) -> Self {
                // SAFETY: the slice is as long as the type, which is plain bytes.
                unsafe { words[..Self::WIDTH].as_ptr().cast::<Self>().read_unaligned() }
            }

            #[inline(always)]
            fn write(self, words: &mut [u64]) {
                // SAFETY: likewise.
                unsafe { words[..Self::WIDTH].as_mut_ptr().cast::<Self>().write_unaligned(self) }
            }

            #[inline(always)]
            fn constants(values: &super::Line<f64>, part: usize) -> Self {
                let values = &values.0[part * Self::WIDTH..][..Self::WIDTH];
                // SAFETY: likewise.
                unsafe { values.as_ptr().cast::<Self>().read_unaligned() }
            }

            #[inline(always)]
            fn write_integers(self, words: &mut [u64], bias: u64) {
                super::fused::write_integers(self, words, bias);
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

/// [`Vector::write_integers`] for doubles.
#[inline(always)]
pub fn write_integers<V: Doubles>(x: V, words: &mut [u64], bias: u64) {
    (x + V::splat(ROUNDER)).write(words);
    for word in &mut words[..V::WIDTH] {
        *word = word.wrapping_add(bias.wrapping_sub(ROUNDER.to_bits()));
    }
}

/// 2^shift times the 32 bits of each limb from `shift` up. They are placed under the exponent at
/// which they count so much, and that power of two is taken away.
#[inline(always)]
fn half<V: Doubles>(limbs: &[u64], shift: u64) -> V {
    let (power, mut words) = ((1023 + 52 + shift) << 52, [0; LANES]);
    for (word, limb) in words.iter_mut().zip(&limbs[..V::WIDTH]) {
        *word = limb >> shift & 0xffff_ffff | power;
    }
    V::read(&words) - V::splat(f64::from_bits(power))
}

#[derive(Clone, Copy)]
pub struct Fused<V> {
    minus_prime: V,
    reciprocal: V,
}

impl<V: Doubles> Field for Fused<V> {
    type Vector = V;
    /// w and w/p, so that the quotient need not wait for the product.
    type Factor = (V, V);

    #[inline(always)]
    fn new(prime: &Prime) -> Self {
        Self {
            minus_prime: V::splat(-(prime.value as f64)),
            reciprocal: V::splat(prime.reciprocal),
        }
    }

    #[inline(always)]
    fn residues(self, limbs: &[u64]) -> V {
        self.reduce(half(limbs, 32)) + half(limbs, 0)
    }

    /// Also right for any whole number up to 2^51 times the prime.
    #[inline(always)]
    fn reduce(self, x: V) -> V {
        nearest(x, self.reciprocal).mul_add(self.minus_prime, x)
    }

    #[inline(always)]
    fn factor(self, w: V) -> (V, V) {
        (w, w.mul(self.reciprocal))
    }

    #[inline(always)]
    fn mul(self, x: V, (w, ratio): (V, V)) -> V {
        let high = x.mul(w);
        nearest(x, ratio).mul_add(self.minus_prime, high) + x.mul_sub(w, high)
    }

    /// The sum stays within 2^101, so beside an offset of 3·2^101 it keeps one exponent. Then the
    /// step from one rounded sum to the next is exact, and so is the part that was rounded away,
    /// which is within 2^49. The quotient is found as for a product of 2.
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
        let high = high - offset;
        nearest(high + low, self.reciprocal).mul_add(self.minus_prime, high) + low
    }
}

/// The whole number nearest to x·y.
#[inline(always)]
fn nearest<V: Doubles>(x: V, y: V) -> V {
    x.mul_add(y, V::splat(ROUNDER)) - V::splat(ROUNDER)
}
