//! What the transform needs from a CPU: eight residues at a time, modulo one prime.
//!
//! The implementations and their callers are all `inline(always)`, and use loops where closures
//! would be natural, so that everything is compiled inside one function with the CPU's features.

use std::ops::{Add, Sub};

use super::{LANES, Line, Prime};

/// Eight whole numbers of either sign. Sums are exact up to 8 times the prime.
pub trait Vector: Copy + Add<Output = Self> + Sub<Output = Self> {
    fn load(line: &Line) -> Self;

    fn line(self) -> Line;

    fn constants(values: &Line<f64>) -> Self;

    /// For values within the prime.
    fn integers(self) -> [i64; LANES];

    /// Lane j of vector i becomes lane i of vector j.
    fn transposed(rows: [Self; LANES]) -> [Self; LANES];

    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self::constants(&Line([value; LANES]))
    }
}

/// Arithmetic modulo a prime. "Reduced" means within ½, give or take 2^-8.
pub trait Field: Copy {
    type Vector: Vector;

    fn new(prime: &Prime) -> Self;

    /// The limbs, reduced.
    fn residues(self, limbs: &[u64; LANES]) -> Self::Vector;

    fn reduce(self, x: Self::Vector) -> Self::Vector;

    /// x·w within ½ + |x|·|w|/4, where |x|·|w| is at most 2.
    fn mul(self, x: Self::Vector, w: Self::Vector) -> Self::Vector;

    /// The sum of a[i]·b[n − 1 − i] for the n items of `a`, reduced. There are at most 7, and the
    /// products' magnitudes add up to less than 2.
    fn dot(self, a: &[Self::Vector], b: &[Self::Vector]) -> Self::Vector;
}

/// Transposes by three perfect shuffles, given a way to interleave the lanes of two vectors.
#[inline(always)]
pub fn transposed_by_zips<V: Zip>(mut rows: [V; LANES]) -> [V; LANES] {
    for _ in 0..LANES.ilog2() {
        let before = rows;
        for i in 0..LANES / 2 {
            [rows[2 * i], rows[2 * i + 1]] = before[i].zip(before[i + LANES / 2]);
        }
    }
    rows
}

pub trait Zip: Copy {
    /// The sixteen lanes a0 b0 a1 b1 … a7 b7.
    fn zip(self, other: Self) -> [Self; 2];
}
