//! Evaluation and interpolation at roots of unity, for all the entries of a matrix at once.

use std::any::{Any, TypeId};
use std::cell::RefCell;
use std::sync::Arc;

use ndarray::{ArrayView2, ArrayViewMut2};

use crate::arith::Modulus;
use crate::arith::lanes::strips::ColumnMap;
use crate::arith::lanes::vector::{Factor, Lanes, Word, with_lanes};
use crate::arith::transform::tft::{Butterflies, Twiddles};
use crate::tuning::kernels;

impl<F: Lanes> Butterflies for F {
    type Value = F::Vector;
    type Twiddle = Factor;

    #[inline(always)]
    fn enter(self, work: impl FnOnce()) {
        self.run(work);
    }

    #[inline(always)]
    fn plus(self, a: &F::Vector, b: &F::Vector) -> F::Vector {
        self.add_loosely(*a, *b)
    }

    #[inline(always)]
    fn minus(self, a: &F::Vector, b: &F::Vector) -> F::Vector {
        self.sub_loosely(*a, *b)
    }

    #[inline(always)]
    fn twist(self, a: &F::Vector, w: &Factor) -> F::Vector {
        self.scale_loosely(*a, *w)
    }
}

/// Whether the prime has the roots of unity for this many points.
pub(crate) fn has_roots(prime: Modulus, points: usize) -> bool {
    prime.largest() > 1 && points.next_power_of_two().ilog2() <= prime.two_adicity()
}

/// The number-theoretic transform of one prime. Fewer points are a prefix of more.
pub(crate) struct Ntt {
    pub twiddles: Arc<Twiddles<Factor>>,
}

impl Ntt {
    /// For a prime that [has the roots](has_roots). Each thread keeps the twiddles of its latest primes.
    pub fn new(prime: Modulus, points: usize) -> Self {
        /// The lanes and the prime, the size, and the twiddles.
        type Kept = ((TypeId, u64), usize, Arc<Twiddles<Factor>>);
        thread_local! {
            static LATEST: RefCell<Vec<Kept>> = const { RefCell::new(Vec::new()) };
        }
        let (size, (most_primes, most_points)) = (points.next_power_of_two(), kernels::KEPT_TWIDDLES);
        let key = (with_lanes!(prime, |lanes| lanes.type_id()), prime.wrapped);
        LATEST.with_borrow_mut(|kept| {
            if let Some((.., twiddles)) = kept.iter().find(|&&(own, enough, _)| own == key && enough >= size) {
                return Self { twiddles: Arc::clone(twiddles) };
            }
            let (root, half) = (prime.root_of_unity(size.ilog2()), prime.largest() / 2 + 1);
            let twiddles = Twiddles::new(size, 1, root, half, |&a, &b| prime.mul(a, b));
            let twiddles = Arc::new(with_lanes!(prime, |lanes| twiddles.map(|&w| lanes.factor(w))));
            if size <= most_points {
                kept.retain(|&(own, ..)| own != key);
                kept.truncate(most_primes - 1);
                kept.insert(0, (key, size, Arc::clone(&twiddles)));
            }
            Self { twiddles }
        })
    }

    /// Fills each row of `values` from at most as many rows of `coefficients`, rounded up to a power of two.
    ///
    /// The points start at `first`. Unless that is 0, it is a multiple of a power of two that both arrays' rows fit.
    pub fn evaluate<F: Lanes>(
        &self,
        lanes: F,
        first: usize,
        coefficients: ArrayView2<u64>,
        reduce: bool,
        values: ArrayViewMut2<F::Word>,
    ) {
        let (length, points) = (coefficients.nrows(), values.nrows());
        let room = points.max(length).next_power_of_two();
        let apply = |strip: &mut [F::Vector]| self.twiddles.evaluate_from(lanes, first, strip, length, points);
        ColumnMap { lanes, room, reduce, first: 0, factor: None, cost: cost(points), apply: &apply }
            .run(Some(coefficients), values);
    }

    /// As [`Points::interpolate`](super::points::Points::interpolate).
    pub fn interpolate<F: Lanes, T: Word>(
        &self,
        lanes: F,
        values: Option<ArrayView2<F::Word>>,
        factor: u64,
        first: usize,
        coefficients: ArrayViewMut2<T>,
    ) {
        let points = values.map_or(coefficients.nrows(), |values| values.nrows());
        let room = points.next_power_of_two();
        let factor = Some(lanes.factor(over_size(lanes.modulus(), factor, room)));
        let apply = |strip: &mut [F::Vector]| self.twiddles.interpolate(lanes, strip, points);
        ColumnMap { lanes, room, reduce: false, first, factor, cost: cost(points), apply: &apply }
            .run(values, coefficients);
    }

    /// Multiplies every column by the one polynomial that has these `values`, and writes the coefficients from
    /// degree `first` on. A strip goes there and back without leaving the cache.
    pub fn convolve<F: Lanes, T: Word>(
        &self,
        lanes: F,
        values: &[F::Word],
        columns: ArrayView2<u64>,
        reduce: bool,
        first: usize,
        product: ArrayViewMut2<T>,
    ) {
        let (length, points) = (columns.nrows(), values.len());
        let room = points.next_power_of_two();
        let apply = |strip: &mut [F::Vector]| {
            self.twiddles.evaluate(lanes, strip, length, points);
            lanes.run(
                #[inline(always)]
                || {
                    for (vector, &value) in strip.iter_mut().zip(values) {
                        *vector = lanes.mul(*vector, lanes.splat(value))
                    }
                },
            );
            self.twiddles.interpolate(lanes, strip, points);
        };
        let factor = Some(lanes.factor(over_size(lanes.modulus(), lanes.radix(), room)));
        ColumnMap { lanes, room, reduce, first, factor, cost: 2 * cost(points), apply: &apply }
            .run(Some(columns), product);
    }
}

/// `factor` over the size of a transform, which interpolation leaves in its results.
pub(crate) fn over_size(prime: Modulus, factor: u64, size: usize) -> u64 {
    prime.mul(factor, prime.neg(prime.largest() / size as u64))
}

fn cost(points: usize) -> usize {
    points * (points.ilog2() as usize + 2) / 2
}
