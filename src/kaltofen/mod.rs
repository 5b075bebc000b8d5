//! Kaltofen's determinant and Villard's adjoint. `paper-notes/steps.md` reads beside this folder.
//!
//! The five steps and their derivatives are written once, on power-series matrices, with blocks of
//! size `m` for scalars. The paper is the case `m = 1`. [`with_divisions`] runs them on `A` itself, and
//! [`division_free`] on `Z(z) = C + z(A − C)`.
//!
//! Every derivative is held transposed, so the sweep ends on the adjugate with no final transpose.

mod baby_steps;
pub(crate) mod division_free;
mod generator;
mod giant_steps;
mod half_gcd;
mod in_lambda;
mod notation;
mod operator;
mod power;
mod recurrence;
mod sequence;
mod sizes;
mod start;
#[cfg(test)]
mod tests;
pub(crate) mod with_divisions;

use baby_steps::{baby_steps, undo_baby_steps};
use generator::{Generator, generator, undo_generator};
use giant_steps::{giant_steps, undo_giant_steps};
use notation::{Derivatives, Parameters, Pivoting, Series};
use operator::{Krylov, Operator};
use power::{Powers, power, undo_power};
use sequence::{sequence, side_by_side, undo_sequence};

use crate::error::Result;
use crate::matrix::{Matrix, PolyMatrix, SeriesMatrix};
use crate::options::Job;
use crate::product::SeriesRing;
use crate::ring::{Step, Units};

/// What Det computed, which Adjoint reads backwards.
struct Trace<E> {
    sizes: Parameters,
    v: Vec<Series<E>>,
    all_v: Series<E>,
    powers: Powers<E>,
    u: Vec<Series<E>>,
    f: Generator<E>,
}

/// Algorithm Det. It returns `None` if a leading minor of the Hankel matrix is not a unit.
fn det<E: Clone>(
    series: &SeriesRing<E>,
    input: Krylov<E>,
    sizes: Parameters,
    pivoting: Pivoting<E>,
    job: Job,
) -> Result<Option<Trace<E>>> {
    let (Krylov { a, u, v }, ring) = (input, series.ring);
    ring.begin_step(Step::BabySteps);
    let v = baby_steps(series, &a, v.into(), sizes.r);
    ring.begin_step(Step::Power);
    let powers = power(series, a, sizes.r, job.part(0.3))?;
    ring.begin_step(Step::GiantSteps);
    let u = giant_steps(series, u.into(), powers.last(), sizes.s, job.part(0.3))?;
    ring.begin_step(Step::Sequence);
    let all_v = side_by_side(series, &v, &u[sizes.s - 1]);
    let h = sequence(series, &u, &all_v);
    ring.begin_step(Step::Generator);
    let f = generator(series, &h, sizes, pivoting, job.part(0.4))?;
    ring.begin_step(Step::Other);
    Ok(f.map(|f| Trace { sizes, v, all_v, powers, u, f }))
}

/// Step 5 alone, on `2k` terms over a field: their monic generator, if it has the degree `k` and no pivot vanishes.
pub(crate) fn minimum_polynomial<E: Clone>(
    field: &dyn Units<Element = E>,
    h: &[E],
    job: Job,
) -> Result<Option<Vec<E>>> {
    let (series, k) = (SeriesRing::new(field, 1), h.len() / 2);
    let h = SeriesMatrix::new(PolyMatrix::from_parts(1, h.len(), 1, h.to_vec()), 1);
    let pivoting =
        |sigma: &Matrix<E>| field.invert(&sigma[(0, 0)]).map(|inverse| Matrix::from_fn(1, 1, |_, _| inverse.clone()));
    let f = generator(&series, &h, Parameters::new(k, 1, 1), &pivoting, job)?;
    Ok(f.map(|f| f.coefficients().at_one(&series.ring).into_entries()))
}

/// Algorithm Adjoint: the derivative of the determinant by `a`, through the steps in reverse.
fn adjoint<E: Clone>(
    series: &SeriesRing<E>,
    trace: &Trace<E>,
    derivatives: Derivatives,
    job: Job,
) -> Result<Series<E>> {
    let (Trace { sizes, v, all_v, powers, u, f }, ring) = (trace, series.ring);
    let mut parts = Vec::new();
    ring.begin_step(Step::UndoGenerator);
    let g = undo_generator(series, f, *sizes);
    ring.begin_step(Step::UndoSequence);
    let (du, dv) = undo_sequence(series, &g, u, all_v, *sizes, derivatives);
    if sizes.s > 1 {
        ring.begin_step(Step::UndoGiantSteps);
        let db = undo_giant_steps(series, u, powers.last(), du, job.part(0.5))?;
        ring.begin_step(Step::UndoPower);
        parts.push(undo_power(series, powers, db, job.part(0.5))?);
    }
    ring.begin_step(Step::UndoBabySteps);
    if sizes.r > 1 {
        parts.push(undo_baby_steps(series, &powers.a, v, dv));
    }
    let da = parts.into_iter().reduce(|da, part| da.plus(&ring, &part));
    ring.begin_step(Step::Other);
    Ok(da.expect("r·s is at least 2"))
}
