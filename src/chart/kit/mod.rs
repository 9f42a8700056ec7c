//! What the charts are built from.

mod axis;
mod canvas;
mod geometry;
mod legend;
mod page;
mod plot;
mod position;
mod table;
mod text;
pub mod wording;

pub use axis::{Axis, Ticks};
pub use canvas::Canvas;
pub use geometry::{At, Rect, extent};
pub use legend::{Key, Symbol};
pub use plot::{Plot, draw_x_axis, x_axis_height};
pub use table::{Column, Row};
pub use text::{Align, Font, printable};
