//! The paper's identities, on the steps themselves.

use num_rational::BigRational;

use super::*;
use crate::{Algorithm, Integers, IntegersMod, Options, PolyMatrix, Quotient, Rationals, Ring, Units};

/// Det with divisions on plain matrices.
fn trace<R: Units>(ring: &R, [a, u, v]: [&Matrix<R::Element>; 3], r: usize) -> Trace<R::Element> {
    let [a, u, v] = [a, u, v].map(|part| SeriesMatrix::new(part.clone().into(), 1));
    let pivoting = |sigma: &Matrix<R::Element>| Matrix::new(1, 1, vec![ring.invert(&sigma[(0, 0)])?]).ok();
    let (sizes, input) = (Parameters::new(a.view().rows, 1, r), Krylov { a: Operator::dense(a), u, v });
    Options::new().run(|job| det(&SeriesRing::new(ring, 1), input, sizes, &pivoting, job)).unwrap().unwrap()
}

#[test]
fn the_reverse_sweep_is_the_derivative_of_det() {
    let (field, mut rng) = (IntegersMod::new(998_244_353).unwrap(), fastrand::Rng::with_seed(1));
    let duals = Quotient::new(field, "e", vec![0, 0, 1]).unwrap();
    for (n, r) in [(1, 1), (2, 4), (4, 2), (5, 3), (5, 7)] {
        let [a, u, v] = [(n, n), (1, n), (n, 1)]
            .map(|(rows, columns)| Matrix::from_fn(rows, columns, |_, _| rng.u64(..998_244_353)));
        let (series, forward) = (SeriesRing::new(&field, 1), trace(&field, [&a, &u, &v], r));
        let swept = Options::new().run(|job| adjoint(&series, &forward, Derivatives::Whole, job)).unwrap();
        for (i, j) in ndarray::indices((n, n)) {
            let [mut a, u, v] = [&a, &u, &v].map(|part| part.map(|&x| vec![x]));
            a[(i, j)].push(1);
            let det = trace(&duals, [&a, &u, &v], r).f.det.at_one(&duals);
            assert_eq!(det[(0, 0)][1], swept.at_one(&field)[(j, i)]);
        }
    }
}

#[test]
fn the_papers_two_hankel_inverses_give_our_product() {
    let (series, mut rng) = (SeriesRing::new(&Rationals, 1), fastrand::Rng::with_seed(2));
    for n in 1..7 {
        let [a, u, v] = [(n, n), (1, n), (n, 1)]
            .map(|(rows, columns)| Matrix::from_fn(rows, columns, |_, _| Rationals.integer(rng.i64(1..99))));
        let trace = trace(&Rationals, [&a, &u, &v], 2);
        let h = sequence(&series, &trace.u, &trace.all_v).at_one(&Rationals).into_entries();
        let [hankel, shifted] = [0, 1].map(|shift| Matrix::from_fn(n, n, |i, j| h[i + j + shift].clone()));
        let delta = shifted.det(&Rationals).unwrap() / hankel.det(&Rationals).unwrap();
        let phi = |w: &Matrix<BigRational>, k: usize| {
            (0..=k.min(n))
                .filter_map(|i| w.inverse(&Rationals).unwrap().numerator.get(i, k - i).cloned())
                .sum::<BigRational>()
        };
        for (k, g) in undo_generator(&series, &trace.f, trace.sizes).iter().enumerate() {
            let first = if k == 0 { Rationals.zero() } else { phi(&shifted, k - 1) };
            assert_eq!(g.at_one(&Rationals)[(0, 0)], (first - phi(&hankel, k)) * &delta);
        }
    }
}

/// Whatever the length at which it stops halving, and over a ring with zero divisors too.
#[test]
fn the_half_gcd_finds_the_same_generator_and_derivatives() {
    let mut rng = fastrand::Rng::with_seed(3);
    for (modulus, (k, m)) in
        [998_244_353, 36].into_iter().flat_map(|q| [(2, 1), (11, 1), (5, 2), (7, 3)].map(|size| (q, size)))
    {
        let (ring, n) = (IntegersMod::new(modulus).unwrap(), k * m);
        let (a, series) = (Matrix::from_fn(n, n, |_, _| rng.u64(..modulus)), SeriesRing::new(&ring, n + 1));
        let results = [k, 1, 2, 3].map(|turns_in_a_row| {
            let (input, sizes) =
                (start::krylov(&ring, &a, m, n + 1), Parameters { turns_in_a_row, ..Parameters::new(k, m, 2) });
            let run = |job: Job| det(&series, input, sizes, &|_| Some(Matrix::identity(&ring, m)), job);
            let f = Options::new().run(run).unwrap().unwrap().f;
            let g = undo_generator(&series, &f, sizes);
            let all = g.iter().chain([f.coefficients(), &f.det]);
            all.map(|x| x.polynomial().clone().trimmed(&ring)).collect::<Vec<_>>()
        });
        assert!(results.iter().all(|result| *result == results[0]), "k = {k}, m = {m}, modulo {modulus}");
    }
}

#[test]
fn the_default_block_size_grows_as_each_exponent_needs() {
    for (algorithm, exponent) in [(Algorithm::KaltofenBlock, 10.0 / 3.0), (Algorithm::KaltofenHalfGcd, 3.2)] {
        let [small, large] = [1 << 18, 1 << 24].map(|n| division_free::multiplications(n, algorithm, &Options::new()));
        let slope = (large / small).log2() / 6.0;
        assert!((slope - exponent).abs() < 0.04, "{algorithm}: {slope}");
    }
}

/// Every line that this builds must stand in the notes.
#[test]
fn the_worked_example_has_these_numbers() {
    let a = Matrix::parse(&Integers, "[[1, 2, 0], [0, 1, 1], [1, 0, 2]]").unwrap();
    let mut lines: Vec<String> = Vec::new();
    let mut show = |name: &str, value: &PolyMatrix<_>| {
        lines.push(format!(
            "{name} = {}",
            value
                .to_text(&Integers, "z")
                .unwrap()
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ")
                .replace("[ ", "[")
                .replace('*', "")
        ));
    };
    Options::new()
        .run(|job| {
            let (krylov, sizes) = (start::krylov(&Integers, &a, 1, 4), Parameters::new(3, 1, 2));
            let series = SeriesRing::new(&Integers, 4);
            show("Z", krylov.a.whole.polynomial());
            let trace = det(&series, krylov, sizes, &|_| Some(Matrix::identity(&Integers, 1)), job)?.unwrap();
            trace.v.iter().enumerate().for_each(|(i, v)| show(&format!("v_{i}"), v.polynomial()));
            show("B", trace.powers.last().polynomial());
            trace.u.iter().enumerate().for_each(|(j, u)| show(&format!("u_{j}"), u.polynomial()));
            let h = sequence(&series, &trace.u, &trace.all_v);
            (0..6).for_each(|k| show(&format!("h_{k}"), h.columns(k..k + 1).polynomial()));
            show("f", &trace.f.coefficients().polynomial().transpose());
            show("det Z", trace.f.det.polynomial());
            let g = undo_generator(&series, &trace.f, sizes);
            g.iter().enumerate().for_each(|(k, g)| show(&format!("g_{k}"), g.polynomial()));
            let (du, dv) = undo_sequence(&series, &g, &trace.u, &trace.all_v, sizes, Derivatives::AtOne);
            show("dv_1", dv[0].polynomial());
            let db = undo_giant_steps(&series, &trace.u, trace.powers.last(), du, job)?;
            show("S_2", &db.view().degrees(1..2).to_owned());
            show("S_3", &db.view().degrees(0..1).to_owned());
            show("through B", undo_power(&series, &trace.powers, db, job)?.polynomial());
            let adjugate = adjoint(&series, &trace, Derivatives::AtOne, job)?.value_at_one(&Integers);
            assert_eq!(adjugate, Matrix::parse(&Integers, "[[2, -4, 2], [1, 2, -1], [-1, 2, 1]]")?);
            show("adj A", &adjugate.into());
            Ok(())
        })
        .unwrap();
    let missing: Vec<&String> =
        lines.iter().filter(|line| !include_str!("../../paper-notes/example.md").contains(line.as_str())).collect();
    assert!(missing.is_empty(), "{missing:#?}");
}
