//! Euclid's algorithm on machine words: Lehmer's matrix from the top 128 bits of a pair.
//!
//! Let a = x·2^k + α and b = y·2^k + β, with α and β below 2^k, and let M take (x; y) down to
//! (x′; y′). Then M takes a down to x′·2^k + m₁₁·α − m₀₁·β > (x′ − m₀₁)·2^k, and b likewise. So
//! steps found on the top bits hold for the whole numbers while x′ and y′ exceed M's entries, and
//! as those are at most max(x, y) / min(x′, y′), that is while half of the top bits remain.
//!
//! The argument is used twice over: the 128 bits stand for the long numbers, and are themselves
//! reduced in rounds on their own top 64, where a step is one machine division.

use super::QuotientSink;
use crate::engine::kernel::WordMatrix;

pub(super) const IDENTITY: WordMatrix = [[1, 0], [0, 1]];

/// The steps that hold for every pair that starts with the bits `x` and `y`, and that leave both
/// numbers at least `floor` in the same units. One of `x` and `y` has its top bit set.
///
/// Two rounds gain about 59 bits. A third gains three more, which pays on long numbers.
#[inline]
pub(super) fn lehmer_matrix(mut x: u128, mut y: u128, floor: u128, rounds: usize) -> WordMatrix {
    // Above 2^65 the entries stay below 2^63.
    let floor = floor + (1 << 65);
    let mut last = round((x >> 64) as u64, (y >> 64) as u64, (floor >> 64) as u64 + 1);
    let mut matrix = last;
    for _ in 1..rounds {
        if last == IDENTITY {
            break;
        }
        let times = |entry: u64, value: u128| value.wrapping_mul(entry.into());
        (x, y) = (
            times(last[1][1], x).wrapping_sub(times(last[0][1], y)),
            times(last[0][0], y).wrapping_sub(times(last[1][0], x)),
        );
        let shift = 64 - (((x | y) >> 64) as u64).leading_zeros();
        last = round((x >> shift) as u64, (y >> shift) as u64, (floor >> shift) as u64 + 1);
        let entry = |i: usize, j: usize| matrix[i][0] * last[0][j] + matrix[i][1] * last[1][j];
        matrix = [[entry(0, 0), entry(0, 1)], [entry(1, 0), entry(1, 1)]];
    }
    matrix
}

/// The steps that keep both words at least 2^32 + `floor`.
#[inline(always)]
fn round(x: u64, y: u64, floor: u64) -> WordMatrix {
    let floor = floor.saturating_add(1 << 32);
    // Entries stay below 2^32, so a column is one word, with its first row in the low half.
    let (mut larger, mut smaller) = (x.max(y), x.min(y));
    let (mut pivot, mut other) = std::hint::select_unpredictable(x < y, (1 << 32, 1), (1, 1 << 32));
    if smaller >= floor {
        loop {
            let (quotient, remainder) = (larger / smaller, larger % smaller);
            if remainder < floor {
                other += (quotient - 1) * pivot;
                break;
            }
            (larger, smaller) = (smaller, remainder);
            (pivot, other) = (other + quotient * pivot, pivot);
        }
    }
    // The columns have changed places at each step; the determinant tells which is which.
    let low = |column: u64| column & 0xffff_ffff;
    let in_order = low(pivot) * (other >> 32) > low(other) * (pivot >> 32);
    let (left, right) = std::hint::select_unpredictable(in_order, (pivot, other), (other, pivot));
    [[low(left), low(right)], [left >> 32, right >> 32]]
}

/// Reports the runs whose product is `matrix`.
///
/// They are the path to the mediant of its columns, which Euclid's algorithm finds again.
pub(super) fn report_quotients(matrix: &WordMatrix, sink: &mut impl QuotientSink) {
    let mut pair = matrix.map(|[left, right]| left + right);
    let mut side = usize::from(pair[0] < pair[1]);
    while pair != [1, 1] {
        let count = (pair[side] - 1) / pair[1 - side];
        pair[side] -= count * pair[1 - side];
        sink.push(side, &[count]);
        side = 1 - side;
    }
}
