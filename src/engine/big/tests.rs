use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::Big;
use crate::engine::error::Error;
use crate::engine::kernel::on_each_path;
use crate::engine::testing::{big, from_oracle, limbs, oracle};
use crate::engine::thresholds::Threshold;

/// Also holds `ours` to its invariants: no leading zero, no negative zero, inline when it fits.
#[track_caller]
fn same(ours: Big, expected: BigInt) {
    assert_eq!(ours.limbs(), expected.magnitude().to_u64_digits());
    assert_eq!(ours.is_negative(), expected.is_negative());
    assert_eq!(matches!(ours.magnitude, super::Magnitude::Heap(_)), ours.limbs().len() > 4);
}

fn pairs(seed: u64, mut check: impl FnMut(&Big, &Big, &BigInt, &BigInt)) {
    on_each_path(|_| {
        let mut rng = Rng::with_seed(seed);
        for round in 0..6000 {
            let most = [2, 5, 10, 40][round % 4];
            let a = big(&mut rng, most);
            let b = match rng.u8(..6) {
                0 => (&a + rng.i8(-1..=1)).with_sign(rng.bool()),
                _ => big(&mut rng, most),
            };
            check(&a, &b, &oracle(&a), &oracle(&b));
        }
    });
}

#[test]
fn sums_and_products_match_the_oracle() {
    pairs(1, |a, b, x, y| {
        same(a + b, x + y);
        same(a - b, x - y);
        same(a * b, x * y);
        same(a.clone() + b, x + y);
        same(a.clone() - b, x - y);
        same(a.clone() * b, x * y);
        same(a.square(), x * x);
        same(-a, -x);
        same(3 - a * -7, 3 - x * -7);
        assert_eq!((a.cmp(b), a == b), (x.cmp(y), x == y));
    });
}

#[test]
fn matrix_products_match_the_oracle() {
    let mut rng = Rng::with_seed(8);
    for round in 0..120 {
        let sizes = [rng.usize(20..300), rng.usize(20..600)];
        let [left, mut right] = sizes.map(|len| {
            let mut entry =
                || Big::from_vec(limbs(&mut rng, len - round % 3)).with_sign(rng.bool());
            [[entry(), entry()], [entry(), entry()]]
        });
        if round % 4 == 0 {
            // The first entry of the product cancels to nothing, or nearly.
            (right[0][0], right[1][0]) = (left[0][1].clone(), rng.i8(-1..=1) - &left[0][0]);
        }
        let entry = |i: usize, j: usize| {
            oracle(&left[i][0]) * oracle(&right[0][j]) + oracle(&left[i][1]) * oracle(&right[1][j])
        };
        on_each_path(|_| {
            let [left, right] = [&left, &right].map(|rows| rows.each_ref().map(<[_; 2]>::each_ref));
            let product = Threshold::with_moved(&[(Threshold::MatrixTransform, 10)], || {
                Big::matrix_product(left, right)
            });
            for (index, ours) in product.into_iter().flatten().enumerate() {
                same(ours, entry(index / 2, index % 2));
            }
        });
    }
}

#[test]
fn quotients_match_the_oracle() {
    pairs(2, |a, b, x, y| {
        if !y.is_zero() {
            same(a / b, x / y);
            same(a % b, x % y);
            same(a.div_floor(b), x.div_floor(y));
            same(a.mod_floor(b), x.mod_floor(y));
            same(a.div_mod_floor(b).1, x.mod_floor(y));
            same((a * b).div_exact(b), x.clone());
            same((a * b) / b, x.clone());
            same((a * b - 1) / b, (x * y - 1) / y);
        }
    });
}

#[test]
fn bit_operations_match_the_oracle() {
    pairs(3, |a, b, x, y| {
        same(a & b, x & y);
        same(a | b, x | y);
        same(a ^ b, x ^ y);
        same(!a, !x);
        let count = b.bits();
        same(a << count, x << count);
        same(a >> count, x >> count);
        same(a.low_bits(count), x.abs() % (BigInt::from(1) << count));
        assert_eq!((a.bit(count), a.trailing_zeros()), (x.bit(count), x.trailing_zeros()));
    });
    assert_eq!(Big::from(-5) >> u64::MAX, -1);
    assert_eq!(Big::ZERO << u64::MAX, 0);
}

#[test]
fn conversions_match_the_oracle() {
    pairs(4, |a, _, x, _| {
        assert_eq!((a.to_i64(), a.to_u64(), a.to_i128()), (x.to_i64(), x.to_u64(), x.to_i128()));
        let text = x.to_string();
        assert_eq!(a.to_f64(), text.parse::<f64>().unwrap());
        assert_eq!(
            Big::from_f64(a.to_f64() / 8.0),
            BigInt::from_f64(a.to_f64() / 8.0).map(|x| from_oracle(&x))
        );
        assert_eq!(a.to_string(), text);
        assert_eq!(format!("{a:+#012x}"), format!("{x:+#012x}"));
        same(text.parse().unwrap(), x.clone());
    });
    assert_eq!(i128::try_from(Big::from(i128::MIN)), Ok(i128::MIN));
    assert!(u8::try_from(Big::from(256)).is_err());
}

#[test]
fn short_decimals_are_right_beside_each_power_of_ten_and_of_two() {
    let tens = (0..1000).map(|exponent| Big::from(10).pow(exponent).unwrap());
    let groups = (0..52u32).map(|limbs| Big::from(10u64.pow(19)) << (64 * limbs));
    for power in tens.chain(groups).chain((0..52).map(|limbs| Big::power_of_two(64 * limbs))) {
        for a in [&power - 1, -&power, power + 1] {
            assert_eq!(a.to_radix(10).unwrap(), oracle(&a).to_string());
        }
    }
}

#[test]
fn short_quotients_and_roots_are_right_beside_exact_ones() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..4000 {
        let (q, d) = (big(&mut rng, 5).abs(), big(&mut rng, 5).abs() + 1);
        for r in [Big::ZERO, &d - 1, &d >> 1] {
            assert_eq!((&q * &d + &r).div_rem(&d), (q.clone(), r));
        }
        assert_eq!(d.square().isqrt().unwrap(), d);
        assert_eq!((d.square() - 1).isqrt().unwrap(), d - 1);
    }
}

#[test]
fn every_base_reads_back() {
    let mut rng = Rng::with_seed(5);
    for base in 2..=256 {
        let a = big(&mut rng, 40).abs() + 1;
        let digits = oracle(&a).to_radix_be(base).1;
        assert_eq!(a.to_digit_bytes(base), digits);
        assert_eq!(Big::from_digits(&digits, base), a);
        assert_eq!(a.to_digits(&base.into()).unwrap(), digits);
        if base <= 60 {
            assert_eq!(Big::from_radix(&(-&a).to_radix(base).unwrap(), base), Ok(-a));
        }
    }
}

#[test]
fn decimals_of_every_length_are_read_and_a_stray_is_found_anywhere() {
    let mut rng = Rng::with_seed(21);
    let longest_short = 19 * crate::engine::thresholds::Threshold::ParseSplit.limbs();
    for len in (1..120).chain(longest_short - 2..longest_short + 2) {
        let random: String = (0..len).map(|_| rng.digit(10)).collect();
        for mut text in [random, "9".repeat(len), format!("{:0<len$}", 1)] {
            assert_eq!(oracle(&text.parse().unwrap()), text.parse().unwrap());
            let (at, stray) = (rng.usize(..len), ["/", ":", "A"][len % 3]);
            text.replace_range(at..=at, stray);
            let fault = Big::from_radix(&text, 10).unwrap_err().to_string();
            assert_eq!(fault, format!("'{stray}' is not a digit in base 10"));
        }
    }
}

#[test]
fn digits_in_long_bases_are_counted_exactly() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..400 {
        let (base, exponent) = (big(&mut rng, 3).abs() + 2, rng.u64(1..40));
        let power = base.pow(exponent).unwrap();
        assert_eq!(power.digit_count(&base), exponent + 1);
        assert_eq!((&power - 1).to_digits(&base).unwrap(), vec![&base - 1; exponent as usize]);
        let a = big(&mut rng, 20);
        let digits = a.to_digits(&base).unwrap();
        assert!(digits.iter().all(|digit| *digit < base));
        assert_eq!(digits.iter().fold(Big::ZERO, |sum, digit| sum * &base + digit), a.abs());
    }
}

#[test]
fn bad_text_names_its_fault() {
    let fault = |text: &str, base| Big::from_radix(text, base).unwrap_err().to_string();
    assert_eq!(fault("0012é", 10), "'é' is not a digit in base 10");
    assert_eq!(fault("--1", 10), "'-' is not a digit in base 10");
    assert_eq!(fault("-", 10), "a number needs at least one digit");
    assert_eq!(fault("1", 61), "frombase: the base must be from 2 to 60");
    assert_eq!(Big::from_radix("-000", 2), Ok(Big::ZERO));
}

#[test]
fn roots_are_exact_beside_perfect_powers() {
    let mut rng = Rng::with_seed(7);
    for round in 0..1500 {
        let k = if round % 50 == 0 { rng.u64(100..600) } else { rng.u64(1..12) };
        let root = (big(&mut rng, 4).abs() >> rng.u8(..64)) + 2;
        let power = root.pow(k).unwrap();
        same(power.clone(), oracle(&root).pow(k as u32));
        assert_eq!(power.iroot(k).unwrap(), root);
        assert_eq!((power - 1).iroot(k).unwrap(), root - 1);
        let a = big(&mut rng, 12);
        same(a.iroot(k | 1).unwrap(), oracle(&a).nth_root(k as u32 | 1));
    }
    assert_eq!(Big::from(-9).iroot(u64::MAX), Ok(Big::from(-1)));
    assert!(Big::from(-9).iroot(2).is_err() && Big::ONE.iroot(0).is_err());
}

#[test]
fn long_square_roots_are_exact_beside_squares() {
    let mut rng = Rng::with_seed(9);
    for _ in 0..400 {
        let a = big(&mut rng, 200).abs() + 1;
        same(a.isqrt().unwrap(), oracle(&a).sqrt());
        assert_eq!(a.square().isqrt().unwrap(), a);
        assert_eq!((a.square() + &a).isqrt().unwrap(), a);
        assert_eq!((a.square() - 1).isqrt().unwrap(), a - 1);
    }
}

#[test]
fn sequences_follow_their_recurrences() {
    let (mut factorial, mut doubles) = (BigInt::from(1), [BigInt::from(1), BigInt::from(1)]);
    let mut fibonacci = (BigInt::from(0), BigInt::from(1));
    for n in 1..900u64 {
        factorial *= n;
        doubles[n as usize % 2] *= n;
        fibonacci = (fibonacci.1.clone(), fibonacci.0 + fibonacci.1);
        same(Big::factorial(n).unwrap(), factorial.clone());
        same(Big::double_factorial(n).unwrap(), doubles[n as usize % 2].clone());
        same(Big::fibonacci(n).unwrap(), fibonacci.0.clone());
    }
    let past_a_sieve_segment: Big = (1..=140_000).map(Big::from).product();
    assert!(Big::factorial(140_000).unwrap() == past_a_sieve_segment);
}

#[test]
fn binomials_follow_their_recurrence_for_any_sign() {
    for n in [-700, -3, -1, 0, 1, 6, 399, 1000, i128::MAX, i128::MIN] {
        let mut expected = BigInt::from(1);
        for k in 0..if n == 1000 { 1003 } else { 120 } {
            same(Big::binomial(&n.into(), &k.into()).unwrap(), expected.clone());
            expected = expected * (BigInt::from(n) - k) / (k + 1);
        }
        assert_eq!(Big::binomial(&n.into(), &(-1).into()), Ok(Big::ZERO));
    }
}

#[test]
fn results_past_the_limit_are_refused_before_the_work() {
    let huge = Big::ONE << 100;
    let refused = [
        Big::from(2).pow(1 << 30),
        Big::from(-3).pow(u64::MAX),
        Big::factorial(45_000_000),
        Big::double_factorial(u64::MAX),
        Big::fibonacci(1_600_000_000),
        Big::binomial(&huge, &(&huge >> 1)),
        Big::binomial(&(1u64 << 31).into(), &(1u64 << 30).into()),
    ];
    assert!(refused.iter().all(|result| matches!(result, Err(Error::TooLarge))));
    assert_eq!(Big::from(-1).pow(u64::MAX), Ok(Big::from(-1)));
    assert_eq!(Big::binomial(&huge, &(&huge - 1)), Ok(huge));
}
