//! What a chart cell asks to have drawn. The folders `explore` and `chart` compute and draw it.

use super::display::whole;
use super::syntax::excerpt;
use super::value::{Callable, List, Number, Value};
use crate::engine::counts::counted;
use crate::engine::flash::{Ratio, System};

/// A chart, described. A `view` names one of a visualiser's charts, and is checked when it is drawn.
#[derive(Clone, Debug)]
pub enum Chart {
    /// At least one series.
    Points(Vec<Series>),
    /// At least one function of one number, to be computed in `system`; `from` is below `to`.
    Curves { functions: Vec<Callable>, from: Ratio, to: Ratio, system: System },
    /// At least one number.
    Histogram(List),
    /// The gaps between the values of at least one system, over a rising range.
    Gaps { systems: Vec<System>, range: Option<[Ratio; 2]>, view: Option<String> },
    ContinuedFraction {
        x: Number,
        label: String,
        terms: Option<u64>,
        /// The system that the convergents are to fit.
        system: System,
        view: Option<String>,
    },
    /// The methods that compute a named function or constant.
    Convergence { function: String, x: Option<Number>, system: System, view: Option<String> },
    /// The user's own iteration.
    Iteration {
        function: Callable,
        start: Number,
        steps: u64,
        system: System,
        view: Option<String>,
    },
    /// At least one fraction.
    Fractions { fractions: Vec<Ratio>, view: Option<String> },
}

/// Lists of numbers, of one length and not empty.
#[derive(Clone, Debug)]
pub struct Series {
    pub label: String,
    /// Left out for 1, 2, 3, ….
    pub xs: Option<List>,
    pub ys: List,
}

impl Chart {
    /// The number whose true value the chart is about.
    pub fn argument(&self) -> Option<&Number> {
        match self {
            Self::ContinuedFraction { x, .. } | Self::Iteration { start: x, .. } => Some(x),
            Self::Convergence { x, .. } => x.as_ref(),
            _ => None,
        }
    }

    /// One line that says what is drawn.
    pub fn caption(&self) -> String {
        match self {
            Self::Points(all) => {
                let points: usize = all.iter().map(|series| series.ys.len()).sum();
                let labels = listed(all.iter().map(|series| series.label.clone()));
                format!("Plot of {labels}: {}", counted(points, "point"))
            }
            Self::Curves { functions, from, to, .. } => {
                let names = listed(functions.iter().map(|function| excerpt(function.name())));
                format!("Plot of {names} from {} to {}", brief(from), brief(to))
            }
            Self::Histogram(values) => {
                format!("Histogram of {}", counted(values.len(), "value"))
            }
            Self::Gaps { systems, range, .. } => {
                let names = listed(systems.iter().map(|system| excerpt(&system.to_string())));
                let range =
                    range.as_ref().map(|[a, b]| format!(" from {} to {}", brief(a), brief(b)));
                format!("Gaps of {names}{}", range.unwrap_or_default())
            }
            Self::ContinuedFraction { label, .. } => format!("Continued fraction of {label}"),
            Self::Convergence { function, x, .. } => {
                let argument = x.as_ref().map(|x| format!("({})", brief(&x.ratio())));
                format!("Convergence to {}{}", excerpt(function), argument.unwrap_or_default())
            }
            Self::Iteration { function, start, steps, .. } => format!(
                "Convergence of {} from {} in {}",
                excerpt(function.name()),
                brief(&start.ratio()),
                counted(*steps, "step")
            ),
            Self::Fractions { fractions, .. } => {
                let noun = if fractions.len() == 1 { "fraction" } else { "fractions" };
                format!("The {noun} {}", listed(fractions.iter().map(brief)))
            }
        }
    }

    /// The memory that this takes, if none of it is shared.
    pub(super) fn bytes(&self) -> usize {
        let ratios = |all: &[Ratio]| -> usize {
            all.iter().map(|x| size_of::<Ratio>() + (x.bits() / 8) as usize).sum()
        };
        let series = |series: &Series| {
            size_of::<Series>() + series.ys.bytes() + series.xs.as_ref().map_or(0, List::bytes)
        };
        let parts = match self {
            Self::Points(all) => all.iter().map(series).sum(),
            Self::Curves { from, to, .. } => ((from.bits() + to.bits()) / 8) as usize,
            Self::Histogram(values) => values.bytes(),
            Self::Gaps { range, .. } => range.as_ref().map_or(0, |range| ratios(range)),
            Self::Fractions { fractions, .. } => ratios(fractions),
            _ => self.argument().map_or(0, Number::heap_bytes),
        };
        size_of::<Self>() + parts
    }
}

/// "a, b and c", or the first few and how many more.
fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let more = items.len().saturating_sub(SHOWN);
    let mut parts: Vec<_> =
        items.take(SHOWN).chain((more > 0).then(|| format!("{more} more"))).collect();
    let last = parts.pop().unwrap_or_default();
    if parts.is_empty() { last } else { format!("{} and {last}", parts.join(", ")) }
}

/// A short fraction as it is, and any other to about five digits.
fn brief(x: &Ratio) -> String {
    if x.bits() <= 48 {
        return whole(&Value::from(x.clone()));
    }
    let log10 = x.log2() * std::f64::consts::LOG10_2;
    if log10.abs() < 4.0 {
        return format!("{:.*}", (4.0 - log10.floor()) as usize, x.to_f64());
    }
    let mantissa = 10f64.powf(log10 - log10.floor()) * f64::from(x.sign());
    format!("{mantissa:.4}e{}", log10.floor())
}
