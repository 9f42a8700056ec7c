//! The plot of our speed over GMP's against size.

use std::error::Error;
use std::path::Path;

use mediant::engine::kernel;
use plotters::prelude::*;

use crate::table::{Point, Size};

const SERIES: [(&str, RGBColor); 7] = [
    ("multiply", RGBColor(0, 114, 178)),
    ("square", RGBColor(86, 180, 233)),
    ("divide", RGBColor(213, 94, 0)),
    ("square root", RGBColor(230, 159, 0)),
    ("print", RGBColor(0, 158, 115)),
    ("parse", RGBColor(120, 120, 120)),
    ("gcd", RGBColor(204, 121, 167)),
];

/// The points of one kind of work, as (log₂ limbs, ratio).
fn series(points: &[Point], work: &str) -> Vec<(f64, f64)> {
    let place = |point: &Point| match point.size {
        Size::Limbs(limbs) if point.work == work => Some(((limbs as f64).log2(), point.ratio)),
        _ => None,
    };
    points.iter().filter_map(place).collect()
}

pub fn draw(points: &[Point], file: &Path) -> Result<(), Box<dyn Error>> {
    let lines = SERIES.map(|(work, colour)| (work, colour, series(points, work)));
    let top = lines.iter().flat_map(|line| &line.2).fold(2.0, |top, point| point.1.max(top));

    let area = SVGBackend::new(file, (860, 480)).into_drawing_area();
    area.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&area)
        .caption(format!("Speed over GMP's, one thread, {}", kernel::path()), ("sans-serif", 22))
        .margin(16)
        .margin_right(40)
        .x_label_area_size(48)
        .y_label_area_size(44)
        .build_cartesian_2d(0.0..20.01, 0.0..top.ceil())?;
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(BLACK.mix(0.08))
        .label_style(("sans-serif", 16))
        .x_desc("limbs of 64 bits")
        .x_labels(11)
        .x_label_formatter(&|exponent: &f64| format!("{:.0}", exponent.exp2()))
        .y_label_formatter(&|ratio| format!("{ratio}×"))
        .draw()?;
    chart.draw_series([PathElement::new([(0.0, 1.0), (20.0, 1.0)], BLACK)])?;
    for (work, colour, line) in lines {
        let stroke = colour.stroke_width(2);
        chart.draw_series(line.iter().map(|&point| Circle::new(point, 3, colour.filled())))?;
        chart
            .draw_series([PathElement::new(line, stroke)])?
            .label(work)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], stroke));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::Coordinate(80, 4))
        .label_font(("sans-serif", 16))
        .background_style(WHITE.mix(0.85))
        .draw()?;
    Ok(area.present()?)
}
