//! Sets one number in the form and base of a style, within the room that there is for it.

use super::decimal::{Decimal, Spelt, is_proved_integer};
use super::repeating::Repeating;
use super::scaled::Scaled;
use super::{Form, Style, digits_of, ends, grouped};
use crate::engine::big::Big;
use crate::engine::error::MAX_ITEMS;
use crate::engine::flash::{Flash, Ratio};
use crate::lang::typeset::{ELLIPSIS, Math, Role};

/// A rounded result with a longer fraction than this says more as a decimal.
const SHORT_FRACTION_BITS: u64 = 96;

/// How much of a number is written before only its two ends are.
#[derive(Clone, Copy)]
pub(super) struct Room {
    /// Digits of an integer or a period, of a numerator or a denominator, and of a decimal.
    integer: usize,
    part: usize,
    decimal: usize,
    /// Digits of base 10 in a decimal for which no places were asked.
    pub significant: u32,
    terms: usize,
    /// Digits through which to look for a period.
    pub period: usize,
}

impl Room {
    pub const ALONE: Self =
        Self { integer: 320, part: 56, decimal: 1300, significant: 20, terms: 40, period: 100_000 };
    pub const IN_LIST: Self =
        Self { integer: 100, part: 30, decimal: 110, significant: 12, terms: 12, period: 1000 };
    pub const UNLIMITED: Self = {
        let all = usize::MAX;
        Self {
            integer: all,
            part: all,
            decimal: all,
            terms: MAX_ITEMS,
            period: 10_000_000,
            ..Self::ALONE
        }
    };
}

pub(super) struct Writer {
    pub style: Style,
    pub room: Room,
    /// Whether to write `…` after a decimal that goes on, and the base after its digits.
    pub marks_cuts: bool,
    pub marks_base: bool,
    pub is_abridged: bool,
    pub remark: Option<String>,
    /// The last place shown of any decimal that has more.
    pub cut_at: Option<i64>,
}

/// A number as it has been set, which decides what may stand around it.
pub(super) enum Set {
    Fraction(Math),
    Digits(Math),
    /// A centre and a radius, which need no `≈`.
    Range(Math),
}

impl Set {
    pub fn math(self) -> Math {
        let (Self::Fraction(math) | Self::Digits(math) | Self::Range(math)) = self;
        math
    }
}

impl Writer {
    pub fn new(style: Style, room: Room) -> Self {
        let (marks_cuts, marks_base) = (true, true);
        Self { style, room, marks_cuts, marks_base, is_abridged: false, remark: None, cut_at: None }
    }

    /// `refined` is the same true value as `x`, and is the one whose digits are shown.
    pub fn number(&mut self, x: &Flash, refined: &Flash) -> Set {
        let stored = x.ratio();
        let special = match self.style.form {
            Form::Fraction => Some(self.fraction(stored)),
            Form::Mixed => Some(self.mixed(stored)),
            Form::Continued => self.continued(refined),
            Form::Repeating if x.is_exact() => self.repeating(stored),
            Form::Decimal if x.is_exact() && stored.is_integer() => Some(self.fraction(stored)),
            Form::Auto if x.is_exact() || self.is_telling(x) => Some(self.fraction(stored)),
            _ => None,
        };
        special
            .or_else(|| self.decimal(refined).map(Set::Digits))
            .or_else(|| self.range(refined))
            .unwrap_or_else(|| self.fraction(stored))
    }

    /// Whether the stored fraction of a rounded result is worth reading, and is not noise.
    fn is_telling(&self, x: &Flash) -> bool {
        let is_short = x.ratio().bits() <= SHORT_FRACTION_BITS && x.proved_sign().is_some();
        is_short && (!x.ratio().is_integer() || is_proved_integer(x) && self.style.places.is_none())
    }

    pub fn decimal(&mut self, x: &Flash) -> Option<Math> {
        let decimal = Decimal::new(x, self.style, self.room.significant)?;
        let goes_on = !(x.is_exact() && decimal.is_whole);
        if goes_on {
            self.cut_at = self.cut_at.max(Some(decimal.places));
        }
        Some(self.spell(&decimal, goes_on && x.is_exact() && self.marks_cuts))
    }

    fn range(&mut self, x: &Flash) -> Option<Set> {
        let (centre, radius) = Decimal::centre(x, self.style.base, self.room.significant)?;
        self.cut_at = self.cut_at.max(Some(0));
        let centre = self.spell(&centre, false);
        Some(Set::Range(Math::Row(vec![
            centre,
            Math::operator("±"),
            Math::number(radius.to_string()),
        ])))
    }

    fn spell(&mut self, decimal: &Decimal, with_dots: bool) -> Math {
        let Spelt { digits, exponent } = decimal.spelt();
        if digits.len() > self.room.decimal {
            self.remark = Some(format!("{} places", grouped(decimal.places.unsigned_abs())));
        }
        let mut row = vec![self.run(digits, self.room.decimal)];
        row.extend(with_dots.then(Math::ellipsis));
        let digits = self.in_base(Math::row(row)).signed(decimal.negative);
        match exponent {
            Some(exponent) => digits.scaled(self.style.base, exponent),
            None => digits,
        }
    }

    fn fraction(&mut self, x: &Ratio) -> Set {
        let count = |part: &Big| grouped(part.digit_count(&self.style.base.into()));
        if x.is_integer() {
            if self.is_long(x.num(), Room::IN_LIST.part) {
                self.remark = Some(format!("{} digits", count(x.num())));
            }
            return Set::Digits(self.integer(x.num()));
        }
        if self.is_long(x.num(), self.room.part) || self.is_long(x.den(), self.room.part) {
            self.remark = Some(format!("{} over {} digits", count(x.num()), count(x.den())));
        }
        Set::Fraction(self.stack(x.num(), x.den()).signed(x.is_negative()))
    }

    fn mixed(&mut self, x: &Ratio) -> Set {
        let (whole, rest) = x.num().div_rem(x.den());
        if whole.is_zero() || rest.is_zero() {
            return self.fraction(x);
        }
        let row =
            vec![self.magnitude(&whole, self.room.part), Math::space(), self.stack(&rest, x.den())];
        Set::Fraction(Math::Row(row).signed(x.is_negative()))
    }

    fn stack(&mut self, top: &Big, bottom: &Big) -> Math {
        self.magnitude(top, self.room.part).over(self.magnitude(bottom, self.room.part))
    }

    fn repeating(&mut self, x: &Ratio) -> Option<Set> {
        if x.is_integer() {
            return Some(self.fraction(x));
        }
        let Some(Repeating { head, period }) = Repeating::new(x, self.style.base, self.room.period)
        else {
            let longest = grouped(self.room.period as u64);
            self.remark = Some(format!("does not repeat within {longest} digits"));
            return None;
        };
        if period.len() > Room::IN_LIST.part {
            self.remark = Some(format!("period of {} digits", grouped(period.len() as u64)));
        }
        let mut row = vec![self.run(head, self.room.part)];
        if !period.is_empty() {
            row.push(Math::Overline(Box::new(self.run(period, self.room.part))));
        }
        Some(Set::Digits(self.in_base(Math::row(row)).signed(x.is_negative())))
    }

    fn continued(&mut self, x: &Flash) -> Option<Set> {
        let most = self.room.terms;
        let terms = x.interval()?.terms(most + 1);
        let goes_on = terms.len() > most || !x.is_exact() && self.marks_cuts;
        self.is_abridged |= terms.len() > most;
        let mut set: Vec<Math> = terms.iter().take(most).map(|term| self.integer(term)).collect();
        set.extend(goes_on.then(Math::ellipsis));
        (!terms.is_empty()).then(|| Set::Digits(Math::continued_fraction(set)))
    }

    pub fn integer(&mut self, n: &Big) -> Math {
        self.magnitude(n, self.room.integer).signed(n.is_negative())
    }

    fn is_long(&self, n: &Big, most: usize) -> bool {
        n.log2() > most as f64 * f64::from(self.style.base).log2()
    }

    fn magnitude(&mut self, n: &Big, most: usize) -> Math {
        let base = self.style.base;
        let ends = self.is_long(n, most).then(|| integer_ends(n, base, kept(most))).flatten();
        self.is_abridged |= ends.is_some();
        self.in_base(Math::number(ends.unwrap_or_else(|| digits_of(n, base, 1))))
    }

    fn run(&mut self, digits: String, most: usize) -> Math {
        let ends = (digits.len() > most).then(|| ends(&digits, most, kept(most))).flatten();
        self.is_abridged |= ends.is_some();
        Math::number(ends.unwrap_or(digits))
    }

    fn in_base(&self, digits: Math) -> Math {
        if self.style.base == 10 || !self.marks_base {
            return digits;
        }
        Math::Subscript(
            Box::new(digits),
            Box::new(Math::atom(Role::Faint, self.style.base.to_string())),
        )
    }
}

/// The digits kept at each end of a run that has more than `most`.
fn kept(most: usize) -> usize {
    (most / 3).min(24)
}

/// The first and last `kept` digits of `n`, found without the ones between.
fn integer_ends(n: &Big, base: u32, kept: usize) -> Option<String> {
    let dropped = n.digit_count(&base.into()) as i64 - kept as i64;
    let head = Scaled::new(&Ratio::from(n.clone()), base, -dropped).ok()?.floor;
    let tail = n % Big::from(base).pow(kept as u64).ok()?;
    Some([&digits_of(&head, base, kept), ELLIPSIS, &digits_of(&tail, base, kept)].concat())
}
