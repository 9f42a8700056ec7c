//! What the spaces, commas and points between digits mean.
//!
//! A point or a comma is the decimal mark when it is the last of them and the only one of its kind.
//! Every other mark groups digits, and must do so regularly, so that `2 3` and `1,2,3` are errors
//! and not numbers. Only `1,234` is left with two readings.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    Space,
    Comma,
    Point,
}

/// A mark, with the number of digits before it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Break {
    pub mark: Mark,
    pub digits_before: usize,
}

/// Digits and the marks among them. Only a decimal mark may come first or last.
#[derive(Debug, Default)]
pub(super) struct Run {
    pub digits: String,
    pub breaks: Vec<Break>,
}

pub(super) enum Reading {
    Integer,
    /// With this many digits before the decimal mark.
    Decimal(usize),
    /// The one comma may group thousands or be the decimal mark.
    Ambiguous,
    Irregular,
}

impl Run {
    pub fn push_mark(&mut self, mark: Mark) {
        self.breaks.push(Break { mark, digits_before: self.digits.len() });
    }

    pub fn count(&self, mark: Mark) -> usize {
        self.breaks.iter().filter(|at| at.mark == mark).count()
    }

    pub fn reading(&self) -> Reading {
        let everything = 0..self.digits.len();
        if let [Break { mark: Mark::Comma, .. }] = self.breaks[..]
            && self.is_whole(self.breaks.len(), self.digits.len())
        {
            return Reading::Ambiguous;
        }
        let last_mark = self.breaks.iter().rposition(|at| at.mark != Mark::Space);
        match last_mark.filter(|&index| self.count(self.breaks[index].mark) == 1) {
            None if self.is_whole(self.breaks.len(), everything.end) => Reading::Integer,
            None => Reading::Irregular,
            Some(index) => {
                let point = self.breaks[index].digits_before;
                let places = widths(&self.breaks[index + 1..], point..everything.end);
                let regular = places[..places.len() - 1].iter().all(|&width| width >= 3);
                if regular && self.is_whole(index, point) {
                    Reading::Decimal(point)
                } else {
                    Reading::Irregular
                }
            }
        }
    }

    /// Whether the first `digits` digits, with the first `breaks` marks, are a whole number.
    pub fn is_whole(&self, breaks: usize, digits: usize) -> bool {
        let breaks = &self.breaks[..breaks];
        let Some(&Break { mark, .. }) = breaks.first() else {
            return true;
        };
        if breaks.iter().any(|at| at.mark != mark) {
            return false;
        }
        let widths = widths(breaks, 0..digits);
        let [first, ref middle @ .., last] = widths[..] else {
            return false;
        };
        let middle_is = |width| middle.iter().all(|&other| other == width);
        let thousands = last == 3 && (1..=3).contains(&first) && middle_is(3);
        let lakhs = last == 3 && (1..=2).contains(&first) && middle_is(2);
        if mark != Mark::Space {
            return !self.digits.starts_with('0') && (thousands || lakhs && mark == Mark::Comma);
        }
        // Tables and wrapped lines have wider groups, counted from either end.
        let several = !middle.is_empty();
        let from_right = last > 3 && middle_is(last) && (first == last || first < last && several);
        let from_left = first >= 5 && middle_is(first) && last < first && (several || first >= 10);
        thousands || from_right || from_left
    }
}

/// The lengths of the groups into which `breaks` cut the range `digits`.
fn widths(breaks: &[Break], digits: Range<usize>) -> Vec<usize> {
    let cuts = || breaks.iter().map(|at| at.digits_before);
    let starts = std::iter::once(digits.start).chain(cuts());
    starts.zip(cuts().chain([digits.end])).map(|(start, end)| end - start).collect()
}
