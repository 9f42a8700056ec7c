//! Four doubles in two NEON registers.

use std::arch::aarch64::*;

use super::field::{Zip, transposed_by_zips};
use super::fused::{Fused, doubles};
use super::{Kernel, LANES};

#[target_feature(enable = "neon")]
pub fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.on::<Fused<Pair>>()
}

/// Private, so that its methods run only under [`run`].
#[derive(Clone, Copy)]
struct Pair([float64x2_t; 2]);

doubles!(Pair, vaddq_f64, vsubq_f64, vmulq_f64, mul_add, mul_sub);

#[inline]
#[target_feature(enable = "neon")]
fn mul_add(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t {
    vfmaq_f64(c, a, b)
}

#[inline]
#[target_feature(enable = "neon")]
fn mul_sub(a: float64x2_t, b: float64x2_t, c: float64x2_t) -> float64x2_t {
    vfmaq_f64(vnegq_f64(c), a, b)
}

impl Pair {
    #[inline(always)]
    fn transpose(rows: [Self; LANES]) -> [Self; LANES] {
        transposed_by_zips(rows)
    }
}

impl Zip for Pair {
    #[inline(always)]
    fn zip(self, other: Self) -> [Self; 2] {
        let mut zipped = [self; 2];
        for (i, (a, b)) in self.0.into_iter().zip(other.0).enumerate() {
            // SAFETY: `run` has NEON.
            zipped[i].0 = unsafe { [vzip1q_f64(a, b), vzip2q_f64(a, b)] };
        }
        zipped
    }
}
