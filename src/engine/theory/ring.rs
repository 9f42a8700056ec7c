//! Arithmetic modulo an odd number, with each x held as x·R (Montgomery's form).
//!
//! Algorithms are written once against [`Ring`], and [`with_ring`] picks the representation:
//! arrays up to eight limbs, and vectors beyond.

use crate::engine::big::Big;
use crate::engine::kernel::{ShortModulus, montgomery_reduce, negated_inverse};
use crate::engine::{job, limbs};

/// From this many limbs, two fast products reduce sooner than a step for each limb.
pub(super) const WHOLE_REDUCTION: usize = 256;

/// The integers modulo an odd n > 1.
pub(super) trait Ring: Sync {
    /// Limbs of x·R mod n.
    type Residue: Clone + Eq + Send + Sync + AsRef<[u64]>;

    fn modulus(&self) -> &Big;
    fn residue(&self, x: &Big) -> Self::Residue;
    /// The least non-negative integer that `x` stands for.
    fn value(&self, x: &Self::Residue) -> Big;
    fn add(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn sub(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;
    fn mul(&self, a: &Self::Residue, b: &Self::Residue) -> Self::Residue;

    #[inline]
    fn square(&self, x: &Self::Residue) -> Self::Residue {
        self.mul(x, x)
    }

    /// Squares `x` in place, `count` times over.
    #[inline]
    fn square_times(&self, x: &mut Self::Residue, count: u64) {
        (0..count).for_each(|_| *x = self.square(x));
    }

    fn small(&self, x: i64) -> Self::Residue {
        self.residue(&x.into())
    }

    /// gcd(x, n), which the factor R does not change.
    fn gcd(&self, x: &Self::Residue) -> Big {
        Big::from_limbs(x.as_ref()).gcd(self.modulus())
    }

    /// 1/x, or else gcd(x, n).
    fn invert(&self, x: &Self::Residue) -> Result<Self::Residue, Big> {
        let inverse = self.value(x).mod_inverse(self.modulus()).ok_or_else(|| self.gcd(x))?;
        Ok(self.residue(&inverse))
    }
}

/// Evaluates `$work` with `$ring` bound to a [`Ring`] for the odd modulus `$n`: the first of the
/// listed lengths that holds it, or else [`Long`]. Each length is another copy of the work's code.
macro_rules! with_ring {
    ($n:expr, [$($len:literal),*], |$ring:ident| $work:expr) => {
        match $n.limbs().len() {
            $(len if len <= $len => {
                let $ring = &$crate::engine::theory::ring::Short::<$len>::new($n);
                $work
            })*
            _ => {
                let $ring = &$crate::engine::theory::ring::Long::new($n);
                $work
            }
        }
    };
}
pub(super) use with_ring;

/// Writes x·R mod n over the zeros in `out`, whose length sets R.
fn enter(out: &mut [u64], x: &Big, n: &Big) {
    let scaled = (x << (64 * out.len() as u64)).mod_floor(n);
    out[..scaled.limbs().len()].copy_from_slice(scaled.limbs());
}

/// A modulus of at most N limbs.
pub(super) struct Short<const N: usize> {
    n: Big,
    kernel: ShortModulus<N>,
}

impl<const N: usize> Short<N> {
    pub fn new(n: &Big) -> Self {
        let padded = std::array::from_fn(|i| n.limbs().get(i).copied().unwrap_or(0));
        Self { n: n.clone(), kernel: ShortModulus::new(padded) }
    }
}

impl<const N: usize> Ring for Short<N> {
    type Residue = [u64; N];

    fn modulus(&self) -> &Big {
        &self.n
    }

    fn residue(&self, x: &Big) -> [u64; N] {
        let mut residue = [0; N];
        enter(&mut residue, x, &self.n);
        residue
    }

    fn value(&self, x: &[u64; N]) -> Big {
        Big::from_limbs(&self.mul(x, &std::array::from_fn(|i| u64::from(i == 0))))
    }

    #[inline]
    fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.kernel.add(a, b)
    }

    #[inline]
    fn sub(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.kernel.sub(a, b)
    }

    #[inline]
    fn mul(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        self.kernel.mul(a, b)
    }
}

/// A modulus of any length.
pub(super) struct Long {
    n: Big,
    reduction: Reduction,
}

enum Reduction {
    /// A limb at a time, with −1/n mod 2^64.
    Stepwise(u64),
    /// By two fast products, with −1/n mod R.
    Whole(Big),
}

impl Long {
    pub fn new(n: &Big) -> Self {
        let reduction = if n.limbs().len() < WHOLE_REDUCTION {
            Reduction::Stepwise(negated_inverse(n.limbs()[0]))
        } else {
            Reduction::Whole(negated_inverse_mod_power_of_two(n, 64 * n.limbs().len() as u64))
        };
        Self { n: n.clone(), reduction }
    }

    fn len(&self) -> usize {
        self.n.limbs().len()
    }

    /// Replaces `x` by t/R mod n, `count` times over, where `form` writes t from `x`. t is twice as
    /// long, and starts as zeros.
    #[inline]
    fn reduce(&self, x: &mut [u64], count: u64, form: impl Fn(&mut [u64], &[u64])) {
        limbs::with_scratch(2 * self.len(), |t| {
            for _ in 0..count {
                // Callers pace their polls for short moduli.
                job::poll();
                form(t, x);
                match &self.reduction {
                    Reduction::Stepwise(inverse) => {
                        montgomery_reduce(x, t, self.n.limbs(), *inverse);
                    }
                    Reduction::Whole(inverse) => self.reduce_whole(x, t, inverse),
                }
            }
        });
    }

    fn reduce_whole(&self, out: &mut [u64], t: &[u64], inverse: &Big) {
        let width = 64 * self.len() as u64;
        let quotient = (Big::from_limbs(&t[..self.len()]) * inverse).low_bits(width);
        let mut rest = (quotient * &self.n + Big::from_limbs(t)) >> width;
        if rest >= self.n {
            rest -= &self.n;
        }
        out.fill(0);
        out[..rest.limbs().len()].copy_from_slice(rest.limbs());
    }
}

impl Ring for Long {
    type Residue = Vec<u64>;

    fn modulus(&self) -> &Big {
        &self.n
    }

    fn residue(&self, x: &Big) -> Vec<u64> {
        let mut residue = vec![0; self.len()];
        enter(&mut residue, x, &self.n);
        residue
    }

    fn value(&self, x: &Vec<u64>) -> Big {
        let mut value = x.clone();
        self.reduce(&mut value, 1, |t, x| t[..x.len()].copy_from_slice(x));
        Big::from_vec(value)
    }

    fn add(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        let (mut sum, n) = (a.clone(), self.n.limbs());
        if limbs::add_assign(&mut sum, b) != 0 || limbs::cmp(&sum, n).is_ge() {
            limbs::sub_assign(&mut sum, n);
        }
        sum
    }

    fn sub(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        let mut difference = a.clone();
        if limbs::sub_assign(&mut difference, b) != 0 {
            limbs::add_assign(&mut difference, self.n.limbs());
        }
        difference
    }

    fn mul(&self, a: &Vec<u64>, b: &Vec<u64>) -> Vec<u64> {
        let mut product = a.clone();
        self.reduce(&mut product, 1, |t, a| limbs::mul(t, a, b));
        product
    }

    fn square(&self, x: &Vec<u64>) -> Vec<u64> {
        let mut square = x.clone();
        self.square_times(&mut square, 1);
        square
    }

    fn square_times(&self, x: &mut Vec<u64>, count: u64) {
        self.reduce(x, count, limbs::sqr);
    }
}

/// −1/n mod 2^bits for odd positive n, by Newton's iteration.
pub(super) fn negated_inverse_mod_power_of_two(n: &Big, bits: u64) -> Big {
    if bits <= 64 {
        return Big::from(negated_inverse(n.limbs()[0])).low_bits(bits);
    }
    let half = negated_inverse_mod_power_of_two(n, bits.div_ceil(2));
    ((n.low_bits(bits) * &half + 2u8).low_bits(bits) * half).low_bits(bits)
}
