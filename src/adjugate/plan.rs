//! The automatic choice of an algorithm: a pure function of the ring and the matrix's shape.
//!
//! Each candidate has an estimate of its time in nanoseconds, built from [`crate::tuning`], and the least wins.

use num_bigint::BigInt;
use num_integer::binomial;

use super::kronecker::Flat;
use super::minors::{Pattern, Work};
use super::{Problem, Want, bounds, modular};
use crate::arith::{Interpolation, Shape, cost, has_points, lifting_primes};
use crate::error::Result;
use crate::kaltofen::division_free;
use crate::options::{Algorithm, Job};
use crate::product::{
    self,
    multimodular::{bits, field},
};
use crate::ring::{Ground, Integers, IntegersMod, Kind, Ring, Term, Units, kind};
use crate::tuning;

/// Up to this size, the minors of a dense matrix take fewer products than Berkowitz's method.
const DENSE_MINORS: usize = 8;
/// A prime like those of Chinese remaindering.
const TYPICAL_PRIME: u64 = 998_244_353;

type Estimate = (Algorithm, f64);

fn fastest(estimates: impl IntoIterator<Item = Estimate>) -> Estimate {
    estimates.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((Algorithm::Berkowitz, f64::INFINITY))
}

/// The job's algorithm, or the fastest if that is [`Algorithm::Auto`].
pub(super) fn choose<R: Ring>(ring: &R, problem: Problem<R::Element>, job: Job) -> Result<Algorithm> {
    if job.options.algorithm != Algorithm::Auto {
        return Ok(job.options.algorithm);
    }
    Ok(match kind(ring) {
        _ if problem.n() <= 1 => Algorithm::Minors,
        Kind::Words(words, same) => for_words(words, problem.cast(&same)).0,
        _ if problem.n() == 2 => Algorithm::Minors,
        Kind::Integers(same) => for_integers(problem.cast(&same), None).0,
        Kind::BigResidues(residues, same) => for_integers(problem.cast(&same), Some(residues.m.bits() as f64)).0,
        Kind::Rationals(same) => for_integers(super::rational::Cleared::new(problem.cast(&same)).problem(), None).0,
        Kind::Tower => ring.builtin().map_or(Algorithm::Berkowitz, |builtin| {
            Symbolic::new(&Flat::new(builtin, problem)).fastest(problem.n(), problem.want)
        }),
        Kind::Foreign if problem.n() <= DENSE_MINORS => Algorithm::Minors,
        Kind::Foreign => Algorithm::Berkowitz,
    })
}

/// Berkowitz's method, where it would take the determinant of `λI − A`, gives that for the price of `det A`.
pub(super) fn for_charpoly<R: Ring>(ring: &R, pencil: Problem<R::Element>, job: Job) -> Result<Algorithm> {
    if ring.builtin().is_none() { Ok(Algorithm::Berkowitz) } else { choose(ring, pencil, job) }
}

/// One run of [`Algorithm::Evaluation`] or [`Algorithm::Kernel`] over a prime field.
pub(super) fn over_field<E: Clone>(
    field: &IntegersMod,
    problem: Problem<E>,
    lengths: Interpolation,
    algorithm: Algorithm,
) -> f64 {
    let (prime, n, length) = (field.modulus, problem.n(), problem.matrix.length.max(1));
    let points = lengths.points();
    if algorithm == Algorithm::Kernel {
        let primes = lifting_primes(prime, points, points).len();
        let products = if primes == 0 {
            cost::units(prime).multiply_add / tuning::NARROW.multiply_add
        } else {
            0.5 + primes as f64
        };
        let (n, coefficients) = (n as f64, n as f64 * (n * length).min(points) as f64);
        let each = match problem.want {
            Want::Det => tuning::KERNEL_STEP * (products + 3.0) / 6.0 * (1.0 + n / 1000.0),
            _ => tuning::KERNEL_STEP * (products + 1.0) * 2.0 + tuning::KERNEL_COEFFICIENT * n * products,
        };
        return 10.0 * tuning::SETUP + coefficients * each;
    }
    if length == 1 {
        let update = cost::matrix_product(prime, Shape { rows: n, inner: n, columns: n });
        return update + n as f64 * (4.0 * tuning::CALL + cost::units(prime).word * n as f64 * (n as f64).log2() * 3.0);
    }
    tuning::SETUP + lengths.nanoseconds(prime, length)
}

/// The faster of the two methods over a prime field.
fn for_field<E: Clone>(field: &IntegersMod, problem: Problem<E>, lengths: Interpolation) -> Estimate {
    let possible = [
        (Algorithm::Evaluation, has_points(field.modulus, lengths.points())),
        (Algorithm::Kernel, problem.matrix.length > 1),
    ];
    fastest(
        possible
            .into_iter()
            .filter(|(_, possible)| *possible)
            .map(|(algorithm, _)| (algorithm, over_field(field, problem, lengths, algorithm))),
    )
}

/// What it takes to repeat a run for enough primes, and to combine the results.
fn with_primes(each: f64, bits: f64, inputs: f64, outputs: f64) -> f64 {
    let primes = (bits / 29.0).floor() + 1.0;
    primes * (each + tuning::SETUP + inputs * tuning::SCALAR) + cost::remainders(primes, outputs)
}

fn outputs<E: Clone>(problem: Problem<E>, lengths: Interpolation) -> f64 {
    lengths.det_length as f64 + problem.results() * lengths.matrix_length as f64
}

/// The products of the two division-free methods on a dense matrix.
fn dense_products(n: usize, want: Want) -> [Estimate; 2] {
    let (n, adjugate) = (n as f64, f64::from(want != Want::Det));
    [
        (Algorithm::Minors, n * (n - 1.0).exp2() * (1.0 + 1.5 * adjugate)),
        (Algorithm::Berkowitz, n.powi(4) / 4.0 + adjugate * 2.0 * n.powf(3.5)),
    ]
}

fn for_words(ring: &IntegersMod, problem: Problem<u64>) -> Estimate {
    if problem.matrix.length <= 1 {
        return (Algorithm::Elimination, 0.0);
    }
    let lengths = bounds::lengths(ring, problem);
    let minors = (problem.n() <= DENSE_MINORS).then(|| (Algorithm::Minors, polynomial_minors(ring, problem)));
    let direct = ring.is_field().then(|| for_field(ring, problem, lengths));
    let lifted = (!ring.is_field() || !has_points(ring.modulus, lengths.points())).then(|| {
        let (prime, bits) = (field(TYPICAL_PRIME), bounds::bits(problem.of(modular::lift(ring, problem).view())));
        // Over a field, the kernel method needs no other primes.
        let (algorithm, each) = if ring.is_field() {
            (Algorithm::Evaluation, over_field(&prime, problem, lengths, Algorithm::Evaluation))
        } else {
            for_field(&prime, problem, lengths)
        };
        let inputs = problem.matrix.data.len() as f64;
        let conversions = tuning::SETUP + 2.0 * inputs * tuning::SCALAR + outputs(problem, lengths) * tuning::WIDE.word;
        (algorithm, ((bits + 2.0) / 29.8).ceil() * (each + conversions) + inputs * tuning::BIG_CALL)
    });
    fastest([direct, lifted, minors].into_iter().flatten())
}

/// Each minor of `k` rows is a dot product of `k` entries with minors of one row fewer.
fn polynomial_minors(ring: &IntegersMod, problem: Problem<u64>) -> f64 {
    let (n, degree) = (problem.n(), problem.matrix.length - 1);
    let dot = |inner: usize, left_rows: usize, right_rows: usize| {
        let (shape, [left, right]) =
            (Shape { rows: 1, inner, columns: 1 }, [left_rows, right_rows].map(|k| k * degree + 1));
        let copies = (inner * (left + right)) as f64 * tuning::SCALAR;
        product::estimate(ring, shape, left, right) + copies + 3.0 * tuning::CALL
    };
    let minors = |rows: usize| (2..=rows).map(|k| binomial(n, k) as f64 * dot(k, 1, k - 1)).sum::<f64>();
    if problem.want == Want::Det {
        return minors(n);
    }
    let cofactors = (1..n - 1).map(|above| n as f64 * dot(binomial(n - 1, above), above, n - 1 - above));
    minors(n) + minors(n - 1) + cofactors.sum::<f64>()
}

/// Over `Z`, or modulo a number of `modulus_bits`.
fn for_integers(problem: Problem<BigInt>, modulus_bits: Option<f64>) -> Estimate {
    let (lengths, a, n) = (bounds::lengths(&Integers, problem), problem.matrix, problem.n() as f64);
    let (entry_bits, result_bits) = (bits(a) as f64, bounds::bits(problem));
    let (algorithm, each) = for_field(&field(TYPICAL_PRIME), problem, lengths);
    let inputs = a.data.len() as f64 * (entry_bits / 64.0 + 2.0);
    let modular = (algorithm, with_primes(each, result_bits, inputs, outputs(problem, lengths)));
    // On average a product is of an entry by a minor of half the size.
    let pairs = a.length as f64 * (lengths.points() as f64 / 2.0).ceil();
    let product =
        pairs * cost::big_multiply_add(entry_bits, modulus_bits.unwrap_or(result_bits / 2.0)) + tuning::CALL / 4.0;
    let direct = dense_products(problem.n(), problem.want).map(|(algorithm, products)| (algorithm, products * product));
    let inversions = modulus_bits.map_or(0.0, |bits| n * bits * cost::big_multiply_add(bits, 64.0) * 2.0);
    let elimination = (modulus_bits.is_some() && a.length <= 1)
        .then_some((Algorithm::Elimination, n * n * (n + 12.0) * product + inversions));
    fastest(direct.into_iter().chain([modular]).chain(elimination))
}

/// What decides the sizes of the minors of a matrix over a ring with variables.
struct Symbolic<'a> {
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
    fn new(flat: &'a Flat) -> Self {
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
    fn monomials(&self, k: usize) -> f64 {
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
    fn minors(&self, n: usize, want: Want, most: f64) -> Option<(Work, Vec<f64>)> {
        let work = Pattern::new(n, |i, j| !self.flat.entries[(i, j)].is_empty())?.work(want != Want::Det, most)?;
        let terms = self.growth(n, |k| (work[k].1 / work[k].0.max(1.0)).min(k as f64 + 1.0));
        Some((work, terms))
    }

    fn fastest(&self, n: usize, want: Want) -> Algorithm {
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

/// The memory of a division-free method: the elements that it holds, at the size of a determinant.
pub(super) fn division_free_bytes<R: Ring>(
    ring: &R,
    problem: Problem<R::Element>,
    algorithm: Algorithm,
    job: Job,
) -> f64 {
    let (n, a, adjugate) = (problem.n(), problem.matrix, problem.want != Want::Det);
    let (size, length) = (n as f64, bounds::lengths(ring, problem).points() as f64);
    let listed = |pattern: Pattern| {
        pattern.work(adjugate, 4e6).map_or(size.exp2(), |work| work.iter().map(|(minors, _)| minors).sum())
    };
    let held = match algorithm {
        Algorithm::Minors if n <= DENSE_MINORS && length * a.element_bytes(ring) < 1e3 => size.exp2(),
        Algorithm::Minors => {
            let lengths = a.entry_lengths(ring);
            Pattern::new(n, |i, j| lengths[(i, j)] > 0).map_or(0.0, listed) / 2.0 + problem.results()
        }
        Algorithm::Berkowitz => 4.0 * size + problem.results() * (4.0 + size.sqrt() / 4.0),
        _ => division_free::elements_held(n, algorithm, job),
    };
    let bytes = match (kind(ring), ring.builtin()) {
        (Kind::Integers(same), _) => length * (32.0 + bounds::bits(problem.cast(&same)) / 8.0),
        (Kind::Tower, Some(builtin)) => {
            let flat = Flat::new(builtin, problem);
            let symbolic = Symbolic::new(&flat);
            let terms = symbolic.minors(n, Want::Det, 4e6).map_or(symbolic.monomials(n), |(_, terms)| terms[n]);
            let each = 32.0 + 8.0 * flat.radices.len() as f64;
            // Most of what is held is far smaller than the determinant.
            return each * (4.0 * terms + held * (terms / (size * size)).max(1.0));
        }
        _ => length * a.element_bytes(ring),
    };
    held * (bytes + if algorithm == Algorithm::Minors { 32.0 } else { 0.0 })
}
