//! The evaluation points of one prime, and the way to and from the values there.

use ndarray::{ArrayView2, ArrayViewMut2};
use num_integer::Integer;

use crate::arith::lanes::vector::{Lanes, Word};
use crate::arith::transform::geometric::Geometric;
use crate::arith::transform::ntt::Ntt;
use crate::arith::transform::{chirp, vandermonde};
use crate::arith::{Modulus, cost};
use crate::tuning::kernels::ASSUMED_LANES;

/// Fewer points are always a prefix of more.
pub(crate) enum Points {
    /// Roots of unity, by a truncated transform.
    Roots(Ntt),
    /// By Vandermonde matrices.
    Cosets(Geometric),
    /// Points of order 1, by Vandermonde matrices or by a chirp, whichever is faster.
    Sequence(Geometric),
}

/// Whether the prime field has `count` nonzero points.
pub(crate) fn has_points(prime: Modulus, count: usize) -> bool {
    count as u64 <= prime.largest()
}

impl Points {
    /// The values that interpolating `length` coefficients takes.
    pub fn enough_for(&self, length: usize) -> usize {
        if let Self::Cosets(points) = self { length.next_multiple_of(points.order) } else { length }
    }

    /// At least so many of the `count` points, such that [evaluation](Self::evaluate) can start at any multiple.
    pub fn band(&self, least: usize, count: usize, (length, entries): (usize, usize)) -> usize {
        match *self {
            Self::Roots(_) => least.max(length).next_power_of_two(),
            Self::Sequence(points) if cost::chirp_pays(points.prime, count, length, entries) => count,
            // Whole cosets, in whole batches.
            Self::Cosets(points) | Self::Sequence(points) => least.next_multiple_of(points.order.lcm(&ASSUMED_LANES)),
        }
    }

    /// At the points from `first` on. With `reduce`, the coefficients may be arbitrary words. That needs roots of unity.
    pub fn evaluate<F: Lanes>(
        &self,
        lanes: F,
        first: usize,
        coefficients: ArrayView2<u64>,
        reduce: bool,
        values: ArrayViewMut2<F::Word>,
    ) {
        let (count, (length, entries)) = (values.nrows(), coefficients.dim());
        match *self {
            Self::Roots(ref ntt) => ntt.evaluate(lanes, first, coefficients, reduce, values),
            Self::Sequence(points) if first == 0 && cost::chirp_pays(points.prime, count, length, entries) => {
                chirp::evaluate(lanes, points, coefficients, values)
            }
            Self::Cosets(points) | Self::Sequence(points) => {
                vandermonde::evaluate(lanes, points, first, coefficients, values)
            }
        }
    }

    /// Writes the coefficients from degree `first` on, times `factor`. Without `values`, those are in `coefficients`.
    pub fn interpolate<F: Lanes, T: Word>(
        &self,
        lanes: F,
        values: Option<ArrayView2<F::Word>>,
        factor: u64,
        first: usize,
        coefficients: ArrayViewMut2<T>,
    ) {
        let (count, entries) = values.map_or(coefficients.dim(), |values| values.dim());
        match *self {
            Self::Roots(ref ntt) => ntt.interpolate(lanes, values, factor, first, coefficients),
            Self::Sequence(points) if cost::chirp_pays(points.prime, count, count, entries) => {
                chirp::interpolate(lanes, points, values, factor, first, coefficients)
            }
            Self::Cosets(points) | Self::Sequence(points) => {
                vandermonde::interpolate(lanes, points, values, factor, first, coefficients)
            }
        }
    }
}
