//! The expansion, its convergents and its terms on one page.

use super::{Study, convergents, notation, terms};
use crate::chart::kit::Canvas;
use crate::explore::Zoom;

const SIDE_BY_SIDE: f64 = 640.0;

pub fn draw(canvas: &mut Canvas, study: &Study, zoom: Zoom) {
    let title = format!("The continued fraction of {}", study.name());
    canvas.heading(&title, &format!("{} {}", study.extent(), study.rounding()));
    notation::list(canvas, study);
    canvas.take(10.0);
    let all = study.expansion.terms.len() + 1;
    let height = |canvas: &Canvas, room: f64| {
        let rows = ((room / canvas.row_height()) as usize).clamp(7, 16);
        rows.min(all.max(7)) as f64 * canvas.row_height()
    };
    if canvas.width() >= SIDE_BY_SIDE {
        let strip = canvas.take(height(canvas, canvas.room() * 0.56));
        let (left, right) = strip.split_across(0.38, 20.0);
        notation::nested(canvas, left, study);
        convergents::around_the_cut(canvas, right, study);
    } else {
        let strip = canvas.take((canvas.room() * 0.27).clamp(140.0, 220.0));
        notation::nested(canvas, strip, study);
        canvas.take(6.0);
        let strip =
            canvas.take(height(canvas, canvas.room() * 0.5).min(all as f64 * canvas.row_height()));
        convergents::around_the_cut(canvas, strip, study);
    }
    canvas.take(14.0);
    let rest = canvas.rest(150.0);
    terms::bars(canvas, rest, study, zoom);
}
