//! Enclosures hold the true value and are narrow, on both sides of every threshold.

use fastrand::Rng;
use num_bigint::BigInt;

use super::Oracle;
use crate::engine::big::Big;
use crate::engine::flash::{Bound, Ratio};
use crate::engine::kernel::on_each_path;
use crate::engine::real::prime_angles::Exponents;
use crate::engine::real::prime_tables::{CIRCULAR, GAUSSIAN_PRIMES, HYPERBOLIC, PRIMES};
use crate::engine::real::reduction::ReductionPoint;
use crate::engine::real::{Ball, Constant, Function, Geometry, chudnovsky};
use crate::engine::testing::{self, big};
use crate::engine::thresholds::{EXP_BY_SINH_BITS, SHORT_ARGUMENT_BITS};

/// Whether the ball holds `truth`, give or take the oracle's last `slack` bits.
fn holds(ball: &Ball, truth: &BigInt, oracle: &Oracle, slack: u64) -> bool {
    let unit = -(oracle.bits as i64);
    let distance = (ball.units(unit) - testing::from_oracle(truth)).abs();
    distance <= ball.radius().units(unit) + Big::power_of_two(slack)
}

fn check(function: Function, x: &Ratio, precision: u64, oracle: &Oracle) {
    let grows = matches!(function, Function::Exp | Function::Sinh | Function::Cosh);
    if x.is_zero() || x.abs().is_one() || (grows && x.log2() > 6.0) {
        return;
    }
    let Some(truth) = oracle.apply(function.name(), &oracle.of(x)) else { return };
    let ball = function.enclose(x, precision);
    let case = || format!("{}({x}) to {precision} bits", function.name());
    assert!(holds(&ball, &truth, oracle, 400), "{} is missed", case());
    let periodic =
        matches!(function, Function::Sin | Function::Cos | Function::Tan) && x.log2() > 0.0;
    let accurate = ball.size() - ball.radius().exponent();
    assert!(
        accurate + if periodic { 24 } else { 4 } >= precision as i64,
        "{} has {accurate}",
        case()
    );
}

/// A fraction that is plain, tiny, huge, or close to ±1.
fn argument(rng: &mut Rng) -> Ratio {
    let [num, den] = [(); 2].map(|()| Big::from(rng.u128(..) >> rng.u8(..8) | 1));
    let plain = Ratio::new(num, den).unwrap();
    let scale = |bits: i64| Ratio::dyadic(Big::ONE, bits);
    let size = match rng.u8(..7) {
        0 => Ratio::from(rng.u8(1..)) / rng.u8(1..),
        1 => plain * scale(-rng.i64(0..200)),
        2 => plain * scale(rng.i64(0..150)),
        3 => plain * scale(-rng.i64(8..200)) + 1,
        4 => -plain * scale(-rng.i64(8..200)) + 1,
        _ => plain,
    };
    if rng.u8(..3) == 0 { -size } else { size }
}

#[test]
fn every_function_at_small_precisions() {
    let oracle = Oracle::new(2000);
    on_each_path(|path| {
        let mut rng = Rng::with_seed(path as u64);
        for function in Function::ALL.repeat(12) {
            let precision = rng.u64(32..300) << rng.u8(..3);
            check(function, &argument(&mut rng), precision, &oracle);
        }
    });
}

#[test]
fn logarithms_of_products_of_the_primes() {
    let oracle = Oracle::new(1000);
    for x in ["2", "1/41", "1000", "81/80", "63927525376/63927525375"] {
        check(Function::Ln, &x.parse().unwrap(), 300, &oracle);
    }
}

#[test]
fn the_main_functions_around_each_threshold() {
    let mut rng = Rng::with_seed(2);
    for precision in [3400, EXP_BY_SINH_BITS - 17, SHORT_ARGUMENT_BITS] {
        let oracle = Oracle::new(precision + 700);
        for function in [Function::Exp, Function::Ln, Function::Cos, Function::Atan] {
            check(function, &argument(&mut rng).abs(), precision, &oracle);
            check(function, &(Ratio::from(rng.u8(1..)) / 257), precision, &oracle);
        }
        check(Function::Exp, &(Ratio::from(-100) / 7), precision, &oracle);
    }
}

#[test]
fn bit_burst_steps_keep_point_and_angle_together() {
    let oracle = Oracle::new(3500);
    let target = Ball::from_ratio(&(Ratio::from(5) / 7), 3000);
    for (geometry, inverse) in [(Geometry::Circular, "atan"), (Geometry::Hyperbolic, "atanh")] {
        let ReductionPoint { run, rise, angle } =
            ReductionPoint::near(geometry, &target, 900, 3000);
        let truth = oracle.apply(inverse, &oracle.of(&Ratio::new(rise, run).unwrap())).unwrap();
        assert!(holds(&angle, &truth, &oracle, 100) && angle.radius().log2() < -2990.0);
        assert!((angle - &target).size() < -890);
    }
}

#[test]
fn long_results_undo_each_other() {
    let precision = 120_000;
    for geometry in [Geometry::Circular, Geometry::Hyperbolic] {
        let bits = ReductionPoint::matched_bits(geometry, precision);
        assert!(bits > 200, "bit-burst steps are in use");
    }
    let x = Ratio::dyadic(Big::from(3).pow(precision * 5 / 8).unwrap(), -118_873);
    for (forth, back) in [(Function::Exp, Function::Ln), (Function::Tan, Function::Atan)] {
        let unit = -(precision as i64);
        let y = Ratio::dyadic(forth.enclose(&x, precision).units(unit), unit);
        let error = back.enclose(&y, precision) - Ball::from_ratio(&x, precision);
        assert!(error.upper().exponent() < unit + 8);
    }
}

#[test]
fn constants_at_rising_and_falling_precisions() {
    let oracle = Oracle::new(9000);
    let phi = (oracle.sqrt(&(oracle.one() * 5)) + oracle.one()) / 2;
    for (constant, truth) in
        Constant::ALL.iter().zip([&oracle.pi, &oracle.exp(&oracle.one()), &phi])
    {
        for precision in [10, 64, 500, 8500, 2000] {
            let ball = constant.enclose(precision);
            assert!(
                holds(&ball, truth, &oracle, 100) && ball.radius().log2() < 4.0 - precision as f64
            );
        }
    }
    for precision in (1..8500).step_by(97) {
        assert!(holds(&chudnovsky(precision), &oracle.pi, &oracle, 100));
    }
}

#[test]
fn arithmetic_holds_every_choice_of_ends() {
    let mut rng = Rng::with_seed(3);
    let exactly = |ball: &Ball| Ratio::dyadic(ball.units(-4000), -4000);
    for _ in 0..1500 {
        let [(a, x), (b, y)] = [(); 2].map(|()| {
            let (mid, exponent) = (big(&mut rng, 9), rng.i64(-300..300));
            let error = Ratio::dyadic(rng.i8(-1..2).into(), exponent + rng.i64(-60..60));
            let ball = Ball::new(mid.clone(), exponent, rng.u64(1..400));
            (ball.widened(Bound::above(&error)), Ratio::dyadic(mid, exponent) + error)
        });
        let reach = |ball: &Ball| ball.radius().to_ratio();
        let mut results = vec![(&a + &b, &x + &y), (&a - &b, &x - &y), (&a * &b, &x * &y)];
        results.extend((!y.is_zero()).then(|| (&a / &b, &x / &y)));
        for (ball, truth) in results {
            assert!(reach(&ball).is_none_or(|radius| (exactly(&ball) - truth).abs() <= radius));
        }
        if !x.is_negative() {
            let root = a.sqrt();
            let (mid, radius) = (exactly(&root), reach(&root).unwrap());
            let (low, high) = ((&mid - &radius).max(Ratio::ZERO), mid + radius);
            assert!(&low * &low <= x && x <= &high * &high);
        }
    }
}

/// Each point (x, 1) is factored into the primes, and the formulas must invert that matrix.
#[test]
fn the_formulas_for_the_primes_are_identities() {
    let logarithmic = |x: u64| {
        let (mut up, mut down) = (x + 1, x - 1);
        let remove = |n: &mut u64, p: u64| {
            (0..)
                .take_while(|_| {
                    n.is_multiple_of(p) && {
                        *n /= p;
                        true
                    }
                })
                .count() as i64
        };
        let counts = PRIMES.map(|p| remove(&mut up, p) - remove(&mut down, p));
        assert_eq!((up, down), (1, 1));
        counts
    };
    let gaussian = |x: u64| {
        let (mut run, mut rise) = (x as i64, 1);
        let mut counts = GAUSSIAN_PRIMES.map(|(a, b)| {
            let (norm, mut count) = (a * a + b * b, 0);
            for (b, step) in [(b, 1), (-b, -1)] {
                while (run * a + rise * b) % norm == 0 && (rise * a - run * b) % norm == 0 {
                    (run, rise) = ((run * a + rise * b) / norm, (rise * a - run * b) / norm);
                    count += step;
                }
            }
            count
        });
        assert_eq!(run.abs() + rise.abs(), 1);
        // What is left is a whole number of quarter turns, and doubles can tell how many.
        let angles = GAUSSIAN_PRIMES.map(|(a, b)| (b as f64).atan2(a as f64));
        let sum: f64 = counts.iter().zip(angles).map(|(&count, angle)| count as f64 * angle).sum();
        counts[0] -= (sum / angles[0]).round() as i64;
        counts
    };
    let tables = [
        (&HYPERBOLIC, HYPERBOLIC.cotangents.map(logarithmic)),
        (&CIRCULAR, CIRCULAR.cotangents.map(gaussian)),
    ];
    for (table, factors) in tables {
        for (row, weights) in table.formulas.iter().enumerate() {
            for column in 0..weights.len() {
                let entry: i64 =
                    weights.iter().zip(factors).map(|(w, counts)| w * counts[column]).sum();
                assert_eq!(entry, i64::from(row == column));
            }
        }
    }
}

#[test]
fn the_relations_match_as_many_bits_as_are_asked() {
    let mut rng = Rng::with_seed(4);
    for geometry in [Geometry::Circular, Geometry::Hyperbolic] {
        for bits in 8..=116 {
            let target = Ball::new(rng.i128(..).into(), -126, 200);
            let angle = Exponents::matching(geometry, &target, bits).angle(200);
            assert!((angle - target).size() <= 2 - bits as i64);
        }
    }
}
