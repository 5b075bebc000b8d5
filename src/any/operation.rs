//! The operations by name, and what they return.

use super::AnyMatrix;
use crate::error::{Result, invalid, unsupported};
use crate::options::Options;
use crate::verify::{self, Claim, Source};

/// What to compute of a matrix `A`. Each is the command of the same name, and the variants say which
/// [parts](Report::parts) they report.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Operation {
    /// `det`.
    Det,
    /// `det` and `adjugate`.
    Adjugate,
    /// `numerator` and `denominator` of `A⁻¹`, as a [`Fraction`](crate::Fraction) has them.
    Inverse,
    /// `inverse`, modulo this power of the variable.
    SeriesInverse(usize),
    /// `charpoly`: the coefficients of `det(λI − A)`, lowest first.
    Charpoly,
    /// `product`, with one other operand.
    Mul,
    /// `numerator` and `denominator` of `A⁻¹·B`, with one other operand.
    Solve,
    /// `numerator` and `denominator` of `C·(sI − A)⁻¹·B + D`, with the first few of `B`, `C` and `D` for other operands.
    Transfer,
    /// `rank`.
    Rank,
    /// `kernel`: the rows of the Popov basis of the left kernel.
    Kernel,
    /// `form` and `transform`.
    Popov,
    /// `form` and `transform`.
    Hermite,
    /// `invariants`.
    Smith,
}

/// One part of a result.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Part {
    /// A matrix.
    Matrix(AnyMatrix),
    /// One element, as a 1 × 1 matrix.
    Element(AnyMatrix),
    /// A list of elements, as one row.
    List(AnyMatrix),
    /// A number that is no element of the ring.
    Count(usize),
}

impl Part {
    /// The entries of any part but a count.
    pub fn matrix(&self) -> Option<&AnyMatrix> {
        match self {
            Self::Matrix(a) | Self::Element(a) | Self::List(a) => Some(a),
            Self::Count(_) => None,
        }
    }
}

/// The result of an [`Operation`]. It displays as the command line's text.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// The ring of every part.
    pub ring: super::AnyRing,
    /// The name of the algorithm that ran.
    pub algorithm: &'static str,
    /// Each part with its name.
    pub parts: Vec<(&'static str, Part)>,
}

impl Report {
    /// The part of this name, if there is one.
    pub fn part(&self, name: &str) -> Option<&Part> {
        self.parts.iter().find(|(key, _)| *key == name).map(|(_, part)| part)
    }
}

impl AnyMatrix {
    /// Runs an operation on this matrix and the `others`, at the cost of the typed method of the same name.
    ///
    /// # Errors
    /// Those of that method, and [`Invalid`](crate::Error::Invalid) for a wrong number of operands, or for
    /// rings of which neither extends the other.
    pub fn run(&self, operation: Operation, others: &[Self], options: &Options) -> Result<Report> {
        let operands = self.operands(operation, others, options)?;
        let ring = &operands[0].ring;
        let options = Options { variable: ring.own_variable().map(String::from), ..options.clone() };
        options.run(|job| operands[0].backend.run(ring, operation, &operands[1..], job))
    }

    fn operands(&self, operation: Operation, others: &[Self], options: &Options) -> Result<Vec<Self>> {
        let allowed = match operation {
            Operation::Mul | Operation::Solve => 1..=1,
            Operation::Transfer => 0..=3,
            _ => 0..=0,
        };
        if !allowed.contains(&others.len()) {
            return Err(invalid!("{operation:?} does not take {} matrices", others.len() + 1));
        }
        let operands = self.unified(others, &options.limits)?;
        let ring = &operands[0].ring;
        let univariate = ring.own_variable().is_some();
        match operation {
            Operation::SeriesInverse(_)
                if !univariate && ring.0.variables.iter().any(|variable| variable.relation.is_none()) =>
            {
                Err(unsupported!("a series inverse needs a ring R[x] with one variable, and this is {ring}"))
            }
            Operation::Rank | Operation::Kernel | Operation::Popov | Operation::Hermite | Operation::Smith
                if !(univariate && ring.0.variables.len() == 1 && ring.0.ground.is_field()) =>
            {
                let name = ring.own_variable().unwrap_or("x");
                Err(unsupported!(
                    "kernels, ranks and normal forms work over GF(p)[x] and Q[x], and this ring is {ring}: name one, such as Q[{name}]"
                ))
            }
            _ => Ok(operands),
        }
    }

    /// Checks a report of `run` by an independent randomised method, as [`PolyMatrix::verify_adjugate`](crate::PolyMatrix::verify_adjugate)
    /// does. `docs/command-line.md` lists what is checked for each operation.
    ///
    /// # Errors
    /// [`Refuted`](crate::Error::Refuted) if the report is wrong. A wrong one passes with a chance below 2^-40.
    pub fn verify(&self, operation: Operation, others: &[Self], report: &Report, options: &Options) -> Result<()> {
        let mut operands = self.operands(operation, others, options)?;
        if operation == Operation::Transfer {
            operands = operands
                .iter()
                .map(|a| Self::from_input(a.to_input(), &report.ring, &options.limits))
                .collect::<Result<_>>()?;
        }
        let missing = |name: &str| crate::Error::Refuted(format!("the report has no {name} over {}", operands[0].ring));
        let matrix = |name: &str| {
            report
                .part(name)
                .and_then(Part::matrix)
                .filter(|part| part.ring == operands[0].ring)
                .ok_or_else(|| missing(name))
        };
        let part = |name: &str| matrix(name).map(|part| part.backend.source());
        let sources: Vec<&dyn Source> = operands.iter().map(|a| a.backend.source()).collect();
        let claim = match operation {
            Operation::Det => Claim::Det { det: part("det")? },
            Operation::Adjugate => Claim::Adjugate { det: part("det")?, adjugate: part("adjugate")? },
            Operation::Inverse | Operation::Solve => {
                Claim::Solution { numerator: part("numerator")?, denominator: part("denominator")? }
            }
            Operation::Transfer => {
                let s = report.ring.0.variables.len() - 1;
                Claim::Transfer { s, numerator: part("numerator")?, denominator: part("denominator")? }
            }
            Operation::SeriesInverse(order) => return operands[0].backend.verify_series(matrix("inverse")?, order),
            Operation::Charpoly => Claim::Charpoly { coefficients: part("charpoly")? },
            Operation::Mul => Claim::Product { product: part("product")? },
            Operation::Rank => Claim::Rank(if let Some(Part::Count(rank)) = report.part("rank") {
                *rank
            } else {
                return Err(missing("rank"));
            }),
            Operation::Kernel => Claim::Kernel { basis: part("kernel")? },
            Operation::Popov | Operation::Hermite => {
                matrix("form")?.backend.verify_form(operation == Operation::Hermite)?;
                Claim::Equivalent { form: part("form")?, transform: part("transform")? }
            }
            Operation::Smith => Claim::Invariants { invariants: part("invariants")? },
        };
        verify::check(&sources, &claim, options.seed)
    }
}
