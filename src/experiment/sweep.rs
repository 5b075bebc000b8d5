//! Running the algorithms over a grid of sizes and parameters.

use std::collections::BTreeSet;
use std::time::Instant;

use super::secrets::Secrets;
use super::{Counting, Counts, Experiment, Findings, Row};
use crate::arith::Want;
use crate::dynamic::Operation;
use crate::error::{Error, Result, invalid, unsupported};
use crate::kaltofen::division_free;
use crate::matrix::PolyMatrix;
use crate::options::{Algorithm, Job, Options, ProductMethod};
use crate::product;
use crate::ring::{Ground, IntegersMod, Step, Units};
use crate::route::{Cost, Outline, Over, Problem, Route, route};

/// A row that is still to run.
struct Case {
    row: Row,
    options: Options,
}

fn distinct(values: &[usize]) -> BTreeSet<usize> {
    values.iter().copied().collect()
}

/// The values of a parameter to sweep, where `None` leaves the choice to the algorithm.
fn choices(values: &[usize], applies: bool) -> Vec<Option<usize>> {
    if applies && !values.is_empty() { distinct(values).into_iter().map(Some).collect() } else { vec![None] }
}

fn has_baby_steps(algorithm: Algorithm) -> bool {
    use Algorithm::{Kaltofen, KaltofenDivisionFree, KaltofenFullSeries};
    matches!(algorithm, Kaltofen | KaltofenDivisionFree | KaltofenFullSeries) || algorithm.has_blocks()
}

impl Experiment {
    /// Runs every row, with the seed, the limits and the progress hook of `options`. If the hook cancels, the
    /// finished rows are returned. Counting takes up to 10 ns for each multiplication.
    ///
    /// # Errors
    /// Before any work starts: [`Invalid`](Error::Invalid) for an unknown algorithm or an empty sweep,
    /// [`Unsupported`](Error::Unsupported) if an algorithm does not apply, and [`Limit`](Error::Limit) if a row would not fit.
    pub fn run(&self, options: &Options) -> Result<Findings> {
        let ring = match &*self.ring.0 {
            crate::ring::Presentation { ground: Ground::Residues(m), variables, .. } if variables.is_empty() => {
                IntegersMod::fitting(m)
            }
            _ => None,
        };
        let ring = ring.ok_or_else(|| {
            unsupported!(
                "experiments run over Z/m or GF(p) up to 2^64, and take the entries' degree apart from the ring"
            )
        })?;
        let cases = self.cases(options)?;
        for case in cases.iter().rev() {
            // A job that is too large is refused before any has run.
            let operands = self.operands(&ring, case)?;
            case.options.run(|job| job.reserve(self.plan(&ring, &operands, job.options)?.outline.cost.bytes))?;
        }
        let weight = |row: &Row| (row.n as f64).powi(4) * (row.degree as f64 + 1.0);
        let total: f64 = cases.iter().map(|case| weight(&case.row)).sum();
        let mut findings = Findings { experiment: self.clone(), rows: Vec::new(), interrupted: false };
        options.run(|job| {
            for case in cases {
                match self.measure(&ring, &case, Job { options: &case.options, ..job.part(weight(&case.row) / total) })
                {
                    Err(Error::Cancelled) => return Ok(Findings { interrupted: true, ..findings }),
                    row => findings.rows.push(row?),
                }
            }
            Ok(findings)
        })
    }

    fn cases(&self, options: &Options) -> Result<Vec<Case>> {
        if self.algorithms.is_empty()
            || self.sizes.is_empty()
            || self.degrees.is_empty()
            || self.sizes.contains(&0)
            || self.repeats == 0
        {
            return Err(invalid!("an experiment needs an algorithm, a degree, and sizes and repeats of at least 1"));
        }
        if !matches!(self.operation, Operation::Det | Operation::Adjugate | Operation::Mul) {
            return Err(unsupported!("experiments measure determinants, adjugates and products"));
        }
        let mut variants = Vec::new();
        for name in &self.algorithms {
            let options = self.operation.choose(name, options.clone())?;
            for baby_steps in choices(&self.baby_steps, has_baby_steps(options.algorithm)) {
                for block_size in choices(&self.block_sizes, options.algorithm.has_blocks()) {
                    variants.push(Options { baby_steps, block_size, ..options.clone() });
                }
            }
        }
        let mut cases = Vec::new();
        for n in distinct(&self.sizes) {
            for degree in distinct(&self.degrees) {
                for options in &variants {
                    cases.push(Case { row: self.blank_row(n, degree, options)?, options: options.clone() });
                }
            }
        }
        Ok(cases)
    }

    fn blank_row(&self, n: usize, degree: usize, options: &Options) -> Result<Row> {
        let Options { algorithm, product, baby_steps, block_size, .. } = *options;
        let name = if self.operation == Operation::Mul { product.name() } else { algorithm.name() };
        let swept_degree = (self.degrees.len() > 1 && self.sizes.len() > 1).then_some(degree);
        let swept = [("d", swept_degree), ("r", baby_steps), ("m", block_size)];
        let suffix: String = swept.iter().filter_map(|&(key, value)| Some(format!(" {key}={}", value?))).collect();
        options.limits.check(crate::Limit::Dimension, n as f64)?;
        let (r, m) = options.run(|_| Ok(division_free::parameters(n, algorithm, options)))?;
        Ok(Row {
            algorithm: name,
            n,
            degree,
            baby_steps: has_baby_steps(algorithm).then_some(r),
            block_size: algorithm.has_blocks().then_some(m),
            counts: None,
            nonscalar: None,
            depth: None,
            steps: Vec::new(),
            seconds: Vec::new(),
            series: name.to_owned() + &suffix,
            predicted: self.predicted(options, degree).filter(|_| baby_steps.is_none() && block_size.is_none()),
        })
    }

    /// With classical matrix products. Entries of positive degree grow to degree `n·d`, which adds 1.
    fn predicted(&self, options: &Options, degree: usize) -> Option<f64> {
        let constant = match (self.operation, options.algorithm) {
            (Operation::Mul, _) | (_, Algorithm::Kaltofen | Algorithm::Evaluation | Algorithm::Elimination) => 3.0,
            (_, Algorithm::Kernel) => return Some(3.0),
            (Operation::Det, Algorithm::KaltofenFullSeries)
            | (_, Algorithm::KaltofenDivisionFree | Algorithm::Faddeev) => 3.5,
            (_, Algorithm::KaltofenBlock) => 10.0 / 3.0,
            (_, Algorithm::KaltofenHalfGcd) => 3.2,
            (_, Algorithm::KaltofenFullSeries | Algorithm::Berkowitz) => 4.0,
            _ => return None,
        };
        Some(constant + f64::from(degree > 0))
    }

    /// The same matrices for every algorithm at one size.
    fn operands(&self, ring: &IntegersMod, Case { row, options }: &Case) -> Result<Vec<PolyMatrix<u64>>> {
        let degrees =
            [Some(row.degree as f64), (self.operation == Operation::Mul).then_some(row.n as f64 * row.degree as f64)];
        options
            .limits
            .check_bytes(degrees.iter().flatten().map(|degree| 24.0 * (degree + 1.0) * (row.n as f64).powi(2)).sum())?;
        let mut rng = fastrand::Rng::with_seed(options.seed ^ (row.n as u64) << 32 ^ row.degree as u64);
        Ok(degrees
            .iter()
            .flatten()
            .map(|&degree| {
                PolyMatrix::from_fn(degree as usize + 1, row.n, row.n, |_, _, _| rng.u64(..=ring.modulus.largest()))
            })
            .collect())
    }

    fn plan<'a, R: Units<Element = u64>>(
        &self,
        ring: &'a R,
        operands: &'a [PolyMatrix<u64>],
        options: &Options,
    ) -> Result<Route<'a, ()>> {
        if let [a, b] = operands {
            let (_, nanoseconds, bytes) = product::describe(ring, a.view(), b.view(), options)?;
            return Ok(Route::new(Outline::new("a product", Cost::new(nanoseconds, bytes)), move |job| {
                a.mul_with(ring, b, &Options { hook: None, ..job.options.clone() }).and_then(|_| job.progress.finish())
            }));
        }
        let want = if self.operation == Operation::Det { Want::Det } else { Want::Adjugate };
        Ok(route(Over::units(ring), Problem::new(operands[0].view().trimmed(ring), want), options)?.map(|_| Ok(())))
    }

    fn compute<R: Units<Element = u64>>(&self, ring: &R, operands: &[PolyMatrix<u64>], job: Job) -> Result<()> {
        self.plan(ring, operands, job.options)?.execute(job)
    }

    fn measure(&self, ring: &IntegersMod, case: &Case, job: Job) -> Result<Row> {
        let (operands, mut row, secrets) = (self.operands(ring, case)?, case.row.clone(), Secrets::new(*ring));
        let counting = Counting::new(&secrets);
        let inputs = || Vec::from_iter(operands.iter().map(|operand| operand.map(|&x| secrets.input(x))));
        // Over a counting ring, `auto` and `elimination` would run other code than that which is timed.
        let named = if self.operation == Operation::Mul {
            case.options.product != ProductMethod::Auto
        } else {
            !matches!(case.options.algorithm, Algorithm::Auto | Algorithm::Elimination)
        };
        match named.then(|| self.compute(&counting, &inputs(), job.part(0.9))) {
            Some(Ok(())) => {
                row.counts = Some(counting.total());
                (row.nonscalar, row.depth) = (Some(secrets.nonscalar()), Some(secrets.depth()));
                row.steps = Step::ALL
                    .iter()
                    .map(|&step| (step, counting.step(step)))
                    .filter(|(_, counts)| *counts != Counts::default())
                    .collect();
            }
            None | Some(Err(Error::Unsupported(_))) => job.part(0.9).progress.finish()?,
            Some(Err(error)) => return Err(error),
        }
        for _ in 0..self.repeats {
            let start = Instant::now();
            self.compute(ring, &operands, job.part(0.1).one_of(self.repeats))?;
            row.seconds.push(start.elapsed().as_secs_f64());
        }
        row.seconds.sort_by(f64::total_cmp);
        Ok(row)
    }
}
