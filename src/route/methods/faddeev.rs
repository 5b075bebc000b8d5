//! Faddeev and Leverrier's recurrence by baby steps and giant steps, which is Preparata and Sarwate's method: `2√n`
//! matrix products, over a ring that can divide by `1 … n`.
//!
//! From `B_0 = I`, let `c_k = −tr(M·B_(k−1))/k` and `B_k = M·B_(k−1) + c_k·I`. Then `det(λI − M) = Σ c_k·λ^(n−k)`, and
//! with `M = −A`, `det A = c_n` and `adj A = B_(n−1)`. The trace of a product takes only `n²` multiplications. So with
//! `M, M², …, M^m` at hand, one matrix product moves `k` on by `m`.

use super::entries::{self, OnEntries};
use crate::arith::{Shape, Want};
use crate::error::{Result, unsupported};
use crate::matrix::{DetAnd, Matrix, Solution, View, entrywise};
use crate::options::{Algorithm, Job};
use crate::product::{multiply, multiply_constants};
use crate::ring::{DynRing, Ring, divides_up_to, inverse_of};
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::route::problem::Origin;
use crate::route::sizes::opaque::without_lambda;
use crate::route::sizes::{Minor, Sizes};
use crate::tuning::steps::MINORS_AT_ONCE;

pub(crate) fn plan<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    let (n, characteristic) = (query.n(), query.problem.origin == Origin::Characteristic);
    // Over this crate's rings, `auto` has eliminations and evaluations.
    if query.problem.is_bordered() || query.is_automatic() && !query.is_counted() {
        return None;
    }
    let m = baby_steps(n, query.problem.want);
    let cost = if characteristic {
        without_lambda(query, &|sizes| cost(query, sizes, m))
    } else {
        cost(query, query.sizes(), m)
    };
    if query.is_automatic() && cost.nanoseconds > query.terms.budget || divides_up_to(query.over.ring, n) < n {
        return None;
    }
    let outline = Outline::new(format!("faddeev: traces of powers, {m} at a time"), cost);
    Some(Plan::method(Algorithm::Faddeev, outline, move |over, problem, job| {
        if !characteristic {
            return entries::solve(&Faddeev { want: problem.want, job }, over.ring, problem);
        }
        let (mut c, _) = recurrence(over.ring, entries::characterised(over.ring, problem), Want::Det, job)?;
        c.reverse();
        Ok(Solution::det(c))
    }))
}

/// The last `k` for which `B_k` is known, or has its traces taken.
fn last_step(n: usize, want: Want) -> usize {
    if want == Want::Det { n } else { n - 1 }
}

/// The `m` that takes the fewest matrix products.
fn baby_steps(n: usize, want: Want) -> usize {
    let last = last_step(n, want);
    (1..=last.isqrt() + 1).min_by_key(|m| m + last.div_ceil(*m)).unwrap_or(1)
}

fn cost<E: Clone>(query: &Query<E>, sizes: &dyn Sizes, m: usize) -> Cost {
    let (n, want) = (query.n(), query.problem.want);
    let power = |k: usize| query.power(k.min(n));
    let square = Shape { rows: n, inner: n, columns: n };
    let baby: f64 = (2..=m).map(|j| sizes.product(square, power(j / 2), power(j.div_ceil(2)))).sum();
    // The blocks after the first take traces, and each but a determinant's last ends on the next `B`.
    let blocks = last_step(n, want).div_ceil(m).max(1) as f64;
    let advances = blocks - f64::from(want == Want::Det);
    let (typical, flat) = (power(n.div_ceil(2)), Shape { rows: m, inner: n * n, columns: 1 });
    let giant = (advances - 1.0).max(0.0) * sizes.product(square, power(m), typical)
        + (blocks - 1.0) * sizes.product(flat, power(m), typical)
        + advances * sizes.product(Shape { rows: 1, inner: m - 1, columns: n * n }, typical, power(m - 1));
    let newton = (n * m) as f64 * (m as f64 / 6.0 + 1.0) * sizes.dot(1, power(m.div_ceil(2)), Minor::ENTRY);
    let bytes = (m + 2) as f64 * sizes.bytes(power(m)) + MINORS_AT_ONCE * sizes.bytes(power(n));
    Cost::new(baby + giant + newton, (n * n) as f64 * bytes + query.dense_bytes())
}

struct Faddeev<'a> {
    want: Want,
    job: Job<'a>,
}

impl OnEntries for Faddeev<'_> {
    fn solve<T: Clone>(&self, ring: DynRing<T>, a: &Matrix<T>) -> Result<DetAnd<T>> {
        let (mut c, adjugate) = recurrence(ring, a.map(|x| ring.neg(x)), self.want, self.job)?;
        Ok((c.swap_remove(a.rows()), adjugate))
    }
}

/// `c_0 … c_n`, and `B_(n−1)` if the adjugate is wanted.
fn recurrence<E: Clone>(
    ring: DynRing<E>,
    matrix: Matrix<E>,
    want: Want,
    job: Job,
) -> Result<(Vec<E>, Option<Matrix<E>>)> {
    let (n, last) = (matrix.rows(), last_step(matrix.rows(), want));
    let m = baby_steps(n, want);
    let powers = Powers::new(ring, matrix, m, job.part(0.5))?;
    let (mut c, mut b) = (vec![ring.one()], None);
    for k in (0..last).step_by(m) {
        let block = powers.coefficients(ring, b.as_ref(), k, m.min(last - k))?;
        if k + m < last || want == Want::Adjugate {
            b = Some(powers.advance(ring, b, &block));
        }
        c.extend(block);
        job.part(0.5).one_of(last.div_ceil(m)).progress.finish()?;
    }
    if want == Want::Det {
        return Ok((c, None));
    }
    c.extend(powers.coefficients(ring, b.as_ref(), last, 1)?);
    Ok((c, Some(b.unwrap_or_else(|| Matrix::identity(&ring, n)))))
}

/// `M, M², …, M^m`. Where a method takes `B_k`, `None` is `B_0 = I`.
struct Powers<E> {
    n: usize,
    entries: Vec<E>,
    traces: Vec<E>,
}

impl<E: Clone> Powers<E> {
    /// Each is the product of its two halves, so that they are only `log m` products deep.
    fn new(ring: DynRing<E>, matrix: Matrix<E>, m: usize, job: Job) -> Result<Self> {
        let mut powers = Self { n: matrix.rows(), entries: matrix.into_entries(), traces: Vec::new() };
        for j in 2..=m {
            let next = multiply(&ring, powers.power(j / 2), powers.power(j.div_ceil(2)));
            powers.entries.append(&mut next.into_coefficients());
            job.one_of(m - 1).progress.finish()?;
        }
        let diagonal = |j: usize| powers.power(j).data.iter().step_by(powers.n + 1).cloned();
        let traces = (1..=m).filter_map(|j| diagonal(j).reduce(|sum, x| ring.add(&sum, &x))).collect();
        Ok(Self { traces, ..powers })
    }

    fn power(&self, j: usize) -> View<'_, E> {
        View { rows: self.n, columns: self.n, length: self.entries.len() / (self.n * self.n), data: &self.entries }
            .degrees(j - 1..j)
    }

    /// `M … M^count`, one in each row.
    fn flattened(&self, count: usize) -> View<'_, E> {
        let columns = self.n * self.n;
        View { rows: count, columns, length: 1, data: &self.entries[..count * columns] }
    }

    /// `c_(k+1) … c_(k+count)`, from `−(k + j)·c_(k+j) = tr(M^j·B_k) + Σ_(0<i<j) tr(M^(j−i))·c_(k+i)`.
    ///
    /// The matrix of that triangular system does not depend on `B_k`. Inverting it first takes `count³/6` products, and
    /// leaves each block 3 products deeper than the last, where substitution would make it `count` deeper.
    fn coefficients(&self, ring: DynRing<E>, b: Option<&Matrix<E>>, k: usize, count: usize) -> Result<Vec<E>> {
        let right_side = b.map_or_else(
            || self.traces[..count].to_vec(),
            |b| {
                let transposed = b.transpose();
                multiply(&ring, self.flattened(count), transposed.view().reshaped(self.n * self.n, 1))
                    .into_coefficients()
            },
        );
        let backwards = Vec::from_iter(self.traces[..count - 1].iter().rev().cloned());
        // The columns of the inverse, from the diagonal down to the current row.
        let (mut columns, mut c) = (Vec::<Vec<E>>::new(), Vec::new());
        for j in 1..=count {
            let divisor = (k + j) as u64;
            let inverse =
                inverse_of(ring, divisor).ok_or_else(|| unsupported!("the ring cannot divide by {divisor}"))?;
            let diagonal = ring.neg(&inverse);
            for column in &mut columns {
                column.push(ring.mul(&diagonal, &ring.dot(&backwards[count - 1 - column.len()..], column)));
            }
            columns.push(vec![diagonal]);
            let row = Vec::from_iter(columns.iter().filter_map(|column| column.last().cloned()));
            c.push(ring.dot(&row, &right_side[..j]));
        }
        Ok(c)
    }

    /// `B_(k+w) = M^w·B_k + Σ_(0<i≤w) c_(k+i)·M^(w−i)`, for a block of `w` coefficients.
    fn advance(&self, ring: DynRing<E>, b: Option<Matrix<E>>, block: &[E]) -> Matrix<E> {
        let (w, ring) = (block.len(), &ring);
        let giant = self.power(w).to_owned().into_constant(ring);
        let mut next = b.map(|b| multiply_constants(ring, &giant, &b)).unwrap_or(giant).into_entries();
        if w > 1 {
            let weights = Vec::from_iter(block[..w - 1].iter().rev().cloned());
            let lower =
                multiply(ring, View { rows: 1, columns: w - 1, length: 1, data: &weights }, self.flattened(w - 1));
            entrywise::add_to(ring, &mut next, lower.coefficients());
        }
        next.iter_mut().step_by(self.n + 1).for_each(|entry| ring.add_assign(entry, &block[w - 1]));
        Matrix::new(self.n, self.n, next).expect("it has the entries of a square")
    }
}
