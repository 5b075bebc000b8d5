//! The paper's notation, which all the steps share.

use crate::matrix::{Matrix, SeriesMatrix};
use crate::product::Kept;
use crate::ring::DynRing;

/// A matrix of truncated series, or in Adjoint perhaps the window of one. It is transformed once for all its products.
pub(super) type Series<E> = Kept<E>;

/// The inverse of a pivot's constant term, or `None` if the draw was unlucky.
pub(super) type Pivoting<'a, E> = &'a dyn Fn(&Matrix<E>) -> Option<Matrix<E>>;

/// How Adjoint holds its derivatives.
#[derive(Clone, Copy)]
pub(super) enum Derivatives {
    /// As series of the full order.
    Whole,
    /// Partially evaluated at `z = 1`, as windows. Each product by a polynomial shortens a window by its degree.
    AtOne,
}

impl Derivatives {
    /// A derivative that will still be multiplied by polynomials of total degree `remaining`.
    pub fn hold<E: Clone>(self, ring: DynRing<E>, derivative: SeriesMatrix<E>, remaining: usize) -> Series<E> {
        match self {
            Self::Whole => derivative.into(),
            Self::AtOne => Kept::window(&ring, &derivative, remaining),
        }
    }
}

/// The sizes of one run: `n = k·m`, and `r·s ≥ 2k`.
#[derive(Clone, Copy)]
pub(super) struct Parameters {
    pub m: usize,
    pub k: usize,
    pub r: usize,
    pub s: usize,
    /// Step 5 halves any longer run of turns. With `k`, it is the plain recurrence.
    pub turns_in_a_row: usize,
}

impl Parameters {
    /// More baby steps than the sequence has terms means all of them.
    pub fn new(k: usize, m: usize, r: usize) -> Self {
        let r = r.min(2 * k).max(1);
        Self { m, k, r, s: (2 * k).div_ceil(r), turns_in_a_row: k }
    }

    /// The coefficients and values that a run holds at once, for `a` of this degree.
    pub fn coefficients(self, degree: usize, order: usize, derivatives: Derivatives) -> f64 {
        let [of_b, of_h] = [self.r, self.r * self.s].map(|power| order.min(power * degree + 1) as f64);
        let (n, m, order) = ((self.k * self.m) as f64, self.m as f64, order as f64);
        let longest = match derivatives {
            Derivatives::Whole => 10.0 * order,
            Derivatives::AtOne => 4.0 * of_h,
        };
        n * n * (12.0 * of_b + longest) + n * m * (8.0 * (self.r + self.s) as f64 * of_h + 64.0 * order)
    }
}

/// Block `i` of a row of blocks.
pub(super) fn across<E: Clone>(blocks: &SeriesMatrix<E>, i: usize, m: usize) -> SeriesMatrix<E> {
    blocks.columns(i * m..(i + 1) * m)
}

/// Block `i` of a column of blocks.
pub(super) fn down<E: Clone>(blocks: &SeriesMatrix<E>, i: usize, m: usize) -> SeriesMatrix<E> {
    blocks.rows(i * m..(i + 1) * m)
}
