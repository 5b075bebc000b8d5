//! Determinants and adjugates of many matrices over a prime field, one in each lane.
//!
//! Gauss–Jordan elimination runs in place and recursively by columns, so nearly all its work is in
//! long dot products. Each lane pivots for itself, by row swaps under a mask. Where the next 4 × 4 block on the
//! diagonal is invertible in every lane, it is the pivot, which saves three inversions and half the reductions.
//!
//! A lane that finds no pivot in column `k` takes 1 for it, and so inverts a nearby matrix `A'`.
//! With `W` the inverse and `k_1 < … < k_t` those columns, the Woodbury identity gives
//!
//! `adj A = det A' · Π W[k_j, k_(j+1)] · (column k_1 of W)·(row k_t of W)`,
//!
//! which is zero by itself at corank 2 or more. A singular matrix thus costs what any other does.

use std::cell::Cell;
use std::ops::Range;

use bytemuck::Zeroable;
use ndarray::{ArrayView2, ArrayViewMut2, Axis};

use crate::arith::lanes::batch::BatchLayout;
use crate::arith::lanes::masks::{Mask, any, invert, select, zero_lanes};
use crate::arith::lanes::tile::Dots;
use crate::arith::lanes::vector::Lanes;
use crate::arith::linear::cofactors::{self, Block};
use crate::arith::parallel;
use crate::progress::Progress;
use crate::tuning::kernels;

/// What is wanted of a matrix `A`, beside its determinant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Want {
    Det,
    Adjugate,
    /// `det A·D − C·adj A·B`, where the input is `[[A, B], [C, D]]` and `D` has these dimensions.
    /// Each of its entries is a determinant of `A` with one row and one column of the border.
    Border {
        rows: usize,
        columns: usize,
    },
}

impl Want {
    pub fn border(self) -> (usize, usize) {
        if let Self::Border { rows, columns } = self { (rows, columns) } else { (0, 0) }
    }

    /// The dimensions of the result for an `n × n` matrix.
    pub fn dimensions(self, n: usize) -> (usize, usize) {
        if self == Self::Adjugate { (n, n) } else { self.border() }
    }
}

/// Roughly the word operations of an elimination at so many points.
pub(crate) fn operations(n: usize, points: usize) -> usize {
    points * n * n * (n + kernels::ELIMINATION_OVERHEAD) / kernels::PRODUCTS_PER_OPERATION
}

/// Writes the determinant of the `n × n` matrix in each row of `values`, for `n ≥ 1`. For as many rows as `results` has,
/// it also writes what is wanted.
pub(crate) fn eliminate<F: Lanes>(
    lanes: F,
    n: usize,
    want: Want,
    values: ArrayView2<F::Word>,
    dets: &mut [u64],
    mut results: ArrayViewMut2<u64>,
    progress: Progress,
) {
    debug_assert!(n >= 1);
    debug_assert_eq!(dets.len(), values.nrows());
    let points = values.nrows();
    let (border_rows, border_columns) = want.border();
    let layout = BatchLayout::by_rows(n + border_rows, n + border_columns);
    let progress = progress.one_of(points.div_ceil(F::WIDTH));
    let results = results.axis_chunks_iter_mut(Axis(0), F::WIDTH).map(Some).chain(std::iter::repeat_with(|| None));
    let batches = values.axis_chunks_iter(Axis(0), F::WIDTH).zip(dets.chunks_mut(F::WIDTH)).zip(results);
    parallel::for_each(
        operations(n, points),
        batches,
        || Batch::new(lanes, n, layout),
        |batch, ((values, dets), results)| {
            if progress.finish().is_err() {
                return;
            }
            let results = results.filter(|results| !results.is_empty());
            batch.reduce(values, if results.is_some() { want } else { Want::Det });
            F::store(batch.dets(), dets);
            if let Some(results) = results {
                batch.write_result(want, results);
            }
        },
    );
}

/// One matrix in each lane, part of the way through its elimination.
///
/// A cleared column would be a column of the identity, so its place holds the same column of the
/// transformation that cleared it. Once all `n` are cleared, the matrix has thus become its inverse.
struct Batch<F: Lanes> {
    lanes: F,
    n: usize,
    layout: BatchLayout,
    /// Entry `(i, j)` lies at `i·pitch + j`.
    pitch: usize,
    entries: Vec<F::Vector>,
    /// The pivot rows of one update, by columns.
    pivot_rows: Vec<F::Vector>,
    /// The two rows of each swap so far, and the lanes that made it.
    swaps: Vec<(usize, usize, Mask<F>)>,
    /// Each column in which some lanes took 1 for a pivot, in increasing order, and those lanes.
    missing_pivots: Vec<(usize, Mask<F>)>,
    /// The signed product of the pivots so far.
    det: F::Vector,
    radix_squared: u64,
}

impl<F: Lanes> Batch<F> {
    fn new(lanes: F, n: usize, layout: BatchLayout) -> Self {
        Self {
            lanes,
            n,
            layout,
            pitch: layout.down,
            entries: layout.buffer::<F>(),
            pivot_rows: Vec::new(),
            swaps: Vec::new(),
            missing_pivots: Vec::new(),
            det: Zeroable::zeroed(),
            radix_squared: lanes.modulus().pow(lanes.radix(), 2),
        }
    }

    fn load(&mut self, values: ArrayView2<F::Word>) {
        let lanes = self.lanes;
        self.layout.gather(lanes, values, &mut self.entries);
        self.swaps.clear();
        self.missing_pivots.clear();
        // Plain residues are read as the Montgomery form of A/R. This start cancels the powers of R.
        self.det = lanes.constant(lanes.modulus().pow(lanes.radix(), self.n as u64 - 1));
    }

    /// Loads the matrices, and clears as much of them as `want` needs.
    fn reduce(&mut self, values: ArrayView2<F::Word>, want: Want) {
        self.load(values);
        if self.is_expanded(want) {
            return self.expand_whole();
        }
        if want == Want::Adjugate {
            return self.sweep_both_ways();
        }
        self.sweep_forward();
        // The formula for singular lanes needs the inverse, which a forward sweep does not leave.
        if want != Want::Det && !self.missing_pivots.is_empty() {
            self.load(values);
            self.sweep_both_ways();
        }
    }

    /// Puts the adjugates, or the bordered determinants, of a reduced batch in the rows of `target`.
    fn write_result(&mut self, want: Want, target: ArrayViewMut2<u64>) {
        let corner = if want == Want::Adjugate { 0 } else { self.n };
        if !self.is_expanded(want) {
            self.multiply_by_det(corner);
        }
        let (rows, columns) = want.dimensions(self.n);
        let result = &self.entries[corner * self.pitch + corner..];
        BatchLayout { rows, columns, ..self.layout }.scatter(self.lanes, result, target);
    }

    /// Whether the matrix is one block, whose cofactors are the whole answer.
    fn is_expanded(&self, want: Want) -> bool {
        self.n <= cofactors::SIZE && want.border() == (0, 0)
    }

    /// The block on the diagonal in these columns, completed by the identity.
    fn diagonal_block(&self, columns: &Range<usize>) -> Block<F> {
        let mut block = [[F::Vector::zeroed(); cofactors::SIZE]; cofactors::SIZE];
        for (i, row) in block.iter_mut().enumerate() {
            if i < columns.len() {
                row[..columns.len()]
                    .copy_from_slice(&self.entries[(columns.start + i) * self.pitch..][columns.clone()]);
            } else {
                row[i] = self.lanes.constant(self.lanes.radix());
            }
        }
        block
    }

    /// Replaces a matrix of one block with its adjugate.
    fn expand_whole(&mut self) {
        let Self { lanes, n, pitch, .. } = *self;
        let (det, cofactors) = cofactors::expand(lanes, &self.diagonal_block(&(0..n)));
        lanes.run(
            #[inline(always)]
            || {
                for (j, column) in cofactors[..n].iter().enumerate() {
                    for (i, &cofactor) in column[..n].iter().enumerate() {
                        self.entries[i * pitch + j] = lanes.mul(cofactor, self.det);
                    }
                }
                self.det = lanes.mul(self.det, det);
            },
        );
    }

    /// Clears the columns whole, which leaves the inverse, and the Schur complement in the border.
    fn sweep_both_ways(&mut self) {
        self.eliminate(0..self.n, 0);
        self.update(0..self.n, self.n..self.layout.columns, 0);
    }

    /// Clears the columns below the diagonal only, which leaves the Schur complement in the border.
    fn sweep_forward(&mut self) {
        for start in (0..self.n).step_by(kernels::BATCH_PANEL) {
            let end = self.n.min(start + kernels::BATCH_PANEL);
            self.eliminate(start..end, start);
            self.update(start..end, end..self.layout.columns, end);
        }
    }

    /// The determinants as plain residues. A lane that lacked a pivot is singular.
    fn dets(&self) -> F::Vector {
        let lanes = self.lanes;
        let det = lanes.run(
            #[inline(always)]
            || lanes.mul(self.det, lanes.constant(self.radix_squared)),
        );
        self.missing_pivots.iter().fold(det, |det, &(_, mask)| select::<F>(mask, Zeroable::zeroed(), det))
    }

    /// Replaces these columns, from row `top` down, with those of the transformation that clears them.
    fn eliminate(&mut self, columns: Range<usize>, top: usize) {
        debug_assert!(top <= columns.start && columns.start < columns.end && columns.end <= self.n);
        if columns.len() == 1 {
            return self.pivot(columns.start, top);
        }
        if columns.len() == cofactors::SIZE && self.pivot_on_block(columns.start, top) {
            return;
        }
        let (left, right) = halves(columns);
        self.eliminate(left.clone(), top);
        self.update(left.clone(), right.clone(), top);
        self.eliminate(right.clone(), top);
        // The left half now holds a transformation, which that of the right half must follow.
        self.update(right, left, top);
    }

    /// Applies the transformation stored in the columns `pivots` to other columns, from row `top` down.
    fn update(&mut self, pivots: Range<usize>, columns: Range<usize>, top: usize) {
        debug_assert!(pivots.end <= columns.start || columns.end <= pivots.start);
        if columns.is_empty() || top == self.layout.rows {
            return;
        }
        let pivot_bytes = pivots.len() * columns.len() * size_of::<F::Vector>();
        if columns.len() > kernels::NARROW_UPDATE && pivot_bytes > kernels::PIVOT_BYTES {
            let (left, right) = halves(columns);
            self.update(pivots.clone(), left, top);
            self.update(pivots, right, top);
        } else {
            self.update_in_cache(pivots, columns, top);
        }
    }

    /// Moves the pivot rows out of these columns, which leaves zeros, and adds the transformation times those rows.
    fn update_in_cache(&mut self, pivots: Range<usize>, columns: Range<usize>, top: usize) {
        let Self { lanes, layout, pitch, .. } = *self;
        let depth = pivots.len();
        // An odd step spreads a pivot row over the sets of the cache.
        let step = depth | 1;
        if self.pivot_rows.len() < step * columns.len() {
            self.pivot_rows.resize(step * columns.len(), Zeroable::zeroed());
        }
        // The factors and the targets are different columns of the same rows, so they are shared as cells.
        let entries = Cell::from_mut(&mut self.entries[..]).as_slice_of_cells();
        let pivot_rows = &mut self.pivot_rows[..];
        lanes.run(
            #[inline(always)]
            move || {
                for (k, i) in pivots.clone().enumerate() {
                    for (j, entry) in entries[i * pitch..][columns.clone()].iter().enumerate() {
                        pivot_rows[j * step + k] = entry.replace(Zeroable::zeroed());
                    }
                }
                let pivot_rows = &*pivot_rows;
                let factors = &entries[top * pitch + pivots.start..];
                let targets = &entries[top * pitch + columns.start..];
                let dots = Dots {
                    rows: layout.rows - top,
                    columns: columns.len(),
                    left: |i| &factors[i * pitch..],
                    right: |j| &pivot_rows[j * step..][..depth],
                    lift: Cell::get,
                };
                dots.run(
                    lanes,
                    #[inline(always)]
                    |i, j, dot| {
                        let target = &targets[i * pitch + j];
                        target.set(lanes.add(target.get(), dot));
                    },
                );
            },
        );
    }

    /// Eliminates the one column `k`: its pivot `p` becomes `1/p`, and each other entry `a` becomes `−a/p`.
    fn pivot(&mut self, k: usize, top: usize) {
        let Self { lanes, layout, pitch, .. } = *self;
        lanes.run(
            #[inline(always)]
            move || {
                if any::<F>(zero_lanes::<F>(self.entries[k * pitch + k])) {
                    self.find_pivots(k);
                }
                let pivot = self.entries[k * pitch + k];
                debug_assert!(!any::<F>(zero_lanes::<F>(pivot)), "one zero would spoil the inverse of every lane");
                self.det = lanes.mul(self.det, pivot);
                let inverse = invert(lanes, pivot, self.radix_squared);
                let factor = lanes.neg(inverse);
                for i in top..layout.rows {
                    self.entries[i * pitch + k] = lanes.mul(self.entries[i * pitch + k], factor);
                }
                self.entries[k * pitch + k] = inverse;
            },
        );
    }

    /// As [`pivot`](Self::pivot), with the block `P` in the columns from `k` on: it becomes `P⁻¹`, and each other row
    /// `a` becomes `−a·P⁻¹`. If some lane has no such inverse, it changes nothing and says so.
    fn pivot_on_block(&mut self, k: usize, top: usize) -> bool {
        const SIZE: usize = cofactors::SIZE;
        let Self { lanes, layout, pitch, .. } = *self;
        let (det, mut columns) = cofactors::expand(lanes, &self.diagonal_block(&(k..k + SIZE)));
        lanes.run(
            #[inline(always)]
            move || {
                if any::<F>(zero_lanes::<F>(det)) {
                    return false;
                }
                self.det = lanes.mul(self.det, det);
                let inverse = invert(lanes, det, self.radix_squared);
                for (place, entry) in columns.as_flattened_mut().iter_mut().enumerate() {
                    let of_inverse = lanes.mul(*entry, inverse);
                    self.entries[(k + place % SIZE) * pitch + k + place / SIZE] = of_inverse;
                    *entry = lanes.neg(of_inverse);
                }
                for i in (top..layout.rows).filter(|i| !(k..k + SIZE).contains(i)) {
                    let targets = &mut self.entries[i * pitch + k..][..SIZE];
                    let row = [targets[0], targets[1], targets[2], targets[3]];
                    for (target, &column) in targets.iter_mut().zip(&columns) {
                        *target = cofactors::dot(lanes, row, column);
                    }
                }
                true
            },
        )
    }

    /// Makes entry `(k, k)` nonzero in every lane.
    #[inline(always)]
    fn find_pivots(&mut self, k: usize) {
        let Self { lanes, n, pitch, .. } = *self;
        let mut lacking = zero_lanes::<F>(self.entries[k * pitch + k]);
        for i in k + 1..n {
            let found = select::<F>(zero_lanes::<F>(self.entries[i * pitch + k]), Zeroable::zeroed(), lacking);
            if any::<F>(found) {
                for j in 0..self.layout.columns {
                    self.swap_lanes(k * pitch + j, i * pitch + j, found);
                }
                self.swaps.push((k, i, found));
                self.det = select::<F>(found, lanes.neg(self.det), self.det);
                lacking = select::<F>(found, Zeroable::zeroed(), lacking);
                if !any::<F>(lacking) {
                    return;
                }
            }
        }
        self.entries[k * pitch + k] = select::<F>(lacking, lanes.constant(lanes.radix()), self.entries[k * pitch + k]);
        debug_assert!(self.missing_pivots.last().is_none_or(|&(earlier, _)| earlier < k));
        self.missing_pivots.push((k, lacking));
    }

    #[inline(always)]
    fn swap_lanes(&mut self, a: usize, b: usize, mask: Mask<F>) {
        let (x, y) = (self.entries[a], self.entries[b]);
        (self.entries[a], self.entries[b]) = (select::<F>(mask, y, x), select::<F>(mask, x, y));
    }

    /// Turns the inverse into the adjugate, or from `corner` on, the Schur complement into the bordered determinants.
    fn multiply_by_det(&mut self, corner: usize) {
        let Self { lanes, n, pitch, .. } = *self;
        lanes.run(
            #[inline(always)]
            move || {
                let mut scale =
                    if self.missing_pivots.is_empty() { self.det } else { self.rank_one_in_singular_lanes() };
                if corner > 0 {
                    // These minors have two more rows than the adjugate's, and their rows need no unswapping.
                    scale = lanes.scale(scale, lanes.factor(self.radix_squared));
                    self.swaps.clear();
                }
                for entry in &mut self.entries[corner * pitch..] {
                    *entry = lanes.mul(*entry, scale);
                }
                // Swapping rows of a matrix swaps the columns of its inverse.
                while let Some((k, other, mask)) = self.swaps.pop() {
                    for i in 0..n {
                        self.swap_lanes(i * pitch + k, i * pitch + other, mask);
                    }
                }
            },
        );
    }

    /// Puts the outer product of the module's formula in the singular lanes, and returns the scalar before it.
    #[inline(always)]
    fn rank_one_in_singular_lanes(&mut self) -> F::Vector {
        let Self { lanes, layout, pitch, .. } = *self;
        let mut scale = self.det;
        // In the lanes that are singular so far: the column of the first missing pivot, and the row of the latest.
        let mut singular = Mask::<F>::zeroed();
        let mut column = vec![F::Vector::zeroed(); layout.rows];
        let mut row = vec![F::Vector::zeroed(); layout.columns];
        for &(k, mask) in &self.missing_pivots {
            // A lane that lacks a further pivot gains the factor W[k_j, k_(j+1)].
            let again = select::<F>(mask, singular, Zeroable::zeroed());
            scale = select::<F>(again, lanes.mul(scale, row[k]), scale);
            for (x, &entry) in column.iter_mut().zip(self.entries[k..].iter().step_by(pitch)) {
                *x = select::<F>(singular, *x, entry);
            }
            for (y, &entry) in row.iter_mut().zip(&self.entries[k * pitch..]) {
                *y = select::<F>(mask, entry, *y);
            }
            singular = select::<F>(mask, mask, singular);
        }
        for (entries, &x) in self.entries.chunks_exact_mut(pitch).zip(&column) {
            for (entry, &y) in entries.iter_mut().zip(&row) {
                *entry = select::<F>(singular, lanes.mul(x, y), *entry);
            }
        }
        scale
    }
}

/// Cuts two or more columns in two. The left half is whole blocks where it can be, or else a pair for the tiles.
fn halves(columns: Range<usize>) -> (Range<usize>, Range<usize>) {
    let unit = [cofactors::SIZE, 2].into_iter().find(|&unit| unit < columns.len()).unwrap_or(1);
    let width = (columns.len() / 2).next_multiple_of(unit);
    let middle = columns.start + width;
    debug_assert!(middle < columns.end);
    (columns.start..middle, middle..columns.end)
}
