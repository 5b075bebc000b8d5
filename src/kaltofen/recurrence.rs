//! The three-term recurrence of step 5, which needs no pivoting.
//!
//! Write `L(p) = Σ h_j·p_j`. The monic `f_i` satisfy `L(λ^j·f_i) = 0` for `j < i`. A polynomial in `λ` is held as the
//! column of its coefficients, lowest first.

use std::ops::Range;

use super::notation::{Pivoting, Series};
use crate::error::Result;
use crate::matrix::{Matrix, SeriesMatrix};
use crate::options::Job;
use crate::product::{SeriesRing, series_inverse};
use crate::progress::Progress;

/// Two consecutive polynomials of a recurrence. Each coefficient has `m` columns and `height` rows.
///
/// From the start of the sequence the height is `m`, and they are `f_i` and `f_(i−1)`. From a later turn `t` it is `2m`:
/// they are then what multiplies the row `[f_t, f_(t−1)]` to give those.
pub(super) struct Consecutive<E> {
    pub current: Series<E>,
    pub previous: Series<E>,
    pub height: usize,
}

impl<E: Clone> Consecutive<E> {
    /// Before this turn: `1` and `0` if it is the first, and otherwise the two halves of the identity.
    pub fn start(series: &SeriesRing<E>, m: usize, turn: usize) -> Self {
        let height = if turn == 0 { m } else { 2 * m };
        let identity = SeriesMatrix::new(Matrix::identity(&series.ring, height).into(), series.order);
        let previous = if height == m { identity.zero_like(0, m) } else { identity.columns(m..height) };
        Self { current: identity.columns(0..m).into(), previous: previous.into(), height }
    }

    /// `f_(i+1) = λ·f_i − f_i·α − f_(i−1)·β`. The leading coefficient of `f_i` is 1, and takes no product.
    pub fn advance(self, series: &SeriesRing<E>, alpha: &Series<E>, beta: &Series<E>) -> Self {
        let (ring, m, rows) = (&series.ring, alpha.view().rows, self.previous.view().rows);
        let lower = series.dot([(self.current.in_rows(0..rows), alpha), (self.previous.in_rows(0..rows), beta)]);
        let mut next = SeriesMatrix::stacked(ring, [&alpha.zero_like(self.height, m), &self.current]);
        next.subtract_at(ring, 0, &lower);
        if rows < self.current.view().rows {
            next.subtract_at(ring, rows, alpha);
        }
        Self { current: next.into(), previous: self.current, height: self.height }
    }
}

/// What one turn of the recurrence found.
pub(super) struct Turn<E> {
    /// `σ_i = L(λ^i·f_i)`, a ratio of consecutive leading minors of the Hankel matrix.
    sigma: Series<E>,
    pub sigma_inverse: Series<E>,
    /// `L(λ^(i+1)·f_i)`.
    next_moment: Series<E>,
    sigma_alpha: Series<E>,
}

/// The turns so far.
pub(super) struct Recurrence<'a, E> {
    pub series: &'a SeriesRing<'a, E>,
    pub pivoting: Pivoting<'a, E>,
    /// The share of one turn.
    pub job: Job<'a>,
    pub turns: Vec<Turn<E>>,
}

impl<E: Clone> Recurrence<'_, E> {
    /// The next `count` turns, on `2·count` terms side by side, or `None` if a pivot is not a unit.
    ///
    /// A turn takes four series products for each coefficient, so all `k` of them cost `n³·m` on `Z(z)`.
    pub fn run(&mut self, h: SeriesMatrix<E>, count: usize) -> Result<Option<Consecutive<E>>> {
        let (series, h) = (self.series, Series::from(h));
        let mut f = Consecutive::start(series, h.view().rows, self.turns.len());
        let width = f.height;
        h.reserve(series.order);
        for i in 0..count {
            f.current.reserve(series.order);
            let moment = |shift: usize| series.mul(h.in_columns(shift * width..(shift + i + 1) * width), &f.current);
            let Some([alpha, beta]) = self.turn(moment(i), moment(i + 1)) else { return Ok(None) };
            f = f.advance(series, &alpha, &beta);
            self.job.progress.finish()?;
        }
        Ok(Some(f))
    }

    /// `α_i` and `β_i`, from the two moments.
    fn turn(&mut self, sigma: Series<E>, next_moment: Series<E>) -> Option<[Series<E>; 2]> {
        let (series, m) = (self.series, sigma.view().rows);
        let at_zero = (self.pivoting)(&sigma.at_zero(&series.ring))?;
        let sigma_inverse = Series::from(invert(series, &sigma, at_zero));
        let mut sigma_alpha = next_moment.clone();
        let beta = match self.turns.last() {
            Some(last) => {
                let beta = series.mul(&last.sigma_inverse, &sigma);
                sigma_alpha.subtract_at(&series.ring, 0, &series.mul(&last.next_moment, &beta));
                beta
            }
            None => sigma.zero_like(m, m).into(),
        };
        let sigma_alpha = Series::from(sigma_alpha);
        let alpha = series.mul(&sigma_inverse, &sigma_alpha);
        self.turns.push(Turn { sigma, sigma_inverse, next_moment, sigma_alpha });
        Some([alpha, beta])
    }
}

/// These turns of the recurrence with its coefficients on the left, transposed. It needs no moments, since its
/// constants are `σ_i·α_i·σ_i⁻¹` and `σ_i·σ_(i−1)⁻¹`.
pub(super) fn on_the_left<E: Clone>(series: &SeriesRing<E>, turns: &[Turn<E>], which: Range<usize>) -> Consecutive<E> {
    let m = turns[0].sigma.view().rows;
    let (start, zero) = (Consecutive::start(series, m, which.start), turns[0].sigma.zero_like(m, m));
    which.fold(start, |left, i| {
        let alpha = series.mul(&turns[i].sigma_alpha, &turns[i].sigma_inverse).transposed();
        let beta =
            if i == 0 { zero.clone() } else { series.mul(&turns[i].sigma, &turns[i - 1].sigma_inverse).transposed() };
        left.advance(series, &alpha.into(), &beta.into())
    })
}

pub(super) fn invert<E: Clone>(series: &SeriesRing<E>, a: &SeriesMatrix<E>, at_zero: Matrix<E>) -> SeriesMatrix<E> {
    let inverse = series_inverse::invert(&series.ring, a.view(), at_zero, a.order(), Progress::SILENT);
    SeriesMatrix::new(inverse.expect("nobody can cancel it"), a.order())
}
