//! Lanes across entries: a strip is `WIDTH` adjacent columns, copied out as one vector for each row.
//!
//! A transform, or a product by a matrix, does the same to every column. On a strip it needs no
//! shuffles, and its constants are broadcast.

use ndarray::{ArrayView2, ArrayViewMut2, Axis, s};

use crate::arith::lanes::table::{prefetch_row, row, row_mut};
use crate::arith::lanes::vector::{Factor, Lanes, Word};
use crate::arith::parallel;
use crate::memory;
use crate::tuning::kernels;

/// A linear map on columns, which works in a buffer of `room` vectors.
pub(crate) struct ColumnMap<'a, F: Lanes> {
    pub lanes: F,
    pub room: usize,
    /// Whether the source holds arbitrary words rather than residues.
    pub reduce: bool,
    /// The buffer's index of the target's first row.
    pub first: usize,
    /// A constant to multiply the results by.
    pub factor: Option<Factor>,
    /// Roughly the word operations for each column.
    pub cost: usize,
    /// Starts with the source's rows at the head of the buffer, and may leave loose values.
    pub apply: &'a (dyn Fn(&mut [F::Vector]) + Sync),
}

impl<F: Lanes> ColumnMap<'_, F> {
    /// Without a `source`, the target is its own.
    pub fn run<S: Word, T: Word>(&self, source: Option<ArrayView2<S>>, mut target: ArrayViewMut2<T>) {
        let (pitch, columns) = (self.room | 1, target.ncols());
        let group = (kernels::STRIP_GROUP_BYTES / (pitch * size_of::<F::Vector>()))
            .min(kernels::GROUP_STRIPS)
            .min(columns.div_ceil(F::WIDTH))
            .max(1);
        let width = group * F::WIDTH;
        let groups = target.axis_chunks_iter_mut(Axis(1), width).enumerate();
        let scratch = || memory::zeroed::<F::Vector>(group * pitch);
        parallel::for_each(self.cost * columns, groups, scratch, |buffer, (index, target)| {
            match source {
                Some(source) => {
                    let own = source.slice_move(s![.., index * width..index * width + target.ncols()]);
                    gather(self.lanes, own, self.reduce, buffer, pitch);
                }
                None => gather(self.lanes, target.view(), self.reduce, buffer, pitch),
            }
            for strip in buffer.chunks_exact_mut(pitch).take(target.ncols().div_ceil(F::WIDTH)) {
                (self.apply)(&mut strip[..self.room]);
            }
            scatter(self.lanes, &buffer[self.first..], pitch, self.factor, target);
        });
    }
}

/// Copies strip `s` of `source` to `strips[s·pitch..]`.
pub(crate) fn gather<F: Lanes, W: Word>(
    lanes: F,
    source: ArrayView2<W>,
    reduce: bool,
    strips: &mut [F::Vector],
    pitch: usize,
) {
    let halves = reduce.then(|| lanes.halves());
    lanes.run(
        #[inline(always)]
        move || {
            for i in 0..source.nrows() {
                prefetch_row(&source, i + kernels::ROWS_AHEAD);
                let (mut pieces, mut at) = (row(&source, i).chunks_exact(F::WIDTH), i);
                for piece in &mut pieces {
                    strips[at] = lanes.load_or_reduce(piece, halves);
                    at += pitch;
                }
                if let rest @ [_, ..] = pieces.remainder() {
                    strips[at] = lanes.load_or_reduce(rest, halves);
                }
            }
        },
    );
}

/// Undoes [`gather`], and multiplies by `factor`.
pub(crate) fn scatter<F: Lanes, W: Word>(
    lanes: F,
    strips: &[F::Vector],
    pitch: usize,
    factor: Option<Factor>,
    mut target: ArrayViewMut2<W>,
) {
    lanes.run(
        #[inline(always)]
        move || {
            for i in 0..target.nrows() {
                prefetch_row(&target.view(), i + kernels::ROWS_AHEAD);
                let (mut pieces, mut at) = (row_mut(&mut target, i).chunks_exact_mut(F::WIDTH), i);
                for piece in &mut pieces {
                    F::store(scaled(lanes, strips[at], factor), piece);
                    at += pitch;
                }
                if let rest @ [_, ..] = pieces.into_remainder() {
                    F::store(scaled(lanes, strips[at], factor), rest);
                }
            }
        },
    );
}

#[inline(always)]
fn scaled<F: Lanes>(lanes: F, vector: F::Vector, factor: Option<Factor>) -> F::Vector {
    match factor {
        Some(factor) => lanes.scale(vector, factor),
        None => lanes.tighten(vector),
    }
}
