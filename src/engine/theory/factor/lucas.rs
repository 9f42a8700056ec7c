//! Pollard's p − 1 and Williams's p + 1.
//!
//! Both follow V(k) = x^k + x^−k, which is 2 just when x^k is 1. Starting from V(1) = x + 1/x for
//! an integer x, the order divides p − 1. Starting from a V(1) for which V(1)² − 4 is not a square
//! modulo p, x lies in the field of p² elements and its order divides p + 1.

use super::group::{self, Bounds, Group};
use crate::engine::big::{Big, primes};
use crate::engine::job;
use crate::engine::theory::parallel;
use crate::engine::theory::ring::{Ring, with_ring};

/// A proper divisor of the odd composite `n`, from as many starting values as `seeds`.
pub(super) fn p_minus_one(n: &Big, bounds: &Bounds, seeds: usize) -> Option<Big> {
    // Small bases such as 2 and 3 have tiny orders modulo the factors of 2^k ± 1 and 3^k ± 1.
    search("p - 1", n, bounds, seeds, |prime| {
        let x = prime + 100;
        (x * x + 1, x)
    })
}

/// As [`p_minus_one`]. Each starting value suits half of all primes.
pub(super) fn p_plus_one(n: &Big, bounds: &Bounds, seeds: usize) -> Option<Big> {
    // Here V² − 4 is the prime times a square, so the values succeed or fail independently.
    search("p + 1", n, bounds, seeds, |prime| (2 * (prime + 1), prime - 1))
}

/// `start` makes V(1), as a fraction, from a prime that stands for the seed.
fn search(
    name: &str,
    n: &Big,
    bounds: &Bounds,
    seeds: usize,
    start: fn(u64) -> (u64, u64),
) -> Option<Big> {
    let attempt = |(seed, prime): (usize, u64)| {
        let done = seed as f32 / seeds as f32;
        job::report(format!("{name}, with primes up to {}", bounds.first), Some(done));
        let (above, below) = start(prime);
        let Some(inverse) = Big::from(below).mod_inverse(n) else {
            return Some(n.gcd(&below.into())).filter(|divisor| divisor != n);
        };
        with_ring!(n, [4, 8], |ring| {
            group::split(
                &Lucas { ring, two: ring.small(2) },
                ring.residue(&(inverse * above)),
                bounds,
            )
        })
    };
    let tasks = primes(2..=u32::MAX.into()).enumerate().take(seeds);
    parallel::search(tasks, attempt, |divisor| divisor)
}

struct Lucas<'a, R: Ring> {
    ring: &'a R,
    two: R::Residue,
}

impl<R: Ring> Group for Lucas<'_, R> {
    type Ring = R;
    type Element = R::Residue;

    fn ring(&self) -> &R {
        self.ring
    }

    fn double(&self, a: &R::Residue) -> R::Residue {
        self.ring.sub(&self.ring.square(a), &self.two)
    }

    fn add(&self, a: &R::Residue, b: &R::Residue, other: &R::Residue) -> R::Residue {
        self.ring.sub(&self.ring.mul(a, b), other)
    }

    fn witness(&self, a: &R::Residue) -> R::Residue {
        self.ring.sub(a, &self.two)
    }

    fn coordinates(&self, elements: Vec<R::Residue>) -> Result<Vec<R::Residue>, Big> {
        Ok(elements)
    }
}
