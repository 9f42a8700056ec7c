//! A stored value together with the form of its true one.

use super::expression::ClosedForm;
use crate::engine::error::Result;
use crate::engine::flash::{Bound, Flash, Ratio, System};
use crate::engine::real::Constant;

/// A number. Only an inexact one has a form, and then its bound is finite.
#[derive(Clone, Debug)]
pub struct Real {
    value: Flash,
    form: Option<ClosedForm>,
}

/// Whether numbers carry forms in a system. The others are there to show rounding.
#[inline]
pub fn has_forms(system: &System) -> bool {
    system.is_exact() || system.working_bits().is_some()
}

impl Real {
    /// `value`, with the form of its true value if it needs one and may have one.
    pub(super) fn new(
        value: Flash,
        form: impl FnOnce() -> Option<ClosedForm>,
        system: &System,
    ) -> Self {
        let is_wanted = has_forms(system) && !value.is_exact() && value.bound().is_finite();
        Self { form: if is_wanted { form() } else { None }, value }
    }

    pub fn constant(constant: Constant, system: &System) -> Result<Self> {
        Ok(Self::new(constant.value(system)?, || Some(ClosedForm::constant(constant)), system))
    }

    /// A fraction, rounded into `system`.
    pub fn rational(x: Ratio, system: &System) -> Result<Self> {
        match system.working_bits() {
            Some(_) => Self::from(x).round_in(system),
            None => Flash::new(x, system).map(Self::from),
        }
    }

    pub fn value(&self) -> &Flash {
        &self.value
    }

    pub fn into_value(self) -> Flash {
        self.value
    }

    pub fn form(&self) -> Option<&ClosedForm> {
        self.form.as_ref()
    }

    /// This number, with another `form` of the same true value.
    pub(super) fn with_form(&self, form: ClosedForm) -> Self {
        Self { value: self.value.clone(), form: Some(form) }
    }

    /// The form, which for an exact number is its fraction.
    pub(super) fn operand(&self) -> Option<ClosedForm> {
        let fraction = || ClosedForm::rational(self.value.ratio().clone());
        let is_short = self.value.ratio().bits() <= ClosedForm::MOST_FRACTION_BITS;
        self.form.clone().or_else(|| (self.value.is_exact() && is_short).then(fraction))
    }

    pub(super) fn is_known(&self) -> bool {
        self.form.is_some() || self.value.is_exact()
    }

    /// The same true value with another stored value in `system`, unless this one says more.
    pub fn stored_as(self, value: Result<Flash>, system: &System) -> Result<Self> {
        match value {
            Ok(value) if value.is_exact() || !has_forms(system) => Ok(value.into()),
            Ok(value) if value.bound().is_finite() && !self.value.is_exact() => {
                Ok(Self { value, ..self })
            }
            // Where this has no digit to offer, it lends the other value only its bound.
            Ok(value) if self.form.is_some() && self.value.trusted_digits() == Some(0) => {
                let distance = Bound::above(&(value.ratio() - self.value.ratio()));
                Ok(Self { value: value.with_bound(distance + self.value.bound()), ..self })
            }
            Err(error) if !(has_forms(system) && self.is_known()) => Err(error),
            _ => self.round_in(system),
        }
    }

    /// This number, rounded into `system`.
    pub fn round_in(&self, system: &System) -> Result<Self> {
        Ok(Self::new(self.value.round_in(system)?, || self.operand(), system))
    }

    /// Its negative, rounded into `system`.
    pub fn negated(&self, system: &System) -> Result<Self> {
        let form = || Some(self.operand()?.negated()).filter(ClosedForm::is_modest);
        Ok(Self::new((-&self.value).round_in(system)?, form, system))
    }
}

impl From<Flash> for Real {
    #[inline]
    fn from(value: Flash) -> Self {
        Self { value, form: None }
    }
}

impl From<Ratio> for Real {
    fn from(x: Ratio) -> Self {
        Flash::from(x).into()
    }
}

impl From<i32> for Real {
    fn from(n: i32) -> Self {
        Flash::from(n).into()
    }
}
