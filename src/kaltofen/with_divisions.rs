//! Det and Adjoint with divisions, over a field `K` or over `K[x]`.
//!
//! A matrix of degree `d` is a series modulo `x^(nd+1)`, which holds its determinant and its adjugate
//! whole. A constant matrix is the case `d = 0`.
//!
//! The draws are random, and the answer is not: if step 5 can invert every pivot, the Hankel matrix is
//! invertible, and then `f` is provably the characteristic polynomial.

use fastrand::Rng;
use num_bigint::BigInt;

use super::{Derivatives, Krylov, Operator, Parameters, adjoint, det};
use crate::error::Result;
use crate::matrix::{Matrix, PolyMatrix, SeriesMatrix, View};
use crate::options::{Job, Options};
use crate::poly::shift::translate;
use crate::product::{SeriesRing, multiply, multiply_constants};
use crate::ring::{Ground, Ring, Term, bignum};

/// A field that fails this often is too small, or the matrix has corank 2 or more.
const DRAWS: usize = 4;

/// The inverse of an element, if it has one.
pub(crate) type Invert<'a, E> = &'a dyn Fn(&E) -> Option<E>;

/// The determinant as a 1 × 1 matrix, and the adjugate if that is wanted. `None` if every draw failed.
pub(crate) type IfLucky<E> = Option<(PolyMatrix<E>, Option<PolyMatrix<E>>)>;

/// By default `r` is a power of two near `√(2n)`, so that step 2 is squarings alone.
pub(super) fn sizes(n: usize, options: &Options) -> Parameters {
    Parameters::new(n, 1, options.baby_steps.unwrap_or(1 << ((3 * n).ilog2() / 2)))
}

pub(crate) fn elements_held(n: usize, length: usize, options: &Options) -> f64 {
    let degree = length.saturating_sub(1);
    sizes(n, options).coefficients(degree, n * degree + 1, Derivatives::Whole)
}

/// For a matrix that is not empty.
pub(crate) fn det_and_adjugate<R: Ring>(
    ring: &R,
    invert: Invert<R::Element>,
    a: View<R::Element>,
    wants_adjugate: bool,
    job: Job,
) -> Result<IfLucky<R::Element>> {
    let (n, mut rng) = (a.rows, job.rng());
    let (order, sizes) = (n * a.length.saturating_sub(1) + 1, sizes(n, job.options));
    let pivoting = |sigma: &Matrix<R::Element>| {
        invert(&sigma[(0, 0)]).map(|inverse| Matrix::from_fn(1, 1, |_, _| inverse.clone()))
    };
    let series = SeriesRing::new(ring, order);
    for attempt in 0..DRAWS {
        let mut draw = || random_element(ring, n, &mut rng);
        // No u and v succeed on a derogatory matrix. A random P of determinant 1 cures that, and adj A = adj(PA)·P.
        let mut triangle = || Matrix::from_fn(n, n, |i, j| if i > j { draw() } else { ring.integer((i == j).into()) });
        let p = multiply_constants(ring, &triangle(), &triangle().transpose());
        // The pivots must be units at x = 0, so later draws move the origin off a point of corank 2.
        let origin = (attempt > 0 && a.length > 1).then(&mut draw);
        let moved = origin.as_ref().map(|origin| translate(ring, a, origin));
        let [u, v] = [(1, n), (n, 1)].map(|(rows, columns)| Matrix::from_fn(rows, columns, |_, _| draw()).into());
        let a = multiply(ring, p.view(), moved.as_ref().map_or(a, PolyMatrix::view));
        let krylov = |order: usize| {
            let [a, u, v] = [&a, &u, &v].map(|x| SeriesMatrix::new(x.view().degrees(0..order).to_owned(), order));
            Krylov { a: Operator::dense(a), u, v }
        };

        // A draw is judged at x = 0 alone, for a fraction of the cost.
        if order > 1 && det(&SeriesRing::new(ring, 1), krylov(1), sizes, &pivoting, job.part(0.0))?.is_none() {
            continue;
        }
        let Some(trace) =
            det(&series, krylov(order), sizes, &pivoting, job.part(if wants_adjugate { 0.3 } else { 1.0 }))?
        else {
            continue;
        };
        let adjugate =
            wants_adjugate.then(|| adjoint(&series, &trace, Derivatives::Whole, job.part(0.7))).transpose()?;
        let move_back = |result: PolyMatrix<R::Element>| match &origin {
            Some(origin) => translate(ring, result.view(), &ring.neg(origin)),
            None => result,
        };
        return Ok(Some((
            move_back(trace.f.det.into_polynomial()),
            adjugate.map(|adjugate| move_back(multiply(ring, adjugate.view(), p.view()))),
        )));
    }
    Ok(None)
}

/// From the whole of a finite field. In characteristic 0, small integers keep the fractions short.
fn random_element<R: Ring>(ring: &R, n: usize, rng: &mut Rng) -> R::Element {
    let bound = 16 * (n as i64).pow(2);
    let Some(builtin) = ring.builtin() else { return ring.integer(rng.i64(-bound..=bound)) };
    let presentation = builtin.presentation();
    let Ground::Residues(p) = &presentation.ground else { return ring.integer(rng.i64(-bound..=bound)) };
    let terms = (0..if presentation.variables.is_empty() { 1 } else { 32 }).map(|_| {
        let coefficient = BigInt::from(bignum::random_below(rng, p)).into();
        Term { exponents: presentation.variables.iter().map(|_| rng.i64(0..32)).collect(), coefficient }
    });
    builtin.element(terms.collect()).unwrap_or_else(|_| ring.one())
}
