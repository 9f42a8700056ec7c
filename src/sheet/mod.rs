//! A worksheet: its cells, the history of its edits, and their evaluation.

mod cell;
mod document;
mod evaluator;
mod guard;
mod result;
mod runner;
mod slider;

pub use cell::{Cell, CellId, CellKind, Sheet};
pub use document::{Document, State};
pub use evaluator::Evaluator;
pub use guard::with_time_limit;
pub use result::{CellResult, Outcome, refine};
pub use runner::{Activity, Runner, Status};
pub use slider::{Slider, SliderError};

pub use crate::lang::code::Defined;
