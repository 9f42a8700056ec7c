//! Text in double quotes: reading it, and writing it so that it reads back.

use std::fmt::Write;

use super::SyntaxError;
use super::cursor::{Cursor, is_invisible, is_line_break};

/// Reads the text at the cursor, if a quote opens there. Nothing inside it is folded or skipped.
pub(super) fn scan(cursor: &mut Cursor) -> Option<Result<String, SyntaxError>> {
    let start = cursor.at();
    // Curly and full-width quotes close only a text that one of them has opened.
    let closers: &[char] = match { *cursor }.next_raw()? {
        '"' => &['"'],
        '“' | '”' | '„' | '＂' => &['"', '“', '”', '＂'],
        _ => return None,
    };
    cursor.next_raw();
    let (mut text, mut fault) = (String::new(), None);
    loop {
        let at = cursor.at();
        match cursor.next_raw() {
            Some(c) if closers.contains(&c) => return Some(fault.map_or(Ok(text), Err)),
            Some('\\') => match escaped(cursor) {
                Some(c) => text.push(c),
                None => {
                    let message = r#"a backslash in text starts \", \\, \n, \r, \t or \u{…}"#;
                    fault.get_or_insert_with(|| SyntaxError::new(message, cursor.span_from(at)));
                }
            },
            Some(c) => text.push(c),
            None => {
                let error =
                    SyntaxError::new("the text has no closing quote", cursor.span_from(start));
                return Some(Err(error.with_labelled_fix("add \"", cursor.span_from(at), "\"")));
            }
        }
    }
}

fn escaped(cursor: &mut Cursor) -> Option<char> {
    match cursor.next_raw()? {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        c @ ('"' | '\\') => Some(c),
        'u' if cursor.eat('{') => {
            let digits = std::iter::from_fn(|| cursor.eat_if(|c| c.is_ascii_hexdigit()));
            let code = u32::from_str_radix(&digits.take(6).collect::<String>(), 16).ok()?;
            char::from_u32(code).filter(|_| cursor.eat('}'))
        }
        _ => None,
    }
}

/// `text` as a literal on one line, with whatever would not show written as an escape.
pub fn quote(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push('"');
    let mut cursor = Cursor::new(text, 0);
    while let Some(c) = cursor.next_raw() {
        match c {
            '"' => quoted.push_str("\\\""),
            '\\' => quoted.push_str("\\\\"),
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            '\t' => quoted.push_str("\\t"),
            c if c.is_control() || is_line_break(c) || is_invisible(c) && !shapes_letters(c) => {
                write!(quoted, "{}", c.escape_unicode()).expect("a String takes any text");
            }
            c => quoted.push(c),
        }
    }
    quoted.push('"');
    quoted
}

/// Joiners and variation selectors are part of the spelling of words and emoji.
fn shapes_letters(c: char) -> bool {
    matches!(c, '\u{200C}' | '\u{200D}' | '\u{FE00}'..='\u{FE0F}')
}
