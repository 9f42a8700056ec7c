//! The limit on the size of a fraction, and the three questions that rounding and neighbours ask of it.
//!
//! Under every limit, a pair that fits still fits when either part shrinks. So along a Stern–Brocot
//! path, where the parts only grow, the fractions that fit all come before those that do not.

use crate::engine::big::Big;
use crate::engine::error::Result;
use crate::engine::limbs;

/// A numerator and a denominator, which may be 1/0.
pub(super) type Parts = [Big; 2];

/// A base from 2 to 2^64.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::engine::flash) struct Base {
    greatest_digit: u64,
}

impl Base {
    pub const BIT: Self = Self { greatest_digit: 1 };
    pub const TEN: Self = Self { greatest_digit: 9 };
    pub const WORD: Self = Self { greatest_digit: u64::MAX };

    /// A base of at least 2, unless it is past 2^64.
    pub fn new(base: &Big) -> Option<Self> {
        (base - 1u8).to_u64().map(|greatest_digit| Self { greatest_digit })
    }

    pub fn to_big(self) -> Big {
        Big::from(u128::from(self.greatest_digit) + 1)
    }

    /// k, if the base is 2^k.
    #[inline]
    fn width(self) -> Option<u64> {
        let ones = self.greatest_digit.trailing_ones();
        (ones + self.greatest_digit.leading_zeros() == 64).then_some(ones.into())
    }

    pub fn log2(self) -> f64 {
        self.width().map_or_else(|| (self.greatest_digit as f64 + 1.0).log2(), |width| width as f64)
    }

    /// How many digits a part takes: none if it is 1.
    #[inline]
    fn length(self, part: &[u64]) -> u64 {
        match self.width() {
            _ if matches!(part, [] | [1]) => 0,
            Some(64) => part.len() as u64,
            Some(1) => limbs::bits(part),
            Some(width) => limbs::bits(part).div_ceil(width),
            None => match *part {
                [word] => u64::from(word.ilog(self.greatest_digit + 1)) + 1,
                _ => Big::from_limbs(part).digit_count(&self.to_big()),
            },
        }
    }

    /// The greatest part that takes at most `digits` digits.
    fn greatest(self, digits: u64) -> Result<Big> {
        Ok(match self.width() {
            _ if digits == 0 => Big::ONE,
            Some(width) => Big::power_of_two(width * digits) - 1u8,
            None => self.to_big().pow(digits)? - 1u8,
        })
    }
}

/// Which pairs (p, q) fit.
#[derive(Clone, Copy)]
pub(super) enum SizeLimit<'a> {
    /// The parts share so many digits.
    Digits(u64, Base),
    /// The parts share so many words, unless one of them is 1.
    WordsUnlessUnit { words: u64 },
    /// Neither part is above the limit.
    Fixed(&'a Big),
    /// p·q is below the limit.
    Product(&'a Big),
    /// q is not above the limit.
    Denominator(&'a Big),
}

impl SizeLimit<'_> {
    /// Whether the parts with these limbs, which have no leading zeros, fit.
    #[inline]
    pub fn holds(self, p: &[u64], q: &[u64]) -> bool {
        let within = |part, limit: &Big| limbs::cmp(part, limit.limbs()).is_le();
        match self {
            Self::Digits(count, base) => base.length(p) + base.length(q) <= count,
            Self::WordsUnlessUnit { words } => {
                matches!(p, [1]) || matches!(q, [1]) || (p.len() + q.len()) as u64 <= words
            }
            Self::Fixed(limit) => within(p, limit) && within(q, limit),
            Self::Denominator(limit) => within(q, limit),
            Self::Product(limit) => match limbs::bits(p) + limbs::bits(q) {
                bits if bits < limit.bits() || p.is_empty() => true,
                bits if bits > limit.bits() + 1 => false,
                _ => Big::from_limbs(p) * Big::from_limbs(q) < *limit,
            },
        }
    }

    /// [`Self::holds`] for single words, with no branch on their values under a limit in bits.
    #[inline(always)]
    pub fn holds_words(self, p: u64, q: u64) -> bool {
        let bits = |part: u64| u64::from((part | 1).ilog2()) + u64::from(part > 1);
        match self {
            Self::Digits(count, Base::BIT) => bits(p) + bits(q) <= count,
            _ => self.holds(limbs::trimmed(&[p]), limbs::trimmed(&[q])),
        }
    }

    /// The limit with no exception for integers and their reciprocals.
    pub fn finite(self) -> Self {
        match self {
            Self::WordsUnlessUnit { words } => Self::Digits(words, Base::WORD),
            _ => self,
        }
    }

    /// A length, found cheaply, such that any two parts of at most so many bits fit.
    #[inline]
    pub fn safe_bits(self) -> u64 {
        match self {
            Self::Digits(count, base) => {
                count / 2 * u64::from((u128::from(base.greatest_digit) + 1).ilog2())
            }
            Self::WordsUnlessUnit { words } => words / 2 * 64,
            Self::Fixed(limit) | Self::Denominator(limit) => limit.bits() - 1,
            Self::Product(limit) => (limit.bits() - 1) / 2,
        }
    }

    /// The greatest q that fits with `p`, under a limit of at most 32 bits; 0 if there is none.
    pub fn greatest_partner(self, p: u64) -> u64 {
        let word = |limit: &Big| limit.limbs()[0];
        match self {
            Self::Digits(count, base) => count
                .checked_sub(base.length(&[p]))
                .map_or(0, |left| ((base.greatest_digit + 1).pow(left as u32) - 1).max(1)),
            Self::Fixed(limit) if p <= word(limit) => word(limit),
            Self::Product(limit) => (word(limit) - 1) / p,
            _ => 0,
        }
    }

    /// An s, within a few of the least, such that parts of `p_bits − s` and `q_bits − s` bits fit.
    #[inline]
    pub fn excess(self, p_bits: u64, q_bits: u64) -> u64 {
        match self {
            Self::WordsUnlessUnit { words } => {
                Self::Digits(words, Base::WORD).excess(p_bits, q_bits)
            }
            Self::Digits(count, base) => {
                let width = base.log2();
                let surely = if base.width().is_some() { width } else { width * (1.0 - 1e-14) };
                let over = |bits: u64, digits| bits.saturating_sub((digits as f64 * surely) as u64);
                let even = (count as f64 + (p_bits as f64 - q_bits as f64) / width) / 2.0;
                let excess = |split: u64| {
                    let split = split.min(count);
                    over(p_bits, split).max(over(q_bits, count - split))
                };
                excess(even as u64).min(excess(even as u64 + 1))
            }
            Self::Fixed(limit) => (p_bits.max(q_bits) + 1).saturating_sub(limit.bits()),
            Self::Denominator(limit) => (q_bits + 1).saturating_sub(limit.bits()),
            Self::Product(limit) => (p_bits + q_bits + 1).saturating_sub(limit.bits()).div_ceil(2),
        }
    }

    /// The nearest value to `pivot` on one side of it, or 1/0 if there is none.
    ///
    /// The pivot fits, or is 1/0. The fractions adjacent to it on one side are `start` + t·`pivot`,
    /// and they close in on it as t grows, so the answer has the greatest t that fits. `start` is any
    /// of them; negating one from the other side gives such a start.
    pub fn neighbour(self, pivot: &Parts, start: &Parts) -> Result<Parts> {
        // The greatest t that keeps a part within a cap; none if the part does not grow.
        let most_steps = |part: usize, cap: &Big| {
            (!pivot[part].is_zero()).then(|| (cap - &start[part]).div_floor(&pivot[part]))
        };
        let in_box = |p: &Big, q: &Big| most_steps(0, p).into_iter().chain(most_steps(1, q)).min();
        let steps = match self {
            Self::WordsUnlessUnit { words } => {
                return Self::Digits(words, Base::WORD).neighbour(pivot, start);
            }
            Self::Fixed(limit) => in_box(limit, limit),
            Self::Denominator(limit) => most_steps(1, limit),
            Self::Product(limit) if pivot.iter().any(Big::is_zero) => {
                in_box(&(limit - 1u8), &(limit - 1u8))
            }
            Self::Product(limit) => {
                // With u = p·pivot.q and v = q·pivot.p, u − v is ±1, so (u + v)² = 4uv + 1.
                let area = &pivot[0] * &pivot[1];
                let greatest_sum = ((((limit - 1u8) * &area) << 2u8) + 1u8).isqrt()?;
                let sum = &start[0] * &pivot[1] + &start[1] * &pivot[0];
                Some((greatest_sum - sum).div_floor(&(area << 1u8)))
            }
            Self::Digits(count, base) => {
                // One cap rises with the split and the other falls, so the best split is where they
                // cross: where their ratio is the pivot's, to within a factor of two.
                let even = (count as f64 + (pivot[0].log2() - pivot[1].log2()) / base.log2()) / 2.0;
                let slack = 0.6 / base.log2();
                let split = |at: f64| (at as u64).min(count);
                let mut best = None;
                for split in split(even - slack)..=split(even + slack + 1.0) {
                    best = best.max(in_box(&base.greatest(split)?, &base.greatest(count - split)?));
                }
                best
            }
        };
        let steps = steps.expect("a pivot has a part that grows");
        Ok([0, 1].map(|part| &pivot[part] * &steps + &start[part]))
    }
}
