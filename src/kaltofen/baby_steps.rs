//! Step 1: `v_i = A^i·v` for `i < r`.

use super::{Derivative, Series};
use crate::matrix::SeriesMatrix;
use crate::ring::Ring;

/// On `Z(z)`, `v_i` has degree `i`, so the step costs `n²·r²`.
pub(super) fn baby_steps<R: Ring>(ring: &R, a: &Series<R>, v: Series<R>, r: usize) -> Vec<Series<R>> {
    let mut steps = vec![v];
    for i in 1..r {
        steps.push(a.times(ring, &steps[i - 1]));
    }
    steps
}

/// Adds to `da` the derivative by `A` through the `v_i`: `dv_(i−1) += dv_i·A`, then `dA += Σ v_(i−1)·dv_i`.
///
/// What is still to multiply `dv_i` has degree `i − 1`, so windows make this cost a constant times the step.
pub(super) fn undo_baby_steps<R: Ring, D: Derivative<R>>(
    ring: &R,
    a: &Series<R>,
    v: &[Series<R>],
    dv: &[Series<R>],
    da: D,
) -> D {
    let mut totals: Vec<D> = Vec::new();
    for i in (1..v.len()).rev() {
        let own = D::of(ring, &dv[i], i - 1);
        totals.push(match totals.last() {
            Some(later) => own.add(ring, &later.mul_right(ring, a, i - 1)),
            None => own,
        });
    }
    if totals.is_empty() {
        return da;
    }
    let earlier = SeriesMatrix::beside(ring, v.iter().rev().skip(1));
    da.add(ring, &D::stacked(ring, &totals).mul_left(ring, &earlier, 0))
}
