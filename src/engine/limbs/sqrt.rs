//! Square roots by Zimmermann's recursion.
//!
//! Let s and r be the root and remainder of the top half. One Newton step gives the low half of the
//! root: q = (r·X + next quarter) / 2s. When the top limb is at least B/4, s·X + q is the root or
//! one more, and the sign of the new remainder says which. Short roots are found a limb at a time
//! instead, by the same step with X = B, as a long division whose divisor is the root so far.

use super::div::{divide_any, divide_roughly};
use super::schoolbook::pair;
use super::{add_1, bit_field, bits, sqr, sub_1, sub_assign, with_scratch};
use crate::engine::kernel::{self, WideDivisor};

/// The longest root that is found a limb at a time.
const LONGEST_BY_LIMBS: usize = 24;
/// [`near_root`] is off by less than 2^this units.
pub const NEAR_ROOT_ERROR_BITS: u32 = 9;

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

/// The leading limbs of √(a·2^exponent), at least two of them, within [`NEAR_ROOT_ERROR_BITS`].
/// Returns the exponent of their last place. `a` is not zero. Two limbs are exact, rounded down.
///
/// The root s of the top half comes with its remainder r, and the k low limbs are a Newton step
/// r·B^k/2s. As 2s ≥ B^k, the rest of `a` and the curvature each cost about a unit at most, and the
/// division under 2^8.
#[inline]
pub fn near_root(root: &mut [u64], a: &[u64], exponent: i64) -> i64 {
    let (n, k) = (root.len(), root.len() / 2);
    if let [low, high] = root {
        let unit;
        ([*low, *high], unit) = leading_root(a, exponent);
        return unit;
    }
    let unit = root_unit(a, exponent, n);
    let lowest = 2 * unit - exponent;
    let (low, high) = root.split_at_mut(k);
    with_scratch(2 * n - k, |window| {
        bit_field(&mut window[k..], a, lowest + 128 * k as i64);
        let extra = normalised(high, &mut window[k..]);
        let halved = &mut window[..n];
        kernel::shr_assign(&mut halved[k - 1..], 1);
        halved[n - 1] |= extra << 63;
        // Only r = 2s overflows, and the root is then just short of the next multiple of B^k.
        divide_roughly(low, halved, high);
    });
    unit
}

/// [`near_root`] for two limbs, which stay in registers.
#[inline(always)]
pub fn leading_root(a: &[u64], exponent: i64) -> ([u64; 2], i64) {
    let (unit, mut window) = (root_unit(a, exponent, 2), [0; 4]);
    bit_field(&mut window, a, 2 * unit - exponent);
    (four_limb_root(&mut window).0, unit)
}

/// The exponent of the last place of a root that fills `len` limbs.
#[inline(always)]
fn root_unit(a: &[u64], exponent: i64, len: usize) -> i64 {
    ((bits(a) as i64 + exponent + 1) >> 1) - 64 * len as i64
}

/// The root of `window`, twice as long and with a top limb of at least B/4. The remainder is left
/// in the low half, and its extra top bit is returned.
fn normalised(root: &mut [u64], window: &mut [u64]) -> u64 {
    let n = root.len();
    if n == 1 {
        let remainder;
        (root[0], remainder) = two_limb_root(pair(window));
        window[0] = remainder as u64;
        return (remainder >> 64) as u64;
    }
    if n <= LONGEST_BY_LIMBS {
        return limb_by_limb(root, window);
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

/// [`normalised`] for a short root of at least two limbs.
///
/// A digit q after the root s takes (s·B + q/2)·q from half the remainder, so the window is halved,
/// and has a limb more below for the bit that falls out. The top two limbs of s give a digit that is
/// right or, rarely, one too great.
fn limb_by_limb(root: &mut [u64], window: &mut [u64]) -> u64 {
    let n = root.len();
    let (leading, extra) = four_limb_root(window.last_chunk_mut().expect("two limbs of root"));
    root[n - 2..].copy_from_slice(&leading);
    if n == 2 {
        return extra;
    }
    window[2 * n - 2] = extra;
    kernel::shl_assign(&mut window[..2 * n - 1], 63);
    let top = WideDivisor::new(leading[1], leading[0]);
    let (mut divisor, mut high) = ([0; LONGEST_BY_LIMBS + 1], pair(&window[2 * n - 3..]));
    divisor[n - 1..=n].copy_from_slice(&leading);
    for i in (0..n - 2).rev() {
        let (row, d) = (&mut window[2 * i..=i + n], &mut divisor[i..=n]);
        let len = d.len();
        let mut digit = u64::MAX;
        if high == top.get() {
            [d[0], d[1], row[len - 1]] = [digit << 63, digit >> 1, high as u64];
            kernel::submul_1(row, d, digit);
            high = pair(&row[len - 2..]);
        } else {
            (digit, high) = top.div_rem(high, row[len - 2]);
            [d[0], d[1]] = [digit << 63, digit >> 1];
            let (row, d) = (&mut row[..len - 2], &mut d[..len - 2]);
            let negative;
            (high, negative) = high.overflowing_sub(kernel::submul_1(row, d, digit).into());
            if negative {
                digit -= 1;
                [d[0], d[1]] = [1 << 63, digit];
                high =
                    high.wrapping_add(top.get()).wrapping_add(kernel::add_assign_n(row, d).into());
            }
        }
        (d[1], root[i]) = (digit, digit);
    }
    [window[n - 1], window[n]] = [high as u64, (high >> 64) as u64];
    kernel::shr_assign(&mut window[..=n], 63);
    window[n]
}

/// [`normalised`] for a root of two limbs, which is returned too.
#[inline(always)]
fn four_limb_root(window: &mut [u64; 4]) -> ([u64; 2], u64) {
    let (high, rest) = two_limb_root(pair(&window[2..]));
    let half = rest << 63 | u128::from(window[1] >> 1);
    let low = match (half >> 64) as u64 {
        top if top < high => kernel::div_wide(top, half as u64, high).0,
        _ => u64::MAX,
    };
    let left = (half - u128::from(low) * u128::from(high)) << 1 | u128::from(window[1] & 1);
    let (remainder, borrow) =
        pair(&[window[0], left as u64]).overflowing_sub(u128::from(low).pow(2));
    let extra = (left >> 64) as i64 - i64::from(borrow);
    // If that is negative, the root is one less, and the remainder has both roots added to it.
    let (guess, mask) = (pair(&[low, high]), i128::from(extra >> 63) as u128);
    let root = guess.wrapping_add(mask);
    let (remainder, first) = remainder.overflowing_add(guess & mask);
    let (remainder, second) = remainder.overflowing_add(root & mask);
    [window[0], window[1]] = [remainder as u64, (remainder >> 64) as u64];
    ([root as u64, (root >> 64) as u64], (extra + i64::from(first) + i64::from(second)) as u64)
}

/// The root and remainder of a value of at least 2^126.
///
/// A double gives the root within 2^12. One Newton step never falls short, and in doubles it errs by
/// far less than the thousandth that is added to it.
#[inline(always)]
fn two_limb_root(value: u128) -> (u64, u128) {
    const OFFSET: i64 = 1 << 14;
    let quarter = ((value >> 66) as i64 as f64).sqrt() * (1u64 << 31) as f64;
    let guess = (quarter as i64).min((1 << 62) - 1) as u64 * 4;
    let excess = (value.wrapping_sub(u128::from(guess).pow(2)) >> 16) as i64;
    let step = (excess as f64 * (8192.0 / quarter) + (OFFSET as f64 + 0.001)) as i64 - OFFSET;
    let mut root = guess.saturating_add_signed(step);
    if u128::from(root).pow(2) > value {
        std::hint::cold_path();
        root -= 1;
    }
    (root, value - u128::from(root).pow(2))
}
