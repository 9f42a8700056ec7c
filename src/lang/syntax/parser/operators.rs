//! The infix and prefix operators, a function for each level of precedence.

use super::{Parsed, Parser, starts_operand};
use crate::lang::syntax::lexer::{Lexeme, Symbol};
use crate::lang::syntax::{Expr, ExprKind, Literal, Name, ProductOp, SumOp, ambiguity};

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Parsed<Expr> {
        self.joined("or", Self::conjunction, ExprKind::Or)
    }

    fn conjunction(&mut self) -> Parsed<Expr> {
        self.joined("and", Self::negation, ExprKind::And)
    }

    fn joined(
        &mut self,
        word: &str,
        operand: fn(&mut Self) -> Parsed<Expr>,
        kind: fn(Vec<Expr>) -> ExprKind,
    ) -> Parsed<Expr> {
        let start = self.span.start;
        let first = operand(self)?;
        if !self.sees_word(word) {
            return Ok(first);
        }
        let mut operands = vec![first];
        while self.sees_word(word) {
            self.take();
            operands.push(operand(self)?);
        }
        self.node(kind(operands), start)
    }

    fn negation(&mut self) -> Parsed<Expr> {
        if !self.sees_word("not") {
            return self.comparison();
        }
        let start = self.span.start;
        let operand = self.operand_of_operator(Self::negation)?;
        self.node(ExprKind::Not(operand), start)
    }

    fn comparison(&mut self) -> Parsed<Expr> {
        let operator = |symbol| if let Symbol::Compare(op) = symbol { Some(op) } else { None };
        self.chain(operator, Self::sum, |first, rest| ExprKind::Compare { first, rest })
    }

    fn sum(&mut self) -> Parsed<Expr> {
        let operator = |symbol| match symbol {
            Symbol::Plus => Some(SumOp::Add),
            Symbol::Minus => Some(SumOp::Subtract),
            _ => None,
        };
        self.chain(operator, Self::product, |first, rest| ExprKind::Sum { first, rest })
    }

    fn chain<Op>(
        &mut self,
        operator: impl Fn(Symbol) -> Option<Op>,
        operand: fn(&mut Self) -> Parsed<Expr>,
        kind: impl FnOnce(Box<Expr>, Vec<(Op, Expr)>) -> ExprKind,
    ) -> Parsed<Expr> {
        let start = self.span.start;
        let first = operand(self)?;
        let mut rest = Vec::new();
        while let Lexeme::Symbol(symbol) = self.lexeme
            && let Some(op) = operator(symbol)
        {
            self.take();
            rest.push((op, operand(self)?));
        }
        rest.shrink_to_fit();
        if rest.is_empty() { Ok(first) } else { self.node(kind(Box::new(first), rest), start) }
    }

    fn product(&mut self) -> Parsed<Expr> {
        let start = self.span.start;
        let first = self.unary()?;
        let mut rest: Vec<(ProductOp, Expr)> = Vec::new();
        while let Some(op) = self.product_operator() {
            if op == ProductOp::Implied {
                let last = rest.last().map_or((op, &first), |(op, factor)| (*op, factor));
                self.check_implied_product(start, last)?;
            } else {
                self.take();
            }
            let mut factor = self.unary()?;
            if is_division(op) {
                rule_out_product(&mut factor);
            }
            rest.push((op, factor));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        rest.shrink_to_fit();
        self.node(ExprKind::Product { first: Box::new(first), rest }, start)
    }

    fn product_operator(&self) -> Option<ProductOp> {
        match self.lexeme {
            Lexeme::Symbol(Symbol::Times) => Some(ProductOp::Multiply),
            Lexeme::Symbol(Symbol::Slash) => Some(ProductOp::Divide),
            _ if self.sees_word("mod") => Some(ProductOp::Mod),
            Lexeme::Text(_) => None,
            _ => {
                let implied = starts_operand(&self.lexeme)
                    && !["and", "or", "not"].iter().any(|word| self.sees_word(word))
                    && !self.is_on_a_new_line();
                implied.then_some(ProductOp::Implied)
            }
        }
    }

    /// Refuses an implied product after `last` that is ambiguous, or more likely a slip.
    fn check_implied_product(&mut self, start: usize, last: (ProductOp, &Expr)) -> Parsed<()> {
        let (op, factor) = last;
        if let Lexeme::Number(..) = self.lexeme {
            match self.last_leaf(factor).map(|leaf| &leaf.kind) {
                Some(ExprKind::Name(_)) => {
                    let error = ambiguity::number_after_name(self.source, self.previous, self.span);
                    return Err(error.into());
                }
                Some(ExprKind::Number(_)) => return Err(self.leftover()),
                _ => {}
            }
        }
        let (number, mixed) = (self.previous, self.last_mixed);
        if !is_division(op) && mixed.is_none() {
            return Ok(());
        }
        while self.product_operator() == Some(ProductOp::Implied) {
            self.unary()?;
        }
        let end = self.previous.end;
        Err(Box::new(match mixed {
            Some(at) if !is_division(op) => {
                ambiguity::after_mixed_number(self.source, number, at, end)
            }
            _ => ambiguity::product_after_divisor(self.source, start, factor.span, end),
        }))
    }

    /// The number or name with which `factor` ends, on the line and not as a superscript.
    fn last_leaf<'e>(&self, factor: &'e Expr) -> Option<&'e Expr> {
        match &factor.kind {
            ExprKind::Number(_) | ExprKind::Name(_) => Some(factor),
            ExprKind::Negate(operand) | ExprKind::Sqrt(operand) => self.last_leaf(operand),
            ExprKind::Power { base, exponent } => {
                let between = &self.source[base.span.end..exponent.span.start];
                between.contains(['^', '＾', '*', '＊']).then(|| self.last_leaf(exponent))?
            }
            _ => None,
        }
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let sign = self.span;
        let Lexeme::Symbol(symbol @ (Symbol::Plus | Symbol::Minus | Symbol::Root(_))) = self.lexeme
        else {
            return self.power();
        };
        let mut operand = self.operand_of_operator(Self::unary)?;
        let kind = match symbol {
            Symbol::Minus => ExprKind::Negate(operand),
            Symbol::Root(index) => {
                rule_out_product(&mut operand);
                if index == 2 {
                    ExprKind::Sqrt(operand)
                } else {
                    let name = Name { text: "root".into(), span: sign };
                    let kind = ExprKind::Number(Literal::Small(index.into()));
                    let arguments = vec![*operand, Expr { kind, span: sign }];
                    ExprKind::Call { name, arguments, may_be_product: false }
                }
            }
            _ => operand.kind,
        };
        self.node(kind, sign.start)
    }

    fn power(&mut self) -> Parsed<Expr> {
        let mut base = self.postfix()?;
        if !self.sees(Symbol::Caret) {
            return Ok(base);
        }
        let mixed = self.last_mixed;
        let mut exponent = self.operand_of_operator(Self::unary)?;
        if let Some(at) = mixed {
            let end = self.previous.end;
            return Err(ambiguity::after_mixed_number(self.source, base.span, at, end).into());
        }
        rule_out_product(&mut base);
        rule_out_product(&mut exponent);
        let start = base.span.start;
        self.node(ExprKind::Power { base: Box::new(base), exponent }, start)
    }

    /// Takes an operator, and reads the operand that nests inside it.
    fn operand_of_operator(&mut self, read: fn(&mut Self) -> Parsed<Expr>) -> Parsed<Box<Expr>> {
        self.take();
        self.operators += 1;
        self.deepest = self.deepest.max(self.operators);
        self.check_nesting(self.operators)?;
        let operand = read(self)?;
        self.operators -= 1;
        Ok(Box::new(operand))
    }
}

fn is_division(op: ProductOp) -> bool {
    matches!(op, ProductOp::Divide | ProductOp::Mod)
}

/// Marks `x(2)` as standing where an operator would take only a part of a product.
pub(super) fn rule_out_product(operand: &mut Expr) {
    match &mut operand.kind {
        ExprKind::Call { may_be_product, .. } => *may_be_product = false,
        ExprKind::Negate(inner) => rule_out_product(inner),
        _ => {}
    }
}
