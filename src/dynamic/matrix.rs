//! A matrix that carries its ring.

use std::fmt;
use std::sync::Arc;

use num_rational::BigRational;

use super::backend::{Backend, Element, Typed};
use super::input::wider;
use super::{AnyRing, Entries, Formulas, Input, Nonzeros, Place, Tree, ring};
use crate::error::Result;
use crate::limits::Limits;
use crate::ring::{Factored, Term, Units, with_ground};
use crate::tower::WordField;
use crate::verify::places;

/// A matrix over an [`AnyRing`]. Cloning it is cheap.
///
/// It runs at the speed of the typed [`PolyMatrix`](crate::PolyMatrix) that it holds. Making one, and reading or
/// writing its entries, takes time in proportion to their terms.
///
/// ```
/// use polyadj::{AnyMatrix, Operation, Options};
///
/// let a = AnyMatrix::parse("[s, -1; 2, s + 3]", None)?;
/// let report = a.run(Operation::Det, &[], &Options::new())?;
/// assert_eq!(report.to_string(), "# ring: Z[s]\ns^2 + 3*s + 2\n");
/// # Ok::<(), polyadj::Error>(())
/// ```
#[derive(Clone)]
pub struct AnyMatrix {
    pub(super) ring: AnyRing,
    pub(crate) backend: Arc<dyn Backend>,
}

impl AnyMatrix {
    pub(crate) fn from_input(input: Input, ring: &AnyRing, limits: &Limits) -> Result<Self> {
        if let Some(formulas) = input.entries.formulas().filter(|_| ring.0.fractions) {
            let field = ring.as_tower()?;
            let matrix = formulas.to_matrix(&field, limits)?;
            return Ok(Self { ring: ring.clone(), backend: Arc::new(Typed { ring: field, matrix }) });
        }
        let coefficients = ring.coefficients();
        if coefficients.variables.is_empty() {
            with_ground!(&coefficients.ground, |ground| Self::over(
                Arc::new(ground),
                input,
                ring,
                ring.own_variable(),
                limits
            ))
        } else if let Some(field) = WordField::new(&coefficients) {
            Self::over(Arc::new(field), input, ring, ring.own_variable(), limits)
        } else {
            Self::over(ring::tower(&coefficients)?, input, ring, ring.own_variable(), limits)
        }
    }

    fn over<E: Element>(
        coefficients: Arc<dyn Units<Element = E> + Send + Sync>,
        input: Input,
        ring: &AnyRing,
        own: Option<&str>,
        limits: &Limits,
    ) -> Result<Self> {
        let matrix = input.into_matrix(&coefficients, own, limits)?;
        Ok(Self { ring: ring.clone(), backend: Arc::new(Typed { ring: coefficients, matrix }) })
    }

    /// The same matrix with every variable in its coefficients.
    pub(super) fn as_constant(&self, limits: &Limits) -> Result<Self> {
        Self::over(ring::tower(&self.ring.0)?, self.to_input(), &self.ring, None, limits)
    }

    /// The ring of the entries.
    pub fn ring(&self) -> &AnyRing {
        &self.ring
    }

    /// The number of rows.
    pub fn rows(&self) -> usize {
        self.backend.source().dimensions().0
    }

    /// The number of columns.
    pub fn columns(&self) -> usize {
        self.backend.source().dimensions().1
    }

    /// Whether it has only a few coefficients, and those are small integers or residues.
    ///
    /// With the default options, the determinant, the adjugate and the inverse of such a matrix, and the product of two,
    /// take about a millisecond at most and start no thread. So they are not worth moving off a thread that must stay
    /// responsive.
    ///
    /// ```
    /// assert!(polyadj::AnyMatrix::parse("[[x, 1], [1, x]]", None)?.is_tiny());
    /// assert!(!polyadj::AnyMatrix::parse("[[x^1000, 1], [1, x]]", None)?.is_tiny());
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn is_tiny(&self) -> bool {
        self.backend.is_tiny()
    }

    /// The terms of the entry in row `i` and column `j`, each as one exponent for each of the ring's [variables](AnyRing::variables), and a coefficient.
    /// In a field of fractions they are those of its numerator.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Rationals, Ring};
    ///
    /// let a = AnyMatrix::parse("[[3*a^2*b]]", None)?;
    /// assert_eq!(a.entry_terms(0, 0), Some(vec![(vec![2, 1], Rationals.integer(3))]));
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn entry_terms(&self, i: usize, j: usize) -> Option<Vec<(Vec<i64>, BigRational)>> {
        (i < self.rows() && j < self.columns())
            .then(|| self.terms(i, j).into_iter().map(|term| (term.exponents, term.coefficient)).collect())
    }

    /// The terms of what the [`entry_terms`](Self::entry_terms) are divided by, if that entry is no polynomial.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Rationals, Ring};
    ///
    /// let a = AnyMatrix::parse("[[s/(s^2 + s), s]]", None)?;
    /// assert_eq!(a.entry_denominator(0, 0), Some(vec![(vec![0], Rationals.one()), (vec![1], Rationals.one())]));
    /// assert_eq!(a.entry_denominator(0, 1), None);
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn entry_denominator(&self, i: usize, j: usize) -> Option<Vec<(Vec<i64>, BigRational)>> {
        let terms = (i < self.rows() && j < self.columns()).then(|| self.denominator(i, j))??;
        Some(terms.into_iter().map(|term| (term.exponents, term.coefficient)).collect())
    }

    /// With one exponent for each variable of the ring.
    pub(crate) fn terms(&self, i: usize, j: usize) -> Vec<Term> {
        let mut terms = self.backend.source().terms(i, j);
        terms.iter_mut().for_each(|term| term.exponents.truncate(self.ring.0.variables.len()));
        terms
    }

    /// In a field of fractions, what the [`terms`](Self::terms) are divided by, unless that is a number.
    pub(crate) fn denominator(&self, i: usize, j: usize) -> Option<Vec<Term>> {
        self.backend.source().denominator(i, j)
    }

    /// The entry as a product, if its ring knows one.
    pub(crate) fn factors(&self, i: usize, j: usize) -> Option<Factored> {
        self.backend.is_constant().then(|| self.backend.factors(i, j))?
    }

    /// The places and terms of the nonzero entries, row by row.
    fn nonzeros(&self) -> impl Iterator<Item = (Place, Vec<Term>)> {
        places(self.backend.source()).map(|(i, j)| ((i, j), self.terms(i, j))).filter(|(_, terms)| !terms.is_empty())
    }

    /// The entries, free to be put in another ring.
    pub(crate) fn to_input(&self) -> Input {
        let names = self.ring.variables().map(String::from).collect();
        let entries = if self.ring.0.fractions {
            Entries::Formulas(self.to_formulas())
        } else {
            Entries::named(names, Nonzeros::from_terms(self.rows(), self.columns(), self.nonzeros()))
        };
        Input::from(entries).in_ring(self.ring.clone())
    }

    fn to_formulas(&self) -> Formulas {
        let mut tree = Tree::default();
        let variables: Vec<_> = self.ring.variables().map(|name| tree.name(name)).collect();
        let entry = |(i, j): Place| {
            let whole = || Factored::quotient(self.terms(i, j), self.denominator(i, j));
            ((i, j), tree.factored(&variables, self.factors(i, j).unwrap_or_else(whole)))
        };
        let entries = places(self.backend.source()).map(entry).collect();
        Formulas { is_worked_out: true, ..Formulas::new(self.rows(), self.columns(), tree, entries) }
    }

    /// The same entries in a ring that holds them.
    pub(super) fn in_ring(&self, ring: &AnyRing, limits: &Limits) -> Result<Self> {
        if self.ring == *ring { Ok(self.clone()) } else { Self::from_input(self.to_input(), ring, limits) }
    }

    /// The operands in the widest of their rings.
    pub(super) fn unified(&self, others: &[Self], limits: &Limits) -> Result<Vec<Self>> {
        let ring = others.iter().try_fold(self.ring.clone(), |ring, other| wider(ring, &other.ring))?;
        [self].into_iter().chain(others).map(|a| a.in_ring(&ring, limits)).collect()
    }
}

/// The entries, free to be put in another ring. The input names the ring that they came from.
impl From<&AnyMatrix> for Input {
    fn from(matrix: &AnyMatrix) -> Self {
        matrix.to_input()
    }
}

/// Equal rings and equal entries.
impl PartialEq for AnyMatrix {
    fn eq(&self, other: &Self) -> bool {
        let dimensions = (self.rows(), self.columns());
        if self.ring != other.ring || dimensions != (other.rows(), other.columns()) {
            return false;
        }
        // Under a relation, one fraction has several forms.
        if self.ring.0.fractions && self.ring.0.variables.iter().any(|variable| variable.relation.is_some()) {
            return self.sub(other).is_ok_and(|difference| difference.nonzeros().next().is_none());
        }
        self.nonzeros().eq(other.nonzeros())
            && (!self.ring.0.fractions
                || places(self.backend.source()).all(|(i, j)| self.denominator(i, j) == other.denominator(i, j)))
    }
}

impl fmt::Debug for AnyMatrix {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{} × {} matrix over {}", self.rows(), self.columns(), self.ring)
    }
}
