//! Which systems a gap chart compares, and over what interval.

use std::ops::RangeInclusive;

use super::{GapSample, Rounding, ValueSet};
use crate::engine::flash::{Family, System};
use crate::engine::job;
use crate::explore::{ChartError, ExactRange, GapView, Overlay};

/// The most gaps that are listed for the main system if it is a slash system, for any other (the
/// whole of a 16-bit format), and for each of more than two systems.
const MOST_LISTED: u64 = 250_000;
const MOST_LISTED_OTHERWISE: u64 = 66_000;
const MOST_LISTED_AMONG_MANY: u64 = 33_000;
/// A posit's or an LCF's rounding boundary is decoded from a pattern, which is slow for each gap.
const MOST_DECODED: u64 = 17_000;

impl GapView {
    /// How many systems one chart compares, its own included.
    pub const MAX_SYSTEMS: usize = 6;
    /// The sizes that are worth offering for [`Self::small_size`].
    pub const SMALL_SIZES: RangeInclusive<u32> = 2..=64;

    /// An exact sheet has no gaps of its own to show, so a small system stands in.
    pub fn shows_small_system(&self, sheet: &System) -> bool {
        self.system.is_none() && sheet.is_exact()
    }

    pub fn main_system(&self, sheet: &System) -> System {
        if self.shows_small_system(sheet) {
            let spec = format!("fixed:{}", self.small_size.max(1));
            return spec.parse().expect("every positive limit makes a system");
        }
        self.system.as_ref().unwrap_or(sheet).finite()
    }

    /// The systems that are drawn beside the main one.
    pub fn overlays(&self, sheet: &System) -> Vec<System> {
        let main = self.main_system(sheet);
        match &self.overlay {
            Overlay::None => Vec::new(),
            Overlay::Float => {
                let smallest = || "float:2:2".parse().ok();
                Family::Binary
                    .with_storage(main.storage_bits())
                    .or_else(smallest)
                    .into_iter()
                    .collect()
            }
            Overlay::System(system) => vec![system.clone()],
            Overlay::Systems(systems) => systems.clone(),
            Overlay::Rivals => {
                main.rivals().into_iter().skip(1).filter(|it| ValueSet::new(it).is_ok()).collect()
            }
        }
    }

    /// The systems, the main one first.
    pub fn value_sets(&self, sheet: &System) -> Result<Vec<ValueSet>, ChartError> {
        let main = ValueSet::new(&self.main_system(sheet))?;
        let overlays = self.overlays(sheet);
        if overlays.len() >= Self::MAX_SYSTEMS {
            return Err(ChartError::refused("too many systems: a chart compares at most six"));
        }
        std::iter::once(Ok(main)).chain(overlays.iter().map(ValueSet::new)).collect()
    }

    pub fn range(&self) -> Result<ExactRange, ChartError> {
        if self.from == self.to {
            return Err(ChartError::Empty(
                "The interval is a single point, so it has no gaps.".into(),
            ));
        }
        ExactRange::new(self.from.0.clone(), self.to.0.clone())
            .ok_or_else(|| ChartError::refused("the interval's start must be less than its end"))
    }
}

impl From<Vec<System>> for Overlay {
    /// The shortest spelling, which for fewer than two systems is that of format 1.
    fn from(systems: Vec<System>) -> Self {
        match &systems[..] {
            [] => Self::None,
            [system] => Self::System(system.clone()),
            _ => Self::Systems(systems),
        }
    }
}

/// The gaps of each system in the range. Fewer may be listed if each one's boundary is needed.
pub fn samples(sets: &[ValueSet], range: &ExactRange, needs_boundaries: bool) -> Vec<GapSample> {
    job::report("finding gaps", None);
    let sample = |(index, values): (usize, &ValueSet)| {
        let most = match values.rounding() {
            Rounding::Pattern(_) if needs_boundaries => MOST_DECODED,
            _ if sets.len() > 2 => MOST_LISTED_AMONG_MANY,
            Rounding::Mediant if index == 0 => MOST_LISTED,
            _ => MOST_LISTED_OTHERWISE,
        };
        GapSample::new(values.clone(), range.clone(), most)
    };
    sets.iter().enumerate().map(sample).collect()
}
