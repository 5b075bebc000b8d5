//! Python objects with `+`, `-` and `*`, as a ring.

use std::cell::OnceCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use polyadj::{Matrix, Operation, PolyMatrix, Ring};
use pyo3::prelude::*;

use crate::background::cancellable;
use crate::{Settings, UnsupportedError, operation, raise};

type Object<'py> = Bound<'py, PyAny>;

/// A ring's operations cannot fail. So the first exception is kept and cancels the job, and no operator runs after it.
struct Objects<'py> {
    zero: Object<'py>,
    one: Object<'py>,
    exception: OnceCell<PyErr>,
    cancelled: Arc<AtomicBool>,
}

impl<'py> Objects<'py> {
    fn attempt(&self, operator: impl FnOnce() -> PyResult<Object<'py>>) -> Object<'py> {
        if self.exception.get().is_none() {
            match self.zero.py().check_signals().and_then(|()| operator()) {
                Ok(value) => return value,
                Err(exception) => self.cancelled.store(self.exception.set(exception).is_ok(), Relaxed),
            }
        }
        self.zero.clone()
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
}

/// The scalars of the result, and the entries of its matrix row by row.
#[pyfunction]
pub fn run_on_objects<'py>(
    name: &str,
    operands: Vec<Vec<Vec<Object<'py>>>>,
    zero: Object<'py>,
    one: Object<'py>,
    settings: Settings,
) -> PyResult<(Vec<Object<'py>>, Vec<Object<'py>>)> {
    let operation = operation(name, None)?;
    let (options, cancelled) = cancellable(settings.options(operation)?);
    let ring = Objects { zero, one, exception: OnceCell::new(), cancelled };
    let operands = operands.into_iter().map(Matrix::from_rows).collect::<Result<Vec<_>, _>>().map_err(raise)?;
    let result = match (operation, &operands[..]) {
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
        _ => return Err(UnsupportedError::new_err(format!("{name} needs one of the library's own rings"))),
    };
    ring.exception.into_inner().map_or_else(|| result.map_err(raise), Err)
}
