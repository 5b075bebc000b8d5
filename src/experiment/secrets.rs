//! A ring that follows which values depend on the input, as a scheme of ciphertexts or secret shares would have to.

use std::cell::Cell;

use crate::ring::{Equality, IntegersMod, Ring, Units};

/// An element is a residue in this many low bits, under its level.
const RESIDUE_BITS: u32 = 40;

/// `Z/m`, with a level on each element: 0 for a constant, and otherwise 1 more than the longest chain of products of
/// two secrets that leads to it.
///
/// An element stays one word, so the algorithms are not compiled again for it. A longer residue is dropped. Its value
/// could only show in an entry or a pivot that vanishes, by a chance of `2^-40`, and so each is taken for a unit.
pub(super) struct Secrets {
    ring: IntegersMod,
    keeps_residues: bool,
    products: Cell<u64>,
    top_level: Cell<u64>,
}

fn level(a: u64) -> u64 {
    a >> RESIDUE_BITS
}

fn residue(a: u64) -> u64 {
    a % (1 << RESIDUE_BITS)
}

impl Secrets {
    pub fn new(ring: IntegersMod) -> Self {
        Self { ring, keeps_residues: ring.modulus() <= 1 << RESIDUE_BITS, products: 0.into(), top_level: 1.into() }
    }

    pub fn input(&self, residue: u64) -> u64 {
        self.element(residue, 1)
    }

    /// The products so far in which both factors depend on the input.
    pub fn nonscalar(&self) -> u64 {
        self.products.get()
    }

    /// The longest chain of those.
    pub fn depth(&self) -> u64 {
        self.top_level.get() - 1
    }

    #[inline]
    fn element(&self, residue: u64, level: u64) -> u64 {
        level << RESIDUE_BITS | if self.keeps_residues { residue } else { 0 }
    }
}

impl Ring for Secrets {
    type Element = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        self.integer(1)
    }

    #[inline]
    fn add(&self, &a: &u64, &b: &u64) -> u64 {
        self.element(self.ring.add(&residue(a), &residue(b)), level(a.max(b)))
    }

    #[inline]
    fn sub(&self, &a: &u64, &b: &u64) -> u64 {
        self.element(self.ring.sub(&residue(a), &residue(b)), level(a.max(b)))
    }

    fn neg(&self, a: &u64) -> u64 {
        self.sub(&0, a)
    }

    #[inline]
    fn mul(&self, &a: &u64, &b: &u64) -> u64 {
        let nonscalar = u64::from(level(a.min(b)) > 0);
        let level = level(a.max(b)) + nonscalar;
        self.products.update(|count| count + nonscalar);
        self.top_level.update(|top| top.max(level));
        self.element(self.ring.mul(&residue(a), &residue(b)), level)
    }

    fn integer(&self, n: i64) -> u64 {
        self.element(self.ring.integer(n), 0)
    }

    fn integer_inverse(&self, n: u64) -> Option<u64> {
        self.ring.integer_inverse(n).map(|inverse| self.element(inverse, 0))
    }

    fn root_of_unity(&self, log_order: u32) -> Option<(u64, u64)> {
        self.ring.root_of_unity(log_order).map(|(root, half)| (self.element(root, 0), self.element(half, 0)))
    }
}

impl Equality for Secrets {
    fn equal(&self, &a: &u64, &b: &u64) -> bool {
        self.keeps_residues && residue(a) == residue(b)
    }
}

impl Units for Secrets {
    fn invert(&self, &a: &u64) -> Option<u64> {
        let inverse = if self.keeps_residues { self.ring.invert(&residue(a))? } else { 0 };
        Some(self.element(inverse, level(a)))
    }

    fn is_field(&self) -> bool {
        self.ring.is_field()
    }
}
