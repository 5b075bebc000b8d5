//! Estimates for a matrix over a ring with variables, where the sizes of the minors decide the cost.

use super::Want;
use super::kronecker::Flat;
use super::minors::{Pattern, Work};
use super::plan::{TYPICAL_PRIME, fastest, with_primes};
use crate::arith::cost;
use crate::options::Algorithm;
use crate::product::multimodular::field;
use crate::ring::{Ground, Term};
use crate::tuning;

/// What decides those sizes.
pub(super) struct Symbolic<'a> {
    flat: &'a Flat,
    nonzero: f64,
    /// The average terms of a nonzero entry.
    terms: f64,
    /// For each variable, the range of its exponents in the entries, and the most powers that a relation leaves.
    ranges: Vec<(f64, f64)>,
    total_degree: f64,
    /// The bits that each further row adds to a coefficient.
    bits: f64,
}

impl<'a> Symbolic<'a> {
    pub fn new(flat: &'a Flat) -> Self {
        let all = || flat.entries.entries().iter().flatten();
        let nonzero = flat.entries.entries().iter().filter(|terms| !terms.is_empty()).count().max(1) as f64;
        let range = |v: usize| {
            let exponents = || all().map(|term| term.exponents[v]);
            let relation = flat.presentation.variables.get(v).and_then(|variable| variable.relation.as_ref()?.last());
            (
                (exponents().max().unwrap_or(0) - exponents().min().unwrap_or(0)) as f64,
                relation.map_or(f64::INFINITY, |lead| lead.exponents[v] as f64),
            )
        };
        let degree = |term: &Term| term.exponents.iter().map(|e| e.abs() as f64).sum::<f64>();
        let terms = (all().count() as f64 / nonzero).max(1.0);
        let bits =
            all().map(|term| term.coefficient.numer().bits() + term.coefficient.denom().bits() - 1).max().unwrap_or(0)
                as f64;
        let ranges = (0..flat.radices.len()).map(range).filter(|(range, _)| *range > 0.0).collect();
        Self {
            flat,
            nonzero,
            terms,
            ranges,
            total_degree: all().map(degree).fold(0.0, f64::max),
            bits: bits + terms.log2() + nonzero.log2() / 4.0,
        }
    }

    /// The monomials that a product of `k` entries can have, by each variable's degree and by the total degree.
    pub fn monomials(&self, k: usize) -> f64 {
        let laurent = self.flat.presentation.variables.iter().filter(|variable| variable.invertible).count();
        let by_total =
            (1..=self.ranges.len() + laurent).map(|v| 1.0 + k as f64 * self.total_degree / v as f64).product::<f64>();
        by_total.min(self.ranges.iter().map(|(range, most)| most.min(k as f64 * range + 1.0)).product())
    }

    /// The terms after each row, where row `k` multiplies the ways to pick entries by `ways(k)`.
    fn growth(&self, n: usize, ways: impl Fn(usize) -> f64) -> Vec<f64> {
        let mut terms = vec![1.0];
        (0..n).for_each(|k| terms.push(self.monomials(k + 1).min(terms[k] * self.terms * ways(k).max(1.0))));
        terms
    }

    /// The minors and products of each row, and the terms of those minors. `None` if they are over `most` products.
    pub fn minors(&self, n: usize, want: Want, most: f64) -> Option<(Work, Vec<f64>)> {
        let work = Pattern::new(n, |i, j| !self.flat.entries[(i, j)].is_empty())?.work(want != Want::Det, most)?;
        let terms = self.growth(n, |k| (work[k].1 / work[k].0.max(1.0)).min(k as f64 + 1.0));
        Some((work, terms))
    }

    pub fn fastest(&self, n: usize, want: Want) -> Algorithm {
        let (size, adjugate, ground) = (n as f64, f64::from(want != Want::Det), &self.flat.presentation.ground);
        let words = matches!(ground, Ground::Residues(m) if m.bits() <= 64);
        let coefficient = if words {
            tuning::SCALAR
        } else {
            cost::big_multiply_add(self.bits, self.bits * size / 2.0)
                * if *ground == Ground::Rationals { 8.0 } else { 1.0 }
        };
        let dense = self.flat.presentation.variables.iter().all(|variable| variable.relation.is_some());
        let pair = coefficient + if dense { 0.0 } else { tuning::SPARSE_TERM * (1.0 + self.ranges.len() as f64 / 8.0) };
        let product = |left: f64, right: f64| tuning::CALL + left * right * pair;

        let terms = self.growth(n, |_| self.nonzero / size);
        let krylov =
            (0..n).map(|k| self.nonzero * (size - k as f64) / 2.0 * product(terms[k], self.terms)).sum::<f64>();
        let berkowitz = krylov + adjugate * size.powf(3.5) * product(terms[n / 2], terms[n.isqrt()]);

        let (points, prime) = (self.flat.points(), field(TYPICAL_PRIME).modulus);
        let each = points
            * (cost::elimination(prime, n, 16, want != Want::Det) / 16.0
                + 2.0 * size * size * (points.log2() * tuning::NARROW.butterfly + tuning::NARROW.word));
        let outputs = points * (1.0 + adjugate * size * size);
        let direct = matches!(ground, Ground::Residues(m) if words && ground.is_field() && m.bits() as f64 > points.log2() + 1.0);
        let evaluation = if direct { 4.0 * each } else { with_primes(each, self.bits * size, 0.0, outputs) }
            + outputs * (4.0 * tuning::SPARSE_TERM + coefficient);

        let best = fastest([(Algorithm::Berkowitz, berkowitz), (Algorithm::Evaluation, evaluation)]);
        // Listing the minors costs a tenth of computing them or less, so a hopeless list is cut short.
        let minors = self.minors(n, want, (best.1 / (4.0 * tuning::CALL)).min(4e6)).map(|(work, terms)| {
            let row = |k: usize| {
                work[k].1
                    * ((1.0 + adjugate) * product(terms[k], self.terms)
                        + adjugate * product(terms[k], terms[n - 1 - k]))
            };
            (Algorithm::Minors, (0..n).map(row).sum())
        });
        fastest(minors.into_iter().chain([best])).0
    }
}
