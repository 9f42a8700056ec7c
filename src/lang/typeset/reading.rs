//! Shows how a cell was read: what each bar, root and exponent covers, and which digits repeat.

use super::{Fence, MINUS, Math, Role};
use crate::lang::syntax::{
    CompareOp, Expr, ExprKind, Literal, ProductOp, Spelling, Statement, SumOp, excerpt, quote,
};

/// A reading has at most about this many operands, and is nested at most this deep.
const MOST_OPERANDS: usize = 120;
const DEEPEST: usize = 24;

pub fn reading(statement: &Statement) -> Math {
    let mut reader = Reader { operands_left: MOST_OPERANDS, depth: 0 };
    let (head, value) = match statement {
        Statement::Expression(value) => return reader.expression(value),
        Statement::Variable { name: defined, value } => (name(&defined.text), value),
        Statement::Function { name: defined, parameters, body } => {
            let parameters = reader.each(parameters, |_, parameter| name(&parameter.text));
            (call(&defined.text, parameters), body)
        }
    };
    Math::Row(vec![head, Math::operator("="), reader.expression(value)])
}

struct Reader {
    operands_left: usize,
    depth: usize,
}

impl Reader {
    fn expression(&mut self, expr: &Expr) -> Math {
        if self.depth == DEEPEST {
            return Math::ellipsis();
        }
        self.depth += 1;
        let math = self.kind(&expr.kind);
        self.depth -= 1;
        math
    }

    fn kind(&mut self, kind: &ExprKind) -> Math {
        let sign = |text| Math::atom(Role::Sign, text);
        match kind {
            ExprKind::Number(literal) => number(literal),
            ExprKind::Text(text) => Math::atom(Role::Text, quote(&excerpt(text))),
            ExprKind::Bool(truth) => Math::atom(Role::Name, truth.to_string()),
            ExprKind::Name(text) => name(text),
            ExprKind::Call { name, arguments, .. } => {
                notation(&name.text, self.each(arguments, Self::expression))
            }
            ExprKind::List(items) => self.list(items),
            ExprKind::ContinuedFraction(terms) => {
                Math::continued_fraction(self.each(terms, Self::expression))
            }
            ExprKind::Index { list, index } => {
                Math::Row(vec![self.expression(list), self.expression(index).fenced(Fence::Square)])
            }
            ExprKind::Factorial(operand) => Math::Row(vec![self.tight(operand), sign("!")]),
            ExprKind::DoubleFactorial(operand) => Math::Row(vec![self.tight(operand), sign("!!")]),
            ExprKind::Negate(operand) => self.expression(operand).signed(true),
            ExprKind::Sqrt(operand) => root(None, self.expression(operand)),
            ExprKind::Not(operand) => {
                Math::Row(vec![Math::operator("not"), self.expression(operand)])
            }
            ExprKind::Group(inside) => self.expression(inside).fenced(Fence::Round),
            ExprKind::Power { base, exponent } => {
                self.tight(base).to_the(ungrouped(self.expression(exponent)))
            }
            ExprKind::Sum { first, rest } => self.chain(first, rest, |op| match op {
                SumOp::Add => "+",
                SumOp::Subtract => MINUS,
            }),
            ExprKind::Product { first, rest } => self.product(first, rest),
            ExprKind::Compare { first, rest } => self.chain(first, rest, |op| match op {
                CompareOp::Equal => "==",
                CompareOp::NotEqual => "≠",
                CompareOp::Less => "<",
                CompareOp::LessEqual => "≤",
                CompareOp::Greater => ">",
                CompareOp::GreaterEqual => "≥",
            }),
            ExprKind::And(operands) => self.joined("and", operands),
            ExprKind::Or(operands) => self.joined("or", operands),
        }
    }

    fn has_room(&mut self) -> bool {
        self.operands_left = self.operands_left.saturating_sub(1);
        self.operands_left > 0
    }

    /// Reads `items` for as long as there is room, and puts dots for the rest.
    fn each<T>(&mut self, items: &[T], read: impl Fn(&mut Self, &T) -> Math) -> Vec<Math> {
        let mut row = Vec::new();
        for item in items {
            if !self.has_room() {
                row.push(Math::ellipsis());
                break;
            }
            row.push(read(self, item));
        }
        row
    }

    /// The operand of a postfix operator or a power, in brackets unless it is plainly one thing.
    fn tight(&mut self, operand: &Expr) -> Math {
        let math = self.expression(operand);
        let is_loose = match &operand.kind {
            ExprKind::Number(_) => matches!(math, Math::Row(_) | Math::Fraction(..)),
            ExprKind::Power { .. } | ExprKind::Factorial(_) | ExprKind::DoubleFactorial(_) => true,
            _ => matches!(math, Math::Root { .. }),
        };
        if is_loose { math.fenced(Fence::Round) } else { math }
    }

    fn chain<Op: Copy>(
        &mut self,
        first: &Expr,
        rest: &[(Op, Expr)],
        sign: fn(Op) -> &'static str,
    ) -> Math {
        let mut row = vec![self.expression(first)];
        row.extend(self.each(rest, |reader, (op, operand)| {
            Math::Row(vec![Math::operator(sign(*op)), reader.expression(operand)])
        }));
        Math::Row(row)
    }

    fn joined(&mut self, word: &str, operands: &[Expr]) -> Math {
        let operands = self.each(operands, Self::expression).into_iter();
        Math::Row(operands.flat_map(|operand| [Math::operator(word), operand]).skip(1).collect())
    }

    /// A bar covers the factors back to the last sign, so `1/2 * 3/4` is two fractions.
    fn product(&mut self, first: &Expr, rest: &[(ProductOp, Expr)]) -> Math {
        let (mut row, mut run) = (Vec::new(), vec![self.expression(first)]);
        let mut previous = ProductOp::Multiply;
        for (index, (op, factor)) in rest.iter().enumerate() {
            let is_too_tall = index >= DEEPEST && [previous, *op] == [ProductOp::Divide; 2];
            if !self.has_room() || is_too_tall {
                run.push(Math::ellipsis());
                break;
            }
            if previous == ProductOp::Mod {
                row.append(&mut run);
                run.push(Math::Row(std::mem::take(&mut row)).fenced(Fence::Round));
            }
            let math = self.expression(factor);
            match op {
                ProductOp::Divide => run = vec![fraction(run, math)],
                ProductOp::Implied if starts_with_number(factor) => {
                    run.extend([Math::operator("·"), math])
                }
                ProductOp::Implied if run.last().is_some_and(ends_in_digits) => run.push(math),
                ProductOp::Implied => run.extend([Math::space(), math]),
                ProductOp::Multiply | ProductOp::Mod => {
                    row.append(&mut run);
                    row.push(Math::operator(if *op == ProductOp::Mod { "mod" } else { "·" }));
                    run.push(math);
                }
            }
            previous = *op;
        }
        row.append(&mut run);
        Math::row(row)
    }

    fn list(&mut self, items: &[Expr]) -> Math {
        let rows: Vec<&[Expr]> = (items.iter().take(MOST_OPERANDS))
            .map_while(
                |item| if let ExprKind::List(row) = &item.kind { Some(&row[..]) } else { None },
            )
            .collect();
        let width = rows.first().map_or(0, |row| row.len());
        let is_matrix = rows.len() == items.len() && rows.iter().all(|row| row.len() == width);
        let inside = if is_matrix
            && rows.len() > 1
            && (1..self.operands_left).contains(&(rows.len() * width))
        {
            Math::Grid(rows.into_iter().map(|row| self.each(row, Self::expression)).collect())
        } else {
            Math::commas(self.each(items, Self::expression))
        };
        inside.fenced(Fence::Square)
    }
}

fn starts_with_number(factor: &Expr) -> bool {
    match &factor.kind {
        ExprKind::Number(_) => true,
        ExprKind::Power { base: left, .. }
        | ExprKind::Factorial(left)
        | ExprKind::DoubleFactorial(left) => starts_with_number(left),
        _ => false,
    }
}

fn ends_in_digits(math: &Math) -> bool {
    match math {
        Math::Row(items) => items.last().is_some_and(ends_in_digits),
        _ => matches!(math, Math::Atom(Role::Number, _)),
    }
}

/// The factors of `run` over `divisor`, with a leading minus sign in front of the bar.
fn fraction(mut run: Vec<Math>, divisor: Math) -> Math {
    let mut negative = false;
    if let Math::Row(items) = &mut run[0]
        && matches!(&items[..], [Math::Atom(Role::Sign, sign), _] if sign == MINUS)
    {
        run[0] = items.remove(1);
        negative = true;
    }
    ungrouped(Math::row(run)).over(ungrouped(divisor)).signed(negative)
}

fn ungrouped(math: Math) -> Math {
    if let Math::Fenced(Fence::Round, inside) = math { *inside } else { math }
}

fn root(index: Option<Math>, radicand: Math) -> Math {
    Math::Root { index: index.map(Box::new), radicand: Box::new(ungrouped(radicand)) }
}

fn name(text: &str) -> Math {
    match text {
        "pi" => Math::atom(Role::Name, "π"),
        "phi" => Math::atom(Role::Name, "φ"),
        _ => Math::atom(Role::Name, excerpt(text)),
    }
}

fn call(function: &str, arguments: Vec<Math>) -> Math {
    let arguments = Math::commas(arguments).fenced(Fence::Round);
    Math::Row(vec![Math::atom(Role::Function, excerpt(function)), arguments])
}

/// A call, in the function's own notation if it has one.
fn notation(function: &str, mut arguments: Vec<Math>) -> Math {
    match (function.to_ascii_lowercase().as_str(), arguments.len()) {
        ("sqrt", 1) => root(None, arguments.remove(0)),
        ("root", 2) => root(arguments.pop(), arguments.remove(0)),
        ("abs", 1) => arguments.remove(0).fenced(Fence::Bars),
        ("floor", 1) => arguments.remove(0).fenced(Fence::Floor),
        ("ceil", 1) => arguments.remove(0).fenced(Fence::Ceiling),
        _ => call(function, arguments),
    }
}

fn number(literal: &Literal) -> Math {
    let digits = |digits: &str| Math::number(excerpt(digits));
    let spelling = match literal {
        Literal::Small(value) => return Math::number(value.to_string()),
        Literal::Spelt(spelling) => &**spelling,
    };
    match spelling {
        Spelling::Integer { digits: text, radix: 10 } => digits(text),
        Spelling::Integer { digits: text, radix } => Math::Subscript(
            Box::new(digits(text)),
            Box::new(Math::atom(Role::Faint, radix.to_string())),
        ),
        Spelling::Decimal { whole, fraction, repeating, exponent } => {
            let whole = if whole.is_empty() { "0".to_owned() } else { excerpt(whole) };
            let point = if fraction.is_empty() && repeating.is_empty() { "" } else { "." };
            let mut row = vec![Math::number([&whole, point, &excerpt(fraction)].concat())];
            row.extend(
                (!repeating.is_empty()).then(|| Math::Overline(Box::new(digits(repeating)))),
            );
            if *exponent == 0 { Math::row(row) } else { Math::row(row).scaled(10, *exponent) }
        }
        Spelling::Fraction { whole, numerator, denominator } => {
            let part = digits(numerator).over(digits(denominator));
            if whole.is_empty() {
                part
            } else {
                Math::Row(vec![digits(whole), Math::space(), part])
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::syntax::parse;

    fn read(source: &str) -> Math {
        reading(&parse(source).unwrap().unwrap())
    }

    #[test]
    fn a_reading_shows_what_each_operator_covers() {
        for (source, latex) in [
            ("1.5(2)", r"1.5\overline{2}"),
            ("-3 1/4", r"-3\,\frac{1}{4}"),
            ("1/2 * 3/4", r"\frac{1}{2} \cdot \frac{3}{4}"),
            ("-2x/(y+1)", r"-\frac{2x}{y + 1}"),
            ("(-a+b)/2", r"\frac{-a + b}{2}"),
            ("a mod b * c", r"\left(a \bmod b\right) \cdot c"),
            ("4^3^2", "{4}^{{3}^{2}}"),
            ("¾^2", r"{\left(\frac{3}{4}\right)}^{2}"),
            ("f(x) = √(x+π)", r"\text{f}\left(x\right) = \sqrt{x + \pi }"),
            ("1.5e-3", r"1.5 \times {10}^{-3}"),
            ("[[1,2],[3,4]]", r"\left[\begin{array}{cc} 1 & 2 \\ 3 & 4 \end{array}\right]"),
            (r#""100% $x_1""#, r#"\text{"100\% \$x\_1"}"#),
        ] {
            assert_eq!(read(source).latex(), latex, "{source}");
        }
    }

    #[test]
    fn a_reading_fits_on_one_line() {
        for (source, plain) in [
            ("(1+2)/(3−4)", "(1 + 2)/(3 - 4)"),
            ("[3;7,15]", "[3; 7, 15]"),
            ("0xff + 4⁻²", "FF₁₆ + 4^-2"),
            ("not x≤abs(y)", "not x ≤ abs(y)"),
            ("[[1,2],[3,4]]", "[[1, 2], [3, 4]]"),
        ] {
            assert_eq!(read(source).plain(), plain);
        }
    }

    #[test]
    fn long_input_gives_a_short_reading() {
        let nested = format!("{}1{}", "(".repeat(100), ")".repeat(100));
        let list = format!("[{}]", "[1, 2],".repeat(5000));
        for source in
            ["1+".repeat(5000) + "1", "1/".repeat(5000) + "1", "9".repeat(5000), nested, list]
        {
            let line = read(&source).plain();
            assert!(line.len() < 1000 && line.contains('…'), "{line}");
        }
    }
}
