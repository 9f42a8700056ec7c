//! Big against GMP's mpz. Both sides allocate each result.

use mediant::Big;
use rug::Integer;

use crate::operands::{integer, to_gmp};
use crate::race::{Outcome, race};
use crate::table::{Size, Table, Target};

const PRODUCT_SIZES: [usize; 22] = [
    1,
    2,
    3,
    4,
    6,
    8,
    16,
    32,
    64,
    100,
    180,
    256,
    600,
    1024,
    4096,
    4200,
    11_000,
    16_384,
    65_536,
    150_000,
    600_000,
    1 << 20,
];
const SQUARE_SIZES: [usize; 11] =
    [4, 16, 64, 100, 256, 600, 4096, 11_000, 65_536, 600_000, 1 << 20];
const OTHER_SIZES: [usize; 6] = [4, 32, 256, 2048, 16_384, 200_000];

pub fn rows(table: &mut Table) {
    let mut rows = |work, sizes: &[usize], target: fn(_) -> _, measure: fn(_) -> _| {
        for &limbs in sizes {
            table.row(work, Size::Limbs(limbs), "GMP", target(limbs), || measure(limbs));
        }
    };
    rows("add", &[1, 2, 4, 5, 8], |_| Target::new(1.0, 0.9), add);
    rows("multiply", &PRODUCT_SIZES, product_target, |limbs| multiply(limbs, limbs));
    rows("square", &SQUARE_SIZES, product_target, square);
    rows("multiply by 20 times the size", &[100, 4096], product_target, |n| multiply(n, 20 * n));
    rows("divide", &OTHER_SIZES, other_target, divide);
    rows("square root", &OTHER_SIZES, other_target, square_root);
    rows("print", &OTHER_SIZES, other_target, print);
    rows("parse", &OTHER_SIZES, other_target, parse);
}

fn product_target(limbs: usize) -> Target {
    match limbs {
        ..=8 => Target::new(1.0, 0.9),
        9..64 => Target::new(0.8, 0.8),
        64..4096 => Target::new(2.0, 0.9),
        _ => Target::new(2.0, 1.5),
    }
}

fn other_target(limbs: usize) -> Target {
    if limbs >= 16_384 { Target::new(1.5, 0.9) } else { Target::NONE }
}

fn both(limbs: usize, seed: u64) -> (Big, Integer) {
    let ours = integer(limbs, seed);
    let theirs = to_gmp(&ours);
    (ours, theirs)
}

fn add(limbs: usize) -> Option<Outcome> {
    let ((a, x), (b, y)) = (both(limbs, 1), both(limbs, 2));
    race(|| &a + &b, || Integer::from(&x + &y))
}

fn multiply(limbs: usize, other_limbs: usize) -> Option<Outcome> {
    let ((a, x), (b, y)) = (both(limbs, 1), both(other_limbs, 2));
    assert!(to_gmp(&(&a * &b)) == Integer::from(&x * &y));
    race(|| &a * &b, || Integer::from(&x * &y))
}

fn square(limbs: usize) -> Option<Outcome> {
    let (a, x) = both(limbs, 1);
    assert!(to_gmp(&a.square()) == Integer::from(x.square_ref()));
    race(|| a.square(), || Integer::from(x.square_ref()))
}

/// Quotient and remainder of 2n limbs by n.
fn divide(limbs: usize) -> Option<Outcome> {
    let ((a, x), (b, y)) = (both(2 * limbs, 1), both(limbs, 2));
    assert!(to_gmp(&a.div_rem(&b).1) == Integer::from(&x % &y));
    race(|| a.div_rem(&b), || <(Integer, Integer)>::from(x.div_rem_ref(&y)))
}

fn square_root(limbs: usize) -> Option<Outcome> {
    let (a, x) = both(limbs, 1);
    assert!(to_gmp(&a.isqrt().ok()?) == Integer::from(x.sqrt_ref()));
    race(|| a.isqrt(), || Integer::from(x.sqrt_ref()))
}

fn print(limbs: usize) -> Option<Outcome> {
    let (a, x) = both(limbs, 1);
    assert!(a.to_string() == x.to_string());
    race(|| a.to_radix(10), || x.to_string_radix(10))
}

fn parse(limbs: usize) -> Option<Outcome> {
    let (a, x) = both(limbs, 1);
    let text = x.to_string();
    assert!(text.parse() == Ok(a));
    race(|| text.parse::<Big>(), || text.parse::<Integer>())
}
