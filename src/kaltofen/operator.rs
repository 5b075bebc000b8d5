//! The paper's `A`, as a factor. Where it is `Z(z) = C + z(A − C)`, a product takes half the work, since `C` is sparse.

use super::notation::Series;
use crate::matrix::SeriesMatrix;
use crate::product::SeriesRing;

/// The input of Det: `a` is `n × n`, `u` is `m × n` and `v` is `n × m`.
pub(super) struct Krylov<E> {
    pub a: Operator<E>,
    pub u: SeriesMatrix<E>,
    pub v: SeriesMatrix<E>,
}

pub(super) struct Operator<E> {
    pub whole: Series<E>,
    parts: Option<Parts<E>>,
}

/// `C` has its last `m` rows, and otherwise only ones, `m` places above its diagonal.
struct Parts<E> {
    last_rows: Series<E>,
    /// `A − C`.
    slope: Series<E>,
}

impl<E: Clone> Operator<E> {
    pub fn dense(a: SeriesMatrix<E>) -> Self {
        Self { whole: a.into(), parts: None }
    }

    /// `Z(z)`, for blocks of size `m`.
    pub fn with_companion(z: SeriesMatrix<E>, m: usize) -> Self {
        let [c, slope] = [0, 1].map(|k| SeriesMatrix::new(z.view().degrees(k..k + 1).to_owned(), z.order()));
        let last_rows = c.rows(z.view().rows - m..z.view().rows).into();
        Self { whole: z.into(), parts: Some(Parts { last_rows, slope: slope.into() }) }
    }

    /// `A·x`.
    pub fn times(&self, series: &SeriesRing<E>, x: &Series<E>) -> Series<E> {
        let Some(parts) = &self.parts else { return series.mul(&self.whole, x) };
        parts.companion_times(series, x).plus(&series.ring, &with_z(series, x, &|x| series.mul(&parts.slope, x)))
    }

    /// `x·A`.
    pub fn after(&self, series: &SeriesRing<E>, x: &Series<E>) -> Series<E> {
        let Some(parts) = &self.parts else { return series.mul(x, &self.whole) };
        parts.after_companion(series, x).plus(&series.ring, &with_z(series, x, &|x| series.mul(x, &parts.slope)))
    }

    /// `A·A`. Of the four products in the square of `Z(z)`, only that of `A − C` by itself is dense.
    pub fn squared(&self, series: &SeriesRing<E>) -> Series<E> {
        let Some(parts) = &self.parts else { return self.whole.times(&series.ring, &self.whole).into() };
        let upper = self.after(series, &parts.slope).times_z(&series.ring);
        parts.companion_times(series, &self.whole).plus(&series.ring, &upper)
    }
}

impl<E: Clone> Parts<E> {
    fn companion_times(&self, series: &SeriesRing<E>, x: &Series<E>) -> Series<E> {
        let ((m, n), last) = (self.last_rows.view().dimensions(), series.mul(&self.last_rows, x));
        x.map(|x| SeriesMatrix::stacked(&series.ring, [&x.rows(m..n), &last]))
    }

    fn after_companion(&self, series: &SeriesRing<E>, x: &Series<E>) -> Series<E> {
        let (m, n) = self.last_rows.view().dimensions();
        let moved =
            x.map(|x| SeriesMatrix::beside(&series.ring, [&x.zero_like(x.view().rows, m), &x.columns(0..n - m)]));
        moved.plus(&series.ring, &series.mul(x.in_columns(n - m..n), &self.last_rows))
    }
}

/// `z·product(x)`. The factor `z` shortens a window and lengthens a series, so it comes first or last.
fn with_z<E: Clone>(series: &SeriesRing<E>, x: &Series<E>, product: &dyn Fn(&Series<E>) -> Series<E>) -> Series<E> {
    if x.is_window() { product(&x.times_z(&series.ring)) } else { product(x).times_z(&series.ring) }
}
