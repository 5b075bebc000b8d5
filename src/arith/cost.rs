//! Estimates of the kernels' running times, in nanoseconds, from the unit costs in [`crate::tuning`].

use crate::arith::crt::primes::{self, MAX_LOG_POINTS};
use crate::arith::lanes::vector::{Lanes, with_lanes};
use crate::arith::linear::{pointwise, strassen};
use crate::arith::transform::convolution::lifting_primes;
use crate::arith::unit_costs::of_set;
pub(crate) use crate::arith::unit_costs::{chosen, narrow, units};
use crate::arith::{Modulus, Shape};
use crate::tuning::{self, kernels};

/// A count of lanes, with the unused ones of the last vector.
fn padded(count: usize) -> f64 {
    count.next_multiple_of(kernels::ASSUMED_LANES) as f64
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
        * (kernels::BATCHED_PRODUCT * units.multiply_add * shape.left() as f64 * shape.columns as f64
            + units.word * entries as f64)
}

/// The arithmetic of one transform of `length` coefficients to `points` values, or back.
fn butterflies(modulus: Modulus, points: usize, length: usize, entries: usize) -> f64 {
    let levels = (length.next_power_of_two().ilog2() as f64).max(1.0);
    tuning::CALL + points as f64 * (padded(entries) * units(modulus).butterfly * levels / 2.0 + tuning::SCALAR)
}

/// That transform, with its pass over the words.
pub(crate) fn transform(modulus: Modulus, points: usize, length: usize, entries: usize) -> f64 {
    butterflies(modulus, points, length, entries) + padded(entries) * points as f64 * units(modulus).word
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
    let prime = primes.first().map_or(modulus, |&p| modulus.sibling(p));
    let there = transform(prime, points, other.0, other.1);
    let each = if fixed.1 == 1 {
        // A product by one polynomial has no table of values, so the way back makes no pass over the words.
        there + butterflies(prime, points, points, shape.product())
    } else {
        there + pointwise(prime, shape, points) + transform(prime, points, points, shape.product())
    };
    let once = tuning::SETUP + transform(prime, points, fixed.0, fixed.1);
    primes.len().max(1) as f64 * (once + repeats as f64 * each)
        + word_remainders(modulus, primes.len()) * (repeats * points * shape.product()) as f64
}

/// Bringing one coefficient back from this many primes.
fn word_remainders(modulus: Modulus, primes: usize) -> f64 {
    if primes <= 1 {
        primes as f64 * of_set(modulus.set).narrow.word
    } else {
        (primes + kernels::WORD_REMAINDER_OVERHEAD) as f64 * units(modulus).word / 2.0
    }
}

/// A product with lanes across coefficients, where each entry is a sum of `terms` products.
pub(crate) fn lengthwise(modulus: Modulus, shape: Shape, terms: usize, points: usize) -> f64 {
    let primes = lifting_primes(modulus, terms, points);
    if !primes.is_empty() && points > 1 << MAX_LOG_POINTS {
        return f64::INFINITY;
    }
    let units = if primes.is_empty() { units(modulus) } else { narrow() };
    let entries = (shape.left() + shape.right() + shape.product()) as f64;
    let words = points.next_multiple_of(kernels::LENGTHWISE_POINTS) as f64;
    let butterflies = words.log2() / 2.0 + kernels::LENGTHWISE_EXTRA_BUTTERFLIES;
    let call = tuning::CALL / kernels::LENGTHWISE_PER_CALL;
    let transforms = entries * (call + words * (units.word + units.butterfly * butterflies));
    let each = tuning::SETUP + transforms + shape.volume() * words * (units.butterfly + units.word / 2.0);
    let copies = entries * tuning::SCALAR / kernels::COPIES_PER_SCALAR
        + word_remainders(modulus, primes.len()) * shape.product() as f64;
    primes.len().max(1) as f64 * each + copies * points as f64
}

/// The order of the cosets, among those that the prime has, for which `cost` is least, and that cost.
pub(crate) fn best_order(prime: Modulus, points: usize, cost: impl Fn(usize) -> f64) -> (usize, f64) {
    let orders = (2..=points.min(kernels::LARGEST_ORDER_OVER_ROOT * points.isqrt()))
        .filter(|&order| prime.largest().is_multiple_of(order as u64));
    orders.map(|order| (order, cost(order))).fold((1, cost(1)), |best, next| if next.1 < best.1 { next } else { best })
}

/// Building the Vandermonde matrices for cosets of this order, or their inverses, and multiplying by them.
pub(crate) fn vandermonde(prime: Modulus, order: usize, points: usize, length: usize, entries: usize) -> f64 {
    let (units, k) = (units(prime), order as f64);
    let [cosets, parts, part_length] =
        [points.div_ceil(order), order.min(length), length.div_ceil(order)].map(|count| count as f64);
    if cosets * part_length > kernels::MOST_VANDERMONDE_WORDS {
        return f64::INFINITY;
    }
    // Reducing a sum, or scaling one, costs about a butterfly.
    let on_images = cosets * parts * (units.multiply_add * part_length + units.butterfly);
    let on_cosets = cosets * (k * (units.multiply_add * parts + units.butterfly) + parts * units.butterfly);
    let each = on_images + if order > 1 { on_cosets } else { 0.0 } + units.word * (length + points) as f64;
    let constants = cosets * (part_length + parts) + k * parts;
    tuning::SETUP
        + kernels::VANDERMONDE_POINT_SCALARS * tuning::SCALAR * (cosets + k)
        + kernels::VANDERMONDE_ENTRY_PASSES * units.word * constants
        + padded(entries) * each
}

/// Evaluating by Bluestein's chirp, or interpolating if `length` is `points`, which takes two products.
fn chirp(prime: Modulus, points: usize, length: usize, entries: usize) -> f64 {
    let (kernel, shape) = (points + length - 1, Shape { rows: 1, inner: 1, columns: entries });
    let size = kernel.next_power_of_two().min(kernel + length - 1);
    let weights = points as f64
        * (kernels::CHIRP_POINT_SCALARS * tuning::SCALAR + kernels::CHIRP_PASSES * units(prime).word * entries as f64);
    (convolution(prime, shape, (kernel, 1), (length, entries), size, 1) + weights)
        * if length == points { 2.0 } else { 1.0 }
}

pub(crate) fn chirp_pays(prime: Modulus, points: usize, length: usize, entries: usize) -> bool {
    // A small job is spared the search for a chirp's primes.
    let matrices = vandermonde(prime, 1, points, length, entries);
    matrices > kernels::WORTH_CHIRP_SETUPS * tuning::SETUP && chirp(prime, points, length, entries) < matrices
}

/// Evaluating `length` coefficients at geometric points of this order, or interpolating if that is `points`.
pub(crate) fn geometric(prime: Modulus, order: usize, points: usize, length: usize, entries: usize) -> f64 {
    if order == 1 && chirp_pays(prime, points, length, entries) {
        chirp(prime, points, length, entries)
    } else {
        vandermonde(prime, order, points, length, entries)
    }
}

/// Elimination at `points` points: the adjugates, or the determinants alone.
pub(crate) fn elimination(prime: Modulus, n: usize, points: usize, adjugate: bool) -> f64 {
    let (units, n) = (units(prime), n as f64);
    let (products, reductions) = if adjugate { kernels::ADJUGATE_WORK } else { kernels::DET_WORK };
    // A batch of large matrices outgrows the cache.
    let each = products * units.multiply_add * n * (1.0 + n / kernels::UNCACHED_ELIMINATION_SIZE)
        + reductions * units.butterfly
        + units.word;
    padded(points) * (n * n * each + kernels::PIVOT_SCALARS * tuning::SCALAR * n)
}

/// A matrix product as one scalar dot product for each entry.
pub(crate) fn dots(modulus: Modulus, shape: Shape) -> f64 {
    let each = if modulus.largest() >> 32 == 0 && shape.inner >= kernels::LONG_DOT {
        kernels::LONG_DOT_TERM
    } else {
        kernels::DOT_TERM
    };
    let transposing = if shape.columns > 1 { shape.right() as f64 / kernels::TRANSPOSED_PER_SCALAR } else { 0.0 };
    tuning::SCALAR * (each * shape.volume() + kernels::DOT_REDUCTION * shape.product() as f64 + transposing)
}

/// One product of big integers, added to a sum.
pub(crate) fn big_multiply_add(left_bits: f64, right_bits: f64) -> f64 {
    let (short, long) = (left_bits.min(right_bits) / 64.0 + 1.0, left_bits.max(right_bits) / 64.0 + 1.0);
    let base = kernels::BIG_SCHOOLBOOK_WORDS;
    let each = if short < base {
        short
    } else {
        (base * (short / base).powf(kernels::BIG_PRODUCT_EXPONENT)).min(kernels::BIG_MOST_PER_WORD)
    };
    tuning::BIG_CALL + tuning::BIG_WORD * long * each
}

/// Chinese remaindering of `count` big integers, its set-up included.
pub(crate) fn remainders(primes: f64, count: f64) -> f64 {
    kernels::REMAINDER_SETUP_SCALARS * tuning::SCALAR * primes * primes
        + (count + kernels::REMAINDER_SETUP_INTEGERS)
            * (tuning::BIG_CALL
                + primes * (tuning::SCALAR + kernels::REMAINDER_PRODUCTS * narrow().multiply_add * primes))
}

/// Repeating a run for enough primes, and combining the results.
pub(crate) fn with_primes(each: f64, bits: f64, outputs: f64) -> f64 {
    let count = primes::count(bits);
    count * (each + tuning::SETUP) + remainders(count, outputs)
}

/// The bytes of a big integer, those on the heap included.
pub(crate) fn big_bytes(bits: f64) -> f64 {
    size_of::<num_bigint::BigInt>() as f64
        + if bits > 64.0 { bits / kernels::BIG_BITS_PER_BYTE + kernels::BIG_ALLOCATION_BYTES } else { 0.0 }
}

/// The residues in a vector.
pub(crate) fn lanes(modulus: Modulus) -> usize {
    fn width<F: Lanes>(_: F) -> usize {
        F::WIDTH
    }
    with_lanes!(modulus, |lanes| width(lanes))
}
