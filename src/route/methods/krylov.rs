//! The determinant over a prime field from a Krylov sequence and its generator, which are the paper's steps 1 to 5.
//!
//! With `D` a bound on the determinant's degree, the series `u·A(x)⁻¹·v` obeys a recurrence of order at most `D`: the
//! reversed determinant. A factor that cancelled in that fraction would lower the order. So if step 5 finds the order
//! `D` in `2D` terms, its generator is proved to be the determinant.
//!
//! Each term is one product by the nonzero coefficients of `A`. Baby steps and giant steps would only fill those in.

use super::expansion::{Choice, Expansion, Reversed};
use crate::arith::{Want, cost};
use crate::error::Result;
use crate::kaltofen::minimum_polynomial;
use crate::matrix::{PolyMatrix, Solution, Stored};
use crate::options::{Algorithm, Job};
use crate::ring::{IntegersMod, Ring};
use crate::route::outline::{Cost, Outline, counted};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::tuning::steps::*;

/// The order of the recurrence, and the terms before it starts to hold.
#[derive(Clone, Copy)]
struct Order {
    order: usize,
    skipped: usize,
}

pub(crate) fn plan(query: &Query<u64>) -> Option<Plan<'static, u64>> {
    let (field, problem) = (query.over.words(), query.problem);
    if !query.over.is_field() || problem.want != Want::Det || problem.is_constant() {
        return None;
    }
    let degrees = query.degrees();
    let generator = |order: f64| order * (GENERATOR_TURN + order * GENERATOR_PRODUCT);
    // Each of the pivots of step 5 vanishes with a chance of one in `p`.
    let unlikely = (field.modulus() as f64) < query.terms.thresholds().krylov_field * degrees.det;
    if query.is_automatic() && (unlikely || generator(degrees.det) > query.terms.budget) {
        return None;
    }
    let choice = Choice::new(&field, &problem.matrix, query.n())?;
    let (order, cofactor) = match choice.row_degrees {
        (sum, least) if choice.reversed => (sum, sum - least),
        _ => (degrees.det as usize, degrees.cofactor as usize),
    };
    let sizes = Order { order, skipped: (cofactor + 1).saturating_sub(order) };
    let terms = sizes.skipped + 2 * order;
    let nanoseconds = terms as f64 * (choice.each + query.n() as f64 * cost::narrow().word) + generator(order as f64);
    let cost = choice.setup + Cost::new(nanoseconds, GENERATOR_BYTES * terms as f64);
    let outline = Outline::new(format!("krylov: a sequence of {}, and its generator", counted(terms, "term")), cost);
    Some(Plan::fallible(Algorithm::Krylov, outline, move |over, problem, job| {
        let field = over.words();
        Ok(if choice.reversed {
            // Reversing twice gives the determinant back.
            reversed_det(&field, &Reversed::new(&field, &problem.matrix, problem.n()).matrix, sizes, job)?
        } else {
            reversed_det(&field, &problem.matrix, sizes, job)?.map(|det| det.into_iter().rev().collect())
        }
        .map(Solution::det))
    }))
}

/// `x^order·det a(1/x)`, unless `a(0)` is singular or the sequence has a lower order.
fn reversed_det(
    field: &IntegersMod,
    a: &Stored<u64>,
    Order { order, skipped }: Order,
    job: Job,
) -> Result<Option<Vec<u64>>> {
    let (n, mut rng) = (a.rows(), job.rng());
    let Some(expansion) = Expansion::new(field, a, n, job.progress.part(0.1))? else { return Ok(None) };
    let [u, v] = [(); 2].map(|()| (0..n).map(|_| field.reduce(rng.u64(..))).collect::<Vec<u64>>());
    let mut sequence = Vec::new();
    let project = |window: &[u64]| sequence.push(field.dot(&u, &window[window.len() - n..]));
    expansion.run(&v, skipped + 2 * order, job.progress.part(0.7), project)?;
    let generator = minimum_polynomial(field, &sequence[skipped..], job.part(0.2))?;
    Ok(generator.map(|f| PolyMatrix::scalar(f).scaled(field, &expansion.det).into_coefficients()))
}
