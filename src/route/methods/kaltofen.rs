//! The paper's Det and Adjoint, with divisions and without. They are in [`crate::kaltofen`].

use super::entries::{self, OnEntries};
use crate::arith::{Shape, Want};
use crate::error::Result;
use crate::kaltofen::{division_free, with_divisions};
use crate::matrix::{DetAnd, Matrix, Solution};
use crate::options::{Algorithm, Job};
use crate::ring::DynRing;
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::route::problem::{Origin, Over};
use crate::route::sizes::Minor;
use crate::tuning::paper::{DET_SHARE, SERIES_OVER_CONSTANTS};
use crate::tuning::steps::{ADJOINT_OVER_DET, KALTOFEN_PRODUCTS, MINORS_AT_ONCE};

/// Whether the ring lends a division, and is a field or an algebraic extension of one.
fn divides<E: Clone>(over: Over<E>) -> bool {
    let algebraic = over.ring.builtin().map(|ring| ring.presentation()).is_some_and(|ring| {
        ring.ground.is_field() && ring.variables.iter().all(|variable| variable.relation.is_some())
    });
    over.is_field() || algebraic && over.units.is_some()
}

/// For a run that takes the time of so many products of `n × n` matrices, with so many elements held.
fn cost<E: Clone>(query: &Query<E>, products: f64, held: f64) -> Cost {
    let (n, sizes) = (query.n(), query.sizes());
    let [half, whole] = [n.div_ceil(2), n].map(|rows| Minor::choosing(rows, n as f64));
    let nanoseconds = products * sizes.product(Shape { rows: n, inner: n, columns: n }, half, half);
    Cost::new(nanoseconds, held * sizes.bytes(half) + MINORS_AT_ONCE * sizes.bytes(whole) + query.dense_bytes())
}

pub(crate) fn plan_with_divisions<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    if !divides(query.over) || query.problem.is_bordered() {
        return None;
    }
    let (n, length) = (query.n(), query.problem.matrix.length());
    let held =
        with_divisions::elements_held(n, length, query.terms.options) / (n * length.saturating_sub(1) / 2 + 1) as f64;
    let sweeps = if query.problem.want == Want::Det { 1.0 } else { ADJOINT_OVER_DET };
    let products = sweeps * KALTOFEN_PRODUCTS * ((n as f64).log2() / 4.0 + 1.0);
    let outline = Outline::new("kaltofen: Det and Adjoint, with divisions", cost(query, products, held));
    Some(Plan::fallible(Algorithm::Kaltofen, outline, |over, problem, job| {
        let (invert, a) = (|x: &E| over.units?.invert(x), problem.matrix.to_dense(over.ring));
        let outcome =
            with_divisions::det_and_adjugate(&over.ring, &invert, a.view(), problem.want == Want::Adjugate, job)?;
        Ok(outcome.map(|(det, adjugate)| Solution::new(det.into_coefficients(), adjugate)))
    }))
}

fn division_free_outline<E: Clone>(query: &Query<E>, algorithm: Algorithm) -> Outline {
    let (n, options) = (query.n(), query.terms.options);
    let (r, m) = division_free::parameters(n, algorithm, options);
    let whole_series = algorithm == Algorithm::KaltofenFullSeries && query.problem.want != Want::Det;
    // Undoing a square then takes two products of the full order.
    let undone_whole = if whole_series { (2 * n * r.ilog2() as usize) as f64 } else { 0.0 };
    let with_adjoint = division_free::multiplications(n, algorithm, options) / (n as f64).powi(3) + undone_whole;
    let share = if query.problem.want == Want::Det { DET_SHARE } else { 1.0 };
    let products = share * with_adjoint * if query.is_counted() { 1.0 } else { SERIES_OVER_CONSTANTS };
    let text = format!("{algorithm}: Det and Adjoint on Z(z), with r = {r} and m = {m}");
    Outline::new(text, cost(query, products, division_free::elements_held(n, algorithm, options)))
}

/// The block form with the fewer multiplications, for constants of a user's ring that has the roots of all its transforms.
/// Over this crate's rings, `auto` has eliminations and evaluations.
fn automatic_form<E: Clone>(query: &Query<E>) -> Option<Algorithm> {
    let (n, options) = (query.n(), query.terms.options);
    if !query.is_counted() || !query.problem.is_constant() || query.problem.origin == Origin::Characteristic {
        return None;
    }
    let count = |algorithm: &Algorithm| division_free::multiplications(n, *algorithm, options);
    let forms = [Algorithm::KaltofenBlock, Algorithm::KaltofenHalfGcd];
    let algorithm = forms.into_iter().min_by(|a, b| count(a).total_cmp(&count(b)))?;
    // The longest product has `2k` coefficients in `λ`, each with `2n` in `z`.
    let m = division_free::parameters(n, algorithm, options).1;
    let points = 4 * m * n.div_ceil(m).pow(2);
    query.over.ring.root_of_unity(points.next_power_of_two().ilog2()).map(|_| algorithm)
}

pub(crate) fn plan_division_free<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    if query.problem.is_bordered() {
        return None;
    }
    let algorithm = if query.is_automatic() { automatic_form(query)? } else { query.terms.algorithm };
    plan_charpoly(query).or_else(|| {
        Some(Plan::method(algorithm, division_free_outline(query, algorithm), move |over, problem, job| {
            entries::solve(&DivisionFree { algorithm, want: problem.want, job }, over.ring, problem)
        }))
    })
}

/// Without blocks, step 5 finds `det(λI − A)` on the way to `det A`.
pub(crate) fn plan_charpoly<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    let algorithm = query.terms.algorithm;
    (query.problem.origin == Origin::Characteristic && !algorithm.has_blocks()).then(|| {
        // The estimates are for entries that hold λ.
        let mut outline = division_free_outline(query, algorithm);
        let length = (query.n() / 2 + 1) as f64;
        outline.cost = Cost::new(outline.cost.nanoseconds / length, outline.cost.bytes / length);
        Plan::method(algorithm, outline, |over, problem, job| {
            Ok(Solution::det(division_free::charpoly(over.ring, &entries::characterised(over.ring, problem), job)?))
        })
    })
}

struct DivisionFree<'a> {
    algorithm: Algorithm,
    want: Want,
    job: Job<'a>,
}

impl OnEntries for DivisionFree<'_> {
    fn solve<T: Clone>(&self, ring: DynRing<T>, a: &Matrix<T>) -> Result<DetAnd<T>> {
        division_free::det_and_adjugate(ring, a, self.algorithm, self.want == Want::Adjugate, self.job)
    }
}
