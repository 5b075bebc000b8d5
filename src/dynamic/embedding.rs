//! Putting the entries that were read in a ring.

use std::cmp::Reverse;

use num_rational::BigRational;

use super::{AnyRing, Entries, Formulas, Input, Nonzeros};
use crate::arith::slices;
use crate::error::{Error, Result, abridged, invalid};
use crate::limits::Limits;
use crate::matrix::{Builder, PolyMatrix, Stored};
use crate::ring::{DynRing, IntegersMod, Presentation, Ring, RingKind, Term, Variable, kind, presented};
use crate::tower::erased::{Boxed, Erased};
use crate::tower::{SparsePolynomial, no_negative_power};
use crate::tuning::DENSE_STORAGE_FILL;

impl Input {
    /// The matrix over `ring[own]`, or over `ring` itself.
    pub(crate) fn into_matrix<'a, E: Clone>(
        self,
        ring: DynRing<E>,
        own: Option<&str>,
        limits: &Limits,
    ) -> Result<Stored<'a, E>> {
        let coefficients = presented(&ring, "reading")?.presentation();
        let (names, entries) = match (self.entries, kind(&ring)) {
            (Entries::Words { coefficients, signed, .. }, RingKind::Words(words, same))
                if own.is_some() || coefficients.length() <= 1 =>
            {
                return Ok(residues(words, coefficients, signed).cast_back(&same).trimmed(&ring).into());
            }
            (Entries::Formulas(formulas), _) => expanded(&formulas, with_own(coefficients.clone(), own), limits)?,
            (entries, _) => entries.into_terms(limits)?,
        };
        Embedding::new(coefficients, own, names).matrix(ring, entries, limits)
    }

    /// The same in dense storage.
    pub(crate) fn into_dense<E: Clone>(
        self,
        ring: DynRing<E>,
        own: Option<&str>,
        limits: &Limits,
    ) -> Result<PolyMatrix<E>> {
        let matrix = self.into_matrix(ring, own, limits)?;
        limits.check_bytes(matrix.copied_size() * size_of::<E>() as f64)?;
        Ok(matrix.into_dense(ring))
    }
}

impl Formulas {
    /// The matrix over a field of fractions, whose entries keep their factors.
    pub(super) fn to_matrix<'a>(&self, field: &Erased, limits: &Limits) -> Result<Stored<'a, Boxed>> {
        check_storage::<Boxed>((self.rows, self.columns), self.places.iter().map(|_| 1.0), limits)?;
        let mut builder = Builder::new(field);
        self.values(field, limits)?.into_iter().for_each(|((i, j), value)| builder.push(i, j, [value]));
        Ok(builder.finish(self.rows, self.columns))
    }
}

/// The variables of a ring of polynomials, and the formulas as terms in them.
fn expanded(formulas: &Formulas, ring: Presentation, limits: &Limits) -> Result<(Vec<String>, Nonzeros)> {
    let ring = AnyRing::checked(ring);
    let tower = ring.as_tower()?;
    let presented = presented(&tower, "reading")?;
    let entries = formulas.values(&tower, limits)?.into_iter().map(|(place, value)| (place, presented.terms(&value)));
    Ok((ring.variables().map(String::from).collect(), Nonzeros::from_terms(formulas.rows, formulas.columns, entries)))
}

fn with_own(mut ring: Presentation, own: Option<&str>) -> Presentation {
    ring.variables.extend(own.map(|name| Variable { name: name.into(), invertible: false, relation: None }));
    ring
}

/// For a matrix whose nonzero entries have these numbers of coefficients.
fn check_storage<E>(
    (rows, columns): (usize, usize),
    lengths: impl Iterator<Item = f64> + Clone,
    limits: &Limits,
) -> Result<()> {
    let listed: f64 = lengths.clone().sum();
    // A matrix that is full enough is copied to dense storage.
    let dense = lengths.fold(0.0, f64::max) * rows as f64 * columns as f64;
    let copied = if listed >= DENSE_STORAGE_FILL * dense { dense } else { 0.0 };
    let indices = rows as f64 + columns as f64;
    limits.check_bytes((listed + copied) * size_of::<E>() as f64 + indices * size_of::<usize>() as f64)
}

fn residues(ring: &IntegersMod, mut words: PolyMatrix<u64>, signed: bool) -> PolyMatrix<u64> {
    // Above 2^63, a negative number could pass for a residue.
    if !slices::all_reduced(ring.modulus, words.coefficients()) || signed && ring.modulus() > 1 << 63 {
        words.data_mut().iter_mut().for_each(|x| *x = if signed { ring.integer(*x as i64) } else { ring.reduce(*x) });
    }
    words
}

/// Where the variables of an input go.
struct Embedding {
    /// The ring, with the matrix's own variable last if it has one.
    whole: Presentation,
    /// The number of variables that the coefficients have.
    inner: usize,
    names: Vec<String>,
    /// For each name of the input, and then for an array's first axis, its place in the ring.
    places: Vec<Option<usize>>,
}

impl Embedding {
    fn new(coefficients: Presentation, own: Option<&str>, names: Vec<String>) -> Self {
        let (inner, whole) = (coefficients.variables.len(), with_own(coefficients, own));
        let position = |name: &str| whole.variables.iter().position(|variable| variable.name == name);
        // A script writes a name that is a keyword with an underscore after it.
        let keyword = |name: &str| position(name.strip_suffix('_').filter(|bare| is_python_keyword(bare))?);
        let mut places: Vec<_> = names.iter().map(|name| position(name).or_else(|| keyword(name))).collect();
        let last = (own.is_some() || inner == 1).then(|| whole.variables.len() - 1);
        places.push(last.filter(|_| !places.contains(&last)));
        Self { whole, inner, names, places }
    }

    /// The degree in the matrix's own variable.
    fn degree(&self, exponents: &[i64]) -> i64 {
        self.places.iter().zip(exponents).filter(|(place, _)| **place == Some(self.inner)).map(|(_, e)| e).sum()
    }

    /// The rest of a term.
    fn coefficient(&self, exponents: &[i64], coefficient: &BigRational) -> Result<Term> {
        let mut term = Term { exponents: vec![0; self.inner], coefficient: coefficient.clone() };
        for (v, &exponent) in exponents.iter().enumerate().filter(|(_, e)| **e != 0) {
            match self.places[v] {
                Some(place) if place < self.inner => term.exponents[place] += exponent,
                Some(_) if exponent > 0 => {}
                Some(own) => return Err(no_negative_power(&self.whole.variables[own].name)),
                None => {
                    let name = self.names.get(v).map_or("of the array's first axis".into(), |name| abridged(name));
                    return Err(invalid!(
                        "the variable {name} is not in the ring {}",
                        abridged(&self.whole.to_string())
                    ));
                }
            }
        }
        Ok(term)
    }

    /// The coefficients of an entry, in the matrix's own variable.
    fn length(&self, entry: &SparsePolynomial<BigRational>) -> usize {
        entry.terms().map(|(exponents, _)| self.degree(exponents) + 1).fold(0, i64::max) as usize
    }

    fn matrix<'a, E: Clone>(&self, ring: DynRing<E>, entries: Nonzeros, limits: &Limits) -> Result<Stored<'a, E>> {
        let (builtin, rows, columns) = (presented(&ring, "reading")?, entries.rows, entries.columns);
        let entries = entries.into_entries();
        check_storage::<E>((rows, columns), entries.iter().map(|(_, entry)| self.length(entry) as f64), limits)?;
        let (mut builder, mut coefficients) = (Builder::new(ring), Vec::new());
        for ((i, j), entry) in entries {
            let at = |error: Error| invalid!("row {}, column {}: {error}", i + 1, j + 1);
            let split = |(exponents, x): (&[i64], _)| Ok((self.degree(exponents), self.coefficient(exponents, x)?));
            let mut terms: Vec<(i64, Term)> = entry.terms().map(split).collect::<Result<_>>().map_err(at)?;
            terms.sort_by_key(|&(degree, _)| Reverse(degree));
            while let Some(&(degree, _)) = terms.last() {
                let group = std::iter::from_fn(|| terms.pop_if(|(next, _)| *next == degree)).map(|(_, term)| term);
                coefficients.push((degree as usize, builtin.element(group.collect()).map_err(at)?));
            }
            let mut given = coefficients.drain(..).peekable();
            let coefficient =
                |k: usize| given.next_if(|(degree, _)| *degree == k).map_or_else(|| ring.zero(), |(_, x)| x);
            builder.push(i, j, (0..self.length(&entry)).map(coefficient));
        }
        Ok(builder.finish(rows, columns))
    }
}

/// Whether Python refuses this as the name of a variable.
pub(crate) fn is_python_keyword(name: &str) -> bool {
    const KEYWORDS: &str = "and as assert async await break class continue def del elif else except finally for from \
        global if import in is lambda nonlocal not or pass raise return try while with yield";
    KEYWORDS.split(' ').any(|keyword| keyword == name)
}
