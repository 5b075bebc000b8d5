//! Rows of residues in a kernel's own word size: one row for each point, one column for each entry.

use std::ops::DerefMut;

use ndarray::{ArrayView2, ArrayViewMut2, ShapeBuilder};

use crate::arith::lanes::vector::Word;
use crate::arith::{Modulus, parallel, simd};
use crate::tuning::kernels;

/// Each row starts on a cache line and spans an odd number of them, so that a column spreads over
/// all the sets of a cache. A single column is packed.
pub(crate) struct Table<Buffer = Vec<u64>> {
    buffer: Buffer,
    rows: usize,
    columns: usize,
    row_bytes: usize,
}

/// The bytes of a row, and the words of a buffer that holds all rows from its first whole cache line on.
fn sizes(modulus: Modulus, rows: usize, columns: usize) -> (usize, usize) {
    let word = modulus.word_bytes();
    let lines = (columns * word).div_ceil(kernels::CACHE_LINE);
    let row_bytes = if columns == 1 {
        word
    } else {
        kernels::CACHE_LINE * if lines < kernels::ODD_PITCH_LINES { lines.max(1) } else { lines | 1 }
    };
    (row_bytes, (rows * row_bytes + kernels::CACHE_LINE).div_ceil(size_of::<u64>()))
}

impl Table {
    pub fn new(modulus: Modulus, rows: usize, columns: usize) -> Self {
        let (row_bytes, words) = sizes(modulus, rows, columns);
        Self { buffer: parallel::zeros(words), rows, columns, row_bytes }
    }
}

impl<'a> Table<&'a mut [u64]> {
    /// In memory that is `idle` for now, which spares it fresh pages, or if that is too short in `other`.
    /// Its words are arbitrary.
    pub fn within(idle: &'a mut [u64], other: &'a mut Vec<u64>, modulus: Modulus, rows: usize, columns: usize) -> Self {
        let (row_bytes, words) = sizes(modulus, rows, columns);
        if idle.len().max(other.len()) < words {
            *other = parallel::zeros(words);
        }
        Self { buffer: if idle.len() < words { other } else { idle }, rows, columns, row_bytes }
    }
}

impl<Buffer: DerefMut<Target = [u64]>> Table<Buffer> {
    fn start(&self) -> usize {
        self.buffer.as_ptr().addr().wrapping_neg() % kernels::CACHE_LINE / size_of::<u64>()
    }

    pub fn view<W: Word>(&self) -> ArrayView2<'_, W> {
        let shape = (self.rows, self.columns).strides((self.row_bytes / size_of::<W>(), 1));
        ArrayView2::from_shape(shape, bytemuck::cast_slice(&self.buffer[self.start()..]))
            .expect("the buffer holds every row")
    }

    pub fn view_mut<W: Word>(&mut self) -> ArrayViewMut2<'_, W> {
        let (shape, start) = ((self.rows, self.columns).strides((self.row_bytes / size_of::<W>(), 1)), self.start());
        ArrayViewMut2::from_shape(shape, bytemuck::cast_slice_mut(&mut self.buffer[start..]))
            .expect("the buffer holds every row")
    }
}

/// A slice as `rows` rows of `columns` items.
pub(crate) fn grid<T>(items: &[T], rows: usize, columns: usize) -> ArrayView2<'_, T> {
    ArrayView2::from_shape((rows, columns), &items[..rows * columns]).expect("the slice was cut to the shape")
}

/// A slice as `rows` rows of `columns` items.
pub(crate) fn grid_mut<T>(items: &mut [T], rows: usize, columns: usize) -> ArrayViewMut2<'_, T> {
    ArrayViewMut2::from_shape((rows, columns), &mut items[..rows * columns]).expect("the slice was cut to the shape")
}

#[inline(always)]
pub(crate) fn row<'a, T>(view: &ArrayView2<'a, T>, index: usize) -> &'a [T] {
    view.index_axis_move(ndarray::Axis(0), index).to_slice().expect("kernels take contiguous rows")
}

#[inline(always)]
pub(crate) fn row_mut<'a, T>(view: &'a mut ArrayViewMut2<'_, T>, index: usize) -> &'a mut [T] {
    view.row_mut(index).into_slice().expect("kernels take contiguous rows")
}

/// Asks for a row ahead of its use, if there is one. The CPU foresees nothing that lies on another page.
#[inline(always)]
pub(crate) fn prefetch_row<T>(view: &ArrayView2<T>, index: usize) {
    if index < view.nrows() {
        row(view, index).iter().step_by(kernels::CACHE_LINE / size_of::<T>()).for_each(simd::prefetch);
    }
}
