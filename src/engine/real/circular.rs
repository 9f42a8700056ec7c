//! Enclosures of the circular functions and their inverses.

use super::anchor::{self, Anchor};
use super::angle::angle;
use super::exponential::is_short;
use super::spread::{self, Blurred};
use super::{Ball, Constant, GUARD, Geometry, series, settle, splitting};
use crate::engine::big::Big;
use crate::engine::error::{Error, Result};
use crate::engine::flash::{Flash, Ratio, System};

/// An angle as whole quarter turns, twice an anchor's angle, and a rest whose sine is known.
pub(super) struct Rotation {
    quarters: u64,
    anchor: Option<Anchor>,
    sine: Ball,
    precision: u64,
}

impl Rotation {
    pub fn by(x: &Ratio, precision: u64) -> Self {
        let precision = precision + GUARD;
        if is_short(x, precision) && x.num().cmp_abs(x.den()).is_le() {
            let sum = splitting::factorial_series(&-(x * x), 2, precision);
            let sine = sum * Ball::exact(x.num().clone()) / Ball::exact(x.den().clone());
            return Self { quarters: 0, anchor: None, sine, precision };
        }
        let whole_bits = x.num().bits().saturating_sub(x.den().bits());
        let x = Ball::from_ratio(x, precision + whole_bits + 8);
        let (count, rest) = anchor::reduce(&x, |bits| Constant::Pi.enclose(bits).scaled(-1));
        let quarters = u64::from(count.bit(0)) + 2 * u64::from(count.bit(1));
        let zeros = (-rest.size()).max(0) as u64;
        let (anchor, rest) = Anchor::halving(Geometry::Circular, &rest, precision);
        let (precision, rest_precision) = match anchor {
            Some(_) => (precision + zeros, (precision + zeros).saturating_add_signed(rest.size())),
            None => (precision, precision),
        };
        let sine = series::sine(Geometry::Circular, &rest, rest_precision.max(64));
        Self { quarters, anchor, sine, precision }
    }

    pub fn sin(&self) -> Ball {
        self.coordinate(0)
    }

    pub fn cos(&self) -> Ball {
        self.coordinate(1)
    }

    pub fn tan(&self) -> Ball {
        let (cosine, turn) = (self.cosine(), self.turn());
        self.height(0, &cosine, &turn) / self.height(1, &cosine, &turn)
    }

    /// The sine of the angle after so many more quarter turns.
    fn coordinate(&self, quarters: u64) -> Ball {
        let total = self.quarters + quarters;
        match &self.anchor {
            Some(Anchor { run, rise, .. }) => {
                self.height(quarters, &self.cosine(), &self.turn())
                    / Ball::exact(run.square() + rise.square())
            }
            None if total.is_multiple_of(2) => self.sine.clone().negated_if(total % 4 >= 2),
            None => self.cosine().negated_if(total % 4 >= 2),
        }
    }

    /// The cosine of the rest.
    fn cosine(&self) -> Ball {
        let bits = self.precision.saturating_add_signed(2 * self.sine.size()).max(64);
        (Ball::new(Big::ONE, 0, self.precision) - self.sine.times(&self.sine, bits)).sqrt()
    }

    /// The anchor's square.
    fn turn(&self) -> [Ball; 2] {
        match &self.anchor {
            Some(Anchor { run, rise, .. }) => {
                [Ball::exact((run + rise) * (run - rise)), Ball::exact(run * rise).scaled(1)]
            }
            None => [Ball::exact(1), Ball::exact(0)],
        }
    }

    /// [`Self::coordinate`] times the length of `turn`.
    fn height(&self, quarters: u64, cosine: &Ball, [x, y]: &[Ball; 2]) -> Ball {
        let quarters = self.quarters + quarters;
        let height = match quarters % 2 {
            0 => cosine * y + &self.sine * x,
            _ => cosine * x - &self.sine * y,
        };
        height.negated_if(quarters % 4 >= 2)
    }
}

/// The angle of the point (run, rise), which is not the origin.
pub(super) fn atan2(rise: &Big, run: &Big, precision: u64) -> Ball {
    let ball = |n| Ball::integer(n, precision + GUARD);
    angle(Geometry::Circular, &ball(run), &ball(rise), precision)
}

/// The angle of the point (x, y), correctly rounded.
pub(super) fn rounded_atan2(y: &Flash, x: &Flash, system: &System) -> Result<Flash> {
    let spread = spread::of_angle(Blurred::from(y), Blurred::from(x));
    let (y, x) = (y.ratio(), x.ratio());
    if y.is_zero() && x.is_zero() && spread.is_zero() {
        return Err(Error::domain("atan2", "at least one argument", "non-zero"));
    }
    if y.is_zero() && !x.is_negative() {
        return Flash::rounded(Ratio::ZERO, spread, system);
    }
    let (rise, run) = (y.num() * x.den(), x.num() * y.den());
    Ok(settle::round(0.0, system, &|precision| atan2(&rise, &run, precision))?.widened(spread))
}

pub(super) fn asin(x: &Ratio, precision: u64) -> Ball {
    let (given, other) = legs(x, precision + GUARD);
    angle(Geometry::Circular, &other, &given, precision)
}

pub(super) fn acos(x: &Ratio, precision: u64) -> Ball {
    let (given, other) = legs(x, precision + GUARD);
    angle(Geometry::Circular, &given, &other, precision)
}

/// p and √|q² − p²| for x = p/q. The difference is exact, so nothing cancels near ±1.
pub(super) fn legs(x: &Ratio, precision: u64) -> (Ball, Ball) {
    let ball = |n: &Big| Ball::integer(n, precision);
    let product = ball(&(x.den() - x.num()).abs()) * ball(&(x.den() + x.num()));
    (ball(x.num()), product.sqrt())
}
