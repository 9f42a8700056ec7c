//! Argument reduction: an exact point whose angle is known, close to a given angle.
//!
//! Points multiply like complex numbers, (a, b)·(c, d) = (ac + i²bd, ad + bc), and their angles
//! add. A product of primes comes within some dozens of bits of any angle, at little cost. Beyond
//! that, each step of the bit-burst algorithm doubles the bits that match: it turns by the point
//! (2ᵏ, u), whose angle is nearly u/2ᵏ and is found by binary splitting.
//!
//! exp and sin then need a series only for the angle that is left, and ln and atan only for the
//! tangent that is left. A poor match would cost time but no accuracy, since what is left is
//! measured, not assumed.

use super::prime_angles::{self, Exponents};
use super::{Ball, Geometry, splitting};
use crate::engine::big::Big;
use crate::engine::thresholds::BURST_TERMS;

/// The point (run, rise), and its angle: the one whose tan or tanh is rise/run.
pub(super) struct ReductionPoint {
    pub run: Big,
    pub rise: Big,
    pub angle: Ball,
}

impl ReductionPoint {
    /// The bits that primes match. Each dozen more double the length of the product, which should
    /// stay well below the precision. A product of Gaussian primes costs more.
    fn prime_bits(geometry: Geometry, precision: u64) -> u64 {
        let sixteenths = (16.0 * (precision as f32).log2()) as u64;
        let offset = if geometry == Geometry::Circular { 134 } else { 112 };
        sixteenths.saturating_sub(offset).clamp(8, prime_angles::MOST_BITS)
    }

    /// The bits to which a reduction point for work at `precision` matches its target.
    pub fn matched_bits(geometry: Geometry, precision: u64) -> u64 {
        let mut bits = Self::prime_bits(geometry, precision);
        while precision > 2 * bits * BURST_TERMS {
            bits *= 2;
        }
        bits
    }

    /// A point within about 2^-`matched_bits` of `target`, which lies in [−4, 4]. Its angle is good to
    /// 2^-precision.
    pub fn near(geometry: Geometry, target: &Ball, matched_bits: u64, precision: u64) -> Self {
        let mut bits = Self::prime_bits(geometry, precision).min(matched_bits);
        let exponents = Exponents::matching(geometry, target, bits);
        let ((mut run, mut rise), mut angle) = (exponents.point(), exponents.angle(precision));
        while bits < matched_bits {
            bits *= 2;
            let step = (target - &angle).units(-(bits as i64));
            if step.bits() > 1 {
                angle = angle + splitting::arctangent(geometry, &step, 1, bits, precision);
                (run, rise) =
                    (geometry.combine(&run << bits, &rise * &step), (rise << bits) + run * step);
            }
        }
        Self { run, rise, angle }
    }

    /// Splits an angle into twice a reduction point's angle and a small rest, or leaves a small one
    /// whole. The point has the extra bits that keep a small angle's relative precision.
    pub fn split_angle(geometry: Geometry, angle: &Ball, precision: u64) -> (Option<Self>, Ball) {
        let (matched_bits, zeros) =
            (Self::matched_bits(geometry, precision), (-angle.size()).max(0) as u64);
        if zeros >= matched_bits {
            return (None, angle.rounded(precision));
        }
        let half = angle.rounded(matched_bits + 8).scaled(-1);
        let point = Self::near(geometry, &half, matched_bits, precision + zeros);
        let rest = angle - point.angle.clone().scaled(1);
        (Some(point), rest)
    }
}

/// Splits `x` into a whole number of periods and a rest of about half a period at most.
pub(super) fn reduce(x: &Ball, period: impl Fn(u64) -> Ball) -> (Big, Ball) {
    let Ok(size @ 1..) = u64::try_from(x.size()) else { return (Big::ZERO, x.clone()) };
    let period = period(x.precision());
    let count = match size {
        ..40 => Big::from((x.to_f64(0) / period.to_f64(0)).round() as i64),
        _ => (x.over(&period, size + 8).units(-1) + 1) >> 1,
    };
    let rest = x - period * Ball::exact(count.clone());
    (count, rest)
}
