//! Measures the thresholds of `src/engine/thresholds.rs` for the kernels in use.
//!
//! ```text
//! MEDIANT_THREADS=1 cargo bench --no-default-features --features tune --bench tune -- [NAME...]
//! ```
//!
//! At each size of a sweep, an algorithm that starts at that size races one that starts just above
//! it. The threshold is the size from which the gains, summed, are greatest.

#[allow(dead_code, reason = "shared with the other benchmark")]
#[path = "../peers/operands.rs"]
mod operands;
#[allow(dead_code, reason = "shared with the other benchmark")]
#[path = "../peers/race.rs"]
mod race;

use std::hint::black_box;

use mediant::engine::thresholds::Threshold::{self, *};
use mediant::engine::{job, kernel};
use mediant::{Big, Ratio, System};
use operands::integer;

/// Makes operands of a size, and gives the work to time on them.
type Work = fn(usize) -> Box<dyn Fn()>;

/// Each threshold rests on those before it. The numbers are the ends of its sweep.
const SWEEPS: &[(Threshold, usize, usize, Work)] = &[
    (MulKaratsuba, 18, 250, multiply),
    (SqrKaratsuba, 18, 350, square),
    (MulToom, 60, 900, multiply),
    (SqrToom, 60, 900, square),
    (MulTransform, 100, 16_000, multiply),
    (SqrTransform, 100, 16_000, square),
    (MatrixTransform, 48, 4000, multiply_matrices),
    (DivBlocks, 8, 60, divide),
    (DivRecursive, 12, 400, divide),
    (DivNewton, 200, 24_000, divide),
    (PrintSplit, 12, 200, print),
    (ParseSplit, 40, 800, parse),
    (GcdLehmer, 8, 120, gcd),
    (HalfGcd, 40, 500, round),
    (GcdRecursive, 100, 2400, gcd),
];
const SIZES_IN_A_SWEEP: i32 = 20;
const NEVER: usize = 1 << 28;

fn main() {
    assert!(job::threads() == 1, "only one thread's time is counted: set MEDIANT_THREADS=1");
    let names: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let picked = |threshold| names.is_empty() || names.contains(&format!("{threshold:?}"));
    let sweeps = SWEEPS.iter().filter(|sweep| picked(sweep.0));
    println!("Kernels: {}", kernel::path());
    let mut settled: Vec<_> = sweeps.clone().map(|sweep| (sweep.0, NEVER)).collect();
    for (index, &(threshold, least, most, work)) in sweeps.enumerate() {
        let step = (most as f64 / least as f64).powf(1.0 / f64::from(SIZES_IN_A_SWEEP - 1));
        let sizes = (0..SIZES_IN_A_SWEEP).map(|i| (least as f64 * step.powi(i)).round() as usize);
        let gains: Vec<_> = Threshold::with_moved(&settled, || {
            sizes.map(|limbs| (limbs, gain(threshold, limbs, work))).collect()
        });
        let gained_from =
            |start: &usize| gains[*start..].iter().map(|gain| gain.1.ln()).sum::<f64>();
        let best = (0..gains.len()).max_by(|a, b| gained_from(a).total_cmp(&gained_from(b)));
        settled[index].1 = best.map_or(most, |start| gains[start].0);
        let sweep: Vec<_> =
            gains.iter().map(|(limbs, gain)| format!("{limbs}: {gain:.2}")).collect();
        println!("{threshold:?} = {}\n    {}", settled[index].1, sweep.join(", "));
    }
}

/// How many times faster the work is when the algorithm starts at this size.
fn gain(threshold: Threshold, limbs: usize, work: Work) -> f64 {
    let work = work(limbs);
    let starting_at = |limbs| Threshold::with_moved(&[(threshold, limbs)], &work);
    race::growth(|| starting_at(limbs), || starting_at(limbs + 1)).unwrap_or(1.0)
}

fn timed<T>(work: impl Fn() -> T + 'static) -> Box<dyn Fn()> {
    Box::new(move || drop(black_box(work())))
}

fn multiply(limbs: usize) -> Box<dyn Fn()> {
    let (a, b) = (integer(limbs, 1), integer(limbs, 2));
    timed(move || &a * &b)
}

fn square(limbs: usize) -> Box<dyn Fn()> {
    let a = integer(limbs, 1);
    timed(move || a.square())
}

fn multiply_matrices(limbs: usize) -> Box<dyn Fn()> {
    let [a, b, c, d] = [1, 2, 3, 4].map(|seed| integer(limbs, seed));
    timed(move || Big::matrix_product([[&a, &b], [&c, &d]], [[&d, &c], [&b, &a]]))
}

fn divide(limbs: usize) -> Box<dyn Fn()> {
    let (a, b) = (integer(2 * limbs, 1), integer(limbs, 2));
    timed(move || a.div_rem(&b))
}

fn print(limbs: usize) -> Box<dyn Fn()> {
    let a = integer(limbs, 1);
    timed(move || a.to_string())
}

/// The size is in groups of 19 digits.
fn parse(groups: usize) -> Box<dyn Fn()> {
    let text = "7".repeat(19 * groups);
    timed(move || text.parse::<Big>())
}

/// A rounding that shortens a pair by `limbs` and a half.
fn round(limbs: usize) -> Box<dyn Fn()> {
    let [num, den] = [1, 2].map(|seed| integer(2 * limbs + 1, seed) >> 32u8);
    let x = Ratio::new(num, den).expect("the denominator is not zero");
    let system: System = format!("words:{}", 2 * limbs).parse().expect("the spec is sound");
    timed(move || system.round(&x))
}

fn gcd(limbs: usize) -> Box<dyn Fn()> {
    let (a, b) = (integer(limbs, 1), integer(limbs, 2));
    timed(move || a.gcd(&b))
}
