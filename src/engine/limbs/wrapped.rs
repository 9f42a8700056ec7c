//! Whole products from the transform's cyclic ones, which are modulo B^len − 1.
//!
//! A result may be a few limbs longer than the transform. If x ≡ r modulo B^len − 1 then
//! x = r + k·(B^len − 1), and the low limbs of x give k, as x ≡ r − k modulo a small power of B.
//! Those come from a short product. So time rises smoothly from one length of transform to the next.

use std::borrow::Cow;

use super::add::add_signed;
use super::mul::{in_pieces, suits_transform};
use super::ntt::{Shape, Spectrum};
use super::{add_1, add_assign, negate, sub_assign};
use crate::engine::kernel::{self, zeroed_limbs};
use crate::engine::thresholds::Threshold;

/// An operand that is this many times longer than the other is cut into pieces.
const PIECE_RATIO: usize = 6;

/// out = a·b, for a at least as long as b.
pub(super) fn mul(out: &mut [u64], a: &[u64], b: &[u64]) {
    let pieces = a.len().div_ceil(PIECE_RATIO * b.len());
    if pieces == 1 {
        let shape = Shape::near(out.len(), b.len());
        return whole(out, shape, [a, b], |out| shape.product(out, &fold(a, shape), b));
    }
    let spectrum = Shape::at_least(a.len().div_ceil(pieces) + b.len(), b.len()).spectrum(b);
    in_pieces(out, a, spectrum.shape().len() - b.len(), &mut vec![0; b.len()], |out, piece| {
        spectrum.times(out, piece);
    });
}

/// A factor of several products, which is transformed only once.
pub(super) struct Multiplier {
    limbs: Vec<u64>,
    spectrum: Option<Spectrum>,
}

impl Multiplier {
    /// For partners of about `partner_len` limbs, and results of at most `result_len`.
    pub fn new(limbs: Vec<u64>, partner_len: usize, result_len: usize) -> Self {
        let spectrum = suits_prepared(limbs.len(), partner_len).then(|| {
            let shape = Shape::near(result_len, limbs.len());
            shape.spectrum(&fold(&limbs, shape))
        });
        Self { limbs, spectrum }
    }

    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    fn spectrum_for(&self, a: &[u64]) -> Option<&Spectrum> {
        self.spectrum.as_ref().filter(|_| suits_prepared(self.limbs.len(), a.len()))
    }

    /// out = self·a, where `out` is as long as both together.
    pub fn mul(&self, out: &mut [u64], a: &[u64]) {
        let Some(spectrum) = self.spectrum_for(a) else { return super::mul(out, &self.limbs, a) };
        let shape = spectrum.shape();
        whole(out, shape, [a, &self.limbs], |out| spectrum.times(out, &fold(a, shape)));
    }

    /// minuend − self·a as `len` limbs of two's complement, given that it is so small that the top
    /// one is near zero. The transform need be only as long as that, however long the product.
    pub fn residual(&self, minuend: &[u64], a: &[u64], len: usize) -> Vec<u64> {
        let Some(spectrum) = self.spectrum_for(a) else {
            let mut out = low_product([a, &self.limbs], len);
            kernel::sub_from_n(&mut out, &minuend[..len]);
            return out;
        };
        let shape = spectrum.shape();
        let extra = len.saturating_sub(shape.len()).max(1);
        let mut out = zeroed_limbs(shape.len() + extra);
        let cyclic = &mut out[..shape.len()];
        let mut carry = spectrum.times(cyclic, &fold(a, shape));
        minuend
            .chunks(shape.len())
            .for_each(|chunk| carry -= i128::from(sub_assign(cyclic, chunk)));
        carry_around(cyclic, carry);
        let mut low = low_product([a, &self.limbs], extra);
        kernel::sub_assign_n(&mut low, &minuend[..extra]);
        extend_signed(&mut out, &low);
        out.truncate(len);
        negate(&mut out);
        out
    }
}

/// With one transform in three already made, the method pays from smaller sizes.
fn suits_prepared(a: usize, b: usize) -> bool {
    suits_transform(a + a / 2, b + b / 2)
}

/// A magnitude, and whether the number is negative.
pub type Signed<T> = (T, bool);

/// The product of an R×2 and a 2×C matrix, if the entries are long and even enough that
/// transforming each of them once is the fastest way.
pub fn matrix_product<const R: usize, const C: usize>(
    left: [[Signed<&[u64]>; 2]; R],
    right: [[Signed<&[u64]>; C]; 2],
) -> Option<[[Signed<Vec<u64>>; C]; R]> {
    let sides = [left.as_flattened(), right.as_flattened()];
    let lengths = sides.map(|side| side.iter().map(|entry| entry.0.len()));
    let shortest = lengths.clone().into_iter().flatten().min()?;
    if shortest < Threshold::MatrixTransform.limbs() {
        return None;
    }
    let [m, n] = lengths.map(|side| side.max().unwrap_or(0));
    if m + n > 4 * PIECE_RATIO * shortest {
        return None;
    }
    let shape = Shape::near(m + n + 1, 2 * m.min(n));
    let extra = (m + n + 1).saturating_sub(shape.len());
    let transform = |entry: Signed<&[u64]>| shape.spectrum(&fold(entry.0, shape));
    let columns = right.map(|row| row.map(transform));
    Some(left.map(|[a, b]| {
        let row = [a, b].map(transform);
        std::array::from_fn(|j| {
            let (c, d) = (right[0][j], right[1][j]);
            let (negative, subtract) = (a.1 != c.1, (a.1 != c.1) != (b.1 != d.1));
            let mut out = zeroed_limbs(m + n + 1);
            let cyclic = &mut out[..m + n + 1 - extra];
            let products = [[&row[0], &columns[0][j]], [&row[1], &columns[1][j]]];
            let carry = Spectrum::dot(cyclic, products, subtract);
            if extra > 0 {
                carry_around(cyclic, carry);
                let merge = if subtract { kernel::sub_assign_n } else { kernel::add_assign_n };
                let mut low = low_product([a.0, c.0], extra);
                merge(&mut low, &low_product([b.0, d.0], extra));
                extend_signed(&mut out, &low);
            }
            let flipped = is_negative(&out);
            if flipped {
                negate(&mut out);
            }
            (out, negative != flipped)
        })
    }))
}

/// The sign of a number in two's complement.
pub(super) fn is_negative(limbs: &[u64]) -> bool {
    limbs.last().is_some_and(|top| top >> 63 == 1)
}

/// Fills `out` with the product of `factors`, given their cyclic product.
fn whole(
    out: &mut [u64],
    shape: Shape,
    factors: [&[u64]; 2],
    cyclic: impl FnOnce(&mut [u64]) -> i128,
) {
    let len = shape.len().min(out.len());
    let carry = cyclic(&mut out[..len]);
    if len < out.len() {
        carry_around(&mut out[..len], carry);
        extend(out, &low_product(factors, out.len() - len));
    }
}

/// `a` modulo B^len − 1, in at most the shape's length.
fn fold(a: &[u64], shape: Shape) -> Cow<'_, [u64]> {
    if a.len() <= shape.len() {
        return a.into();
    }
    let mut sum = zeroed_limbs(shape.len());
    let carry = a.chunks(shape.len()).map(|chunk| i128::from(add_assign(&mut sum, chunk))).sum();
    carry_around(&mut sum, carry);
    sum.into()
}

fn carry_around(cyclic: &mut [u64], mut carry: i128) {
    while carry != 0 {
        carry = add_signed(cyclic, carry);
    }
}

/// The low `len` limbs of a product.
fn low_product(factors: [&[u64]; 2], len: usize) -> Vec<u64> {
    let [a, b] = factors.map(|factor| &factor[..len.min(factor.len())]);
    let mut product = zeroed_limbs(a.len() + b.len());
    super::mul(&mut product, a, b);
    product.resize(len, 0);
    product
}

/// Turns a number's residue into the number, given as many `low` limbs as `out` has to spare.
fn extend(out: &mut [u64], low: &[u64]) -> bool {
    let (residue, k) = out.split_at_mut(out.len() - low.len());
    kernel::sub_n(k, &residue[..low.len()], low);
    let top_bit = is_negative(k);
    let borrow = sub_assign(residue, k);
    super::sub_1(k, borrow);
    top_bit
}

/// [`extend`] for a number of either sign, and so a k of either sign.
fn extend_signed(out: &mut [u64], low: &[u64]) {
    if extend(out, low) {
        add_1(&mut out[low.len()..], 1);
    }
}
