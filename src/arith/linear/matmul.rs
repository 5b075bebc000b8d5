//! The classical product of two matrices of residues.

use ndarray::{ArrayView2, ArrayViewMut2, Axis};

use crate::arith::lanes::table::{Table, row, row_mut};
use crate::arith::lanes::tile::Dots;
use crate::arith::lanes::vector::{Lanes, Word};
use crate::arith::lanes::{slices, strips};
use crate::arith::parallel;
use crate::memory;
use crate::tuning::kernels;

/// `product = left·right / R`. With `reduce`, `right` may hold arbitrary words.
///
/// A panel of strips stays in the second-level cache, and a few rows of `left` in the first while they meet it.
pub(crate) fn classical<F: Lanes, S: Word, T: Word>(
    lanes: F,
    left: ArrayView2<F::Word>,
    right: ArrayView2<S>,
    reduce: bool,
    mut product: ArrayViewMut2<T>,
) {
    let (rows, inner) = left.dim();
    let left: Vec<&[F::Word]> = (0..rows).map(|i| row(&left, i)).collect();
    let (operations, strips) = (rows * inner * right.ncols() / 4, right.ncols().div_ceil(F::WIDTH));
    let cached = (kernels::PANEL_BYTES / (inner * size_of::<F::Vector>())).clamp(1, kernels::PANEL_STRIPS);
    // The panels are alike in width, and the tiles take strips in pairs.
    let panels = strips.div_ceil(cached).next_multiple_of(parallel::threads(operations));
    let (panel, pitch) = (strips.div_ceil(panels).next_multiple_of(2).min(strips), rows.min(kernels::PANEL_ROWS) | 1);
    let width = panel * F::WIDTH;
    let panels = right.axis_chunks_iter(Axis(1), width).zip(product.axis_chunks_iter_mut(Axis(1), width));
    let scratch = || memory::zeroed::<F::Vector>(panel * (inner + pitch));
    parallel::for_each(operations, panels, scratch, |buffer, (right, mut product)| {
        let (columns, results) = buffer.split_at_mut(right.ncols().div_ceil(F::WIDTH) * inner);
        strips::gather(lanes, right, reduce, columns, inner);
        let bands = product.axis_chunks_iter_mut(Axis(0), kernels::PANEL_ROWS);
        for (left, band) in left.chunks(kernels::PANEL_ROWS).zip(bands) {
            times_columns(lanes, left, columns, results, Spacing::by_columns(pitch));
            strips::scatter(lanes, results, pitch, None, band);
        }
    });
}

/// Where a product keeps entry `(i, j)`: at `i·down + j·across`.
#[derive(Clone, Copy)]
pub(crate) struct Spacing {
    down: usize,
    across: usize,
}

impl Spacing {
    pub fn by_rows(columns: usize) -> Self {
        Self { down: columns, across: 1 }
    }

    pub fn by_columns(rows: usize) -> Self {
        Self { down: 1, across: rows }
    }
}

/// `left·right / R` in each lane, where `right` is given column by column. It is compiled once, since it is long.
#[inline(never)]
pub(crate) fn times_columns<F: Lanes>(
    lanes: F,
    left: &[&[F::Word]],
    right: &[F::Vector],
    product: &mut [F::Vector],
    Spacing { down, across }: Spacing,
) {
    let inner = left[0].len();
    lanes.run(
        #[inline(always)]
        move || {
            let dots = Dots {
                rows: left.len(),
                columns: right.len() / inner,
                left: |i: usize| left[i],
                right: |j: usize| &right[j * inner..][..inner],
                lift: |&x: &F::Word| lanes.splat(x),
            };
            dots.run(lanes, |i, j, result| product[i * down + j * across] = result);
        },
    );
}

/// `matrix·factor·R` in the kernel's words: the left operand that makes a product come out exact.
pub(crate) fn left_operand<F: Lanes>(lanes: F, matrix: ArrayView2<u64>, factor: u64) -> Table {
    let mut table = Table::new(lanes.modulus(), matrix.nrows(), matrix.ncols());
    let (mut view, factor) = (table.view_mut::<F::Word>(), lanes.modulus().mul(factor, lanes.radix()));
    for i in 0..matrix.nrows() {
        slices::scale_into(lanes, row(&matrix, i), factor, row_mut(&mut view, i));
    }
    table
}
