//! x86-64 loops over a row of limbs, on MULX and ADX.
//!
//! Every function needs BMI2 and ADX, and `n` limbs behind each pointer. A limb is read before the
//! one at the same index is written, so `out` may be an input too.

use std::arch::asm;

pub use super::strips::{addmul_8, mul_basecase, mul_high, sqr_basecase};

/// Runs `single` n mod 4 times and then `block` for each four limbs, moving `pointers` along.
/// `dec` keeps the carry flag alive from one turn to the next, and clears the overflow flag.
macro_rules! row {
    (
        $n:expr, pointers [$($pointer:ident)*], start [$($start:expr),*],
        single [$($single:expr),*], block [$($block:expr),*], end [$($end:expr),*], $($operands:tt)*
    ) => {
        asm!(
            $($start,)*
            "jmp 3f",
            "2:",
            $($single,)*
            $(concat!("lea {", stringify!($pointer), "}, [{", stringify!($pointer), "} + 8]"),)*
            "3:",
            "dec {singles}",
            "jnz 2b",
            "jmp 5f",
            ".p2align 4",
            "4:",
            $($block,)*
            $(concat!("lea {", stringify!($pointer), "}, [{", stringify!($pointer), "} + 32]"),)*
            "5:",
            "dec {blocks}",
            "jnz 4b",
            $($end,)*
            $($pointer = inout(reg) $pointer => _,)*
            singles = inout(reg) $n % 4 + 1 => _,
            blocks = inout(reg) $n / 4 + 1 => _,
            $($operands)*
            options(nostack),
        )
    };
}

macro_rules! carry_chain {
    ($name:ident, $instruction:literal) => {
        #[inline]
        pub unsafe fn $name(out: *mut u64, a: *const u64, b: *const u64, n: usize) -> u64 {
            let carry;
            // SAFETY: the loop touches n limbs behind each pointer, which the caller vouches for.
            unsafe {
                row!(
                    n, pointers [out a b], start ["xor {carry:e}, {carry:e}"],
                    single [carry_chain!(@limb $instruction, 0)],
                    block [".irp at, 0, 8, 16, 24", carry_chain!(@limb $instruction, "\\at"), ".endr"],
                    end ["setc {carry:l}"],
                    limb = out(reg) _, carry = out(reg) carry,
                );
            }
            carry
        }
    };
    (@limb $instruction:literal, $at:literal) => {
        concat!(
            "mov {limb}, [{a} + ", $at, "]\n",
            $instruction, " {limb}, [{b} + ", $at, "]\n",
            "mov [{out} + ", $at, "], {limb}",
        )
    };
}

carry_chain!(add, "adc");
carry_chain!(sub, "sbb");

/// A row of products by `m`. The overflow flag chains their halves together; `merge` then joins
/// each finished limb, in `low`, to the one at offset `\at` of `out`, through the carry flag.
macro_rules! product_row {
    ($name:ident, start $start:literal, merge $merge:literal, end [$($end:literal),*]) => {
        #[inline]
        pub unsafe fn $name(out: *mut u64, a: *const u64, n: usize, m: u64) -> u64 {
            let carry;
            // SAFETY: the loop touches n limbs behind each pointer; the caller vouches for those
            // and for the instructions.
            unsafe {
                row!(
                    n, pointers [out a],
                    start ["xor {carry:e}, {carry:e}", "xor {zero:e}, {zero:e}", $start],
                    single [
                        product_row!(@limb $merge, 0, "{carry}", "{high}"),
                        "mov {carry}, {high}",
                        "adox {carry}, {zero}"
                    ],
                    block [
                        product_row!(@limb $merge, 0, "{carry}", "{high}"),
                        product_row!(@limb $merge, 8, "{high}", "{carry}"),
                        product_row!(@limb $merge, 16, "{carry}", "{high}"),
                        product_row!(@limb $merge, 24, "{high}", "{carry}"),
                        "adox {carry}, {zero}"
                    ],
                    end [$($end),*],
                    low = out(reg) _, high = out(reg) _, zero = out(reg) _, carry = out(reg) carry,
                    in("rdx") m,
                );
            }
            carry
        }
    };
    (@limb $merge:literal, $at:literal, $from_below:literal, $for_above:literal) => {
        concat!(
            ".irp at, ", $at, "\n",
            "mulx ", $for_above, ", {low}, [{a} + \\at]\n",
            "adox {low}, ", $from_below, "\n",
            $merge, "\n",
            "mov [{out} + \\at], {low}\n",
            ".endr",
        )
    };
}

product_row!(mul_1, start "", merge "", end []);
product_row!(addmul_1, start "", merge "adcx {low}, [{out} + \\at]", end ["adc {carry}, 0"]);
// No subtraction spares the overflow flag, so this adds the product's complement, and one.
product_row!(
    submul_1, start "stc", merge "not {low}\n adcx {low}, [{out} + \\at]", end ["sbb {carry}, -1"]
);

/// out[..8] = a·b, with the running sum in four registers that take turns as its top limb.
#[inline(always)]
pub unsafe fn mul_4_by_4(out: *mut u64, a: &[u64; 4], b: &[u64; 4]) {
    macro_rules! add_row {
        ($at:literal, $p:literal, $q:literal, $r:literal, $s:literal) => {
            concat!(
                "mov rdx, [{a} + ",
                $at,
                "]\n xor eax, eax\n",
                "mulx {high}, rax, [{b}]\n adcx ",
                $p,
                ", rax\n adox ",
                $q,
                ", {high}\n",
                "mov [{out} + ",
                $at,
                "], ",
                $p,
                "\n",
                "mulx {high}, rax, [{b} + 8]\n adcx ",
                $q,
                ", rax\n adox ",
                $r,
                ", {high}\n",
                "mulx {high}, rax, [{b} + 16]\n adcx ",
                $r,
                ", rax\n adox ",
                $s,
                ", {high}\n",
                "mulx ",
                $p,
                ", rax, [{b} + 24]\n adcx ",
                $s,
                ", rax\n",
                "mov eax, 0\n adox ",
                $p,
                ", rax\n adcx ",
                $p,
                ", rax",
            )
        };
    }
    // SAFETY: this reads four limbs of each operand, and writes eight that the caller vouches for,
    // as for the instructions.
    unsafe {
        asm!(
            "mov rdx, [{a}]",
            "mulx {p}, rax, [{b}]", "mov [{out}], rax",
            "mulx {q}, rax, [{b} + 8]", "add {p}, rax",
            "mulx {r}, rax, [{b} + 16]", "adc {q}, rax",
            "mulx {s}, rax, [{b} + 24]", "adc {r}, rax",
            "adc {s}, 0",
            add_row!(8, "{p}", "{q}", "{r}", "{s}"),
            add_row!(16, "{q}", "{r}", "{s}", "{p}"),
            add_row!(24, "{r}", "{s}", "{p}", "{q}"),
            "mov [{out} + 32], {s}", "mov [{out} + 40], {p}",
            "mov [{out} + 48], {q}", "mov [{out} + 56], {r}",
            out = in(reg) out, a = in(reg) a, b = in(reg) b,
            p = out(reg) _, q = out(reg) _, r = out(reg) _, s = out(reg) _, high = out(reg) _,
            out("rax") _, out("rdx") _,
            options(nostack),
        );
    }
}
