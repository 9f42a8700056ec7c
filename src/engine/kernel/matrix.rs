//! A 2×2 matrix of words applied to a pair of numbers, in place and in one pass.
//!
//! Each output limb is the sum of two products and a carry. Entries are below 2^63, so that sum
//! fits in two limbs. A difference is turned into a sum by −y = !y + 1 (mod B^n).

/// Entries below 2^63, by row and column.
pub type WordMatrix = [[u64; 2]; 2];

/// (x, y) ← (x, y)·M. Returns the limb that each carries out.
#[inline]
pub fn times_matrix(x: &mut [u64], y: &mut [u64], m: &WordMatrix) -> [u64; 2] {
    combine::<false>(x, y, &[m[0][0], m[1][0], m[0][1], m[1][1]], [0, 0])
}

/// (x; y) ← M⁻¹·(x; y), where M has determinant 1 and neither result is negative.
#[inline]
pub fn undo_matrix(x: &mut [u64], y: &mut [u64], m: &WordMatrix) {
    combine::<true>(x, y, &[m[1][1], m[0][1], m[1][0], m[0][0]], [m[0][1], m[1][0]]);
}

/// x ← c₀·x + c₁·ŷ + carry₀ and y ← c₂·x̂ + c₃·y + carry₁, where ˆ complements if `FLIP`.
#[inline]
fn combine<const FLIP: bool>(
    x: &mut [u64],
    y: &mut [u64],
    c: &[u64; 4],
    carries: [u64; 2],
) -> [u64; 2] {
    assert_eq!(x.len(), y.len());
    #[cfg(target_arch = "x86_64")]
    if !x.is_empty() && super::path().has_adx() {
        // SAFETY: the path has BMI2, and the slices are of one length, which is not zero.
        return unsafe { combine_mulx::<FLIP>(x, y, c, carries) };
    }
    combine_portable::<FLIP>(x, y, c, carries)
}

fn combine_portable<const FLIP: bool>(
    x: &mut [u64],
    y: &mut [u64],
    c: &[u64; 4],
    mut carries: [u64; 2],
) -> [u64; 2] {
    let flip = |limb: u64| if FLIP { !limb } else { limb };
    let times = |a: u64, b: u64| u128::from(a) * u128::from(b);
    for (x, y) in x.iter_mut().zip(y) {
        let first = times(c[0], *x) + times(c[1], flip(*y)) + u128::from(carries[0]);
        let second = times(c[2], flip(*x)) + times(c[3], *y) + u128::from(carries[1]);
        (*x, *y) = (first as u64, second as u64);
        carries = [(first >> 64) as u64, (second >> 64) as u64];
    }
    carries
}

/// # Safety
/// The CPU has BMI2, and the slices are of one length, which is not zero.
#[cfg(target_arch = "x86_64")]
#[inline]
unsafe fn combine_mulx<const FLIP: bool>(
    x: &mut [u64],
    y: &mut [u64],
    c: &[u64; 4],
    mut carries: [u64; 2],
) -> [u64; 2] {
    // SAFETY: the index runs from −len to −1 off the ends of the slices, so it stays inside them.
    unsafe {
        std::arch::asm!(
            ".p2align 4",
            "2:",
            "mov rdx, [{x} + 8*{i}]",
            "mulx {x_high}, {x_low}, [{c}]",
            ".if {flip}", "not rdx", ".endif",
            "mulx {y_high}, {y_low}, [{c} + 16]",
            "mov rdx, [{y} + 8*{i}]",
            "add {y_low}, {y_carry}",
            "adc {y_high}, 0",
            "mulx {y_carry}, {low}, [{c} + 24]",
            "add {y_low}, {low}",
            "adc {y_carry}, {y_high}",
            "mov [{y} + 8*{i}], {y_low}",
            ".if {flip}", "not rdx", ".endif",
            "add {x_low}, {x_carry}",
            "adc {x_high}, 0",
            "mulx {x_carry}, {low}, [{c} + 8]",
            "add {x_low}, {low}",
            "adc {x_carry}, {x_high}",
            "mov [{x} + 8*{i}], {x_low}",
            "inc {i}",
            "jnz 2b",
            flip = const FLIP as u8,
            i = inout(reg) x.len().wrapping_neg() => _,
            x = in(reg) x.as_mut_ptr_range().end,
            y = in(reg) y.as_mut_ptr_range().end,
            c = in(reg) c.as_ptr(),
            x_carry = inout(reg) carries[0],
            y_carry = inout(reg) carries[1],
            x_low = out(reg) _,
            x_high = out(reg) _,
            y_low = out(reg) _,
            y_high = out(reg) _,
            low = out(reg) _,
            out("rdx") _,
            options(nostack),
        );
    }
    carries
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;
    use crate::engine::kernel::on_each_path;
    use crate::engine::testing::{limbs, natural};

    #[test]
    fn a_matrix_is_applied_as_the_oracle_applies_it() {
        on_each_path(|_| {
            let mut rng = Rng::with_seed(1);
            for len in (0..40).cycle().take(800) {
                let (mut x, mut y) = (limbs(&mut rng, len), limbs(&mut rng, len));
                let m = [[(); 2]; 2].map(|row| row.map(|()| limbs(&mut rng, 1)[0] >> 1));
                let expected = [0, 1].map(|j| natural(&x) * m[0][j] + natural(&y) * m[1][j]);
                let carries = times_matrix(&mut x, &mut y, &m);
                x.push(carries[0]);
                y.push(carries[1]);
                assert_eq!([natural(&x), natural(&y)], expected);
            }
        });
    }

    #[test]
    fn undoing_a_matrix_restores_the_pair() {
        on_each_path(|_| {
            let mut rng = Rng::with_seed(2);
            for len in (0..40).cycle().take(800) {
                let (mut x, mut y) = (limbs(&mut rng, len), limbs(&mut rng, len));
                let before = [natural(&x), natural(&y)];
                let [p, q] = [(); 2].map(|()| limbs(&mut rng, 1)[0] >> 33);
                let m = [[p * q + 1, p], [q, 1]];
                let carries = times_matrix(&mut x, &mut y, &[[m[0][0], q], [p, 1]]);
                x.push(carries[0]);
                y.push(carries[1]);
                undo_matrix(&mut x, &mut y, &m);
                assert_eq!([natural(&x), natural(&y)], before);
            }
        });
    }
}
