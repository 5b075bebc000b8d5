//! Evaluation and interpolation at `1, q, q², …` as polynomial products, for long polynomials.
//!
//! They rest on Bluestein's identity `i·k = C(i+k, 2) − C(i, 2) − C(k, 2)`.

use ndarray::{ArrayView2, ArrayViewMut2, Axis, s};

use crate::arith::lanes::slices;
use crate::arith::lanes::table::{grid, grid_mut, row, row_mut};
use crate::arith::lanes::vector::{Lanes, Word};
use crate::arith::transform::convolution::{Convolution, Transform, Workspace};
use crate::arith::transform::geometric::Geometric;
use crate::arith::{Shape, Side, parallel};
use crate::memory;
use crate::tuning::kernels;

/// For points of order 1.
pub(crate) fn evaluate<F: Lanes>(
    lanes: F,
    points: Geometric,
    coefficients: ArrayView2<u64>,
    values: ArrayViewMut2<F::Word>,
) {
    let (length, count) = (coefficients.nrows(), values.nrows());
    let unchirp = points.inverses().chirp(count.max(length));
    let stage = Stage {
        weights: &unchirp[..length],
        kernel: points.chirp(count + length - 1),
        first: length - 1,
        length: count,
    };
    run_stages(lanes, Some(coefficients), &[stage], &unchirp, values);
}

/// As [`Points::interpolate`](super::points::Points::interpolate).
pub(crate) fn interpolate<F: Lanes, T: Word>(
    lanes: F,
    points: Geometric,
    values: Option<ArrayView2<F::Word>>,
    factor: u64,
    first: usize,
    coefficients: ArrayViewMut2<T>,
) {
    let wanted = coefficients.nrows();
    let count = values.map_or(wanted, |values| values.nrows());
    let (reversed_m, weights) = points.vanishing_polynomial(count);
    // As a series in 1/x, Σ w_i/(x − q^i) has the coefficients Σ w_i·q^(ik), which is an evaluation again.
    let unchirp = points.inverses().chirp(count);
    let weights: Vec<u64> = weights.iter().zip(&unchirp).map(|(&w, &c)| points.prime.mul(w, c)).collect();
    let stages = [
        Stage { weights: &weights, kernel: points.chirp(2 * count - 1), first: count - 1, length: count },
        Stage {
            weights: &unchirp,
            kernel: reversed_m.into_iter().rev().collect(),
            first: count - 1 + first,
            length: wanted,
        },
    ];
    run_stages(lanes, values, &stages, &vec![factor; wanted], coefficients);
}

/// Weighs each row, reverses their order, multiplies by `kernel`, and keeps `length` coefficients from `first` on.
struct Stage<'a> {
    weights: &'a [u64],
    kernel: Vec<u64>,
    first: usize,
    length: usize,
}

/// Runs the stages on a few columns at a time, and weighs the final rows by `weights`. Without a `source`, the target is
/// its own.
fn run_stages<F: Lanes, S: Word, T: Word>(
    lanes: F,
    source: Option<ArrayView2<S>>,
    stages: &[Stage],
    weights: &[u64],
    mut target: ArrayViewMut2<T>,
) {
    let (height, columns) = (stages[0].weights.len().max(target.nrows()), target.ncols());
    let width = (kernels::CHIRP_PIECE_WORDS / height).max(1).next_multiple_of(kernels::ASSUMED_LANES).min(columns);
    let shape = Shape { rows: 1, inner: 1, columns: width };
    let products: Vec<Convolution> = stages
        .iter()
        .map(|stage| {
            let (kernel, degrees) =
                (grid(&stage.kernel, stage.kernel.len(), 1), stage.first..stage.first + stage.length);
            Convolution::new(lanes.modulus(), Transform::Ntt, shape, kernel, Side::Left, stage.weights.len(), degrees)
        })
        .collect();
    let pieces = (0..columns).step_by(width).zip(target.axis_chunks_iter_mut(Axis(1), width));
    let scratch = || (memory::zeroed(height * width), memory::zeroed(height * width), Workspace::default());
    parallel::for_each(100 * height * columns, pieces, scratch, |(input, output, workspace), (first, mut target)| {
        let own = first..first + target.ncols();
        for (index, (stage, product)) in stages.iter().zip(&products).enumerate() {
            let mut reversed = grid_mut(input, stage.weights.len(), width).slice_move(s![..;-1, ..]);
            for (i, &weight) in stage.weights.iter().enumerate() {
                let weighed = row_mut(&mut reversed, i);
                match (index, &source) {
                    (0, Some(source)) => slices::scale_into(lanes, &row(source, i)[own.clone()], weight, weighed),
                    (0, None) => slices::scale_into(lanes, row(&target.view(), i), weight, weighed),
                    _ => slices::scale_into(lanes, &output[i * width..][..width], weight, weighed),
                }
            }
            product.apply(grid(input, stage.weights.len(), width), &mut output[..stage.length * width], workspace);
        }
        for (i, &weight) in weights.iter().enumerate().take(target.nrows()) {
            slices::scale_into(lanes, &output[i * width..][..own.len()], weight, row_mut(&mut target, i));
        }
    });
}
