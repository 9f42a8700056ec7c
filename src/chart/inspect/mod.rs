//! The inspector's page: a value's fields or words, its neighbours, and the operations that made it.

mod fields;
mod neighbours;
mod storage;
mod trace;

use std::sync::Arc;

use super::cache::Cache;
use super::definition::{Chart, VisualiserChart};
use super::kit::Canvas;
use super::kit::wording::{about, abridged, counted, fraction, magnitude, stored};
use crate::explore::csv::Csv;
use crate::explore::inspect::Inspection;
use crate::explore::{ChartError, InspectView, ValueSource};

impl VisualiserChart<InspectView> {
    fn inspection(&self, cache: &Cache) -> Result<Arc<Inspection>, ChartError> {
        let system = self.view.system.as_ref().unwrap_or(&self.input.system);
        if let Some(bits) = &self.view.bits {
            let key = (bits.clone(), system.clone());
            return cache.get(key, |(bits, system)| Inspection::of_pattern(bits, system));
        }
        let source = ValueSource::of(&self.view.subject, &self.input, system)?;
        cache.get((source, self.view.system.clone()), |(source, own)| {
            let number = source.number()?;
            let name = number.name();
            let number = match own {
                Some(system) => number.evaluated_in(system)?,
                None => number,
            };
            Ok(Inspection { name, ..Inspection::of(number) })
        })
    }
}

impl Chart for VisualiserChart<InspectView> {
    fn draw(&self, canvas: &mut Canvas, cache: &Cache) -> Result<(), ChartError> {
        draw(canvas, &*self.inspection(cache)?);
        Ok(())
    }

    fn csv(&self, cache: &Cache) -> Result<Csv, ChartError> {
        self.inspection(cache)?.csv()
    }
}

fn draw(canvas: &mut Canvas, inspection: &Inspection) {
    let system = abridged(&inspection.system.to_string(), 24);
    canvas
        .heading(&format!("{} in {system}", abridged(&inspection.name, 36)), &sentence(inspection));
    canvas.picture.steps = inspection.steps();
    // What is left over on a tall pane is shared out between the parts.
    let trace = inspection.trace.as_ref();
    let steps = trace.and_then(|trace| trace.as_ref().ok()).map_or(0, |trace| trace.steps.len());
    let needed =
        260.0 + 85.0 * inspection.digits.iter().len() as f64 + steps as f64 * canvas.row_height();
    let extra_space = ((canvas.height_left() - needed) / 8.0).clamp(0.0, 16.0);
    if let Some(layout) = &inspection.layout {
        fields::draw(canvas, inspection, layout, extra_space);
        canvas.take(4.0 + extra_space * 0.5);
    }
    let Ok(value) = &inspection.value else { return };
    for storage in inspection.digits.iter().chain(&inspection.limbs) {
        canvas.take(extra_space * 0.5);
        storage::draw(canvas, value.ratio(), &inspection.system, storage, extra_space);
        canvas.take(8.0 + extra_space * 0.5);
    }
    canvas.take(extra_space * 0.5);
    if let Some(neighbours) = &inspection.neighbours {
        neighbours::draw(canvas, value, &inspection.system.finite(), neighbours, extra_space);
        canvas.take(8.0 + extra_space);
    }
    if let Some(trace) = trace {
        trace::draw(canvas, trace, &inspection.system);
    }
}

fn sentence(inspection: &Inspection) -> String {
    let value = match &inspection.value {
        Ok(value) => value,
        Err(name) => return format!("It stands for {name}, which no cell can hold."),
    };
    let ratio = value.ratio();
    let (exactly, written) = (fraction(ratio, 20), stored(ratio, &inspection.system, 20));
    let what = match written == exactly {
        true if ratio.is_integer() => exactly,
        true => format!("{exactly}, about {}", about(ratio)),
        false => format!("{exactly}, which prints as {written}"),
    };
    let trust = match value.trusted_digits() {
        _ if inspection.trace.is_none() => return format!("It stands for {what}."),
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
    format!("The value is stored as {what}. {trust}")
}
