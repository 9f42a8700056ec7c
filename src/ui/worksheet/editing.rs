//! Changes to the cells and their text, whether they come from keys, the keypad or a menu.

use std::ops::Range;

use super::Worksheet;
use crate::explore;
use crate::lang::builtins::Builtin;
use crate::lang::syntax::tokens;
use crate::session::MAX_CELLS;
use crate::sheet::{Cell, CellId, CellKind, Slider};
use crate::ui::command::CellCommand;

/// Something to type at the cursor.
pub enum Snippet {
    Text(String),
    /// A pair that goes around the selection, with the cursor left between them.
    Around(String, &'static str),
    /// A value, which gets brackets where its neighbours could split it.
    Operand(String),
}

impl Snippet {
    pub fn of(builtin: &Builtin) -> Self {
        if builtin.is_constant() {
            Self::Operand(builtin.name.into())
        } else {
            Self::Around(format!("{}(", builtin.name), ")")
        }
    }
}

impl Worksheet {
    /// Sets the selected cell's text, which turns the draft into a cell of the document.
    pub(super) fn set_text(&mut self, text: &str) {
        if self.selected != self.draft.id {
            self.document.set_text(self.selected, text);
        } else if !text.is_empty() {
            let cell = std::mem::replace(&mut self.draft, Cell::code(""));
            self.document.insert(self.cells().len(), vec![Cell { text: text.into(), ..cell }]);
        }
        self.list.follow();
    }

    /// The selected cell's text before, in and after the selection.
    pub fn around_caret(&self) -> [&str; 3] {
        let text = &self.selected_cell().text;
        let [start, end] =
            [self.caret.start, self.caret.end].map(|at| text.floor_char_boundary(at));
        [&text[..start], &text[start..end], &text[end..]]
    }

    /// Replaces bytes of the selected cell with two pieces, and leaves the cursor between them.
    pub(super) fn replace(&mut self, bytes: Range<usize>, left: &str, right: &str) {
        self.caret = bytes;
        let [before, _, after] = self.around_caret();
        let (text, caret) = ([before, left, right, after].concat(), before.len() + left.len());
        self.set_text(&text);
        self.place_caret(caret);
    }

    /// Replaces the selection, and so many bytes before and after it.
    pub fn replace_around_caret(&mut self, [before, after]: [usize; 2], left: &str, right: &str) {
        self.replace(self.caret.start - before..self.caret.end + after, left, right);
    }

    pub fn type_in(&mut self, snippet: &Snippet) {
        let [before, chosen, after] = self.around_caret();
        // Keeps a name from running into the one before it.
        let space = if before.ends_with(char::is_alphabetic) { " " } else { "" };
        let (left, right) = match snippet {
            // The keypad's brackets come in pairs, so its closing one steps over its twin.
            Snippet::Text(text) if text == ")" && after.starts_with(')') => {
                return self.move_caret(1);
            }
            Snippet::Text(text) if before.is_empty() || before.ends_with(' ') => {
                (text.trim_start().to_owned(), "")
            }
            Snippet::Text(text) => (text.clone(), ""),
            Snippet::Around(open, close) if chosen.is_empty() => ([space, open].concat(), *close),
            Snippet::Around(open, close) => ([space, open, chosen, close].concat(), ""),
            Snippet::Operand(text) if stands_alone(text, before, after) => {
                ([space, text].concat(), "")
            }
            Snippet::Operand(text) => (format!("({text})"), ""),
        };
        self.replace(self.caret.clone(), &left, right);
    }

    /// Adds a cell for each line at the end of the sheet.
    pub fn append(&mut self, lines: &str) {
        self.import(code_cells(lines.lines()));
    }

    /// Adds `cell` under the cell `above`, but after any that would lose their `ans` to it.
    pub fn insert_below(&mut self, above: Option<CellId>, cell: Cell) {
        let count = self.cells().len();
        let next =
            above.and_then(|id| self.document.sheet().index_of(id)).map_or(count, |it| it + 1);
        let mut at = next;
        for (index, later) in
            self.cells().iter().enumerate().skip(next).filter(|(_, it)| it.is_code())
        {
            if uses_ans(&later.text) {
                at = index + 1;
            } else if self.result(index).is_some_and(|it| it.outcome.answer().is_some()) {
                break;
            }
        }
        if at != next && uses_ans(&cell.text) {
            self.refusal =
                Some("The next cell needs this one as its ans. Name it first, as in a = …");
            return;
        }
        self.document.insert(at, vec![cell]);
        self.document.end_undo_step();
        // The side pane stays on the cell that the chart is of.
        self.list.reveal(self.cell_at(at).id);
        self.resume();
    }

    /// Adds the cells of another sheet at the end.
    pub fn import(&mut self, cells: Vec<Cell>) {
        if self.cells().len() + cells.len() > MAX_CELLS {
            self.refusal = Some("Nothing was added: a sheet may have at most 250,000 cells");
            return;
        }
        self.document.insert(self.cells().len(), cells);
        self.document.end_undo_step();
        self.go_to(self.cells().len());
    }

    /// The text of the cell that would plot the selected one.
    fn plot_source(&self) -> Option<String> {
        explore::plot_of(self.result(self.selected_index())?.subject()?)
    }

    pub fn backspace(&mut self) {
        let [before, chosen, _] = self.around_caret();
        // The keypad types an operator with its spaces, and takes it back the same way.
        let kept = before.trim_end_matches(' ').char_indices().next_back().map_or(0, |(at, _)| at);
        let start = match (chosen.is_empty(), before.ends_with(' ')) {
            (false, _) => before.len(),
            (true, true) if before.ends_with(" mod ") => before.len() - " mod ".len(),
            (true, true) if before[kept..].starts_with(char::is_alphanumeric) => before.len() - 1,
            (true, true) => before[..kept].trim_end_matches(' ').len(),
            (true, false) => kept,
        };
        self.replace(start..self.caret.end, "", "");
    }

    /// Moves the cursor one character to the left, or for a positive `direction` to the right.
    pub fn move_caret(&mut self, direction: isize) {
        let text = &self.selected_cell().text;
        let at = self.caret.end.saturating_add_signed(direction);
        self.place_caret(if direction > 0 {
            text.ceil_char_boundary(at.min(text.len()))
        } else {
            at
        });
    }

    /// Finishes the selected cell and moves to the next.
    pub fn advance(&mut self) {
        self.runners().for_each(|runner| runner.run_again(self.selected));
        self.go_to(self.selected_index() + 1);
    }

    pub fn undo(&mut self) {
        let (index, touched) = (self.selected_index(), self.document.undo());
        self.go_to_touched(touched, index);
    }

    pub fn redo(&mut self) {
        let (index, touched) = (self.selected_index(), self.document.redo());
        self.go_to_touched(touched, index);
    }

    fn go_to_touched(&mut self, touched: Option<CellId>, otherwise: usize) {
        self.completion.close();
        self.go_to(touched.and_then(|id| self.document.sheet().index_of(id)).unwrap_or(otherwise));
    }

    pub fn allows(&self, command: CellCommand) -> bool {
        let (index, count, cell) =
            (self.selected_index(), self.cells().len(), self.selected_cell());
        match command {
            CellCommand::InsertAbove
            | CellCommand::InsertBelow
            | CellCommand::InsertNote
            | CellCommand::SwitchKind => true,
            CellCommand::Duplicate | CellCommand::Delete => index < count,
            CellCommand::Plot => self.plot_source().is_some(),
            CellCommand::Working => self.has_working(index),
            CellCommand::MoveUp => (1..count).contains(&index),
            CellCommand::MoveDown => index + 1 < count,
            CellCommand::Slider => {
                cell.is_code() && (cell.slider.is_some() || Slider::around(&cell.text).is_some())
            }
        }
    }

    pub fn run(&mut self, command: CellCommand) {
        if !self.allows(command) {
            return;
        }
        let (index, count, cell) =
            (self.selected_index(), self.cells().len(), self.selected_cell().clone());
        let below = count.min(index + 1);
        let plot = (command == CellCommand::Plot).then(|| self.plot_source()).flatten();
        let document = &mut self.document;
        let mut insert = |at, cell| {
            document.insert(at, vec![cell]);
            at
        };
        let next = match command {
            CellCommand::Plot => {
                return self.insert_below(Some(cell.id), Cell::code(plot.unwrap_or_default()));
            }
            CellCommand::Working => return self.toggle_working(cell.id),
            CellCommand::InsertAbove => insert(index, Cell::code("")),
            CellCommand::InsertBelow => insert(below, Cell::code("")),
            CellCommand::InsertNote => insert(below, Cell::note("")),
            CellCommand::SwitchKind if index == count => insert(index, Cell::note("")),
            CellCommand::SwitchKind => {
                document.set_kind(
                    cell.id,
                    if cell.is_code() { CellKind::Note } else { CellKind::Code },
                );
                index
            }
            CellCommand::Duplicate => {
                document.duplicate(cell.id);
                below
            }
            CellCommand::Delete => {
                document.remove(cell.id);
                index
            }
            CellCommand::MoveUp | CellCommand::MoveDown => {
                let to = if command == CellCommand::MoveUp { index - 1 } else { below };
                document.move_to(cell.id, to);
                to
            }
            CellCommand::Slider => {
                document.set_slider(
                    cell.id,
                    Slider::around(&cell.text).filter(|_| cell.slider.is_none()),
                );
                index
            }
        };
        self.go_to(next);
    }
}

fn uses_ans(source: &str) -> bool {
    tokens(source).iter().any(|token| source[token.span.range()].eq_ignore_ascii_case("ans"))
}

pub(super) fn code_cells(sources: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<Cell> {
    sources.into_iter().map(|source| Cell::code(source.as_ref())).collect()
}

/// Whether `operand` keeps its meaning without brackets between `before` and `after`.
fn stands_alone(operand: &str, before: &str, after: &str) -> bool {
    let is_word = operand.chars().all(|c| c.is_alphanumeric() || c == '_');
    let joins_digits = operand.starts_with(|c: char| c.is_ascii_digit())
        && (before.trim_end().ends_with(|c: char| c.is_ascii_digit() || c == '.')
            || after.trim_start().starts_with(|c: char| c.is_ascii_digit()));
    let is_whole_argument = before.trim_end().ends_with(['(', '[', ','])
        && after.trim_start().starts_with([')', ']', ',']);
    (is_word && !joins_digits) || operand.starts_with(['[', '"']) || is_whole_argument
}

#[cfg(test)]
mod tests {
    use super::stands_alone;

    #[test]
    fn a_value_gets_brackets_only_where_it_needs_them() {
        assert!(stands_alone("12", "3 + ", ""));
        assert!(stands_alone("3/7", "cf(", ")"));
        assert!(!stands_alone("3/7", "1 / ", ""));
        assert!(!stands_alone("-2", "", "^2"));
        assert!(!stands_alone("345", "12 ", ""));
    }
}
