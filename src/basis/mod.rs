//! Minimal bases of modules over `K[x]`, and the inversion that they give.
//!
//! A shift is one integer for each column. The shifted degree of a row is the largest `deg p_j + shift_j`,
//! and a basis is minimal when no other has smaller shifted degrees. The field is one of this crate's.

pub(crate) mod approximant;
pub(crate) mod dependencies;
pub(crate) mod diagonalisation;
pub(crate) mod kernel;
pub(crate) mod reduction;

use crate::matrix::{PolyMatrix, View};
use crate::ring::Ring;

/// A basis, with the shifted degree of each row.
pub(crate) struct Basis<E> {
    pub rows: PolyMatrix<E>,
    pub degrees: Vec<i64>,
}

/// The degree of each row, and 0 for a zero row.
pub(crate) fn row_degrees<R: Ring>(ring: &R, a: View<R::Element>) -> Vec<i64> {
    let degree = |i: usize| {
        (0..a.length)
            .rfind(|&k| !a.layer(k)[i * a.columns..][..a.columns].iter().all(|x| crate::ring::is_known_zero(ring, x)))
    };
    (0..a.rows).map(|i| degree(i).unwrap_or(0) as i64).collect()
}
