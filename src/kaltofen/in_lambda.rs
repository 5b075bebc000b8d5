//! Products of polynomials in `λ` whose coefficients are series matrices.

use std::ops::Range;

use crate::matrix::{PolyMatrix, SeriesMatrix};
use crate::product::multiply_range;
use crate::ring::DynRing;

/// These coefficients of `a·b`, from one product by Kronecker's substitution `λ = z^pitch`.
pub(super) fn product_in_lambda<E: Clone>(
    ring: DynRing<E>,
    a: &[SeriesMatrix<E>],
    b: &[SeriesMatrix<E>],
    wanted: Range<usize>,
) -> Vec<SeriesMatrix<E>> {
    let longest = |blocks: &[SeriesMatrix<E>]| blocks.iter().fold(1, |most, block| block.view().length.max(most));
    let pitch = longest(a) + longest(b) - 1;
    let pack = |blocks: &[SeriesMatrix<E>]| {
        let ((rows, columns), last) = (blocks[0].view().dimensions(), &blocks[blocks.len() - 1]);
        let mut packed = PolyMatrix::zeros(&ring, (blocks.len() - 1) * pitch + last.view().length, rows, columns);
        for (j, block) in blocks.iter().enumerate() {
            packed.layers_mut(j * pitch)[..block.view().data.len()].clone_from_slice(block.view().data);
        }
        packed
    };
    let (order, length) = (a[0].order(), a[0].order().min(pitch));
    let degrees = wanted.start * pitch..(wanted.end - 1) * pitch + length;
    let product = multiply_range(&ring, pack(a).view(), pack(b).view(), degrees);
    (0..wanted.len())
        .map(|j| SeriesMatrix::new(product.view().degrees(j * pitch..j * pitch + length).to_owned(), order))
        .collect()
}
