//! Writes the RON format. Each cell has a line of its own and defaults are left out, so a small
//! edit makes a small diff.

use ron::ser::PrettyConfig;

use super::read::RON;
use super::{Session, VERSION};
use crate::lang::display::Style;
use crate::lang::syntax::quote;
use crate::sheet::{Cell, CellKind, Sheet, Slider};

impl Session {
    pub fn to_ron(&self) -> String {
        let Sheet { title, system, compare, seed, display, cells } = &self.sheet;
        let cells: String =
            cells.iter().map(|each| format!("        {},\n", cell(each, *display))).collect();
        let view = self.view.as_ref().map(|view| {
            let view = RON.to_string_pretty(view, PrettyConfig::new().new_line("\n"));
            view.expect("a view is plain data").replace('\n', "\n    ")
        });
        let lines = given([
            ("version", Some(VERSION.to_string())),
            ("title", (!title.is_empty()).then(|| string(title))),
            ("system", Some(quote(&system.to_string()))),
            ("compare", compare.as_ref().map(|system| quote(&system.to_string()))),
            ("seed", (*seed != 0).then(|| seed.to_string())),
            ("display", (*display != Style::default()).then(|| style(*display))),
            ("cells", Some(format!("[\n{cells}    ]"))),
            ("view", view),
        ]);
        format!("Session(\n    {},\n)\n", lines.join(",\n    "))
    }
}

fn cell(cell: &Cell, usual: Style) -> String {
    if cell.kind == CellKind::Note {
        return format!("Note(text: {})", string(&cell.text));
    }
    let fields = given([
        ("source", Some(string(&cell.text))),
        ("display", (cell.style != usual).then(|| style(cell.style))),
        ("slider", cell.slider.as_ref().map(slider)),
    ]);
    format!("Code({})", fields.join(", "))
}

fn style(Style { form, base, places }: Style) -> String {
    let usual = Style::default();
    let fields = given([
        ("form", (form != usual.form).then(|| ron::to_string(&form).expect("a form is a name"))),
        ("base", (base != usual.base).then(|| base.to_string())),
        ("places", places.map(|places| places.to_string())),
    ]);
    format!("({})", fields.join(", "))
}

fn slider(slider: &Slider) -> String {
    let [from, to, step] =
        [slider.from(), slider.to(), slider.step()].map(|x| quote(&slider.spell(x)));
    format!("(from: {from}, to: {to}, step: {step})")
}

/// `name: value` for each field that has a value.
fn given<const N: usize>(fields: [(&str, Option<String>); N]) -> Vec<String> {
    fields.into_iter().filter_map(|(name, value)| Some(format!("{name}: {}", value?))).collect()
}

/// A string whose lines stay lines, save for one that ends in a space, which editors would trim.
fn string(text: &str) -> String {
    let mut string = String::from('"');
    for line in text.split_inclusive('\n') {
        let open = line.strip_suffix('\n').filter(|line| !line.ends_with(char::is_whitespace));
        let quoted = quote(open.unwrap_or(line));
        string.extend([&quoted[1..quoted.len() - 1], if open.is_some() { "\n" } else { "" }]);
    }
    string + "\""
}
