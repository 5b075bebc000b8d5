//! A ring that is known by its name.

use std::fmt;
use std::sync::Arc;

use crate::error::{Result, invalid};
use crate::ring::{Ground, Presentation, Rationals, Ring, Term, Variable, presented, with_ground};
use crate::tower::erased::{Erased, SharedRing, erase};
use crate::tower::{FractionField, Multivariate, Polynomials, Quotient};

/// The variable of [`AnyRing::complex`].
pub(crate) const IMAGINARY_UNIT: &str = "I";

/// Any ring of the command line, parsed from its name and displayed as it.
///
/// A name is `Z`, `Q`, `Z/m` or `GF(p)`, followed by any number of brackets of variables. `t^-1` gives a
/// variable an inverse, and `/(f)` after a bracket divides by a monic polynomial in one of its variables.
/// Round brackets make a field of fractions, as in `Q(s)`. A variable may be a root or a function, as in
/// `Q(sqrt(2),cos(t),sin(t))`, and then has its relation without saying.
/// Parsing any other name returns [`Invalid`](crate::Error::Invalid), with the cause.
///
/// ```
/// use polyadj::AnyRing;
///
/// let ring: AnyRing = "Z/7[a]/(a^2 + 1)[x]".parse()?;
/// assert_eq!(ring.to_string(), "GF(7)[a]/(a^2+1)[x]");
/// # Ok::<(), polyadj::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct AnyRing(pub(crate) Arc<Presentation>);

impl AnyRing {
    /// Checks the names and the relations, and reduces the relations' coefficients.
    pub(crate) fn new(presentation: Presentation) -> Result<Self> {
        if presentation.variables.is_empty() {
            return Ok(Self::checked(presentation));
        }
        Ok(Self::checked(presented(&tower(&presentation)?, "a name")?.presentation()))
    }

    /// For a presentation that needs none of the checks of [`new`](Self::new).
    pub(crate) fn checked(presentation: Presentation) -> Self {
        Self(Arc::new(presentation))
    }

    pub(crate) fn presentation(&self) -> Presentation {
        Presentation::clone(&self.0)
    }

    pub(crate) fn presentation_mut(&mut self) -> &mut Presentation {
        Arc::make_mut(&mut self.0)
    }

    /// `Q[I]/(I^2+1)`, the ring of complex arrays.
    pub(crate) fn complex() -> Self {
        let relation = [0, 2].map(|k| Term { exponents: vec![k], coefficient: Rationals.one() }).into();
        let variables = vec![Variable { name: IMAGINARY_UNIT.into(), invertible: false, relation: Some(relation) }];
        Self::new(Presentation { ground: Ground::Rationals, variables, fractions: false })
            .expect("the relation is monic")
    }

    /// The names of the variables, from the innermost ring outwards.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.0.variables.iter().map(|variable| variable.name.as_str())
    }

    /// The variable `x` of a ring `R[x]` with no other free variable. Matrices over it are polynomial matrices over `R`.
    pub(crate) fn own_variable(&self) -> Option<&str> {
        let (last, inner) = self.0.variables.split_last().filter(|_| !self.0.fractions)?;
        (last.relation.is_none() && !last.invertible && inner.iter().all(|variable| variable.relation.is_some()))
            .then_some(&last.name)
    }

    /// Whether every variable but its [own](Self::own_variable) has a relation.
    pub(super) fn is_univariate(&self) -> bool {
        self.own_variable().is_some() || self.0.variables.iter().all(|variable| variable.relation.is_some())
    }

    /// The ring without its [own variable](Self::own_variable).
    pub(super) fn coefficients(&self) -> Presentation {
        let kept = self.0.variables.len() - usize::from(self.own_variable().is_some());
        Presentation { variables: self.0.variables[..kept].to_vec(), ..self.presentation() }
    }

    /// The field of fractions, in which a matrix keeps the factors of its entries. Those of `Z` make `Q`.
    ///
    /// # Errors
    /// [`Invalid`](crate::Error::Invalid) for a composite modulus.
    ///
    /// ```
    /// use polyadj::AnyRing;
    ///
    /// assert_eq!("Z[t,t^-1]".parse::<AnyRing>()?.fraction_field()?.to_string(), "Q(t)");
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn fraction_field(&self) -> Result<Self> {
        let mut field = self.presentation();
        if field.ground == Ground::Integers {
            field.ground = Ground::Rationals;
        }
        if !field.ground.is_field() {
            return Err(invalid!("{} has zero divisors, so it has no field of fractions", field.ground));
        }
        field.fractions = field.variables.iter().any(|variable| variable.relation.is_none());
        field.variables.iter_mut().for_each(|variable| variable.invertible = false);
        Self::new(field)
    }

    /// The whole ring behind one type.
    pub(crate) fn as_tower(&self) -> Result<Erased> {
        if self.0.variables.is_empty() {
            with_ground!(&self.0.ground, |ground| Ok(erase(ground)))
        } else {
            tower(&self.0)
        }
    }

    pub(super) fn adjoin(&self, name: &str) -> Result<Self> {
        if self.variables().any(|taken| taken == name) {
            return Err(invalid!("the entries already have a variable {name}, which the result needs for itself"));
        }
        let mut presentation = self.presentation();
        presentation.variables.push(Variable { name: name.into(), invertible: false, relation: None });
        Ok(Self::checked(presentation))
    }
}

impl fmt::Display for AnyRing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// The ring of a presentation with at least one variable.
pub(super) fn tower(presentation: &Presentation) -> Result<Erased> {
    if presentation.fractions {
        let polynomials = tower(&Presentation { fractions: false, ..presentation.clone() })?;
        let checked = presented(&polynomials, "a name")?.presentation();
        return Ok(std::sync::Arc::new(FractionField::new(Presentation { fractions: true, ..checked })?));
    }
    let mut levels = presentation.levels();
    let first = levels.next().unwrap_or_default();
    levels.try_fold(with_ground!(&presentation.ground, |ground| extend(ground, first)?), extend)
}

/// Adds one variable with a relation, or several free ones.
fn extend<R: SharedRing>(base: R, variables: &[Variable]) -> Result<Erased> {
    let [Variable { name, relation: Some(relation), .. }] = variables else {
        return Ok(erase(Multivariate::mixed(
            base,
            variables.iter().map(|variable| (variable.name.clone(), variable.invertible)),
        )?));
    };
    let coefficients = presented(&Polynomials::new(base.clone(), name)?, "a relation")?.element(relation.clone())?;
    Ok(erase(Quotient::new(base, name, coefficients)?))
}
