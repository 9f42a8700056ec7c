//! Running the methods and counting their correct digits.

use std::f64::consts::LOG10_2;
use std::fmt;

use super::RaceSetup;
use super::counting::CountingContext;
use super::method_table::Method;
use crate::engine::error::Result;
use crate::engine::flash::{Flash, Ratio, System};
use crate::engine::job;
use crate::explore::csv::Csv;

/// No run is longer than this.
pub(super) const MOST_STEPS: usize = 400;

/// Beyond 2^±this, a value is too far outside any system that can be raced in.
const FARTHEST: f64 = 1e6;

/// How each method closes in on the true value.
#[derive(Clone, Debug)]
pub struct Race {
    /// The system that the methods ran in.
    pub system: System,
    /// The true value, proved to well beyond the ceiling.
    pub true_value: Ratio,
    /// The digits that the system holds.
    pub ceiling: f64,
    pub runs: Vec<Run>,
    /// Why there is nothing to show.
    pub remark: Option<String>,
}

/// One method's steps, from step 0.
#[derive(Clone, Debug)]
pub struct Run {
    pub method: &'static str,
    pub steps: Vec<Iterate>,
    pub ending: StopReason,
}

#[derive(Clone, Debug)]
pub struct Iterate {
    /// The iterate.
    pub value: Ratio,
    /// −log₁₀ of the relative error: negative when the error exceeds the value, and never more
    /// than a little above the ceiling.
    pub digits: f64,
    /// The operations that it takes to get this iterate.
    pub operations: u64,
    /// The same, each weighted by the square of its share of the full precision.
    pub work: f64,
}

/// Why a run stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StopReason {
    /// Rounding leaves nothing more to gain.
    Settled,
    /// It ran out of steps or time.
    Unfinished,
    Diverged,
    Overflowed,
    DividedByZero,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Settled => "settles",
            Self::Unfinished => "is still going",
            Self::Diverged => "diverges",
            Self::Overflowed => "overflows",
            Self::DividedByZero => "divides by zero",
        })
    }
}

impl RaceSetup {
    /// Runs every method for the target.
    pub fn race(&self) -> Result<Race> {
        self.race_with(|race, x| {
            let methods = self.target.methods();
            let run = |(index, method): (usize, &Method)| {
                job::report(
                    format!("running {}", method.name),
                    Some(index as f32 / methods.len() as f32),
                );
                race.run(method, x, &CountingContext::new(&race.system, false))
            };
            methods.iter().enumerate().map(run).collect()
        })
    }

    /// Runs Newton's method at full precision, and again with only the precision that each step
    /// can use. Both stop where they come within a digit of their best.
    pub fn doubling(&self) -> Result<Race> {
        self.race_with(|race, x| {
            let run = |(method, doubling)| {
                job::report(format!("running {method}"), None);
                let mut run = race.run(
                    &self.target.newton(),
                    x,
                    &CountingContext::new(&race.system, doubling),
                );
                if let (StopReason::Settled, Some(arrival)) = (run.ending, run.arrival()) {
                    run.steps.truncate(arrival + 1);
                }
                Run { method, ..run }
            };
            [("Newton at full precision", false), ("Newton at doubling precision", true)]
                .map(run)
                .into()
        })
    }

    fn race_with(&self, runs: impl FnOnce(&Race, &Ratio) -> Vec<Run>) -> Result<Race> {
        let (system, x) = (self.system.finite(), self.point());
        let ceiling = system.precision_bits() as f64 * LOG10_2;
        let true_value = self.true_value(&x, &system, ceiling)?;
        let remark = if true_value.is_exact() && (x.is_zero() || x.is_one()) {
            Some(format!(
                "{self} is exactly {}, so there is nothing to approach.",
                true_value.ratio()
            ))
        } else if true_value.ratio().log2().abs() > FARTHEST
            || x.log2().abs() > FARTHEST && !x.is_zero()
        {
            Some(format!("{self} involves numbers far outside the range of {system}."))
        } else {
            None
        };
        let mut race =
            Race { system, true_value: true_value.into_ratio(), ceiling, runs: Vec::new(), remark };
        if race.remark.is_none() {
            race.runs = runs(&race, &x);
            if race.runs.iter().all(|run| run.steps.is_empty()) {
                race.remark =
                    Some(format!("No method can take a step toward {self} in {}.", race.system));
            }
        }
        Ok(race)
    }

    fn true_value(&self, x: &Ratio, system: &System, ceiling: f64) -> Result<Flash> {
        let mut bits = system.precision_bits() + 96;
        loop {
            let true_value = self.target.value(x, &System::working(bits))?;
            let underflowed = true_value.ratio().is_zero() && true_value.bound().log2() < -FARTHEST;
            if underflowed
                || true_value.trusted_digits().is_none_or(|digits| digits as f64 > ceiling + 12.0)
            {
                return Ok(true_value);
            }
            bits *= 2;
        }
    }
}

impl Race {
    pub fn csv(&self) -> Csv {
        let mut rows = Vec::new();
        for run in &self.runs {
            for (index, step) in run.steps.iter().enumerate() {
                rows.push(vec![
                    run.method.into(),
                    index.to_string(),
                    format!("{:.3}", step.digits),
                ]);
            }
        }
        Csv::new(&["method", "step", "correct_digits"], rows)
    }

    /// The digits that can be counted on even in the widest gaps of a slash system.
    pub fn half_precision(&self) -> f64 {
        self.ceiling / 2.0
    }

    fn run(&self, method: &Method, x: &Ratio, context: &CountingContext) -> Run {
        let mut iteration = (method.start)(context.number(x.clone()));
        let mut steps: Vec<Iterate> = Vec::new();
        let (mut best, mut stale) = (f64::NEG_INFINITY, 0);
        let ending = loop {
            let (value, cost) = match iteration.next() {
                Ok((value, cost)) if steps.len() < MOST_STEPS => {
                    (Ratio::clone(&value.value()), cost)
                }
                Err(failure) if failure != StopReason::Unfinished => break failure,
                _ => {
                    break if is_diverging(&steps) {
                        StopReason::Diverged
                    } else {
                        StopReason::Unfinished
                    };
                }
            };
            let digits = agreement(&value, &self.true_value).min(self.ceiling + 3.0);
            // Terms may grow for a while before they shrink, so no gain is not enough to stop on.
            let still = |last: &Iterate| agreement(&value, &last.value) > self.half_precision();
            stale = if digits <= best && steps.last().is_some_and(still) { stale + 1 } else { 0 };
            best = best.max(digits);
            steps.push(Iterate { value, digits, operations: cost.operations, work: cost.work });
            if stale >= 3.max(steps.len() / 8) {
                break StopReason::Settled;
            }
        };
        Run { method: method.name, steps, ending }
    }
}

impl Run {
    /// The first step that is within a digit of the best.
    pub fn arrival(&self) -> Option<usize> {
        let best = self.steps.iter().map(|step| step.digits).reduce(f64::max)?;
        self.steps.iter().position(|step| step.digits >= best - 1.0)
    }
}

/// −log₁₀ of the distance from `value` to `reference`, relative to the latter.
fn agreement(value: &Ratio, reference: &Ratio) -> f64 {
    let scaled = reference.num() * value.den();
    let distance = value.num() * reference.den() - &scaled;
    if distance.is_zero() { f64::INFINITY } else { (scaled.log2() - distance.log2()) * LOG10_2 }
}

/// Whether the error grows at an undiminished rate. On the way over a hump the rate falls.
fn is_diverging(steps: &[Iterate]) -> bool {
    let quarter = steps.len() / 4;
    let [.., last] = steps else { return false };
    let earlier = |quarters: usize| steps[steps.len() - 1 - quarters * quarter].digits;
    let (recent, before) = (earlier(1) - last.digits, earlier(2) - earlier(1));
    recent > 0.1 && recent > 0.98 * before
}
