//! The native half of the Python package: conversions only.

mod background;
mod objects;

use polyadj::num_bigint::BigInt;
use polyadj::num_rational::BigRational;
use polyadj::{AnyMatrix, AnyRing, Error, Format, Limit, Limits, Matrix, Operation, Options, Part, Report, Tasks};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::background::interruptible;

/// It asks for huge pages and reuses freed memory. Page faults would otherwise cost as much as the arithmetic.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

pyo3::import_exception!(polyadj.errors, InvalidInputError);
pyo3::import_exception!(polyadj.errors, SingularMatrixError);
pyo3::import_exception!(polyadj.errors, UnsupportedError);
pyo3::import_exception!(polyadj.errors, LimitError);
pyo3::import_exception!(polyadj.errors, VerificationError);

fn raise(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Singular(_) => SingularMatrixError::new_err(message),
        Error::Unsupported(_) => UnsupportedError::new_err(message),
        Error::Limit { limit: Limit::Memory, .. } => LimitError::new_err(message + ": max_memory= raises it"),
        Error::Limit { .. } => LimitError::new_err(message),
        Error::Refuted(_) => VerificationError::new_err(message),
        _ => InvalidInputError::new_err(message),
    }
}

/// The keyword arguments that every function shares.
#[derive(FromPyObject)]
struct Settings {
    algorithm: String,
    seed: u64,
    verify: bool,
    max_memory: Option<u64>,
}

impl Settings {
    fn limits(&self) -> Limits {
        self.max_memory.map_or(Limits::default(), |mebibytes| Limits::default().with(Limit::Memory, mebibytes))
    }

    fn options(&self, operation: Operation) -> PyResult<Options> {
        let options = Options::new().seed(self.seed).limits(self.limits());
        if operation == Operation::Mul {
            self.algorithm.parse().map(|method| options.product(method))
        } else {
            self.algorithm.parse().map(|algorithm| options.algorithm(algorithm))
        }
        .map_err(raise)
    }
}

fn operation(name: &str, order: Option<usize>) -> PyResult<Operation> {
    use Operation::{
        Adjugate, Charpoly, Det, Hermite, Inverse, Kernel, Mul, Popov, Rank, SeriesInverse, Smith, Solve, Transfer,
    };
    let all = [Det, Adjugate, Inverse, Charpoly, Mul, Solve, Transfer, Rank, Kernel, Popov, Hermite, Smith];
    let named = all.into_iter().find(|operation| format!("{operation:?}").eq_ignore_ascii_case(name));
    order.map(SeriesInverse).or(named).ok_or_else(|| InvalidInputError::new_err(format!("unknown operation {name}")))
}

/// The exponents, the numerator and the denominator.
type Term<Exponent> = (Vec<Exponent>, BigInt, BigInt);

#[pyclass(frozen, module = "polyadj._native")]
struct Input(polyadj::Input);

#[pymethods]
impl Input {
    #[staticmethod]
    fn read(py: Python, data: PyBackedBytes, settings: Settings) -> PyResult<Self> {
        let bytes = data.to_vec();
        interruptible(py, Options::new(), move |_| polyadj::Input::read(&bytes, None, &settings.limits())).map(Self)
    }

    #[staticmethod]
    fn from_terms(variables: Vec<String>, rows: usize, columns: usize, entries: Vec<Vec<Term<i32>>>) -> PyResult<Self> {
        let term =
            |(exponents, numerator, denominator): Term<i32>| (exponents, BigRational::new_raw(numerator, denominator));
        let entries = Matrix::new(
            rows,
            columns,
            entries.into_iter().map(|terms| terms.into_iter().map(term).collect()).collect(),
        );
        entries.and_then(|entries| polyadj::Input::from_terms(variables, entries)).map(Self).map_err(raise)
    }

    #[getter]
    fn notes(&self) -> Vec<String> {
        self.0.notes().to_vec()
    }
}

#[pyclass(frozen, eq, name = "Matrix", module = "polyadj._native")]
#[derive(PartialEq)]
struct Native(AnyMatrix);

#[pymethods]
impl Native {
    #[getter]
    fn shape(&self) -> (usize, usize) {
        (self.0.rows(), self.0.columns())
    }

    #[getter]
    fn ring(&self) -> String {
        self.0.ring().to_string()
    }

    #[getter]
    fn variables(&self) -> Vec<&str> {
        self.0.ring().variables().collect()
    }

    fn entry(&self, i: usize, j: usize) -> Option<String> {
        self.0.entry(i, j)
    }

    fn terms(&self, i: usize, j: usize) -> Vec<Term<i64>> {
        let term = |(exponents, coefficient): (Vec<i64>, BigRational)| {
            let (numerator, denominator) = coefficient.into_raw();
            (exponents, numerator, denominator)
        };
        self.0.entry_terms(i, j).unwrap_or_default().into_iter().map(term).collect()
    }

    fn __str__(&self) -> String {
        self.0.to_string()
    }

    fn latex(&self) -> String {
        format!("{:#}", self.0)
    }

    /// The bytes of a `.npy` file, unless the coefficients do not fit one.
    fn npy(&self) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        self.0.write(&mut bytes, Format::Npy, None).ok().map(|()| bytes)
    }

    fn to_input(&self) -> Input {
        Input((&self.0).into())
    }
}

#[pyfunction]
fn matrices(py: Python, inputs: Vec<PyRef<Input>>, ring: Option<String>, settings: Settings) -> PyResult<Vec<Native>> {
    let inputs = inputs.iter().map(|input| input.0.clone()).collect();
    let convert = move |_: &Options| {
        AnyMatrix::from_inputs(
            inputs,
            ring.map(|name| name.parse::<AnyRing>()).transpose()?.as_ref(),
            &settings.limits(),
        )
    };
    Ok(interruptible(py, Options::new(), convert)?.into_iter().map(Native).collect())
}

/// Each part by name, as its kind and its value.
fn parts(py: Python, report: Report) -> PyResult<Vec<(&'static str, &'static str, Py<PyAny>)>> {
    let part = |(name, part): (&'static str, Part)| {
        let kind = match part {
            Part::Count(count) => return Ok((name, "count", count.into_py_any(py)?)),
            Part::Element(_) => "element",
            Part::List(_) => "list",
            _ => "matrix",
        };
        Ok((name, kind, part.matrix().cloned().map(Native).into_py_any(py)?))
    };
    report.parts.into_iter().map(part).collect()
}

/// With `results`, it assembles those of the tasks rather than computing.
#[pyfunction]
fn run(
    py: Python,
    name: &str,
    order: Option<usize>,
    operands: Vec<PyRef<Native>>,
    settings: Settings,
    results: Option<Vec<PyBackedBytes>>,
) -> PyResult<Vec<(&'static str, &'static str, Py<PyAny>)>> {
    let (operation, mut others): (_, Vec<AnyMatrix>) =
        (operation(name, order)?, operands.iter().map(|operand| operand.0.clone()).collect());
    let a = (!others.is_empty())
        .then(|| others.remove(0))
        .ok_or_else(|| InvalidInputError::new_err("there is no matrix"))?;
    let report = interruptible(py, settings.options(operation)?, move |options| {
        let report = match results {
            Some(results) => Tasks::new(&a, operation, results.len())?.finish(&results, options)?,
            None => a.run(operation, &others, options)?,
        };
        if settings.verify { a.verify(operation, &others, &report, options).map(|()| report) } else { Ok(report) }
    })?;
    parts(py, report)
}

#[pyfunction]
fn count_tasks(a: &Native, name: &str, most: usize) -> PyResult<usize> {
    Ok(Tasks::new(&a.0, operation(name, None)?, most).map_err(raise)?.count())
}

#[pyfunction]
fn run_task(py: Python, a: &Native, name: &str, count: usize, index: usize, settings: Settings) -> PyResult<Vec<u8>> {
    let (a, operation) = (a.0.clone(), operation(name, None)?);
    interruptible(py, settings.options(operation)?, move |options| {
        Tasks::new(&a, operation, count)?.run(index, options)
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{Input, Native, count_tasks, matrices, objects::run_on_objects, run, run_task};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
