//! Algorithms on slices of 64-bit limbs, least significant first.
//!
//! Leading zero limbs are allowed unless a function says otherwise. Comments write B for 2^64.

mod add;
mod binary_gcd;
mod blockwise;
mod div;
mod euclid;
mod karatsuba;
mod mul;
mod newton;
mod ntt;
mod radix;
mod schoolbook;
mod sqrt;
#[cfg(test)]
mod tests;
mod toom;
mod word_gcd;
mod wrapped;

use std::mem::MaybeUninit;

pub use add::{
    add, add_1, add_assign, bit_field, bits, cmp, negate, sub, sub_1, sub_assign, trimmed,
};
pub use binary_gcd::odd_gcd;
pub use div::{div_rem, divide_roughly, near_quotient};
pub use euclid::{EuclidState, QuotientSink};
pub use mul::{mul, sqr};
pub use radix::{DECIMAL_BASE, from_base, horner, to_base};
pub use schoolbook::ShortDivisor;
pub use sqrt::{NEAR_ROOT_ERROR_BITS, leading_root, near_root, sqrt_rem};
pub use word_gcd::{Factor, gcd_u64};
pub use wrapped::matrix_product;

/// Runs `work` with `len` zeroed limbs, which are on the stack if they are few.
#[inline]
pub fn with_scratch<T>(len: usize, work: impl FnOnce(&mut [u64]) -> T) -> T {
    let (mut small, mut medium, mut large);
    work(if len <= 24 {
        small = [0; 24];
        &mut small[..len]
    } else if len <= 320 {
        medium = [MaybeUninit::uninit(); 320];
        super::kernel::zeroed(&mut medium[..len])
    } else {
        large = super::kernel::zeroed_limbs(len);
        &mut large
    })
}
