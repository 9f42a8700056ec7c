//! Square roots by Zimmermann's recursion.
//!
//! Let s and r be the root and remainder of the top half. One Newton step gives the low half of the
//! root: q = (r·X + next quarter) / 2s. When the top limb is at least B/4, s·X + q is the root or
//! one more, and the sign of the new remainder says which.

use super::div::divide_any;
use super::{add_1, sqr, sub_1, sub_assign, with_scratch};
use crate::engine::kernel;

/// The root and remainder of `a`, whose top limb is not zero. The root has half its limbs, rounded
/// up, and the remainder one more than the root.
pub fn sqrt_rem(root: &mut [u64], remainder: &mut [u64], a: &[u64]) {
    let n = root.len();
    assert!(n == a.len().div_ceil(2) && remainder.len() == n + 1 && a[a.len() - 1] != 0);
    let (padding, shift) = (a.len() % 2, a[a.len() - 1].leading_zeros() & !1);
    with_scratch(2 * n + 1, |window| {
        kernel::shl(&mut window[padding..2 * n], a, shift);
        window[n] = normalised(root, &mut window[..2 * n]);
        // The root is s·2^k + t, and the true remainder (r + 2t·root − t²) / 4^k. As t² < 4^k,
        // dropping it changes only bits that the shift discards.
        let k = 32 * padding as u32 + shift / 2;
        let excess = root[0] & ((1 << k) - 1);
        window[n] += kernel::addmul_1(&mut window[..n], root, 2 * excess);
        kernel::shr_assign(root, k);
        remainder[n] = 0;
        kernel::shr(&mut remainder[..n + 1 - padding], &window[padding..=n], shift);
    });
}

/// The root of `top`·B^2k within two units, where `root` has k limbs more than half of `top`, and
/// at most twice that half. The top limb is at least B/4. Any fraction of `top` is allowed for.
///
/// The root s of `top` comes with its remainder r, and the low limbs are a Newton step r·B^k/2s. As
/// 2s ≥ B^k, the fraction, the curvature and the division each cost about a unit at most, and not
/// all in one direction.
pub fn near_root(root: &mut [u64], top: &[u64]) {
    let (n, k) = (root.len(), root.len() - top.len() / 2);
    let (low, high) = root.split_at_mut(k);
    with_scratch(k + top.len(), |window| {
        window[k..].copy_from_slice(top);
        let extra = normalised(high, &mut window[k..]);
        let halved = &mut window[..n];
        kernel::shr_assign(&mut halved[k - 1..], 1);
        halved[n - 1] |= extra << 63;
        // Only r = 2s overflows, and the root is then just short of the next multiple of B^k.
        if divide_any(low, halved, high) != 0 {
            low.fill(u64::MAX);
        }
    });
}

/// The root of `window`, twice as long and with a top limb of at least B/4. The remainder is left
/// in the low half, and its extra top bit is returned.
fn normalised(root: &mut [u64], window: &mut [u64]) -> u64 {
    let n = root.len();
    if n == 1 {
        let value = u128::from(window[1]) << 64 | u128::from(window[0]);
        root[0] = two_limb_root(value);
        let remainder = value - u128::from(root[0]).pow(2);
        window[0] = remainder as u64;
        return (remainder >> 64) as u64;
    }
    let half = n / 2;
    let (low, high) = root.split_at_mut(half);
    let mut extra = normalised(high, &mut window[2 * half..]);
    if extra != 0 {
        kernel::sub_assign_n(&mut window[2 * half..n + half], high);
    }
    // Divide by s and halve, since 2s would not fit.
    extra += divide_any(low, &mut window[half..n + half], high);
    let odd = kernel::shr_assign(low, 1) != 0;
    low[half - 1] |= extra << 63;
    extra >>= 1;
    let (remainder, square) = window.split_at_mut(n);
    let mut top = if odd { kernel::add_assign_n(&mut remainder[half..], high) as i64 } else { 0 };
    // If `extra` is set then q = X exactly, and `low` is zero.
    sqr(&mut square[..2 * half], low);
    top -= sub_assign(remainder, &square[..2 * half]) as i64;
    top -= sub_1(&mut remainder[2 * half..], extra) as i64;
    let overflow = add_1(high, extra);
    if top < 0 {
        top += (kernel::addmul_1(remainder, root, 2) + 2 * overflow) as i64;
        top -= sub_1(remainder, 1) as i64;
        sub_1(root, 1);
    }
    top as u64
}

/// The root of a value of at least 2^126: a double gives 52 bits, and one Newton step, which never
/// falls short, the rest.
fn two_limb_root(value: u128) -> u64 {
    let high = (value >> 64) as u64;
    let guess = ((high as f64).sqrt() * 2f64.powi(32)) as u64;
    let mut root = if high < guess {
        guess.midpoint(kernel::div_wide(high, value as u64, guess).0)
    } else {
        u64::MAX
    };
    while u128::from(root).pow(2) > value {
        root -= 1;
    }
    root
}
