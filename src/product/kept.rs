//! A series matrix that keeps its values from one product to the next.

use std::cell::{Cell, RefCell};
use std::ops::{Deref, Range};
use std::rc::Rc;

use crate::arith::tft::Direction;
use crate::arith::transform::batches::Batches;
use crate::matrix::{Matrix, PolyMatrix, SeriesMatrix, entrywise};
use crate::ring::Ring;

/// A factor of products in a [`SeriesRing`](super::SeriesRing): a series, or a window of one.
///
/// The window of `p` holds the value at `z = 1` of each `z^i·p`, truncated, for `i` below its own order. Those are the
/// top prefix sums of `p`, last first. They give that value for `q·p`, if the degree of `q` is below that order. So a
/// window times a polynomial of degree `t` is a middle product, and leaves a window whose order is lower by `t`.
pub(crate) struct Kept<E> {
    series: SeriesMatrix<E>,
    /// A window is a linear form, and goes through the transposed transform.
    pub(super) direction: Direction,
    /// The points that some later product will need.
    pub(super) reserved: Cell<usize>,
    /// A count of points, and the values there.
    pub(super) values: RefCell<Option<(usize, Rc<Values<E>>)>>,
}

pub(super) enum Values<E> {
    Words(Batches),
    Elements(PolyMatrix<E>),
}

/// Some rows and columns of a factor, which share its values.
pub(crate) struct Block<'a, E> {
    pub(super) whole: &'a Kept<E>,
    pub(super) rows: Range<usize>,
    pub(super) columns: Range<usize>,
}

impl<E> Deref for Kept<E> {
    type Target = SeriesMatrix<E>;

    fn deref(&self) -> &SeriesMatrix<E> {
        &self.series
    }
}

impl<E> From<SeriesMatrix<E>> for Kept<E> {
    fn from(series: SeriesMatrix<E>) -> Self {
        Self::new(series, Direction::Plain)
    }
}

impl<'a, E> From<&'a Kept<E>> for Block<'a, E> {
    fn from(whole: &'a Kept<E>) -> Self {
        Self { whole, rows: 0..whole.view().rows, columns: 0..whole.view().columns }
    }
}

impl<E> Kept<E> {
    pub(super) fn new(series: SeriesMatrix<E>, direction: Direction) -> Self {
        Self { series, direction, reserved: Cell::new(0), values: RefCell::new(None) }
    }

    pub fn is_window(&self) -> bool {
        self.direction == Direction::Transposed
    }

    pub fn into_series(self) -> SeriesMatrix<E> {
        self.series
    }

    /// Announces a product by so many coefficients, so that an earlier and shorter one transforms enough for both.
    pub fn reserve(&self, length: usize) {
        self.reserved.set((self.view().length + length.min(self.order())).saturating_sub(1));
    }

    pub fn in_rows(&self, rows: Range<usize>) -> Block<'_, E> {
        Block { rows, ..self.into() }
    }

    pub fn in_columns(&self, columns: Range<usize>) -> Block<'_, E> {
        Block { columns, ..self.into() }
    }

    /// A series from a series, and a window from a window. The `image` is linear, and treats all coefficients alike.
    pub fn map(&self, image: impl FnOnce(&SeriesMatrix<E>) -> SeriesMatrix<E>) -> Self {
        Self::new(image(&self.series), self.direction)
    }
}

impl<E: Clone> Kept<E> {
    /// The window of a series that will still be multiplied by polynomials of total degree `remaining`.
    pub fn window<R: Ring<Element = E>>(ring: &R, series: &SeriesMatrix<E>, remaining: usize) -> Self {
        let (order, entries) = (series.order(), series.view().entries());
        let mut sums = series.polynomial().clone().resized(ring, order);
        for k in 1..order {
            let (previous, rest) = sums.layers_mut(k - 1).split_at_mut(entries);
            entrywise::add_to(ring, rest, previous);
        }
        let top = sums.view().degrees(order.saturating_sub(remaining + 1)..order);
        Self::new(SeriesMatrix::new(top.reversed(), remaining + 1), Direction::Transposed)
    }

    pub fn value_at_one<R: Ring<Element = E>>(&self, ring: &R) -> Matrix<E> {
        if self.is_window() { self.at_zero(ring) } else { self.at_one(ring) }
    }

    pub fn times_z<R: Ring<Element = E>>(&self, ring: &R) -> Self {
        let (a, order) = (self.view(), self.order());
        let (product, order) = match self.direction {
            Direction::Plain => (a.shifted(ring, usize::from(a.length > 0)), order),
            Direction::Transposed => (a.degrees(1..order).to_owned(), order.saturating_sub(1)),
        };
        Self::new(SeriesMatrix::new(product, order), self.direction)
    }

    /// The sum of two series, or of two windows. It has the lower of their orders.
    pub fn plus<R: Ring<Element = E>>(self, ring: &R, other: &Self) -> Self {
        debug_assert!(self.direction == other.direction);
        Self::new(self.series.truncate(other.order()).plus(ring, other), self.direction)
    }
}
