//! Lenstra's elliptic curve method, on Montgomery's curves B·y² = x³ + A·x² + x.
//!
//! Modulo p a curve has about p points, but just how many differs from curve to curve. So unlike
//! p ± 1, a failure can be followed by a fresh try. Suyama's curves all have an order that 12
//! divides, which makes it likelier to be smooth.

use super::group::{self, Bounds, Group};
use crate::engine::big::Big;
use crate::engine::job;
use crate::engine::theory::parallel;
use crate::engine::theory::ring::{Ring, with_ring};

/// The first bound that best finds factors of some size, and how many curves that tends to take.
pub(super) struct Level {
    pub digits: u32,
    pub bound: u64,
    pub curves: u64,
}

pub(super) const LEVELS: [Level; 9] = [
    Level { digits: 9, bound: 150, curves: 8 },
    Level { digits: 12, bound: 500, curves: 14 },
    Level { digits: 15, bound: 2_000, curves: 30 },
    Level { digits: 20, bound: 11_000, curves: 100 },
    Level { digits: 25, bound: 50_000, curves: 320 },
    Level { digits: 30, bound: 250_000, curves: 760 },
    Level { digits: 35, bound: 1_000_000, curves: 1_900 },
    Level { digits: 40, bound: 3_000_000, curves: 5_400 },
    Level { digits: 45, bound: 11_000_000, curves: 11_400 },
];

/// The last of [`LEVELS`] repeats without end.
pub(super) fn level(index: usize) -> &'static Level {
    &LEVELS[index.min(LEVELS.len() - 1)]
}

/// A proper divisor of the odd composite `n`, from the first `curves` curves of a level.
pub(super) fn split(n: &Big, level_index: usize, curves: u64) -> Option<Big> {
    if curves == 0 {
        return None;
    }
    let level = level(level_index);
    let stage = format!("elliptic curves, for factors of {} digits", level.digits);
    job::report(&stage, Some(0.0));
    let bounds = Bounds::new(level.bound);
    let attempt = |curve: u64| {
        job::report(&stage, Some(curve as f32 / curves as f32));
        let sigma = (6 + curve + 100_000 * level_index as u64) as i64;
        with_ring!(n, [3, 4, 5, 6, 8], |ring| match Curve::suyama(ring, sigma) {
            Ok((curve, start)) => group::split(&curve, start, &bounds),
            Err(divisor) => (divisor != *n).then_some(divisor),
        })
    };
    parallel::search(0..curves, attempt, |divisor| divisor)
}

struct Curve<'a, R: Ring> {
    ring: &'a R,
    /// (A + 2)/4.
    shape: R::Residue,
}

/// The two points whose abscissa is x/z. The identity has z = 0.
#[derive(Clone)]
struct Point<T> {
    x: T,
    z: T,
}

impl<'a, R: Ring> Curve<'a, R> {
    /// Curve number `sigma` and a point on it, or else a divisor of n above 1.
    fn suyama(ring: &'a R, sigma: i64) -> Result<(Self, Point<R::Residue>), Big> {
        let (u, v) = (Big::from(sigma).square() - 5u8, Big::from(4 * sigma));
        let cube = |x: &Big| x.square() * x;
        let above = ring.residue(&(cube(&(&v - &u)) * (&u * 3u8 + &v)));
        let below = ring.residue(&(cube(&u) * &v * 16u8));
        let shape = ring.mul(&above, &ring.invert(&below)?);
        Ok((Self { ring, shape }, Point { x: ring.residue(&cube(&u)), z: ring.residue(&cube(&v)) }))
    }
}

impl<R: Ring> Group for Curve<'_, R> {
    type Ring = R;
    type Element = Point<R::Residue>;

    fn ring(&self) -> &R {
        self.ring
    }

    fn double(&self, a: &Self::Element) -> Self::Element {
        let ring = self.ring;
        let plus = ring.square(&ring.add(&a.x, &a.z));
        let minus = ring.square(&ring.sub(&a.x, &a.z));
        let four_xz = ring.sub(&plus, &minus);
        let scaled = ring.mul(&self.shape, &four_xz);
        Point { x: ring.mul(&plus, &minus), z: ring.mul(&four_xz, &ring.add(&minus, &scaled)) }
    }

    fn add(&self, a: &Self::Element, b: &Self::Element, other: &Self::Element) -> Self::Element {
        let ring = self.ring;
        let first = ring.mul(&ring.sub(&a.x, &a.z), &ring.add(&b.x, &b.z));
        let second = ring.mul(&ring.add(&a.x, &a.z), &ring.sub(&b.x, &b.z));
        let plus = ring.square(&ring.add(&first, &second));
        let minus = ring.square(&ring.sub(&first, &second));
        Point { x: ring.mul(&other.z, &plus), z: ring.mul(&other.x, &minus) }
    }

    fn witness(&self, a: &Self::Element) -> R::Residue {
        a.z.clone()
    }

    /// Each x/z, by inverting only the product of all the z.
    fn coordinates(&self, mut points: Vec<Self::Element>) -> Result<Vec<R::Residue>, Big> {
        let ring = self.ring;
        let mut product = ring.small(1);
        for point in &mut points {
            point.x = ring.mul(&point.x, &product);
            product = ring.mul(&product, &point.z);
        }
        let mut inverse = ring.invert(&product)?;
        for point in points.iter_mut().rev() {
            point.x = ring.mul(&point.x, &inverse);
            inverse = ring.mul(&inverse, &point.z);
        }
        Ok(points.into_iter().map(|point| point.x).collect())
    }
}
