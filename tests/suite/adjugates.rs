//! Every algorithm over every ring that it applies to.

use std::fmt::Debug;
use std::ops::ControlFlow;

use fastrand::Rng;
use polyadj::num_bigint::{BigInt, BigUint};
use polyadj::*;
use proptest::prelude::*;

use crate::oracle::*;

const EVERYWHERE: [Algorithm; 7] = [
    Algorithm::Auto,
    Algorithm::KaltofenDivisionFree,
    Algorithm::KaltofenFullSeries,
    Algorithm::KaltofenBlock,
    Algorithm::KaltofenHalfGcd,
    Algorithm::Berkowitz,
    Algorithm::Minors,
];
/// These depend on the matrix as well as the ring, and have tests of their own.
const FOR_STRUCTURE: [Algorithm; 5] =
    [Algorithm::Bareiss, Algorithm::Sparse, Algorithm::Krylov, Algorithm::Hessenberg, Algorithm::Dixon];
const OVER_Z: &[Algorithm] = &[Algorithm::Evaluation, Algorithm::Kernel];
const OVER_FIELDS: &[Algorithm] = &[Algorithm::Evaluation, Algorithm::Kernel, Algorithm::Kaltofen];
const EVALUATION: &[Algorithm] = &[Algorithm::Evaluation];

/// The harness. `further` lists the algorithms that apply beside those that apply everywhere, and the rest must refuse.
fn check<E: Clone + Debug>(ring: Dynamic<E>, generators: &[&str], further: &[Algorithm], lengths: &[usize]) {
    let (naive, mut rng) = (Naive(ring), Rng::with_seed(generators.len() as u64));
    // Symbolic entries grow too fast for more.
    let largest = if generators[0] == "0" { 4 } else { 3 };
    let generators: Vec<E> = generators
        .iter()
        .map(|text| Matrix::parse(&ring, &format!("[[{text}]]")).unwrap().into_entries().remove(0))
        .collect();
    for (&length, n) in lengths.iter().flat_map(|length| (0..=largest).map(move |n| (length, n))) {
        let mut coefficient = || ring.add(&ring.integer(rng.i64(-9..=9)), &generators[rng.usize(..generators.len())]);
        for a in structured(&naive, n, || (0..length).map(|_| coefficient()).collect()) {
            let ((det, adjugate), a) = (leibniz(&naive, &a), PolyMatrix::from_entries(&ring, &a));
            for &algorithm in
                Algorithm::ALL.iter().filter(|&&algorithm| !FOR_STRUCTURE.contains(&algorithm)).filter(|&&algorithm| {
                    algorithm != Algorithm::Elimination || further.contains(&algorithm) && length == 1
                })
            {
                let options = Options::new().algorithm(algorithm);
                let result = a.adjugate_with_division(&ring, &options);
                let divides =
                    algorithm == Algorithm::Faddeev && (1..=n as i64).all(|k| ring.invert(&ring.integer(k)).is_some());
                if !EVERYWHERE.contains(&algorithm) && !further.contains(&algorithm) && !divides {
                    assert!(n == 0 || matches!(result, Err(Error::Unsupported(_))), "{algorithm} must refuse");
                    continue;
                }
                let Computed { value, algorithm: ran, .. } = result.unwrap();
                assert!(
                    ran == algorithm || matches!(algorithm, Algorithm::Auto | Algorithm::Kaltofen | Algorithm::Kernel)
                );
                assert!(naive.equal(&value.det, &det), "{algorithm} on {a:?}");
                assert_same(&naive, &entries(&value.adjugate), &adjugate, (algorithm, &a));
                if algorithm != Algorithm::Kaltofen {
                    assert!(naive.equal(&a.det_with(&ring, &options).unwrap().value, &det), "{algorithm} on {a:?}");
                }
            }
        }
    }
}

#[test]
fn over_prime_fields() {
    for p in [2, 3, 7, 65521, P30, (1 << 31) - 1, P60, u64::MAX - 58] {
        check(&modulo(p), &["0", "10^30"], &[OVER_FIELDS, &[Algorithm::Elimination]].concat(), &[1, 3]);
    }
    check(&big_prime(), &["0", "10^30"], &[OVER_FIELDS, &[Algorithm::Elimination]].concat(), &[1, 2]);
}

#[test]
fn over_composite_moduli_and_the_zero_ring() {
    let further = [Algorithm::Evaluation, Algorithm::Elimination];
    for m in [1, 4, 36, 3 * 5 * 7, 1 << 32, 614889782588491410, 0] {
        check(&modulo(m), &["0", "6^20"], &further, &[1, 2]);
    }
    check(&BigIntegersMod::new(BigUint::from(6u8).pow(30)).unwrap(), &["0", "-2^70"], &further, &[1, 2]);
}

#[test]
fn over_integers_and_rationals() {
    check(&Integers, &["0", "-2^100", "3"], OVER_Z, &[1, 3]);
    check(&Rationals, &["0", "1/3", "-0.05"], OVER_FIELDS, &[1, 2]);
}

#[test]
fn over_towers() {
    let with_division = [OVER_FIELDS, &[Algorithm::Elimination]].concat();
    check(&Multivariate::new(Integers, ["a", "b", "c"]).unwrap(), &["a", "b*c", "0"], EVALUATION, &[1]);
    check(&Multivariate::laurent(modulo(12), ["t", "u"]).unwrap(), &["t^-1", "8t + u^-2"], EVALUATION, &[1]);
    check(
        &Quotient::new(modulo(2), "a", vec![1, 1, 0, 1, 1, 0, 0, 0, 1]).unwrap(),
        &["a^7", "a + a^3"],
        &with_division,
        &[1, 2],
    );
    check(&Quotient::new(modulo(8), "e", vec![0, 0, 0, 1]).unwrap(), &["e", "2e^2"], EVALUATION, &[1]);
    check(&Polynomials::new(modulo(6), "y").unwrap(), &["y", "3y^2"], EVALUATION, &[1, 2]);
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn very_uneven_degrees(seed: u64, n in 1..5usize, p in prop::sample::select(vec![2, 97, 65521, P30, P60])) {
        let (field, mut rng) = (modulo(p), Rng::with_seed(seed));
        let a = Matrix::from_fn(n, n, |_, _| (0..[0, 1, 2, 3, 70][rng.usize(..5)]).map(|_| rng.u64(..p)).collect());
        let ((det, adjugate), a) = (leibniz(&Naive(field), &a), PolyMatrix::from_entries(&field, &a));
        for algorithm in [Algorithm::Auto, Algorithm::Evaluation, Algorithm::Kernel] {
            let result = a.adjugate_with(&field, &Options::new().algorithm(algorithm)).unwrap().value;
            prop_assert!(Naive(field).equal(&result.det, &det));
            assert_same(&Naive(field), &entries(&result.adjugate), &adjugate, algorithm);
        }
    }

    #[test]
    fn any_baby_steps_and_block_size(seed: u64, n in 1..12usize, r in 1..26usize, m in 1..6usize, modulus in prop::sample::select(vec![36, P30])) {
        let ring = modulo(modulus);
        let a = random(&ring, &mut Rng::with_seed(seed), 1, n, n);
        let expected = a.adjugate_with(&ring, &Options::new().algorithm(Algorithm::Berkowitz)).unwrap().value;
        for algorithm in [Algorithm::KaltofenDivisionFree, Algorithm::KaltofenFullSeries, Algorithm::KaltofenBlock, Algorithm::KaltofenHalfGcd] {
            prop_assert_eq!(&a.adjugate_with(&ring, &Options::new().algorithm(algorithm).baby_steps(r).block_size(m)).unwrap().value, &expected);
        }
    }

    #[test]
    fn elimination_on_zero_divisors(seed: u64, n in 1..40usize, m in prop::sample::select(vec![2, 8, 30, 36, 614889782588491410, 0])) {
        let (ring, mut rng) = (modulo(m), Rng::with_seed(seed));
        let a = Matrix::from_fn(n, n, |i, j| ring.mul(&ring.integer(rng.i64(..)), &ring.integer([1, 1, 1, 2, 3, 6, 0][(seed as usize % 7 * i + j * j) % 7])));
        let [fast, slow] = [Algorithm::Elimination, Algorithm::Berkowitz].map(|algorithm| a.adjugate_with(&ring, &Options::new().algorithm(algorithm)).unwrap().value);
        prop_assert_eq!(a.det(&ring).unwrap(), slow.det);
        prop_assert_eq!(fast, slow);
    }

    #[test]
    fn characteristic_polynomials(seed: u64, n in 0..6usize, m in prop::sample::select(vec![1, 2, 12, P30])) {
        let (ring, mut rng) = (modulo(m), Rng::with_seed(seed));
        let a = Matrix::from_fn(n, n, |_, _| rng.u64(..m));
        let expected = leibniz(&Naive(ring), &Matrix::from_fn(n, n, |i, j| vec![ring.neg(&a[(i, j)]), ring.integer((i == j).into())])).0;
        for algorithm in EVERYWHERE.into_iter().chain([Algorithm::Evaluation]) {
            prop_assert_eq!(&a.charpoly_with(&ring, &Options::new().algorithm(algorithm)).unwrap().value, &expected);
        }
    }
}

#[test]
fn constants_that_outgrow_a_word() {
    let ring = modulo(P60);
    let a = random(&ring, &mut Rng::with_seed(70), 1, 70, 70);
    let expected = a.adjugate(&ring).unwrap();
    assert!(!expected.det.is_empty());
    assert_eq!(
        a.adjugate_with(&ring, &Options::new().algorithm(Algorithm::KaltofenDivisionFree)).unwrap().value,
        expected
    );
}

#[test]
fn larger_matrices_agree_across_methods() {
    for (p, n, length) in [(P30, 37, 3), (65521, 20, 30), (2, 35, 3), (3, 18, 5), (P60, 19, 20)] {
        let (field, mut rng) = (modulo(p), Rng::with_seed(p));
        let dense = random(&field, &mut rng, length, n, n);
        let scaled = PolyMatrix::from_fn(length + 1, n, n, |k, i, j| {
            dense.entry(i, j).unwrap().get(k.wrapping_sub(i % 2)).copied().unwrap_or(0)
        });
        let permuted_triangular =
            PolyMatrix::from_fn(
                length,
                n,
                n,
                |k, i, j| if (i * 11 + 3) % n <= j { dense.entry(i, j).unwrap()[k] } else { 0 },
            );
        for a in [dense.clone(), scaled, permuted_triangular] {
            let [first, second] = [Algorithm::Evaluation, Algorithm::Kernel]
                .map(|algorithm| a.adjugate_with(&field, &Options::new().algorithm(algorithm)).unwrap().value);
            assert_eq!(first, second);
            let scalar = Matrix::from_fn(n, n, |i, j| if i == j { first.det.clone() } else { Vec::new() });
            assert_eq!(a.mul(&field, &first.adjugate).unwrap(), PolyMatrix::from_entries(&field, &scalar));
        }
    }
}

#[test]
fn the_papers_inversion_keeps_generic_input_and_hands_over_corank_two() {
    let (field, options) = (modulo(P30), Options::new().algorithm(Algorithm::Kaltofen));
    let generic = random(&field, &mut Rng::with_seed(1), 4, 9, 9);
    let vanishing_at_zero = PolyMatrix::parse(&field, "[[x, 0, 0], [0, x, 0], [0, 0, x^2 + x]]").unwrap();
    for a in [generic, PolyMatrix::identity(&field, 6), vanishing_at_zero] {
        let result = a.adjugate_with(&field, &options).unwrap();
        assert_eq!((result.algorithm, result.value), (Algorithm::Kaltofen, a.adjugate(&field).unwrap()));
    }
    let rank_one = PolyMatrix::from_fn(2, 3, 3, |_, _, _| 1);
    assert_eq!(rank_one.adjugate_with(&field, &options).unwrap().algorithm, Algorithm::KaltofenDivisionFree);
}

#[test]
fn the_coefficient_bound_is_met_by_a_hadamard_matrix() {
    for scale in (0..62).map(|bits| BigInt::from(1u64 << bits)) {
        let a = Matrix::from_fn(8, 8, |i, j| if (i & j).count_ones() % 2 == 1 { -&scale } else { scale.clone() });
        assert_eq!(
            a.det_with(&Integers, &Options::new().algorithm(Algorithm::Evaluation)).unwrap().value,
            scale.pow(8) * 4096
        );
    }
}

#[test]
fn bad_input_is_an_error() {
    let ring = modulo(7);
    assert!(matches!(Matrix::from_rows([[1, 2]]).unwrap().det(&ring), Err(Error::NotSquare { .. })));
    assert!(matches!(Matrix::from_rows([[7]]).unwrap().det(&ring), Err(Error::Invalid(_))));
    assert!(Matrix::from_rows([vec![1, 2], vec![3]]).is_err());
    let a = random(&ring, &mut Rng::with_seed(1), 200, 40, 40);
    assert!(matches!(
        a.adjugate_with(&ring, &Options::new().limits(Limits::default().with(Limit::Memory, 10))),
        Err(Error::Limit { .. })
    ));
    assert!(matches!(a.det_with(&ring, &Options::new().baby_steps(0)), Err(Error::Invalid(_))));
}

#[test]
fn every_algorithm_can_be_cancelled() {
    for &algorithm in Algorithm::ALL {
        let options = Options::new().algorithm(algorithm).on_progress(|_| ControlFlow::Break(()));
        let a =
            random(&modulo(P30), &mut Rng::with_seed(1), if algorithm == Algorithm::Elimination { 1 } else { 2 }, 6, 6);
        let stopped = match algorithm {
            Algorithm::Dixon => Matrix::identity(&Integers, 6).det_with(&Integers, &options).err(),
            Algorithm::Krylov | Algorithm::Hessenberg => a.det_with(&modulo(P30), &options).err(),
            _ => a.adjugate_with(&modulo(P30), &options).err(),
        };
        assert!(matches!(stopped, Some(Error::Cancelled)), "{algorithm}");
    }
}

#[test]
fn tasks_give_what_one_run_gives() {
    let text = "[[x^9 + 10^20, 2, x], [3x^4, x/7, 1], [5, x^2 - 1, -x^7]]";
    for ring in [
        "GF(998244353)[x]",
        "GF(65521)[x]",
        "GF(18446744073709551557)[x]",
        "GF(2)[x]",
        "Z/36[x]",
        "Q[x]",
        "GF(2^89-1)[x]",
    ] {
        let (a, options) = (AnyMatrix::parse(text, Some(&ring.parse().unwrap())).unwrap(), Options::new());
        for (operation, count) in [(Operation::Det, 1), (Operation::Adjugate, 4), (Operation::Inverse, 1000)] {
            let tasks = Tasks::new(&a, operation, count).unwrap();
            let results: Vec<_> = (0..tasks.count()).map(|index| tasks.run(index, &options).unwrap()).collect();
            assert_eq!(
                tasks.finish(&results, &options).unwrap().parts,
                a.run(operation, &[], &options).unwrap().parts,
                "{ring}"
            );
            assert!(tasks.finish(&results[1..], &options).is_err());
        }
    }
}
