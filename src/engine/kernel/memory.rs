//! Allocating limbs.

/// `len` zeros.
#[inline]
pub fn zeroed_limbs(len: usize) -> Vec<u64> {
    #[allow(unused_mut)]
    let mut limbs = vec![0; len];
    #[cfg(target_os = "linux")]
    if len >= 1 << 19 {
        prefer_huge_pages(&mut limbs);
    }
    limbs
}

/// One fault then maps 2 MiB in place of 4 KiB, and the memory is as much quicker to give back.
#[cfg(target_os = "linux")]
fn prefer_huge_pages(limbs: &mut [u64]) {
    const HUGE_PAGE: usize = 1 << 21;
    let skipped = limbs.as_ptr().align_offset(HUGE_PAGE);
    if let Some(aligned) = limbs.get_mut(skipped..) {
        let bytes = size_of_val(aligned) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies within `limbs`, and this advice changes no contents. It may be
        // refused, which costs only speed.
        unsafe { libc::madvise(aligned.as_mut_ptr().cast(), bytes, libc::MADV_HUGEPAGE) };
    }
}
