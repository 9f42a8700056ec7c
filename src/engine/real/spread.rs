//! How far a function's value can move when its argument moves within its bound.
//!
//! Each bound is the argument's own times the steepest slope within reach, which is infinite at a
//! pole. At the edge of a domain the slope is infinite too, but the function moves by no more than
//! a multiple of the square root of the step, and that is used where it is less.

use std::f64::consts::{LOG2_E, LOG10_E};

use super::Function;
use crate::engine::flash::{Bound, Flash, Ratio};

/// A stored number, and how far the true one may be from it.
#[derive(Clone, Copy)]
pub(super) struct Blurred<'a> {
    pub value: &'a Ratio,
    pub error: Bound,
}

impl<'a> From<&'a Flash> for Blurred<'a> {
    fn from(x: &'a Flash) -> Self {
        Self { value: x.ratio(), error: x.bound() }
    }
}

impl Blurred<'_> {
    /// The greatest magnitude within reach.
    pub fn most(self) -> Bound {
        Bound::above(self.value) + self.error
    }

    /// The least magnitude within reach.
    pub fn least(self) -> Bound {
        Bound::below(self.value).sub_down(self.error)
    }

    /// How far the logarithm of the magnitude can move.
    pub fn ln_spread(self) -> Bound {
        if self.error.is_zero() { Bound::ZERO } else { self.error / self.least() }
    }

    /// The least and greatest |1 − t²| within reach.
    fn distance_from_unit(self) -> (Bound, Bound) {
        let (num, den) = (self.value.num().abs(), self.value.den());
        let gap = &num - den;
        let least = Bound::below_big(&gap).div_down(Bound::above_big(den)).sub_down(self.error);
        let most = Bound::above_big(&gap) / Bound::below_big(den) + self.error;
        (least.mul_down(Bound::ONE.add_down(self.least())), most * (Bound::ONE + self.most()))
    }
}

impl Function {
    /// A bound on |f(t) − f(x)| for every t of the domain within reach of `x`, given f(x).
    pub(super) fn spread(self, x: Blurred, result: Blurred) -> Bound {
        let step = x.error;
        if step.is_zero() || !step.is_finite() {
            return step;
        }
        let (one, two) = (Bound::ONE, Bound::power_of_two(1));
        let least_one_plus_square = || one.add_down(x.least().mul_down(x.least()));
        let most_one_plus_square = || one + result.most().pow(2);
        match self {
            Self::Sqrt => {
                let sum = Bound::below(x.value).sqrt_down().add_down(x.least().sqrt_down());
                (step / sum).min(step.sqrt())
            }
            Self::Exp => result.most() * step.exp_m1(),
            Self::Ln => x.ln_spread(),
            Self::Log2 => x.ln_spread() * Bound::from_f64(LOG2_E.next_up()),
            Self::Log10 => x.ln_spread() * Bound::from_f64(LOG10_E.next_up()),
            Self::Sin | Self::Cos => {
                let slope = result.distance_from_unit().1.sqrt() + step.scaled(-1);
                (step * slope.min(one)).min(two)
            }
            Self::Tan => {
                // The addition formula, with tan h ≤ h / (1 − h²/2).
                let tangent = step / one.sub_down(step.pow(2).scaled(-1));
                tangent * most_one_plus_square() / one.sub_down(tangent * result.most())
            }
            Self::Asin | Self::Acos => {
                let at_edge = (step * Bound::from_f64(5.0)).sqrt();
                (step / x.distance_from_unit().0.sqrt_down()).min(at_edge)
            }
            Self::Atan => (step / least_one_plus_square()).min(Bound::power_of_two(2)),
            Self::Sinh => most_one_plus_square().sqrt() * step.exp_m1(),
            Self::Cosh => {
                let (sinh, growth) = (result.distance_from_unit().1.sqrt(), step.exp_m1());
                growth * (sinh + result.most() * growth.scaled(-1))
            }
            Self::Tanh => {
                let slope = result.distance_from_unit().1 * (one + step.scaled(1).exp_m1());
                (step * slope.min(one)).min(two)
            }
            Self::Asinh => step / least_one_plus_square().sqrt_down(),
            Self::Acosh => (step / x.distance_from_unit().0.sqrt_down()).min(step.scaled(1).sqrt()),
            Self::Atanh => step / x.distance_from_unit().0,
        }
    }
}

/// How far the angle of (x, y) can move. It jumps at the origin and across the negative axis.
pub(super) fn of_angle(y: Blurred, x: Blurred) -> Bound {
    if x.error.is_zero() && y.error.is_zero() {
        return Bound::ZERO;
    }
    let on_axis = y.least().is_zero();
    let crosses_cut = x.value.is_negative() && !y.error.is_zero();
    if on_axis && (x.least().is_zero() || crosses_cut) || !(x.error + y.error).is_finite() {
        return Bound::INFINITE;
    }
    let nearest = x.least().mul_down(x.least()).add_down(y.least().mul_down(y.least()));
    (x.most() * y.error + y.most() * x.error) / nearest
}
