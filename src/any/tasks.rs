//! One determinant, adjugate or inverse as independent tasks, for any scheduler to run.

use std::ops::Range;

use num_bigint::BigInt;

use super::{AnyMatrix, Operation, Report};
use crate::adjugate::modular::{Images, lift};
use crate::adjugate::rational::Cleared;
use crate::adjugate::{Problem, Solution, Want, bounds};
use crate::arith::{Interpolation, Word, has_points, parallel};
use crate::error::{Result, invalid, unsupported};
use crate::matrix::{PolyMatrix, View};
use crate::options::{Algorithm, Job, Options};
use crate::ring::{Integers, IntegersMod, Kind, Ring, Units, kind};

/// A job cut in units that need nothing of each other.
pub(crate) enum Work<'a> {
    /// The units are the points of one prime.
    Points { field: IntegersMod, matrix: View<'a, u64>, lengths: Interpolation },
    /// The units are primes.
    Primes { matrix: PolyMatrix<BigInt>, cleared: Option<Cleared>, lengths: Interpolation, primes: Vec<u64> },
}

impl<'a> Work<'a> {
    pub fn new<R: Ring>(ring: &R, problem: Problem<'a, R::Element>) -> Option<Self> {
        let (matrix, cleared) = match kind(ring) {
            Kind::Words(field, same) => {
                let (problem, lengths) = (problem.cast(&same), bounds::lengths(ring, problem));
                if field.is_field() && has_points(field.modulus, lengths.points()) && problem.matrix.length > 1 {
                    return Some(Self::Points { field: *field, matrix: problem.matrix, lengths });
                }
                (lift(field, problem), None)
            }
            Kind::Integers(same) | Kind::BigResidues(_, same) => (problem.matrix.cast(&same).to_owned(), None),
            Kind::Rationals(same) => {
                let cleared = Cleared::new(problem.cast(&same));
                (cleared.matrix.clone(), Some(cleared))
            }
            Kind::Tower | Kind::Foreign => return None,
        };
        let lengths = bounds::lengths(&Integers, problem.of(matrix.view()));
        let primes = Images::primes_for(problem.of(matrix.view()), lengths);
        Some(Self::Primes { matrix, cleared, lengths, primes })
    }

    /// The number of units, the words that each gives, and the bytes of such a word.
    fn sizes(&self) -> (usize, usize, usize) {
        let (Self::Points { lengths, .. } | Self::Primes { lengths, .. }) = self;
        let (rows, columns) = lengths.want.dimensions(lengths.n);
        match self {
            Self::Points { field, .. } => (
                lengths.points_modulo(field.modulus),
                1 + rows * columns,
                if field.modulus() >> 32 == 0 { 4 } else { 8 },
            ),
            Self::Primes { primes, .. } => {
                (primes.len(), lengths.det_length + lengths.matrix_length * rows * columns, 4)
            }
        }
    }

    fn compute(&self, units: Range<usize>, job: Job) -> Result<Vec<u64>> {
        match self {
            Self::Points { field, matrix, lengths } => {
                lengths.values(field.modulus, matrix.grid(), units, job.progress)
            }
            Self::Primes { matrix, lengths, primes, .. } => {
                let (problem, primes) = (Problem { matrix: matrix.view(), want: lengths.want }, &primes[units]);
                let images = parallel::map(self.sizes().1 * lengths.n * primes.len(), primes.len(), |i| {
                    let image =
                        Images::modulo(primes[i], problem, *lengths, Algorithm::Evaluation, job.one_of(primes.len()))?
                            .value;
                    Ok(image.det.iter().chain(image.matrix.coefficients()).map(|&x| u64::from(x)).collect::<Vec<u64>>())
                });
                Ok(images.into_iter().collect::<Result<Vec<_>>>()?.concat())
            }
        }
    }

    pub fn assemble<R: Ring>(&self, ring: &R, pieces: Vec<Vec<u64>>) -> Result<Solution<R::Element>> {
        let (Self::Points { lengths, .. } | Self::Primes { lengths, .. }) = self;
        let ((rows, columns), foreign) =
            (lengths.want.dimensions(lengths.n), || invalid!("the results are not those of these tasks"));
        let solution = match (self, kind(ring)) {
            (Self::Points { field, .. }, Kind::Words(_, same)) => {
                let values = pieces.concat();
                crate::ring::check_elements(field, &values)?;
                let (det, matrix) = lengths.interpolate(field.modulus, &values);
                Solution { det, matrix: PolyMatrix::from_parts(rows, columns, lengths.matrix_length, matrix) }
                    .cast_back(&same)
            }
            (Self::Primes { cleared, primes, .. }, kind) => {
                let solution = |words: &[u64]| {
                    let mut det = u32::from_words(words.to_vec());
                    Solution {
                        matrix: PolyMatrix::from_parts(
                            rows,
                            columns,
                            lengths.matrix_length,
                            det.split_off(lengths.det_length),
                        ),
                        det,
                    }
                };
                let solutions = pieces.iter().flat_map(|piece| piece.chunks(self.sizes().1)).map(solution).collect();
                let integers = Images { primes: primes.clone(), solutions }.into_integers();
                match (kind, cleared) {
                    (Kind::Words(words, same), _) => integers.map(|x| words.residue(x)).cast_back(&same),
                    (Kind::BigResidues(residues, same), _) => integers.map(|x| residues.reduce(x)).cast_back(&same),
                    (Kind::Integers(same), _) => integers.cast_back(&same),
                    (Kind::Rationals(same), Some(cleared)) => cleared.restore(integers).cast_back(&same),
                    _ => return Err(foreign()),
                }
            }
            _ => return Err(foreign()),
        };
        Ok(solution.trimmed(ring))
    }
}

/// A determinant, adjugate or inverse by [`Algorithm::Evaluation`], cut in tasks that can run anywhere, in any
/// order, and more than once.
///
/// The job splits by primes, or by blocks of points when one prime is enough. The cut depends only on the
/// matrix, the operation and the count, so each worker rebuilds it from those three. The bytes that a task
/// returns are for [`finish`](Self::finish) in the same version of this crate, and are no format for storage.
///
/// ```
/// use polyadj::{AnyMatrix, Operation, Options, Tasks};
///
/// let (a, options) = (AnyMatrix::parse("[[x + 10^30, 2], [3, x]]", None)?, Options::new());
/// let tasks = Tasks::new(&a, Operation::Adjugate, 3)?;
/// let results = (0..tasks.count()).map(|index| tasks.run(index, &options)).collect::<Result<Vec<_>, _>>()?;
/// assert_eq!(tasks.finish(&results, &options)?.parts, a.run(Operation::Adjugate, &[], &options)?.parts);
/// # Ok::<(), polyadj::Error>(())
/// ```
pub struct Tasks<'a> {
    matrix: &'a AnyMatrix,
    operation: Operation,
    work: Work<'a>,
    count: usize,
}

impl<'a> Tasks<'a> {
    /// Cuts the job in at most `count` tasks, for the cost of reading the matrix.
    ///
    /// # Errors
    /// [`Unsupported`](crate::Error::Unsupported) for another operation, an empty matrix, or a ring other than
    /// `Z`, `Q` or `Z/m` with at most one variable. [`NotSquare`](crate::Error::NotSquare).
    pub fn new(matrix: &'a AnyMatrix, operation: Operation, count: usize) -> Result<Self> {
        if matrix.rows() != matrix.columns() {
            return Err(crate::Error::NotSquare { rows: matrix.rows(), columns: matrix.columns() });
        }
        let work = match operation {
            Operation::Det => matrix.backend.work(Want::Det),
            Operation::Adjugate | Operation::Inverse => matrix.backend.work(Want::Adjugate),
            _ => None,
        };
        let work = work.filter(|_| matrix.rows() > 0).ok_or_else(|| {
            unsupported!("only the determinant, adjugate and inverse of a nonempty matrix over Z, Q or Z/m, with at most one variable, split into tasks")
        })?;
        Ok(Self { matrix, operation, count: count.clamp(1, work.sizes().0), work })
    }

    /// The number of tasks.
    pub fn count(&self) -> usize {
        self.count
    }

    fn units(&self, index: usize) -> Range<usize> {
        let units = self.work.sizes().0;
        index * units / self.count..(index + 1) * units / self.count
    }

    /// Runs one task, for its share of the job's cost.
    ///
    /// # Errors
    /// [`Invalid`](crate::Error::Invalid) if there is no such task, [`Limit`](crate::Error::Limit) and [`Cancelled`](crate::Error::Cancelled).
    pub fn run(&self, index: usize, options: &Options) -> Result<Vec<u8>> {
        if index >= self.count {
            return Err(invalid!("there is no task {index} among {}", self.count));
        }
        let (units, (_, words, bytes)) = (self.units(index), self.work.sizes());
        options.limits.check_bytes(24.0 * units.len() as f64 * words.max(self.matrix.rows().pow(2)) as f64)?;
        let words = options.run(|job| self.work.compute(units, job))?;
        let mut result = Vec::with_capacity(words.len() * bytes);
        words.iter().for_each(|word| result.extend_from_slice(&word.to_le_bytes()[..bytes]));
        Ok(result)
    }

    /// The report, from the result of each task in order. It costs one interpolation or Chinese remaindering.
    ///
    /// # Errors
    /// [`Invalid`](crate::Error::Invalid) if a result is missing or has the wrong size, and those of the operation.
    pub fn finish(&self, results: &[impl AsRef<[u8]>], options: &Options) -> Result<Report> {
        let (units, words, bytes) = self.work.sizes();
        if !results
            .iter()
            .map(|result| result.as_ref().len())
            .eq((0..self.count).map(|index| self.units(index).len() * words * bytes))
        {
            return Err(invalid!("the results are not those of these tasks"));
        }
        options.limits.check_bytes(32.0 * units as f64 * words as f64)?;
        let word = |bytes: &[u8]| bytes.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte));
        let pieces = results.iter().map(|result| result.as_ref().chunks_exact(bytes).map(word).collect()).collect();
        let options = Options { variable: self.matrix.ring.own_variable().map(String::from), ..options.clone() };
        options.run(|job| self.matrix.backend.assemble(&self.matrix.ring, self.operation, &self.work, pieces, job))
    }
}
