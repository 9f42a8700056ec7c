//! The operations of a cell, each with the error that its rounding added.

use super::value::Value;
use crate::engine::flash::{Flash, Ratio};

pub const MAX_STEPS: usize = 500;

#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub steps: Vec<Step>,
    /// Whether the cell goes on past the last step.
    pub is_cut: bool,
}

/// An operation that gave a number.
#[derive(Clone, Debug)]
pub struct Step {
    /// A symbol such as `+`, the name of a built-in, or `number` for a literal.
    pub operation: &'static str,
    /// Where it was typed, shortened if that is long.
    pub source: String,
    pub arguments: Vec<Value>,
    /// The true result on the stored arguments: exact if it is a fraction of modest size, and
    /// otherwise far finer than `result`.
    pub unrounded: Flash,
    pub result: Flash,
    /// `result` less `unrounded`.
    pub error: Ratio,
}
