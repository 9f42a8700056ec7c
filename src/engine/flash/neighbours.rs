//! Neighbours, gaps and enumeration, in any system.

use super::format::nearest;
use super::{Ratio, System, Values};
use crate::engine::big::Big;
use crate::engine::error::Result;

impl Ratio {
    /// The closest fraction whose denominator is at most `max_den`; of two as close, the simpler.
    ///
    /// ```
    /// use mediant::{Big, Ratio};
    ///
    /// let pi: Ratio = "3.14159265".parse()?;
    /// assert_eq!(pi.nearest(&Big::from(100))?.to_string(), "311/99");
    /// # Ok::<(), mediant::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Domain`] if `max_den` is less than 1.
    pub fn nearest(&self, max_den: &Big) -> Result<Self> {
        nearest(self.num(), self.den(), max_den)
    }
}

/// For neighbours and gaps, `exact:W` stands for `words:W`. Each costs about as much as a rounding.
impl System {
    /// The least value above `x`.
    ///
    /// # Errors
    /// [`Error::Overflow`](crate::Error::Overflow) if there is none.
    pub fn next(&self, x: &Ratio) -> Result<Ratio> {
        self.above(x.num(), x.den())
    }

    /// The greatest value below `x`.
    ///
    /// # Errors
    /// [`Error::Overflow`](crate::Error::Overflow) if there is none.
    pub fn prev(&self, x: &Ratio) -> Result<Ratio> {
        self.below(x.num(), x.den())
    }

    /// The distance from the greatest value that is at most `x` to the next.
    ///
    /// # Errors
    /// [`Error::Overflow`](crate::Error::Overflow) if either is missing.
    pub fn gap(&self, x: &Ratio) -> Result<Ratio> {
        self.neighbours(x).map(|ends| self.width(&ends))
    }

    /// The unit in the last place: the gap above |x|, or the last gap if there is none.
    #[doc(hidden)]
    pub fn ulp(&self, x: &Ratio) -> Result<Ratio> {
        self.gap(&x.abs()).or_else(|_| self.gap(&-self.greatest()?))
    }

    /// Where rounding changes sides between two neighbours.
    #[doc(hidden)]
    pub fn boundary(&self, left: &Ratio, right: &Ratio) -> Ratio {
        if left.is_negative() {
            return -self.format().boundary(&-right, &-left);
        }
        self.format().boundary(left, right)
    }

    /// The greatest value that is at most `x`, and the next.
    pub(crate) fn neighbours(&self, x: &Ratio) -> Result<(Ratio, Ratio)> {
        self.around(x.num(), x.den())
    }

    /// The greatest value of all.
    pub(crate) fn greatest(&self) -> Result<Ratio> {
        self.format().greatest()
    }

    /// The values from `x` up.
    pub(crate) fn values_from(&self, x: &Ratio) -> Result<Values> {
        let [mirrored, _] = self.format().around(&-x.num(), x.den())?;
        Ok(self.format().values_from(-self.or_overflow(mirrored)?))
    }

    pub(super) fn above(&self, num: &Big, den: &Big) -> Result<Ratio> {
        let [_, above] = self.format().around(num, den)?;
        self.or_overflow(above)
    }

    pub(super) fn below(&self, num: &Big, den: &Big) -> Result<Ratio> {
        Ok(-self.above(&-num, den)?)
    }

    pub(super) fn around(&self, num: &Big, den: &Big) -> Result<(Ratio, Ratio)> {
        let [floor, above] = self.format().around(num, den)?;
        self.or_overflow(floor.zip(above))
    }

    /// The distance between neighbours.
    pub(super) fn width(&self, (left, right): &(Ratio, Ratio)) -> Ratio {
        if self.is_slash() {
            return Ratio::from_coprime(Big::ONE, left.den() * right.den());
        }
        right - left
    }

    fn or_overflow<T>(&self, found: Option<T>) -> Result<T> {
        found.ok_or_else(|| self.finite().overflow())
    }
}
