//! Gap width against position.

use super::profile::{self, Profile};
use super::{Scene, name, width};
use crate::chart::kit::wording::{fraction, power};
use crate::chart::kit::{Align, Axis, Canvas, Key, Plot, Symbol};
use crate::explore::gaps::{Gap, Method};

pub fn draw(canvas: &mut Canvas, scene: &Scene) {
    let main = scene.main();
    let sentence = main.widest().map(|gap| match short_name(gap) {
        Some(simple) => format!(
            "Gaps are widest beside simple fractions: here {}, beside {simple}.",
            width(gap)
        ),
        None => format!("Gaps are widest beside simple fractions: here {}.", width(gap)),
    });
    scene.heading(canvas, "The gaps of", &sentence.unwrap_or_default());

    let profiles: Vec<Profile> =
        scene.surveys.iter().map(|survey| Profile::new(survey, |gap| gap.log2_width)).collect();
    let (ink, bits) = (canvas.ink, main.grid.bits());
    let key = |(index, profile): (usize, &Profile)| {
        Key::new(profile.symbol(index > 0), ink.series(index), name(&scene.surveys[index].grid))
    };
    let mut keys: Vec<Key> = profiles.iter().enumerate().map(key).collect();
    if main.method == Method::Sampled {
        keys[0] = Key::new(Symbol::Dot, ink.main, format!("{} at random", name(&main.grid)));
        keys.insert(1, Key::new(Symbol::Ring, ink.main, "beside simple fractions"));
    }
    let full = -(bits as f64);
    let half = if bits.is_multiple_of(2) {
        power(2, full / 2.0)
    } else {
        format!("√({})", power(2, full))
    };
    keys.push(Key::new(Symbol::Dashes, ink.third, format!("{half} (half of {bits} bits)")));
    keys.push(Key::new(Symbol::Dashes, ink.fourth, format!("{} (all of them)", power(2, full))));
    canvas.legend(&keys);

    let rect = canvas.rest(150.0);
    let y = profile::axis("gap width (log scale)", &profiles, &[full, full / 2.0]);
    let plot = Plot::new(canvas, rect, &Axis::across(scene.frame(), rect.width()), y);
    for (index, profile) in profiles.iter().enumerate() {
        profile.draw(canvas, &plot, ink.series(index), index > 0);
        profile.spots(canvas, &plot, index > 0, |_| String::new());
    }
    plot.draw_break(canvas);
    plot.level(canvas, full / 2.0, "", ink.third);
    plot.level(canvas, full, "", ink.fourth);
    label_widest(canvas, &plot, &profiles[0]);
    scene.mark(canvas, plot.area);
}

/// The gap's simpler end, if it is short enough to name.
fn short_name(gap: &Gap) -> Option<String> {
    Some(gap.simpler_end()).filter(|end| end.bits() <= 40).map(|end| fraction(end, 12))
}

/// Names the simple fractions beside the widest gaps, and gives the width of the very widest.
fn label_widest(canvas: &mut Canvas, plot: &Plot, profile: &Profile) {
    let font = canvas.small().coloured(canvas.ink.text);
    let widest = profile.highest((plot.area.width() / 36.0) as usize);
    let mut named = Vec::new();
    canvas.within(plot.area.grown(0.0, font.line_height()), |canvas| {
        for (rank, &(gap, height)) in widest.iter().enumerate() {
            let end = gap.simpler_end();
            let text = match short_name(gap) {
                _ if named.contains(&end) => continue,
                Some(simple) if rank == 0 => format!("gap {} at {simple}", width(gap)),
                Some(simple) => simple,
                None if rank < 3 => format!("gap {}", width(gap)),
                None => continue,
            };
            named.push(end);
            let (x, y) =
                plot.at((if *end == gap.left { gap.from } else { gap.to }.clamp(0.0, 1.0), height));
            let y = y - font.size / 2.0 - 5.0;
            let places = [Align::Centre, Align::Left, Align::Right].map(|align| ((x, y), align));
            canvas.tag(&text, &places, if rank == 0 { font.bold() } else { font });
        }
    });
}
