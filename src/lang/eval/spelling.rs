//! What to say about a name that is unknown or misused, and the edits that would mend it.

use crate::lang::builtins;
use crate::lang::code::ANS;
use crate::lang::diagnostic::{Failure, Kind};
use crate::lang::syntax::{Fix, Name, Span, excerpt};

/// No one misspells a longer name, and comparing two costs the product of their lengths.
const LONGEST_COMPARED: usize = 64;

/// The failure for a name that is neither built in nor among the `known`, nearest first.
pub fn unknown<'a>(name: &str, span: Span, known: impl Iterator<Item = &'a str>) -> Failure {
    if name.eq_ignore_ascii_case(ANS) {
        return Kind::Name.because("ans is the result above, and there is none").at(span);
    }
    let known = known.chain(builtins::all().map(|builtin| -> &str { builtin.name })).chain([ANS]);
    let known: Vec<&str> = known.filter(|known| known.len() <= LONGEST_COMPARED).collect();
    let cause = format!("{} is not defined above", excerpt(name));
    let suggestion = (name.len() <= LONGEST_COMPARED).then(|| closest(name, &known)).flatten();
    let Some(meant) = suggestion else { return Kind::Name.because(cause).at(span) };
    let mut failure = Kind::Name.because(format!("{cause}; did you mean {meant}?")).at(span);
    failure.fixes.push(Fix { label: meant.into(), span, replacement: meant.into() });
    failure
}

/// The known name that takes the fewest slips of the hand to reach, if they are few for its length.
fn closest<'a>(name: &str, known: &[&'a str]) -> Option<&'a str> {
    let typed = name.to_lowercase();
    let allowed = typed.chars().count() / 3;
    let slips = |known: &str| strsim::osa_distance(&typed, &known.to_lowercase());
    // Among equals, a name that starts with what was typed is the likelier.
    let ranked = known.iter().map(|&known| ((slips(known), !known.starts_with(&typed)), known));
    let ((slips, _), best) = ranked.min_by_key(|(rank, _)| *rank)?;
    (slips <= allowed).then_some(best)
}

/// The failure for a value that is followed by brackets where no product can be read.
pub fn not_a_function(name: &Name, has_one_argument: bool) -> Failure {
    let typed = excerpt(&name.text);
    if !has_one_argument {
        return Kind::Name.because(format!("{typed} is a value, not a function")).at(name.span);
    }
    let message = format!(
        "ambiguous: {typed} is a value, and this could mean {typed} times the bracket either \
         before or after the operator beside it; write {typed}*(…), or ({typed}*(…))"
    );
    with_product_fix(message, name)
}

/// The failure for `len(x)` below `len = 5`.
pub fn value_or_function(name: &Name) -> Failure {
    let (typed, capitals) = (&name.text, name.text.to_uppercase());
    let message = format!(
        "ambiguous: {typed}(…) could be the product {typed}*(…) or the built-in {capitals}(…)"
    );
    let mut failure = with_product_fix(message, name);
    failure.fixes.push(Fix { label: capitals.clone(), span: name.span, replacement: capitals });
    failure
}

fn with_product_fix(message: String, name: &Name) -> Failure {
    let mut failure = Kind::Name.because(message).at(name.span);
    let span = Span::new(name.span.end, name.span.end);
    let label = format!("{}*(…)", excerpt(&name.text));
    failure.fixes.push(Fix { label, span, replacement: "*".into() });
    failure
}
