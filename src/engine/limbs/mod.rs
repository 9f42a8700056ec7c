//! Algorithms on slices of 64-bit limbs.
