//! Det and Adjoint without divisions, over any ring.
//!
//! They run on `Z(z) = C + z(A − C)`, as truncated series. Every series that they invert starts with 1, so no step
//! divides, compares or branches on the data. `det Z(z)` has degree at most `n` and `adj Z(z)` at most `n − 1`, and their
//! values at `z = 1` are those for `A`.

use super::{Derivatives, Parameters, Trace, adjoint, det, sizes, start, with_divisions};
use crate::error::Result;
use crate::matrix::{DetAnd, Matrix};
use crate::options::{Algorithm, Job, Options};
use crate::product::SeriesRing;
use crate::ring::DynRing;

fn derivatives(algorithm: Algorithm) -> Derivatives {
    if algorithm == Algorithm::KaltofenFullSeries { Derivatives::Whole } else { Derivatives::AtOne }
}

/// The `r` and the `m` that a run uses.
pub(crate) fn parameters(n: usize, algorithm: Algorithm, options: &Options) -> (usize, usize) {
    let Parameters { r, m, .. } = match algorithm {
        Algorithm::Kaltofen => with_divisions::sizes(n, options),
        _ => sizes::on_pencil(n, algorithm, options),
    };
    (r, m)
}

/// About the multiplications of an adjugate with partial evaluation, over a ring with roots of unity.
pub(crate) fn multiplications(n: usize, algorithm: Algorithm, options: &Options) -> f64 {
    sizes::multiplications(sizes::on_pencil(n, algorithm, options))
}

/// The elements that a run holds at once.
pub(crate) fn elements_held(n: usize, algorithm: Algorithm, options: &Options) -> f64 {
    sizes::on_pencil(n, algorithm, options).coefficients(1, n + 1, derivatives(algorithm))
}

/// Det, where the result is a polynomial in `z` whose degree is `below_n` less than the padded size.
fn trace<'a, E: Clone>(
    ring: DynRing<'a, E>,
    a: &Matrix<E>,
    algorithm: Algorithm,
    below_n: usize,
    job: Job,
) -> Result<(SeriesRing<'a, E>, Trace<E>)> {
    let sizes = sizes::on_pencil(a.rows(), algorithm, job.options);
    let n = sizes.k * sizes.m;
    // An identity block changes neither the determinant nor the corner of the adjugate.
    let padded = Matrix::from_fn(n, n, |i, j| {
        a.get(i, j).cloned().unwrap_or_else(|| if i == j { ring.one() } else { ring.zero() })
    });
    let series = SeriesRing::new(ring, n + 1 - below_n);
    let input = start::krylov(&ring, &padded, sizes.m, series.order);
    let trace = det(&series, input, sizes, &|_| Some(Matrix::identity(&ring, sizes.m)), job)?;
    Ok((series, trace.expect("every pivot starts with the identity")))
}

/// The determinant of a matrix that is not empty, and its adjugate if that is wanted.
pub(crate) fn det_and_adjugate<E: Clone>(
    ring: DynRing<E>,
    a: &Matrix<E>,
    algorithm: Algorithm,
    wants_adjugate: bool,
    job: Job,
) -> Result<DetAnd<E>> {
    if !wants_adjugate {
        return Ok((trace(ring, a, algorithm, 0, job)?.1.f.det.at_one(&ring)[(0, 0)].clone(), None));
    }
    let (series, trace) = trace(ring, a, algorithm, 1, job.part(0.4))?;
    let padded = adjoint(&series, &trace, derivatives(algorithm), job.part(0.6))?.value_at_one(&ring);
    let (n, adjugate) = (a.rows(), Matrix::from_fn(a.rows(), a.rows(), |i, j| padded[(i, j)].clone()));
    // The series stop one degree short of the determinant, which is an entry of `A·adj A`.
    let first_column: Vec<E> = (0..n).map(|i| adjugate[(i, 0)].clone()).collect();
    Ok((ring.dot(&a.entries()[..n], &first_column), Some(adjugate)))
}

/// The characteristic polynomial of a matrix that is not empty: `f` at `z = 1`.
pub(crate) fn charpoly<E: Clone>(ring: DynRing<E>, a: &Matrix<E>, job: Job) -> Result<Vec<E>> {
    Ok(trace(ring, a, Algorithm::KaltofenDivisionFree, 0, job)?.1.f.coefficients().at_one(&ring).into_entries())
}
