//! Basecase products and squares on MULX and ADX, unrolled for each width up to eight limbs.
//!
//! One operand is cut into strips. While the other's limbs pass by, one for each row, the running
//! sum of a strip stays in a window of registers: a row adds a limb times the strip, stores the
//! window's lowest limb and moves the rest down. So a limb product costs one multiplication and two
//! additions, and no store. A row cannot overflow, as for a width of w the window, the product and
//! one more limb add up to at most B^(w+1) − 1.

use std::arch::{asm, naked_asm};

const WIDEST: usize = 8;

/// Repeats `lines` for each column `\j` of the strip, whose register is `\this`. The registers on
/// either side are `\below` and `\above`, and r9 takes the limb that leaves the window.
macro_rules! columns {
    ($($line:literal),* $(,)?) => {
        concat!(
            ".macro column j, below, this, above\n",
            ".if \\j < {width}\n", $($line, "\n",)* ".endif\n",
            ".endm\n",
            "column 0, r9, r10, r11\n column 1, r10, r11, rbx\n column 2, r11, rbx, rbp\n",
            "column 3, rbx, rbp, r12\n column 4, rbp, r12, r13\n column 5, r12, r13, r14\n",
            "column 6, r13, r14, r15\n column 7, r14, r15, r15\n",
            ".purgem column",
        )
    };
}

/// Adds rdx times the columns from `\first` on. The lowest limb goes to `[rdi + 8*r8]`, and takes
/// in what was there if `ADD` is set and the row is whole.
macro_rules! row {
    () => {
        columns!(
            ".if \\j == \\first",
            "  xor eax, eax",
            "  mov \\below, \\this",
            "  .if {add} && \\first == 0",
            "    adox \\below, [rdi + 8*r8]",
            "  .endif",
            ".endif",
            ".if \\j >= \\first",
            "  mulx \\this, rax, [rcx + 8*\\j]",
            "  adcx \\below, rax",
            "  .if \\j == \\first",
            "    mov [rdi + 8*r8], \\below",
            "  .endif",
            "  .if \\j + 1 < {width}",
            "    adox \\this, \\above",
            "  .else",
            "    adox \\this, [rsp]",
            "    adcx \\this, [rsp]",
            "  .endif",
            ".endif",
        )
    };
}

/// out[..n + WIDTH] = a[..n]·b[..WIDTH], plus out[..n] if `ADD`. With `TRIANGLE`, the sum of
/// b[i]·b[j]·B^(n+i+j) over i < j is added too, and `out` has `WIDTH` limbs more. With `CORNER`,
/// so are the products a[−i]·b[j]·B^(j−i) for 0 < i ≤ j, from the limbs that come before `a`.
#[unsafe(naked)]
unsafe extern "sysv64" fn strip<
    const WIDTH: usize,
    const ADD: bool,
    const TRIANGLE: bool,
    const CORNER: bool,
>(
    out: *mut u64,
    a: *const u64,
    n: usize,
    b: *const u64,
) {
    naked_asm!(
        // The window's registers from the third on belong to the caller.
        "sub rsp, 48",
        // No register is left to hold a zero.
        "push 0",
        columns!(".if \\j >= 2", "mov [rsp + 8*\\j - 8], \\this", ".endif", "xor \\this, \\this"),
        "mov r8, rdx",
        // Each row of the corner is a column longer, and starts at the window's lowest limb.
        ".irp count, 1, 2, 3, 4, 5, 6, 7",
        ".if {corner} && \\count < {width}",
        "mov rdx, [rsi - 8*({width} - \\count)]",
        "xor eax, eax",
        columns!(
            ".if \\j < \\count",
            "  mulx r9, rax, [rcx + 8*({width} - \\count + \\j)]",
            "  adcx \\this, rax",
            "  adox \\above, r9",
            "  .if \\j + 1 == \\count",
            "    adcx \\above, [rsp]",
            "  .endif",
            ".endif",
        ),
        ".endif",
        ".endr",
        "lea rdi, [rdi + 8*r8]",
        "lea rsi, [rsi + 8*r8]",
        "neg r8",
        "jz 3f",
        ".p2align 4",
        "2:",
        "mov rdx, [rsi + 8*r8]",
        ".irp first, 0",
        row!(),
        ".endr",
        "inc r8",
        "jnz 2b",
        "3:",
        ".if {triangle}",
        // Each row of the triangle is a column shorter, and finishes two limbs.
        ".irp first, 1, 2, 3, 4, 5, 6, 7, 8",
        ".if \\first <= {width}",
        columns!(".if \\j + 1 == \\first", "mov [rdi + 16*\\j], \\this", ".endif"),
        "mov rdx, [rcx + 8*\\first - 8]",
        "mov r8d, 2*\\first - 1",
        row!(),
        ".endif",
        ".endr",
        "mov qword ptr [rdi + 8*r8], 0",
        ".else",
        columns!("mov [rdi + 8*\\j], \\this"),
        ".endif",
        columns!(".if \\j >= 2", "mov \\this, [rsp + 8*\\j - 8]", ".endif"),
        "add rsp, 56",
        "ret",
        width = const WIDTH,
        add = const ADD as u8,
        triangle = const TRIANGLE as u8,
        corner = const CORNER as u8,
    )
}

type Strip = unsafe extern "sysv64" fn(*mut u64, *const u64, usize, *const u64);

#[inline(always)]
fn strip_of<const ADD: bool, const TRIANGLE: bool, const CORNER: bool>(width: usize) -> Strip {
    let strips: &[Strip; WIDEST] = &[
        strip::<1, ADD, TRIANGLE, CORNER>,
        strip::<2, ADD, TRIANGLE, CORNER>,
        strip::<3, ADD, TRIANGLE, CORNER>,
        strip::<4, ADD, TRIANGLE, CORNER>,
        strip::<5, ADD, TRIANGLE, CORNER>,
        strip::<6, ADD, TRIANGLE, CORNER>,
        strip::<7, ADD, TRIANGLE, CORNER>,
        strip::<8, ADD, TRIANGLE, CORNER>,
    ];
    strips[(width - 1) % WIDEST]
}

/// The width of the next strip when `left` limbs remain. Narrow strips are slow, so the last two
/// share what is left.
#[inline(always)]
fn next_width(left: usize) -> usize {
    if left <= WIDEST { left } else { (left / 2).min(WIDEST) }
}

/// out[..n + m] = a[..n]·b[..m], for m ≥ 1. Needs BMI2 and ADX, and `out` apart from the operands.
#[inline]
pub unsafe fn mul_basecase(out: *mut u64, a: *const u64, n: usize, b: *const u64, m: usize) {
    let mut done = next_width(m);
    // SAFETY: each strip lies within `b`, writes up to limb n + m at most, and reads only limbs of
    // `out` that the strip before it wrote.
    unsafe {
        strip_of::<false, false, false>(done)(out, a, n, b);
        while done < m {
            let width = next_width(m - done);
            strip_of::<true, false, false>(width)(out.add(done), a, n, b.add(done));
            done += width;
        }
    }
}

/// out[..n + 8] = out[..n] + a[..n]·b. Needs BMI2 and ADX, and `out` apart from the operands.
#[inline]
pub unsafe fn addmul_8(out: *mut u64, a: *const u64, n: usize, b: &[u64; WIDEST]) {
    // SAFETY: the strip is the whole of `b`, and writes n + 8 limbs.
    unsafe { strip::<WIDEST, true, false, false>(out, a, n, b.as_ptr()) }
}

/// [`super::mul_high_n`], for n ≥ 1. Needs BMI2 and ADX, and `out` apart from the operands.
#[inline]
pub unsafe fn mul_high(out: *mut u64, a: *const u64, b: *const u64, n: usize) {
    // The first strip has one row, so it is the one to be narrow.
    let mut done = (n - 1) % WIDEST + 1;
    // SAFETY: a strip that ends at limb e of `b` reads the top e limbs of `a`. It writes
    // out[..e + 1], and reads only what the strip before it wrote.
    unsafe {
        strip_of::<false, false, true>(done)(out, a.add(n - 1), 1, b);
        while done < n {
            strip::<WIDEST, true, false, true>(out, a.add(n - 1 - done), done + 1, b.add(done));
            done += WIDEST;
        }
    }
}

/// out[..2n] = a[..n]², for n ≥ 1. Needs BMI2 and ADX, and `out` apart from `a`.
///
/// Each strip is multiplied by the limbs below it and by its own triangle. That sums every product
/// of two different limbs once; a last pass doubles the sum and adds the squares.
#[inline]
pub unsafe fn sqr_basecase(out: *mut u64, a: *const u64, n: usize) {
    let mut done = 0;
    // SAFETY: a strip reads out[done..2·done], which those before it wrote, and writes up to limb
    // 2·(done + width). The last pass touches two limbs of `out` for each of `a`.
    unsafe {
        while done < n {
            // The first strip has no rows, so it is the one to be narrow.
            let width = (n - done - 1) % WIDEST + 1;
            strip_of::<true, true, false>(width)(out.add(done), a, done, a.add(done));
            done += width;
        }
        asm!(
            "xor eax, eax",
            "2:",
            "mov rdx, [{a} + 4*rcx]",
            "mulx rdx, rax, rdx",
            "mov {low}, [{out} + 8*rcx]",
            "mov {high}, [{out} + 8*rcx + 8]",
            "adcx {low}, {low}",
            "adcx {high}, {high}",
            "adox {low}, rax",
            "adox {high}, rdx",
            "mov [{out} + 8*rcx], {low}",
            "mov [{out} + 8*rcx + 8], {high}",
            // Both flags carry on, so the count may touch neither.
            "lea rcx, [rcx + 2]",
            "jrcxz 3f",
            "jmp 2b",
            "3:",
            a = in(reg) a.add(n),
            out = in(reg) out.add(2 * n),
            low = out(reg) _,
            high = out(reg) _,
            inout("rcx") (2 * n).wrapping_neg() => _,
            out("rax") _,
            out("rdx") _,
            options(nostack),
        );
    }
}
