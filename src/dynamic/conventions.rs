//! The operands of a basis or a form as its typed method takes them: by rows, and as polynomials over the right numbers.

use super::{AnyMatrix, AnyRing, Input, Operation, Part, Report};
use crate::error::{Result, invalid, unsupported};
use crate::limits::Limits;
use crate::options::Options;
use crate::ring::{Ground, Presentation, Rationals, Ring, Term};

impl AnyMatrix {
    /// This matrix over `Q`, if its numbers are integers and the operation is a basis or a form that needs to divide by
    /// them. The front ends apply it, with a note, where the user has named no ring.
    ///
    /// # Errors
    /// [`Limit`](crate::Error::Limit) if the copy is too large.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Limits, Operation};
    ///
    /// let widened = |text| AnyMatrix::parse(text, None)?.widened_for(Operation::Smith, &Limits::default());
    /// assert_eq!(widened("[[2*x]]")?.map(|a| a.ring().to_string()).as_deref(), Some("Q[x]"));
    /// assert_eq!(widened("[[2]]")?, None);
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn widened_for(&self, operation: Operation, limits: &Limits) -> Result<Option<Self>> {
        let ring = &self.ring;
        let needed = match ring.0.variables.is_empty() {
            true => operation.is_form() && !operation.takes_integers(),
            false => operation.is_form() && ring.is_univariate(),
        };
        let asked = !matches!(operation, Operation::McMillan | Operation::Coprime);
        (needed && asked && ring.0.ground == Ground::Integers).then(|| self.over_rationals(limits)).transpose()
    }

    fn over_rationals(&self, limits: &Limits) -> Result<Self> {
        let ring = AnyRing::checked(Presentation { ground: Ground::Rationals, ..self.ring.presentation() });
        Self::from_input(self.to_input(), &ring, limits)
    }

    /// The numerators and the denominators of the entries, as polynomials in the one free variable.
    pub(super) fn split_fractions(&self, limits: &Limits) -> Result<Vec<Self>> {
        let mut ring = AnyRing::checked(Presentation { fractions: false, ..self.ring.presentation() });
        ring.presentation_mut().variables.iter_mut().for_each(|variable| variable.invertible = false);
        if ring.own_variable().is_none() {
            return Err(unsupported!("poles and coprime fractions need one variable, and the ring is {}", self.ring));
        }
        limits.check_bytes(256.0 * self.rows() as f64 * self.columns() as f64)?;
        let (last, mut halves) = (ring.0.variables.len() - 1, [Vec::new(), Vec::new()]);
        let one = Term { exponents: vec![0; last + 1], coefficient: Rationals.one() };
        for (i, j) in ndarray::indices((self.rows(), self.columns())) {
            let parts = [self.terms(i, j), self.denominator(i, j).unwrap_or_else(|| vec![one.clone()])];
            let lowest = parts[0].iter().map(|term| term.exponents[last]).fold(0, i64::min);
            let raised = |Term { mut exponents, coefficient }| {
                exponents.truncate(last + 1);
                exponents[last] -= lowest;
                (exponents, coefficient)
            };
            halves
                .iter_mut()
                .zip(parts)
                .for_each(|(half, terms)| half.push(((i, j), terms.into_iter().map(raised).collect())));
        }
        let matrix = |entries| {
            let names = ring.variables().map(String::from).collect();
            Self::from_input(Input::from_sparse_terms(names, self.rows(), self.columns(), entries)?, &ring, limits)
        };
        halves.into_iter().map(matrix).collect()
    }
}

/// The operands are over one ring, and so is what they become.
pub(super) fn by_rows(mut operands: Vec<AnyMatrix>, operation: Operation, options: &Options) -> Result<Vec<AnyMatrix>> {
    use Operation::*;
    let limits = &options.limits;
    let ring = operands[0].ring.clone();
    if matches!(operation, McMillan | Coprime) && !ring.is_univariate() {
        if operands.len() > 1 {
            return Err(invalid!("with a denominator of its own, the matrix must be polynomial in one variable"));
        }
        operands = operands[0].split_fractions(limits)?;
    }
    // These ask about the field of fractions, which Z[x] and Q[x] share. Z has a kernel of its own.
    let of_fractions = match operation {
        McMillan | Coprime => true,
        Rank => ring.is_univariate(),
        Kernel | GeneralSolve => !ring.0.variables.is_empty() && ring.is_univariate(),
        _ => false,
    };
    if of_fractions && ring.0.ground == Ground::Integers {
        operands = operands.iter().map(|a| a.over_rationals(limits)).collect::<Result<_>>()?;
    }
    if matches!(operation, Approximant(_)) && ring.is_univariate() && ring.own_variable().is_none() {
        let with_x = (0..).find_map(|marks| ring.adjoin(&format!("x{}", "_".repeat(marks))).ok());
        operands[0] = AnyMatrix::from_input(operands[0].to_input(), &with_x.expect("some name is free"), limits)?;
    }
    Ok(if transposes(operation, options) { operands.iter().map(AnyMatrix::transpose).collect() } else { operands })
}

/// Whether the operands and the results are to be transposed. The Smith forms treat rows and columns alike.
pub(super) fn transposes(operation: Operation, options: &Options) -> bool {
    use Operation::*;
    options.columns && !matches!(operation, Rank | Smith | SmithTransforms | McMillan)
}

/// Turns a report by rows into one by columns, or back.
pub(super) fn turned(mut report: Report) -> Report {
    for (_, part) in &mut report.parts {
        if let Part::Matrix(a) = part {
            *a = a.transpose();
        }
    }
    report
}
