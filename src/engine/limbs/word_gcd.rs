//! The gcd of two words, and exact division by it.
//!
//! With no quotients to report, Stein's shifts and subtractions are twice as fast as dividing. Once
//! one number is small, a table ends the work. The CPU cannot foresee where a loop ends, so each
//! function here has just one.
//!
//! An odd m has an inverse modulo 2^64, which takes the place of division (Hensel). If q is x times
//! that inverse, then q·m = x + r·2^64 for some r below m. So gcd(m, x) = gcd(m, r), and where m
//! divides x, q is the quotient.

use std::hint::select_unpredictable;

use crate::engine::kernel::word_inverse;

const SMALL: u64 = 128;

/// The inverse of each small odd number, at half that number.
static INVERSES: [u64; SMALL as usize / 2] = {
    let mut inverses = [0; _];
    let mut half = 0;
    while half < inverses.len() {
        inverses[half] = word_inverse(2 * half as u64 + 1);
        half += 1;
    }
    inverses
};

/// `GCDS[m][r]` is gcd(m, r), for r below m.
static GCDS: [[u8; SMALL as usize]; SMALL as usize] = {
    let mut gcds = [[0; _]; _];
    let mut m = 1;
    while m < gcds.len() {
        gcds[m][0] = m as u8;
        let mut r = 1;
        while r < m {
            gcds[m][r] = gcds[r][m % r];
            r += 1;
        }
        m += 1;
    }
    gcds
};

/// The greatest common divisor of two words.
#[inline]
pub fn gcd_u64(a: u64, b: u64) -> u64 {
    let Factor { odd, twos } = Factor::common([a, b]);
    odd.wrapping_shl(twos)
}

/// A gcd, as odd·2^twos. Only that of two zeros has no odd part, and it divides nothing.
#[derive(Clone, Copy)]
pub struct Factor {
    odd: u64,
    twos: u32,
}

impl Factor {
    #[inline(always)]
    pub fn common(pair: [u64; 2]) -> Self {
        let mut gcd = BinaryGcd::new(pair);
        while gcd.smaller() >= SMALL {
            gcd.step();
        }
        gcd.finish()
    }

    /// Two gcds in little more than the time of one, since each step waits for the one before it.
    #[inline(always)]
    pub fn common_to_each(first: [u64; 2], second: [u64; 2]) -> [Self; 2] {
        let (mut first, mut second) = (BinaryGcd::new(first), BinaryGcd::new(second));
        while first.smaller() | second.smaller() >= SMALL {
            first.step();
            second.step();
        }
        [first.finish(), second.finish()]
    }

    /// The gcd of this and `x`.
    #[inline(always)]
    pub fn common_with(self, x: u128) -> Self {
        let folded = ((x >> 64) as u64).abs_diff(self.excess(x as u64));
        let odd = match self.odd {
            ..SMALL => small_gcd(self.odd, folded),
            _ => gcd_u64(self.odd, self.excess(folded)),
        };
        Self { odd, twos: self.twos.min((x as u64).trailing_zeros()) }
    }

    /// The quotient of a `multiple` of this.
    #[inline(always)]
    pub fn divide(self, multiple: u64) -> u64 {
        (multiple >> self.twos).wrapping_mul(self.inverse())
    }

    /// [`Self::divide`] for two words.
    #[inline(always)]
    pub fn divide_wide(self, multiple: u128) -> u128 {
        let multiple = multiple >> (self.twos % 64);
        let (high, low) = ((multiple >> 64) as u64, multiple as u64);
        let high = (high - self.excess(low)).wrapping_mul(self.inverse());
        u128::from(high) << 64 | u128::from(low.wrapping_mul(self.inverse()))
    }

    #[inline(always)]
    fn inverse(self) -> u64 {
        let small = INVERSES.get(usize::try_from(self.odd / 2).unwrap_or(usize::MAX));
        small.copied().unwrap_or_else(|| word_inverse(self.odd))
    }

    /// The r that goes with `x`.
    #[inline(always)]
    fn excess(self, x: u64) -> u64 {
        x.wrapping_mul(self.inverse()).carrying_mul(self.odd, 0).1
    }
}

/// The gcd of a small `odd` number and `x`.
#[inline(always)]
fn small_gcd(odd: u64, x: u64) -> u64 {
    let odd = odd % SMALL;
    GCDS[odd as usize][(Factor { odd, twos: 0 }.excess(x) % SMALL) as usize].into()
}

/// The gcd is that of `a` and `b`, times 2^`twos`. Each is odd or zero.
struct BinaryGcd {
    a: u64,
    b: u64,
    twos: u32,
}

impl BinaryGcd {
    #[inline(always)]
    fn new([a, b]: [u64; 2]) -> Self {
        let (larger, a) = (a.max(b), a.min(b));
        // One division does the work of many steps if the sizes are far apart.
        let b = if larger >> 10 > a && a != 0 { larger % a } else { larger };
        let odd = |word: u64| word.wrapping_shr(word.trailing_zeros());
        Self { a: odd(a), b: odd(b), twos: (a | b).trailing_zeros() }
    }

    #[inline(always)]
    fn smaller(&self) -> u64 {
        self.a.min(self.b)
    }

    /// Once one number is zero, this only swaps them.
    #[inline(always)]
    fn step(&mut self) {
        let Self { a, b, .. } = *self;
        (self.a, self.b) = (a.min(b), a.abs_diff(b).wrapping_shr((a ^ b).trailing_zeros()));
    }

    /// The gcd, once one number is small.
    #[inline(always)]
    fn finish(self) -> Factor {
        let (larger, smaller) = (self.a.max(self.b), self.smaller());
        let odd = select_unpredictable(smaller == 0, larger, small_gcd(smaller, larger));
        Factor { odd, twos: self.twos }
    }
}

#[cfg(test)]
mod tests {
    use num_integer::gcd;

    use super::*;

    #[test]
    fn gcds_on_both_sides_of_the_table_match_the_oracle() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut pair = || {
            let common = rng.u64(..) >> rng.u8(48..64) << rng.u8(..3);
            [(); 2].map(|()| (rng.u64(..) >> rng.u8(..64)).wrapping_mul(common.max(1)))
        };
        let small = (0..2 * SMALL + 3).flat_map(|a| (0..2 * SMALL + 3).map(move |b| [a, b]));
        for [a, b] in small.chain([[0, u64::MAX], [1 << 63, 0], [u64::MAX; 2]]) {
            let [c, d] = pair();
            assert_eq!([gcd_u64(a, b), gcd_u64(c, d)], [gcd(a, b), gcd(c, d)]);
            let both = Factor::common_to_each([a, b], [c, d]);
            for (factor, [a, b]) in both.into_iter().zip([[a, b], [c, d]]) {
                let Some(quotient) = a.checked_div(gcd(a, b)) else { continue };
                assert_eq!(factor.divide(a), quotient);
                let wide = u128::from(pair()[0]) * u128::from(pair()[0]);
                let expected = wide / gcd(wide, gcd(a, b).into());
                assert_eq!(factor.common_with(wide).divide_wide(wide), expected);
            }
        }
    }
}
