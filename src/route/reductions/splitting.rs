//! A problem over `Q[a]/(f)` or `Z[a]/(f)`, modulo primes at which `f` splits.
//!
//! Each of the `k` roots gives one problem over the prime field, where a substitution would need `n·k` of them. The
//! share of such primes is one over the order of the Galois group, so the plan first looks for a few.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Pow, Signed};

use crate::arith::crt::digits::Digits;
use crate::arith::crt::images::Images;
use crate::arith::{EvaluationJob, Shape, Want, cost, parallel, primes};
use crate::error::{Result, unsupported};
use crate::matrix::{PolyMatrix, Solution, Stored};
use crate::options::{Algorithm, Computed, Job};
use crate::poly::irreducible::integral;
use crate::poly::lagrange::inverse_vandermonde;
use crate::poly::roots;
use crate::ring::{DynRing, Ground, IntegersMod, Ring, bignum, field};
use crate::route::outline::{Cost, Outline, counted};
use crate::route::plan::{Plan, Solved};
use crate::route::planner::{OffersEachPrime, Query, Terms};
use crate::route::problem::{Goal, Origin, Over, Problem};
use crate::structure::bounds;
use crate::tower::Coordinates;
use crate::tuning::{self, fields::*};

/// The matrix in the basis of the powers of `b = scale·a`, with each row cleared of denominators.
struct Integral {
    /// The monic relation of `b`.
    relation: Vec<BigInt>,
    scale: BigInt,
    /// What each row was multiplied by.
    multiples: Vec<BigInt>,
    /// For each power of `b`, its coefficients in all the stored ones.
    planes: Vec<BigInt>,
    /// The sum of their magnitudes.
    norms: Stored<'static, BigInt>,
}

impl Integral {
    fn new<E: Clone>(ring: DynRing<E>, coordinates: &Coordinates<E>, relation: &[BigRational], a: &Stored<E>) -> Self {
        let ((relation, scale), mut multiples) = (integral(relation), vec![BigInt::one(); a.rows()]);
        let in_b = |(j, x): (usize, BigRational)| (j, if scale.is_one() { x } else { x / Pow::pow(&scale, j) });
        let listed = a.map_entries(ring, (0, Vec::new()), |i, _, x| {
            let terms: Vec<(usize, BigRational)> = coordinates.nonzero(x).map(in_b).collect();
            for (_, x) in terms.iter().filter(|(_, x)| !x.is_integer()) {
                multiples[i] = bignum::lcm(std::mem::take(&mut multiples[i]), x.denom());
            }
            (i, terms)
        });
        let count = listed.coefficients().len();
        let (mut planes, mut norms) = (vec![BigInt::ZERO; count * coordinates.degree()], vec![BigInt::ZERO; count]);
        for (place, (i, terms)) in listed.coefficients().iter().enumerate() {
            for (j, x) in terms {
                planes[j * count + place] = bignum::cleared(x, &multiples[*i]);
                norms[place] += planes[j * count + place].abs();
            }
        }
        Self { relation, scale, multiples, planes, norms: a.with_coefficients(norms) }
    }

    /// Hadamard's bound holds for a minor's coefficients before the relation is applied. Each power of `b` that the
    /// minor can have then adds at most that times its largest coordinate.
    fn bits(&self, n: usize, want: Want) -> f64 {
        let degree = self.relation.len() - 1;
        let (mut power, mut growth) = (vec![BigInt::ZERO; degree], BigInt::one());
        power[0] = BigInt::one();
        for _ in 0..(n + 1) * (degree - 1) {
            power.rotate_right(1);
            let top = std::mem::take(&mut power[0]);
            power.iter_mut().zip(&self.relation).for_each(|(x, y)| *x -= &top * y);
            growth += power.iter().map(BigInt::abs).max().unwrap_or_default();
        }
        bounds::bits(&self.norms, n).of_all(want) + bignum::log2(&growth)
    }

    /// From the coordinates of all the minors, one power of `b` after the other.
    fn restore<E: Clone>(
        &self,
        coordinates: &Coordinates<E>,
        numbers: &[BigInt],
        lengths: EvaluationJob,
    ) -> Solution<E> {
        let EvaluationJob { n, want, det_length, matrix_length } = lengths;
        let (count, (rows, columns)) = (numbers.len() / coordinates.degree(), want.dimensions(n));
        let gain: BigInt = self.multiples[..n].iter().product();
        let element = |place: usize, gain: &BigInt| {
            let coordinate = |j: usize| bignum::fraction(&numbers[j * count + place] * Pow::pow(&self.scale, j), gain);
            coordinates.element(&Vec::from_iter((0..coordinates.degree()).map(coordinate)))
        };
        // Next to the determinant, a cofactor lacks a row, and a bordered minor has one more.
        let gains: Vec<BigInt> = match want {
            Want::Adjugate => self.multiples.iter().map(|multiple| &gain / multiple).collect(),
            _ => self.multiples[n..].iter().map(|multiple| &gain * multiple).collect(),
        };
        let matrix = PolyMatrix::from_fn(matrix_length, rows, columns, |k, i, j| {
            element(det_length + (k * rows + i) * columns + j, &gains[if want == Want::Adjugate { j } else { i }])
        });
        Solution { scalar: (0..det_length).map(|place| element(place, &gain)).collect(), matrix }
    }

    /// The same question of the matrix with these residues.
    fn image<'a, E: Clone>(&self, problem: &Problem<E>, residues: Vec<u64>) -> Problem<'a, u64> {
        let origin = if problem.origin == Origin::System { Origin::System } else { Origin::Given };
        Problem { origin, ..problem.of(self.norms.with_coefficients(residues)).with_goal(Goal::Minors) }
    }
}

fn residues(field: &IntegersMod, numbers: &[BigInt]) -> Vec<u64> {
    numbers.iter().map(|x| field.residue(x)).collect()
}

pub(crate) fn plan<'e, E: Clone + 'e>(query: &Query<'_, 'e, E>) -> Option<Plan<'e, E>> {
    let (problem, terms, coordinates) = (query.problem, query.terms, Coordinates::new(query.over.ring)?);
    let degree = coordinates.degree();
    let has_primes = terms.algorithm.may_take_primes() && !matches!(coordinates.ground, Ground::Residues(_));
    if !has_primes || terms.divisible || !(2..=MOST_SPLIT_DEGREE).contains(&degree) {
        return None;
    }
    let (relation, lengths) = (coordinates.only_relation()?, query.lengths());
    let [inputs, outputs] = [problem.matrix.coefficients().len() as f64, lengths.outputs()].map(|x| x * degree as f64);
    let (conversions, test) = (TERM_CONVERSION * (inputs + 2.0 * outputs), SPLITTING_TEST * degree.pow(2) as f64);
    if conversions + test > terms.budget {
        return None;
    }
    // A substitution takes n·k times the points, for each of about n/4 primes.
    let substitution =
        (query.n() as f64).powi(5) / 4.0 * (degree * lengths.points()) as f64 * cost::narrow().multiply_add;
    let searched = (SEARCH_SHARE * substitution.min(terms.budget)).max(conversions);
    // No other step leads to kernel bases.
    let least = if terms.algorithm == Algorithm::Kernel { MOST_SEARCHED_PRIMES } else { 1.0 };
    let (monic, allowed) = (integral(&relation).0, (searched / test).clamp(least, MOST_SEARCHED_PRIMES));
    let splits = move |p: &u64| roots::splits(&field(*p), &residues(&field(*p), &monic));
    let tries = primes::transform_primes(lengths.points()).take(allowed as usize).position(|p| splits(&p))? + 1;

    let matrix = Integral::new(query.over.ring, &coordinates, &relation, &problem.matrix);
    let bits = matrix.bits(query.n(), problem.want);
    let (count, sample) = (primes::count(bits), field(primes::TYPICAL));
    let runs = count * degree as f64;
    let each_terms = Terms { runs: terms.runs * runs, parallel: count < 2.0, ..terms };
    let each = each_terms.within(terms.budget * terms.threads(terms.budget) / runs).plan(
        Over::units(&sample),
        &IntegersMod::offer_each_prime(),
        &matrix.image(problem, residues(&sample, matrix.norms.coefficients())),
    )?;
    let at_roots = runs * (each.cost().nanoseconds + tuning::SETUP) + count * (inputs + outputs) * tuning::SCALAR;
    let searching = count * test * (tries + 2 * degree) as f64;
    let nanoseconds = conversions + searching + terms.shared(at_roots + cost::remainders(count, outputs));
    let held = inputs * SPLIT_INPUT_BYTES + outputs * (4.0 * count + 3.0 * cost::big_bytes(bits));
    let cost = Cost::new(nanoseconds, held + terms.threads(at_roots) * (each.cost().bytes + 16.0 * outputs));
    let text = format!(
        "about {} of 30 bits where the relation splits, and its {degree} roots",
        counted(count as usize, "prime")
    );
    (count * tries as f64 <= MOST_SPLIT_CANDIDATES).then(|| {
        Plan::reduction(Outline::new(text, cost), each, move |each, over, problem, job| {
            let chosen = primes::enough_primes(primes::transform_primes(lengths.points()).filter(&splits), bits);
            if primes::bits_of(&chosen) <= bits + 2.0 {
                return Err(unsupported!("the relation splits at too few primes for numbers of {bits:.0} bits"));
            }
            let image = matrix.image(problem, vec![0; problem.matrix.coefficients().len()]);
            let solved =
                AtRoots { matrix: &matrix, each, image: &image, lengths }.integers(&chosen, 8.0 * at_roots, job)?;
            let coordinates = Coordinates::new(over.ring).expect("it was planned over this ring");
            Solved::Ok(solved.map(|numbers| matrix.restore(&coordinates, &numbers, lengths)))
        })
    })
}

struct AtRoots<'a> {
    matrix: &'a Integral,
    each: &'a Plan<'a, u64>,
    image: &'a Problem<'a, u64>,
    lengths: EvaluationJob,
}

impl AtRoots<'_> {
    /// The coordinates of all the minors, one power of `b` after the other.
    fn integers(&self, primes: &[u64], operations: f64, job: Job) -> Result<Computed<Vec<BigInt>>> {
        let mut images = Images::new((self.matrix.relation.len() - 1) * self.lengths.outputs() as usize);
        let digits = Digits::new(&self.matrix.planes);
        let solved = parallel::map(operations as usize, primes.len(), |index| {
            let solved = self.modulo(&field(primes[index]), &digits, job.one_of(primes.len()))?;
            Ok(solved.map(|residues| images.cut(&[(&residues, usize::MAX)])))
        });
        let solved = solved.into_iter().collect::<Result<Vec<_>>>()?;
        let algorithm = solved[0].algorithm;
        primes.iter().zip(solved).for_each(|(&p, image)| images.push(p, image.value));
        Ok(Computed::by(algorithm, images.into_integers()))
    }

    fn modulo(&self, field: &IntegersMod, digits: &Digits, job: Job) -> Result<Computed<Vec<u64>>> {
        let roots = roots::roots(field, &residues(field, &self.matrix.relation));
        let (planes, outputs) = (digits.residues(field.modulus), self.lengths.outputs() as usize);
        let (degree, mut algorithm) = (roots.len(), self.each.algorithm);
        let mut results = vec![0; degree * outputs];
        for (&root, results) in roots.iter().zip(results.chunks_exact_mut(outputs)) {
            let powers: Vec<u64> = field.modulus.powers(root).take(degree).collect();
            let shape = Shape { rows: 1, inner: degree, columns: planes.len() / degree };
            let problem = self.matrix.image(self.image, field.matrix_product(shape, &powers, &planes));
            let solved = self.each.run(Over::units(field), &problem, job.one_of(degree))?;
            let Solution { scalar, matrix } = solved.value;
            results[..scalar.len()].copy_from_slice(&scalar);
            results[self.lengths.det_length..][..matrix.coefficients().len()].copy_from_slice(matrix.coefficients());
            algorithm = solved.algorithm;
        }
        let shape = Shape { rows: degree, inner: degree, columns: outputs };
        Ok(Computed::by(algorithm, field.matrix_product(shape, &inverse_vandermonde(field, &roots), &results)))
    }
}
