//! Each limit is refused by name, and all that is within the limits works.

use std::time::Duration;

use mediant::System;
use mediant::lang::answer::SheetContext;
use mediant::lang::budget::Budget;
use mediant::lang::diagnostic::Kind;
use mediant::sheet::{Evaluator, Outcome};

use super::{check, last_in};

#[test]
fn a_number_too_large_is_refused_before_the_work() {
    let cells = [
        "(1/3)^(10^10)",
        "(10^30)!",
        "(10^10)!!",
        "fib(10^10)",
        "fib(-10^30)",
        "binomial(10^10, 5*10^9)",
        "shl(1, 2^30)",
        "shr(1, -10^30)",
        "x = shl(1, 2^29 + 1)\nx*x",
        "x = shl(1, 2^29 + 1)\nmuldiv(x, x, 0, 1)",
        "x = shl(1, 2^30 - 1)\nx + x",
        &format!("x = shl(1, 2^29)\n[x; {}]", ["x"; 1000].join(", ")),
        "convergents(pi, 10^7)",
        "sinh(10^30)",
        "decimal(1/3, 10^9)",
        "decimal(pi, 10^30)",
        "slash(pi, \"words:99999999999\")",
        "at(\"bits:99999999999\", pi)",
    ];
    check("exact", &cells.map(|cell| (cell, "! too large")));
}

#[test]
fn a_list_too_long_is_refused_before_the_work() {
    let cells = [
        "seq(k, 0, 10^7, k)",
        "seq(k, 1, 10^30, k)",
        "cf(pi, 10^12)",
        "n = 10^4\nseq(k, 1, n, seq(j, 1, n - 1, if(k == 1, j, 1/0)))",
        "v = seq(k, 1, 10^4, k)\nseq(k, 1, 10^3, v)",
        "f(v) = [v, v]\niterate(f, 0, 100)",
    ];
    check("exact", &cells.map(|cell| (cell, "! 10^7 items")));
    check("exact", &[("f(v) = [v]\niterate(f, 0, 257)", "! 256")]);
}

#[test]
fn calls_nest_to_their_limit_inside_deep_brackets() {
    let count = "f(n) = if(n == 1, 1, 1 + f(n - 1))\n";
    let deep = format!("f(n) = if(n == 0, 0, {}f(n - 1){})\n", "1 + (".repeat(30), ")".repeat(30));
    check(
        "exact",
        &[
            (&format!("{count}f(10000)"), "10000"),
            (&format!("{count}f(10001)"), "! 10,000 nested calls"),
            (&format!("{deep}f(9999)"), "299970"),
            (
                &format!("{}1{}", "-abs(1 + 2*".repeat(250), ")".repeat(250)),
                &(-(mediant::Big::ONE << 250u32) - 1u32).to_string(),
            ),
            (
                "f(n, x) = if(n == 0, decimal(x, 400), f(n - 1, -x))\nf(9998, pi) == decimal(pi, 400)",
                "true",
            ),
        ],
    );
}

#[test]
fn a_long_chain_of_cells_is_evaluated_again_and_freed() {
    let chain = format!("x = sqrt(2)\n{}decimal(x, 25)", "x = -x\n".repeat(10_000));
    check("bits:64", &[(&chain, "\"1.4142135623730950488016887\"")]);
}

/// Each cell looks at its whole form, so one that grew with the chain would take quadratic time.
#[test]
fn a_chain_of_cells_keeps_its_closed_form_short() {
    let mut sheet = Evaluator::default();
    let mut cell = |source| sheet.cell_then(source, |_| Ok(())).answer().cloned().unwrap();
    cell("x = sqrt(2)");
    for _ in 0..700 {
        let answer = cell("x = x + 1/7 + sqrt(2)");
        assert!(answer.value().number().unwrap().form().unwrap().size() <= 256);
    }
    assert_eq!(cell("x").form(), Some("100 + 701*sqrt(2)"));
}

fn with_mebibytes(budget: usize) -> Evaluator {
    Evaluator::under(SheetContext { budget: Budget::of(budget << 20), ..SheetContext::default() })
}

#[test]
fn a_syntax_tree_is_in_the_budget_while_it_is_compiled() {
    // Brackets make no compiled code, so only the tree of these is large.
    let cell = format!("{}1{}", "(".repeat(200), ")".repeat(200));
    let cell = vec![cell; 100].join(" + ");
    assert!(last_in(with_mebibytes(1), &cell).unwrap_err().message.contains("budget"));
    assert!(last_in(with_mebibytes(4), &cell).is_ok());
}

#[test]
fn values_that_are_each_allowed_cannot_exhaust_memory_together() {
    let mebibyte = "shl(1, 2^23)";
    for cells in [
        format!("a = {mebibyte}\n{}a", "a = a + 1\n".repeat(20)),
        format!("len(seq(k, 1, 1000, {mebibyte}))"),
        format!("f(n) = {mebibyte} + f(n + 1)\nf(0)"),
        format!("f(x) = f(x + 1)\nf({mebibyte})"),
        format!("max({})", [mebibyte; 20].join(", ")),
        format!("len({mebibyte} * seq(k, 1, 1000, k))"),
        "len(convergents(phi, 30000))".into(),
        "v = seq(k, 1, 20000, k)\nv*v".into(),
        "len(transpose(seq(k, 1, 20000, k)))".into(),
        "len(inverse(seq(i, 1, 120, seq(j, 1, 120, 0))))".into(),
        format!("f(x) = x{}\nf(1)", " + x".repeat(200_000)),
    ] {
        let failure = last_in(with_mebibytes(8), &cells).unwrap_err();
        assert!(failure.message.contains("at most 8 MiB"), "{cells:.60}: {failure}");
    }
}

#[test]
fn memory_that_is_shared_or_freed_is_not_counted() {
    for cells in [
        "a = shl(1, 2^23)\nf(n, x) = if(n == 0, 0, f(n - 1, x))\nf(100, a)".into(),
        format!("a = shl(1, 2^23)\n{}", "a = a\n".repeat(20)),
        "shl(1, 2^23)\n".repeat(20),
        "sum(k, 1, 100, sign(shl(k, 2^23)))".into(),
    ] {
        assert!(last_in(with_mebibytes(8), &cells).is_ok(), "{cells:.60}");
    }
}

#[test]
fn a_cell_that_times_out_leaves_the_others_to_run() {
    let limit = Some(Duration::from_millis(300));
    let mut sheet = Evaluator::new(&System::default(), 0).with_timeout(limit);
    let mut kind = |cell| match sheet.cell_then(cell, |_| Ok(())) {
        Outcome::Failed(failure) => Some(failure.kind),
        _ => None,
    };
    assert_eq!(kind("x = sum(k, 1, 10^30, 0)"), Some(Kind::TimedOut));
    assert_eq!(kind("x + 1"), Some(Kind::Upstream));
    assert_eq!(kind("1 + 1"), None);
}

#[test]
fn the_time_limit_covers_reading_a_cell() {
    let limit = Some(Duration::from_millis(1));
    let mut sheet = Evaluator::new(&System::default(), 0).with_timeout(limit);
    // Were it read to the end, the cell would be a syntax error.
    let outcome = sheet.cell_then(&format!("x = {}", "1 + ".repeat(4_000_000)), |_| Ok(()));
    assert!(matches!(outcome, Outcome::Failed(failure) if failure.kind == Kind::TimedOut));
    let outcome = sheet.with_timeout(None).cell_then("x", |_| Ok(()));
    assert!(matches!(outcome, Outcome::Failed(failure) if failure.kind == Kind::Upstream));
}

#[test]
fn finer_values_that_cells_keep_leave_room_for_the_sheet() {
    let chain = "x = x + 1/7\nlen(decimal(x, 30000))\n".repeat(20);
    let cells = format!("x = sqrt(2)\n{chain}sign(shl(1, 2^23))");
    assert!(last_in(with_mebibytes(2), &cells).is_ok());
}
