//! The ring `R[a]/(f)` for a monic `f`.

use std::sync::{Arc, OnceLock};

use super::{Polynomials, collect_terms, presented_base};
use crate::arith::Shape;
use crate::error::{Result, invalid};
use crate::matrix::View;
use crate::poly::{division, gcd::trimmed};
use crate::ring::{Equality, Presentable, Presentation, Ring, Term, check_elements, is_known_zero, power};

/// Polynomials over any ring, modulo a monic one that need not be irreducible: extension fields,
/// number fields and truncated series. An element is its remainder's coefficients, lowest first.
///
/// A product costs a few of polynomials. [Inverting](crate::Units::invert) an element costs Euclid's algorithm over a
/// finite field, and otherwise one adjugate over the base, of the relation's degree. No limit applies to it.
///
/// It [is a field](crate::Units::is_field) if its base is one of this crate's, and the relation is proven irreducible.
///
/// ```
/// use polyadj::{IntegersMod, Quotient, Ring, Units};
///
/// // GF(4), with a² + a + 1 = 0.
/// let field = Quotient::new(IntegersMod::new(2)?, "a", vec![1, 1, 1])?;
/// assert_eq!(field.mul(&vec![0, 1], &vec![0, 1]), [1, 1]);
/// assert_eq!(field.reduce(vec![0, 0, 0, 1]), [1]);
/// assert_eq!(field.invert(&vec![0, 1]), Some(vec![1, 1]));
/// # Ok::<(), polyadj::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Quotient<R: Ring> {
    pub(crate) polynomials: Polynomials<R>,
    /// With its leading 1.
    pub(crate) relation: Vec<R::Element>,
    /// Whether the relation is a power of the variable, so that reducing is truncating.
    pub(crate) truncates: bool,
    /// Whether it is a field, once that has been asked of it or of a clone.
    pub(crate) is_field: Arc<OnceLock<bool>>,
}

impl<E: Clone, R: Ring<Element = E>> Quotient<R> {
    /// The ring `base[a]/(f)`, where `variable` names `a` and `relation` holds the coefficients of `f`, lowest first.
    ///
    /// # Errors
    /// [`Invalid`](crate::Error::Invalid) unless `f` has degree 1 or more and ends in 1, or as for
    /// [`Polynomials::new`]. Over a ring of your own, the last coefficient is taken to be 1.
    pub fn new(base: R, variable: &str, mut relation: Vec<E>) -> Result<Self> {
        check_elements(&base, &relation)?;
        let lead = relation.pop().filter(|_| !relation.is_empty());
        let lead = lead.ok_or_else(|| invalid!("a relation must have degree 1 or more"))?;
        if base.builtin().is_some_and(|known| !known.is_zero(&base.sub(&lead, &base.one()))) {
            return Err(invalid!("the relation of {variable} must be monic: its leading coefficient must be 1"));
        }
        let truncates = relation.iter().all(|x| is_known_zero(&base, x));
        relation.push(base.one());
        Ok(Self { polynomials: Polynomials::new(base, variable)?, relation, truncates, is_field: Arc::default() })
    }

    /// The ring of the coefficients.
    pub fn base(&self) -> &R {
        &self.polynomials.base
    }

    /// The degree of the relation.
    pub fn degree(&self) -> usize {
        self.relation.len() - 1
    }

    /// The remainder of any polynomial, for the cost of a few products of its length.
    pub fn reduce(&self, mut polynomial: Vec<E>) -> Vec<E> {
        if self.truncates || polynomial.len() <= self.degree() {
            polynomial.truncate(self.degree());
            return trimmed(self.base(), polynomial);
        }
        division::divide_entries(self.base(), View::scalar(&polynomial), &self.relation, &self.base().one())
            .1
            .into_coefficients()
    }

    fn reduce_all(&self, polynomials: Vec<Vec<E>>) -> Vec<Vec<E>> {
        polynomials.into_iter().map(|polynomial| self.reduce(polynomial)).collect()
    }
}

impl<E: Clone, R: Ring<Element = E>> Ring for Quotient<R> {
    type Element = Vec<E>;

    fn zero(&self) -> Vec<E> {
        Vec::new()
    }

    fn one(&self) -> Vec<E> {
        self.polynomials.one()
    }

    fn add(&self, a: &Vec<E>, b: &Vec<E>) -> Vec<E> {
        self.polynomials.add(a, b)
    }

    fn sub(&self, a: &Vec<E>, b: &Vec<E>) -> Vec<E> {
        self.polynomials.sub(a, b)
    }

    fn neg(&self, a: &Vec<E>) -> Vec<E> {
        self.polynomials.neg(a)
    }

    fn mul(&self, a: &Vec<E>, b: &Vec<E>) -> Vec<E> {
        self.reduce(self.polynomials.mul(a, b))
    }

    fn add_assign(&self, a: &mut Vec<E>, b: &Vec<E>) {
        self.polynomials.add_assign(a, b);
    }

    fn dot(&self, a: &[Vec<E>], b: &[Vec<E>]) -> Vec<E> {
        self.reduce(self.polynomials.dot(a, b))
    }

    fn matrix_product(&self, shape: Shape, a: &[Vec<E>], b: &[Vec<E>]) -> Vec<Vec<E>> {
        self.reduce_all(self.polynomials.matrix_product(shape, a, b))
    }

    fn poly_matrix_product(&self, shape: Shape, a: &[Vec<E>], b: &[Vec<E>]) -> Option<Vec<Vec<E>>> {
        self.polynomials.poly_matrix_product(shape, a, b).map(|product| self.reduce_all(product))
    }

    fn integer_inverse(&self, n: u64) -> Option<Vec<E>> {
        self.polynomials.integer_inverse(n)
    }

    fn builtin(&self) -> Option<&dyn Presentable<Vec<E>>> {
        self.base().builtin().map(|_| self as _)
    }
}

impl<R: Equality> Equality for Quotient<R> {
    fn equal(&self, a: &Self::Element, b: &Self::Element) -> bool {
        self.polynomials.equal(a, b)
    }
}

impl<E: Clone, R: Ring<Element = E>> Presentable<Vec<E>> for Quotient<R> {
    fn presentation(&self) -> Presentation {
        let mut presentation = self.polynomials.presentation();
        presentation
            .variables
            .last_mut()
            .into_iter()
            .for_each(|variable| variable.relation = Some(self.polynomials.terms(&self.relation)));
        presentation
    }

    fn terms(&self, a: &Vec<E>) -> Vec<Term> {
        self.polynomials.terms(a)
    }

    fn element(&self, terms: Vec<Term>) -> Result<Vec<E>> {
        let (mut dense, mut sum, base) = (Vec::new(), Vec::new(), self.base());
        for (exponents, coefficient) in collect_terms(base, terms, 1)? {
            let exponent = usize::try_from(exponents[0]).map_err(|_| {
                let name = &self.polynomials.name;
                invalid!("{name} has a relation, so it cannot be divided by: write its inverse as a polynomial")
            })?;
            // A lone high power is cheaper by squaring than by dividing.
            if exponent > dense.len() + 16 * self.degree() {
                let monomial = power(self, &self.reduce(vec![base.zero(), base.one()]), exponent as u64);
                self.add_assign(&mut sum, &self.mul(&vec![coefficient], &monomial));
            } else {
                dense.resize(exponent, base.zero());
                dense.push(coefficient);
            }
        }
        Ok(self.add(&sum, &self.reduce(dense)))
    }

    fn is_zero(&self, a: &Vec<E>) -> bool {
        Presentable::is_zero(&self.polynomials, a)
    }

    fn contains(&self, elements: &[Vec<E>]) -> bool {
        elements.iter().all(|a| a.len() <= self.degree() && presented_base(self.base()).contains(a))
    }

    fn bytes(&self, a: &Vec<E>) -> usize {
        self.polynomials.bytes(a)
    }
}
