//! The kinds of number system, behind one interface.
//!
//! A [`Format`] is a finite set of fractions, alike on both sides of zero, with a rule for rounding
//! into it. All other code reaches rounding, neighbours, enumeration and layout through that trait.
//! `slash` implements it with Euclid's algorithm. A format whose values are numbered in order by
//! their bit patterns implements the smaller [`Encoding`](encoding::Encoding) and gets the rest.
//!
//! A new format is one file here, its variant of [`Rule`], and its row in `family`.

mod binary;
mod decimal;
mod dyadic;
mod encoding;
mod family;
mod layout;
mod lcf;
mod posit;
mod slash;
mod word_fraction;

use std::fmt::Display;

pub use family::Family;
pub(super) use family::parse;
pub use layout::{Decoded, Field, FieldKind, Layout};
pub(super) use slash::{Slash, nearest};

use super::arithmetic::Operation;
use super::{Bound, Ratio};
use crate::engine::big::Big;
use crate::engine::counts::counted;
use crate::engine::error::Result;

/// A format with its parameters.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Rule {
    Slash(Slash),
    Binary(binary::Binary),
    Decimal(decimal::Decimal),
    Posit(posit::Posit),
    Lcf(lcf::Lcf),
}

impl Rule {
    #[inline]
    pub fn format(&self) -> &dyn Format {
        match self {
            Self::Slash(format) => format,
            Self::Binary(format) => format,
            Self::Decimal(format) => format,
            Self::Posit(format) => format,
            Self::Lcf(format) => format,
        }
    }
}

/// A rounded value and a bound on its error; none on overflow.
pub(super) type Rounding = Option<(Ratio, Bound)>;

/// The outcome of a path on machine words.
pub(super) type InWords = std::result::Result<WordRounding, NoWordResult>;

pub(super) enum NoWordResult {
    Overflow,
    /// Words are not enough, and the general path must decide.
    Declined,
}

/// ±(num/den)·2^twos, where num/den is in lowest terms, and a bound on its error. It stays this small
/// until the result is built, since copying a [`Ratio`] takes as long as rounding it.
#[derive(Clone, Copy)]
pub(super) struct WordRounding {
    pub negative: bool,
    pub num: u128,
    pub den: u128,
    /// Zero, unless den is 1 and the value is too long for two words.
    pub twos: i64,
    pub error: Bound,
}

impl WordRounding {
    #[inline(always)]
    pub fn value(&self) -> Ratio {
        if self.twos != 0 {
            return Ratio::dyadic(Big::from(self.num).with_sign(self.negative), self.twos);
        }
        Ratio::from_words(self.negative, self.num, self.den)
    }
}

/// A system's values in ascending order.
pub type Values = Box<dyn Iterator<Item = Ratio> + Send>;

/// How many values a system has, counting both signs and zero.
#[derive(Clone, Debug, PartialEq)]
pub enum ValueCount {
    Exact(Big),
    /// An estimate, for a slash system that is too large to count.
    About {
        log2: f64,
    },
}

impl ValueCount {
    pub fn log2(&self) -> f64 {
        match self {
            Self::Exact(count) => count.log2(),
            Self::About { log2 } => *log2,
        }
    }
}

/// What a format says of itself. It displays as its spec.
pub(super) trait Description: Display {
    fn family(&self) -> Family;

    /// What it does, in a sentence for a user.
    fn explain(&self) -> String;

    /// The significant bits of a typical value near 1.
    fn precision(&self) -> f64;

    fn precision_bits(&self) -> u64 {
        (self.precision().ceil() as u64).max(1)
    }

    /// log₂ of the least positive value and of the greatest.
    fn log2_range(&self) -> [f64; 2];

    /// The bits that a value takes, with its sign.
    fn storage_bits(&self) -> u64;
}

/// A set of values, and the rounding into it. Fractions given as num/den need not be in lowest
/// terms, and den is positive. Slices are magnitudes with no leading zeros.
pub(super) trait Format: Description {
    /// Whether an integer is kept whole, even if it is not one of the values.
    fn keeps_integers(&self) -> bool;

    /// Whether a number beyond the range becomes the value at that end, never zero or an overflow.
    fn saturates(&self) -> bool;

    /// Whether a fraction in lowest terms is one of the values.
    fn contains(&self, num: &Big, den: &Big) -> bool;

    fn round(&self, num: &[u64], den: &[u64]) -> Rounding;

    /// The rounding, and whether it is known to hold for every numerator within `change`.
    fn round_with_margin(&self, num: &[u64], den: &[u64], _change: &Big) -> (Rounding, bool) {
        (self.round(num, den), false)
    }

    /// [`Self::round`] for short numbers.
    fn round_in_words(&self, num: &[u64], den: &[u64]) -> InWords;

    /// The rounding of a result, for short operands. A divisor is not zero.
    fn operate_in_words(&self, operation: Operation, a: &Ratio, b: &Ratio) -> InWords;

    /// The greatest value that is at most num/den, and the least that is above it.
    fn around(&self, num: &Big, den: &Big) -> Result<[Option<Ratio>; 2]>;

    /// Where rounding changes sides between two neighbours, neither of them negative.
    fn boundary(&self, left: &Ratio, right: &Ratio) -> Ratio;

    fn greatest(&self) -> Result<Ratio>;

    /// The values from `first`, which is one of them.
    fn values_from(&self, first: Ratio) -> Values;

    fn count(&self) -> ValueCount;

    /// The bit pattern of a value, if the format has patterns.
    fn encode(&self, value: &Ratio) -> Option<Vec<bool>>;

    /// What a pattern of [`Description::storage_bits`] bits means.
    fn decode(&self, bits: &[bool]) -> Option<Layout>;
}

/// A number in few characters, without the cost of printing a long one.
fn brief(number: &Big) -> String {
    if number.bits() <= 128 { number.to_string() } else { format!("≈2^{:.0}", number.log2()) }
}
