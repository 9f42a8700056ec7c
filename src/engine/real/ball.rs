//! Real numbers known to lie within a radius of a binary midpoint: ball arithmetic, as in
//! Johansson, "Arb: efficient arbitrary-precision midpoint-radius interval arithmetic" (2017).

use std::ops::{Add, Div, Mul, Neg, Sub};

use super::fixed_point::Quotient;
use super::short_product::mul_high;
use crate::engine::big::Big;
use crate::engine::error::Result;
use crate::engine::flash::{Bound, Flash, Interval, Ratio, System};
use crate::engine::limbs::{NEAR_ROOT_ERROR_BITS, leading_root, near_root};

/// The reals within `radius` of mid·2^exponent.
///
/// Each operation's result holds the true result for every choice of points in its operands. It
/// keeps at least `precision` bits of its midpoint, the larger of its operands' precisions, and
/// drops the rest in whole limbs.
#[derive(Clone, Debug)]
pub struct Ball {
    mid: Big,
    exponent: i64,
    radius: Bound,
    precision: u64,
}

impl Ball {
    /// mid·2^exponent, cut to `precision`.
    pub(super) fn new(mid: Big, exponent: i64, precision: u64) -> Self {
        let ball = Self { mid, exponent, radius: Bound::ZERO, precision };
        if ball.mid.bits() < precision + 64 { ball } else { ball.rounded(precision) }
    }

    /// The ball as it is given, with nothing cut.
    #[inline]
    pub(super) fn from_parts(mid: Big, exponent: i64, radius: Bound, precision: u64) -> Self {
        Self { mid, exponent, radius, precision }
    }

    /// An integer, cut to `precision`.
    pub(super) fn integer(n: &Big, precision: u64) -> Self {
        Self::cut(n, 0, precision)
    }

    /// A short exact number, which takes on the precision of whatever it is combined with.
    pub(super) fn exact(n: impl Into<Big>) -> Self {
        Self { mid: n.into(), exponent: 0, radius: Bound::ZERO, precision: 0 }
    }

    /// A fraction, to `precision` bits.
    pub(super) fn from_ratio(x: &Ratio, precision: u64) -> Self {
        let (num, twos) = (Self::integer(x.num(), precision), x.den().bits() - 1);
        if x.den().trailing_zeros() == Some(twos) {
            return num.scaled(-(twos as i64));
        }
        num / Self::integer(x.den(), precision)
    }

    /// The whole real line.
    pub(super) fn unknown() -> Self {
        Self::exact(0).widened(Bound::INFINITE)
    }

    /// mid·2^exponent without its low limbs that are zero or beyond `precision`.
    fn cut(mid: &Big, exponent: i64, precision: u64) -> Self {
        let zeros = mid.limbs().iter().take_while(|&&limb| limb == 0).count();
        let dropped = zeros.max((mid.bits().saturating_sub(precision) / 64) as usize);
        let exponent = exponent + 64 * dropped as i64;
        let radius = if dropped > zeros { Bound::power_of_two(exponent) } else { Bound::ZERO };
        let mid = Big::from_limbs(&mid.limbs()[dropped..]).with_sign(mid.is_negative());
        Self { mid, exponent, radius, precision }
    }

    /// The same number at another precision.
    pub(super) fn rounded(&self, precision: u64) -> Self {
        Self::cut(&self.mid, self.exponent, precision).widened(self.radius)
    }

    pub(super) fn widened(mut self, error: Bound) -> Self {
        self.radius += error;
        self
    }

    /// The midpoint alone, as an exact number.
    pub(super) fn centre(self) -> Self {
        Self { radius: Bound::ZERO, ..self }
    }

    /// The quotient of the midpoints.
    pub(super) fn midpoint_over<'a>(&'a self, other: &'a Self) -> Quotient<'a> {
        Quotient { num: &self.mid, den: &other.mid, shift: self.exponent - other.exponent }
    }

    /// self·2^count.
    pub(super) fn scaled(self, count: i64) -> Self {
        Self { exponent: self.exponent + count, radius: self.radius.scaled(count), ..self }
    }

    pub(super) fn negated_if(self, negate: bool) -> Self {
        if negate { -self } else { self }
    }

    pub(super) fn radius(&self) -> Bound {
        self.radius
    }

    pub(super) fn precision(&self) -> u64 {
        self.precision
    }

    /// Whether the midpoint is below zero.
    pub(super) fn is_negative(&self) -> bool {
        self.mid.is_negative()
    }

    /// The least e with |midpoint| < 2^e; very negative for zero.
    pub(super) fn size(&self) -> i64 {
        if self.mid.is_zero() { i64::MIN / 4 } else { self.exponent + self.mid.bits() as i64 }
    }

    fn magnitude(&self) -> Bound {
        Bound::above_big(&self.mid).scaled(self.exponent)
    }

    /// No point is larger than this in magnitude.
    pub(super) fn upper(&self) -> Bound {
        self.magnitude() + self.radius
    }

    /// No point is smaller than this in magnitude.
    pub(super) fn lower(&self) -> Bound {
        Bound::below_big(&self.mid).scaled(self.exponent).sub_down(self.radius)
    }

    /// The midpoint in units of 2^`unit`, less than one unit off.
    pub(super) fn units(&self, unit: i64) -> Big {
        let shift = self.exponent.abs_diff(unit);
        if self.exponent >= unit { &self.mid << shift } else { &self.mid >> shift }
    }

    /// About the midpoint over 2^`unit`.
    pub(super) fn to_f64(&self, unit: i64) -> f64 {
        let (top, below) = match *self.mid.limbs() {
            [] => return 0.0,
            [only] => (only as f64, 0),
            [ref rest @ .., next, top] => (top as f64 * 2f64.powi(64) + next as f64, rest.len()),
        };
        let scale = (self.exponent + 64 * below as i64 - unit).clamp(-2000, 2000);
        f64::from(self.mid.sign()) * top * 2f64.powi(scale as i32)
    }

    /// The rounding of an irrational number in the ball, if every point rounds alike.
    pub fn round(&self, system: &System) -> Result<Option<Flash>> {
        if !self.radius.is_finite() {
            return Ok(None);
        }
        let finest = self.size() - self.precision as i64 - 64;
        let unit = finest.max(self.radius.exponent() - 16);
        let (mid, radius) = (self.units(unit), self.radius.units(unit) + 1);
        Interval::dyadic(&mid - &radius, mid + radius, unit).round(system)
    }

    fn sum(&self, other: &Self, subtract: bool) -> Self {
        let precision = self.precision.max(other.precision);
        let finest = self.size().max(other.size()) - precision as i64 - 64;
        let unit = self.exponent.min(other.exponent).max(finest);
        let mut radius = self.radius + other.radius;
        if unit > self.exponent.min(other.exponent) {
            radius += Bound::power_of_two(unit + 1);
        }
        let combine = |a: Big, b: &Big| if subtract { a - b } else { a + b };
        let mid = if other.exponent == unit {
            combine(self.units(unit), &other.mid)
        } else {
            combine(self.units(unit), &other.units(unit))
        };
        Self { mid, exponent: unit, radius, precision }
    }

    /// The product, to a precision of its own.
    pub(super) fn times(&self, other: &Self, precision: u64) -> Self {
        let bits = self.mid.bits() + other.mid.bits();
        let skip = (bits.saturating_sub(precision) / 64) as usize;
        let exponent = self.exponent + other.exponent + 64 * skip as i64;
        let mut radius = Bound::ZERO;
        if !self.radius.is_zero() {
            radius = self.radius * other.upper();
        }
        if !other.radius.is_zero() {
            radius += other.radius * self.magnitude();
        }
        if skip == 0 {
            return Self { mid: &self.mid * &other.mid, exponent, radius, precision };
        }
        let high = Big::build(bits.div_ceil(64) as usize - skip, |out| {
            mul_high(out, self.mid.limbs(), other.mid.limbs(), skip);
        });
        let mid = high.with_sign(self.is_negative() != other.is_negative());
        Self { mid, exponent, radius: radius + Bound::power_of_two(exponent + 1), precision }
    }

    pub(super) fn square(&self) -> Self {
        self * self
    }

    /// The quotient, to a precision of its own.
    pub(super) fn over(&self, other: &Self, precision: u64) -> Self {
        let least = other.lower();
        if least.is_zero() {
            return Self::unknown();
        }
        if other.mid.bits() >= precision + 192 {
            return self.over(&other.rounded(precision + 64), precision);
        }
        // Shifting the dividend is as good as shifting the quotient: ⌊⌊a⌋/b⌋ = ⌊a/b⌋.
        let shift = (precision + other.mid.bits()) as i64 - self.mid.bits() as i64;
        let mid = self.units(self.exponent - shift) / &other.mid;
        let exponent = self.exponent - other.exponent - shift;
        let error = Bound::power_of_two(exponent + 1);
        let quotient = Self { mid, exponent, radius: Bound::ZERO, precision };
        let error = if self.mid.is_zero() { Bound::ZERO } else { error };
        let inherited = (self.radius + (quotient.magnitude() + error) * other.radius) / least;
        quotient.widened(error + inherited)
    }

    /// The square root of the part that is not negative.
    pub(super) fn sqrt(&self) -> Self {
        if !self.mid.is_positive() {
            return Self { mid: Big::ZERO, radius: self.radius.sqrt(), ..*self };
        }
        let root = Self::root_of_dyadic(&self.mid, self.exponent, self.precision);
        let inherited = self.radius / root.lower();
        root.widened(inherited)
    }

    /// The square root of a fraction that is not negative.
    pub(super) fn root_of_ratio(x: &Ratio, precision: u64) -> Self {
        let twos = x.den().bits() - 1;
        if x.is_positive() && x.den().trailing_zeros() == Some(twos) {
            return Self::root_of_dyadic(x.num(), -(twos as i64), precision);
        }
        Self::from_ratio(x, precision).sqrt()
    }

    /// √(positive·2^exponent).
    #[inline]
    fn root_of_dyadic(positive: &Big, mut exponent: i64, precision: u64) -> Self {
        let len = (precision + u64::from(NEAR_ROOT_ERROR_BITS)).div_ceil(64) as usize;
        let mid = if len <= 2 {
            let (low, high);
            ([low, high], exponent) = leading_root(positive.limbs(), exponent);
            Big::from_sign_and_u128(false, u128::from(high) << 64 | u128::from(low))
        } else {
            Big::build(len, |root| exponent = near_root(root, positive.limbs(), exponent))
        };
        let radius = Bound::power_of_two(exponent + i64::from(NEAR_ROOT_ERROR_BITS));
        Self { mid, exponent, radius, precision }
    }

    /// self^count for a count of at least 1. The result loses about log₂ count bits.
    pub(super) fn pow(&self, count: u64) -> Self {
        (0..count.ilog2()).rev().fold(self.clone(), |power, bit| {
            if count >> bit & 1 == 1 { power.square() * self } else { power.square() }
        })
    }
}

macro_rules! operator {
    ($Op:ident $op:ident, |$a:ident, $b:ident| $result:expr) => {
        operator!(@each $Op $op, |$a, $b| $result,
            (Ball, Ball) (Ball, &Ball) (&Ball, Ball) (&Ball, &Ball));
    };
    (@each $Op:ident $op:ident, |$a:ident, $b:ident| $result:expr, $(($A:ty, $B:ty))*) => {$(
        impl $Op<$B> for $A {
            type Output = Ball;
            fn $op(self, other: $B) -> Ball {
                let ($a, $b): (&Ball, &Ball) = (&self, &other);
                $result
            }
        }
    )*};
}

operator!(Add add, |a, b| a.sum(b, false));
operator!(Sub sub, |a, b| a.sum(b, true));
operator!(Mul mul, |a, b| a.times(b, a.precision.max(b.precision)));
operator!(Div div, |a, b| a.over(b, a.precision.max(b.precision)));

impl Neg for Ball {
    type Output = Self;
    fn neg(self) -> Self {
        Self { mid: -self.mid, ..self }
    }
}
