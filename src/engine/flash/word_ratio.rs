//! Exact sums and products of fractions whose parts are single words.
//!
//! The formulas are those of `ratio`. Here they stay in registers, and the gcds are nearly all the
//! time that is left.

use super::Ratio;
use crate::engine::limbs::Factor;

/// a + b or a − b, unless a part is long or the numerator passes two words.
#[inline]
pub(super) fn sum(a: &Ratio, b: &Ratio, subtract: bool) -> Option<Ratio> {
    let ([p, q], [r, s]) = (a.to_words()?, b.to_words()?);
    let shared = Factor::common([q, s]);
    let (own, others) = (shared.divide(q), shared.divide(s));
    let (left, right) = (times(p, others), times(r, own));
    let (negative, num) = if (a.is_negative() != b.is_negative()) == subtract {
        (a.is_negative(), left.checked_add(right)?)
    } else {
        (a.is_negative() != (left < right), left.abs_diff(right))
    };
    // Whether anything cancels cannot be foreseen, so asking would cost more than dividing by 1.
    let cancelled = shared.common_with(num);
    Some(Ratio::from_words(negative, cancelled.divide_wide(num), times(own, cancelled.divide(s))))
}

/// a·b or a/b, unless a part is long or the divisor is zero.
#[inline]
pub(super) fn product(a: &Ratio, b: &Ratio, divide: bool) -> Option<Ratio> {
    let ([p, q], [r, s]) = (a.to_words()?, b.to_words()?);
    let (r, s) = if divide { (s, Some(r).filter(|&r| r != 0)?) } else { (r, s) };
    let [first, second] = Factor::common_to_each([p, s], [r, q]);
    let num = times(first.divide(p), second.divide(r));
    let den = times(second.divide(q), first.divide(s));
    Some(Ratio::from_words(a.is_negative() != b.is_negative(), num, den))
}

#[inline]
fn times(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}
