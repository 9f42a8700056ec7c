//! What the transform needs from a CPU: several residues at a time, modulo one prime.
//!
//! The implementations and their callers are all `inline(always)`, and use loops where closures
//! would be natural, so that everything is compiled inside one function with the CPU's features.

use std::ops::{Add, Sub};

use super::{LANES, Line, Prime};

/// Whole numbers of either sign, from one part of a line. Sums are exact up to 8 times the prime.
pub trait Vector: Copy + Add<Output = Self> + Sub<Output = Self> {
    /// The lanes in a part: few enough that eight vectors and some constants fit the registers.
    const WIDTH: usize;
    const PARTS: usize = LANES / Self::WIDTH;

    /// From the first `WIDTH` words.
    fn read(words: &[u64]) -> Self;

    fn write(self, words: &mut [u64]);

    fn constants(values: &Line<f64>, part: usize) -> Self;

    /// Writes each value plus `bias`, for values within the prime.
    fn write_integers(self, words: &mut [u64], bias: u64);

    /// In each run of `WIDTH` vectors, lane j of vector i becomes lane i of vector j.
    fn transposed(rows: [Self; LANES]) -> [Self; LANES];

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::constants(&Line([value; LANES]), 0)
    }

    #[inline(always)]
    fn load(line: &Line, part: usize) -> Self {
        Self::read(&line.0[part * Self::WIDTH..])
    }

    #[inline(always)]
    fn store(self, line: &mut Line, part: usize) {
        self.write(&mut line.0[part * Self::WIDTH..]);
    }
}

/// Arithmetic modulo a prime. "Reduced" means within ½, give or take 2^-8.
pub trait Field: Copy {
    type Vector: Vector;
    /// A vector that is ready to multiply by.
    type Factor: Copy;

    fn new(prime: &Prime) -> Self;

    /// The first limbs, reduced.
    fn residues(self, limbs: &[u64]) -> Self::Vector;

    fn reduce(self, x: Self::Vector) -> Self::Vector;

    fn factor(self, w: Self::Vector) -> Self::Factor;

    /// x·w within ½ + |x|·|w|/4, where |x|·|w| is at most 2.
    fn mul(self, x: Self::Vector, w: Self::Factor) -> Self::Vector;

    /// The sum of a[i]·b[n − 1 − i] for the n items of `a`, within 1. There are at most 7, and the
    /// products' magnitudes add up to less than 2.
    fn dot(self, a: &[Self::Vector], b: &[Self::Vector]) -> Self::Vector;
}

/// Runs `body` for each index below a constant of at most eight, with no loop, so that the vectors
/// which it picks out of arrays stay in registers.
macro_rules! unrolled {
    (|$index:ident in ..$count:ident| $body:expr) => {{
        unrolled!(@each $index, $count, $body, 0 1 2 3 4 5 6 7);
    }};
    (@each $index:ident, $count:ident, $body:expr, $($value:literal)*) => {$({
        let $index: usize = $value;
        if $index < $count {
            $body;
        }
    })*};
}
pub(super) use unrolled;

/// Transposes by perfect shuffles, given a way to interleave the lanes of two vectors.
#[inline(always)]
pub fn transposed_by_zips<V: Zip>(mut rows: [V; LANES]) -> [V; LANES] {
    for _ in 0..V::WIDTH.ilog2() {
        let before = rows;
        for pair in 0..LANES / 2 {
            let i = pair + pair / (V::WIDTH / 2) * (V::WIDTH / 2);
            [rows[2 * pair], rows[2 * pair + 1]] = before[i].zip(before[i + V::WIDTH / 2]);
        }
    }
    rows
}

pub trait Zip: Vector {
    /// The lanes a0 b0 a1 b1 …
    fn zip(self, other: Self) -> [Self; 2];
}
