use num_traits::ToPrimitive;

use super::*;
use crate::engine::big::Big;
use crate::engine::error::Error;

/// Compares part by part, so that a result that is not in lowest terms fails.
#[track_caller]
fn same(ours: Ratio, theirs: BigRational) {
    assert_eq!(ours, from_rational(&theirs));
}

#[test]
fn arithmetic_agrees_with_the_oracle() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..1500 {
        let shared = random_ratio(&mut rng, 1) + Ratio::dyadic(Big::ONE, -rng.i64(0..200));
        let [a, b] = [(); 2].map(|()| match rng.u8(..4) {
            0 => random_ratio(&mut rng, 3) * &shared,
            1 => Ratio::dyadic(big(&mut rng, 3), rng.i64(-300..20)),
            2 => Ratio::from(rng.i8(-2..3)) / rng.u16(1..40),
            _ => random_ratio(&mut rng, 6),
        });
        let (x, y) = (rational(&a), rational(&b));
        same(&a + &b, &x + &y);
        same(&a - &b, &x - &y);
        same(&a * &b, &x * &y);
        same(&a * &a, &x * &x);
        assert_eq!(a.cmp(&b), x.cmp(&y));
        if !b.is_zero() {
            same(&a / &b, &x / &y);
            same(&a % &b, &x % &y);
            same(a.mod_floor(&b), &x - (&x / &y).floor() * &y);
            same(b.pow(-3).unwrap(), Pow::pow(&y, -3));
        }
        same(a.floor().into(), x.floor());
        same(a.ceil().into(), x.ceil());
        same(a.trunc().into(), x.trunc());
        same(a.round().into(), x.round());
        same(a.fract(), x.fract());
        assert_eq!(a.to_string().parse(), Ok(a));
    }
}

#[test]
fn doubles_convert_exactly_and_come_back_rounded_to_even() {
    let mut rng = Rng::with_seed(2);
    let edges = [0, 1, 2, (1 << 52) - 1, 1 << 52, f64::MAX.to_bits() - 1];
    for bits in edges.into_iter().chain((0..1500).map(|_| rng.u64(..f64::MAX.to_bits()))) {
        let (low, high) = (f64::from_bits(bits), f64::from_bits(bits + 1));
        let [a, b] = [low, high].map(|x| Ratio::from_f64(x).unwrap());
        same(a.clone(), BigRational::from_float(low).unwrap());
        let (middle, hair) = ((&a + &b) / 2, (&b - &a) / u128::MAX);
        assert_eq!((-a).to_f64(), -low);
        assert_eq!(middle.to_f64(), if bits % 2 == 0 { low } else { high });
        assert_eq!([(&middle - &hair).to_f64(), (middle + hair).to_f64()], [low, high]);
    }
    let half_step = Ratio::dyadic(Big::ONE, 970);
    assert_eq!((Ratio::from_f64(f64::MAX).unwrap() + half_step).to_f64(), f64::INFINITY);
    assert_eq!([f64::NAN, f64::INFINITY].map(Ratio::from_f64), [None, None]);
}

#[test]
fn text_and_traits() {
    assert_eq!(ratio("-0.250"), ratio("2/-8"));
    assert_eq!("1/0".parse::<Ratio>(), Err(Error::DivisionByZero));
    for text in ["", ".", "/", "1/", "1.-5", ".-5", "1/2/3", "1.2.3", "x"] {
        assert!(text.parse::<Ratio>().is_err(), "{text}");
    }
    assert_eq!(format!("{:>+6}", ratio("3/7")), "  +3/7");
    assert_eq!((1..=4).map(|k| 1 / Ratio::from(k)).sum::<Ratio>(), ratio("25/12"));
    assert_eq!(ratio("-7/2").to_i64(), Some(-3));
    assert_eq!(ratio("3/2").pow(1 << 30), Err(Error::TooLarge));
    assert_eq!(ratio("-1").pow(i64::MIN), Ok(Ratio::ONE));
}
