//! The factor base: the odd primes modulo which kn is a square.

use crate::engine::big::{Big, primes};
use crate::engine::theory::word;

/// The base holds a multiple of this many primes, so that loops over it fill whole vectors.
pub(super) const LANES: usize = 16;

/// Every prime up to here is tried as a divisor, which leaves the sieve no n that is too small.
const ALWAYS_TRIED: u64 = 1 << 10;

pub(super) struct FactorBase {
    /// n times a small multiplier; it is 1 modulo 4.
    pub kn: Big,
    pub primes: Vec<u32>,
    /// A square root of kn modulo each prime.
    pub roots: Vec<u32>,
}

impl FactorBase {
    /// About `size` primes, or else one that turned out to divide `n`.
    pub fn new(n: &Big, size: usize) -> Result<Self, u64> {
        let size = size.next_multiple_of(LANES);
        let k = multiplier(n);
        let mut base = Self { kn: n * k, primes: Vec::new(), roots: Vec::new() };
        for prime in primes(3..=u32::MAX.into()) {
            let residue = match n.rem_u64(prime) {
                0 => return Err(prime),
                residue => residue * k % prime,
            };
            if base.primes.len() < size && word::jacobi(residue, prime) >= 0 {
                base.primes.push(prime as u32);
                base.roots.push(if residue == 0 { 0 } else { word::sqrt(residue, prime) as u32 });
            }
            if base.primes.len() == size && prime > ALWAYS_TRIED {
                break;
            }
        }
        Ok(base)
    }

    pub fn len(&self) -> usize {
        self.primes.len()
    }

    /// How many of the primes are below `bound`.
    pub fn count_below(&self, bound: f64) -> usize {
        self.primes.partition_point(|&prime| f64::from(prime) < bound)
    }
}

/// Knuth and Schroeppel's choice: the k for which small primes take most out of the values, set
/// against the factor √k by which those grow.
fn multiplier(n: &Big) -> u64 {
    let residues: Vec<_> = primes(3..=2 * n.bits()).map(|p| (p, n.rem_u64(p))).collect();
    let low_bits = n.rem_u64(8);
    let score = |k: u64| {
        let from_two = if k * low_bits % 8 == 1 { 2.0 } else { 0.0 };
        let from_odd = residues.iter().map(|&(prime, residue)| {
            let p = prime as f64;
            match word::jacobi(residue * k % prime, prime) {
                1 => 2.0 * p.log2() / (p - 1.0),
                0 => p.log2() / p,
                _ => 0.0,
            }
        });
        from_two + from_odd.sum::<f64>() - (k as f64).log2() / 2.0
    };
    let is_square_free = |k: &u64| (2..=k.isqrt()).all(|d| !k.is_multiple_of(d * d));
    let candidates = (low_bits % 4..n.bits().max(4)).step_by(4).filter(is_square_free);
    let best = candidates.map(|k| (score(k), k)).max_by(|a, b| a.0.total_cmp(&b.0));
    best.expect("1 or 3 is a candidate").1
}
