//! Step 4: `h_(i+jr) = u_j·v_i`, which is `u·A^(i+jr)·v`.

use super::notation::{Derivatives, Parameters, Series, down};
use crate::matrix::SeriesMatrix;
use crate::product::SeriesRing;

/// The `v_i` side by side.
pub(super) fn side_by_side<E: Clone>(series: &SeriesRing<E>, v: &[Series<E>], longest_u: &Series<E>) -> Series<E> {
    let all = Series::from(SeriesMatrix::beside(&series.ring, v.iter().map(|v| &**v)));
    all.reserve(longest_u.view().length);
    all
}

/// The terms side by side. Each `u_j` has a product of its own, since their degrees differ.
pub(super) fn sequence<E: Clone>(series: &SeriesRing<E>, u: &[Series<E>], v: &Series<E>) -> SeriesMatrix<E> {
    SeriesMatrix::beside(&series.ring, &u.iter().map(|u| series.mul(u, v).into_series()).collect::<Vec<_>>())
}

/// `du_j = Σ_i v_i·g_(i+jr)` and `dv_i = Σ_j g_(i+jr)·u_j`: the paper's two products by the table of the `g_k`.
/// It leaves out `du_0` and `dv_0`, since `u` and `v` do not depend on `A`.
///
/// Partial evaluation starts here: `h_k` has degree `k`, so the degree `k − 1` is still to multiply `g_k`.
pub(super) fn undo_sequence<E: Clone>(
    series: &SeriesRing<E>,
    g: &[SeriesMatrix<E>],
    u: &[Series<E>],
    v: &Series<E>,
    Parameters { m, r, s, .. }: Parameters,
    derivatives: Derivatives,
) -> (Vec<Series<E>>, Vec<Series<E>>) {
    let zero = g[0].zero_like(m, m);
    let column = |j: usize| {
        let terms = (j * r..(j + 1) * r).map(|k| g.get(k).unwrap_or(&zero));
        derivatives.hold(series.ring, SeriesMatrix::stacked(&series.ring, terms), ((j + 1) * r).saturating_sub(2))
    };
    let table: Vec<Series<E>> = (0..s).map(column).collect();
    let du = table[1..].iter().map(|g| series.mul(v, g)).collect();
    let dv = series.dot(table.iter().map(|g| g.in_rows(m..r * m)).zip(u));
    (du, (0..r - 1).map(|i| dv.map(|dv| down(dv, i, m))).collect())
}
