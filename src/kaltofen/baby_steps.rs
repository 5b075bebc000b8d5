//! Step 1: `v_i = A^i·v` for `i < r`.

use super::notation::Series;
use super::operator::Operator;
use crate::product::SeriesRing;

/// On `Z(z)`, `v_i` has degree `i`, so the step costs `n²·m·r²`.
pub(super) fn baby_steps<E: Clone>(series: &SeriesRing<E>, a: &Operator<E>, v: Series<E>, r: usize) -> Vec<Series<E>> {
    let mut steps = vec![v];
    for i in 1..r {
        steps.push(a.times(series, &steps[i - 1]));
    }
    steps
}

/// The derivative by `A` through the `v_i`: `dv_(i−1) += dv_i·A`, then `dA = Σ v_(i−1)·dv_i`. It takes the `dv_i` from
/// `i = 1` on, of which there is at least one.
///
/// What is still to multiply `dv_i` has degree `i − 1`, so windows make this cost a constant times the step.
pub(super) fn undo_baby_steps<E: Clone>(
    series: &SeriesRing<E>,
    a: &Operator<E>,
    v: &[Series<E>],
    dv: Vec<Series<E>>,
) -> Series<E> {
    let mut totals: Vec<Series<E>> = Vec::new();
    for own in dv.into_iter().rev() {
        totals.push(match totals.last() {
            Some(later) => own.plus(&series.ring, &a.after(series, later)),
            None => own,
        });
    }
    series.dot(v.iter().zip(totals.iter().rev()))
}
