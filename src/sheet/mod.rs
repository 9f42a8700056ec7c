//! A worksheet: its cells, the history of its edits, and their evaluation.

mod cell;
mod document;
mod slider;

pub use cell::{Cell, CellId, CellKind, Sheet};
pub use document::{Document, State};
pub use slider::{Slider, SliderError};
