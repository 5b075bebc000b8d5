//! Kronecker's substitution: a product over `R[y][x]` as one over `R[y]`, with `x = y^pitch`.

use crate::arith::Shape;
use crate::matrix::{PolyMatrix, View};
use crate::product::multiply;
use crate::ring::Ring;

/// The product of two polynomial matrices whose coefficients are polynomials over `base`.
pub(super) fn product<R: Ring>(
    base: &R,
    shape: Shape,
    a: &[Vec<R::Element>],
    b: &[Vec<R::Element>],
) -> Vec<Vec<R::Element>> {
    let longest = |operand: &[Vec<R::Element>]| operand.iter().map(Vec::len).max().unwrap_or(0).max(1);
    let pitch = longest(a) + longest(b) - 1;
    let pack = |operand: &[Vec<R::Element>], rows: usize, columns: usize| {
        let (entries, length) = (rows * columns, (operand.len() / (rows * columns) - 1) * pitch + longest(operand));
        let mut packed = PolyMatrix::zeros(base, length, rows, columns);
        for (index, polynomial) in operand.iter().enumerate() {
            let slots = packed.layers_mut(index / entries * pitch)[index % entries..].iter_mut().step_by(entries);
            slots.zip(polynomial).for_each(|(slot, coefficient)| slot.clone_from(coefficient));
        }
        packed
    };
    let packed = multiply(base, pack(a, shape.rows, shape.inner).view(), pack(b, shape.inner, shape.columns).view());
    let unpack = |k: usize| View::to_entries(packed.view().degrees(k * pitch..(k + 1) * pitch), base).into_entries();
    let mut product: Vec<_> = (0..packed.length() / pitch).flat_map(unpack).collect();
    // A user's ring cannot trim zeros, so the padding would stay, and lengthen every later product.
    if base.builtin().is_none() && (a.len() / shape.left()).min(b.len() / shape.right()) <= pitch {
        let [a, b] = [a, b].map(|operand| Vec::from_iter(operand.iter().map(Vec::len)));
        product.iter_mut().zip(lengths(shape, &a, &b)).for_each(|(polynomial, length)| polynomial.truncate(length));
    }
    product
}

/// Those of the polynomials in a product, from those in its operands. With no more coefficient matrices than the pitch
/// in one operand, this takes fewer steps than the product.
fn lengths(shape: Shape, a: &[usize], b: &[usize]) -> Vec<usize> {
    let layers = (a.len() / shape.left(), b.len() / shape.right());
    let mut lengths = vec![0; (layers.0 + layers.1 - 1) * shape.product()];
    for (k, l, i, t) in ndarray::indices((layers.0, layers.1, shape.rows, shape.inner)) {
        let (left, row) = (a[(k * shape.rows + i) * shape.inner + t], &b[(l * shape.inner + t) * shape.columns..]);
        let sums = &mut lengths[((k + l) * shape.rows + i) * shape.columns..][..shape.columns];
        for (sum, &right) in sums.iter_mut().zip(row).filter(|(_, right)| left.min(**right) > 0) {
            *sum = (left + right - 1).max(*sum);
        }
    }
    lengths
}
