//! The way in: from a problem over any ring to a route that is ready to run.

use std::sync::Arc;

use super::offers::{any_ring, free_tower};
use super::outline::Outline;
use super::plan::{Plan, Units};
use super::planner::{Offers, Terms};
use super::problem::{Over, Problem};
use crate::error::{Error, Result, unsupported};
use crate::matrix::Solution;
use crate::options::{Algorithm, Computed, Job, Options};
use crate::ring::{Integers, Rationals, RingKind, SameType, kind};
use crate::tower::{FractionField, WordField};

/// A job that has been planned, and has not run.
pub(crate) struct Route<'a, T> {
    pub outline: Outline,
    /// The method that is planned to do most of the work.
    pub algorithm: Algorithm,
    pub units: Option<Arc<dyn Units>>,
    run: Box<dyn FnOnce(Job) -> Result<T> + 'a>,
}

impl<'a, T: 'a> Route<'a, T> {
    /// A job of one step.
    pub fn new(outline: Outline, run: impl FnOnce(Job) -> Result<T> + 'a) -> Self {
        Self { outline, algorithm: Algorithm::Auto, units: None, run: Box::new(run) }
    }

    /// The job, unless it needs too much memory.
    pub fn execute(self, job: Job) -> Result<T> {
        job.reserve(self.outline.cost.bytes)?;
        (self.run)(job)
    }

    pub fn map<U>(self, convert: impl FnOnce(T) -> Result<U> + 'a) -> Route<'a, U> {
        let Self { outline, algorithm, units, run } = self;
        Route { outline, algorithm, units, run: Box::new(move |job| convert(run(job)?)) }
    }
}

pub(crate) type Planned<'a, E> = Route<'a, Computed<Solution<E>>>;

/// Plans a problem, for the cost of a few passes over its entries.
pub(crate) fn route<'a, E: Clone>(
    over: Over<'a, E>,
    problem: Problem<'a, E>,
    options: &Options,
) -> Result<Planned<'a, E>> {
    route_on(Terms::new(options), over, problem).ok_or_else(|| does_not_apply(options.algorithm))
}

/// Plans a problem so that its route has [units](Route::units), if it can have any.
pub(crate) fn divide<'a, E: Clone>(
    over: Over<'a, E>,
    problem: Problem<'a, E>,
    options: &Options,
) -> Option<Planned<'a, E>> {
    route_on(Terms { divisible: true, ..Terms::new(options) }, over, problem)
}

fn route_on<'a, E: Clone>(terms: Terms, over: Over<'a, E>, problem: Problem<'a, E>) -> Option<Planned<'a, E>> {
    match over.ring.builtin().map(|_| kind(&over.ring)) {
        Some(RingKind::Words(words, same)) => over_own_ring(terms, *words, same, problem),
        Some(RingKind::Integers(same)) => over_own_ring(terms, Integers, same, problem),
        Some(RingKind::Rationals(same)) => over_own_ring(terms, Rationals, same, problem),
        Some(RingKind::BigResidues(residues, same)) => over_own_ring(terms, residues.clone(), same, problem),
        Some(RingKind::Fractions(field, same)) => {
            over_own_ring(terms, field.downcast_ref::<FractionField>()?.metered(&terms.options.limits), same, problem)
        }
        Some(RingKind::Finite(field, same)) => {
            over_own_ring(terms, field.downcast_ref::<WordField>()?.clone(), same, problem)
        }
        _ => {
            use Algorithm::{Auto, Evaluation, Minors};
            let variables = over.ring.builtin().map(|ring| ring.presentation().variables);
            let free = variables.is_some_and(|all| all.iter().all(|variable| variable.relation.is_none()));
            let offer =
                if free && matches!(terms.algorithm, Auto | Evaluation | Minors) { free_tower() } else { any_ring() };
            let plan = terms.plan(over, &offer, &problem)?;
            Some(routed(plan, move |plan, job| plan.run(over, &problem, job)))
        }
    }
}

fn over_own_ring<'a, E: Clone, R: Offers + 'static>(
    terms: Terms,
    ring: R,
    same: SameType<E, R::Element>,
    problem: Problem<'a, E>,
) -> Option<Planned<'a, E>> {
    let plan = terms.plan_over(&ring, &problem.cast(&same))?;
    Some(routed(plan, move |plan, job| {
        Ok(plan.run(Over::units(&ring), &problem.cast(&same), job)?.map(|solution| solution.cast_back(&same)))
    }))
}

fn routed<'a, 'e: 'a, E: Clone + 'e, T>(
    plan: Plan<'e, E>,
    run: impl FnOnce(&Plan<'e, E>, Job) -> Result<T> + 'a,
) -> Route<'a, T> {
    let (outline, algorithm, units) = (plan.outline.clone(), plan.algorithm, plan.units.clone());
    Route { outline, algorithm, units, run: Box::new(move |job| run(&plan, job)) }
}

fn does_not_apply(algorithm: Algorithm) -> Error {
    let reason = match algorithm {
        Algorithm::Kaltofen => "divides, so it needs a field K or K[x]: `kaltofen-division-free` works over any ring",
        Algorithm::Faddeev => {
            "needs the inverses of 1 … n, which Q has, and Z/m if m has no prime factor up to n: `berkowitz` needs none"
        }
        Algorithm::Kernel => "works over Z[x], Q[x], and K[x] for a small finite field or number field K",
        Algorithm::Elimination => {
            "takes constant matrices over Z/m, finite fields and a field of your own, and matrices of fractions"
        }
        Algorithm::Evaluation => "works modulo primes, so it needs one of the library's own rings",
        Algorithm::Sparse => "works modulo primes, on a nonsingular matrix that fills in little",
        Algorithm::Krylov => "works modulo primes, on a matrix of positive degree, and gives no whole adjugate",
        Algorithm::Hessenberg => "works modulo primes, on a matrix of degree 1, and gives no whole adjugate",
        Algorithm::Bareiss => "divides exactly, so it needs one of the library's own rings over Z, Q or GF(p)",
        Algorithm::Dixon => "takes determinants, inverses and systems of constant matrices over Z and Q",
        _ => "does not apply to this matrix over this ring",
    };
    unsupported!("`{algorithm}` {reason}")
}
