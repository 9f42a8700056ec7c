//! The sizes, in limbs, at which one algorithm takes over from another.
//!
//! This measures one column of the table below, which `MEDIANT_KERNEL` chooses:
//!
//! ```text
//! MEDIANT_THREADS=1 cargo bench --no-default-features --features tune --bench tune
//! ```
//!
//! The four x86-64 columns were measured on AMD EPYCs, from Zen 2 to Zen 5. The NEON column,
//! `MulHighWhole` off MULX, and the constants below the table are estimates from counting instructions.

use super::kernel::path;

macro_rules! thresholds {
    ($($(#[$doc:meta])* $name:ident = $limbs:expr,)*) => {
        /// A choice of algorithm that depends on the kernels in use.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Threshold {
            $($(#[$doc])* $name,)*
        }

        const TABLE: &[[usize; 5]] = &[$($limbs),*];
    };
}

/// For an algorithm that gains only by a kernel that the path lacks.
const NEVER: usize = usize::MAX;

// portable, adx, avx2, avx512, neon
thresholds! {
    /// Karatsuba's product, by the shorter operand.
    MulKaratsuba = [24, 32, 32, 125, 24],
    /// Karatsuba's square.
    SqrKaratsuba = [40, 50, 50, 210, 40],
    /// The Toom-3 product, by the shorter operand.
    MulToom = [100, 122, 122, 288, 120],
    /// The Toom-3 square.
    SqrToom = [122, 200, 200, 440, 160],
    /// The product by transform, by the shorter operand.
    MulTransform = [1200, 4200, 150, 350, 600],
    /// The square by transform.
    SqrTransform = [1400, 7000, 170, 450, 700],
    /// A product of matrices that transforms each entry once, by the shortest entry.
    MatrixTransform = [390, 1700, 100, 220, 250],
    /// A whole product, where only its high half is wanted, by the shorter operand.
    MulHighWhole = [100, 170, 170, 28, 100],
    /// Long division by blocks of limbs, by the shorter of divisor and quotient.
    DivBlocks = [NEVER, 28, 28, 28, NEVER],
    /// Recursive division, likewise.
    DivRecursive = [60, 110, 110, 44, 44],
    /// Division by a reciprocal from Newton's iteration, likewise.
    DivNewton = [1500, 5500, 360, 550, 1400],
    /// Splitting a number in two to print it.
    PrintSplit = [50, 56, 56, 44, 40],
    /// Splitting digits in two to parse them.
    ParseSplit = [360, 190, 170, 90, 200],
    /// Lehmer's steps on the way to a gcd, in place of binary ones.
    GcdLehmer = [14, 14, 14, 14, 14],
    /// The half-gcd, by how much the pair is to be shortened.
    HalfGcd = [225, 90, 70, 56, 160],
    /// The half-gcd on the way to a gcd, which needs no matrix in the end.
    GcdRecursive = [1850, 570, 340, 200, 850],
}

/// A basecase product on IFMA, by the shorter operand.
pub const IFMA_MUL: usize = 8;
/// The same, by the product of both lengths.
pub const IFMA_MUL_AREA: usize = 320;
/// A basecase square on IFMA.
pub const IFMA_SQR: usize = 22;

impl Threshold {
    /// The least size at which the algorithm is used.
    #[inline(always)]
    pub fn limbs(self) -> usize {
        #[cfg(any(test, feature = "tune"))]
        if let Some(limbs) = MOVED.with(|moved| moved[self as usize].get()) {
            return limbs;
        }
        TABLE[self as usize][path() as usize]
    }

    /// Runs `work` on this thread with these thresholds at these sizes.
    #[cfg(any(test, feature = "tune"))]
    pub fn with_moved<T>(moves: &[(Self, usize)], work: impl FnOnce() -> T) -> T {
        let Some((&(threshold, limbs), rest)) = moves.split_first() else { return work() };
        let set = |limbs| MOVED.with(|moved| moved[threshold as usize].replace(limbs));
        let outer = set(Some(limbs));
        let result = Self::with_moved(rest, work);
        set(outer);
        result
    }
}

#[cfg(any(test, feature = "tune"))]
thread_local! {
    static MOVED: [std::cell::Cell<Option<usize>>; TABLE.len()] =
        const { [const { std::cell::Cell::new(None) }; _] };
}

/// The most terms of an odd series before another bit-burst step pays (terms, not limbs).
pub const BURST_TERMS: u64 = 250;
/// exp from the series for sinh and a square root (bits of precision).
pub const EXP_BY_SINH_BITS: u64 = 12_000;
/// Binary splitting straight at a short fraction (bits of precision).
pub const SHORT_ARGUMENT_BITS: u64 = 16_000;
