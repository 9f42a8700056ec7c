//! Recursive division, and the choice of a method by size.
//!
//! **Idea.** Long division guesses each digit of the quotient from the leading digits, subtracts its
//! product with the divisor, and corrects the guess. Schoolbook division does this with digits of one
//! limb, in quadratic time. Nothing in it depends on the size of a digit, so recursive division takes
//! half the quotient as one digit: the guess is a division of half the size, and the subtraction is
//! one fast product. That costs O(M(n) log n), and `newton` takes over for the longest operands.
//!
//! **Invariant.** The divisor d is shifted until its top bit is set. The *window* holds what is left
//! of the dividend, and its top limbs are below d, so the next k limbs of the quotient fit in k limbs.
//!
//! **Why it is right.** The guess divides the top 2k limbs of the window by the top k of d. Dropping
//! the rest of d only makes the divisor smaller, so the guess is never too small. With the top bit
//! set, it changes the divisor by less than 2 parts in B^k, so a guess below B^k is at most two too
//! great. Subtracting the guess times the rest of d leaves a negative remainder exactly when it was,
//! and each time d is added back the guess drops by one.
//!
//! **Sources.** Knuth, The Art of Computer Programming, volume 2, §4.3.1, Algorithm D; Burnikel and
//! Ziegler, "Fast recursive division" (1998).

use super::blockwise::ShortReciprocal;
use super::newton::Reciprocal;
use super::{mul, schoolbook, sub_1, sub_assign, with_scratch};
use crate::engine::job;
use crate::engine::kernel::{self, Divisor, WideDivisor};
use crate::engine::thresholds::Threshold;

/// Divides `a` by `d`, which is no longer and whose top limb is not zero. The quotient has
/// `a.len() - d.len() + 1` limbs, and the remainder as many as `d`.
pub fn div_rem(quotient: &mut [u64], remainder: &mut [u64], a: &[u64], d: &[u64]) {
    let n = d.len();
    assert!(d.last().is_some_and(|&top| top != 0), "division by zero");
    assert!(a.len() >= n && quotient.len() == a.len() - n + 1 && remainder.len() == n);
    if let [d] = *d {
        quotient.copy_from_slice(a);
        remainder[0] = Divisor::new(d).div_rem_assign(quotient);
        return;
    }
    let shift = d[n - 1].leading_zeros();
    with_scratch(a.len() + 1, |window| {
        if shift == 0 {
            // The top digit is then 0 or 1, which a comparison tells.
            let (window, (top, low)) =
                (&mut window[..a.len()], quotient.split_last_mut().expect("a digit"));
            window.copy_from_slice(a);
            *top = divide_any(low, window, d);
            return remainder.copy_from_slice(&window[..n]);
        }
        window[a.len()] = kernel::shl(&mut window[..a.len()], a, shift);
        kernel::shl(remainder, d, shift);
        divide(quotient, window, remainder);
        kernel::shr(remainder, &window[..n], shift);
    });
}

/// Divides `window` by `d`, whose top bit is set, leaving the remainder in the low `d.len()` limbs.
/// The window is as long as `quotient` and `d` together, and its top `d.len()` limbs are below `d`.
pub(super) fn divide(quotient: &mut [u64], window: &mut [u64], d: &[u64]) {
    let n = d.len();
    if let [d] = *d {
        window[0] =
            quotient.iter_mut().zip(&*window).rfold(window[window.len() - 1], |high, step| {
                let remainder;
                (*step.0, remainder) = kernel::div_wide(high, *step.1, d);
                remainder
            });
        return;
    }
    let size = n.min(quotient.len());
    if size < Threshold::DivRecursive.limbs() {
        return Basecase::new(d, size).divide::<false>(quotient, window, d);
    }
    if suits_newton(quotient.len(), n) {
        let reciprocal = Reciprocal::new(d, quotient.len());
        return reciprocal.divide(quotient, window, &reciprocal.prepare(d));
    }
    let top = Basecase::new(d, size);
    with_scratch(n, |scratch| {
        for (index, block) in quotient.chunks_mut(n).enumerate().rev() {
            job::poll();
            let window = &mut window[index * n..][..n + block.len()];
            recursive(block, window, d, &top, scratch);
        }
    });
}

/// What long division needs of a divisor's top limbs. It serves for all that start with those.
enum Basecase {
    Limbs(WideDivisor),
    Blocks(ShortReciprocal),
}

impl Basecase {
    /// `size` is that of the division of 2n limbs by n that is as much work for each digit.
    #[inline(always)]
    fn new(d: &[u64], size: usize) -> Self {
        match d.last_chunk() {
            Some(top) if size >= Threshold::DivBlocks.limbs() => {
                Self::Blocks(ShortReciprocal::new(top))
            }
            _ => Self::Limbs(WideDivisor::new(d[d.len() - 1], d[d.len() - 2])),
        }
    }

    #[inline(always)]
    fn divide<const ROUGH: bool>(&self, quotient: &mut [u64], window: &mut [u64], d: &[u64]) {
        match self {
            Self::Limbs(top) => schoolbook::divide::<ROUGH>(quotient, window, d, top),
            Self::Blocks(reciprocal) => reciprocal.divide::<ROUGH>(quotient, window, d),
        }
    }
}

/// A long quotient spreads the cost of the reciprocal, so it allows a shorter divisor.
fn suits_newton(quotient_len: usize, divisor_len: usize) -> bool {
    let least = Threshold::DivNewton.limbs();
    quotient_len >= least
        && divisor_len >= if quotient_len / 4 >= least { least / 2 } else { least }
}

/// a·B / d, off by less than 2^8, which saves the work of the remainder. The operands are as for
/// [`div_rem`], and the quotient is one limb longer.
pub fn near_quotient(quotient: &mut [u64], a: &[u64], d: &[u64]) {
    assert!(a.len() >= d.len() && quotient.len() == a.len() - d.len() + 2);
    let shift = d[d.len() - 1].leading_zeros();
    let dropped = d.len().saturating_sub(quotient.len() + 2);
    let (a, d) = (&a[dropped..], &d[dropped..]);
    with_scratch(a.len() + 2 + d.len(), |scratch| {
        let (window, divisor) = scratch.split_at_mut(a.len() + 2);
        window[a.len() + 1] = kernel::shl(&mut window[1..=a.len()], a, shift);
        kernel::shl(divisor, d, shift);
        divide_roughly(quotient, window, divisor);
    });
}

/// [`divide`] with no remainder, for any window. Only as many limbs of the divisor matter as the
/// quotient has left, so both are cut at each halving, which costs at most two units each time, and under 2^8 in all.
pub fn divide_roughly(quotient: &mut [u64], window: &mut [u64], d: &[u64]) {
    let dropped = d.len().saturating_sub(quotient.len() + 1);
    let (window, d) = (&mut window[dropped..], &d[dropped..]);
    if reduce_top(window, d) != 0 {
        return quotient.fill(u64::MAX);
    }
    let len = quotient.len();
    if d.len() == 1 {
        divide(quotient, window, d);
    } else if len.min(d.len()) < 2 * Threshold::DivRecursive.limbs() {
        Basecase::new(d, len.min(d.len()) * 3 / 4).divide::<true>(quotient, window, d);
    } else if suits_newton(len, d.len()) {
        let reciprocal = Reciprocal::new(d, len);
        let (low, high) = quotient.split_at_mut(reciprocal.block());
        reciprocal.divide(high, &mut window[low.len()..], &reciprocal.prepare(d));
        reciprocal.estimate(low, &window[..low.len() + d.len()]);
    } else {
        let (low, high) = quotient.split_at_mut(len.min(d.len()) / 2);
        divide(high, &mut window[low.len()..], d);
        divide_roughly(low, &mut window[..low.len() + d.len()], d);
    }
}

/// [`divide`] for any window: returns the quotient's extra top bit.
pub(super) fn divide_any(quotient: &mut [u64], window: &mut [u64], d: &[u64]) -> u64 {
    let extra = reduce_top(window, d);
    divide(quotient, window, d);
    extra
}

/// Brings the top limbs of `window` below `d`, returning how many times `d` was taken from them.
fn reduce_top(window: &mut [u64], d: &[u64]) -> u64 {
    let start = window.len() - d.len();
    let top = &mut window[start..];
    let reaches = top.iter().rev().ge(d.iter().rev());
    if reaches {
        kernel::sub_assign_n(top, d);
    }
    reaches.into()
}

/// [`divide`] for a quotient no longer than `d`.
fn recursive(
    quotient: &mut [u64],
    window: &mut [u64],
    d: &[u64],
    top: &Basecase,
    scratch: &mut [u64],
) {
    let (k, n) = (quotient.len(), d.len());
    if k < Threshold::DivRecursive.limbs() / 2 {
        return top.divide::<false>(quotient, window, d);
    }
    if k == n {
        let (low, high) = quotient.split_at_mut(k / 2);
        recursive(high, &mut window[k / 2..], d, top, scratch);
        return recursive(low, &mut window[..n + k / 2], d, top, scratch);
    }
    let (d_low, d_high) = d.split_at(n - k);
    let mut extra = reduce_top(window, d_high);
    recursive(quotient, &mut window[n - k..], d_high, top, scratch);
    let (remainder, product) = (&mut window[..n], &mut scratch[..n]);
    mul(product, quotient, d_low);
    let mut borrow = kernel::sub_assign_n(remainder, product);
    if extra != 0 {
        borrow += sub_assign(&mut remainder[k..], d_low);
    }
    while borrow != 0 {
        extra -= sub_1(quotient, 1);
        borrow -= kernel::add_assign_n(remainder, d);
    }
    debug_assert_eq!(extra, 0);
}
