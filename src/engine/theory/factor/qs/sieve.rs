//! Sieving one family of polynomials, and factoring the values that stand out.
//!
//! A byte for each x gathers the logarithms of the primes that divide g(x). It starts at such a
//! level that its top bit comes on where little of g(x) is left. The smallest primes would cost
//! most and add least, so they are left out, and are tried only on those candidates.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::base::{FactorBase, LANES};
use super::polynomial::Family;
use super::relations::{Column, Relation};
use crate::engine::big::Big;
use crate::engine::job;
use crate::engine::kernel::{negated_inverse, vectorised};

/// Bytes past the end of the interval, which take the marks that miss it.
const SPILL: usize = 64;
/// Primes below the stride are sieved a block at a time, which stays in the first cache.
const BLOCK: usize = 32 << 10;
const SHORT_STRIDE: f64 = 8192.0;
/// A large prime is at most this many times the greatest of the base.
const LARGE_FACTOR: u64 = 100;
/// Bits that are allowed for powers, rounding and luck: in the sieve, and at a candidate.
const SIEVE_SLACK: f64 = 7.0;
const CANDIDATE_SLACK: f64 = 5.0;

/// All that the families of one number share.
pub(super) struct Sieve<'a> {
    base: &'a FactorBase,
    width: usize,
    block: usize,
    /// How many primes are not sieved with.
    skipped: usize,
    /// Primes that are sieved a block at a time, which stays in the first cache.
    short_strides: Vec<Run>,
    /// Primes that cross the whole interval at once.
    long_strides: Vec<Run>,
    /// Units of a byte in one bit of a value.
    scale: f64,
    logs: Vec<u8>,
    start_level: u8,
    /// 1/p modulo 2^32, and 2^32/p: p divides x just when x times the first is at most the second.
    inverses: Vec<u32>,
    limits: Vec<u32>,
    /// What is left of a value is kept as a large prime if it is below this.
    large_bound: u64,
}

/// Neighbouring primes whose roots each hit a stretch of the sieve `hits` times, or once more.
struct Run {
    places: Range<usize>,
    hits: usize,
}

fn runs(base: &FactorBase, places: Range<usize>, stretch: usize) -> Vec<Run> {
    let hits = |prime: &u32| stretch / *prime as usize;
    let mut end = places.start;
    let run = |primes: &[u32]| {
        end += primes.len();
        Run { places: end - primes.len()..end, hits: hits(&primes[0]) }
    };
    base.primes[places].chunk_by(|p, q| hits(p) == hits(q)).map(run).collect()
}

impl<'a> Sieve<'a> {
    pub fn new(base: &'a FactorBase, width: usize) -> Self {
        let block = width.min(BLOCK);
        let skipped = (base.len() / 100).clamp(8, 32);
        let short = base.count_below(SHORT_STRIDE).max(skipped);
        let greatest = u64::from(base.primes[base.len() - 1]);
        let large_bound = greatest * LARGE_FACTOR.min(greatest);

        let value_bits = (width as f64).log2() + (base.kn.log2() - 5.0) / 2.0;
        let scale = 100.0 / value_bits.max(40.0);
        let usual = |&p: &u32| 2.0 * f64::from(p).log2() / f64::from(p - 1);
        let skipped_bits: f64 = base.primes[..skipped].iter().map(usual).sum();
        let threshold = value_bits - (large_bound as f64).log2() - skipped_bits - SIEVE_SLACK;
        let each = |f: fn(u32) -> u32| base.primes.iter().copied().map(f).collect();
        Self {
            base,
            width,
            block,
            skipped,
            short_strides: runs(base, skipped..short, block),
            long_strides: runs(base, short..base.len(), width),
            scale,
            logs: base
                .primes
                .iter()
                .map(|&p| (f64::from(p).log2() * scale).round() as u8)
                .collect(),
            start_level: 128 - (threshold.max(12.0) * scale) as u8,
            inverses: each(|p| negated_inverse(p.into()).wrapping_neg() as u32),
            limits: each(|p| u32::MAX / p),
            large_bound,
        }
    }

    /// The relations from every polynomial whose leading coefficient is `leader`.
    pub fn family(&self, leader: &[usize]) -> Vec<Relation> {
        let mut family = Family::new(self.base, leader, self.width);
        let mut logs = self.logs.clone();
        leader.iter().for_each(|&place| logs[place] = 0);
        let mut bytes = vec![0; self.width + SPILL];
        let mut cursors = family.roots.clone();
        let (mut found, mut divisors) = (Vec::new(), Vec::new());
        loop {
            job::poll();
            self.sift(&mut bytes, &family.roots, &mut cursors, &logs);
            let coefficients = [&family.a, &family.b, &family.c].map(Big::to_f64);
            for_each_candidate(&bytes[..self.width], |place, level| {
                divisors.clear();
                self.find_divisors(&family, place, 0..self.skipped, &mut divisors);
                if self.is_promising(coefficients, place, level, &divisors) {
                    self.find_divisors(&family, place, self.skipped..logs.len(), &mut divisors);
                    divisors.extend(leader);
                    found.extend(self.relation(&family, leader, place, &divisors));
                }
            });
            if !family.advance() {
                return found;
            }
        }
    }

    fn sift(
        &self,
        bytes: &mut [u8],
        roots: &[Vec<u32>; 2],
        cursors: &mut [Vec<u32>; 2],
        logs: &[u8],
    ) {
        for (cursors, roots) in cursors.iter_mut().zip(roots) {
            cursors.copy_from_slice(roots);
        }
        for start in (0..self.width).step_by(self.block) {
            // What spills into the next block is wiped when its turn comes.
            let block = &mut bytes[start..start + self.block + SPILL];
            block.fill(self.start_level);
            self.mark(block, &self.short_strides, cursors, logs);
        }
        self.mark(bytes, &self.long_strides, cursors, logs);
    }

    /// Adds each prime's logarithm along its two progressions, and leaves the cursors at their
    /// places in the next stretch. Within a run, no branch depends on the roots.
    #[inline(never)]
    fn mark(&self, bytes: &mut [u8], runs: &[Run], cursors: &mut [Vec<u32>; 2], logs: &[u8]) {
        let end = bytes.len() - SPILL;
        let [first, second] = cursors;
        for Run { places, hits } in runs {
            let cursors = first[places.clone()].iter_mut().zip(&mut second[places.clone()]);
            let primes = self.base.primes[places.clone()].iter().zip(&logs[places.clone()]);
            for ((first, second), (&prime, &log)) in cursors.zip(primes) {
                let prime = prime as usize;
                let mut add = |place: usize| bytes[place] = bytes[place].wrapping_add(log);
                let (mut i, mut j) = (*first as usize, *second as usize);
                for _ in 0..*hits {
                    add(i);
                    add(j);
                    (i, j) = (i + prime, j + prime);
                }
                for (cursor, place) in [(first, i), (second, j)] {
                    let inside = place < end;
                    add(select_unpredictable(inside, place, end + place % SPILL));
                    *cursor = (select_unpredictable(inside, place + prime, place) - end) as u32;
                }
            }
        }
    }

    /// Pushes the places, among `places`, of the primes that have a root at `place`.
    #[inline(never)]
    fn find_divisors(
        &self,
        family: &Family,
        place: usize,
        places: Range<usize>,
        out: &mut Vec<usize>,
    ) {
        let [first, second] = &family.roots;
        let tables = [&self.base.primes, &self.inverses, &self.limits, first, second];
        let [primes, inverses, limits, first, second] =
            tables.map(|table| table.as_chunks::<LANES>().0);
        vectorised(|| {
            for chunk in places.start / LANES..places.end.div_ceil(LANES) {
                let (primes, inverses, limits) = (&primes[chunk], &inverses[chunk], &limits[chunk]);
                let (first, second) = (&first[chunk], &second[chunk]);
                let mut mask = 0u32;
                for i in 0..LANES {
                    let quotient =
                        |root: u32| (place as u32 + primes[i] - root).wrapping_mul(inverses[i]);
                    mask |=
                        u32::from(quotient(first[i]).min(quotient(second[i])) <= limits[i]) << i;
                }
                while mask != 0 {
                    let divisor = chunk * LANES + mask.trailing_zeros() as usize;
                    if places.contains(&divisor) {
                        out.push(divisor);
                    }
                    mask &= mask - 1;
                }
            }
        });
    }

    fn x(&self, place: usize) -> i64 {
        place as i64 - self.width as i64 / 2
    }

    /// Whether the sieved primes and the skipped `divisors` leave little enough of the value.
    fn is_promising(
        &self,
        [a, b, c]: [f64; 3],
        place: usize,
        level: u8,
        divisors: &[usize],
    ) -> bool {
        let x = self.x(place) as f64;
        let skipped: u32 = divisors.iter().map(|&divisor| u32::from(self.logs[divisor])).sum();
        let bits =
            f64::from(u32::from(level - self.start_level) + skipped) / self.scale + CANDIDATE_SLACK;
        ((a * x + b) * x + c).abs() < self.large_bound as f64 * bits.exp2()
    }

    /// The relation at `place`, if `divisors` leave at most one large prime.
    #[inline(never)]
    fn relation(
        &self,
        family: &Family,
        leader: &[usize],
        place: usize,
        divisors: &[usize],
    ) -> Option<Relation> {
        let x = self.x(place);
        let slope = &family.a * x + &family.b;
        let value = &slope * x + &family.c;
        let twos = value.trailing_zeros()?;
        // The square of 2ax + b is 4a·g(x) modulo n.
        let mut columns = Vec::with_capacity(2 * divisors.len() + 8);
        columns.extend(value.is_negative().then_some(Column::SIGN));
        columns.extend((0..twos + 2).map(|_| Column::TWO));
        columns.extend(leader.iter().map(|&place| Column::of_prime(place)));
        let mut rest = value.abs() >> twos;
        for &divisor in divisors {
            let prime = Big::from(self.base.primes[divisor]);
            while let (quotient, remainder) = rest.div_rem(&prime)
                && remainder.is_zero()
            {
                rest = quotient;
                columns.push(Column::of_prime(divisor));
            }
        }
        let large = rest.to_u64().filter(|&rest| rest < self.large_bound)?;
        Some(Relation { root: (slope + &family.a * x).abs(), columns: columns.into(), large })
    }
}

/// Visits the place and level of each byte whose top bit is set.
fn for_each_candidate(bytes: &[u8], mut visit: impl FnMut(usize, u8)) {
    const TOP_BITS: u64 = 0x8080_8080_8080_8080;
    for (line_index, line) in bytes.as_chunks::<64>().0.iter().enumerate() {
        let words = line.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word) & TOP_BITS);
        if words.clone().fold(0, |any, word| any | word) == 0 {
            continue;
        }
        // The product gathers a word's eight top bits into its top byte.
        let gathered = |word: u64| word.wrapping_mul(0x0002_0408_1020_4081) >> 56;
        let mut mask = words.rfold(0, |mask, word| mask << 8 | gathered(word));
        while mask != 0 {
            let offset = mask.trailing_zeros() as usize;
            visit(64 * line_index + offset, line[offset]);
            mask &= mask - 1;
        }
    }
}
