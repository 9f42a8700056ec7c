//! One step of one method as a function of its argument, beside the function itself.

use super::counting::CountingContext;
use super::method_table::Method;
use super::race::MOST_STEPS;
use super::{RaceSetup, Target};
use crate::engine::error::Result;
use crate::engine::flash::{Ratio, System};
use crate::engine::job;
use crate::engine::real::Function;

/// A curve has between this many points and twice as many.
const POINTS: f64 = 100.0;

/// A finer system would take longer and give the same picture.
const FINEST: &str = "words:4";

#[derive(Clone, Debug)]
pub struct Curve {
    pub method: &'static str,
    pub step: usize,
    pub interval: (f64, f64),
    pub points: Vec<CurvePoint>,
    /// Why there is nothing to show.
    pub remark: Option<String>,
}

/// A value is missing outside the function's domain, and where the method fails.
#[derive(Clone, Copy, Debug)]
pub struct CurvePoint {
    pub x: f64,
    pub true_value: Option<f64>,
    pub approximation: Option<f64>,
}

impl RaceSetup {
    /// The given step of the given method over an interval, by default one around the argument.
    pub fn curve(&self, method: usize, step: usize, interval: Option<(f64, f64)>) -> Result<Curve> {
        let methods = self.target.methods();
        let (method, step) = (&methods[method.min(methods.len() - 1)], step.min(MOST_STEPS - 1));
        let usable = |&(from, to): &(f64, f64)| from < to && (to - from).is_normal();
        let interval = interval.filter(usable).unwrap_or_else(|| self.usual_interval());
        let mut curve =
            Curve { method: method.name, step, interval, points: Vec::new(), remark: None };
        if let Target::Constant(_) = self.target {
            curve.remark = Some(format!("{self} is a constant, so it has no curve."));
            return Ok(curve);
        }
        let finest: System = FINEST.parse()?;
        let system = [self.system.finite(), finest].into_iter().min_by_key(System::precision_bits);
        let system = system.unwrap_or_default();
        let abscissas = abscissas(interval);
        for (index, &x) in abscissas.iter().enumerate() {
            job::report("drawing the curve", Some(index as f32 / abscissas.len() as f32));
            let Some(exact) = Ratio::from_f64(x) else { continue };
            let true_value = self.plotted_true_value(&exact);
            let approximation = true_value.and_then(|_| approximate(method, step, exact, &system));
            curve.points.push(CurvePoint { x, true_value, approximation });
        }
        Ok(curve)
    }

    fn plotted_true_value(&self, x: &Ratio) -> Option<f64> {
        let exponential = [Function::Exp, Function::Sinh, Function::Cosh].map(Target::Function);
        if exponential.contains(&self.target) && x.to_f64().abs() > 1000.0 {
            return None;
        }
        let true_value = self.target.value(x, &System::working(64)).ok()?.to_f64();
        true_value.is_finite().then_some(true_value)
    }

    fn usual_interval(&self) -> (f64, f64) {
        use Function::*;
        let reach = |least: f64| least.max(1.5 * self.point().to_f64().abs()).min(1e300);
        match self.target {
            Target::Function(Asin | Acos | Atanh) => (-1.0, 1.0),
            Target::Function(Acosh) => (1.0, reach(4.0)),
            Target::Function(Sqrt | Ln | Log2 | Log10) | Target::Root(_)
                if !self.point().is_negative() =>
            {
                (0.0, reach(4.0))
            }
            Target::Function(Sin | Cos) => (-reach(7.0), reach(7.0)),
            _ => (-reach(3.0), reach(3.0)),
        }
    }
}

/// Multiples of a power of two, which are short enough for a small system to hold.
fn abscissas((from, to): (f64, f64)) -> Vec<f64> {
    let spacing = ((to - from) / POINTS).log2().floor().exp2();
    let first = (from / spacing).ceil();
    let all = (0..=2 * POINTS as u32).map(|index| (first + f64::from(index)) * spacing);
    let mut inside: Vec<f64> = all.filter(|&x| x <= to).collect();
    inside.dedup();
    inside
}

fn approximate(method: &Method, step: usize, x: Ratio, system: &System) -> Option<f64> {
    let context = CountingContext::new(system, false);
    let mut iteration = (method.start)(context.number(x));
    let (mut value, mut repeats) = (iteration.next().ok()?.0.to_f64(), 0);
    for _ in 0..step {
        let next = iteration.next().ok()?.0.to_f64();
        repeats = if next == value { repeats + 1 } else { 0 };
        value = next;
        if repeats == 2 {
            break;
        }
    }
    value.is_finite().then_some(value)
}
