//! The sizes, in limbs, at which one algorithm takes over from another.

/// Karatsuba's product, by the shorter operand.
pub const MUL_KARATSUBA: usize = 24;
/// Karatsuba's square.
pub const SQR_KARATSUBA: usize = 40;
/// Recursive division, by the shorter of divisor and quotient.
pub const DIV_RECURSIVE: usize = 40;
/// Splitting a number in two to print it.
pub const PRINT_SPLIT: usize = 16;
/// Splitting digits in two to parse them.
pub const PARSE_SPLIT: usize = 64;
/// The half-gcd, by how much the pair is to be shortened.
pub const HALF_GCD: usize = 80;
/// The half-gcd on the way to a gcd.
pub const GCD_RECURSIVE: usize = 500;
