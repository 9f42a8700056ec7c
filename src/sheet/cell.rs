//! What a worksheet holds: sources and settings, and never results.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Slider;
use crate::engine::flash::System;
use crate::lang::display::Style;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Sheet {
    pub title: String,
    pub system: System,
    /// A second system, whose results stand beside the first's.
    pub compare: Option<System>,
    /// With a cell's text, this fixes the cell's random numbers.
    pub seed: u64,
    /// The style of a new cell, and of one in a file that gives it none.
    pub display: Style,
    pub cells: Vec<Cell>,
}

impl Sheet {
    /// A sheet with a code cell for each of `sources`.
    pub fn of(system: System, sources: impl IntoIterator<Item = impl Into<Arc<str>>>) -> Self {
        Self { system, cells: sources.into_iter().map(Cell::code).collect(), ..Self::default() }
    }

    pub fn index_of(&self, id: CellId) -> Option<usize> {
        self.cells.iter().position(|cell| cell.id == id)
    }

    pub fn cell(&self, id: CellId) -> Option<&Cell> {
        self.cells.iter().find(|cell| cell.id == id)
    }
}

/// Follows a cell through edits and moves. It is unique in the process, and is not saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CellId(u64);

impl CellId {
    pub(super) fn fresh() -> Self {
        Self(unique())
    }
}

/// A number that this process has not used before.
pub(super) fn unique() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CellKind {
    Code,
    /// Markdown.
    Note,
}

#[derive(Clone, Debug)]
pub struct Cell {
    pub id: CellId,
    pub kind: CellKind,
    pub text: Arc<str>,
    pub style: Style,
    pub slider: Option<Slider>,
}

impl Cell {
    pub fn code(source: impl Into<Arc<str>>) -> Self {
        let (id, style) = (CellId::fresh(), Style::default());
        Self { id, kind: CellKind::Code, text: source.into(), style, slider: None }
    }

    pub fn note(text: impl Into<Arc<str>>) -> Self {
        Self { kind: CellKind::Note, ..Self::code(text) }
    }

    pub fn is_code(&self) -> bool {
        self.kind == CellKind::Code
    }
}

/// Cells are equal when they would be saved alike, whatever their ids.
impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, &self.text, self.style, &self.slider)
            == (other.kind, &other.text, other.style, &other.slider)
    }
}
