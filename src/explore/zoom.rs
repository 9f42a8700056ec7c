//! The two ways to say which part of a chart is in view: shares of the whole, and exact ends.

use std::f64::consts::LOG10_2;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::view::{GapChart, View, Visualiser};
use crate::engine::big::Big;
use crate::engine::flash::Ratio;
use crate::lang::syntax::{ExprKind, Statement, parse};

impl View {
    /// Magnifies by `factor`, keeping still the point that is the share `at` across the plot.
    /// An axis of fixed length is never narrowed to less than the share `narrowest` of it.
    pub fn zoom(&mut self, at: f64, factor: f64, narrowest: f64) {
        if at.is_finite() && factor > 0.0 && factor != 1.0 {
            let by = factor.clamp(1e-6, 1e6).recip();
            self.apply(Move { at: at.clamp(0.0, 1.0), by, shift: 0.0 }, narrowest);
        }
    }

    /// Moves the view to the right by that many widths of the plot.
    pub fn pan(&mut self, shift: f64) {
        if shift.is_finite() && shift != 0.0 {
            self.apply(Move { at: 0.0, by: 1.0, shift }, 0.0);
        }
    }

    /// Shows the whole of the open chart; for gaps, the interval [0, 1].
    pub fn reset_zoom(&mut self) {
        match self.axis_mut() {
            Some(Axis::Shares(zoom)) => *zoom = Zoom::default(),
            Some(Axis::Ends(from, to)) => (*from, *to) = (End(Ratio::ZERO), End(Ratio::ONE)),
            None => {}
        }
    }

    pub fn is_zoomed(&self) -> bool {
        *self != self.unzoomed()
    }

    pub fn differs_only_in_zoom(&self, other: &Self) -> bool {
        self.unzoomed() == other.unzoomed()
    }

    fn unzoomed(&self) -> Self {
        let mut view = self.clone();
        view.reset_zoom();
        view
    }

    fn apply(&mut self, change: Move, narrowest: f64) {
        match self.axis_mut() {
            Some(Axis::Shares(zoom)) => *zoom = zoom.moved(change, narrowest),
            Some(Axis::Ends(from, to)) => {
                let start = change.at * (1.0 - change.by) + change.shift;
                if let Some(ends) = End::part(&from.0, &to.0, start, change.by) {
                    (*from, *to) = ends;
                }
            }
            None => {}
        }
    }

    fn axis_mut(&mut self) -> Option<Axis<'_>> {
        Some(match (self.open, self.gaps.chart) {
            (Visualiser::Fraction, _) => Axis::Shares(&mut self.fraction.zoom),
            (Visualiser::Gaps, GapChart::Histogram) => Axis::Shares(&mut self.gaps.zoom),
            (Visualiser::Gaps, _) => Axis::Ends(&mut self.gaps.from, &mut self.gaps.to),
            (Visualiser::Convergence, _) => Axis::Shares(&mut self.convergence.zoom),
            (Visualiser::Inspect, _) => return None,
        })
    }
}

enum Axis<'a> {
    Shares(&'a mut Zoom),
    Ends(&'a mut End, &'a mut End),
}

#[derive(Clone, Copy)]
struct Move {
    at: f64,
    by: f64,
    shift: f64,
}

/// A part of an axis, as shares of its whole length.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "(f64, f64)", into = "(f64, f64)")]
pub struct Zoom {
    from: f64,
    to: f64,
}

impl Zoom {
    /// Narrower than this, a double can no longer place a mark to a pixel.
    const NARROWEST: f64 = 1e-9;

    /// The part of `whole` that is in view, widened about its middle to at least `least`.
    pub fn of(self, whole: (f64, f64), least: f64) -> (f64, f64) {
        let length = whole.1 - whole.0;
        let width = ((self.to - self.from) * length).max(least).min(length);
        let middle = whole.0 + (self.from + self.to) / 2.0 * length;
        let start = (middle - width / 2.0).min(whole.1 - width).max(whole.0);
        (start, start + width)
    }

    /// Scales the width by `by`, but to no less than `narrowest`, about the share `at`, then moves
    /// right by `shift` widths.
    fn moved(self, Move { at, by, shift }: Move, narrowest: f64) -> Self {
        let old = self.to - self.from;
        let new = (old * by).max(narrowest).clamp(Self::NARROWEST, 1.0);
        let from = (self.from + at * (old - new) + shift * new).clamp(0.0, 1.0 - new);
        Self { from, to: (from + new).min(1.0) }
    }
}

impl Default for Zoom {
    fn default() -> Self {
        Self { from: 0.0, to: 1.0 }
    }
}

impl TryFrom<(f64, f64)> for Zoom {
    type Error = &'static str;

    fn try_from((from, to): (f64, f64)) -> Result<Self, Self::Error> {
        if from >= 0.0 && to <= 1.0 && to - from >= Self::NARROWEST / 2.0 {
            Ok(Self { from, to })
        } else {
            Err("a zoom is two rising numbers between 0 and 1, at least 1e-9 apart")
        }
    }
}

impl From<Zoom> for (f64, f64) {
    fn from(zoom: Zoom) -> Self {
        (zoom.from, zoom.to)
    }
}

/// An end of the interval that the gap charts cover.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct End(pub Ratio);

impl End {
    /// The longest numerator or denominator. It is past the finest gap of any system that can be
    /// charted, and keeps the work of reading a session small.
    pub const MAX_BITS: u64 = 1 << 20;

    /// The value as an end, unless it is too long.
    pub fn new(value: Ratio) -> Result<Self, String> {
        if value.bits() > Self::MAX_BITS { Err(too_long()) } else { Ok(Self(value)) }
    }

    /// The ends of the part that begins at `start` and is `width` wide, in widths of [from, to].
    ///
    /// They are cut to decimals a few places finer than the width, so they grow with the depth of
    /// the zoom and not with the number of moves.
    pub fn part(from: &Ratio, to: &Ratio, start: f64, width: f64) -> Option<(Self, Self)> {
        let old = to - from;
        if !old.is_positive() {
            return None;
        }
        let left = from + &old * Ratio::from_f64(start)?;
        let new = old * Ratio::from_f64(width)?;
        let unit = Ratio::from(10).pow((new.log2() * LOG10_2).floor() as i64 - 4).ok()?;
        let snap = |value: Ratio| Ratio::from((value / &unit).round()) * &unit;
        let left = snap(left);
        let right = &left + snap(new);
        Some((Self::new(left).ok()?, Self::new(right).ok()?))
    }
}

fn too_long() -> String {
    "too large: an end of the interval may have at most 2^20 bits".into()
}

impl FromStr for End {
    type Err = String;

    /// Reads a number in any form that a cell takes, or one such number over another.
    fn from_str(text: &str) -> Result<Self, String> {
        let long_exponent = |part: &str| {
            let digits = part.trim_start_matches(['+', '-', '−', '0']);
            digits.chars().take_while(char::is_ascii_digit).count() > 6
        };
        if text.len() as u64 > Self::MAX_BITS || text.split(['e', 'E']).skip(1).any(long_exponent) {
            return Err(too_long());
        }
        let value = match text.split_once('/') {
            Some((top, bottom)) if number(text).is_none() => number(top)
                .zip(number(bottom).filter(|bottom| !bottom.is_zero()))
                .map(|(top, bottom)| top / bottom),
            _ => number(text),
        };
        Self::new(value.ok_or("expected a number such as 1/3, 0.25 or 1e-9")?)
    }
}

/// One literal, with or without a minus sign.
fn number(text: &str) -> Option<Ratio> {
    let Statement::Expression(expression) = parse(text).ok()?? else { return None };
    match &expression.kind {
        ExprKind::Number(literal) => literal.value().ok(),
        ExprKind::Negate(inner) => match &inner.kind {
            ExprKind::Number(literal) => literal.value().ok().map(|value| -value),
            _ => None,
        },
        _ => None,
    }
}

impl fmt::Display for End {
    /// A decimal where that is exact and no longer than the fraction.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fraction = self.0.to_string();
        match terminating(&self.0) {
            Some(decimal) if decimal.len() <= fraction.len() => f.write_str(&decimal),
            _ => f.write_str(&fraction),
        }
    }
}

/// The decimal of a fraction that is no integer, if it ends.
pub fn terminating(value: &Ratio) -> Option<String> {
    let twos = value.den().trailing_zeros()?;
    let fives = ((value.den().log2() - twos as f64) / 5f64.log2()).round() as u64;
    let places = twos.max(fives);
    let (scale, rest) = Big::from(10).pow(places).ok()?.div_rem(value.den());
    if places == 0 || !rest.is_zero() {
        return None;
    }
    let digits = (value.num().abs() * scale).to_string();
    let digits = "0".repeat((places as usize + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places as usize);
    Some(format!("{}{whole}.{fraction}", if value.is_negative() { "-" } else { "" }))
}

impl TryFrom<String> for End {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<End> for String {
    fn from(end: End) -> Self {
        end.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_ends_zoom_without_a_floor_and_stay_short() {
        let mut view = View { open: Visualiser::Gaps, ..View::default() };
        let third = Ratio::from(3).recip();
        for _ in 0..700 {
            let (from, to) = (&view.gaps.from.0, &view.gaps.to.0);
            view.zoom(((&third - from) / (to - from)).to_f64(), 10.0, 0.0);
        }
        let (from, to) = (&view.gaps.from.0, &view.gaps.to.0);
        assert!(*from < third && third < *to);
        assert!(((to - from).log2() * LOG10_2 + 700.0).abs() < 0.1);
        assert!(view.gaps.from.to_string().len() < 710);
        assert_eq!(ron::from_str::<View>(&ron::to_string(&view).unwrap()).unwrap(), view);
        view.reset_zoom();
        assert!(!view.is_zoomed());
    }

    #[test]
    fn a_fixed_axis_keeps_the_pointer_still_and_stays_within_its_ends() {
        let mut view = View::default();
        view.zoom(0.25, 4.0, 0.1);
        assert_eq!(view.fraction.zoom.of((0.0, 16.0), 0.0), (3.0, 7.0));
        view.zoom(0.0, 1e9, 0.125);
        view.pan(1e9);
        view.zoom(f64::NAN, f64::NAN, 0.0);
        assert_eq!(view.fraction.zoom.of((0.0, 16.0), 0.0), (14.0, 16.0));
        assert!(view.differs_only_in_zoom(&View::default()));
    }

    #[test]
    fn ends_are_read_as_cells_read_numbers() {
        for (text, read) in [
            ("-1/3", "-1/3"),
            ("2.5e-1", "1/4"),
            ("3 1/4", "3.25"),
            ("0.(3)", "1/3"),
            ("1e3", "1000"),
        ] {
            assert_eq!(text.parse::<End>().unwrap().to_string(), read);
        }
        for text in ["", "pi", "1/0", "1e999999999", "1e-999999"] {
            assert!(text.parse::<End>().is_err(), "{text}");
        }
    }
}
