//! A plotters backend that draws smooth edges into memory, in the built-in fonts.
//!
//! Plotters' own bitmap backend does not smooth wide lines or polygons. Here every shape becomes
//! closed outlines, which the rasteriser that sets the type fills by exact coverage.

use std::convert::Infallible;
use std::f32::consts::TAU;

use ab_glyph::{Font, PxScale, point};
use ab_glyph_rasterizer::Rasterizer;
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontStyle,
};

use crate::chart::fonts::{self, BASELINE, Glyph};
use crate::engine::job;

type Drawing = Result<(), DrawingErrorKind<Infallible>>;
type Pixel = (f32, f32);

/// Less coverage than this changes no pixel.
const FAINTEST: f32 = 0.004;

pub struct Raster {
    size: (u32, u32),
    units_per_pixel: u32,
    pixels: Vec<[u8; 3]>,
    coverage: Rasterizer,
}

impl Raster {
    pub fn new(size: (u32, u32), units_per_pixel: u32) -> Self {
        let pixels = vec![[0; 3]; size.0 as usize * size.1 as usize];
        Self { size, units_per_pixel, pixels, coverage: Rasterizer::new(0, 0) }
    }

    /// Red, green and blue for each pixel, row by row.
    pub fn pixels(&self) -> &[u8] {
        self.pixels.as_flattened()
    }

    fn length(&self, units: u32) -> f32 {
        units as f32 / self.units_per_pixel as f32
    }

    fn place(&self, (x, y): BackendCoord) -> Pixel {
        (x as f32 * self.length(1), y as f32 * self.length(1))
    }

    fn blend(&mut self, (x, y): (i32, i32), colour: BackendColor, coverage: f32) {
        let (width, height) = (self.size.0 as i32, self.size.1 as i32);
        if (0..width).contains(&x) && (0..height).contains(&y) {
            let alpha = coverage.min(1.0) * colour.alpha as f32;
            let pixel = &mut self.pixels[y as usize * width as usize + x as usize];
            for (old, new) in pixel.iter_mut().zip(<[u8; 3]>::from(colour.rgb)) {
                *old = (f32::from(*old) + (f32::from(new) - f32::from(*old)) * alpha + 0.5) as u8;
            }
        }
    }

    /// Fills outlines. Those that run the same way add up, and one that runs back cuts a hole.
    fn fill(&mut self, outlines: &[Vec<Pixel>], colour: BackendColor) -> Drawing {
        job::poll();
        let bounds = outlines.iter().flatten().map(|&(x, y)| [x, y, x, y]);
        let join = |a: [f32; 4], b: [f32; 4]| {
            [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]
        };
        let Some([left, top, right, bottom]) = bounds.reduce(join) else { return Ok(()) };
        let (left, top) = (left.floor() - 1.0, top.floor());
        let mut coverage = std::mem::replace(&mut self.coverage, Rasterizer::new(0, 0));
        coverage.reset((right - left) as usize + 2, (bottom - top) as usize + 1);
        for outline in outlines {
            let corners = outline.iter().map(|(x, y)| point(x - left, y - top));
            corners
                .clone()
                .zip(corners.cycle().skip(1))
                .for_each(|(a, b)| coverage.draw_line(a, b));
        }
        coverage.for_each_pixel_2d(|x, y, covered| {
            if covered > FAINTEST {
                self.blend((left as i32 + x as i32, top as i32 + y as i32), colour, covered);
            }
        });
        self.coverage = coverage;
        Ok(())
    }
}

fn circle((x, y): Pixel, radius: f32) -> Vec<Pixel> {
    let sides = (radius.sqrt() * 9.0).max(12.0).round();
    let corner = |n: u32| (n as f32 * TAU / sides).sin_cos();
    (0..sides as u32).map(corner).map(|(sin, cos)| (x + radius * cos, y + radius * sin)).collect()
}

/// The outline of a line: out along one side and back along the other, with bevelled corners.
fn stroke(points: &[Pixel], width: f32) -> Vec<Pixel> {
    let offset = |(a, b): (&Pixel, &Pixel)| {
        let scale = width / 2.0 / (b.0 - a.0).hypot(b.1 - a.1);
        let (x, y) = ((b.1 - a.1) * scale, (a.0 - b.0) * scale);
        [(a.0 + x, a.1 + y), (b.0 + x, b.1 + y)]
    };
    let segments = points.iter().zip(points.iter().skip(1));
    segments.clone().chain(segments.rev().map(|(a, b)| (b, a))).flat_map(offset).collect()
}

impl DrawingBackend for Raster {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        (self.size.0 * self.units_per_pixel, self.size.1 * self.units_per_pixel)
    }

    fn ensure_prepared(&mut self) -> Drawing {
        Ok(())
    }

    fn present(&mut self) -> Drawing {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, color: BackendColor) -> Drawing {
        self.fill_polygon([(x, y), (x + 1, y), (x + 1, y + 1), (x, y + 1)], &color)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        a: BackendCoord,
        b: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Drawing {
        let (near, far, colour) = (self.place(a), self.place(b), style.color());
        let is_aligned = [near.0, near.1, far.0, far.1].iter().all(|edge| edge.fract() == 0.0);
        if fill && is_aligned && colour.alpha == 1.0 {
            // Most of a picture's area is such blocks, and they need no smoothing.
            let width = self.size.0 as usize;
            let columns = (near.0 as usize).min(width)..(far.0 as usize).min(width);
            for row in self.pixels.chunks_mut(width).take(far.1 as usize).skip(near.1 as usize) {
                row[columns.clone()].fill(colour.rgb.into());
            }
            return Ok(());
        }
        let corners = [a, (b.0, a.1), b, (a.0, b.1), a];
        if fill { self.fill_polygon(corners, style) } else { self.draw_path(corners, style) }
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawing {
        let mut points: Vec<Pixel> = path.into_iter().map(|at| self.place(at)).collect();
        points.dedup();
        self.fill(&[stroke(&points, self.length(style.stroke_width()))], style.color())
    }

    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawing {
        let (centre, radius) = (self.place(centre), self.length(radius));
        if fill {
            return self.fill(&[circle(centre, radius)], style.color());
        }
        let half = self.length(style.stroke_width()) / 2.0;
        let mut hole = circle(centre, (radius - half).max(0.0));
        hole.reverse();
        self.fill(&[circle(centre, radius + half), hole], style.color())
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawing {
        self.fill(&[corners.into_iter().map(|at| self.place(at)).collect()], style.color())
    }

    /// Sets level text about the middle of its line, which is all that a picture asks for.
    fn draw_text<S: BackendTextStyle>(
        &mut self,
        text: &str,
        style: &S,
        at: BackendCoord,
    ) -> Drawing {
        let (em, bold) =
            (style.size() * f64::from(self.length(1)), matches!(style.style(), FontStyle::Bold));
        let (mut x, y) = self.place(at);
        x -= (fonts::width(text, bold) * em) as f32 * fonts::before_anchor(style.anchor().h_pos);
        let baseline = (y + (BASELINE * em) as f32).round();
        for glyph in text.chars().map(|character| Glyph::of(character, bold)) {
            let scale = PxScale::from(glyph.face.height_unscaled() * (glyph.unit() * em) as f32);
            let placed = glyph.id.with_scale_and_position(scale, point(x, baseline));
            if let Some(outline) = glyph.face.outline_glyph(placed) {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, covered| {
                    let at = (corner.x as i32 + x as i32, corner.y as i32 + y as i32);
                    self.blend(at, style.color(), covered);
                });
            }
            x += (glyph.advance() * em) as f32;
        }
        Ok(())
    }
}
