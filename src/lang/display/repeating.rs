//! The digits of a fraction up to its period, and the period.
//!
//! Split the denominator into the part made of the base's primes, which fixes how many digits come
//! before the period, and the rest, `m`. The period is that of 1/`m`. As many digits of 1/`m` as
//! `m` has are enough to fix the remainder, so the period ends where those digits first recur.

use super::digits_of;
use super::scaled::Scaled;
use crate::engine::big::Big;
use crate::engine::flash::Ratio;

/// The magnitude of a fraction, as `head` and then `period` for ever.
pub(super) struct Repeating {
    /// With its point, unless the fraction is an integer.
    pub head: String,
    /// Empty if the digits end.
    pub period: String,
}

impl Repeating {
    /// `None` if the period, or what comes between it and the point, passes `longest` digits.
    pub fn new(x: &Ratio, base: u32, longest: usize) -> Option<Self> {
        // Such a denominator is more than base^(2·longest).
        if x.den().bits() > 12 * longest as u64 {
            return None;
        }
        let (modulus, lead) = without_primes_of(x.den(), base);
        let lead = usize::try_from(lead).ok().filter(|&lead| lead <= longest)?;
        let length = period_length(&modulus, base, longest)?;
        let places = lead + length;
        let mut head =
            digits_of(&Scaled::new(x, base, places as i64).ok()?.floor, base, places + 1);
        let period = head.split_off(head.len() - length);
        if places > 0 {
            head.insert(head.len() - lead, '.');
        }
        Some(Self { head, period })
    }
}

/// `den` without the primes of `base`, and the least power of `base` that those primes divide.
fn without_primes_of(den: &Big, base: u32) -> (Big, u64) {
    let (mut den, mut rest, mut lead) = (den.clone(), Big::from(base), 0);
    for prime in (2..=base).map(Big::from) {
        let (in_base, in_den);
        (rest, in_base) = divide_out(rest, &prime);
        if in_base > 0 {
            (den, in_den) = divide_out(den, &prime);
            lead = lead.max(in_den.div_ceil(in_base));
        }
    }
    (den, lead)
}

/// `number` without any factor `divisor`, and how many it had.
fn divide_out(number: Big, divisor: &Big) -> (Big, u64) {
    let once = |number: &Big| Some(number.div_rem(divisor)).filter(|(_, rest)| rest.is_zero());
    let Some((quotient, _)) = once(&number) else { return (number, 0) };
    let (rest, pairs) = divide_out(quotient, &divisor.square());
    match once(&rest) {
        Some((quotient, _)) => (quotient, 2 * pairs + 2),
        None => (rest, 2 * pairs + 1),
    }
}

fn period_length(modulus: &Big, base: u32, longest: usize) -> Option<usize> {
    if modulus.is_one() {
        return Some(0);
    }
    let width = usize::try_from(modulus.digit_count(&base.into()))
        .ok()
        .filter(|&width| width <= longest)?;
    let reciprocal = Ratio::from(modulus.clone()).recip();
    let mut reach = 2 * width;
    loop {
        reach = longest.min(4 * reach);
        let places = reach + width;
        let digits =
            digits_of(&Scaled::new(&reciprocal, base, places as i64).ok()?.floor, base, places);
        let length = digits[1..].find(&digits[..width]).map(|at| at + 1);
        if length.is_some() || reach == longest {
            return length;
        }
    }
}
