//! Four doubles in an AVX2 register.

use std::arch::x86_64::*;

use super::fused::{Fused, doubles};
use super::{Kernel, LANES};

#[target_feature(enable = "avx2,fma,bmi2")]
pub fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.on::<Fused<Register>>()
}

/// Private, so that its methods run only under [`run`].
#[derive(Clone, Copy)]
struct Register([__m256d; 1]);

doubles!(Register, _mm256_add_pd, _mm256_sub_pd, _mm256_mul_pd, _mm256_fmadd_pd, _mm256_fmsub_pd);

impl Register {
    #[inline(always)]
    fn transpose(mut rows: [Self; LANES]) -> [Self; LANES] {
        for four in rows.as_chunks_mut().0 {
            let [Self([a]), Self([b]), Self([c]), Self([d])] = *four;
            // SAFETY: `run` has AVX2.
            unsafe {
                let even = (_mm256_unpacklo_pd(a, b), _mm256_unpacklo_pd(c, d));
                let odd = (_mm256_unpackhi_pd(a, b), _mm256_unpackhi_pd(c, d));
                *four = [
                    Self([_mm256_permute2f128_pd::<0x20>(even.0, even.1)]),
                    Self([_mm256_permute2f128_pd::<0x20>(odd.0, odd.1)]),
                    Self([_mm256_permute2f128_pd::<0x31>(even.0, even.1)]),
                    Self([_mm256_permute2f128_pd::<0x31>(odd.0, odd.1)]),
                ];
            }
        }
        rows
    }
}
