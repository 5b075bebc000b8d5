//! Berkowitz's characteristic polynomial, in `n⁴/4` multiplications, and the adjugate from it by Cayley–Hamilton.

use super::entries::{self, OnEntries};
use crate::arith::{Shape, Want};
use crate::error::Result;
use crate::matrix::{DetAnd, Matrix, PolyMatrix, Solution, View, entrywise};
use crate::options::{Algorithm, Job};
use crate::product::{multiply, multiply_constants, multiply_range};
use crate::ring::{DynRing, Ring};
use crate::ring::{RingKind, kind};
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::route::problem::Origin;
use crate::route::sizes::opaque::without_lambda;
use crate::route::sizes::{Minor, Sizes};
use crate::tuning::CALL;
use crate::tuning::steps::MINORS_AT_ONCE;

pub(crate) fn plan<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    if query.problem.origin == Origin::Characteristic {
        return plan_charpoly(query);
    }
    // A tower's estimate reads every term, and each of its products is at least one call.
    let products = (query.n() as f64).powi(2) * query.pattern().count() as f64 / 4.0;
    if matches!(kind(&query.over.ring), RingKind::Tower) && products * CALL > query.terms.budget && query.is_automatic()
    {
        return None;
    }
    let outline =
        Outline::new("berkowitz: the characteristic polynomial, with no division", cost(query, query.sizes()));
    Some(Plan::method(Algorithm::Berkowitz, outline, |over, problem, job| {
        entries::solve(&Berkowitz { want: problem.want, job }, over.ring, problem)
    }))
}

/// The method finds `det(λI − A)` on its way to `det A`, and for that price.
pub(crate) fn plan_charpoly<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    (query.problem.origin == Origin::Characteristic).then(|| {
        let cost = without_lambda(query, &|sizes| cost(query, sizes));
        Plan::method(Algorithm::Berkowitz, Outline::new("berkowitz: with no division", cost), |over, problem, job| {
            Ok(Solution::det(charpoly(&over.ring, &entries::characterised(over.ring, problem), job)?))
        })
    })
}

fn cost<E: Clone>(query: &Query<E>, sizes: &dyn Sizes) -> Cost {
    let (n, size) = (query.n(), query.n() as f64);
    let power = |exponent: usize| query.power(exponent);
    let krylov = if query.is_counted() { counted_charpoly(query, sizes) } else { sampled_charpoly(query, sizes) };
    let (square, columns, step) = (Shape { rows: n, inner: n, columns: n }, query.problem.dimensions().1, n.isqrt());
    let giant = || sizes.product(square, power(n.div_ceil(2)), power(step));
    let matrix = match query.problem.want {
        Want::Det => 0.0,
        Want::Adjugate if query.is_counted() => {
            let chunk =
                sizes.product(Shape { rows: 1, inner: step - 1, columns: n * n }, power(n / 2), power(step - 1));
            let baby = sizes.product(square, power(step / 2), Minor::ENTRY);
            (step - 1) as f64 * baby + n.div_ceil(step) as f64 * (chunk + giant()) - giant()
        }
        Want::Adjugate => 2.0 * size.sqrt() * giant(),
        Want::Border { .. } => {
            size * sizes.product(Shape { rows: n, inner: n, columns }, Minor::ENTRY, power(n.div_ceil(2)))
        }
    };
    let held = 4.0 * size + query.problem.results() * (4.0 + size.sqrt() / 4.0);
    let bytes = held * sizes.bytes(power(n.div_ceil(2))) + MINORS_AT_ONCE * sizes.bytes(power(n));
    Cost::new(krylov + matrix, bytes + 3.0 * size * size * size_of::<Vec<E>>() as f64)
}

/// The products with a power `k` number about `(n³ − k³)/3`. A few values of `k` stand for all.
fn sampled_charpoly<E: Clone>(query: &Query<E>, sizes: &dyn Sizes) -> f64 {
    let (n, size, samples) = (query.n(), query.n() as f64, query.n().min(4));
    let with_power =
        |k: usize| (size.powi(3) - (k as f64).powi(3)) / 3.0 * sizes.dot(n, Minor::ENTRY, query.power(k + 1)) / size;
    (0..samples).map(|i| with_power(i * n / samples)).sum::<f64>() * size / samples as f64
}

/// Where the count is all that decides, each bordering has its own: its vectors, and its product of two series. With
/// polynomials for entries, those are packed in one variable.
fn counted_charpoly<E: Clone>(query: &Query<E>, sizes: &dyn Sizes) -> f64 {
    let bordering = |k: usize| {
        let (packed, pairs) = (query.power(2 * k * (k + 1)), ((k + 2) * (k + 3) / 2) as f64);
        k as f64 * sizes.product(Shape { rows: k, inner: k, columns: 1 }, Minor::ENTRY, query.power(k / 2))
            + sizes.dot(1, packed, packed).max(pairs * sizes.pair())
    };
    (0..query.n()).map(bordering).sum()
}

struct Berkowitz<'a> {
    want: Want,
    job: Job<'a>,
}

impl OnEntries for Berkowitz<'_> {
    fn solve<T: Clone>(&self, ring: DynRing<T>, a: &Matrix<T>) -> Result<DetAnd<T>> {
        solve(&ring, a, self.want, self.job)
    }
}

/// The coefficients of `det(λI − a)`, lowest first.
///
/// Bordering the leading block `M` with a row `R`, a column `C` and a corner `c` multiplies its reversed
/// polynomial by the series `1 − c·t − R·C·t² − R·M·C·t³ − …`.
fn charpoly<R: Ring>(ring: &R, a: &Matrix<R::Element>, job: Job) -> Result<Vec<R::Element>> {
    let (n, mut reversed) = (a.rows(), vec![ring.one()]);
    for k in 0..n {
        let block_over_row = a.view().block(0..k + 1, 0..k).into_coefficients();
        let mut column = a.view().block(0..k, k..k + 1).into_coefficients();
        let mut series = vec![ring.one(), ring.neg(&a[(k, k)])];
        for power in 0..k {
            let rows = if power + 1 < k { k + 1 } else { 1 };
            column = ring.matrix_product(
                Shape { rows, inner: k, columns: 1 },
                &block_over_row[(k + 1 - rows) * k..],
                &column,
            );
            series.extend(column.pop().map(|product| ring.neg(&product)));
            job.part(4.0 * (k * k) as f64 / (n as f64).powi(4)).progress.finish()?;
        }
        reversed = multiply_range(ring, View::scalar(&series), View::scalar(&reversed), 0..k + 2).into_coefficients();
    }
    reversed.reverse();
    Ok(reversed)
}

/// With `χ` the characteristic polynomial of `−A`, `det A = χ(0)` and `adj A = ((χ(λ) − χ(0))/λ)(−A)`.
fn solve<R: Ring>(ring: &R, whole: &Matrix<R::Element>, want: Want, job: Job) -> Result<DetAnd<R::Element>> {
    let [a, b, c, d] = whole.view().quarters(whole.rows() - want.border().0);
    let a = a.negated(ring).into_constant(ring);
    let chi = charpoly(ring, &a, job.part(if want == Want::Det { 1.0 } else { 0.6 }))?;
    let matrix = match want {
        Want::Det => None,
        Want::Adjugate => Some(paterson_stockmeyer(ring, &chi[1..], &a, job.part(0.4))?),
        Want::Border { .. } => {
            let mut solved = b.clone();
            for coefficient in chi[1..a.rows()].iter().rev() {
                solved = multiply(ring, a.view(), solved.view());
                ring.add_multiple(solved.data_mut(), coefficient, b.coefficients());
                job.part(0.4).one_of(a.rows()).progress.finish()?;
            }
            Some(
                d.scaled(ring, &chi[0]).minus(ring, multiply(ring, c.view(), solved.view()).view()).into_constant(ring),
            )
        }
    };
    Ok((chi[0].clone(), matrix))
}

/// `polynomial(a)` in `2√degree` matrix products: Horner's rule in `a^step`, on combinations of the lower powers.
fn paterson_stockmeyer<R: Ring>(
    ring: &R,
    polynomial: &[R::Element],
    a: &Matrix<R::Element>,
    job: Job,
) -> Result<Matrix<R::Element>> {
    let (n, step) = (a.rows(), polynomial.len().isqrt());
    let (mut powers, mut giant) = (Vec::new(), a.clone());
    for _ in 1..step {
        let next = multiply_constants(ring, &giant, a);
        powers.append(&mut std::mem::replace(&mut giant, next).into_entries());
        job.one_of(2 * step).progress.finish()?;
    }
    let mut sum: Option<Matrix<R::Element>> = None;
    for chunk in polynomial.chunks(step).rev() {
        let weights = View::scalar(&chunk[1..]);
        let (weights, powers) =
            (View { columns: weights.length, length: 1, ..weights }, &powers[..weights.length * n * n]);
        let mut next = multiply(ring, weights, View { rows: weights.columns, columns: n * n, length: 1, data: powers })
            .into_coefficients();
        next.iter_mut().step_by(n + 1).for_each(|entry| ring.add_assign(entry, &chunk[0]));
        if let Some(sum) = sum {
            entrywise::add_to(ring, &mut next, multiply_constants(ring, &sum, &giant).entries());
        }
        sum = Some(PolyMatrix::from_parts(n, n, 1, next).into_constant(ring));
        job.one_of(2 * step).progress.finish()?;
    }
    Ok(sum.unwrap_or(giant))
}
