//! Products at the leaves of the tree, modulo x^N − t.

use super::field::{Field, Vector};
use super::{Direction, Line, Node, Prime, Step};

/// Where a factor's leaves are.
#[derive(Clone, Copy)]
pub enum Factor<'a> {
    /// In the output, which they give way to.
    InPlace,
    At(&'a [Line]),
}

/// How a product meets what the output holds. One product at most may follow the first.
#[derive(Clone, Copy)]
pub enum Merge {
    Replace,
    Add,
    Subtract,
}

/// Multiplies all the leaves, which are `levels` below `node`.
pub struct Leaves<'a> {
    pub prime: &'a Prime,
    pub node: Node,
    pub levels: u32,
    pub factors: [Factor<'a>; 2],
    pub merge: Merge,
    pub out: &'a mut [Line],
}

impl Step for Leaves<'_> {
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
        let mut twiddle = zero;
        for (leaf, out) in self.out.as_chunks_mut::<N>().0.iter_mut().enumerate() {
            twiddle = match leaf % 2 {
                0 => level.twiddle(field, parents.index + leaf / 2),
                _ => zero - twiddle,
            };
            let (left, right) = (self.factors[0].leaf(leaf, out), self.factors[1].leaf(leaf, out));
            // As x^N is the twiddle, b[0] holds the coefficients of x^-N to x^-1.
            let (mut a, mut b) = ([zero; N], [[zero; N]; 2]);
            for i in 0..N {
                a[i] = field.reduce(Vector::load(&left[i]));
                b[1][i] = field.reduce(Vector::load(&right[i]));
            }
            for i in 1..N {
                b[0][i] = field.mul(b[1][i], twiddle);
            }
            for (k, out) in out.iter_mut().enumerate() {
                let product = field.dot(&a, &b.as_flattened()[k + 1..]);
                *out = match self.merge {
                    Merge::Replace => product.line(),
                    Merge::Add => (F::Vector::load(out) + product).line(),
                    Merge::Subtract => (F::Vector::load(out) - product).line(),
                };
            }
        }
    }
}

impl<'a> Factor<'a> {
    #[inline(always)]
    fn leaf<const N: usize>(self, index: usize, out: &'a [Line; N]) -> &'a [Line; N] {
        match self {
            Self::InPlace => out,
            Self::At(lines) => &lines.as_chunks().0[index],
        }
    }
}
