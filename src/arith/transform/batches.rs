//! Values that stay transformed between products, with lanes across points.
//!
//! A transform has its lanes across entries. One transposition after it serves every later product, whatever its shape.

use std::ops::Range;

use bytemuck::Zeroable;
use ndarray::{ArrayView2, ArrayViewMut2, Axis};

use crate::arith::lanes::batch::{BatchLayout, transpose};
use crate::arith::lanes::strips::{gather, scatter};
use crate::arith::lanes::table::{Table, grid_mut, row, row_mut};
use crate::arith::lanes::vector::{Lanes, MAX_WIDTH, with_lanes};
use crate::arith::linear::pointwise::multiply_batch;
use crate::arith::transform::ntt::{Ntt, over_size};
use crate::arith::transform::tft::Direction;
use crate::arith::{Modulus, parallel};
use crate::memory;
use crate::tuning::kernels;

/// The values of a matrix: a row for each batch of points, and in it a vector for each entry.
pub(crate) struct Batches {
    table: Table,
    columns: usize,
}

/// A block of a transformed matrix.
pub(crate) struct Region<'a, Values> {
    pub values: &'a Values,
    pub rows: Range<usize>,
    pub columns: Range<usize>,
}

/// One product of a sum, at the first `points` points. It adds nothing at the others.
pub(crate) struct Pointwise<'a, Values> {
    pub left: Region<'a, Values>,
    pub right: Region<'a, Values>,
    pub points: usize,
}

/// The transforms of a prime that has the roots. Every count of points is a multiple of the lanes.
pub(crate) struct BatchNtt {
    pub prime: Modulus,
    ntt: Ntt,
}

impl BatchNtt {
    pub fn new(prime: Modulus, most_points: usize) -> Self {
        Self { prime, ntt: Ntt::new(prime, most_points) }
    }

    /// From a matrix with so many `columns`, and at most `points` coefficients.
    pub fn values(
        &self,
        coefficients: ArrayView2<u64>,
        columns: usize,
        points: usize,
        direction: Direction,
    ) -> Batches {
        let table = with_lanes!(self.prime, |lanes| self.values_on(lanes, coefficients, points, direction));
        Batches { table, columns }
    }

    /// The first `length` coefficients of a sum of products of one shape.
    pub fn sum(&self, terms: &[Pointwise<Batches>], length: usize, direction: Direction) -> Vec<u64> {
        let (rows, columns) = (terms[0].left.rows.len(), terms[0].right.columns.len());
        let mut sum = parallel::zeros(length * rows * columns);
        // A few rows at a time, since their values can be many times the coefficients that are wanted.
        let height = (kernels::BAND_ENTRIES / columns).max(kernels::BAND_ROWS);
        let mut all = grid_mut(&mut sum, length, rows * columns);
        for (top, band) in (0..rows).step_by(height).zip(all.axis_chunks_iter_mut(Axis(1), height * columns)) {
            let rows = top..rows.min(top + height);
            with_lanes!(self.prime, |lanes| self.coefficients(lanes, &products(lanes, terms, rows), direction, band));
        }
        sum
    }

    fn values_on<F: Lanes>(&self, lanes: F, source: ArrayView2<u64>, points: usize, direction: Direction) -> Table {
        let ((length, entries), room) = (source.dim(), points.next_power_of_two());
        let mut table = Table::new(self.prime, points / F::WIDTH, entries * F::WIDTH);
        let (mut target, (pitch, width)) = (table.view_mut::<F::Word>(), group::<F>(room, entries));
        let groups =
            source.axis_chunks_iter(Axis(1), width).zip(target.axis_chunks_iter_mut(Axis(1), width * F::WIDTH));
        let scratch = || memory::zeroed::<F::Vector>(width / F::WIDTH * pitch);
        parallel::for_each(points * entries, groups, scratch, |buffer, (source, mut target)| {
            gather(lanes, source, false, buffer, pitch);
            for (first, strip) in (0..source.ncols()).step_by(F::WIDTH).zip(buffer.chunks_exact_mut(pitch)) {
                let strip = &mut strip[..room];
                if direction == Direction::Plain {
                    self.ntt.twiddles.evaluate(lanes, strip, length, points);
                } else {
                    strip[length..points].fill(Zeroable::zeroed());
                    let factor = lanes.factor(over_size(self.prime, 1, room));
                    lanes.run(
                        #[inline(always)]
                        || {
                            for x in &mut strip[..length] {
                                *x = lanes.scale(*x, factor);
                            }
                        },
                    );
                    self.ntt.twiddles.weigh(lanes, strip, points);
                }
                into_batches(lanes, &strip[..points], target.view_mut(), first);
            }
        });
        table
    }

    fn coefficients<F: Lanes>(&self, lanes: F, table: &Table, direction: Direction, mut target: ArrayViewMut2<u64>) {
        let source = table.view::<F::Word>();
        let (points, entries) = (source.nrows() * F::WIDTH, source.ncols() / F::WIDTH);
        let (room, length) = (points.next_power_of_two(), target.nrows());
        let (pitch, width) = group::<F>(room, entries);
        let size = if direction == Direction::Plain { room } else { 1 };
        let factor = lanes.factor(over_size(self.prime, lanes.radix(), size));
        let groups =
            source.axis_chunks_iter(Axis(1), width * F::WIDTH).zip(target.axis_chunks_iter_mut(Axis(1), width));
        let scratch = || memory::zeroed::<F::Vector>(width / F::WIDTH * pitch);
        parallel::for_each(points * entries, groups, scratch, |buffer, (source, target)| {
            for (first, strip) in (0..target.ncols()).step_by(F::WIDTH).zip(buffer.chunks_exact_mut(pitch)) {
                let strip = &mut strip[..room];
                from_batches(lanes, source, first, &mut strip[..points]);
                match direction {
                    Direction::Plain => self.ntt.twiddles.interpolate(lanes, strip, points),
                    Direction::Transposed => self.ntt.twiddles.images(lanes, strip, length, points),
                }
            }
            scatter(lanes, buffer, pitch, Some(factor), target);
        });
    }
}

/// The vectors from one strip to the next, and the entries that are copied at once.
fn group<F: Lanes>(room: usize, entries: usize) -> (usize, usize) {
    let fitting = kernels::BATCH_STRIP_BYTES / (room * size_of::<F::Vector>());
    (room | 1, fitting.min(kernels::GROUP_STRIPS).min(entries.div_ceil(F::WIDTH)).max(1) * F::WIDTH)
}

/// Puts the values of a strip in the rows of `batches`, from the entry `first` on. A sum of products has no room for loose
/// values, so they become residues.
fn into_batches<F: Lanes>(lanes: F, strip: &[F::Vector], mut batches: ArrayViewMut2<F::Word>, first: usize) {
    lanes.run(
        #[inline(always)]
        move || {
            for (batch, values) in strip.chunks_exact(F::WIDTH).enumerate() {
                let mut square = [Zeroable::zeroed(); MAX_WIDTH];
                for (slot, &value) in square.iter_mut().zip(values) {
                    *slot = lanes.tighten(value);
                }
                let vectors: &mut [F::Vector] = &mut bytemuck::cast_slice_mut(row_mut(&mut batches, batch))[first..];
                let square = &transpose(lanes, square)[..F::WIDTH];
                match vectors.get_mut(..F::WIDTH) {
                    Some(whole) => whole.copy_from_slice(square),
                    None => vectors.copy_from_slice(&square[..vectors.len()]),
                }
            }
        },
    );
}

/// Undoes [`into_batches`].
fn from_batches<F: Lanes>(lanes: F, batches: ArrayView2<F::Word>, first: usize, strip: &mut [F::Vector]) {
    lanes.run(
        #[inline(always)]
        move || {
            for (batch, values) in strip.chunks_exact_mut(F::WIDTH).enumerate() {
                let vectors: &[F::Vector] = &bytemuck::cast_slice(row(&batches, batch))[first..];
                let mut square = [Zeroable::zeroed(); MAX_WIDTH];
                match vectors.get(..F::WIDTH) {
                    Some(whole) => square[..F::WIDTH].copy_from_slice(whole),
                    None => square[..vectors.len()].copy_from_slice(vectors),
                }
                values.copy_from_slice(&transpose(lanes, square)[..F::WIDTH]);
            }
        },
    );
}

impl Region<'_, Batches> {
    /// The vectors at one batch of points, from this entry of the block on.
    fn vectors<F: Lanes>(&self, batch: usize, i: usize, j: usize) -> &[F::Vector] {
        let vectors: &[F::Vector] = bytemuck::cast_slice(row(&self.values.table.view::<F::Word>(), batch));
        &vectors[(self.rows.start + i) * self.values.columns + self.columns.start + j..]
    }

    /// Copies these of the block's rows and columns, at one batch of points.
    fn pack<F: Lanes>(
        &self,
        lanes: F,
        batch: usize,
        [rows, columns]: [Range<usize>; 2],
        layout: BatchLayout,
        panel: &mut [F::Vector],
    ) {
        let (vectors, pitch) = (self.vectors::<F>(batch, rows.start, columns.start), self.values.columns);
        lanes.run(
            #[inline(always)]
            || {
                for i in 0..rows.len() {
                    for (j, &vector) in vectors[i * pitch..][..columns.len()].iter().enumerate() {
                        panel[i * layout.down + j * layout.across] = vector;
                    }
                }
            },
        );
    }
}

/// A band of rows of the sum, divided by `R`. At each batch it is one product, of the left factors side by side and the right ones
/// above each other. Those are copied in panels that stay in cache.
fn products<F: Lanes>(lanes: F, terms: &[Pointwise<Batches>], band: Range<usize>) -> Table {
    let (rows, columns) = (band.len(), terms[0].right.columns.len());
    let points = terms.iter().map(|term| term.points).max().unwrap_or(0);
    let inner_at = |point: usize| -> usize {
        terms.iter().filter(|term| term.points > point).map(|term| term.left.columns.len()).sum()
    };
    let depth = inner_at(0);
    let fitting =
        |bytes: usize| (bytes / (depth * size_of::<F::Vector>())).max(1).next_multiple_of(kernels::PANEL_LINES);
    let (height, width) =
        (rows.min(fitting(kernels::LEFT_PANEL_BYTES)), columns.min(fitting(kernels::RIGHT_PANEL_BYTES)));
    let mut table = Table::new(lanes.modulus(), points / F::WIDTH, rows * columns * F::WIDTH);
    let mut target = table.view_mut::<F::Word>();
    let scratch = || [height, width].map(|count| memory::zeroed::<F::Vector>(count * (depth | 1)));
    let batches = target.axis_chunks_iter_mut(Axis(0), 1).enumerate();
    parallel::for_each(points * rows * depth * columns / 4, batches, scratch, |[a, b], (batch, mut target)| {
        let sums: &mut [F::Vector] = bytemuck::cast_slice_mut(row_mut(&mut target, 0));
        let (inner, present) = (inner_at(batch * F::WIDTH), terms.iter().filter(|term| term.points > batch * F::WIDTH));
        for first in (0..columns).step_by(width) {
            let (right, mut at) = (BatchLayout::by_columns(inner, width.min(columns - first)), 0);
            for Pointwise { right: factor, .. } in present.clone() {
                factor.pack(lanes, batch, [0..factor.rows.len(), first..first + right.columns], right, &mut b[at..]);
                at += factor.rows.len();
            }
            let product = |rows: usize| BatchLayout { rows, columns: right.columns, down: columns, across: 1 };
            if let [Pointwise { left: only, .. }] = terms {
                // Its rows are whole already.
                let left = BatchLayout { rows, columns: inner, down: only.values.columns, across: 1 };
                multiply_batch(
                    lanes,
                    [left, right, product(rows)],
                    only.vectors::<F>(batch, band.start, 0),
                    b,
                    &mut sums[first..],
                );
                continue;
            }
            for top in (0..rows).step_by(height) {
                let (left, mut at) = (BatchLayout::by_rows(height.min(rows - top), inner), 0);
                let from = band.start + top;
                for Pointwise { left: factor, .. } in present.clone() {
                    factor.pack(lanes, batch, [from..from + left.rows, 0..factor.columns.len()], left, &mut a[at..]);
                    at += factor.columns.len();
                }
                multiply_batch(lanes, [left, right, product(left.rows)], a, b, &mut sums[top * columns + first..]);
            }
        }
    });
    table
}
