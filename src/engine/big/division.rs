//! Quotients and remainders.

use super::Big;
use super::magnitude::{INLINE, Magnitude};
use crate::engine::kernel::{self, Divisor, zeroed_limbs};
use crate::engine::limbs;

/// A generous bound on the error of `limbs::near_quotient`.
const DOUBT: u64 = 1 << 16;

/// The quotient and remainder, each negated or not, for a divisor that needs no heap.
#[inline(never)]
fn short_div_rem<const N: usize>(a: &[u64], d: [u64; N], negative: [bool; 2]) -> (Big, Big) {
    let (divisor, mut remainder) = (limbs::ShortDivisor::new(d), [0; INLINE]);
    let quotient = Magnitude::build(
        a.len() - N + 1,
        #[inline(always)]
        |quotient| remainder[..N].copy_from_slice(&divisor.div_rem(quotient, a)),
    );
    (Big::new(quotient, negative[0]), Big::new(Magnitude::from_array(remainder), negative[1]))
}

/// The same for any divisor that is no longer than `a`.
#[inline(never)]
fn long_div_rem(a: &[u64], d: &[u64], negative: [bool; 2]) -> (Big, Big) {
    let mut remainder = zeroed_limbs(d.len());
    let quotient = Magnitude::build(a.len() - d.len() + 1, |quotient| {
        limbs::div_rem(quotient, &mut remainder, a, d);
    });
    (Big::new(quotient, negative[0]), Big::new(Magnitude::from_vec(remainder), negative[1]))
}

impl Big {
    /// The quotient, rounded toward zero, and the remainder, which has the sign of `self`.
    ///
    /// # Panics
    /// If `divisor` is zero.
    pub fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        let negative = [self.negative != divisor.negative, self.negative];
        match (self.limbs(), divisor.limbs()) {
            (_, []) => panic!("division by zero"),
            (&[a], &[d]) => (
                Self::from_sign_and_u128(negative[0], (a / d).into()),
                Self::from_sign_and_u128(negative[1], (a % d).into()),
            ),
            (a, d) if a.len() < d.len() => (Self::ZERO, self.clone()),
            (a, d @ [_]) => {
                let mut remainder = [0];
                let quotient = Magnitude::build(a.len(), |quotient| {
                    limbs::div_rem(quotient, &mut remainder, a, d);
                });
                let remainder = Self::from_sign_and_u128(negative[1], remainder[0].into());
                (Self::new(quotient, negative[0]), remainder)
            }
            (a, &[d0, d1]) => short_div_rem(a, [d0, d1], negative),
            (a, &[d0, d1, d2]) => short_div_rem(a, [d0, d1, d2], negative),
            (a, &[d0, d1, d2, d3]) => short_div_rem(a, [d0, d1, d2, d3], negative),
            (a, d) => long_div_rem(a, d, negative),
        }
    }

    pub(super) fn quotient(&self, divisor: &Self) -> Self {
        self.clear_quotient(divisor).unwrap_or_else(|| self.div_rem(divisor).0)
    }

    /// The quotient, if it is quickly seen to lie well between two integers.
    pub(super) fn clear_quotient(&self, divisor: &Self) -> Option<Self> {
        let (quotient, fraction) = self.near_quotient(divisor)?;
        (DOUBT..!DOUBT).contains(&fraction).then_some(quotient)
    }

    /// The quotient and one limb of fraction, which together are within [`DOUBT`] of the truth;
    /// `None` for operands so short that this saves nothing.
    fn near_quotient(&self, divisor: &Self) -> Option<(Self, u64)> {
        let (a, d) = (self.limbs(), divisor.limbs());
        (d.len() >= 12 && a.len() >= d.len()).then(|| {
            limbs::with_scratch(a.len() - d.len() + 2, |near| {
                limbs::near_quotient(near, a, d);
                (Self::from_limbs(&near[1..]).with_sign(self.negative != divisor.negative), near[0])
            })
        })
    }

    pub(super) fn remainder(&self, divisor: &Self) -> Self {
        match *divisor.limbs() {
            [d] => Self::from(self.rem_u64(d)).with_sign(self.negative),
            _ => self.div_rem(divisor).1,
        }
    }

    /// The quotient, rounded down, and the remainder, which has the sign of `divisor`.
    ///
    /// ```
    /// use mediant::Big;
    ///
    /// assert_eq!(Big::from(-7).div_mod_floor(&Big::from(2)), (Big::from(-4), Big::ONE));
    /// ```
    ///
    /// # Panics
    /// If `divisor` is zero.
    pub fn div_mod_floor(&self, divisor: &Self) -> (Self, Self) {
        let (quotient, remainder) = self.div_rem(divisor);
        if remainder.is_zero() || self.negative == divisor.negative {
            (quotient, remainder)
        } else {
            (quotient - 1, remainder + divisor)
        }
    }

    /// The quotient, rounded down.
    ///
    /// # Panics
    /// If `divisor` is zero.
    pub fn div_floor(&self, divisor: &Self) -> Self {
        if self.negative == divisor.negative {
            self.quotient(divisor)
        } else {
            self.div_mod_floor(divisor).0
        }
    }

    /// The remainder that has the sign of `divisor`.
    ///
    /// # Panics
    /// If `divisor` is zero.
    pub fn mod_floor(&self, divisor: &Self) -> Self {
        let remainder = self.remainder(divisor);
        if remainder.is_zero() || self.negative == divisor.negative {
            remainder
        } else {
            remainder + divisor
        }
    }

    /// The quotient by a divisor that is known to divide `self`; any other gives a wrong result.
    ///
    /// # Panics
    /// If `divisor` is zero.
    pub fn div_exact(&self, divisor: &Self) -> Self {
        if let (a @ [_, _, ..], &[d]) = (self.limbs(), divisor.limbs()) {
            let twos = d.trailing_zeros();
            let quotient = Self::build(a.len(), |quotient| {
                kernel::div_exact_1(quotient, a, d >> twos);
                if twos > 0 {
                    kernel::shr_assign(quotient, twos);
                }
            });
            return quotient.with_sign(self.negative != divisor.negative);
        }
        match self.near_quotient(divisor) {
            Some((quotient, ..=DOUBT)) => quotient,
            Some((short, _)) => short + self.sign() * divisor.sign(),
            None => self.div_rem(divisor).0,
        }
    }

    /// |self| mod d.
    pub(crate) fn rem_u64(&self, d: u64) -> u64 {
        match *self.limbs() {
            [a] => a % d,
            _ => Divisor::new(d).rem(self.limbs()),
        }
    }
}
