//! Numbers of any size as short text.

use std::f64::consts::LOG10_2;

use crate::engine::big::Big;
pub use crate::engine::counts::counted;
use crate::engine::flash::{Family, Ratio, System};
use crate::explore::{Decimal, LogNumber};
use crate::lang::display::grouped;

/// The most characters of a numerator or a denominator in a read-out.
pub const READ_OUT: usize = 40;
/// Longer integers are not converted to decimal just for a label.
const LONGEST_CONVERTED: u64 = 1 << 14;

/// A number's text with a proper minus sign.
pub fn signed(text: &str) -> String {
    text.replace('-', "−")
}

pub fn superscript(text: &str) -> String {
    let raise =
        |character| "0123456789-".find(character).and_then(|at| "⁰¹²³⁴⁵⁶⁷⁸⁹⁻".chars().nth(at));
    text.chars().filter_map(raise).collect()
}

/// The text with its powers and minus signs as they are printed: `2^-4` becomes `2⁻⁴`.
pub fn raised(text: &str) -> String {
    let mut parts = text.split('^');
    let mut printed = signed(parts.next().unwrap_or_default());
    for part in parts {
        let end = part.find(|it: char| !it.is_ascii_digit() && it != '-').unwrap_or(part.len());
        printed += &(superscript(&part[..end]) + &signed(&part[end..]));
    }
    printed
}

/// `10⁻⁷`, for a whole exponent.
pub fn power(base: u32, exponent: f64) -> String {
    match exponent.round() as i64 {
        0 => "1".into(),
        1 => base.to_string(),
        exponent => format!("{base}{}", superscript(&exponent.to_string())),
    }
}

/// Three significant digits, as in `0.0625` and `−2.67×10⁻⁷`.
pub fn approximate(value: LogNumber) -> String {
    let text = value.to_string();
    match text.split_once('e') {
        Some((digits, exponent)) => format!("{digits}×10{}", superscript(exponent)),
        None => text,
    }
}

/// The same for a positive number that is given by its base-2 logarithm.
pub fn magnitude(log2: f64) -> String {
    approximate(LogNumber::positive(log2))
}

/// The same with a sign in any case.
pub fn deviation(value: LogNumber) -> String {
    let plus = if value.negative || value.is_zero() { "" } else { "+" };
    format!("{plus}{}", approximate(value))
}

/// A tick's label, with as many places as the step between ticks needs.
pub fn decimal(value: f64, step: f64) -> String {
    let places = (-(step.log10() + 1e-9).floor()).max(0.0) as usize;
    if value.abs() < step / 2.0 {
        "0".into()
    } else if value.abs() >= 1e9 || value.abs() < 1e-6 {
        let digits = (value.abs().log10().floor() - (step.log10() + 1e-9).floor()).clamp(0.0, 15.0);
        signed(&format!("{value:.*e}", digits as usize))
    } else if places == 0 {
        format!("{}{}", if value < 0.0 { "−" } else { "" }, grouped(value.abs().round() as u64))
    } else {
        signed(&format!("{value:.places$}"))
    }
}

/// At most `most` characters, leaving out the middle.
pub fn abridged(text: &str, most: usize) -> String {
    let length = text.chars().count();
    if length <= most {
        return text.into();
    }
    let tail = (most - 1) * 2 / 5;
    let head = text.chars().take(most - 1 - tail);
    head.chain(['…']).chain(text.chars().skip(length - tail)).collect()
}

/// An integer in at most about `most` characters.
pub fn integer(value: &Big, most: usize) -> String {
    match value.bits() <= LONGEST_CONVERTED {
        true => signed(&abridged(&value.to_string(), most)),
        false => approximate(LogNumber { negative: value.is_negative(), log2: value.log2() }),
    }
}

/// An integer in full if it has at most `most` digits, and otherwise by its size.
pub fn term(value: &Big, most: usize) -> String {
    match value.log2() * LOG10_2 < most as f64 {
        true => signed(&value.to_string()),
        false => approximate(LogNumber { negative: value.is_negative(), log2: value.log2() }),
    }
}

/// A fraction with at most about `most` characters in each part. A short part leaves its spare
/// room to the other.
pub fn fraction(value: &Ratio, most: usize) -> String {
    let part = |part: &Big, other: &Big| {
        let spare = most.saturating_sub((other.bits() as f64 * LOG10_2) as usize + 1);
        integer(part, most + spare)
    };
    match value.is_integer() {
        true => integer(value.num(), 2 * most),
        false => format!("{} / {}", part(value.num(), value.den()), part(value.den(), value.num()))
            .replace(" / ", if value.bits() as f64 * LOG10_2 < 16.0 { "/" } else { " / " }),
    }
}

/// A value as the users of its system write it: in a float or a posit, as the shortest decimal that
/// reads back to it, in about twice `most` characters; otherwise as a [`fraction`].
pub fn stored(value: &Ratio, system: &System, most: usize) -> String {
    let is_decimal = matches!(system.family(), Family::Binary | Family::Decimal | Family::Posit);
    let is_quick = is_decimal && value.bits() <= 2 * LONGEST_CONVERTED;
    match is_quick.then(|| system.shortest_decimal(value)).flatten() {
        // The digits of a binary64 are never abridged.
        Some((digits, exponent)) => printed(&Decimal::new(&digits, exponent), (2 * most).max(20)),
        None => fraction(value, most),
    }
}

/// A value to so many significant digits, or to three if it is very long.
pub fn significant(value: &Ratio, count: usize) -> String {
    let is_quick = value.bits() <= 2 * LONGEST_CONVERTED;
    match is_quick.then(|| Decimal::rounded(value, count)).flatten() {
        Some(decimal) => printed(&decimal, usize::MAX),
        None => about(value),
    }
}

fn printed(decimal: &Decimal, most: usize) -> String {
    let (digits, exponent) = decimal.written();
    let power = exponent.map(|exponent| format!("×10{}", superscript(&exponent.to_string())));
    signed(&abridged(&digits, most)) + &power.unwrap_or_default()
}

/// A fraction if it is short, and otherwise its size.
pub fn quantity(value: &Ratio) -> String {
    if value.bits() <= 26 { fraction(value, 10) } else { approximate(LogNumber::of(value)) }
}

/// A value to nine significant digits, or to three if it is very large or very small.
pub fn about(value: &Ratio) -> String {
    let log10 = value.log2() * LOG10_2;
    if !(-5.0..9.0).contains(&log10) {
        return approximate(LogNumber::of(value));
    }
    let text = format!("{:.*}", (8.0 - log10.floor()) as usize, value.to_f64());
    signed(if text.contains('.') {
        text.trim_end_matches('0').trim_end_matches('.')
    } else {
        &text
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_of_any_size_come_out_short() {
        assert_eq!(deviation(LogNumber::positive(2.667e-7f64.log2())), "+2.67×10⁻⁷");
        assert_eq!(magnitude(-4.0), "0.0625");
        assert_eq!(magnitude(0.9999f64.log2()), "1");
        assert_eq!(integer(&Big::power_of_two(100), 11), "126765…5376");
        assert_eq!(integer(&-Big::power_of_two(1 << 20), 11), "−6.74×10³¹⁵⁶⁵²");
        assert_eq!(fraction(&"11/41234920".parse().unwrap(), 7), "11/41234920");
        assert_eq!(about(&"-355/113".parse().unwrap()), "−3.14159292");
    }

    #[test]
    fn floats_are_written_as_programmers_see_them() {
        let double = "binary64".parse().unwrap();
        let written = |x: f64| stored(&Ratio::from_f64(x).unwrap(), &double, 20);
        let values = [0.1 + 0.2, -1500.0, 0.00125, 1e23, 5e-324, 0.0].map(written);
        assert_eq!(values, ["0.30000000000000004", "−1500", "0.00125", "1×10²³", "5×10⁻³²⁴", "0"]);
    }
}
