//! Allocating limbs, and short results that are written straight into new memory.

use std::mem::MaybeUninit;

use super::spares::empty_limbs;
use super::{add_assign_n, mul_basecase, path};
use crate::engine::job;

/// Zeros in just this part of a buffer.
#[inline]
pub fn zeroed(limbs: &mut [MaybeUninit<u64>]) -> &mut [u64] {
    limbs.fill(MaybeUninit::new(0));
    // SAFETY: every limb has just been written.
    unsafe { limbs.assume_init_mut() }
}

/// `len` zeros. Every long pass starts with such a request, so a long one looks for cancellation.
#[inline]
pub fn zeroed_limbs(len: usize) -> Vec<u64> {
    if len > 128 {
        return many_zeros(len);
    }
    // `calloc` would pass by the spares, and the allocator's cache of small blocks.
    short_limbs(len, |limbs| zeroed(limbs))
}

/// The `len` limbs that `write` puts in new memory, and hands back to show that it has.
#[inline(always)]
fn short_limbs(len: usize, write: impl FnOnce(&mut [MaybeUninit<u64>]) -> &mut [u64]) -> Vec<u64> {
    let mut limbs = empty_limbs(len);
    let start = limbs.as_ptr();
    let written = write(&mut limbs.spare_capacity_mut()[..len]);
    assert!(written.as_ptr() == start && written.len() == len);
    // SAFETY: those are the first `len` limbs, and they have values.
    unsafe { limbs.set_len(len) };
    limbs
}

fn many_zeros(len: usize) -> Vec<u64> {
    let mut limbs = unmapped_limbs(len);
    // Mapping the pages is most of the time of a first pass, which could not be cancelled.
    if len >= SLOW_TO_MAP {
        for block in limbs.chunks_mut(1 << 18) {
            job::poll();
            block.iter_mut().step_by(512).for_each(|limb| *limb = std::hint::black_box(0));
        }
    }
    limbs
}

/// `len` zeros whose pages are left to the first pass, which can then map them on many threads.
pub fn unmapped_limbs(len: usize) -> Vec<u64> {
    let limbs = vec![0; len];
    if len >= 1 << 19 {
        job::poll();
        #[cfg(target_os = "linux")]
        prefer_huge_pages(&limbs);
    }
    limbs
}

const SLOW_TO_MAP: usize = 1 << 22;

/// A copy, which can be cancelled if it is long.
#[inline]
pub fn copied_limbs(limbs: &[u64]) -> Vec<u64> {
    if limbs.len() < SLOW_TO_MAP {
        return short_limbs(limbs.len(), |copy| copy.write_copy_of_slice(limbs));
    }
    let mut copy = zeroed_limbs(limbs.len());
    copy.copy_from_slice(limbs);
    copy
}

/// One fault then maps 2 MiB in place of 4 KiB, and the memory is as much quicker to give back.
#[cfg(target_os = "linux")]
fn prefer_huge_pages(limbs: &[u64]) {
    const HUGE_PAGE: usize = 1 << 21;
    let skipped = limbs.as_ptr().align_offset(HUGE_PAGE);
    if let Some(aligned) = limbs.get(skipped..) {
        let bytes = size_of_val(aligned) / HUGE_PAGE * HUGE_PAGE;
        // SAFETY: the range lies within `limbs`, and this advice changes no contents. It may be
        // refused, which costs only speed.
        unsafe { libc::madvise(aligned.as_ptr().cast_mut().cast(), bytes, libc::MADV_HUGEPAGE) };
    }
}

/// a + b with no leading zero added, for `b` no longer than `a`. Like [`new_product`], it spares
/// clearing the limbs first, which is much of the time of a short result.
#[inline(always)]
pub fn new_sum(a: &[u64], b: &[u64]) -> Vec<u64> {
    let (low, high) = a.split_at(b.len());
    let mut sum = empty_limbs(a.len() + 1);
    let (low_sum, high_sum) = sum.spare_capacity_mut().split_at_mut(b.len());
    let carry = match path() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: the path has ADX, and all three slices have `b.len()` limbs.
        path if path.has_adx() => unsafe {
            super::adx::add(low_sum.as_mut_ptr().cast(), low.as_ptr(), b.as_ptr(), b.len())
        },
        _ => add_assign_n(low_sum.write_copy_of_slice(low), b),
    };
    let mut carry = carry != 0;
    for (out, limb) in high_sum.iter_mut().zip(high) {
        let total;
        (total, carry) = limb.overflowing_add(carry.into());
        out.write(total);
    }
    high_sum[high.len()].write(1);
    // SAFETY: a.len() + 1 limbs have been written.
    unsafe { sum.set_len(a.len() + usize::from(carry)) };
    sum
}

/// a·b by the schoolbook, in as many limbs as both together. `b` is not empty.
#[inline(always)]
pub fn new_product(a: &[u64], b: &[u64]) -> Vec<u64> {
    assert!(!b.is_empty());
    short_limbs(a.len() + b.len(), |product| {
        #[cfg(target_arch = "x86_64")]
        if path().has_adx() {
            let out = product.as_mut_ptr().cast();
            // SAFETY: the path has ADX. Either kernel writes every limb of the product, and reads
            // none before it has written it.
            return unsafe {
                if a.len() > 4 && std::ptr::eq(a, b) {
                    super::adx::sqr_basecase(out, a.as_ptr(), a.len());
                } else {
                    super::adx::mul_basecase(out, a.as_ptr(), a.len(), b.as_ptr(), b.len());
                }
                product.assume_init_mut()
            };
        }
        cleared_product(product, a, b)
    })
}

/// [`new_product`] for four limbs by four, with no loop.
#[inline(always)]
pub fn new_product_of_fours(a: &[u64; 4], b: &[u64; 4]) -> Vec<u64> {
    short_limbs(8, |product| {
        #[cfg(target_arch = "x86_64")]
        if path().has_adx() {
            // SAFETY: the path has ADX, and the kernel writes all eight limbs.
            return unsafe {
                super::adx::mul_4_by_4(product.as_mut_ptr().cast(), a, b);
                product.assume_init_mut()
            };
        }
        cleared_product(product, a, b)
    })
}

#[inline]
fn cleared_product<'a>(out: &'a mut [MaybeUninit<u64>], a: &[u64], b: &[u64]) -> &'a mut [u64] {
    let out = zeroed(out);
    mul_basecase(out, a, b);
    out
}

/// The text of ASCII bytes, which are much quicker to check than UTF-8.
#[inline]
pub fn ascii_text(bytes: Vec<u8>) -> String {
    assert!(bytes.is_ascii());
    // SAFETY: ASCII is UTF-8.
    unsafe { String::from_utf8_unchecked(bytes) }
}
