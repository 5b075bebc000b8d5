//! The inverse of a power-series matrix, by Newton's iteration.

use super::multiply_range;
use crate::error::Result;
use crate::matrix::{Matrix, PolyMatrix, View};
use crate::progress::Progress;
use crate::ring::Ring;

/// `a⁻¹` modulo `x^order`, given the inverse of `a(0)`. It neither divides nor tests for zero.
///
/// From `a·X = I + x^k·E`, the next `k` coefficients are those of `−X·E`. The residual `E` is no longer
/// than `a`. So once `k` passes the degree `d` of `a`, the step is a lifting by one unbalanced product,
/// and the whole costs `order/d` products of degree `d`.
pub(crate) fn invert<R: Ring>(
    ring: &R,
    a: View<R::Element>,
    inverse_at_zero: Matrix<R::Element>,
    order: usize,
    progress: Progress,
) -> Result<PolyMatrix<R::Element>> {
    if order <= 1 || a.length <= 1 {
        return Ok(PolyMatrix::from(inverse_at_zero).truncated(order));
    }
    let known = order.div_ceil(2);
    let low = invert(ring, a, inverse_at_zero, known, progress.part(0.5))?;
    let residual = multiply_range(ring, a, low.view(), known..order).negated(ring);
    let high = multiply_range(ring, low.view(), residual.view(), 0..order - known);
    progress.part(0.5).finish()?;
    let mut coefficients = low.into_coefficients();
    coefficients.append(&mut high.into_coefficients());
    Ok(PolyMatrix::from_parts(a.rows, a.columns, order, coefficients))
}
