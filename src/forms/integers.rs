//! Hermite forms and kernels over `Z`, with no number much longer than a largest minor.
//!
//! Let `B` be a largest nonsingular block of `A`, and `C` the rest of its columns. A row that combines the rows outside `B`
//! by `u`, and gives `h` in the columns of `B`, combines those of `B` by `(h − u·C)·B⁻¹`. So the pairs `(h, u)` are the
//! lattice on which that is integral. Its Hermite basis holds the form, the kernel, and a transform reduced by that kernel.

use num_bigint::BigInt;
use num_traits::Zero;

use super::lattice::Triangle;
use super::short;
use crate::arith::primes;
use crate::basis::dependencies::independent_rows;
use crate::error::Result;
use crate::inverse::problems;
use crate::matrix::{Matrix, PolyMatrix, Stored, View};
use crate::options::{Algorithm, Job, Options};
use crate::product::multiply_constants;
use crate::ring::{Integers, bignum, field};
use crate::route::{Cost, Over, Problem, route};
use crate::tuning::steps::{LATTICE_PRODUCT, LATTICE_WORD};

type Table = Matrix<BigInt>;

/// Mostly that of the block's inverse, whose numbers have the length of Hadamard's bound.
pub(super) fn cost(a: &Stored<BigInt>) -> Cost {
    let (m, n, rank) = (a.rows() as f64, a.columns() as f64, a.rows().min(a.columns()) as f64);
    let longest = a.coefficients().iter().map(BigInt::bits).max().unwrap_or(0) as f64;
    let per_row = (a.coefficients().len() as f64 / m.max(n).max(1.0)).clamp(1.0, rank.max(1.0));
    let words = (rank * (longest - 1.0 + per_row.log2() / 2.0).max(0.0) / 64.0).ceil();
    let numbers = m.max(n) * rank;
    let nanoseconds = numbers * words * (LATTICE_PRODUCT * rank + LATTICE_WORD * (words + 16.0));
    Cost::new(nanoseconds, 3.0 * m * (m + n) * size_of::<BigInt>() as f64 + 4.0 * numbers * 8.0 * words)
}

/// The fraction that a problem over `Z` has in lowest terms: its numerators and its denominator.
fn fraction(problem: Problem<BigInt>, job: Job) -> Result<(Table, BigInt)> {
    let options = &Options { algorithm: Algorithm::Auto, ..job.options.clone() };
    let mut solution = route(Over::units(&Integers), problem, options)?.execute(Job { options, ..job })?.value;
    Ok((solution.matrix.into_constant(&Integers), solution.scalar.swap_remove(0)))
}

fn select(a: &Table, rows: &[usize], columns: &[usize]) -> Table {
    Matrix::from_fn(rows.len(), columns.len(), |i, j| a[(rows[i], columns[j])].clone())
}

fn product(a: &Table, b: &Table) -> Table {
    multiply_constants(&Integers, a, b)
}

/// Rows or columns: those of the block, and the others. Both increase.
struct Split {
    inside: Vec<usize>,
    outside: Vec<usize>,
}

impl Split {
    fn new(mut inside: Vec<usize>, count: usize) -> Self {
        inside.sort_unstable();
        Self { outside: (0..count).filter(|i| inside.binary_search(i).is_err()).collect(), inside }
    }
}

/// A nonsingular block. But for an unlucky prime, it has the last independent rows and the first independent columns.
struct Block<'a> {
    a: &'a Table,
    rows: Split,
    columns: Split,
}

impl<'a> Block<'a> {
    fn modulo(a: &'a Table, p: u64) -> Self {
        let (field, m) = (field(p), a.rows());
        let upside_down = Matrix::from_fn(m, a.columns(), |i, j| field.residue(&a[(m - 1 - i, j)]));
        let last = independent_rows(&field, &upside_down);
        let columns = Matrix::from_fn(a.columns(), last.len(), |j, i| upside_down[(last[i], j)]);
        Self {
            a,
            rows: Split::new(last.iter().map(|i| m - 1 - i).collect(), m),
            columns: Split::new(independent_rows(&field, &columns), a.columns()),
        }
    }

    /// Whether `combinations/denominator`, which is `C·B⁻¹`, gives each row outside from the later rows inside.
    fn has_the_last_rows(&self, combinations: &Table, denominator: &BigInt) -> bool {
        let Self { a, rows, columns } = self;
        let from_later = |(u, i): (usize, &usize)| {
            combinations.row(u)[..rows.inside.partition_point(|inside| inside < i)].iter().all(BigInt::is_zero)
        };
        rows.outside.iter().enumerate().all(from_later)
            && product(combinations, &select(a, &rows.inside, &columns.outside))
                == select(a, &rows.outside, &columns.outside).map(|x| x * denominator)
    }

    /// The combinations of all rows that a basis stands for, given the weights of its congruences.
    /// The last unknowns of that lattice are the coefficients of the rows outside.
    fn transform(&self, basis: &Triangle, weights: &Table, denominator: &BigInt, job: Job) -> Result<Table> {
        let (count, first) = (weights.columns(), weights.columns() - self.rows.outside.len());
        let mut transform = Matrix::from_fn(count, self.a.rows(), |_, _| BigInt::ZERO);
        for (t, &j) in self.rows.inside.iter().enumerate() {
            job.progress.poll()?;
            for (i, x) in basis.times(weights.row(t), count).into_iter().enumerate() {
                transform[(i, j)] = x / denominator;
            }
        }
        for (u, &j) in self.rows.outside.iter().enumerate() {
            (0..count).for_each(|i| transform[(i, j)] = basis.entry(i, first + u));
        }
        Ok(transform)
    }

    /// `None` if the prime was unlucky.
    fn kernel(&self, job: Job) -> Result<Option<Table>> {
        let Self { a, rows, columns } = self;
        if rows.outside.is_empty() {
            return Ok(Some(Matrix::from_fn(0, a.rows(), |_, _| BigInt::ZERO)));
        }
        let [b, c] = [&rows.inside, &rows.outside].map(|rows| select(a, rows, &columns.inside).transpose());
        let system = problems::solve(Over::units(&Integers), &b.view().into(), &c.view().into())?;
        let (combinations, denominator) = fraction(system, job.part(0.8))?;
        if !self.has_the_last_rows(&combinations.transpose(), &denominator) {
            return Ok(None);
        }
        let weights = combinations.map(|x| -x);
        let basis = Triangle::of_congruences(&weights, &denominator, job.progress.part(0.2))?;
        self.transform(&basis, &weights, &denominator, job).map(Some)
    }

    /// `None` if the prime was unlucky.
    fn hermite(&self, with_transform: bool, job: Job) -> Result<Option<PolyMatrix<BigInt>>> {
        let Self { a, rows, columns } = self;
        let (b, rank) = (select(a, &rows.inside, &columns.inside), rows.inside.len());
        let (inverse, denominator) =
            fraction(problems::inverse(Over::units(&Integers), b.view().into())?, job.part(0.7))?;
        let combinations = product(&select(a, &rows.outside, &columns.inside), &inverse);
        // Row t is column t outside the block, as a combination of those inside. They must be earlier ones.
        let later_columns = product(&inverse, &select(a, &rows.inside, &columns.outside)).transpose();
        let from_earlier = |(t, j): (usize, &usize)| {
            later_columns.row(t)[columns.inside.partition_point(|inside| inside < j)..].iter().all(BigInt::is_zero)
        };
        if !self.has_the_last_rows(&combinations, &denominator) || !columns.outside.iter().enumerate().all(from_earlier)
        {
            return Ok(None);
        }
        let weight = |t, i| if i < rank { inverse[(i, t)].clone() } else { -&combinations[(i - rank, t)] };
        let weights = Matrix::from_fn(rank, a.rows(), weight);
        let basis = Triangle::of_congruences(&weights, &denominator, job.progress.part(0.3))?;

        let mut form = a.map(|_| BigInt::ZERO);
        for (t, &j) in columns.inside.iter().enumerate() {
            (0..=t).for_each(|i| form[(i, j)] = basis.entry(i, t));
        }
        for (t, &j) in columns.outside.iter().enumerate() {
            (0..).zip(basis.times(later_columns.row(t), rank)).for_each(|(i, x)| form[(i, j)] = x / &denominator);
        }
        if !with_transform {
            return Ok(Some(form.into()));
        }
        let transform = self.transform(&basis, &weights, &denominator, job)?;
        Ok(Some(PolyMatrix::beside(&Integers, &[form.view(), transform.view()])))
    }
}

/// The first result of a block. Only the primes that divide one fixed minor are unlucky.
fn first_lucky<T>(a: &Table, job: Job, attempt: impl Fn(&Block) -> Result<Option<T>>) -> Result<T> {
    let mut rng = job.rng();
    // A long entry can be a multiple of many fixed primes, so the later ones are drawn.
    let drawn = std::iter::repeat_with(|| rng.u64(1 << 61..1 << 62)).filter(|&p| bignum::is_prime(&p.into()));
    let mut attempts = std::iter::once(primes::TYPICAL).chain(drawn).map(|p| attempt(&Block::modulo(a, p)));
    attempts.find_map(Result::transpose).expect("the primes do not end")
}

/// The Hermite basis of the rows `p` with `p·a = 0`, for a constant matrix.
pub(super) fn kernel(a: View<BigInt>, job: Job) -> Result<PolyMatrix<BigInt>> {
    let ((m, n), a) = (a.dimensions(), a.to_owned().into_constant(&Integers));
    let kernel = match short::hermite(&a, true, job.progress)? {
        Some(both) => {
            let rank = (0..m).take_while(|&i| !both.row(i)[..n].iter().all(BigInt::is_zero)).count();
            both.view().block(rank..m, n..n + m)
        }
        None => first_lucky(&a, job, |block| block.kernel(job))?.into(),
    };
    Ok(kernel.trimmed(&Integers))
}

/// The Hermite form of a constant matrix, beside its transform if that is wanted.
pub(super) fn hermite(a: View<BigInt>, with_transform: bool, job: Job) -> Result<PolyMatrix<BigInt>> {
    let a = a.to_owned().into_constant(&Integers);
    match short::hermite(&a, with_transform, job.progress)? {
        Some(form) => Ok(form.into()),
        None => first_lucky(&a, job, |block| block.hermite(with_transform, job)),
    }
}
