//! Races between methods for the elementary functions, each run step by step in a slash system.

mod curve;
mod iteration;
mod machine;
mod methods;
mod plan;
mod race;
mod target;
#[cfg(test)]
mod tests;

use std::fmt;

pub use curve::{Curve, CurvePoint};
pub use race::{Ending, Race, Run, Step};
pub use target::Target;

use crate::engine::flash::{Ratio, System};

/// What the methods compute, and in which system.
#[derive(Clone, Debug, PartialEq)]
pub struct Task {
    pub target: Target,
    /// None takes the target's usual example. A constant ignores it.
    pub argument: Option<Ratio>,
    /// `exact:W` stands for `words:W`.
    pub system: System,
}

impl Task {
    /// The argument, which is 1 for a constant.
    fn point(&self) -> Ratio {
        match self.target.default_argument() {
            Some(usual) => self.argument.clone().unwrap_or(usual),
            None => Ratio::ONE,
        }
    }
}

impl fmt::Display for Task {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let x = self.point();
        let x = match x.to_f64() {
            _ if x.bits() <= 64 => x.to_string(),
            size if (1e-4..1e9).contains(&size.abs()) => format!("{size:.6}…"),
            size if size.is_normal() => format!("≈{size:.6e}"),
            _ => "x".into(),
        };
        match self.target {
            Target::Constant(constant) => f.write_str(constant.name()),
            Target::Function(function) => write!(f, "{}({x})", function.name()),
            Target::Root(degree) => write!(f, "root({x}, {degree})"),
        }
    }
}
