//! The operators. They are built-ins too, though not in the table, since they have no names.

use super::{Builtin, Call, Evaluated};
use crate::engine::big::Big;
use crate::engine::error::Result;
use crate::engine::flash::{Flash, Ratio, System};
use crate::lang::diagnostic::{Failure, Kind};
use crate::lang::syntax::{ProductOp, SumOp};
use crate::lang::value::Value;

/// An operator that can stand in a chain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Mod,
}

const SIDES: &[&str] = &["the left side", "the right side"];

static INFIX: [Builtin; 5] = [
    Builtin::function("+", SIDES, |call| infix(call, Operator::Add)),
    Builtin::function("-", SIDES, |call| infix(call, Operator::Subtract)).key("−"),
    Builtin::function("*", SIDES, |call| infix(call, Operator::Multiply)).key("×"),
    Builtin::function("/", SIDES, |call| infix(call, Operator::Divide)).key("÷"),
    Builtin::function("mod", SIDES, |call| infix(call, Operator::Mod)),
];

pub static LITERAL: Builtin = Builtin::function("number", &["x"], literal);
pub static FRACTION: Builtin =
    Builtin::function("continued fraction", &["term"], fraction).repeating();
pub static INDEX: Builtin = Builtin::function("v[i]", &["v", "i"], index);
pub static POWER: Builtin = Builtin::function("x^y", &["x", "y"], power).key("^");
pub static SQRT: Builtin =
    Builtin::function("sqrt", &["x"], |call| Ok(call.number(0)?.sqrt(call.system())?.into()));
pub static NEGATE: Builtin =
    Builtin::function("-x", &["x"], |call| negate(call, call.value(0))).key("−");
pub static NOT: Builtin = Builtin::function("not", &["its operand"], not);
pub static FACTORIAL: Builtin =
    Builtin::function("n!", &["n"], |call| Ok(Big::factorial(call.natural(0)?)?.into())).key("!");
pub static DOUBLE_FACTORIAL: Builtin = Builtin::function("n!!", &["n"], double_factorial).key("!!");

impl Operator {
    pub fn builtin(self) -> &'static Builtin {
        &INFIX[self as usize]
    }

    fn on_numbers(self, a: &Flash, b: &Flash, system: &System) -> Result<Flash> {
        match self {
            Self::Add => a.add_in(b, system),
            Self::Subtract => a.sub_in(b, system),
            Self::Multiply => a.mul_in(b, system),
            Self::Divide => a.div_in(b, system),
            Self::Mod => a.mod_in(b, system),
        }
    }
}

impl From<SumOp> for Operator {
    fn from(op: SumOp) -> Self {
        match op {
            SumOp::Add => Self::Add,
            SumOp::Subtract => Self::Subtract,
        }
    }
}

impl From<ProductOp> for Operator {
    fn from(op: ProductOp) -> Self {
        match op {
            ProductOp::Multiply | ProductOp::Implied => Self::Multiply,
            ProductOp::Divide => Self::Divide,
            ProductOp::Mod => Self::Mod,
        }
    }
}

fn infix(call: &mut Call, op: Operator) -> Evaluated {
    match (op, call.value(0), call.value(1)) {
        (Operator::Multiply, Value::List(_), Value::List(_)) => super::matrices::product(call),
        (_, left, right) => item_by_item(call, op, left, right),
    }
}

/// An operator on numbers, on two lists of one shape, or on each item of a list and one number.
fn item_by_item(call: &mut Call, op: Operator, left: &Value, right: &Value) -> Evaluated {
    let is_additive = matches!(op, Operator::Add | Operator::Subtract);
    for list in [left, right].into_iter().filter_map(Value::as_list) {
        call.rely_on(list.has_true_length())?;
    }
    let list = match (left, right) {
        (Value::Number(a), Value::Number(b)) => {
            return Ok(op.on_numbers(a, b, call.system())?.into());
        }
        (Value::List(a), Value::List(b)) if is_additive && a.len() != b.len() => {
            return Err(call.fail(&format!("the lists have {} and {} items", a.len(), b.len())));
        }
        (Value::List(a), Value::List(b)) if is_additive => {
            call.try_list_of(a.iter().zip(b.iter()), |call, (a, b)| item_by_item(call, op, a, b))
        }
        (Value::List(a), Value::Number(_)) if !is_additive => {
            call.try_list_of(a.iter(), |call, a| item_by_item(call, op, a, right))
        }
        (Value::Number(_), Value::List(b)) if op == Operator::Multiply => {
            call.try_list_of(b.iter(), |call, b| item_by_item(call, op, left, b))
        }
        _ => return Err(unsuited(op, left, right)),
    };
    Ok(list?.into())
}

fn unsuited(op: Operator, left: &Value, right: &Value) -> Failure {
    let (symbol, left, right) = (op.builtin().name, left.kind(), right.kind());
    Kind::Argument
        .because(format!("{symbol} cannot take {left} on its left and {right} on its right"))
}

fn negate(call: &mut Call, value: &Value) -> Evaluated {
    if let Value::List(list) = value {
        call.rely_on(list.has_true_length())?;
        return Ok(call.try_list_of(list.iter(), negate)?.into());
    }
    Ok((-call.number_in(0, value)?).round_in(call.system())?.into())
}

fn literal(call: &mut Call) -> Evaluated {
    match call.ratio(0)? {
        _ if call.system().is_exact() => Ok(call.value(0).clone()),
        exact => call.rounded(exact.clone()),
    }
}

/// `[a0; a1, …]`, which like any other literal is rounded once.
fn fraction(call: &mut Call) -> Evaluated {
    let terms = (0..call.count()).map(|index| call.integer(index));
    call.rounded(Ratio::from_borrowed_terms(&terms.collect::<std::result::Result<Vec<_>, _>>()?)?)
}

fn index(call: &mut Call) -> Evaluated {
    let (list, position) = (call.list(0)?, call.integer(1)?);
    let offset = usize::try_from(position).ok().and_then(|position| position.checked_sub(1));
    offset.and_then(|offset| list.get(offset)).cloned().ok_or_else(|| match list.len() {
        0 => call.refuse(0, "a list with items, not an empty one"),
        length => call.refuse(1, &format!("from 1 to {length}, the length of the list")),
    })
}

fn power(call: &mut Call) -> Evaluated {
    Ok(call.number(0)?.pow(call.number(1)?, call.system())?.into())
}

fn not(call: &mut Call) -> Evaluated {
    match *call.value(0) {
        Value::Bool { value, exact } => Ok(Value::Bool { value: !value, exact }),
        ref other => Err(call.mismatch(0, "true or false", other)),
    }
}

fn double_factorial(call: &mut Call) -> Evaluated {
    // (−1)!! is the empty product, as formulas with (2n − 1)!! expect.
    let n = if *call.integer(0)? == -1 { 0 } else { call.natural(0)? };
    Ok(Big::double_factorial(n)?.into())
}
