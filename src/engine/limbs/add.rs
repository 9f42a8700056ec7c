//! Comparing, adding and subtracting slices of unequal length.

use std::cmp::Ordering;

use crate::engine::kernel;

/// `a` without its leading zero limbs.
#[inline]
pub fn trimmed(mut a: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = a {
        a = rest;
    }
    a
}

/// The position of the highest set bit, counting from 1; 0 for zero.
#[inline]
pub fn bits(a: &[u64]) -> u64 {
    let a = trimmed(a);
    a.last().map_or(0, |top| 64 * a.len() as u64 - u64::from(top.leading_zeros()))
}

/// Fills `out` with the bits of `a` from bit `lowest` up. Those beyond either end are zero.
#[inline(always)]
pub fn bit_field(out: &mut [u64], a: &[u64], lowest: i64) {
    let limb = |index: i64| usize::try_from(index).ok().and_then(|i| a.get(i)).map_or(0, |&x| x);
    let (first, shift) = (lowest >> 6, lowest & 63);
    let mut low = limb(first);
    for (out, index) in out.iter_mut().zip(first + 1..) {
        let high = limb(index);
        (*out, low) = (low >> shift | high << 1 << (63 - shift), high);
    }
}

/// Compares by value.
#[inline]
pub fn cmp(a: &[u64], b: &[u64]) -> Ordering {
    let (a, b) = (trimmed(a), trimmed(b));
    a.len().cmp(&b.len()).then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// acc += x, returning the carry.
#[inline]
pub fn add_1(acc: &mut [u64], mut x: u64) -> u64 {
    for limb in acc {
        let carry;
        (*limb, carry) = limb.overflowing_add(x);
        if !carry {
            return 0;
        }
        x = 1;
    }
    x
}

/// acc −= x, returning the borrow.
#[inline]
pub fn sub_1(acc: &mut [u64], mut x: u64) -> u64 {
    for limb in acc {
        let borrow;
        (*limb, borrow) = limb.overflowing_sub(x);
        if !borrow {
            return 0;
        }
        x = 1;
    }
    x
}

/// Replaces `acc` by its two's complement.
pub fn negate(acc: &mut [u64]) {
    complement(acc);
    add_1(acc, 1);
}

/// Flips every bit.
#[inline]
pub(super) fn complement(acc: &mut [u64]) {
    acc.iter_mut().for_each(|limb| *limb = !*limb);
}

/// out = a + b, returning the carry; `out` is as long as `a`, and `b` no longer.
#[inline]
pub fn add(out: &mut [u64], a: &[u64], b: &[u64]) -> u64 {
    let (low, high) = out.split_at_mut(b.len());
    let carry = kernel::add_n(low, &a[..b.len()], b);
    if a.len() == b.len() {
        return carry;
    }
    high.copy_from_slice(&a[b.len()..]);
    add_1(high, carry)
}

/// out = a − b, returning the borrow; `out` is as long as `a`, and `b` no longer.
#[inline]
pub fn sub(out: &mut [u64], a: &[u64], b: &[u64]) -> u64 {
    let (low, high) = out.split_at_mut(b.len());
    let borrow = kernel::sub_n(low, &a[..b.len()], b);
    if a.len() == b.len() {
        return borrow;
    }
    high.copy_from_slice(&a[b.len()..]);
    sub_1(high, borrow)
}

/// acc += b, returning the carry; `b` is no longer than `acc`.
#[inline]
pub fn add_assign(acc: &mut [u64], b: &[u64]) -> u64 {
    let (low, high) = acc.split_at_mut(b.len());
    add_1(high, kernel::add_assign_n(low, b))
}

/// acc −= b, returning the borrow; `b` is no longer than `acc`.
#[inline]
pub fn sub_assign(acc: &mut [u64], b: &[u64]) -> u64 {
    let (low, high) = acc.split_at_mut(b.len());
    sub_1(high, kernel::sub_assign_n(low, b))
}

/// out = |a − b|, returning whether a < b; `out` is as long as `a`, and `b` no longer.
#[inline]
pub(super) fn abs_diff(out: &mut [u64], a: &[u64], b: &[u64]) -> bool {
    let (a_low, a_high) = a.split_at(b.len());
    let less = trimmed(a_high).is_empty() && a_low.iter().rev().lt(b.iter().rev());
    if less {
        let (low, high) = out.split_at_mut(b.len());
        kernel::sub_n(low, b, a_low);
        high.iter_mut().for_each(|limb| *limb = 0);
    } else {
        sub(out, a, b);
    }
    less
}

/// acc += x, returning the signed carry.
#[inline]
pub(super) fn add_signed(acc: &mut [u64], mut x: i128) -> i128 {
    for limb in acc {
        if x == 0 {
            break;
        }
        x += i128::from(*limb);
        (*limb, x) = (x as u64, x >> 64);
    }
    x
}
