//! A bordered problem from the adjugate, for a method that knows nothing else.

use crate::arith::{Shape, Want, cost};
use crate::matrix::Solution;
use crate::product::{multiply, multiply_entries};
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::route::problem::{Origin, Over, Problem};
use crate::route::sizes::Minor;

pub(crate) fn plan<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    let (problem, n, terms) = (query.problem, query.n(), query.terms);
    let written = (n * n) as f64 * (query.degrees().cofactor + 1.0) * cost::narrow().word;
    if !problem.is_bordered() || written > terms.budget {
        return None;
    }
    let ((rows, columns), sizes) = (problem.dimensions(), query.sizes());
    let minor = Minor::choosing(n, query.pattern().count() as f64 / problem.matrix.rows() as f64);
    let left = if problem.origin == Origin::System { 0 } else { rows };
    let nanoseconds = sizes.product(Shape { rows: n + left, inner: n, columns: columns.max(1) }, minor, Minor::ENTRY);
    let own = Cost::new(nanoseconds, ((n + 2 * rows) * columns) as f64 * sizes.bytes(minor) + query.dense_bytes());
    let child = query.plan(terms.within(terms.budget - nanoseconds), &square(query.over, problem))?;
    let outline = Outline::new("the adjugate, times the border", own + child.cost());
    Some(Plan::reduction(outline, child, |child, over, problem, job| {
        let ring = &over.ring;
        let [_, b, c, d] =
            problem.matrix.to_dense(over.ring).view().quarters(problem.n()).map(|part| part.trimmed(ring));
        Ok(child.run(over, &square(over, problem), job)?.map(|Solution { scalar, matrix }| {
            let solved = multiply(ring, matrix.view(), b.view());
            if problem.origin == Origin::System {
                return Solution { scalar, matrix: solved };
            }
            let through = multiply(ring, c.view(), solved.view());
            Solution {
                matrix: multiply_entries(ring, d.view(), &scalar, 0..usize::MAX).minus(ring, through.view()),
                scalar,
            }
        }))
    }))
}

fn square<'a, E: Clone>(over: Over<E>, problem: &Problem<E>) -> Problem<'a, E> {
    Problem::new(problem.matrix.corner(over.ring, problem.n()), Want::Adjugate).with_goal(problem.goal)
}
