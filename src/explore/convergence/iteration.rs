//! The shapes that methods take: series, continued fractions and fixed-point iterations.

use super::Ending;
use super::machine::{Cost, Machine, Number};

/// A method under way.
///
/// Its state advances step by step, and an approximation is read off from it. The reading, such as
/// undoing an argument reduction, would be done only once in earnest, so its cost does not add up.
pub(super) struct Iteration<'m> {
    machine: &'m Machine,
    advance: Box<dyn FnMut() -> Reading<'m> + 'm>,
}

/// A step's approximation, not yet worked out.
struct Reading<'m> {
    /// The part of the state that converges: the partial sum, say.
    progress: Number<'m>,
    read: Box<dyn FnOnce() -> Number<'m> + 'm>,
}

impl<'m> Iteration<'m> {
    /// A state that starts at `first`; `step` is given it and the step's number, from 1.
    pub fn new<const N: usize>(
        first: [Number<'m>; N],
        mut step: impl FnMut([Number<'m>; N], i64) -> [Number<'m>; N] + 'm,
        read: impl Fn([Number<'m>; N]) -> Number<'m> + Copy + 'm,
    ) -> Self {
        let (mut state, mut count) = (first, 0);
        let advance = move || {
            if count > 0 {
                state = step(state, count);
            }
            count += 1;
            Reading { progress: state[0], read: Box::new(move || read(state)) }
        };
        Self { machine: first[0].machine, advance: Box::new(advance) }
    }

    /// y ← step(y).
    pub fn fixed_point(first: Number<'m>, step: impl Fn(Number<'m>) -> Number<'m> + 'm) -> Self {
        Self::new([first], move |[y], _| [step(y)], |[y]| y)
    }

    /// A fixed point that doubles its correct bits, and tells the machine how many it can use.
    /// The steps handle numbers as large or small as `x`.
    pub fn newton(
        x: Number<'m>,
        first: Number<'m>,
        step: impl Fn(Number<'m>) -> Number<'m> + 'm,
    ) -> Self {
        let room = 48.0 + x.log2().abs() + first.log2().abs();
        let mut wanted = 16.0;
        let step = move |[y]: [Number<'m>; 1], _| {
            y.machine.need(room + wanted);
            let next = step(y);
            // A correction of 2^-c leaves 2c bits right, and the next step will leave 4c.
            let correction = y.log2() - (&*next.value() - &*y.value()).log2();
            wanted = (4.0 * correction).max(1.5 * wanted).min(4.0 * wanted);
            [next]
        };
        Self::new([first], step, |[y]| y)
    }

    /// The partial sums of a series; `next` makes term k from term k − 1.
    pub fn series(first: Number<'m>, next: impl Fn(Number<'m>, i64) -> Number<'m> + 'm) -> Self {
        let step = move |[sum, term]: [Number<'m>; 2], k| {
            let term = next(term, k);
            [sum + term, term]
        };
        Self::new([first, first], step, |[sum, _]| sum)
    }

    /// The convergents of x/(1 + a₁/(3 + a₂/(5 + …))), by Steed's recurrence for their differences.
    pub fn fraction(x: Number<'m>, numerator: impl Fn(i64) -> Number<'m> + 'm) -> Self {
        let step = move |[sum, difference, ratio]: [Number<'m>; 3], k: i64| {
            let part = numerator(k) * ratio;
            let ratio = 1 / (part + (2 * k + 1));
            let difference = -(difference * (part * ratio));
            [sum + difference, difference, ratio]
        };
        Self::new([x, x, x.machine.number(1)], step, |[sum, ..]| sum)
    }

    /// Passes each approximation through `finish`.
    pub fn then(mut self, finish: impl Fn(Number<'m>) -> Number<'m> + Copy + 'm) -> Self {
        let advance = move || {
            let Reading { progress, read } = (self.advance)();
            Reading { progress, read: Box::new(move || finish(read())) }
        };
        Self { machine: self.machine, advance: Box::new(advance) }
    }

    /// Runs two iterations in step, and joins their approximations.
    pub fn with(
        mut self,
        mut other: Self,
        join: impl Fn(Number<'m>, Number<'m>) -> Number<'m> + Copy + 'm,
    ) -> Self {
        let advance = move || {
            let (first, second) = ((self.advance)(), (other.advance)());
            let read = Box::new(move || join((first.read)(), (second.read)()));
            Reading { progress: first.progress, read }
        };
        Self { machine: self.machine, advance: Box::new(advance) }
    }

    /// Sums a series until a term makes no difference.
    pub fn limit(mut self) -> Number<'m> {
        let mut sum = (self.advance)().progress;
        loop {
            let Reading { progress, read } = (self.advance)();
            if progress.value() == sum.value() || self.machine.fault().is_some() {
                return read();
            }
            sum = progress;
        }
    }

    /// The next approximation, with all that it has cost. A state that cannot be read, as when an
    /// early convergent is a pole, is passed over a few times.
    pub fn next(&mut self) -> Result<(Number<'m>, Cost), Ending> {
        let mut passed = 0;
        loop {
            let read = (self.advance)().read;
            if let Some(fault) = self.machine.fault() {
                return Err(fault);
            }
            match self.machine.aside(read) {
                (value, cost, None) => return Ok((value, cost)),
                (.., Some(fault)) if passed == 3 => return Err(fault),
                _ => passed += 1,
            }
        }
    }
}
