use fastrand::Rng;
use num_bigint::BigUint;
use num_integer::Integer;

use super::*;
use crate::engine::kernel::on_each_path;
use crate::engine::testing::{limbs, natural};
use crate::engine::thresholds::Threshold::{self, *};

/// Sizes at, just below and just above each of `thresholds`, and their doubles.
fn around(thresholds: &[usize]) -> Vec<usize> {
    thresholds.iter().flat_map(|&t| [t - 1, t, t + 1, 2 * t - 1, 2 * t, 2 * t + 1]).collect()
}

/// Runs `test` with every algorithm starting so early that short operands go through them all.
fn with_low_thresholds(test: impl FnOnce()) {
    let products = [(MulKaratsuba, 4), (SqrKaratsuba, 4), (MulToom, 12), (SqrToom, 12)];
    let transforms = [(MulTransform, 90), (SqrTransform, 90)];
    let others = [(DivRecursive, 6), (DivNewton, 20), (PrintSplit, 8), (ParseSplit, 8)];
    Threshold::with_moved(&[&products[..], &transforms, &others].concat(), test);
}

fn check_product(a: &[u64], b: &[u64]) {
    let expected = natural(a) * natural(b);
    on_each_path(|path| {
        let mut out = vec![0x5555; a.len() + b.len()];
        mul(&mut out, a, b);
        assert!(natural(&out) == expected, "{} by {} limbs on {path}", a.len(), b.len());
    });
}

#[test]
fn short_products_and_squares_match_the_oracle() {
    let mut rng = Rng::with_seed(1);
    for n in 0..130 {
        for m in (0..=n).filter(|m| n < 70 || (m + n) % 3 == 0) {
            check_product(&limbs(&mut rng, m), &limbs(&mut rng, n));
        }
        for a in [limbs(&mut rng, n), limbs(&mut rng, n), vec![u64::MAX; n]] {
            check_product(&a, &a);
        }
    }
}

#[test]
fn products_match_the_oracle_around_each_threshold() {
    let mut rng = Rng::with_seed(5);
    let mut sizes = Vec::new();
    let all = [MulKaratsuba, SqrKaratsuba, MulToom, SqrToom, MulTransform, SqrTransform];
    on_each_path(|_| sizes.extend(around(&all.map(Threshold::limbs))));
    sizes.sort_unstable();
    sizes.dedup();
    for n in sizes {
        let a = limbs(&mut rng, n);
        check_product(&a, &a);
        check_product(&a, &limbs(&mut rng, n));
    }
}

#[test]
fn products_of_every_shape_match_the_oracle() {
    let mut rng = Rng::with_seed(6);
    with_low_thresholds(|| {
        for round in 0..450 {
            let (n, m) =
                (rng.usize(1..[90, 400, 3000][round % 3]), rng.usize(1..[90, 400][round % 2]));
            let (a, b) = (limbs(&mut rng, n), limbs(&mut rng, m));
            check_product(&a, &b);
            check_product(&b, &b);
        }
    });
}

fn check_division(a: &[u64], d: &[u64]) {
    let expected = natural(a).div_rem(&natural(d));
    let scaled = (&expected.0 << 64u8) + (&expected.1 << 64u8) / natural(d);
    on_each_path(|path| {
        let (mut quotient, mut remainder) = (vec![7; a.len() - d.len() + 1], vec![7; d.len()]);
        div_rem(&mut quotient, &mut remainder, a, d);
        let found = (natural(&quotient), natural(&remainder));
        assert!(found == expected, "{} by {} limbs on {path}", a.len(), d.len());
        let mut near = vec![7; quotient.len() + 1];
        near_quotient(&mut near, a, d);
        let near = natural(&near);
        assert!(&near + 64u8 > scaled && near < &scaled + 64u8, "{} by {}", a.len(), d.len());
    });
}

/// Divides a random number, and the multiples of the divisor that make estimates overshoot.
fn check_divisions(rng: &mut Rng, quotient_len: usize, divisor_len: usize) {
    let d = limbs(rng, divisor_len);
    check_division(&limbs(rng, quotient_len + divisor_len - 1), &d);
    let mut a = vec![0; quotient_len + divisor_len];
    mul(&mut a, &limbs(rng, quotient_len), &d);
    if rng.bool() {
        sub_1(&mut a, 1);
    }
    check_division(&a, &d);
}

#[test]
fn short_divisions_match_the_oracle() {
    let mut rng = Rng::with_seed(2);
    for round in 0..6000 {
        let most = if round % 8 == 0 { 200 } else { 6 };
        let sizes = (rng.usize(1..most), rng.usize(1..most));
        check_divisions(&mut rng, sizes.0, sizes.1);
    }
}

#[test]
fn divisions_by_blocks_match_the_oracle() {
    let mut rng = Rng::with_seed(11);
    for _ in 0..3000 {
        let moves = [(DivBlocks, 1), (DivRecursive, rng.usize(6..60))];
        let sizes = (rng.usize(1..40), rng.usize(8..40));
        Threshold::with_moved(&moves, || check_divisions(&mut rng, sizes.0, sizes.1));
    }
}

#[test]
fn divisions_by_a_reciprocal_match_the_oracle() {
    let mut rng = Rng::with_seed(7);
    with_low_thresholds(|| {
        for round in 0..300 {
            let most = if round % 3 == 0 { 700 } else { 100 };
            let sizes = (rng.usize(1..most), rng.usize(1..most));
            check_divisions(&mut rng, sizes.0, sizes.1);
        }
    });
    for n in around(&[DivRecursive.limbs(), DivNewton.limbs().min(2000)]) {
        check_divisions(&mut rng, n, n);
    }
}

fn check_root(a: &[u64]) {
    let (mut root, mut remainder) =
        (vec![7; a.len().div_ceil(2)], vec![7; a.len().div_ceil(2) + 1]);
    sqrt_rem(&mut root, &mut remainder, a);
    let (root, remainder) = (natural(&root), natural(&remainder));
    assert!(&root * &root + &remainder == natural(a), "{} limbs", a.len());
    assert!(remainder <= root * 2u8, "{} limbs", a.len());
}

fn check_roots(rng: &mut Rng, len: usize) {
    check_root(&limbs(rng, len));
    let square = natural(&limbs(rng, len.div_ceil(2))).pow(2);
    check_root(&square.to_u64_digits());
    check_root(&(square - 1u8).max(1u8.into()).to_u64_digits());
}

#[test]
fn short_roots_leave_the_right_remainder() {
    let mut rng = Rng::with_seed(3);
    for round in 0..6000 {
        let len = rng.usize(1..if round % 8 == 0 { 300 } else { 10 });
        check_roots(&mut rng, len);
    }
}

#[test]
fn long_roots_leave_the_right_remainder() {
    let mut rng = Rng::with_seed(8);
    with_low_thresholds(|| (1..1500).step_by(13).for_each(|len| check_roots(&mut rng, len)));
    check_roots(&mut rng, 9000);
}

#[test]
fn a_near_root_is_within_its_error_for_any_fraction() {
    let mut rng = Rng::with_seed(10);
    for len in (3..12usize).cycle().take(3000).chain(12..80).chain([301]) {
        let (high, k) = (len.div_ceil(2), len / 2);
        let mut seed = limbs(&mut rng, high);
        seed[high - 1] |= 1 << 63;
        let (seed, mut any) = (natural(&seed), limbs(&mut rng, 2 * high));
        any[2 * high - 1] |= 1 << 62;
        for top in [natural(&any), &seed * &seed, &seed * (&seed + 2u8)] {
            let mut root = vec![7; len];
            let twos = rng.u8(..70);
            let unit = near_root(&mut root, &(&top << twos).to_u64_digits(), -i64::from(twos));
            assert_eq!(unit, -64 * k as i64);
            let (root, error) = (natural(&root), 1u32 << NEAR_ROOT_ERROR_BITS);
            assert!((&root - error).pow(2) <= &top << (128 * k), "{len} limbs");
            assert!((root + error).pow(2) >= (top + 1u8) << (128 * k), "{len} limbs");
        }
    }
}

fn value_of(digits: &[u64], base: u64) -> BigUint {
    if digits.len() < 2 {
        return natural(digits);
    }
    let (low, high) = digits.split_at(digits.len() / 2);
    value_of(high, base) * BigUint::from(base).pow(low.len() as u32) + value_of(low, base)
}

/// Converts digits with long runs of the least and the greatest, both ways.
fn check_radix(rng: &mut Rng, len: usize, base: u64) {
    let scale =
        |limb: u64| if limb == 1 { 1 } else { ((limb as u128 * base as u128) >> 64) as u64 };
    let digits: Vec<u64> = limbs(rng, len).into_iter().map(scale).collect();
    let value = value_of(&digits, base);
    assert!(natural(&from_base(&digits, base)) == value, "{len} digits in base {base}");
    assert!(to_base(&value.to_u64_digits(), base) == trimmed(&digits), "{len} in base {base}");
}

#[test]
fn short_conversions_match_the_oracle() {
    let mut rng = Rng::with_seed(4);
    for len in (0..140).chain(around(&[128, 300])) {
        for base in [10u64.pow(19), 3u64.pow(40), 3 << 62, u64::MAX, (1 << 32) + 1] {
            check_radix(&mut rng, len, base);
        }
    }
}

#[test]
fn long_conversions_match_the_oracle() {
    let mut rng = Rng::with_seed(9);
    for base in [10u64.pow(19), 3u64.pow(40), 3 << 62, (1 << 32) + 1] {
        with_low_thresholds(|| {
            (1..1200).step_by(29).for_each(|len| check_radix(&mut rng, len, base))
        });
        check_radix(&mut rng, 9000, base);
    }
}
