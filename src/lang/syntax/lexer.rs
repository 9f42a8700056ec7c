//! Cuts source into lexemes, one at a time. What cannot be read becomes a lexeme too, so the editor
//! can colour the rest and the parser reports it on getting there.

use std::sync::Arc;

use unicode_ident::{is_xid_continue, is_xid_start};

use super::cursor::{Cursor, subscript_digit, superscript_digit};
use super::number::{self, MixedAt};
use super::{CompareOp, Literal, Span, SyntaxError, text};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Lexeme {
    Number(Literal, Option<MixedAt>),
    Name(Arc<str>),
    Text(Arc<str>),
    Superscript { negative: bool, exponent: Literal },
    Symbol(Symbol),
    Comment,
    Unreadable(Box<SyntaxError>),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Symbol {
    Plus,
    Minus,
    Times,
    Slash,
    Caret,
    Bang,
    DoubleBang,
    /// `√`, `∛` or `∜`, with its index.
    Root(u8),
    Compare(CompareOp),
    Assign,
    OpenRound,
    CloseRound,
    OpenSquare,
    CloseSquare,
    Comma,
    Semicolon,
}

/// The words that are operators or values. They are known in any letter case.
pub(super) const KEYWORDS: [&str; 6] = ["mod", "and", "or", "not", "true", "false"];

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    cursor: Cursor<'a>,
    open_brackets: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Self { cursor: Cursor::new(source, 0), open_brackets: 0 }
    }

    pub fn next(&mut self) -> (Lexeme, Span) {
        while self.cursor.skip_spaces() || self.cursor.skip_wrap() {}
        self.cursor.skip_invisible();
        let start = self.cursor.at();
        let lexeme = self.lexeme().unwrap_or_else(|error| Lexeme::Unreadable(Box::new(error)));
        (lexeme, self.cursor.span_from(start))
    }

    /// The next lexeme that is not a comment.
    pub fn next_significant(&mut self) -> (Lexeme, Span) {
        loop {
            match self.next() {
                (Lexeme::Comment, _) => {}
                significant => return significant,
            }
        }
    }

    fn lexeme(&mut self) -> Result<Lexeme, SyntaxError> {
        if let Some(number) = number::scan(&mut self.cursor, self.open_brackets > 0) {
            return number.map(|number| Lexeme::Number(number.literal, number.mixed));
        }
        if let Some(text) = text::scan(&mut self.cursor) {
            return text.map(|text| Lexeme::Text(text.into()));
        }
        if let Some(lexeme) = self.name().or_else(|| self.superscript()) {
            return Ok(lexeme);
        }
        let start = self.cursor.at();
        match self.cursor.next() {
            None => Ok(Lexeme::End),
            Some('#') => {
                self.cursor.skip_rest_of_line();
                Ok(Lexeme::Comment)
            }
            Some(c) => self.symbol(c).map(Lexeme::Symbol).ok_or_else(|| self.stray(c, start)),
        }
    }

    /// `π` is a letter in a Greek word, and otherwise stands alone, so that `2πr` is a product.
    fn name(&mut self) -> Option<Lexeme> {
        let first = self.cursor.eat_if(|c| c == '_' || is_xid_start(c))?;
        if first == 'π' && !self.cursor.sees(|c| c == '_' || is_greek(c) && c != 'π') {
            return Some(Lexeme::Name("pi".into()));
        }
        let mut name = String::from(first);
        let continues = |c| match c {
            'π' => is_greek(first) || first == '_',
            _ => is_xid_continue(c) || subscript_digit(c).is_some(),
        };
        name.extend(std::iter::from_fn(|| self.cursor.eat_if(continues)));
        Some(Lexeme::Name(name.into()))
    }

    fn superscript(&mut self) -> Option<Lexeme> {
        let mut ahead = self.cursor;
        let negative = ahead.eat_if(|c| matches!(c, '⁺' | '⁻')) == Some('⁻');
        let digits: String = std::iter::from_fn(|| ahead.eat_map(superscript_digit)).collect();
        (!digits.is_empty()).then(|| {
            self.cursor = ahead;
            Lexeme::Superscript { negative, exponent: Literal::integer(digits) }
        })
    }

    fn symbol(&mut self, first: char) -> Option<Symbol> {
        let symbol = match first {
            '+' => Symbol::Plus,
            '-' => Symbol::Minus,
            '*' if self.cursor.eat('*') => Symbol::Caret,
            '*' | '×' => Symbol::Times,
            '/' | '⁄' => Symbol::Slash,
            '^' => Symbol::Caret,
            '√' => Symbol::Root(2),
            '∛' => Symbol::Root(3),
            '∜' => Symbol::Root(4),
            '!' if self.eat_not_equal() => Symbol::Compare(CompareOp::NotEqual),
            '!' if self.eat_second_bang() => Symbol::DoubleBang,
            '!' => Symbol::Bang,
            '‼' => Symbol::DoubleBang,
            '=' if self.cursor.eat('=') => Symbol::Compare(CompareOp::Equal),
            '=' => Symbol::Assign,
            '<' if self.cursor.eat('=') => Symbol::Compare(CompareOp::LessEqual),
            '>' if self.cursor.eat('=') => Symbol::Compare(CompareOp::GreaterEqual),
            '<' if self.cursor.eat('>') => Symbol::Compare(CompareOp::NotEqual),
            '<' => Symbol::Compare(CompareOp::Less),
            '>' => Symbol::Compare(CompareOp::Greater),
            '≤' => Symbol::Compare(CompareOp::LessEqual),
            '≥' => Symbol::Compare(CompareOp::GreaterEqual),
            '≠' => Symbol::Compare(CompareOp::NotEqual),
            '(' => Symbol::OpenRound,
            ')' => Symbol::CloseRound,
            '[' => Symbol::OpenSquare,
            ']' => Symbol::CloseSquare,
            ',' => Symbol::Comma,
            ';' => Symbol::Semicolon,
            _ => return None,
        };
        match first {
            '(' | '[' => self.open_brackets += 1,
            ')' | ']' => self.open_brackets = self.open_brackets.saturating_sub(1),
            _ => {}
        }
        Some(symbol)
    }

    /// Reads the `=` of `!=`. In `5!==120` and in `5!=` the `!` is a factorial.
    fn eat_not_equal(&mut self) -> bool {
        let mut ahead = self.cursor;
        if !ahead.eat('=') || ahead.sees(|c| c == '=') {
            return false;
        }
        ahead.skip_spaces();
        ahead.sees(|c| c != '#') && self.cursor.eat('=')
    }

    /// Reads the second `!` of `!!`, unless it starts the `!=` of `5!!=120`.
    fn eat_second_bang(&mut self) -> bool {
        let mut ahead = *self;
        ahead.cursor.eat('!') && !ahead.eat_not_equal() && self.cursor.eat('!')
    }

    /// The error for a character that means nothing here, with advice where its aim is clear.
    fn stray(&mut self, c: char, start: usize) -> SyntaxError {
        let mut repeated = false;
        while matches!(c, '.' | '&' | '|') && self.cursor.eat(c) {
            repeated = true;
        }
        let span = self.cursor.span_from(start);
        let error = |message: &str| SyntaxError::new(message, span);
        match (c, repeated) {
            ('…', _) | ('.', true) => error(
                "the dots stand for digits that are missing; write 0.(3) for digits that repeat",
            )
            .with_labelled_fix("drop the dots", span, ""),
            ('%', _) => error("ambiguous: % could be a remainder, mod, or per cent, /100")
                .with_labelled_fix("mod", span, " mod ")
                .with_fix(span, "/100"),
            ('&', true) => error("write && as and").with_labelled_fix("and", span, " and "),
            ('|', true) => error("write || as or").with_labelled_fix("or", span, " or "),
            ('&', _) => error("there is no operator &; use bitand(a, b)"),
            ('|', _) => error("there is no operator |; use abs(x) or bitor(a, b)"),
            ('{' | '}', _) => error("use ( ) to group and [ ] for a list"),
            ('\'' | '‘', _) => error("text goes in double quotes"),
            (':', _) => error("unexpected :; divide with / and define with ="),
            ('≈', _) => error("≈ marks a result as inexact, and is not part of the number")
                .with_labelled_fix("drop the ≈", span, ""),
            _ if c.is_ascii_graphic() => error(&format!("unexpected character {c}")),
            _ if c.is_control() => error(&format!("unexpected character U+{:04X}", c as u32)),
            _ => error(&format!("unexpected character {c} (U+{:04X})", c as u32)),
        }
    }
}

fn is_greek(c: char) -> bool {
    matches!(c, '\u{370}'..='\u{3FF}' | '\u{1F00}'..='\u{1FFF}')
}
