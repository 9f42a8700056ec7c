//! Residues in machine integers, for CPUs with no fused multiply-add.
//!
//! The lanes do not fit the registers, so inlining the longer methods would gain nothing.

use std::ops::{Add, Sub};

use super::field::{Field, Vector, Zip, transposed_by_zips};
use super::{LANES, Line, Prime};

#[derive(Clone, Copy)]
pub struct Words([i64; LANES]);

/// The vector whose lane `i` is `value`.
macro_rules! lanes {
    (|$i:ident| $value:expr) => {{
        let mut lanes = [0; LANES];
        for ($i, lane) in lanes.iter_mut().enumerate() {
            *lane = $value;
        }
        lanes
    }};
}

impl Add for Words {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(lanes!(|i| self.0[i] + other.0[i]))
    }
}

impl Sub for Words {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(lanes!(|i| self.0[i] - other.0[i]))
    }
}

impl Zip for Words {
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        let pair = [self.0, other.0];
        [Self(lanes!(|i| pair[i % 2][i / 2])), Self(lanes!(|i| pair[i % 2][(LANES + i) / 2]))]
    }
}

impl Vector for Words {
    const WIDTH: usize = LANES;

    #[inline(always)]
    fn read(words: &[u64]) -> Self {
        Self(lanes!(|i| words[..LANES][i] as i64))
    }

    #[inline(always)]
    fn write(self, words: &mut [u64]) {
        self.write_integers(words, 0);
    }

    #[inline(always)]
    fn constants(values: &Line<f64>, _: usize) -> Self {
        Self(lanes!(|i| values.0[i] as i64))
    }

    #[inline(always)]
    fn write_integers(self, words: &mut [u64], bias: u64) {
        words[..LANES].copy_from_slice(&lanes!(|i| bias.wrapping_add_signed(self.0[i])));
    }

    #[inline(never)]
    fn transposed(rows: [Self; LANES]) -> [Self; LANES] {
        transposed_by_zips(rows)
    }
}

#[derive(Clone, Copy)]
pub struct Integers {
    prime: i64,
    /// 2^112 / prime.
    reciprocal: i64,
}

impl Integers {
    /// Barrett's reduction of a number within 2^103. The quotient is right to 2^-9 before rounding.
    #[inline(always)]
    fn remainder(self, x: i128) -> i64 {
        let scaled = (i128::from((x >> 40) as i64) * i128::from(self.reciprocal)) >> 64;
        let quotient = (scaled as i64 + (1 << 7)) >> 8;
        (x as i64).wrapping_sub(quotient.wrapping_mul(self.prime))
    }
}

impl Field for Integers {
    type Vector = Words;
    type Factor = Words;

    #[inline(always)]
    fn new(prime: &Prime) -> Self {
        Self { prime: prime.value as i64, reciprocal: prime.scaled_reciprocal }
    }

    #[inline(never)]
    fn residues(self, limbs: &[u64]) -> Words {
        Words(lanes!(|i| self.remainder(limbs[..LANES][i].into())))
    }

    /// The prime is so near 2^50 that a shift finds a small quotient.
    #[inline(always)]
    fn reduce(self, x: Words) -> Words {
        Words(lanes!(|i| x.0[i] - ((x.0[i] + (1 << 49)) >> 50) * self.prime))
    }

    #[inline(always)]
    fn factor(self, w: Words) -> Words {
        w
    }

    #[inline(never)]
    fn mul(self, x: Words, w: Words) -> Words {
        Words(lanes!(|i| self.remainder(i128::from(x.0[i]) * i128::from(w.0[i]))))
    }

    #[inline(never)]
    fn dot(self, a: &[Words], b: &[Words]) -> Words {
        let pairs = a.iter().zip(b[..a.len()].iter().rev());
        let sum =
            |i: usize| pairs.clone().map(|(a, b)| i128::from(a.0[i]) * i128::from(b.0[i])).sum();
        Words(lanes!(|i| self.remainder(sum(i))))
    }
}
