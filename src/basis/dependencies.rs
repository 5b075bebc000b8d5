//! Which of some constant rows are independent of those before them, and how the others depend on those.
//!
//! Gauss–Jordan elimination runs in place and by halves of the rows, so most of its work is in matrix products.

use std::ops::Range;

use crate::arith::Shape;
use crate::matrix::{Matrix, entrywise};
use crate::progress::checkpoint;
use crate::ring::Units;
use crate::tuning::bases;

/// The rows of a constant matrix that are independent of those before them.
pub(crate) fn independent_rows<R: Units>(field: &R, a: &Matrix<R::Element>) -> Vec<usize> {
    let mut dependencies = Dependencies::new();
    dependencies.find(field, (0..a.rows()).map(|i| (i, a.row(i))), a.columns());
    dependencies.pivots
}

/// It keeps its memory from one [search](Self::find) to the next.
pub(super) struct Dependencies<E> {
    pub pivots: Vec<usize>,
    pub dependents: Vec<usize>,
    /// For each dependent row, the multiples of the pivot rows whose addition clears it.
    pub combinations: Vec<E>,
    columns: usize,
    /// The rows so far. A cleared column would hold zeros, so it holds the multiple of its pivot row that each has taken.
    work: Vec<E>,
    /// The place in `work` of each pivot row, and the column that it clears. It is scaled to have −1 there.
    places: Vec<usize>,
    leads: Vec<usize>,
    is_cleared: Vec<bool>,
    factors: Vec<E>,
}

impl<E: Clone> Dependencies<E> {
    pub fn new() -> Self {
        Self {
            pivots: Vec::new(),
            dependents: Vec::new(),
            combinations: Vec::new(),
            columns: 0,
            work: Vec::new(),
            places: Vec::new(),
            leads: Vec::new(),
            is_cleared: Vec::new(),
            factors: Vec::new(),
        }
    }

    /// Takes these numbered rows in their order.
    pub fn find<'a, R: Units<Element = E>>(
        &mut self,
        field: &R,
        rows: impl Iterator<Item = (usize, &'a [E])>,
        columns: usize,
    ) where
        E: 'a,
    {
        [&mut self.pivots, &mut self.dependents, &mut self.places, &mut self.leads].into_iter().for_each(Vec::clear);
        [&mut self.work, &mut self.combinations].into_iter().for_each(Vec::clear);
        self.columns = columns;
        self.is_cleared.clear();
        self.is_cleared.resize(columns, false);
        for (number, row) in rows {
            self.dependents.push(number);
            self.work.extend_from_slice(row);
        }
        self.eliminate(field, 0..self.dependents.len());

        let Self { pivots, dependents, combinations, work, places, leads, .. } = self;
        let mut place = 0;
        dependents.retain(|&number| {
            let is_pivot = places.get(pivots.len()) == Some(&place);
            if is_pivot {
                pivots.push(number);
            } else {
                combinations.extend(leads.iter().map(|&lead| work[place * columns + lead].clone()));
            }
            place += 1;
            !is_pivot
        });
    }

    /// Finds the pivots among these rows, which the earlier pivots have cleared, and clears each other with them.
    fn eliminate<R: Units<Element = E>>(&mut self, field: &R, rows: Range<usize>) {
        if rows.is_empty() || self.leads.len() == self.columns {
            return;
        }
        if rows.len() == 1 {
            return self.try_pivot(field, rows.start);
        }
        let (middle, first) = (rows.start + rows.len() / 2, self.leads.len());
        self.eliminate(field, rows.start..middle);
        let second = self.leads.len();
        self.clear(field, middle..rows.end, |_, place| place, first..second);
        self.eliminate(field, middle..rows.end);
        self.clear(field, first..second, |places, pivot| places[pivot], second..self.leads.len());
    }

    fn try_pivot<R: Units<Element = E>>(&mut self, field: &R, place: usize) {
        let row = &mut self.work[place * self.columns..][..self.columns];
        let mut nonzero = row.iter().enumerate().filter(|&(j, x)| !self.is_cleared[j] && !field.is_zero(x));
        let Some((lead, inverse)) = nonzero.find_map(|(j, x)| Some((j, field.invert(x)?))) else { return };
        row[lead] = field.one();
        entrywise::scale(field, row, &field.neg(&inverse));
        self.is_cleared[lead] = true;
        self.places.push(place);
        self.leads.push(lead);
    }

    /// Clears the columns of these pivots in some rows, whose places `place_of` finds from those of the pivots.
    fn clear<R: Units<Element = E>>(
        &mut self,
        field: &R,
        targets: Range<usize>,
        place_of: fn(&[usize], usize) -> usize,
        pivots: Range<usize>,
    ) {
        let Self { columns: n, ref mut work, ref places, ref leads, ref mut factors, .. } = *self;
        let shape = Shape { rows: targets.len(), inner: pivots.len(), columns: n };
        if shape.left() == 0 {
            return;
        }
        let rows = targets.map(|target| place_of(places, target) * n);
        factors.clear();
        for row in rows.clone() {
            factors.extend(leads[pivots.clone()].iter().map(|j| std::mem::replace(&mut work[row + j], field.zero())));
        }
        (shape.left() > bases::FEW_MULTIPLES).then(checkpoint);
        let nonzero = factors.iter().filter(|x| !field.is_zero(x)).count();
        if nonzero > bases::FEW_MULTIPLES.max(shape.left() / bases::SPARSE_MULTIPLES) {
            let mut sources = Vec::with_capacity(shape.right());
            places[pivots].iter().for_each(|place| sources.extend_from_slice(&work[place * n..][..n]));
            let updates = field.matrix_product(shape, factors, &sources);
            return rows
                .zip(updates.chunks(n))
                .for_each(|(row, update)| entrywise::add_to(field, &mut work[row..row + n], update));
        }
        for (row, factors) in rows.zip(factors.chunks(shape.inner)) {
            for (place, factor) in places[pivots.clone()].iter().zip(factors).filter(|(_, x)| !field.is_zero(x)) {
                let [target, source] = work
                    .get_disjoint_mut([row..row + n, place * n..(place + 1) * n])
                    .expect("no pivot row is among its own targets");
                field.add_multiple(target, factor, source);
            }
        }
    }
}
