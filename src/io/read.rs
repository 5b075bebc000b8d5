//! The public readers.

use super::{npy, text};
use crate::any::{AnyMatrix, AnyRing, Input};
use crate::error::{Result, invalid};
use crate::limits::Limits;
use crate::matrix::{Matrix, PolyMatrix};
use crate::ring::{Ring, presented};

impl Input {
    /// Reads a matrix in any format of `docs/rings-and-formats.md`, which it tells from the content. The time
    /// is in proportion to the length.
    ///
    /// A result file has several parts. `part` names one, and without it the result's matrix is read.
    ///
    /// # Errors
    /// [`Syntax`](crate::Error::Syntax) with the place and the cause, [`Invalid`](crate::Error::Invalid) for a
    /// damaged binary file, and [`Limit`](crate::Error::Limit).
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Input, Limits};
    ///
    /// let input = Input::read(b"x;0,5\n1;-x", None, &Limits::default())?;
    /// let matrices = AnyMatrix::from_inputs(vec![input], None, &Limits::default())?;
    /// assert_eq!(matrices[0].ring().to_string(), "Q[x]");
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn read(bytes: &[u8], part: Option<&str>, limits: &Limits) -> Result<Self> {
        limits.check_bytes(2.0 * bytes.len() as f64)?;
        if bytes.starts_with(b"PK\x03\x04") {
            npy::read_archive(bytes, part, limits)
        } else if bytes.starts_with(b"\x93NUMPY") {
            npy::read(bytes, limits)
        } else {
            text::read(bytes, part, limits)
        }
    }
}

impl AnyMatrix {
    /// [`Input::read`], then [`from_inputs`](Self::from_inputs), under the default limits.
    ///
    /// # Errors
    /// Those of the two.
    pub fn parse(text: &str, ring: Option<&AnyRing>) -> Result<Self> {
        let limits = Limits::default();
        Ok(Self::from_inputs(vec![Input::read(text.as_bytes(), None, &limits)?], ring, &limits)?.swap_remove(0))
    }
}

impl<E: Clone> PolyMatrix<E> {
    /// Reads a matrix over `ring[x]` from text, in any spelling that [`Input::read`] takes. The variable has any
    /// one name that the ring does not use.
    ///
    /// # Errors
    /// Those of `Input::read`, [`Invalid`](crate::Error::Invalid) if an entry is not in the ring, and
    /// [`Unsupported`](crate::Error::Unsupported) over a ring of your own.
    pub fn parse<R: Ring<Element = E>>(ring: &R, text: &str) -> Result<Self> {
        let input = Input::read(text.as_bytes(), None, &Limits::default())?;
        let variable = input.spare_variable(&presented(ring, "reading")?.presentation());
        input.into_matrix(ring, variable.as_deref(), &Limits::default())
    }

    /// The matrix as aligned text that [`parse`](Self::parse) reads back, with this name for the variable.
    ///
    /// # Errors
    /// [`Unsupported`](crate::Error::Unsupported) over a ring of your own, and [`Invalid`](crate::Error::Invalid) if the name is taken.
    ///
    /// ```
    /// use polyadj::{Integers, PolyMatrix};
    ///
    /// let a = PolyMatrix::parse(&Integers, "{{(s+1)^2, 0}, {1, s}}")?;
    /// assert_eq!(a.to_text(&Integers, "s")?, "[[s^2 + 2*s + 1, 0],\n [            1, s]]");
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn to_text<R: Ring<Element = E>>(&self, ring: &R, variable: &str) -> Result<String> {
        self.to_entries(ring).to_text(&crate::tower::Polynomials::new(ring, variable)?)
    }
}

impl<E: Clone> Matrix<E> {
    /// Reads a matrix over the ring from text, in any spelling that [`Input::read`] takes.
    ///
    /// # Errors
    /// Those of [`PolyMatrix::parse`].
    pub fn parse<R: Ring<Element = E>>(ring: &R, text: &str) -> Result<Self> {
        Ok(Input::read(text.as_bytes(), None, &Limits::default())?
            .into_matrix(ring, None, &Limits::default())?
            .into_constant(ring))
    }

    /// The matrix as aligned text that [`parse`](Self::parse) reads back.
    ///
    /// # Errors
    /// [`Unsupported`](crate::Error::Unsupported) over a ring of your own.
    pub fn to_text<R: Ring<Element = E>>(&self, ring: &R) -> Result<String> {
        crate::ring::check_elements(ring, self.entries())?;
        let (ring, mut text) = (presented(ring, "writing")?, Vec::new());
        let variables = ring.presentation().variables;
        super::write::NESTED.write(
            &self.map(|entry| crate::ring::spelling::Style::PLAIN.spell(&variables, &ring.terms(entry))),
            &mut text,
        )?;
        String::from_utf8(text).map_err(|error| invalid!("{error}"))
    }
}
