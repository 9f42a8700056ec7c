//! Text too long for the worksheet, a page at a time.

use std::sync::Arc;

use eframe::egui::{Button, DragValue, RichText, ScrollArea, Ui};

use super::body_height;
use crate::lang::display::grouped;
use crate::ui::theme::caption;

const PAGE_BYTES: usize = 5000;

pub struct Pages {
    text: Arc<str>,
    /// Counted from 1.
    page: usize,
}

impl Pages {
    pub fn new(text: Arc<str>) -> Self {
        Self { text, page: 1 }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let pages = self.text.len().div_ceil(PAGE_BYTES).max(1);
        let edge = |page| self.text.floor_char_boundary(page * PAGE_BYTES);
        let shown = &self.text[edge(self.page - 1)..edge(self.page)];
        ScrollArea::vertical().id_salt(self.page).max_height(body_height(ui)).show(ui, |ui| {
            ui.label(RichText::new(shown).monospace().size(13.0));
        });
        ui.horizontal(|ui| {
            if pages > 1 {
                self.page -=
                    usize::from(ui.add_enabled(self.page > 1, Button::new("Previous")).clicked());
                self.page +=
                    usize::from(ui.add_enabled(self.page < pages, Button::new("Next")).clicked());
                ui.add(DragValue::new(&mut self.page).range(1..=pages)).accessible_name("Page");
                ui.label(caption(format!("of {} pages", grouped(pages as u64))));
            }
            if ui.button("Copy all").clicked() {
                ui.ctx().copy_text(self.text.to_string());
            }
        });
    }
}
