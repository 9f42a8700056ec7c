//! Sets of rows that sum to zero, in a sparse matrix modulo 2.
//!
//! Most columns belong to large primes and have few entries. Eliminating those first, lightest
//! first, shrinks the matrix severalfold while it stays sparse. Plain Gaussian elimination on rows
//! of bits does the rest.

use crate::engine::job;
use crate::engine::kernel::vectorised;

/// The sparse phase stops at columns of this many entries, or at this many rows.
const HEAVIEST: usize = 24;
const FEW_ROWS: usize = 600;

/// A sum of rows of the matrix. Both lists are in ascending order.
#[derive(Default)]
struct Sum {
    columns: Vec<u32>,
    rows: Vec<u32>,
}

/// Independent sets of rows that sum to zero, at least as many as there are more rows than occupied
/// columns. Each row lists its columns in ascending order.
pub(super) fn dependencies(
    matrix: Vec<Vec<u32>>,
    width: usize,
) -> impl Iterator<Item = Vec<usize>> {
    let height = matrix.len();
    let alone = |(columns, row)| Sum { columns, rows: vec![row] };
    let mut sums: Vec<Sum> = matrix.into_iter().zip(0..).map(alone).collect();
    let mut weight = 2;
    while weight <= HEAVIEST && sums.len() > FEW_ROWS {
        let before = sums.len();
        sums = eliminate_light_columns(sums, width, weight);
        if before - sums.len() < before / (8 * weight) + 1 {
            weight += weight.div_ceil(3);
        }
    }
    eliminate_densely(&sums, width).into_iter().map(move |chosen| {
        let mut odd = vec![false; height];
        let rows = chosen.into_iter().flat_map(|index| &sums[index].rows);
        rows.for_each(|&row| odd[row as usize] ^= true);
        (0..height).filter(|&row| odd[row]).collect()
    })
}

fn column_weights(sums: &[Sum], width: usize) -> Vec<usize> {
    let mut weights = vec![0; width];
    for sum in sums {
        job::poll();
        sum.columns.iter().for_each(|&column| weights[column as usize] += 1);
    }
    weights
}

/// One pass over the columns of at most `weight` entries. Each loses its lightest row, which is
/// added to its others. A column with a row that has changed in this pass waits for the next.
fn eliminate_light_columns(mut sums: Vec<Sum>, width: usize, weight: usize) -> Vec<Sum> {
    let weights = column_weights(&sums, width);
    let mut holders = vec![Vec::new(); width];
    for (index, sum) in sums.iter().enumerate() {
        job::poll();
        let light = sum.columns.iter().filter(|&&column| weights[column as usize] <= weight);
        light.for_each(|&column| holders[column as usize].push(index));
    }
    holders.retain(|holders| !holders.is_empty());
    holders.sort_by_key(Vec::len);

    let mut changed = vec![false; sums.len()];
    for holders in holders {
        job::poll();
        let lightest = holders.iter().copied().min_by_key(|&index| sums[index].columns.len());
        let Some(lightest) = lightest.filter(|_| holders.iter().all(|&index| !changed[index]))
        else {
            continue;
        };
        let pivot = std::mem::take(&mut sums[lightest]);
        for index in holders {
            changed[index] = true;
            if index != lightest {
                let Sum { columns, rows } = &sums[index];
                sums[index] =
                    Sum { columns: add(columns, &pivot.columns), rows: add(rows, &pivot.rows) };
            }
        }
    }
    sums.retain(|sum| !sum.rows.is_empty());
    sums
}

/// What is in just one of two ascending lists.
fn add(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut sum = vec![0; a.len() + b.len()];
    let (mut i, mut j, mut len) = (0, 0, 0);
    while let (Some(&x), Some(&y)) = (a.get(i), b.get(j)) {
        sum[len] = x.min(y);
        len += usize::from(x != y);
        i += usize::from(x <= y);
        j += usize::from(y <= x);
    }
    sum.truncate(len);
    sum.extend_from_slice(&a[i..]);
    sum.extend_from_slice(&b[j..]);
    sum
}

/// The sets of `sums` that add up to nothing.
fn eliminate_densely(sums: &[Sum], width: usize) -> Vec<Vec<usize>> {
    // The lightest columns come first, so that they are cleared while the rows are still sparse.
    let weights = column_weights(sums, width);
    let mut order: Vec<usize> = (0..width).filter(|&column| weights[column] > 0).collect();
    order.sort_by_key(|&column| weights[column]);
    let mut places = vec![0; width];
    order.iter().enumerate().for_each(|(place, &column)| places[column] = place);

    // A row has a bit for each column, and then one for each of `sums` up to its own.
    let record = order.len();
    let mut pivots: Vec<Option<Vec<u64>>> = vec![None; record];
    let mut found = Vec::new();
    for (index, sum) in sums.iter().enumerate() {
        job::poll();
        let mut row = vec![0u64; (record + index) / 64 + 1];
        let bits = sum.columns.iter().map(|&column| places[column as usize]);
        bits.chain([record + index]).for_each(|bit| row[bit / 64] |= 1 << (bit % 64));
        match vectorised(|| reduce(&mut row, &pivots)) {
            lowest if lowest < record => pivots[lowest] = Some(row[lowest / 64..].to_vec()),
            _ => {
                let is_set = |bit: usize| row[bit / 64] >> (bit % 64) & 1 == 1;
                found.push((0..=index).filter(|&index| is_set(record + index)).collect());
            }
        }
    }
    found
}

/// Clears the lowest bit of `row` while there is a pivot for it, and returns the first without one.
/// A pivot is stored from the word that holds its lowest bit.
#[inline(always)]
fn reduce(row: &mut [u64], pivots: &[Option<Vec<u64>>]) -> usize {
    let mut word = 0;
    loop {
        while row[word] == 0 {
            word += 1;
        }
        let lowest = 64 * word + row[word].trailing_zeros() as usize;
        let Some(Some(pivot)) = pivots.get(lowest) else { return lowest };
        row[word..].iter_mut().zip(pivot).for_each(|(word, other)| *word ^= other);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_dependency_sums_to_zero_and_there_are_enough() {
        let mut rng = fastrand::Rng::with_seed(1);
        for width in [1, 5, 63, 64, 65, 3000] {
            // As among primes, a column's weight falls with its number.
            let mut row = || {
                let draws = (0..20).map(|_| (width as f64 + 1.0).powf(rng.f64()) as u32 - 1);
                draws.fold(Vec::new(), |row, column| add(&row, &[column]))
            };
            let matrix: Vec<_> = (0..width + 10).map(|_| row()).collect();
            let found: std::collections::HashSet<_> = dependencies(matrix.clone(), width).collect();
            assert!(found.len() >= 10);
            for rows in found {
                assert!(!rows.is_empty());
                assert_eq!(
                    rows.iter().fold(Vec::new(), |sum, &row| add(&sum, &matrix[row])),
                    [0; 0]
                );
            }
        }
    }
}
