//! The rings `R[a, b, …]`, where any variable may have an inverse.

use super::{SparsePolynomial, check_names, collect_terms, no_negative_power, outer_terms, presented_base};
use crate::error::{Result, invalid};
use crate::ring::{
    Equality, OrderedTerms, Presentable, Presentation, Ring, RingKind, Term, Variable, bignum, declared_inverse,
};

/// A matrix's entries stay below it, and then no minor that fits in memory overflows.
const EXPONENT_BOUND: u64 = 1 << 40;

/// Sparse polynomials and Laurent polynomials in several variables, over any ring.
///
/// Exponents are held in 64 bits, and matrix operations refuse those from 2^40 on, so no algorithm of this crate
/// can overflow them. Squaring an element by hand until they do overflow panics, as it would for a `Vec`.
///
/// ```
/// use polyadj::{IntegersMod, Multivariate, Ring, Units};
///
/// let ring = Multivariate::laurent(IntegersMod::new(12)?, ["t"])?;
/// let unit = ring.add(&ring.monomial(8, &[1])?, &ring.integer(3));
/// let inverse = ring.add(&ring.monomial(8, &[-1])?, &ring.integer(3));
/// assert_eq!(inverse.terms().next(), Some((&[-1][..], &8)));
/// assert_eq!(ring.invert(&unit), Some(inverse));
/// # Ok::<(), polyadj::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Multivariate<R> {
    base: R,
    names: Vec<String>,
    pub(crate) invertible: Vec<bool>,
}

impl<E: Clone, R: Ring<Element = E>> Multivariate<R> {
    /// The ring `base[a, b, …]`.
    ///
    /// # Errors
    /// [`Invalid`](crate::Error::Invalid) if a name is no identifier, or appears twice here or in the base.
    pub fn new(base: R, variables: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        Self::mixed(base, variables.into_iter().map(|name| (name.into(), false)))
    }

    /// The ring `base[a, a⁻¹, b, b⁻¹, …]`.
    ///
    /// # Errors
    /// Those of [`new`](Self::new).
    pub fn laurent(base: R, variables: impl IntoIterator<Item = impl Into<String>>) -> Result<Self> {
        Self::mixed(base, variables.into_iter().map(|name| (name.into(), true)))
    }

    /// Each variable with whether it has an inverse.
    pub(crate) fn mixed(base: R, variables: impl IntoIterator<Item = (String, bool)>) -> Result<Self> {
        let (names, invertible): (Vec<String>, Vec<bool>) = variables.into_iter().unzip();
        check_names(&base, &names)?;
        Ok(Self { base, names, invertible })
    }

    /// The ring of the coefficients.
    pub fn base(&self) -> &R {
        &self.base
    }

    /// The coefficient times each variable to its exponent.
    ///
    /// # Errors
    /// [`Invalid`](crate::Error::Invalid) unless there is one exponent for each variable, and a
    /// negative one only for a variable with an inverse.
    pub fn monomial(&self, coefficient: E, exponents: &[i32]) -> Result<SparsePolynomial<E>> {
        if exponents.len() != self.names.len() {
            return Err(invalid!("{} exponents were given for {} variables", exponents.len(), self.names.len()));
        }
        let exponents: Vec<i64> = exponents.iter().map(|&e| e.into()).collect();
        self.check_signs(&exponents)?;
        Ok(SparsePolynomial::monomial(&self.base, exponents, coefficient))
    }

    pub(crate) fn constant(&self, coefficient: E) -> SparsePolynomial<E> {
        SparsePolynomial::monomial(&self.base, vec![0; self.names.len()], coefficient)
    }

    fn check_signs(&self, exponents: &[i64]) -> Result<()> {
        match (0..self.names.len()).find(|&v| exponents[v] < 0 && !self.invertible[v]) {
            Some(v) => Err(no_negative_power(&self.names[v])),
            None => Ok(()),
        }
    }
}

impl<E: Clone, R: Ring<Element = E>> Ring for Multivariate<R> {
    type Element = SparsePolynomial<E>;

    fn zero(&self) -> Self::Element {
        SparsePolynomial::ZERO
    }

    fn one(&self) -> Self::Element {
        self.constant(self.base.one())
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a.clone().plus(&self.base, b.clone())
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a.clone().plus(&self.base, self.neg(b))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        a.negated(&self.base)
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        a.times(&self.base, b)
    }

    fn add_assign(&self, a: &mut Self::Element, b: &Self::Element) {
        *a = std::mem::replace(a, self.zero()).plus(&self.base, b.clone());
    }

    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        SparsePolynomial::sum(&self.base, a.iter().zip(b).flat_map(|(x, y)| x.partial_products(&self.base, y)))
    }

    fn integer_inverse(&self, n: u64) -> Option<Self::Element> {
        declared_inverse(&self.base, n).map(|inverse| self.constant(inverse))
    }

    fn builtin(&self) -> Option<&dyn Presentable<Self::Element>> {
        self.base.builtin().map(|_| self as _)
    }
}

impl<R: Equality> Equality for Multivariate<R> {
    fn equal(&self, a: &Self::Element, b: &Self::Element) -> bool {
        self.sub(a, b).coefficients.iter().all(|x| self.base.is_zero(x))
    }
}

impl<E: Clone, R: Ring<Element = E>> Presentable<SparsePolynomial<E>> for Multivariate<R> {
    fn presentation(&self) -> Presentation {
        let mut presentation = presented_base(&self.base).presentation();
        let variables = self.names.iter().zip(&self.invertible);
        presentation.variables.extend(variables.map(|(name, &invertible)| Variable {
            name: name.clone(),
            invertible,
            relation: None,
        }));
        presentation
    }

    fn terms(&self, a: &SparsePolynomial<E>) -> Vec<Term> {
        a.terms().flat_map(|(exponents, coefficient)| outer_terms(&self.base, coefficient, exponents)).collect()
    }

    fn element(&self, terms: Vec<Term>) -> Result<SparsePolynomial<E>> {
        let mut polynomial = SparsePolynomial::ZERO;
        for (exponents, coefficient) in collect_terms(&self.base, terms, self.names.len())? {
            self.check_signs(&exponents)?;
            polynomial.push(&self.base, exponents, coefficient);
        }
        Ok(polynomial)
    }

    fn element_in_order(&self, terms: OrderedTerms) -> Result<SparsePolynomial<E>> {
        let base = presented_base(&self.base);
        if !base.is_numeric() {
            return self.element(terms.into_terms());
        }
        let OrderedTerms { exponents, numerators, denominator } = terms;
        let number = |numerator| base.element(vec![Term::number(bignum::fraction(numerator, &denominator))]);
        let coefficients = match base.kind() {
            RingKind::Integers(same) => (same.back)(numerators),
            _ => numerators.into_iter().map(number).collect::<Result<_>>()?,
        };
        Ok(SparsePolynomial { exponents, coefficients })
    }

    fn is_zero(&self, a: &SparsePolynomial<E>) -> bool {
        a.coefficients.is_empty()
    }

    fn contains(&self, elements: &[SparsePolynomial<E>]) -> bool {
        let fits = |a: &SparsePolynomial<E>| {
            a.exponents.len() == a.coefficients.len() * self.names.len()
                && a.exponents.iter().all(|e| e.unsigned_abs() < EXPONENT_BOUND)
                && a.terms().all(|(e, _)| self.check_signs(e).is_ok())
        };
        elements.iter().all(|a| fits(a) && presented_base(&self.base).contains(&a.coefficients))
    }

    fn bytes(&self, a: &SparsePolynomial<E>) -> usize {
        size_of_val(a)
            + size_of_val(&a.exponents[..])
            + a.coefficients.iter().map(|x| presented_base(&self.base).bytes(x)).sum::<usize>()
    }
}
