//! The gcd, mediant rounding, exact sums and continued fractions.

use mediant::{Flash, Ratio, System};
use rug::{Integer, Rational};

use crate::gp::gp_seconds;
use crate::operands::{integer, to_gmp};
use crate::race::{growth, race, race_timed};
use crate::table::{Size, Table, Target};

type Operation = fn(&Flash, &Flash) -> Flash;

/// Pairs of operands. Short ones are many, or the CPU would learn the branches of Euclid's
/// algorithm by heart.
fn pairs<T>(limbs: usize, operand: impl Fn(u64) -> T) -> Vec<[T; 2]> {
    (0..(8192 / limbs as u64).max(1))
        .map(|pair| [operand(2 * pair), operand(2 * pair + 1)])
        .collect()
}

/// Each call of the result works on the next pair.
fn in_turn<T, R>(pairs: Vec<[T; 2]>, work: impl Fn(&T, &T) -> R) -> impl FnMut() -> R {
    let mut turn = 0;
    move || {
        turn = if turn + 1 == pairs.len() { 0 } else { turn + 1 };
        work(&pairs[turn][0], &pairs[turn][1])
    }
}

fn our_gcd(limbs: usize) -> impl FnMut() -> mediant::Big {
    in_turn(pairs(limbs, |seed| integer(limbs, seed)), |a, b| a.gcd(b))
}

pub fn gmp_gcd(limbs: usize) -> impl FnMut() -> Integer {
    in_turn(pairs(limbs, |seed| to_gmp(&integer(limbs, seed))), |a, b| a.gcd_ref(b).into())
}

/// An operation on members of `words:W` that fill it, each with a bound.
fn in_words(words: usize, operation: Operation) -> impl FnMut() -> Flash {
    let system: System = format!("words:{words}").parse().unwrap();
    let member = |seed: u64| {
        let part = |seed| integer(words / 2 + 1, seed);
        Flash::new(Ratio::new(part(2 * seed), part(2 * seed + 1)).unwrap(), &system).unwrap()
    };
    in_turn(pairs(words, member), operation)
}

pub fn rows(table: &mut Table) {
    for limbs in [4, 16, 64, 256, 1024, 4096, 16_384, 65_536] {
        let target = match limbs {
            16 | 1024 => Target::new(1.0, 0.9),
            16_384.. => Target::new(1.5, 0.9),
            _ => Target::NONE,
        };
        table
            .row("gcd", Size::Limbs(limbs), "GMP", target, || race(our_gcd(limbs), gmp_gcd(limbs)));
    }
    let (multiply, add): (Operation, Operation) = (|a, b| a * b, |a, b| a + b);
    for (work, operation) in [("flash multiply", multiply), ("flash add", add)] {
        for words in [4, 16, 64, 1024] {
            let target = if words == 4 { Target::NONE } else { Target::new(1.0, 0.7) };
            table.row(work, Size::Words(words), "GMP's gcd", target, || {
                race(in_words(words, operation), gmp_gcd(words))
            });
        }
    }
    table.row("harmonic sum", Size::Terms(100_000), "GMP's mpq", Target::new(1.0, 0.7), || {
        race(
            || (1..=100_000u32).fold(Ratio::ZERO, |sum, k| sum + Ratio::from(k).recip()),
            || (1..=100_000u32).fold(Rational::new(), |sum, k| sum + Rational::from((1, k))),
        )
    });
    let target = Target::new(10.0, 7.0);
    table.row("continued fraction of π", Size::Terms(100_000), "PARI/GP", target, || {
        // Both sides have π cached. A rounding is a convergent, so its terms are π's own.
        let system: System = "bits:346000".parse().unwrap();
        let terms = || Flash::pi(&system).unwrap().ratio().first_terms(100_000);
        assert_eq!(terms().len(), 100_000);
        let setup = "default(realbitprecision, 346000);\nx = Pi";
        race_timed(terms, || gp_seconds(setup, "contfrac(x, , 100000)"))
    });
    table.at_most("gcd: time for 163,840 limbs over 16,384", 22.0, || {
        growth(our_gcd(16_384), our_gcd(163_840))
    });
    table.at_most("rounded product: time for 163,840 words over 16,384", 22.0, || {
        growth(in_words(16_384, multiply), in_words(163_840, multiply))
    });
}
