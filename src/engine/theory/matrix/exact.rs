//! Exact matrices. Each row is scaled to integers, so no gcd is taken until the end.

use super::{bareiss, check_total_bits, lifting, report, transposed};
use crate::engine::big::Big;
use crate::engine::error::{Error, Result, check_bits};
use crate::engine::flash::{Bound, Flash, Ratio, System};
use crate::engine::job;

/// A vector of fractions over one denominator, which need not be the least.
pub(super) struct Fractions {
    pub numerators: Vec<Big>,
    pub denominator: Big,
}

impl Fractions {
    /// `copies` is how many vectors of this size are to be held.
    fn of<'a>(entries: impl Iterator<Item = &'a Flash> + Clone, copies: usize) -> Result<Self> {
        let entries = entries.map(Flash::ratio).inspect(|_| job::poll());
        let count = (entries.clone().count() * copies) as f64;
        let mut denominator = Big::ONE;
        for entry in entries.clone().filter(|entry| !entry.is_integer()) {
            let rest = &denominator % entry.den();
            if !rest.is_zero() {
                let factor = entry.den().div_exact(&rest.gcd(entry.den()));
                let bits = (denominator.bits() + factor.bits() - 1) as f64;
                check_bits(bits).and(check_total_bits(bits * count))?;
                denominator *= factor;
            }
        }
        let scaled = |entry: &Ratio| match entry.num() {
            zero if zero.is_zero() => Big::ZERO,
            one if one.is_one() => denominator.div_exact(entry.den()),
            numerator => denominator.div_exact(entry.den()) * numerator,
        };
        Ok(Self { numerators: entries.map(scaled).collect(), denominator })
    }

    fn bits(&self) -> u64 {
        widest(&self.numerators) + self.denominator.bits()
    }
}

/// The bits of the longest entry.
pub(super) fn widest<'a>(entries: impl IntoIterator<Item = &'a Big>) -> u64 {
    entries.into_iter().inspect(|_| job::poll()).map(Big::bits).max().unwrap_or(0)
}

/// Hadamard's bound: no minor has more bits than the product of the rows' lengths.
pub(super) fn minor_bits(rows: &[Vec<Big>]) -> f64 {
    let row_bits = |row: &Vec<Big>| {
        let top = widest(row) as f64;
        let squares: f64 = row.iter().map(|entry| (2.0 * (entry.log2() - top)).exp2()).sum();
        (top + squares.log2() / 2.0).max(0.0)
    };
    rows.iter().map(row_bits).sum::<f64>() + 1.0
}

fn scaled(rows: &[Vec<Flash>]) -> Result<Vec<Fractions>> {
    rows.iter().map(|row| Fractions::of(row.iter(), rows.len())).collect()
}

fn fraction(numerator: Big, denominator: Big, system: &System) -> Result<Flash> {
    job::poll();
    Flash::rounded(Ratio::new(numerator, denominator)?, Bound::ZERO, system)
}

/// Lifting is cubic in the order but quadratic in the entries' length, and Bareiss's method is
/// quartic in the order but uses fast products.
fn suits_bareiss(rows: &[Vec<Big>]) -> bool {
    rows.len() <= 6 || widest(rows.iter().flatten()) > 8192 * rows.len() as u64
}

pub(super) fn product(
    rows: &[Vec<Flash>],
    columns: &[Vec<Flash>],
    system: &System,
) -> Result<Vec<Vec<Flash>>> {
    let (rows, columns) = (scaled(rows)?, scaled(columns)?);
    let total = |side: &[Fractions]| side.iter().map(Fractions::bits).sum::<u64>() as f64;
    check_total_bits(total(&rows) * columns.len() as f64 + total(&columns) * rows.len() as f64)?;
    let entry = |row: &Fractions, column: &Fractions| {
        let mut sum = Big::ZERO;
        for (a, b) in row.numerators.iter().zip(&column.numerators) {
            job::poll();
            check_bits((a.bits() + b.bits()) as f64 - 1.0)?;
            sum += a * b;
        }
        fraction(sum, &row.denominator * &column.denominator, system)
    };
    let product_row = |(index, row)| {
        report("multiplying matrices", index, rows.len());
        columns.iter().map(|column| entry(row, column)).collect()
    };
    rows.iter().enumerate().map(product_row).collect()
}

pub(super) fn det(matrix: &[Vec<Flash>], system: &System) -> Result<Flash> {
    let parts = scaled(matrix)?.into_iter().map(|row| (row.numerators, row.denominator));
    let (rows, scales): (Vec<_>, Vec<_>) = parts.unzip();
    check_bits(minor_bits(&rows).max(scales.iter().map(Big::log2).sum()))?;
    let det = if suits_bareiss(&rows) { bareiss::det(rows)? } else { lifting::det(&rows) };
    fraction(det, scales.iter().product(), system)
}

pub(super) fn solve(
    matrix: &[Vec<Flash>],
    right: &[Vec<Flash>],
    system: &System,
) -> Result<Vec<Vec<Flash>>> {
    let n = matrix.len();
    let equation = |(left, right): (&Vec<Flash>, &Vec<Flash>)| {
        Ok(Fractions::of(left.iter().chain(right), n)?.numerators)
    };
    let mut rows: Vec<_> = matrix.iter().zip(right).map(equation).collect::<Result<_>>()?;
    check_bits(minor_bits(&rows))?;
    let columns = if suits_bareiss(&rows) {
        bareiss::solve(rows)?
    } else {
        let right: Vec<_> = rows.iter_mut().map(|row| row.split_off(n)).collect();
        lifting::solve(&rows, &transposed(&right))?
    };
    let columns = columns.ok_or(Error::Singular { rounded: false })?;
    let entry = |column: &Fractions, i: usize| {
        fraction(column.numerators[i].clone(), column.denominator.clone(), system)
    };
    (0..n).map(|i| columns.iter().map(|column| entry(column, i)).collect()).collect()
}
