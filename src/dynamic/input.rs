//! A matrix that has been read, before it is put in a ring.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::formulas::{Expression, Formulas, Tree};
use super::nonzeros::Nonzeros;
use super::{AnyRing, IMAGINARY_UNIT};
use crate::error::{Error, Result, abridged, invalid};
use crate::limits::{Limit, Limits};
use crate::matrix::{Matrix, PolyMatrix};
use crate::ring::atoms::{is_identifier, is_name};
use crate::ring::{Ground, Presentation, Rationals, Variable};
use crate::tower::SparsePolynomial;

/// A matrix that has been [read](Self::read), and is in no ring yet.
///
/// The operands of one operation are put in a ring together, by [`AnyMatrix::from_inputs`](crate::AnyMatrix::from_inputs).
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) entries: Entries,
    /// The ring that the input names for itself.
    pub(crate) ring: Option<AnyRing>,
    pub(crate) coefficients: Option<Coefficients>,
    /// The variable whose square is −1.
    pub(crate) imaginary: Option<String>,
    pub(crate) notes: Vec<String>,
}

/// What an input says of its coefficients, short of naming a whole ring.
#[derive(Clone, Debug)]
pub(crate) enum Coefficients {
    Known(Ground),
    /// In another system's words, which were not understood. No ring can be inferred then.
    Foreign(String),
}

impl Coefficients {
    fn ground(&self) -> Result<Ground> {
        match self {
            Self::Known(ground) => Ok(ground.clone()),
            Self::Foreign(words) => Err(invalid!(
                "the input's ring `{}` is not read: name the ring yourself, as in GF(7)[x] or GF(2)[a]/(a^2+a+1)",
                abridged(words)
            )),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Entries {
    /// Each term has an exponent for each name. With `has_axis` it has one more, for the first axis of an array: a
    /// variable that takes its name from the ring.
    Terms { names: Vec<String>, has_axis: bool, entries: Nonzeros },
    /// The coefficients of an array that is too full to gain from a list, in two's complement if `signed`.
    Words { coefficients: PolyMatrix<u64>, signed: bool, polynomial: bool },
    /// Some entry is more than a Laurent polynomial.
    Formulas(Formulas),
}

impl From<Entries> for Input {
    fn from(entries: Entries) -> Self {
        Self { entries, ring: None, coefficients: None, imaginary: None, notes: Vec::new() }
    }
}

impl Input {
    /// What the reader decided that a user should know: a title that it skipped, or the part of a result that it took.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The matrix whose entries are the sums of these terms, each with one exponent for each variable.
    /// It costs one sort of each entry's terms.
    ///
    /// # Errors
    /// [`Invalid`](Error::Invalid) if a name is no identifier or appears twice, a term has another number of
    /// exponents, or a denominator is not positive. [`Limit`](Error::Limit) for an exponent beyond 32 bits.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Input, Limits, Matrix, Rationals, Ring};
    ///
    /// let entries = Matrix::new(1, 1, vec![vec![(vec![2], Rationals.integer(3)), (vec![-1], Rationals.one())]])?;
    /// let input = Input::from_terms(vec!["t".into()], entries)?;
    /// assert_eq!(AnyMatrix::from_inputs(vec![input], None, &Limits::default())?[0].to_string(), "[[3*t^2 + t^-1]]");
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn from_terms(variables: Vec<String>, entries: Matrix<Vec<(Vec<i64>, BigRational)>>) -> Result<Self> {
        let (rows, columns) = (entries.rows(), entries.columns());
        let places = ndarray::indices((rows, columns)).into_iter();
        let filled = places.zip(entries.into_entries()).filter(|(_, terms)| !terms.is_empty());
        Self::from_sparse_terms(variables, rows, columns, filled.collect())
    }

    /// As [`from_terms`](Self::from_terms), from a list of places, each a row and a column counted from 0, with their
    /// terms. Those in one place add up, and the other places are zero. Time and memory follow the list.
    ///
    /// # Errors
    /// Those of `from_terms`, and [`Invalid`](Error::Invalid) for a place outside the matrix.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Input, Limits, Rationals, Ring};
    ///
    /// let input = Input::from_sparse_terms(vec!["t".into()], 1, 3, vec![((0, 2), vec![(vec![1], Rationals.one())])])?;
    /// assert_eq!(AnyMatrix::from_inputs(vec![input], None, &Limits::default())?[0].to_string(), "[[0, 0, t]]");
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    #[expect(clippy::type_complexity, reason = "a name for the tuples would be one more public item")]
    pub fn from_sparse_terms(
        variables: Vec<String>,
        rows: usize,
        columns: usize,
        entries: Vec<((usize, usize), Vec<(Vec<i64>, BigRational)>)>,
    ) -> Result<Self> {
        crate::tower::Multivariate::new(Rationals, variables.clone())?;
        let monomial = |(exponents, coefficient): (Vec<i64>, BigRational)| {
            let degree = exponents.iter().map(|e| e.unsigned_abs()).max().unwrap_or(0);
            Limits::default().with(Limit::Degree, u64::MAX).check(Limit::Degree, degree as f64)?;
            if exponents.len() != variables.len() || !coefficient.denom().is_positive() {
                return Err(invalid!("each term needs {} exponents and a positive denominator", variables.len()));
            }
            Ok(SparsePolynomial::monomial(&Rationals, exponents, coefficient))
        };
        let summands = entries.into_iter().map(|((i, j), terms)| {
            check_place((i, j), rows, columns)?;
            let terms = terms.into_iter().map(monomial).collect::<Result<Vec<_>>>()?;
            Ok(((i, j), SparsePolynomial::sum(&Rationals, terms)))
        });
        let entries = Nonzeros::new(rows, columns, summands.collect::<Result<_>>()?);
        Ok(Entries::named(variables, entries).into())
    }

    /// The matrix whose entries may have fractions, roots and functions. Each place has the index of its entry among
    /// the `nodes`. Those in one place add up, and the other places are zero. Time and memory follow the lists.
    ///
    /// # Errors
    /// [`Invalid`](Error::Invalid) for a node that refers to no earlier one, a name that text could not spell, a call
    /// without arguments, a denominator that is not positive, or a place outside the matrix.
    ///
    /// ```
    /// use polyadj::Expression::{Call, Name, Power};
    /// use polyadj::{AnyMatrix, Input, Limits};
    ///
    /// let nodes = vec![Name("t".into()), Call("cos".into(), vec![0]), Power(1, -2)];
    /// let input = Input::from_expressions(nodes, 1, 1, vec![((0, 0), 2)])?;
    /// assert_eq!(AnyMatrix::from_inputs(vec![input], None, &Limits::default())?[0].to_string(), "[[(1)/(cos(t)^2)]]");
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn from_expressions(
        nodes: Vec<Expression>,
        rows: usize,
        columns: usize,
        mut entries: Vec<((usize, usize), usize)>,
    ) -> Result<Self> {
        let (mut tree, mut ids) = (Tree::default(), Vec::new());
        for node in nodes {
            let is_sound = match &node {
                Expression::Number(x) => x.denom().is_positive(),
                Expression::Name(name) => is_name(name),
                Expression::Call(function, arguments) => is_identifier(function) && !arguments.is_empty(),
                _ => true,
            };
            if !is_sound || node.children().iter().any(|&child| child >= ids.len()) {
                return Err(invalid!("node {} is not an expression in the nodes before it", ids.len()));
            }
            ids.push(tree.add(node.moved(|child| ids[child])));
        }
        for (place, index) in &mut entries {
            check_place(*place, rows, columns)?;
            *index = *ids.get(*index).ok_or_else(|| invalid!("there is no node {index}"))?;
        }
        Ok(Entries::Formulas(Formulas::new(rows, columns, tree, entries)).into())
    }

    /// The matrix with these coefficients, in one pass over them. As in a NumPy array, its variable has no name:
    /// it is the last of the ring that the input is put in, and `x` by default.
    ///
    /// # Errors
    /// [`Invalid`](Error::Invalid) if a coefficient is not an element of [`Rationals`].
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Input, Limits, PolyMatrix, Rationals};
    ///
    /// let input = Input::from_coefficients(&PolyMatrix::parse(&Rationals, "[[x/2 + 1]]")?)?;
    /// let matrices = AnyMatrix::from_inputs(vec![input], Some(&"Q[a]/(a^2-2)[s]".parse()?), &Limits::default())?;
    /// assert_eq!(matrices[0].to_string(), "[[1/2*s + 1]]");
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn from_coefficients(coefficients: &PolyMatrix<BigRational>) -> Result<Self> {
        crate::ring::check_elements(&Rationals, coefficients.coefficients())?;
        let a = coefficients.view();
        let entries = Nonzeros::from_coefficients(a.rows, a.columns, |i, j| a.entry(i, j).cloned());
        Ok(Entries::Terms { names: Vec::new(), has_axis: true, entries }.into())
    }

    /// This input, naming its ring as a result file does.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Input, Limits};
    ///
    /// let input = Input::read(b"[[9]]", None, &Limits::default())?.in_ring("GF(7)".parse()?);
    /// assert_eq!(AnyMatrix::from_inputs(vec![input], None, &Limits::default())?[0].to_string(), "[[2]]");
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    #[must_use]
    pub fn in_ring(self, ring: AnyRing) -> Self {
        Self { ring: Some(ring), ..self }
    }

    /// The smallest ring that holds all the entries, within what the inputs say of themselves.
    pub(crate) fn common_ring(inputs: &[Self]) -> Result<AnyRing> {
        let mut declared = inputs.iter().filter_map(|input| input.ring.as_ref());
        let Some(first) = declared.next() else {
            return AnyRing::new(Presentation {
                ground: Self::common_ground(inputs)?,
                variables: Self::free_variables(inputs, None),
                fractions: false,
            });
        };
        let mut ring = declared.try_fold(first.clone(), wider)?;
        // A complex array says what the numbers are, and leaves the variables open.
        if ring.variables().eq([IMAGINARY_UNIT]) && ring == AnyRing::complex() {
            ring.presentation_mut().variables.extend(Self::free_variables(inputs, Some(IMAGINARY_UNIT)));
            return AnyRing::new(ring.presentation());
        }
        Ok(ring)
    }

    /// Those of the inputs that name no ring, in alphabetical order and but for one that is `bound`.
    fn free_variables(inputs: &[Self], bound: Option<&str>) -> Vec<Variable> {
        let mut variables = std::collections::BTreeMap::<&str, bool>::new();
        let occurring = inputs.iter().filter(|input| input.ring.is_none()).flat_map(|input| input.entries.variables());
        for (name, invertible) in occurring.filter(|&(name, _)| Some(name) != bound) {
            *variables.entry(name).or_default() |= invertible;
        }
        if variables.is_empty() && inputs.iter().any(|input| input.entries.has_axis()) {
            variables.insert("x", false);
        }
        let variable = |(name, invertible): (&str, bool)| Variable { name: name.into(), invertible, relation: None };
        variables.into_iter().map(variable).collect()
    }

    pub(crate) fn common_ground(inputs: &[Self]) -> Result<Ground> {
        let integral = inputs.iter().all(|input| input.entries.is_integral() && input.imaginary.is_none());
        let stated = inputs.iter().filter_map(|input| input.coefficients.as_ref());
        let mut grounds = stated.map(Coefficients::ground).collect::<Result<Vec<_>>>()?.into_iter();
        let ground = grounds.next().unwrap_or(if integral { Ground::Integers } else { Ground::Rationals });
        grounds.find(|other| *other != ground).map_or(Ok(ground.clone()), |other| Err(mismatch(&ground, &other)))
    }

    /// The first variable that is not the ring's.
    pub(crate) fn spare_variable(&self, ring: &Presentation) -> Option<String> {
        let names = match &self.entries {
            Entries::Terms { names, has_axis: false, .. } => names.iter().map(String::as_str).collect(),
            Entries::Formulas(formulas) => Vec::from_iter(formulas.names()),
            // An array's variable has no name, and no ring has a variable of this one.
            _ => return Some("the first axis".into()),
        };
        names.into_iter().find(|name| ring.variables.iter().all(|variable| variable.name != *name)).map(String::from)
    }
}

impl Entries {
    pub fn named(names: Vec<String>, entries: Nonzeros) -> Self {
        Self::Terms { names, has_axis: false, entries }
    }

    /// The rows and the columns.
    pub fn shape(&self) -> (usize, usize) {
        match self {
            Self::Terms { entries, .. } => (entries.rows, entries.columns),
            Self::Words { coefficients, .. } => coefficients.view().dimensions(),
            Self::Formulas(formulas) => (formulas.rows, formulas.columns),
        }
    }

    pub fn formulas(&self) -> Option<&Formulas> {
        if let Self::Formulas(formulas) = self { Some(formulas) } else { None }
    }

    /// Turns the entries into formulas, unless they are in an array's variable, which has no name.
    pub fn as_formulas(&mut self, limits: &Limits) -> Result<Option<&mut Formulas>> {
        if self.formulas().is_none() && !self.has_axis() {
            let taken = std::mem::replace(self, Self::named(Vec::new(), Nonzeros::new(0, 0, Vec::new())));
            let (names, entries) = taken.into_terms(limits)?;
            *self = Self::Formulas(Formulas::of_polynomials(&names, entries));
        }
        Ok(if let Self::Formulas(formulas) = self { Some(formulas) } else { None })
    }

    /// Whether it is `[[0]]`. An array of zeros is always a list.
    pub fn is_scalar_zero(&self) -> bool {
        self.shape() == (1, 1) && matches!(self, Self::Terms { entries, .. } if entries.terms().next().is_none())
    }

    /// The named variables that occur, each with whether it has a negative power.
    pub(super) fn variables(&self) -> Vec<(&str, bool)> {
        let (names, entries) = match self {
            Self::Terms { names, entries, .. } => (names, entries),
            Self::Formulas(formulas) => return formulas.names().into_iter().map(|name| (name, false)).collect(),
            Self::Words { .. } => return Vec::new(),
        };
        let mut ranges = vec![(0, 0); names.len()];
        for (exponents, _) in entries.terms() {
            ranges.iter_mut().zip(exponents).for_each(|(range, &e)| *range = (e.min(range.0), e.max(range.1)));
        }
        let occurring = names.iter().zip(ranges).filter(|(_, range)| *range != (0, 0));
        occurring.map(|(name, (lowest, _))| (name.as_str(), lowest < 0)).collect()
    }

    pub fn has_axis(&self) -> bool {
        matches!(self, Self::Terms { has_axis: true, .. } | Self::Words { polynomial: true, .. })
    }

    fn is_integral(&self) -> bool {
        match self {
            Self::Terms { entries, .. } => entries.terms().all(|(_, x)| x.is_integer()),
            Self::Words { .. } => true,
            Self::Formulas(_) => false,
        }
    }

    /// The names, and the entries. Those of an array have an exponent for its first axis, even if it has none.
    pub(super) fn into_terms(self, limits: &Limits) -> Result<(Vec<String>, Nonzeros)> {
        let (words, signed) = match self {
            Self::Terms { names, entries, .. } => return Ok((names, entries)),
            Self::Words { coefficients, signed, .. } => (coefficients, signed),
            Self::Formulas(_) => return Err(invalid!("these entries are not polynomials")),
        };
        let a = words.view();
        limits.check_bytes(100.0 * a.data.iter().filter(|&&x| x != 0).count() as f64)?;
        let integer = |&x: &u64| if signed { BigInt::from(x as i64) } else { BigInt::from(x) }.into();
        Ok((Vec::new(), Nonzeros::from_coefficients(a.rows, a.columns, |i, j| a.entry(i, j).map(integer))))
    }
}

fn check_place((i, j): (usize, usize), rows: usize, columns: usize) -> Result<()> {
    let outside = || invalid!("the place ({i}, {j}) lies outside the {rows} × {columns} matrix");
    (i < rows && j < columns).then_some(()).ok_or_else(outside)
}

pub(crate) fn mismatch(first: &impl std::fmt::Display, second: &impl std::fmt::Display) -> Error {
    invalid!(
        "the rings do not match: one matrix is over {}, and another over {}",
        abridged(&first.to_string()),
        abridged(&second.to_string())
    )
}

/// The larger of two rings, if it only adds fractions or later variables to the other.
pub(super) fn wider(first: AnyRing, second: &AnyRing) -> Result<AnyRing> {
    let (a, b) = (&first.0, &second.0);
    let ground = match (&a.ground, &b.ground) {
        (Ground::Integers, Ground::Rationals) | (Ground::Rationals, Ground::Integers) => Ground::Rationals,
        (a, b) if a == b => a.clone(),
        _ => return Err(mismatch(&first, second)),
    };
    if a.fractions != b.fractions {
        return widest(ground, &first.fraction_field()?, &second.fraction_field()?);
    }
    widest(ground, &first, second)
}

fn widest(ground: Ground, first: &AnyRing, second: &AnyRing) -> Result<AnyRing> {
    let (a, b) = (&first.0, &second.0);
    let (short, long) = if a.variables.len() <= b.variables.len() { (a, b) } else { (b, a) };
    if long.variables.starts_with(&short.variables) {
        Ok(AnyRing::checked(Presentation {
            ground,
            variables: long.variables.clone(),
            fractions: a.fractions || b.fractions,
        }))
    } else {
        Err(mismatch(first, second))
    }
}
