//! The arithmetic of a native matrix.

use polyadj::{AnyMatrix, Options};
use pyo3::prelude::*;

use crate::background::interruptible;
use crate::{Native, Settings, first_and_others, operation};

fn made(py: Python, work: impl FnOnce() -> polyadj::Result<AnyMatrix> + Send + 'static) -> PyResult<Native> {
    interruptible(py, Options::new(), move |_| work()).map(Native)
}

/// Runs the method of this name on the first operand, with the others for its arguments.
#[pyfunction]
pub fn combine(py: Python, name: String, operands: Vec<PyRef<Native>>) -> PyResult<Native> {
    let (a, others) = first_and_others(&operands)?;
    made(py, move || match (name.as_str(), &others[..]) {
        ("transpose", []) => Ok(a.transpose()),
        ("add", [b]) => a.add(b),
        ("sub", [b]) => a.sub(b),
        ("scale", [factor]) => a.scale(factor),
        ("stack", below) => a.stack(below),
        ("evaluate", point) => a.evaluate(point),
        _ => Err(polyadj::Error::Invalid(format!("there is no `{name}` of {} matrices", others.len() + 1))),
    })
}

#[pyfunction]
pub fn select(py: Python, a: &Native, rows: Vec<usize>, columns: Vec<usize>) -> PyResult<Native> {
    let a = a.0.clone();
    made(py, move || a.select(&rows, &columns))
}

#[pyfunction]
pub fn coefficient(py: Python, a: &Native, degree: usize) -> PyResult<Native> {
    let a = a.0.clone();
    made(py, move || a.coefficient(degree))
}

#[pyfunction]
pub fn leading_matrix(py: Python, a: &Native, shift: Option<Vec<i64>>) -> PyResult<Native> {
    let a = a.0.clone();
    made(py, move || a.leading_matrix(shift.as_deref()))
}

#[pyfunction]
pub fn row_degrees(py: Python, a: &Native, shift: Option<Vec<i64>>) -> PyResult<Vec<Option<i64>>> {
    let a = a.0.clone();
    interruptible(py, Options::new(), move |_| a.row_degrees(shift.as_deref()))
}

#[pyfunction]
pub fn is_zero(a: &Native) -> bool {
    a.0.is_zero()
}

/// The matrix over `Q`, if the operation needs that in place of `Z`.
#[pyfunction]
pub fn widened(
    py: Python,
    a: &Native,
    name: &str,
    order: Option<usize>,
    settings: Settings,
) -> PyResult<Option<Native>> {
    let (a, operation) = (a.0.clone(), operation(name, order)?);
    if a.is_tiny() {
        return Ok(a.widened_for(operation, &settings.limits()).map_err(crate::raise)?.map(Native));
    }
    Ok(interruptible(py, Options::new(), move |_| a.widened_for(operation, &settings.limits()))?.map(Native))
}
