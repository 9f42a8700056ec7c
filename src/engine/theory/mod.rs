//! Primes, factoring, linear systems and random numbers.
