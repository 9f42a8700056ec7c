//! Division by one or two limbs through a precomputed reciprocal (Möller and Granlund).
//!
//! With the divisor's top bit set, one product by the reciprocal gives a quotient limb that is off
//! by at most one either way, and the low half of that product tells which way.

use std::hint::select_unpredictable;

use crate::engine::job;

/// A division looks for cancellation once in this many limbs.
const POLL_LIMBS: usize = 1 << 18;

/// (high·2^64 + low) / d as (quotient, remainder), for high < d.
#[inline]
pub fn div_wide(high: u64, low: u64, d: u64) -> (u64, u64) {
    assert!(high < d);
    #[cfg(target_arch = "x86_64")]
    {
        let (quotient, remainder);
        // SAFETY: high < d, so the divisor is not zero, the quotient fits and `div` cannot trap.
        unsafe {
            std::arch::asm!(
                "div {d}",
                d = in(reg) d,
                inout("rax") low => quotient,
                inout("rdx") high => remainder,
                options(pure, nomem, nostack),
            );
        }
        (quotient, remainder)
    }
    #[cfg(not(target_arch = "x86_64"))]
    {
        let quotient = (join(high, low) / u128::from(d)) as u64;
        (quotient, low.wrapping_sub(quotient.wrapping_mul(d)))
    }
}

/// 1/n modulo 2^64, for odd n.
#[inline]
pub const fn word_inverse(n: u64) -> u64 {
    // 3n xor 2 is right to five bits, and each of Newton's steps doubles that.
    let (mut inverse, mut bits) = (n.wrapping_mul(3) ^ 2, 5);
    while bits < 64 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(n.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

/// out = a / d, for an odd d that divides `a`.
///
/// Each limb of the quotient follows from the lowest limb left, by d's inverse modulo 2^64 (Hensel).
pub fn div_exact_1(out: &mut [u64], a: &[u64], d: u64) {
    let inverse = word_inverse(d);
    let (mut owed, mut borrow) = (0, false);
    for (out, &limb) in out.iter_mut().zip(a) {
        let low;
        (low, borrow) = limb.borrowing_sub(owed, borrow);
        *out = low.wrapping_mul(inverse);
        owed = ((u128::from(*out) * u128::from(d)) >> 64) as u64;
    }
}

#[inline(always)]
fn join(high: u64, low: u64) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// A one-limb divisor with its reciprocal.
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    normalised: u64,
    shift: u32,
    /// ⌊(2^128 − 1) / normalised⌋ − 2^64.
    reciprocal: u64,
}

impl Divisor {
    /// Panics if `d` is zero.
    #[inline]
    pub fn new(d: u64) -> Self {
        assert!(d != 0, "division by zero");
        let shift = d.leading_zeros();
        let normalised = d << shift;
        Self { normalised, shift, reciprocal: div_wide(!normalised, u64::MAX, normalised).0 }
    }

    /// A constant divisor whose top bit is set.
    pub const fn of_full_limb(d: u64) -> Self {
        assert!(d >> 63 == 1);
        Self { normalised: d, shift: 0, reciprocal: (u128::MAX / d as u128) as u64 }
    }

    /// The divisor.
    #[inline]
    pub fn get(&self) -> u64 {
        self.normalised >> self.shift
    }

    #[inline(always)]
    fn step(&self, high: u64, low: u64) -> (u64, u64) {
        let d = self.normalised;
        let estimate = (u128::from(high) * u128::from(self.reciprocal))
            .wrapping_add(join(high.wrapping_add(1), low));
        let quotient = (estimate >> 64) as u64;
        let remainder = low.wrapping_sub(quotient.wrapping_mul(d));
        let over = remainder > estimate as u64;
        let quotient = quotient.wrapping_sub(over.into());
        let remainder = select_unpredictable(over, remainder.wrapping_add(d), remainder);
        if remainder >= d {
            std::hint::cold_path();
            return (quotient + 1, remainder - d);
        }
        (quotient, remainder)
    }

    /// Brings down `limb` after a remainder that is kept shifted, like the divisor.
    #[inline(always)]
    pub fn bring_down(&self, remainder: u64, limb: u64) -> (u64, u64) {
        self.step(remainder | limb >> 1 >> (63 - self.shift), limb << self.shift)
    }

    /// Divides `a` in place and returns the remainder.
    pub fn div_rem_assign(&self, a: &mut [u64]) -> u64 {
        let [remainder] = self.take_digits(a);
        remainder
    }

    /// Divides `a` in place N times over and returns the remainders. Each division follows one limb
    /// behind the last, so that they overlap in the CPU.
    #[inline(always)]
    pub fn take_digits<const N: usize>(&self, a: &mut [u64]) -> [u64; N] {
        let mut remainders = [0; N];
        for block in a.rchunks_mut(POLL_LIMBS) {
            if block.len() == POLL_LIMBS {
                job::poll();
            }
            for limb in block.iter_mut().rev() {
                for remainder in &mut remainders {
                    (*limb, *remainder) = self.bring_down(*remainder, *limb);
                }
            }
        }
        remainders.map(|remainder| remainder >> self.shift)
    }

    /// The remainder of `a`.
    pub fn rem(&self, a: &[u64]) -> u64 {
        let folded;
        let a = if a.len() >= 16 && self.shift >= 3 {
            folded = self.fold(a);
            &folded
        } else {
            a
        };
        a.iter().rfold(0, |remainder, &limb| self.bring_down(remainder, limb).1) >> self.shift
    }

    /// Two limbs with the same remainder as `a`, for a divisor below 2^61.
    ///
    /// Each limb is multiplied by the remainder of its place, so the products do not wait for one
    /// another as division steps do.
    fn fold(&self, a: &[u64]) -> [u64; 2] {
        let mut place = self.bring_down(0, 1).1;
        let places = [(); 5].map(|()| {
            place = self.step(place, 0).1;
            u128::from(place >> self.shift)
        });
        let weigh = |limb: u64, place: usize| u128::from(limb) * places[place - 1];
        let (blocks, top) = a.as_chunks::<4>();
        let sum = blocks.iter().rfold(u128::from(self.rem(top)), |sum, &[a, b, c, d]| {
            let block = u128::from(a) + weigh(b, 1) + weigh(c, 2) + weigh(d, 3);
            block + weigh(sum as u64, 4) + weigh((sum >> 64) as u64, 5)
        });
        [sum as u64, (sum >> 64) as u64]
    }
}

/// The top two limbs of a divisor whose top bit is set, with their reciprocal.
#[derive(Clone, Copy, Debug)]
pub struct WideDivisor {
    d: u128,
    /// ⌊(2^192 − 1) / d⌋ − 2^64.
    reciprocal: u64,
}

impl WideDivisor {
    /// Panics unless the top bit of `high` is set.
    #[inline]
    pub fn new(high: u64, low: u64) -> Self {
        let d = join(high, low);
        // The reciprocal of the top limb alone is at most four too great. `slack` follows
        // 2^192 − 1 − (2^64 + reciprocal)·d as each half of low·(2^64 + reciprocal) is taken off, and
        // a wrap below zero takes one or two steps to mend.
        let (reciprocal, remainder) = div_wide(!high, u64::MAX, high);
        let (slack, once) = remainder.overflowing_sub(low);
        let (slack, mended) = slack.overflowing_add(select_unpredictable(once, high, 0));
        let twice = once & !mended;
        let slack = slack.wrapping_add(select_unpredictable(twice, high, 0));
        let reciprocal = reciprocal - u64::from(once) - u64::from(twice);
        let (slack, once) =
            join(slack, u64::MAX).overflowing_sub(u128::from(reciprocal) * u128::from(low));
        let twice = once & !slack.overflowing_add(d).1;
        let reciprocal = reciprocal - u64::from(once) - u64::from(twice);
        Self { d, reciprocal }
    }

    /// The divisor.
    #[inline]
    pub fn get(&self) -> u128 {
        self.d
    }

    /// Nearly always the quotient of [`Self::div_rem`], whatever the low limb.
    #[inline(always)]
    pub fn guess(&self, high: u128) -> u64 {
        let estimate = ((high >> 64) * u128::from(self.reciprocal)).wrapping_add(high);
        let quotient = (estimate >> 64) as u64;
        let taken = (self.d.wrapping_mul(quotient.into()) >> 64) as u64;
        let remainder = (high as u64).wrapping_sub((self.d >> 64) as u64).wrapping_add(!taken);
        quotient.wrapping_add((remainder < estimate as u64).into())
    }

    /// (high·2^64 + low) / d as (quotient, remainder), for high < d.
    #[inline(always)]
    pub fn div_rem(&self, high: u128, low: u64) -> (u64, u128) {
        let estimate = ((high >> 64) * u128::from(self.reciprocal)).wrapping_add(high);
        let quotient = (estimate >> 64) as u64;
        let remainder = join(high as u64, low)
            .wrapping_sub(self.d)
            .wrapping_sub(self.d.wrapping_mul(quotient.into()));
        let over = (remainder >> 64) as u64 >= estimate as u64;
        let quotient = quotient.wrapping_add((!over).into());
        let remainder = remainder.wrapping_add(select_unpredictable(over, self.d, 0));
        if remainder >= self.d {
            std::hint::cold_path();
            return (quotient + 1, remainder - self.d);
        }
        (quotient, remainder)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::testing::{limbs, natural};

    #[test]
    fn a_wide_reciprocal_is_exact() {
        let mut rng = fastrand::Rng::with_seed(2);
        for _ in 0..20_000 {
            let d = limbs(&mut rng, 2);
            let (high, low) = (d[1] | 1 << 63, d[0]);
            let expected = natural(&[u64::MAX; 3]) / natural(&[low, high]);
            assert_eq!(natural(&[WideDivisor::new(high, low).reciprocal, 1]), expected);
        }
    }

    #[test]
    fn folded_remainders_and_exact_quotients_match_the_oracle() {
        let mut rng = fastrand::Rng::with_seed(1);
        for len in (0..50).cycle().take(3000) {
            let a = limbs(&mut rng, len);
            let d = if len % 3 == 0 { u64::MAX >> rng.u8(..64) } else { limbs(&mut rng, 1)[0] };
            assert_eq!(natural(&[Divisor::new(d).rem(&a)]), natural(&a) % d);
            let multiple = (natural(&a) * (d | 1)).to_u64_digits();
            let mut quotient = vec![0; multiple.len()];
            div_exact_1(&mut quotient, &multiple, d | 1);
            assert_eq!(natural(&quotient), natural(&a));
        }
    }
}
