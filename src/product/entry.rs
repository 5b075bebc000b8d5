//! Where every product starts: it finds the kind of ring, has a plan made, and runs it.

use std::ops::Range;

use super::counts::Declarations;
use super::operands::{Made, Operands, ProductSizes};
use super::plan::{self, ProductPlan, Request};
use super::{any_ring, multimodular, split, words};
use crate::arith::{Shape, primes};
use crate::error::Result;
use crate::matrix::{Matrix, PolyMatrix, View};
use crate::options::ProductMethod;
use crate::ring::{DynRing, IntegersMod, Ring, RingKind, field, kind};
use crate::tuning::products;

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
    run(ring, Operands::new(a, b, degrees), Request::AUTO).expect("some method applies to every ring").0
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
    let sizes = ProductSizes { shape, left, right, degrees: 0..left + right - 1 };
    plan::for_words(ring, &sizes, Request::AUTO).map_or(f64::INFINITY, |plan| plan.nanoseconds)
}

/// The operations that these degrees of a product take over a user's ring, in multiplications with their additions.
pub(crate) fn operations(
    declared: Declarations,
    shape: Shape,
    left: usize,
    right: usize,
    degrees: Range<usize>,
) -> f64 {
    let end = degrees.end.min(left + right - 1);
    let sizes = ProductSizes { shape, left: left.min(end), right: right.min(end), degrees: degrees.start..end };
    if shape.volume() == 0.0 || sizes.degrees.is_empty() {
        return 0.0;
    }
    plan::by_operations(declared, &sizes, Request::AUTO).map_or(f64::INFINITY, |plan| plan.nanoseconds)
}

/// The nanoseconds of a product of `n × n` matrices of these lengths, over any ring whose elements have these bytes.
/// It takes each of their words for one prime.
pub(crate) fn rough_estimate(n: usize, left: usize, right: usize, element_bytes: f64) -> f64 {
    if n.min(left).min(right) == 0 {
        return 0.0;
    }
    let longest = products::LONGEST_ESTIMATED;
    let shape = Shape { rows: n, inner: n, columns: n };
    let each = estimate(&field(primes::TYPICAL), shape, left.min(longest), right.min(longest));
    let words = element_bytes / size_of::<u64>() as f64;
    each * words * (left.max(right) as f64 / longest as f64).max(1.0)
}

/// Fails only when the requested method does not apply to the ring.
pub(super) fn run<E: Clone>(ring: DynRing<E>, operands: Operands<E>, request: Request) -> Result<Made<E>> {
    let ring = &ring;
    if operands.is_empty() {
        return Ok((operands.zeros(ring), request.for_nothing().method));
    }
    Ok(match kind(ring) {
        RingKind::Words(words, same) => {
            let (product, method) = over_words(words, operands.cast(&same), request)?;
            (product.cast_back(&same), method)
        }
        RingKind::Integers(same) => {
            let (product, method) = multimodular::over_integers(operands.cast(&same), request)?;
            (product.cast_back(&same), method)
        }
        RingKind::Rationals(same) => {
            let (product, method) = multimodular::over_rationals(operands.cast(&same), request)?;
            (product.cast_back(&same), method)
        }
        RingKind::BigResidues(residues, same) => {
            let (product, method) = multimodular::over_integers(operands.cast(&same), request)?;
            (product.map(|x| residues.reduce(x)).cast_back(&same), method)
        }
        _ => {
            let plan = plan::for_any_ring(ring, &operands.sizes(), request)?;
            let own = (request.method == ProductMethod::Auto).then(|| by_the_ring(ring, &operands)).flatten();
            (own.unwrap_or_else(|| over_any_ring(ring, &operands, plan)), plan.method)
        }
    })
}

/// The ring's own product, if it has one. A result of the wrong size counts as none.
fn by_the_ring<R: Ring>(ring: &R, operands: &Operands<R::Element>) -> Option<PolyMatrix<R::Element>> {
    let Operands { a, b, .. } = operands;
    let whole = ring.poly_matrix_product(operands.shape(), a.data, b.data)?;
    Some(operands.cut(PolyMatrix::new(a.length + b.length - 1, a.rows, b.columns, whole).ok()?))
}

fn over_words(ring: &IntegersMod, operands: Operands<u64>, request: Request) -> Result<Made<u64>> {
    let plan = plan::for_words(ring, &operands.sizes(), request)?;
    let product = if plan.is_lifted_vandermonde() {
        multimodular::lifted(ring, &operands, request)?
    } else {
        words::multiply(ring, &operands, plan)
    };
    Ok((product, plan.method))
}

fn over_any_ring<E: Clone>(ring: &DynRing<E>, operands: &Operands<E>, plan: ProductPlan) -> PolyMatrix<E> {
    if plan.method != ProductMethod::Split {
        return any_ring::multiply(ring, operands, plan.method);
    }
    split::over_any_ring(ring, operands, plan.block_length, |rectangular| {
        run(*ring, rectangular, Request::UNSPLIT).expect("some method applies to every ring").0
    })
}
