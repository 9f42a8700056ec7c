//! The group *control*. The evaluator itself runs all but `len`.

use super::{Action, Builtin, Call, Evaluated};
use crate::lang::value::Value;

#[derive(Clone, Copy, Debug)]
pub enum Control {
    If,
    Loop(Loop),
    Iterate,
    At,
}

#[derive(Clone, Copy, Debug)]
pub enum Loop {
    Sum,
    Product,
    Sequence,
}

impl Loop {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Sum => "sum",
            Self::Product => "prod",
            Self::Sequence => "seq",
        }
    }

    const fn builtin(self) -> Builtin {
        Builtin::new(self.name(), &["k", "a", "b", "expr"], Action::Control(Control::Loop(self)))
    }
}

pub(super) static TABLE: &[Builtin] = &[
    Builtin::new("if", &["c", "a", "b"], Action::Control(Control::If)).about(
        "a if c is true, and otherwise b. Only that one is evaluated, so a function can recurse.",
        "f(n) = if(n < 2, 1, n*f(n - 1))\nf(10)",
    ),
    Loop::Sum.builtin().about(
        "The sum of expr for each integer k from a to b, rounded at each step.",
        "sum(k, 1, 10, 1/k)",
    ),
    Loop::Product.builtin().about(
        "The product of expr for each integer k from a to b, rounded at each step.",
        "prod(k, 2, 10, 1 - 1/k^2)",
    ),
    Loop::Sequence
        .builtin()
        .about("The list of expr for each integer k from a to b.", "seq(k, 1, 5, k^2)"),
    Builtin::new("iterate", &["f", "x", "n"], Action::Control(Control::Iterate)).about(
        "The function named f, applied n times to x.",
        "g(x) = (x + 2/x)/2\niterate(g, 1, 4)",
    ),
    Builtin::function("len", &["v"], len)
        .about("The number of items in a list, or of characters in text.", "len(cf(277/642))"),
];

fn len(call: &mut Call) -> Evaluated {
    let length = match call.value(0) {
        Value::List(list) => call.rely_on(list.has_true_length()).map(|()| list.len())?,
        Value::Text { .. } => call.text(0)?.chars().count(),
        other => return Err(call.mismatch(0, "a list or text", other)),
    };
    Ok((length as u64).into())
}
