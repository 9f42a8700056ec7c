//! Systems: the rules that say which fractions fit.

use std::f64::consts::LOG10_2;

use super::format::{Format, Rule, Slash};
use super::{Family, Layout, Ratio, ValueCount};
use crate::engine::big::Big;
use crate::engine::error::{Error, Result};

/// A rule that says which fractions p/q fit. It is read from a spec:
///
/// | spec | p/q fits when |
/// |---|---|
/// | `words:W` | p and q together have at most W 64-bit words; a part that is 1 takes none |
/// | `bits:K` | the same in bits |
/// | `digits:N`, `digits:N:B` | the same in base 10, or in a base B from 2 to 2^64 |
/// | `fixed:N` | p ≤ N and q ≤ N |
/// | `product:N` | p·q < N |
/// | `exact`, `exact:W` | always; but what is already inexact is rounded as in `words:W`, where every integer and every 1/n also fits. W is 16 if left out |
/// | `float:E:P` | it is an IEEE 754 binary float with E exponent bits (2 to 30) and P bits of precision (2 to 2^24). `binary16`, `bfloat16`, `binary32`, `binary64` and `binary128` name the usual ones, as do `half`, `single`, `double`, `f16`, `f32` and `f64` |
/// | `decimal32`, `decimal64`, `decimal128` | it is an IEEE 754 decimal float of 7, 16 or 34 digits |
/// | `posit:N` | it is a posit of N bits (2 to 2^24) |
/// | `lcf:K` | its lexicographic continued fraction ends within K bits (1 to 2^20) |
///
/// ```
/// use mediant::{Ratio, System};
///
/// let system: System = "product:256".parse()?;
/// let x = system.round(&"277/642".parse::<Ratio>()?)?;
/// assert_eq!(x.to_string(), "3/7");
/// assert_eq!(system.next(&x)?.to_string(), "10/23");
///
/// let single: System = "binary32".parse()?;
/// assert_eq!(single.round(&"0.1".parse()?)?.to_string(), "13421773/134217728");
/// # Ok::<(), mediant::Error>(())
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct System(pub(super) Rule);

impl System {
    pub(super) const EXACT: Self = Self(Rule::Slash(Slash::DEFAULT));

    /// The default, `exact:16`.
    pub const fn exact() -> Self {
        Self::EXACT
    }

    /// The system for finding true values, which has no spec. Exact results stay exact while they
    /// are short; all else is cut to `bits` significant bits, which needs no gcd.
    pub(crate) fn working(bits: u64) -> Self {
        Self(Rule::Slash(Slash::Working { bits: bits.max(2) }))
    }

    #[inline]
    pub(super) fn format(&self) -> &dyn Format {
        self.0.format()
    }

    #[inline]
    pub(super) fn as_slash(&self) -> Option<&Slash> {
        match &self.0 {
            Rule::Slash(slash) => Some(slash),
            _ => None,
        }
    }

    #[inline]
    pub(crate) fn working_bits(&self) -> Option<u64> {
        match self.0 {
            Rule::Slash(Slash::Working { bits }) => Some(bits),
            _ => None,
        }
    }

    /// Whether this is `exact` or `exact:W`.
    #[inline]
    pub fn is_exact(&self) -> bool {
        matches!(self.0, Rule::Slash(Slash::Exact { .. }))
    }

    /// The system whose values stand for this one's: `words:W` for `exact:W`, and otherwise itself.
    pub(crate) fn finite(&self) -> Self {
        match self.0 {
            Rule::Slash(Slash::Exact { words }) => Self(Rule::Slash(Slash::Words(words))),
            Rule::Slash(Slash::Working { bits }) => Self(Rule::Slash(Slash::Bits(bits))),
            _ => self.clone(),
        }
    }

    /// How many digits the two parts of a floating slash share, and in which base.
    pub(crate) fn digit_budget(&self) -> Option<(u64, Big)> {
        self.as_slash()?.digit_budget()
    }

    /// The N of `fixed:N` or `product:N`.
    pub(crate) fn limit(&self) -> Option<&Big> {
        match self.as_slash()? {
            Slash::Fixed(limit) | Slash::Product(limit) => Some(limit),
            _ => None,
        }
    }

    /// About how many bits of a typical result near 1 are right. In a slash system it is the bits
    /// that the two parts have between them, and a result beside a simple fraction has half as many.
    pub fn precision_bits(&self) -> u64 {
        self.format().precision_bits()
    }

    /// [`Self::precision_bits`] in decimal digits.
    pub fn precision_digits(&self) -> u64 {
        (self.format().precision() * LOG10_2 + 1e-6) as u64
    }

    /// The relative precision at which an enclosure of a value near 2^`log2` usually has one
    /// rounding.
    pub(crate) fn bits_to_round(&self, log2: f64) -> u64 {
        match self.working_bits() {
            Some(bits) => bits + 8,
            None if self.is_exact() && log2.is_finite() => {
                self.precision_bits().max(log2.abs() as u64).saturating_add(32)
            }
            None => self.precision_bits() + 32,
        }
    }

    /// Whether `x` is one of the values. Every fraction is a value of an exact system.
    pub fn fits(&self, x: &Ratio) -> bool {
        self.is_exact() || self.holds(x.num(), x.den())
    }

    /// Whether a rounded result may have these parts.
    pub(crate) fn holds(&self, p: &Big, q: &Big) -> bool {
        self.format().contains(p, q)
    }

    pub(crate) fn overflow(&self) -> Error {
        Error::Overflow { system: self.short_spec().into() }
    }
}

/// What the application asks of a system. It is no part of the library's promise.
#[doc(hidden)]
impl System {
    pub fn family(&self) -> Family {
        self.format().family()
    }

    /// Whether rounding is by mediants, so that neighbours p/q and r/s have r·q − p·s = 1.
    #[inline]
    pub fn is_slash(&self) -> bool {
        self.as_slash().is_some()
    }

    /// Whether integers are kept whole. Where they are not, literals and counters round too.
    #[inline]
    pub fn keeps_integers(&self) -> bool {
        self.as_slash().map_or_else(|| self.format().keeps_integers(), Slash::keeps_integers)
    }

    /// log₂ of the least positive value and of the greatest, which may be too long to write out.
    pub fn log2_range(&self) -> [f64; 2] {
        self.format().log2_range()
    }

    /// The bits that a value takes, with its sign and the position of a floating slash.
    pub fn storage_bits(&self) -> u64 {
        self.format().storage_bits()
    }

    pub fn value_count(&self) -> ValueCount {
        self.format().count()
    }

    /// This system, and then the largest of each other main kind that takes no more storage.
    /// Decimal floats come in three sizes, and join at those alone.
    pub fn rivals(&self) -> Vec<Self> {
        use Family::{Binary, Bits, Decimal, Fixed, Lcf, Posit};
        let (own, bits) = (self.finite(), self.storage_bits());
        let own_kind = if own.is_slash() && own.family() != Fixed { Bits } else { own.family() };
        let others = [Bits, Fixed, Binary, Decimal, Posit, Lcf]
            .into_iter()
            .filter(|&family| family != own_kind)
            .filter_map(|family| family.with_storage(bits))
            .filter(|rival| rival.family() != Decimal || rival.storage_bits() == bits);
        std::iter::once(own).chain(others).collect()
    }

    /// The bits of the rounding of `x`; none in a slash system, or on overflow.
    pub fn layout(&self, x: &Ratio) -> Option<Layout> {
        self.decode(&self.format().encode(&self.round(x).ok()?)?)
    }

    /// What a pattern of [`Self::storage_bits`] bits means; none in a slash system.
    pub fn decode(&self, bits: &[bool]) -> Option<Layout> {
        self.format().decode(bits)
    }

    /// The pattern of the rounding of `x` as text, where a value has just one pattern.
    pub fn bit_string(&self, x: &Ratio) -> Result<String> {
        let refusal = || Error::domain("bits", "the system", "a binary format, a posit or LCF");
        if self.is_slash() || self.family() == Family::Decimal {
            return Err(refusal());
        }
        let bits = self.format().encode(&self.round(x)?).ok_or_else(refusal)?;
        Ok(bits.into_iter().map(|bit| if bit { '1' } else { '0' }).collect())
    }
}

impl Default for System {
    fn default() -> Self {
        Self::EXACT
    }
}
