//! The levels between the lanes' roots and the leaves, two at a time.
//!
//! Values stay within 2¾ on the way down and within 1 on the way up, so that nothing multiplied by
//! a twiddle passes 4.

use super::field::{Field, Vector};
use super::primes::Level;
use super::{Direction, Kernel, Line, Node, Prime};

/// A pass takes so many lines of each quarter at a time, which stay in the cache for every part.
const RUN_LINES: usize = 32;

/// The two levels below `node`, on matching parts of its four quarters.
pub struct Pass<'a> {
    pub prime: &'a Prime,
    pub direction: Direction,
    pub node: Node,
    pub quarters: [&'a mut [Line]; 4],
}

impl Kernel for Pass<'_> {
    type Output = ();

    #[inline(always)]
    fn on<F: Field>(self) {
        let Self { prime, direction, node, quarters } = self;
        let levels = [prime.level(direction, node.depth), prime.level(direction, node.depth + 1)];
        let [a, b, c, d] = quarters;
        let low = a.chunks_mut(RUN_LINES).zip(b.chunks_mut(RUN_LINES));
        for ((a, b), (c, d)) in low.zip(c.chunks_mut(RUN_LINES).zip(d.chunks_mut(RUN_LINES))) {
            two_levels(F::new(prime), direction, levels, node.index, [a, b, c, d]);
        }
    }
}

/// All the `count` levels between `node` and the leaves, for a block that fits the cache.
pub struct Levels<'a> {
    pub prime: &'a Prime,
    pub direction: Direction,
    pub node: Node,
    pub count: u32,
    pub block: &'a mut [Line],
}

impl Kernel for Levels<'_> {
    type Output = ();

    #[inline(always)]
    fn on<F: Field>(self) {
        let Self { prime, direction, node, count, block } = self;
        let (field, odd) = (F::new(prime), count % 2);
        if odd == 1 && direction == Direction::Forward {
            one_level(field, direction, prime.level(direction, node.depth), node.index, block);
        }
        for pass in 0..count / 2 {
            let done = match direction {
                Direction::Forward => odd + 2 * pass,
                Direction::Inverse => count - 2 - 2 * pass,
            };
            let Node { depth, index } = node.below(done, 0);
            let levels = [prime.level(direction, depth), prime.level(direction, depth + 1)];
            let (quarter, mut rest) = (block.len() >> (done + 2), &mut *block);
            for index in index..index + (1 << done) {
                let (a, b, c, d);
                (a, rest) = rest.split_at_mut(quarter);
                (b, rest) = rest.split_at_mut(quarter);
                (c, rest) = rest.split_at_mut(quarter);
                (d, rest) = rest.split_at_mut(quarter);
                two_levels(field, direction, levels, index, [a, b, c, d]);
            }
        }
        if odd == 1 && direction == Direction::Inverse {
            one_level(field, direction, prime.level(direction, node.depth), node.index, block);
        }
    }
}

#[inline(always)]
fn one_level<F: Field>(
    field: F,
    direction: Direction,
    level: &Level,
    index: usize,
    block: &mut [Line],
) {
    let (low, high) = block.split_at_mut(block.len() / 2);
    for part in 0..F::Vector::PARTS {
        let twiddle = field.factor(level.twiddle(field, index, part));
        for (low, high) in low.iter_mut().zip(&mut *high) {
            let (a, b) = (F::Vector::load(low, part), F::Vector::load(high, part));
            let (a, b) = match direction {
                Direction::Forward => down(field, field.reduce(a), b, twiddle),
                Direction::Inverse => (field.reduce(a + b), field.mul(a - b, twiddle)),
            };
            a.store(low, part);
            b.store(high, part);
        }
    }
}

#[inline(always)]
fn two_levels<F: Field>(
    field: F,
    direction: Direction,
    [upper, lower]: [&Level; 2],
    index: usize,
    [first, second, third, fourth]: [&mut [Line]; 4],
) {
    for part in 0..F::Vector::PARTS {
        let top = field.factor(upper.twiddle(field, index, part));
        let left = field.factor(lower.twiddle(field, 2 * index, part));
        let right = field.factor(lower.twiddle(field, 2 * index + 1, part));
        let lines = first.iter_mut().zip(&mut *second).zip(third.iter_mut().zip(&mut *fourth));
        for ((first, second), (third, fourth)) in lines {
            let (a, b) = (F::Vector::load(first, part), F::Vector::load(second, part));
            let (c, d) = (F::Vector::load(third, part), F::Vector::load(fourth, part));
            let ((a, b), (c, d)) = match direction {
                Direction::Forward => {
                    let (b, d) = down(field, b, d, top); // 3.6
                    let (a, c) = down(field, field.reduce(a), c, top); // 1.35
                    (down(field, a, b, left), down(field, c, d, right)) // 2.3
                }
                Direction::Inverse => {
                    let ((a, b), (c, d)) = (up(field, a, b, left), up(field, c, d, right)); // 2, ¾
                    let (a, c) = up(field, a, c, top); // 4, 1
                    let (b, d) = up(field, b, d, top); // 1½, 0.7
                    ((field.reduce(a), field.reduce(b)), (c, d))
                }
            };
            a.store(first, part);
            b.store(second, part);
            c.store(third, part);
            d.store(fourth, part);
        }
    }
}

#[inline(always)]
pub fn down<F: Field>(
    field: F,
    low: F::Vector,
    high: F::Vector,
    twiddle: F::Factor,
) -> (F::Vector, F::Vector) {
    let turned = field.mul(high, twiddle);
    (low + turned, low - turned)
}

#[inline(always)]
pub fn up<F: Field>(
    field: F,
    left: F::Vector,
    right: F::Vector,
    inverse_twiddle: F::Factor,
) -> (F::Vector, F::Vector) {
    (left + right, field.mul(left - right, inverse_twiddle))
}
