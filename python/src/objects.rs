//! Python objects with `+`, `-` and `*`, as a ring.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use polyadj::{Equality, Error, Matrix, Operation, PolyMatrix, Ring, check_axioms};
use pyo3::prelude::*;

use crate::{Settings, operation, raise};

type Object<'py> = Bound<'py, PyAny>;

#[derive(FromPyObject)]
pub struct Objects<'py> {
    zero: Object<'py>,
    one: Object<'py>,
    /// From `n`, and from `log2` of the order, to an element or `None`.
    integer_inverse: Object<'py>,
    root_of_unity: Object<'py>,
}

impl<'py> Objects<'py> {
    /// A ring's operations cannot fail, so an exception, that of Ctrl-C too, unwinds out of the job to [`caught`].
    /// Merely cancelling the job would leave it to run on to its next check.
    fn attempt<T>(&self, operator: impl FnOnce() -> PyResult<T>) -> T {
        let outcome = self.zero.py().check_signals().and_then(|()| operator());
        outcome.unwrap_or_else(|exception| resume_unwind(Box::new(exception)))
    }

    fn declared(&self, function: &Object<'py>, argument: u64) -> Option<Object<'py>> {
        Some(self.attempt(|| function.call1((argument,)))).filter(|element| !element.is_none())
    }
}

/// The job's result, or the exception that ended it.
fn caught<T>(job: impl FnOnce() -> polyadj::Result<T>) -> PyResult<T> {
    match catch_unwind(AssertUnwindSafe(job)) {
        Ok(result) => result.map_err(raise),
        Err(payload) => Err(*payload.downcast::<PyErr>().unwrap_or_else(|panic| resume_unwind(panic))),
    }
}

impl<'py> Ring for Objects<'py> {
    type Element = Object<'py>;

    fn zero(&self) -> Object<'py> {
        self.zero.clone()
    }

    fn one(&self) -> Object<'py> {
        self.one.clone()
    }

    fn add(&self, a: &Object<'py>, b: &Object<'py>) -> Object<'py> {
        self.attempt(|| a.add(b))
    }

    fn sub(&self, a: &Object<'py>, b: &Object<'py>) -> Object<'py> {
        self.attempt(|| a.sub(b))
    }

    fn neg(&self, a: &Object<'py>) -> Object<'py> {
        self.sub(&self.zero, a)
    }

    fn mul(&self, a: &Object<'py>, b: &Object<'py>) -> Object<'py> {
        self.attempt(|| a.mul(b))
    }

    fn integer_inverse(&self, n: u64) -> Option<Object<'py>> {
        self.declared(&self.integer_inverse, n)
    }

    fn root_of_unity(&self, log_order: u32) -> Option<(Object<'py>, Object<'py>)> {
        Some((self.declared(&self.root_of_unity, log_order.into())?, self.integer_inverse(2)?))
    }
}

/// Only [`check_objects`] compares.
impl<'py> Equality for Objects<'py> {
    fn equal(&self, a: &Object<'py>, b: &Object<'py>) -> bool {
        self.attempt(|| a.eq(b))
    }
}

#[pyfunction]
pub fn check_objects<'py>(ring: Objects<'py>, samples: Vec<Object<'py>>) -> PyResult<()> {
    caught(|| check_axioms(&ring, &samples))
}

/// The scalars of the result, and the entries of its matrix row by row.
#[pyfunction]
pub fn run_on_objects<'py>(
    name: &str,
    operands: Vec<Vec<Vec<Object<'py>>>>,
    ring: Objects<'py>,
    settings: Settings,
) -> PyResult<(Vec<Object<'py>>, Vec<Object<'py>>)> {
    let operation = operation(name, None)?;
    let options = settings.options(operation)?;
    let operands = operands.into_iter().map(Matrix::from_rows).collect::<Result<Vec<_>, _>>().map_err(raise)?;
    caught(|| match (operation, &operands[..]) {
        (Operation::Det, [a]) => a.det_with(&ring, &options).map(|det| (vec![det.value], Vec::new())),
        (Operation::Charpoly, [a]) => {
            a.charpoly_with(&ring, &options).map(|coefficients| (coefficients.value, Vec::new()))
        }
        (Operation::Adjugate, [a]) => {
            a.adjugate_with(&ring, &options).map(|both| (vec![both.value.det], both.value.adjugate.into_entries()))
        }
        (Operation::Mul, [a, b]) => {
            let [a, b] = [a, b].map(|operand| PolyMatrix::from(operand.clone()));
            a.mul_with(&ring, &b, &options).map(|product| (Vec::new(), product.into_coefficients()))
        }
        _ => Err(Error::Unsupported(format!("{name} needs one of the library's own rings"))),
    })
}
