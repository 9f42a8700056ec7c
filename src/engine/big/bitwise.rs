//! Shifts and bit operations, as if on two's complement.

use super::Big;
use crate::engine::{job, kernel, limbs};

/// A bit position as whole limbs and the bits left over.
fn position(bit: u64) -> (usize, u32) {
    (usize::try_from(bit / 64).unwrap_or(usize::MAX), (bit % 64) as u32)
}

impl Big {
    /// Bit `index` of the two's complement.
    pub fn bit(&self, index: u64) -> bool {
        let (limb, bit) = position(index);
        let set = self.limbs().get(limb).is_some_and(|limb| limb >> bit & 1 == 1);
        // Negation flips every bit above the lowest one that is set.
        set != (self.negative && self.trailing_zeros().is_some_and(|lowest| index > lowest))
    }

    /// How many times 2 divides this; `None` for zero.
    #[inline]
    pub fn trailing_zeros(&self) -> Option<u64> {
        let limbs = self.limbs();
        let index = limbs.iter().position(|&limb| limb != 0)?;
        Some(64 * index as u64 + u64::from(limbs[index].trailing_zeros()))
    }

    pub(crate) fn power_of_two(exponent: u64) -> Self {
        let (limb, bit) = position(exponent);
        Self::build(limb + 1, |out| out[limb] = 1 << bit)
    }

    /// |self| mod 2^count.
    pub(crate) fn low_bits(&self, count: u64) -> Self {
        let (limb, bit) = position(count);
        if limb >= self.limbs().len() {
            return self.abs();
        }
        Self::build(limb + 1, |out| {
            out.copy_from_slice(&self.limbs()[..=limb]);
            out[limb] &= (1 << bit) - 1;
        })
    }

    pub(super) fn shifted_left(&self, count: u64) -> Self {
        let (a, (zeros, bits)) = (self.limbs(), position(count));
        if a.is_empty() {
            return Self::ZERO;
        }
        let end = zeros.saturating_add(a.len());
        let shifted = Self::build(end.saturating_add(1), |out| {
            out[end] = kernel::shl(&mut out[zeros..end], a, bits);
        });
        shifted.with_sign(self.negative)
    }

    pub(super) fn shifted_right(&self, count: u64) -> Self {
        let (dropped, bits) = position(count);
        let kept = self.limbs().get(dropped..).unwrap_or_default();
        let mut shifted = Self::build(kept.len(), |out| {
            kernel::shr(out, kept, bits);
        });
        if self.negative {
            if self.trailing_zeros().is_some_and(|zeros| zeros < count) {
                shifted += 1;
            }
            shifted.negate();
        }
        shifted
    }

    /// The limbs of the two's complement, without end.
    fn twos_complement(&self) -> impl Iterator<Item = u64> {
        let flip = if self.negative { u64::MAX } else { 0 };
        let mut carry = self.negative;
        self.limbs().iter().copied().chain(std::iter::repeat(0)).map(move |limb| {
            let sum;
            (sum, carry) = (limb ^ flip).overflowing_add(carry.into());
            sum
        })
    }

    pub(super) fn bitwise(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        let negative = combine(self.negative.into(), other.negative.into()) == 1;
        let len = self.limbs().len().max(other.limbs().len()) + 1;
        let result = Self::build(len, |out| {
            let mut pairs = self.twos_complement().zip(other.twos_complement());
            for block in out.chunks_mut(1 << 18) {
                job::poll();
                block.iter_mut().zip(&mut pairs).for_each(|(out, (a, b))| *out = combine(a, b));
            }
            if negative {
                limbs::negate(out);
            }
        });
        result.with_sign(negative)
    }
}
