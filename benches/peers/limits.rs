//! What a long product costs beside time: growth, threads, memory, and the wait for Stop.

use std::hint::black_box;
use std::thread;
use std::time::{Duration, Instant};

use mediant::{Big, Job};

use crate::operands::integer;
use crate::race::{growth, quartiles};
use crate::table::{Size, Table};

/// Two of these make the longest product that a worksheet may ask for.
const LONGEST: usize = 1 << 23;

/// The wall clock is noisier than CPU time.
const THREAD_ROUNDS: usize = 15;

pub fn rows(table: &mut Table) {
    for limbs in [16_384, 163_840] {
        let what =
            format!("growth of a product's time from {} to ten times that", Size::Limbs(limbs));
        table.at_most(&what, 15.0, || {
            let [a, b, c, d] =
                [(1, 1), (1, 2), (10, 3), (10, 4)].map(|(k, seed)| integer(k * limbs, seed));
            growth(|| &a * &b, || &c * &d)
        });
    }
    for limbs in [1 << 18, 1 << 20] {
        let what = format!("speed of two threads over one, product of {}", Size::Limbs(limbs));
        table.at_least(&what, 1.6, || {
            let seconds = |threads| Some(run_probe(limbs, threads)?.seconds);
            let ratios = (0..THREAD_ROUNDS).map(|_| Some(seconds(1)? / seconds(2)?));
            Some(quartiles(ratios.collect::<Option<Vec<_>>>()?.into_iter())[1])
        });
    }
    for limbs in [150_000, LONGEST] {
        let what = format!("peak memory over the result's size, product of {}", Size::Limbs(limbs));
        table.at_most(&what, 8.0, || Some(run_probe(limbs, 2)?.bytes / (16 * limbs) as f64));
    }
    let what = format!("longest wait for Stop in ms, product of {}", Size::Limbs(LONGEST));
    table.at_most(&what, 100.0, || {
        let (a, b) = (integer(LONGEST, 1), integer(LONGEST, 2));
        longest_wait_for_stop(|| &a * &b)
    });
}

/// Cancels `work` at moments spread over its run. Gives the worst wait in milliseconds.
fn longest_wait_for_stop(work: impl Fn() -> Big + Sync) -> Option<f64> {
    const MOMENTS: u32 = 12;
    let start = Instant::now();
    black_box(work());
    let whole = start.elapsed();
    let wait_after = |delay: Duration| {
        let job = Job::new();
        thread::scope(|scope| {
            let worker = scope.spawn(|| (job.run(&work), Instant::now()));
            thread::sleep(delay);
            let asked = Instant::now();
            job.cancel();
            let (_, ended) = worker.join().expect("the product does not panic");
            ended.saturating_duration_since(asked).as_secs_f64() * 1e3
        })
    };
    (0..MOMENTS).map(|moment| wait_after(whole * (2 * moment + 1) / (2 * MOMENTS))).reduce(f64::max)
}

struct Probe {
    /// By the wall clock.
    seconds: f64,
    /// Resident at the peak, beyond the operands and with the result.
    bytes: f64,
}

/// Threads and peak memory belong to a whole process, so each is measured in a new one.
fn run_probe(limbs: usize, threads: usize) -> Option<Probe> {
    let output = crate::this_program(threads).arg(format!("--probe={limbs}")).output().ok()?;
    let text = String::from_utf8(output.stdout).ok()?;
    let (seconds, bytes) = text.trim().split_once(' ')?;
    Some(Probe { seconds: seconds.parse().ok()?, bytes: bytes.parse().ok()? })
}

/// The other end of [`run_probe`].
pub fn probe(limbs: usize) {
    let (a, b) = (integer(limbs, 1), integer(limbs, 2));
    let before = memory("VmRSS:");
    let time = |_| {
        let start = Instant::now();
        black_box(&a * &b);
        start.elapsed().as_secs_f64()
    };
    let first = time(0);
    let bytes = memory("VmHWM:").zip(before).map(|(peak, before)| peak - before);
    let seconds = (0..(1.0 / first).min(5.0) as u32).map(time).fold(first, f64::min);
    if let Some(bytes) = bytes {
        println!("{seconds} {bytes}");
    }
}

/// A field of Linux's account of this process, in bytes.
pub fn memory(field: &str) -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix(field))?;
    Some(line.trim().strip_suffix(" kB")?.parse::<f64>().ok()? * 1024.0)
}
