//! Montgomery's products modulo an odd n: a·b/R mod n, where R = B^len and B = 2^64.
//!
//! Adding the multiple of n that clears the lowest limb lets that limb be dropped, which divides by
//! B with no trial quotient. After len such steps a number below n·R has come down below 2n.
//!
//! All is built from one step, [`row`], which keeps a window of up to eight limbs of the sum in
//! registers. It touches memory once for eight products, where `addmul_1` does so for each.

use super::{add_n, addmul_1, path, sub_assign_n};

/// The widest window that the registers hold.
const WINDOW: usize = 8;

/// −1/n modulo 2^64, for odd n.
#[inline]
pub fn negated_inverse(n: u64) -> u64 {
    super::word_inverse(n).wrapping_neg()
}

/// Forms window + addend + x·b, which fits N + 1 limbs. Returns the lowest and keeps the others.
#[inline(always)]
fn row<const N: usize, const ADX: bool>(
    window: &mut [u64; N],
    addend: u64,
    x: u64,
    b: &[u64; N],
) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if ADX && N > 1 {
        return adx_row(window, addend, x, b);
    }
    let (lowest, mut carry) = x.carrying_mul_add(b[0], window[0], addend);
    for i in 1..N {
        (window[i - 1], carry) = x.carrying_mul_add(b[i], window[i], carry);
    }
    window[N - 1] = carry;
    lowest
}

/// [`row`] on two carry chains. Each high half lands in the register that its neighbour has just
/// been added from, so the window moves down with no copies.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn adx_row<const N: usize>(window: &mut [u64; N], mut lowest: u64, x: u64, b: &[u64; N]) -> u64 {
    // Operand 0 is `lowest`, and operand i + 1 is window[i].
    macro_rules! steps {
        ($top:literal: $($below:literal $limb:literal),*) => {
            // SAFETY: `ADX` is set only where `path().has_adx()`. The N limbs of `b` are read, and
            // no memory is written.
            unsafe {
                std::arch::asm!(
                    "xor eax, eax",
                    $(
                        concat!("adox {", $below, "}, {", $limb, "}"),
                        concat!("mulx {", $limb, "}, rax, [{b} + 8*", $below, "]"),
                        concat!("adcx {", $below, "}, rax"),
                    )*
                    "mov eax, 0",
                    concat!("adox {", $top, "}, rax"),
                    concat!("adcx {", $top, "}, rax"),
                    inout(reg) lowest,
                    $(inout(reg) window[$below],)*
                    b = in(reg) b.as_ptr(),
                    in("rdx") x,
                    out("rax") _,
                    options(pure, readonly, nostack),
                )
            }
        };
    }
    match N {
        2 => steps!(2: 0 1, 1 2),
        3 => steps!(3: 0 1, 1 2, 2 3),
        4 => steps!(4: 0 1, 1 2, 2 3, 3 4),
        5 => steps!(5: 0 1, 1 2, 2 3, 3 4, 4 5),
        6 => steps!(6: 0 1, 1 2, 2 3, 3 4, 4 5, 5 6),
        8 => steps!(8: 0 1, 1 2, 2 3, 3 4, 4 5, 5 6, 6 7, 7 8),
        _ => unreachable!("no window has {N} limbs"),
    }
    lowest
}

#[inline(always)]
fn sum<const N: usize>(a: &[u64; N], b: &[u64; N]) -> ([u64; N], bool) {
    let (mut sum, mut carry) = ([0; N], false);
    for i in 0..N {
        (sum[i], carry) = a[i].carrying_add(b[i], carry);
    }
    (sum, carry)
}

#[inline(always)]
fn difference<const N: usize>(a: &[u64; N], b: &[u64; N]) -> ([u64; N], bool) {
    let (mut difference, mut borrow) = ([0; N], false);
    for i in 0..N {
        (difference[i], borrow) = a[i].borrowing_sub(b[i], borrow);
    }
    (difference, borrow)
}

/// An odd modulus held in N limbs, where N is at most 6, or is 8. Operands are below it.
#[derive(Clone, Debug)]
pub struct ShortModulus<const N: usize> {
    n: [u64; N],
    inverse: u64,
    adx: bool,
}

impl<const N: usize> ShortModulus<N> {
    /// The top limbs of `n` may be zero.
    pub fn new(n: [u64; N]) -> Self {
        Self { n, inverse: negated_inverse(n[0]), adx: path().has_adx() }
    }

    /// a + b mod n.
    #[inline(always)]
    pub fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (sum, carry) = sum(a, b);
        let (less, borrow) = difference(&sum, &self.n);
        let mut result = [0; N];
        for i in 0..N {
            result[i] = std::hint::select_unpredictable(borrow & !carry, sum[i], less[i]);
        }
        result
    }

    /// a − b mod n.
    #[inline(always)]
    pub fn sub(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (difference, borrow) = difference(a, b);
        let mut owed = [0; N];
        for (owed, &limb) in owed.iter_mut().zip(&self.n) {
            *owed = std::hint::select_unpredictable(borrow, limb, 0);
        }
        sum(&difference, &owed).0
    }

    /// a·b/R mod n.
    #[inline]
    pub fn mul(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        // Only one limb is short enough for the cost of a call to show.
        if N == 1 { self.mul_on::<false>(a, b) } else { self.mul_by_call(a, b) }
    }

    #[inline(never)]
    fn mul_by_call(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        if self.adx { self.mul_on::<true>(a, b) } else { self.mul_on::<false>(a, b) }
    }

    #[inline(always)]
    fn mul_on<const ADX: bool>(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (mut low, mut high) = ([0; N], [0; N]);
        for i in 0..N {
            low[i] = row::<N, ADX>(&mut high, 0, a[i], b);
        }
        for _ in 0..N {
            let quotient = low[0].wrapping_mul(self.inverse);
            row::<N, ADX>(&mut low, 0, quotient, &self.n);
        }
        // low ≤ n and high < n, so one subtraction is enough.
        self.add(&low, &high)
    }
}

/// out = t/R mod n for t < n·R, where `inverse` is [`negated_inverse`] of n. Destroys `t`, which is
/// twice as long as `n` and `out`.
pub fn montgomery_reduce(out: &mut [u64], t: &mut [u64], n: &[u64], inverse: u64) {
    let len = n.len();
    // What a step carries out belongs len limbs up, where no later quotient depends on it. So it
    // waits in the limbs that the step has cleared, and all are added at the end.
    let in_windows = if path().has_adx() { len - len % WINDOW } else { 0 };
    for start in (0..in_windows).step_by(WINDOW) {
        clear_window(&mut t[start..start + len], n, inverse);
    }
    for start in in_windows..len {
        let quotient = t[start].wrapping_mul(inverse);
        t[start] = addmul_1(&mut t[start..start + len], n, quotient);
    }
    let (carries, high) = t.split_at(len);
    if add_n(out, high, carries) != 0 || out.iter().rev().ge(n.iter().rev()) {
        sub_assign_n(out, n);
    }
}

/// Adds the multiple of `n` that clears the first eight limbs of `t`, and leaves there the eight
/// limbs that are carried out. Needs ADX.
#[inline(never)]
fn clear_window(t: &mut [u64], n: &[u64], inverse: u64) {
    let (t_low, t_high) = t.split_first_chunk_mut::<WINDOW>().expect("a whole window");
    let (n_low, n_high) = n.split_first_chunk::<WINDOW>().expect("a whole window");
    let (mut window, mut quotient) = (*t_low, [0; WINDOW]);
    for limb in &mut quotient {
        *limb = window[0].wrapping_mul(inverse);
        row::<WINDOW, true>(&mut window, 0, *limb, n_low);
    }
    for (limb, &x) in t_high.iter_mut().zip(n_high) {
        *limb = row::<WINDOW, true>(&mut window, *limb, x, &quotient);
    }
    *t_low = window;
}
