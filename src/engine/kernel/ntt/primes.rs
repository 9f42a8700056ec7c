//! The primes and their twiddle factors.
//!
//! Number the nodes of each level of the whole tree from 0. Node j splits by the twiddle w(j),
//! where w(2j)² = w(j) and w(2j + 1)² = −w(j). That holds if w(j) is the product, over the bits b
//! of j, of a root of unity of order 2^(b+2), each the square of the next. So one sequence serves
//! every level and every length, and w(j + k) = w(j)·w(k) when j and k share no bit.

use std::sync::OnceLock;

use super::field::{Field, Vector};
use super::{Direction, LANES, Line};

/// The four greatest primes below 2^50 that have roots of unity of order 2^32.
const VALUES: [u64; 4] = [0x3fff300000001, 0x3ffed00000001, 0x3ffeb00000001, 0x3ffc100000001];
const ROOT_BITS: usize = 32;

/// A level's table has at most this many lines. Beyond them a twiddle costs one more product.
const TABLE_LINES: usize = 1 << 9;

pub static PRIMES: [Prime; 4] = [Prime::new(0), Prime::new(1), Prime::new(2), Prime::new(3)];

pub struct Prime {
    pub(super) value: u64,
    #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
    pub(super) reciprocal: f64,
    /// 2^112 / value.
    pub(super) scaled_reciprocal: i64,
    /// The inverses of the primes before this one.
    pub(super) inverses: [f64; 3],
    /// For each direction, w(2^b) or its inverse.
    roots: [[u64; ROOT_BITS - 1]; 2],
    /// For each direction, w(1) to w(3) or their inverses.
    first: [[f64; 3]; 2],
    levels: [[OnceLock<Level>; ROOT_BITS - 3]; 2],
}

/// The twiddles of all eight lanes at one depth.
pub(super) struct Level {
    table: Box<[Line<f64>]>,
    /// w(k·TABLE_LINES).
    strides: Box<[f64]>,
}

impl Level {
    #[inline(always)]
    pub fn twiddle<F: Field>(&self, field: F, index: usize, part: usize) -> F::Vector {
        let near = F::Vector::constants(&self.table[index % TABLE_LINES], part);
        if index < TABLE_LINES {
            return near;
        }
        let stride = field.factor(F::Vector::splat(self.strides[index / TABLE_LINES]));
        field.reduce(field.mul(near, stride))
    }
}

impl Prime {
    const fn new(index: usize) -> Self {
        let p = VALUES[index];
        let mut non_square = 2;
        while power(non_square, p / 2, p) == 1 {
            non_square += 1;
        }
        let root = power(non_square, p >> ROOT_BITS, p);
        let roots = [squares(root, p), squares(power(root, p - 2, p), p)];
        let (mut inverses, mut before) = ([0.0; 3], 0);
        while before < index {
            inverses[before] = balanced(power(VALUES[before], p - 2, p), p);
            before += 1;
        }
        Self {
            value: p,
            #[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
            reciprocal: 1.0 / p as f64,
            scaled_reciprocal: ((1 << 112) / p as u128) as i64,
            inverses,
            first: [first_twiddles(&roots[0], p), first_twiddles(&roots[1], p)],
            roots,
            levels: [const { [const { OnceLock::new() }; _] }; 2],
        }
    }

    /// The product of the primes before number `index`, as low + high·2^64.
    pub(super) const fn place_value(index: usize) -> (u64, u128) {
        if index == 0 {
            return (1, 0);
        }
        let ((low, high), p) = (Self::place_value(index - 1), VALUES[index - 1] as u128);
        let product = low as u128 * p;
        (product as u64, high * p + (product >> 64))
    }

    /// 1 / 2^levels, which is within 2^-levels of the prime.
    pub(super) fn halving(&self, levels: u32) -> f64 {
        -((self.value >> levels) as f64)
    }

    /// The twiddles of the three levels above the lanes.
    #[inline(always)]
    pub(super) fn first(&self, direction: Direction) -> &[f64; 3] {
        &self.first[direction as usize]
    }

    #[inline(always)]
    pub(super) fn level(&self, direction: Direction, depth: u32) -> &Level {
        self.levels[direction as usize][depth as usize]
            .get_or_init(|| self.make_level(&self.roots[direction as usize], depth as usize))
    }

    #[cold]
    fn make_level(&self, roots: &[u64], depth: usize) -> Level {
        let p = self.value;
        let products = |roots: &[u64]| {
            roots.iter().fold(vec![1], |mut all, &root| {
                (0..all.len()).for_each(|i| all.push(times(all[i], root, p)));
                all
            })
        };
        let (near, far) = roots[..depth].split_at(depth.min(TABLE_LINES.ilog2() as usize));
        let lanes = products(&roots[depth..][..LANES.ilog2() as usize]);
        let line = |w| Line(std::array::from_fn(|lane| balanced(times(w, lanes[lane], p), p)));
        Level {
            table: products(near).into_iter().map(line).collect(),
            strides: products(far).into_iter().map(|w| balanced(w, p)).collect(),
        }
    }
}

const fn times(a: u64, b: u64, p: u64) -> u64 {
    (a as u128 * b as u128 % p as u128) as u64
}

const fn power(base: u64, exponent: u64, p: u64) -> u64 {
    if exponent == 0 {
        return 1;
    }
    let even = power(times(base, base, p), exponent / 2, p);
    if exponent % 2 == 1 { times(even, base, p) } else { even }
}

/// The residue nearest to zero.
const fn balanced(a: u64, p: u64) -> f64 {
    if a > p / 2 { a as f64 - p as f64 } else { a as f64 }
}

/// The repeated squares of `root`, ending with itself.
const fn squares(root: u64, p: u64) -> [u64; ROOT_BITS - 1] {
    let (mut squares, mut i) = ([root; _], ROOT_BITS - 2);
    while i > 0 {
        squares[i - 1] = times(squares[i], squares[i], p);
        i -= 1;
    }
    squares
}

const fn first_twiddles(roots: &[u64], p: u64) -> [f64; 3] {
    [balanced(roots[0], p), balanced(roots[1], p), balanced(times(roots[0], roots[1], p), p)]
}
