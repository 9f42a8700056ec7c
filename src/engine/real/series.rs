//! Power series at a small, long argument, by rectangular splitting.
//!
//! With the powers y, y², …, y^m at hand, a block of m terms needs only products by single limbs,
//! and Horner's rule in y^m joins the blocks. So N terms cost about 2√N long products. A block
//! that is later multiplied by 2^-k is summed with k fewer bits, and the divisors of several terms
//! are gathered in one limb before anything is divided.
//!
//! The work is in fixed point, with y ≤ 1/4 and no coefficient larger than the one before, so every
//! partial sum lies in [0, 4/3] and no error is ever magnified. A power is off by at most 4 units,
//! since e ≤ e/4 + e/4 + 2, and by 5 once it is cut to a block's length. A term adds that error, at
//! most 1 for a division, and at most 2 + 5·4/3 for the product that joins two blocks: under 16.

use super::short_product::mul_high;
use super::{Ball, Geometry};
use crate::engine::big::Big;
use crate::engine::flash::Bound;
use crate::engine::kernel::{self, Divisor};
use crate::engine::{job, limbs};

/// Gathered divisors stay below this, so that a sum times them leaves room for a sign.
const GATHERED: u64 = 1 << 62;

/// A series 1 + c₁y + c₂y² + … with positive coefficients.
#[derive(Clone, Copy)]
enum Series {
    /// exp y.
    Exponential,
    /// sinh(√y)/√y.
    Sine,
    /// atanh(√y)/√y.
    Arctangent,
}

impl Series {
    /// c_k / c_(k−1), as a numerator and a denominator.
    fn ratio(self, k: u64) -> (u64, u64) {
        match self {
            Self::Exponential => (1, k),
            Self::Sine => (1, 2 * k * (2 * k + 1)),
            Self::Arctangent => (2 * k - 1, 2 * k + 1),
        }
    }

    /// How many terms leave a first omitted one below 2^-bits, when |y| < 2^-zeros.
    fn terms(self, zeros: u64, bits: u64) -> usize {
        if let Self::Arctangent = self {
            return bits.div_ceil(zeros) as usize;
        }
        let (mut terms, mut gained) = (0, 0);
        while gained < bits {
            terms += 1;
            gained += zeros + u64::from(self.ratio(terms).1.ilog2());
        }
        terms as usize
    }

    /// The sum at `y`, within about 2^-precision.
    fn at(self, y: &Ball, precision: u64) -> Ball {
        if y.upper() >= Bound::power_of_two(-2) {
            return Ball::unknown();
        }
        let len = (precision + 12).div_ceil(64) as usize;
        let unit = -64 * len as i64;
        let fixed = y.units(unit);
        let zeros = unit.unsigned_abs() - fixed.bits();
        let terms = self.terms(zeros, precision + 1);
        let sum = Big::build(len + 1, |sum| self.sum(sum, &fixed, zeros, terms));
        // The slope is below 2, and the tail below twice its first term.
        let errors = Bound::from_f64((16 * terms + 2) as f64).scaled(unit) + y.radius().scaled(1);
        Ball::new(sum, unit, precision).widened(errors + Bound::power_of_two(-(precision as i64)))
    }

    /// Sums the terms from last to first into `sum`, whose top limb is its whole part.
    fn sum(self, sum: &mut [u64], y: &Big, zeros: u64, terms: usize) {
        let len = sum.len() - 1;
        let width = (terms * 3 / 4).isqrt().max(1);
        limbs::with_scratch((width + 1) * len + 1, |scratch| {
            let (powers, product) = scratch.split_at_mut(width * len);
            fill_powers(powers, y.limbs(), len);
            let power = |exponent: usize| &powers[(exponent - 1) * len..][..len];
            let (mut unused, mut divisor) = (len, 1);
            for first in (0..terms).step_by(width).rev() {
                let before = unused;
                unused = (zeros * first as u64 / 64) as usize;
                mul_high(
                    &mut product[unused..],
                    &sum[before..],
                    power(width),
                    len - before + unused,
                );
                let sum = &mut sum[unused..];
                sum.copy_from_slice(&product[unused..]);
                for k in (first..terms.min(first + width)).rev() {
                    let (up, down) = self.ratio(k as u64 + 1);
                    if u128::from(divisor) * u128::from(down) >= u128::from(GATHERED) {
                        Divisor::new(std::mem::replace(&mut divisor, 1)).div_rem_assign(sum);
                    }
                    divisor *= down;
                    let power = (k > first).then(|| limbs::trimmed(&power(k - first)[unused..]));
                    add_term(sum, up, y.is_negative(), power, divisor);
                    if len > 1000 {
                        job::poll();
                    }
                }
            }
            Divisor::new(divisor).div_rem_assign(sum);
        });
    }
}

/// Writes y, y², y³, … with `len` limbs each over zeros.
fn fill_powers(powers: &mut [u64], y: &[u64], len: usize) {
    powers[..y.len()].copy_from_slice(y);
    for exponent in 2..=powers.len() / len {
        let (known, rest) = powers.split_at_mut((exponent - 1) * len);
        let power = |exponent: usize| &known[(exponent - 1) * len..][..len];
        mul_high(&mut rest[..len], power(exponent / 2), power(exponent.div_ceil(2)), len);
    }
}

/// sum = weight·power ± factor·sum, where no power stands for 1.
fn add_term(sum: &mut [u64], factor: u64, subtract: bool, power: Option<&[u64]>, weight: u64) {
    if factor != 1 {
        kernel::mul_1_assign(sum, factor);
    }
    if subtract {
        limbs::negate(sum);
    }
    let whole = sum.len() - 1;
    match power {
        Some([]) => {}
        Some(power) => {
            let (low, high) = sum.split_at_mut(power.len());
            limbs::add_1(high, kernel::addmul_1(low, power, weight));
        }
        None => sum[whole] = sum[whole].wrapping_add(weight),
    }
    // Only rounding can make a sum negative, so zero is nearer the truth.
    if sum[whole] >> 63 == 1 {
        sum.fill(0);
    }
}

/// exp x for |x| < 1/4.
pub(super) fn exp(x: &Ball, precision: u64) -> Ball {
    Series::Exponential.at(x, precision)
}

/// sin x or sinh x for |x| < 1/2, within about 2^-precision·|x|.
pub(super) fn sine(geometry: Geometry, x: &Ball, precision: u64) -> Ball {
    odd(Series::Sine, geometry, x, precision)
}

/// atan x or atanh x for |x| < 1/2, within about 2^-precision·|x|.
pub(super) fn arctangent(geometry: Geometry, x: &Ball, precision: u64) -> Ball {
    odd(Series::Arctangent, geometry, x, precision)
}

fn odd(series: Series, geometry: Geometry, x: &Ball, precision: u64) -> Ball {
    let square = x.times(x, precision.saturating_add_signed(2 * x.size()).max(64));
    x.times(&series.at(&square.negated_if(geometry == Geometry::Circular), precision), precision)
}
