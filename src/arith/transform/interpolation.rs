//! Determinants and adjugates modulo one prime: evaluate, eliminate at each point, interpolate.

use std::ops::Range;

use ndarray::{ArrayView2, ArrayViewMut2, Axis, s};

use crate::arith::lanes::table::{Table, grid, grid_mut, row_mut};
use crate::arith::lanes::vector::{Lanes, Word, with_lanes};
use crate::arith::linear::elimination;
use crate::arith::linear::elimination::Want;
use crate::arith::linear::program::Program;
use crate::arith::slices;
use crate::arith::transform::geometric::Geometric;
use crate::arith::transform::ntt::{Ntt, has_roots};
use crate::arith::transform::points::Points;
use crate::arith::transform::vandermonde;
use crate::arith::{Modulus, cost, parallel};
use crate::error::Result;
use crate::memory;
use crate::progress::Progress;
use crate::tuning::kernels;
use crate::tuning::steps::{CHIRP_POINT_BYTES, TRANSFORM_POINT_BYTES};

/// Those of the determinant, and those of the wanted matrix.
type Coefficients = (Vec<u64>, Vec<u64>);

/// The results at each point. They lie where their coefficients will, since fresh pages cost as much as a transform.
struct Values {
    dets: Vec<u64>,
    matrices: Vec<u64>,
}

/// The sizes of one such job.
#[derive(Clone, Copy)]
pub(crate) struct EvaluationJob {
    pub n: usize,
    pub want: Want,
    /// Proven bounds on the number of coefficients. That of the wanted matrix is 0 if there is none.
    pub det_length: usize,
    pub matrix_length: usize,
}

impl EvaluationJob {
    /// The fewest points that determine the results.
    pub fn points(self) -> usize {
        self.det_length.max(self.matrix_length).max(1)
    }

    /// The points that the tasks of one job take modulo this prime: a few more, if they come in cosets.
    pub fn points_modulo(self, prime: Modulus) -> usize {
        self.points().next_multiple_of(self.coset_order(prime.portable()))
    }

    /// The entries of the wanted matrix.
    pub fn results(self) -> usize {
        let (rows, columns) = self.want.dimensions(self.n);
        rows * columns
    }

    /// The coefficients of all the results.
    pub fn outputs(self) -> f64 {
        let (rows, columns) = self.want.dimensions(self.n);
        self.det_length as f64 + rows as f64 * columns as f64 * self.matrix_length as f64
    }

    /// The bytes of the values of so many entries, of the transforms' tables, and of the results.
    pub fn table_bytes(self, prime: Modulus, entries: usize) -> f64 {
        let (points, word) = (self.points() as f64, prime.word_bytes() as f64);
        // A strip of a transform, its twiddles, and for a chirp several of each for several primes.
        let tables = if has_roots(prime, self.points()) { TRANSFORM_POINT_BYTES } else { CHIRP_POINT_BYTES };
        (word * entries.next_multiple_of(16) as f64 + tables) * points + size_of::<u64>() as f64 * self.outputs()
    }

    /// The peak bytes of [`run`](Self::run), where each thread eliminates a batch of matrices.
    pub fn bytes(self, prime: Modulus, length: usize, threads: f64) -> f64 {
        let entries = (self.n + self.want.border().0) * (self.n + self.want.border().1);
        let (row, count) = ((entries * prime.word_bytes()) as f64, self.points());
        // A band is rounded up to a power of two or to whole cosets, and a chirp takes all the points.
        let order = self.coset_order(prime);
        let band = match 2 * self.least_band(prime, (length, entries)) {
            least if has_roots(prime, count) => least,
            _ if order == 1 && cost::chirp_pays(prime, count, length, entries) => count,
            least => least + order * kernels::ASSUMED_LANES,
        };
        let bands = (threads * band as f64).min(count as f64);
        let spare = (order * self.results() * size_of::<u64>()) as f64;
        self.table_bytes(prime, 1) + spare + row * (bands + threads * cost::lanes(prime) as f64)
    }

    /// The nanoseconds of interpolating the results.
    pub fn interpolation_nanoseconds(self, prime: Modulus) -> f64 {
        let order = self.coset_order(prime);
        let points = self.points().next_multiple_of(order);
        self.transform_nanoseconds(prime, order, points, self.results())
            + 2.0 * self.transform_nanoseconds(prime, order, points, 1)
    }

    fn transform_nanoseconds(self, prime: Modulus, order: usize, length: usize, entries: usize) -> f64 {
        let points = self.points().next_multiple_of(order);
        match entries {
            0 => 0.0,
            _ if has_roots(prime, self.points()) => cost::transform(prime, points, length, entries),
            _ => cost::geometric(prime, order, points, length, entries),
        }
    }

    /// An estimate of the time for a matrix with `length` coefficients, in nanoseconds.
    pub fn nanoseconds(self, prime: Modulus, length: usize) -> f64 {
        self.nanoseconds_on_cosets(prime, length, self.coset_order(prime))
    }

    fn nanoseconds_on_cosets(self, prime: Modulus, length: usize, order: usize) -> f64 {
        let (points, (rows, columns)) = (self.points().next_multiple_of(order), self.want.border());
        let transform = |length: usize, entries: usize| self.transform_nanoseconds(prime, order, length, entries);
        transform(length, (self.n + rows) * (self.n + columns))
            + cost::elimination(prime, self.n, points, self.want == Want::Adjugate)
            + transform(points, self.results())
            + transform(points, self.det_length.min(1))
    }

    /// It depends on these sizes, the prime and its instruction set.
    fn coset_order(self, prime: Modulus) -> usize {
        if has_roots(prime, self.points()) {
            return 1;
        }
        let length = self.points().div_ceil(self.n);
        cost::best_order(prime, self.points(), |order| self.nanoseconds_on_cosets(prime, length, order)).0
    }

    fn scheme(self, prime: Modulus) -> Points {
        self.scheme_of_order(prime, self.coset_order(prime))
    }

    /// The tasks of one job must agree on their points, whatever CPUs they run on.
    fn shared_scheme(self, prime: Modulus) -> Points {
        self.scheme_of_order(prime, self.coset_order(prime.portable()))
    }

    fn scheme_of_order(self, prime: Modulus, order: usize) -> Points {
        let count = self.points();
        match order {
            1 if has_roots(prime, count) => Points::Roots(Ntt::new(prime, count)),
            1 => Points::Sequence(Geometric::new(prime, count, 1)),
            order => Points::Cosets(Geometric::new(prime, count, order)),
        }
    }

    /// The coefficients of the determinant and of the wanted matrix, for a prime that [has the points](has_points).
    ///
    /// `matrix` has one row for each coefficient, and at most as many as there are points.
    pub fn run(self, prime: Modulus, matrix: ArrayView2<u64>, progress: Progress) -> Result<Coefficients> {
        let points = self.scheme(prime);
        with_lanes!(prime, |lanes| {
            let mut values = self.blank_values(&points);
            self.eliminate_by_bands(lanes, &points, matrix, &mut values, progress)?;
            Ok(self.coefficients(lanes, &points, values))
        })
    }

    /// Room for the determinant at each point, and for the wanted matrix at as many as it needs.
    fn blank_values(self, points: &Points) -> Values {
        let matrices = parallel::zeros(points.enough_for(self.matrix_length) * self.results());
        Values { dets: vec![0; points.enough_for(self.points())], matrices }
    }

    /// The fewest points in a band. Its values are eliminated while they are still in the cache, and then dropped.
    fn least_band(self, prime: Modulus, (length, entries): (usize, usize)) -> usize {
        let cached = kernels::BAND_BYTES / (entries * prime.word_bytes());
        cached.max(2 * length).max(kernels::ASSUMED_LANES)
    }

    fn eliminate_by_bands<F: Lanes>(
        self,
        lanes: F,
        points: &Points,
        matrix: ArrayView2<u64>,
        Values { dets, matrices }: &mut Values,
        progress: Progress,
    ) -> Result<()> {
        let (prime, count, entries) = (lanes.modulus(), dets.len(), self.results());
        let band = points.band(self.least_band(prime, matrix.dim()), count, matrix.dim()).min(count);
        let scratch = || Table::new(prime, band, matrix.ncols());
        let results = matrices.chunks_mut(band * entries.max(1)).chain(std::iter::repeat_with(Default::default));
        let bands = dets.chunks_mut(band).zip(results).enumerate();
        parallel::for_each(elimination::operations(self.n, count), bands, scratch, |own, (index, (dets, results))| {
            let progress = progress.part(dets.len() as f64 / count as f64);
            let mut values = own.view_mut().split_at(Axis(0), dets.len()).0;
            points.evaluate(lanes, index * band, matrix, false, values.view_mut());
            elimination::eliminate(lanes, self.n, self.want, values.view(), dets, rows_of(results, entries), progress);
        });
        progress.check()
    }

    /// The first half of [`run`](Self::run) on some of the points. For each it appends the determinant and then the
    /// wanted matrix, as [bytes](Word::write_bytes).
    pub fn values(
        self,
        prime: Modulus,
        matrix: ArrayView2<u64>,
        points: Range<usize>,
        bytes: &mut Vec<u8>,
        progress: Progress,
    ) -> Result<()> {
        with_lanes!(prime, |lanes| self.values_on(lanes, matrix, points, bytes, progress))
    }

    fn values_on<F: Lanes>(
        self,
        lanes: F,
        matrix: ArrayView2<u64>,
        points: Range<usize>,
        bytes: &mut Vec<u8>,
        progress: Progress,
    ) -> Result<()> {
        let abscissas = &self.abscissas(lanes, &self.shared_scheme(lanes.modulus()))[points.clone()];
        let mut values = Table::new(lanes.modulus(), points.len(), matrix.ncols());
        vandermonde::evaluate_at(lanes, abscissas, matrix, values.view_mut());
        let (mut dets, mut matrices) = (vec![0; points.len()], memory::zeroed(points.len() * self.results()));
        let results = rows_of(&mut matrices, self.results());
        elimination::eliminate(lanes, self.n, self.want, values.view(), &mut dets, results, progress);
        for (i, det) in dets.into_iter().enumerate() {
            F::Word::write_bytes(&[det], bytes);
            F::Word::write_bytes(&matrices[i * self.results()..][..self.results()], bytes);
        }
        progress.check()
    }

    /// The points, which are the values of the polynomial `x`.
    fn abscissas<F: Lanes>(self, lanes: F, points: &Points) -> Vec<u64> {
        let mut abscissas = Table::new(lanes.modulus(), points.enough_for(self.points()), 1);
        points.evaluate(lanes, 0, grid(&[0, 1], 2.min(self.points()), 1), false, abscissas.view_mut());
        abscissas.view::<F::Word>().iter().map(|&x| x.into()).collect()
    }

    /// As [`run`](Self::run), with a program in place of the elimination, and each point times `scale`. Where a pivot
    /// vanishes, `redo` gives the determinant and the results at that point, and this is `None` if that is.
    pub fn replay(
        self,
        prime: Modulus,
        program: &Program,
        inputs: &[u64],
        scale: u64,
        redo: &dyn Fn(u64) -> Option<Vec<u64>>,
        progress: Progress,
    ) -> Result<Option<Coefficients>> {
        let points = self.scheme(prime);
        let mut table = Table::new(prime, points.enough_for(self.points()), 1 + self.results());
        let (mut det, mut matrix) = with_lanes!(prime, |lanes| {
            let abscissas: Vec<u64> = self.abscissas(lanes, &points).iter().map(|&x| prime.mul(x, scale)).collect();
            let mut values = table.view_mut();
            for point in program.run(lanes, inputs, &abscissas, values.view_mut(), progress) {
                progress.poll()?;
                let Some(results) = redo(abscissas[point]) else { return Ok(None) };
                row_mut(&mut values, point).iter_mut().zip(results).for_each(|(slot, x)| *slot = Word::truncate(x));
            }
            progress.check()?;
            self.coefficients_apart(lanes, &points, values.view())
        });
        // Those are the results at `scale·x`.
        let powers = || prime.powers(prime.invert_unit(scale));
        det.iter_mut().zip(powers()).for_each(|(x, power)| *x = prime.mul(*x, power));
        matrix
            .chunks_mut(self.results().max(1))
            .zip(powers())
            .for_each(|(layer, power)| slices::scale(prime, layer, power));
        Ok(Some((det, matrix)))
    }

    /// The second half of [`run`](Self::run), from the [`values`](Self::values) at each point, if they are residues.
    pub fn interpolate(self, prime: Modulus, values: &[&[u8]]) -> Option<Coefficients> {
        with_lanes!(prime, |lanes| self.interpolate_on(lanes, values))
    }

    fn interpolate_on<F: Lanes>(self, lanes: F, values: &[&[u8]]) -> Option<Coefficients> {
        let (prime, mut largest) = (lanes.modulus(), 0);
        let mut table = Table::new(prime, values.len(), 1 + self.results());
        for (i, bytes) in values.iter().enumerate() {
            for (slot, word) in row_mut(&mut table.view_mut(), i).iter_mut().zip(F::Word::read_bytes(bytes)) {
                (*slot, largest) = (word, word.into().max(largest));
            }
        }
        (largest <= prime.largest()).then(|| self.coefficients_apart(lanes, &self.shared_scheme(prime), table.view()))
    }

    /// Interpolates in place.
    fn coefficients<F: Lanes>(self, lanes: F, points: &Points, values: Values) -> Coefficients {
        let interpolate = |mut values: Vec<u64>, length: usize, entries: usize| {
            if length * entries > 0 {
                points.interpolate(lanes, None, 1, 0, grid_mut(&mut values, points.enough_for(length), entries));
            }
            values.truncate(length * entries);
            values
        };
        (interpolate(values.dets, self.det_length, 1), interpolate(values.matrices, self.matrix_length, self.results()))
    }

    /// From a row for each point, with the determinant and then the wanted matrix.
    fn coefficients_apart<F: Lanes>(self, lanes: F, points: &Points, table: ArrayView2<F::Word>) -> Coefficients {
        let interpolate = |values: ArrayView2<F::Word>, length: usize| {
            let mut coefficients = parallel::zeros(length * values.ncols());
            if !coefficients.is_empty() {
                let target = grid_mut(&mut coefficients, length, values.ncols());
                points.interpolate(lanes, Some(values.slice(s![..points.enough_for(length), ..])), 1, 0, target);
            }
            coefficients
        };
        let (dets, matrices) = table.split_at(Axis(1), 1);
        (interpolate(dets, self.det_length), interpolate(matrices, self.matrix_length))
    }
}

/// The matrices, one in each row.
fn rows_of(matrices: &mut [u64], entries: usize) -> ArrayViewMut2<'_, u64> {
    grid_mut(matrices, matrices.len() / entries.max(1), entries)
}
