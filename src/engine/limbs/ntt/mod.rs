//! Products by the number-theoretic transform, in O(n log n).
//!
//! The limbs are the coefficients of a polynomial. Its cyclic product is found modulo three or four
//! primes of 50 bits, which fix each coefficient exactly (see [`Shape`]); carrying then gives the
//! product modulo B^len − 1. `kernel::ntt` explains the transform itself.
//!
//! A product needs the transform of one operand for every prime, and of the other for one prime at
//! a time: at most five times the shape, which is at most a sixth longer than the result.

mod shape;
#[cfg(test)]
mod tests;
mod walk;

pub(super) use shape::Shape;
use walk::{Block, Tree};

use crate::engine::kernel::ntt::{Line, PRIMES, Product, Workspace};

impl Shape {
    /// The cyclic product of `a` and `b`, which are no longer than the shape. So is `out`, and the
    /// carry out of it is returned.
    pub fn product(self, out: &mut [u64], a: &[u64], b: &[u64]) -> i128 {
        let square = std::ptr::eq(a, b);
        let mut room = Workspace::new((self.primes + usize::from(!square)) * self.lines);
        let (residues, other) = room.split_at_mut(self.primes * self.lines);
        self.run(|| {
            for (tree, lines) in self.trees(residues) {
                if !square {
                    tree.transform(other, b);
                }
                tree.convolve(lines, a, &|block| {
                    block.multiply(if square {
                        Product::Square
                    } else {
                        Product::Times(block.part_of(other))
                    });
                });
            }
            self.unload(out, residues)
        })
    }

    /// Transforms `limbs`, which are no longer than the shape, for use in many products.
    pub fn spectrum(self, limbs: &[u64]) -> Spectrum {
        let mut lines = self.workspace();
        self.run(|| self.trees(&mut lines).for_each(|(tree, out)| tree.transform(out, limbs)));
        Spectrum { shape: self, lines }
    }

    fn workspace(self) -> Workspace {
        Workspace::new(self.primes * self.lines)
    }

    fn trees(self, lines: &mut [Line]) -> impl Iterator<Item = (Tree<'static>, &mut [Line])> {
        PRIMES
            .iter()
            .map(move |prime| Tree { shape: self, prime })
            .zip(lines.chunks_mut(self.lines))
    }
}

/// A number's transforms.
pub(super) struct Spectrum {
    shape: Shape,
    lines: Workspace,
}

impl Spectrum {
    pub fn shape(&self) -> Shape {
        self.shape
    }

    /// [`Shape::product`] of this and `a`, in two thirds of the time.
    pub fn times(&self, out: &mut [u64], a: &[u64]) -> i128 {
        let (shape, mut residues) = (self.shape, self.shape.workspace());
        shape.run(|| {
            for (prime, (tree, lines)) in shape.trees(&mut residues).enumerate() {
                tree.convolve(lines, a, &|block| {
                    block.multiply(Product::Times(self.part(prime, block)));
                });
            }
            shape.unload(out, &residues)
        })
    }

    /// The cyclic sum or difference of two products. The shape must allow for the terms of both.
    pub fn dot(out: &mut [u64], products: [[&Self; 2]; 2], subtract: bool) -> i128 {
        let (shape, mut residues) = (products[0][0].shape, products[0][0].shape.workspace());
        shape.run(|| {
            for (prime, (tree, lines)) in shape.trees(&mut residues).enumerate() {
                tree.restore(lines, &|block| {
                    let [first, second] = products.map(|pair| pair.map(|x| x.part(prime, block)));
                    block.multiply(Product::Of(first));
                    block.multiply(if subtract {
                        Product::Minus(second)
                    } else {
                        Product::Plus(second)
                    });
                });
            }
            shape.unload(out, &residues)
        })
    }

    fn part(&self, prime: usize, block: &Block<'_>) -> &[Line] {
        block.part_of(&self.lines[prime * self.shape.lines..])
    }
}
