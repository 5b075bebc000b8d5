//! A matrix of truncated power series.

use std::ops::Range;

use super::{Matrix, PolyMatrix, View, entrywise};
use crate::error::Result;
use crate::ring::Ring;

/// A matrix over `R[z]/(z^order)`, for any ring `R`.
///
/// It keeps its true degree: a polynomial of degree 2 has three coefficients whatever the order, and
/// costs what three coefficients cost. The degree follows from those of the operands, with no zero test.
/// A sum or a product has the lower of its operands' orders.
///
/// ```
/// use polyadj::{Integers, PolyMatrix, SeriesMatrix};
///
/// let z = SeriesMatrix::new(PolyMatrix::parse(&Integers, "[[1 + z]]")?, 4);
/// let square = z.mul(&Integers, &z)?;
/// assert_eq!(square.polynomial().length(), 3);
/// let fourth = square.mul(&Integers, &square)?;
/// assert_eq!(*fourth.polynomial(), PolyMatrix::parse(&Integers, "[[1 + 4z + 6z^2 + 4z^3]]")?);
/// assert_eq!(fourth.add(&Integers, &z)?.sub(&Integers, &fourth)?, z);
/// assert_eq!(square.truncate(2).into_polynomial(), PolyMatrix::parse(&Integers, "[[1 + 2z]]")?);
/// # Ok::<(), polyadj::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeriesMatrix<E> {
    polynomial: PolyMatrix<E>,
    order: usize,
}

impl<E> SeriesMatrix<E> {
    /// `polynomial` modulo `z^order`.
    pub fn new(polynomial: PolyMatrix<E>, order: usize) -> Self {
        Self { polynomial: polynomial.truncated(order), order }
    }

    /// The power of `z` from which coefficients are unknown.
    pub fn order(&self) -> usize {
        self.order
    }

    /// The known coefficients, up to the true degree.
    pub fn polynomial(&self) -> &PolyMatrix<E> {
        &self.polynomial
    }

    /// The known coefficients, up to the true degree.
    pub fn into_polynomial(self) -> PolyMatrix<E> {
        self.polynomial
    }

    /// The same series modulo `z^order`, if that is lower than its own order.
    #[must_use]
    pub fn truncate(self, order: usize) -> Self {
        Self::new(self.polynomial, order.min(self.order))
    }

    pub(crate) fn view(&self) -> View<'_, E> {
        self.polynomial.view()
    }
}

impl<E: Clone> SeriesMatrix<E> {
    /// The sum, in one addition for each coefficient.
    ///
    /// # Errors
    /// [`ShapeMismatch`](crate::Error::ShapeMismatch) if the shapes differ.
    pub fn add<R: Ring<Element = E>>(&self, ring: &R, other: &Self) -> Result<Self> {
        let order = self.order.min(other.order);
        Ok(Self::new(self.polynomial.add(ring, &other.polynomial)?.truncated(order).trimmed(ring), order))
    }

    /// The difference, in one subtraction for each coefficient.
    ///
    /// # Errors
    /// [`ShapeMismatch`](crate::Error::ShapeMismatch) if the shapes differ.
    pub fn sub<R: Ring<Element = E>>(&self, ring: &R, other: &Self) -> Result<Self> {
        let order = self.order.min(other.order);
        Ok(Self::new(self.polynomial.sub(ring, &other.polynomial)?.truncated(order).trimmed(ring), order))
    }

    /// The constant term.
    pub(crate) fn at_zero<R: Ring<Element = E>>(&self, ring: &R) -> Matrix<E> {
        self.view().degrees(0..1).to_owned().into_constant(ring)
    }

    /// The sum of the known coefficients.
    pub(crate) fn at_one<R: Ring<Element = E>>(&self, ring: &R) -> Matrix<E> {
        self.view().at_one(ring)
    }

    pub(crate) fn plus<R: Ring<Element = E>>(self, ring: &R, other: &Self) -> Self {
        Self::new(self.polynomial.plus(ring, other.view()), self.order)
    }

    /// Subtracts `other`, which has as many columns, from the rows that start at `first`.
    pub(crate) fn subtract_at<R: Ring<Element = E>>(&mut self, ring: &R, first: usize, other: &Self) {
        let (other, start) = (other.view().degrees(0..self.order), first * self.polynomial.columns);
        if self.polynomial.length < other.length {
            self.polynomial = self.polynomial.clone().resized(ring, other.length);
        }
        for k in 0..other.length {
            entrywise::subtract_from(ring, &mut self.polynomial.layers_mut(k)[start..], other.layer(k));
        }
    }

    pub(crate) fn transposed(&self) -> Self {
        Self::new(self.polynomial.transpose(), self.order)
    }

    /// Times `(−1)^exponent`.
    pub(crate) fn signed<R: Ring<Element = E>>(self, ring: &R, exponent: usize) -> Self {
        Self::new(self.polynomial.signed(ring, exponent), self.order)
    }

    pub(crate) fn rows(&self, rows: Range<usize>) -> Self {
        Self::new(self.view().block(rows, 0..self.polynomial.columns), self.order)
    }

    pub(crate) fn columns(&self, columns: Range<usize>) -> Self {
        Self::new(self.view().block(0..self.polynomial.rows, columns), self.order)
    }

    /// A zero matrix of the same order.
    pub(crate) fn zero_like(&self, rows: usize, columns: usize) -> Self {
        Self::new(PolyMatrix::from_parts(rows, columns, 0, Vec::new()), self.order)
    }

    /// The parts from left to right. There is at least one.
    pub(crate) fn beside<'a, R: Ring<Element = E>>(ring: &R, parts: impl IntoIterator<Item = &'a Self>) -> Self
    where
        E: 'a,
    {
        Self::joined(parts, |views| PolyMatrix::beside(ring, views))
    }

    /// The parts from top to bottom. There is at least one.
    pub(crate) fn stacked<'a, R: Ring<Element = E>>(ring: &R, parts: impl IntoIterator<Item = &'a Self>) -> Self
    where
        E: 'a,
    {
        Self::joined(parts, |views| PolyMatrix::stacked(ring, views))
    }

    fn joined<'a>(parts: impl IntoIterator<Item = &'a Self>, join: impl FnOnce(&[View<E>]) -> PolyMatrix<E>) -> Self
    where
        E: 'a,
    {
        let (views, orders): (Vec<View<E>>, Vec<usize>) =
            parts.into_iter().map(|part| (part.view(), part.order)).unzip();
        Self::new(join(&views), orders[0])
    }
}
