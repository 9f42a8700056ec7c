//! Axes and their ticks.
//!
//! Every axis is finite and linear. A logarithmic scale is a linear axis of exponents, so 10^-100000
//! is as easy to place as 10.

use super::wording::{decimal, power};

pub struct Axis {
    pub title: String,
    pub from: f64,
    pub to: f64,
    ticks: Ticks,
    /// An empty stretch that is left out, and the share of the axis that lies below it.
    skipped: Option<(f64, f64, f64)>,
}

/// What an axis measures.
pub enum Ticks {
    Numbers,
    Whole,
    /// Shares from 0 to 1.
    Percent,
    /// Exponents of this base.
    Powers(u32),
    /// log₁₀ of numbers that are small enough to write out.
    Decades,
    /// log₁₀(1 + n) of counts from zero.
    Counts,
    Given(Vec<(f64, String)>),
}

/// The share of a broken axis that stands for the stretch left out.
const BREAK: f64 = 0.07;

impl Axis {
    /// A range that is empty, or too narrow for doubles, is widened.
    pub fn new(title: impl Into<String>, (from, to): (f64, f64), ticks: Ticks) -> Self {
        let (from, to) = if (to - from).is_finite() { (from, to) } else { (0.0, 1.0) };
        let spare = if to - from > from.abs() * 1e-13 + 1e-300 {
            0.0
        } else {
            0.5f64.max(from.abs() * 0.01)
        };
        Self { title: title.into(), from: from - spare, to: to + spare, ticks, skipped: None }
    }

    /// Adds these shares of the length below and above.
    pub fn padded(self, below: f64, above: f64) -> Self {
        let length = self.to - self.from;
        Self { from: self.from - length * below, to: self.to + length * above, ..self }
    }

    /// Leaves out the stretch from `low` to `high`, and gives what remains on each side equal room.
    pub fn skipping(self, low: f64, high: f64) -> Self {
        Self { skipped: Some((low, high, (1.0 - BREAK) / 2.0)), ..self }
    }

    /// Where the axis is broken, as a share of its length.
    pub fn break_at(&self) -> Option<f64> {
        self.skipped.map(|(_, _, below)| below + BREAK / 2.0)
    }

    /// 0 at the start and 1 at the end.
    pub fn share(&self, value: f64) -> f64 {
        let between = |from: f64, to: f64| (value - from) / (to - from);
        match self.skipped {
            None => between(self.from, self.to),
            Some((low, _, below)) if value <= low => between(self.from, low) * below,
            Some((low, high, below)) if value < high => below + between(low, high) * BREAK,
            Some((_, high, below)) => 1.0 - between(self.to, high) * (1.0 - below - BREAK),
        }
    }

    /// Round values with their labels, at most about `most` of them.
    pub fn ticks(&self, most: f64) -> Vec<(f64, String)> {
        let parts = match self.skipped {
            None => vec![(self.from, self.to)],
            Some((low, high, _)) => vec![(self.from, low), (high, self.to)],
        };
        let most = (most / parts.len() as f64).max(2.0);
        parts.into_iter().flat_map(|range| self.ticks.within(range, most)).collect()
    }
}

impl Ticks {
    fn within(&self, (from, to): (f64, f64), most: f64) -> Vec<(f64, String)> {
        let step = round_step((to - from) / most);
        let every = |step: f64, label: &dyn Fn(f64) -> String| {
            let first = (from / step - 1e-9).ceil();
            let values = (0..100).map(|n| (first + f64::from(n)) * step);
            values.take_while(|&it| it <= to + step * 1e-9).map(|it| (it, label(it))).collect()
        };
        match self {
            Self::Numbers => every(step, &|value| decimal(value, step)),
            Self::Whole => every(step.max(1.0), &|value| decimal(value, 1.0)),
            Self::Percent => every(step, &|value| decimal(value * 100.0, step * 100.0) + "%"),
            Self::Powers(2) => {
                let step = ((to - from) / most).log2().ceil().exp2().max(1.0);
                every(step, &|exponent| power(2, exponent))
            }
            Self::Powers(base) => every(step.max(1.0), &|exponent| power(*base, exponent)),
            Self::Decades if from < -4.0 || to > 6.5 => Self::Powers(10).within((from, to), most),
            Self::Decades if step > 1.0 => {
                every(step, &|exponent| decimal(10f64.powf(exponent), 10f64.powf(exponent)))
            }
            Self::Decades => spread((from, to), most, 0.0),
            Self::Counts => spread((from, to), most, 1.0),
            Self::Given(ticks) => {
                ticks.iter().filter(|(value, _)| (from..=to).contains(value)).cloned().collect()
            }
        }
    }
}

/// Ticks for an axis of log₁₀(`offset` + n): at 1, 2, 5, 10…, or evenly in n over a short range.
fn spread((from, to): (f64, f64), most: f64, offset: f64) -> Vec<(f64, String)> {
    let ends = (10f64.powf(from) - offset, 10f64.powf(to) - offset);
    let mut ticks = Vec::new();
    if to - from < 0.8 {
        ticks = if offset > 0.0 { Ticks::Whole } else { Ticks::Numbers }.within(ends, most);
    } else {
        let leading: &[f64] = if (to - from) * 2.5 <= most { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let first = if offset > 0.0 { 0 } else { from.floor() as i32 };
        ticks.extend((offset > 0.0).then(|| (0.0, "0".to_owned())));
        for unit in (first..=to.ceil() as i32).map(|exponent| 10f64.powi(exponent)) {
            ticks.extend(leading.iter().map(|digit| (digit * unit, decimal(digit * unit, unit))));
        }
    }
    let placed = ticks.into_iter().map(|(value, label)| ((value + offset).log10(), label));
    placed.filter(|(value, _)| (from - 1e-9..=to + 1e-9).contains(value)).collect()
}

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
pub fn round_step(least: f64) -> f64 {
    let unit = 10f64.powi(least.log10().floor() as i32);
    [1.0, 2.0, 5.0]
        .map(|digit| digit * unit)
        .into_iter()
        .find(|&step| step >= least * 0.999)
        .unwrap_or(10.0 * unit)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(range: (f64, f64), ticks: Ticks) -> Vec<String> {
        Axis::new("", range, ticks).ticks(4.0).into_iter().map(|(_, label)| label).collect()
    }

    #[test]
    fn ticks_are_round_on_ordinary_huge_and_empty_ranges() {
        assert_eq!(labels((-0.25, 0.45), Ticks::Numbers), ["−0.2", "0", "0.2", "0.4"]);
        assert_eq!(labels((-300.0, 300.0), Ticks::Decades), ["10⁻²⁰⁰", "1", "10²⁰⁰"]);
        assert_eq!(labels((0.0, 3.0), Ticks::Counts), ["0", "1", "10", "100"]);
        assert_eq!(labels((3.0, 3.0), Ticks::Whole), ["3"]);
        assert_eq!(labels((0.0, f64::INFINITY), Ticks::Percent), ["0%", "50%", "100%"]);
    }

    #[test]
    fn a_broken_axis_has_no_ticks_in_the_break() {
        let axis = Axis::new("", (-4100.0, -2040.0), Ticks::Powers(2)).skipping(-4080.0, -2060.0);
        assert!(axis.ticks(8.0).iter().all(|(value, _)| *value <= -4080.0 || *value >= -2060.0));
        let shares = [-4100.0, -4080.0, -3000.0, -2060.0, -2040.0].map(|value| axis.share(value));
        assert!(shares.is_sorted() && shares[0] == 0.0 && shares[4] == 1.0);
    }
}
