//! Laplace's expansion of a matrix of at most 4 × 4 short polynomials of words, in one table of coefficients.
//!
//! Such a job takes less time than looking at its pattern, or allocating its minors one by one, would.

use crate::arith::{Modulus, Want};
use crate::matrix::{PolyMatrix, Solution, View};
use crate::options::Algorithm;
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::tuning::{self, TINY_LENGTH, TINY_SIZE};

pub(crate) fn plan(query: &Query<u64>) -> Option<Plan<'static, u64>> {
    let (n, problem, modulus) = (query.n(), query.problem, query.over.words().modulus);
    let (length, adjugate) = (problem.matrix.length().max(1), problem.want == Want::Adjugate);
    if n > TINY_SIZE || length > TINY_LENGTH || problem.is_bordered() {
        return None;
    }
    let table = (n * length) << n;
    let coefficients = table * if adjugate { n } else { 1 } / 4;
    let nanoseconds = tuning::SCALAR * (coefficients * (length + 2)) as f64;
    let bytes = (table + n * n * n * length) * size_of::<u64>();
    let outline = Outline::new("minors: Laplace's expansion", Cost::new(nanoseconds, bytes as f64));
    Some(Plan::method(Algorithm::Minors, outline, move |over, problem, _| {
        Ok(solve(modulus, problem.matrix.to_dense(over.ring).view(), adjugate))
    }))
}

fn solve(modulus: Modulus, a: View<u64>, adjugate: bool) -> Solution<u64> {
    let (n, degree) = (a.rows, a.length.saturating_sub(1));
    let pitch = n * degree + 1;
    let mut minors = Minors { modulus, a, pitch, table: vec![0; pitch << n], sums: vec![(0, 0); pitch] };
    minors.table[0] = modulus.one();
    let (all, size) = ((1 << n) - 1, if adjugate { n } else { 0 });
    let length = if adjugate { (n - 1) * degree + 1 } else { 0 };
    let mut cofactors = vec![0; length * size * size];
    for i in if adjugate { 0..n } else { n - 1..n } {
        // With the row before this one left out, the minors on the rows above that one were the same.
        let known = if adjugate { i.saturating_sub(1) } else { 0 };
        for columns in (1..all).filter(|columns: &usize| columns.count_ones() as usize > known) {
            let last = columns.count_ones() as usize - 1;
            minors.expand(columns, last + usize::from(last >= i));
        }
        for j in 0..size {
            for (k, &x) in minors.table[(all ^ 1 << j) * pitch..][..length].iter().enumerate() {
                cofactors[(k * n + j) * n + i] = if (i + j) % 2 == 1 { modulus.neg(x) } else { x };
            }
        }
    }
    minors.expand(all, n - 1);
    let scalar = minors.table[all * pitch..].to_vec();
    Solution { scalar, matrix: PolyMatrix::from_parts(size, size, length, cofactors) }
}

/// One minor for each set of columns, which are the bits of its index.
struct Minors<'a> {
    modulus: Modulus,
    a: View<'a, u64>,
    pitch: usize,
    table: Vec<u64>,
    /// Zeros, between two expansions.
    sums: Vec<(u128, u64)>,
}

impl Minors<'_> {
    /// Expands the minor on these columns along `row`, which lies below the rows of the smaller ones.
    fn expand(&mut self, columns: usize, row: usize) {
        let Self { modulus, a, pitch, .. } = *self;
        let (smaller, minor) = self.table.split_at_mut(columns * pitch);
        let (sums, size) = (&mut self.sums, columns.count_ones() as usize);
        let degree = a.length.saturating_sub(1);
        for j in (0..a.rows).filter(|j| columns >> j & 1 == 1) {
            let rest = &smaller[(columns ^ 1 << j) * pitch..][..(size - 1) * degree + 1];
            let negative = (columns >> j).count_ones().is_multiple_of(2);
            for (k, &x) in a.entry(row, j).enumerate() {
                let x = if negative { modulus.neg(x) } else { x };
                sums[k..].iter_mut().zip(rest).for_each(|(sum, &y)| Modulus::add_product(sum, x, y));
            }
        }
        minor[..size * degree + 1]
            .iter_mut()
            .zip(sums)
            .for_each(|(x, sum)| *x = modulus.reduce_sum(std::mem::take(sum)));
    }
}
