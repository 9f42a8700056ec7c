//! How one value is stored, and where it stands among its neighbours.

use super::csv::{self, Csv};
use super::{ChartError, InspectView, LogNumber, NumberResult, Subject};
use crate::engine::big::Big;
use crate::engine::flash::{Decoded, Flash, Layout, Ratio, System};
use crate::lang::diagnostic::Failure;
use crate::lang::trace::Trace;

/// The words that are read out at each end of a long numerator or denominator.
const WORDS_AT_EACH_END: usize = 64;
/// Longer numbers are not converted to another base, and larger systems are not searched.
const MOST_BITS: u64 = 1 << 22;
/// The longest pattern that is shown bit by bit, and the longest fraction that can be stepped to.
const MOST_PATTERN_BITS: u64 = 512;
const MOST_STEPPED_BITS: u64 = 1 << 13;

/// All that the inspector shows of a value. A part that does not apply is None.
pub struct Inspection {
    pub name: String,
    pub system: System,
    /// Or else what a pattern that is no number stands for.
    pub value: Result<Flash, &'static str>,
    /// The fields of a format.
    pub layout: Option<Layout>,
    /// In a slash system's own base, unless that is 2^64 or the value is too long to convert.
    pub digits: Option<Storage>,
    pub limbs: Option<Storage>,
    /// Also None where the system or the value is too large to search.
    pub neighbours: Option<Neighbours>,
    pub trace: Option<Result<Trace, Failure>>,
}

/// The nearest values strictly below and above, where there are any.
pub struct Neighbours {
    pub below: Option<Ratio>,
    pub above: Option<Ratio>,
}

/// A fraction as words of one base.
pub struct Storage {
    pub base: Big,
    pub negative: bool,
    pub numerator: Words,
    pub denominator: Words,
    /// How many words the two may have together, where the system counts words of this base.
    pub budget: Option<u64>,
}

/// The words of a magnitude, least significant first. The number 1 has none.
#[derive(Debug, PartialEq)]
pub struct Words {
    pub length: usize,
    /// All the words, or those at both ends if there are very many.
    ends: Vec<u64>,
}

impl Words {
    fn new(magnitude: &Big, base: &Big) -> Option<Self> {
        let converted: Vec<u64>;
        let words = match magnitude.to_u64() {
            Some(0) => &[0],
            Some(1) => &[][..],
            _ if *base == limb_base() => magnitude.limbs(),
            _ => {
                let digits = magnitude.to_digits(base).ok()?;
                converted = digits.iter().rev().filter_map(Big::to_u64).collect();
                &converted
            }
        };
        let low = words.len().min(WORDS_AT_EACH_END);
        let high = words.len().saturating_sub(WORDS_AT_EACH_END).max(low);
        Some(Self { length: words.len(), ends: [&words[..low], &words[high..]].concat() })
    }

    /// The word at `index`, unless it lies deep inside a long number.
    pub fn get(&self, index: usize) -> Option<u64> {
        let skipped = self.length - self.ends.len();
        match index < WORDS_AT_EACH_END {
            true => self.ends.get(index).copied(),
            false => self
                .ends
                .get(index.checked_sub(skipped).filter(|&at| at >= WORDS_AT_EACH_END)?)
                .copied(),
        }
    }
}

fn limb_base() -> Big {
    Big::power_of_two(64)
}

impl Storage {
    fn new(value: &Ratio, base: Big, system: &System) -> Option<Self> {
        let budget = system.digit_budget().filter(|(_, own)| *own == base).map(|(count, _)| count);
        let numerator = Words::new(&value.num().abs(), &base)?;
        let denominator = Words::new(value.den(), &base)?;
        Some(Self { base, negative: value.is_negative(), numerator, denominator, budget })
    }

    pub fn used(&self) -> usize {
        self.numerator.length + self.denominator.length
    }
}

impl Inspection {
    pub fn of(number: NumberResult) -> Self {
        let (name, system) = (number.name(), number.system());
        let trace = Some(number.answer.trace());
        let is_shown =
            system.storage_bits() <= MOST_PATTERN_BITS && number.value.ratio().bits() <= MOST_BITS;
        let layout = is_shown.then(|| system.layout(number.value.ratio())).flatten();
        Self { trace, ..Self::new(name, system, Ok(number.value), layout) }
    }

    /// What a text of zeros and ones stands for in a format.
    pub fn of_pattern(bits: &str, system: &System) -> Result<Self, ChartError> {
        let bit = |digit| matches!(digit, '0' | '1').then_some(digit == '1');
        let bits: Option<Vec<bool>> = bits.chars().map(bit).collect();
        let bits =
            bits.filter(|bits| bits.len() as u64 == system.storage_bits().min(MOST_PATTERN_BITS));
        let layout = bits.and_then(|bits| system.decode(&bits)).ok_or_else(|| {
            ChartError::Refused(format!("These bits are no pattern of {}.", system.short_spec()))
        })?;
        let value = match &layout.value {
            Decoded::Value(value) => Ok(Flash::from(value.clone())),
            Decoded::Reserved(name) => Err(*name),
        };
        Ok(Self::new("A pattern".into(), system.clone(), value, Some(layout)))
    }

    fn new(
        name: String,
        system: System,
        value: Result<Flash, &'static str>,
        layout: Option<Layout>,
    ) -> Self {
        let (mut digits, mut limbs, mut neighbours) = (None, None, None);
        if let Ok(value) = &value {
            let (stored, finite) = (value.ratio(), system.finite());
            // No limit holds for an exact value in an exact system.
            let is_unlimited = system.is_exact() && value.is_exact();
            let is_short = stored.bits() <= MOST_BITS;
            let base = finite.digit_budget().map_or(Big::from(10), |(_, base)| base);
            if system.is_slash() && is_short && base != limb_base() {
                digits = Storage::new(stored, base, &finite);
            }
            if layout.is_none() {
                limbs = Storage::new(stored, limb_base(), &finite)
                    .map(|it| Storage { budget: it.budget.filter(|_| !is_unlimited), ..it });
            }
            let are_short = finite.precision_bits() <= MOST_BITS
                && (!stored.is_zero() || -finite.log2_range()[0] <= MOST_BITS as f64);
            neighbours = (is_short && are_short && !is_unlimited).then(|| Neighbours {
                below: finite.prev(stored).ok(),
                above: finite.next(stored).ok(),
            });
        }
        Self { name, system, value, layout, digits, limbs, neighbours, trace: None }
    }

    /// The view of the pattern with one bit flipped.
    pub fn flipped(&self, layout: &Layout, index: usize) -> InspectView {
        self.view_of_pattern(&with_flipped(layout, index))
    }

    /// What that pattern stands for, unless it may be too long to work out for every bit.
    pub fn after_flipping(&self, layout: &Layout, index: usize) -> Option<Decoded> {
        let is_quick = self.system.log2_range()[1] <= 2048.0;
        is_quick
            .then(|| self.system.decode(&with_flipped(layout, index)))
            .flatten()
            .map(|it| it.value)
    }

    /// The views of the neighbours below and above.
    pub fn steps(&self) -> [Option<InspectView>; 2] {
        let view = |neighbour: &Option<Ratio>| {
            let (neighbour, system) = (neighbour.as_ref()?, self.system.finite());
            if self.layout.is_some() {
                return Some(self.view_of_pattern(&system.layout(neighbour)?.bits));
            }
            (system.is_slash() && neighbour.bits() <= MOST_STEPPED_BITS).then(|| InspectView {
                subject: Subject::Expression(neighbour.to_string()),
                system: Some(system),
                bits: None,
            })
        };
        self.neighbours.as_ref().map(|it| [&it.below, &it.above].map(view)).unwrap_or_default()
    }

    fn view_of_pattern(&self, bits: &[bool]) -> InspectView {
        let bits = bits.iter().map(|&bit| if bit { '1' } else { '0' }).collect();
        InspectView {
            subject: Subject::Selection,
            system: Some(self.system.clone()),
            bits: Some(bits),
        }
    }

    /// What each operation stored, and the error that this added.
    pub fn csv(&self) -> Result<Csv, ChartError> {
        let steps = match &self.trace {
            Some(trace) => &trace.as_ref().map_err(ChartError::refused)?.steps[..],
            None => &[],
        };
        let rows = steps.iter().enumerate().map(|(index, step)| {
            vec![
                (index + 1).to_string(),
                csv::text(&step.source),
                step.result.ratio().to_string(),
                LogNumber::of(&step.error).to_string().replace('−', "-"),
                csv::decimal(step.result.ratio()),
            ]
        });
        Ok(Csv::new(&["step", "operation", "result", "error", "result_decimal"], rows.collect()))
    }
}

fn with_flipped(layout: &Layout, index: usize) -> Vec<bool> {
    let mut bits = layout.bits.clone();
    bits[index] ^= true;
    bits
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lang::answer::Answer;

    fn inspect(source: &str, system: &str) -> Inspection {
        let answer = Answer::of(source, &system.parse().unwrap()).unwrap();
        Inspection::of(NumberResult::new(answer).unwrap())
    }

    fn words(words: &Words) -> Vec<u64> {
        (0..words.length).filter_map(|index| words.get(index)).collect()
    }

    #[test]
    fn words_run_from_the_least_significant_and_one_takes_no_room() {
        let storage = inspect("-355/113", "digits:6").digits.unwrap();
        assert_eq!(
            (words(&storage.numerator), words(&storage.denominator)),
            (vec![5, 5, 3], vec![3, 1, 1])
        );
        assert_eq!((storage.negative, storage.budget, storage.used()), (true, Some(6), 6));

        let found = inspect("1/(2^64 + 7)", "words:2");
        assert!(found.digits.is_none());
        let limbs = found.limbs.unwrap();
        assert_eq!((limbs.numerator.length, words(&limbs.denominator)), (0, vec![7, 1]));
    }

    #[test]
    fn a_long_number_keeps_the_words_at_its_ends() {
        let long = inspect("3 * 2^64000 + 5", "exact").limbs.unwrap().numerator;
        assert_eq!(
            (long.length, long.get(0), long.get(500), long.get(1000)),
            (1001, Some(5), None, Some(3))
        );
    }

    #[test]
    fn only_the_parts_that_apply_are_there() {
        let parts = |source, system| {
            let found = inspect(source, system);
            [found.layout.is_some(), found.limbs.is_some(), found.neighbours.is_some()]
        };
        assert_eq!(parts("43/12", "exact"), [false, true, false]);
        assert_eq!(parts("pi", "exact"), [false, true, true]);
        assert_eq!(parts("43/12", "posit:16"), [true, false, true]);
        assert_eq!(parts("at(\"binary32\", 0.1)", "exact"), [true, false, true]);
        assert_eq!(parts("0", "float:30:8"), [true, false, false]);
    }

    #[test]
    fn flipping_and_stepping_do_what_they_do_to_the_hardwares_bits() {
        let found = inspect("0.1", "binary32");
        let shown = |view: InspectView| {
            let found = Inspection::of_pattern(&view.bits.unwrap(), &view.system.unwrap()).unwrap();
            found.value.map(|value| value.to_f64() as f32)
        };
        for index in 0..32 {
            let flipped = f32::from_bits(0.1f32.to_bits() ^ 1 << (31 - index));
            assert_eq!(shown(found.flipped(found.layout.as_ref().unwrap(), index)), Ok(flipped));
        }
        assert_eq!(
            found.steps().map(|it| shown(it.unwrap())),
            [Ok(0.1f32.next_down()), Ok(0.1f32.next_up())]
        );
        let one = inspect("1", "binary32");
        assert_eq!(shown(one.flipped(one.layout.as_ref().unwrap(), 1)), Err("infinity"));
        for (bits, system) in
            [("01", "binary16"), ("012", "posit:3"), ("0101", "fixed:2"), ("", "exact")]
        {
            assert!(Inspection::of_pattern(bits, &system.parse().unwrap()).is_err());
        }
    }

    #[test]
    fn neighbours_are_those_of_the_farey_sequence() {
        let Neighbours { below, above } = inspect("2/5", "fixed:7").neighbours.unwrap();
        assert_eq!((below, above), ("1/3".parse().ok(), "3/7".parse().ok()));
        assert!(inspect("7", "fixed:7").neighbours.unwrap().above.is_none());
    }
}
