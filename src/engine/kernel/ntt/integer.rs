//! Residues in machine integers, for CPUs with no fused multiply-add.

use super::field::{Field, Vector};
use super::{LANES, Line, Prime};

impl Vector for i64 {
    const WIDTH: usize = 1;

    #[inline(always)]
    fn read(words: &[u64]) -> Self {
        words[0] as i64
    }

    #[inline(always)]
    fn write(self, words: &mut [u64]) {
        words[0] = self as u64;
    }

    #[inline(always)]
    fn constants(values: &Line<f64>, part: usize) -> Self {
        values.0[part] as i64
    }

    #[inline(always)]
    fn write_integers(self, words: &mut [u64], bias: u64) {
        words[0] = bias.wrapping_add_signed(self);
    }

    #[inline(always)]
    fn transposed(rows: [Self; LANES]) -> [Self; LANES] {
        rows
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
    type Vector = i64;
    type Factor = i64;

    #[inline(always)]
    fn new(prime: &Prime) -> Self {
        Self { prime: prime.value as i64, reciprocal: prime.scaled_reciprocal }
    }

    #[inline(always)]
    fn residues(self, limbs: &[u64]) -> i64 {
        self.remainder(limbs[0].into())
    }

    /// The prime is so near 2^50 that a shift finds a small quotient.
    #[inline(always)]
    fn reduce(self, x: i64) -> i64 {
        x - ((x + (1 << 49)) >> 50) * self.prime
    }

    #[inline(always)]
    fn factor(self, w: i64) -> i64 {
        w
    }

    #[inline(always)]
    fn mul(self, x: i64, w: i64) -> i64 {
        self.remainder(i128::from(x) * i128::from(w))
    }

    #[inline(always)]
    fn dot(self, a: &[i64], b: &[i64]) -> i64 {
        let pairs = a.iter().zip(b[..a.len()].iter().rev());
        self.remainder(pairs.map(|(&a, &b)| i128::from(a) * i128::from(b)).sum())
    }
}
