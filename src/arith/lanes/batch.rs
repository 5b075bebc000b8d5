//! Lanes across points: a batch is `WIDTH` matrices, one in each lane, with one vector for each entry.
//!
//! Scalar code on a batch fills the lanes whatever the matrices' shape, and one modular inversion
//! serves them all.

use bytemuck::Zeroable;
use ndarray::{ArrayView2, ArrayViewMut2};

use crate::arith::lanes::table::{row, row_mut};
use crate::arith::lanes::vector::{Lanes, MAX_WIDTH, Word};

/// Where a batch keeps entry `(i, j)` of `rows × columns` matrices: at `i·down + j·across`.
#[derive(Clone, Copy)]
pub(crate) struct BatchLayout {
    pub rows: usize,
    pub columns: usize,
    pub down: usize,
    pub across: usize,
}

impl BatchLayout {
    /// An odd pitch spreads a column over the sets of the cache.
    pub fn by_rows(rows: usize, columns: usize) -> Self {
        Self { rows, columns, down: columns | 1, across: 1 }
    }

    pub fn by_columns(rows: usize, columns: usize) -> Self {
        Self { rows, columns, down: 1, across: rows | 1 }
    }

    pub fn buffer<F: Lanes>(self) -> Vec<F::Vector> {
        crate::memory::zeroed((self.rows * self.down).max(self.columns * self.across))
    }

    /// Returns the place of `entry`, and moves it on to the next entry of the row-major order.
    #[inline(always)]
    fn step(self, entry: &mut (usize, usize)) -> usize {
        let (i, j) = *entry;
        *entry = if j + 1 == self.columns { (i + 1, 0) } else { (i, j + 1) };
        i * self.down + j * self.across
    }

    /// Loads the matrices at the head of each row of `source`. Spare lanes repeat the last one.
    pub fn gather<F: Lanes>(self, lanes: F, source: ArrayView2<F::Word>, batch: &mut [F::Vector]) {
        let entries = self.rows * self.columns;
        let rows: [&[F::Word]; MAX_WIDTH] =
            std::array::from_fn(|lane| &row(&source, lane.min(source.nrows() - 1))[..entries]);
        lanes.run(
            #[inline(always)]
            move || {
                let mut entry = (0, 0);
                for start in (0..entries).step_by(F::WIDTH) {
                    let mut square = [Zeroable::zeroed(); MAX_WIDTH];
                    let count = F::WIDTH.min(entries - start);
                    for lane in 0..F::WIDTH {
                        let rest = &rows[lane][start..];
                        square[lane] = if count == F::WIDTH { F::load(&rest[..F::WIDTH]) } else { F::load(rest) };
                    }
                    for &vector in &transpose(lanes, square)[..count] {
                        batch[self.step(&mut entry)] = vector;
                    }
                }
            },
        );
    }

    /// Undoes [`Self::gather`].
    pub fn scatter<F: Lanes, W: Word>(self, lanes: F, batch: &[F::Vector], mut target: ArrayViewMut2<W>) {
        let entries = self.rows * self.columns;
        lanes.run(
            #[inline(always)]
            move || {
                let mut entry = (0, 0);
                for start in (0..entries).step_by(F::WIDTH) {
                    let mut square = [Zeroable::zeroed(); MAX_WIDTH];
                    let count = F::WIDTH.min(entries - start);
                    for vector in &mut square[..count] {
                        *vector = batch[self.step(&mut entry)];
                    }
                    for (lane, &vector) in transpose(lanes, square)[..target.nrows()].iter().enumerate() {
                        let rest = &mut row_mut(&mut target, lane)[start..entries];
                        if count == F::WIDTH { F::store(vector, &mut rest[..F::WIDTH]) } else { F::store(vector, rest) }
                    }
                }
            },
        );
    }
}

/// Each perfect shuffle rotates the bits of a word's index by one, so `log WIDTH` of them swap row and column.
#[inline(always)]
pub(crate) fn transpose<F: Lanes>(lanes: F, mut square: [F::Vector; MAX_WIDTH]) -> [F::Vector; MAX_WIDTH] {
    for round in 0..F::WIDTH.ilog2() {
        let before = square;
        for i in 0..F::WIDTH / 2 {
            [square[2 * i], square[2 * i + 1]] = lanes.zip(before[i], before[i + F::WIDTH / 2], round);
        }
    }
    square
}
