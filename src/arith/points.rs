//! The evaluation points of one prime: roots of unity if it has them, and a geometric sequence if not.

use std::ops::Range;

use ndarray::{ArrayView2, ArrayViewMut2, Axis, s};

use super::geometric::{self, Geometric, Route};
use super::lanes::{Lanes, Word, with_lanes};
use super::ntt::{Ntt, has_roots};
use super::table::{Table, grid, grid_mut};
use super::{Modulus, Want, elimination, parallel, slices};
use crate::error::Result;
use crate::progress::Progress;

/// Fewer points are always a prefix of more.
pub(super) enum Points {
    Roots(Ntt),
    Geometric(Geometric),
}

/// Whether the prime field has `count` nonzero points.
pub(crate) fn has_points(prime: Modulus, count: usize) -> bool {
    count as u64 <= prime.largest()
}

impl Points {
    /// With `reduce`, the coefficients may be arbitrary words. That needs roots of unity.
    pub fn evaluate<F: Lanes>(
        &self,
        lanes: F,
        coefficients: ArrayView2<u64>,
        reduce: bool,
        values: ArrayViewMut2<F::Word>,
    ) {
        match self {
            Self::Roots(ntt) => ntt.evaluate(lanes, coefficients, reduce, values),
            Self::Geometric(geometric) => geometric.evaluate(lanes, coefficients, values),
        }
    }

    /// Writes the coefficients from degree `first` on, times `factor`.
    pub fn interpolate<F: Lanes, T: Word>(
        &self,
        lanes: F,
        values: ArrayView2<F::Word>,
        factor: u64,
        first: usize,
        coefficients: ArrayViewMut2<T>,
    ) {
        match self {
            Self::Roots(ntt) => ntt.interpolate(lanes, values, factor, first, coefficients),
            Self::Geometric(geometric) => geometric.interpolate(lanes, values, factor, first, coefficients),
        }
    }
}

/// A determinant and the wanted matrix modulo one prime, by evaluation and interpolation.
#[derive(Clone, Copy)]
pub(crate) struct Interpolation {
    pub n: usize,
    pub want: Want,
    /// Proven bounds on the number of coefficients. That of the wanted matrix is 0 if there is none.
    pub det_length: usize,
    pub matrix_length: usize,
}

impl Interpolation {
    pub fn points(self) -> usize {
        self.det_length.max(self.matrix_length).max(1)
    }

    fn scheme(self, prime: Modulus) -> Points {
        let count = self.points();
        if has_roots(prime, count) {
            Points::Roots(Ntt::new(prime, count))
        } else {
            Points::Geometric(Geometric::new(prime, count, Route::Fastest))
        }
    }

    fn results(self) -> usize {
        let (rows, columns) = self.want.dimensions(self.n);
        rows * columns
    }

    /// The coefficients of the determinant and of the wanted matrix, for a prime that [has the points](has_points).
    ///
    /// `matrix` has one row for each coefficient, and at most as many as there are points.
    pub fn run<T: Word>(self, prime: Modulus, matrix: ArrayView2<u64>, progress: Progress) -> Result<(Vec<T>, Vec<T>)> {
        let (points, mut values) = (self.scheme(prime), Table::new(prime, self.points(), matrix.ncols()));
        with_lanes!(prime, |lanes| {
            points.evaluate(lanes, matrix, false, values.view_mut());
            let dets = self.eliminate(lanes, &mut values, self.matrix_length, progress)?;
            Ok(self.coefficients(lanes, &points, grid(&dets, dets.len(), 1), values.view()))
        })
    }

    /// The first half of [`run`](Self::run) on some of the points: for each, the determinant and then the wanted matrix.
    pub fn values(
        self,
        prime: Modulus,
        matrix: ArrayView2<u64>,
        points: Range<usize>,
        progress: Progress,
    ) -> Result<Vec<u64>> {
        with_lanes!(prime, |lanes| self.values_on(lanes, matrix, points, progress))
    }

    fn values_on<F: Lanes>(
        self,
        lanes: F,
        matrix: ArrayView2<u64>,
        points: Range<usize>,
        progress: Progress,
    ) -> Result<Vec<u64>> {
        let prime = lanes.modulus();
        // The points are the values of the polynomial x.
        let mut abscissas = Table::new(prime, self.points(), 1);
        self.scheme(prime).evaluate(lanes, grid(&[0, 1], 2.min(self.points()), 1), false, abscissas.view_mut());
        let abscissas: Vec<u64> =
            abscissas.view::<F::Word>().iter().skip(points.start).take(points.len()).map(|&x| x.into()).collect();
        let mut values = Table::new(prime, points.len(), matrix.ncols());
        geometric::evaluate_at(lanes, &abscissas, matrix, values.view_mut());
        let dets = self.eliminate(lanes, &mut values, points.len(), progress)?;
        let rows = dets.iter().zip(values.view::<F::Word>().into_outer_iter());
        Ok(rows
            .flat_map(|(det, row)| [det].into_iter().chain(row.into_iter().take(self.results())))
            .map(|&x| x.into())
            .collect())
    }

    /// The second half of [`run`](Self::run), from the [`values`](Self::values) at all points.
    pub fn interpolate(self, prime: Modulus, values: &[u64]) -> (Vec<u64>, Vec<u64>) {
        with_lanes!(prime, |lanes| self.interpolate_on(lanes, grid(values, self.points(), 1 + self.results())))
    }

    fn interpolate_on<F: Lanes>(self, lanes: F, values: ArrayView2<u64>) -> (Vec<u64>, Vec<u64>) {
        let mut table = Table::new(lanes.modulus(), values.nrows(), values.ncols());
        slices::copy(lanes, values, table.view_mut::<F::Word>());
        let (dets, matrices) = table.view().split_at(Axis(1), 1);
        self.coefficients(lanes, &self.scheme(lanes.modulus()), dets, matrices)
    }

    fn eliminate<F: Lanes>(
        self,
        lanes: F,
        values: &mut Table,
        results: usize,
        progress: Progress,
    ) -> Result<Vec<F::Word>> {
        let values = values.view_mut();
        let mut dets = vec![Word::truncate(0); values.nrows()];
        elimination::eliminate(lanes, self.n, self.want, values, results, &mut dets, progress);
        progress.check().map(|()| dets)
    }

    fn coefficients<F: Lanes, T: Word>(
        self,
        lanes: F,
        points: &Points,
        dets: ArrayView2<F::Word>,
        matrices: ArrayView2<F::Word>,
    ) -> (Vec<T>, Vec<T>) {
        let interpolate = |values: ArrayView2<F::Word>| {
            let mut coefficients = parallel::zeros(values.len());
            if !values.is_empty() {
                points.interpolate(lanes, values, 1, 0, grid_mut(&mut coefficients, values.nrows(), values.ncols()));
            }
            coefficients
        };
        (
            interpolate(dets.slice(s![..self.det_length, ..])),
            interpolate(matrices.slice(s![..self.matrix_length, ..self.results()])),
        )
    }
}
