//! The symbols that tell series apart without colour, and the legend that names them.

use super::canvas::Canvas;
use super::geometry::{At, Rect};
use super::text::Align;
use crate::chart::theme::Colour;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Dot,
    Square,
    Triangle,
    Diamond,
    Ring,
    Wedge,
    Cross,
    Line,
    Dashes,
}

impl Symbol {
    pub fn series(index: usize) -> Self {
        [Self::Dot, Self::Square, Self::Triangle, Self::Diamond, Self::Ring, Self::Wedge][index % 6]
    }

    pub(super) fn draw(self, canvas: &mut Canvas, (x, y): At, radius: f64, colour: Colour) {
        let at = |(across, down): At| (x + across * radius, y + down * radius);
        match self {
            Self::Dot => canvas.circle((x, y), radius, colour, None),
            Self::Ring => {
                canvas.circle((x, y), radius, colour, Some((radius * 0.4).clamp(0.6, 1.6)))
            }
            Self::Square => canvas.block(Rect::around((x, y), radius * 0.9), colour),
            Self::Triangle => canvas.shape(&[(0.0, -1.3), (1.2, 0.9), (-1.2, 0.9)].map(at), colour),
            Self::Wedge => canvas.shape(&[(0.0, 1.3), (-1.2, -0.9), (1.2, -0.9)].map(at), colour),
            Self::Diamond => {
                canvas.shape(&[(0.0, -1.3), (1.3, 0.0), (0.0, 1.3), (-1.3, 0.0)].map(at), colour);
            }
            Self::Cross => {
                canvas.line(&[(-1.0, -1.0), (1.0, 1.0)].map(at), colour, 2.2);
                canvas.line(&[(-1.0, 1.0), (1.0, -1.0)].map(at), colour, 2.2);
            }
            Self::Line => canvas.line(&[(-2.0, 0.0), (2.0, 0.0)].map(at), colour, 2.0),
            Self::Dashes => canvas.dashed(at((-2.0, 0.0)), at((2.0, 0.0)), colour, 1.5),
        }
    }
}

/// An entry of a legend.
pub struct Key {
    symbol: Symbol,
    colour: Colour,
    name: String,
}

impl Key {
    pub fn new(symbol: Symbol, colour: Colour, name: impl Into<String>) -> Self {
        Self { symbol, colour, name: name.into() }
    }
}

impl Canvas {
    /// Names the series, in as many rows as that takes.
    pub fn legend(&mut self, keys: &[Key]) {
        let font = self.small().coloured(self.ink.text);
        let radius = font.size / 3.0;
        let mut row = self.take(font.line_height());
        let mut x = row.left;
        for Key { symbol, colour, name } in keys {
            let is_long = matches!(symbol, Symbol::Line | Symbol::Dashes);
            let sample = radius * if is_long { 4.0 } else { 2.4 };
            let name = font.cut(name, row.width() - sample - 5.0);
            let width = sample + 5.0 + font.width(&name);
            if x + width > row.right + 0.1 {
                row = self.take(font.line_height());
                x = row.left;
            }
            let y = row.centre().1;
            self.symbol(*symbol, (x + sample / 2.0, y), radius, *colour);
            self.text(&name, (x + sample + 5.0, y), Align::Left, font);
            x += width + font.size * 1.3;
        }
        self.take(if self.is_compact() { 2.0 } else { 8.0 });
    }
}
