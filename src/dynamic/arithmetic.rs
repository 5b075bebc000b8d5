//! Sums, blocks, values and degrees of an [`AnyMatrix`]. Products are an [`Operation`](crate::Operation).

use super::backend::Shared;
use super::edit::Edit;
use super::{AnyMatrix, AnyRing};
use crate::error::{Error, Result, invalid, unsupported};
use crate::limits::{Limit, Limits};
use crate::ring::{Ground, Presentation};

/// The operands exist already, so putting them in a wider ring needs no limit of the user's.
fn no_limits() -> Limits {
    Limits::default().with(Limit::Memory, u64::MAX)
}

/// These take about one pass over the nonzero entries. Operands over different rings meet in the wider one, and rings of
/// which neither extends the other are [`Invalid`](Error::Invalid).
///
/// ```
/// use polyadj::AnyMatrix;
///
/// let a = AnyMatrix::parse("[[x^2, 1], [2*x, 3]]", None)?;
/// assert_eq!(a.sub(&a.transpose())?.select(&[0], &[1])?.to_string(), "[[-2*x + 1]]");
/// assert_eq!(a.evaluate(&[AnyMatrix::parse("[[3]]", None)?])?, AnyMatrix::parse("[[9, 1], [6, 3]]", None)?);
/// assert_eq!(a.row_degrees(None)?, [Some(2), Some(1)]);
/// assert_eq!(a.leading_matrix(None)?, AnyMatrix::parse("[[1, 0], [2, 0]]", None)?);
/// # Ok::<(), polyadj::Error>(())
/// ```
impl AnyMatrix {
    /// The operands are over one ring.
    pub(super) fn edited(operands: &[Self], edit: Edit) -> Result<Self> {
        let others: Vec<Shared> = operands[1..].iter().map(|a| a.backend.clone()).collect();
        Ok(Self { ring: operands[0].ring.clone(), backend: operands[0].backend.edit(edit, &others)? })
    }

    fn edit(&self, edit: Edit, others: &[Self]) -> Result<Self> {
        Self::edited(&self.unified(others, &no_limits())?, edit)
    }

    pub(super) fn require(&self, fit: bool, operation: &'static str, other: &Self) -> Result<()> {
        let [left, right] = [self, other].map(|a| (a.rows(), a.columns()));
        fit.then_some(()).ok_or(Error::ShapeMismatch { operation, left, right })
    }

    fn has_shape(&self, rows: usize, columns: usize) -> bool {
        (self.rows(), self.columns()) == (rows, columns)
    }

    /// Whether every entry is 0.
    pub fn is_zero(&self) -> bool {
        self.backend.pattern().count() == 0
    }

    /// The transpose.
    #[must_use]
    pub fn transpose(&self) -> Self {
        self.edit(Edit::Transpose, &[]).expect("one operand has one ring")
    }

    /// These rows and columns, counted from 0, in this order.
    ///
    /// # Errors
    /// [`Invalid`](Error::Invalid) for one that the matrix lacks.
    pub fn select(&self, rows: &[usize], columns: &[usize]) -> Result<Self> {
        if rows.iter().any(|&i| i >= self.rows()) || columns.iter().any(|&j| j >= self.columns()) {
            return Err(invalid!("an index lies outside the {} × {} matrix", self.rows(), self.columns()));
        }
        self.edit(Edit::Gather { rows, columns }, &[])
    }

    /// This matrix with the others below it.
    ///
    /// # Errors
    /// [`ShapeMismatch`](Error::ShapeMismatch) unless they have the same columns.
    pub fn stack(&self, below: &[Self]) -> Result<Self> {
        below.iter().try_for_each(|other| self.require(other.columns() == self.columns(), "stack", other))?;
        self.edit(Edit::Stack, below)
    }

    /// The sum.
    ///
    /// # Errors
    /// [`ShapeMismatch`](Error::ShapeMismatch) if the shapes differ.
    pub fn add(&self, other: &Self) -> Result<Self> {
        self.require(other.has_shape(self.rows(), self.columns()), "add", other)?;
        self.edit(Edit::Sum { subtract: false }, std::slice::from_ref(other))
    }

    /// The difference.
    ///
    /// # Errors
    /// [`ShapeMismatch`](Error::ShapeMismatch) if the shapes differ.
    pub fn sub(&self, other: &Self) -> Result<Self> {
        self.require(other.has_shape(self.rows(), self.columns()), "subtract", other)?;
        self.edit(Edit::Sum { subtract: true }, std::slice::from_ref(other))
    }

    /// Each entry times one element.
    ///
    /// # Errors
    /// [`ShapeMismatch`](Error::ShapeMismatch) unless the factor is 1 × 1.
    pub fn scale(&self, factor: &Self) -> Result<Self> {
        self.require(factor.has_shape(1, 1), "scale", factor)?;
        self.edit(Edit::Scale, std::slice::from_ref(factor))
    }

    /// The same constants, over the ring without its own variable.
    fn into_constant(self) -> Self {
        Self { ring: AnyRing::checked(self.ring.coefficients()), backend: self.backend }
    }

    /// The value at a point, which has one 1 × 1 matrix for each variable without a relation, in their order. The result's
    /// ring lacks those variables. Over a ring `R[x]` the point may be a polynomial too, and then the ring stays.
    ///
    /// # Errors
    /// [`Invalid`](Error::Invalid) for any other point, and [`Singular`](Error::Singular) at a pole.
    pub fn evaluate(&self, point: &[Self]) -> Result<Self> {
        let variables = &self.ring.0.variables;
        let free = variables.iter().rev().take_while(|variable| variable.relation.is_none()).count();
        let (kept, replaced) = variables.split_at(variables.len() - free);
        if point.len() != free || !point.iter().all(|value| value.has_shape(1, 1)) {
            return Err(invalid!("a point of {} has one element for each of {free} variables", self.ring));
        }
        if free == 0 {
            return Ok(self.clone());
        }
        if self.ring.own_variable().is_some() {
            let operands = self.unified(point, &no_limits())?;
            if operands[0].ring.own_variable() != self.ring.own_variable() {
                return Err(invalid!("the point must lie in {}", self.ring));
            }
            let value = Self::edited(&operands, Edit::Compose)?;
            return Ok(if operands[1].backend.is_constant() { value.into_constant() } else { value });
        }
        // Negative powers of integers are fractions.
        let divides = replaced.iter().any(|variable| variable.invertible);
        let ground = match (&self.ring.0.ground, point.iter().any(|value| value.ring.0.ground == Ground::Rationals)) {
            (Ground::Integers, fractions) if fractions || divides => Ground::Rationals,
            (ground, _) => ground.clone(),
        };
        let ring = AnyRing::checked(Presentation { ground, variables: kept.to_vec(), fractions: false });
        if !ring.is_univariate() || ring.own_variable().is_some() {
            return Err(unsupported!("a relation of {} follows a free variable, so it has no values", self.ring));
        }
        let values = point.iter().map(|value| Self::from_input(value.to_input(), &ring, &no_limits()));
        Self::edited(
            &values.collect::<Result<Vec<_>>>()?,
            Edit::Evaluate { source: self.backend.source(), kept: kept.len() },
        )
    }

    fn check_univariate(&self) -> Result<()> {
        let refusal =
            || unsupported!("degrees and coefficients need polynomials in one variable, and the ring is {}", self.ring);
        self.ring.is_univariate().then_some(()).ok_or_else(refusal)
    }

    /// The coefficient of this degree, over the ring without its variable.
    ///
    /// # Errors
    /// [`Unsupported`](Error::Unsupported) over a ring with several free variables, negative powers or fractions.
    pub fn coefficient(&self, degree: usize) -> Result<Self> {
        self.check_univariate()?;
        Ok(self.edit(Edit::Coefficients(&|_, _| Some(degree)), &[])?.into_constant())
    }

    /// For each row, the largest degree of an entry plus its column's shift. A zero row has none.
    ///
    /// # Errors
    /// Those of [`coefficient`](Self::coefficient), and [`Invalid`](Error::Invalid) for a shift of the wrong length.
    pub fn row_degrees(&self, shift: Option<&[i64]>) -> Result<Vec<Option<i64>>> {
        self.check_univariate()?;
        if let Some(shift) =
            shift.filter(|shift| shift.len() != self.columns() || shift.iter().any(|s| s.unsigned_abs() > 1 << 62))
        {
            return Err(invalid!(
                "the shift has {} entries, and needs {}, each up to 2^62 in size",
                shift.len(),
                self.columns()
            ));
        }
        let mut degrees = vec![None; self.rows()];
        for (i, entry) in self.backend.pattern().entries() {
            degrees[i] = degrees[i].max(Some(entry.length as i64 - 1 + shift.map_or(0, |shift| shift[entry.column])));
        }
        Ok(degrees)
    }

    /// The coefficients that reach the [`row_degrees`](Self::row_degrees), over the ring without its variable.
    ///
    /// # Errors
    /// Those of `row_degrees`.
    pub fn leading_matrix(&self, shift: Option<&[i64]>) -> Result<Self> {
        let degrees = self.row_degrees(shift)?;
        let degree =
            |i: usize, j: usize| usize::try_from(degrees[i]?.checked_sub(shift.map_or(0, |shift| shift[j]))?).ok();
        Ok(self.edit(Edit::Coefficients(&degree), &[])?.into_constant())
    }
}
