//! Values as people read them, in every form and base, with no digit shown that is not proved.
//!
//! `scaled`, `decimal` and `repeating` find digits. `number` typesets one number in its form and
//! `alternatives` in the other forms that suit it. `formatted` typesets a whole value for the
//! window, and `text` writes one out at full length. `answer` adds what only a cell's evaluation
//! can tell, such as the true value with which `stored` marks the wrong digits of a float.

mod alternatives;
mod answer;
mod decimal;
mod formatted;
mod number;
mod repeating;
mod scaled;
mod stored;
mod style;
#[cfg(test)]
mod tests;
mod text;

pub use super::value::Hint;
pub use crate::engine::counts::grouped;
pub use alternatives::Alternative;
pub use answer::{ClosedFormText, refine, show_answer};
pub use decimal::{proved_places, settles};
pub use formatted::{FormattedValue, Trust, latex, show, trust};
pub use style::{Form, Style};
pub use text::{decimal_text, full, length, line, whole, whole_in};

use super::typeset::ELLIPSIS;
use crate::engine::big::Big;

/// `text`, or its first and last `kept` characters if it has more than `most`.
fn ends(text: &str, most: usize, kept: usize) -> Option<String> {
    text.chars().nth(most)?;
    let head: String = text.chars().take(kept).collect();
    let tail = text.char_indices().nth_back(kept - 1).map_or(0, |(at, _)| at);
    Some([&head, ELLIPSIS, &text[tail..]].concat())
}

/// The digits of `number`'s magnitude, with zeros in front to make at least `width` of them.
fn digits_of(number: &Big, base: u32, width: usize) -> String {
    let mut digits = number.to_radix(base).expect("a style's base is from 2 to 60");
    let sign = usize::from(number.is_negative());
    digits.replace_range(..sign, &"0".repeat((width + sign).saturating_sub(digits.len())));
    digits
}
