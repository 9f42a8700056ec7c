use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

use super::*;
use crate::engine::testing::{big, oracle};

type Reference = Vec<Vec<BigRational>>;

fn rational(x: &Flash) -> BigRational {
    BigRational::new_raw(oracle(x.ratio().num()), oracle(x.ratio().den()))
}

fn reference(matrix: &Matrix) -> Reference {
    matrix.rows().iter().map(|row| row.iter().map(rational).collect()).collect()
}

fn reference_product(a: &Reference, b: &Reference) -> Reference {
    let entry = |row: &[BigRational], j: usize| row.iter().zip(b).map(|(x, b)| x * &b[j]).sum();
    a.iter().map(|row| (0..b[0].len()).map(|j| entry(row, j)).collect()).collect()
}

fn reference_det(mut rows: Reference) -> BigRational {
    let mut det = BigRational::one();
    while !rows.is_empty() {
        let Some(index) = rows.iter().position(|row| !row[0].is_zero()) else {
            return Zero::zero();
        };
        let pivot = rows.remove(index);
        det *= if index % 2 == 0 { pivot[0].clone() } else { -&pivot[0] };
        for row in &mut rows {
            let factor = row.remove(0) / &pivot[0];
            row.iter_mut().zip(&pivot[1..]).for_each(|(entry, above)| *entry -= &factor * above);
        }
    }
    det
}

fn filled(height: usize, width: usize, mut entry: impl FnMut(usize, usize) -> Flash) -> Matrix {
    Matrix::from_rows((0..height).map(|i| (0..width).map(|j| entry(i, j)).collect()).collect())
        .unwrap()
}

fn ints<const N: usize>(rows: &[[i64; N]]) -> Matrix {
    filled(rows.len(), N, |i, j| rows[i][j].into())
}

fn random_matrix(rng: &mut Rng, height: usize, width: usize) -> Matrix {
    let kind = rng.u8(..4);
    filled(height, width, |_, _| match kind {
        0 => rng.i8(-1..=1).into(),
        1 => big(rng, 2).into(),
        2 => Ratio::new(rng.i8(..).into(), rng.u8(1..13).into()).unwrap().into(),
        _ => (rng.i16(..) * i16::from(rng.u8(..3) == 0)).into(),
    })
}

#[test]
fn exact_results_agree_with_the_oracle_on_both_methods() {
    let (mut rng, exact) = (Rng::with_seed(7), System::exact());
    let mut singular = 0;
    for round in 0..120 {
        let n = 1 + round % 10;
        let (a, b) = (random_matrix(&mut rng, n, n), random_matrix(&mut rng, n, 1 + round % 3));
        let det = reference_det(reference(&a));
        assert_eq!(rational(&a.det(&exact).unwrap()), det);
        let product = a.product(&b, &exact).unwrap();
        assert_eq!(reference(&product), reference_product(&reference(&a), &reference(&b)));
        if det.is_zero() {
            assert_eq!(a.solve(&b, &exact), Err(Error::Singular { rounded: false }));
            singular += 1;
        } else {
            assert_eq!(a.product(&a.solve(&b, &exact).unwrap(), &exact).unwrap(), b);
        }
    }
    assert!(singular > 5);
}

#[test]
fn every_rank_is_proved_singular() {
    let (mut rng, exact) = (Rng::with_seed(8), System::exact());
    for rank in 1..9 {
        let (tall, wide) = (random_matrix(&mut rng, 9, rank), random_matrix(&mut rng, rank, 9));
        let a = tall.product(&wide, &exact).unwrap();
        assert_eq!(a.det(&exact).unwrap(), Flash::from(0));
        assert_eq!(a.inverse(&exact), Err(Error::Singular { rounded: false }));
    }
    assert_eq!(ints(&[[0; 8]; 8]).det(&exact).unwrap(), Flash::from(0));
}

#[test]
fn a_prime_that_divides_the_determinant_is_passed_over() {
    let (primes, exact) = (lu::moduli().take(8).collect::<Vec<_>>(), System::exact());
    let a = filled(8, 8, |i, j| if i == j { primes[i] } else { u64::from(i < j) }.into());
    assert_eq!(a.det(&exact).unwrap(), Flash::from(Big::product_of(&primes)));
    let identity = filled(8, 8, |i, j| u8::from(i == j).into());
    assert_eq!(a.product(&a.inverse(&exact).unwrap(), &exact).unwrap(), identity);
}

#[test]
fn the_inverse_of_a_hilbert_matrix_sums_to_the_square_of_its_order() {
    let exact = System::exact();
    for n in [1, 2, 6, 7, 30] {
        let inverse = Matrix::hilbert(n, &exact).unwrap().inverse(&exact).unwrap();
        assert_eq!(
            inverse.rows().iter().flatten().map(Flash::ratio).sum::<Ratio>(),
            (n * n).into()
        );
    }
}

#[test]
fn rounded_elimination_is_the_chain_written_out() {
    let system: System = "product:256".parse().unwrap();
    let [a, b, c, d, e, f] = ["2/7", "3/5", "-5/6", "4/9", "1/3", "7/8"]
        .map(|x| Flash::new(x.parse().unwrap(), &system).unwrap());
    let matrix =
        Matrix::from_rows(vec![vec![a.clone(), b.clone()], vec![c.clone(), d.clone()]]).unwrap();
    let right = Matrix::from_rows(vec![vec![e.clone()], vec![f.clone()]]).unwrap();
    // The second row has the greater pivot.
    let factor = &a / &c;
    let last_pivot = &b - &factor * &d;
    let y = (&e - &factor * &f) / &last_pivot;
    let x = (&f - &d * &y) / &c;
    assert_eq!(matrix.solve(&right, &system).unwrap().into_rows(), [[x], [y]]);
    assert_eq!(matrix.det(&system).unwrap(), -(&c * &last_pivot));
    assert_eq!(matrix.product(&right, &system).unwrap().rows()[0], [a * e + b * f]);
}

#[test]
fn bounds_hold_the_true_result_as_precision_shrinks() {
    let exact = System::exact();
    let results = |system: &System| {
        let hilbert = Matrix::hilbert(7, system)?;
        let mut results = hilbert.solve(&ints(&[[1]; 7]), system)?.into_rows().concat();
        results.push(hilbert.det(system)?);
        Ok::<_, Error>(results)
    };
    let truth = results(&exact).unwrap();
    let mut rounded_but_bounded = 0;
    for bits in 24..70 {
        let Ok(results) = results(&format!("bits:{bits}").parse().unwrap()) else { continue };
        for (result, truth) in results.iter().zip(&truth) {
            let Some(bound) = result.bound().to_ratio() else { continue };
            assert!((rational(result) - rational(truth)).abs() <= rational(&bound.into()));
            rounded_but_bounded += usize::from(!result.is_exact());
        }
    }
    assert!(rounded_but_bounded > 20);
}

#[test]
fn a_pivot_lost_to_rounding_is_not_called_an_exact_zero() {
    let system: System = "fixed:10".parse().unwrap();
    // 1/3 rounds to itself, and 34/100 to 1/3.
    let entry = |text: &str| Flash::new(text.parse().unwrap(), &system).unwrap();
    let rows = vec![vec![entry("1"), entry("1/3")], vec![entry("1"), entry("34/100")]];
    let matrix = Matrix::from_rows(rows).unwrap();
    assert_eq!(matrix.inverse(&system), Err(Error::Singular { rounded: true }));
    let det = matrix.det(&system).unwrap();
    assert!(det.ratio().is_zero() && det.bound().to_f64() >= 0.34 - 1.0 / 3.0 - 1e-12);
    assert!(ints(&[[1, 2], [2, 4]]).det(&system).unwrap().is_exact());
}

#[test]
fn a_matrix_that_would_swell_past_the_limit_is_refused() {
    let long = Flash::from(Big::power_of_two(1 << 20));
    let diagonal = filled(100, 100, |i, j| if i == j { long.clone() } else { 0.into() });
    assert_eq!(diagonal.inverse(&System::exact()), Err(Error::MatrixTooLarge));
}

#[test]
fn bad_shapes_are_named() {
    let exact = System::exact();
    let says = |result: Result<Matrix>, word| result.unwrap_err().to_string().contains(word);
    let wide = ints(&[[1, 2, 3], [4, 5, 6]]);
    assert!(says(Matrix::from_rows(vec![vec![1.into()], vec![]]), "ragged"));
    assert!(says(Matrix::from_rows(vec![vec![]]), "empty"));
    assert!(says(wide.inverse(&exact), "square"));
    assert!(says(wide.product(&wide, &exact), "mismatched"));
    assert!(says(ints(&[[1]]).solve(&wide, &exact), "mismatched"));
    assert_eq!(Matrix::hilbert(usize::MAX, &exact), Err(Error::TooManyItems));
}
