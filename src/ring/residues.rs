//! The rings `Z/m` whose residues fit a word.

use num_bigint::BigInt;
use num_integer::Integer;

use super::{
    Equality, Ground, IntegersMod, Presentable, Presentation, Rationals, Ring, RingKind, SameType, Term, Units, bignum,
    classical_product,
};
use crate::arith::{self, Shape, cost, grid, slices};
use crate::error::Result;
use crate::tuning;

impl Ring for IntegersMod {
    type Element = u64;

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        self.modulus.one()
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.add(*a, *b)
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.sub(*a, *b)
    }

    #[inline]
    fn neg(&self, a: &u64) -> u64 {
        self.modulus.neg(*a)
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.modulus.mul(*a, *b)
    }

    fn integer(&self, n: i64) -> u64 {
        let magnitude = self.reduce(n.unsigned_abs());
        if n < 0 { self.modulus.neg(magnitude) } else { magnitude }
    }

    fn add_multiple(&self, target: &mut [u64], factor: &u64, source: &[u64]) {
        let length = target.len().min(source.len());
        slices::add_multiple(self.modulus, target, *factor, &source[..length]);
    }

    #[inline]
    fn dot(&self, a: &[u64], b: &[u64]) -> u64 {
        slices::dot(self.modulus, a, b)
    }

    fn matrix_product(&self, shape: Shape, a: &[u64], b: &[u64]) -> Vec<u64> {
        if shape.volume() == 0.0
            || cost::dots(self.modulus, shape) < cost::matrix_product(self.modulus, shape) + tuning::CALL
        {
            return classical_product(self, shape, a, b);
        }
        let (Shape { rows, inner, columns }, mut product) = (shape, vec![0; shape.product()]);
        arith::matrix_product(self.modulus, grid(a, rows, inner), grid(b, inner, columns), &mut product);
        product
    }

    fn integer_inverse(&self, n: u64) -> Option<u64> {
        self.invert(&n)
    }

    fn root_of_unity(&self, log_order: u32) -> Option<(u64, u64)> {
        let exists = self.prime && self.modulus() > 2 && log_order <= self.modulus.two_adicity();
        exists.then(|| (self.modulus.root_of_unity(log_order), self.modulus.largest() / 2 + 1))
    }

    fn builtin(&self) -> Option<&dyn Presentable<u64>> {
        Some(self)
    }
}

impl Equality for IntegersMod {
    #[inline]
    fn equal(&self, a: &u64, b: &u64) -> bool {
        a == b
    }
}

impl Units for IntegersMod {
    fn invert(&self, a: &u64) -> Option<u64> {
        self.modulus.invert(self.reduce(*a))
    }

    fn is_field(&self) -> bool {
        self.prime
    }

    fn is_nilpotent(&self, a: &u64) -> bool {
        // No prime divides m more than 64 times.
        self.modulus.pow(*a, 64) == 0
    }

    fn share_an_annihilator(&self, elements: &[u64]) -> bool {
        elements.iter().fold(self.modulus(), |common, &a| common.gcd(&a.into())) > 1
    }
}

impl Presentable<u64> for IntegersMod {
    fn kind(&self) -> RingKind<'_, u64> {
        RingKind::Words(self, SameType::PROOF)
    }

    fn presentation(&self) -> Presentation {
        Ground::Residues(self.modulus().into()).into()
    }

    fn terms(&self, a: &u64) -> Vec<Term> {
        if *a == 0 { Vec::new() } else { vec![Term::number(BigInt::from(*a))] }
    }

    fn element(&self, terms: Vec<Term>) -> Result<u64> {
        let sum = Rationals.element(terms)?;
        let inverse = self
            .invert(&self.residue(sum.denom()))
            .ok_or_else(|| bignum::not_in_ring(&sum, self.presentation().ground))?;
        Ok(self.mul(&self.residue(sum.numer()), &inverse))
    }

    fn is_zero(&self, a: &u64) -> bool {
        *a == 0
    }

    fn contains(&self, elements: &[u64]) -> bool {
        slices::all_reduced(self.modulus, elements)
    }

    fn bytes(&self, _: &u64) -> usize {
        size_of::<u64>()
    }
}
