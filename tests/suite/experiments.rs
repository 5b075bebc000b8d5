//! The counter, and the sweeps that stand on it.

use std::ops::ControlFlow;

use fastrand::Rng;
use polyadj::experiment::*;
use polyadj::*;

use crate::oracle::*;

#[test]
fn the_counter_matches_counts_that_are_known_exactly() {
    for n in 2..9 {
        let ring = Counting::new(modulo(0));
        random(&ring, &mut Rng::with_seed(1), 1, n, n)
            .det_with(&ring, &Options::new().algorithm(Algorithm::Minors))
            .unwrap();
        // Each minor on k ≥ 2 rows takes k products.
        assert_eq!(ring.total().multiplications, (n * (1 << (n - 1)) - n) as u64);
    }
    let ring = Counting::new(modulo(P30));
    let a = random(&ring, &mut Rng::with_seed(1), 5, 3, 3);
    a.mul_with(&ring, &a, &Options::new().product(ProductMethod::Schoolbook)).unwrap();
    assert_eq!((ring.total().multiplications, ring.total().additions), (27 * 25, 27 * 25 - 9 * 9));
}

#[test]
fn division_free_counts_have_no_inversion_and_ignore_the_data() {
    for (m, algorithm) in [P30, 0].into_iter().flat_map(|m| {
        [
            Algorithm::KaltofenDivisionFree,
            Algorithm::KaltofenFullSeries,
            Algorithm::KaltofenBlock,
            Algorithm::KaltofenHalfGcd,
            Algorithm::Berkowitz,
        ]
        .map(|algorithm| (m, algorithm))
    }) {
        let matrices =
            [random(&modulo(m), &mut Rng::with_seed(1), 1, 11, 11), PolyMatrix::from_fn(1, 11, 11, |_, _, _| 0)];
        let [random, zero] = matrices.map(|a| {
            let ring = Counting::new(modulo(m));
            a.adjugate_with(&ring, &Options::new().algorithm(algorithm)).unwrap();
            assert!(ring.total().inversions == 0 && ring.total().multiplications > 0);
            Step::ALL.iter().map(|&step| ring.step(step)).collect::<Vec<_>>()
        });
        assert_eq!(random, zero);
        assert!(algorithm == Algorithm::Berkowitz || random[1..].iter().all(|counts| counts.multiplications > 0));
    }
}

#[test]
fn a_sweep_reports_rows_fits_and_crossovers() {
    let mut experiment = Experiment::new(["minors", "berkowitz", "elimination", "kaltofen"], [3, 6, 12]);
    experiment.repeats = 2;
    let findings = experiment.run(&Options::new()).unwrap();
    assert!(
        findings
            .rows
            .iter()
            .all(|row| row.counts.is_some() == (row.algorithm != "elimination") && row.seconds().len() == 2)
    );
    assert_eq!(findings.rows.last().unwrap().counts.unwrap().inversions, 12);
    let crossover = findings
        .crossovers()
        .into_iter()
        .find(|c| c.measure == Measure::Multiplications && c.winner == "berkowitz" && c.loser == "minors")
        .unwrap();
    assert!(crossover.observed && (6.0..12.0).contains(&crossover.at));
    assert_eq!(findings.to_csv().lines().count(), 13);
    assert_eq!(
        serde_json::from_str::<serde_json::Value>(&findings.to_json()).unwrap()["rows"][1]["algorithm"],
        "berkowitz"
    );
    assert!(findings.to_svg().unwrap().contains("berkowitz: slope"));
}

#[test]
fn rows_count_the_products_of_two_secrets_and_their_depth() {
    // The second modulus leaves no room in a word for more than its residues.
    for ring in ["GF(998244353)", "Z/2^64"] {
        let mut experiment = Experiment::new(["minors", "kaltofen-division-free", "auto"], [3, 6]);
        (experiment.operation, experiment.ring) = (Operation::Det, ring.parse().unwrap());
        let findings = experiment.run(&Options::new()).unwrap();
        let [minors, paper, auto] = &findings.rows[3..] else { panic!("three rows for each size") };
        // Each of Laplace's products takes an entry and a minor of the level before.
        assert_eq!((minors.nonscalar, minors.depth), (Some(6 * 32 - 6), Some(5)));
        // A determinant of degree 6 is at least 3 products deep, and `C` is a constant.
        assert!(paper.nonscalar.unwrap() < paper.counts.unwrap().multiplications && paper.depth.unwrap() >= 3);
        assert_eq!((auto.nonscalar, auto.depth), (None, None));
        let json: serde_json::Value = serde_json::from_str(&findings.to_json()).unwrap();
        assert_eq!([&json["rows"][3]["nonscalar"], &json["rows"][3]["depth"]], [186, 5]);
        assert!(findings.to_csv().lines().nth(4).unwrap().ends_with(",186,5"));
        assert!(["Nonscalar products", "Depth"].iter().all(|title| findings.to_svg().unwrap().contains(title)));
    }
    // A transform multiplies by constants alone, which leaves one matrix product at each of 2 + 8 + 1 points.
    let mut experiment = Experiment::new(["ntt"], [4]);
    (experiment.operation, experiment.degrees) = (Operation::Mul, vec![2]);
    let row = experiment.run(&Options::new()).unwrap().rows.remove(0);
    assert_eq!((row.nonscalar, row.depth), (Some(11 * 64), Some(1)));
}

#[test]
fn a_product_by_a_constant_fits_the_exponent_three_exactly() {
    let mut experiment = Experiment::new(["schoolbook"], [2, 4, 8]);
    experiment.operation = Operation::Mul;
    let fit = experiment.run(&Options::new()).unwrap().fits().remove(0);
    assert!((fit.exponent - 3.0).abs() < 1e-9 && fit.uncertainty.unwrap() < 1e-6);
}

#[test]
fn an_interrupted_sweep_keeps_its_finished_rows() {
    let options =
        Options::new().on_progress(|done| if done > 0.5 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) });
    let findings = Experiment::new(["berkowitz"], [4, 8, 32]).run(&options).unwrap();
    assert!(findings.interrupted && findings.rows.iter().map(|row| row.n).eq([4, 8]));
}

#[test]
fn a_bad_sweep_is_refused_before_any_work() {
    let options = Options::new().on_progress(|_| panic!("work has started"));
    assert!(matches!(Experiment::new(["berkowitz", "cramer"], [4]).run(&options), Err(Error::Invalid(_))));
    for (algorithm, n) in [("kaltofen-full-series", 1000), ("kaltofen-half-gcd", usize::MAX / 2)] {
        assert!(matches!(Experiment::new(["berkowitz", algorithm], [4, n]).run(&options), Err(Error::Limit { .. })));
    }
}
