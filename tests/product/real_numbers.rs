//! The results of 1988, the examples in the manual, and decimals against an independent oracle.

#[path = "../../src/engine/real/tests/oracle.rs"]
mod oracle;

use fastrand::Rng;
use mediant::engine::real::Function;
use num_bigint::BigInt;
use num_traits::Signed;
use oracle::Oracle;

use crate::program::mediant;

fn ten_to(exponent: i64) -> BigInt {
    BigInt::from(10).pow(exponent.max(0) as u32)
}

/// The digits of a decimal as an integer, and how many of them lie after the point.
fn read(decimal: &str) -> (BigInt, i64) {
    let (digits, exponent) =
        decimal.trim_matches(['"', '…']).split_once('e').unwrap_or((decimal, "0"));
    let digits = digits.trim_matches(['"', '…']);
    let places = digits.split_once('.').map_or(0, |(_, places)| places.len() as i64);
    (digits.replace('.', "").parse().unwrap(), places - exponent.parse::<i64>().unwrap())
}

/// Whether `truth` rounds to `decimal`, or lies in it if it is a range.
fn agrees(decimal: &str, truth: &BigInt, oracle: &Oracle) -> bool {
    let value =
        |(digits, places): (BigInt, i64)| digits * oracle.one() * ten_to(-places) / ten_to(places);
    let (centre, reach) = match decimal.split_once(" ± ") {
        Some((_, "∞")) => return true,
        Some((centre, reach)) => (read(centre), value(read(reach))),
        None => (read(decimal), value((1.into(), read(decimal).1)) / 2),
    };
    (value(centre) - truth).abs() <= reach + (oracle.one() >> (oracle.bits / 2))
}

#[test]
fn the_session_of_1988_has_its_results() {
    let run =
        mediant(&["run", concat!(env!("CARGO_MANIFEST_DIR"), "/sessions/1988.ron"), "--json"]);
    assert_eq!(run.status, 0, "{}", run.err);
    let records = run.records();
    let value = |cell: usize| records[cell]["value"].as_str().unwrap();

    assert_eq!(read(value(0)), (((ten_to(80) * 20u8).sqrt() + 1) / 2, 40));
    let oracle = Oracle::new(7000);
    assert!(read(value(1)).1 == 1000 && agrees(value(1), &oracle.pi, &oracle));
    // 2φ − 1 is √5, and a rounded φ is off by half a unit at most.
    let (phi, places) = read(value(2));
    let root: BigInt = phi * 2 - ten_to(places);
    let squares = (&root - 1u8).pow(2)..(&root + 1u8).pow(2);
    assert!(places == 100_000 && squares.contains(&(ten_to(2 * places) * 5)));
    assert!(value(4) == "2" && records[4]["exact"] == false);
    assert!(value(5) == "1" && records[5]["trusted_digits"] == 39);
}

#[test]
fn the_examples_in_the_manual_are_what_the_program_gives() {
    let cells =
        |line: &'static str| line.split('|').map(|cell| cell.trim().trim_matches('`')).collect();
    let rows: Vec<Vec<&str>> = include_str!("../../docs/numbers.md")
        .lines()
        .filter(|line| line.starts_with("| `"))
        .map(cells)
        .collect();
    let mut count = 0;
    for row in rows {
        let [_, system, cell, value, trusted, _, _] = row[..] else { continue };
        let record = &mediant(&["eval", "--json", "--system", system, cell]).records()[0];
        if let Some(cause) = value.strip_prefix("error: ") {
            assert!(record["error"].as_str().unwrap().contains(cause), "{record}");
        } else {
            let digits =
                record["trusted_digits"].as_u64().map_or("exact".into(), |n| n.to_string());
            assert_eq!(
                (record["value"].as_str().unwrap(), digits.as_str()),
                (value, trusted),
                "{cell}"
            );
        }
        count += 1;
    }
    assert!(count >= 20);
}

/// Cells that each use earlier ones, with their true values, none of them very large or small.
fn chain(rng: &mut Rng, oracle: &Oracle) -> (Vec<String>, Vec<BigInt>) {
    let (mut cells, mut truths) = (Vec::new(), Vec::<BigInt>::new());
    while cells.len() < 16 {
        let (last, other) = (truths.len().saturating_sub(1), rng.usize(..truths.len().max(1)));
        let (source, truth) = match rng.u8(..9) {
            kind if kind == 0 || truths.is_empty() => {
                let (num, den) = (rng.i32(-99..300), rng.i32(50..150));
                (format!("{num}/{den}"), Some(oracle.one() * num / den))
            }
            1 => (format!("v{last} - v{other}"), Some(&truths[last] - &truths[other])),
            2 => (format!("v{last} * v{other}"), Some(oracle.mul(&truths[last], &truths[other]))),
            3 => (format!("v{last} / v{other}"), Some(oracle.div(&truths[last], &truths[other]))),
            _ => {
                let name = Function::ALL[rng.usize(..Function::ALL.len())].name();
                (format!("{name}(v{last})"), oracle.apply(name, &truths[last]))
            }
        };
        let moderate = |truth: &BigInt| (oracle.bits - 5..oracle.bits + 5).contains(&truth.bits());
        let off_the_edges = |truth: &BigInt| (truth.abs() - oracle.one()).bits() > oracle.bits - 20;
        if let Some(truth) = truth.filter(moderate).filter(off_the_edges) {
            cells.push(format!("v{} = {source}", cells.len()));
            truths.push(truth);
        }
    }
    (cells, truths)
}

#[test]
fn no_decimal_that_is_shown_is_wrong() {
    let (oracle, mut rng) = (Oracle::new(2400), Rng::with_seed(3));
    let mut checked = 0;
    for system in ["fixed:1000", "digits:7", "bits:40", "words:2", "words:4", "exact"].repeat(5) {
        let (cells, truths) = chain(&mut rng, &oracle);
        for more in [&[][..], &["--digits", "120"]] {
            let cells = cells.iter().map(String::as_str);
            let arguments: Vec<_> = ["eval", "--json", "--system", system]
                .iter()
                .chain(more)
                .copied()
                .chain(cells)
                .collect();
            for (record, truth) in mediant(&arguments).records().iter().zip(&truths) {
                let Some(decimal) = record["decimal"].as_str() else { continue };
                assert!(agrees(decimal, truth, &oracle), "{record} from {arguments:?}");
                assert!(more.is_empty() || read(decimal).1 == 120, "{record}");
                checked += 1;
            }
        }
    }
    assert!(checked > 850, "{checked}");
}
