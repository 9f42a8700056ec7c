//! The functions by their textbook series, in another library's fixed point.
//!
//! It shares nothing with the engine and bounds no errors: tests give it hundreds of spare bits.

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

/// Arithmetic on integers that stand for multiples of 2^-bits.
pub struct Oracle {
    pub bits: u64,
    pub pi: BigInt,
}

impl Oracle {
    pub fn new(bits: u64) -> Self {
        let mut oracle = Self { bits, pi: BigInt::ZERO };
        oracle.pi = oracle.atan(&oracle.one()) * 4;
        oracle
    }

    pub fn one(&self) -> BigInt {
        BigInt::from(1) << self.bits
    }

    pub fn mul(&self, a: &BigInt, b: &BigInt) -> BigInt {
        let product = a * b;
        BigInt::from_biguint(product.sign(), product.magnitude() >> self.bits)
    }

    pub fn div(&self, a: &BigInt, b: &BigInt) -> BigInt {
        (a << self.bits) / b
    }

    pub fn sqrt(&self, x: &BigInt) -> BigInt {
        (x << self.bits).sqrt()
    }

    /// The named function, or none outside its domain.
    pub fn apply(&self, name: &str, x: &BigInt) -> Option<BigInt> {
        let (one, square) = (self.one(), self.mul(x, x));
        let sinh = || (self.exp(x) - self.exp(&-x)) / 2;
        let cosh = || (self.exp(x) + self.exp(&-x)) / 2;
        let asin = || self.atan(&self.div(x, &(&one + self.sqrt(&(&one - &square))))) * 2;
        let cos = || self.sin(&(x + &self.pi / 2));
        Some(match name {
            "sqrt" if !x.is_negative() => self.sqrt(x),
            "exp" => self.exp(x),
            "ln" if x.is_positive() => self.ln(x),
            "log2" if x.is_positive() => self.div(&self.ln(x), &self.ln(&(one * 2))),
            "log10" if x.is_positive() => self.div(&self.ln(x), &self.ln(&(one * 10))),
            "sin" => self.sin(x),
            "cos" => cos(),
            "tan" => self.div(&self.sin(x), &Some(cos()).filter(|cos| !cos.is_zero())?),
            "asin" if x.abs() <= one => asin(),
            "acos" if x.abs() <= one => &self.pi / 2 - asin(),
            "atan" => self.atan(x),
            "sinh" => sinh(),
            "cosh" => cosh(),
            "tanh" if x.abs() > &one * self.bits => one * x.signum(),
            "tanh" => self.div(&sinh(), &cosh()),
            "asinh" => self.ln(&(x.abs() + self.sqrt(&(square + one)))) * x.signum(),
            "acosh" if *x >= one => self.ln(&(x + self.sqrt(&(square - one)))),
            "atanh" if x.abs() < one => (self.ln(&(&one + x)) - self.ln(&(one - x))) / 2,
            _ => return None,
        })
    }

    pub fn exp(&self, x: &BigInt) -> BigInt {
        let halvings = x.bits().saturating_sub(self.bits) + 24;
        let small = x >> halvings;
        let sum = self.series(self.one(), |term, k| self.mul(term, &small) / k);
        (0..halvings).fold(sum, |y, _| self.mul(&y, &y))
    }

    pub fn ln(&self, x: &BigInt) -> BigInt {
        let root = (0..24).fold(x.clone(), |y, _| self.sqrt(&y));
        let z = self.div(&(&root - self.one()), &(root + self.one()));
        self.odd_series(&z, &self.mul(&z, &z)) << 25
    }

    pub fn atan(&self, x: &BigInt) -> BigInt {
        let halve =
            |z: BigInt| self.div(&z, &(self.one() + self.sqrt(&(self.one() + self.mul(&z, &z)))));
        let z = (0..12).fold(x.clone(), |z, _| halve(z));
        self.odd_series(&z, &-self.mul(&z, &z)) << 12
    }

    fn sin(&self, x: &BigInt) -> BigInt {
        let x = x % (&self.pi * 2);
        let square = -self.mul(&x, &x);
        self.series(x, |term, k| self.mul(term, &square) / (2 * k * (2 * k + 1)))
    }

    fn odd_series(&self, z: &BigInt, square: &BigInt) -> BigInt {
        self.series(z.clone(), |term, k| self.mul(term, square) * (2 * k - 1) / (2 * k + 1))
    }

    fn series(&self, mut term: BigInt, next: impl Fn(&BigInt, u64) -> BigInt) -> BigInt {
        let (mut sum, mut k) = (BigInt::ZERO, 0);
        while !term.is_zero() {
            sum += &term;
            k += 1;
            term = next(&term, k);
        }
        sum
    }
}
