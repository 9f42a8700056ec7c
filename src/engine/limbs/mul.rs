//! Choosing a product's algorithm by the sizes of its operands.

use super::{add_assign, karatsuba, with_scratch};
use crate::engine::thresholds::{MUL_KARATSUBA, SQR_KARATSUBA};
use crate::engine::{job, kernel};

/// Products with an operand this long look for cancellation.
const POLL_LIMBS: usize = 256;

/// out = a·b, where `out` is as long as both together.
#[inline]
pub fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    assert_eq!(out.len(), a.len() + b.len());
    let (a, b) = if a.len() >= b.len() { (a, b) } else { (b, a) };
    if b.is_empty() {
        out.fill(0);
    } else if std::ptr::eq(a, b) {
        sqr(out, a);
    } else if b.len() < MUL_KARATSUBA && a.len() < POLL_LIMBS {
        kernel::mul_basecase(out, a, b);
    } else {
        with_scratch(scratch_len(a.len().min(2 * b.len())), |scratch| mul_in(out, a, b, scratch));
    }
}

/// out = a², where `out` is twice as long.
#[inline]
pub fn sqr(out: &mut [u64], a: &[u64]) {
    assert_eq!(out.len(), 2 * a.len());
    if a.len() >= SQR_KARATSUBA {
        with_scratch(scratch_len(a.len()), |scratch| sqr_in(out, a, scratch));
    } else if !a.is_empty() {
        kernel::sqr_basecase(out, a);
    }
}

/// Each level keeps its longer operand's length, plus one, and halves it for the next.
fn scratch_len(longer: usize) -> usize {
    2 * longer + 2 * longer.ilog2() as usize
}

/// [`mul`] for a at least as long as b, which is not empty.
pub(super) fn mul_in(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    if a.len() >= POLL_LIMBS {
        job::poll();
    }
    if b.len() < MUL_KARATSUBA {
        kernel::mul_basecase(out, a, b);
    } else if karatsuba::suits(a.len(), b.len()) {
        karatsuba::mul(out, a, b, scratch);
    } else {
        mul_in_pieces(out, a, b, scratch);
    }
}

pub(super) fn sqr_in(out: &mut [u64], a: &[u64], scratch: &mut [u64]) {
    if a.len() >= POLL_LIMBS {
        job::poll();
    }
    if a.len() < SQR_KARATSUBA {
        kernel::sqr_basecase(out, a);
    } else {
        karatsuba::sqr(out, a, scratch);
    }
}

/// Cuts `a` into pieces as long as `b`. Each product overwrites the top of the one before, which
/// is put aside and added back.
fn mul_in_pieces(out: &mut [u64], a: &[u64], b: &[u64], scratch: &mut [u64]) {
    let n = b.len();
    let (overlap, scratch) = scratch.split_at_mut(n);
    mul_in(&mut out[..2 * n], &a[..n], b, scratch);
    for (index, piece) in a.chunks(n).enumerate().skip(1) {
        if index % 64 == 0 {
            job::poll();
        }
        let window = &mut out[index * n..][..n + piece.len()];
        overlap.copy_from_slice(&window[..n]);
        mul_in(window, b, piece, scratch);
        add_assign(window, overlap);
    }
}
