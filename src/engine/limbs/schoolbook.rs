//! Long division, a limb at a time. `div` explains it.

use super::bit_field;
use crate::engine::job;
use crate::engine::kernel::{self, WideDivisor};

#[inline(always)]
pub(super) fn pair(limbs: &[u64]) -> u128 {
    u128::from(limbs[1]) << 64 | u128::from(limbs[0])
}

/// Takes the next digit's multiple of `d` from `row`, which is as long. `high` stands for the row's
/// top limb and the one above it, and afterwards for the row's top two.
#[inline(always)]
fn take_digit(
    high: &mut u128,
    row: &mut [u64],
    d: &[u64],
    top: &WideDivisor,
    submul_1: impl Fn(&mut [u64], &[u64], u64) -> u64,
) -> u64 {
    let n = d.len();
    if *high == top.get() {
        std::hint::cold_path();
        // The three-limb quotient would overflow, and B − 1 is then the true digit.
        row[n - 1] = *high as u64;
        submul_1(row, d, u64::MAX);
        *high = pair(&row[n - 2..]);
        return u64::MAX;
    }
    let (estimate, remainder) = top.div_rem(*high, row[n - 2]);
    let (row, d) = (&mut row[..n - 2], &d[..n - 2]);
    let negative;
    (*high, negative) = remainder.overflowing_sub(submul_1(row, d, estimate).into());
    if negative {
        std::hint::cold_path();
        let mut carry = false;
        for (limb, &d) in row.iter_mut().zip(d) {
            (*limb, carry) = limb.carrying_add(d, carry);
        }
        *high = high.wrapping_add(top.get()).wrapping_add(carry.into());
        return estimate - 1;
    }
    estimate
}

/// [`take_digit`] by a `guess`, which also leaves a guess for the next digit. If the guess is wrong,
/// or nearly so, nothing else is changed.
///
/// The next guess comes from the top three limbs of `d` alone, so it need not wait for the row.
#[inline(always)]
fn try_digit(
    high: &mut u128,
    row: &mut [u64],
    d: &[u64],
    top: &WideDivisor,
    guess: &mut u64,
) -> Option<u64> {
    let (n, digit) = (d.len(), *guess);
    let (low, carry) = digit.carrying_mul(top.get() as u64, 0);
    let (low, borrow) = row[n - 2].overflowing_sub(low);
    let above = u128::from(digit) * (top.get() >> 64) + u128::from(carry);
    let (above, _) = high.borrowing_sub(above, borrow);
    let rest = pair(&[low, above as u64]);
    let (row, d) = (&mut row[..n - 2], &d[..n - 2]);
    let foreseen = d.last().map_or(0, |&third| digit.carrying_mul(third, 0).1);
    *guess = top.guess(rest.wrapping_sub(foreseen.into()));
    let (rest, negative) = rest.overflowing_sub(kernel::submul_1(row, d, digit).into());
    if above >> 64 != 0 || negative || rest >= top.get() {
        std::hint::cold_path();
        kernel::addmul_1(row, d, digit);
        return None;
    }
    *high = rest;
    Some(digit)
}

/// [`super::div::divide`] for a divisor of two limbs or more, whose top two are `top`.
///
/// If it is `ROUGH`, each digit meets only two limbs more of `d` than there are digits left, and there
/// is no remainder. All that is dropped moves the quotient by a sliver of a unit before its floor.
pub(super) fn divide<const ROUGH: bool>(
    quotient: &mut [u64],
    window: &mut [u64],
    d: &[u64],
    top: &WideDivisor,
) {
    let n = d.len();
    let mut high = pair(&window[window.len() - 2..]);
    let poll_mask = if n > 4096 { 0 } else { 4095 };
    let mut guess = top.guess(high);
    for i in (0..quotient.len()).rev() {
        if (i + 1) & poll_mask == 0 {
            std::hint::cold_path();
            job::poll();
        }
        let dropped = if ROUGH { n.saturating_sub(i + 3) } else { 0 };
        let (row, d) = (&mut window[i + dropped..i + n], &d[dropped..]);
        if let Some(digit) = try_digit(&mut high, row, d, top, &mut guess) {
            quotient[i] = digit;
            continue;
        }
        // What is left may reach the shortened divisor, and is then all but equal to it.
        if ROUGH && high == top.get() && row[1..d.len() - 1] == d[..d.len() - 2] {
            return quotient[..=i].fill(u64::MAX);
        }
        quotient[i] = take_digit(&mut high, row, d, top, kernel::submul_1);
        guess = top.guess(high);
    }
    (window[n - 2], window[n - 1]) = (high as u64, (high >> 64) as u64);
}

/// A divisor of so few limbs, at least two, that the remainder stays in registers.
pub struct ShortDivisor<const N: usize> {
    /// Shifted until its top bit is set.
    limbs: [u64; N],
    shift: u32,
    pub(super) top: WideDivisor,
}

impl<const N: usize> ShortDivisor<N> {
    /// The top limb is not zero.
    #[inline(always)]
    pub fn new(d: [u64; N]) -> Self {
        let shift = d[N - 1].leading_zeros();
        Self { shift, ..Self::normalised(std::array::from_fn(|i| shifted_limb(&d, i, shift))) }
    }

    /// The top bit is set.
    #[inline(always)]
    pub(super) fn normalised(limbs: [u64; N]) -> Self {
        Self { limbs, shift: 0, top: WideDivisor::new(limbs[N - 1], limbs[N - 2]) }
    }

    /// Brings down `limb` after a remainder that is kept shifted, and returns the digit.
    #[inline(always)]
    pub(super) fn bring_down(&self, rest: &mut [u64; N], limb: u64) -> u64 {
        let mut high = pair(&rest[N - 2..]);
        *rest = std::array::from_fn(|j| if j == 0 { limb } else { rest[j - 1] });
        let digit = take_digit(&mut high, rest, &self.limbs, &self.top, kernel::submul_1_inline);
        (rest[N - 2], rest[N - 1]) = (high as u64, (high >> 64) as u64);
        digit
    }

    /// Writes the low limbs of the quotient of `a`, and returns the remainder. The quotient has
    /// `a.len() - N + 1` limbs, or one fewer if its top limb is known to be zero.
    #[inline(always)]
    pub fn div_rem(&self, quotient: &mut [u64], a: &[u64]) -> [u64; N] {
        let limb = |index: usize| shifted_limb(a, index, self.shift);
        let mut len = quotient.len();
        let top_is_a_bit = self.shift == 0 && len + N > a.len();
        len -= usize::from(top_is_a_bit);
        let mut rest: [u64; N] = std::array::from_fn(|i| limb(len + i));
        if top_is_a_bit {
            let (mut less, mut borrow) = (rest, false);
            for (limb, &d) in less.iter_mut().zip(&self.limbs) {
                (*limb, borrow) = limb.borrowing_sub(d, borrow);
            }
            rest =
                std::array::from_fn(|i| std::hint::select_unpredictable(borrow, rest[i], less[i]));
            quotient[len] = (!borrow).into();
        }
        for (i, digit) in quotient[..len].iter_mut().enumerate().rev() {
            if i % 4096 == 4095 {
                job::poll();
            }
            *digit = self.bring_down(&mut rest, limb(i));
        }
        let mut remainder = [0; N];
        bit_field(&mut remainder, &rest, i64::from(self.shift % 64));
        remainder
    }
}

/// Limb `index` of a·2^shift.
#[inline(always)]
fn shifted_limb(a: &[u64], index: usize, shift: u32) -> u64 {
    let limb = |index: usize| a.get(index).copied().unwrap_or(0);
    limb(index) << shift | limb(index.wrapping_sub(1)) >> 1 >> (63 - shift)
}
