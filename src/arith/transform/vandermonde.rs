//! Evaluation and interpolation as products by Vandermonde matrices.
//!
//! Write `f = Σ x^j·f_j(x^k)` for `j < k`. Its values on coset `i` of the [`Geometric`] points are the Fourier
//! transform, of order `k`, of the numbers `q^(ij)·f_j(q^(ik))`. So the matrix of `m` cosets factors into one of size
//! `m`, a diagonal and one of size `k`, and a value costs `m + k` products rather than `m·k`.

use std::ops::Range;

use bytemuck::Zeroable;
use ndarray::{ArrayView2, ArrayViewMut2};

use crate::arith::lanes::strips::ColumnMap;
use crate::arith::lanes::table::grid;
use crate::arith::lanes::vector::{Lanes, Word};
use crate::arith::linear::matmul::{self, Spacing};
use crate::arith::transform::geometric::Geometric;
use crate::memory;

/// Fills `values`, which holds whole cosets from the point `first` on.
pub(crate) fn evaluate<F: Lanes>(
    lanes: F,
    points: Geometric,
    first: usize,
    coefficients: ArrayView2<u64>,
    values: ArrayViewMut2<F::Word>,
) {
    let (length, count, k) = (coefficients.nrows(), values.nrows(), points.order);
    let (cosets, parts, part_length) = (count / k, k.min(length), length.div_ceil(k));
    let (own, half) = (first / k..first / k + cosets, count.max(part_length * k));
    let at_images = Constants::powers(lanes, points.images().ratio, own.clone(), part_length);
    let twiddles = Constants::powers(lanes, points.ratio, own, parts);
    let fourier = Constants::powers(lanes, points.root, 0..k, parts);
    let (at_images, fourier) = (at_images.rows(), fourier.rows());
    let apply = |strip: &mut [F::Vector]| {
        let (here, there) = strip.split_at_mut(half);
        if k == 1 {
            return matmul::times_columns(lanes, &at_images, &here[..length], there, Spacing::by_rows(1));
        }
        here[length..part_length * k].fill(Zeroable::zeroed());
        for (j, part) in there.chunks_exact_mut(part_length).take(parts).enumerate() {
            part.iter_mut().zip(here[j..].iter().step_by(k)).for_each(|(x, &coefficient)| *x = coefficient);
        }
        matmul::times_columns(lanes, &at_images, &there[..parts * part_length], here, Spacing::by_rows(parts));
        twiddles.scale(lanes, here);
        matmul::times_columns(lanes, &fourier, &here[..cosets * parts], there, Spacing::by_columns(k));
    };
    let cost = count * (part_length + parts) / 4;
    ColumnMap { lanes, room: 2 * half, reduce: false, first: half, factor: None, cost, apply: &apply }
        .run(Some(coefficients), values);
}

/// As [`Points::interpolate`](super::points::Points::interpolate), from the values on whole cosets.
pub(crate) fn interpolate<F: Lanes, T: Word>(
    lanes: F,
    points: Geometric,
    values: Option<ArrayView2<F::Word>>,
    factor: u64,
    first: usize,
    coefficients: ArrayViewMut2<T>,
) {
    let (prime, k, inverses) = (points.prime, points.order, points.inverses());
    let count = values.map_or(coefficients.nrows(), |values| values.nrows());
    let cosets = count / k;
    let fourier = Constants::powers(lanes, inverses.root, 0..k, k);
    let twiddles = Constants::powers(lanes, inverses.ratio, 0..k, cosets);
    let from_images =
        Constants::lagrange(lanes, points.images(), cosets, prime.mul(factor, prime.invert_unit(k as u64)));
    let (fourier, from_images) = (fourier.rows(), from_images.rows());
    let wanted = &from_images[first / k..(first + coefficients.nrows()).div_ceil(k)];
    let apply = |strip: &mut [F::Vector]| {
        let (here, there) = strip.split_at_mut(count);
        if k == 1 {
            there.copy_from_slice(here);
        } else {
            matmul::times_columns(lanes, &fourier, here, there, Spacing::by_rows(cosets));
            twiddles.scale(lanes, there);
        }
        matmul::times_columns(lanes, wanted, there, here, Spacing::by_rows(k));
    };
    let cost = count * (cosets + k) / 4;
    ColumnMap { lanes, room: 2 * count, reduce: false, first: first % k, factor: None, cost, apply: &apply }
        .run(values, coefficients);
}

/// Evaluates at any points.
pub(crate) fn evaluate_at<F: Lanes>(
    lanes: F,
    points: &[u64],
    coefficients: ArrayView2<u64>,
    values: ArrayViewMut2<F::Word>,
) {
    let (prime, length) = (lanes.modulus(), coefficients.nrows());
    let matrix: Vec<u64> = points.iter().flat_map(|&x| prime.powers(x).take(length)).collect();
    let matrix = matmul::left_operand(lanes, grid(&matrix, points.len(), length), 1);
    matmul::classical(lanes, matrix.view(), coefficients, false, values);
}

/// A matrix times `R`, so that products by it come out exact. Each row starts a vector.
struct Constants<F: Lanes> {
    vectors: Vec<F::Vector>,
    columns: usize,
}

impl<F: Lanes> Constants<F> {
    /// These rows of the matrix of the `ratio^(ij)`.
    fn powers(lanes: F, ratio: u64, rows: Range<usize>, columns: usize) -> Self {
        let prime = lanes.modulus();
        let row = |i: usize| packed(lanes, prime.powers(prime.pow(ratio, i as u64)).take(columns), lanes.radix());
        let step = row(1);
        let mut vectors = memory::filled(lanes.constant(lanes.radix()), rows.len() * step.len());
        if rows.start > 0 {
            vectors[..step.len()].copy_from_slice(&row(rows.start));
        }
        lanes.run(
            #[inline(always)]
            || {
                for (at, &factor) in (step.len()..vectors.len()).zip(step.iter().cycle()) {
                    vectors[at] = lanes.mul(vectors[at - step.len()], factor);
                }
            },
        );
        Self { vectors, columns }
    }

    /// `factor` times the inverse of the Vandermonde matrix of `count` points of order 1.
    fn lagrange(lanes: F, points: Geometric, count: usize, factor: u64) -> Self {
        let (prime, (reversed_m, weights)) = (points.prime, points.vanishing_polynomial(count));
        let abscissas = packed(lanes, prime.powers(points.ratio).take(count), lanes.radix());
        let weights = packed(lanes, weights.into_iter(), prime.mul(factor, prime.pow(lanes.radix(), 2)));
        let mut quotients = vec![F::Vector::zeroed(); weights.len()];
        let mut vectors = memory::zeroed::<F::Vector>(count * weights.len());
        // Synthetic division of M by every x − q^i, from the top coefficient down.
        lanes.run(
            #[inline(always)]
            || {
                for (row, &m) in vectors.chunks_exact_mut(weights.len()).rev().zip(&reversed_m) {
                    for i in 0..row.len() {
                        quotients[i] = lanes.add(lanes.mul(quotients[i], abscissas[i]), lanes.constant(m));
                        row[i] = lanes.mul(quotients[i], weights[i]);
                    }
                }
            },
        );
        Self { vectors, columns: count }
    }

    fn rows(&self) -> Vec<&[F::Word]> {
        let rows = self.vectors.chunks_exact(self.columns.div_ceil(F::WIDTH));
        rows.map(|row| &bytemuck::cast_slice(row)[..self.columns]).collect()
    }

    /// Multiplies each vector by the constant in its place, row by row.
    fn scale(&self, lanes: F, vectors: &mut [F::Vector]) {
        let rows = self.vectors.chunks_exact(self.columns.div_ceil(F::WIDTH));
        lanes.run(
            #[inline(always)]
            || {
                for (vectors, row) in vectors.chunks_exact_mut(self.columns).zip(rows) {
                    for (vector, &constant) in vectors.iter_mut().zip(bytemuck::cast_slice::<_, F::Word>(row)) {
                        *vector = lanes.mul(*vector, lanes.splat(constant));
                    }
                }
            },
        );
    }
}

/// The residues times `factor`, across the lanes of as many vectors as they need.
pub(crate) fn packed<F: Lanes>(lanes: F, residues: impl Iterator<Item = u64>, factor: u64) -> Vec<F::Vector> {
    let residues: Vec<u64> = residues.map(|x| lanes.modulus().mul(x, factor)).collect();
    residues.chunks(F::WIDTH).map(F::load).collect()
}
