//! The one place that chooses: each step that the ring offers makes its plan, and the fastest that fits wins.

use std::cell::OnceCell;
use std::sync::Arc;

use num_bigint::BigInt;

use super::plan::Plan;
use super::problem::{Goal, Over, Problem};
use super::sizes::{Minor, Sizes};
use super::term_matrix::TermMatrix;
use crate::arith::{EvaluationJob, parallel};
use crate::matrix::Pattern;
use crate::options::{Algorithm, Options};
use crate::ring::Units;
use crate::structure::bounds::{self, Bounds};
use crate::tuning::Thresholds;

/// When a step is considered.
#[derive(Clone, Copy)]
pub(super) enum Role {
    /// It takes the matrix with no rows, which nothing else does.
    Empty,
    /// A method: under its name, and by `auto`.
    Method(Algorithm),
    /// A method that `auto` would never choose over this ring.
    Named(Algorithm),
    /// A reduction that leads to the named method, if there is one.
    Passage,
    /// A reduction that would change what a named method costs.
    Shortcut,
    /// It ends a fraction, which nothing else does.
    Finish,
}

pub(super) struct Step<'e, E: Clone> {
    pub name: &'static str,
    pub role: Role,
    /// `None` where the step does not apply, or cannot meet the query's budget.
    pub plan: fn(&Query<'_, 'e, E>) -> Option<Plan<'e, E>>,
}

/// What a ring gives the planner. The steps that are cheapest to plan come first, since each lowers the budget.
pub(super) struct Offer<'e, E: Clone> {
    pub steps: Vec<Step<'e, E>>,
    pub sizes: fn(&Query<'_, 'e, E>) -> Box<dyn Sizes>,
}

/// A ring that a reduction can lead to.
pub(super) trait Offers: Units + Sized {
    fn offer(&self) -> Offer<'static, Self::Element>;
}

/// The steps for one of the primes of Chinese remaindering. Their plans hold for all of those primes.
pub(super) trait OffersEachPrime {
    fn offer_each_prime() -> Offer<'static, u64>;
}

/// What a query passes on to those below it.
#[derive(Clone, Copy)]
pub(super) struct Terms<'q> {
    pub options: &'q Options,
    pub algorithm: Algorithm,
    /// The nanoseconds of a plan that is already known. A step may decline rather than exceed them.
    pub budget: f64,
    /// How many times the plan will run.
    pub runs: f64,
    /// Whether the threads are free. Under primes they are not.
    pub parallel: bool,
    /// Whether the plan must divide into tasks, in a way that every machine agrees on.
    pub divisible: bool,
}

pub(super) struct Query<'q, 'e, E: Clone> {
    pub over: Over<'q, E>,
    pub problem: &'q Problem<'q, E>,
    pub terms: Terms<'q>,
    offer: &'q Offer<'e, E>,
    degrees: OnceCell<Bounds>,
    bits: OnceCell<Bounds>,
    sizes: OnceCell<Box<dyn Sizes>>,
    term_matrix: OnceCell<Option<Arc<TermMatrix>>>,
}

impl<'q> Terms<'q> {
    pub fn new(options: &'q Options) -> Self {
        Self {
            options,
            algorithm: options.algorithm,
            budget: f64::INFINITY,
            runs: 1.0,
            parallel: true,
            divisible: false,
        }
    }

    pub fn within(self, budget: f64) -> Self {
        Self { budget, ..self }
    }

    pub fn thresholds(self) -> Thresholds {
        self.options.thresholds
    }

    /// The threads that share this much work.
    pub fn threads(self, nanoseconds: f64) -> f64 {
        if self.parallel { parallel::threads((8.0 * nanoseconds) as usize) as f64 } else { 1.0 }
    }

    /// The time of work that the threads share.
    pub fn shared(self, nanoseconds: f64) -> f64 {
        nanoseconds / self.threads(nanoseconds)
    }

    pub fn fits(self, bytes: f64) -> bool {
        self.options.limits.check_bytes(bytes).is_ok()
    }

    /// The best plan over a ring of this crate.
    pub fn plan_over<R: Offers>(self, ring: &R, problem: &Problem<R::Element>) -> Option<Plan<'static, R::Element>>
    where
        R::Element: 'static,
    {
        self.plan(Over::units(ring), &ring.offer(), problem)
    }

    /// The best plan, or `None` if no step applies.
    pub fn plan<'e, E: Clone + 'e>(
        self,
        over: Over<E>,
        offer: &Offer<'e, E>,
        problem: &Problem<E>,
    ) -> Option<Plan<'e, E>> {
        let mut query = Query {
            over,
            problem,
            terms: self,
            offer,
            degrees: OnceCell::new(),
            bits: OnceCell::new(),
            sizes: OnceCell::new(),
            term_matrix: OnceCell::new(),
        };
        let mut candidates = Vec::new();
        for step in offer.steps.iter().filter(|step| self.considers(step.role, problem.goal, problem.n())) {
            let Some(mut plan) = (step.plan)(&query).filter(|plan| !self.divisible || plan.units.is_some()) else {
                continue;
            };
            plan.name = step.name;
            plan.outline.cost = plan.cost().saturated();
            #[cfg(test)]
            self.options.trial.planned(plan.name, plan.may_fail, &mut plan.outline.cost.nanoseconds);
            let fits = self.divisible || self.fits(plan.cost().bytes);
            if fits && !plan.may_fail && self.thresholds().prune {
                query.terms.budget = query.terms.budget.min(plan.cost().nanoseconds);
            }
            candidates.push((fits, plan));
            if self.divisible || query.terms.budget * self.runs < self.thresholds().worth_planning && fits {
                break;
            }
        }
        // If nothing fits, the refusal names the least memory that would do.
        let rank = |(fits, plan): &(bool, Plan<E>)| if *fits { plan.cost().nanoseconds } else { plan.cost().bytes };
        candidates.sort_by(|a, b| b.0.cmp(&a.0).then(rank(a).total_cmp(&rank(b))));
        let mut chain: Vec<Plan<E>> = candidates.into_iter().map(|(_, plan)| plan).collect();
        match chain.iter().position(|plan| !plan.may_fail) {
            Some(sure) => chain.truncate(sure + 1),
            None if chain.is_empty() => return None,
            None => chain.push(self.handed_over()?.plan(over, offer, problem)?),
        }
        chain.into_iter().rev().reduce(|fallback, plan| plan.or_else(fallback))
    }

    fn considers(self, role: Role, goal: Goal, n: usize) -> bool {
        let automatic = self.algorithm == Algorithm::Auto;
        match role {
            Role::Finish => goal == Goal::LowestTerms,
            _ if goal == Goal::LowestTerms => false,
            Role::Empty => n == 0,
            _ if n == 0 => false,
            Role::Method(algorithm) => automatic || algorithm == self.algorithm,
            Role::Named(algorithm) => algorithm == self.algorithm,
            Role::Passage => true,
            Role::Shortcut => automatic,
        }
    }

    /// The terms for the fallback of a named method.
    fn handed_over(self) -> Option<Self> {
        let algorithm = match self.algorithm {
            Algorithm::Auto | Algorithm::Evaluation => return None,
            Algorithm::Kaltofen => Algorithm::KaltofenDivisionFree,
            Algorithm::Kernel => Algorithm::Evaluation,
            _ => Algorithm::Auto,
        };
        Some(Self { algorithm, budget: f64::INFINITY, ..self })
    }
}

impl<'e, E: Clone + 'e> Query<'_, 'e, E> {
    /// The best plan for another problem over the same ring.
    pub fn plan(&self, terms: Terms, problem: &Problem<E>) -> Option<Plan<'e, E>> {
        terms.plan(self.over, self.offer, problem)
    }
}

impl<E: Clone> Query<'_, '_, E> {
    pub fn n(&self) -> usize {
        self.problem.n()
    }

    pub fn is_automatic(&self) -> bool {
        self.terms.algorithm == Algorithm::Auto
    }

    /// Whether the ring is a user's, so that plans compete by their numbers of operations.
    pub fn is_counted(&self) -> bool {
        self.over.ring.builtin().is_none()
    }

    pub fn pattern(&self) -> &Pattern {
        self.over.pattern(&self.problem.matrix)
    }

    pub fn degrees(&self) -> Bounds {
        let find =
            || if self.problem.is_constant() { Bounds::default() } else { bounds::degrees(self.pattern(), self.n()) };
        *self.degrees.get_or_init(find)
    }

    /// Proven bounds on the numbers of coefficients of the results.
    pub fn lengths(&self) -> EvaluationJob {
        let (degrees, want) = (self.degrees(), self.problem.want);
        let matrix_length = degrees.of_matrix(want).map_or(0, |degree| degree as usize + 1);
        EvaluationJob { n: self.n(), want, det_length: degrees.det as usize + 1, matrix_length }
    }

    /// The coefficients of all the results.
    pub fn outputs(&self) -> f64 {
        self.lengths().outputs()
    }

    pub fn sizes(&self) -> &dyn Sizes {
        self.sizes.get_or_init(|| (self.offer.sizes)(self)).as_ref()
    }

    /// A typical entry of this power of the matrix. It sums over walks, which choose an entry in each row that they meet.
    pub fn power(&self, exponent: usize) -> Minor {
        let size = self.n() as f64;
        let choices = (self.pattern().count() as f64 / size).clamp(1.0, size);
        Minor { rows: exponent, products: choices.powf(exponent as f64 - 1.0) }
    }

    /// Over a ring of this crate.
    pub fn term_matrix(&self) -> Option<&Arc<TermMatrix>> {
        let make = || Some(Arc::new(TermMatrix::new(self.over.ring.builtin()?, self.over, self.problem)));
        self.term_matrix.get_or_init(make).as_ref()
    }

    /// The bytes of the copy in dense storage, for a step that needs one.
    pub fn dense_bytes(&self) -> f64 {
        self.problem.matrix.copied_size() * size_of::<E>() as f64
    }
}

impl Query<'_, '_, BigInt> {
    /// Proven bounds on `log2` of the results' coefficients over `Z`.
    pub fn bits(&self) -> Bounds {
        *self.bits.get_or_init(|| bounds::bits(&self.problem.matrix, self.problem.n()))
    }
}
