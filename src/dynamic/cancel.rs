//! A fraction as one matrix over the field of fractions, with each entry in its own lowest terms.

use super::backend::Shared;
use super::{AnyMatrix, AnyRing, Entries, Nonzeros, Operation, Part, Report};
use crate::error::Result;
use crate::limits::Limits;
use crate::options::Options;
use crate::ring::{Rationals, Ring};
use crate::tower::SparsePolynomial;

/// The name of that matrix, if the operation gives a fraction.
pub(super) fn part_name(operation: Operation) -> Option<&'static str> {
    match operation {
        Operation::Inverse => Some("inverse"),
        Operation::Solve => Some("solution"),
        Operation::Transfer => Some("transfer"),
        _ => None,
    }
}

impl AnyMatrix {
    /// The denominator of such a matrix.
    pub(super) fn one(ring: &AnyRing, limits: &Limits) -> Result<Self> {
        let one = Nonzeros::new(1, 1, vec![((0, 0), SparsePolynomial::monomial(&Rationals, [], Rationals.one()))]);
        Self::from_input(Entries::named(Vec::new(), one).into(), ring, limits)
    }
}

/// In one variable over a finite field or a number field. The field of fractions takes the generators for free variables,
/// and would miss a factor such as `x + i` of `x² + 1`.
fn over_an_extension(report: &Report, field: &AnyRing, options: &Options) -> Result<Option<AnyMatrix>> {
    let (limits, mut polynomials) = (&options.limits, field.clone());
    polynomials.presentation_mut().fractions = false;
    if polynomials.own_variable().is_none() || polynomials.0.variables.len() == 1 {
        return Ok(None);
    }
    let given: Vec<&AnyMatrix> = report.parts.iter().filter_map(|(_, part)| part.matrix()).collect();
    let halves = if report.ring.0.fractions {
        given[0].backend.expand(limits)?;
        given[0].split_fractions(limits)?
    } else {
        given.iter().map(|a| a.in_ring(&polynomials, limits)).collect::<Result<_>>()?
    };
    let Some(reduced) = options.run(|job| halves[0].backend.lowest_terms(&halves[1].backend, job))? else {
        return Ok(None);
    };
    // Fractions that were in lowest terms keep their factors.
    let degrees = |a: &Shared| a.pattern().entries().map(|(_, entry)| entry.degree()).sum::<usize>();
    if report.ring.0.fractions && degrees(&reduced[1]) == degrees(&halves[1].backend) {
        return Ok(None);
    }
    let [tops, bottoms] =
        reduced.map(|backend| AnyMatrix { ring: polynomials.clone(), backend }.in_ring(field, limits));
    Ok(Some(AnyMatrix { ring: field.clone(), backend: tops?.backend.over_each(&bottoms?.backend) }))
}

/// From a report of a numerator and a denominator.
pub(super) fn divided(report: Report, name: &'static str, options: &Options) -> Result<Report> {
    let (ring, limits) = (report.ring.fraction_field()?, &options.limits);
    if let Some(quotient) = over_an_extension(&report, &ring, options)? {
        return Ok(Report { ring, parts: vec![(name, Part::Matrix(quotient))], ..report });
    }
    let parts = report.parts.iter().filter_map(|(_, part)| part.matrix()).map(|a| a.in_ring(&ring, limits));
    let parts: Vec<AnyMatrix> = parts.collect::<Result<_>>()?;
    let quotient = AnyMatrix { ring: ring.clone(), backend: parts[0].backend.divided(&parts[1].backend)? };
    Ok(Report { ring, parts: vec![(name, Part::Matrix(quotient))], ..report })
}
