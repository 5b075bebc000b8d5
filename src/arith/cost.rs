//! Estimates of the kernels' running times, in nanoseconds, from the unit costs in [`crate::tuning`].

use super::convolution::lifting_primes;
use super::primes::MAX_LOG_POINTS;
use super::{Modulus, Shape, pointwise, strassen};
use crate::tuning::{self, KernelCosts};

pub(crate) fn units(modulus: Modulus) -> &'static KernelCosts {
    if modulus.is_narrow() { &tuning::NARROW } else { &tuning::WIDE }
}

/// A count of lanes, with the unused ones of the last vector.
fn padded(count: usize) -> f64 {
    count.next_multiple_of(16) as f64
}

/// One product of constant matrices.
pub(crate) fn matrix_product(modulus: Modulus, shape: Shape) -> f64 {
    let (units, columns) = (units(strassen::working_modulus(modulus, shape.inner)), padded(shape.columns));
    let moved = shape.left() as f64 + (shape.inner + shape.rows) as f64 * columns;
    tuning::CALL + units.multiply_add * shape.left() as f64 * columns + units.word * moved
}

/// The products at all points.
pub(crate) fn pointwise(modulus: Modulus, shape: Shape, points: usize) -> f64 {
    if !pointwise::is_batched(shape, points) {
        return points as f64 * matrix_product(modulus, shape);
    }
    let (units, entries) = (units(modulus), shape.left() + shape.right() + shape.product());
    padded(points)
        * (1.2 * units.multiply_add * shape.left() as f64 * shape.columns as f64 + units.word * entries as f64)
}

/// One transform of `length` coefficients to `points` values, or back.
pub(crate) fn transform(modulus: Modulus, points: usize, length: usize, entries: usize) -> f64 {
    let units = units(modulus);
    let levels = (length.next_power_of_two().ilog2() as f64).max(1.0);
    tuning::CALL
        + padded(entries) * points as f64 * (units.word + units.butterfly * levels / 2.0)
        + tuning::SCALAR * points as f64
}

/// A product through roots of unity, `repeats` times with the operand of length `fixed.0` and `fixed.1` entries.
pub(crate) fn convolution(
    modulus: Modulus,
    shape: Shape,
    fixed: (usize, usize),
    other: (usize, usize),
    points: usize,
    repeats: usize,
) -> f64 {
    let primes = lifting_primes(modulus, shape.inner * fixed.0.min(other.0), points);
    if !primes.is_empty() && points > 1 << MAX_LOG_POINTS {
        return f64::INFINITY;
    }
    let prime = primes.first().map_or(modulus, |&p| Modulus::new(p));
    // A product by one polynomial has no table of values, which saves more than the products cost.
    let products = if fixed.1 == 1 {
        -(points as f64) * units(prime).word * padded(other.1)
    } else {
        pointwise(prime, shape, points)
    };
    let each =
        transform(prime, points, other.0, other.1) + products + transform(prime, points, points, shape.product());
    let once = tuning::SETUP + transform(prime, points, fixed.0, fixed.1);
    let remainders = if primes.len() <= 1 {
        primes.len() as f64 * tuning::NARROW.word
    } else {
        (primes.len() + 3) as f64 * units(modulus).word / 2.0
    };
    primes.len().max(1) as f64 * (once + repeats as f64 * each)
        + remainders * (repeats * points * shape.product()) as f64
}

/// Building a Vandermonde matrix, or its inverse, and multiplying by it.
pub(crate) fn vandermonde(prime: Modulus, points: usize, length: usize, entries: usize) -> f64 {
    tuning::SETUP / 3.0
        + 2.0 * tuning::SCALAR * points as f64 * length as f64
        + matrix_product(prime, Shape { rows: points, inner: length, columns: entries })
}

/// One evaluation by Bluestein's chirp.
pub(crate) fn chirp(prime: Modulus, points: usize, length: usize, entries: usize) -> f64 {
    let (kernel, shape) = (points + length - 1, Shape { rows: 1, inner: 1, columns: entries });
    convolution(prime, shape, (kernel, 1), (length, entries), kernel.next_power_of_two().min(kernel + length - 1), 1)
}

/// Evaluating `length` coefficients at `points` points of the prime, or interpolating if the two are equal.
pub(crate) fn evaluation(prime: Modulus, points: usize, length: usize, entries: usize) -> f64 {
    if super::has_roots(prime, points) {
        return transform(prime, points, length, entries);
    }
    let chirps = if points == length { 2.0 } else { 1.0 };
    vandermonde(prime, points, length, entries).min(chirps * chirp(prime, points, length, entries))
}

/// Elimination at `points` points: the adjugates, or the determinants alone.
pub(crate) fn elimination(prime: Modulus, n: usize, points: usize, adjugate: bool) -> f64 {
    let (units, n) = (units(prime), n as f64);
    // A batch of large matrices outgrows the cache.
    let share = if adjugate { 1.0 } else { 0.4 } * (1.0 + n / 1000.0);
    padded(points) * (share * n * n * (1.3 * units.multiply_add * n + 3.0 * units.word) + 3.0 * tuning::SCALAR * n)
}

/// A matrix product as one scalar dot product for each entry.
pub(crate) fn dots(modulus: Modulus, shape: Shape) -> f64 {
    let each = if modulus.largest() >> 32 == 0 && shape.inner >= 64 { 0.06 } else { 0.2 };
    let transposing = if shape.columns > 1 { shape.right() as f64 / 2.0 } else { 0.0 };
    tuning::SCALAR * (each * shape.volume() + 2.5 * shape.product() as f64 + transposing)
}

/// One product of big integers, added to a sum.
pub(crate) fn big_multiply_add(left_bits: f64, right_bits: f64) -> f64 {
    let (short, long) = (left_bits.min(right_bits) / 64.0 + 1.0, left_bits.max(right_bits) / 64.0 + 1.0);
    let each = if short < 32.0 { short } else { (32.0 * (short / 32.0).powf(0.55)).min(600.0) };
    tuning::BIG_CALL + tuning::BIG_WORD * long * each
}

/// Chinese remaindering of `count` big integers, its set-up included.
pub(crate) fn remainders(primes: f64, count: f64) -> f64 {
    2.0 * tuning::SCALAR * primes * primes
        + (count + 32.0) * (tuning::BIG_CALL + primes * (tuning::SCALAR + 2.0 * tuning::NARROW.multiply_add * primes))
}
