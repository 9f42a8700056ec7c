//! Pollard's rho method, in Brent's form.
//!
//! Modulo a prime factor p, the walk x → x² + c falls into a cycle after about √p steps. Brent
//! parks one value at each power of two and compares the later ones with it: once they agree
//! modulo p, p divides their difference. Differences are multiplied, so one gcd serves a batch.

use crate::engine::big::Big;
use crate::engine::job;
use crate::engine::theory::ring::{Ring, with_ring};

const BATCH: u64 = 256;

/// A proper divisor of the odd composite `n`, unless a walk takes `max_steps` without a cycle.
pub(super) fn split(n: &Big, max_steps: u64) -> Option<Big> {
    // A walk that closes modulo all factors at once gives n itself, and then another is tried.
    let mut walks =
        (1..).map_while(|c| with_ring!(n, [1, 2, 4, 8], |ring| walk(ring, c, max_steps)));
    walks.find(|divisor| divisor != n)
}

fn walk<R: Ring>(ring: &R, c: i64, max_steps: u64) -> Option<Big> {
    let c = ring.small(c);
    let step = |x: &R::Residue| ring.add(&ring.square(x), &c);
    let (mut x, mut product) = (c.clone(), ring.small(1));
    // A lap of `length` takes twice that in steps, after as many again in the laps before it.
    for length in (0..62).map(|power| 1u64 << power).take_while(|length| 4 * length <= max_steps) {
        let parked = x.clone();
        for done in (0..2 * length).step_by(BATCH.min(length) as usize) {
            job::poll();
            if length >= 1 << 17 && done % (1 << 16) == 0 {
                job::report("Pollard's rho", Some((2 * length + done) as f32 / max_steps as f32));
            }
            let batch = 0..BATCH.min(length);
            // Shorter cycles than `length` have multiples further on, so these steps go unchecked.
            if done < length {
                batch.for_each(|_| x = step(&x));
                continue;
            }
            let mut again = x.clone();
            for _ in batch.clone() {
                x = step(&x);
                product = ring.mul(&product, &ring.sub(&x, &parked));
            }
            if !ring.gcd(&product).is_one() {
                return batch.into_iter().find_map(|_| {
                    again = step(&again);
                    Some(ring.gcd(&ring.sub(&again, &parked))).filter(|gcd| !gcd.is_one())
                });
            }
        }
    }
    None
}
