//! Step 5 by halves, as in a half-gcd: `n²·m²` on `Z(z)`, where the turns one by one take `n³·m`.
//!
//! A run of `d` turns multiplies the row `[f_t, f_(t−1)]` by a `2 × 2` matrix of blocks, of degree `d` in `λ`. It reads only
//! the `2d` moments `L(λ^j·[f_t, f_(t−1)])` from `j = t` on. So the first half of a run needs half of its moments, one
//! middle product then gives those of the second half, and one product joins the two matrices.

use std::ops::Range;

use super::in_lambda::product_in_lambda;
use super::notation::{across, down};
use super::recurrence::{Consecutive, Recurrence, Turn, on_the_left};
use crate::error::Result;
use crate::matrix::SeriesMatrix;
use crate::product::SeriesRing;
use crate::ring::DynRing;

/// The next `count` turns, on `2·count` terms side by side, or `None` if a pivot is not a unit.
pub(super) fn by_halves<E: Clone>(
    recurrence: &mut Recurrence<E>,
    h: SeriesMatrix<E>,
    count: usize,
    turns_in_a_row: usize,
) -> Result<Option<Consecutive<E>>> {
    if count <= turns_in_a_row {
        return recurrence.run(h, count);
    }
    let (ring, half, width) = (recurrence.series.ring, count.div_ceil(2), h.view().columns / (2 * count));
    let Some(first) = by_halves(recurrence, h.columns(0..2 * half * width), half, turns_in_a_row)? else {
        return Ok(None);
    };
    let later: Vec<_> = (half..2 * count).map(|j| across(&h, j, width)).collect();
    let mut reversed = matrix(ring, &first);
    reversed.reverse();
    let moments = SeriesMatrix::beside(&ring, &product_in_lambda(ring, &later, &reversed, half..later.len()));
    Ok(by_halves(recurrence, moments, count - half, turns_in_a_row)?.map(|second| joined(ring, &first, &second)))
}

/// [`on_the_left`] by the same halves. Its constants are known, so it is a tree of products alone.
pub(super) fn on_the_left_by_halves<E: Clone>(
    series: &SeriesRing<E>,
    turns: &[Turn<E>],
    which: Range<usize>,
    turns_in_a_row: usize,
) -> Consecutive<E> {
    if which.len() <= turns_in_a_row {
        return on_the_left(series, turns, which);
    }
    let middle = which.start + which.len().div_ceil(2);
    let [first, second] =
        [which.start..middle, middle..which.end].map(|half| on_the_left_by_halves(series, turns, half, turns_in_a_row));
    joined(series.ring, &first, &second)
}

/// The coefficients in `λ` of the two polynomials side by side, after at least one turn.
fn matrix<E: Clone>(
    ring: DynRing<E>,
    Consecutive { current, previous, height }: &Consecutive<E>,
) -> Vec<SeriesMatrix<E>> {
    let padded = SeriesMatrix::stacked(&ring, [previous, &previous.zero_like(*height, previous.view().columns)]);
    let both = SeriesMatrix::beside(&ring, [current, &padded]);
    (0..both.view().rows / height).map(|i| down(&both, i, *height)).collect()
}

/// The turns of `first`, and then those of `second`.
fn joined<E: Clone>(ring: DynRing<E>, first: &Consecutive<E>, second: &Consecutive<E>) -> Consecutive<E> {
    let (a, b, height) = (matrix(ring, first), matrix(ring, second), first.height);
    let both = SeriesMatrix::stacked(&ring, &product_in_lambda(ring, &a, &b, 0..a.len() + b.len() - 1));
    let m = both.view().columns / 2;
    let previous = across(&both, 1, m).rows(0..both.view().rows - height);
    Consecutive { current: across(&both, 0, m).into(), previous: previous.into(), height }
}
