//! Reads the RON format. These types are the format: a field that they lack is an error.

use std::fmt;
use std::sync::LazyLock;

use ron::error::SpannedError;
use ron::extensions::Extensions;
use serde::Deserialize;
use serde::de::{Deserializer, Error, IgnoredAny, MapAccess, Visitor};

use super::{Session, Unreadable, VERSION, check_cells};
use crate::engine::flash::System;
use crate::explore::View;
use crate::lang::display::{Form, Style, grouped};
use crate::lang::syntax::excerpt;
use crate::sheet::{Cell, Sheet, Slider};

/// An optional field is written as its value, without `Some`.
pub(super) static RON: LazyLock<ron::Options> =
    LazyLock::new(|| ron::Options::default().with_default_extension(Extensions::IMPLICIT_SOME));

#[derive(Deserialize)]
#[serde(rename = "Session", deny_unknown_fields)]
struct SessionFields {
    #[serde(rename = "version", deserialize_with = "known_version")]
    _version: (),
    #[serde(default)]
    title: String,
    #[serde(default)]
    system: System,
    compare: Option<System>,
    #[serde(default)]
    seed: u64,
    display: Option<CheckedStyle>,
    cells: Vec<CellFields>,
    view: Option<View>,
}

#[derive(Deserialize)]
#[serde(rename = "Cell", deny_unknown_fields)]
enum CellFields {
    Note { text: String },
    Code { source: String, display: Option<CheckedStyle>, slider: Option<Box<CheckedSlider>> },
}

#[derive(Deserialize)]
#[serde(rename = "Display", deny_unknown_fields)]
struct StyleFields {
    #[serde(default)]
    form: Form,
    base: Option<u32>,
    places: Option<u32>,
}

#[derive(Deserialize)]
#[serde(try_from = "StyleFields")]
struct CheckedStyle(Style);

impl TryFrom<StyleFields> for CheckedStyle {
    type Error = String;

    fn try_from(StyleFields { form, base, places }: StyleFields) -> Result<Self, String> {
        let base = base.unwrap_or(Style::default().base);
        if !Style::BASES.contains(&base) {
            return Err(format!("the base is {base}, and must be from 2 to 60"));
        }
        if places > Some(Style::MAX_PLACES) {
            return Err(format!(
                "too large: places may be at most {}",
                grouped(Style::MAX_PLACES.into())
            ));
        }
        Ok(Self(Style { form, base, places }))
    }
}

#[derive(Deserialize)]
#[serde(rename = "Slider", deny_unknown_fields)]
struct SliderFields {
    from: String,
    to: String,
    step: String,
}

#[derive(Deserialize)]
#[serde(try_from = "SliderFields")]
struct CheckedSlider(Slider);

impl TryFrom<SliderFields> for CheckedSlider {
    type Error = crate::sheet::SliderError;

    fn try_from(SliderFields { from, to, step }: SliderFields) -> Result<Self, Self::Error> {
        Slider::parse(&from, &to, &step).map(Self)
    }
}

fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<(), D::Error> {
    match u64::deserialize(deserializer)? {
        VERSION => Ok(()),
        other => Err(D::Error::custom(format!("there is no version {other} of the format"))),
    }
}

impl Session {
    pub fn from_ron(text: &str) -> Result<Self, Unreadable> {
        if text.trim().is_empty() {
            return Err(Unreadable::Empty);
        }
        if let Some(version) = version_of(text).filter(|&version| version > VERSION) {
            return Err(Unreadable::Newer(version));
        }
        let SessionFields { title, system, compare, seed, display, cells, view, .. } =
            RON.from_str(text).map_err(|error| explain(text, &error))?;
        check_cells(cells.len())?;
        let display = display.map_or_else(Style::default, |style| style.0);
        let cell = |fields| match fields {
            CellFields::Note { text } => Cell::note(text),
            CellFields::Code { source, display: own, slider } => Cell {
                style: own.map_or(display, |style| style.0),
                slider: slider.map(|slider| slider.0),
                ..Cell::code(source)
            },
        };
        let cells = cells.into_iter().map(cell).collect();
        Ok(Self { sheet: Sheet { title, system, compare, seed, display, cells }, view })
    }
}

/// Reads as far as the field `version`, and no further: what follows may be in a newer format.
fn version_of(text: &str) -> Option<u64> {
    #[derive(Deserialize)]
    #[serde(field_identifier, rename_all = "lowercase")]
    enum Field {
        Version,
        #[serde(other)]
        Other,
    }

    struct Finder<'a>(&'a mut Option<u64>);

    impl<'de> Visitor<'de> for Finder<'_> {
        type Value = ();

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("a session")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
            while let Some(Field::Other) = fields.next_key()? {
                fields.next_value::<IgnoredAny>()?;
            }
            *self.0 = Some(fields.next_value()?);
            Ok(())
        }
    }

    let mut version = None;
    let mut reader = ron::Deserializer::from_str_with_options(text, &RON).ok()?;
    // Stopping early is an error to the reader, and real faults are reported by the full reading.
    let _ = reader.deserialize_struct("Session", &[], Finder(&mut version));
    version
}

/// Whether `text` opens as a session does, with `Session(field:` or `(field:`. No cell can.
pub(super) fn looks_like_session(text: &str) -> bool {
    let mut start = Code(text).filter(|c| !c.is_whitespace()).take(40).collect::<String>();
    start.truncate(start.find(':').map_or(0, |colon| colon + 1));
    let field = start
        .trim_start_matches("Session")
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(':'));
    text.trim_start().starts_with("#![enable(")
        || field.is_some_and(|name| name.chars().all(|c| c.is_ascii_lowercase()))
}

fn explain(text: &str, error: &SpannedError) -> Unreadable {
    let at = error.span.start;
    let depth = Code(text).fold(0i64, |depth, c| match c {
        '(' | '[' => depth + 1,
        ')' | ']' => depth - 1,
        _ => depth,
    });
    let last_line = text.trim_end().lines().count();
    let is_at_end = error.span.end.line >= last_line || error.code == ron::Error::ExpectedStringEnd;
    if depth > 0 && is_at_end || error.code == ron::Error::Eof {
        return Unreadable::CutOff { line: last_line };
    }
    let fault = match &error.code {
        ron::Error::NoSuchStructField { expected, found, .. } => {
            format!(
                "unknown field `{}`; the fields here are {}",
                excerpt(found),
                expected.join(", ")
            )
        }
        ron::Error::NoSuchEnumVariant { expected, found, .. } => {
            format!(
                "unknown name `{}`; the choices here are {}",
                excerpt(found),
                expected.join(", ")
            )
        }
        ron::Error::MissingStructField { field, .. } => format!("the field `{field}` is missing"),
        ron::Error::DuplicateStructField { field, .. } => {
            format!("the field `{field}` is given twice")
        }
        ron::Error::ExpectedString => "expected text in straight double quotes".to_owned(),
        ron::Error::ExpectedNamedStructLike("Session")
        | ron::Error::ExpectedDifferentStructName { expected: "Session", .. } => {
            "this is not a session, which starts with `Session(`".to_owned()
        }
        other => other.to_string().chars().filter(|c| !c.is_control()).take(300).collect(),
    };
    Unreadable::Malformed { line: at.line, column: at.col, fault }
}

/// The characters of RON that are outside its strings and comments.
struct Code<'a>(&'a str);

impl Code<'_> {
    fn skip_past(&mut self, end: &str) {
        self.0 = self.0.split_once(end).map_or("", |(_, rest)| rest);
    }
}

impl Iterator for Code<'_> {
    type Item = char;

    fn next(&mut self) -> Option<char> {
        loop {
            let mut rest = self.0.chars();
            match rest.next()? {
                '/' if self.0.starts_with("//") => self.skip_past("\n"),
                '/' if self.0.starts_with("/*") => self.skip_past("*/"),
                '"' => {
                    while rest.find(|c| matches!(c, '"' | '\\')) == Some('\\') {
                        rest.next();
                    }
                    self.0 = rest.as_str();
                }
                c => {
                    self.0 = rest.as_str();
                    return Some(c);
                }
            }
        }
    }
}
