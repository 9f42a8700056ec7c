//! The safe face of the loops over limbs: each checks its lengths, then runs the path's version.
//!
//! All but the products return what leaves the end of the row: a carry, a borrow or shifted bits.

#[cfg(target_arch = "aarch64")]
use super::aarch64 as native;
#[cfg(target_arch = "x86_64")]
use super::adx as native;
use super::portable;
#[cfg(target_arch = "x86_64")]
use crate::engine::thresholds::{IFMA_MUL, IFMA_MUL_AREA, IFMA_SQR};

/// Returns `call` if the path has assembly for it on one of `architectures`.
macro_rules! try_native {
    ($($architecture:literal)|+, $call:expr) => {
        #[cfg(any($(target_arch = $architecture),+))]
        if super::path() != super::Path::Portable {
            // SAFETY: every path but the portable one has its architecture's carry chains. The
            // pointers come from slices whose lengths were checked just before, and `out` either
            // is an input or is borrowed apart from them all.
            return unsafe { $call };
        }
    };
}

/// out = a + b.
#[inline]
pub fn add_n(out: &mut [u64], a: &[u64], b: &[u64]) -> u64 {
    let n = out.len();
    assert!(a.len() == n && b.len() == n);
    try_native!("x86_64" | "aarch64", native::add(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), n));
    portable::add_n(out, a, b)
}

/// out = a − b.
#[inline]
pub fn sub_n(out: &mut [u64], a: &[u64], b: &[u64]) -> u64 {
    let n = out.len();
    assert!(a.len() == n && b.len() == n);
    try_native!("x86_64" | "aarch64", native::sub(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), n));
    portable::sub_n(out, a, b)
}

/// acc += b.
#[inline]
pub fn add_assign_n(acc: &mut [u64], b: &[u64]) -> u64 {
    assert!(acc.len() == b.len());
    try_native!("x86_64" | "aarch64", {
        let acc = acc.as_mut_ptr();
        native::add(acc, acc, b.as_ptr(), b.len())
    });
    portable::add_assign_n(acc, b)
}

/// acc −= b.
#[inline]
pub fn sub_assign_n(acc: &mut [u64], b: &[u64]) -> u64 {
    assert!(acc.len() == b.len());
    try_native!("x86_64" | "aarch64", {
        let acc = acc.as_mut_ptr();
        native::sub(acc, acc, b.as_ptr(), b.len())
    });
    portable::sub_assign_n(acc, b)
}

/// acc = a − acc.
#[inline]
pub fn sub_from_n(acc: &mut [u64], a: &[u64]) -> u64 {
    assert!(acc.len() == a.len());
    try_native!("x86_64" | "aarch64", {
        let acc = acc.as_mut_ptr();
        native::sub(acc, a.as_ptr(), acc, a.len())
    });
    portable::sub_from_n(acc, a)
}

/// out = a·m.
#[inline]
pub fn mul_1(out: &mut [u64], a: &[u64], m: u64) -> u64 {
    assert!(out.len() == a.len());
    try_native!("x86_64", native::mul_1(out.as_mut_ptr(), a.as_ptr(), a.len(), m));
    portable::mul_1(out, a, m)
}

/// acc ·= m.
#[inline]
pub fn mul_1_assign(acc: &mut [u64], m: u64) -> u64 {
    try_native!("x86_64", {
        let (n, acc) = (acc.len(), acc.as_mut_ptr());
        native::mul_1(acc, acc, n, m)
    });
    portable::mul_1_assign(acc, m)
}

/// acc += a·m.
#[inline]
pub fn addmul_1(acc: &mut [u64], a: &[u64], m: u64) -> u64 {
    assert!(acc.len() == a.len());
    try_native!("x86_64" | "aarch64", native::addmul_1(acc.as_mut_ptr(), a.as_ptr(), a.len(), m));
    portable::addmul_1(acc, a, m)
}

/// acc −= a·m.
#[inline]
pub fn submul_1(acc: &mut [u64], a: &[u64], m: u64) -> u64 {
    assert!(acc.len() == a.len());
    try_native!("x86_64" | "aarch64", native::submul_1(acc.as_mut_ptr(), a.as_ptr(), a.len(), m));
    portable::submul_1(acc, a, m)
}

/// out = a·b by the schoolbook, where `out` is as long as both together and `b` is not empty.
#[inline]
pub fn mul_basecase(out: &mut [u64], a: &[u64], b: &[u64]) {
    assert!(out.len() == a.len() + b.len() && !b.is_empty());
    #[cfg(target_arch = "x86_64")]
    if a.len() * b.len() >= IFMA_MUL_AREA && suits_ifma(b, IFMA_MUL) {
        // SAFETY: the path has AVX-512 IFMA.
        return unsafe { super::ifma::avx512::mul(out, a, b) };
    }
    try_native!("x86_64", {
        native::mul_basecase(out.as_mut_ptr(), a.as_ptr(), a.len(), b.as_ptr(), b.len())
    });
    portable::mul_basecase(out, a, b, addmul_1);
}

/// out = out[..a.len()] + a·b, where `out` is as long as both together.
#[inline]
pub fn addmul_8(out: &mut [u64], a: &[u64], b: &[u64; 8]) {
    let n = a.len();
    assert!(out.len() == n + b.len());
    try_native!("x86_64", native::addmul_8(out.as_mut_ptr(), a.as_ptr(), n, b));
    for (i, &limb) in b.iter().enumerate() {
        out[i + n] = addmul_1(&mut out[i..i + n], a, limb);
    }
}

/// The upper half of the schoolbook for two operands of n ≥ 1 limbs: the sum of a[i]·b[j] over
/// i + j ≥ n − 1, in the n + 1 limbs from place n − 1 up. The rest of a·b is below (n − 1)·B^n.
#[inline]
pub fn mul_high_n(out: &mut [u64], a: &[u64], b: &[u64]) {
    let n = a.len();
    assert!(n > 0 && b.len() == n && out.len() == n + 1);
    try_native!("x86_64", native::mul_high(out.as_mut_ptr(), a.as_ptr(), b.as_ptr(), n));
    portable::mul_high_n(out, a, b, addmul_1);
}

/// out = a² by the schoolbook, where `out` is twice as long and `a` is not empty.
#[inline]
pub fn sqr_basecase(out: &mut [u64], a: &[u64]) {
    assert!(out.len() == 2 * a.len() && !a.is_empty());
    #[cfg(target_arch = "x86_64")]
    if suits_ifma(a, IFMA_SQR) {
        // SAFETY: the path has AVX-512 IFMA.
        return unsafe { super::ifma::avx512::sqr(out, a) };
    }
    try_native!("x86_64", native::sqr_basecase(out.as_mut_ptr(), a.as_ptr(), a.len()));
    portable::sqr_basecase(out, a, addmul_1);
}

#[cfg(target_arch = "x86_64")]
#[inline]
fn suits_ifma(shorter: &[u64], least: usize) -> bool {
    super::path().has_ifma() && (least..=super::ifma::LONGEST).contains(&shorter.len())
}

/// The portable shifts vectorise well, so AVX2 only needs them compiled again.
macro_rules! shift {
    ($(#[$doc:meta])* $name:ident($out:ident $(, $a:ident)?)) => {
        $(#[$doc])*
        #[inline]
        pub fn $name($out: &mut [u64], $($a: &[u64],)? bits: u32) -> u64 {
            assert!(bits < 64 $(&& $a.len() == $out.len())?);
            if $out.len() >= 12 {
                return super::vectorised(|| portable::$name($out, $($a,)? bits));
            }
            portable::$name($out, $($a,)? bits)
        }
    };
}

shift! {
    /// out = a·2^bits, for fewer than 64 bits.
    shl(out, a)
}
shift! {
    /// out = a / 2^bits, for fewer than 64 bits. Those that leave are at the top of the result.
    shr(out, a)
}
shift! {
    /// [`shl`] in place.
    shl_assign(acc)
}
shift! {
    /// [`shr`] in place.
    shr_assign(acc)
}
