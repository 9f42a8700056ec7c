//! How a cell's result is to be shown.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Style {
    pub form: Form,
    pub base: u32,
    /// The places to prove and show. Without it, up to 20 digits that are proved already.
    pub places: Option<u32>,
}

impl Style {
    pub const BASES: RangeInclusive<u32> = 2..=60;
    /// In every base, this many places are within the limit on a number's size.
    pub const MAX_PLACES: u32 = 180_000_000;
}

impl Default for Style {
    fn default() -> Self {
        Self { form: Form::Auto, base: 10, places: None }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Form {
    /// A fraction if it is exact or short, and otherwise a decimal.
    #[default]
    Auto,
    Fraction,
    Mixed,
    Decimal,
    Repeating,
    Scientific,
    Continued,
}

impl Form {
    pub const ALL: [Self; 7] = [
        Self::Auto,
        Self::Fraction,
        Self::Mixed,
        Self::Decimal,
        Self::Repeating,
        Self::Scientific,
        Self::Continued,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::Auto => "Automatic",
            Self::Fraction => "Fraction",
            Self::Mixed => "Mixed number",
            Self::Decimal => "Decimal",
            Self::Repeating => "Repeating decimal",
            Self::Scientific => "Scientific",
            Self::Continued => "Continued fraction",
        }
    }
}
