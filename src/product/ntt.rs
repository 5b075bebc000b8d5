//! One number-theoretic transform of the whole length, and one matrix product at each point.

use super::operands::{Operands, ProductSizes};
use super::roots::Roots;
use crate::arith::tft::Direction;
use crate::arith::transform::batches::{Pointwise, Region};
use crate::arith::{Convolution, Side, Transform, Workspace, cost, lengthwise, parallel, transform_points};
use crate::matrix::PolyMatrix;
use crate::ring::{IntegersMod, Ring};

/// What the lanes of a vector hold.
#[derive(Clone, Copy)]
pub(super) enum LaneUse {
    Entries,
    /// For matrices with few entries.
    Coefficients,
}

impl LaneUse {
    pub fn points(self, sizes: &ProductSizes) -> usize {
        match self {
            Self::Entries => transform_points(sizes.left, sizes.right, &sizes.degrees),
            Self::Coefficients => lengthwise::points(sizes.left, sizes.right, &sizes.degrees),
        }
    }
}

/// The faster layout, and its estimated time.
pub(super) fn best_lane_use(ring: &IntegersMod, sizes: &ProductSizes) -> (LaneUse, f64) {
    let (modulus, shape) = (ring.modulus, sizes.shape);
    let (left, right) = ((sizes.left, shape.left()), (sizes.right, shape.right()));
    let across = cost::convolution(modulus, shape, left, right, LaneUse::Entries.points(sizes), 1);
    let along = cost::lengthwise(modulus, shape, sizes.terms(), LaneUse::Coefficients.points(sizes));
    if along < across { (LaneUse::Coefficients, along) } else { (LaneUse::Entries, across) }
}

/// On the vector kernels.
pub(super) fn over_words(ring: &IntegersMod, operands: &Operands<u64>) -> PolyMatrix<u64> {
    let Operands { a, b, degrees } = operands;
    match best_lane_use(ring, &operands.sizes()).0 {
        LaneUse::Entries => convolve(ring, operands, Transform::Ntt),
        LaneUse::Coefficients => {
            operands.result(lengthwise::multiply(ring.modulus, operands.shape(), a.grid(), b.grid(), degrees.clone()))
        }
    }
}

pub(super) fn convolve(ring: &IntegersMod, operands: &Operands<u64>, transform: Transform) -> PolyMatrix<u64> {
    let (Operands { a, b, degrees }, shape) = (operands, operands.shape());
    // The other operand's table also holds the product's values, so it is the larger one.
    let side = if shape.left() <= shape.right() { Side::Left } else { Side::Right };
    let (fixed, other) = side.arrange(a, b);
    let mut product = parallel::zeros(degrees.len() * shape.product());
    let convolution =
        Convolution::new(ring.modulus, transform, shape, fixed.grid(), side, other.length, degrees.clone());
    convolution.apply(other.grid(), &mut product, &mut Workspace::default());
    operands.result(product)
}

/// The same transform in the operations of a ring that has the roots of unity.
pub(super) fn over_any_ring<R: Ring>(ring: &R, operands: &Operands<R::Element>) -> PolyMatrix<R::Element> {
    let Operands { a, b, degrees } = operands;
    let points = transform_points(a.length, b.length, degrees);
    let roots = Roots::new(ring, points).expect("the plan has found the roots");
    let values = [a, b].map(|operand| roots.values(*operand, points, Direction::Plain));
    let [left, right] =
        values.each_ref().map(|values| Region { values, rows: 0..values.rows(), columns: 0..values.columns() });
    roots.sum(&[Pointwise { left, right, points }], degrees.clone(), Direction::Plain)
}
