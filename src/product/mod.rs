//! Products of polynomial matrices: one file for each method, and the plan that chooses between them.

mod api;
mod cantor_kaltofen;
pub(crate) mod division;
mod fft;
pub(crate) mod gcd;
mod karatsuba;
pub(crate) mod multimodular;
mod ntt;
mod operands;
mod plan;
mod schoolbook;
pub(crate) mod series_inverse;
mod split;
mod vandermonde;

use std::ops::Range;

use operands::{Operands, Sizes};
pub use plan::ProductPlan;
use plan::Request;

use crate::arith::Shape;
use crate::error::Result;
use crate::matrix::{Matrix, PolyMatrix, View};
use crate::options::ProductMethod;
use crate::ring::{IntegersMod, Kind, Ring, kind};

/// `a·b`, by the fastest method. The shapes match.
pub(crate) fn multiply<R: Ring>(ring: &R, a: View<R::Element>, b: View<R::Element>) -> PolyMatrix<R::Element> {
    multiply_range(ring, a, b, 0..usize::MAX)
}

/// The coefficients of `a·b` of these degrees, as far as its formal degree goes, moved down to degree 0.
pub(crate) fn multiply_range<R: Ring>(
    ring: &R,
    a: View<R::Element>,
    b: View<R::Element>,
    degrees: Range<usize>,
) -> PolyMatrix<R::Element> {
    run(ring, Operands::new(a, b, degrees), Request::AUTO).expect("some method applies to every ring")
}

pub(crate) fn multiply_constants<R: Ring>(
    ring: &R,
    a: &Matrix<R::Element>,
    b: &Matrix<R::Element>,
) -> Matrix<R::Element> {
    multiply(ring, a.view(), b.view()).into_constant(ring)
}

pub(crate) fn multiply_polynomials<R: Ring>(ring: &R, a: &[R::Element], b: &[R::Element]) -> Vec<R::Element> {
    multiply(ring, View::scalar(a), View::scalar(b)).into_coefficients()
}

/// These degrees of every entry of `a` times one polynomial.
pub(crate) fn multiply_entries<R: Ring>(
    ring: &R,
    a: View<R::Element>,
    factor: &[R::Element],
    degrees: Range<usize>,
) -> PolyMatrix<R::Element> {
    multiply_range(ring, View::scalar(factor), a.reshaped(1, a.entries()), degrees).reshaped(a.rows, a.columns)
}

/// The estimated nanoseconds of one product of residues, by the fastest method.
pub(crate) fn estimate(ring: &IntegersMod, shape: Shape, left: usize, right: usize) -> f64 {
    let sizes = Sizes { shape, left, right, degrees: 0..left + right - 1 };
    plan::for_words(ring, &sizes, Request::AUTO).map_or(f64::INFINITY, |plan| plan.nanoseconds)
}

/// Fails only when the requested method does not apply to the ring.
fn run<R: Ring>(ring: &R, operands: Operands<R::Element>, request: Request) -> Result<PolyMatrix<R::Element>> {
    if operands.is_empty() {
        return Ok(operands.zeros(ring));
    }
    Ok(match kind(ring) {
        Kind::Words(words, same) => over_words(words, operands.cast(&same), request)?.cast_back(&same),
        Kind::Integers(same) => multimodular::over_integers(operands.cast(&same), request)?.cast_back(&same),
        Kind::Rationals(same) => multimodular::over_rationals(operands.cast(&same), request)?.cast_back(&same),
        Kind::BigResidues(residues, same) => {
            multimodular::over_integers(operands.cast(&same), request)?.map(|x| residues.reduce(x)).cast_back(&same)
        }
        Kind::Tower | Kind::Foreign => {
            let Operands { a, b, .. } = operands;
            match (request.method == ProductMethod::Auto)
                .then(|| ring.poly_matrix_product(operands.shape(), a.data, b.data))
                .flatten()
            {
                Some(whole) => operands.cut(PolyMatrix::new(a.length + b.length - 1, a.rows, b.columns, whole)?),
                None => over_any_ring(ring, &operands, plan::for_any_ring(ring, &operands.sizes(), request)?),
            }
        }
    })
}

fn over_words(ring: &IntegersMod, operands: Operands<u64>, request: Request) -> Result<PolyMatrix<u64>> {
    let plan = plan::for_words(ring, &operands.sizes(), request)?;
    Ok(match plan.method {
        ProductMethod::Ntt => ntt::over_words(ring, &operands),
        ProductMethod::Fft => fft::over_words(ring, &operands),
        ProductMethod::Split => split::over_words(ring, &operands, plan.block_length),
        ProductMethod::Vandermonde if plan.primes == 0 => vandermonde::multiply(ring, &operands),
        ProductMethod::Vandermonde => multimodular::lifted(ring, &operands, request)?,
        _ => over_any_ring(ring, &operands, plan),
    })
}

fn over_any_ring<R: Ring>(ring: &R, operands: &Operands<R::Element>, plan: ProductPlan) -> PolyMatrix<R::Element> {
    match plan.method {
        ProductMethod::Karatsuba => operands.cut(karatsuba::multiply(ring, operands.a, operands.b)),
        ProductMethod::CantorKaltofen => operands.cut(cantor_kaltofen::multiply(ring, operands.a, operands.b)),
        ProductMethod::Ntt => ntt::over_any_ring(ring, operands),
        ProductMethod::Split => split::over_any_ring(ring, operands, plan.block_length),
        _ => schoolbook::multiply(ring, operands),
    }
}
