//! From limbs into lanes and back, through the top three levels of the tree.
//!
//! The limbs are cut into eight equal segments. A vector of limbs from the same place in each makes
//! a tile; the butterflies run across the segments, and transposing the tile gives as many lines as
//! a vector has lanes.

use super::butterflies::{down, up};
use super::field::{Field, Vector, unrolled};
use super::{Direction, Kernel, LANES, Line, PRIMES, Prime};

/// Fills `out` from matching parts of the segments, which are padded with zeros.
pub struct Load<'a> {
    pub prime: &'a Prime,
    pub segments: [&'a [u64]; LANES],
    pub out: &'a mut [Line],
}

impl Kernel for Load<'_> {
    type Output = ();

    #[inline(always)]
    fn on<F: Field>(self) {
        let (field, width) = (F::new(self.prime), F::Vector::WIDTH);
        let twiddles = factors(field, self.prime.first(Direction::Forward));
        for (tile, out) in self.out.chunks_exact_mut(width).enumerate() {
            let (start, mut x) = (tile * width, [F::Vector::splat(0.0); LANES]);
            unrolled!(|i in ..LANES| match self.segments[i].get(start..start + width) {
                Some(limbs) => x[i] = field.residues(limbs),
                None if self.segments[i].len() <= start => {}
                None => x[i] = field.residues(&padded(&self.segments[i][start..])),
            });
            let columns = F::Vector::transposed(split(field, &twiddles, x));
            unrolled!(|i in ..LANES| columns[i].store(&mut out[i % width], i / width));
        }
    }
}

#[inline(always)]
fn factors<F: Field>(field: F, &[a, b, c]: &[f64; 3]) -> [F::Factor; 3] {
    let splat = F::Vector::splat;
    [field.factor(splat(a)), field.factor(splat(b)), field.factor(splat(c))]
}

#[cold]
fn padded(limbs: &[u64]) -> [u64; LANES] {
    std::array::from_fn(|i| limbs.get(i).copied().unwrap_or(0))
}

/// Three levels down, from reduced values to values within 2¾.
#[inline(always)]
fn split<F: Field>(field: F, w: &[F::Factor; 3], x: [F::Vector; LANES]) -> [F::Vector; LANES] {
    let [a, b, c, d, e, f, g, h] = x;
    let [a, b, c, d, e, f, g, h] = [a + e, b + f, c + g, d + h, a - e, b - f, c - g, d - h];
    let [a, b, c, d] = [field.reduce(a + c), field.reduce(b + d), a - c, b - d];
    let ((e, g), (f, h)) = (down(field, e, g, w[0]), down(field, f, h, w[0]));
    let (c, d) = down(field, c, d, w[0]);
    let ((e, f), (g, h)) = (down(field, e, f, w[1]), down(field, g, h, w[2]));
    [a + b, a - b, c, d, e, f, g, h]
}

/// Three levels up, from values within 1 to values within 8.
#[inline(always)]
fn join<F: Field>(field: F, w: &[F::Factor; 3], x: [F::Vector; LANES]) -> [F::Vector; LANES] {
    let [a, b, c, d, e, f, g, h] = x;
    let ((a, b), (c, d)) = ((a + b, a - b), up(field, c, d, w[0]));
    let ((e, f), (g, h)) = (up(field, e, f, w[1]), up(field, g, h, w[2]));
    let [a, b, c, d] = [a + c, b + d, a - c, b - d];
    let ((e, g), (f, h)) = (up(field, e, g, w[0]), up(field, f, h, w[0]));
    [a + e, b + f, c + g, d + h, a - e, b - f, c - g, d - h]
}

/// Finds each coefficient from its residues, and adds them up into matching parts of the segments,
/// which may be cut short. Gives the signed carry out of each.
///
/// Garner's method writes the coefficient as v0 + p0·v1 + p0·p1·v2 + …, with signed digits. The last
/// is reduced, so this is the coefficient itself if that is within 0.49 of the primes' product.
pub struct Unload<'a, const PRIME_COUNT: usize> {
    /// The depth of the lanes' trees.
    pub depth: u32,
    pub residues: [&'a [Line]; PRIME_COUNT],
    pub segments: [&'a mut [u64]; LANES],
}

impl<const PRIME_COUNT: usize> Kernel for Unload<'_, PRIME_COUNT> {
    type Output = [i128; LANES];

    #[inline(always)]
    fn on<F: Field>(mut self) -> [i128; LANES] {
        let (zero, width) = (F::Vector::splat(0.0), F::Vector::WIDTH);
        let (biases, excess) = const { biases::<PRIME_COUNT>() };
        let mut carries = [excess; LANES];
        let mut digits = [[zero; LANES]; PRIME_COUNT];
        let mut integers = [[[0; BATCH]; PRIME_COUNT]; LANES];
        let mut constants = [Garner::<F>::new(&PRIMES[0], self.depth); PRIME_COUNT];
        for (constants, prime) in constants.iter_mut().zip(&PRIMES).skip(1) {
            *constants = Garner::new(prime, self.depth);
        }
        for start in (0..self.residues[0].len()).step_by(BATCH) {
            for offset in (0..BATCH.min(self.residues[0].len() - start)).step_by(width) {
                unrolled!(|index in ..PRIME_COUNT| {
                    let Garner { field, twiddles, scale, inverses } = &constants[index];
                    let (lines, mut x) = (&self.residues[index][start + offset..][..width], [zero; LANES]);
                    unrolled!(|i in ..LANES| x[i] = Vector::load(&lines[i % width], i / width));
                    x = join(*field, twiddles, Vector::transposed(x));
                    unrolled!(|i in ..LANES| x[i] = field.mul(x[i], *scale));
                    for (earlier, &inverse) in digits[..index].iter().zip(inverses) {
                        unrolled!(|i in ..LANES| x[i] = field.mul(x[i] - earlier[i], inverse));
                    }
                    for (integers, &x) in integers.iter_mut().zip(&x) {
                        let digit = if index + 1 == PRIME_COUNT { field.reduce(x) } else { x };
                        digit.write_integers(&mut integers[index][offset..], biases[index]);
                    }
                    digits[index] = x;
                });
            }
            for (lane, segment) in self.segments.iter_mut().enumerate() {
                let limbs = segment.get_mut(start..).unwrap_or_default();
                carries[lane] = add_up(limbs, &integers[lane], carries[lane]);
            }
        }
        carries.map(|carry| carry.wrapping_sub(excess) as i128)
    }
}

/// Digits are found for so many limbs of each segment before they are added up.
const BATCH: usize = 32;

/// What one prime's digit is found with.
#[derive(Clone, Copy)]
struct Garner<F: Field> {
    field: F,
    twiddles: [F::Factor; 3],
    scale: F::Factor,
    inverses: [F::Factor; 3],
}

impl<F: Field> Garner<F> {
    #[inline(always)]
    fn new(prime: &Prime, depth: u32) -> Self {
        let field = F::new(prime);
        Self {
            field,
            twiddles: factors(field, prime.first(Direction::Inverse)),
            scale: field.factor(Vector::splat(prime.halving(depth + LANES.ilog2()))),
            inverses: factors(field, &prime.inverses),
        }
    }
}

/// What is added to each digit to make it positive, and by how much every carry is then too great.
///
/// The first bias makes their sum a multiple of B − 1, as excess·(B − 1). With that excess coming
/// in, each limb gains nothing and passes the same excess on. A fourth digit is below 2^40.
const fn biases<const PRIME_COUNT: usize>() -> ([u64; PRIME_COUNT], u128) {
    let (mut biases, mut index) = ([0, 1 << 50, 1 << 50, 1 << 40], 1);
    let (mut low, mut high) = (0, 0);
    while index < PRIME_COUNT {
        low += biases[index] as u128 * PLACES[index].0 as u128;
        high += biases[index] as u128 * PLACES[index].1;
        index += 1;
    }
    let (rest, modulus) = (high + low, u64::MAX as u128);
    biases[0] = (modulus - rest % modulus) as u64;
    assert!(biases[0] > 1 << 50 && !biases[0] > 1 << 50);
    (*biases.first_chunk().expect("there are at most four primes"), high + rest / modulus + 1)
}

const PLACES: [(u64, u128); 4] =
    [Prime::place_value(0), Prime::place_value(1), Prime::place_value(2), Prime::place_value(3)];

#[inline(always)]
fn add_up(out: &mut [u64], digits: &[[u64; BATCH]], mut carry: u128) -> u128 {
    for (i, limb) in (0..BATCH).zip(out) {
        let (mut low, mut high) = (0, 0);
        for (digits, place) in digits.iter().zip(PLACES) {
            low += u128::from(digits[i]) * u128::from(place.0);
            high += u128::from(digits[i]) * place.1;
        }
        // Added word by word, the carry is not drawn into the sums, which would then wait for it.
        high += low >> 64;
        let (first, overflow) = (low as u64).overflowing_add(carry as u64);
        let (second, overflow) = (high as u64).carrying_add((carry >> 64) as u64, overflow);
        let third = (high >> 64) as u64 + u64::from(overflow);
        (*limb, carry) = (first, u128::from(third) << 64 | u128::from(second));
    }
    carry
}
