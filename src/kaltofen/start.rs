//! Kaltofen's integer matrix `C` and vectors `u`, `v`, whose Hankel matrix has every leading minor 1.

use super::operator::{Krylov, Operator};
use crate::matrix::{Matrix, PolyMatrix, SeriesMatrix};
use crate::ring::Ring;

/// `Z(z) = C + z(A − C)` modulo `z^order`, with `u` and `v`. For blocks, each constant of the data for
/// `k = n/m` stands for that multiple of the `m × m` identity.
pub(super) fn krylov<R: Ring>(ring: &R, a: &Matrix<R::Element>, m: usize, order: usize) -> Krylov<R::Element> {
    let (n, k) = (a.rows(), a.rows() / m);
    let binomials = pascal(ring, k);
    let indicator = |holds: bool| if holds { ring.one() } else { ring.zero() };
    let last_row = |i: usize| {
        let binomial = &binomials[(k + i) / 2][i];
        if (k - i).div_ceil(2).is_multiple_of(2) { ring.neg(binomial) } else { binomial.clone() }
    };
    let in_blocks = |rows: usize, columns: usize, entry: &dyn Fn(usize, usize) -> R::Element| {
        Matrix::from_fn(rows * m, columns * m, |i, j| if i % m == j % m { entry(i / m, j / m) } else { ring.zero() })
    };
    let c = in_blocks(k, k, &|i, j| if i + 1 == k { last_row(j) } else { indicator(j == i + 1) });
    let u = in_blocks(1, k, &|_, j| indicator(j == 0));
    let v = in_blocks(k, 1, &|i, _| binomials[i][i / 2].clone());
    let z =
        PolyMatrix::from_fn(
            2,
            n,
            n,
            |degree, i, j| if degree == 0 { c[(i, j)].clone() } else { ring.sub(&a[(i, j)], &c[(i, j)]) },
        );
    let [z, u, v] = [z, u.into(), v.into()].map(|polynomial| SeriesMatrix::new(polynomial, order));
    Krylov { a: Operator::with_companion(z, m), u, v }
}

/// The first rows of Pascal's triangle. They outgrow a word near row 68, so they are added up in the ring.
fn pascal<R: Ring>(ring: &R, rows: usize) -> Vec<Vec<R::Element>> {
    let mut triangle = vec![vec![ring.one()]];
    for i in 1..rows {
        let inner = triangle[i - 1].windows(2).map(|pair| ring.add(&pair[0], &pair[1]));
        triangle.push([ring.one()].into_iter().chain(inner).chain([ring.one()]).collect());
    }
    triangle
}
