//! Conversion to and from a base that fills most of a limb, such as 10^19.
//!
//! Both directions split the digits in half at a power of the base, so they cost a few products at
//! each of log n levels. The powers' low zero limbs are never multiplied or divided by.

use super::{add_1, add_assign, bits, cmp, div_rem, mul, sqr, trimmed};
use crate::engine::kernel::{self, Divisor};
use crate::engine::thresholds::{PARSE_SPLIT, PRINT_SPLIT};

/// base^exponent = limbs·B^zeros.
struct Power {
    exponent: usize,
    limbs: Vec<u64>,
    zeros: usize,
}

/// The powers at which `digits` digits are split until at most `leaf` are left, greatest first.
fn powers(base: u64, digits: usize, leaf: usize) -> Vec<Power> {
    let halve = |&digits: &usize| (digits > 1).then(|| digits.div_ceil(2));
    let exponents: Vec<usize> = std::iter::successors(Some(digits), halve).skip(1).collect();
    let mut powers = vec![Power { exponent: 1, limbs: vec![base], zeros: 0 }];
    for &exponent in exponents.iter().rev().skip(1) {
        let root = &powers[powers.len() - 1];
        let mut limbs = vec![0; 2 * root.limbs.len()];
        sqr(&mut limbs, &root.limbs);
        let mut zeros = 2 * root.zeros;
        if exponent % 2 == 1 {
            if zeros > 0 {
                limbs.insert(0, 0);
                zeros -= 1;
            }
            Divisor::new(base).div_rem_assign(&mut limbs);
        }
        limbs.truncate(trimmed(&limbs).len());
        let more_zeros = limbs.iter().take_while(|&&limb| limb == 0).count();
        limbs.drain(..more_zeros);
        powers.push(Power { exponent, limbs, zeros: zeros + more_zeros });
    }
    powers.retain(|power| 2 * power.exponent > leaf);
    powers.reverse();
    powers
}

/// The digits of `a` in `base`, least significant first, with no leading zeros.
pub fn to_base(a: &[u64], base: u64) -> Vec<u64> {
    let mut digits = vec![0; (bits(a) as f64 / (base as f64).log2()) as usize + 2];
    let splits =
        if digits.len() > PRINT_SPLIT { powers(base, digits.len(), PRINT_SPLIT) } else { vec![] };
    split(&mut digits, a.to_vec(), &Divisor::new(base), &splits);
    digits.truncate(trimmed(&digits).len());
    digits
}

fn split(digits: &mut [u64], mut a: Vec<u64>, base: &Divisor, powers: &[Power]) {
    let mut len = trimmed(&a).len();
    let Some((power, smaller)) = powers.split_first() else {
        for digit in digits {
            *digit = base.div_rem_assign(&mut a[..len]);
            len = trimmed(&a[..len]).len();
        }
        return;
    };
    let (low, high) = digits.split_at_mut(power.exponent.min(digits.len()));
    let upper = &a[power.zeros.min(len)..len];
    if cmp(upper, &power.limbs).is_ge() {
        let mut quotient = vec![0; upper.len() - power.limbs.len() + 1];
        let mut remainder = vec![0; power.zeros + power.limbs.len()];
        remainder[..power.zeros].copy_from_slice(&a[..power.zeros]);
        div_rem(&mut quotient, &mut remainder[power.zeros..], upper, &power.limbs);
        a = remainder;
        split(high, quotient, base, smaller);
    }
    split(low, a, base, smaller);
}

/// The number with these digits in `base`, least significant first.
pub fn from_base(digits: &[u64], base: u64) -> Vec<u64> {
    let splits =
        if digits.len() > PARSE_SPLIT { powers(base, digits.len(), PARSE_SPLIT) } else { vec![] };
    merge(digits, base, &splits)
}

fn merge(digits: &[u64], base: u64, powers: &[Power]) -> Vec<u64> {
    let Some((power, smaller)) = powers.split_first() else {
        let mut value = Vec::with_capacity(digits.len());
        for &digit in digits.iter().rev() {
            let top = kernel::mul_1_assign(&mut value, base) + add_1(&mut value, digit);
            if top != 0 {
                value.push(top);
            }
        }
        return value;
    };
    let (low, high) = digits.split_at(power.exponent.min(digits.len()));
    let (low, high) = (merge(low, base, smaller), merge(high, base, smaller));
    let mut value = vec![0; power.zeros + power.limbs.len() + high.len()];
    mul(&mut value[power.zeros..], &power.limbs, &high);
    add_assign(&mut value, &low);
    value.truncate(trimmed(&value).len());
    value
}
