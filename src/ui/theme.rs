//! Fonts, spacing, and colours named by meaning.

use std::sync::Arc;

use eframe::egui::{
    self, Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Margin,
    RichText, Stroke, TextStyle, Ui, Visuals, vec2,
};

use crate::chart;

/// The colours of one theme. Each text colour has a contrast of 4.5 or more on `paper`.
pub struct Colours {
    /// Behind the worksheet and the charts.
    pub paper: Color32,
    /// Behind the bars and the keypad.
    pub chrome: Color32,
    pub control: Color32,
    pub line: Color32,
    pub ink: Color32,
    pub faint: Color32,
    pub accent: Color32,
    /// Behind the selected cell.
    pub accent_wash: Color32,
    /// Behind selected text and chosen options.
    pub selection: Color32,
    pub exact: Color32,
    pub rounded: Color32,
    pub error: Color32,
    pub function: Color32,
    /// Behind a match or a differing digit.
    pub highlight: Color32,
}

const fn hex(rgb: u32) -> Color32 {
    Color32::from_rgb((rgb >> 16) as u8, (rgb >> 8) as u8, rgb as u8)
}

impl Colours {
    pub fn of(ui: &Ui) -> Self {
        Self::new(chart_theme(ui))
    }

    fn new(theme: chart::Theme) -> Self {
        let (red, green, blue) = theme.background();
        let paper = Color32::from_rgb(red, green, blue);
        match theme {
            chart::Theme::Light => Self {
                paper,
                chrome: hex(0xf1f3f6),
                control: hex(0xe4e8ee),
                line: hex(0xd5dae2),
                ink: hex(0x1b2230),
                faint: hex(0x616b7b),
                accent: hex(0x1463b4),
                accent_wash: hex(0xf0f6fd),
                selection: hex(0xcde2f9),
                exact: hex(0x11734f),
                rounded: hex(0x9a5600),
                error: hex(0xbf2a2a),
                function: hex(0x7a3fb0),
                highlight: hex(0xffe49c),
            },
            chart::Theme::Dark => Self {
                paper,
                chrome: hex(0x23272f),
                control: hex(0x323844),
                line: hex(0x3b424f),
                ink: hex(0xe6e9ef),
                faint: hex(0x9ba4b4),
                accent: hex(0x76b6f7),
                accent_wash: hex(0x212b39),
                selection: hex(0x294a70),
                exact: hex(0x62d0a2),
                rounded: hex(0xf0b65a),
                error: hex(0xff8a85),
                function: hex(0xcba2f5),
                highlight: hex(0x66511a),
            },
        }
    }
}

pub fn chart_theme(ui: &Ui) -> chart::Theme {
    if ui.visuals().dark_mode { chart::Theme::Dark } else { chart::Theme::Light }
}

const BOLD: &str = "bold";

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name(BOLD.into()))
}

pub fn caption(text: impl Into<String>) -> RichText {
    RichText::new(text).small().weak()
}

/// Sets the window's fonts and styles, which take effect from the next frame.
pub fn install(ctx: &Context) {
    ctx.set_fonts(fonts());
    ctx.set_visuals_of(egui::Theme::Light, visuals(Visuals::light(), chart::Theme::Light));
    ctx.set_visuals_of(egui::Theme::Dark, visuals(Visuals::dark(), chart::Theme::Dark));
    // Zooming is among our own commands, so that it is in the menu and is remembered.
    ctx.options_mut(|options| options.zoom_with_keyboard = false);
    ctx.options_mut(|options| options.fallback_theme = egui::Theme::Light);
    ctx.all_styles_mut(|style| {
        style.text_styles = [
            (TextStyle::Small, FontId::proportional(12.0)),
            (TextStyle::Body, FontId::proportional(14.0)),
            (TextStyle::Button, FontId::proportional(13.5)),
            (TextStyle::Heading, bold(18.0)),
            (TextStyle::Monospace, FontId::monospace(14.0)),
        ]
        .into();
        style.spacing.item_spacing = vec2(8.0, 6.0);
        style.spacing.button_padding = vec2(8.0, 4.0);
        style.spacing.interact_size.y = 24.0;
        style.spacing.window_margin = Margin::same(14);
        style.spacing.combo_height = 420.0;
    });
}

fn fonts() -> FontDefinitions {
    let mut fonts = FontDefinitions::default();
    let faces: [(&str, &'static [u8]); 3] = [
        ("Inter", chart::fonts::REGULAR),
        ("Inter SemiBold", chart::fonts::BOLD),
        // For the mathematical signs and the alphabets that Inter and Hack lack.
        ("DejaVu Sans", dejavu::sans::regular()),
    ];
    for (name, bytes) in faces {
        fonts.font_data.insert(name.into(), Arc::new(FontData::from_static(bytes)));
    }
    let bundled = fonts.families[&FontFamily::Proportional].clone();
    for (family, first) in [
        (FontFamily::Proportional, "Inter"),
        (FontFamily::Monospace, "Hack"),
        (FontFamily::Name(BOLD.into()), "Inter SemiBold"),
    ] {
        let ours = [first.to_owned(), "DejaVu Sans".to_owned()];
        fonts.families.insert(family, [&ours[..], &bundled].concat());
    }
    fonts
}

fn visuals(mut visuals: Visuals, theme: chart::Theme) -> Visuals {
    let colours = Colours::new(theme);
    visuals.panel_fill = colours.chrome;
    visuals.window_fill = colours.paper;
    visuals.window_stroke = Stroke::new(1.0, colours.line);
    visuals.window_corner_radius = CornerRadius::same(10);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.extreme_bg_color = colours.paper;
    visuals.faint_bg_color = colours.chrome;
    visuals.code_bg_color = colours.chrome;
    visuals.weak_text_color = Some(colours.faint);
    visuals.hyperlink_color = colours.accent;
    visuals.warn_fg_color = colours.rounded;
    visuals.error_fg_color = colours.error;
    visuals.selection.bg_fill = colours.selection;
    visuals.selection.stroke = Stroke::new(1.0, colours.accent);
    visuals.slider_trailing_fill = true;
    visuals.text_cursor.stroke = Stroke::new(2.0, colours.accent);
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    for (widget, fill, outline) in [
        (&mut widgets.noninteractive, colours.chrome, colours.line),
        (&mut widgets.inactive, colours.control, colours.line),
        (&mut widgets.hovered, colours.selection, colours.selection),
        (&mut widgets.active, colours.selection, colours.accent),
        (&mut widgets.open, colours.control, colours.line),
    ] {
        widget.bg_fill = fill;
        widget.weak_bg_fill = fill;
        widget.bg_stroke = Stroke::new(1.0, outline);
        widget.fg_stroke = Stroke::new(1.0, colours.ink);
        widget.corner_radius = CornerRadius::same(5);
        widget.expansion = 0.0;
    }
    visuals
}

#[cfg(test)]
mod tests {
    use super::*;

    fn luminance(colour: Color32) -> f32 {
        let linear = egui::Rgba::from(colour);
        0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
    }

    #[test]
    fn text_is_legible_in_both_themes() {
        for theme in [chart::Theme::Light, chart::Theme::Dark] {
            let c = Colours::new(theme);
            for text in [c.ink, c.faint, c.accent, c.exact, c.rounded, c.error, c.function] {
                for ground in [c.paper, c.chrome, c.accent_wash] {
                    let ratio = luminance(text) / luminance(ground);
                    assert!(ratio.max(ratio.recip()) >= 4.5, "{text:?} on {ground:?}");
                }
            }
        }
    }
}
