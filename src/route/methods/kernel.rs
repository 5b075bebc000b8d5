//! Block diagonalisation by kernel bases, over a finite field of any size: `n³·d` products, times logarithms.

use crate::arith::{Shape, Want, cost, lifting_primes};
use crate::basis::{diagonalisation, kernel};
use crate::matrix::Solution;
use crate::options::Algorithm;
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::route::problem::Over;
use crate::tuning::{self, fields, steps::*};

pub(crate) fn plan(query: &Query<u64>) -> Option<Plan<'static, u64>> {
    plan_over(query, |over| over.words(), cost)
}

pub(crate) fn plan_in_field(query: &Query<u64>) -> Option<Plan<'static, u64>> {
    plan_over(query, |over| over.word_field().clone(), cost_in_field)
}

fn plan_over<R: diagonalisation::WordSized + 'static>(
    query: &Query<u64>,
    field: fn(Over<u64>) -> R,
    cost: fn(&Query<u64>) -> Cost,
) -> Option<Plan<'static, u64>> {
    let problem = query.problem;
    if !query.over.is_field() || problem.is_bordered() || problem.is_constant() && query.is_automatic() {
        return None;
    }
    let (outline, length) =
        (Outline::new("kernel: block diagonalisation by kernel bases", cost(query)), query.lengths().matrix_length);
    Some(if problem.want == Want::Det {
        Plan::method(Algorithm::Kernel, outline, move |over, problem, job| {
            Ok(Solution::det(kernel::det(&field(over), problem.matrix.to_dense(over.ring).view(), job.progress)?))
        })
    } else {
        // It has no way to the adjugate of a singular matrix.
        Plan::fallible(Algorithm::Kernel, outline, move |over, problem, job| {
            let (field, a) = (field(over), problem.matrix.to_dense(over.ring));
            let scalar = kernel::det(&field, a.view(), job.progress.part(0.1))?;
            if scalar.is_empty() {
                return Ok(None);
            }
            let matrix =
                diagonalisation::adjugate(&field, a.view().trimmed(&field), &scalar, length, job.progress.part(0.9))?;
            Ok(Some(Solution { scalar, matrix }))
        })
    })
}

/// The bases follow the degrees of the rows, whatever the determinant's.
fn points(query: &Query<u64>) -> usize {
    let row_degree = |i: usize| query.pattern().row(i).iter().map(|entry| entry.degree()).max().unwrap_or(0);
    (0..query.n()).map(row_degree).sum::<usize>().max(query.n()) + 1
}

fn bytes(query: &Query<u64>, coefficients: f64) -> f64 {
    KERNEL_RESULT_COPIES * query.outputs() * size_of::<u64>() as f64 + KERNEL_BYTES * coefficients + query.dense_bytes()
}

/// Each level of the recursion has matrices of half the size and twice the degree, and takes a few of their products.
fn cost_in_field(query: &Query<u64>) -> Cost {
    let (field, n, points) = (query.over.word_field(), query.n(), points(query));
    let level = |size: usize| {
        let (length, square) = (points.div_ceil(size), Shape { rows: size, inner: size, columns: size });
        let iterations = fields::KERNEL_ROW_PRODUCTS * field.nanoseconds() * size as f64 + fields::KERNEL_COEFFICIENT;
        let det = fields::KERNEL_PRODUCTS * field.product_nanoseconds(square, [length; 2])
            + iterations * (size * points) as f64;
        match query.problem.want {
            Want::Det => det,
            _ => (det + field.product_nanoseconds(Shape { columns: n, ..square }, [length; 2])) * (n / size + 1) as f64,
        }
    };
    let nanoseconds = std::iter::successors(Some(n), |&size| (size > 1).then(|| size.div_ceil(2))).map(level).sum();
    Cost::new(nanoseconds, bytes(query, n as f64 * points as f64))
}

fn cost(query: &Query<u64>) -> Cost {
    let (prime, n, length) = (query.over.words().modulus, query.n() as f64, query.problem.matrix.length().max(1));
    let points = points(query);
    let products = match lifting_primes(prime, points, points).len() {
        0 => cost::units(prime).multiply_add / cost::narrow().multiply_add,
        primes => primes as f64,
    };
    let coefficients = n * points as f64;
    let nanoseconds = if query.problem.want == Want::Det {
        // Long entries add levels to the recursion on the order, and each level multiplies. It is one chain of
        // small steps, which threads do not shorten.
        let levels = (length as f64).log2();
        let wider = 1.0 + KERNEL_FURTHER_PRIME * (products - 1.0);
        let each = wider * (1.0 + products * levels * levels / KERNEL_LEVELS_SQUARED);
        coefficients * cost::chosen().kernel_step * KERNEL_DET_SHARE * each * (1.0 + n / KERNEL_SIZE)
    } else {
        let each =
            cost::chosen().kernel_step * (products + 1.0) * 2.0 + cost::chosen().kernel_coefficient * n * products;
        query.terms.shared(coefficients * each)
    };
    Cost::new(10.0 * tuning::SETUP + nanoseconds, bytes(query, coefficients))
}
