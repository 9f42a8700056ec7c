//! The sieve of Eratosthenes, in segments that fit the cache.

use std::ops::RangeInclusive;

use crate::engine::job;

/// How many odd numbers the longest segment holds.
const SEGMENT: u64 = 1 << 15;

/// The primes in `range`, in ascending order. They are found as they are asked for.
pub(crate) fn primes(range: RangeInclusive<u64>) -> Primes {
    let found = if range.contains(&2) { vec![2] } else { Vec::new() };
    let start = *range.start().max(&3) | 1;
    Primes { found: found.into_iter(), start, last: *range.end(), sieving: Vec::new(), covered: 2 }
}

/// See [`primes`].
pub(crate) struct Primes {
    found: std::vec::IntoIter<u64>,
    /// The odd number that opens the next segment.
    start: u64,
    last: u64,
    /// The odd primes up to `covered`.
    sieving: Vec<u64>,
    covered: u64,
}

impl Primes {
    fn sieve_segment(&mut self) {
        job::poll();
        let start = self.start;
        // Segments start short, for callers that want only the first few primes.
        let len = ((self.last - start) / 2 + 1).min(SEGMENT).min(start + 32);
        self.start += 2 * len;
        let root = (self.start - 2).isqrt();
        if root > self.covered {
            self.sieving.extend(primes(self.covered + 1..=root));
            self.covered = root;
        }
        let mut is_prime = vec![true; len as usize];
        for &prime in &self.sieving {
            let first = prime * (start.div_ceil(prime) | 1).max(prime);
            let mut index = ((first - start) / 2) as usize;
            while index < is_prime.len() {
                is_prime[index] = false;
                index += prime as usize;
            }
        }
        // Writing every number and keeping only the primes needs no branch.
        let count = is_prime.iter().filter(|&&flag| flag).count();
        let (mut found, mut kept) = (vec![0; count + 1], 0);
        for (index, &flag) in is_prime.iter().enumerate() {
            found[kept] = start + 2 * index as u64;
            kept += usize::from(flag);
        }
        found.truncate(count);
        self.found = found.into_iter();
    }
}

impl Iterator for Primes {
    type Item = u64;

    #[inline]
    fn next(&mut self) -> Option<u64> {
        while self.found.len() == 0 && self.start <= self.last {
            self.sieve_segment();
        }
        self.found.next()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_trial_division_on_every_kind_of_range() {
        let is_prime = |n: &u64| *n > 1 && (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
        let short = (0..30).flat_map(|first| (0..130).map(move |last| first..=last));
        for range in short.chain([0..=200_000, 999_999_000..=1_000_001_000]) {
            assert!(primes(range.clone()).eq(range.clone().filter(is_prime)), "{range:?}");
        }
    }
}
