//! Elementary functions against MPFR, and π against Arb.
//!
//! Arguments are random and as long as the precision. Both sides keep their constants between
//! calls; what ours cost on the first call has a row of its own.

use std::f64::consts::LOG2_10;
use std::process::Command;

use mediant::engine::real::{self, Function};
use mediant::{Big, Flash, Ratio, System};
use rug::Float;

use crate::operands::{integer, to_gmp};
use crate::race::{race, race_timed};
use crate::table::{Size, Table, Target};

const SIZES: [usize; 4] = [100, 1_000, 10_000, 100_000];

type Peer = fn(Float) -> Float;
const FUNCTIONS: [(Function, Peer); 5] = [
    (Function::Exp, Float::exp),
    (Function::Ln, Float::ln),
    (Function::Sin, Float::sin),
    (Function::Atan, Float::atan),
    (Function::Sqrt, Float::sqrt),
];

pub fn rows(table: &mut Table) {
    for (function, peer) in FUNCTIONS {
        for digits in SIZES {
            let target = match (function, digits) {
                (Function::Sqrt, 100_000) => Target::NONE,
                (Function::Sqrt, _) | (_, 100 | 10_000) => Target::new(0.5, 0.5),
                _ => Target::new(1.5, 1.05),
            };
            let work = format!("{} enclosure", function.name());
            table.row(&work, Size::Digits(digits), "MPFR", target, || {
                let (bits, (x, y)) = (bits(digits), argument(digits));
                function.enclose(&x, bits);
                race(|| function.enclose(&x, bits), || peer(y.clone()))
            });
        }
    }
    // Rounding costs the same whichever function made the enclosure.
    for digits in SIZES {
        table.row("final rounding alone", Size::Digits(digits), "MPFR's exp", Target::NONE, || {
            let (bits, (x, y)) = (bits(digits), argument(digits));
            let system: System = format!("bits:{bits}").parse().ok()?;
            let ball = Function::Exp.enclose(&x, bits + 32);
            race(|| ball.round(&system), || y.clone().exp())
        });
    }
    for digits in [1_000, 100_000] {
        let work = "first call's logarithms of primes";
        table.row(work, Size::Digits(digits), "MPFR's exp", Target::NONE, || {
            let (bits, (_, y)) = (bits(digits), argument(digits));
            race(|| real::logarithms_of_primes(bits), || y.clone().exp())
        });
    }
    table.row("pi", Size::Digits(1_000_000), "Arb", Target::new(1.5, 1.05), || {
        race_timed(|| real::chudnovsky(bits(1_000_000)), || arb_pi(bits(1_000_000)))
    });
    table.at_most("slowest elementary function at the default precision, in ms", 1.0, slowest_call);
}

fn bits(digits: usize) -> u64 {
    (digits as f64 * LOG2_10).ceil() as u64
}

/// The same number between 1 and 2 for both sides.
fn argument(digits: usize) -> (Ratio, Float) {
    let bits = bits(digits);
    let mantissa = integer(bits.div_ceil(64) as usize, 3) >> (bits.next_multiple_of(64) - bits);
    let theirs = Float::with_val(bits as u32, to_gmp(&mantissa)) >> (bits as u32 - 1);
    (Ratio::from(mantissa) / (Big::ONE << (bits - 1)), theirs)
}

/// Seconds that Arb takes in a new process, where it has nothing cached.
fn arb_pi(bits: u64) -> Option<f64> {
    let script = format!(
        "import flint, time; flint.ctx.prec = {bits}; start = time.process_time(); \
         flint.arb.pi(); print(time.process_time() - start)"
    );
    let output = Command::new("python3").args(["-c", &script]).output().ok()?;
    String::from_utf8(output.stdout).ok()?.trim().parse().ok()
}

/// A whole call, with its rounding and its bound, on an inexact argument.
fn slowest_call() -> Option<f64> {
    let system = System::default();
    let inside = Flash::from(1).sin(&system).ok()?;
    let outside = inside.exp(&system).ok()?;
    let milliseconds = |function: Function| {
        let x = if function == Function::Acosh { &outside } else { &inside };
        race_timed(|| function.of(x, &system), || Some(0.02)).map(|outcome| 1e3 * outcome.ours)
    };
    Function::ALL.into_iter().filter_map(milliseconds).reduce(f64::max)
}
