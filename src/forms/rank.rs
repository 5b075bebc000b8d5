//! The rank, which lies between that at one point and that of the pattern of zeros. Those two most often agree.

use num_rational::BigRational;

use super::fields::{self, Field, check_field, kernel_basis, number_field};
use super::{rational, restriction};
use crate::arith::primes;
use crate::basis::dependencies::independent_rows;
use crate::error::Result;
use crate::matrix::{PolyMatrix, Stored};
use crate::options::Job;
use crate::ring::{IntegersMod, Ring, RingKind, field as prime_field, kind};
use crate::route::{Cost, Outline, Route, rows_at};
use crate::structure::{blocks, markowitz, structural_rank};
use crate::tuning::{self, MOST_SPARSE_PRODUCTS};

pub(crate) fn plan<'a, E: Clone>(field: Field<'a, E>, a: Stored<'a, E>) -> Result<Route<'a, usize>> {
    check_field(field, a.coefficients())?;
    let size = a.rows().min(a.columns()) as f64;
    let values = if a.view().is_some() { a.rows() * a.columns() } else { a.pattern(field).count() } as f64;
    let nanoseconds = tuning::SCALAR * (a.coefficients().len() as f64 + values * (size / 16.0 + 16.0));
    let mut outline =
        Outline::new("the rank at one point, beside that of the pattern", Cost::new(nanoseconds, 64.0 * values));
    outline.fallback = Some(Box::new(fields::outline(field, &a, "kernel: a basis for each block that is left")));
    Ok(Route::new(outline, move |job| {
        if let Some(rank) = settled(field, &a, job)? {
            return Ok(rank);
        }
        let parts = blocks::uncoupled(a.pattern(field), a.rows(), a.columns());
        let rank_of = |block: &blocks::Block| {
            let block = a.select(field, &block.rows, &block.columns);
            settled(field, &block, job)?.map_or_else(|| by_kernel(field, block, job.one_of(parts.len())), Ok)
        };
        parts.iter().map(rank_of).sum()
    }))
}

/// The rank, if one point shows it.
fn settled<E: Clone>(field: Field<E>, a: &Stored<E>, job: Job) -> Result<Option<usize>> {
    let (lower, exact) = match kind(&field) {
        _ if a.coefficients().is_empty() => (0, true),
        RingKind::Words(words, same) => (at_a_point(words, &a.cast(&same), job)?, a.length() <= 1),
        RingKind::Rationals(same) => (over_rationals(&a.cast(&same), job)?, false),
        _ => {
            job.reserve(3.0 * a.copied_size() * a.element_bytes(field))?;
            let a = a.to_dense(field);
            if let Some(field) = number_field(field) {
                let restricted = restriction::restricted(&field, a.view(), job)?;
                (over_rationals(&restricted.into(), job)?.div_ceil(field.degree()), false)
            } else {
                let value = a.view().evaluate(&field, &field.integer(job.rng().i64(..)));
                (independent_rows(&field, &value).len(), a.view().length <= 1)
            }
        }
    };
    Ok(Some(lower)
        .filter(|&rank| exact || rank == a.rows().min(a.columns()) || rank == structural_rank(a.pattern(field))))
}

/// At a point modulo a prime.
fn over_rationals(a: &Stored<BigRational>, job: Job) -> Result<usize> {
    let mut fields = primes::transform_primes(1).map(prime_field);
    let image = fields.find_map(|field| Some((field, rational::residues(&field, a.coefficients())?)));
    image.map_or(Ok(0), |(field, residues)| at_a_point(&field, &a.with_coefficients(residues), job))
}

fn at_a_point(field: &IntegersMod, a: &Stored<u64>, job: Job) -> Result<usize> {
    let point = field.integer(job.rng().i64(..));
    if let Some(a) = a.view() {
        return Ok(independent_rows(field, &a.evaluate(field, &point)).len());
    }
    let (rows, (m, n)) = (rows_at(field, a, 0..a.rows(), point), a.shape().dimensions());
    if let Some(eliminated) =
        markowitz::eliminate(field.modulus, rows.clone(), n, (m, n), MOST_SPARSE_PRODUCTS as usize)
    {
        return Ok(eliminated.pivots.len());
    }
    job.reserve(4.0 * (m * (m + n) * size_of::<u64>()) as f64)?;
    let mut value = PolyMatrix::zeros(field, 1, m, n).into_constant(field);
    rows.iter().enumerate().for_each(|(i, row)| row.iter().for_each(|&(j, x)| value[(i, j)] = x));
    Ok(independent_rows(field, &value).len())
}

/// The kernel on the side of the smaller dimension has fewer rows.
fn by_kernel<E: Clone>(field: Field<E>, a: Stored<E>, job: Job) -> Result<usize> {
    job.reserve(2.0 * a.dense_size() * size_of::<E>() as f64)?;
    let a = a.into_dense(field);
    let wide = if a.rows() <= a.columns() { a } else { a.transpose() };
    Ok(wide.rows() - kernel_basis(field, wide.view(), None, job)?.rows())
}
