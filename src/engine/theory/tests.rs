use fastrand::Rng;
use num_integer::Integer;

use super::prime::{is_lucas_probable_prime, is_strong_probable_prime};
use super::ring::{Ring, WHOLE_REDUCTION, with_ring};
use super::{Random, word};
use crate::engine::big::{Big, primes};
use crate::engine::error::Error;
use crate::engine::kernel::on_each_path;
use crate::engine::testing::{big, from_oracle, limbs, oracle};

fn mersenne(exponent: u64) -> Big {
    Big::power_of_two(exponent) - 1u8
}

fn check_ring<R: Ring>(ring: &R, rng: &mut Rng) {
    let n = ring.modulus();
    let mut operand = || if rng.u8(..4) == 0 { n - 1u8 } else { big(rng, n.limbs().len()) };
    let (a, b) = (operand(), operand());
    let (x, y) = (ring.residue(&a), ring.residue(&b));
    let (a, b) = (oracle(&a), oracle(&b));
    let results = [ring.add(&x, &y), ring.sub(&x, &y), ring.mul(&x, &y), ring.square(&x)];
    for (result, expected) in results.iter().zip([&a + &b, &a - &b, &a * &b, &a * &a]) {
        assert!(Big::from_limbs(result.as_ref()) < *n);
        assert_eq!(oracle(&ring.value(result)), expected.mod_floor(&oracle(n)));
    }
}

#[test]
fn montgomery_arithmetic_agrees_with_the_oracle_on_every_kernel() {
    on_each_path(|_| {
        let mut rng = Rng::with_seed(1);
        for len in (1..=41).chain(WHOLE_REDUCTION - 1..=WHOLE_REDUCTION + 1) {
            for _ in 0..2 + 300 / len {
                let n = Big::from_vec(limbs(&mut rng, len)) | Big::from(3);
                with_ring!(&n, [1, 2, 3, 4, 5, 6, 8], |ring| check_ring(ring, &mut rng));
            }
        }
    });
}

#[test]
fn powers_agree_with_the_oracle_for_moduli_of_any_parity_and_sign() {
    let mut rng = Rng::with_seed(2);
    for round in 0..1500 {
        let modulus = big(&mut rng, 1 + round % 11) << [0u8, 0, 1, 70][round % 4];
        let (base, exponent) = (big(&mut rng, 12), big(&mut rng, 5).abs() >> rng.u8(..));
        let expected = match modulus.is_zero() {
            true => Err(Error::DivisionByZero),
            false => Ok(from_oracle(&oracle(&base).modpow(&oracle(&exponent), &oracle(&modulus)))),
        };
        assert_eq!(base.pow_mod(&exponent, &modulus), expected, "{base}^{exponent} mod {modulus}");
    }
    let power =
        |base: i32, exponent: i32, m: i32| Big::from(base).pow_mod(&exponent.into(), &m.into());
    assert_eq!(power(3, -2, 10), Ok(9.into()));
    assert_eq!(power(0, 0, 1), Ok(0.into()));
    assert!(power(6, -1, 9).is_err());
}

#[test]
fn the_jacobi_symbol_is_the_product_of_eulers_criteria() {
    let mut rng = Rng::with_seed(3);
    let mut pool: Vec<Big> = primes(3..=40).map(Big::from).collect();
    pool.extend([61, 89, 127].map(mersenne));
    pool.extend((0..12).map(|_| (big(&mut rng, 3).abs() + 2u8).next_prime()));
    for _ in 0..400 {
        let factors: Vec<&Big> = (0..rng.u8(..6)).map(|_| &pool[rng.usize(..pool.len())]).collect();
        let a = big(&mut rng, 8);
        let euler = |p: &&Big| match from_oracle(&oracle(&a).modpow(&(oracle(p) / 2), &oracle(p))) {
            power if power < 2 => power.sign(),
            _ => -1,
        };
        let expected = factors.iter().map(euler).product();
        assert_eq!(a.jacobi(&factors.into_iter().product()), Ok(expected));
    }
    // Past the half-gcd's threshold.
    let pool = &pool[11..];
    let (a, long) =
        (Big::from_vec(limbs(&mut rng, 900)), pool.iter().product::<Big>().pow(61).unwrap());
    for a in (0..8u8).map(|step| &a + step) {
        let expected = pool.iter().map(|prime| a.jacobi(prime).unwrap()).product();
        assert_eq!(a.jacobi(&long), Ok(expected));
    }
    assert!([0, 2, -3].iter().all(|&n| Big::ONE.jacobi(&n.into()).is_err()));
}

#[test]
fn square_roots_modulo_primes_square_back() {
    for prime in primes(3..=300).chain([65537, 7340033]) {
        for square in (1..prime.min(300)).map(|x| x * x % prime) {
            assert_eq!(word::sqrt(square, prime).pow(2) % prime, square);
        }
    }
}

#[test]
fn primes_agree_with_the_sieve() {
    for range in [0..=70_000, 4_294_960_000..=4_294_975_000] {
        assert!(range.clone().filter(|&n| Big::from(n).is_prime()).eq(primes(range)));
    }
    assert!(!Big::from(-7).is_prime());
}

#[test]
fn each_half_of_the_test_has_just_its_known_pseudoprimes() {
    let liars = |passes: fn(&Big) -> bool| -> Vec<u64> {
        let is_prime = |n: u64| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
        (3..30_000).step_by(2).filter(|&n| passes(&n.into()) != is_prime(n)).collect()
    };
    let fermat = liars(|n| with_ring!(n, [1], |ring| is_strong_probable_prime(ring)));
    assert_eq!(fermat, [2047, 3277, 4033, 4681, 8321, 15841, 29341]);
    let lucas = liars(|n| with_ring!(n, [1], |ring| is_lucas_probable_prime(ring)));
    assert_eq!(lucas, [989, 3239, 5777, 10877, 27971, 29681]);
}

#[test]
fn pseudoprimes_carmichael_numbers_and_prime_powers_are_composite() {
    let strong = ["3825123056546413051", "318665857834031151167461", "3317044064679887385961981"];
    let mut composites: Vec<Big> = strong.iter().map(|n| n.parse().unwrap()).collect();
    // The squares of Wieferich's primes, and composite Mersenne and Fermat numbers, pass base 2.
    composites.extend([1093 * 1093, 3511 * 3511].map(Big::from));
    composites.extend([mersenne(67), mersenne(257), mersenne(1024) + 2u8, mersenne(89).square()]);
    // Chernick's Carmichael numbers.
    let triples = (1u64 << 40..).map(|k| [6, 12, 18].map(|m| Big::from(m * k + 1)));
    let carmichael = triples.filter(|triple| triple.iter().all(Big::is_prime)).take(5);
    composites.extend(carmichael.map(|triple| triple.iter().product::<Big>()));
    assert!(composites.iter().all(|n| !n.is_prime()));

    let exponents = (2..700).filter(|&exponent| mersenne(exponent).is_prime());
    assert!(exponents.eq([2, 3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607]));
}

#[test]
fn the_next_prime_skips_none() {
    let next = |n: i32| Big::from(n).next_prime();
    assert_eq!([-5, 0, 1, 2, 3, 7, 8].map(next), [2, 2, 2, 3, 5, 11, 11].map(Big::from));
    for start in [mersenne(64) - 200u8, mersenne(65), mersenne(200), mersenne(521) - 700u16] {
        let by_testing = (1..).map(|step: u32| &start + step).filter(Big::is_prime);
        let by_sieving = std::iter::successors(Some(start.next_prime()), |p| Some(p.next_prime()));
        assert!(by_sieving.take(5).eq(by_testing.take(5)));
    }
}

#[test]
fn draws_are_even_over_their_range() {
    let mut random = Random::new(5);
    for scale in [Big::ONE, Big::from(333_333_333), mersenne(63), mersenne(200)] {
        let mut counts = [0; 3];
        for _ in 0..3000 {
            let third = random.below(&(&scale * 3u8)).unwrap() / &scale;
            counts[third.to_u64().unwrap() as usize] += 1;
        }
        assert!(counts.iter().all(|count| (900..1100).contains(count)), "{counts:?}");
    }
    assert_eq!(random.below(&Big::ONE), Ok(Big::ZERO));
    assert!(random.below(&Big::ZERO).is_err());
}

#[test]
fn random_primes_have_exactly_the_bits_asked_for() {
    let mut random = Random::new(6);
    for bits in (2..80).chain([128, 257]) {
        let prime = random.prime(bits).unwrap();
        assert!(prime.is_prime() && prime.bits() == bits);
        match random.strong_prime(bits) {
            Ok(prime) => assert!(prime.is_prime() && prime.bits() == bits),
            Err(_) => assert!(bits < 8),
        }
    }
    assert!(random.prime(1).is_err());
    assert_eq!(random.strong_prime(u64::MAX), Err(Error::TooLarge));
}

#[test]
fn strong_primes_have_large_factors_on_both_sides() {
    let greatest_factor = |n: Big| n.factor().unwrap().pop().unwrap().0;
    let mut random = Random::new(7);
    for _ in 0..5 {
        let p = random.strong_prime(96).unwrap();
        assert!(greatest_factor(&p + 1u8).bits() >= 42);
        let has_large_t = |r: &Big| r.bits() > 36 && greatest_factor(r - 1u8).bits() == 36;
        assert!((p - 1u8).factor().unwrap().iter().any(|(r, _)| has_large_t(r)));
    }
}
