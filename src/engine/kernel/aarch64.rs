//! aarch64 loops over a row of limbs, which keep their carries in the flag.
//!
//! Every function needs `n` limbs behind each pointer. A limb is read before the one at the same
//! index is written, so `out` may be an input too.

use std::arch::asm;

/// Runs `single` if n is odd, and then `pair` for each two limbs. The count touches no flag.
macro_rules! row {
    (
        $n:expr, start [$($start:expr),*], single [$($single:expr),*], pair [$($pair:expr),*],
        end [$($end:expr),*], $($operands:tt)*
    ) => {
        asm!(
            $($start,)*
            "tbz {n}, #0, 2f",
            $($single,)*
            "2:",
            "lsr {n}, {n}, #1",
            "cbz {n}, 4f",
            "3:",
            $($pair,)*
            "sub {n}, {n}, #1",
            "cbnz {n}, 3b",
            "4:",
            $($end,)*
            n = inout(reg) $n => _,
            $($operands)*
            options(nostack),
        )
    };
}

macro_rules! carry_chain {
    ($name:ident, $clear:literal, $instruction:literal, $carried:literal) => {
        #[inline]
        pub unsafe fn $name(out: *mut u64, a: *const u64, b: *const u64, n: usize) -> u64 {
            let carry;
            // SAFETY: the loop touches n limbs behind each pointer, which the caller vouches for.
            unsafe {
                row!(
                    n, start [$clear],
                    single [
                        "ldr {a0}, [{a}], #8",
                        "ldr {b0}, [{b}], #8",
                        concat!($instruction, " {a0}, {a0}, {b0}"),
                        "str {a0}, [{out}], #8"
                    ],
                    pair [
                        "ldp {a0}, {a1}, [{a}], #16",
                        "ldp {b0}, {b1}, [{b}], #16",
                        concat!($instruction, " {a0}, {a0}, {b0}"),
                        concat!($instruction, " {a1}, {a1}, {b1}"),
                        "stp {a0}, {a1}, [{out}], #16"
                    ],
                    end [concat!("cset {a0}, ", $carried)],
                    out = inout(reg) out => _, a = inout(reg) a => _, b = inout(reg) b => _,
                    a0 = out(reg) carry, a1 = out(reg) _, b0 = out(reg) _, b1 = out(reg) _,
                );
            }
            carry
        }
    };
}

carry_chain!(add, "cmn xzr, xzr", "adcs", "cs");
carry_chain!(sub, "cmp xzr, xzr", "sbcs", "cc");

/// A row of products by `m`, which `first` and `next` join to `out`. The flag is `carried` when
/// that carries or borrows.
macro_rules! product_row {
    ($name:ident, $first:literal, $next:literal, $carried:literal) => {
        #[inline]
        pub unsafe fn $name(out: *mut u64, a: *const u64, n: usize, m: u64) -> u64 {
            let carry;
            // SAFETY: the loop touches n limbs behind each pointer, which the caller vouches for.
            unsafe {
                row!(
                    n, start ["mov {carry}, xzr"],
                    single [
                        "ldr {a0}, [{a}], #8",
                        "mul {low0}, {a0}, {m}",
                        "umulh {carry}, {a0}, {m}",
                        "ldr {a0}, [{out}]",
                        concat!($first, " {a0}, {a0}, {low0}"),
                        concat!("cinc {carry}, {carry}, ", $carried),
                        "str {a0}, [{out}], #8"
                    ],
                    pair [
                        "ldp {a0}, {a1}, [{a}], #16",
                        "mul {low0}, {a0}, {m}",
                        "mul {low1}, {a1}, {m}",
                        "umulh {a0}, {a0}, {m}",
                        "umulh {a1}, {a1}, {m}",
                        "adds {low0}, {low0}, {carry}",
                        "adcs {low1}, {low1}, {a0}",
                        "adc {carry}, {a1}, xzr",
                        "ldp {a0}, {a1}, [{out}]",
                        concat!($first, " {a0}, {a0}, {low0}"),
                        concat!($next, " {a1}, {a1}, {low1}"),
                        concat!("cinc {carry}, {carry}, ", $carried),
                        "stp {a0}, {a1}, [{out}], #16"
                    ],
                    end [],
                    out = inout(reg) out => _, a = inout(reg) a => _, m = in(reg) m,
                    a0 = out(reg) _, a1 = out(reg) _, low0 = out(reg) _, low1 = out(reg) _,
                    carry = out(reg) carry,
                );
            }
            carry
        }
    };
}

product_row!(addmul_1, "adds", "adcs", "cs");
product_row!(submul_1, "subs", "sbcs", "cc");
