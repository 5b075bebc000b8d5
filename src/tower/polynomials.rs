//! The ring `R[x]`.

use super::{check_names, collect_terms, kronecker, no_negative_power, outer_terms, presented_base};
use crate::arith::Shape;
use crate::error::Result;
use crate::matrix::entrywise;
use crate::poly::gcd::trimmed;
use crate::product::multiply_polynomials;
use crate::ring::{Equality, Presentable, Presentation, Ring, Step, Term, Variable, declared_inverse};

/// Dense polynomials in one variable over any ring. An element is its coefficients, lowest first.
///
/// A matrix over this ring is better held as a [`PolyMatrix`](crate::PolyMatrix) over the base. This
/// type is for the coefficients of other rings.
///
/// ```
/// use polyadj::{IntegersMod, Polynomials, Ring};
///
/// let ring = Polynomials::new(IntegersMod::new(2)?, "D")?;
/// assert_eq!(ring.mul(&vec![1, 1], &vec![1, 1]), [1, 0, 1]);
/// # Ok::<(), polyadj::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Polynomials<R> {
    pub(super) base: R,
    pub(super) name: String,
    /// Products keep at most this many coefficients.
    order: usize,
}

impl<R: Ring> Polynomials<R> {
    /// The ring `base[variable]`.
    ///
    /// # Errors
    /// [`Invalid`](crate::Error::Invalid) if the name is no identifier, or is taken in the base.
    pub fn new(base: R, variable: &str) -> Result<Self> {
        check_names(&base, &[variable.to_owned()])?;
        Ok(Self { base, name: variable.to_owned(), order: usize::MAX })
    }

    /// With a variable that is `x`, or `x_`, … if the base has taken that.
    pub(crate) fn over(base: R) -> Self {
        let mut name = String::from("x");
        while check_names(&base, std::slice::from_ref(&name)).is_err() {
            name.push('_');
        }
        Self { base, name, order: usize::MAX }
    }

    /// The same modulo `x^order`. A user's ring cannot drop the coefficients that cancel, so they would pile up.
    pub(crate) fn truncated(self, order: usize) -> Self {
        Self { order, ..self }
    }

    fn cut(&self, mut product: Vec<R::Element>) -> Vec<R::Element> {
        product.truncate(self.order);
        product
    }

    fn product(&self, shape: Shape, a: &[Vec<R::Element>], b: &[Vec<R::Element>]) -> Vec<Vec<R::Element>> {
        kronecker::product(&self.base, shape, a, b).into_iter().map(|entry| self.cut(entry)).collect()
    }

    /// The ring of the coefficients.
    pub fn base(&self) -> &R {
        &self.base
    }
}

impl<E: Clone, R: Ring<Element = E>> Ring for Polynomials<R> {
    type Element = Vec<E>;

    fn zero(&self) -> Vec<E> {
        Vec::new()
    }

    fn one(&self) -> Vec<E> {
        trimmed(&self.base, vec![self.base.one()])
    }

    fn add(&self, a: &Vec<E>, b: &Vec<E>) -> Vec<E> {
        trimmed(&self.base, entrywise::sum(&self.base, a.clone(), b))
    }

    fn sub(&self, a: &Vec<E>, b: &Vec<E>) -> Vec<E> {
        trimmed(&self.base, entrywise::difference(&self.base, a.clone(), b))
    }

    fn neg(&self, a: &Vec<E>) -> Vec<E> {
        a.iter().map(|x| self.base.neg(x)).collect()
    }

    fn mul(&self, a: &Vec<E>, b: &Vec<E>) -> Vec<E> {
        trimmed(&self.base, self.cut(multiply_polynomials(&self.base, a, b)))
    }

    fn integer(&self, n: i64) -> Vec<E> {
        trimmed(&self.base, vec![self.base.integer(n)])
    }

    fn add_assign(&self, a: &mut Vec<E>, b: &Vec<E>) {
        *a = trimmed(&self.base, entrywise::sum(&self.base, std::mem::take(a), b));
    }

    fn dot(&self, a: &[Vec<E>], b: &[Vec<E>]) -> Vec<E> {
        let inner = a.len().min(b.len());
        self.matrix_product(Shape { rows: 1, inner, columns: 1 }, &a[..inner], &b[..inner]).swap_remove(0)
    }

    fn matrix_product(&self, shape: Shape, a: &[Vec<E>], b: &[Vec<E>]) -> Vec<Vec<E>> {
        if shape.volume() == 0.0 { vec![Vec::new(); shape.product()] } else { self.product(shape, a, b) }
    }

    fn poly_matrix_product(&self, shape: Shape, a: &[Vec<E>], b: &[Vec<E>]) -> Option<Vec<Vec<E>>> {
        Some(self.product(shape, a, b))
    }

    fn integer_inverse(&self, n: u64) -> Option<Vec<E>> {
        declared_inverse(&self.base, n).map(|inverse| trimmed(&self.base, vec![inverse]))
    }

    fn builtin(&self) -> Option<&dyn Presentable<Vec<E>>> {
        self.base.builtin().map(|_| self as _)
    }

    fn begin_step(&self, step: Step) {
        self.base.begin_step(step);
    }
}

impl<R: Equality> Equality for Polynomials<R> {
    fn equal(&self, a: &Self::Element, b: &Self::Element) -> bool {
        let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        short.iter().zip(long).all(|(x, y)| self.base.equal(x, y))
            && long[short.len()..].iter().all(|x| self.base.is_zero(x))
    }
}

impl<E: Clone, R: Ring<Element = E>> Presentable<Vec<E>> for Polynomials<R> {
    fn presentation(&self) -> Presentation {
        let mut presentation = presented_base(&self.base).presentation();
        presentation.variables.push(Variable { name: self.name.clone(), invertible: false, relation: None });
        presentation
    }

    fn terms(&self, a: &Vec<E>) -> Vec<Term> {
        (0..).zip(a).flat_map(|(k, coefficient)| outer_terms(&self.base, coefficient, &[k])).collect()
    }

    fn element(&self, terms: Vec<Term>) -> Result<Vec<E>> {
        let mut coefficients = Vec::new();
        for (exponents, coefficient) in collect_terms(&self.base, terms, 1)? {
            coefficients
                .resize(usize::try_from(exponents[0]).map_err(|_| no_negative_power(&self.name))?, self.base.zero());
            coefficients.push(coefficient);
        }
        Ok(coefficients)
    }

    fn is_zero(&self, a: &Vec<E>) -> bool {
        a.iter().rev().all(|x| presented_base(&self.base).is_zero(x))
    }

    fn contains(&self, elements: &[Vec<E>]) -> bool {
        elements.iter().all(|a| presented_base(&self.base).contains(a))
    }

    fn bytes(&self, a: &Vec<E>) -> usize {
        size_of::<Vec<E>>() + a.iter().map(|x| presented_base(&self.base).bytes(x)).sum::<usize>()
    }
}
