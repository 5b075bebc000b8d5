//! A matrix that has been read, before it is put in a ring.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::AnyRing;
use crate::error::{Error, Result, abridged, invalid};
use crate::limits::Limits;
use crate::matrix::{Matrix, PolyMatrix};
use crate::ring::{Ground, Kind, Presentation, Rationals, Ring, Term, Variable, kind, presented};
use crate::tower::SparsePolynomial;

/// A matrix that has been [read](Self::read), and is in no ring yet.
///
/// The operands of one operation are put in a ring together, by [`AnyMatrix::from_inputs`](crate::AnyMatrix::from_inputs).
#[derive(Clone, Debug)]
pub struct Input {
    pub(crate) entries: Entries,
    /// The ring that the input names for itself.
    pub(crate) ring: Option<AnyRing>,
    /// The modulus that it names without naming a whole ring.
    pub(crate) ground: Option<Ground>,
    pub(crate) notes: Vec<String>,
}

#[derive(Clone, Debug)]
pub(crate) enum Entries {
    /// Laurent polynomials over `Q`. With no `names` they have one variable, which takes its name from the ring.
    Terms { names: Option<Vec<String>>, entries: Matrix<SparsePolynomial<BigRational>> },
    /// An array's coefficients, in two's complement if `signed`.
    Words { coefficients: PolyMatrix<u64>, signed: bool, polynomial: bool },
}

impl From<Entries> for Input {
    fn from(entries: Entries) -> Self {
        Self { entries, ring: None, ground: None, notes: Vec::new() }
    }
}

impl Input {
    /// What the reader decided that a user should know: a title that it skipped, or the part of a result that it took.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The matrix whose entries are the sums of these terms, each with one exponent for each variable.
    ///
    /// # Errors
    /// [`Invalid`](Error::Invalid) if a term has another number of exponents, or a denominator is not positive.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Input, Limits, Matrix, Rationals, Ring};
    ///
    /// let entries = Matrix::new(1, 1, vec![vec![(vec![2], Rationals.integer(3)), (vec![-1], Rationals.one())]])?;
    /// let input = Input::from_terms(vec!["t".into()], entries)?;
    /// assert_eq!(AnyMatrix::from_inputs(vec![input], None, &Limits::default())?[0].to_string(), "[[3*t^2 + t^-1]]");
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn from_terms(variables: Vec<String>, entries: Matrix<Vec<(Vec<i32>, BigRational)>>) -> Result<Self> {
        crate::tower::Multivariate::new(Rationals, variables.clone())?;
        let monomial = |(exponents, coefficient): (Vec<i32>, BigRational)| {
            if exponents.len() != variables.len() || !coefficient.denom().is_positive() {
                return Err(invalid!("each term needs {} exponents and a positive denominator", variables.len()));
            }
            Ok(SparsePolynomial::monomial(&Rationals, exponents.into_iter().map(i64::from), coefficient))
        };
        let entries = entries.try_map(|terms| {
            Ok(SparsePolynomial::sum(&Rationals, terms.into_iter().map(monomial).collect::<Result<Vec<_>>>()?))
        })?;
        Ok(Entries::Terms { names: Some(variables), entries }.into())
    }

    /// The smallest ring that holds all the entries, within what the inputs say of themselves.
    pub(crate) fn common_ring(inputs: &[Self]) -> Result<AnyRing> {
        let mut declared = inputs.iter().filter_map(|input| input.ring.as_ref());
        if let Some(first) = declared.next() {
            return declared.try_fold(first.clone(), wider);
        }
        let (mut variables, mut unnamed, mut integral) = (std::collections::BTreeMap::<&str, bool>::new(), false, true);
        for input in inputs {
            let Entries::Terms { names, entries } = &input.entries else {
                unnamed |= matches!(input.entries, Entries::Words { polynomial: true, .. });
                continue;
            };
            let mut ranges = vec![(0, 0); names.as_ref().map_or(0, Vec::len)];
            for (exponents, coefficient) in entries.entries().iter().flat_map(SparsePolynomial::terms) {
                integral &= coefficient.is_integer();
                ranges.iter_mut().zip(exponents).for_each(|(range, &e)| *range = (e.min(range.0), e.max(range.1)));
            }
            unnamed |= names.is_none();
            for (name, range) in names.iter().flatten().zip(ranges).filter(|(_, range)| *range != (0, 0)) {
                *variables.entry(name).or_default() |= range.0 < 0;
            }
        }
        if unnamed && variables.is_empty() {
            variables.insert("x", false);
        }
        let mut grounds = inputs.iter().filter_map(|input| input.ground.clone());
        let ground = grounds.next().unwrap_or(if integral { Ground::Integers } else { Ground::Rationals });
        if let Some(other) = grounds.find(|other| *other != ground) {
            return Err(mismatch(&ground, &other));
        }
        let variables = variables
            .into_iter()
            .map(|(name, invertible)| Variable { name: name.into(), invertible, relation: None })
            .collect();
        AnyRing::new(Presentation { ground, variables })
    }

    /// The one variable that is not the ring's, if there is just one.
    pub(crate) fn spare_variable(&self, ring: &Presentation) -> Option<String> {
        let Entries::Terms { names: Some(names), .. } = &self.entries else { return None };
        names.iter().find(|name| ring.variables.iter().all(|variable| variable.name != **name)).cloned()
    }

    /// The matrix over `ring[own]`, or over `ring` itself.
    pub(crate) fn into_matrix<R: Ring>(
        self,
        ring: &R,
        own: Option<&str>,
        limits: &Limits,
    ) -> Result<PolyMatrix<R::Element>> {
        let builtin = presented(ring, "reading")?;
        let mut whole = builtin.presentation();
        let inner = whole.variables.len();
        whole.variables.extend(own.map(|name| Variable { name: name.into(), invertible: false, relation: None }));
        let (names, entries) = match (self.entries, kind(ring)) {
            (Entries::Words { coefficients, signed, .. }, Kind::Words(words, same))
                if own.is_some() || coefficients.length() <= 1 =>
            {
                let mut residues = coefficients;
                if !crate::arith::slices::all_reduced(words.modulus, residues.coefficients())
                    || signed && words.modulus() > 1 << 63
                {
                    residues
                        .data_mut()
                        .iter_mut()
                        .for_each(|x| *x = if signed { words.integer(*x as i64) } else { words.reduce(*x) });
                }
                return Ok(residues.cast_back(&same).trimmed(ring));
            }
            (Entries::Words { coefficients, signed, .. }, _) => {
                limits.check_bytes(100.0 * coefficients.coefficients().len() as f64)?;
                (
                    None,
                    Entries::polynomials(
                        &coefficients.map(|&x| if signed { BigInt::from(x as i64) } else { x.into() }.into()),
                    ),
                )
            }
            (Entries::Terms { names, entries }, _) => (names, entries),
        };
        let places: Vec<Option<usize>> = match &names {
            Some(names) => {
                names.iter().map(|name| whole.variables.iter().position(|variable| variable.name == *name)).collect()
            }
            None => vec![(own.is_some() || inner == 1).then(|| whole.variables.len() - 1)],
        };

        let degree_of =
            |exponents: &[i64]| places.iter().position(|&place| place == Some(inner)).map_or(0, |v| exponents[v]);
        let length = entries
            .entries()
            .iter()
            .flat_map(SparsePolynomial::terms)
            .map(|(exponents, _)| degree_of(exponents) + 1)
            .max()
            .unwrap_or(0)
            .max(0) as usize;
        limits.check_bytes(length as f64 * entries.entries().len() as f64 * size_of::<R::Element>() as f64)?;
        let (mut matrix, columns) =
            (PolyMatrix::zeros(ring, length, entries.rows(), entries.columns()), entries.columns());
        for (place, entry) in entries.into_entries().into_iter().enumerate() {
            let at = |error: Error| invalid!("row {}, column {}: {error}", place / columns + 1, place % columns + 1);
            let mut terms: Vec<(i64, Term)> = Vec::new();
            for (exponents, coefficient) in entry.terms() {
                let mut term = Term { exponents: vec![0; inner], coefficient: coefficient.clone() };
                for (v, &exponent) in exponents.iter().enumerate().filter(|(_, e)| **e != 0) {
                    match places[v] {
                        Some(place) if place < inner => term.exponents[place] = exponent,
                        Some(_) if exponent > 0 => {}
                        Some(_) => return Err(at(crate::tower::no_negative_power(&whole.variables[inner].name))),
                        None => {
                            let name =
                                names.as_ref().map_or("of the array's first axis".into(), |names| abridged(&names[v]));
                            return Err(at(invalid!(
                                "the variable {name} is not in the ring {}",
                                abridged(&whole.to_string())
                            )));
                        }
                    }
                }
                terms.push((degree_of(exponents), term));
            }
            terms.sort_by_key(|(degree, _)| -degree);
            while let Some(&(degree, _)) = terms.last() {
                let group = std::iter::from_fn(|| terms.pop_if(|(next, _)| *next == degree)).map(|(_, term)| term);
                matrix.layers_mut(degree as usize)[place] = builtin.element(group.collect()).map_err(at)?;
            }
        }
        Ok(matrix.trimmed(ring))
    }
}

impl Entries {
    /// The entries of a polynomial matrix over `Q`, in one variable.
    pub fn polynomials(a: &PolyMatrix<BigRational>) -> Matrix<SparsePolynomial<BigRational>> {
        Matrix::from_fn(a.rows(), a.columns(), |i, j| {
            let mut polynomial = SparsePolynomial::ZERO;
            (0..).zip(a.view().entry(i, j)).for_each(|(k, x)| polynomial.push(&Rationals, [k], x.clone()));
            polynomial
        })
    }
}

fn mismatch(first: &impl std::fmt::Display, second: &impl std::fmt::Display) -> Error {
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
    let (short, long) = if a.variables.len() <= b.variables.len() { (a, b) } else { (b, a) };
    if long.variables.starts_with(&short.variables) {
        Ok(AnyRing(Presentation { ground, variables: long.variables.clone() }))
    } else {
        Err(mismatch(&first, second))
    }
}
