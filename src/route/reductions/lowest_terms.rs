//! The last step of a fraction: lowest terms where the ring has such a thing, and the refusal of a singular matrix.

use num_rational::BigRational;

use super::denominators;
use crate::arith::cost;
use crate::error::{Error, Result, abridged, unsupported};
use crate::matrix::Solution;
use crate::options::{Computed, Job};
use crate::poly::lowest_terms;
use crate::product::multiply_entries;
use crate::ring::spelling::Style;
use crate::ring::{DynRing, Ring, RingKind, Units, kind};
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::route::problem::Goal;
use crate::tower::Polynomials;
use crate::tuning::{self, steps::GCD_PAIR};

pub(crate) fn plan<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    // Where nothing is cancelled, the denominator is promised to be the determinant itself.
    let cancels = matches!(kind(&query.over.ring), RingKind::Integers(_))
        || query.over.is_field() && query.over.ring.builtin().is_some_and(|ring| ring.is_numeric());
    let goal = if cancels { Goal::Ratio } else { Goal::Minors };
    let child = query.plan(query.terms, &query.problem.borrowed().with_goal(goal))?;
    // Bounding the degrees would take as long as a tiny job.
    let nanoseconds = if child.cost().nanoseconds < query.terms.thresholds().worth_planning {
        tuning::CALL
    } else {
        let length = query.degrees().det + 1.0;
        GCD_PAIR * length * length.min(4096.0) + query.outputs() * cost::narrow().word
    };
    let text = if cancels { "lowest terms" } else { "a fraction, over 1 if the determinant is a unit" };
    let outline = Outline::new(text, child.cost() + Cost::new(nanoseconds, 0.0));
    Some(Plan::reduction(outline, child, move |child, over, problem, job| {
        let ring = over.units.ok_or_else(|| unsupported!("a fraction needs a ring that knows its units"))?;
        let solved = child.run(over, &problem.borrowed().with_goal(goal), job.part(0.9))?;
        Ok(Computed::by(solved.algorithm, simplify(ring, solved.value, job.part(0.1))?))
    }))
}

/// Over `Q`, only the methods that divide leave fractions. The others end over `Z`.
pub(crate) fn plan_after_divisions(query: &Query<'_, 'static, BigRational>) -> Option<Plan<'static, BigRational>> {
    denominators::divides(query.terms.algorithm).then(|| plan(query))?
}

/// The matrix over the scalar, as a [`Fraction`](crate::Fraction) has it.
pub(crate) fn simplify<E: Clone>(
    ring: &dyn Units<Element = E>,
    solution: Solution<E>,
    job: Job,
) -> Result<Solution<E>> {
    let vanishes = solution.scalar.is_empty();
    match kind(&ring) {
        RingKind::Words(field, same) if field.is_field() && !vanishes => {
            Ok(lowest_terms::over_field(field, solution.cast(&same), job)?.0.cast_back(&same))
        }
        RingKind::BigResidues(field, same) if field.is_field() && !vanishes => {
            Ok(lowest_terms::over_field(field, solution.cast(&same), job)?.0.cast_back(&same))
        }
        RingKind::Integers(same) if !vanishes => {
            Ok(lowest_terms::over_integers(solution.cast(&same), job)?.cast_back(&same))
        }
        RingKind::Rationals(same) if !vanishes => {
            Ok(lowest_terms::over_rationals(solution.cast(&same), job)?.cast_back(&same))
        }
        _ => {
            let polynomials = Polynomials::over(ring);
            match polynomials.invert(&solution.scalar) {
                Some(inverse) => Ok(Solution {
                    scalar: polynomials.one(),
                    matrix: multiply_entries(&ring, solution.matrix.view(), &inverse, 0..usize::MAX),
                }),
                None if ring.share_an_annihilator(&solution.scalar) => Err(singular(ring, &solution.scalar, job)),
                None => Ok(solution),
            }
        }
    }
}

/// A polynomial as a message shows it, if the ring can spell it.
pub(crate) fn spelled<E: Clone>(ring: DynRing<E>, polynomial: &[E], job: Job) -> Option<String> {
    let named = job.options.variable.as_ref().and_then(|name| Polynomials::new(ring, name).ok());
    let polynomials = named.unwrap_or_else(|| Polynomials::over(ring));
    let builtin = polynomials.builtin()?;
    Some(abridged(&Style::PLAIN.spell(&builtin.presentation().variables, &builtin.terms(&polynomial.to_vec()))))
}

pub(super) fn singular<E: Clone>(ring: &dyn Units<Element = E>, det: &[E], job: Job) -> Error {
    let what = match spelled(ring, det, job) {
        _ if det.iter().all(|x| ring.is_zero(x)) => "0".into(),
        Some(text) => format!("{text}, a zero divisor"),
        None => "a zero divisor".into(),
    };
    Error::Singular(format!(
        "the matrix is singular: its determinant is {what}. It has no inverse, but `adjugate` works on it"
    ))
}
