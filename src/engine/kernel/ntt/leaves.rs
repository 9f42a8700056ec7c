//! Products at the leaves of the tree, modulo x^N − t.

use super::field::{Field, Vector, unrolled};
use super::{Direction, Kernel, Line, Node, Prime};

/// What the leaves of the output become.
#[derive(Clone, Copy)]
pub enum Product<'a> {
    /// Their own squares.
    Square,
    /// Their products with these.
    Times(&'a [Line]),
    /// The products of these.
    Of([&'a [Line]; 2]),
    /// The products of these, added to earlier products.
    Plus([&'a [Line]; 2]),
    /// Likewise, subtracted.
    Minus([&'a [Line]; 2]),
}

/// Multiplies all the leaves, which are `levels` below `node`.
pub struct Leaves<'a> {
    pub prime: &'a Prime,
    pub node: Node,
    pub levels: u32,
    pub product: Product<'a>,
    pub out: &'a mut [Line],
}

impl Kernel for Leaves<'_> {
    type Output = ();

    #[inline(always)]
    fn on<F: Field>(self) {
        match self.out.len() >> self.levels {
            4 => self.multiply::<F, 4>(),
            5 => self.multiply::<F, 5>(),
            6 => self.multiply::<F, 6>(),
            7 => self.multiply::<F, 7>(),
            len => unreachable!("a leaf of {len} coefficients"),
        }
    }
}

impl Leaves<'_> {
    #[inline(always)]
    fn multiply<F: Field, const N: usize>(self) {
        let (field, zero) = (F::new(self.prime), F::Vector::splat(0.0));
        let parents = self.node.below(self.levels - 1, 0);
        let level = self.prime.level(Direction::Forward, parents.depth);
        for part in 0..F::Vector::PARTS {
            let mut twiddle = zero;
            for (leaf, out) in self.out.as_chunks_mut::<N>().0.iter_mut().enumerate() {
                twiddle = match leaf % 2 {
                    0 => level.twiddle(field, parents.index + leaf / 2, part),
                    _ => zero - twiddle,
                };
                let [left, right]: [&[Line; N]; 2] = match self.product {
                    Product::Square => {
                        square(field, out, part, twiddle);
                        continue;
                    }
                    Product::Times(other) => [out, &other.as_chunks().0[leaf]],
                    Product::Of([a, b]) | Product::Plus([a, b]) | Product::Minus([a, b]) => {
                        [&a.as_chunks().0[leaf], &b.as_chunks().0[leaf]]
                    }
                };
                let a: [_; N] = reduced(field, left, part);
                let (b, mut products) = (extended(field, right, part, twiddle, N - 1), a);
                unrolled!(|k in ..N| products[k] = field.dot(&a, &b.as_flattened()[k + 1..]));
                if let Product::Plus(_) | Product::Minus(_) = self.product {
                    for (product, out) in products.iter_mut().zip(&*out) {
                        let earlier = F::Vector::load(out, part);
                        *product = field.reduce(match self.product {
                            Product::Plus(_) => earlier + *product,
                            _ => earlier - *product,
                        });
                    }
                }
                unrolled!(|k in ..N| products[k].store(&mut out[k], part));
            }
        }
    }
}

#[inline(always)]
fn reduced<F: Field, const N: usize>(field: F, leaf: &[Line; N], part: usize) -> [F::Vector; N] {
    let mut reduced = [F::Vector::splat(0.0); N];
    for (reduced, line) in reduced.iter_mut().zip(leaf) {
        *reduced = field.reduce(Vector::load(line, part));
    }
    reduced
}

/// The coefficients of x^−N to x^(N−1), of which only `below` of the negative powers are filled in.
/// As x^N is the twiddle, those are the top ones again, times the twiddle. All are within 9/16.
#[inline(always)]
fn extended<F: Field, const N: usize>(
    field: F,
    leaf: &[Line; N],
    part: usize,
    twiddle: F::Vector,
    below: usize,
) -> [[F::Vector; N]; 2] {
    let (mut both, twiddle) = ([reduced(field, leaf, part); 2], field.factor(twiddle));
    for wrapped in &mut both[0][N - below..] {
        *wrapped = field.mul(*wrapped, twiddle);
    }
    both
}

/// The terms of a square's coefficient come in equal pairs around x^(k/2). So this takes those from
/// the middle up and doubles them, except where a coefficient meets itself.
#[inline(always)]
fn square<F: Field, const N: usize>(
    field: F,
    leaf: &mut [Line; N],
    part: usize,
    twiddle: F::Vector,
) {
    let both = extended(field, leaf, part, twiddle, N / 2);
    unrolled!(|k in ..N| square_term(field, &both, k / 2, k % 2).store(&mut leaf[k], part));
}

/// The square's coefficient of x^(2·half + odd).
#[inline(always)]
fn square_term<F: Field, const N: usize>(
    field: F,
    both: &[[F::Vector; N]; 2],
    half: usize,
    odd: usize,
) -> F::Vector {
    let (terms, mut upper) = ((N - odd) / 2 + 1, both[1]);
    for (step, upper) in upper[..terms].iter_mut().enumerate() {
        let x = both[1][half + odd + step];
        *upper = if (2 * step + odd).is_multiple_of(N) { x } else { x + x };
    }
    field.dot(&upper[..terms], &both.as_flattened()[N + half + 1 - terms..])
}
