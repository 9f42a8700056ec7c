//! Euclid's algorithm on long numbers: the half-gcd, over the Lehmer walk of `limbs::euclid`.
//!
//! To shorten a pair by c bits, only its top 2c bits matter. They are reduced first, by the same
//! method, to no less than 2^(c+1). That keeps the matrix below 2^(c−1), so whatever the low bits
//! are, it leaves the whole numbers positive and at most c bits shorter; and positive remainders
//! are all that makes a matrix right. Halving a pair takes two such calls of half the size and a few
//! products, so it costs O(M(n) log n).

use super::Big;
use crate::engine::job;
use crate::engine::limbs::{Runs, Walk};
use crate::engine::thresholds::Threshold;

/// The remainders of Euclid's algorithm, and the last `ROWS` rows of its matrix. [`Walk`] explains
/// them.
pub(crate) struct Euclid<const ROWS: usize> {
    pub remainders: [Big; 2],
    pub rows: [[Big; 2]; ROWS],
}

/// Near the limit of size even a shift takes tens of milliseconds.
fn polled(x: Big) -> Big {
    job::poll();
    x
}

impl<const ROWS: usize> Euclid<ROWS> {
    /// The start, for two numbers that are not negative.
    pub fn new(a: Big, b: Big) -> Self {
        Self { remainders: [a, b], rows: Self::identity() }
    }

    fn identity() -> [[Big; 2]; ROWS] {
        std::array::from_fn(|row| [0, 1].map(|column| Big::from(row + 2 - ROWS == column)))
    }

    /// Whether Lehmer's walk alone is the fastest way to shorten `length` bits to `floor`.
    pub fn is_short(length: u64, floor: u64) -> bool {
        let threshold =
            if floor < length / 4 { Threshold::GcdRecursive } else { Threshold::HalfGcd };
        length.saturating_sub(floor) < 64 * threshold.limbs() as u64
    }

    /// The length of the larger remainder, in bits.
    pub fn length(&self) -> u64 {
        self.remainders[0].bits().max(self.remainders[1].bits())
    }

    fn is_above(&self, floor: u64) -> bool {
        self.remainders.iter().all(|remainder| remainder.bits() > floor)
    }

    /// Runs `work` on a copy of this state that has room to go down to `floor` bits.
    pub fn walk<T>(&self, floor: u64, work: impl FnOnce(&mut Walk<'_, ROWS>) -> T) -> T {
        let longest = self.rows.iter().flatten().map(Big::bits).max().unwrap_or(0);
        let row_limbs = (longest + self.length().saturating_sub(floor)) / 64 + 2;
        let rows = self.rows.each_ref().map(|row| row.each_ref().map(Big::limbs));
        Walk::with(self.remainders.each_ref().map(Big::limbs), rows, row_limbs as usize, work)
    }

    fn from_walk(walk: &Walk<'_, ROWS>) -> Self {
        let columns = [walk.column(0), walk.column(1)];
        Self {
            remainders: [0, 1].map(|side| polled(Big::from_limbs(walk.remainder(side)))),
            rows: std::array::from_fn(|row| columns.map(|column| Big::from_limbs(column[row]))),
        }
    }

    /// Walks until the remainders are within a word of 2^`floor`, or no run keeps them above it.
    pub fn reduce(&mut self, floor: u64, runs: &mut impl Runs) {
        if self.approach(floor, runs) && self.length() > floor + 64 {
            *self = self.walk(floor, |walk| {
                walk.reduce(floor, runs);
                Self::from_walk(walk)
            });
        }
    }

    /// The part of [`Self::reduce`] that is too long for Lehmer's walk. False if no run is left.
    pub fn approach(&mut self, floor: u64, runs: &mut impl Runs) -> bool {
        loop {
            let length = self.length();
            if !self.is_above(floor) {
                return false;
            }
            if Self::is_short(length, floor) {
                return true;
            }
            if length > 1 << 24 {
                job::report("Euclid's algorithm", None);
            }
            let excess = length - floor;
            let chunk =
                if 8 * excess <= 3 * length { excess } else { (excess / 2).min(length / 4) };
            if !self.shorten(chunk, runs) && !self.divide(floor, runs) {
                return false;
            }
        }
    }

    /// Shortens the pair by up to `chunk` bits, through its top part. False if that found no run.
    fn shorten(&mut self, chunk: u64, runs: &mut impl Runs) -> bool {
        let cut = self.length() - 2 * chunk;
        let [a, b] = &self.remainders;
        let mut top = Euclid::<2>::new(polled(a >> cut), polled(b >> cut));
        top.reduce(chunk + 1, runs);
        if top.rows == Euclid::identity() {
            return false;
        }
        // The row (−b, a) times M is (−b′, a′), so the low bits go through M as one more row.
        let low = [-polled(b.low_bits(cut)), polled(a.low_bits(cut))];
        let (low, matrix) = (low.each_ref(), top.rows.each_ref().map(<[Big; 2]>::each_ref));
        let is_fresh = self.rows == Self::identity();
        let changes;
        match &mut self.rows[..] {
            [first, second] if !is_fresh => {
                let rows = [low, first.each_ref(), second.each_ref()];
                [changes, *first, *second] = Big::matrix_product(rows, matrix);
            }
            [row] if !is_fresh => {
                [changes, *row] = Big::matrix_product([low, row.each_ref()], matrix)
            }
            rows => {
                [changes] = Big::matrix_product([low], matrix);
                rows.swap_with_slice(&mut top.rows[2 - ROWS..]);
            }
        }
        let [a, b] = top.remainders.map(|top| polled(top << cut));
        self.remainders = [polled(a + &changes[1]), b - &changes[0]];
        true
    }

    /// One division, for a quotient that the top parts cannot see. False if it met the floor.
    pub fn divide(&mut self, floor: u64, runs: &mut impl Runs) -> bool {
        if !self.is_above(floor) {
            return false;
        }
        let whole;
        (whole, *self) = self.walk(floor, |walk| {
            let side = usize::from(walk.order().is_lt());
            (walk.divide(side, Some(floor), runs), Self::from_walk(walk))
        });
        whole
    }
}
