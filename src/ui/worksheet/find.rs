//! Finding text in the cells.

use std::ops::Range;

use eframe::egui::{Button, Key, Margin, Panel, TextEdit, Ui};

use super::Worksheet;
use super::header::strip;
use crate::ui::theme::caption;
use crate::ui::widgets::quiet_button;

#[derive(Default)]
pub struct Find {
    pub query: String,
    /// The indices of the cells that hold the query, as of `revision`.
    cells: Vec<usize>,
    revision: Option<u64>,
    has_taken_focus: bool,
}

/// Where `query` is in `text`, in either case of the letters A to Z.
pub fn matches(text: &str, query: &str) -> Vec<Range<usize>> {
    if query.is_empty() {
        return Vec::new();
    }
    let (text, query) = (text.to_ascii_lowercase(), query.to_ascii_lowercase());
    text.match_indices(&query).map(|(at, _)| at..at + query.len()).collect()
}

impl Worksheet {
    pub fn open_find(&mut self) {
        self.find.get_or_insert_default().has_taken_focus = false;
    }

    pub(super) fn find_ui(&mut self, ui: &mut Ui) {
        let Some(mut find) = self.find.take() else { return };
        let bar = Panel::top("find")
            .frame(strip())
            .show(ui, |ui| ui.horizontal(|ui| self.find_bar_ui(ui, &mut find)).inner);
        if bar.inner {
            self.find = Some(find);
        } else {
            self.resume();
        }
    }

    /// False once the bar is closed.
    fn find_bar_ui(&mut self, ui: &mut Ui, find: &mut Find) -> bool {
        let field = TextEdit::singleline(&mut find.query)
            .hint_text("Find")
            .char_limit(200)
            .margin(Margin::symmetric(6, 3));
        let field = ui
            .add(field.desired_width(ui.available_width() - 210.0))
            .accessible_name("Find in the sheet");
        let [enter, escape] = [Key::Enter, Key::Escape]
            .map(|key| field.lost_focus() && ui.input(|input| input.key_pressed(key)));
        if !std::mem::replace(&mut find.has_taken_focus, true) || enter {
            field.request_focus();
        }
        let revision = Some(self.document.revision());
        if std::mem::replace(&mut find.revision, revision) != revision || field.changed() {
            let holds =
                |&index: &usize| !matches(&self.cell_at(index).text, &find.query).is_empty();
            find.cells = (0..self.cells().len()).filter(holds).collect();
        }
        let mut step = |face, name| {
            ui.add_enabled(!find.cells.is_empty(), Button::new(face))
                .accessible_name(name)
                .clicked()
        };
        let (previous, next) = (step("↑", "Previous match"), step("↓", "Next match"));
        let here = self.selected_index();
        let target = if previous || (enter && ui.input(|input| input.modifiers.shift)) {
            find.cells.iter().rfind(|&&index| index < here).or(find.cells.last())
        } else if next || enter {
            find.cells.iter().find(|&&index| index > here).or(find.cells.first())
        } else {
            find.cells.first().filter(|_| field.changed())
        };
        if let Some(&index) = target {
            self.select(self.cell_at(index).id);
            self.list.follow();
        }
        let is_closed = ui.add(quiet_button("×")).accessible_name("Close the search").clicked();
        ui.label(caption(match find.cells.len() {
            0 if find.query.is_empty() => String::new(),
            0 => "No match".into(),
            1 => "In 1 cell".into(),
            count => format!("In {count} cells"),
        }));
        !is_closed && !escape
    }
}
