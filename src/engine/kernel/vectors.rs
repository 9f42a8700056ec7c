//! Wider vectors for plain loops that the compiler can vectorise by itself.

/// Runs `work` compiled for AVX2 where the path has it. Only code that is inlined into `work` gains.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if super::path().has_avx2() {
        #[target_feature(enable = "avx2,bmi2")]
        fn wide<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the path has AVX2 and BMI2.
        return unsafe { wide(work) };
    }
    work()
}
