//! Step 5: the minimum polynomial `f` of the sequence, and the determinant from it.

use super::half_gcd::{by_halves, on_the_left_by_halves};
use super::in_lambda::product_in_lambda;
use super::notation::{Parameters, Pivoting, Series, across, down};
use super::recurrence::{Consecutive, Recurrence, Turn, invert};
use crate::error::Result;
use crate::matrix::{Matrix, SeriesMatrix};
use crate::options::Job;
use crate::product::{SeriesRing, multiply_entries};

pub(super) struct Generator<E> {
    f: Consecutive<E>,
    turns: Vec<Turn<E>>,
    /// The determinant of the matrix whose sequence this is: `(−1)^n·det f(0)`.
    pub det: SeriesMatrix<E>,
}

impl<E> Generator<E> {
    /// The column of the coefficients of `f`.
    pub fn coefficients(&self) -> &SeriesMatrix<E> {
        &self.f.current
    }
}

/// `f = f_k`, after `k` turns of the recurrence.
pub(super) fn generator<E: Clone>(
    series: &SeriesRing<E>,
    h: &SeriesMatrix<E>,
    sizes: Parameters,
    pivoting: Pivoting<E>,
    job: Job,
) -> Result<Option<Generator<E>>> {
    let Parameters { m, k, turns_in_a_row, .. } = sizes;
    let mut recurrence = Recurrence { series, pivoting, job: job.one_of(k), turns: Vec::new() };
    let Some(f) = by_halves(&mut recurrence, h.columns(0..2 * k * m), k, turns_in_a_row)? else { return Ok(None) };
    let det = block_det(series, &down(&f.current, 0, m), sizes).signed(&series.ring, k * m);
    Ok(Some(Generator { f, turns: recurrence.turns, det }))
}

/// The derivatives `g_j` of the determinant by the `h_j`, as `g(λ) = (−1)^(n+1)·f(λ)·adj f(0)·y(λ)`.
///
/// Here `y` is the first row of the inverse of the Hankel matrix, which the Christoffel–Darboux formula
/// gives as `λ·y = f_(k−1)(0)·σ⁻¹·f*_k − f_k(0)·σ⁻¹·f*_(k−1)`. The `f*` are the generators with their
/// coefficients on the left. Unlike the paper's formula, this holds when the matrix is singular. Nor does it depend on
/// how `f` was found, so a half-gcd has the same derivative.
pub(super) fn undo_generator<E: Clone>(
    series: &SeriesRing<E>,
    Generator { f, turns, det }: &Generator<E>,
    sizes: Parameters,
) -> Vec<SeriesMatrix<E>> {
    let (ring, Parameters { m, k, turns_in_a_row, .. }) = (&series.ring, sizes);
    let left = (m > 1).then(|| on_the_left_by_halves(series, turns, 0..k, turns_in_a_row));
    let left = left.as_ref().unwrap_or(f);
    let adjugate = Series::from(block_adjugate(series, &down(&f.current, 0, m), det, sizes));
    // The `f*` are held transposed, and so are their weights and `y`.
    let weight = |f_i: &Series<E>| {
        let weight = series.mul(&series.mul(&adjugate, f_i.in_rows(0..m)), &turns[k - 1].sigma_inverse);
        Series::from(weight.transposed().signed(ring, k * m + 1))
    };
    let mut y = series.mul(left.current.in_rows(m..(k + 1) * m), &weight(&f.previous)).into_series();
    y.subtract_at(ring, 0, &series.mul(left.previous.in_rows(m..k * m), &weight(&f.current)));
    let f: Vec<_> = (0..=k).map(|i| down(&f.current, i, m)).collect();
    product_in_lambda(series.ring, &f, &(0..k).map(|i| down(&y, i, m).transposed()).collect::<Vec<_>>(), 0..2 * k)
}

/// Blocks occur only on `Z(z)`, where `f(0)` starts with the identity times −1 to this power.
fn sign_at_zero(k: usize) -> usize {
    k.div_ceil(2)
}

/// `det f(0)`, by elimination on pivots that all start with 1.
fn block_det<E: Clone>(
    series: &SeriesRing<E>,
    f0: &SeriesMatrix<E>,
    Parameters { m, k, .. }: Parameters,
) -> SeriesMatrix<E> {
    let ring = &series.ring;
    let mut rest = f0.clone().signed(ring, sign_at_zero(k));
    let mut det = across(&down(&rest, 0, 1), 0, 1);
    for size in (2..=m).rev() {
        let (top, bottom) = (rest.rows(0..1), rest.rows(1..size));
        let multipliers =
            bottom.columns(0..1).times(ring, &invert(series, &top.columns(0..1), Matrix::identity(ring, 1)));
        rest = bottom.columns(1..size);
        rest.subtract_at(ring, 0, &multipliers.times(ring, &top.columns(1..size)));
        det = det.times(ring, &across(&down(&rest, 0, 1), 0, 1));
    }
    det.signed(ring, m * sign_at_zero(k))
}

/// `adj f(0)`, as its determinant times its inverse.
fn block_adjugate<E: Clone>(
    series: &SeriesRing<E>,
    f0: &SeriesMatrix<E>,
    det: &SeriesMatrix<E>,
    Parameters { m, k, .. }: Parameters,
) -> SeriesMatrix<E> {
    let (ring, identity) = (&series.ring, Matrix::identity(&series.ring, m));
    if m == 1 {
        return SeriesMatrix::new(identity.into(), f0.order());
    }
    let inverse = invert(series, &f0.clone().signed(ring, sign_at_zero(k)), identity);
    let product = multiply_entries(ring, inverse.view(), det.polynomial().coefficients(), 0..f0.order());
    SeriesMatrix::new(product, f0.order()).signed(ring, sign_at_zero(k) + k * m)
}
