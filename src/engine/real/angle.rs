//! Enclosures of the angle of a point: atan and atanh, and through them every inverse function.
//!
//! A rough value of the angle chooses a reduction point. Turning the point back by that one is exact,
//! and leaves a tangent small enough for a series. The rough value comes from the same routine at
//! a small part of the precision, so this is Newton's method with a step of high order.

use super::reduction::ReductionPoint;
use super::{Ball, GUARD, Geometry, series};
use crate::engine::big::Big;
use crate::engine::flash::Ratio;

/// The bits of an angle that doubles can supply.
const DOUBLE_BITS: u64 = 48;

/// The angle of (run, rise), to about `precision` significant bits.
///
/// On the circle it lies in (−π, π], and a point on the left must be on a known side of the axis.
/// On the hyperbola, |rise| may be at most 0.9·run.
pub(super) fn angle(geometry: Geometry, run: &Ball, rise: &Ball, precision: u64) -> Ball {
    let precision = precision + GUARD;
    let matched_bits = ReductionPoint::matched_bits(geometry, precision);
    let zeros = if run.is_negative() { 0 } else { (run.size() - rise.size()).max(0) as u64 };
    if zeros > matched_bits {
        return series::arctangent(geometry, &rise.over(run, precision), precision);
    }
    let precision = precision + zeros;
    let point = ReductionPoint::near(
        geometry,
        &estimate(geometry, run, rise, matched_bits),
        matched_bits,
        precision,
    );
    let (a, b) = (Ball::exact(point.run), Ball::exact(point.rise));
    let times = |x: &Ball, y: &Ball| x.times(y, precision);
    let turned_run = geometry.combine(times(run, &a), -times(rise, &b));
    let turned_rise = times(rise, &a) - times(run, &b);
    let precision = precision.saturating_sub(matched_bits).max(64);
    point.angle + series::arctangent(geometry, &turned_rise.over(&turned_run, precision), precision)
}

/// The angle, within about 2^-bits.
fn estimate(geometry: Geometry, run: &Ball, rise: &Ball, bits: u64) -> Ball {
    if bits > DOUBLE_BITS {
        return angle(geometry, &run.rounded(bits + 64), &rise.rounded(bits + 64), bits);
    }
    let unit = run.size().max(rise.size());
    let (x, y) = (run.to_f64(unit), rise.to_f64(unit));
    let angle = match geometry {
        Geometry::Circular => y.atan2(x),
        Geometry::Hyperbolic => (y / x).atanh(),
    };
    Ball::new(((angle * 2f64.powi(60)) as i64).into(), -60, 64)
}

/// p and √|q² − p²| for x = p/q. The difference is exact, so nothing cancels near ±1.
pub(super) fn legs(x: &Ratio, precision: u64) -> (Ball, Ball) {
    let ball = |n: &Big| Ball::integer(n, precision);
    let product = ball(&(x.den() - x.num()).abs()) * ball(&(x.den() + x.num()));
    (ball(x.num()), product.sqrt())
}
