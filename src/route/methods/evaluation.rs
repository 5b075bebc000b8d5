//! Evaluation and interpolation over a prime field, with a dense elimination at each point: `n⁴·d` products.

use std::ops::Range;
use std::sync::Arc;

use super::elimination;
use crate::arith::{EvaluationJob, Want, has_points};
use crate::error::{Result, foreign_results};
use crate::matrix::{PolyMatrix, Solution, View};
use crate::options::{Algorithm, Job};
use crate::product::multiply;
use crate::ring::IntegersMod;
use crate::route::outline::{Cost, Outline, counted};
use crate::route::plan::{Plan, Units};
use crate::route::planner::Query;
use crate::tuning::{self, DET_FROM_ROW_SIZE};

pub(crate) fn plan(query: &Query<u64>) -> Option<Plan<'static, u64>> {
    let (field, problem) = (query.over.words(), query.problem);
    if !query.over.is_field() {
        return None;
    }
    if problem.is_constant() {
        let named = !query.is_automatic() && !problem.is_bordered();
        return named.then(|| elimination::words_plan(query, Algorithm::Evaluation));
    }
    // A transform takes no more coefficients than it has points.
    let bounds = query.lengths();
    let sizes = EvaluationJob { det_length: bounds.det_length.max(problem.matrix.length()), ..bounds };
    if !has_points(field.modulus, sizes.points()) {
        return None;
    }
    let nanoseconds = tuning::SETUP + sizes.nanoseconds(field.modulus, problem.matrix.length());
    let bytes =
        sizes.bytes(field.modulus, problem.matrix.length(), query.terms.threads(nanoseconds)) + query.dense_bytes();
    let text = format!("evaluation: a dense elimination at each of {}", counted(sizes.points(), "point"));
    let outline = Outline::new(text, Cost::new(query.terms.shared(nanoseconds), bytes));
    let mut plan = Plan::method(Algorithm::Evaluation, outline, move |over, problem, job| match job.given {
        Some(values) => {
            let (scalar, matrix) = sizes.interpolate(field.modulus, values).ok_or_else(foreign_results)?;
            Ok(Solution { scalar, matrix: wanted_matrix(sizes, matrix) })
        }
        None => solve(&over.words(), problem.matrix.to_dense(over.ring).view(), sizes, job),
    });
    if query.terms.divisible && query.terms.fits(query.dense_bytes()) {
        plan.units = Some(Arc::new(Points { field, matrix: problem.matrix.clone().into_dense(&field), sizes }));
    }
    Some(plan)
}

pub(super) fn wanted_matrix(sizes: EvaluationJob, coefficients: Vec<u64>) -> PolyMatrix<u64> {
    let (rows, columns) = sizes.want.dimensions(sizes.n);
    PolyMatrix::from_parts(rows, columns, sizes.matrix_length, coefficients)
}

fn solve(field: &IntegersMod, a: View<u64>, sizes: EvaluationJob, job: Job) -> Result<Solution<u64>> {
    // The adjugate needs fewer points than the determinant, which is then one row of `a` times one of its columns.
    let by_row = sizes.want == Want::Adjugate && sizes.n >= DET_FROM_ROW_SIZE && a.length <= sizes.matrix_length;
    let evaluated = EvaluationJob { det_length: if by_row { 0 } else { sizes.det_length }, ..sizes };
    let (mut scalar, matrix) = evaluated.run(field.modulus, a.grid(), job.progress)?;
    let matrix = wanted_matrix(sizes, matrix);
    if by_row {
        let (row, column) = (a.block(0..1, 0..sizes.n), matrix.view().block(0..sizes.n, 0..1));
        scalar = multiply(field, row.view(), column.view()).into_coefficients();
    }
    Ok(Solution { scalar, matrix })
}

/// Each unit is one point.
struct Points {
    field: IntegersMod,
    matrix: PolyMatrix<u64>,
    sizes: EvaluationJob,
}

impl Units for Points {
    fn count(&self) -> usize {
        self.sizes.points_modulo(self.field.modulus)
    }

    fn bytes(&self) -> usize {
        self.field.modulus.word_bytes() * (1 + self.sizes.results())
    }

    fn compute(&self, units: Range<usize>, results: &mut Vec<u8>, job: Job) -> Result<()> {
        // The values, and the powers of the points.
        let words = self.matrix.view().entries() + 2 * self.matrix.length();
        job.reserve(units.len() as f64 * (words * size_of::<u64>()) as f64)?;
        self.sizes.values(self.field.modulus, self.matrix.view().grid(), units, results, job.progress)
    }
}
