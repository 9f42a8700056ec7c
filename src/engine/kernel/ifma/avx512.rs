//! [`Lanes`] on the real instructions, one for each method.

use std::arch::x86_64::*;
use std::mem::transmute;

use super::lanes::{LANES, Lanes, Table};

#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vbmi,avx512ifma,bmi2")]
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    super::mul::<Register>(out, a, b);
}

#[target_feature(enable = "avx512f,avx512bw,avx512dq,avx512vbmi,avx512ifma,bmi2")]
pub fn sqr(out: &mut [u64], a: &[u64]) {
    super::sqr::<Register>(out, a);
}

/// Private, so that its methods run only under the two functions above.
#[derive(Clone, Copy)]
struct Register(__m512i);

/// Which of the 16 half limbs from `start` on lie within `limbs`.
#[inline(always)]
fn within(limbs: &[u64], start: usize) -> u16 {
    ((1u32 << (2 * limbs.len()).saturating_sub(start).min(16)) - 1) as u16
}

macro_rules! instructions {
    ($($name:ident($($other:ident),*) = $instruction:expr;)*) => {$(
        #[inline(always)]
        fn $name(self, $($other: Self),*) -> Self {
            // SAFETY: a register exists only where the CPU has the instruction.
            Self(unsafe { $instruction(self.0, $($other.0),*) })
        }
    )*};
}

impl Lanes for Register {
    instructions! {
        add(other) = _mm512_add_epi64;
        and(other) = _mm512_and_si512;
        shift_left(counts) = _mm512_sllv_epi64;
        shift_right(counts) = _mm512_srlv_epi64;
        add_low(a, b) = _mm512_madd52lo_epu64;
        add_high(a, b) = _mm512_madd52hi_epu64;
        after(before) = _mm512_alignr_epi64::<7>;
    }

    #[inline(always)]
    fn load(lanes: &[u64; LANES]) -> Self {
        // SAFETY: both types are 64 plain bytes.
        unsafe { transmute::<[u64; LANES], Self>(*lanes) }
    }

    #[inline(always)]
    fn lanes(self) -> [u64; LANES] {
        // SAFETY: likewise.
        unsafe { transmute::<Self, [u64; LANES]>(self) }
    }

    #[inline(always)]
    fn read(limbs: &[u64], start: usize) -> Self {
        let from = limbs.as_ptr().cast::<i32>().wrapping_add(start);
        // SAFETY: the CPU has the instruction, and its mask keeps it within `limbs`.
        Self(unsafe { _mm512_maskz_loadu_epi32(within(limbs, start), from) })
    }

    #[inline(always)]
    fn write(self, limbs: &mut [u64], start: usize) {
        let (mask, to) =
            (within(limbs, start), limbs.as_mut_ptr().cast::<i32>().wrapping_add(start));
        // SAFETY: likewise.
        unsafe { _mm512_mask_storeu_epi32(to, mask, self.0) }
    }

    #[inline(always)]
    fn permute_bytes(self, table: &Table) -> Self {
        // SAFETY: the CPU has the instruction, and a table is 64 plain bytes.
        Self(unsafe { _mm512_permutexvar_epi8(transmute::<Table, __m512i>(*table), self.0) })
    }

    #[inline(always)]
    fn exceeding(self, limits: Self) -> u8 {
        // SAFETY: the CPU has the instruction.
        unsafe { _mm512_cmpgt_epu64_mask(self.0, limits.0) }
    }

    #[inline(always)]
    fn increment(self, mask: u8) -> Self {
        // SAFETY: likewise.
        Self(unsafe { _mm512_mask_add_epi64(self.0, mask, self.0, Self::splat(1).0) })
    }
}
