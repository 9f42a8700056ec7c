//! The few instructions that the IFMA products need.

pub const LANES: usize = 8;
pub const DIGIT_BITS: u32 = 52;
pub const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;

/// For each byte of a result, the byte that it is taken from.
pub type Table = [u8; 64];

macro_rules! table {
    (|$byte:ident| $source:expr) => {{
        let (mut table, mut $byte) = ([0; 64], 0);
        while $byte < 64 {
            table[$byte as usize] = $source;
            $byte += 1;
        }
        table
    }};
}
pub(super) use table;

/// Eight 64-bit lanes. Bit i of a mask stands for lane i.
pub trait Lanes: Copy {
    fn load(lanes: &[u64; LANES]) -> Self;

    fn lanes(self) -> [u64; LANES];

    /// The 16 half limbs from number `start` on, with zeros past the end.
    fn read(limbs: &[u64], start: usize) -> Self;

    /// Overwrites the 16 half limbs from number `start` on, or as many as there are.
    fn write(self, limbs: &mut [u64], start: usize);

    fn add(self, other: Self) -> Self;

    fn and(self, other: Self) -> Self;

    fn shift_left(self, counts: Self) -> Self;

    fn shift_right(self, counts: Self) -> Self;

    /// Adds the low 52 bits of the product of the low 52 bits of `a` and `b`.
    fn add_low(self, a: Self, b: Self) -> Self;

    /// Adds the high 52 bits of that product.
    fn add_high(self, a: Self, b: Self) -> Self;

    fn permute_bytes(self, table: &Table) -> Self;

    /// Moves each lane up by one, and fills lane 0 with the last lane of `before`.
    fn after(self, before: Self) -> Self;

    /// The mask of the lanes that are greater than their `limits`.
    fn exceeding(self, limits: Self) -> u8;

    /// Adds one to the lanes in `mask`.
    fn increment(self, mask: u8) -> Self;

    #[inline(always)]
    fn splat(value: u64) -> Self {
        Self::load(&[value; LANES])
    }
}
