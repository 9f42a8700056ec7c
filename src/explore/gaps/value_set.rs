//! The values of a number system, as the gap charts walk through them.

use std::fmt;

use super::Rounding;
use crate::engine::flash::{Family, Ratio, System};
use crate::engine::job;
use crate::explore::{ChartError, ExactRange, LogNumber};

/// Finitely many values, placed alike on both sides of zero.
#[derive(Clone, Debug, PartialEq)]
pub struct ValueSet {
    pub system: System,
    pub greatest: Ratio,
}

impl ValueSet {
    /// Past this size the thousands of Euclidean algorithms behind one picture take too long.
    const MOST_BITS: u64 = 1 << 18;

    pub fn new(system: &System) -> Result<Self, ChartError> {
        let system = system.finite();
        if system.precision_bits() > Self::MOST_BITS {
            return Err(ChartError::refused(
                "too large: gaps are shown for systems of at most 2^18 bits (words:4096)",
            ));
        }
        if !system.is_slash() && system.log2_range()[1] > Self::MOST_BITS as f64 {
            return Err(ChartError::Refused(format!(
                "too large: gaps are shown for systems that reach at most 2^(2^18), and {} goes \
                 further",
                system.short_spec()
            )));
        }
        Ok(Self { greatest: system.greatest()?, system })
    }

    pub fn rounding(&self) -> Rounding<'_> {
        match self.system.family() {
            Family::Binary | Family::Decimal => Rounding::Nearest,
            Family::Posit | Family::Lcf => Rounding::Pattern(&self.system),
            _ => Rounding::Mediant,
        }
    }

    /// Whether a gap's width follows from its magnitude alone. In the other systems it depends on
    /// how simple its ends are.
    pub fn has_exponent(&self) -> bool {
        matches!(self.system.family(), Family::Binary | Family::Decimal | Family::Posit)
    }

    /// The bits of precision.
    pub fn bits(&self) -> u64 {
        self.system.precision_bits()
    }

    /// The greatest value that is at most `x`, and the next; none past the ends of the system.
    pub fn around(&self, x: &Ratio) -> Option<(Ratio, Ratio)> {
        job::poll();
        // Comparing with the greatest value costs a long product, and is seldom needed.
        let is_near_the_end = x.log2() > self.greatest.log2() - 1.0;
        if is_near_the_end && (*x >= self.greatest || *x < -&self.greatest) {
            return None;
        }
        self.system.neighbours(x).ok()
    }

    /// log₂ of the distance between two neighbours.
    pub fn log2_gap(&self, left: &Ratio, right: &Ratio) -> f64 {
        match self.system.is_slash() {
            // Neighbours p/q and r/s have rq − ps = 1.
            true => -left.den().log2() - right.den().log2(),
            false => LogNumber::difference(right, left).log2,
        }
    }

    /// The gaps on the two sides of `x` if the system has it, and otherwise the one that holds it.
    pub fn beside(&self, x: &Ratio) -> impl Iterator<Item = (Ratio, Ratio)> + use<> {
        let above = self.around(x);
        let is_inside = above.as_ref().is_some_and(|(left, _)| left != x);
        let below = if is_inside { None } else { self.around(&-x) };
        below.map(|(left, right)| (-right, -left)).into_iter().chain(above)
    }

    /// The part of the range that lies between the least value and the greatest.
    pub fn reach(&self, range: &ExactRange) -> Option<ExactRange> {
        let to = (&range.to).min(&self.greatest).clone();
        ExactRange::new(range.from.clone().max(-&self.greatest), to)
    }

    /// The ends of each gap that meets the inside of the range, from left to right.
    pub fn gaps_in<'a>(
        &'a self,
        range: &'a ExactRange,
    ) -> impl Iterator<Item = (Ratio, Ratio)> + 'a {
        let first = self.reach(range).and_then(|reach| self.around(&reach.from));
        let mut values =
            first.and_then(|(left, _)| self.system.values_from(&left).ok()).into_iter().flatten();
        let mut last = values.next();
        std::iter::from_fn(move || {
            job::poll();
            let left = last.take().filter(|left| *left < range.to)?;
            last = values.next();
            Some((left, last.clone()?))
        })
    }
}

impl fmt::Display for ValueSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.system.fmt(f)
    }
}
