//! The controls above each visualiser's picture.

use eframe::egui::{Button, ComboBox, Slider, Ui};

use crate::chart::{Picture, RaceControls};
use crate::engine::flash::System;
use crate::explore::convergence::Target;
use crate::explore::{
    ConvergenceChart, ConvergenceView, Endpoint, FractionChart, GapChart, GapView, InspectView,
    MAX_TERMS, Overlay, Problem, View, Visualiser,
};
use crate::lang::display::grouped;
use crate::ui::system_picker::{system_list_ui, system_picker_ui};
use crate::ui::theme::caption;
use crate::ui::widgets::{field_ui, link_ui, quiet_button, unbroken_ui};

pub fn settings_ui(ui: &mut Ui, view: &mut View, sheet: &System, picture: Option<&Picture>) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 14.0;
        match view.open {
            Visualiser::Fraction => {
                if charts_ui(ui, &mut view.fraction.chart, FractionChart::ALL, FractionChart::label)
                {
                    view.reset_zoom();
                }
                terms_ui(ui, &mut view.fraction.terms);
                if view.fraction.system.is_some() {
                    own_system_ui(ui, &mut view.fraction.system, sheet.finite());
                }
            }
            Visualiser::Gaps => {
                if charts_ui(ui, &mut view.gaps.chart, GapChart::ALL, GapChart::label) {
                    view.gaps.zoom = Default::default();
                }
                gaps_ui(ui, &mut view.gaps, sheet);
            }
            Visualiser::Convergence => {
                if charts_ui(
                    ui,
                    &mut view.convergence.chart,
                    ConvergenceChart::ALL,
                    ConvergenceChart::label,
                ) {
                    view.reset_zoom();
                }
                convergence_ui(ui, &mut view.convergence, sheet, picture.and_then(Picture::race));
            }
            Visualiser::Inspect => {
                let InspectView { system, bits, .. } = &mut view.inspect;
                let before = system.clone();
                let float = "binary32".parse().ok().filter(|_| sheet.is_exact());
                own_system_ui(ui, system, float.unwrap_or_else(|| sheet.clone()));
                bits.take_if(|_| *system != before);
            }
        }
        unbroken_ui(ui, "zoom", |ui| {
            if let Some(ends) = picture.and_then(Picture::close_up)
                && view.open == Visualiser::Gaps
                && link_ui(ui, "Zoom to the value").clicked()
            {
                (view.gaps.from, view.gaps.to) = ends.clone();
            }
            if view.is_zoomed() && link_ui(ui, "Reset zoom").clicked() {
                view.reset_zoom();
            }
        });
    });
}

/// True when another chart is chosen.
fn charts_ui<T: Copy + PartialEq>(
    ui: &mut Ui,
    open: &mut T,
    all: impl IntoIterator<Item = T>,
    label: fn(T) -> &'static str,
) -> bool {
    let before = *open;
    unbroken_ui(ui, "charts", |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        ui.spacing_mut().button_padding.x = 7.0;
        for chart in all {
            if ui.add(Button::selectable(chart == *open, label(chart))).clicked() {
                *open = chart;
            }
        }
    });
    before != *open
}

fn terms_ui(ui: &mut Ui, terms: &mut usize) {
    unbroken_ui(ui, "terms", |ui| {
        let read = |text: &str| {
            let count = text
                .replace([',', '_', ' '], "")
                .parse()
                .ok()
                .filter(|count| (1..=MAX_TERMS).contains(count));
            count.ok_or_else(|| {
                format!("Give a number of terms from 1 to {}", grouped(MAX_TERMS as u64))
            })
        };
        ui.label(caption("Up to"));
        *terms =
            field_ui(ui, "Number of terms", &grouped(*terms as u64), 64.0, read).unwrap_or(*terms);
        ui.label(caption("terms"));
        if *terms < MAX_TERMS && link_ui(ui, "×10").accessible_name("Ten times the terms").clicked()
        {
            *terms = MAX_TERMS.min(*terms * 10);
        }
    });
}

/// A system for this chart alone, in place of the sheet's. It starts as `first`.
fn own_system_ui(ui: &mut Ui, own: &mut Option<System>, first: System) {
    unbroken_ui(ui, "system", |ui| match own {
        None => *own = link_ui(ui, "Try another system").clicked().then_some(first),
        Some(system) => {
            if let Some(chosen) = system_picker_ui(ui, "In", system) {
                *system = chosen;
            }
            let back = ui.add(quiet_button("×")).accessible_name("Use the sheet's system");
            if back.on_hover_text("Use the sheet's system").clicked() {
                *own = None;
            }
        }
    });
}

fn gaps_ui(ui: &mut Ui, view: &mut GapView, sheet: &System) {
    if view.chart != GapChart::Digits {
        unbroken_ui(ui, "interval", |ui| interval_ui(ui, view));
    }
    if view.shows_small_system(sheet) {
        unbroken_ui(ui, "size", |ui| {
            ui.label(caption("Parts up to"));
            ui.spacing_mut().slider_width = 110.0;
            let slider = Slider::new(&mut view.small_size, GapView::SMALL_SIZES).logarithmic(true);
            ui.add(slider.show_value(false)).accessible_name("Size of the system");
            ui.label(view.small_size.to_string());
        });
    }
    let main = view.main_system(sheet);
    own_system_ui(ui, &mut view.system, main);
    unbroken_ui(ui, "rivals", |ui| {
        let is_on = view.overlay == Overlay::Rivals;
        let rivals = ui.add(Button::new("Rivals at equal storage").selected(is_on));
        if rivals
            .on_hover_text("The other kinds of system, each in no more bits than this one")
            .clicked()
        {
            view.overlay = if is_on { Overlay::None } else { Overlay::Rivals };
        }
    });
    // The legend names the rivals, and they change with the system, so they need no buttons.
    if view.overlay != Overlay::Rivals {
        let mut systems = view.overlays(sheet);
        if system_list_ui(ui, "Overlay", "+ Overlay", &mut systems, GapView::MAX_SYSTEMS - 1) {
            view.overlay = systems.into();
        }
    }
}

fn interval_ui(ui: &mut Ui, view: &mut GapView) {
    for (name, end) in [("From", &mut view.from), ("to", &mut view.to)] {
        ui.label(caption(name));
        // Deep in a zoom the ends grow long; the chart's axis then says where they are.
        let shown = if end.0.bits() < 4096 { end.to_string() } else { "…".into() };
        if let Some(typed) =
            field_ui(ui, &format!("Interval: {name}"), &shown, 56.0, str::parse::<Endpoint>)
        {
            *end = typed;
        }
    }
}

fn convergence_ui(
    ui: &mut Ui,
    view: &mut ConvergenceView,
    sheet: &System,
    race: Option<&RaceControls>,
) {
    let shown =
        view.problem.clone().or_else(|| race.map(|race| race.problem.clone())).unwrap_or_default();
    unbroken_ui(ui, "problem", |ui| {
        let combo = ComboBox::from_id_salt("function")
            .width(76.0)
            .selected_text(shown.function.to_string())
            .show_ui(ui, |ui| {
                for function in Target::all() {
                    if ui
                        .selectable_label(function == shown.function, function.to_string())
                        .clicked()
                    {
                        view.problem = Some(Problem { function, argument: String::new() });
                    }
                }
            });
        combo.response.accessible_name("Function");
        if let Target::Root(index) = shown.function {
            let read = |text: &str| {
                format!("root:{}", text.trim()).parse::<Target>().map_err(|error| error.to_string())
            };
            if let Some(function) =
                field_ui(ui, "Index of the root", &index.to_string(), 32.0, read)
            {
                view.problem = Some(Problem { function, ..shown.clone() });
            }
        }
        if let Some(usual) = shown.function.default_argument() {
            ui.label(caption("at"));
            let current =
                if shown.argument.is_empty() { usual.to_string() } else { shown.argument.clone() };
            if let Some(argument) =
                field_ui(ui, "Argument", &current, 72.0, |text| Ok(text.trim().to_owned()))
            {
                view.problem = Some(Problem { argument, ..shown.clone() });
            }
        }
    });
    own_system_ui(ui, &mut view.system, sheet.finite());
    let methods = race.map_or(&[][..], |race| &race.methods);
    let chosen = methods.get(view.method).or(methods.last());
    if let Some((name, steps)) = chosen.filter(|_| view.chart != ConvergenceChart::Doubling) {
        unbroken_ui(ui, "method", |ui| {
            let combo = ComboBox::from_id_salt("method")
                .width(170.0)
                .truncate()
                .selected_text(name)
                .show_ui(ui, |ui| {
                    for (index, (name, _)) in methods.iter().enumerate() {
                        ui.selectable_value(&mut view.method, index, name);
                    }
                });
            combo.response.accessible_name("Method");
        });
        unbroken_ui(ui, "step", |ui| {
            let mut step = view.step.clamp(*steps.start(), *steps.end());
            ui.spacing_mut().slider_width = 140.0;
            if ui
                .add(Slider::new(&mut step, steps.clone()).show_value(false))
                .accessible_name("Step")
                .changed()
            {
                view.step = step;
            }
            ui.label(caption(format!("step {step}")));
        });
    }
}
