//! What is returned: the right rounding, a rational found as such, or the right refusal.

use std::time::Duration;

use fastrand::Rng;

use super::{Oracle, exact, system};
use crate::engine::big::Big;
use crate::engine::error::Error;
use crate::engine::flash::{Flash, Ratio, System};
use crate::engine::job::{Cancelled, Job};
use crate::engine::real::{Function, Surd};

const SPECS: [&str; 7] =
    ["product:256", "fixed:1000", "digits:8:16384", "bits:61", "words:1", "words:5", "bits:3"];

fn power_of_ten(exponent: i64) -> Flash {
    Ratio::from(10).pow(exponent).unwrap().into()
}

fn rounded(result: Result<Flash, Error>) -> Result<Ratio, Error> {
    result.map(Flash::into_ratio)
}

#[test]
fn results_are_the_rounding_of_the_true_value() {
    let (oracle, mut rng) = (Oracle::new(800), Rng::with_seed(6));
    for function in Function::ALL.repeat(12) {
        let x = Ratio::from(rng.i32(-300..500) * 2 + 1) / 202;
        let Some(truth) = oracle.apply(function.name(), &oracle.of(&x)).filter(|_| x.den() == &202)
        else {
            continue;
        };
        for system in SPECS.map(system) {
            let result = rounded(function.of(&x.clone().into(), &system));
            assert_eq!(
                result,
                system.round(&oracle.ratio(&truth)),
                "{}({x}) in {system}",
                function.name()
            );
        }
    }
}

#[test]
fn square_roots_by_their_periods_agree_with_the_oracle() {
    let oracle = Oracle::new(800);
    for n in (2..200u32).chain([9_999, 1_000_001]).filter(|n| n.isqrt().pow(2) != *n) {
        let truth = oracle.ratio(&oracle.sqrt(&(oracle.one() * n)));
        for system in SPECS.map(system) {
            let root = Flash::from(n).sqrt(&system);
            assert_eq!(rounded(root.clone()), system.round(&truth), "√{n} in {system}");
            if let Ok(root) = root {
                let slack = root.bound().log2() - (root.ratio() - &truth).log2();
                assert!((0.0..0.001).contains(&slack), "√{n} in {system}: {slack}");
            }
        }
    }
}

#[test]
fn surds_have_their_known_periods() {
    let expand = |p: i32, d: i32, q: i32, most| {
        let found = Surd::new(p.into(), d.into(), q.into())?.expansion(most)?;
        Some(
            [found.head, found.period]
                .map(|terms| terms.iter().filter_map(Big::to_i64).collect::<Vec<_>>()),
        )
    };
    assert_eq!(expand(0, 19, 1, 7), Some([vec![4], vec![2, 1, 3, 1, 2, 8]]));
    assert_eq!(expand(1, 5, 2, 9), Some([vec![1], vec![1]]));
    assert_eq!(expand(0, 2, -1, 9), Some([vec![-2, 1, 1], vec![2]]));
    assert_eq!(expand(0, 2, 3, 9), Some([vec![0, 2], vec![8, 4]]));
    assert_eq!([expand(0, 19, 1, 6), expand(1, 9, 2, 9), expand(1, -2, 1, 9)], [None, None, None]);
}

#[test]
fn rational_results_are_exact() {
    let system = &System::exact();
    let cases = [
        (exact("9/4").sqrt(system), "3/2"),
        (exact("8").pow(&exact("2/3"), system), "4"),
        (exact("-8/27").pow(&exact("-1/3"), system), "-3/2"),
        (exact("-32").root(&exact("5"), system), "-2"),
        (exact("-1").pow(&exact("100000000000000000000/100000000000000000001"), system), "1"),
        (exact("0").pow(&exact("1/2"), system), "0"),
        (exact("16807").log(&exact("7"), system), "5"),
        (exact("8/27").log(&exact("81/16"), system), "-3/4"),
        (exact("1").log(&exact("7"), system), "0"),
        (exact("1/1024").log2(system), "-10"),
        (power_of_ten(5000).log10(system), "5000"),
        (exact("0").atan2(&exact("3"), system), "0"),
        (exact("0").cosh(system), "1"),
        (exact("1").acos(system), "0"),
    ];
    for (result, wanted) in cases {
        let result = result.unwrap();
        assert_eq!((result.to_string().as_str(), result.is_exact()), (wanted, true));
    }
    for (x, base) in [("12", "18"), ("4/3", "2"), ("4", "2/3"), ("8/9", "2/3")] {
        assert!(!exact(x).log(&exact(base), system).unwrap().is_exact());
    }
}

#[test]
fn a_rational_result_on_a_boundary_goes_to_the_simpler_side() {
    assert_eq!(rounded(exact("9/25").sqrt(&system("fixed:3"))), "1/2".parse());
    assert_eq!(rounded(exact("8").log(&exact("32"), &system("fixed:3"))), "1/2".parse());
}

#[test]
fn exact_keeps_huge_and_tiny_results() {
    let (oracle, system) = (Oracle::new(4000), &System::exact());
    let truth = oracle.ratio(&oracle.exp(&(oracle.one() * 1000))).round();
    assert_eq!(rounded(exact("1000").exp(system)), Ok(truth.clone().into()));
    assert_eq!(rounded(exact("-1000").exp(system)), Ratio::new(Big::ONE, truth));
    let tiny = power_of_ten(-2000);
    for function in [Function::Sin, Function::Tan, Function::Atan, Function::Sinh, Function::Atanh]
    {
        assert_eq!(function.of(&tiny, system), Ok(tiny.clone()));
    }
    assert_eq!(rounded(power_of_ten(30).tanh(system)), Ok(Ratio::ONE));
}

#[test]
fn sizes_are_judged_before_the_work() {
    let (huge, wide) = (power_of_ten(30), system("words:1000000"));
    let unlimited = &System::exact();
    assert_eq!(huge.exp(unlimited), Err(Error::TooLarge));
    assert_eq!((-&huge).exp(unlimited), Err(Error::TooLarge));
    assert_eq!(power_of_ten(400).cosh(unlimited), Err(Error::TooLarge));
    assert_eq!(exact("3").pow(&(&huge / exact("7")), unlimited), Err(Error::TooLarge));
    assert!(matches!(power_of_ten(9).sinh(&wide), Err(Error::Overflow { .. })));
    let zero = (-&huge).exp(&wide).unwrap();
    assert!(zero.ratio().is_zero() && !zero.is_exact());
}

#[test]
fn a_domain_error_names_the_function_the_argument_and_what_is_allowed() {
    let system = &System::exact();
    let cases = [
        (exact("0").ln(system), "ln: the argument must be positive"),
        (exact("-1").sqrt(system), "sqrt: the argument must be non-negative"),
        (exact("2").asin(system), "asin: the argument must be between -1 and 1"),
        (exact("-1").atanh(system), "atanh: the argument must be strictly between -1 and 1"),
        (exact("1/2").acosh(system), "acosh: the argument must be at least 1"),
        (exact("5").log(&exact("1"), system), "log: the base must be positive and other than 1"),
        (
            exact("-4").root(&exact("2"), system),
            "root: the argument of an even root must be non-negative",
        ),
        (exact("4").root(&exact("0"), system), "root: the degree must be non-zero"),
        (exact("0").atan2(&exact("0"), system), "atan2: at least one argument must be non-zero"),
        (exact("0").pow(&exact("-1/2"), system), "division by zero"),
    ];
    for (result, message) in cases {
        assert_eq!(result.unwrap_err().to_string(), message);
    }
}

#[test]
fn a_cancelled_constant_leaves_the_cache_usable() {
    let job = Job::new();
    std::thread::scope(|scope| {
        let worker = scope.spawn(|| job.run(|| Flash::pi(&system("words:4000000"))));
        while job.progress().is_none_or(|progress| progress.done.is_none()) {
            std::thread::sleep(Duration::from_millis(1));
        }
        job.cancel();
        assert_eq!(worker.join().unwrap(), Err(Cancelled));
    });
    assert_eq!(rounded(Flash::pi(&system("fixed:400"))), "355/113".parse());
}
