//! Every kernel against `u128` arithmetic, on every instruction set of the CPU.

use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;

use super::linear::{elimination, matmul, strassen};
use super::transform::{chirp, vandermonde};
use super::*;
use crate::arith::lanes::table::{Table, grid_mut};
use crate::arith::lanes::vector::{Lanes, with_lanes};
use crate::arith::tft::Direction;
use crate::arith::transform::batches::{BatchNtt, Pointwise, Region};
use crate::arith::transform::geometric::Geometric;
use crate::arith::transform::ntt::has_roots;
use crate::progress::Progress;

const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;
const FIFTY_BITS: u64 = 1_125_899_437_080_577;
/// Both sides of 2^30, of 2^31, of 2^50, of 2^62 and of 2^63, with and without roots of unity.
const PRIMES: [u64; 16] = [
    257,
    65521,
    998244353,
    (1 << 30) - 35,
    2013265921,
    (1 << 31) - 1,
    (1 << 31) + 11,
    FIFTY_BITS,
    (1 << 50) - 27,
    (1 << 50) + 55,
    (1 << 60) - 93,
    (1 << 62) - 57,
    (1 << 62) + 135,
    (1 << 63) - 25,
    GOLDILOCKS,
    u64::MAX - 58,
];
const OTHERS: [u64; 14] = [
    1,
    2,
    3,
    12,
    15,
    (1 << 15) - 2,
    (1 << 15) + 2,
    (1 << 50) - 2,
    1 << 32,
    (1 << 52) - 1,
    614889782588491410,
    (1 << 63) + 2,
    u64::MAX,
    0,
];

fn moduli(values: &[u64]) -> Vec<Modulus> {
    values.iter().flat_map(|&m| Modulus::on_every_set(m)).collect()
}

fn every_modulus() -> Vec<Modulus> {
    moduli(&[&PRIMES[..], &OTHERS].concat())
}

/// Random residues, or the largest ones.
fn draw(rng: &mut Rng, m: Modulus, count: usize, extreme: bool) -> Vec<u64> {
    (0..count).map(|_| if extreme { m.largest() } else { rng.u64(..=m.largest()) }).collect()
}

fn mul_add(m: Modulus, sum: u64, a: u64, b: u64) -> u64 {
    ((a as u128 * b as u128 + sum as u128) % m.get()) as u64
}

fn schoolbook(m: Modulus, shape: Shape, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut c = vec![0; (a.len() / shape.left() + b.len() / shape.right() - 1) * shape.product()];
    for (s, a) in a.chunks(shape.left()).enumerate() {
        for (t, b) in b.chunks(shape.right()).enumerate() {
            for (i, j, k) in ndarray::indices((shape.rows, shape.columns, shape.inner)) {
                let c = &mut c[(s + t) * shape.product() + i * shape.columns + j];
                *c = mul_add(m, *c, a[i * shape.inner + k], b[k * shape.columns + j]);
            }
        }
    }
    c
}

#[test]
fn scalar_arithmetic() {
    let mut rng = Rng::with_seed(1);
    for m in every_modulus() {
        let mut values = draw(&mut rng, m, 30, false);
        values.extend([0, m.one(), m.largest(), m.largest() / 2]);
        for &a in &values {
            assert_eq!(m.invert(a).is_some(), (a as u128).gcd(&m.get()) == 1);
            assert!(m.invert(a).is_none_or(|inverse| mul_add(m, 0, a, inverse) == m.one()));
            assert_eq!(m.reduce(!a) as u128, !a as u128 % m.get());
            for &b in &values {
                assert_eq!(m.mul(a, b), mul_add(m, 0, a, b));
                assert_eq!(m.add(a, b), mul_add(m, a, b, 1));
                assert_eq!(m.sub(a, b), mul_add(m, a, b, m.largest()));
            }
        }
    }
}

#[test]
fn slice_operations() {
    let mut rng = Rng::with_seed(2);
    for m in every_modulus() {
        for (length, extreme) in [(0, false), (5, true), (100, false), (100, true)] {
            let (a, b) = (draw(&mut rng, m, length, extreme), draw(&mut rng, m, length, extreme));
            assert_eq!(slices::dot(m, &a, &b), a.iter().zip(&b).fold(0, |sum, (&x, &y)| mul_add(m, sum, x, y)));
            for factor in [m.one(), m.largest(), rng.u64(..=m.largest())] {
                let (mut sum, mut scaled) = (a.clone(), a.clone());
                slices::add_multiple(m, &mut sum, factor, &b);
                slices::scale(m, &mut scaled, factor);
                assert!(
                    (0..length)
                        .all(|i| sum[i] == mul_add(m, a[i], factor, b[i]) && scaled[i] == mul_add(m, 0, a[i], factor))
                );
            }
        }
    }
}

#[test]
fn matrix_products_past_every_fold() {
    let mut rng = Rng::with_seed(3);
    for m in every_modulus() {
        for (rows, inner, columns) in [(1, 1, 1), (3, 16, 17), (9, 17, 5), (5, 1100, 3), (2, 3, 300), (67, 2, 530)] {
            for extreme in [false, true] {
                let shape = Shape { rows, inner, columns };
                let (a, b) = (draw(&mut rng, m, shape.left(), extreme), draw(&mut rng, m, shape.right(), extreme));
                let mut c = vec![0; shape.product()];
                matrix_product(m, grid(&a, rows, inner), grid(&b, inner, columns), &mut c);
                assert_eq!(c, schoolbook(m, shape, &a, &b), "{m:?} {shape:?}");
            }
        }
    }
}

#[test]
fn strassen_on_even_and_odd_sizes() {
    fn check<F: Lanes>(lanes: F) {
        let (m, mut rng) = (lanes.modulus(), Rng::with_seed(4));
        for (rows, inner, columns) in [(12, 20, 36), (9, 15, 33), (5, 4, 7)] {
            let shape = Shape { rows, inner, columns };
            let (a, b) = (draw(&mut rng, m, shape.left(), false), draw(&mut rng, m, shape.right(), false));
            let mut c = vec![0; shape.product()];
            strassen::exact_product(
                lanes,
                grid(&a, rows, inner),
                grid(&b, inner, columns),
                grid_mut(&mut c, rows, columns),
                4,
            );
            assert_eq!(c, schoolbook(m, shape, &a, &b));
        }
    }
    every_modulus().into_iter().for_each(|m| with_lanes!(m, |lanes| check(lanes)));
}

/// The orders of the cosets that the prime has, up to `most`.
fn orders(prime: Modulus, most: usize) -> impl Iterator<Item = usize> {
    (1..=most).filter(move |&order| prime.largest().is_multiple_of(order as u64))
}

fn check_convolution(rng: &mut Rng, m: Modulus, transform: Transform, shape: Shape, lengths: (usize, usize)) {
    let extreme = rng.u8(..4) == 0;
    let (a, b) = (draw(rng, m, lengths.0 * shape.left(), extreme), draw(rng, m, lengths.1 * shape.right(), extreme));
    let (expected, whole) = (schoolbook(m, shape, &a, &b), lengths.0 + lengths.1 - 1);
    let middle = lengths.0.min(lengths.1) - 1..lengths.0.max(lengths.1);
    for (side, degrees) in [(Side::Left, 0..whole), (Side::Right, middle)] {
        let (fixed, other) = side.arrange(grid(&a, lengths.0, shape.left()), grid(&b, lengths.1, shape.right()));
        let mut c = vec![0; degrees.len() * shape.product()];
        let convolution = Convolution::new(m, transform, shape, fixed, side, other.nrows(), degrees.clone());
        let convolution = if rng.u8(..3) == 0 { convolution.keeping_values() } else { convolution };
        convolution.apply(other, &mut c, &mut Workspace::default());
        assert_eq!(c, expected[degrees.start * shape.product()..][..c.len()], "{m:?} {shape:?} {lengths:?} {side:?}");
    }
}

#[test]
fn truncated_transforms_of_every_length() {
    let (mut rng, shape) = (Rng::with_seed(5), Shape { rows: 1, inner: 1, columns: 1 });
    for m in moduli(&[998244353, 2013265921, FIFTY_BITS, GOLDILOCKS]) {
        for length in (1..70).chain([255, 256, 257, 511, 700, 1024]) {
            let other = rng.usize(1..=length);
            check_convolution(&mut rng, m, Transform::Ntt, shape, (length, other));
        }
    }
}

/// A whole product, and a middle one by the transposed transform. The longer sums fill every accumulator.
#[test]
fn products_of_kept_values() {
    let (mut rng, points) = (Rng::with_seed(14), 48);
    for m in moduli(&[257, 998244353, 2013265921, FIFTY_BITS, 29 << 57 | 1, GOLDILOCKS]) {
        for (inner, direction) in
            [1, 4, 9, 70].into_iter().flat_map(|k| [(k, Direction::Plain), (k, Direction::Transposed)])
        {
            let (shape, ntt) = (Shape { rows: 3, inner, columns: 5 }, BatchNtt::new(m, points));
            let lengths = (if direction == Direction::Plain { 30 } else { points }, 19);
            let [a, b] = [lengths.0 * shape.left(), lengths.1 * shape.right()].map(|k| draw(&mut rng, m, k, false));
            let left = ntt.values(grid(&a, lengths.0, shape.left()), inner, points, direction);
            let right = ntt.values(grid(&b, lengths.1, shape.right()), shape.columns, points, Direction::Plain);
            let term = Pointwise {
                left: Region { values: &left, rows: 0..shape.rows, columns: 0..inner },
                right: Region { values: &right, rows: 0..inner, columns: 0..shape.columns },
                points,
            };
            let (b, degrees) = match direction {
                Direction::Plain => (b, 0..points),
                Direction::Transposed => (b.rchunks(shape.right()).flatten().copied().collect(), lengths.1 - 1..points),
            };
            let expected =
                &schoolbook(m, shape, &a, &b)[degrees.start * shape.product()..degrees.end * shape.product()];
            assert_eq!(ntt.sum(&[term], degrees.len(), direction), expected, "{m:?}, {inner} terms");
        }
    }
}

#[test]
fn convolutions_batched_and_not() {
    let mut rng = Rng::with_seed(6);
    for m in every_modulus() {
        for ((rows, inner, columns), lengths) in [
            ((1, 1, 20), (9, 30)),
            ((3, 5, 2), (20, 13)),
            ((5, 19, 1), (8, 9)),
            ((4, 3, 32), (2, 3)),
            ((2, 2, 2), (1, 1)),
        ] {
            let shape = Shape { rows, inner, columns };
            check_convolution(&mut rng, m, Transform::Ntt, shape, lengths);
            if m.is_prime() && has_points(m, lengths.0 + lengths.1 - 1) {
                for order in orders(m, 7) {
                    check_convolution(&mut rng, m, Transform::Vandermonde { order }, shape, lengths);
                }
            }
        }
    }
}

#[test]
fn dot_products_by_pairs_and_on_both_sides_of_each_subtraction() {
    fn check<F: Lanes>(lanes: F, rng: &mut Rng, shape: Shape, extreme: bool) {
        let (m, Shape { rows, inner, columns }) = (lanes.modulus(), shape);
        let (a, b) = (draw(rng, m, shape.left(), extreme), draw(rng, m, shape.right(), extreme));
        let left = matmul::left_operand(lanes, grid(&a, rows, inner), m.one());
        let left: Vec<&[F::Word]> = left.view().into_outer_iter().map(|row| row.to_slice().unwrap()).collect();
        let right: Vec<F::Vector> = grid(&b, inner, columns).t().iter().map(|&x| lanes.constant(x)).collect();
        let mut product = vec![lanes.constant(0); shape.product()];
        matmul::times_columns(lanes, &left, &right, &mut product, matmul::Spacing::by_rows(columns));
        let product = product.iter().map(|vector| F::words(vector)[F::WIDTH - 1].into());
        assert!(product.eq(schoolbook(m, shape, &a, &b)), "{m:?} {shape:?}");
    }
    let mut rng = Rng::with_seed(13);
    for m in moduli(&[
        12,
        998244353,
        (1 << 15) + 2,
        (1 << 50) - 27,
        (1 << 60) - 93,
        (1 << 61) - 1,
        (1 << 61) + 1,
        (1 << 62) - 57,
        1 << 63,
        (1 << 63) - 25,
        (1 << 63) + 2,
    ]) {
        for inner in [2, 3, 4, 5, 8, 9, 16, 17, 32, 33, 64, 65, 128, 129, 256, 257, 512, 513, 1023, 1025, 2100] {
            for (rows, columns, extreme) in [(2, 1, true), (7, 9, true), (10, 7, false)] {
                with_lanes!(m, |lanes| check(lanes, &mut rng, Shape { rows, inner, columns }, extreme));
            }
        }
    }
}

#[test]
fn lengthwise_products_around_whole_vectors_and_squares() {
    let mut rng = Rng::with_seed(11);
    for m in every_modulus() {
        for ((rows, inner, columns), left, right) in [
            ((1, 1, 1), 1, 1),
            ((2, 3, 2), 8, 9),
            ((1, 2, 3), 9, 9),
            ((1, 1, 1), 100, 157),
            ((2, 1, 1), 129, 129),
            ((1, 1, 1), 20, 600),
        ] {
            let (shape, extreme) = (Shape { rows, inner, columns }, rng.u8(..4) == 0);
            let a = draw(&mut rng, m, left * shape.left(), extreme);
            let b = draw(&mut rng, m, right * shape.right(), extreme);
            let (expected, entries) = (schoolbook(m, shape, &a, &b), shape.product());
            for degrees in [0..left + right - 1, left - 1..right] {
                let (a, b) = (grid(&a, left, shape.left()), grid(&b, right, shape.right()));
                let product = lengthwise::multiply(m, shape, a, b, degrees.clone());
                assert_eq!(product, expected[degrees.start * entries..degrees.end * entries], "{m:?} {left} {right}");
            }
        }
    }
}

#[test]
fn geometric_points_by_chirps_and_on_cosets() {
    fn check<F: Lanes>(lanes: F, chirps: bool, order: usize, count: usize, length: usize, entries: usize) {
        let (m, count) = (lanes.modulus(), count.next_multiple_of(order));
        let coefficients = draw(&mut Rng::with_seed(7), m, length * entries, false);
        let (points, mut values, mut back) =
            (Geometric::new(m, count, order), Table::new(m, count, entries), vec![1u64; count * entries]);
        let interpolate = if chirps { chirp::interpolate::<F, u64> } else { vandermonde::interpolate::<F, u64> };
        let source = grid(&coefficients, length, entries);
        if chirps {
            chirp::evaluate(lanes, points, source, values.view_mut());
        } else {
            // The second band may have fewer points than there are coefficients.
            let cut = (count - count / 4).next_multiple_of(order);
            let bands = values.view_mut().split_at(ndarray::Axis(0), cut);
            for (first, band) in [(0, bands.0), (cut, bands.1)].into_iter().filter(|(first, _)| *first < count) {
                vandermonde::evaluate(lanes, points, first, source, band);
            }
        }
        for (i, &value) in values.view::<F::Word>().column(0).iter().enumerate() {
            let x = m.mul(m.pow(points.ratio, (i / order) as u64), m.pow(points.root, (i % order) as u64));
            let horner = coefficients.iter().step_by(entries).rev().fold(0, |sum, &c| mul_add(m, c, sum, x));
            assert_eq!(value.into(), horner);
        }
        interpolate(lanes, points, Some(values.view()), 1, 0, grid_mut(&mut back, count, entries));
        let mut in_place: Vec<u64> = values.view::<F::Word>().iter().map(|&x| x.into()).collect();
        interpolate(lanes, points, None, 1, 0, grid_mut(&mut in_place, count, entries));
        assert_eq!(in_place, back);
        assert!(back.starts_with(&coefficients) && back[coefficients.len()..].iter().all(|&x| x == 0));
    }
    for m in moduli(&PRIMES) {
        for (count, length, entries) in [(1, 1, 1), (2, 2, 3), (33, 7, 17), (256, 100, 70)] {
            with_lanes!(m, |lanes| check(lanes, true, 1, count, length, entries));
            for order in orders(m, 32) {
                with_lanes!(m, |lanes| check(lanes, false, order, count, length, entries));
            }
        }
    }
}

#[test]
fn euclid_keeps_its_cofactors_and_finds_a_planted_factor() {
    let (mut rng, one) = (Rng::with_seed(12), Shape { rows: 1, inner: 1, columns: 1 });
    for m in moduli(&[2, 3, 998244353, (1 << 31) - 1, u64::MAX - 58]) {
        for (left, right) in [(1, 1), (17, 16), (40, 40), (70, 5)] {
            let [factor, a, b] =
                [9, left, right].map(|length| [draw(&mut rng, m, length - 1, false), vec![1]].concat());
            let [a, b] = [a, b].map(|cofactor| schoolbook(m, one, &factor, &cofactor));
            let rows = euclid::steps(m, [&[&a, &[1], &[]], &[&b, &[], &[1]]], 0);
            assert!(rows[0][0].len() >= factor.len() && rows[1][0].is_empty());
            for mut row in rows {
                row.iter_mut().for_each(|polynomial| polynomial.resize(2 * a.len(), 0));
                let (first, second) = (schoolbook(m, one, &row[1], &a), schoolbook(m, one, &row[2], &b));
                assert!(row[0].iter().zip(first).zip(second).all(|((&r, x), y)| r == m.add(x, y)));
            }
        }
    }
}

/// Laplace's expansion of the minor on these rows and columns.
fn minor(m: Modulus, a: &[u64], n: usize, rows: &[usize], columns: &[usize]) -> u64 {
    let Some((&i, rows)) = rows.split_first() else { return 1 };
    (0..columns.len()).rev().fold(0, |sum, k| {
        let rest = [&columns[..k], &columns[k + 1..]].concat();
        mul_add(m, m.neg(sum), a[i * n + columns[k]], minor(m, a, n, rows, &rest))
    })
}

fn eliminated<F: Lanes>(lanes: F, n: usize, matrices: &[u64], adjugates: bool) -> (Vec<u64>, Vec<u64>) {
    let count = matrices.len() / (n * n);
    let (mut table, mut dets) = (Table::new(lanes.modulus(), count, n * n), vec![0; count]);
    slices::copy(lanes, grid(matrices, count, n * n), table.view_mut::<F::Word>());
    let mut results = vec![0; matrices.len()];
    let wanted = grid_mut(&mut results, if adjugates { count } else { 0 }, n * n);
    elimination::eliminate(lanes, n, Want::Adjugate, table.view(), &mut dets, wanted, Progress::SILENT);
    (dets, results)
}

#[test]
fn elimination_with_a_different_zero_pattern_in_each_lane() {
    let mut rng = Rng::with_seed(8);
    for m in moduli(&[2, 3, 998244353, (1 << 31) - 1, FIFTY_BITS, u64::MAX - 58]) {
        for n in 1..=5 {
            let matrices: Vec<u64> = (0..150 * n * n)
                .map(|k| if rng.usize(..5) <= k / (n * n) % 4 { rng.u64(..=m.largest()) } else { 0 })
                .collect();
            let (dets, adjugates) = with_lanes!(m, |lanes| eliminated(lanes, n, &matrices, true));
            let without = |k: usize| (0..n).filter(|&i| i != k).collect::<Vec<_>>();
            for ((a, adjugate), &det) in matrices.chunks(n * n).zip(adjugates.chunks(n * n)).zip(&dets) {
                assert_eq!(det, minor(m, a, n, &without(n), &without(n)));
                for (i, j) in ndarray::indices((n, n)) {
                    let cofactor = minor(m, a, n, &without(j), &without(i));
                    assert_eq!(
                        adjugate[i * n + j],
                        if (i + j) % 2 == 1 { m.neg(cofactor) } else { cofactor },
                        "{m:?} {a:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn determinants_by_panels_agree_with_full_elimination() {
    let mut rng = Rng::with_seed(9);
    for m in moduli(&[3, 251, 998244353, 2013265921, FIFTY_BITS, (1 << 60) - 93]) {
        for n in [4, 6, 15, 16, 17, 37] {
            let matrices = draw(&mut rng, m, 19 * n * n, false);
            let (dets, adjugates) = with_lanes!(m, |lanes| eliminated(lanes, n, &matrices, true));
            assert_eq!(dets, with_lanes!(m, |lanes| eliminated(lanes, n, &matrices, false)).0);
            let product =
                schoolbook(m, Shape { rows: n, inner: n, columns: n }, &matrices[..n * n], &adjugates[..n * n]);
            assert!(product.iter().enumerate().all(|(k, &x)| x == if k % (n + 1) == 0 { dets[0] } else { 0 }));
        }
    }
}

#[test]
fn determinants_and_adjugates_over_several_bands_of_points() {
    let mut rng = Rng::with_seed(14);
    // With roots of unity, on cosets, and on a plain sequence.
    for m in moduli(&[998244353, GOLDILOCKS, (1 << 60) - 93, 2147483579]) {
        // The points end within a band, one past the end of one, and on the end of one.
        for (n, length, det_length) in [(40, 5, 161), (64, 2, 65), (33, 4, 128)] {
            let a = draw(&mut rng, m, length * n * n, false);
            let run = |want, matrix_length| {
                let job = EvaluationJob { n, want, det_length, matrix_length };
                job.run(m, grid(&a, length, n * n), Progress::SILENT).unwrap()
            };
            let ((det, adjugate), x) = (run(Want::Adjugate, (n - 1) * (length - 1) + 1), rng.u64(..=m.largest()));
            assert_eq!(run(Want::Det, 0).0, det);
            let at_x = |coefficients: &[u64], entries: usize| -> Vec<u64> {
                let horner = |e: usize| coefficients[e..].iter().step_by(entries).rfold(0, |y, &c| mul_add(m, c, y, x));
                (0..entries).map(horner).collect()
            };
            let expected = with_lanes!(m, |lanes| eliminated(lanes, n, &at_x(&a, n * n), true));
            assert_eq!((at_x(&det, 1), at_x(&adjugate, n * n)), expected);
        }
    }
}

#[test]
fn chinese_remainders_up_to_the_bound() {
    let mut rng = Rng::with_seed(10);
    for bits in [0u32, 27, 28, 100, 1000, 16000] {
        let primes = primes::enough_primes(primes::transform_primes(1 << 20), bits.into());
        let bound = BigInt::from(1) << bits;
        let mut integers: Vec<BigInt> =
            (0..70).map(|_| BigInt::from(rng.i64(..)).pow(bits / 64 + 1) % &bound).collect();
        integers.extend([BigInt::ZERO, BigInt::from(-1), -&bound, bound]);
        let images: Vec<Vec<u32>> =
            primes.iter().map(|&p| integers.iter().map(|x| residue(Modulus::new(p), x) as u32).collect()).collect();
        for m in moduli(&[2, 65521, 65522, (1 << 31) - 1, FIFTY_BITS, u64::MAX - 58, 0]) {
            let (crt, mut residues) = (Crt::new(m, &primes), vec![0; integers.len()]);
            assert_eq!(crt.to_integers(&images, integers.len()), integers);
            crt.to_residues(&images, m, &mut residues);
            assert!(residues.iter().zip(&integers).all(|(&r, x)| BigInt::from(r) == x.mod_floor(&m.get().into())));
        }
    }
}

#[test]
fn transform_primes_are_distinct_and_those_with_roots_lead() {
    let primes: Vec<u64> = primes::transform_primes(1 << 21).take(400).collect();
    assert_eq!(primes.iter().collect::<std::collections::HashSet<_>>().len(), 400);
    assert!(primes.is_sorted_by_key(|&p| !has_roots(Modulus::new(p), 1 << 21)));
    assert!(primes[..8].iter().all(|&p| has_roots(Modulus::new(p), 1 << primes::MAX_LOG_POINTS)));
}
