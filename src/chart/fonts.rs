//! The typefaces that are built in, so that a chart is the same on a machine with no fonts.

use std::sync::LazyLock;

use ab_glyph::{Font, FontRef, GlyphId};
use plotters_backend::text_anchor::HPos;

pub static REGULAR: &[u8] = include_bytes!("../../assets/fonts/Inter-Regular.otf");
pub static BOLD: &[u8] = include_bytes!("../../assets/fonts/Inter-SemiBold.otf");

/// How far below the middle of a line its baseline lies, in ems.
pub(super) const BASELINE: f64 = 0.36;

static FACES: LazyLock<[FontRef<'static>; 3]> = LazyLock::new(|| {
    [REGULAR, BOLD, dejavu::sans::regular()]
        .map(|bytes| FontRef::try_from_slice(bytes).expect("a built-in font is well formed"))
});

/// A character's shape in the first face that has it.
pub(super) struct Glyph {
    pub face: &'static FontRef<'static>,
    pub id: GlyphId,
}

impl Glyph {
    pub fn of(character: char, bold: bool) -> Self {
        let find = |face: &'static FontRef| Self { face, id: face.glyph_id(character) };
        let preferred = find(&FACES[usize::from(bold)]);
        if preferred.id.0 == 0 { find(&FACES[2]) } else { preferred }
    }

    /// The size in ems of the units in which its outline is given.
    pub fn unit(&self) -> f64 {
        f64::from(self.face.units_per_em().unwrap_or(1000.0)).recip()
    }

    /// How far it moves the pen, in ems.
    pub fn advance(&self) -> f64 {
        f64::from(self.face.h_advance_unscaled(self.id)) * self.unit()
    }
}

/// The share of a line of text that lies before its anchor.
pub fn before_anchor(anchor: HPos) -> f32 {
    match anchor {
        HPos::Left => 0.0,
        HPos::Center => 0.5,
        HPos::Right => 1.0,
    }
}

/// The length of a line of text, in ems.
pub(super) fn width(text: &str, bold: bool) -> f64 {
    text.chars().map(|character| Glyph::of(character, bold).advance()).sum()
}
