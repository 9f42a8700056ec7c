//! Where a function is defined, and what becomes of an argument whose bound crosses the edge.

use std::borrow::Cow;

use crate::engine::big::Big;
use crate::engine::error::{Error, Result};
use crate::engine::flash::{Bound, Flash, Ratio};

/// An interval of allowed arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Domain {
    Reals,
    NonNegative,
    Positive,
    FromOne,
    /// [−1, 1].
    ClosedUnit,
    /// (−1, 1).
    OpenUnit,
}

impl Domain {
    /// The stored value if it is inside, and otherwise a point inside that `x`'s bound allows:
    /// the edge itself, or a point near it if the edge is a pole.
    pub fn admit<'a>(
        self,
        x: &'a Flash,
        function: &'static str,
        argument: &'static str,
    ) -> Result<Cow<'a, Ratio>> {
        let value = x.ratio();
        let against_one = || value.num().cmp_abs(value.den());
        let (edge, inward, allowed) = match self {
            Self::NonNegative if value.is_negative() => (0, 0, "non-negative"),
            Self::Positive if !value.is_positive() => (0, 1, "positive"),
            Self::FromOne if value.num() < value.den() => (1, 0, "at least 1"),
            Self::ClosedUnit if against_one().is_gt() => (value.sign(), 0, "between -1 and 1"),
            Self::OpenUnit if against_one().is_ge() => {
                (value.sign(), -value.sign(), "strictly between -1 and 1")
            }
            _ => return Ok(Cow::Borrowed(value)),
        };
        let outside = Bound::below(&(value - edge));
        if outside > x.bound() || (outside == x.bound() && inward != 0) {
            return Err(Error::domain(function, argument, allowed));
        }
        Ok(Cow::Owned(step_within(x.bound().sub_down(outside)) * inward + edge))
    }
}

/// A power of two below both `room` and 1, but not so small that it would be long to write.
pub(super) fn step_within(room: Bound) -> Ratio {
    Ratio::dyadic(Big::ONE, room.min(Bound::ONE).exponent().max(-65_536) - 2)
}
