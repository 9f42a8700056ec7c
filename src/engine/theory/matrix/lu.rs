//! LU decomposition modulo a prime that fits a word.
//!
//! In Crout's order each entry is one inner product, which is reduced only once, at its end.

use crate::engine::big::Big;
use crate::engine::job;
use crate::engine::theory::word;

/// Factors of this many bits leave room in an `i128` for more products than a matrix has columns.
pub(super) const DIGIT_BITS: u64 = 57;

/// An endless run of primes of [`DIGIT_BITS`] bits.
pub(super) fn moduli() -> impl Iterator<Item = u64> + Send {
    (1u64 << (DIGIT_BITS - 1)..).filter(|&candidate| Big::from(candidate).is_prime())
}

#[inline]
pub(super) fn dot(a: &[i64], b: &[i64]) -> i128 {
    a.iter().zip(b).map(|(&a, &b)| i128::from(a) * i128::from(b)).sum()
}

/// x mod `prime`, from 0 up.
pub(super) fn residue(x: &Big, prime: u64) -> u64 {
    match x.rem_u64(prime) {
        rest if x.is_negative() && rest != 0 => prime - rest,
        rest => rest,
    }
}

/// The decomposition of a square matrix, as far as the first column that has no pivot.
pub(super) struct Lu {
    pub prime: u64,
    /// The rows of the matrix that gave the pivots, in order.
    pub pivot_rows: Vec<usize>,
    /// L below the diagonal, U above it, and on it the inverses of the pivots.
    rows: Vec<Vec<i64>>,
    /// The determinant modulo the prime.
    pub det: u64,
}

impl Lu {
    pub fn new(matrix: &[Vec<Big>], prime: u64) -> Self {
        let reduce = |row: &Vec<Big>| {
            job::poll();
            row.iter().map(|entry| residue(entry, prime) as i64).collect()
        };
        let n = matrix.len();
        let mut rows: Vec<Vec<i64>> = matrix.iter().map(reduce).collect();
        let mut pivot_rows: Vec<usize> = (0..n).collect();
        let (mut column, mut det) = (vec![0; n], 1);
        for k in 0..n {
            job::poll();
            for (i, row) in rows.iter_mut().enumerate() {
                row[k] = less_dot(row[k], &row[..i.min(k)], &column, prime);
                column[i] = row[k];
            }
            let Some(best) = (k..n).find(|&i| column[i] != 0) else {
                pivot_rows.truncate(k);
                return Self { prime, pivot_rows, rows, det: 0 };
            };
            rows.swap(k, best);
            pivot_rows.swap(k, best);
            let pivot = column[best] as u64;
            det = word::mul(det, if best == k { pivot } else { prime - pivot }, prime);
            let inverse = word::inverse(pivot, prime);
            rows[k][k] = inverse as i64;
            for row in &mut rows[k + 1..] {
                row[k] = word::mul(row[k] as u64, inverse, prime) as i64;
            }
        }
        Self { prime, pivot_rows, rows, det }
    }

    /// Solves in place for the part that has pivots. `x` comes in the order of `pivot_rows`.
    pub fn solve(&self, x: &mut [i64]) {
        let rows = || self.rows[..self.pivot_rows.len()].iter().enumerate();
        for (i, row) in rows() {
            x[i] = less_dot(x[i], &row[..i], x, self.prime);
        }
        for (i, row) in rows().rev() {
            let rest = less_dot(x[i], &row[i + 1..], &x[i + 1..], self.prime);
            x[i] = word::mul(rest as u64, row[i] as u64, self.prime) as i64;
        }
    }
}

/// x − a·b mod `prime`, for residues from 0 up. The shorter of a and b sets the length.
#[inline]
fn less_dot(x: i64, a: &[i64], b: &[i64], prime: u64) -> i64 {
    let difference = x - (dot(a, b) as u128 % u128::from(prime)) as i64;
    if difference < 0 { difference + prime as i64 } else { difference }
}
