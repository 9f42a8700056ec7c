//! Mediant rounding: the last convergent that fits.
//!
//! **Idea.** The Stern–Brocot path to x narrows a pair of adjacent fractions around it, replacing one
//! at each step by their mediant. When the mediant no longer fits, the pair are x's neighbours in the
//! system, and x is rounded to the one on its own side of that mediant. That one is the last
//! convergent of x's continued fraction that fits, so Euclid's algorithm finds it.
//!
//! **Invariant.** The columns of Euclid's matrix are adjacent fractions with x between them (see
//! `limbs::euclid`). While both remainders are at least 2^s, the columns are at least s bits shorter
//! than the fraction's own parts.
//!
//! **Why it is right.** Parts only grow along the path, so all that fits comes before all that does
//! not. Lehmer's steps and the half-gcd therefore run with no test of fit to the s at which the
//! columns are sure to fit, and two or three single divisions find the first convergent that does
//! not. A convergent is in lowest terms whether or not the fraction was, so no gcd is needed, and the
//! remainder r beside p/q gives its error exactly: |num/den − p/q| = r/(den·q).
//!
//! **Source.** Matula and Kornerup, "Foundations of finite precision rational arithmetic" (1980) and
//! "Finite precision rational arithmetic: slash number systems" (1985).

use num_traits::PrimInt;

use super::size_limit::{Parts, SizeLimit};
use crate::engine::big::{Big, Euclid};
use crate::engine::flash::format::InWords;
use crate::engine::flash::format::NoWordResult::{self, Declined};
use crate::engine::flash::format::word_fraction::{WordFraction, div_rem};
use crate::engine::flash::{Bound, Ratio};
use crate::engine::limbs::{self, EuclidState, bits, trimmed};

/// The rounding of a fraction of two-word parts, one division at a time. Declines if its integer
/// part does not fit.
#[inline(always)]
pub(super) fn round_in_words(x: WordFraction, limit: SizeLimit<'_>) -> InWords {
    if let (Ok(num), Ok(den)) = (u64::try_from(x.num), u64::try_from(x.den)) {
        let ([p, q], remainder) =
            last_fitting([num, den], |a, b| (a / b, a % b), |[p, q]| limit.holds_words(p, q));
        return Ok(x.rounded_to([p.into(), nonzero(q)?.into()], remainder.into()));
    }
    let safe = u128::MAX.checked_shr(128u64.saturating_sub(limit.safe_bits()) as u32).unwrap_or(0);
    let ([p, q], remainder) = last_fitting([x.num, x.den], div_rem, |parts| {
        let [p, q] = parts.map(|part| [part as u64, (part >> 64) as u64]);
        parts[0] | parts[1] <= safe || limit.holds(trimmed(&p), trimmed(&q))
    });
    Ok(x.rounded_to([p, nonzero(q)?], remainder))
}

#[inline(always)]
fn nonzero<T: PrimInt>(den: T) -> Result<T, NoWordResult> {
    if den.is_zero() { Err(Declined) } else { Ok(den) }
}

/// The last convergent that `fits`, which may be 1/0, and the remainder beside it.
#[inline(always)]
fn last_fitting<T: PrimInt>(
    [mut dividend, mut divisor]: [T; 2],
    div_rem: impl Fn(T, T) -> (T, T),
    fits: impl Fn([T; 2]) -> bool,
) -> ([T; 2], T) {
    let (mut last, mut before) = ([T::one(), T::zero()], [T::zero(), T::one()]);
    while !divisor.is_zero() {
        let (term, rest) = div_rem(dividend, divisor);
        let next = [term * last[0] + before[0], term * last[1] + before[1]];
        if !fits(next) {
            break;
        }
        (dividend, divisor, last, before) = (divisor, rest, next, last);
    }
    (last, divisor)
}

/// The last convergent of a fraction that fits a size limit, and the one after it.
pub(super) struct ConvergentBracket<'a, 'b> {
    state: &'a EuclidState<'b, 2>,
    /// The column of the last convergent that fits. The other is the next convergent or, if the
    /// fraction itself fits, is adjacent to it.
    side: usize,
}

impl ConvergentBracket<'_, '_> {
    /// Expands num/den, given with no leading zeros, and hands the bracket to `read`.
    #[inline]
    pub fn find<T>(
        num: &[u64],
        den: &[u64],
        limit: SizeLimit<'_>,
        read: impl FnOnce(ConvergentBracket) -> T,
    ) -> T {
        let floor = limit.excess(bits(num), bits(den));
        let finish = |state: &mut EuclidState<'_, 2>| {
            let side = last_fitting_column(state, limit, floor);
            read(ConvergentBracket { state, side })
        };
        if Euclid::<2>::is_short(bits(num).min(bits(den)), floor) {
            let identity = [[&[1][..], &[]], [&[], &[1]]];
            return EuclidState::with([num, den], identity, num.len().max(den.len()), finish);
        }
        let mut euclid = Euclid::new(Big::from_limbs(num), Big::from_limbs(den));
        euclid.half_gcd_steps(floor, &mut ());
        euclid.with_state(0, finish)
    }

    /// The last convergent that fits; 1/0 if the integer part does not.
    #[inline]
    pub fn inside(&self) -> Parts {
        self.state.column(self.side).map(Big::from_limbs)
    }

    /// A fraction adjacent to [`Self::inside`]. The fraction that was sought lies between them.
    pub fn outside(&self) -> Parts {
        self.state.column(1 - self.side).map(Big::from_limbs)
    }

    /// Whether [`Self::inside`] is above [`Self::outside`].
    pub fn inside_is_above(&self) -> bool {
        self.side == 0
    }

    /// Whether the fraction itself fits.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.state.remainder(1 - self.side).is_empty()
    }

    /// The rounding and its error, where `den` is as it was given; none on overflow.
    #[inline]
    pub fn rounding(&self, den: &[u64]) -> Option<(Ratio, Bound)> {
        let scale =
            Bound::below_limbs(self.state.column(self.side)[1]).mul_down(Bound::below_limbs(den));
        let error = Bound::above_limbs(self.state.remainder(1 - self.side)) / scale;
        let [p, q] = self.inside();
        (!q.is_zero()).then(|| (Ratio::from_coprime(p, q), error))
    }

    /// After an overflow, the fraction if it is an integer.
    pub fn integer(&self) -> Option<Ratio> {
        let [p, _] = self.outside();
        self.state.remainder(self.side).is_empty().then(|| p.into())
    }

    /// Whether the numerator could change by `change` and stay strictly between the two columns,
    /// where all fractions round alike. It may say no when it could.
    pub fn is_stable_under(&self, change: &Big) -> bool {
        !self.is_exact()
            && (0..2).all(|side| {
                bits(self.state.remainder(side))
                    > change.bits() + bits(self.state.column(1 - side)[1])
            })
    }
}

/// Returns the column of the last convergent that fits.
fn last_fitting_column(state: &mut EuclidState<'_, 2>, limit: SizeLimit<'_>, floor: u64) -> usize {
    loop {
        state.lehmer_steps(floor, &mut ());
        // Equal remainders mean that the fraction is the columns' mediant: the simpler is the pivot.
        let simpler = || {
            let [[p, q], [r, s]] = [state.column(0), state.column(1)];
            limbs::cmp(s, q).then_with(|| limbs::cmp(r, p))
        };
        let side = usize::from(state.order().then_with(simpler).is_lt());
        if state.remainder(1 - side).is_empty() {
            return side;
        }
        state.divide(side, None, &mut ());
        let [p, q] = state.column(1 - side);
        if !limit.holds(p, q) {
            return side;
        }
    }
}
