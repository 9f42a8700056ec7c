//! Factorials, binomial coefficients and Fibonacci numbers.
//!
//! Factorials and binomials are built from their prime factors: the primes whose exponent has a
//! given bit set are multiplied in a tree, and squaring moves on to the next bit.

use std::f64::consts::{LN_2, TAU};

use super::{Big, primes};
use crate::engine::error::{Error, Result, check_bits};
use crate::engine::{job, kernel};

/// Below this, multiplying the factors as they come is faster than sieving.
const SIEVE_FROM: u64 = 400;

impl Big {
    /// n!, in O(M(n log n)).
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the result would have more than 2^30 bits.
    pub fn factorial(n: u64) -> Result<Self> {
        check_bits(log2_factorial(n))?;
        if n < SIEVE_FROM {
            return Ok(Self::product_of(&packed(2..=n)));
        }
        Ok(from_prime_powers(n, |prime| legendre(n, prime)))
    }

    /// n!! = n·(n − 2)·(n − 4)···, where 0!! is 1.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the result would have more than 2^30 bits.
    pub fn double_factorial(n: u64) -> Result<Self> {
        let half = n / 2;
        let even_bits = log2_factorial(half) + half as f64;
        if n.is_multiple_of(2) {
            check_bits(even_bits)?;
            return Ok(Self::factorial(half)? << half);
        }
        check_bits(log2_factorial(n) - even_bits)?;
        let exponent =
            |prime| if prime == 2 { 0 } else { legendre(n, prime) - legendre(half, prime) };
        Ok(from_prime_powers(n, exponent))
    }

    /// n·(n − 1)···(n − k + 1) / k! for any n; 0 if k is negative.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the result would have more than 2^30 bits.
    pub fn binomial(n: &Self, k: &Self) -> Result<Self> {
        if k.negative || (!n.negative && k > n) {
            return Ok(Self::ZERO);
        }
        if n.negative {
            return Ok(Self::binomial(&(k - n - 1), k)?.with_sign(k.is_odd()));
        }
        let rest = n - k;
        let k = k.min(&rest).to_u64().ok_or(Error::TooLarge)?;
        if k == 0 {
            return Ok(Self::ONE);
        }
        // Stirling's formula, arranged so that nothing cancels.
        let log_ratio = n.log2() - (k as f64).log2();
        let share = (-log_ratio).exp2().max(1e-300);
        check_bits(k as f64 * (log_ratio - (1.0 - share) * (-share).ln_1p() / share / LN_2))?;
        Ok(match n.to_u64() {
            Some(n) if n >= SIEVE_FROM && n / 16 <= k => from_prime_powers(n, |prime| {
                legendre(n, prime) - legendre(k, prime) - legendre(n - k, prime)
            }),
            _ => falling_product(n, 0, k).div_exact(&factorial_of_any_size(k)),
        })
    }

    /// The n-th Fibonacci number, where F(0) = 0 and F(1) = 1. Costs two squares at each doubling.
    ///
    /// # Errors
    /// [`Error::TooLarge`] if the result would have more than 2^30 bits.
    pub fn fibonacci(n: u64) -> Result<Self> {
        check_bits(n as f64 * ((1.0 + 5f64.sqrt()) / 2.0).log2() - 5f64.log2() / 2.0)?;
        if n < 2 {
            return Ok(n.into());
        }
        // F(k − 1) and F(k), where k is the bits of n above `bit`.
        let (mut before, mut current) = (Self::ZERO, Self::ONE);
        let twice_sign = |bit: u32| if n >> bit & 2 == 0 { 2 } else { -2 };
        for bit in (1..n.ilog2()).rev() {
            let (low, high) = (before.square(), current.square());
            let above = (&high << 2) - &low + twice_sign(bit);
            let below = high + low;
            let middle = &above - &below;
            (before, current) = if n >> bit & 1 == 0 { (below, middle) } else { (middle, above) };
        }
        Ok(if n.is_multiple_of(2) {
            ((before << 1) + &current) * current
        } else {
            let twice = current << 1;
            (&twice + &before) * (twice - before) + twice_sign(0)
        })
    }

    /// The product of `factors`, by a balanced tree.
    pub(crate) fn product_of(factors: &[u64]) -> Self {
        if factors.len() <= 24 {
            return Self::build(factors.len() + 1, |out| {
                out[0] = 1;
                for (i, &factor) in factors.iter().enumerate() {
                    out[i + 1] = kernel::mul_1_assign(&mut out[..=i], factor);
                }
            });
        }
        job::poll();
        let (low, high) = factors.split_at(factors.len() / 2);
        let (low, high) = if factors.len() >= 4096 {
            job::join(|| Self::product_of(low), || Self::product_of(high))
        } else {
            (Self::product_of(low), Self::product_of(high))
        };
        low * high
    }
}

fn log2_factorial(n: u64) -> f64 {
    let n = n.max(1) as f64;
    (n * n.ln() - n + (TAU * n).ln() / 2.0) / LN_2
}

fn factorial_of_any_size(n: u64) -> Big {
    from_prime_powers(n, |prime| legendre(n, prime))
}

/// The exponent of `prime` in n!.
fn legendre(mut n: u64, prime: u64) -> u64 {
    let mut exponent = 0;
    while n >= prime {
        n /= prime;
        exponent += n;
    }
    exponent
}

/// The product of n − i for i from `start` up to `end`, which is greater.
fn falling_product(n: &Big, start: u64, end: u64) -> Big {
    if end - start <= 8 {
        return (start + 1..end).fold(n - start, |product, i| product * (n - i));
    }
    job::poll();
    let middle = start.midpoint(end);
    falling_product(n, start, middle) * falling_product(n, middle, end)
}

/// Multiplies `factor` into the last limb of `limbs` if it fits, and otherwise starts a new one.
fn pack(limbs: &mut Vec<u64>, factor: u64) {
    match limbs.last_mut().and_then(|last| Some((last.checked_mul(factor)?, last))) {
        Some((product, last)) => *last = product,
        None => limbs.push(factor),
    }
}

fn packed(factors: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut limbs = Vec::new();
    factors.for_each(|factor| pack(&mut limbs, factor));
    limbs
}

/// The product of prime^exponent(prime) over the primes up to `limit`.
fn from_prime_powers(limit: u64, exponent: impl Fn(u64) -> u64) -> Big {
    let mut by_bit: Vec<Vec<u64>> = Vec::new();
    primes(3..=limit).for_each(|prime| {
        let exponent = exponent(prime);
        for bit in 0..(u64::BITS - exponent.leading_zeros()) as usize {
            if bit == by_bit.len() {
                by_bit.push(Vec::new());
            }
            if exponent >> bit & 1 == 1 {
                pack(&mut by_bit[bit], prime);
            }
        }
    });
    let odd = by_bit.iter().rfold(Big::ONE, |high, primes| high.square() * Big::product_of(primes));
    odd << exponent(2)
}
