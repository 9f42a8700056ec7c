//! A value's header and words, with the slash where it has floated to.

use crate::chart::kit::wording::{abridged, counted, integer};
use crate::chart::kit::{Align, Canvas, Font, Rect};
use crate::chart::theme::Colour;
use crate::explore::inspect::{Inspection, Storage, Words};

const SLASH: f64 = 20.0;

/// One box of the row.
struct Cell {
    text: String,
    read_out: String,
    colour: Colour,
}

pub fn draw(canvas: &mut Canvas, inspection: &Inspection, storage: &Storage) {
    let is_limbs = storage.base.bits() > 64;
    let (name, noun) = match storage.base.to_u64() {
        None => ("Storage in 64-bit limbs".to_owned(), "limb"),
        Some(2) => ("Storage in bits".to_owned(), "bit"),
        Some(base) => (format!("Storage in base {base}"), "word"),
    };
    canvas.section(&name, &note(inspection, storage, noun));
    let font = if is_limbs { canvas.small().coloured(canvas.ink.text) } else { canvas.body() };
    let row = canvas.take(font.line_height() + 12.0);
    let captions = canvas.take(canvas.small().line_height() + 2.0);
    let left = header(canvas, row, captions, storage) + 12.0;

    let Storage { numerator, denominator, .. } = storage;
    let free =
        storage.budget.map_or(0, |budget| budget.saturating_sub(storage.used() as u64) as usize);
    let lengths = [numerator.length, denominator.length, free];
    let room = row.right - left - SLASH;
    let digits = if is_limbs { 16 } else { (&storage.base - 1).to_string().len() };
    let widths =
        |digits: usize| font.width("0") * digits as f64 + if digits > 1 { 10.0 } else { 3.0 };
    // Long words are cut short before any word is left out.
    let total: usize = lengths.iter().map(|&length| length.max(1)).sum();
    let digits = if widths(digits) * total as f64 > room {
        digits.min(if canvas.is_compact() { 5 } else { 9 })
    } else {
        digits
    };
    let slots = share(lengths, (room / widths(digits)) as usize);
    let width = (room / slots.iter().sum::<usize>() as f64).min(widths(digits).max(44.0) + 24.0);

    let ink = canvas.ink;
    let write = |word: u64| if is_limbs { format!("{word:016X}") } else { word.to_string() };
    let mut x = left;
    for (part, (words, name, colour)) in [
        (Some(numerator), "numerator", ink.main),
        (Some(denominator), "denominator", ink.second),
        (None, "free", ink.rule),
    ]
    .into_iter()
    .enumerate()
    {
        let cells = cells(words, lengths[part], slots[part], colour, |index, word| {
            (
                abridged(&write(word), digits),
                format!(
                    "{noun} {index} of the {name}\n{}{}",
                    if is_limbs { "0x" } else { "" },
                    write(word)
                ),
            )
        });
        let start = x;
        for cell in cells {
            draw_cell(canvas, Rect { left: x, right: x + width, ..row }, cell, font);
            x += width;
        }
        let caption = if lengths[part] == 0 { "no words: 1" } else { name };
        if x > start {
            canvas.label(
                caption,
                &[((start.midpoint(x), captions.centre().1 + 1.0), Align::Centre)],
                canvas.small(),
            );
        }
        if part == 0 {
            canvas.line(
                &[(x + 5.0, row.bottom + 2.0), (x + SLASH - 6.0, row.top - 2.0)],
                ink.text,
                2.4,
            );
            x += SLASH;
        }
    }
    if let Some(budget) = storage.budget.filter(|_| slots != lengths && storage.used() > 0) {
        gauge(canvas, left, lengths, budget);
    }
}

fn note(inspection: &Inspection, storage: &Storage, noun: &str) -> String {
    let (used, value) = (storage.used(), inspection.number.value.ratio());
    let against = match (storage.budget, inspection.system.limit()) {
        (Some(budget), _) if used as u64 <= budget => {
            format!("{used} of {}", counted(budget as usize, noun))
        }
        (Some(budget), _) => {
            format!("{}, kept whole though the budget is {budget}", counted(used, noun))
        }
        (None, Some(limit)) if storage.base.bits() <= 64 => {
            let verdict = if inspection.system.fits(value) { "within" } else { "kept whole, past" };
            format!(
                "{}, {verdict} the system's limit of {}",
                counted(used, noun),
                integer(limit, 16)
            )
        }
        (None, _) => counted(used, noun),
    };
    format!("{against}; least significant first")
}

/// Draws the sign and both lengths, and gives their right edge.
fn header(canvas: &mut Canvas, row: Rect, captions: Rect, storage: &Storage) -> f64 {
    let font = canvas.body().bold();
    let fields = [
        (if storage.negative { "−" } else { "+" }.to_owned(), "the sign", canvas.ink.text),
        (storage.numerator.length.to_string(), "the length of the numerator", canvas.ink.main),
        (
            storage.denominator.length.to_string(),
            "the length of the denominator",
            canvas.ink.second,
        ),
    ];
    let mut x = row.left;
    for (text, meaning, colour) in fields {
        let right = x + font.width(&text).max(font.size * 0.8) + 12.0;
        let read_out = if text == "0" {
            format!("{meaning}\nzero stands for the number 1")
        } else {
            meaning.into()
        };
        draw_cell(
            canvas,
            Rect { left: x, right, ..row },
            Cell { text, read_out, colour: canvas.ink.faint },
            font.coloured(colour),
        );
        x = right;
    }
    let caption = if canvas.is_compact() { "header" } else { "sign, lengths" };
    canvas.text(caption, (row.left, captions.centre().1 + 1.0), Align::Left, canvas.small());
    x
}

/// How many boxes each part gets, out of `room`. An empty numerator or denominator has one.
fn share(lengths: [usize; 3], room: usize) -> [usize; 3] {
    let wanted = [lengths[0].max(1), lengths[1].max(1), lengths[2]];
    let capped = |cap: usize| [wanted[0].min(cap), wanted[1].min(cap), wanted[2].min(cap)];
    let fits = |slots: &[usize; 3]| slots.iter().sum::<usize>() <= room;
    (1..=room.min(120)).rev().map(capped).find(fits).unwrap_or(capped(1))
}

/// The boxes of one part, with an ellipsis for the middle if it has too few slots.
fn cells(
    words: Option<&Words>,
    length: usize,
    slots: usize,
    colour: Colour,
    describe: impl Fn(usize, u64) -> (String, String),
) -> Vec<Cell> {
    let cell = |slot: usize| {
        let index =
            if length <= slots || slot < slots / 2 { slot } else { length - (slots - slot) };
        let (text, read_out) = match words.map(|words| words.get(index)) {
            _ if length == 0 => (String::new(), "a length of zero stands for 1".into()),
            _ if length > slots && slot == slots / 2 => {
                ("…".into(), format!("{} more", length - slots + 1))
            }
            Some(Some(word)) => describe(index, word),
            _ => (String::new(), "not in use".into()),
        };
        Cell { text, read_out, colour }
    };
    (0..slots).map(cell).collect()
}

fn draw_cell(canvas: &mut Canvas, rect: Rect, Cell { text, read_out, colour }: Cell, font: Font) {
    let rect = Rect { right: rect.right - 2.0, ..rect };
    if text.is_empty() {
        let corners = rect.grown(-0.5, -0.5).corners();
        (0..4).for_each(|side| canvas.dashed(corners[side], corners[(side + 1) % 4], colour, 1.0));
    } else {
        canvas.block(rect, canvas.ink.tint(colour, 0.17));
        canvas.block(Rect { top: rect.bottom - 2.0, ..rect }, colour);
        let font = font.sized(font.size * (rect.width() / font.width(&text)).min(1.0));
        canvas.text(&text, rect.centre(), Align::Centre, font);
    }
    canvas.spot(rect, read_out, None);
}

/// The two lengths to scale against the budget, for a row that leaves words out.
fn gauge(canvas: &mut Canvas, left: f64, lengths: [usize; 3], budget: u64) {
    let strip = Rect { left, ..canvas.take(9.0) }.grown(0.0, -1.5);
    let total = lengths.iter().sum::<usize>() as f64;
    let mut x = strip.left;
    for (length, colour) in
        lengths.into_iter().zip([canvas.ink.main, canvas.ink.second, canvas.ink.grid])
    {
        let right = x + strip.width() * length as f64 / total;
        canvas.block(Rect { left: x, right, ..strip }, colour);
        x = right;
    }
    let end = strip.left + strip.width() * budget as f64 / total;
    canvas.line(&[(end, strip.top - 3.0), (end, strip.bottom + 3.0)], canvas.ink.text, 1.5);
    canvas.text("to scale", (strip.left - 12.0, strip.centre().1), Align::Right, canvas.small());
    canvas.spot(strip, format!("the budget of {budget} ends at the mark"), None);
}
