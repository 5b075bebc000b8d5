//! Packed polynomials as a ring, for the planner's steps.

use std::sync::Arc;

use num_bigint::BigInt;

use super::erased::{Boxed, opened};
use crate::arith::parallel;
use crate::error::Result;
use crate::packed::{Packed, PackedRing};
use crate::ring::{
    Equality, Presentable, Presentation, Products, Ring, RingKind, SameType, Term, Units, Variable, bignum,
};
use crate::tuning::steps::PACKED_PAIR;

impl PackedRing {
    fn boxed_sum(&self, products: &Products<Boxed>) -> Boxed {
        let summands: Vec<_> = products.iter().map(|&(negate, a, b)| (negate, opened(a), opened(b))).collect();
        Arc::new(self.sum_of_products(&summands))
    }
}

/// In increasing order, with the exponents of the first so many variables.
pub(super) fn terms_of(a: &Packed, variables: usize) -> impl Iterator<Item = Term> {
    (0..a.len()).rev().map(move |k| Term {
        exponents: a.exponents(k).take(variables).map(|exponent| exponent as i64).collect(),
        coefficient: a.coefficient(k).into(),
    })
}

/// Terms as a number, a monomial and a polynomial, so that the polynomial has no fraction and no negative power.
#[derive(Clone)]
pub(crate) struct Content {
    pub denominator: BigInt,
    pub lowest: Vec<i64>,
}

impl Content {
    pub fn of<'a>(terms: impl Iterator<Item = &'a Term> + Clone, variables: usize) -> Self {
        let lowest = (0..variables).map(|v| terms.clone().map(|term| term.exponents[v]).min().unwrap_or(0)).collect();
        Self { lowest, denominator: bignum::common_denominator(terms.map(|term| &term.coefficient)) }
    }

    pub fn times(&self, other: &Self) -> Self {
        let lowest = self.lowest.iter().zip(&other.lowest).map(|(a, b)| a + b).collect();
        Self { denominator: &self.denominator * &other.denominator, lowest }
    }

    /// For one of the factors of a product.
    pub fn over(&self, factor: &Self) -> Self {
        let lowest = self.lowest.iter().zip(&factor.lowest).map(|(a, b)| a - b).collect();
        Self { denominator: &self.denominator / &factor.denominator, lowest }
    }

    /// The polynomial that is left of some of those terms.
    pub fn divided_out(&self, ring: &PackedRing, terms: &[Term]) -> Packed {
        let term = |Term { exponents, coefficient }: &Term| {
            let exponents = exponents.iter().zip(&self.lowest).map(|(exponent, lowest)| exponent.abs_diff(*lowest));
            (exponents.collect(), bignum::cleared(coefficient, &self.denominator))
        };
        ring.polynomial(terms.iter().map(term).collect())
    }
}

impl Ring for PackedRing {
    type Element = Boxed;

    fn zero(&self) -> Boxed {
        self.integer(0)
    }

    fn one(&self) -> Boxed {
        self.integer(1)
    }

    fn integer(&self, n: i64) -> Boxed {
        Arc::new(self.constant(&n.into()))
    }

    /// Its terms have no fractions, so the default cannot spell one.
    fn integer_inverse(&self, n: u64) -> Option<Boxed> {
        let inverse = (n > 0).then(|| self.scalars.ratio(1.into(), &n.into()))??;
        inverse.is_integer().then(|| Arc::new(self.constant(inverse.numer())) as Boxed)
    }

    fn add(&self, a: &Boxed, b: &Boxed) -> Boxed {
        let one = self.one();
        self.boxed_sum(&[(false, a, &one), (false, b, &one)])
    }

    fn sub(&self, a: &Boxed, b: &Boxed) -> Boxed {
        let one = self.one();
        self.boxed_sum(&[(false, a, &one), (true, b, &one)])
    }

    fn neg(&self, a: &Boxed) -> Boxed {
        self.boxed_sum(&[(true, a, &self.one())])
    }

    fn mul(&self, a: &Boxed, b: &Boxed) -> Boxed {
        self.boxed_sum(&[(false, a, b)])
    }

    fn dot(&self, a: &[Boxed], b: &[Boxed]) -> Boxed {
        self.boxed_sum(&Vec::from_iter(a.iter().zip(b).map(|(a, b)| (false, a, b))))
    }

    fn builtin(&self) -> Option<&dyn Presentable<Boxed>> {
        Some(self)
    }
}

impl Equality for PackedRing {
    fn equal(&self, a: &Boxed, b: &Boxed) -> bool {
        opened::<Packed>(a) == opened(b)
    }
}

/// No step inverts anything here but a number.
impl Units for PackedRing {
    fn invert(&self, a: &Boxed) -> Option<Boxed> {
        let a = Some(opened::<Packed>(a)).filter(|a| a.len() == 1 && a.is_constant())?;
        let inverse = self.scalars.ratio(1.into(), &a.coefficient(0)).filter(|inverse| inverse.is_integer())?;
        Some(Arc::new(self.constant(inverse.numer())))
    }
}

impl Presentable<Boxed> for PackedRing {
    fn kind(&self) -> RingKind<'_, Boxed> {
        RingKind::Packed(self, SameType::PROOF)
    }

    fn presentation(&self) -> Presentation {
        let variable = Variable { name: String::new(), invertible: false, relation: None };
        Presentation { variables: vec![variable; self.variables], ..self.scalars.ground().into() }
    }

    fn terms(&self, a: &Boxed) -> Vec<Term> {
        terms_of(opened(a), self.variables).collect()
    }

    fn element(&self, terms: Vec<Term>) -> Result<Boxed> {
        let term = |Term { exponents, coefficient }: Term| {
            debug_assert!(coefficient.is_integer() && exponents.iter().all(|&exponent| exponent >= 0));
            (exponents.into_iter().map(|exponent| exponent as u64).collect(), coefficient.into_raw().0)
        };
        Ok(Arc::new(self.polynomial(terms.into_iter().map(term).collect())))
    }

    fn is_zero(&self, a: &Boxed) -> bool {
        opened::<Packed>(a).is_zero()
    }

    fn bytes(&self, a: &Boxed) -> usize {
        opened::<Packed>(a).bytes()
    }

    fn sums_of_products(&self, sums: &[Vec<(bool, &Boxed, &Boxed)>]) -> Option<Vec<Boxed>> {
        let terms = |a: &Boxed| opened::<Packed>(a).len() as f64;
        let pairs: f64 = sums.iter().flatten().map(|(_, a, b)| terms(a) * terms(b)).sum();
        Some(parallel::map((8.0 * PACKED_PAIR * pairs) as usize, sums.len(), |k| self.boxed_sum(&sums[k])))
    }
}
