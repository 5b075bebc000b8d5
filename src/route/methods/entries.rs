//! For a division-free method, a polynomial is just an element of the ring `R[x]`.

use crate::arith::Want;
use crate::error::Result;
use crate::matrix::{DetAnd, Matrix, PolyMatrix, Solution};
use crate::ring::DynRing;
use crate::route::problem::Problem;
use crate::tower::Polynomials;

/// A method on matrices of elements of any ring.
pub(super) trait OnEntries {
    fn solve<T: Clone>(&self, ring: DynRing<T>, a: &Matrix<T>) -> Result<DetAnd<T>>;
}

pub(super) fn solve<E: Clone>(method: &impl OnEntries, ring: DynRing<E>, problem: &Problem<E>) -> Result<Solution<E>> {
    if problem.is_constant() {
        let (det, matrix) = method.solve(ring, &problem.matrix.clone().into_dense(ring).into_constant(&ring))?;
        return Ok(Solution::new(vec![det], matrix));
    }
    let a = &problem.matrix;
    let mut entries = Matrix::from_fn(a.rows(), a.columns(), |_, _| Vec::new());
    a.pattern(ring).entries().for_each(|(i, entry)| entries[(i, entry.column)] = a.of(entry).cloned().collect());
    // No minor is longer. This crate's rings drop the coefficients that cancel by themselves.
    let length = |rows: usize| if ring.builtin().is_some() { usize::MAX } else { rows * (a.length() - 1) + 1 };
    let (det, mut matrix) = method.solve(&Polynomials::over(ring).truncated(length(a.rows())), &entries)?;
    if let (Want::Adjugate, Some(adjugate)) = (problem.want, &mut matrix) {
        ndarray::indices((a.rows(), a.rows())).into_iter().for_each(|at| adjugate[at].truncate(length(a.rows() - 1)));
    }
    Ok(Solution::new(det, matrix.map(|entries| PolyMatrix::from_entries(&ring, &entries))))
}

/// The `A` of a problem on `λI − A`.
pub(super) fn characterised<E: Clone>(ring: DynRing<E>, problem: &Problem<E>) -> Matrix<E> {
    let constant = |i: usize, j: usize| problem.matrix.entry(i, j).next().map_or_else(|| ring.zero(), |x| ring.neg(x));
    Matrix::from_fn(problem.n(), problem.n(), constant)
}
