//! Factoring the values that the sieve picks out.
//!
//! A prime divides g(x) just when x is at one of its roots. That takes one short product to test,
//! and vectors test eight primes at a time, so only true divisors are ever divided by.

use super::base::FactorBase;
use super::polynomial::PolynomialFamily;
use super::relations::{Column, Relation};
use crate::engine::kernel::{vectorised, word_inverse};

/// A large prime is at most this many times the greatest of the base.
const LARGE_FACTOR: u64 = 80;

/// Enough for the values of a number of 100 digits.
type Limbs = [u64; 3];

pub(super) struct TrialDivision<'a> {
    base: &'a FactorBase,
    /// 1/p modulo 2^32, and 2^32/p: p divides x just when x times the first is at most the second.
    inverses: Vec<u32>,
    limits: Vec<u32>,
    /// What is left of a value is kept as a large prime if it is below this.
    pub large_bound: u64,
}

impl<'a> TrialDivision<'a> {
    pub fn new(base: &'a FactorBase) -> Self {
        let each = |f: fn(u32) -> u32| base.primes.iter().copied().map(f).collect();
        Self {
            base,
            inverses: each(|prime| word_inverse(prime.into()) as u32),
            limits: each(|prime| u32::MAX / prime),
            large_bound: LARGE_FACTOR * u64::from(base.primes[base.len() - 1]),
        }
    }

    /// For each prime, whether it has a root at `place`.
    #[inline(always)]
    fn divides(&self, family: &PolynomialFamily, place: usize) -> impl Iterator<Item = bool> {
        let roots = family.roots[0].iter().zip(&family.roots[1]);
        let primes = self.base.primes.iter().zip(self.inverses.iter().zip(&self.limits));
        roots.zip(primes).map(move |((&first, &second), (&prime, (&inverse, &limit)))| {
            let quotient = |root: u32| (place as u32 + prime - root).wrapping_mul(inverse);
            quotient(first).min(quotient(second)) <= limit
        })
    }

    /// The sum of `logs` over those of the first primes that have a root at `place`.
    pub fn small_prime_logs(&self, family: &PolynomialFamily, place: usize, logs: &[u8]) -> u32 {
        vectorised(
            #[inline(always)]
            || {
                let mut sum = 0;
                for (divides, &log) in self.divides(family, place).zip(logs) {
                    sum += if divides { u32::from(log) } else { 0 };
                }
                sum
            },
        )
    }

    /// The relation at `place`, if the base leaves at most one large prime. `flags` is scratch.
    #[inline(never)]
    pub fn relation(
        &self,
        family: &PolynomialFamily,
        place: usize,
        flags: &mut Vec<u8>,
    ) -> Option<Relation> {
        flags.resize(self.base.len().next_multiple_of(64), 0);
        vectorised(
            #[inline(always)]
            || {
                for (divides, flag) in self.divides(family, place).zip(flags.iter_mut()) {
                    *flag = if divides { u8::MAX } else { 0 };
                }
            },
        );
        family.a_primes.iter().for_each(|&place| flags[place] = u8::MAX);

        let ax = &family.a * family.x(place);
        let slope = &ax + &family.b;
        let value = &slope * family.x(place) + &family.c;
        let twos = value.trailing_zeros()?;
        let odd = value.abs() >> twos;
        let mut rest = Limbs::default();
        rest.get_mut(..odd.limbs().len())?.copy_from_slice(odd.limbs());

        // The square of 2ax + b is 4a·g(x) modulo n.
        let mut columns = Vec::with_capacity(48);
        columns.extend(value.is_negative().then_some(Column::SIGN));
        columns.extend((0..twos + 2).map(|_| Column::TWO));
        columns.extend(family.a_primes.iter().map(|&place| Column::of_prime(place)));
        for_each_flag(flags, |place| {
            while let Some(quotient) = exact_quotient(rest, self.base.primes[place].into()) {
                rest = quotient;
                columns.push(Column::of_prime(place));
            }
        });
        let [large, 0, 0] = rest else { return None };
        let relation = || Relation { root: (slope + ax).abs(), columns: columns[..].into(), large };
        (large < self.large_bound).then(relation)
    }
}

/// x/d if the odd d divides x. The quotient is built from the low end, and must leave no borrow.
#[inline]
fn exact_quotient(x: Limbs, d: u64) -> Option<Limbs> {
    let inverse = word_inverse(d);
    let (mut quotient, mut borrow) = (x, 0);
    for limb in &mut quotient {
        let (rest, wrapped) = limb.overflowing_sub(borrow);
        *limb = rest.wrapping_mul(inverse);
        borrow = limb.carrying_mul(d, 0).1 + u64::from(wrapped);
    }
    (borrow == 0).then_some(quotient)
}

/// Visits the place of each byte whose top bit is set. The length is a multiple of 64.
#[inline(always)]
pub(super) fn for_each_flag(bytes: &[u8], mut visit: impl FnMut(usize)) {
    const TOP_BITS: u64 = 0x8080_8080_8080_8080;
    for (index, line) in bytes.as_chunks::<64>().0.iter().enumerate() {
        let mut column = [0; 16];
        for row in line.as_chunks::<16>().0 {
            column = std::array::from_fn(|i| column[i] | row[i]);
        }
        if column.iter().all(|&byte| byte < 0x80) {
            continue;
        }
        // The product gathers a word's eight top bits into its top byte.
        let gathered =
            |word| (u64::from_le_bytes(word) & TOP_BITS).wrapping_mul(0x2_0408_1020_4081) >> 56;
        let mut mask = line.as_chunks().0.iter().rfold(0, |mask, &word| mask << 8 | gathered(word));
        while mask != 0 {
            visit(64 * index + mask.trailing_zeros() as usize);
            mask &= mask - 1;
        }
    }
}
