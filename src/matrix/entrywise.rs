//! Sums, differences and multiples of matrices, in one ring operation for each coefficient.

use super::{Matrix, PolyMatrix, View};
use crate::arith::slices;
use crate::error::Result;
use crate::ring::{Ring, RingKind, check_elements, kind};

/// `target += source`, as far as both go.
pub(crate) fn add_to<R: Ring>(ring: &R, target: &mut [R::Element], source: &[R::Element]) {
    match kind(ring) {
        RingKind::Words(words, same) => words.add_multiple((same.slice_mut)(target), &1, (same.slice)(source)),
        _ => target.iter_mut().zip(source).for_each(|(x, y)| ring.add_assign(x, y)),
    }
}

/// `target −= source`, as far as both go.
pub(crate) fn subtract_from<R: Ring>(ring: &R, target: &mut [R::Element], source: &[R::Element]) {
    match kind(ring) {
        RingKind::Words(words, same) => slices::subtract(words.modulus, (same.slice_mut)(target), (same.slice)(source)),
        _ => target.iter_mut().zip(source).for_each(|(x, y)| *x = ring.sub(x, y)),
    }
}

pub(crate) fn negate<R: Ring>(ring: &R, items: &mut [R::Element]) {
    match kind(ring) {
        RingKind::Words(words, same) => (same.slice_mut)(items).iter_mut().for_each(|x| *x = words.neg(x)),
        _ => items.iter_mut().for_each(|x| *x = ring.neg(x)),
    }
}

pub(crate) fn scale<R: Ring>(ring: &R, items: &mut [R::Element], factor: &R::Element) {
    match kind(ring) {
        RingKind::Words(words, same) => {
            slices::scale(words.modulus, (same.slice_mut)(items), (same.slice)(std::slice::from_ref(factor))[0])
        }
        _ => items.iter_mut().for_each(|x| *x = ring.mul(x, factor)),
    }
}

/// `target + source`, on the longer of the two lengths.
pub(crate) fn sum<R: Ring>(ring: &R, mut target: Vec<R::Element>, source: &[R::Element]) -> Vec<R::Element> {
    add_to(ring, &mut target, source);
    target.extend_from_slice(&source[target.len().min(source.len())..]);
    target
}

/// `target − source`, on the longer of the two lengths.
pub(crate) fn difference<R: Ring>(ring: &R, mut target: Vec<R::Element>, source: &[R::Element]) -> Vec<R::Element> {
    subtract_from(ring, &mut target, source);
    target.extend(source.iter().skip(target.len()).map(|y| ring.neg(y)));
    target
}

fn check_operands<R: Ring>(ring: &R, operation: &'static str, a: View<R::Element>, b: View<R::Element>) -> Result<()> {
    a.require(a.dimensions() == b.dimensions(), operation, b)?;
    check_elements(ring, a.data).and(check_elements(ring, b.data))
}

impl<E: Clone> PolyMatrix<E> {
    /// The sum.
    ///
    /// # Errors
    /// [`ShapeMismatch`](crate::Error::ShapeMismatch) if the shapes differ.
    pub fn add<R: Ring<Element = E>>(&self, ring: &R, other: &Self) -> Result<Self> {
        check_operands(ring, "add", self.view(), other.view())?;
        Ok(self.clone().plus(ring, other.view()).trimmed(ring))
    }

    /// The difference.
    ///
    /// # Errors
    /// [`ShapeMismatch`](crate::Error::ShapeMismatch) if the shapes differ.
    pub fn sub<R: Ring<Element = E>>(&self, ring: &R, other: &Self) -> Result<Self> {
        check_operands(ring, "subtract", self.view(), other.view())?;
        Ok(self.clone().minus(ring, other.view()).trimmed(ring))
    }

    /// The value at `x = point`, in one multiplication for each coefficient.
    ///
    /// # Errors
    /// [`Invalid`](crate::Error::Invalid) if the point is not in the ring.
    ///
    /// ```
    /// use polyadj::{IntegersMod, PolyMatrix};
    ///
    /// let ring = IntegersMod::new(7)?;
    /// assert_eq!(PolyMatrix::parse(&ring, "[[x^2, x + 1]]")?.evaluate(&ring, &3)?.entries(), [2, 4]);
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn evaluate<R: Ring<Element = E>>(&self, ring: &R, point: &E) -> Result<Matrix<E>> {
        check_elements(ring, &self.data).and(check_elements(ring, std::slice::from_ref(point)))?;
        Ok(self.view().evaluate(ring, point))
    }

    pub(crate) fn plus<R: Ring<Element = E>>(self, ring: &R, other: View<E>) -> Self {
        Self::from_parts(self.rows, self.columns, self.length.max(other.length), sum(ring, self.data, other.data))
    }

    pub(crate) fn minus<R: Ring<Element = E>>(self, ring: &R, other: View<E>) -> Self {
        Self::from_parts(
            self.rows,
            self.columns,
            self.length.max(other.length),
            difference(ring, self.data, other.data),
        )
    }

    pub(crate) fn negated<R: Ring<Element = E>>(mut self, ring: &R) -> Self {
        negate(ring, &mut self.data);
        self
    }

    /// Times `(−1)^exponent`.
    pub(crate) fn signed<R: Ring<Element = E>>(self, ring: &R, exponent: usize) -> Self {
        if exponent % 2 == 1 { self.negated(ring) } else { self }
    }

    pub(crate) fn scaled<R: Ring<Element = E>>(mut self, ring: &R, factor: &E) -> Self {
        scale(ring, &mut self.data, factor);
        self
    }
}

impl<E: Clone> Matrix<E> {
    /// The sum.
    ///
    /// # Errors
    /// [`ShapeMismatch`](crate::Error::ShapeMismatch) if the shapes differ.
    pub fn add<R: Ring<Element = E>>(&self, ring: &R, other: &Self) -> Result<Self> {
        check_operands(ring, "add", self.view(), other.view())?;
        Ok(Self { entries: sum(ring, self.entries.clone(), &other.entries), ..*self })
    }

    /// The difference.
    ///
    /// # Errors
    /// [`ShapeMismatch`](crate::Error::ShapeMismatch) if the shapes differ.
    pub fn sub<R: Ring<Element = E>>(&self, ring: &R, other: &Self) -> Result<Self> {
        check_operands(ring, "subtract", self.view(), other.view())?;
        Ok(Self { entries: difference(ring, self.entries.clone(), &other.entries), ..*self })
    }
}

impl<E: Clone> View<'_, E> {
    pub fn evaluate<R: Ring<Element = E>>(self, ring: &R, point: &E) -> Matrix<E> {
        let (mut entries, mut power) = (vec![ring.zero(); self.entries()], ring.one());
        for k in 0..self.length {
            ring.add_multiple(&mut entries, &power, self.layer(k));
            power = ring.mul(&power, point);
        }
        Matrix { rows: self.rows, columns: self.columns, entries }
    }

    /// The value at 1, in additions alone.
    pub fn at_one<R: Ring<Element = E>>(self, ring: &R) -> Matrix<E> {
        let first = self.degrees(0..1).to_owned();
        (1..self.length).fold(first, |sum, k| sum.plus(ring, self.degrees(k..k + 1))).into_constant(ring)
    }
}
