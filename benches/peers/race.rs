//! Timing two things in turns, so that a busy machine slows both alike.

use std::hint::black_box;

use cpu_time::ThreadTime;

/// A short call is repeated until a sample takes this many seconds.
const SAMPLE: f64 = 0.002;
/// Rounds go on for this many seconds, within the limits below.
const BUDGET: f64 = 0.6;
const FEWEST_ROUNDS: usize = 7;
const MOST_ROUNDS: usize = 151;

/// Medians over the rounds of a race.
#[derive(Clone, Copy)]
pub struct Outcome {
    /// Seconds for one of our calls.
    pub ours: f64,
    /// Seconds for one of the peer's.
    pub theirs: f64,
    /// The peer's time over ours.
    pub ratio: f64,
    /// Half the distance between the ratio's quartiles, as a share of it.
    pub spread: f64,
}

/// Each call of the result times a batch of `work`, and gives CPU seconds for one.
fn sampler<T>(mut work: impl FnMut() -> T) -> impl FnMut() -> f64 {
    let mut batch = 1;
    move || {
        loop {
            let start = ThreadTime::now();
            for _ in 0..batch {
                // Hiding the closure hides its operands, which could else be hoisted.
                black_box(&black_box(&mut work)());
            }
            let seconds = start.elapsed().as_secs_f64();
            if seconds >= SAMPLE {
                return seconds / f64::from(batch);
            }
            batch *= 2;
        }
    }
}

/// Races two calls in this process.
pub fn race<A, B>(ours: impl FnMut() -> A, theirs: impl FnMut() -> B) -> Option<Outcome> {
    let mut theirs = sampler(theirs);
    race_timed(ours, || Some(theirs()))
}

/// Races a peer that times itself, giving seconds for one call, or `None` if it is not installed.
pub fn race_timed<A>(
    ours: impl FnMut() -> A,
    theirs: impl FnMut() -> Option<f64>,
) -> Option<Outcome> {
    let mut ours = sampler(ours);
    rounds(|| Some(ours()), theirs)
}

/// The time of `large` over that of `small`.
pub fn growth<A, B>(small: impl FnMut() -> A, large: impl FnMut() -> B) -> Option<f64> {
    race(small, large).map(|outcome| outcome.ratio)
}

/// Takes turns between two sources of times.
fn rounds(
    mut ours: impl FnMut() -> Option<f64>,
    mut theirs: impl FnMut() -> Option<f64>,
) -> Option<Outcome> {
    let (mut pairs, mut spent) = (Vec::new(), 0.0);
    while pairs.len() < FEWEST_ROUNDS || (spent < BUDGET && pairs.len() < MOST_ROUNDS) {
        let (theirs, ours) = (theirs()?, ours()?);
        spent += ours.max(SAMPLE) + theirs.max(SAMPLE);
        pairs.push((ours, theirs));
    }
    let [low, ratio, high] = quartiles(pairs.iter().map(|(ours, theirs)| theirs / ours));
    Some(Outcome {
        ours: quartiles(pairs.iter().map(|pair| pair.0))[1],
        theirs: quartiles(pairs.iter().map(|pair| pair.1))[1],
        ratio,
        spread: (high - low) / 2.0 / ratio,
    })
}

pub fn quartiles(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| values[quarter * values.len() / 4])
}
