//! Rings with variables as one variable over their ground ring, by Kronecker's substitution.
//!
//! The results are polynomials in the entries, so relations can wait until the end, and a Laurent matrix
//! can be multiplied by a monomial first. Variable `v` then becomes `y^stride`, with strides so far apart
//! that no two monomials of a result meet.

use std::sync::Arc;

use crate::arith::{Want, cost};
use crate::error::Result;
use crate::matrix::{Builder, Matrix, PolyMatrix, Solution, View};
use crate::options::{Algorithm, Computed};
use crate::ring::{DynRing, Presentable, RingKind, Term, kind, presented, with_ground};
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::{Offers, Query};
use crate::route::problem::{Goal, Over, Problem};
use crate::route::sizes::Minor;
use crate::route::term_matrix::TermMatrix;
use crate::tower::WordField;
use crate::tuning::{self, fields::TERM_CONVERSION, steps::UNPACKED_BYTE};

pub(crate) fn plan<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    let (problem, terms) = (query.problem, query.terms);
    // Even planning turns each coefficient into terms.
    let terms_of_each = match kind(&query.over.ring) {
        RingKind::Tower => 1,
        other => WordField::of(other).map_or(0, WordField::degree),
    };
    if TERM_CONVERSION * (terms_of_each * problem.matrix.coefficients().len()) as f64 > terms.budget {
        return None;
    }
    let matrix = terms.algorithm.may_take_primes().then(|| query.term_matrix())??.clone();
    // Packed polynomials may have room for variables that do not occur.
    let plain = matches!(kind(&query.over.ring), RingKind::Packed(..))
        || matches!(&matrix.presentation.variables[..], [only] if !only.invertible);
    let univariate = plain && problem.is_constant() && matrix.sole_variable().is_some();
    if terms.algorithm == Algorithm::Kernel && !univariate || terms.divisible {
        return None;
    }
    // The substituted matrix is only made if its values alone fit the budget and the memory.
    let values = matrix.points() * (matrix.entries.len() as f64 + 1.0 + problem.results());
    let least = Cost::new(cost::narrow().word, size_of::<u32>() as f64).times(values) + packed_cost(&matrix);
    let text = format!("substitute one variable for all, with results of degree below {:.0}", matrix.points());
    if terms.shared(least.nanoseconds) > terms.budget {
        return None;
    }
    if let Err(crate::Error::Limit { limit, needed, allowed }) = terms.options.limits.check_bytes(least.bytes) {
        let outline = Outline::new(text, Cost { nanoseconds: query.sizes().by_substitution(), ..least });
        return Some(Plan::method(Algorithm::Evaluation, outline, move |_, _, _| {
            Err(crate::Error::Limit { limit, needed, allowed })
        }));
    }
    let results = (1.0 + problem.results()) * query.sizes().bytes(Minor::choosing(query.n(), query.n() as f64));
    // A relation leaves few terms of the many that are unpacked.
    let variables = &matrix.presentation.variables;
    let each =
        if variables.iter().all(|variable| variable.relation.is_some()) { TERM_CONVERSION } else { tuning::SCALAR };
    let unpacking =
        Cost::new(matrix.points() * (1.0 + problem.results()) * each + results * UNPACKED_BYTE, 2.0 * results);
    let outline = Outline::new(text, packed_cost(&matrix) + unpacking);
    let over_ground = || {
        Ok::<_, crate::Error>(with_ground!(&matrix.presentation.ground.clone(), |ground| plan_over(
            query, ground, matrix, outline
        )?))
    };
    over_ground().ok()?
}

fn plan_over<'e, E: Clone + 'e, G>(
    query: &Query<E>,
    ground: G,
    matrix: Arc<TermMatrix>,
    mut outline: Outline,
) -> Result<Option<Plan<'e, E>>>
where
    G: Offers<Element: Send + Sync + 'static> + Presentable<G::Element> + Send + Sync + 'static,
{
    let mut builder = Builder::new(&ground);
    for (i, j, terms) in &matrix.entries {
        let mut coefficients = vec![ground.zero(); packed_length(&matrix, terms)];
        for term in terms {
            coefficients[packed_degree(&matrix, term)] =
                ground.element(vec![Term::number(term.coefficient.clone())])?;
        }
        builder.push(*i, *j, coefficients);
    }
    // Only in one variable can a common factor be cancelled before the substitution is undone.
    let (problem, goal) = (query.problem, matrix.sole_variable().map_or(Goal::Minors, |_| query.problem.goal));
    let packed =
        Problem::new(builder.finish(problem.matrix.rows(), problem.matrix.columns()), problem.want).with_goal(goal);
    let terms = query.terms.within(query.terms.budget - outline.cost.nanoseconds);
    let Some(child) = terms.plan_over(&ground, &packed) else { return Ok(None) };
    outline.cost = outline.cost + child.cost();
    Ok(Some(Plan::reduction(outline, child, move |child, over, _, job| {
        let Computed { value: Solution { scalar, matrix: minors }, algorithm } =
            child.run(Over::units(&ground), &packed, job)?;
        let unpack = |packed: View<G::Element>, size: usize| {
            let term = |k: usize, place: usize| ground.terms(&packed.layer(k)[place]).pop();
            unpack(&matrix, over.ring, (packed.rows, packed.columns, packed.length), &term, size)
        };
        let size = if packed.want == Want::Adjugate { matrix.n - 1 } else { matrix.n + 1 };
        let scalar = unpack(View::scalar(&scalar), matrix.n)?.into_coefficients();
        Ok(Computed::by(algorithm, Solution { scalar, matrix: unpack(minors.view(), size)? }))
    })))
}

/// It is a float only before it is known to fit.
fn degree_as_float(matrix: &TermMatrix, term: &Term) -> f64 {
    let digits = matrix.radices.iter().zip(&matrix.lowest).zip(&term.exponents).rev();
    digits.fold(0.0, |degree, ((radix, lowest), exponent)| degree * radix + (exponent - lowest) as f64)
}

fn packed_degree(matrix: &TermMatrix, term: &Term) -> usize {
    degree_as_float(matrix, term) as usize
}

fn packed_length(matrix: &TermMatrix, terms: &[Term]) -> usize {
    terms.iter().map(|term| packed_degree(matrix, term) + 1).max().unwrap_or(0)
}

fn packed_cost(matrix: &TermMatrix) -> Cost {
    let length = |terms: &[Term]| terms.iter().map(|term| degree_as_float(matrix, term) + 1.0).fold(0.0, f64::max);
    let coefficients: f64 = matrix.entries.iter().map(|(.., terms)| length(terms)).sum();
    Cost::new(tuning::BIG_CALL, 2.0 * size_of::<num_bigint::BigInt>() as f64).times(coefficients)
}

/// Undoes the substitution on a matrix of minors with `size` rows each, given its coefficients by degree and place.
fn unpack<E: Clone>(
    matrix: &TermMatrix,
    ring: DynRing<E>,
    (rows, columns, length): (usize, usize, usize),
    term: &dyn Fn(usize, usize) -> Option<Term>,
    size: usize,
) -> Result<PolyMatrix<E>> {
    let (builtin, own) = (presented(&ring, "evaluation")?, matrix.radices.len() - 1);
    let sole = matrix.sole_variable();
    let entry = |i: usize, j: usize| {
        let mut by_degree: Vec<Vec<Term>> = Vec::new();
        for (mut rest, mut term) in (0..length).filter_map(|k| Some((k, term(k, i * columns + j)?))) {
            for (v, (&radix, lowest)) in matrix.radices.iter().zip(&matrix.lowest).enumerate() {
                let radix = if sole == Some(v) { usize::MAX } else { radix as usize };
                term.exponents.push((rest % radix) as i64 + lowest * size as i64);
                rest /= radix;
            }
            let degree = term.exponents.remove(own) as usize;
            by_degree.resize_with(by_degree.len().max(degree + 1), Vec::new);
            by_degree[degree].push(term);
        }
        by_degree.into_iter().map(|terms| builtin.element(terms)).collect::<Result<Vec<_>>>()
    };
    Ok(PolyMatrix::from_entries(&ring, &Matrix::from_fn(rows, columns, entry).try_map(|entry| entry)?))
}
