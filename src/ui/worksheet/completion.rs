//! Help while typing: the names that a word could become, and the arguments of the call around it.

use std::ops::Range;

use eframe::egui::text::LayoutJob;
use eframe::egui::{Button, FontId, Key, Label, RichText, TextFormat, Ui};

use super::Worksheet;
use crate::lang::builtins::{self, Builtin};
use crate::lang::syntax::{TokenKind, enclosing_call, tokens};
use crate::ui::theme::{Colours, caption};
use crate::ui::widgets::take_key;

const MOST_OFFERS: usize = 6;

#[derive(Default)]
pub struct Completion {
    offers: Vec<Offer>,
    /// The bytes that an offer replaces.
    word: Range<usize>,
    /// The offer that the arrow keys have reached. Until then Enter still ends the cell.
    chosen: Option<usize>,
}

struct Offer {
    name: String,
    takes_arguments: bool,
    meaning: String,
}

impl Completion {
    pub fn is_open(&self) -> bool {
        !self.offers.is_empty()
    }

    pub fn close(&mut self) {
        *self = Self::default();
    }
}

impl Worksheet {
    /// Looks for names that begin with the word before the cursor.
    pub(super) fn offer_completions(&mut self) {
        const LOOK_BACK: usize = 500;
        self.completion.close();
        let [before, _, after] = self.around_caret();
        let offset = before.floor_char_boundary(before.len().saturating_sub(LOOK_BACK));
        let last = tokens(&before[offset..]).pop().filter(|token| token.kind == TokenKind::Name);
        let Some(word) = last.map(|token| offset + token.span.start..offset + token.span.end)
        else {
            return;
        };
        let is_inside_word = after.starts_with(char::is_alphanumeric);
        if word.end < before.len()
            || word.len() < 2
            || is_inside_word
            || !self.selected_cell().is_code()
        {
            return;
        }
        let typed = before[word.clone()].to_lowercase();
        let begins = |name: &str| name.to_lowercase().starts_with(&typed);
        let names = self.runner.names();
        let own = names
            .iter()
            .filter(|(id, defined)| *id != self.selected && begins(&defined.name))
            .map(|(_, defined)| Offer {
                name: defined.name.to_string(),
                takes_arguments: defined.parameters.is_some(),
                meaning: format!("{defined}, from this sheet"),
            });
        let built_in =
            builtins::all().filter(|builtin| begins(builtin.name)).map(|builtin| Offer {
                name: builtin.name.into(),
                takes_arguments: !builtin.is_constant(),
                meaning: format!("{}  {}", builtin.signature(), builtin.summary),
            });
        let mut offers: Vec<Offer> = own.take(MOST_OFFERS).chain(built_in).collect();
        offers.sort_by(|a, b| (a.name.len(), &a.name).cmp(&(b.name.len(), &b.name)));
        offers.dedup_by(|a, b| a.name == b.name);
        offers.retain(|offer| offer.takes_arguments || offer.name.len() > word.len());
        offers.truncate(MOST_OFFERS);
        self.completion = Completion { offers, word, chosen: None };
    }

    /// True if a key went to the open offers.
    pub(super) fn handle_completion_keys(&mut self, ui: &Ui) -> bool {
        let (count, chosen) = (self.completion.offers.len(), self.completion.chosen);
        if count == 0 {
            return false;
        }
        if take_key(ui, Key::Tab) || (chosen.is_some() && take_key(ui, Key::Enter)) {
            self.complete(chosen.unwrap_or(0));
        } else if take_key(ui, Key::ArrowDown) {
            self.completion.chosen = Some((chosen.unwrap_or(0) + 1) % count);
        } else if take_key(ui, Key::ArrowUp) {
            self.completion.chosen = Some((chosen.unwrap_or(0) + count - 1) % count);
        } else if take_key(ui, Key::Escape) {
            self.completion.close();
            self.resume();
        } else {
            return false;
        }
        true
    }

    fn complete(&mut self, index: usize) {
        let Completion { offers, word, .. } = std::mem::take(&mut self.completion);
        let offer = &offers[index];
        let opens = offer.takes_arguments && !self.around_caret()[2].starts_with('(');
        self.replace(word, &[offer.name.as_str(), if opens { "(" } else { "" }].concat(), "");
    }

    /// Under the focused field, whose `text` begins at the byte `offset` of its cell.
    pub(super) fn assistance_ui(&mut self, ui: &mut Ui, text: &str, offset: usize) {
        if self.completion.is_open() {
            return self.offers_ui(ui);
        }
        let call = enclosing_call(&tokens(text), self.caret.end.saturating_sub(offset));
        if let Some((name, argument)) = call.filter(|_| self.selected_cell().is_code()) {
            let (name, names) = (&text[name.range()], self.runner.names());
            match names.iter().rfind(|(_, defined)| *defined.name == *name) {
                Some((_, defined)) => defined
                    .parameters
                    .iter()
                    .for_each(|names| hint_ui(ui, name, names, argument, "")),
                None => builtins::find(name).into_iter().for_each(
                    |Builtin { name, parameters, summary, .. }| {
                        hint_ui(ui, name, parameters, argument, summary);
                    },
                ),
            }
        }
    }

    fn offers_ui(&mut self, ui: &mut Ui) {
        let chosen = self.completion.chosen.unwrap_or(0);
        let mut pressed = None;
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            for (index, offer) in self.completion.offers.iter().enumerate() {
                let button = Button::new(RichText::new(&offer.name).monospace().size(13.0));
                let button = ui
                    .add(button.selected(index == chosen))
                    .accessible_name(format!("Complete as {}", offer.name));
                // The click itself would take the focus, and the offers with it.
                if button.is_pointer_button_down_on() || button.clicked() {
                    pressed = Some(index);
                }
            }
            ui.label(caption(" Tab"));
        });
        ui.add(Label::new(caption(&self.completion.offers[chosen].meaning)).truncate());
        if let Some(index) = pressed {
            self.complete(index);
        }
    }
}

/// A signature with the present argument marked.
fn hint_ui(
    ui: &mut Ui,
    name: &str,
    parameters: &[impl AsRef<str>],
    argument: usize,
    summary: &str,
) {
    let colours = Colours::of(ui);
    let code = TextFormat::simple(FontId::monospace(12.5), colours.faint);
    let present = TextFormat { color: colours.ink, background: colours.selection, ..code.clone() };
    let mut job = LayoutJob::single_section(format!("{name}("), code.clone());
    for (index, parameter) in parameters.iter().enumerate() {
        job.append(if index > 0 { ", " } else { "" }, 0.0, code.clone());
        job.append(
            parameter.as_ref(),
            0.0,
            if index == argument { &present } else { &code }.clone(),
        );
    }
    job.append(")", 0.0, code);
    job.append(summary, 8.0, TextFormat::simple(FontId::proportional(12.0), colours.faint));
    ui.add(Label::new(job).truncate().selectable(false));
}
