//! How the reverse sweep holds a derivative: whole, or partially evaluated at `z = 1`.

use super::Series;
use crate::matrix::{Matrix, PolyMatrix, SeriesMatrix, View, entrywise};
use crate::product::multiply_range;
use crate::ring::Ring;

/// A series that will still be multiplied by polynomials of total degree `remaining`, and then used.
pub(super) trait Derivative<R: Ring>: Sized {
    fn of(ring: &R, series: &Series<R>, remaining: usize) -> Self;
    /// The same as `of` on `a·b`.
    fn of_product(ring: &R, a: &Series<R>, b: &Series<R>, remaining: usize) -> Self;
    /// `factor·self`, after which the degree `remaining` is left.
    fn mul_left(&self, ring: &R, factor: &Series<R>, remaining: usize) -> Self;
    /// `self·factor`, after which the degree `remaining` is left.
    fn mul_right(&self, ring: &R, factor: &Series<R>, remaining: usize) -> Self;
    fn add(self, ring: &R, other: &Self) -> Self;
    /// The parts from top to bottom. There is at least one.
    fn stacked(ring: &R, parts: &[Self]) -> Self;
}

/// No partial evaluation: every product has the full order.
impl<R: Ring> Derivative<R> for Series<R> {
    fn of(_: &R, series: &Self, _: usize) -> Self {
        series.clone()
    }

    fn of_product(ring: &R, a: &Self, b: &Self, _: usize) -> Self {
        a.times(ring, b)
    }

    fn mul_left(&self, ring: &R, factor: &Self, _: usize) -> Self {
        factor.times(ring, self)
    }

    fn mul_right(&self, ring: &R, factor: &Self, _: usize) -> Self {
        self.times(ring, factor)
    }

    fn add(self, ring: &R, other: &Self) -> Self {
        self.plus(ring, other)
    }

    fn stacked(ring: &R, parts: &[Self]) -> Self {
        SeriesMatrix::stacked(ring, parts)
    }
}

/// The top `remaining + 1` prefix sums `p_0 + … + p_k` of a series.
///
/// Prefix sums are the coefficients of `p/(1 − z)`, so they multiply as `p` does. The last one is the
/// value at `z = 1`, and after a product by degree `t` it depends only on the last `t + 1`. Each
/// product is thus a middle product that leaves a shorter window, whatever the order of the series.
pub(super) struct Window<E>(PolyMatrix<E>);

impl<E: Clone> Window<E> {
    /// The value at `z = 1`, once nothing remains.
    pub fn into_value<R: Ring<Element = E>>(self, ring: &R) -> Matrix<E> {
        self.0.into_constant(ring)
    }

    /// The top coefficients of `a·b` below degree `end`. Those of negative degree are zero.
    fn top_of_product<R: Ring<Element = E>>(ring: &R, a: View<E>, b: View<E>, end: usize, remaining: usize) -> Self {
        let start = end.saturating_sub(remaining + 1);
        Self::padded(ring, multiply_range(ring, a, b, start..end).resized(ring, end - start), remaining + 1)
    }

    fn padded<R: Ring<Element = E>>(ring: &R, top: PolyMatrix<E>, length: usize) -> Self {
        Self(if top.length() < length { top.view().shifted(ring, length - top.length()) } else { top })
    }
}

fn prefix_sums<R: Ring>(ring: &R, series: &Series<R>) -> PolyMatrix<R::Element> {
    let (mut sums, entries) = (series.polynomial().clone().resized(ring, series.order()), series.view().entries());
    for k in 1..series.order() {
        let (previous, rest) = sums.layers_mut(k - 1).split_at_mut(entries);
        entrywise::add_to(ring, rest, previous);
    }
    sums
}

impl<R: Ring> Derivative<R> for Window<R::Element> {
    fn of(ring: &R, series: &Series<R>, remaining: usize) -> Self {
        let top = series.order().saturating_sub(remaining + 1)..series.order();
        Self::padded(ring, prefix_sums(ring, series).view().degrees(top).to_owned(), remaining + 1)
    }

    fn of_product(ring: &R, a: &Series<R>, b: &Series<R>, remaining: usize) -> Self {
        Self::top_of_product(ring, prefix_sums(ring, a).view(), b.view(), a.order(), remaining)
    }

    fn mul_left(&self, ring: &R, factor: &Series<R>, remaining: usize) -> Self {
        Self::top_of_product(ring, factor.view(), self.0.view(), self.0.length(), remaining)
    }

    fn mul_right(&self, ring: &R, factor: &Series<R>, remaining: usize) -> Self {
        Self::top_of_product(ring, self.0.view(), factor.view(), self.0.length(), remaining)
    }

    fn add(self, ring: &R, other: &Self) -> Self {
        Self(self.0.plus(ring, other.0.view()))
    }

    /// A shorter window is padded below, where only zero coefficients of its own factor will meet it.
    fn stacked(ring: &R, parts: &[Self]) -> Self {
        let length = parts.iter().map(|part| part.0.length()).max().unwrap_or(0);
        let parts: Vec<Self> = parts.iter().map(|part| Self::padded(ring, part.0.clone(), length)).collect();
        Self(PolyMatrix::stacked(ring, &parts.iter().map(|part| part.0.view()).collect::<Vec<_>>()))
    }
}
