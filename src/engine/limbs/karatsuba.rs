//! Karatsuba's product: three half-size products in place of four.
//!
//! With a = a0 + a1·X and b = b0 + b1·X, the middle coefficient is a0·b0 + a1·b1 − (a0−a1)(b0−b1).
//! Differences, unlike sums, need no extra limb.

use super::add::abs_diff;
use super::mul::{mul_in, sqr_in};
use super::{add_1, add_assign, sub_assign};
use crate::engine::kernel;

/// Whether the shorter operand reaches well past the middle of the longer.
pub(super) fn suits(longer: usize, shorter: usize) -> bool {
    shorter > longer.div_ceil(2)
}

pub(super) fn mul(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let half = a.len().div_ceil(2);
    let ((a0, a1), (b0, b1)) = (a.split_at(half), b.split_at(half));
    let (middle, scratch) = scratch.split_at_mut(2 * half);
    let (low, high) = out.split_at_mut(2 * half);
    let (a_gap, b_gap) = low.split_at_mut(half);
    let negative = abs_diff(a_gap, a0, a1) != abs_diff(b_gap, b0, b1);
    mul_in(middle, a_gap, b_gap, scratch);
    mul_in(low, a0, b0, scratch);
    mul_in(high, a1, b1, scratch);
    recombine(out, middle, negative);
}

pub(super) fn sqr(out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    let half = a.len().div_ceil(2);
    let (a0, a1) = a.split_at(half);
    let (middle, scratch) = scratch.split_at_mut(2 * half);
    let (low, high) = out.split_at_mut(2 * half);
    abs_diff(&mut low[..half], a0, a1);
    sqr_in(middle, &low[..half], scratch);
    sqr_in(low, a0, scratch);
    sqr_in(high, a1, scratch);
    recombine(out, middle, false);
}

/// Adds (low + high ∓ middle)·X to `out`, which holds low + high·X². The two inner quarters both
/// need their own sum, so it is made once. Carries off the top cancel, as the product fits.
fn recombine(out: &mut [u64], middle: &[u64], negative: bool) {
    let half = middle.len() / 2;
    let (first, rest) = out.split_at_mut(half);
    let (second, rest) = rest.split_at_mut(half);
    let (third, fourth) = rest.split_at_mut(half);
    let shared = kernel::add_assign_n(third, second);
    let into_third = shared + kernel::add_n(second, third, first);
    let into_fourth = shared + add_assign(third, fourth);
    add_1(fourth, into_fourth);
    add_1(rest, into_third);
    if negative {
        add_assign(&mut out[half..], middle);
    } else {
        sub_assign(&mut out[half..], middle);
    }
}
