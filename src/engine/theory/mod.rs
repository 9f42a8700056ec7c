//! Primes, factoring, linear systems and random numbers.

mod random;

pub use random::Random;
