//! The list of the names that the sheet defines.

use eframe::egui::{Label, Panel, RichText, ScrollArea, Ui};

use super::Worksheet;
use super::header::strip;
use crate::lang::syntax::excerpt;
use crate::sheet::Outcome;
use crate::ui::theme::caption;
use crate::ui::widgets::quiet_button;

const ROW_HEIGHT: f32 = 24.0;

impl Worksheet {
    pub(super) fn names_ui(&mut self, ui: &mut Ui) {
        if !self.shows_names {
            return;
        }
        let names = self.runner.names();
        let height = ROW_HEIGHT * names.len().clamp(1, 5) as f32;
        Panel::top("names").frame(strip()).exact_size(height + 12.0).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            if names.is_empty() {
                ui.horizontal(|ui| {
                    ui.label(caption("No names yet. Define one, as in x = 3/7 or f(x) = x^2."))
                });
            }
            ScrollArea::vertical().auto_shrink(false).show_rows(
                ui,
                ROW_HEIGHT,
                names.len(),
                |ui, rows| {
                    for (id, defined) in &names[rows] {
                        let Some(index) = self.document.sheet().index_of(*id) else { continue };
                        ui.horizontal(|ui| {
                            let name = excerpt(&defined.to_string());
                            let button = ui.add(quiet_button(RichText::new(&name).monospace()));
                            if button.accessible_name(format!("Go to {name}")).clicked() {
                                self.go_to(index);
                            }
                            let value = self.result(index).map_or(String::new(), |result| {
                                match &result.outcome {
                                    Outcome::Value(_, shown) => {
                                        format!(" · {}", excerpt(&shown.text))
                                    }
                                    Outcome::Failed(_) => " · has an error".into(),
                                    Outcome::Blank | Outcome::Function => String::new(),
                                }
                            });
                            ui.add(
                                Label::new(caption(format!("cell {}{value}", index + 1)))
                                    .truncate(),
                            );
                        });
                    }
                },
            );
        });
    }
}
