//! Minors over a ring with variables, where their numbers of terms decide the cost.

use super::opaque::Opaque;
use super::{Minor, Sizes};
use crate::arith::{Modulus, Shape, Want, cost, primes};
use crate::ring::{Boxed, Ground, Term};
use crate::route::planner::Query;
use crate::route::term_matrix::TermMatrix;
use crate::tuning::{self, steps::*};

pub(crate) fn of_any_ring<E: Clone>(query: &Query<E>) -> Box<dyn Sizes> {
    match query.term_matrix() {
        Some(matrix) => Box::new(Symbolic::new(matrix, query.problem.want, false)),
        None => Box::new(Opaque::new(query, size_of::<E>() as f64)),
    }
}

pub(crate) fn of_packed(query: &Query<Boxed>) -> Box<dyn Sizes> {
    Box::new(Symbolic::new(query.term_matrix().expect("packed polynomials have terms"), query.problem.want, true))
}

/// Products of fractions only gather their factors.
pub(crate) fn of_fractions(query: &Query<Boxed>) -> Box<dyn Sizes> {
    let bytes = query.problem.matrix.element_bytes(query.over.ring);
    Box::new(Opaque::new(query, bytes))
}

struct Symbolic {
    /// The average terms of a nonzero entry.
    terms: f64,
    /// For each variable that occurs, the range of its exponents in the entries, and the most powers that a relation leaves.
    ranges: Vec<(f64, f64)>,
    /// The variables with an inverse.
    laurent: usize,
    total_degree: f64,
    /// The nanoseconds for one pair of terms.
    pair: f64,
    term_bytes: f64,
    by_substitution: f64,
}

impl Symbolic {
    fn new(matrix: &TermMatrix, want: Want, packed: bool) -> Self {
        let (variables, ground, n) = (&matrix.presentation.variables, &matrix.presentation.ground, matrix.n as f64);
        let all = || matrix.entries.iter().flat_map(|(.., terms)| terms);
        let range = |v: usize| {
            let range = all().map(|term| term.exponents[v] - matrix.lowest[v]).max().unwrap_or(0);
            let lead = variables.get(v).and_then(|variable| variable.relation.as_ref()?.last());
            (range as f64, lead.map_or(f64::INFINITY, |lead| lead.exponents[v] as f64))
        };
        let ranges: Vec<_> = (0..matrix.radices.len()).map(range).filter(|(range, _)| *range > 0.0).collect();
        let nonzero = matrix.entries.len().max(1) as f64;
        let terms = (all().count() as f64 / nonzero).max(1.0);
        let size = |term: &Term| term.coefficient.numer().bits() + term.coefficient.denom().bits() - 1;
        // The bits that each further row adds to a coefficient.
        let bits = all().map(size).max().unwrap_or(0) as f64 + terms.log2() + (nonzero / n).max(1.0).log2() / 2.0;
        let word = if let Ground::Residues(m) = ground { u64::try_from(m).ok() } else { None };
        let coefficient = match (word, ground) {
            (Some(_), _) => tuning::SCALAR,
            (_, Ground::Rationals) => RATIONAL_OVER_INTEGER * cost::big_multiply_add(bits, bits * n / 2.0),
            _ => cost::big_multiply_add(bits, bits * n / 2.0),
        };
        let dense = variables.iter().all(|variable| variable.relation.is_some());
        let exponents = if dense { 0.0 } else { tuning::SPARSE_TERM * (1.0 + ranges.len() as f64 / 8.0) };

        let (points, prime) = (matrix.points(), Modulus::new(primes::TYPICAL));
        let transforms = 2.0 * n * n * (points.log2() * cost::narrow().butterfly + cost::narrow().word);
        let each = points * (cost::elimination(prime, matrix.n, 1024, want != Want::Det) / 1024.0 + transforms);
        let (rows, columns) = want.dimensions(matrix.n);
        let outputs = points * (1.0 + rows as f64 * columns as f64);
        let has_points = word.is_some_and(|p| ground.is_field() && p as f64 > 2.0 * points);
        let by_substitution = if has_points { each } else { cost::with_primes(each, bits * n, outputs) };

        let degree = |term: &Term| term.exponents.iter().map(|e| e.abs() as f64).sum::<f64>();
        let (pair, term_bytes) = if packed {
            let limbs = if word.is_some() { 0.0 } else { (bits * n / 2.0 / 64.0).floor() };
            let words = (ranges.len() as f64 / 12.0).ceil();
            (PACKED_PAIR * (words.max(1.0) + limbs * (1.0 + limbs / 8.0)), 8.0 * (words + 1.0 + 2.0 * limbs))
        } else {
            (coefficient + exponents, (size_of::<i64>() * matrix.radices.len()) as f64 + cost::big_bytes(0.0))
        };
        Self {
            terms,
            ranges,
            laurent: variables.iter().filter(|variable| variable.invertible).count(),
            total_degree: all().map(degree).fold(0.0, f64::max),
            pair,
            term_bytes,
            by_substitution,
        }
    }
}

impl Sizes for Symbolic {
    /// The terms are no more than the products give, nor than each variable's degree and the total degree allow.
    fn terms(&self, minor: Minor) -> f64 {
        let rows = minor.rows as f64;
        let by_total: f64 =
            (1..=self.ranges.len() + self.laurent).map(|v| 1.0 + rows * self.total_degree / v as f64).product();
        let by_each: f64 = self.ranges.iter().map(|(range, most)| most.min(rows * range + 1.0)).product();
        (minor.products * self.terms.powf(rows)).min(by_total).min(by_each)
    }

    fn pair(&self) -> f64 {
        self.pair
    }

    fn product(&self, shape: Shape, left: Minor, right: Minor) -> f64 {
        shape.volume() * (tuning::CALL + self.terms(left) * self.terms(right) * self.pair)
    }

    fn bytes(&self, minor: Minor) -> f64 {
        self.terms(minor) * self.term_bytes
    }

    fn by_substitution(&self) -> f64 {
        self.by_substitution
    }
}
