//! Shifted minimal approximant bases: the rows `p` with `p·F = 0` modulo `x^order`.
//!
//! Giorgi, Jeannerod and Villard's divide and conquer, above the iteration that gains one order a step.
//! The basis is in shifted weak Popov form, with monic pivots on the diagonal. Its determinant is
//! exactly `x` to the total growth of the shifted degrees.

use super::Basis;
use super::dependencies::Dependencies;
use crate::arith::Shape;
use crate::error::Result;
use crate::matrix::{PolyMatrix, View, entrywise};
use crate::product::{multiply, multiply_range};
use crate::progress::Progress;
use crate::ring::Units;
use crate::tuning::bases;

/// Costs `log order` products of `m × m` matrices of degree `order`, for `m` rows.
pub(crate) fn basis<R: Units>(
    field: &R,
    f: View<R::Element>,
    order: usize,
    shift: &[i64],
    progress: Progress,
) -> Result<Basis<R::Element>> {
    debug_assert_eq!(shift.len(), f.rows);
    if f.entries() == 0 {
        return Ok(Basis { rows: PolyMatrix::identity(field, f.rows), degrees: shift.to_vec() });
    }
    if order <= bases::ITERATED_ORDER {
        progress.finish()?;
        return Ok(iterate(field, f, order, shift));
    }
    let half = order / 2;
    let first = basis(field, f, half, shift, progress.part(0.5))?;
    let residual = multiply_range(field, first.rows.view(), f, half..order);
    let second = basis(field, residual.view(), order - half, &first.degrees, progress.part(0.5))?;
    Ok(Basis { rows: multiply(field, second.rows.view(), first.rows.view()).trimmed(field), degrees: second.degrees })
}

/// At each order, the rows whose residual depends on rows of lower degree are cleared by them, and
/// the others are multiplied by `x`.
fn iterate<R: Units>(field: &R, f: View<R::Element>, order: usize, shift: &[i64]) -> Basis<R::Element> {
    let (m, n) = f.dimensions();
    let mut table = Table::new(field, f, order, shift);
    let mut by_degree: Vec<usize> = (0..m).collect();
    let mut dependencies = Dependencies::new();
    for k in 0..order {
        by_degree.sort_unstable_by_key(|&i| (table.degrees[i], i));
        dependencies.find(field, by_degree.iter().map(|&i| (i, table.residual(i, k))), n);
        if dependencies.pivots.is_empty() {
            continue;
        }
        table.clear_dependents(field, k, &dependencies);
        dependencies.pivots.iter().for_each(|&i| table.multiply_by_x(i, k));
        table.tighten_lengths(field);
    }
    table.into_basis()
}

/// An `m × m` basis `P` beside its `m × n` residual `P·F` modulo `x^order`, so that one row operation updates both.
///
/// A row holds the `order` coefficients of its residual, then the `order + 1` of its own. At step `k` the residual
/// is zero below degree `k`. Those coefficients are never read again, so they are not cleared.
struct Table<E> {
    m: usize,
    n: usize,
    /// Where the coefficients of `P` start in a row.
    own: usize,
    width: usize,
    entries: Vec<E>,
    /// The shifted degree of each row of `P`.
    degrees: Vec<i64>,
    /// The coefficients that each row of `P` has. The rest are zero.
    lengths: Vec<usize>,
    /// A copy of the pivot rows of one step.
    pivot_rows: Vec<E>,
}

impl<E: Clone> Table<E> {
    /// The identity, beside `F`.
    fn new<R: Units<Element = E>>(field: &R, f: View<E>, order: usize, shift: &[i64]) -> Self {
        let (m, n) = f.dimensions();
        let own = order * n;
        let width = own + (order + 1) * m;
        let mut entries = vec![field.zero(); m * width];
        for (i, row) in entries.chunks_exact_mut(width).enumerate() {
            (0..f.length.min(order)).for_each(|k| row[k * n..][..n].clone_from_slice(&f.layer(k)[i * n..][..n]));
            row[own + i] = field.one();
        }
        Self { m, n, own, width, entries, degrees: shift.to_vec(), lengths: vec![1; m], pivot_rows: Vec::new() }
    }

    /// The coefficient of degree `k` in row `i` of the residual.
    fn residual(&self, i: usize, k: usize) -> &[E] {
        &self.entries[i * self.width + k * self.n..][..self.n]
    }

    /// The coefficient of degree `k` in row `i` of the basis.
    fn coefficient(&self, i: usize, k: usize) -> &[E] {
        &self.entries[i * self.width + self.own + k * self.m..][..self.m]
    }

    /// Adds to each dependent row the multiples of the pivot rows that clear its residual of degree `k`.
    fn clear_dependents<R: Units<Element = E>>(&mut self, field: &R, k: usize, dependencies: &Dependencies<E>) {
        let Dependencies { pivots, dependents, combinations, .. } = dependencies;
        let pivot_length = pivots.iter().map(|&i| self.lengths[i]).max().unwrap_or(0);
        // All that can change: from the residual of the next degree to the top of the longest pivot row.
        let live = (k + 1) * self.n..self.own + pivot_length * self.m;
        self.pivot_rows.clear();
        for &i in pivots {
            self.pivot_rows.extend_from_slice(&self.entries[i * self.width..][live.clone()]);
        }
        let shape = Shape { rows: dependents.len(), inner: pivots.len(), columns: live.len() };
        debug_assert_eq!(combinations.len(), shape.left());
        let updates =
            (shape.left() > bases::FEW_MULTIPLES).then(|| field.matrix_product(shape, combinations, &self.pivot_rows));
        for (index, &i) in dependents.iter().enumerate() {
            let row = &mut self.entries[i * self.width..][live.clone()];
            if let Some(updates) = &updates {
                entrywise::add_to(field, row, &updates[index * live.len()..]);
            } else {
                let factors = &combinations[index * pivots.len()..];
                for (factor, pivot_row) in factors.iter().zip(self.pivot_rows.chunks_exact(live.len())) {
                    field.add_multiple(row, factor, pivot_row);
                }
            }
            self.lengths[i] = self.lengths[i].max(pivot_length);
        }
    }

    /// Multiplies row `i` by `x`, at step `k`.
    fn multiply_by_x(&mut self, i: usize, k: usize) {
        debug_assert!(self.lengths[i] <= k + 1, "a step adds at most one to the degree");
        self.degrees[i] += 1;
        self.lengths[i] += 1;
        let (residual, row) = self.entries[i * self.width..][..self.width].split_at_mut(self.own);
        // The top of the residual comes round to degree k, which is done with. That of the row is zero.
        residual[k * self.n..].rotate_right(self.n);
        row[..self.lengths[i] * self.m].rotate_right(self.m);
    }

    /// Lengths are bounds, and cancellation would let them drift upwards. No row of a basis is zero.
    fn tighten_lengths<R: Units<Element = E>>(&mut self, field: &R) {
        for i in 0..self.m {
            while self.coefficient(i, self.lengths[i] - 1).iter().all(|x| field.is_zero(x)) {
                self.lengths[i] -= 1;
            }
        }
    }

    fn into_basis(self) -> Basis<E> {
        let length = self.lengths.iter().copied().max().unwrap_or(0);
        let mut data = Vec::with_capacity(length * self.m * self.m);
        (0..length).for_each(|k| (0..self.m).for_each(|i| data.extend_from_slice(self.coefficient(i, k))));
        Basis { rows: PolyMatrix::from_parts(self.m, self.m, length, data), degrees: self.degrees }
    }
}
