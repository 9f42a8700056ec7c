//! The inspector's page: a value's storage, its neighbours, and the operations that made it.

mod neighbours;
mod storage;
mod trace;

use super::kit::Canvas;
use super::kit::wording::{about, abridged, counted, fraction, magnitude};
use crate::explore::inspect::Inspection;

pub fn draw(canvas: &mut Canvas, inspection: &Inspection) {
    let Inspection { number, .. } = inspection;
    let (value, stored) = (&number.value, number.value.ratio());
    let trust = match value.trusted_digits() {
        None => "It is exact.".into(),
        Some(_) if !value.bound().is_finite() => {
            "Nothing bounds its distance from the true value.".into()
        }
        Some(digits) => format!(
            "The true value is within {} of it: {}.",
            magnitude(value.bound().log2()),
            counted(digits as usize, "trusted digit")
        ),
    };
    let decimal =
        if stored.is_integer() { String::new() } else { format!(", about {}", about(stored)) };
    canvas.heading(
        &format!(
            "{} in {}",
            abridged(&number.name(), 36),
            abridged(&number.answer.system().to_string(), 24)
        ),
        &format!("The value is stored as {}{decimal}. {trust}", fraction(stored, 16)),
    );
    // What is left over on a tall pane is shared out between the parts.
    let steps = inspection.trace.as_ref().map_or(0, |trace| trace.steps.len()) as f64;
    let needed = 240.0 + 85.0 * inspection.digits.iter().len() as f64 + steps * canvas.row_height();
    let ease = ((canvas.room() - needed) / 8.0).clamp(0.0, 16.0);
    for storage in inspection.digits.iter().chain([&inspection.limbs]) {
        canvas.take(ease * 0.5);
        storage::draw(canvas, inspection, storage, ease);
        canvas.take(8.0 + ease * 0.5);
    }
    canvas.take(ease * 0.5);
    neighbours::draw(canvas, inspection, ease);
    canvas.take(8.0 + ease);
    trace::draw(canvas, inspection);
}
