//! Conversion to and from a base that fills most of a limb, such as 10^19.
//!
//! Both directions split the digits in half at a power of the base, so they cost a few products at
//! each of log n levels. The powers' low zero limbs are never multiplied or divided by,
//! and a level's power is transformed, or inverted, once for all its splits.

use super::div::divide;
use super::newton::Reciprocal;
use super::wrapped::Multiplier;
use super::{add_1, add_assign, bits, sqr, trimmed, with_scratch};
use crate::engine::job;
use crate::engine::kernel::{self, Divisor, zeroed_limbs};
use crate::engine::thresholds::Threshold;

/// The greatest power of ten that fits a limb.
pub const DECIMAL_BASE: Divisor = Divisor::of_full_limb(10u64.pow(19));

/// The halves of so many digits are converted side by side.
const THREADED_DIGITS: usize = 2048;

/// base^exponent = limbs·B^zeros.
struct Power {
    exponent: usize,
    limbs: Vec<u64>,
    zeros: usize,
}

/// The powers at which `digits` digits are split, greatest first. Once the powers are made a split
/// costs less, so the parts go down to half the threshold.
fn powers(base: u64, digits: usize, threshold: Threshold) -> Vec<Power> {
    if digits < threshold.limbs() {
        return Vec::new();
    }
    let halve = |&digits: &usize| (digits > 1).then(|| digits.div_ceil(2));
    let exponents: Vec<usize> = std::iter::successors(Some(digits), halve).skip(1).collect();
    let mut powers = vec![Power { exponent: 1, limbs: vec![base], zeros: 0 }];
    for &exponent in exponents.iter().rev().skip(1) {
        let root = &powers[powers.len() - 1];
        let mut limbs = zeroed_limbs(2 * root.limbs.len());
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
    powers.retain(|power| 4 * power.exponent > threshold.limbs());
    powers.reverse();
    powers
}

fn both(digits: usize, first: impl FnOnce() + Send, second: impl FnOnce() + Send) {
    if digits >= THREADED_DIGITS {
        job::poll();
        job::join(first, second);
    } else {
        first();
        second();
    }
}

/// A power to divide by, shifted left until its top bit is set.
struct PowerDivisor {
    power: Power,
    shift: u32,
    newton: Option<(Reciprocal, Multiplier)>,
}

impl PowerDivisor {
    fn new(mut power: Power, level: usize) -> Self {
        let n = power.limbs.len();
        let shift = power.limbs[n - 1].leading_zeros();
        kernel::shl_assign(&mut power.limbs, shift);
        // The more splits share a reciprocal, the sooner it pays.
        let newton = (n * (level + 1).min(3) >= Threshold::DivNewton.limbs()).then(|| {
            let reciprocal = Reciprocal::new(&power.limbs, n + power.zeros + 2);
            let divisor = reciprocal.prepare(&power.limbs);
            (reciprocal, divisor)
        });
        Self { power, shift, newton }
    }
}

/// The digits of `a` in `base`, least significant first, with no leading zeros.
pub fn to_base(a: &[u64], base: u64) -> Vec<u64> {
    let a = trimmed(a);
    let mut digits = zeroed_limbs((bits(a) as f64 / (base as f64).log2()) as usize + 2);
    let powers = powers(base, digits.len(), Threshold::PrintSplit);
    let splitters: Vec<_> =
        powers.into_iter().zip(0..).map(|(p, level)| PowerDivisor::new(p, level)).collect();
    with_scratch(a.len() + 1, |window| {
        window[..a.len()].copy_from_slice(a);
        split(&mut digits, window, &Divisor::new(base), &splitters);
    });
    digits.truncate(trimmed(&digits).len());
    digits
}

/// Writes the digits of `window`, whose top limb is zero, and spoils it.
fn split(digits: &mut [u64], window: &mut [u64], base: &Divisor, splitters: &[PowerDivisor]) {
    let mut len = trimmed(window).len();
    let Some((PowerDivisor { power, shift, newton }, smaller)) = splitters.split_first() else {
        for digits in digits.chunks_mut(3) {
            // As a constant, the usual base needs no shifts.
            let taken = match base.get() == DECIMAL_BASE.get() {
                true => DECIMAL_BASE.take_digits::<3>(&mut window[..len]),
                false => base.take_digits::<3>(&mut window[..len]),
            };
            digits.iter_mut().zip(taken).for_each(|(to, digit)| *to = digit);
            len = trimmed(&window[..len]).len();
        }
        return;
    };
    let (low, high) = digits.split_at_mut(power.exponent.min(digits.len()));
    let (n, power_len) = (power.limbs.len(), power.zeros + power.limbs.len());
    if len < power_len {
        return split(low, window, base, smaller);
    }
    let quotient_len = len + 1 - power_len;
    with_scratch(quotient_len + 1, |quotient| {
        let upper = &mut window[power.zeros..=len];
        kernel::shl_assign(upper, *shift);
        match newton {
            Some((reciprocal, d)) => reciprocal.divide(&mut quotient[..quotient_len], upper, d),
            None => divide(&mut quotient[..quotient_len], upper, &power.limbs),
        }
        kernel::shr_assign(&mut upper[..n], *shift);
        upper[n] = 0;
        both(
            low.len(),
            || split(low, &mut window[..=power_len], base, smaller),
            || split(high, quotient, base, smaller),
        );
    });
}

/// A power to multiply by.
struct PowerMultiplier {
    exponent: usize,
    factor: Multiplier,
    zeros: usize,
}

/// The number with these digits in `base`, least significant first.
pub fn from_base(digits: &[u64], base: u64) -> Vec<u64> {
    let merger = |Power { exponent, limbs, zeros }| {
        let (n, partner) = (limbs.len(), limbs.len() + zeros);
        PowerMultiplier { exponent, factor: Multiplier::new(limbs, partner, n + partner), zeros }
    };
    let powers = powers(base, digits.len(), Threshold::ParseSplit);
    let mut value = zeroed_limbs(digits.len());
    value.copy_from_slice(digits);
    merge(&mut value, base, &powers.into_iter().map(merger).collect::<Vec<_>>());
    value.truncate(trimmed(&value).len());
    value
}

/// Replaces digits, most significant first, by their value, one digit at a time.
#[inline]
pub fn horner(digits: &mut [u64], base: u64) {
    for len in 1..digits.len() {
        let (value, rest) = digits.split_at_mut(len);
        rest[0] = kernel::mul_1_assign(value, base) + add_1(value, rest[0]);
    }
}

/// Replaces digits by their value, which has no more limbs than there were digits.
fn merge(digits: &mut [u64], base: u64, mergers: &[PowerMultiplier]) {
    let Some((PowerMultiplier { exponent, factor, zeros }, smaller)) = mergers.split_first() else {
        digits.reverse();
        return horner(digits, base);
    };
    let (low, high) = digits.split_at_mut(digits.len().min(*exponent));
    both(low.len(), || merge(low, base, smaller), || merge(high, base, smaller));
    let len = trimmed(high).len();
    if len == 0 {
        return;
    }
    with_scratch(len + factor.limbs().len(), |product| {
        factor.mul(product, &digits[*exponent..][..len]);
        digits[*exponent..].fill(0);
        add_assign(&mut digits[*zeros..], trimmed(product));
    });
}
