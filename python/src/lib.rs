//! The native half of the Python package: conversions only.

mod arithmetic;
mod background;
mod objects;

use std::collections::HashMap;

use polyadj::num_bigint::BigInt;
use polyadj::num_rational::BigRational;
use polyadj::{
    AnyMatrix, AnyRing, Error, Expression, Format, Limit, Limits, Model, Operation, Options, Part, PolyMatrix, Report,
    Tasks,
};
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
        Error::Limit { limit, .. } => {
            let keyword =
                LIMITS.iter().find(|(own, _)| *own == limit).map(|(_, keyword)| format!(": {keyword}= raises it"));
            LimitError::new_err(message + &keyword.unwrap_or_default())
        }
        Error::Refuted(_) => VerificationError::new_err(message),
        _ => InvalidInputError::new_err(message),
    }
}

/// Each limit, with its keyword.
const LIMITS: [(Limit, &str); 6] = [
    (Limit::Dimension, "max_dimension"),
    (Limit::Degree, "max_degree"),
    (Limit::Bits, "max_bits"),
    (Limit::Nesting, "max_nesting"),
    (Limit::Expansion, "max_expansion"),
    (Limit::Memory, "max_memory"),
];

/// The keyword arguments that every function shares.
#[derive(FromPyObject)]
struct Settings {
    algorithm: String,
    seed: u64,
    verify: bool,
    cancel: bool,
    imaginary: Option<String>,
    shift: Option<Vec<i64>>,
    columns: bool,
    /// The limits that were given, by keyword.
    limits: HashMap<String, u64>,
}

impl Settings {
    fn limits(&self) -> Limits {
        let given = LIMITS.iter().filter_map(|&(limit, keyword)| Some((limit, *self.limits.get(keyword)?)));
        given.fold(Limits::default(), |limits, (limit, value)| limits.with(limit, value))
    }

    fn options(&self, operation: Operation) -> PyResult<Options> {
        let options = Options::new().seed(self.seed).limits(self.limits()).cancel(self.cancel);
        operation.choose(&self.algorithm, options.shift(self.shift.clone()).columns(self.columns)).map_err(raise)
    }

    fn applied(&self, input: polyadj::Input) -> polyadj::Input {
        if let Some(name) = &self.imaginary { input.with_imaginary_unit(name) } else { input }
    }
}

fn operation(name: &str, order: Option<usize>) -> PyResult<Operation> {
    Ok(match (name, order) {
        ("approximant", Some(order)) => Operation::Approximant(order),
        (_, Some(order)) => Operation::SeriesInverse(order),
        ("weak_popov", _) => Operation::WeakPopov,
        ("smith_transforms", _) => Operation::SmithTransforms,
        ("general_solve", _) => Operation::GeneralSolve,
        ("polynomial_solve", _) => Operation::PolynomialSolve,
        _ => name.parse().map_err(raise)?,
    })
}

/// The exponents, the numerator and the denominator.
type Term = (Vec<i64>, BigInt, BigInt);

fn to_terms(terms: Vec<(Vec<i64>, BigRational)>) -> Vec<Term> {
    let term = |(exponents, coefficient): (Vec<i64>, BigRational)| {
        let (numerator, denominator) = coefficient.into_raw();
        (exponents, numerator, denominator)
    };
    terms.into_iter().map(term).collect()
}

/// The kind, a name, the children, and the numerator and the denominator of a number or an exponent.
type Node = (String, String, Vec<usize>, BigInt, BigInt);

fn expression((kind, name, children, numerator, denominator): Node) -> Option<Expression> {
    Some(match (kind.as_str(), &children[..]) {
        ("number", []) => Expression::Number(BigRational::new_raw(numerator, denominator)),
        ("name", []) => Expression::Name(name),
        ("sum", _) => Expression::Sum(children),
        ("product", _) => Expression::Product(children),
        ("power", &[base]) => Expression::Power(base, numerator.try_into().ok()?),
        ("raised", &[base, exponent]) => Expression::Raised([base, exponent]),
        ("call", _) => Expression::Call(name, children),
        _ => return None,
    })
}

#[pyclass(frozen, module = "polyadj._native")]
struct Input(polyadj::Input);

#[pymethods]
impl Input {
    #[staticmethod]
    #[pyo3(signature = (data, settings, part = None))]
    fn read(py: Python, data: PyBackedBytes, settings: Settings, part: Option<String>) -> PyResult<Self> {
        let read =
            move |_: &Options| Ok(settings.applied(polyadj::Input::read(&data, part.as_deref(), &settings.limits())?));
        interruptible(py, Options::new(), read).map(Self)
    }

    #[staticmethod]
    fn from_terms(
        py: Python,
        variables: Vec<String>,
        rows: usize,
        columns: usize,
        entries: Vec<((usize, usize), Vec<Term>)>,
    ) -> PyResult<Self> {
        let term =
            |(exponents, numerator, denominator): Term| (exponents, BigRational::new_raw(numerator, denominator));
        let convert = move |_: &Options| {
            let entries =
                entries.into_iter().map(|(place, terms)| (place, terms.into_iter().map(term).collect())).collect();
            polyadj::Input::from_sparse_terms(variables, rows, columns, entries)
        };
        interruptible(py, Options::new(), convert).map(Self)
    }

    #[staticmethod]
    fn from_expressions(
        py: Python,
        nodes: Vec<Node>,
        rows: usize,
        columns: usize,
        entries: Vec<((usize, usize), usize)>,
    ) -> PyResult<Self> {
        let nodes = nodes.into_iter().map(expression).collect::<Option<_>>();
        let nodes = nodes.ok_or_else(|| InvalidInputError::new_err("a node is not an expression"))?;
        interruptible(py, Options::new(), move |_| polyadj::Input::from_expressions(nodes, rows, columns, entries))
            .map(Self)
    }

    #[staticmethod]
    fn from_coefficients(
        py: Python,
        length: usize,
        rows: usize,
        columns: usize,
        fractions: Vec<(BigInt, BigInt)>,
    ) -> PyResult<Self> {
        let convert = move |_: &Options| {
            let fraction = |(numerator, denominator)| BigRational::new_raw(numerator, denominator);
            let coefficients = fractions.into_iter().map(fraction).collect();
            polyadj::Input::from_coefficients(&PolyMatrix::new(length, rows, columns, coefficients)?)
        };
        interruptible(py, Options::new(), convert).map(Self)
    }

    fn in_ring(&self, name: &str) -> PyResult<Self> {
        Ok(Self(self.0.clone().in_ring(name.parse().map_err(raise)?)))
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

    /// It refuses an entry that is no polynomial, so that no caller can lose a denominator.
    fn terms(&self, i: usize, j: usize) -> PyResult<Vec<Term>> {
        match self.fraction(i, j) {
            (terms, None) => Ok(terms),
            _ => Err(InvalidInputError::new_err(format!(
                "only polynomials fit here, and an entry over {} is none",
                self.ring()
            ))),
        }
    }

    fn fraction(&self, i: usize, j: usize) -> (Vec<Term>, Option<Vec<Term>>) {
        (to_terms(self.0.entry_terms(i, j).unwrap_or_default()), self.0.entry_denominator(i, j).map(to_terms))
    }

    fn caveat(&self, py: Python) -> PyResult<Option<String>> {
        self.convert(py, |a| a.ring().caveat())
    }

    fn __str__(&self, py: Python) -> PyResult<String> {
        self.convert(py, AnyMatrix::to_string)
    }

    fn latex(&self, py: Python) -> PyResult<String> {
        self.convert(py, |a| format!("{a:#}"))
    }

    /// The bytes of a `.npy` file, unless the coefficients do not fit one.
    fn npy(&self, py: Python) -> PyResult<Option<Vec<u8>>> {
        self.convert(py, |a| {
            let mut bytes = Vec::new();
            a.write(&mut bytes, Format::Npy).ok().map(|()| bytes)
        })
    }

    fn to_input(&self, py: Python) -> PyResult<Input> {
        self.convert(py, |a| Input(a.into()))
    }
}

impl Native {
    /// A large matrix takes seconds to convert, and Ctrl-C must not wait for that.
    fn convert<T: Send + 'static>(&self, py: Python, conversion: fn(&AnyMatrix) -> T) -> PyResult<T> {
        if self.0.is_tiny() {
            return Ok(conversion(&self.0));
        }
        let a = self.0.clone();
        interruptible(py, Options::new(), move |_| Ok(conversion(&a)))
    }
}

/// `A`, `B`, `C`, `D` and `E`.
#[pyfunction]
fn read_model(py: Python, data: PyBackedBytes, settings: Settings) -> PyResult<[Option<Input>; 5]> {
    let Model { a, b, c, d, e, .. } =
        interruptible(py, Options::new(), move |_| Model::read(&data, &settings.limits()))?;
    Ok([Some(a), b, c, d, e].map(|part| part.map(Input)))
}

/// The operands of `transfer`, from `A` and those of `B`, `C`, `D` and `E` that there are.
#[pyfunction]
fn model_inputs(a: &Input, others: [Option<PyRef<Input>>; 4]) -> Vec<Input> {
    let mut model = Model::new(a.0.clone());
    [model.b, model.c, model.d, model.e] = others.map(|part| part.map(|part| part.0.clone()));
    model.into_inputs().into_iter().map(Input).collect()
}

/// With `are_coefficients`, the inputs make one matrix.
#[pyfunction]
#[pyo3(signature = (inputs, ring, settings, are_coefficients = false))]
fn matrices(
    py: Python,
    inputs: Vec<PyRef<Input>>,
    ring: Option<String>,
    settings: Settings,
    are_coefficients: bool,
) -> PyResult<Vec<Native>> {
    let inputs = inputs.iter().map(|input| settings.applied(input.0.clone())).collect();
    let convert = move |_: &Options| {
        let (ring, limits) = (ring.map(|name| name.parse::<AnyRing>()).transpose()?, settings.limits());
        if are_coefficients {
            AnyMatrix::from_coefficients(inputs, Vec::new(), ring.as_ref(), &limits)
        } else {
            AnyMatrix::from_inputs(inputs, ring.as_ref(), &limits)
        }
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

fn first_and_others(operands: &[PyRef<Native>]) -> PyResult<(AnyMatrix, Vec<AnyMatrix>)> {
    let (a, others) = operands.split_first().ok_or_else(|| InvalidInputError::new_err("there is no matrix"))?;
    Ok((a.0.clone(), others.iter().map(|other| other.0.clone()).collect()))
}

/// The steps, the seconds, the bytes, and all of those as text.
#[pyfunction]
fn explain(
    py: Python,
    name: &str,
    order: Option<usize>,
    operands: Vec<PyRef<Native>>,
    settings: Settings,
) -> PyResult<(Vec<String>, f64, u64, String)> {
    let (operation, (a, others)) = (operation(name, order)?, first_and_others(&operands)?);
    let plan = interruptible(py, settings.options(operation)?, move |options| a.explain(operation, &others, options))?;
    Ok((plan.steps().into_iter().map(String::from).collect(), plan.seconds(), plan.bytes(), plan.to_string()))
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
    let (operation, (a, others)) = (operation(name, order)?, first_and_others(&operands)?);
    let report = interruptible(py, settings.options(operation)?, move |options| {
        let report = match results {
            Some(results) => Tasks::with_operands(&a, operation, &others, results.len())?.finish(&results, options)?,
            None => a.run(operation, &others, options)?,
        };
        if settings.verify { a.verify(operation, &others, &report, options).map(|()| report) } else { Ok(report) }
    })?;
    parts(py, report)
}

/// The matrices that `run` gives with no settings, if the job is too short to be worth a thread.
#[pyfunction]
fn run_tiny(name: &str, operands: Vec<PyRef<Native>>) -> PyResult<Option<Vec<Native>>> {
    let operation = match name {
        "det" => Operation::Det,
        "adjugate" => Operation::Adjugate,
        "inverse" => Operation::Inverse,
        "mul" => Operation::Mul,
        _ => return Ok(None),
    };
    let (a, others) = first_and_others(&operands)?;
    if !a.is_tiny() || others.iter().any(|b| !b.is_tiny() || b.ring() != a.ring()) {
        return Ok(None);
    }
    let report = a.run(operation, &others, &Options::new()).map_err(raise)?;
    Ok(report.parts.iter().map(|(_, part)| part.matrix().cloned().map(Native)).collect())
}

#[pyfunction]
fn count_tasks(py: Python, operands: Vec<PyRef<Native>>, name: &str, most: usize) -> PyResult<usize> {
    let (operation, (a, others)) = (operation(name, None)?, first_and_others(&operands)?);
    interruptible(py, Options::new(), move |_| Ok(Tasks::with_operands(&a, operation, &others, most)?.count()))
}

#[pyfunction]
fn run_task(
    py: Python,
    operands: Vec<PyRef<Native>>,
    name: &str,
    count: usize,
    index: usize,
    settings: Settings,
) -> PyResult<Vec<u8>> {
    let (operation, (a, others)) = (operation(name, None)?, first_and_others(&operands)?);
    interruptible(py, settings.options(operation)?, move |options| {
        Tasks::with_operands(&a, operation, &others, count)?.run(index, options)
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        Input, Native, count_tasks, explain, matrices, model_inputs, objects::check_objects, objects::run_on_objects,
        read_model, run, run_task, run_tiny,
    };

    #[pymodule_export]
    use super::arithmetic::{coefficient, combine, is_zero, leading_matrix, row_degrees, select, widened};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
