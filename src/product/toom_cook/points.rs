//! Toom and Cook's scheme: the values at `0, 1, 2, …` and at infinity, as many as the product has coefficients.
//!
//! It goes through Newton's basis `x·(x − 1)·…·(x − k + 1)`, where the coefficients times `k!` are the differences
//! of the values. So it needs no table of constants, and with `t` points it divides by `1 … t − 2`. With 3 points it
//! is Karatsuba's.

use super::program::{Constant, Program};
use crate::tuning::products::ADDITION;

/// From `pieces` coefficients to their values at so many `points`, the last of which is infinity.
pub(super) fn evaluation(pieces: usize, points: usize) -> Program {
    let (mut program, finite) = (Program::on(pieces), points - 1);
    debug_assert!(pieces <= finite);
    (pieces..finite).for_each(|_| _ = program.combine([]));
    program.combine([(1, pieces - 1)]);
    divisions(pieces).for_each(|(node, k)| program.add(k, node as i64, k + 1));
    (2..pieces).for_each(|k| program.scale(k, Constant::Factorial(k)));
    // The differences of higher orders are zero.
    differences(pieces, finite).rev().for_each(|k| program.add(k, 1, k - 1));
    program.outputs = Vec::from_iter(0..points);
    program
}

/// From the values at so many `points` to as many coefficients. That at infinity is the top one in either basis.
pub(super) fn interpolation(points: usize) -> Program {
    let (mut program, finite) = (Program::on(points), points - 1);
    differences(finite - 1, finite).for_each(|k| program.add(k, -1, k - 1));
    (2..finite).for_each(|k| program.scale(k, Constant::InverseFactorial(k)));
    divisions(points).rev().for_each(|(node, k)| program.add(k, -(node as i64), k + 1));
    program.outputs = Vec::from_iter(0..points);
    program
}

/// The steps of Horner's rule that divide by `x − 1`, then by `x − 2`, and so on, in place.
fn divisions(coefficients: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    (1..coefficients - 1).flat_map(move |node| (node..coefficients - 1).rev().map(move |k| (node, k)))
}

/// The places that lose their left neighbour, as `values` turn into their differences up to this order.
fn differences(order: usize, values: usize) -> impl DoubleEndedIterator<Item = usize> {
    (1..=order).flat_map(move |level| (level..values).rev())
}

/// About the [operations](Program::operations) of an evaluation. With as many pieces as points, of an interpolation.
pub(super) fn operations(pieces: usize, points: usize) -> f64 {
    let (p, t) = (pieces as f64, points as f64);
    let multiples = pieces.saturating_sub(4) as f64 * (p - 3.0) / 2.0;
    let sums = p - 2.0 + 2.0 * pieces.saturating_sub(3) as f64 + (p - 1.0) * (t - 1.0 - p / 2.0);
    multiples + (p.min(t - 1.0) - 2.0) + ADDITION * sums
}
