//! Berkowitz's characteristic polynomial, in `n⁴/4` multiplications, and the adjugate from it by Cayley–Hamilton.

use super::{Problem, Want};
use crate::arith::Shape;
use crate::error::Result;
use crate::matrix::{DetAnd, Matrix, PolyMatrix, View, entrywise};
use crate::options::Job;
use crate::product::{multiply, multiply_constants, multiply_range};
use crate::ring::Ring;

/// The coefficients of `det(λI − a)`, lowest first.
///
/// Bordering the leading block `M` with a row `R`, a column `C` and a corner `c` multiplies its reversed
/// polynomial by the series `1 − c·t − R·C·t² − R·M·C·t³ − …`.
pub(crate) fn charpoly<R: Ring>(ring: &R, a: &Matrix<R::Element>, job: Job) -> Result<Vec<R::Element>> {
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
pub(super) fn solve<R: Ring>(ring: &R, whole: &Matrix<R::Element>, want: Want, job: Job) -> Result<DetAnd<R::Element>> {
    let [a, b, c, d] = Problem { matrix: whole.view(), want }.blocks();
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
