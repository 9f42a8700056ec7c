//! Division by multiplying with a reciprocal, which Newton's iteration finds.
//!
//! The quotient comes in blocks. The top of the dividend times the reciprocal gives a block, and
//! with one limb to spare in each factor that is off by at most one. The remainder is then known to
//! be short, so it needs only a cyclic product; its sign and size show the error.

use super::div::divide;
use super::wrapped::{Multiplier, is_negative};
use super::{add_1, add_assign, cmp, negate, sub_1, sub_assign};
use crate::engine::job;
use crate::engine::kernel::zeroed_limbs;
use crate::engine::thresholds::Threshold;

/// A divisor whose top bit is set, ready for quotients of about one length.
pub(super) struct Reciprocal {
    /// Of the divisor's top `block + 1` limbs.
    inverse: Multiplier,
    block: usize,
}

impl Reciprocal {
    pub fn new(d: &[u64], quotient_len: usize) -> Self {
        let n = d.len();
        // Halving the reciprocal saves more than a second block costs, unless the blocks are short.
        let fewest = if 3 * quotient_len < n { 1 } else { 2 };
        let block = quotient_len.div_ceil(quotient_len.div_ceil(n - 1).max(fewest));
        let inverse = Multiplier::new(reciprocal(&d[n - block - 1..]), block + 1, 2 * block + 3);
        Self { inverse, block }
    }

    /// `d`, made ready for the remainders.
    pub fn prepare(&self, d: &[u64]) -> Multiplier {
        Multiplier::new(d.to_vec(), self.block, d.len() + 1)
    }

    pub fn block(&self) -> usize {
        self.block
    }

    /// [`divide`] by the prepared divisor.
    pub fn divide(&self, quotient: &mut [u64], window: &mut [u64], divisor: &Multiplier) {
        let (d, n) = (divisor.limbs(), divisor.limbs().len());
        for (index, block) in quotient.chunks_mut(self.block).enumerate().rev() {
            let window = &mut window[index * self.block..][..n + block.len()];
            self.estimate(block, window);
            let mut remainder = divisor.residual(window, block, n + 1);
            job::poll();
            while is_negative(&remainder) {
                add_assign(&mut remainder, d);
                sub_1(block, 1);
            }
            while cmp(&remainder, d).is_ge() {
                sub_assign(&mut remainder, d);
                add_1(block, 1);
            }
            window[..n].copy_from_slice(&remainder[..n]);
        }
    }

    /// One block of the quotient of `window`, within one.
    pub fn estimate(&self, block: &mut [u64], window: &[u64]) {
        let top = &window[window.len() - block.len() - 1..];
        let mut product = zeroed_limbs(top.len() + self.block + 2);
        self.inverse.mul(&mut product, top);
        let (estimate, overflow) = product[self.block + 2..].split_at(block.len());
        if overflow == [0] {
            block.copy_from_slice(estimate);
        } else {
            block.fill(u64::MAX);
        }
    }
}

/// B^2n / d within two, for n limbs with the top bit set.
///
/// If x is the reciprocal of the top h limbs then e = B^(n+h) − d·x is within 4·B^n, and Newton's
/// step adds x·e, scaled. That squares the relative error, which leaves far less than a unit as
/// 2h > n. The rest of the error comes from rounding the step.
fn reciprocal(d: &[u64]) -> Vec<u64> {
    let n = d.len();
    let mut result = zeroed_limbs(n + 1);
    if 2 * (n + 1) <= Threshold::DivNewton.limbs().max(8) {
        divide(&mut result, &mut power_of_base(2 * n), d);
        return result;
    }
    let h = n / 2 + 1;
    let x = Multiplier::new(reciprocal(&d[n - h..]), n - h, n + 3);
    let mut error = x.residual(&power_of_base(n + h), d, n + 1);
    let too_great = is_negative(&error);
    if too_great {
        negate(&mut error);
    }
    let mut step = zeroed_limbs(n + 3);
    x.mul(&mut step, &error[h - 1..]);
    result[n - h..].copy_from_slice(x.limbs());
    let apply = if too_great { sub_assign } else { add_assign };
    apply(&mut result, &step[h + 1..]);
    result
}

fn power_of_base(exponent: usize) -> Vec<u64> {
    let mut power = zeroed_limbs(exponent + 1);
    power[exponent] = 1;
    power
}
