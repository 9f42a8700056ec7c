//! How long Stop takes in each built-in and operator, on arguments that keep it busy.
//!
//! Each cell is stopped several times, later and later. The figure is the CPU time of all threads
//! from the Stop until the cell has ended, so a busy machine does not inflate it.

use std::sync::mpsc;
use std::time::Duration;

use cpu_time::ProcessTime;
use mediant::lang::builtins::{self, Builtin, Group};
use mediant::lang::stack::with_stack;
use mediant::sheet::{Evaluator, Outcome};
use mediant::{Job, System};

const TARGET: Duration = Duration::from_millis(100);
const STOPS_AFTER_MS: [u64; 4] = [2, 30, 150, 700];
const LARGEST_STOPS_AFTER_MS: [u64; 9] = [2, 20, 60, 120, 250, 500, 1000, 2000, 4000];

/// Integers of about 2^26 bits, a fraction as long, an inexact number, lists and a matrix.
const OPERANDS: [&str; 10] = [
    "a = 3^42000000",
    "b = 7^23000000",
    "c = 5^14000000",
    "x = (3/7)^12000000",
    "y = at(\"exact:1\", pi)",
    "v = subtractive(1, 2000000)",
    "t = tobase(a, 16)",
    "n = encode(t)",
    "M = hilbert(1000)",
    "g(x) = x",
];

const OPERATORS: [&str; 14] = [
    "a * b",
    "a / b",
    "a mod c",
    "x + 1/c",
    "x < b/1 - x",
    "3^(6*10^8)",
    "(4*10^7)!",
    "(7*10^7)!!",
    "at(\"words:200000\", 2^(1/3 + 10^-9))",
    "v + v",
    "v == v",
    "M * M",
    "prod(k, 1, 499, 2*sin(k*pi/500))",
    "(1 + pi)^1000/(1 + pi)^999 == 1 + pi",
];

/// An integer at the limit of 2^30 bits, and two of half its length.
const LARGEST_OPERANDS: [&str; 3] = [
    "a = random(shl(1, 2^30 - 64))",
    "b = random(shl(1, 2^29 - 64))",
    "c = random(shl(1, 2^29 - 99))",
];

const LARGEST_CELLS: [&str; 14] = [
    "a - b",
    "b * c",
    "a mod b",
    "floor(a/7)",
    "round(-a)",
    "gcd(a, b)",
    "gcd(b, c)",
    "isqrt(a)",
    "tobase(a, 10)",
    "tobase(-a, 16)",
    "at(\"words:100\", b/c)",
    "at(\"words:4000000\", b/c)",
    "powmod(b, c, 2c + 1)",
    "factor(a)",
];

fn busy_cell(builtin: &Builtin) -> String {
    let name = builtin.name;
    let arguments = match name {
        "min" | "max" => "x, 1 - x, x/3",
        "gcd" | "lcm" | "xgcd" | "bitand" | "bitor" | "bitxor" | "invmod" | "jacobi" => "a, b",
        "binomial" => "10^9, 5*10^8",
        "isqrt" | "bitnot" | "isprime" | "nextprime" | "factor" | "random" => "a + 2",
        "decode" => "n",
        "f64" => "x",
        "digits" => "a, 7^6",
        "iroot" | "numdigits" | "tobase" => "a, 7",
        "fib" => "10^9",
        "muldiv" => "a, b, 1, c",
        "shl" | "shr" => "a, 10^7 + 1",
        "cf" | "decimal" => "y, 5*10^6",
        "convergents" => "y, 50000",
        "fromcf" | "len" | "mean" | "median" | "sort" | "reverse" | "plot" | "histogram" => "v",
        "range" => "1, 10^7",
        "map" => "g, v",
        "table" => "k, 1, 10^6, k^2",
        "factorial" => "10^7",
        "nPr" => "10^7, 10^6",
        "roundto" | "quotient" | "mod" => "x, 1/c",
        "pow" => "5/7, 1/3",
        "bits" => "y, \"float:11:10000000\"",
        "plotgaps" => "\"bits:8\"",
        "plotconvergence" => "g, x, 9",
        "mediant" | "simplest" => "x, x + 1/c",
        "nearest" | "approximations" => "y, c",
        "members" => "\"bits:24\", 0, 1",
        "steps" => "1/3 + 1/4",
        "farey" => "5000",
        "pell" => "10^30 + 57",
        "plotfraction" => "1/3, 1/4",
        "slash" | "next" | "prev" | "gap" => "y, \"words:500000\"",
        "at" => "\"words:1000\", x + 1",
        "frombase" => "t, 17",
        "digit" => "a, 10^7, 7",
        "setdigit" => "a, 10^7, 1, 7",
        "encode" => "t",
        "if" => "y == y, v, 0",
        "sum" | "prod" | "seq" => "k, 1, 10^7, k",
        "iterate" => "g, 1, 10^30",
        "powmod" => "a, b, c",
        "split" => "(2^127 - 1)*(2^107 - 1), \"qs\"",
        "randprime" | "strongprime" => "20000",
        "subtractive" => "1, 5*10^6",
        "hilbert" => "2000",
        "solve" => "M, M",
        "root" | "log" | "atan2" => "5/7, 3",
        "acosh" => "7/5",
        _ if builtin.is_constant() => "",
        _ if builtin.group() == Group::Real => "5/7",
        _ if builtin.group() == Group::Matrices => "M",
        _ => "1/x",
    };
    match builtin.group() {
        Group::Real => format!("at(\"words:200000\", {name}({arguments}))"),
        _ => format!("{name}({arguments})"),
    }
}

/// The slowest Stop in `cell`, or `None` if it always ended first.
fn slowest_stop(sheet: &mut Evaluator, cell: &str, delays: &[u64]) -> Option<Duration> {
    let stop_after = |milliseconds| {
        let (job, (running, ended)) = (Job::new(), mpsc::channel::<()>());
        std::thread::scope(|scope| {
            let job = &job;
            let stopper = scope.spawn(move || {
                let wait = ended.recv_timeout(Duration::from_millis(milliseconds));
                (wait == Err(mpsc::RecvTimeoutError::Timeout)).then(|| {
                    job.cancel();
                    ProcessTime::now()
                })
            });
            let outcome = job.run(|| sheet.cell_then(cell, |_| Ok(())));
            let end = ProcessTime::now();
            drop(running);
            if let Ok(Outcome::Failed(failure)) = outcome {
                panic!("{cell}: {failure}");
            }
            // A cell that ended first would otherwise keep its share of the budget, as `ans`.
            sheet.cell_then("0", |_| Ok(()));
            let stopped = stopper.join().expect("the stopper does not panic")?;
            Some(end.as_duration().saturating_sub(stopped.as_duration()))
        })
    };
    delays.iter().copied().map_while(stop_after).max()
}

pub fn table(names: &[&str]) {
    let cells = builtins::all().map(busy_cell).chain(OPERATORS.map(String::from)).collect();
    rank("2^26", &OPERANDS, cells, &STOPS_AFTER_MS, names);
    let cells = LARGEST_CELLS.map(String::from).into();
    rank("2^30", &LARGEST_OPERANDS, cells, &LARGEST_STOPS_AFTER_MS, names);
}

fn rank(bits: &str, operands: &[&str], cells: Vec<String>, delays: &[u64], names: &[&str]) {
    let is_picked =
        |cell: &String| names.is_empty() || names.iter().any(|name| cell.contains(name));
    let mut times: Vec<(Option<Duration>, String)> = with_stack(|| {
        let mut sheet = Evaluator::new(&System::default(), 0);
        for cell in operands {
            assert!(!matches!(sheet.cell_then(cell, |_| Ok(())), Outcome::Failed(_)), "{cell}");
        }
        cells
            .into_iter()
            .filter(is_picked)
            .map(|cell| (slowest_stop(&mut sheet, &cell, delays), cell))
            .collect()
    });
    times.sort_by(|a, b| b.cmp(a));
    let missed = times.iter().filter(|(time, _)| *time > Some(TARGET)).count();
    println!(
        "Stop in {} cells of {bits} bits: {missed} over {TARGET:?}. The slowest:\n",
        times.len()
    );
    println!("| cell | Stop |\n|---|--:|");
    for (time, cell) in times.iter().take(missed + 5) {
        println!("| `{cell}` | {:.0?} |", time.unwrap_or_default());
    }
    println!();
}
