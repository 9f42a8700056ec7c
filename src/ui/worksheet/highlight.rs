//! Colours a cell's text: its syntax, the bracket at the cursor, an error's span and what is sought.

use std::ops::Range;
use std::sync::Arc;

use eframe::egui::text::LayoutJob;
use eframe::egui::{Color32, FontId, Galley, Stroke, TextFormat, Ui};

use super::find::matches;
use crate::lang::syntax::{TokenKind, matching_bracket, tokens};
use crate::sheet::CellKind;
use crate::ui::theme::Colours;

pub const CODE_FONT: FontId = FontId::monospace(14.5);

pub struct Marks<'a> {
    pub kind: CellKind,
    pub fault: Option<Range<usize>>,
    pub caret: Option<usize>,
    pub sought: &'a str,
}

#[derive(Clone, Copy, PartialEq)]
struct Look {
    ink: Color32,
    ground: Color32,
    is_underlined: bool,
}

impl Marks<'_> {
    pub fn lay_out(&self, ui: &Ui, text: &str, width: f32) -> Arc<Galley> {
        let colours = Colours::of(ui);
        let font = if self.kind == CellKind::Code { CODE_FONT } else { FontId::proportional(14.0) };
        let looks = self.looks(text, &colours);
        let mut job = LayoutJob::default();
        let mut start = 0;
        // An empty text still needs a section, to have a height.
        let ends = text.char_indices().map(|(at, _)| at).skip(1).chain([text.len()]);
        for end in ends {
            let look = looks[start];
            if end == text.len() || looks[end] != look {
                let underline =
                    if look.is_underlined { Stroke::new(1.5, colours.error) } else { Stroke::NONE };
                let plain = TextFormat::simple(font.clone(), look.ink);
                job.append(
                    &text[start..end],
                    0.0,
                    TextFormat { background: look.ground, underline, ..plain },
                );
                start = end;
            }
        }
        job.wrap.max_width = width;
        job.keep_trailing_whitespace = true;
        ui.fonts_mut(|fonts| fonts.layout_job(job))
    }

    /// The look of each byte, and one more.
    fn looks(&self, text: &str, colours: &Colours) -> Vec<Look> {
        let plain = Look { ink: colours.ink, ground: Color32::TRANSPARENT, is_underlined: false };
        let mut looks = vec![plain; text.len() + 1];
        let mut mark = |bytes: Range<usize>, change: &dyn Fn(&mut Look)| {
            looks.get_mut(bytes).into_iter().flatten().for_each(change);
        };
        let tokens = if self.kind == CellKind::Code { tokens(text) } else { Vec::new() };
        for token in &tokens {
            mark(token.span.range(), &|look| look.ink = ink(token.kind, colours));
        }
        if let Some((open, close)) = self.caret.and_then(|caret| matching_bracket(&tokens, caret)) {
            for bracket in [open, close] {
                mark(bracket.range(), &|look| look.ground = colours.selection);
            }
        }
        for found in matches(text, self.sought) {
            mark(found, &|look| look.ground = colours.highlight);
        }
        if let Some(fault) = &self.fault {
            // Something missing at the end is marked on the last character.
            let last = text.floor_char_boundary(text.trim_end().len().saturating_sub(1));
            let start = fault.start.min(last);
            mark(start..fault.end.max(start + 1), &|look| look.is_underlined = true);
        }
        looks
    }
}

fn ink(kind: TokenKind, colours: &Colours) -> Color32 {
    match kind {
        TokenKind::Number => colours.accent,
        TokenKind::Function | TokenKind::Keyword => colours.function,
        TokenKind::Text => colours.exact,
        TokenKind::Comment => colours.faint,
        TokenKind::Unknown => colours.error,
        TokenKind::Name
        | TokenKind::Operator
        | TokenKind::Open
        | TokenKind::Close
        | TokenKind::Separator => colours.ink,
    }
}
