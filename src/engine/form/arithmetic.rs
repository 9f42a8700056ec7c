//! Operations on numbers that carry forms.
//!
//! Each first does what it would with no forms. A finite bound on that result proves that the
//! arguments lie in the domain, and the form just grows by a node. Otherwise the forms decide whether
//! an argument is on an edge of the domain, and finer enclosures show on which side it lies.

use std::cmp::Ordering;

use super::enclosure::Precision;
use super::expression::{ClosedForm, Operation};
use super::field::precisions;
use super::prover::{Decision, LAST_BITS, PROOF_WORK, Prover, Purpose, QUICK_WORK};
use super::real::{Real, has_forms};
use crate::engine::big::Big;
use crate::engine::error::{Error, Result};
use crate::engine::flash::{Bound, Flash, Ratio, System};
use crate::engine::real::Function;

/// A form that is large only because its parts repeat is kept if it has no more distinct ones.
const MOST_SHARED_SIZE: u64 = ClosedForm::MOST_SIZE / 16;

/// The size beyond which a form that will often be looked at is shortened, if it can be.
const OFTEN_USED_SIZE: u64 = 256;

/// The points at which a function's domain ends, or at which it jumps.
fn edges(function: Function) -> &'static [i32] {
    match function {
        Function::Sqrt | Function::Ln | Function::Log2 | Function::Log10 => &[0],
        Function::Asin | Function::Acos | Function::Atanh => &[-1, 1],
        Function::Acosh => &[1],
        _ => &[],
    }
}

impl Prover {
    pub fn function(&mut self, function: Function, x: &Real, system: &System) -> Result<Real> {
        let stored = function.of(x.value(), system);
        if function == Function::Tan
            && is_in_doubt(&stored, [x], system)
            && let Some(angle) = x.operand()
        {
            match self.sign(&angle.apply(Function::Cos), Bound::ONE) {
                Decision::Proved(Ordering::Equal) => {
                    let allowed = "off its poles, which are the odd multiples of π/2";
                    return Err(Error::domain("tan", "the argument", allowed));
                }
                Decision::Proved(_) => {}
                _ => return stored.map(Real::from),
            }
        }
        let again = |[x]: [&Flash; 1]| function.of(x, system);
        let value = self.defined(stored, [x], [edges(function)], again, system)?;
        self.finish(value, || Some(x.operand()?.apply(function)), x.form().is_some(), system)
    }

    pub fn operation(
        &mut self,
        operation: Operation,
        pair: [&Real; 2],
        system: &System,
    ) -> Result<Real> {
        self.operation_by(operation, pair, |[a, b]| operation.of(a, b, system), system)
    }

    /// An operation whose stored result `again` gives.
    pub fn operation_by(
        &mut self,
        operation: Operation,
        [a, b]: [&Real; 2],
        again: impl Fn([&Flash; 2]) -> Result<Flash>,
        system: &System,
    ) -> Result<Real> {
        let stored = again([a.value(), b.value()]);
        let edges: [&[i32]; 2] = match operation {
            Operation::Divide => [&[], &[0]],
            Operation::Power | Operation::Angle => [&[0], &[0]],
            _ => [&[], &[]],
        };
        let value = match operation {
            Operation::Power if self.may_be_imaginary(&stored, [a, b], system) => stored?,
            _ => self.defined(stored, [a, b], edges, again, system)?,
        };
        let forms = [a, b].iter().filter(|x| x.form().is_some()).count();
        let is_arithmetic = !matches!(operation, Operation::Power | Operation::Angle);
        let form = || {
            let (a, b) = both([a, b])?;
            Some(a.join(operation, b))
        };
        self.finish(value, form, forms > usize::from(is_arithmetic), system)
    }

    /// The root of `x` whose degree is `n`.
    pub fn root(&mut self, [x, n]: [&Real; 2], system: &System) -> Result<Real> {
        let again = |[x, n]: [&Flash; 2]| x.root(n, system);
        let stored = again([x.value(), n.value()]);
        let value = match self.may_be_imaginary(&stored, [x, n], system) {
            true => stored?,
            false => self.defined(stored, [x, n], [&[0], &[0]], again, system)?,
        };
        let form = || {
            let (x, n) = both([x, n])?;
            let exponent = match n.as_rational() {
                Some(n) => ClosedForm::rational(n.recip()),
                None => ClosedForm::rational(1).join(Operation::Divide, n),
            };
            Some(x.join(Operation::Power, exponent))
        };
        self.finish(value, form, x.form().or(n.form()).is_some(), system)
    }

    /// The logarithm of `x` to a `base`.
    pub fn log(&mut self, [x, base]: [&Real; 2], system: &System) -> Result<Real> {
        let again = |[x, base]: [&Flash; 2]| x.log(base, system);
        let stored = again([x.value(), base.value()]);
        let value = self.defined(stored, [x, base], [&[0], &[0, 1]], again, system)?;
        let form = || {
            let (x, base) = both([x, base])?;
            Some(x.apply(Function::Ln).join(Operation::Divide, base.apply(Function::Ln)))
        };
        self.finish(value, form, x.form().or(base.form()).is_some(), system)
    }

    pub fn abs(&mut self, x: &Real, system: &System) -> Result<Real> {
        let stored = x.value().abs().round_in(system);
        match self.compare(x, &0.into(), system) {
            Decision::Proved(Ordering::Less) => x.negated(system)?.stored_as(stored, system),
            Decision::Proved(Ordering::Equal) => Ok(0.into()),
            Decision::Proved(Ordering::Greater) => x.round_in(system)?.stored_as(stored, system),
            _ => stored.map(Real::from),
        }
    }

    /// A negative base needs an exponent with an odd denominator, and no enclosure shows that.
    fn may_be_imaginary(
        &mut self,
        stored: &Result<Flash>,
        [a, b]: [&Real; 2],
        system: &System,
    ) -> bool {
        !b.value().is_exact()
            && is_in_doubt(stored, [a, b], system)
            && self.compare(a, &0.into(), system) == Decision::Proved(Ordering::Less)
    }

    /// The `stored` result if it proves that the true one is defined. Otherwise what `again` makes of
    /// finer arguments, each exact if it is proved to be one of its `edges`.
    fn defined<const N: usize>(
        &mut self,
        stored: Result<Flash>,
        arguments: [&Real; N],
        edges: [&[i32]; N],
        again: impl Fn([&Flash; N]) -> Result<Flash>,
        system: &System,
    ) -> Result<Flash> {
        if !is_in_doubt(&stored, arguments, system) {
            return stored;
        }
        let mut arguments = arguments.map(Real::clone);
        for (argument, edges) in arguments.iter_mut().zip(edges) {
            for &edge in edges {
                match self.compare(argument, &edge.into(), system) {
                    Decision::Proved(Ordering::Equal) => *argument = edge.into(),
                    Decision::Proved(_) => {}
                    _ => return stored,
                }
            }
        }
        let mut values = arguments.each_ref().map(|x| x.value().clone());
        if values.iter().all(Flash::is_exact) {
            return again(values.each_ref());
        }
        let wanted = system.precision_bits();
        let mut coarse = None;
        let fine = self.attempt(Purpose::Question, 2 * PROOF_WORK, |field| {
            for bits in precisions(2 * wanted.max(64), LAST_BITS.max(8 * wanted)) {
                for (value, argument) in values.iter_mut().zip(&arguments) {
                    if let Some(form) = argument.form() {
                        *value = Precision::new(bits).form(form, &mut field.work)?;
                    }
                }
                match again(values.each_ref()) {
                    Err(error @ Error::Domain { .. }) => return Ok(Some(Err(error))),
                    Err(error) if is_final(&values) => {
                        return Ok((error == Error::DivisionByZero).then_some(Err(error)));
                    }
                    Ok(value) if value.bound().is_finite() => {
                        let is_sharp = value.trusted_digits().is_none_or(|d| 8 * d >= wanted);
                        if is_sharp || coarse.is_some() && bits >= 64 * wanted {
                            return Ok(Some(Ok(value)));
                        }
                        coarse = Some(value);
                    }
                    _ => {}
                }
            }
            Ok(None)
        });
        fine.or(coarse.map(Ok)).unwrap_or(stored)
    }

    /// Gives a result its form. If it `may_be_rational` and its digits suggest so, that is tested.
    fn finish(
        &mut self,
        value: Flash,
        form: impl FnOnce() -> Option<ClosedForm>,
        may_be_rational: bool,
        system: &System,
    ) -> Result<Real> {
        let is_lost = has_forms(system) && !value.is_exact() && value.proved_sign().is_none();
        let result = Real::new(value, || self.within_size(form()?, is_lost), system);
        let fraction = result.form().and_then(|form| match form.as_rational() {
            Some(fraction) => Some(fraction.clone()),
            None if may_be_rational => {
                self.fraction(form, Purpose::Simplification, effort_deserved(result.value())?)
            }
            None => None,
        });
        fraction.map_or(Ok(result), |fraction| Real::rational(fraction, system))
    }

    /// The fraction that `x` is proved to be by its form, whatever its digits suggest.
    pub fn as_fraction(&mut self, x: &Real) -> Option<Ratio> {
        self.fraction(
            x.form()?,
            Purpose::Question,
            effort_deserved(x.value()).unwrap_or(0).max(QUICK_WORK),
        )
    }

    /// A form that has grown too large, made smaller; or none. If every digit of the stored value
    /// `is_lost`, each question will go to the form, so it is kept shorter still.
    fn within_size(&mut self, form: ClosedForm, is_lost: bool) -> Option<ClosedForm> {
        match form.size() {
            size if size > ClosedForm::MOST_SIZE => {
                let form = form.recounted();
                if form.size() <= MOST_SHARED_SIZE {
                    Some(form)
                } else {
                    self.shortened(&form, ClosedForm::MOST_SIZE / 2)
                }
            }
            size if is_lost && size > OFTEN_USED_SIZE => {
                self.shortened(&form, OFTEN_USED_SIZE / 2).or(Some(form))
            }
            _ => Some(form),
        }
    }

    /// `x` with a short form in place of a long one, for a number that will be shown and used again.
    /// Otherwise each of a chain of such numbers would work through all that came before it.
    pub fn with_short_form(&mut self, x: &Real) -> Option<Real> {
        let long = x.form().filter(|form| form.size() > OFTEN_USED_SIZE)?;
        Some(x.with_form(self.shortened(long, OFTEN_USED_SIZE / 2)?))
    }

    fn shortened(&mut self, form: &ClosedForm, most_size: u64) -> Option<ClosedForm> {
        self.attempt(Purpose::Shortening, 3 * QUICK_WORK, |field| {
            let normal = field.normal_form(form)?;
            if normal.len() as u64 > most_size / 8 {
                return Ok(None);
            }
            let shorter = field.express(&normal)?.recounted();
            Ok((shorter.size() <= most_size).then_some(shorter))
        })
    }
}

fn both([a, b]: [&Real; 2]) -> Option<(ClosedForm, ClosedForm)> {
    if a.is_known() && b.is_known() { a.operand().zip(b.operand()) } else { None }
}

/// Whether a result leaves it open that the true one is defined, and forms might close that.
fn is_in_doubt<const N: usize>(
    stored: &Result<Flash>,
    arguments: [&Real; N],
    system: &System,
) -> bool {
    let is_settled = match stored {
        Ok(value) => value.bound().is_finite(),
        Err(Error::TooLarge) => arguments.iter().all(|x| x.value().proved_sign().is_some()),
        Err(error) => *error != Error::DivisionByZero,
    };
    !is_settled
        && has_forms(system)
        && arguments.iter().all(|x| x.is_known())
        && arguments.iter().any(|x| x.form().is_some())
}

/// Whether finer enclosures would not turn a division by zero into anything else.
fn is_final(values: &[Flash]) -> bool {
    let is_zero = |x: &Flash| x.is_exact() && x.ratio().is_zero();
    values.last().is_some_and(is_zero) || values.iter().all(|x| x.proved_sign().is_some())
}

/// How much work a search for a fraction deserves: much if the value lies beside a simple one, and
/// a little if it is too coarse to tell.
fn effort_deserved(x: &Flash) -> Option<u64> {
    let (places, system) = (-x.bound().exponent(), x.system());
    let is_simple = match system.working_bits() {
        // Mediant rounding takes a number beside a simple fraction to that fraction.
        None => 2 * x.ratio().den().bits() as i64 + 24 < places,
        Some(_) => places >= 40 && has_simple_fractional_part(x, places.min(63) as u32),
    };
    let is_coarse = places < system.precision_bits() as i64 / 4;
    let is_simple = is_simple || !is_coarse && x.proved_sign().is_none();
    if is_simple { Some(PROOF_WORK) } else { is_coarse.then_some(QUICK_WORK / 4) }
}

/// Whether so many binary `places` of `x` are those of a fraction with a short denominator.
fn has_simple_fractional_part(x: &Flash, places: u32) -> bool {
    let (num, den) = (x.ratio().num(), x.ratio().den());
    let scaled = match den.trailing_zeros().filter(|zeros| zeros + 1 == den.bits()) {
        Some(zeros) if zeros >= places.into() => num >> (zeros - u64::from(places)),
        _ => (num << places) / den,
    };
    let low = |n: &Big| n.limbs().first().map_or(0, |limb| limb & ((1 << places) - 1));
    // Euclid's remainder is |q·x − p| in units of the last place, for each convergent p/q.
    let (mut a, mut b, mut q, mut earlier) = (1u64 << places, low(&scaled), 1u64, 0);
    while q < 1 << (places / 2 - 8) {
        if b <= 4 * q {
            return true;
        }
        (q, earlier) = (q.saturating_mul(a / b).saturating_add(earlier), q);
        (a, b) = (b, a % b);
    }
    false
}
