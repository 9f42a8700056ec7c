//! Questions at a jump: which of two numbers is larger, and on which step a number lies.
//!
//! The bound is asked first, and then the closed form. In `exact`, a number that has lost its form
//! is evaluated again at a rising precision. What is still open is undecided, and inexact.

use std::cmp::Ordering;
use std::f64::consts::LOG10_2;

use super::node::Node;
use super::precision::work_of_operation;
use super::{Interpreter, Scope};
use crate::engine::big::Big;
use crate::engine::error;
use crate::engine::flash::{Bound, Flash, System};
use crate::engine::form::{Decision, Operation, Prover, Real};
use crate::lang::builtins::Evaluated;
use crate::lang::diagnostic::Kind;
use crate::lang::value::{Number, Value};

/// The precisions at which an expression with no form is evaluated again.
const PRECISIONS: [u64; 4] = [1 << 11, 1 << 13, 1 << 15, 1 << 17];
/// The work that one cell may spend on that: a few seconds.
const MAX_REEVALUATION_WORK: u64 = 1 << 31;

/// Deeper in a recursion than this, a larger form is dropped, since every call may hold one.
const DEEP_CALLS: usize = 256;
const DEEP_FORM_SIZE: u64 = 256;

/// A result is searched for fractions if it has no more items than this.
const MOST_SIMPLIFIED_ITEMS: usize = 128;

/// What an evaluation has left unproved.
#[derive(Clone, Copy, Debug, Default)]
pub struct Doubts {
    /// Some value had no bound, and so may not be defined.
    pub has_unbounded: bool,
    /// The fewest digits to which two sides agreed that were taken as equal.
    pub equal_digits: Option<u64>,
}

impl Doubts {
    fn take_as_equal(&mut self, digits: u64) {
        self.equal_digits = Some(self.equal_digits.map_or(digits, |fewest| fewest.min(digits)));
    }

    pub(super) fn inherit(&mut self, other: Self) {
        self.has_unbounded |= other.has_unbounded;
        other.equal_digits.into_iter().for_each(|digits| self.take_as_equal(digits));
    }
}

impl Interpreter {
    /// Asks the prover, for the present system.
    pub fn ask<T>(&mut self, question: impl FnOnce(&mut Prover, &System) -> T) -> T {
        question(&mut self.prover, self.arithmetic.system())
    }

    /// A number that the prover computes.
    #[inline]
    pub fn compute(
        &mut self,
        compute: impl FnOnce(&mut Prover, &System) -> error::Result<Real>,
    ) -> error::Result<Number> {
        let result = self.ask(compute)?;
        self.doubts.has_unbounded |= !result.value().bound().is_finite();
        let is_large = |result: &Real| result.form().is_some_and(|it| it.size() > DEEP_FORM_SIZE);
        let is_dropped = self.context.depth > DEEP_CALLS && is_large(&result);
        Ok(if is_dropped { result.into_value().into() } else { result.into() })
    }

    /// Whether `value` may not be defined, so that nothing which came of it can be trusted.
    #[inline]
    pub(super) fn may_be_undefined(&self, value: &Value) -> bool {
        self.doubts.has_unbounded && value.is_unbounded()
    }

    /// The order of two true values and whether it is proved. If it is not, numbers that agree
    /// closely in `exact` are taken as equal, and otherwise the stored values decide.
    #[inline]
    pub fn order(&mut self, a: &Number, b: &Number) -> (Ordering, bool) {
        a.proved_cmp(b).map_or_else(|| self.order_beyond_bounds(a, b), |order| (order, true))
    }

    #[inline(never)]
    fn order_beyond_bounds(&mut self, a: &Number, b: &Number) -> (Ordering, bool) {
        let decision = self.ask(|prover, system| prover.compare(&a.real(), &b.real(), system));
        let size = Bound::below(&a.ratio());
        self.decided(decision, a.bound() + b.bound(), size, || Ordering::Equal)
            .unwrap_or_else(|| (a.stored_cmp(b), false))
    }

    /// The order of two true values, if their bounds or their forms prove it.
    pub fn proved_order(&mut self, a: &Number, b: &Number) -> Option<Ordering> {
        a.proved_cmp(b).or_else(|| {
            match self.ask(|prover, system| prover.compare(&a.real(), &b.real(), system)) {
                Decision::Proved(order) => Some(order),
                _ => None,
            }
        })
    }

    /// A rising `step` function of a numerator and a denominator, at the true value.
    pub fn step(&mut self, x: &Number, step: fn(&Big, &Big) -> Big) -> Flash {
        let stored = x.ratio();
        if x.is_exact() {
            return step(stored.num(), stored.den()).into();
        }
        let decision = self.ask(|prover, system| prover.step(&x.real(), step, system));
        let at_jump = || step(&(&*stored + &*stored).round(), &2.into());
        let size = Bound::below(&stored).min(Bound::ONE);
        match self.decided(decision, x.bound(), size, at_jump) {
            Some((result, true)) => result.into(),
            Some((result, false)) => Flash::from(result).untrusted(),
            None => Flash::from(step(stored.num(), stored.den())).untrusted(),
        }
    }

    /// The answer and whether it is proved, unless the stored values must give it. The numbers in
    /// question have about the given `size`, and a joint `bound`.
    fn decided<T>(
        &mut self,
        decision: Decision<T>,
        bound: Bound,
        size: Bound,
        if_equal: impl FnOnce() -> T,
    ) -> Option<(T, bool)> {
        let is_exact = self.chosen_system().is_exact();
        let (answer, digits) = match decision {
            Decision::Proved(answer) => return Some((answer, true)),
            _ if !is_exact || !bound.is_finite() => return None,
            Decision::Undecided { answer, digits } => (answer, digits),
            Decision::Unknown => {
                self.is_open = self.bits == 0;
                let size = if size > bound { size } else { Bound::ONE };
                let bits = size.log2() - bound.log2() - 1.0;
                let is_close = 4.0 * bits >= self.chosen_system().precision_bits() as f64;
                is_close.then(|| (if_equal(), (bits * LOG10_2) as u64))?
            }
        };
        self.doubts.take_as_equal(digits);
        Some((answer, false))
    }

    /// a − b·⌊a/b⌋ where forms can help, with the `stored` remainder unless that is in doubt.
    #[inline(never)]
    pub(super) fn remainder(
        &mut self,
        [a, b]: [&Real; 2],
        stored: error::Result<Flash>,
    ) -> error::Result<Number> {
        let quotient =
            self.compute(|prover, it| prover.operation(Operation::Divide, [a, b], it))?;
        let count = Real::from(self.step(&quotient, Big::div_floor));
        self.compute(|prover, system| {
            let multiple = prover.operation(Operation::Multiply, [&count, b], system)?;
            prover.operation(Operation::Subtract, [a, &multiple], system)?.stored_as(stored, system)
        })
    }

    /// Evaluates a `node` more finely, because a question in it was left open for want of a form.
    #[cold]
    #[inline(never)]
    pub(super) fn decide_again(&mut self, stored: Value, node: &Node, scope: &Scope) -> Evaluated {
        self.is_open = false;
        // Where the random numbers stood before the node is not known.
        if self.draws > 0 || self.trace.is_some() {
            return Ok(stored);
        }
        let (mut operations, mut digits) = (0, self.doubts.equal_digits);
        for bits in PRECISIONS {
            let cost = |operations: u64| operations.saturating_mul(work_of_operation(bits));
            if self.reevaluation_work.saturating_add(cost(operations)) > MAX_REEVALUATION_WORK {
                break;
            }
            self.doubts.equal_digits = None;
            let (result, pass) = self.counted_pass(bits, |it| it.eval(node, scope));
            operations = pass.operations();
            self.reevaluation_work = self.reevaluation_work.saturating_add(cost(operations));
            match result {
                Ok(value) if value.is_exact() => return Ok(value),
                Ok(Value::Number(x)) if x.bound().is_finite() => {
                    return Ok(x.real().round_in(self.system())?.into());
                }
                Err(failure) if matches!(failure.kind, Kind::Argument | Kind::Arithmetic) => {
                    return Err(failure);
                }
                _ => digits = self.doubts.equal_digits.or(digits),
            }
        }
        self.doubts.equal_digits = digits;
        Ok(stored)
    }

    /// `value`, with each number exact whose form is proved rational, and long forms shortened.
    pub fn simplified(&mut self, value: &Value) -> Value {
        match value {
            _ if value.form_size() == 0 => value.clone(),
            Value::Number(x) => {
                let x = x.real();
                let shorter = self.prover.with_short_form(&x);
                let fraction = self.prover.as_fraction(shorter.as_ref().unwrap_or(&x));
                let simpler = fraction.map(Real::from).or(shorter);
                simpler.map_or_else(|| value.clone(), |x| Value::Number(x.into()))
            }
            Value::List(list) if list.total_items() <= MOST_SIMPLIFIED_ITEMS => {
                list.map_items(list.has_true_length(), |item| self.simplified(item)).into()
            }
            _ => value.clone(),
        }
    }
}
