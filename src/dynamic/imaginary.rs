//! A name that the user declares to be the imaginary unit.

use super::{AnyRing, Entries, Generator, Input};
use crate::error::{Result, abridged, invalid};
use crate::ring::Presentation;

/// The note on a name that may have been meant as the imaginary unit.
pub(crate) fn imaginary_note(name: &str) -> String {
    format!("read {name} as a variable: --imaginary {name} makes its square −1")
}

impl Input {
    /// This input, with the variable of this name standing for a square root of −1. The ring that it is put in gets
    /// that relation, and the [note](Self::notes) on the name goes.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Input, Limits};
    ///
    /// let input = Input::read(b"[[(1 + j)^2 * x]]", None, &Limits::default())?.with_imaginary_unit("j");
    /// let a = AnyMatrix::from_inputs(vec![input], None, &Limits::default())?.remove(0);
    /// assert_eq!((a.ring().to_string(), a.to_string()), ("Q[j]/(j^2+1)[x]".into(), "[[2*j*x]]".into()));
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    #[must_use]
    pub fn with_imaginary_unit(mut self, name: &str) -> Self {
        self.notes.retain(|note| !note.ends_with(&imaginary_note(name)));
        if let Entries::Terms { names, entries, .. } = &mut self.entries
            && let Some(unit) = names.iter().position(|own| own == name)
        {
            // No ring divides by a variable with a relation, and the fourth power is 1.
            entries.reduce_exponents(unit, 4);
        }
        Self { imaginary: Some(name.into()), ..self }
    }

    /// The one name that the inputs have for the imaginary unit.
    pub(crate) fn imaginary_unit(inputs: &[Self]) -> Result<Option<&str>> {
        let mut names = inputs.iter().filter_map(|input| input.imaginary.as_deref());
        let first = names.next();
        match names.find(|&name| Some(name) != first) {
            Some(other) => Err(invalid!("the imaginary unit has a second name, {}", abridged(other))),
            None => Ok(first),
        }
    }
}

impl AnyRing {
    /// The ring in which the square of this variable is −1. It is added if it is missing.
    pub(crate) fn with_imaginary_unit(self, name: &str) -> Result<Self> {
        let (unit, mut generators) = (Generator::imaginary(name), Generator::all_of(&self.0));
        if generators.iter().any(|generator| generator.name == name && generator.relation.is_some()) {
            let alone = Self::new(Presentation {
                variables: Generator::in_order(&[unit]),
                ..Presentation::from(self.0.ground.clone())
            })?;
            let agrees = generators.contains(&Generator::all_of(&alone.0)[0]);
            return agrees
                .then_some(self)
                .ok_or_else(|| invalid!("the ring gives {} another relation", abridged(name)));
        }
        generators.insert(0, unit);
        let variables = Generator::in_order(&generators);
        let fractions = self.0.fractions && variables.iter().any(|variable| variable.relation.is_none());
        Self::new(Presentation { variables, fractions, ..self.presentation() })
    }
}
