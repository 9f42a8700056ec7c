//! Holds every path's kernels to their portable versions, with a guard page at either end.

use fastrand::Rng;

use super::guarded::{GuardSide, Guarded};
use super::ifma::emulated::Emulated;
use super::*;
use crate::engine::testing::{limbs, natural};

type Kernel<'a> = &'a dyn Fn(&mut [u64], &[u64], &[u64]) -> u64;

/// Runs `kernel` on an output and two operands of these lengths, on each path.
fn check(name: &str, rng: &mut Rng, lengths: [usize; 3], kernel: Kernel<'_>) {
    for side in [GuardSide::Start, GuardSide::End] {
        let all_ones = rng.u8(..4) == 0;
        let operands =
            lengths.map(|len| if all_ones { vec![u64::MAX; len] } else { limbs(rng, len) });
        let [mut out, a, b] = operands.each_ref().map(|limbs| Guarded::new(limbs, side));
        let mut portable = None;
        on_each_path(|path| {
            out.copy_from_slice(&operands[0]);
            let found = (kernel(&mut out, &a, &b), out.to_vec());
            assert!(
                *portable.get_or_insert(found.clone()) == found,
                "{name} {lengths:?} on {path}"
            );
        });
    }
}

#[test]
fn rows_match_their_twins() {
    let rng = &mut Rng::with_seed(1);
    for n in (0..40).cycle().take(200) {
        let (m, bits) = (limbs(rng, 1)[0], rng.u32(..64));
        check("add_n", rng, [n; 3], &add_n);
        check("sub_n", rng, [n; 3], &sub_n);
        check("add_assign_n", rng, [n; 3], &|out, a, _| add_assign_n(out, a));
        check("sub_assign_n", rng, [n; 3], &|out, a, _| sub_assign_n(out, a));
        check("sub_from_n", rng, [n; 3], &|out, a, _| sub_from_n(out, a));
        check("mul_1", rng, [n; 3], &|out, a, _| mul_1(out, a, m));
        check("mul_1_assign", rng, [n; 3], &|out, _, _| mul_1_assign(out, m));
        check("addmul_1", rng, [n; 3], &|out, a, _| addmul_1(out, a, m));
        check("addmul_8", rng, [n + 8, n, 8], &|out, a, b| {
            addmul_8(out, a, b.try_into().unwrap());
            0
        });
        check("submul_1", rng, [n; 3], &|out, a, _| submul_1(out, a, m));
        check("shl", rng, [n; 3], &|out, a, _| shl(out, a, bits));
        check("shr", rng, [n; 3], &|out, a, _| shr(out, a, bits));
        check("shl_assign", rng, [n; 3], &|out, _, _| shl_assign(out, bits));
        check("shr_assign", rng, [n; 3], &|out, _, _| shr_assign(out, bits));
    }
}

#[test]
fn basecase_products_match_their_twins() {
    let rng = &mut Rng::with_seed(2);
    for n in 1..42 {
        for m in 1..=n {
            check("mul_basecase", rng, [n + m, n, m], &|out, a, b| {
                mul_basecase(out, a, b);
                0
            });
            check("mul_high_n", rng, [m + 1, m, m], &|out, a, b| {
                mul_high_n(out, a, b);
                0
            });
            check("sqr_basecase", rng, [2 * m, m, 0], &|out, a, _| {
                sqr_basecase(out, a);
                0
            });
        }
    }
}

#[test]
fn ifma_products_match_the_schoolbook_on_the_software_twin() {
    let rng = &mut Rng::with_seed(3);
    let short = (1..56).flat_map(|n| (1..=n).map(move |m| (n, m)));
    for (n, m) in short.chain([(700, 9), (200, 157), (ifma::LONGEST, ifma::LONGEST)]) {
        for (a, b) in [(limbs(rng, n), limbs(rng, m)), (vec![u64::MAX; n], vec![u64::MAX; m])] {
            let (mut found, mut expected) = (vec![7; n + m], vec![7; n + m]);
            ifma::mul::<Emulated>(&mut found, &a, &b);
            portable::mul_basecase(&mut expected, &a, &b, portable::addmul_1);
            assert!(found == expected, "{n} by {m} limbs");
            ifma::sqr::<Emulated>(&mut found[..2 * m], &b);
            portable::sqr_basecase(&mut expected[..2 * m], &b, portable::addmul_1);
            assert!(found == expected, "the square of {m} limbs");
        }
    }
}

#[test]
fn fresh_results_match_those_written_in_place() {
    let rng = &mut Rng::with_seed(4);
    on_each_path(|path| {
        for (n, m) in (1..12).flat_map(|n| (1..=n).map(move |m| (n, m))) {
            let (a, b) = (limbs(rng, n), limbs(rng, m));
            assert_eq!(natural(&new_sum(&a, &b)), natural(&a) + natural(&b), "on {path}");
            assert_eq!(natural(&new_product(&a, &b)), natural(&a) * natural(&b), "on {path}");
            if let (Some(a), Some(b)) = (a.first_chunk(), b.first_chunk()) {
                assert_eq!(
                    natural(&new_product_of_fours(a, b)),
                    natural(a) * natural(b),
                    "on {path}"
                );
            }
            assert_eq!(natural(&new_product(&a, &a)), natural(&a).pow(2), "on {path}");
        }
    });
}
