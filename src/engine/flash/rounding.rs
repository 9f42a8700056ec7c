//! Mediant rounding: the last convergent that fits.
//!
//! While both of Euclid's remainders are at least 2^s, the columns of its matrix are at least s
//! bits shorter than the fraction's own parts. So the walk leaps, with no test of fit, to the s at
//! which such columns just fit, and then divides step by step, which takes two or three steps. A
//! convergent is in lowest terms whether or not the fraction was, and a remainder gives its error.

use super::convert::scaled_quotient;
use super::ratio::long_power_of_two;
use super::room::{Parts, Room};
use super::system::Rule;
use super::{Bound, Ratio, System};
use crate::engine::big::{Big, Euclid};
use crate::engine::error::Result;
use crate::engine::limbs::{self, Walk, bits};

/// Where the walk toward a fraction that is not negative leaves a room.
pub(super) struct Edge<'a, 'b> {
    walk: &'a Walk<'b, 2>,
    /// The column of the last convergent that fits. The other is the next convergent or, if the
    /// fraction itself fits, is adjacent to it.
    side: usize,
}

impl Edge<'_, '_> {
    /// Walks toward num/den, given with no leading zeros, and hands the end to `read`.
    #[inline]
    pub fn find<T>(num: &[u64], den: &[u64], room: Room<'_>, read: impl FnOnce(Edge) -> T) -> T {
        let floor = room.excess(bits(num), bits(den));
        let finish = |walk: &mut Walk<'_, 2>| {
            let side = walk_to_edge(walk, room, floor);
            read(Edge { walk, side })
        };
        if Euclid::<2>::is_short(bits(num).min(bits(den)), floor) {
            let identity = [[&[1][..], &[]], [&[], &[1]]];
            return Walk::with([num, den], identity, num.len().max(den.len()), finish);
        }
        let mut euclid = Euclid::new(Big::from_limbs(num), Big::from_limbs(den));
        euclid.approach(floor, &mut ());
        euclid.walk(0, finish)
    }

    /// The last convergent that fits; 1/0 if the integer part does not.
    #[inline]
    pub fn inside(&self) -> Parts {
        self.walk.column(self.side).map(Big::from_limbs)
    }

    /// A fraction adjacent to [`Self::inside`]. The fraction that was sought lies between them.
    pub fn outside(&self) -> Parts {
        self.walk.column(1 - self.side).map(Big::from_limbs)
    }

    /// Whether [`Self::inside`] is above [`Self::outside`].
    pub fn inside_is_above(&self) -> bool {
        self.side == 0
    }

    /// Whether the fraction itself fits.
    #[inline]
    pub fn is_exact(&self) -> bool {
        self.walk.remainder(1 - self.side).is_empty()
    }

    /// The rounding and its error, where `den` is as it was given; none on overflow.
    #[inline]
    pub fn rounding(&self, den: &[u64]) -> Option<(Ratio, Bound)> {
        let scale =
            Bound::below_limbs(self.walk.column(self.side)[1]).mul_down(Bound::below_limbs(den));
        let error = Bound::above_limbs(self.walk.remainder(1 - self.side)) / scale;
        let [p, q] = self.inside();
        (!q.is_zero()).then(|| (Ratio::from_coprime(p, q), error))
    }

    /// After an overflow, the fraction if it is an integer.
    fn integer(&self) -> Option<Ratio> {
        let [p, _] = self.outside();
        self.walk.remainder(self.side).is_empty().then(|| p.into())
    }

    /// Whether the numerator could change by `change` and stay strictly between the two columns,
    /// where all fractions round alike. It may say no when it could.
    pub fn tolerates(&self, change: &Big) -> bool {
        !self.is_exact()
            && (0..2).all(|side| {
                bits(self.walk.remainder(side))
                    > change.bits() + bits(self.walk.column(1 - side)[1])
            })
    }
}

/// Returns the column of the last convergent that fits.
fn walk_to_edge(walk: &mut Walk<'_, 2>, room: Room<'_>, floor: u64) -> usize {
    loop {
        walk.leap(floor, &mut ());
        // Equal remainders mean that the fraction is the columns' mediant: the simpler is the pivot.
        let simpler = || {
            let [[p, q], [r, s]] = [walk.column(0), walk.column(1)];
            limbs::cmp(s, q).then_with(|| limbs::cmp(r, p))
        };
        let side = usize::from(walk.order().then_with(simpler).is_lt());
        if walk.remainder(1 - side).is_empty() {
            return side;
        }
        walk.divide(side, None, &mut ());
        let [p, q] = walk.column(1 - side);
        if !room.holds(p, q) {
            return side;
        }
    }
}

/// num/den cut to `precision` significant bits or one more, and the error.
fn cut(num: &Big, den: &Big, precision: u64) -> (Ratio, Bound) {
    let last_place = num.bits() as i64 - den.bits() as i64 - precision as i64;
    let twos = if den.is_one() { Some(0) } else { long_power_of_two(den) };
    let (mantissa, exponent, is_exact) = if let Some(twos) = twos {
        let dropped = (last_place + twos as i64).max(0);
        let is_exact = num.trailing_zeros().is_none_or(|zeros| zeros >= dropped as u64);
        (num >> dropped, dropped - twos as i64, is_exact)
    } else {
        let (quotient, remainder) = scaled_quotient(num, den, last_place);
        (quotient, last_place, remainder.is_zero())
    };
    let error = if is_exact { Bound::ZERO } else { Bound::power_of_two(exponent) };
    (Ratio::dyadic(mantissa, exponent), error)
}

impl System {
    /// The mediant rounding of `x`: the last convergent of |x| that fits, with the sign of `x`.
    ///
    /// An integer is kept whole, and an exact system keeps every fraction. It costs O(M(n) log n).
    ///
    /// # Errors
    /// [`Error::Overflow`](crate::Error::Overflow) if the integer part of any other `x` does not fit.
    pub fn round(&self, x: &Ratio) -> Result<Ratio> {
        if self.keeps(x, Bound::ZERO) {
            return Ok(x.clone());
        }
        Ok(self.round_quotient(x.num(), x.den())?.0)
    }

    /// Whether a result needs no rounding, given the bound that it inherits.
    #[inline]
    pub(super) fn keeps(&self, x: &Ratio, inherited: Bound) -> bool {
        match self.0 {
            Rule::Working { bits } if inherited.is_zero() => {
                x.is_integer() || x.bits() <= 2 * bits + 4096
            }
            Rule::Working { .. } => x.is_integer() && x.num().limbs().len() <= 1,
            Rule::Exact { .. } if inherited.is_zero() => true,
            _ => x.is_integer() || self.holds(x.num(), x.den()),
        }
    }

    /// The rounding of num/den, which need not be in lowest terms, and its error.
    pub(super) fn round_quotient(&self, num: &Big, den: &Big) -> Result<(Ratio, Bound)> {
        if let Some(precision) = self.working_bits() {
            return Ok(cut(num, den, precision));
        }
        let (magnitude, error) = self.round_magnitude(num.limbs(), den.limbs())?;
        Ok((magnitude.with_sign(num.is_negative()), error))
    }

    /// [`Self::round_quotient`] for magnitudes with no leading zeros, in a system with a spec.
    pub(super) fn round_magnitude(&self, num: &[u64], den: &[u64]) -> Result<(Ratio, Bound)> {
        Edge::find(num, den, self.room(), |edge| {
            edge.rounding(den).or_else(|| Some((edge.integer()?, Bound::ZERO)))
        })
        .ok_or_else(|| self.overflow())
    }
}
