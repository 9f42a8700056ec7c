//! Where a system cuts an expansion off: mediant rounding, term by term.

use super::Expansion;
use crate::engine::flash::{Ratio, System};

/// Whether a convergent fits a system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fit {
    Fits,
    /// The value rounds to this one.
    LastThatFits,
    FirstTooLong,
    TooLong,
}

/// How the convergents that were found stand with a system.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cut {
    /// The system keeps the value whole, however long it is.
    Kept,
    AllFit,
    /// The index of the first convergent that does not fit. At 0, the value overflows.
    Before(usize),
}

impl Cut {
    pub fn find(expansion: &Expansion, system: &System) -> Self {
        if expansion.is_exact && (system.is_exact() || expansion.value.is_integer()) {
            return Self::Kept;
        }
        let slash = system.slash();
        let always = |it: &Ratio| system.is_exact() && (it.is_integer() || it.num().bits() == 1);
        let fits = |n| expansion.convergent(n).is_ok_and(|it| always(&it) || slash.fits(&it));
        // From the second convergent on both parts grow, so those that fit come first. Only the
        // first three can be an integer or 1/n.
        let budget = slash.precision_bits() as f64 + 2.0;
        let count = expansion.terms.len();
        let hopeless = expansion.log2_denominators.partition_point(|&bits| bits <= budget);
        let (mut low, mut high) = (0, hopeless.max(3).min(count));
        if count > 1 && fits(1) {
            low = 2;
        }
        while low < high {
            let middle = (low + high) / 2;
            if fits(middle) { low = middle + 1 } else { high = middle }
        }
        if low == count { Self::AllFit } else { Self::Before(low) }
    }

    pub fn fit(self, index: usize) -> Fit {
        match self {
            Self::Before(first) if index > first => Fit::TooLong,
            Self::Before(first) if index == first => Fit::FirstTooLong,
            Self::Before(first) if index + 1 == first => Fit::LastThatFits,
            _ => Fit::Fits,
        }
    }
}
