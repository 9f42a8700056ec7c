//! Choosing a number system: its family, its size, and the digits that it gives.

use eframe::egui::text::LayoutJob;
use eframe::egui::{Button, ComboBox, FontId, TextFormat, Ui, vec2};

use super::theme::{Colours, bold, caption};
use super::widgets::field_ui;
use crate::engine::flash::System;
use crate::lang::display::grouped;

/// Each family at the size that it is first chosen with, and what that size means.
const FAMILIES: [(&str, &str, &str); 6] = [
    ("exact", "16", "Fractions are never rounded; irrationals get W words"),
    ("words", "4", "Floating slash: p and q share W words of 64 bits"),
    ("bits", "24", "Floating slash: p and q share K bits"),
    ("digits", "8", "Floating slash: p and q share N digits (N:B for base B)"),
    ("fixed", "100", "Fixed slash: p and q are each at most N"),
    ("product", "256", "p × q is below N: small enough to see every gap"),
];

/// One of the picker's controls, which may give a new choice.
type Part<'a> = &'a dyn Fn(&mut Ui) -> Option<System>;

/// Shows `system` under the caption `name`, in either direction of layout. Gives a new choice.
pub fn system_picker_ui(ui: &mut Ui, name: &str, system: &System) -> Option<System> {
    let spec = system.short_spec();
    let (family, size) = spec.split_once(':').unwrap_or((&spec, FAMILIES[0].1));
    let read = |size: &str| {
        format!("{family}:{}", size.trim()).parse::<System>().map_err(|error| error.to_string())
    };
    let step_ui = |ui: &mut Ui, sign: &str, word: &str, by: i128| {
        let (count, base) = size.split_at(size.find(':').unwrap_or(size.len()));
        let stepped = count.parse::<i128>().ok().and_then(|count| count.checked_add(by));
        let next = stepped.and_then(|count| read(&format!("{count}{base}")).ok());
        let button = ui.add_enabled(next.is_some(), Button::new(sign).min_size(vec2(24.0, 24.0)));
        next.filter(|_| button.accessible_name(format!("{name}: {word}")).clicked())
    };
    let mut parts: [Part; 6] = [
        &|ui| {
            ui.label(name);
            None
        },
        &|ui| family_ui(ui, name, family),
        &|ui| step_ui(ui, "−", "smaller", -1),
        &|ui| {
            field_ui(
                ui,
                &format!("{name} size"),
                size,
                (9.0 * size.len() as f32 + 16.0).clamp(36.0, 130.0),
                read,
            )
        },
        &|ui| step_ui(ui, "+", "larger", 1),
        &|ui| {
            let digits = match system.precision_digits() {
                1 => "≈ 1 digit".into(),
                count => format!("≈ {} digits", grouped(count)),
            };
            ui.label(caption(digits)).on_hover_text(system.explain());
            None
        },
    ];
    if ui.layout().prefer_right_to_left() {
        parts.reverse();
    }
    let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, 5.0);
    let chosen = parts.into_iter().fold(None, |chosen, part_ui| part_ui(ui).or(chosen));
    ui.spacing_mut().item_spacing.x = spacing;
    chosen.filter(|chosen| chosen != system)
}

fn family_ui(ui: &mut Ui, name: &str, current: &str) -> Option<System> {
    let colours = Colours::of(ui);
    let mut chosen = None;
    let combo = ComboBox::from_id_salt(name).width(84.0).selected_text(current).show_ui(ui, |ui| {
        for (family, size, meaning) in FAMILIES {
            let mut text = LayoutJob::default();
            text.append(family, 0.0, TextFormat::simple(bold(13.5), colours.ink));
            let explained = TextFormat::simple(FontId::proportional(12.0), colours.faint);
            text.append(&format!("\n{meaning}"), 0.0, explained);
            let row = ui.selectable_label(family == current, text).accessible_name(family);
            if row.clicked() && family != current {
                chosen = format!("{family}:{size}").parse().ok();
            }
        }
    });
    combo.response.accessible_name(format!("{name} family"));
    chosen
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_family_starts_as_a_system_whose_spec_names_it() {
        for (family, size, _) in FAMILIES {
            let system: System = format!("{family}:{size}").parse().unwrap();
            assert!(system.to_string().starts_with(family));
        }
        assert_eq!(format!("exact:{}", FAMILIES[0].1).parse::<System>(), Ok(System::exact()));
    }
}
