use super::*;
use crate::engine::big::Big;
use crate::engine::error::Error;
use crate::engine::flash::{Bound, Flash};
use crate::engine::kernel::count_allocations;

fn exactly(bound: Bound) -> BigRational {
    rational(&bound.to_ratio().unwrap())
}

#[test]
fn bounds_round_outward_and_barely() {
    let mut rng = Rng::with_seed(1);
    let slack = rational(&ratio("1.00000000001"));
    let brackets = |low: Bound, truth: BigRational, high: Bound| {
        assert!(exactly(low) <= truth && truth <= exactly(high));
        assert!(exactly(high) <= exactly(low) * &slack);
    };
    for _ in 0..400 {
        let [x, y] = [(); 2].map(|()| random_ratio(&mut rng, 2));
        brackets(Bound::below(&x), rational(&x).abs(), Bound::above(&x));
        let (a, b) = (Bound::above(&x), Bound::above(&y));
        let (p, q) = (exactly(a), exactly(b));
        brackets(a.add_down(b), &p + &q, a + b);
        brackets(a.mul_down(b), &p * &q, a * b);
        if !b.is_zero() {
            brackets(a.div_down(b), &p / &q, a / b);
        }
        assert!(exactly(a.sub_down(b)) <= (&p - &q).max(BigRational::zero()));
        assert!(Pow::pow(exactly(a.sqrt()), 2) >= p && exactly(a.pow(3)) >= Pow::pow(&p, 3));
        assert_eq!(a.cmp(&b), p.cmp(&q));
    }
    let tiny = Bound::power_of_two(i64::MIN);
    assert!(!(tiny * tiny).is_zero() && tiny.mul_down(tiny).is_zero());
    assert_eq!([Bound::ONE / tiny / tiny, Bound::ONE / Bound::ZERO], [Bound::INFINITE; 2]);
    assert_eq!(Bound::from_f64(9.95e-308).to_string(), "1e-307");
}

/// Runs random chains beside the same chains in exact arithmetic.
#[test]
fn each_result_is_rounded_once_and_the_truth_is_within_its_bound() {
    let mut rng = Rng::with_seed(2);
    let systems =
        SPECS.into_iter().chain(["exact:2"]).map(|spec| (system(spec), Some(naive_fits(spec))));
    for (system, fits) in systems.chain([(System::working(40), None)]) {
        for _ in 0..25 {
            let mut values = Vec::new();
            for _ in 0..3 {
                let truth = Ratio::from(rng.i32(-999..999)) / rng.i32(1..999);
                let start = if rng.bool() { System::working(30) } else { System::EXACT };
                let (stored, error) = start.round_quotient(truth.num(), truth.den()).unwrap();
                values.push((Flash::from_parts(stored, error, &system), rational(&truth)));
            }
            for _ in 0..8 {
                let [(a, x), (b, y)] = [(); 2].map(|()| &values[rng.usize(..values.len())]);
                let (choice, n) = (rng.u8(..6), rng.i32(-3..4));
                let operate = |x: &BigRational, y: &BigRational| match choice {
                    0 => Some(x + y),
                    1 => Some(x - y),
                    2 => Some(x * y),
                    3 => (!y.is_zero()).then(|| x / y),
                    4 => (!y.is_zero()).then(|| x - (x / y).floor() * y),
                    _ => (!x.is_zero() || n >= 0).then(|| Pow::pow(x, n)),
                };
                let operations =
                    [Flash::add_in, Flash::sub_in, Flash::mul_in, Flash::div_in, Flash::mod_in];
                let result = match operations.get(usize::from(choice)) {
                    Some(operation) => operation(a, b, &system),
                    None => a.powi_in(&n.into(), &system),
                };
                if let Some(fits) = &fits {
                    let is_kept = system.is_exact() && result.as_ref().is_ok_and(Flash::is_exact);
                    let expected = operate(&rational(a.ratio()), &rational(b.ratio()))
                        .and_then(|x| if is_kept { Some(x) } else { naive_round(&x, fits) });
                    assert_eq!(result.as_ref().ok().map(|x| rational(x.ratio())), expected);
                }
                let Some(result) = result.ok().filter(|x| x.bound().to_ratio().is_some()) else {
                    continue;
                };
                let truth = operate(x, y).expect("a finite bound keeps clear of poles");
                assert!((rational(result.ratio()) - &truth).abs() <= exactly(result.bound()));
                if let Some(order) = result.proved_cmp(a) {
                    assert_eq!(order, truth.cmp(x));
                }
                values.push((result, truth));
            }
        }
    }
}

#[test]
fn long_powers_round_as_their_exact_values_do() {
    let mut rng = Rng::with_seed(3);
    for spec in SPECS {
        for _ in 0..6 {
            let x = Ratio::from(rng.i32(-300..300)) / rng.u32(1000..100_000) + 1;
            let x = if rng.bool() { x } else { -x };
            let n = rng.i64(-1500..1500);
            let exact = x.pow(n).unwrap();
            let power = Flash::from(x).powi_in(&n.into(), &system(spec));
            assert_eq!(power.clone().map(Flash::into_ratio), system(spec).round(&exact));
            if let Ok(power) = power {
                assert!((power.ratio() - exact).abs() <= power.bound().to_ratio().unwrap());
            }
        }
    }
}

#[test]
fn absurd_powers_are_judged_before_the_work() {
    let huge = Big::from(10).pow(40).unwrap();
    let power = |x: &str, spec: &str| Flash::from(ratio(x)).powi_in(&huge, &system(spec));
    assert_eq!(power("-1", "exact"), Ok(1.into()));
    assert_eq!(power("2", "words:4"), Err(Error::TooLarge));
    assert_eq!(power("1/2", "exact"), Err(Error::TooLarge));
    assert!(matches!(power("3/2", "words:4"), Err(Error::Overflow { .. })));
    let vanished = power("2/3", "words:4").unwrap();
    assert!(vanished.ratio().is_zero() && !vanished.is_exact() && vanished.interval().is_some());
    let e = power(&format!("1.{}1", "0".repeat(39)), "fixed:3000").unwrap();
    assert_eq!((e.to_string(), e.trusted_digits()), ("2721/1001".into(), Some(7)));
}

#[test]
fn a_working_system_keeps_short_exact_results_and_cuts_the_rest() {
    let working = System::working(64);
    let third = Flash::from(1).div_in(&3.into(), &working).unwrap();
    assert!(third.is_exact());
    let cut = third.powi_in(&100_000.into(), &working).unwrap();
    assert!(cut.ratio().num().bits() <= 65 && cut.trusted_digits() >= Some(18));
}

#[test]
fn operators_round_into_the_system_that_is_carried() {
    let x = Flash::new(ratio("22/71"), &system("digits:6")).unwrap();
    let t = 1u8 + &x * &x + &x;
    assert_eq!(t.system(), x.system());
    assert!(!t.is_exact() && x.system().fits(t.ratio()));
    assert_eq!(num_traits::CheckedMul::checked_mul(&x, &10_000_000.into()), None);
    assert_eq!(-&x % ratio("1/71"), Flash::default());
}

#[test]
fn four_words_need_no_heap() {
    let (mut rng, system) = (Rng::with_seed(4), system("words:4"));
    let mut done = 0;
    for _ in 0..2000 {
        let [a, b] = [(); 2].map(|()| Flash::new(random_ratio(&mut rng, 4), &system).unwrap());
        for operation in [Flash::add_in, Flash::sub_in, Flash::mul_in, Flash::div_in] {
            let (result, allocations) = count_allocations(|| operation(&a, &b, &system));
            if result.is_ok_and(|result| system.fits(result.ratio())) {
                assert_eq!(allocations, 0, "{a} and {b}");
                done += 1;
            }
        }
    }
    assert!(done > 4000 && count_allocations(|| Big::ONE << 999u16).1 > 0);
}
