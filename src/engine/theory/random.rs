//! Knuth's subtractive generator: r[n] = r[n − 55] − r[n − 24], modulo 10^9.

const MODULUS: u32 = 1_000_000_000;
const LONG_LAG: usize = 55;
const SHORT_LAG: usize = 24;

/// Knuth's subtractive generator of random numbers.
///
/// A seed gives the same stream on every machine. The stream can be predicted from 55 outputs, so
/// it must not guard secrets.
///
/// ```
/// let mut random = mediant::Random::new(292929);
/// assert_eq!(random.next_word(), 467478574);
/// ```
#[derive(Clone, Debug)]
pub struct Random {
    words: [u32; LONG_LAG],
    /// How many of `words` have been given out.
    used: usize,
}

fn subtract(a: u32, b: u32) -> u32 {
    if a >= b { a - b } else { a + MODULUS - b }
}

impl Random {
    /// The stream that `seed` modulo 10^9 starts, by Knuth's seeding.
    pub fn new(seed: u32) -> Self {
        let mut start = [1; LONG_LAG];
        start[0] = seed % MODULUS;
        for n in 2..LONG_LAG {
            start[n] = subtract(start[n - 2], start[n - 1]);
        }
        let words = std::array::from_fn(|n| start[34 * (n + 1) % LONG_LAG]);
        let mut random = Self { words, used: LONG_LAG };
        // The first output is r[220], which opens the fifth round.
        (0..3).for_each(|_| random.advance());
        random.used = LONG_LAG;
        random
    }

    /// The stream of the cell that the text `cell` identifies.
    ///
    /// Streams from [`new`](Self::new) are linear in the seed, so two cells would be related. Here
    /// the whole state comes from a hash, written out so that no release of Rust can change it.
    #[doc(hidden)]
    pub fn for_cell(sheet_seed: u64, cell: &str) -> Self {
        let mut hash = cell.bytes().fold(mix(sheet_seed), |hash, byte| mix(hash ^ u64::from(byte)));
        let mut words = std::array::from_fn(|_| {
            hash = mix(hash);
            (hash % u64::from(MODULUS)) as u32
        });
        // The full period needs an odd word.
        words[0] |= 1;
        Self { words, used: LONG_LAG }
    }

    /// The next output, which is below 10^9.
    pub fn next_word(&mut self) -> u32 {
        if self.used == LONG_LAG {
            self.advance();
        }
        self.used += 1;
        self.words[self.used - 1]
    }

    /// Replaces each word by the one 55 places on.
    fn advance(&mut self) {
        for n in 0..LONG_LAG {
            let lagged = self.words[(n + LONG_LAG - SHORT_LAG) % LONG_LAG];
            self.words[n] = subtract(self.words[n], lagged);
        }
        self.used = 0;
    }
}

/// One step of SplitMix64: a bijection in which every bit of input reaches every bit of output.
fn mix(state: u64) -> u64 {
    let x = state.wrapping_add(0x9E37_79B9_7F4A_7C15);
    let x = (x ^ (x >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let x = (x ^ (x >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    x ^ (x >> 31)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outputs(mut random: Random, count: usize) -> Vec<u32> {
        (0..count).map(|_| random.next_word()).collect()
    }

    #[test]
    fn outputs_follow_the_recurrence() {
        assert_eq!(outputs(Random::new(292929), 3), [467478574, 512932792, 539453717]);
        for seed in [0, 1, 999_999_999, u32::MAX] {
            let mut s = vec![i64::from(seed), 1];
            (2..55).for_each(|n| s.push(s[n - 2] - s[n - 1] % 1_000_000_000));
            let mut r: Vec<i64> = (0..55).map(|n| s[34 * (n + 1) % 55]).collect();
            (55..420).for_each(|n| r.push((r[n - 55] - r[n - 24]).rem_euclid(1_000_000_000)));
            let expected: Vec<u32> = r[220..].iter().map(|&word| word as u32).collect();
            assert_eq!(outputs(Random::new(seed), 200), expected);
        }
    }

    #[test]
    fn a_stream_follows_from_the_seed_and_the_cell() {
        let stream = |seed, cell| outputs(Random::for_cell(seed, cell), 4);
        assert_eq!(stream(1, "random()"), stream(1, "random()"));
        assert_ne!(stream(1, "random()"), stream(2, "random()"));
        assert_ne!(stream(1, "random()"), stream(1, "random(6)"));
    }
}
