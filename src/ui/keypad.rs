//! The keypad: digits and operators, beside a page of functions from the table of built-ins.

use eframe::egui::{Button, ComboBox, Grid, Response, RichText, ScrollArea, Ui, Vec2, vec2};

use super::command::Command;
use super::request::Request;
use super::theme::Colours;
use super::widgets::link_ui;
use super::worksheet::{Snippet, Worksheet};
use crate::lang::builtins::{self, Builtin, Group};

const GAP: f32 = 4.0;
const KEY_HEIGHT: f32 = 27.0;

#[derive(Clone, Copy)]
enum Action {
    Type(&'static str),
    /// Type a pair around the selection.
    Wrap(&'static str, &'static str),
    Backspace,
    Left,
    Right,
    Enter,
}

/// A key's face, its spoken name, and what it does.
type Key = (&'static str, &'static str, Action);

const fn digit(face: &'static str) -> Key {
    (face, face, Action::Type(face))
}

#[rustfmt::skip]
const KEYS: [[Key; 6]; 5] = {
    use Action::{Backspace, Enter, Left, Right, Type, Wrap};
    [
        [("(", "open bracket", Type("(")), (")", "close bracket", Type(")")), (",", "comma", Type(", ")),
            ("←", "left", Left), ("→", "right", Right), ("⌫", "backspace", Backspace)],
        [digit("7"), digit("8"), digit("9"),
            ("÷", "divide", Type(" ÷ ")), ("xʸ", "power", Type("^")), ("√", "square root", Wrap("√(", ")"))],
        [digit("4"), digit("5"), digit("6"),
            ("×", "times", Type(" × ")), ("n!", "factorial", Type("!")), ("[ ]", "list", Wrap("[", "]"))],
        [digit("1"), digit("2"), digit("3"),
            ("−", "minus", Type(" − ")), ("x", "x", Type("x")), ("=", "define", Type(" = "))],
        // The fraction slash makes one number, so that 1⁄2 ÷ 3⁄4 means what it does on paper.
        [digit("0"), (".", "point", Type(".")), ("a⁄b", "fraction", Type("⁄")),
            ("+", "plus", Type(" + ")), ("ans", "ans", Type("ans")), ("↵", "enter", Enter)],
    ]
};

/// The first page: what a newcomer reaches for.
const COMMON: [&str; 16] = [
    "pi", "e", "phi", "cf", "abs", "exp", "ln", "sin", "cos", "tan", "floor", "gcd", "mediant",
    "nearest", "decimal", "factor",
];

#[derive(Default)]
pub struct Keypad {
    /// The group on show, or the common functions.
    page: Option<Group>,
}

impl Keypad {
    pub fn show(&mut self, ui: &mut Ui, worksheet: &mut Worksheet, requests: &mut Vec<Request>) {
        let key =
            vec2(((0.52 * ui.available_width() - 5.0 * GAP) / 6.0).min(52.0).floor(), KEY_HEIGHT);
        ui.spacing_mut().button_padding = vec2(2.0, 2.0);
        ui.horizontal_top(|ui| {
            Grid::new("keys").spacing([GAP, GAP]).min_col_width(0.0).show(ui, |ui| {
                for row in KEYS {
                    for (face, name, action) in row {
                        if key_ui(ui, face, action, key)
                            .accessible_name(format!("Key {name}"))
                            .clicked()
                        {
                            press(ui, action, worksheet);
                        }
                    }
                    ui.end_row();
                }
            });
            ui.add_space(2.0);
            ui.vertical(|ui| self.functions_ui(ui, requests));
        });
    }

    fn functions_ui(&mut self, ui: &mut Ui, requests: &mut Vec<Request>) {
        ui.spacing_mut().item_spacing = Vec2::splat(GAP);
        ui.horizontal(|ui| {
            ui.set_height(KEY_HEIGHT);
            ui.spacing_mut().button_padding = vec2(8.0, 4.0);
            let title = |page: Option<Group>| page.map_or("Common", Group::title);
            let pages = ComboBox::from_id_salt("page").truncate().selected_text(title(self.page));
            let pages = pages.width(ui.available_width() - 52.0).show_ui(ui, |ui| {
                for page in [None].into_iter().chain(Group::ALL.map(Some)) {
                    ui.selectable_value(&mut self.page, page, title(page));
                }
            });
            pages.response.accessible_name("Page of functions");
            if link_ui(ui, "Browse").clicked() {
                requests.push(Request::Run(Command::Functions));
            }
        });
        let functions: Vec<&Builtin> = match self.page {
            None => COMMON.into_iter().filter_map(builtins::find).collect(),
            Some(group) => builtins::all().filter(|builtin| builtin.group() == group).collect(),
        };
        let longest =
            functions.iter().map(|builtin| builtin.key.chars().count()).max().unwrap_or(0);
        let room = ui.available_width() + GAP;
        let columns = (room / (7.0 * longest as f32 + 10.0)).floor().max(1.0);
        let size = vec2((room / columns - GAP).floor(), KEY_HEIGHT);
        let height = 4.0 * KEY_HEIGHT + 3.0 * GAP;
        let scroll = ScrollArea::vertical().id_salt(self.page.map(Group::title));
        scroll.min_scrolled_height(height).max_height(height).auto_shrink(false).show(ui, |ui| {
            for row in functions.chunks(columns as usize) {
                ui.horizontal(|ui| {
                    for builtin in row {
                        let button = ui.add_sized(size, Button::new(builtin.key).truncate());
                        let button = button.on_hover_ui(|ui| {
                            ui.monospace(builtin.signature());
                            ui.label(builtin.summary);
                        });
                        if button.accessible_name(format!("Key {}", builtin.name)).clicked() {
                            requests.push(Request::Type(Snippet::of(builtin)));
                        }
                    }
                });
            }
        });
    }
}

fn key_ui(ui: &mut Ui, face: &str, action: Action, size: Vec2) -> Response {
    let colours = Colours::of(ui);
    let text = RichText::new(face).size(15.0);
    let button = match action {
        Action::Enter => Button::new(text.color(colours.paper)).fill(colours.accent),
        _ if face.chars().all(|c| c.is_ascii_digit() || c == '.') => {
            Button::new(text).fill(colours.paper)
        }
        _ => Button::new(text),
    };
    ui.add_sized(size, button)
}

fn press(ui: &Ui, action: Action, worksheet: &mut Worksheet) {
    match action {
        Action::Type(text) => worksheet.type_in(&Snippet::Text(text.into())),
        Action::Wrap(open, close) => worksheet.type_in(&Snippet::Around(open.into(), close)),
        Action::Backspace => worksheet.backspace(),
        Action::Left => worksheet.move_caret(-1),
        Action::Right => worksheet.move_caret(1),
        Action::Enter => worksheet.advance(),
    }
    ui.ctx().request_repaint();
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_common_page_names_built_ins() {
        for name in COMMON {
            assert!(builtins::find(name).is_some(), "{name}");
        }
    }
}
