//! The one table of built-ins. Evaluation, completion, help, the keypad and the reference all read
//! it. Each group has a file, with its rows at the top and their functions below.

mod call;
mod control;
mod decimal;
mod digits;
mod fractions;
mod integer;
mod matrices;
mod number_theory;
pub(super) mod operators;
mod rational;
mod real;
mod systems;

use std::collections::HashMap;
use std::sync::LazyLock;

pub(super) use call::Call;
pub(super) use control::{Control, Loop};
pub(super) use operators::Operator;
pub(super) use systems::system_named;

use super::diagnostic::{Failure, Kind};
use super::value::Value;

pub(super) type Evaluated = Result<Value, Failure>;

type Run = fn(&mut Call) -> Evaluated;

#[derive(Debug)]
pub struct Builtin {
    pub name: &'static str,
    pub parameters: &'static [&'static str],
    /// How many of the parameters must be given.
    pub required: usize,
    /// Whether the last parameter may be given any number of times.
    repeats: bool,
    pub summary: &'static str,
    /// A cell on each line.
    pub example: &'static str,
    /// The label on the keypad.
    pub key: &'static str,
    pub(super) action: Action,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Action {
    /// A function of the stored values of its arguments.
    Stored(Run),
    /// A function that may ask for their true values, with [`Call::settle`].
    True(Run),
    /// A form that decides when its arguments are evaluated.
    Control(Control),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Group {
    Rational,
    Integer,
    Real,
    ContinuedFractions,
    Systems,
    Digits,
    Control,
    NumberTheory,
    Matrices,
}

impl Group {
    pub const ALL: [Self; 9] = [
        Self::Rational,
        Self::Integer,
        Self::Real,
        Self::ContinuedFractions,
        Self::Systems,
        Self::Digits,
        Self::Control,
        Self::NumberTheory,
        Self::Matrices,
    ];

    pub fn title(self) -> &'static str {
        match self {
            Self::Rational => "Rational",
            Self::Integer => "Integer",
            Self::Real => "Real",
            Self::ContinuedFractions => "Continued fractions",
            Self::Systems => "Systems",
            Self::Digits => "Digits",
            Self::Control => "Control",
            Self::NumberTheory => "Number theory",
            Self::Matrices => "Matrices",
        }
    }

    pub fn builtins(self) -> &'static [Builtin] {
        match self {
            Self::Rational => rational::TABLE,
            Self::Integer => integer::TABLE,
            Self::Real => real::TABLE,
            Self::ContinuedFractions => fractions::TABLE,
            Self::Systems => systems::TABLE,
            Self::Digits => digits::TABLE,
            Self::Control => control::TABLE,
            Self::NumberTheory => number_theory::TABLE,
            Self::Matrices => matrices::TABLE,
        }
    }
}

/// Every built-in, group by group.
pub fn all() -> impl Iterator<Item = &'static Builtin> {
    Group::ALL.into_iter().flat_map(Group::builtins)
}

/// The built-in of this name, in any letter case.
pub fn find(name: &str) -> Option<&'static Builtin> {
    BY_NAME.get(name.to_ascii_lowercase().as_str()).map(|(_, builtin)| *builtin)
}

static BY_NAME: LazyLock<HashMap<&str, (Group, &Builtin)>> = LazyLock::new(|| {
    let rows = |group: Group| group.builtins().iter().map(move |row| (row.name, (group, row)));
    Group::ALL.into_iter().flat_map(rows).collect()
});

impl Builtin {
    const fn new(name: &'static str, parameters: &'static [&'static str], action: Action) -> Self {
        let required = parameters.len();
        Self {
            name,
            parameters,
            required,
            repeats: false,
            summary: "",
            example: "",
            key: name,
            action,
        }
    }

    const fn function(name: &'static str, parameters: &'static [&'static str], run: Run) -> Self {
        Self::new(name, parameters, Action::Stored(run))
    }

    const fn of_true_value(
        name: &'static str,
        parameters: &'static [&'static str],
        run: Run,
    ) -> Self {
        Self::new(name, parameters, Action::True(run))
    }

    /// Lets the last `count` parameters be left out.
    const fn optional(self, count: usize) -> Self {
        Self { required: self.required - count, ..self }
    }

    const fn repeating(self) -> Self {
        Self { repeats: true, ..self }
    }

    const fn key(self, key: &'static str) -> Self {
        Self { key, ..self }
    }

    const fn about(self, summary: &'static str, example: &'static str) -> Self {
        Self { summary, example, ..self }
    }

    pub fn group(&self) -> Group {
        BY_NAME[self.name].0
    }

    pub fn is_constant(&self) -> bool {
        self.parameters.is_empty()
    }

    /// How it is called: `pi`, `cf(x, [n])`, `max(a, b, …)`.
    pub fn signature(&self) -> String {
        if self.is_constant() {
            return self.name.into();
        }
        // `at` alone leaves out its first argument rather than its last.
        let is_optional = |index: usize| match self.action {
            Action::Control(Control::At) => index == 0,
            _ => index >= self.required && !self.repeats,
        };
        let spelt = self.parameters.iter().enumerate().map(|(index, parameter)| {
            if is_optional(index) { format!("[{parameter}]") } else { (*parameter).to_owned() }
        });
        let parameters: Vec<_> = spelt.chain(self.repeats.then(|| "…".into())).collect();
        format!("{}({})", self.name, parameters.join(", "))
    }

    pub(super) fn takes(&self, count: usize) -> bool {
        count >= self.required && (self.repeats || count <= self.parameters.len())
    }

    pub(super) fn check_count(&self, given: usize) -> Result<(), Failure> {
        if self.takes(given) {
            return Ok(());
        }
        let (least, most) = (self.required, self.parameters.len());
        let wanted = match (self.repeats, least == most) {
            (true, _) => format!("at least {}", arguments_in_words(least)),
            (false, true) => arguments_in_words(most),
            (false, false) => format!("{least} or {}", arguments_in_words(most)),
        };
        Err(Kind::Argument.because(format!("{} takes {wanted}, not {given}", self.signature())))
    }

    /// The failure "`name`: `parameter` must be `allowed`".
    pub(super) fn refuse(&self, index: usize, allowed: &str) -> Failure {
        let parameter = match self.parameters.get(index) {
            Some(parameter) if !self.repeats => parameter,
            _ => "each argument",
        };
        Kind::Argument.because(format!("{}: {parameter} must be {allowed}", self.name))
    }
}

pub(super) fn arguments_in_words(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}
