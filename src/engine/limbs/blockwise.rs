//! Long division, several limbs at a time.
//!
//! **Idea.** A row of products for one limb loads and stores the whole remainder, and the next digit
//! must wait for it. A product by several limbs keeps its sum in registers. So the reciprocal of the
//! divisor's top limbs is found once, and each block of the quotient is a short product by it (Barrett).
//!
//! **Invariant.** The window is stored as its complement, so that subtracting from it is adding.
//!
//! **Why it is right.** The estimate has one limb of fraction. The reciprocal is made too small, and
//! everything else is rounded down, so the estimate is never too great. In units of that limb it loses
//! 2 to the rest of the window, 9 to the reciprocal and N to the short product. So its whole part is
//! the true block unless the fraction is within [`DOUBT`] of 1, and then the remainder tells.

use super::add::complement;
use super::{ShortDivisor, add_1, schoolbook, sub_1};
use crate::engine::job;
use crate::engine::kernel::{self, WideDivisor};

/// The limbs in a block, which fill a strip of the kernel.
const WIDTH: usize = 8;
/// With a limb of fraction.
const N: usize = WIDTH + 1;
const DOUBT: u64 = 32;

/// For the top N limbs D of a divisor, a little less than B^2N/(D + 1) − B^N.
pub(super) struct ShortReciprocal {
    limbs: [u64; N],
    top: WideDivisor,
}

impl ShortReciprocal {
    /// The top bit of `d` is set.
    pub fn new(d: &[u64; N]) -> Self {
        let (divisor, mut limbs) = (ShortDivisor::normalised(*d), [0; N]);
        let mut rest = d.map(|limb| !limb);
        limbs.iter_mut().rev().for_each(|digit| *digit = divisor.bring_down(&mut rest, u64::MAX));
        // Dividing by D + 1 would give at most four less.
        if sub_1(&mut limbs, 4) != 0 {
            limbs = [0; N];
        }
        Self { limbs, top: divisor.top }
    }

    /// [`schoolbook::divide`], for a divisor that starts as the one given to [`Self::new`] does.
    pub fn divide<const ROUGH: bool>(&self, quotient: &mut [u64], window: &mut [u64], d: &[u64]) {
        let n = d.len();
        let in_blocks = if n < N { 0 } else { quotient.len() - quotient.len() % WIDTH };
        let (quotient, leading) = quotient.split_at_mut(in_blocks);
        if !leading.is_empty() {
            schoolbook::divide::<false>(leading, &mut window[in_blocks..], d, &self.top);
        }
        complement(&mut window[..in_blocks + n]);
        for index in (0..in_blocks / WIDTH).rev() {
            if n > 512 || index % 512 == 511 {
                job::poll();
            }
            let (start, end) = (index * WIDTH, (index + 1) * WIDTH);
            let dropped = if ROUGH { n.saturating_sub(end + 2) } else { 0 };
            let (rows, d) = (&mut window[start + dropped..end + n], &d[dropped..]);
            let [fraction, digits @ ..] =
                self.estimate(rows.last_chunk().expect("n is at least N"));
            let block = &mut quotient[start..end];
            block.copy_from_slice(&digits);
            if ROUGH && index == 0 {
                return;
            }
            let above = rows[d.len()];
            kernel::addmul_8(rows, d, &digits);
            if fraction > !DOUBT {
                std::hint::cold_path();
                let is_long = above.wrapping_add(rows[d.len()]) != u64::MAX;
                let remainder = &mut rows[..d.len()];
                if kernel::add_assign_n(remainder, d) != 0 && !is_long {
                    kernel::sub_assign_n(remainder, d);
                } else if add_1(block, 1) != 0 {
                    // What was left had reached the shortened divisor, and was all but equal to it.
                    return quotient[..end].fill(u64::MAX);
                }
            }
        }
        complement(&mut window[..n]);
    }

    /// A limb of fraction and then the next block, from the top limbs of the window.
    #[inline(always)]
    fn estimate(&self, top: &[u64; N]) -> [u64; N] {
        let (mut sum, mut product) = (top.map(|limb| !limb), [0; N + 1]);
        kernel::mul_high_n(&mut product, &sum, &self.limbs);
        let mut carry = false;
        for (sum, &product) in sum.iter_mut().zip(&product[1..]) {
            (*sum, carry) = sum.carrying_add(product, carry);
        }
        sum
    }
}
