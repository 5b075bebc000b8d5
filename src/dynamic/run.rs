//! Running an operation by name, and checking its report.

use super::call::{Call, checked_operands};
use super::{AnyMatrix, Explanation, Operation, Part, Report, cancel, conventions, domains};
use crate::arith::parallel::Alone;
use crate::error::{Error, Result};
use crate::options::Options;
use crate::verify::{self, Claim, Source};

impl AnyMatrix {
    /// Runs an operation on this matrix and the `others`, at the cost of the typed method of the same name.
    ///
    /// # Errors
    /// Those of that method, and [`Invalid`](Error::Invalid) for a wrong number of operands, or for
    /// rings of which neither extends the other.
    pub fn run(&self, operation: Operation, others: &[Self], options: &Options) -> Result<Report> {
        let short = matches!(operation, Operation::Det | Operation::Adjugate | Operation::Inverse | Operation::Mul);
        let _alone = (short && self.is_tiny() && others.iter().all(Self::is_tiny)).then(Alone::start);
        Call::new(self, operation, others, options)?.run(options)
    }

    /// The plan of [`run`](Self::run), which costs a few passes over the entries. A job that is too large has one too.
    ///
    /// # Errors
    /// Those of `run`, as far as they show before the work.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Operation, Options};
    ///
    /// let a = AnyMatrix::parse("[[s, 1/2], [2, s + 3]]", None)?;
    /// let plan = a.explain(Operation::Det, &[], &Options::new())?;
    /// assert!(plan.steps()[0].starts_with("clear denominators") && plan.seconds() < 1.0);
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn explain(&self, operation: Operation, others: &[Self], options: &Options) -> Result<Explanation> {
        let call = Call::new(self, operation, others, options)?;
        let held = std::iter::once(self).chain(others).map(|a| a.backend.bytes()).sum();
        options.run(|_| Ok(Explanation::new(&call.plan(options)?.outline, held)))
    }

    /// Checks a report of `run` by an independent randomised method, as [`PolyMatrix::verify_adjugate`](crate::PolyMatrix::verify_adjugate)
    /// does. `docs/command-line.md` lists what is checked for each operation.
    ///
    /// # Errors
    /// [`Refuted`](Error::Refuted) if the report is wrong. A wrong one passes with a chance below 2^-40. Operands
    /// that `run` refuses give the same errors here.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Operation, Options, Part};
    ///
    /// let (a, options) = (AnyMatrix::parse("[[x, 1], [1, x]]", None)?, Options::new());
    /// let report = a.run(Operation::Inverse, &[], &options)?;
    /// a.verify(Operation::Inverse, &[], &report, &options)?;
    /// let denominator = report.part("denominator").and_then(Part::matrix);
    /// assert_eq!(denominator.and_then(|d| d.entry(0, 0)).as_deref(), Some("x^2 - 1"));
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn verify(&self, operation: Operation, others: &[Self], report: &Report, options: &Options) -> Result<()> {
        let mut operands = checked_operands(self, operation, others, options)?;
        let mut ring = operands[0].ring.clone();
        if operation == Operation::Transfer {
            ring = ring.adjoin("s")?;
        }
        let cancelled = cancel::part_name(operation).filter(|name| report.part(name).is_some());
        if cancelled.is_some() {
            ring = ring.fraction_field()?;
        }
        operands = operands.iter().map(|a| a.in_ring(&ring, &options.limits)).collect::<Result<_>>()?;
        let turned = conventions::transposes(operation, options).then(|| conventions::turned(report.clone()));
        let report = turned.as_ref().unwrap_or(report);
        let missing = |name: &str| Error::Refuted(format!("the report has no {name} over {}", operands[0].ring));
        let matrix = |name: &str| {
            report
                .part(name)
                .and_then(Part::matrix)
                .filter(|part| part.ring == operands[0].ring)
                .ok_or_else(|| missing(name))
        };
        let part = |name: &str| matrix(name).map(|part| part.backend.source());
        let one = cancelled.map(|_| Self::one(&ring, &options.limits)).transpose()?;
        let fraction = || match (cancelled, &one) {
            (Some(name), Some(one)) => Ok::<_, Error>((part(name)?, one.backend.source())),
            _ => Ok((part("numerator")?, part("denominator")?)),
        };
        let count = |name: &str| match report.part(name) {
            Some(&Part::Count(count)) => Ok(count),
            _ => Err(missing(name)),
        };
        let sources: Vec<&dyn Source> = operands.iter().map(|a| a.backend.source()).collect();
        let claim = match operation {
            Operation::Det => Claim::Det { det: part("det")? },
            Operation::Adjugate => Claim::Adjugate { det: part("det")?, adjugate: part("adjugate")? },
            Operation::Inverse | Operation::Solve => {
                let (numerator, denominator) = fraction()?;
                Claim::Solution { numerator, denominator }
            }
            Operation::Transfer => {
                let (numerator, denominator) = fraction()?;
                Claim::Transfer { s: ring.0.variables.len() - 1, numerator, denominator }
            }
            Operation::SeriesInverse(order) => {
                return operands[0].backend.verify_series(&matrix("inverse")?.backend, order);
            }
            Operation::Charpoly => Claim::Charpoly { coefficients: part("charpoly")? },
            Operation::Mul => Claim::Product { product: part("product")? },
            Operation::Rank => Claim::Rank(count("rank")?),
            Operation::Kernel | Operation::GeneralSolve if domains::takes(operation, &ring) => {
                let (a, basis) = (&operands[0], matrix("kernel")?);
                let [a, basis] =
                    [a, basis].map(|a| if operation == Operation::Kernel { a.clone() } else { a.transpose() });
                options.run(|_| verify::check_kernel(a.backend.source(), basis.backend.source(), options.seed))?;
                if operation == Operation::Kernel {
                    return Ok(());
                }
                Claim::Solution { numerator: part("numerator")?, denominator: part("denominator")? }
            }
            _ => {
                let others: Vec<_> = operands[1..].iter().map(|a| a.backend.clone()).collect();
                let part = |name: &str| Ok(matrix(name)?.backend.clone());
                return options.run(|job| operands[0].backend.verify_form(operation, &others, &part, &count, job));
            }
        };
        options.run(|_| verify::check(&sources, &claim, options.seed))
    }
}
