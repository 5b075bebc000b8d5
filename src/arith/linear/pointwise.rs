//! One matrix product at each evaluation point.

use ndarray::{ArrayView2, ArrayViewMut2, Axis};

use crate::arith::lanes::batch::BatchLayout;
use crate::arith::lanes::table::{grid, grid_mut, row, row_mut};
use crate::arith::lanes::tile::Dots;
use crate::arith::lanes::vector::Lanes;
use crate::arith::linear::strassen;
use crate::arith::{Shape, Side, parallel};
use crate::tuning::kernels;

/// Whether the lanes hold points. Otherwise they hold the columns of one product.
pub(crate) fn is_batched(shape: Shape, points: usize) -> bool {
    let filled = |count: usize| count as f64 / count.next_multiple_of(kernels::ASSUMED_LANES) as f64;
    let small = shape.left() + shape.right() + shape.product() <= kernels::BATCHED_ENTRIES;
    filled(points) * if small { kernels::CACHED_BATCH_SPEED } else { kernels::UNCACHED_BATCH_SPEED }
        > filled(shape.columns)
}

/// Replaces the matrix at the head of each row of `values` with its product by the matrix in the
/// same row of `fixed`, which stands on `side`. The products come divided by `R`.
pub(crate) fn multiply<F: Lanes>(
    lanes: F,
    shape: Shape,
    fixed: ArrayView2<F::Word>,
    side: Side,
    mut values: ArrayViewMut2<F::Word>,
) {
    let points = values.nrows();
    let operations = points * shape.left() * shape.columns / 4;
    let other = if side == Side::Left { shape.right() } else { shape.left() };
    if is_batched(shape, points) {
        let batches = fixed.axis_chunks_iter(Axis(0), F::WIDTH).zip(values.axis_chunks_iter_mut(Axis(0), F::WIDTH));
        let layouts = [
            BatchLayout::by_rows(shape.rows, shape.inner),
            BatchLayout::by_columns(shape.inner, shape.columns),
            BatchLayout::by_rows(shape.rows, shape.columns),
        ];
        return parallel::for_each(
            operations,
            batches,
            || layouts.map(BatchLayout::buffer::<F>),
            |[a, b, c], (fixed, values)| {
                let (left, right) = side.arrange(fixed.view(), values.view());
                layouts[0].gather(lanes, left, a);
                layouts[1].gather(lanes, right, b);
                multiply_batch(lanes, layouts, a, b, c);
                layouts[2].scatter(lanes, c, values);
            },
        );
    }
    let pairs = fixed.axis_chunks_iter(Axis(0), 1).zip(values.axis_chunks_iter_mut(Axis(0), 1));
    parallel::for_each(operations, pairs, Vec::new, |copy, (fixed, mut values)| {
        let (fixed, values) = (row(&fixed, 0), row_mut(&mut values, 0));
        values[..other].clone_into(copy);
        let (left, right) = side.arrange(fixed, copy);
        let (left, right) = (grid(left, shape.rows, shape.inner), grid(right, shape.inner, shape.columns));
        strassen::multiply(lanes, left, right, grid_mut(values, shape.rows, shape.columns), strassen::cutoff_of(lanes));
    });
}

/// The product of two batches, divided by `R`. It is compiled once, since it is long.
#[inline(never)]
pub(crate) fn multiply_batch<F: Lanes>(
    lanes: F,
    [left, right, product]: [BatchLayout; 3],
    a: &[F::Vector],
    b: &[F::Vector],
    c: &mut [F::Vector],
) {
    lanes.run(
        #[inline(always)]
        move || {
            let dots = Dots {
                rows: product.rows,
                columns: product.columns,
                left: |i| &a[i * left.down..],
                right: |j| &b[j * right.across..][..right.rows],
                lift: |&x: &F::Vector| x,
            };
            dots.run(lanes, |i, j, result| c[i * product.down + j] = result);
        },
    );
}
