//! How a ring of this crate reveals itself to code that is generic over every ring.
//!
//! Each is a ring of polynomials in some variables, modulo some relations, over `Z`, `Q` or `Z/m`.
//! Readers, writers and Kronecker substitution see its elements as lists of [`Term`]s. The fast paths
//! see the four rings of numbers through [`RingKind`].
//!
//! The types are `pub` only because a hidden method of [`Ring`](super::Ring) names them. No path outside the crate does.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;

use super::{BigIntegersMod, IntegersMod};
use crate::error::Result;

/// An element of a ring whose type is known only at run time.
pub type Boxed = Arc<dyn Any + Send + Sync>;

/// The products of a sum, each after whether it is subtracted.
pub type Products<'a, E> = [(bool, &'a E, &'a E)];

pub trait Presentable<E> {
    fn kind(&self) -> RingKind<'_, E> {
        RingKind::Tower
    }

    /// Whether it is a ring of numbers, with no variable.
    fn is_numeric(&self) -> bool {
        !matches!(self.kind(), RingKind::Tower | RingKind::Finite(..) | RingKind::Packed(..) | RingKind::Fractions(..))
    }

    fn presentation(&self) -> Presentation;

    /// The nonzero terms, with any relations applied.
    fn terms(&self, a: &E) -> Vec<Term>;

    /// In a field of fractions, what the [`terms`](Self::terms) are divided by, unless that is a number.
    fn denominator(&self, _a: &E) -> Option<Vec<Term>> {
        None
    }

    /// The element as a product, if the ring knows one.
    fn factors(&self, _a: &E) -> Option<Factored> {
        None
    }

    /// The sum of any terms. It fails on a fraction or a negative power that the ring lacks.
    fn element(&self, terms: Vec<Term>) -> Result<E>;

    /// The same for many terms at once.
    fn element_in_order(&self, terms: OrderedTerms) -> Result<E> {
        self.element(terms.into_terms())
    }

    /// `1/n`, where the numbers under the variables have it.
    fn unit_fraction(&self, n: u64) -> Option<E> {
        let exponents = vec![0; self.presentation().variables.len()];
        let coefficient = (n > 0).then(|| BigRational::new_raw(1.into(), n.into()))?;
        self.element(vec![Term { exponents, coefficient }]).ok()
    }

    fn is_zero(&self, a: &E) -> bool;

    /// Whether these values are in the form that the ring's operations expect.
    fn contains(&self, _elements: &[E]) -> bool {
        true
    }

    /// Roughly the bytes of an element, those on the heap included.
    fn bytes(&self, a: &E) -> usize;

    /// Many sums of products on all threads, if the ring has a way that copies no operand.
    fn sums_of_products(&self, _sums: &[Vec<(bool, &E, &E)>]) -> Option<Vec<E>> {
        None
    }
}

pub enum RingKind<'a, E> {
    Words(&'a IntegersMod, SameType<E, u64>),
    BigResidues(&'a BigIntegersMod, SameType<E, BigInt>),
    Integers(SameType<E, BigInt>),
    Rationals(SameType<E, BigRational>),
    /// Packed polynomials, whose type belongs to a later layer.
    Packed(&'a dyn Any, SameType<E, Boxed>),
    /// A field of fractions, likewise.
    Fractions(&'a dyn Any, SameType<E, Boxed>),
    /// A finite field of words that is not prime, likewise.
    Finite(&'a dyn Any, SameType<E, u64>),
    /// Any other ring with variables, built on one of the above.
    Tower,
    /// A user's ring, or one built on it.
    Foreign,
}

/// A proof that two types are one, which converts between them for free.
pub struct SameType<A, B> {
    pub(crate) slice: fn(&[A]) -> &[B],
    pub(crate) slice_mut: fn(&mut [A]) -> &mut [B],
    pub(crate) vec: fn(Vec<A>) -> Vec<B>,
    pub(crate) back: fn(Vec<B>) -> Vec<A>,
}

impl<A> SameType<A, A> {
    pub(crate) const PROOF: Self = Self { slice: |a| a, slice_mut: |a| a, vec: |a| a, back: |a| a };
}

/// A coefficient, and one exponent for each variable of the [`Presentation`].
#[derive(Clone, Debug, PartialEq)]
pub struct Term {
    pub exponents: Vec<i64>,
    pub coefficient: BigRational,
}

impl Term {
    pub(crate) fn number(coefficient: impl Into<BigRational>) -> Self {
        Self { exponents: Vec::new(), coefficient: coefficient.into() }
    }
}

/// Terms that the ring holds, in increasing lexicographic order and with no allocation for each.
pub struct OrderedTerms {
    /// One for each variable, term after term.
    pub exponents: Vec<i64>,
    /// None is 0 in the ring.
    pub numerators: Vec<BigInt>,
    pub denominator: BigInt,
}

impl OrderedTerms {
    pub(crate) fn into_terms(self) -> Vec<Term> {
        let variables = self.exponents.len().checked_div(self.numerators.len()).unwrap_or(0);
        let term = |(k, numerator): (usize, BigInt)| Term {
            exponents: self.exponents[k * variables..][..variables].to_vec(),
            coefficient: super::bignum::fraction(numerator, &self.denominator),
        };
        self.numerators.into_iter().enumerate().map(term).collect()
    }
}

/// A number times powers of polynomials. Those with a negative exponent make up the denominator.
#[derive(Clone, Debug, PartialEq)]
pub struct Factored {
    pub number: BigRational,
    pub powers: Vec<(Vec<Term>, i64)>,
}

impl Factored {
    pub(crate) fn quotient(top: Vec<Term>, bottom: Option<Vec<Term>>) -> Self {
        let powers = [(top, 1)].into_iter().chain(bottom.map(|terms| (terms, -1))).collect();
        Self { number: num_traits::one(), powers }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ground {
    Integers,
    Rationals,
    Residues(BigUint),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: String,
    pub invertible: bool,
    /// A monic polynomial in this variable and the earlier ones, which is zero in the ring.
    pub relation: Option<Vec<Term>>,
}

/// The variables go from the innermost ring outwards.
#[derive(Clone, Debug, PartialEq)]
pub struct Presentation {
    pub ground: Ground,
    pub variables: Vec<Variable>,
    /// Whether the ring is the field of fractions of all that. Then the ground is a field, some variable has no
    /// relation, and none is marked as invertible.
    pub fractions: bool,
}

impl From<Ground> for Presentation {
    fn from(ground: Ground) -> Self {
        Self { ground, variables: Vec::new(), fractions: false }
    }
}

impl Presentation {
    /// Adds a root of the polynomial with these coefficients, lowest first.
    pub(crate) fn adjoin_root(&mut self, name: &str, relation: &[u64]) {
        let earlier = vec![0; self.variables.len()];
        let term = |(k, &x): (i64, &u64)| Term {
            exponents: [&earlier[..], &[k]].concat(),
            coefficient: BigInt::from(x).into(),
        };
        let relation = Some((0..).zip(relation).filter(|(_, x)| **x != 0).map(term).collect());
        self.variables.push(Variable { name: name.into(), invertible: false, relation });
    }

    /// The levels of the tower: each one variable with a relation, or several free ones.
    pub(crate) fn levels(&self) -> impl Iterator<Item = &[Variable]> {
        self.variables.chunk_by(|a, b| a.relation.is_none() && b.relation.is_none())
    }
}

impl Ground {
    pub(crate) fn is_field(&self) -> bool {
        match self {
            Self::Integers => false,
            Self::Rationals => true,
            Self::Residues(m) => super::bignum::is_prime(m),
        }
    }
}

impl fmt::Display for Ground {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Integers => formatter.write_str("Z"),
            Self::Rationals => formatter.write_str("Q"),
            Self::Residues(m) if self.is_field() => write!(formatter, "GF({m})"),
            Self::Residues(m) if m.count_ones() == 1 && m.bits() > 16 => write!(formatter, "Z/2^{}", m.bits() - 1),
            Self::Residues(m) => write!(formatter, "Z/{m}"),
        }
    }
}

/// Evaluates `$body` with `$ring` bound to the ring of a [`Ground`], whose modulus is not 0.
macro_rules! with_ground {
    ($ground:expr, |$ring:ident| $body:expr) => {
        match $ground {
            $crate::ring::Ground::Integers => {
                let $ring = $crate::ring::Integers;
                $body
            }
            $crate::ring::Ground::Rationals => {
                let $ring = $crate::ring::Rationals;
                $body
            }
            $crate::ring::Ground::Residues(m) => match $crate::ring::IntegersMod::fitting(m) {
                Some($ring) => $body,
                None => {
                    let $ring = $crate::ring::BigIntegersMod::new(m.clone())?;
                    $body
                }
            },
        }
    };
}
pub(crate) use with_ground;
