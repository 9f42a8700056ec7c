//! Euclid's algorithm on slices, by Lehmer's method (1938).
//!
//! The state is two remainders (a; b) and a matrix M with (a₀; b₀) = M·(a; b). A *run* on side i
//! takes some multiple of the other remainder from remainder i, and adds that multiple of column i
//! to the other column. M therefore has determinant 1 and no negative entry, and its columns are
//! adjacent fractions on the Stern–Brocot path to a₀/b₀: column 0 above it and column 1 below.
//!
//! Any such M that leaves both remainders positive is a stretch of that path. So a run need not be
//! a whole quotient, and nothing is ever taken back. Two facts bound everything:
//!
//! - If both remainders are at least 2^s, M's first row is at most a₀/2^s and its second b₀/2^s.
//! - Column i is a convergent when remainder i is the larger, and the other remainder is its
//!   error: |a₀·q − b₀·p|.

mod words;

use std::cmp::Ordering;

use words::{IDENTITY, lehmer_matrix, report_quotients};

use super::{add_1, add_assign, bits, cmp, div_rem, mul, sub_1, trimmed, with_scratch};
use crate::engine::{job, kernel};

/// Receives the quotients, a run at a time. Successive runs on one side are parts of one quotient.
pub trait QuotientSink {
    /// Whether runs are worth reporting at all.
    const WANTED: bool = true;

    /// `count` times the other remainder was taken from remainder `side`.
    fn push(&mut self, side: usize, count: &[u64]);
}

/// Discards them.
impl QuotientSink for () {
    const WANTED: bool = false;

    fn push(&mut self, _: usize, _: &[u64]) {}
}

/// Polls ahead of a pass over `limbs`, unless the whole algorithm will be over in a moment.
#[inline]
fn poll_before(limbs: usize) {
    if limbs > 256 {
        job::poll();
    }
}

/// Two numbers, each zero from `len` limbs up.
struct Pair<'a> {
    limbs: [&'a mut [u64]; 2],
    len: usize,
}

impl<'a> Pair<'a> {
    /// Copies `values` into the next two stretches of `capacity` zeroed limbs.
    #[inline]
    fn new(values: [&[u64]; 2], capacity: usize, scratch: &mut &'a mut [u64]) -> Self {
        let (first, rest) = std::mem::take(scratch).split_at_mut(capacity);
        let (second, rest) = rest.split_at_mut(capacity);
        *scratch = rest;
        for (target, value) in [(&mut *first, values[0]), (&mut *second, values[1])] {
            for (target, piece) in target.chunks_mut(1 << 20).zip(value.chunks(1 << 20)) {
                poll_before(piece.len());
                target[..piece.len()].copy_from_slice(piece);
            }
        }
        let mut pair = Self { limbs: [first, second], len: values[0].len().max(values[1].len()) };
        pair.trim();
        pair
    }

    #[inline]
    fn get(&self, index: usize) -> &[u64] {
        trimmed(&self.limbs[index][..self.len])
    }

    /// Number `index` with all its capacity, and the other number.
    #[inline]
    fn split(&mut self, index: usize) -> (&mut [u64], &[u64]) {
        let [first, second] = &mut self.limbs;
        let (target, other) = if index == 0 { (first, second) } else { (second, first) };
        (target, &other[..self.len])
    }

    #[inline]
    fn trim(&mut self) {
        while self.len > 0 && self.limbs[0][self.len - 1] | self.limbs[1][self.len - 1] == 0 {
            self.len -= 1;
        }
    }

    /// The length of the larger number, which is not zero, and 128 bits of each from there down.
    #[inline(always)]
    fn top(&self) -> (u64, [u128; 2]) {
        let shift = (self.limbs[0][self.len - 1] | self.limbs[1][self.len - 1]).leading_zeros();
        let top = |limbs: &[u64]| {
            let limb = |depth| self.len.checked_sub(depth).map_or(0, |index| limbs[index]);
            let funnel = |high: u64, low: u64| high << shift | low >> 1 >> (63 - shift);
            u128::from(funnel(limb(1), limb(2))) << 64 | u128::from(funnel(limb(2), limb(3)))
        };
        (self.len as u64 * 64 - u64::from(shift), [top(self.limbs[0]), top(self.limbs[1])])
    }

    /// Adds `count` times number `side` to the other.
    fn add_multiple(&mut self, side: usize, count: &[u64]) {
        let len = self.len;
        poll_before(len);
        let (target, source) = self.split(1 - side);
        let grown = if let &[count] = count {
            target[len] = kernel::addmul_1(&mut target[..len], source, count);
            len + 1
        } else {
            let source = trimmed(source);
            if source.is_empty() || count.is_empty() {
                return;
            }
            with_scratch(source.len() + count.len(), |product| {
                mul(product, source, count);
                let product = trimmed(product);
                add_assign(target, product);
                len.max(product.len()) + 1
            })
        };
        self.len = grown;
        self.trim();
    }
}

/// The remainders of Euclid's algorithm, and the last `ROWS` rows of its matrix.
pub struct EuclidState<'a, const ROWS: usize> {
    remainders: Pair<'a>,
    rows: [Pair<'a>; ROWS],
}

impl<const ROWS: usize> EuclidState<'_, ROWS> {
    /// Runs `work` on this state, on the stack if it is short. The rows may
    /// grow to `row_limbs` limbs.
    #[inline]
    pub fn with<T>(
        remainders: [&[u64]; 2],
        rows: [[&[u64]; 2]; ROWS],
        row_limbs: usize,
        work: impl FnOnce(&mut EuclidState<'_, ROWS>) -> T,
    ) -> T {
        let (capacity, row_capacity) =
            (remainders[0].len().max(remainders[1].len()), row_limbs + 1);
        with_scratch(2 * (capacity + ROWS * row_capacity), |mut scratch| {
            let remainders = Pair::new(remainders, capacity, &mut scratch);
            let rows = rows.map(|row| Pair::new(row, row_capacity, &mut scratch));
            work(&mut EuclidState { remainders, rows })
        })
    }

    /// A remainder, with no leading zeros.
    #[inline]
    pub fn remainder(&self, side: usize) -> &[u64] {
        self.remainders.get(side)
    }

    /// A column of the matrix, with no leading zeros.
    #[inline]
    pub fn column(&self, side: usize) -> [&[u64]; ROWS] {
        let mut column = [&[][..]; ROWS];
        column.iter_mut().zip(&self.rows).for_each(|(entry, row)| *entry = row.get(side));
        column
    }

    /// Compares remainder 0 with remainder 1.
    #[inline]
    pub fn order(&self) -> Ordering {
        cmp(self.remainder(0), self.remainder(1))
    }

    /// Takes Lehmer steps, of about 60 bits each, for as long as they keep both remainders at
    /// least 2^`floor`. Stops short at a quotient of more than about 30 bits.
    pub fn lehmer_steps<R: QuotientSink>(&mut self, floor: u64, sink: &mut R) {
        while self.remainders.len > 0 {
            let (length, [x, y]) = self.remainders.top();
            if length <= floor + 1 {
                return;
            }
            let rounds = if self.remainders.len < 80 { 2 } else { 3 };
            let matrix = lehmer_matrix(x, y, 1 << (floor + 128).saturating_sub(length), rounds);
            if matrix == IDENTITY {
                return;
            }
            let Pair { limbs: [a, b], len } = &mut self.remainders;
            poll_before(*len);
            kernel::undo_matrix(&mut a[..*len], &mut b[..*len], &matrix);
            self.remainders.trim();
            for Pair { limbs: [u, v], len } in &mut self.rows {
                poll_before(*len);
                [u[*len], v[*len]] = kernel::times_matrix(&mut u[..*len], &mut v[..*len], &matrix);
                *len += usize::from(u[*len] | v[*len] != 0);
            }
            if R::WANTED {
                report_quotients(&matrix, sink);
            }
        }
    }

    /// One division of remainder `side` by the other, which is no larger and is not zero.
    ///
    /// If that would leave less than 2^`floor`, the run is cut short by one and the result is false.
    pub fn divide(
        &mut self,
        side: usize,
        floor: Option<u64>,
        sink: &mut impl QuotientSink,
    ) -> bool {
        let (_, top) = self.remainders.top();
        let [x, y] = [top[side], top[1 - side]].map(|top| (top >> 65) as u64);
        let Self { remainders, rows } = self;
        let (dividend, divisor) = remainders.split(side);
        let dividend = &mut dividend[..divisor.len()];
        let mut finish = |quotient: &mut [u64], remainder: &mut [u64]| {
            let whole = floor.is_none_or(|floor| bits(remainder) > floor);
            if !whole {
                add_assign(remainder, divisor);
                sub_1(quotient, 1);
            }
            let count = trimmed(quotient);
            if !count.is_empty() {
                rows.iter_mut().for_each(|row| row.add_multiple(side, count));
                sink.push(side, count);
            }
            whole
        };
        let whole = if y >> 32 != 0 {
            // The top words give a quotient that is at most one too small.
            let mut quotient = [x / (y + 1)];
            kernel::submul_1(dividend, divisor, quotient[0]);
            if cmp(dividend, divisor).is_ge() {
                kernel::sub_assign_n(dividend, divisor);
                add_1(&mut quotient, 1);
            }
            finish(&mut quotient, dividend)
        } else {
            job::poll();
            let divisor = trimmed(divisor);
            with_scratch(dividend.len() + 1, |scratch| {
                let (remainder, quotient) = scratch.split_at_mut(divisor.len());
                div_rem(quotient, remainder, dividend, divisor);
                dividend[..divisor.len()].copy_from_slice(remainder);
                dividend[divisor.len()..].fill(0);
                finish(quotient, dividend)
            })
        };
        remainders.trim();
        whole
    }

    /// Reduces until the remainders are within a word of 2^`floor`, or no run keeps them above it.
    pub fn reduce(&mut self, floor: u64, sink: &mut impl QuotientSink) {
        loop {
            self.lehmer_steps(floor, sink);
            let side = usize::from(self.order().is_lt());
            let (larger, smaller) = (bits(self.remainder(side)), bits(self.remainder(1 - side)));
            if smaller <= floor || larger <= floor + 32 || !self.divide(side, Some(floor), sink) {
                return;
            }
        }
    }

    /// Reduces until a remainder is zero, and returns the side of the other: the gcd.
    pub fn finish(&mut self, sink: &mut impl QuotientSink) -> usize {
        loop {
            self.lehmer_steps(0, sink);
            let side = usize::from(self.order().is_lt());
            if self.remainder(1 - side).is_empty() {
                return side;
            }
            self.divide(side, None, sink);
        }
    }
}
