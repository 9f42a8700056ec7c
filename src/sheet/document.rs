//! A sheet that is being edited, with undo and redo.
//!
//! Applying an [`Edit`] gives the edit that reverses it, so one piece of code serves doing, undoing
//! and redoing, and the history holds only what changed.

use std::collections::VecDeque;
use std::mem::replace;
use std::ops::Range;
use std::time::{Duration, Instant};

use super::cell::unique;
use super::{Cell, CellId, CellKind, Sheet, Slider};
use crate::engine::flash::System;
use crate::lang::display::Style;

/// Typing that resumes after this long is a new step.
const PAUSE: Duration = Duration::from_secs(1);
const MOST_STEPS: usize = 10_000;

/// Names the contents at one point in the history. Undoing back to that point restores it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct State(u64);

#[derive(Debug)]
pub struct Document {
    sheet: Sheet,
    revision: u64,
    state: State,
    saved: Option<State>,
    undo: VecDeque<Step>,
    redo: Vec<Step>,
    /// What the last step was doing and when, while more of the same may join it.
    gesture: Option<(Gesture, Instant)>,
    /// The step being gathered by [`Self::group`].
    group: Option<Step>,
}

/// Edits that, applied from last to first, lead to `state`.
#[derive(Debug)]
struct Step {
    edits: Vec<Edit>,
    state: State,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Gesture {
    Typing(CellId),
    Sliding(CellId),
    Titling,
}

#[derive(Debug)]
enum Edit {
    Splice(Range<usize>, Vec<Cell>),
    Move { from: usize, to: usize },
    Title(String),
    System(System),
    Compare(Option<System>),
    Seed(u64),
}

impl Edit {
    /// Makes the edit, and returns its reverse.
    fn apply(self, sheet: &mut Sheet) -> Self {
        match self {
            Self::Splice(range, cells) => {
                let inserted = range.start..range.start + cells.len();
                Self::Splice(inserted, sheet.cells.splice(range, cells).collect())
            }
            Self::Move { from, to } => {
                let cell = sheet.cells.remove(from);
                sheet.cells.insert(to, cell);
                Self::Move { from: to, to: from }
            }
            Self::Title(title) => Self::Title(replace(&mut sheet.title, title)),
            Self::System(system) => Self::System(replace(&mut sheet.system, system)),
            Self::Compare(system) => Self::Compare(replace(&mut sheet.compare, system)),
            Self::Seed(seed) => Self::Seed(replace(&mut sheet.seed, seed)),
        }
    }

    /// The index of the first cell that the edit would change.
    fn place(&self) -> Option<usize> {
        match self {
            Self::Splice(range, _) => Some(range.start),
            Self::Move { from, .. } => Some(*from),
            _ => None,
        }
    }
}

impl Document {
    pub fn new(sheet: Sheet) -> Self {
        let revision = unique();
        let (state, (undo, redo)) = (State(revision), Default::default());
        Self { sheet, revision, state, saved: Some(state), undo, redo, gesture: None, group: None }
    }

    pub fn sheet(&self) -> &Sheet {
        &self.sheet
    }

    /// Changes with every edit, undo and redo. No two documents share one.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn state(&self) -> State {
        self.state
    }

    pub fn is_modified(&self) -> bool {
        self.saved != Some(self.state)
    }

    /// Notes that `state`, which may have been edited since, is what the file holds.
    pub fn mark_saved(&mut self, state: State) {
        self.saved = Some(state);
        self.seal();
    }

    pub fn mark_unsaved(&mut self) {
        self.saved = None;
    }

    /// Ends the present run of typing or sliding, so that the next edit is a step of its own.
    pub fn seal(&mut self) {
        self.gesture = None;
    }

    pub fn set_text(&mut self, id: CellId, text: &str) {
        self.change(id, Some(Gesture::Typing(id)), |cell| cell.text = text.into());
    }

    /// Moves the cell's slider, which rewrites the number in its source.
    pub fn slide(&mut self, id: CellId, position: u32) {
        self.change(id, Some(Gesture::Sliding(id)), |cell| {
            let moved = cell.slider.as_ref().and_then(|slider| slider.moved(&cell.text, position));
            cell.text = moved.map_or_else(|| cell.text.clone(), Into::into);
        });
    }

    /// A note has no result, and so loses its style and its slider.
    pub fn set_kind(&mut self, id: CellId, kind: CellKind) {
        self.change(id, None, |cell| {
            if cell.kind != kind {
                (cell.kind, cell.style, cell.slider) = (kind, Style::default(), None);
            }
        });
    }

    pub fn set_style(&mut self, id: CellId, style: Style) {
        self.change(id, None, |cell| cell.style = style);
    }

    pub fn set_slider(&mut self, id: CellId, slider: Option<Slider>) {
        self.change(id, None, |cell| cell.slider = slider);
    }

    /// Inserts `cells` before the one at `index`, or at the end if there is none.
    pub fn insert(&mut self, index: usize, mut cells: Vec<Cell>) {
        for cell in cells.iter_mut().filter(|cell| cell.is_code() && cell.style == Style::default())
        {
            cell.style = self.sheet.display;
        }
        if !cells.is_empty() {
            let index = index.min(self.sheet.cells.len());
            // A cell that is made by typing into it is undone as a whole.
            let gesture = (cells.len() == 1).then(|| Gesture::Typing(cells[0].id));
            self.edit(Edit::Splice(index..index, cells), gesture);
        }
    }

    pub fn remove(&mut self, id: CellId) {
        if let Some(index) = self.sheet.index_of(id) {
            self.edit(Edit::Splice(index..index + 1, Vec::new()), None);
        }
    }

    /// Puts a copy below the cell, and returns the copy's id.
    pub fn duplicate(&mut self, id: CellId) -> Option<CellId> {
        let (index, copy) = (self.sheet.index_of(id)?, CellId::fresh());
        let cells = vec![Cell { id: copy, ..self.sheet.cells[index].clone() }];
        self.edit(Edit::Splice(index + 1..index + 1, cells), None);
        Some(copy)
    }

    /// Moves the cell so that it ends up at `index`.
    pub fn move_to(&mut self, id: CellId, index: usize) {
        let to = index.min(self.sheet.cells.len().saturating_sub(1));
        if let Some(from) = self.sheet.index_of(id).filter(|&from| from != to) {
            self.edit(Edit::Move { from, to }, None);
        }
    }

    pub fn set_title(&mut self, title: &str) {
        if self.sheet.title != title {
            self.edit(Edit::Title(title.to_owned()), Some(Gesture::Titling));
        }
    }

    pub fn set_system(&mut self, system: System) {
        if self.sheet.system != system {
            self.edit(Edit::System(system), None);
        }
    }

    pub fn set_compare(&mut self, system: Option<System>) {
        if self.sheet.compare != system {
            self.edit(Edit::Compare(system), None);
        }
    }

    pub fn set_seed(&mut self, seed: u64) {
        if self.sheet.seed != seed {
            self.edit(Edit::Seed(seed), None);
        }
    }

    /// Makes all that `edits` does one step.
    pub fn group<T>(&mut self, edits: impl FnOnce(&mut Self) -> T) -> T {
        if self.group.is_some() {
            return edits(self);
        }
        self.group = Some(Step { edits: Vec::new(), state: self.state });
        let result = edits(self);
        if let Some(step) = self.group.take().filter(|step| !step.edits.is_empty()) {
            self.remember(step);
            self.seal();
        }
        result
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// Takes back the last step, and returns the cell where it was made, if it was made in one.
    pub fn undo(&mut self) -> Option<CellId> {
        let step = self.undo.pop_back()?;
        let (reverse, cell) = self.retrace(step);
        self.redo.push(reverse);
        cell
    }

    pub fn redo(&mut self) -> Option<CellId> {
        let step = self.redo.pop()?;
        let (reverse, cell) = self.retrace(step);
        self.undo.push_back(reverse);
        cell
    }

    fn retrace(&mut self, step: Step) -> (Step, Option<CellId>) {
        let edits: Vec<Edit> =
            step.edits.into_iter().rev().map(|edit| edit.apply(&mut self.sheet)).collect();
        let cells = &self.sheet.cells;
        let place = edits.iter().rev().find_map(Edit::place);
        let cell = place.and_then(|index| cells.get(index).or(cells.last())).map(|cell| cell.id);
        self.revision = unique();
        self.seal();
        (Step { edits, state: replace(&mut self.state, step.state) }, cell)
    }

    fn change(&mut self, id: CellId, gesture: Option<Gesture>, change: impl FnOnce(&mut Cell)) {
        let Some(index) = self.sheet.index_of(id) else { return };
        let mut cell = self.sheet.cells[index].clone();
        change(&mut cell);
        if cell != self.sheet.cells[index] {
            self.edit(Edit::Splice(index..index + 1, vec![cell]), gesture);
        }
    }

    fn edit(&mut self, edit: Edit, gesture: Option<Gesture>) {
        let reverse = edit.apply(&mut self.sheet);
        self.revision = unique();
        let state = replace(&mut self.state, State(self.revision));
        self.redo.clear();
        let last = replace(&mut self.gesture, gesture.map(|gesture| (gesture, Instant::now())));
        let goes_on = last.is_some_and(|(last, at)| Some(last) == gesture && at.elapsed() < PAUSE);
        match &mut self.group {
            Some(step) => step.edits.push(reverse),
            // The step that began the gesture already restores what this edit replaced.
            None if goes_on => {}
            None => self.remember(Step { edits: vec![reverse], state }),
        }
    }

    fn remember(&mut self, step: Step) {
        if self.undo.len() == MOST_STEPS {
            self.undo.pop_front();
        }
        self.undo.push_back(step);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn document() -> Document {
        Document::new(Sheet::of(System::default(), ["a = 1", "b = 2", "a + b"]))
    }

    fn edit_at_random(document: &mut Document, random: &mut fastrand::Rng) {
        let cells = &document.sheet().cells;
        let index = random.usize(..=cells.len());
        let id = random.choice(cells).map_or_else(CellId::fresh, |cell| cell.id);
        let system: System = format!("bits:{}", random.u8(1..)).parse().unwrap();
        match random.u8(..13) {
            0 => document.set_text(id, &format!("x = {}", random.u8(..))),
            1 => document.insert(index, vec![Cell::code("y = 3"), Cell::note("so")]),
            2 => document.remove(id),
            3 => drop(document.duplicate(id)),
            4 => document.move_to(id, index),
            5 => document.set_kind(id, CellKind::Note),
            6 => document.set_style(id, Style { base: random.u32(2..=60), ..Style::default() }),
            7 => document.set_slider(id, Slider::around("x = 5")),
            8 => document.slide(id, random.u32(..10)),
            9 => document.set_system(system),
            10 => document.set_compare(Some(system)),
            11 => document.set_seed(random.u64(..)),
            _ => document.group(|document| {
                document.set_title(&random.u64(..).to_string());
                (0..2).for_each(|_| edit_at_random(document, random));
            }),
        }
    }

    #[test]
    fn every_edit_is_undone_and_redone() {
        let (mut document, mut random) = (document(), fastrand::Rng::with_seed(2));
        let mut history = vec![document.sheet().clone()];
        for _ in 0..600 {
            let revision = document.revision();
            edit_at_random(&mut document, &mut random);
            document.seal();
            if document.revision() != revision {
                history.push(document.sheet().clone());
            }
        }
        for earlier in history.iter().rev().skip(1) {
            document.undo();
            assert_eq!(document.sheet(), earlier);
        }
        assert!(!document.can_undo() && !document.is_modified());
        for later in &history[1..] {
            document.redo();
            assert_eq!(document.sheet(), later);
        }
        assert!(!document.can_redo() && document.is_modified());
    }

    #[test]
    fn a_run_of_typing_is_one_step_and_a_save_ends_it() {
        let mut document = document();
        let id = document.sheet().cells[1].id;
        ["b = 23", "b = 234"].into_iter().for_each(|text| document.set_text(id, text));
        document.mark_saved(document.state());
        document.set_text(id, "b = 2345");
        assert!(document.is_modified());
        assert_eq!(document.undo(), Some(id));
        assert!(!document.is_modified());
        document.undo();
        assert_eq!(&*document.sheet().cells[1].text, "b = 2");
        assert!(document.is_modified() && !document.can_undo());
    }

    #[test]
    fn typing_joins_the_insertion_of_its_cell() {
        let (mut typed, cell) = (document(), Cell::code("1"));
        typed.insert(3, vec![cell.clone()]);
        typed.set_text(cell.id, "12");
        typed.undo();
        assert_eq!(typed.sheet(), document().sheet());
    }

    #[test]
    fn a_deleted_cell_comes_back_as_itself() {
        let mut document = document();
        let id = document.sheet().cells[2].id;
        document.remove(id);
        assert_eq!(document.undo(), Some(id));
    }
}
