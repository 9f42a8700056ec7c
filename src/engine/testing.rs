//! Operands for tests, aimed at carries, and the bridge to an independent library.

use fastrand::Rng;
use num_bigint::{BigInt, BigUint, Sign};

use super::big::Big;
use super::thresholds::Threshold;

/// `len` limbs, the top one not zero: random, all ones, sparse, or in runs of ones and zeros.
pub fn limbs(rng: &mut Rng, len: usize) -> Vec<u64> {
    let mut limbs = vec![0; len];
    match rng.u8(..8) {
        0 => limbs.fill(u64::MAX),
        1 if len > 0 => (0..rng.u8(..4)).for_each(|_| limbs[rng.usize(..len)] |= 1 << rng.u8(..64)),
        2 => limbs.fill_with(|| [0, 1, 1 << 63, u64::MAX - 1, u64::MAX][rng.usize(..5)]),
        3 | 4 => {
            let (mut run, odds) = (0, rng.usize(1..=len / 2 + 1));
            for limb in &mut limbs {
                *limb = run;
                if rng.usize(..odds) == 0 {
                    *limb ^= u64::MAX << rng.u8(..64);
                    run = !run;
                }
            }
        }
        _ => limbs.fill_with(|| rng.u64(..)),
    }
    if let Some(top) = limbs.last_mut() {
        let shift = if rng.bool() { 0 } else { rng.u8(..64) };
        *top = (*top >> shift).max(1 << rng.u8(..64 - shift));
    }
    limbs
}

/// A number of either sign with at most `max_limbs` limbs.
pub fn big(rng: &mut Rng, max_limbs: usize) -> Big {
    let len = rng.usize(..=max_limbs);
    Big::from_vec(limbs(rng, len)).with_sign(rng.bool())
}

/// These limbs as the oracle's natural number.
pub fn natural(limbs: &[u64]) -> BigUint {
    BigUint::new(limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect())
}

/// The same number in the oracle's type.
pub fn oracle(x: &Big) -> BigInt {
    BigInt::from_biguint(if x.is_negative() { Sign::Minus } else { Sign::Plus }, natural(x.limbs()))
}

/// The same number in ours.
pub fn from_oracle(x: &BigInt) -> Big {
    let (sign, limbs) = x.to_u64_digits();
    Big::from_vec(limbs).with_sign(sign == Sign::Minus)
}

/// A fraction of about `bits` bits over as many, and its continued fraction, whose terms are all
/// ones, mostly small, or now and then huge.
pub fn coprime_pair(rng: &mut Rng, bits: u64) -> ([Big; 2], Vec<Big>) {
    let (mut pair, mut terms) = ([Big::from(rng.u8(2..)), Big::ONE], Vec::new());
    terms.push(pair[0].clone());
    let (ones, odds) = (rng.u8(..8) == 0, rng.u64(1..=bits / 4 + 1));
    while pair[0].bits() < bits {
        let term = if rng.u64(..odds) == 0 {
            let most = [2, 3, bits as usize / 128 + 2][rng.usize(..3)];
            let len = rng.usize(1..most);
            Big::from_vec(limbs(rng, len))
        } else {
            Big::from(if ones { 1 } else { u32::MAX / rng.u32(1..) })
        };
        let [p, q] = pair;
        pair = [q + &p * &term, p];
        terms.push(term);
    }
    if rng.bool() {
        pair.reverse();
        terms.push(Big::ZERO);
    }
    terms.reverse();
    (pair, terms)
}

/// Runs `test` on each of `sizes`, in bits, with the half-gcd starting at a few limbs; then on sizes
/// around its real thresholds.
pub fn around_the_half_gcd(sizes: impl Iterator<Item = u64>, mut test: impl FnMut(u64)) {
    let thresholds = [Threshold::HalfGcd, Threshold::GcdRecursive];
    Threshold::with_moved(&thresholds.map(|threshold| (threshold, 3)), || {
        sizes.for_each(&mut test)
    });
    let [half, whole] = thresholds.map(|threshold| 64 * threshold.limbs() as u64);
    [2 * half - 99, 2 * half + 99, whole - 99, whole + 99].into_iter().for_each(test);
}
