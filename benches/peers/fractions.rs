//! Fractions of a word or two, mediant rounding, exact sums and continued fractions.

use mediant::{Flash, Ratio, System};
use rug::{Assign, Integer, Rational};

use crate::flint::{self, Fmpq};
use crate::gp::gp_seconds;
use crate::operands::{integer, to_gmp};
use crate::race::{NamedOutcome, growth, in_turn, peer, race, race_fastest, race_timed};
use crate::table::{Size, Table, Target};

type Operation = fn(&Flash, &Flash) -> Flash;

/// Pairs of operands. Short ones are many, or the CPU would learn the branches of Euclid's
/// algorithm by heart.
fn pairs<T>(limbs: usize, operand: impl Fn(u64) -> T) -> Vec<[T; 2]> {
    (0..(8192 / limbs as u64).max(1))
        .map(|pair| [operand(2 * pair), operand(2 * pair + 1)])
        .collect()
}

fn our_gcd(limbs: usize) -> impl FnMut() -> mediant::Big {
    in_turn(pairs(limbs, |seed| integer(limbs, seed)), |[a, b]| a.gcd(b))
}

pub fn gmp_gcd(limbs: usize) -> impl FnMut() -> Integer {
    in_turn(pairs(limbs, |seed| to_gmp(&integer(limbs, seed))), |[a, b]| a.gcd_ref(b).into())
}

/// An operation on members of `words:W` that fill it, each with a bound.
fn in_words(words: usize, operation: Operation) -> impl FnMut() -> Flash {
    let system: System = format!("words:{words}").parse().unwrap();
    let member = |seed: u64| {
        let part = |seed| integer(words / 2 + 1, seed);
        Flash::new(Ratio::new(part(2 * seed), part(2 * seed + 1)).unwrap(), &system).unwrap()
    };
    in_turn(pairs(words, member), move |[a, b]| operation(a, b))
}

const SHORT_FRACTIONS: usize = 1024;

/// Random fractions whose parts have up to so many bits each.
fn short_fractions(bits: usize) -> Vec<Ratio> {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut part = || mediant::Big::from(rng.u64(1..1 << bits));
    (0..SHORT_FRACTIONS).map(|_| Ratio::new(part(), part()).unwrap()).collect()
}

/// Each call of the result works on the next of all the pairs of `fractions`. A recent CPU learns
/// the branches of a few thousand short gcds by heart, and a million stored pairs miss the cache.
fn on_every_pair<T, R>(
    fractions: &[Ratio],
    convert: impl Fn(&Ratio) -> T,
    mut work: impl FnMut(&T, &T) -> R,
) -> impl FnMut() -> R {
    let operands: Vec<T> = fractions.iter().map(convert).collect();
    let mut turn = 0;
    move || {
        turn += 1;
        let other = turn + 1 + turn / SHORT_FRACTIONS;
        work(&operands[turn % SHORT_FRACTIONS], &operands[other % SHORT_FRACTIONS])
    }
}

/// Races `ours` against the peers' exact sums, or products, of `fractions`.
fn race_exact<T>(ours: impl FnMut() -> T, fractions: &[Ratio], add: bool) -> NamedOutcome<'static> {
    let (mut flint_out, mut gmp_out) = (Fmpq::new(&[], &[1]), Rational::new());
    let operation = if add { flint::fmpq_add } else { flint::fmpq_mul };
    let flint = on_every_pair(
        fractions,
        |x| Fmpq::new(x.num().limbs(), x.den().limbs()),
        |a, b| operation(&mut flint_out, a, b),
    );
    let gmp = on_every_pair(
        fractions,
        |x| Rational::from((to_gmp(x.num()), to_gmp(x.den()))),
        |a, b| if add { gmp_out.assign(a + b) } else { gmp_out.assign(a * b) },
    );
    race_fastest(ours, [peer("FLINT", flint), peer("GMP", gmp)])
}

fn short_rows(table: &mut Table) {
    for (work, add) in [("add fractions", true), ("multiply fractions", false)] {
        for bits in [15, 30, 60] {
            table.row_of_fastest(work, Size::Bits(bits), Target::of(1.2), || {
                let fractions = short_fractions(bits);
                let operate = |a: &Ratio, b: &Ratio| if add { a + b } else { a * b };
                race_exact(on_every_pair(&fractions, Ratio::clone, operate), &fractions, add)
            });
        }
    }
    let work = "rounded add in `bits:24`, against an exact one";
    table.row_of_fastest(work, Size::Bits(12), Target::of(0.2), || {
        let (fractions, system) = (short_fractions(12), "bits:24".parse().unwrap());
        let round = |x: &Ratio| Flash::new(x.clone(), &system).unwrap();
        race_exact(on_every_pair(&fractions, round, |a, b| a + b), &fractions, true)
    });
}

pub fn rows(table: &mut Table) {
    short_rows(table);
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
