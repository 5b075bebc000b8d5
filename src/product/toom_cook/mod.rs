//! Evaluation and interpolation over any ring, at as many points as its inverses of small integers allow.
//!
//! With matrices for coefficients, a sum or a multiple costs `n²` and a product `n³`. So schemes with dozens of points
//! pay, where for scalars three or four are the most. A middle product costs what the product of its own length does.

mod nesting;
mod points;
mod program;
mod residues;
mod scheme;
mod sides;

use super::operands::{Operands, ProductSizes};
use super::schoolbook;
use crate::matrix::PolyMatrix;
use crate::ring::{DynRing, Ring, divides_up_to};
use crate::tuning::products;
use nesting::Nesting;

/// The points that the ring has, as far as a product of this length can use them. Every ring has 0, 1 and infinity.
pub(super) fn points<R: Ring + ?Sized>(ring: &R, length: usize) -> usize {
    divides_up_to(ring, length.clamp(3, products::MOST_POINTS) - 2) + 2
}

/// In multiplications with their additions.
pub(super) fn operations(sizes: &ProductSizes, points: usize) -> f64 {
    Nesting::best(sizes, points).map_or(sizes.pairs() * sizes.shape.volume(), |nesting| nesting.operations)
}

pub(super) fn multiply<E: Clone>(ring: DynRing<E>, operands: &Operands<E>) -> PolyMatrix<E> {
    let (sizes, points) = (operands.sizes(), points(ring, operands.sizes().whole()));
    match Nesting::best(&sizes, points) {
        Some(nesting) => sides::multiply(ring, operands, nesting, points),
        None => schoolbook::multiply(&ring, operands),
    }
}

#[cfg(test)]
mod tests;
