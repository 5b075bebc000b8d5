//! Gauss–Jordan elimination over a finite field that is not prime, or a user's field, by halves, so that its `n³` products are nearly all
//! in the field's matrix product.

use std::ops::Range;

use crate::arith::{Shape, Want};
use crate::matrix::{Matrix, Solution, entrywise, permutation};
use crate::options::Algorithm;
use crate::progress::checkpoint;
use crate::ring::{Ground, RingKind, Units, kind};
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::route::sizes::Minor;
use crate::tower::Coordinates;
use crate::tuning::fields::{SWEEP_ENTRY_PRODUCTS, TOWER_PANEL, WORD_PANEL};

pub(crate) fn plan<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    let is_finite = || Coordinates::new(query.over.ring).is_some_and(|ring| matches!(ring.ground, Ground::Residues(_)));
    if !query.problem.is_constant() || !(query.is_counted() || is_finite()) || !query.over.is_field() {
        return None;
    }
    let entries = query.problem.matrix.dense_size();
    let cost = Cost::new(nanoseconds(query), 3.0 * entries * query.sizes().bytes(Minor::ENTRY));
    let outline = Outline::new("elimination: Gauss–Jordan's by halves, in the field", cost);
    Some(Plan::method(Algorithm::Elimination, outline, |over, problem, _| {
        let field = over.units.expect("it was planned over a field");
        let a = problem.matrix.borrowed().into_dense(over.ring).into_constant(&field);
        let (det, matrix) = minors(field, a, problem.want);
        Ok(Solution::new(vec![det], Some(matrix)))
    }))
}

/// The time of one elimination of the query's shape, if its entries were constants.
pub(super) fn nanoseconds<E: Clone>(query: &Query<E>) -> f64 {
    let (a, n) = (&query.problem.matrix, query.n());
    let updated = if query.problem.want == Want::Adjugate { n } else { a.rows() - n / 2 };
    let constant = Minor { rows: 0, products: 1.0 };
    let time = |rows, inner| query.sizes().product(Shape { rows, inner, columns: a.columns() }, constant, constant);
    let by_rows = updated as f64 * time(1, 1);
    (n as f64 * by_rows).min(SWEEP_ENTRY_PRODUCTS * by_rows + time(updated, n))
}

/// Operations on the columns turn each row of the square into a row of the identity. In its place the row of their
/// product is kept, so the same steps invert the square and leave the border's Schur complement.
struct Sweep<'f, E> {
    field: &'f dyn Units<Element = E>,
    a: Vec<E>,
    width: usize,
    /// The column of each row's pivot. A row that depends on earlier ones has none.
    pivots: Vec<Option<usize>>,
    /// The columns of the square that hold no pivot yet.
    free: Vec<bool>,
    product: E,
    /// Up to this many rows are taken one at a time.
    panel: usize,
}

impl<E: Clone> Sweep<'_, E> {
    fn pivot(&mut self, i: usize) {
        let (field, row) = (self.field, &mut self.a[i * self.width..][..self.width]);
        let Some(j) = row.iter().zip(&self.free).position(|(x, &free)| free && !field.is_zero(x)) else { return };
        let inverse = field.invert(&row[j]).expect("the ring is a field");
        self.product = field.mul(&self.product, &row[j]);
        entrywise::scale(&field, row, &field.neg(&inverse));
        row[j] = inverse;
        self.pivots[i] = Some(j);
        self.free[j] = false;
    }

    /// Does to the `targets` the operations that the `sources` hold.
    fn apply(&mut self, sources: Range<usize>, targets: Range<usize>) {
        let (field, width, pivots) = (self.field, self.width, &self.pivots[sources.clone()]);
        if targets.is_empty() {
            return;
        }
        let places = [sources, targets].map(|rows| rows.start * width..rows.end * width);
        let [sources, targets] = self.a.get_disjoint_mut(places).expect("the rows are distinct");
        let take = |row: &mut [E], pivot: Option<usize>| {
            pivot.map_or_else(|| field.zero(), |j| std::mem::replace(&mut row[j], field.zero()))
        };
        if let [pivot] = pivots {
            for row in targets.chunks_exact_mut(width) {
                let factor = take(row, *pivot);
                field.add_multiple(row, &factor, sources);
            }
            return;
        }
        checkpoint();
        let mut factors = Vec::with_capacity(targets.len() / width * pivots.len());
        targets.chunks_exact_mut(width).for_each(|row| factors.extend(pivots.iter().map(|&pivot| take(row, pivot))));
        let shape = Shape { rows: targets.len() / width, inner: pivots.len(), columns: width };
        entrywise::add_to(&field, targets, &field.matrix_product(shape, &factors, sources));
    }

    /// Afterwards these rows hold the product of their operations.
    fn sweep(&mut self, rows: Range<usize>) {
        if rows.len() <= self.panel {
            for i in rows.clone() {
                self.pivot(i);
                self.apply(i..i + 1, rows.start..i);
                self.apply(i..i + 1, i + 1..rows.end);
            }
            return;
        }
        let [first, second] = [rows.start..rows.start + rows.len() / 2, rows.start + rows.len() / 2..rows.end];
        self.sweep(first.clone());
        self.apply(first.clone(), second.clone());
        self.sweep(second.clone());
        self.apply(second, first);
    }

    /// Sweeps the square, and updates only the rows below each pivot.
    fn forward(&mut self) {
        let (n, mut start) = (self.pivots.len(), 0);
        while start < n {
            let end = start + if n - start > 2 * self.panel { (n - start).div_ceil(4) } else { 1 };
            self.sweep(start..end);
            self.apply(start..end, end..self.a.len() / self.width);
            start = end;
        }
    }

    /// With `ε` as the pivot that row `i` lacks in column `j`, the last step divides by `ε`, and the determinant is a
    /// multiple of it. This leaves what their product is at `ε = 0`.
    fn sweep_at_zero(&mut self, i: usize, j: usize) {
        let (field, width) = (self.field, self.width);
        self.a[i * width + j] = field.one();
        let mut limit: Vec<E> = self.a[i * width..][..width].iter().map(|x| field.neg(x)).collect();
        limit[j] = field.one();
        for row in self.a.chunks_exact_mut(width) {
            let factor = row[j].clone();
            row.fill(field.zero());
            field.add_multiple(row, &factor, &limit);
        }
        self.pivots[i] = Some(j);
    }
}

/// The determinant and the wanted minors, at any rank, for a square that is not empty.
pub(super) fn minors<E: Clone>(field: &dyn Units<Element = E>, a: Matrix<E>, want: Want) -> (E, Matrix<E>) {
    let (n, width) = (a.rows() - want.border().0, a.columns());
    let (rows, columns) = want.dimensions(n);
    let panel = if matches!(kind(&field), RingKind::Finite(..)) { WORD_PANEL } else { TOWER_PANEL };
    let (a, pivots, free) = (a.into_entries(), vec![None; n], vec![true; n]);
    let mut state = Sweep { field, a, width, pivots, free, product: field.one(), panel };
    if want == Want::Adjugate {
        state.sweep(0..n)
    } else {
        state.forward()
    }

    let dependent = state.pivots.iter().position(Option::is_none).zip(state.free.iter().position(|&free| free));
    dependent.into_iter().for_each(|(i, j)| state.sweep_at_zero(i, j));
    let Some(pivots): Option<Vec<usize>> = state.pivots.iter().copied().collect() else {
        return (field.zero(), Matrix::from_fn(rows, columns, |_, _| field.zero()));
    };
    let scale = if permutation::is_odd(&pivots) { field.neg(&state.product) } else { state.product };
    let holders = permutation::inverse(&pivots);
    let place = |i: usize, j: usize| match want {
        Want::Adjugate => holders[i] * width + pivots[j],
        _ => (n + i) * width + n + j,
    };
    let matrix = Matrix::from_fn(rows, columns, |i, j| field.mul(&state.a[place(i, j)], &scale));
    (if dependent.is_some() { field.zero() } else { scale }, matrix)
}
