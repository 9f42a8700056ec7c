//! Numbers, names, calls and brackets, and the postfix operators on them.

use super::operators::rule_out_product;
use super::{Parsed, Parser, truth_value};
use crate::lang::syntax::lexer::{KEYWORDS, Lexeme, Symbol};
use crate::lang::syntax::{Expr, ExprKind, Name, Span, SyntaxError, ambiguity};

impl Parser<'_> {
    pub(super) fn postfix(&mut self) -> Parsed<Expr> {
        // Postfix operators wrap all that is inside their operand, so they add to its depth.
        let outer = std::mem::replace(&mut self.deepest, self.operators);
        let mut operand = self.primary()?;
        while self.sees_postfix(&operand) {
            rule_out_product(&mut operand);
            operand = self.apply_postfix(operand)?;
        }
        self.deepest = self.deepest.max(outer);
        Ok(operand)
    }

    fn sees_postfix(&self, operand: &Expr) -> bool {
        match self.lexeme {
            Lexeme::Symbol(Symbol::Bang | Symbol::DoubleBang) | Lexeme::Superscript { .. } => true,
            // `2[1, 2]` is a product.
            Lexeme::Symbol(Symbol::OpenSquare) => {
                !matches!(operand.kind, ExprKind::Number(_)) && !self.is_on_a_new_line()
            }
            _ => false,
        }
    }

    fn apply_postfix(&mut self, mut operand: Expr) -> Parsed<Expr> {
        if let Some(at) = self.last_mixed {
            let error = ambiguity::after_mixed_number(self.source, operand.span, at, self.span.end);
            return Err(error.into());
        }
        let (start, sign) = (operand.span.start, self.span);
        let kind = match self.take() {
            Lexeme::Symbol(Symbol::Bang) => ExprKind::Factorial(Box::new(operand)),
            Lexeme::Symbol(Symbol::DoubleBang) => ExprKind::DoubleFactorial(Box::new(operand)),
            Lexeme::Superscript { negative, exponent } => {
                let mut exponent = self.node(ExprKind::Number(exponent), sign.start)?;
                if negative {
                    exponent = self.node(ExprKind::Negate(Box::new(exponent)), sign.start)?;
                }
                ExprKind::Power { base: Box::new(operand), exponent: Box::new(exponent) }
            }
            _ => {
                let indices = self.bracketed(Symbol::CloseSquare, |parser| {
                    let first = parser.expression()?;
                    parser.more_items(vec![first], Symbol::CloseSquare)
                })?;
                for index in indices {
                    let kind = ExprKind::Index { list: Box::new(operand), index: Box::new(index) };
                    operand = self.postfix_node(kind, start)?;
                }
                return Ok(operand);
            }
        };
        self.postfix_node(kind, start)
    }

    fn postfix_node(&mut self, kind: ExprKind, start: usize) -> Parsed<Expr> {
        self.deepest += 1;
        self.check_nesting(self.deepest)?;
        self.node(kind, start)
    }

    fn primary(&mut self) -> Parsed<Expr> {
        let (before, span) = (self.previous, self.span);
        let kind = match self.take() {
            Lexeme::Number(literal, _) => ExprKind::Number(literal),
            Lexeme::Text(text) => ExprKind::Text(text),
            Lexeme::Name(text) => match truth_value(&text) {
                Some(truth) => ExprKind::Bool(truth),
                None if KEYWORDS.contains(&&*text) => return Err(self.misplaced_word(&text)),
                None => self.name_or_call(Name { text, span })?,
            },
            Lexeme::Symbol(Symbol::OpenRound) => {
                ExprKind::Group(Box::new(self.bracketed(Symbol::CloseRound, Self::expression)?))
            }
            Lexeme::Symbol(Symbol::OpenSquare) => {
                self.bracketed(Symbol::CloseSquare, Self::list)?
            }
            Lexeme::Unreadable(error) => return Err(error),
            Lexeme::End => {
                let message = format!("a value is missing after {}", self.typed(before));
                return Err(SyntaxError::new(message, before).into());
            }
            _ => {
                let message = format!("a value is missing before {}", self.typed(span));
                return Err(SyntaxError::new(message, span).into());
            }
        };
        self.node(kind, span.start)
    }

    fn misplaced_word(&self, word: &str) -> Box<SyntaxError> {
        let message = match word {
            "not" => "not needs brackets here, as in (not a)".to_owned(),
            _ => format!("{word} goes between two values, as in a {word} b"),
        };
        SyntaxError::new(message, self.previous).into()
    }

    fn name_or_call(&mut self, name: Name) -> Parsed<ExprKind> {
        // `π(1 + r)` is a product, since the symbol never names a function.
        let is_symbol = &*name.text == "pi" && self.source[name.span.range()].contains(['π', '𝜋']);
        if is_symbol || self.is_on_a_new_line() || !self.eat(Symbol::OpenRound) {
            return Ok(ExprKind::Name(name.text));
        }
        let close = Symbol::CloseRound;
        let arguments = self.bracketed(close, |parser| parser.items(Vec::new(), close))?;
        Ok(ExprKind::Call { name, may_be_product: arguments.len() == 1, arguments })
    }

    /// What stands between square brackets: a list or a continued fraction.
    fn list(&mut self) -> Parsed<ExprKind> {
        let close = Symbol::CloseSquare;
        if self.sees(close) {
            return Ok(ExprKind::List(Vec::new()));
        }
        let first = vec![self.expression()?];
        if self.eat(Symbol::Semicolon) {
            self.items(first, close).map(ExprKind::ContinuedFraction)
        } else {
            self.more_items(first, close).map(ExprKind::List)
        }
    }

    /// Adds any items before `close` to `items`. A comma may follow the last.
    fn items(&mut self, mut items: Vec<Expr>, close: Symbol) -> Parsed<Vec<Expr>> {
        while !self.sees(close) {
            items.push(self.expression()?);
            if !self.eat(Symbol::Comma) {
                break;
            }
        }
        items.shrink_to_fit();
        Ok(items)
    }

    fn more_items(&mut self, items: Vec<Expr>, close: Symbol) -> Parsed<Vec<Expr>> {
        if self.eat(Symbol::Comma) { self.items(items, close) } else { Ok(items) }
    }

    /// Reads what follows the opening bracket just taken, and the bracket that closes it.
    fn bracketed<T>(
        &mut self,
        close: Symbol,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let open = self.previous;
        self.brackets += 1;
        self.check_nesting(self.brackets)?;
        let inside = inside(self)?;
        if !self.eat(close) {
            return Err(self.unclosed(open, close));
        }
        self.brackets -= 1;
        Ok(inside)
    }

    fn unclosed(&self, open: Span, close: Symbol) -> Box<SyntaxError> {
        let wanted = if close == Symbol::CloseRound { ")" } else { "]" };
        let opening = self.typed(open);
        Box::new(match self.lexeme {
            Lexeme::End => {
                let end = Span::new(self.previous.end, self.previous.end);
                SyntaxError::new(format!("this {opening} is never closed"), open).with_labelled_fix(
                    format!("add {wanted}"),
                    end,
                    wanted,
                )
            }
            Lexeme::Symbol(Symbol::CloseRound | Symbol::CloseSquare) => {
                let message =
                    format!("{opening} is closed by {wanted}, not {}", self.typed(self.span));
                SyntaxError::new(message, self.span).with_fix(self.span, wanted)
            }
            _ => return self.leftover(),
        })
    }
}
