//! The worksheet pane: the open document, its selection, and the evaluation of its cells.
//!
//! Below the document's cells stands one blank *draft* cell. It joins the document with its first
//! character, so that merely opening a sheet changes nothing.

mod cell;
mod chart;
mod comparison;
mod completion;
mod editing;
mod editor;
mod find;
mod header;
mod highlight;
mod list;
mod names;
mod outcome;
mod pasting;
mod recent;
mod result;
mod result_menu;
mod slider;
mod table;
mod working;

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use eframe::egui::{Context, Event, Ui};

use super::canvas::Canvas;
use super::request::Request;
use super::widgets::{NOTICEABLE, typed_text};
use crate::lang::diagnostic::Kind;
use crate::sheet::{
    Activity, Cell, CellId, CellResult, Comparison, Document, Runner, Sheet, Status,
};
pub use editing::Snippet;

pub struct Worksheet {
    pub document: Document,
    pub shows_names: bool,
    /// Why the last edit was not made, until the status bar has taken it.
    pub refusal: Option<&'static str>,
    draft: Cell,
    selected: CellId,
    /// The selected bytes of the selected cell's text.
    caret: Range<usize>,
    editor: editor::Editor,
    completion: completion::Completion,
    list: list::List,
    find: Option<find::Find>,
    pasted_column: Option<pasting::PastedColumn>,
    charts: recent::RecentCells<Canvas>,
    tables: recent::RecentCells<table::Table>,
    workings: HashMap<CellId, working::UnfoldedWorking>,
    runner: Runner,
    comparison: Comparison,
    /// The revision that the runners have been given.
    submitted: Option<u64>,
    busy_since: Option<Instant>,
}

/// Wakes the window when a runner has something new.
fn waker(ctx: &Context) -> impl Fn() + Send + Sync + 'static {
    let ctx = ctx.clone();
    move || ctx.request_repaint()
}

impl Worksheet {
    /// Shows `sheet` from its top, with the cursor in the draft cell.
    pub fn new(ctx: &Context, sheet: Sheet) -> Self {
        let draft = Cell::code("");
        Self {
            document: Document::new(sheet),
            shows_names: false,
            refusal: None,
            selected: draft.id,
            draft,
            caret: 0..0,
            editor: editor::Editor::focused(),
            completion: Default::default(),
            list: Default::default(),
            find: None,
            pasted_column: None,
            workings: HashMap::new(),
            charts: Default::default(),
            tables: Default::default(),
            runner: Runner::new(waker(ctx)),
            comparison: Comparison::new(waker(ctx)),
            submitted: None,
            busy_since: None,
        }
    }

    pub fn show(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        self.busy_since = self.is_busy().then(|| self.busy_since.unwrap_or_else(Instant::now));
        let is_typing =
            |event: &Event| typed_text(event).is_some() || matches!(event, Event::Paste(_));
        let is_unclaimed =
            ui.memory(|it| it.focused().is_none() && it.allows_interaction(ui.layer_id()));
        if is_unclaimed && ui.input(|input| input.events.iter().any(is_typing)) {
            self.resume();
        }
        self.header_ui(ui, requests);
        self.find_ui(ui);
        self.names_ui(ui);
        let (charts, tables) = (self.charts.uses(), self.tables.uses());
        self.list_ui(ui, requests);
        // Work for a cell that has left the screen is given up.
        self.charts.drop_undrawn(charts, Canvas::is_busy);
        self.tables.drop_undrawn(tables, table::Table::is_busy);
    }

    /// Hands the sheet to the runners if it has changed.
    pub fn submit(&mut self) {
        let (sheet, revision) = (self.document.sheet(), self.document.revision());
        if self.submitted.replace(revision) == Some(revision) {
            return;
        }
        self.runner.submit(sheet);
        self.comparison.submit(sheet);
        self.workings.retain(|&id, _| sheet.cell(id).is_some());
    }

    pub fn is_busy(&self) -> bool {
        self.runner.is_busy() || self.comparison.is_busy()
    }

    /// Whether a chart, a table or working in a cell is still being laid out.
    pub fn is_drawing(&self) -> bool {
        self.charts.values().any(Canvas::is_busy)
            || self.tables.values().any(table::Table::is_busy)
            || self.workings.values().any(working::UnfoldedWorking::is_busy)
    }

    /// Whether evaluation has gone on long enough to say so.
    fn is_slow(&self) -> bool {
        self.busy_since.is_some_and(|since| since.elapsed() > NOTICEABLE)
    }

    fn runners(&self) -> impl Iterator<Item = &Runner> {
        [&self.runner].into_iter().chain(self.comparison.runners())
    }

    pub fn stop(&mut self) {
        self.runners().for_each(Runner::stop_all);
        self.charts.values_mut().for_each(Canvas::stop);
    }

    pub fn run_again(&self) {
        for runner in self.runners() {
            self.cells().iter().for_each(|cell| runner.run_again(cell.id));
        }
    }

    pub fn stopped_cells(&self) -> HashSet<CellId> {
        let is_stopped = |id: &CellId| {
            let Status { result, activity } = self.runner.status(*id);
            matches!(activity, Activity::Done)
                && result.and_then(|result| result.failure_kind()) == Some(Kind::Stopped)
        };
        self.cells().iter().map(|cell| cell.id).filter(is_stopped).collect()
    }

    /// The latest result of the cell at an index.
    pub fn result(&self, index: usize) -> Option<Arc<CellResult>> {
        self.runner.status(self.cells().get(index)?.id).result
    }

    /// The index of the cell that the visualisers follow: the selected one, or while that has no
    /// value, the nearest number above it.
    pub fn subject(&self) -> Option<usize> {
        const REACH: usize = 50;
        let selected = self.selected_index();
        (0..=selected).rev().take(REACH).find(|&index| {
            let answer = self.result(index).and_then(|it| it.subject().cloned());
            answer.is_some_and(|answer| index == selected || answer.value().as_number().is_some())
        })
    }

    fn cells(&self) -> &[Cell] {
        &self.document.sheet().cells
    }

    /// The cell at an index; past the document's end, the draft.
    fn cell_at(&self, index: usize) -> &Cell {
        self.cells().get(index).unwrap_or(&self.draft)
    }

    fn selected_index(&self) -> usize {
        self.document.sheet().index_of(self.selected).unwrap_or(self.cells().len())
    }

    fn selected_cell(&self) -> &Cell {
        self.cell_at(self.selected_index())
    }

    /// Selects a cell, and leaves the focus and the scrolling as they are.
    pub fn select(&mut self, id: CellId) {
        if self.selected != id {
            self.document.end_undo_step();
            self.selected = id;
            self.completion.close();
            let end = self.selected_cell().text.len();
            self.caret = end..end;
            self.editor.reset();
        }
    }

    /// Selects the cell at an index and brings the cursor to its end.
    fn go_to(&mut self, index: usize) {
        self.select(self.cell_at(index).id);
        self.place_caret(usize::MAX);
    }

    fn place_caret(&mut self, at: usize) {
        let at = self.selected_cell().text.floor_char_boundary(at);
        self.caret = at..at;
        self.editor.reset();
        self.resume();
        self.list.follow();
    }

    /// Gives the keyboard back to the selected cell.
    pub fn resume(&mut self) {
        self.editor.focus();
    }
}
