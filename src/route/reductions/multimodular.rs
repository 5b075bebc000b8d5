//! An integer problem modulo many primes, by one plan for all of them.
//!
//! No prime is unlucky, since the results are polynomials in the entries.

use std::ops::Range;
use std::sync::Arc;

use num_bigint::BigInt;

use crate::arith::crt::digits::Digits;
use crate::arith::crt::images::Images;
use crate::arith::{EvaluationJob, Word, cost, parallel, primes};
use crate::error::{Result, foreign_results};
use crate::matrix::{PolyMatrix, Solution};
use crate::options::{Algorithm, Computed, Job};
use crate::ring::{IntegersMod, field};
use crate::route::outline::{Cost, Outline, counted};
use crate::route::plan::{Plan, Units};
use crate::route::planner::{OffersEachPrime, Terms};
use crate::route::problem::{Goal, Over, Problem};
use crate::tuning;

pub(super) struct Multimodular {
    each: Plan<'static, u64>,
    lengths: EvaluationJob,
    /// The bound on the results.
    pub bits: f64,
    /// That of the images alone.
    cost: Cost,
}

impl Multimodular {
    /// For results of these lengths and bits, of which about `used_bits` will be computed.
    pub fn new(
        terms: Terms,
        problem: &Problem<BigInt>,
        lengths: EvaluationJob,
        [bits, used_bits]: [f64; 2],
    ) -> Option<Self> {
        let (count, inputs) = (primes::count(used_bits), problem.matrix.coefficients());
        let digits: f64 = inputs.iter().map(|x| x.bits().div_ceil(30) as f64).sum();
        let outputs = lengths.outputs();
        let conversions = tuning::SETUP
            + (inputs.len() as f64 + outputs) * 3.0 * cost::narrow().word
            + digits * cost::narrow().butterfly;
        let budget = terms.budget * terms.threads(terms.budget) / count - conversions;
        if budget < 0.0 {
            return None;
        }
        let sample = field(primes::TYPICAL);
        let image = problem.matrix.with_coefficients(inputs.iter().map(|x| sample.residue(x)).collect());
        let each_terms = Terms { runs: terms.runs * count, parallel: count < 2.0, divisible: false, budget, ..terms };
        let each = each_terms.plan(
            Over::units(&sample),
            &IntegersMod::offer_each_prime(),
            &problem.of(image).with_goal(Goal::Minors),
        )?;
        let nanoseconds = count * (each.cost().nanoseconds + conversions);
        let threads = terms.threads(nanoseconds).min(count);
        let working = threads * (each.cost().bytes + (inputs.len() * size_of::<u64>()) as f64) + 4.0 * digits;
        let cost = Cost::new(nanoseconds / threads + digits * tuning::SCALAR, working + 4.0 * count * outputs);
        Some(Self { each, lengths, bits, cost })
    }

    pub fn algorithm(&self) -> Algorithm {
        self.each.algorithm
    }

    /// With the cost of combining the images, whose memory takes the place of theirs.
    pub fn outline(&self, text: String, combining: Cost) -> Outline {
        Outline { children: vec![self.each.outline.clone()], ..Outline::new(text, self.cost.then(combining)) }
    }

    pub fn text(&self) -> String {
        format!("about {} of 30 bits", counted(primes::count(self.bits) as usize, "prime"))
    }

    /// Any number of primes that suit the transforms.
    pub fn primes(&self) -> impl Iterator<Item = u64> + use<> {
        primes::transform_primes(self.lengths.points())
    }

    /// The primes that determine the results.
    pub fn enough_primes(&self) -> Vec<u64> {
        primes::enough_primes(self.primes(), self.bits)
    }

    pub fn no_images(&self) -> Images {
        Images::new(self.lengths.outputs() as usize)
    }

    /// Adds the results modulo these primes. Returns the planned method if it ran, and otherwise what did.
    pub fn extend(
        &self,
        images: &mut Images,
        problem: &Problem<BigInt>,
        digits: &Digits,
        primes: &[u64],
        job: Job,
    ) -> Result<Algorithm> {
        let (job, share) = (Job { given: None, ..job }, job.progress.one_of(primes.len()));
        let solve = |index: usize| {
            let field = field(primes[index]);
            let image =
                problem.of(problem.matrix.with_coefficients(digits.residues(field.modulus))).with_goal(Goal::Minors);
            let solved = self.each.run(Over::units(&field), &image, Job { progress: share, ..job })?;
            Ok(solved.map(|solution| {
                images.cut(&[(&solution.scalar, self.lengths.det_length), (solution.matrix.coefficients(), usize::MAX)])
            }))
        };
        let operations = 8.0 * primes.len() as f64 * self.each.cost().nanoseconds;
        let solved = parallel::map(operations as usize, primes.len(), solve).into_iter().collect::<Result<Vec<_>>>()?;
        let planned = solved.iter().any(|image| image.algorithm == self.algorithm());
        let ran = solved.first().filter(|_| !planned).map_or(self.algorithm(), |image| image.algorithm);
        primes.iter().zip(solved).for_each(|(&p, image)| images.push(p, image.value));
        Ok(ran)
    }

    /// The images modulo enough primes: computed, or read from what the tasks gave.
    pub fn all_images(&self, problem: &Problem<BigInt>, job: Job) -> Result<Computed<Images>> {
        let (mut images, primes) = (self.no_images(), self.enough_primes());
        let Some(given) = job.given else {
            let algorithm =
                self.extend(&mut images, problem, &Digits::new(problem.matrix.coefficients()), &primes, job)?;
            return Ok(Computed::by(algorithm, images));
        };
        for (&p, bytes) in primes.iter().zip(given) {
            let residues: Vec<u64> = u32::read_bytes(bytes).map(u64::from).collect();
            if residues.iter().any(|&residue| residue >= p) {
                return Err(foreign_results());
            }
            images.push(p, images.cut(&[(&residues, usize::MAX)]));
        }
        Ok(Computed::by(self.algorithm(), images))
    }

    /// From all the numbers of the images, in their order.
    pub fn solution<E>(&self, mut numbers: Vec<E>) -> Solution<E> {
        let EvaluationJob { n, want, det_length, matrix_length } = self.lengths;
        let (scalar, (rows, columns)) = (numbers.drain(..det_length).collect(), want.dimensions(n));
        Solution { scalar, matrix: PolyMatrix::from_parts(rows, columns, matrix_length, numbers) }
    }

    /// The cost of Chinese remaindering to integers.
    pub fn integers_cost(&self, terms: Terms) -> Cost {
        let outputs = self.lengths.outputs();
        Cost::new(
            terms.shared(cost::remainders(primes::count(self.bits), outputs)),
            1.25 * outputs * cost::big_bytes(self.bits),
        )
    }

    /// Each unit is one prime.
    pub fn units(self: &Arc<Self>, terms: Terms, problem: &Problem<BigInt>) -> Option<Arc<dyn Units>> {
        let owned = || problem.of(problem.matrix.with_coefficients(problem.matrix.coefficients().to_vec()));
        terms
            .divisible
            .then(|| Arc::new(Primes { plan: self.clone(), problem: owned(), primes: self.enough_primes() }) as _)
    }
}

struct Primes {
    plan: Arc<Multimodular>,
    problem: Problem<'static, BigInt>,
    primes: Vec<u64>,
}

impl Units for Primes {
    fn count(&self) -> usize {
        self.primes.len()
    }

    fn bytes(&self) -> usize {
        size_of::<u32>() * self.plan.lengths.outputs() as usize
    }

    fn compute(&self, units: Range<usize>, results: &mut Vec<u8>, job: Job) -> Result<()> {
        job.reserve(self.plan.each.cost().bytes * units.len().min(parallel::threads(usize::MAX)) as f64)?;
        let (mut images, digits) = (self.plan.no_images(), Digits::new(self.problem.matrix.coefficients()));
        self.plan.extend(&mut images, &self.problem, &digits, &self.primes[units], job)?;
        images.write_bytes(results);
        Ok(())
    }
}
