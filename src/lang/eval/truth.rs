//! True values: evaluating an expression again, more finely, until a question about it is settled.
//!
//! The machine switches to a binary working precision, in which short fractions stay exact, and
//! walks the same nodes. An inexact name is then followed back to where its value came from: a cell
//! to its expression, a parameter to the argument in its caller. Each is evaluated from the moment
//! at which it first was, so it draws the same random numbers, and at most once for each precision.
//!
//! Whether two real numbers are equal cannot be decided, so the precision cannot rise for ever. It
//! rises freely while the bound is too wide and is seen to shrink. Once the bound is narrow and
//! still holds a boundary, or does not shrink, there is a limit on both precision and time.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::node::{Callee, Node};
use super::{Machine, Moment, Scope};
use crate::engine::error::{Error, MAX_BITS};
use crate::engine::flash::{Bound, System};
use crate::engine::job;
use crate::lang::answer::Answer;
use crate::lang::builtins::Evaluated;
use crate::lang::diagnostic::{Failure, Kind};
use crate::lang::value::Value;

/// Bits beyond those that a question is expected to need.
const GUARD_BITS: u64 = 64;
/// A question is not given up below this precision, however long that takes.
const ALWAYS_TRIED_BITS: u64 = 1 << 12;
/// Nor is it pursued beyond this one, unless it started near it.
const LAST_TRIED_BITS: u64 = 1 << 20;
const PATIENCE: Duration = Duration::from_secs(2);
/// A cell keeps its finest value for later questions, if that is no larger than this.
const KEPT_BYTES: usize = 8 << 10;

/// The finest value found so far for a cell or an argument, with its precision.
#[derive(Debug, Default)]
pub struct Refined(Mutex<Option<(u64, Value)>>);

impl Refined {
    fn at(&self, bits: u64) -> Option<Value> {
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        known
            .as_ref()
            .filter(|(fine, value)| *fine >= bits || value.is_exact())
            .map(|k| k.1.clone())
    }

    fn keep(&self, bits: u64, value: &Value) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some((bits, value.clone()));
    }
}

/// Finer values of cells that are too large for the cells to keep, by the address of the cell.
#[derive(Default)]
pub struct RefinedCells {
    values: HashMap<usize, (u64, Value)>,
    bytes: usize,
}

impl RefinedCells {
    pub fn bytes(&self) -> usize {
        self.bytes
    }

    fn at(&self, cell: &Answer, bits: u64) -> Option<Value> {
        let (fine, value) = self.values.get(&Arc::as_ptr(&cell.0).addr())?;
        (*fine >= bits).then(|| value.clone())
    }

    fn keep(&mut self, cell: &Answer, bits: u64, value: &Value) {
        self.bytes += value.bytes();
        let older = self.values.insert(Arc::as_ptr(&cell.0).addr(), (bits, value.clone()));
        self.bytes -= older.map_or(0, |(_, value)| value.bytes());
    }
}

/// A value passed to a function, with the means to evaluate it again.
pub struct Argument<'a> {
    pub value: Value,
    /// Why there is no stored value, in which case `value` means nothing.
    pub failure: Option<Failure>,
    origin: Origin<'a>,
    scope: &'a Scope<'a>,
    moment: Moment,
    /// The precision at which `value` was found.
    bits: u64,
    refined: Refined,
}

#[derive(Clone, Copy)]
pub enum Origin<'a> {
    Expression(&'a Node),
    Iterate { step: &'a Callee, start: &'a Node, times: u64 },
}

impl<'a> Argument<'a> {
    /// Becomes a value whose evaluation started at the same moment.
    pub fn replace(&mut self, value: Value, origin: Origin<'a>) {
        (self.value, self.origin, self.refined) = (value, origin, Refined::default());
    }
}

impl Machine {
    /// An argument that is about to be evaluated.
    pub(super) fn argument_from<'a>(&self, origin: Origin<'a>, scope: &'a Scope) -> Argument<'a> {
        Argument {
            value: Value::Bool { value: false, exact: false },
            failure: None,
            origin,
            scope,
            moment: self.now.clone(),
            bits: self.bits,
            refined: Refined::default(),
        }
    }

    /// The value of an argument, at the present precision.
    pub(super) fn argument(&mut self, argument: &Argument) -> Evaluated {
        if argument.bits >= self.bits || argument.value.is_exact() {
            return Ok(argument.value.clone());
        }
        if let Some(value) = argument.refined.at(self.bits) {
            return Ok(value);
        }
        let value = self.again(argument.moment.clone(), |machine| match argument.origin {
            Origin::Expression(node) => machine.eval(node, argument.scope),
            Origin::Iterate { step, start, times } => {
                machine.repeat(step, start, times, start.span, argument.scope)
            }
        })?;
        argument.refined.keep(self.bits, &value);
        Ok(value)
    }

    /// The value of a cell, at the present precision.
    pub fn cell(&mut self, answer: &Answer) -> Evaluated {
        let cell = &*answer.0;
        if self.bits == 0 || cell.value.is_exact() {
            return Ok(cell.value.clone());
        }
        let known = cell.refined.at(self.bits).or_else(|| self.refined_cells.at(answer, self.bits));
        if let Some(value) = known {
            return Ok(value);
        }
        let start =
            Moment { system: cell.setting.system.clone(), stream: cell.stream.clone(), depth: 0 };
        let value = self.again(start, |machine| machine.run(&cell.routine))?;
        if value.bytes() <= KEPT_BYTES {
            cell.refined.keep(self.bits, &value);
        } else {
            self.afford(value.bytes())?;
            self.refined_cells.keep(answer, self.bits, &value);
        }
        Ok(value)
    }

    /// Evaluates from an earlier moment, and comes back to this one.
    #[inline(never)]
    fn again(
        &mut self,
        then: Moment,
        walk: impl FnOnce(&mut Self) -> Evaluated + Send,
    ) -> Evaluated {
        let now = std::mem::replace(&mut self.now, then);
        let value = self.deeper(walk);
        self.now = now;
        value.map_err(|failure| failure.unplaced())
    }

    /// Refuses to act on a stored value in place of a true one while a true result is sought. The
    /// result could not be trusted, and `nextprime(den(pi))` would never end.
    pub fn allow_guess(&self) -> Result<(), Failure> {
        if self.bits == 0 {
            return Ok(());
        }
        Err(Kind::Imprecise.because("it rests on a choice that the bounds cannot make"))
    }

    /// A result that came from stored values where only the true ones would do.
    pub(super) fn guessed(&mut self, value: Value) -> Evaluated {
        self.allow_guess()?;
        self.afford(2 * value.bytes())?;
        Ok(value.untrusted())
    }

    /// Asks `question` of the `stored` values, and then of what `evaluate` gives at rising
    /// precision. It is likely to need so many binary `places` after the point.
    pub fn settle<T>(
        &mut self,
        stored: &[Value],
        places: u64,
        mut evaluate: impl FnMut(&mut Self) -> Result<Vec<Value>, Failure>,
        mut question: impl FnMut(&[Value]) -> Option<T>,
    ) -> Result<T, Failure> {
        if let Some(answer) = question(stored) {
            return Ok(answer);
        }
        let mut ascent = Ascent::new(stored, places, self.bits)?;
        loop {
            job::report(format!("evaluating again with {} digits", ascent.digits()), None);
            let widest = match self.at_precision(ascent.bits, &mut evaluate) {
                Ok(values) => match question(&values) {
                    Some(answer) => return Ok(answer),
                    None => values.iter().map(Value::widest_bound).max().unwrap_or_default(),
                },
                Err(failure) if failure.kind == Kind::Imprecise => Bound::INFINITE,
                Err(failure) => return Err(failure),
            };
            ascent.climb(widest)?;
        }
    }

    fn at_precision<T>(&mut self, bits: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let arithmetic = std::mem::replace(&mut self.arithmetic, System::working(bits));
        let outer = (arithmetic, std::mem::replace(&mut self.bits, bits), self.trace.take());
        let result = work(self);
        (self.arithmetic, self.bits, self.trace) = outer;
        result
    }
}

/// The precisions to try, and when to stop.
struct Ascent {
    bits: u64,
    first: u64,
    places: u64,
    /// By how many bits the bound was last too wide.
    shortfall: f64,
    /// When more precision last brought the answer nearer.
    hopeful: Instant,
}

impl Ascent {
    fn new(stored: &[Value], places: u64, present: u64) -> Result<Self, Failure> {
        let signed =
            stored.iter().filter_map(Value::as_number).filter(|x| x.proved_sign().is_some());
        let whole_bits = signed.map(|x| x.ratio().log2()).fold(0.0, f64::max) as u64;
        let wanted = places.saturating_add(whole_bits + GUARD_BITS).max(2 * present);
        if wanted > MAX_BITS {
            return Err(Error::TooLarge.into());
        }
        let bits = on_grid(wanted);
        Ok(Self { bits, first: bits, places, shortfall: f64::INFINITY, hopeful: Instant::now() })
    }

    fn digits(&self) -> u64 {
        (self.bits as f64 * std::f64::consts::LOG10_2) as u64
    }

    /// Moves on from a precision that left the question open, with a bound of `widest`.
    fn climb(&mut self, widest: Bound) -> Result<(), Failure> {
        let shortfall = widest.log2() + self.places as f64;
        let is_nearer = shortfall > 0.0 && shortfall < self.shortfall - 1.0;
        self.shortfall = shortfall;
        let next = if is_nearer {
            self.hopeful = Instant::now();
            // A bound that has run away overstates what is missing.
            self.bits + (shortfall as u64).min(3 * self.bits) + GUARD_BITS
        } else {
            let has_tried = self.bits >= ALWAYS_TRIED_BITS.max(4 * self.first);
            let is_spent = self.bits >= LAST_TRIED_BITS.max(32 * self.first);
            if has_tried && (is_spent || self.hopeful.elapsed() > PATIENCE) {
                return Err(self.undecided(widest));
            }
            2 * self.bits
        };
        if next > MAX_BITS {
            return Err(if is_nearer { Error::TooLarge.into() } else { self.undecided(widest) });
        }
        self.bits = on_grid(next);
        Ok(())
    }

    fn undecided(&self, widest: Bound) -> Failure {
        let cause = if widest.log2() < -(self.places as f64) {
            "the true value cannot be told from a point at which the answer changes"
        } else {
            "the value has too few trusted digits, as at a pole or a jump"
        };
        let digits = self.digits();
        Kind::Undecided
            .because(format!("no precision decides this: even at {digits} digits, {cause}"))
    }
}

/// Rounds a precision up to one of eight steps in each octave, so that a cell's finest value serves
/// the next question too.
fn on_grid(bits: u64) -> u64 {
    bits.next_multiple_of((bits.next_power_of_two() / 16).max(64))
}
