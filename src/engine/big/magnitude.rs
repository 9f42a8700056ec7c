//! Storage for limbs: inline when there are few.

use crate::engine::kernel::{HeapLimbs, copied_limbs, zeroed_limbs};
use crate::engine::limbs::trimmed;

/// The most limbs that need no heap.
pub(super) const INLINE: usize = 4;

/// Limbs with no leading zeros. They are inline exactly when they fit, and then padded with zeros.
pub(super) enum Magnitude {
    Inline { len: Length, limbs: [u64; INLINE] },
    Heap(HeapLimbs),
}

/// A whole word with spare values for the enum's tag, so that moves copy aligned words only.
#[derive(Clone, Copy)]
#[repr(usize)]
pub(super) enum Length {
    Zero,
    One,
    Two,
    Three,
    Four,
}

impl Clone for Magnitude {
    #[inline]
    fn clone(&self) -> Self {
        match *self {
            Self::Inline { len, limbs } => Self::Inline { len, limbs },
            Self::Heap(ref limbs) => Self::Heap(copied_limbs(limbs).into()),
        }
    }
}

impl Magnitude {
    #[inline]
    pub const fn from_u128(value: u128) -> Self {
        Self::from_array([value as u64, (value >> 64) as u64, 0, 0])
    }

    #[inline]
    pub const fn from_array(limbs: [u64; INLINE]) -> Self {
        let len = match limbs {
            [0, 0, 0, 0] => Length::Zero,
            [_, 0, 0, 0] => Length::One,
            [_, _, 0, 0] => Length::Two,
            [_, _, _, 0] => Length::Three,
            _ => Length::Four,
        };
        Self::Inline { len, limbs }
    }

    #[inline(always)]
    pub fn from_limbs(limbs: &[u64]) -> Self {
        let limbs = trimmed(limbs);
        if limbs.len() > INLINE {
            return Self::Heap(copied_limbs(limbs).into());
        }
        Self::from_array(std::array::from_fn(|i| limbs.get(i).copied().unwrap_or(0)))
    }

    #[inline(always)]
    pub fn from_vec(mut limbs: Vec<u64>) -> Self {
        let len = trimmed(&limbs).len();
        limbs.truncate(len);
        let limbs = HeapLimbs::from(limbs);
        // A short result of long operands must not keep their capacity.
        if len <= INLINE || limbs.capacity() > 4 * len + 64 {
            return Self::copy_of(&limbs);
        }
        Self::Heap(limbs)
    }

    #[inline(never)]
    fn copy_of(limbs: &[u64]) -> Self {
        Self::from_limbs(limbs)
    }

    /// Short results are made on the stack, so that those that fit inline never touch the heap.
    #[inline(always)]
    pub fn build(len: usize, fill: impl FnOnce(&mut [u64])) -> Self {
        let mut short = [0; 2 * INLINE];
        let mut long = Vec::new();
        let is_short = len <= short.len();
        fill(if is_short {
            &mut short[..len]
        } else {
            long = zeroed_limbs(len);
            &mut long
        });
        if is_short { Self::from_limbs(&short[..len]) } else { Self::from_vec(long) }
    }

    #[inline]
    pub fn limbs(&self) -> &[u64] {
        match self {
            Self::Inline { len, limbs } => &limbs[..*len as usize],
            Self::Heap(limbs) => limbs,
        }
    }

    #[inline]
    pub fn into_vec(self) -> Vec<u64> {
        match self {
            Self::Inline { .. } => self.limbs().to_vec(),
            Self::Heap(mut limbs) => std::mem::take(&mut *limbs),
        }
    }

    /// Restores the invariant after the limbs were changed in place.
    #[inline]
    pub fn trim(&mut self) {
        if let Self::Heap(limbs) = self
            && limbs.last() == Some(&0)
        {
            *self = Self::from_vec(std::mem::take(&mut **limbs));
        }
    }
}
