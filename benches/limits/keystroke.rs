//! From an edit of one simple cell to its result, in a long sheet that holds a million digits.

use std::time::{Duration, Instant};

use cpu_time::ProcessTime;
use mediant::sheet::{Cell, Runner, Sheet};

const CELLS: usize = 5000;
const KEYSTROKES: usize = 101;

pub fn table() {
    let cell = |k: usize| match k {
        0 => Cell::code("3141592653".repeat(100_000).as_str()),
        _ if k.is_multiple_of(2) => Cell::code(format!("x{k} = x{} + sqrt({k})", k - 1).as_str()),
        _ => Cell::code(format!("x{k} = {k}/7").as_str()),
    };
    let mut sheet = Sheet { cells: (0..CELLS).map(cell).collect(), ..Sheet::default() };
    let runner = Runner::new(|| {});
    runner.submit(&sheet);
    runner.wait();

    let (mut wall, mut cpu): (Vec<Duration>, Vec<Duration>) = (0..KEYSTROKES)
        .map(|typed| {
            sheet.cells[CELLS / 2 + 1].text = format!("x{} = {typed}/3", CELLS / 2 + 1).into();
            let (wall, cpu) = (Instant::now(), ProcessTime::now());
            runner.submit(&sheet);
            runner.wait();
            (wall.elapsed(), cpu.elapsed())
        })
        .unzip();
    println!("| from a keystroke to its result, among 5,000 cells | median | slowest |");
    println!("|---|--:|--:|");
    for (clock, times) in [("wall time", &mut wall), ("CPU time", &mut cpu)] {
        times.sort();
        println!("| {clock} | {:.1?} | {:.1?} |", times[KEYSTROKES / 2], times[KEYSTROKES - 1]);
    }
    println!();
}
