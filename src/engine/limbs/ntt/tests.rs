use fastrand::Rng;

use super::Shape;
use super::shape::THREE_PRIME_TERMS;
use crate::engine::job::{Cancelled, Job};
use crate::engine::kernel::{Divisor, on_each_path};
use crate::engine::limbs::mul;
use crate::engine::testing::{limbs, natural};

#[test]
fn every_short_shape_matches_the_oracle_with_three_primes_and_four() {
    let mut rng = Rng::with_seed(1);
    let mut len = 0;
    while len < 9000 {
        len = Shape::at_least(len + 1, 1).len();
        let split = rng.usize(1..len);
        let (a, b) = (limbs(&mut rng, split), limbs(&mut rng, len - split));
        let expected = natural(&a) * natural(&b);
        let half = limbs(&mut rng, len / 2);
        let square = natural(&half).pow(2);
        on_each_path(|path| {
            for terms in [1, usize::MAX] {
                let mut out = vec![7; len];
                assert_eq!(Shape::at_least(len, terms).product(&mut out, &a, &b), 0);
                assert!(natural(&out) == expected, "{len} limbs on {path}");
            }
            let mut out = vec![7; len];
            assert_eq!(Shape::at_least(len, 1).product(&mut out, &half, &half), 0);
            assert!(natural(&out) == square, "a square of {len} limbs on {path}");
        });
    }
}

/// These are too long for the oracle, so they are checked modulo a prime.
#[test]
fn long_products_agree_on_every_path() {
    let mut rng = Rng::with_seed(2);
    let modulus = Divisor::new(u64::MAX - 58);
    for len in [20_000, 33_000, 57_000] {
        let random: Vec<u64> = (0..len).map(|_| rng.u64(..)).collect();
        let patterned = limbs(&mut rng, len);
        let expected = u128::from(modulus.rem(&random)) * u128::from(modulus.rem(&patterned));
        on_each_path(|path| {
            let mut out = vec![7; 2 * len];
            mul(&mut out, &random, &patterned);
            let residue = u128::from(modulus.rem(&out));
            assert_eq!(residue, expected % u128::from(modulus.get()), "{len} limbs on {path}");
        });
    }
}

/// (B^n − 1)² = B^2n − 2·B^n + 1 has the greatest coefficients that n limbs can give. Three primes
/// would get the second size wrong.
#[test]
fn the_worst_case_is_exact_at_the_limit_of_three_primes_and_past_it() {
    for n in [THREE_PRIME_TERMS, (1 << 21) + 1] {
        let (ones, mut out) = (vec![u64::MAX; n], vec![7; 2 * n]);
        mul(&mut out, &ones, &ones);
        assert_eq!((out[0], out[n]), (1, u64::MAX - 1));
        assert!(out[1..n].iter().all(|&limb| limb == 0) && out[n + 1..] == ones[1..]);
    }
}

#[test]
fn a_transform_stops_with_its_job() {
    let (job, ones) = (Job::new(), vec![u64::MAX; 50_000]);
    let stopped = job.run(|| {
        job.cancel();
        mul(&mut vec![0; 100_000], &ones, &ones);
    });
    assert_eq!(stopped, Err(Cancelled));
}
