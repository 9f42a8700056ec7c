//! Time and memory at a usual size and at ten times that. Each sheet goes through the window's
//! runner in a process of its own, so that the peak of memory is its alone.

use std::process::Command;

use cpu_time::ProcessTime;
use mediant::lang::display::grouped;
use mediant::sheet::{Cell, Outcome, Runner, Sheet};

pub const PROBE: &str = "--probe";

type Cells = fn(usize) -> Vec<String>;

const SHEETS: [(&str, usize, Cells); 6] = [
    ("independent cells", 50_000, |n| (1..=n).map(|k| format!("x{k} = {k}/7 + 1/3")).collect()),
    ("cells in a chain", 10_000, |n| chain(n, "x")),
    ("cells in a chain, then 1,000 true places", 10_000, |n| chain(n, "decimal(x, 1000)")),
    ("terms 1 + 2 + 3 + …", 300_000, |n| vec![joined(n, |k| k.to_string())]),
    ("terms 1/1 + 1/2 + 1/3 + …", 300_000, |n| vec![joined(n, |k| format!("1/{k}"))]),
    ("digits pasted", 10_000_000, |n| vec!["3141592653".repeat(n / 10)]),
];

fn chain(length: usize, last: &str) -> Vec<String> {
    let links = std::iter::repeat_n("x = x + 1/7", length);
    ["x = sqrt(2)"].into_iter().chain(links).chain([last]).map(String::from).collect()
}

fn joined(terms: usize, term: fn(usize) -> String) -> String {
    (1..=terms).map(term).collect::<Vec<_>>().join(" + ")
}

pub fn table() {
    println!(
        "| sheet | size | CPU time | memory | at a tenth of the size |\n|---|--:|--:|--:|--:|"
    );
    for (name, size, _) in SHEETS {
        let [(seconds, memory), (tenth_seconds, tenth_memory)] =
            [size, size / 10].map(|size| measure(name, size));
        let size = grouped(size as u64);
        println!("| {name} | {size} | {seconds} | {memory} | {tenth_seconds}, {tenth_memory} |");
    }
    println!();
}

fn measure(sheet: &str, size: usize) -> (String, String) {
    let mut probe = Command::new(std::env::current_exe().expect("the benchmark has a path"));
    let output = probe.args([PROBE, sheet, &size.to_string()]).output().expect("it can be run");
    let figures = String::from_utf8_lossy(&output.stdout);
    let (seconds, memory) = figures.trim().split_once(';').expect("the sheet has no error");
    (seconds.into(), memory.into())
}

pub fn probe(name: &str, size: usize) {
    let (.., cells) = SHEETS.into_iter().find(|sheet| sheet.0 == name).expect("a sheet's name");
    let cells = cells(size).iter().map(|text| Cell::code(text.as_str())).collect();
    let (sheet, runner) = (Sheet { cells, ..Sheet::default() }, Runner::new(|| {}));
    let start = ProcessTime::now();
    runner.submit(&sheet);
    runner.wait();
    let seconds = start.elapsed().as_secs_f64();
    for cell in &sheet.cells {
        let result = runner.status(cell.id).result.expect("the runner has finished");
        assert!(matches!(result.outcome, Outcome::Value(..)), "{:?}", result.outcome);
    }
    println!("{seconds:.3} s;{}", peak_memory().unwrap_or_else(|| "not known".into()));
}

fn peak_memory() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    let kibibytes: u64 = line.split_whitespace().next()?.parse().ok()?;
    Some(format!("{} MiB", kibibytes / 1024))
}
