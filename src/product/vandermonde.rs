//! Evaluation and interpolation as products by a Vandermonde matrix and its inverse.
//!
//! They cost `length²` for each entry, against `n·length` for the products at the points. So they suit
//! low degrees and large matrices, over a prime with no roots of unity, where a transform would need
//! several other primes.

use super::ntt;
use super::operands::{Operands, Sizes};
use crate::arith::{Transform, has_points};
use crate::matrix::PolyMatrix;
use crate::ring::{IntegersMod, Units};

pub(super) fn applies(ring: &IntegersMod, sizes: &Sizes) -> bool {
    ring.is_field() && has_points(ring.modulus, sizes.whole())
}

pub(super) fn multiply(ring: &IntegersMod, operands: &Operands<u64>) -> PolyMatrix<u64> {
    ntt::convolve(ring, operands, Transform::Vandermonde)
}
