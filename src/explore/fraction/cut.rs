//! Where a system cuts an expansion off: mediant rounding, term by term. A format rounds to
//! no convergent, so there the cut is where the terms of its rounding first differ.

use super::Expansion;
use crate::engine::flash::{Ratio, System};
use crate::explore::{ChartError, NumberResult};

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
    pub fn in_format(
        expansion: &Expansion,
        number: &NumberResult,
        system: &System,
    ) -> Result<Self, ChartError> {
        let [least, greatest] = system.log2_range();
        let smallness = (-expansion.value.log2()).clamp(0.0, -least.min(0.0));
        if expansion.value.log2() > greatest + 1.0 {
            return Ok(Self::Before(0));
        }
        let rounding = number.answer.refine(system.precision_bits() + smallness as u64, |value| {
            value.as_number()?.interval()?.rounding(system).transpose()
        });
        let Ok(rounded) = rounding.map_err(ChartError::refused)? else {
            return Ok(Self::Before(0));
        };
        if expansion.ending == super::Ending::Complete && rounded == expansion.value {
            return Ok(Self::Kept);
        }
        let count = expansion.terms.len();
        let shared = rounded
            .first_terms(count)
            .into_iter()
            .zip(&expansion.terms)
            .take_while(|(a, b)| a == *b)
            .count();
        Ok(if shared == count { Self::AllFit } else { Self::Before(shared) })
    }

    /// In a slash system or an exact one.
    pub fn find(expansion: &Expansion, system: &System) -> Self {
        if expansion.is_exact && (system.is_exact() || expansion.value.is_integer()) {
            return Self::Kept;
        }
        let finite = system.finite();
        let always = |it: &Ratio| system.is_exact() && (it.is_integer() || it.num().bits() == 1);
        let fits = |n| expansion.convergent(n).is_ok_and(|it| always(&it) || finite.fits(&it));
        // From the second convergent on both parts grow, so those that fit come first. Only the
        // first three can be an integer or 1/n.
        let budget = finite.precision_bits() as f64 + 2.0;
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
