use fastrand::Rng;

use super::*;
use crate::engine::job::{Cancelled, Job};
use crate::engine::kernel::on_each_path;
use crate::engine::testing::oracle;
use crate::engine::theory::Random;

/// Factors `n`, and checks that the result is in order, is made of primes and multiplies back.
fn factors(n: &Big) -> Vec<(Big, u64)> {
    let factors = n.factor().unwrap();
    assert!(factors.is_sorted_by(|a, b| a.0 < b.0));
    assert!(factors.iter().all(|(p, e)| *e > 0 && (p.is_prime() || *p == -1)), "{n}");
    let powers = factors.iter().map(|(prime, exponent)| oracle(prime).pow(*exponent as u32));
    assert_eq!(powers.product::<num_bigint::BigInt>(), oracle(n));
    factors
}

fn assert_splits(n: &Big, method: SplitMethod) {
    let divisor = n.split(method).unwrap_or_else(|error| panic!("{n}: {error}"));
    assert!(divisor > 1 && divisor < *n && (n % &divisor).is_zero(), "{n} by {method}: {divisor}");
}

/// A prime p for which p − offset is `largest` times primes below 1000.
fn prime_beside_smooth(rng: &mut Rng, offset: i32, largest: u64) -> Big {
    let small: Vec<u64> = primes(100..=1000).collect();
    let mut candidate = || {
        let chosen = rng.choose_multiple(small.iter().copied(), 8);
        Big::product_of(&chosen) * (2 * largest) + offset
    };
    std::iter::repeat_with(&mut candidate).find(Big::is_prime).unwrap()
}

#[test]
fn small_numbers_zero_and_negatives() {
    (-300..3000).filter(|&n| n != 0).for_each(|n| drop(factors(&n.into())));
    assert_eq!(factors(&Big::ONE), []);
    assert_eq!(factors(&(-12).into()), [((-1).into(), 1), (2.into(), 2), (3.into(), 1)]);
    assert!(Big::ZERO.factor().is_err());
}

#[test]
fn products_of_random_prime_powers_come_apart() {
    let (mut rng, mut random) = (Rng::with_seed(1), Random::new(1));
    for _ in 0..150 {
        let mut power = || random.prime(rng.u64(2..40)).unwrap().pow(rng.u64(1..4)).unwrap();
        factors(&(power() * power() * power() * power()));
    }
}

#[test]
fn perfect_powers_and_factorials_are_quick() {
    let prime = Random::new(2).prime(200).unwrap();
    assert_eq!(factors(&prime.pow(30).unwrap()), [(prime.clone(), 30)]);
    assert_eq!(factors(&(prime.square() * 1_000_000_007u32).pow(3).unwrap())[1], (prime, 6));
    assert_eq!(factors(&Big::factorial(3000).unwrap()).len(), 430);
}

#[test]
fn fermat_numbers() {
    let least = |k: u32| factors(&(Big::power_of_two(1 << k) + 1u8))[0].0.to_u64().unwrap();
    assert_eq!([5, 6, 7, 8].map(least), [641, 274177, 59649589127497217, 1238926361552897]);
}

#[test]
fn every_method_splits_small_composites_and_refuses_the_rest() {
    for method in SplitMethod::ALL {
        assert_eq!(method.to_string().to_uppercase().parse(), Ok(method));
        for n in
            (-3..150).chain([561, 1729, 2047, 8051, 10403, 1 << 20, 1031 * 1033]).map(Big::from)
        {
            if n < 4 || n.is_prime() {
                assert!(matches!(n.split(method), Err(Error::Domain { .. })));
            } else {
                assert_splits(&n, method);
            }
        }
    }
    assert!("fermat".parse::<SplitMethod>().is_err());
}

#[test]
fn the_sieve_splits_semiprimes_of_every_size_on_every_kernel() {
    on_each_path(|_| {
        let mut random = Random::new(3);
        for bits in (11..64).chain([72]) {
            let n = random.prime(bits).unwrap() * random.prime(bits + 1).unwrap();
            assert_splits(&n, SplitMethod::QuadraticSieve);
        }
        let [p, q] = [30, 40].map(|bits| random.prime(bits).unwrap());
        assert_splits(&(p.square() * q), SplitMethod::QuadraticSieve);
    });
}

#[test]
fn rho_and_curves_find_small_factors_beside_cofactors_of_every_length() {
    let mut random = Random::new(4);
    for limbs in 1..=10 {
        let cofactor = random.prime(64 * limbs - 30).unwrap();
        assert_splits(&(random.prime(28).unwrap() * &cofactor), SplitMethod::Rho);
        assert_splits(&(random.prime(40).unwrap() * &cofactor), SplitMethod::EllipticCurves);
    }
}

#[test]
fn both_stages_of_p_minus_and_plus_one_reach_their_bounds_and_no_further() {
    let mut rng = Rng::with_seed(5);
    let cofactor = Random::new(5).strong_prime(128).unwrap();
    for (first, inside, beyond) in [(1000, 99_991, 200_003), (5000, 499_979, 1_000_003)] {
        let bounds = Bounds::new(first);
        let just_past_first = primes(first..=2 * first).next().unwrap();
        for largest in [1, just_past_first, inside, beyond] {
            let [below, above] =
                [1, -1].map(|offset| prime_beside_smooth(&mut rng, offset, largest));
            let expected = |prime: &Big| (largest != beyond).then(|| prime.clone());
            assert_eq!(lucas::p_minus_one(&(&below * &cofactor), &bounds, 1), expected(&below));
            assert_eq!(lucas::p_plus_one(&(&above * &cofactor), &bounds, 12), expected(&above));
            assert_eq!(lucas::p_minus_one(&(&above * &cofactor), &bounds, 1), None);
        }
    }
}

#[test]
fn factors_whose_orders_end_in_the_same_prime_are_parted() {
    let mut rng = Rng::with_seed(6);
    for largest in [9973, 99_991] {
        let n =
            prime_beside_smooth(&mut rng, 1, largest) * prime_beside_smooth(&mut rng, 1, largest);
        assert_splits(&n, SplitMethod::PMinusOne);
    }
}

#[test]
fn a_method_that_finds_nothing_says_so() {
    let mut random = Random::new(7);
    let n = random.strong_prime(180).unwrap() * random.strong_prime(180).unwrap();
    assert!(n.split(SplitMethod::QuadraticSieve).unwrap_err().to_string().contains("gave up"));
    assert_eq!(rho::split(&n, 1 << 12), None);
    assert_eq!(ecm::split(&n, 0, 3), None);
}

#[test]
fn stopping_leaves_the_factors_found_so_far() {
    let mut random = Random::new(8);
    let hard = random.prime(200).unwrap() * random.prime(200).unwrap();
    let (n, job) = (&hard * 12u8 * 1_000_000_007u32, Job::new());
    let expected = format!("2^2 × 3 × 1000000007 × {hard} (not yet split)");
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| job.run(|| n.factor()));
        let curves_run = || job.progress().is_some_and(|now| now.stage.contains("15 digits"));
        while job.found().as_ref() != Some(&expected) && !curves_run() && !worker.is_finished() {
            std::thread::yield_now();
        }
        job.cancel();
        assert_eq!(worker.join().unwrap(), Err(Cancelled));
    });
    assert_eq!(job.found(), Some(expected));
}
