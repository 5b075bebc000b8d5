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
    (0..packed.length() / pitch).flat_map(unpack).collect()
}
