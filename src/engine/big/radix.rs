//! Radix conversion: to and from text, and bytes of digits.

use super::Big;
use crate::engine::error::{Error, Result, check_bits};
use crate::engine::kernel::{ascii_text, zeroed_limbs};
use crate::engine::thresholds::Threshold;
use crate::engine::{job, limbs};

/// Digit loops look for cancellation once in this many limbs.
const POLL_EVERY: usize = 1 << 14;

#[inline(always)]
fn poll_at(index: usize) {
    if index % POLL_EVERY == POLL_EVERY - 1 {
        job::poll();
    }
}

/// The greatest power of `base` that fits a limb, and its exponent.
pub(super) fn limb_base(base: u64) -> (u64, usize) {
    let width = if base == 10 { 19 } else { u64::MAX.ilog(base) };
    (base.pow(width), width as usize)
}

fn check_base(function: &'static str, base: u32) -> Result<()> {
    if (2..=60).contains(&base) {
        return Ok(());
    }
    Err(Error::domain(function, "the base", "from 2 to 60"))
}

/// The value of a digit, or 255. Up to base 36 letters may have either case.
fn digit_value(byte: u8, base: u32) -> u8 {
    match byte {
        b'0'..=b'9' => byte - b'0',
        b'A'..=b'Z' => byte - b'A' + 10,
        b'a'..=b'z' => byte - b'a' + if base <= 36 { 10 } else { 36 },
        _ => u8::MAX,
    }
}

/// Writes `value` across `digits`, most significant first.
#[inline(always)]
fn write_digits(digits: &mut [u8], mut value: u64, base: u64) {
    for digit in digits.iter_mut().rev() {
        (*digit, value) = ((value % base) as u8, value / base);
    }
}

/// [`write_digits`] for 19 decimal digits, each added to `ZERO`.
#[inline(always)]
fn write_decimal<const ZERO: u8>(digits: &mut [u8; 19], value: u64) {
    const EIGHT: u64 = 100_000_000;
    let eight = |value| (eight_digits(value) + u64::from_le_bytes([ZERO; 8])).to_le_bytes();
    let top = (value / (EIGHT * EIGHT)) as u32;
    digits[..3]
        .copy_from_slice(&[top / 100, top / 10 % 10, top % 10].map(|digit| digit as u8 + ZERO));
    digits[3..11].copy_from_slice(&eight(value / EIGHT - u64::from(top) * EIGHT));
    digits[11..].copy_from_slice(&eight(value % EIGHT));
}

/// Halves the digits three times, with all the parts side by side in one word. The two products
/// divide by 100 and by 10, exactly for parts of this size.
#[inline(always)]
fn eight_digits(value: u64) -> u64 {
    let fours = (value / 10_000) | ((value % 10_000) << 32);
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | ((fours - 100 * hundreds) << 16);
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | ((twos - 10 * tens) << 8)
}

/// A short number in decimal, with nothing allocated but the text.
fn short_decimal(a: &[u64]) -> String {
    use limbs::DECIMAL_BASE as BASE;
    limbs::with_scratch(2 * a.len() + a.len() / 64 + 4, |scratch| {
        let (mut rest, groups) = scratch.split_at_mut(a.len());
        rest.copy_from_slice(a);
        let mut count = 0;
        while rest.len() > 4 {
            groups[count..count + 3].copy_from_slice(&BASE.take_digits::<3>(rest));
            let len = limbs::trimmed(rest).len();
            (rest, count) = (&mut rest[..len], count + 3);
        }
        // Now the top limb is nearly always below the base, and is a remainder as it stands.
        let top = loop {
            let Some((top, low)) = rest.split_last_mut() else { break 0 };
            let is_below = *top < BASE.get();
            if is_below && low.is_empty() {
                break *top;
            }
            let mut remainder = if is_below { *top } else { *top - BASE.get() };
            for limb in low.iter_mut().rev() {
                (*limb, remainder) = BASE.bring_down(remainder, *limb);
            }
            (*top, groups[count], count) = (1, remainder, count + 1);
            let len = rest.len() - usize::from(is_below);
            rest = &mut rest[..len];
        };
        // The spare byte is for a sign.
        let lead = top.max(1).ilog10() as usize + 1;
        let mut text = Vec::with_capacity(lead + 19 * count + 1);
        text.resize(lead + 19 * count, 0);
        let (first, others) = text.split_at_mut(lead);
        let mut digits = [0; 19];
        write_decimal::<b'0'>(&mut digits, top);
        for (digits, &group) in others.as_chunks_mut().0.iter_mut().rev().zip(&*groups) {
            write_decimal::<b'0'>(digits, group);
        }
        first.copy_from_slice(&digits[19 - lead..]);
        ascii_text(text)
    })
}

/// The value of up to 19 decimal digits, which may be ASCII or bare.
#[inline(always)]
fn read_decimal(digits: &[u8]) -> u64 {
    let (first, eights) = digits.as_rchunks();
    let first = first.iter().fold(0, |sum, digit| 10 * sum + u64::from(digit & 15));
    eights.iter().fold(first, |sum, &eight| {
        // Neighbours are joined three times over, all side by side in one word.
        let ones = u64::from_le_bytes(eight) & 0x0f0f_0f0f_0f0f_0f0f;
        let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
        let fours = (twos * 100 + (twos >> 16)) & 0xffff_0000_ffff;
        sum * 100_000_000 + (fours & 0xffff) * 10_000 + (fours >> 32)
    })
}

/// The inverse of [`short_decimal`], unless the text is long or has something else in it.
fn from_short_decimal(text: &[u8]) -> Option<Big> {
    let (first, groups) = text.as_rchunks::<19>();
    let is_short = groups.len() < Threshold::ParseSplit.limbs();
    (is_short && text.iter().fold(true, |all, byte| all & byte.is_ascii_digit())).then(|| {
        Big::build(groups.len() + 1, |digits| {
            digits[0] = read_decimal(first);
            for (digit, group) in digits[1..].iter_mut().zip(groups) {
                *digit = read_decimal(group);
            }
            limbs::horner(digits, limbs::DECIMAL_BASE.get());
        })
    })
}

impl Big {
    /// This in a base from 2 to 60, with the digits `0-9`, `A-Z` and `a-x`.
    ///
    /// ```
    /// use mediant::Big;
    ///
    /// assert_eq!(Big::from(-255).to_radix(16)?, "-FF");
    /// assert_eq!(Big::from_radix("1x", 60)?, 119);
    /// # Ok::<(), mediant::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Domain`] for any other base.
    pub fn to_radix(&self, base: u32) -> Result<String> {
        check_base("tobase", base)?;
        let mut text = self.unsigned_text(base, b'A');
        if self.negative {
            text.insert(0, '-');
        }
        Ok(text)
    }

    /// The magnitude as text, with `ten` for the digit after 9.
    pub(super) fn unsigned_text(&self, base: u32, ten: u8) -> String {
        if base == 10 && self.limbs().len() < Threshold::PrintSplit.limbs() {
            return short_decimal(self.limbs());
        }
        let mut text = if self.is_zero() { vec![0] } else { self.to_digit_bytes(base) };
        for block in text.chunks_mut(64 * POLL_EVERY) {
            job::poll();
            for digit in block {
                *digit += match *digit {
                    ..10 => b'0',
                    10..36 => ten - 10,
                    _ => b'a' - 36,
                };
            }
        }
        ascii_text(text)
    }

    /// Reads an optional sign and then digits as [`Self::to_radix`] writes them. Up to base 36,
    /// letters may have either case.
    ///
    /// # Errors
    /// [`Error::Domain`] for a base outside 2 to 60, [`Error::Unreadable`] for anything but digits,
    /// and [`Error::TooLarge`] past 2^30 bits.
    pub fn from_radix(text: &str, base: u32) -> Result<Self> {
        check_base("frombase", base)?;
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        if unsigned.is_empty() {
            return Err(Error::Unreadable("a number needs at least one digit".into()));
        }
        let significant = unsigned.trim_start_matches('0');
        if base == 10
            && let Some(magnitude) = from_short_decimal(significant.as_bytes())
        {
            return Ok(magnitude.with_sign(text.starts_with('-')));
        }
        check_bits((significant.len() as f64 - 1.0) * f64::from(base).log2() + 1.0)?;
        let mut digits = Vec::with_capacity(significant.len());
        for block in significant.as_bytes().chunks(64 * POLL_EVERY) {
            job::poll();
            let start = digits.len();
            digits.extend(block.iter().map(|&byte| digit_value(byte, base)));
            if digits[start..].iter().copied().max().is_some_and(|most| u32::from(most) >= base) {
                let at = digits.iter().take_while(|&&digit| u32::from(digit) < base).count();
                let stray = significant[at..].chars().next().unwrap_or_default();
                let message = format!("{stray:?} is not a digit in base {base}");
                return Err(Error::Unreadable(message.into()));
            }
        }
        let magnitude = Self::from_digits(&digits, base);
        check_bits(magnitude.bits() as f64)?;
        Ok(magnitude.with_sign(text.starts_with('-')))
    }

    /// The magnitude's digits in a limb-sized base, least significant first.
    pub(super) fn to_limb_base(&self, base: u64) -> Vec<u64> {
        if !base.is_power_of_two() {
            return limbs::to_base(self.limbs(), base);
        }
        let (a, width) = (self.limbs(), u64::from(base.ilog2()));
        let field = |index: u64| {
            let limb = (index * width / 64) as usize;
            let pair = u128::from(*a.get(limb + 1).unwrap_or(&0)) << 64 | u128::from(a[limb]);
            (pair >> (index * width % 64)) as u64 & (base - 1)
        };
        let mut digits = zeroed_limbs(self.bits().div_ceil(width) as usize);
        for (index, digit) in digits.iter_mut().enumerate() {
            poll_at(index);
            *digit = field(index as u64);
        }
        digits
    }

    fn from_limb_base(digits: &[u64], base: u64) -> Self {
        if !base.is_power_of_two() {
            return Self::from_vec(limbs::from_base(digits, base));
        }
        let width = base.ilog2() as usize;
        Self::build(digits.len() * width / 64 + 2, |out| {
            for (index, &digit) in digits.iter().enumerate() {
                poll_at(index);
                let (limb, pair) = (index * width / 64, u128::from(digit) << (index * width % 64));
                out[limb] |= pair as u64;
                out[limb + 1] |= (pair >> 64) as u64;
            }
        })
    }

    /// The magnitude's digits in a base from 2 to 256, most significant first; none for zero.
    pub(crate) fn to_digit_bytes(&self, base: u32) -> Vec<u8> {
        let base = u64::from(base);
        let (limb_base, width) = limb_base(base);
        let groups = self.to_limb_base(limb_base);
        let Some(top) = groups.last() else { return Vec::new() };
        let mut digits = vec![0; (groups.len() - 1) * width + top.ilog(base) as usize + 1];
        for (index, (digits, &group)) in digits.rchunks_mut(width).zip(&groups).enumerate() {
            poll_at(index);
            match digits.try_into() {
                Ok(digits) if base == 10 => write_decimal::<0>(digits, group),
                _ => write_digits(digits, group, base),
            }
        }
        digits
    }

    /// The number with these digits in a base from 2 to 256, most significant first.
    pub(crate) fn from_digits(digits: &[u8], base: u32) -> Self {
        let base = u64::from(base);
        let (limb_base, width) = limb_base(base);
        let group = |digits: &[u8]| match base {
            10 => read_decimal(digits),
            _ => digits.iter().fold(0, |sum, &digit| sum * base + u64::from(digit)),
        };
        if digits.len() <= width {
            return group(digits).into();
        }
        let mut groups = Vec::with_capacity(digits.len().div_ceil(width));
        for block in digits.rchunks(width * POLL_EVERY) {
            job::poll();
            groups.extend(block.rchunks(width).map(group));
        }
        Self::from_limb_base(&groups, limb_base)
    }
}
