//! The typed matrix within an [`AnyMatrix`](crate::AnyMatrix), and the typed call behind each [`Operation`].

use std::any::Any;
use std::sync::Arc;

use super::Operation;
use super::edit::{self, Edit};
use super::forms::{self, Piece};
use crate::arith::Want;
use crate::basis::dependencies::independent_rows;
use crate::error::{Error, Result, invalid};
use crate::forms::{cancelled, rank};
use crate::inverse::{problems, series};
use crate::limits::Limits;
use crate::matrix::{Matrix, Pattern, PolyMatrix, Solution, Stored};
use crate::options::{Algorithm, Computed, Job, Options};
use crate::product;
use crate::ring::{Factored, Presentation, RingKind, Term, Units, kind};
use crate::route::{Cost, Outline, Over, Planned, Problem, Route, divide, route};
use crate::tower::FractionField;
use crate::tower::erased::{boxed, opened};
use crate::tuning::TINY_COEFFICIENTS;
use crate::verify::{Numbers, Presented, Source};

/// A [`Part`](crate::Part) that does not know its ring.
pub(crate) enum Value {
    Matrix(Shared),
    Element(Shared),
    List(Shared),
    Count(usize),
}

/// The name of the algorithm that ran, and the parts by name.
pub(crate) type Outcome = (&'static str, Vec<(&'static str, Value)>);

pub(crate) type Shared = Arc<dyn Backend>;

/// The operands of each call are over the ring that this matrix is. Those of a characteristic polynomial or of a transfer
/// function are constant over it.
pub(crate) trait Backend: Any + Send + Sync {
    fn source(&self) -> &dyn Source;
    /// Roughly the bytes of the matrix.
    fn bytes(&self) -> f64;
    fn is_constant(&self) -> bool;
    fn is_tiny(&self) -> bool;
    /// An entry as a product, if its ring knows one.
    fn factors(&self, i: usize, j: usize) -> Option<Factored>;
    /// Multiplies out any factors that the entries are held in.
    fn expand(&self, limits: &Limits) -> Result<()>;
    /// For constant matrices over a field, and a 1 × 1 divisor.
    fn divided(&self, divisor: &Shared) -> Result<Shared>;
    /// A copy in dense storage, unless the matrix is in that already.
    fn densified(&self, limits: &Limits) -> Result<Option<Shared>>;
    fn plan<'a>(&'a self, operation: Operation, others: &'a [Shared], options: &Options) -> Result<Route<'a, Outcome>>;
    /// The same with units for tasks, if the operation can have those.
    fn divide<'a>(
        &'a self,
        operation: Operation,
        others: &'a [Shared],
        options: &Options,
    ) -> Option<Route<'a, Outcome>>;
    fn verify_series(&self, inverse: &Shared, order: usize) -> Result<()>;
    /// Checks a basis or a form, whose parts `part` and `count` give by name.
    fn verify_form(
        &self,
        operation: Operation,
        others: &[Shared],
        part: &dyn Fn(&str) -> Result<Shared>,
        count: &dyn Fn(&str) -> Result<usize>,
        job: Job,
    ) -> Result<()>;
    fn pattern(&self) -> &Pattern;
    /// For a constant matrix over a field, the rows that are independent of those before them.
    fn independent_rows(&self) -> Vec<usize>;
    /// Over a field that is not prime, the numerators and the monic denominators of each entry's own lowest terms. The
    /// given denominators are one for all, or one for each.
    fn lowest_terms(&self, denominators: &Shared, job: Job) -> Result<Option<[Shared; 2]>>;
    /// For polynomials in a field of fractions, each entry over its own denominator, with no relation applied.
    fn over_each(&self, denominators: &Shared) -> Shared;
    fn edit(&self, edit: Edit, others: &[Shared]) -> Result<Shared>;
}

pub(super) trait Element: Clone + Send + Sync + 'static {}

impl<E: Clone + Send + Sync + 'static> Element for E {}

/// Over a ring with no variable of its own, the matrix is constant.
pub(super) struct Typed<E: Element> {
    pub ring: Arc<dyn Units<Element = E> + Send + Sync>,
    pub matrix: Stored<'static, E>,
}

impl<E: Element> Typed<E> {
    fn of(a: &Shared) -> &Self {
        (&**a as &dyn Any).downcast_ref().expect("operands are converted to one ring before they meet")
    }

    fn units(&self) -> &dyn Units<Element = E> {
        &*self.ring
    }

    fn over(&self) -> Over<'_, E> {
        Over { ring: self.units(), units: Some(self.units()) }
    }

    fn dense(&self) -> PolyMatrix<E> {
        self.matrix.clone().into_dense(self.units())
    }

    fn wrap(&self, matrix: PolyMatrix<E>) -> Shared {
        let matrix = matrix.trimmed(&self.units()).into();
        Arc::new(Self { ring: self.ring.clone(), matrix })
    }

    fn list(&self, elements: Vec<Vec<E>>) -> Result<Value> {
        Ok(Value::List(self.wrap(PolyMatrix::from_entries(&self.units(), &Matrix::new(1, elements.len(), elements)?))))
    }

    /// The problem behind an operation that the planner solves.
    fn problem(&self, operation: Operation, others: &[Shared]) -> Option<Result<Problem<'_, E>>> {
        let (over, a) = (self.over(), &self.matrix);
        let other = |k: usize| others.get(k).map(|other| &Self::of(other).matrix);
        Some(match operation {
            Operation::Det => problems::square(over, a.borrowed(), Want::Det),
            Operation::Adjugate => problems::square(over, a.borrowed(), Want::Adjugate),
            Operation::Inverse => problems::inverse(over, a.borrowed()),
            Operation::Charpoly => problems::charpoly(over, a),
            Operation::Solve => problems::solve(over, a, other(0)?),
            Operation::Transfer => problems::transfer(over, a, [0, 1, 2, 3].map(other)),
            _ => return None,
        })
    }

    fn reported<'a>(&'a self, operation: Operation, route: Planned<'a, E>) -> Route<'a, Outcome> {
        route.map(move |Computed { value: Solution { mut scalar, matrix }, algorithm }| {
            let element = |scalar: Vec<E>| Value::Element(self.wrap(PolyMatrix::scalar(scalar)));
            let matrix = Value::Matrix(self.wrap(matrix));
            let parts = match operation {
                Operation::Det => vec![("det", element(scalar))],
                Operation::Adjugate => vec![("det", element(scalar)), ("adjugate", matrix)],
                Operation::Charpoly => {
                    scalar.resize(self.matrix.rows() + 1, self.ring.zero());
                    vec![("charpoly", self.list(scalar.into_iter().map(|coefficient| vec![coefficient]).collect())?)]
                }
                _ => vec![("numerator", matrix), ("denominator", element(scalar))],
            };
            Ok((algorithm.name(), parts))
        })
    }

    fn plan_product<'a>(&'a self, other: &'a Self, options: &Options) -> Result<Route<'a, Outcome>> {
        let (base, copies) = (self.over().ring, self.matrix.copied_size() + other.matrix.copied_size());
        self.matrix.shape().require(self.matrix.columns() == other.matrix.rows(), "multiply", other.matrix.shape())?;
        options.limits.check_bytes(copies * size_of::<E>() as f64)?;
        let (a, b) = (self.matrix.to_dense(base), other.matrix.to_dense(base));
        let (plan, nanoseconds, bytes) = product::describe(&base, a.view(), b.view(), options)?;
        let primes = if plan.primes() > 0 { format!(", modulo {} primes", plan.primes()) } else { String::new() };
        Ok(Route::new(Outline::new(format!("{}{primes}", plan.method()), Cost::new(nanoseconds, bytes)), move |job| {
            let (product, method) = product::product(&base, a.view(), b.view(), 0..usize::MAX, job.options)?;
            let parts = vec![("product", Value::Matrix(self.wrap(product)))];
            Ok((method.name(), parts))
        }))
    }

    fn plan_form<'a>(&'a self, operation: Operation, others: &'a [Shared]) -> Route<'a, Outcome> {
        let value = |piece| match piece {
            Piece::Matrix(a) => Ok(Value::Matrix(self.wrap(a))),
            Piece::Element(x) => Ok(Value::Element(self.wrap(PolyMatrix::scalar(x)))),
            Piece::List(elements) => self.list(elements),
            Piece::Count(count) => Ok(Value::Count(count)),
        };
        forms::plan(self.units(), operation, self.with(others)).map(move |(method, pieces)| {
            Ok((method, pieces.into_iter().map(|(name, piece)| Ok((name, value(piece)?))).collect::<Result<_>>()?))
        })
    }

    /// This matrix, and then the others.
    fn with<'a>(&'a self, others: &'a [Shared]) -> Vec<&'a Stored<'static, E>> {
        std::iter::once(self).chain(others.iter().map(Self::of)).map(|a| &a.matrix).collect()
    }

    fn presented(&self) -> Presented<'_, E> {
        Presented(self.units(), self.matrix.borrowed())
    }
}

impl<E: Element> Source for Typed<E> {
    fn presentation(&self) -> Result<Presentation> {
        self.presented().presentation()
    }

    fn dimensions(&self) -> (usize, usize) {
        self.matrix.shape().dimensions()
    }

    fn terms(&self, i: usize, j: usize) -> Vec<Term> {
        crate::verify::terms(self.units(), &self.matrix, i, j)
    }

    fn denominator(&self, i: usize, j: usize) -> Option<Vec<Term>> {
        self.presented().denominator(i, j)
    }

    fn columns_in(&self, i: usize) -> Vec<usize> {
        self.matrix.columns_in(i)
    }

    fn numbers(&self) -> Option<Numbers<'_>> {
        crate::verify::numbers(self.units(), self.matrix.view()?)
    }
}

impl<E: Element> Backend for Typed<E> {
    fn source(&self) -> &dyn Source {
        self
    }

    fn bytes(&self) -> f64 {
        self.matrix.coefficients().len() as f64 * self.matrix.element_bytes(self.units())
    }

    fn densified(&self, limits: &Limits) -> Result<Option<Shared>> {
        limits.check_bytes(self.matrix.copied_size() * size_of::<E>() as f64)?;
        let copy = || Self { ring: self.ring.clone(), matrix: self.matrix.borrowed().into_dense(self.units()).into() };
        Ok(self.matrix.view().is_none().then(|| Arc::new(copy()) as _))
    }

    fn expand(&self, limits: &Limits) -> Result<()> {
        let Some((field, same)) = FractionField::of(self.over().ring) else { return Ok(()) };
        field.expand((same.slice)(self.matrix.coefficients()), limits)
    }

    fn divided(&self, divisor: &Shared) -> Result<Shared> {
        let inverse = Self::of(divisor).matrix.entry(0, 0).next().and_then(|divisor| self.ring.invert(divisor));
        let inverse =
            inverse.ok_or_else(|| invalid!("the denominator has no inverse: to cancel, the ring must be a domain"))?;
        let quotients = if self.ring.equal(&inverse, &self.ring.one()) {
            self.dense()
        } else {
            self.dense().map(|a| self.ring.mul(a, &inverse))
        };
        Ok(self.wrap(quotients))
    }

    fn is_constant(&self) -> bool {
        self.matrix.length() <= 1
    }

    fn is_tiny(&self) -> bool {
        self.matrix.dense_size().max((self.matrix.rows() + self.matrix.columns()) as f64) <= TINY_COEFFICIENTS
            && match kind(&self.over().ring) {
                RingKind::Words(..) => true,
                RingKind::Integers(same) => (same.slice)(self.matrix.coefficients()).iter().all(|x| x.bits() <= 32),
                _ => false,
            }
    }

    fn factors(&self, i: usize, j: usize) -> Option<Factored> {
        self.ring.builtin()?.factors(self.matrix.entry(i, j).next()?)
    }

    fn plan<'a>(&'a self, operation: Operation, others: &'a [Shared], options: &Options) -> Result<Route<'a, Outcome>> {
        if let Some(problem) = self.problem(operation, others) {
            return Ok(self.reported(operation, route(self.over(), problem?, options)?));
        }
        let report = |algorithm, name, part| Ok((algorithm, vec![(name, part)]));
        Ok(match operation {
            Operation::Mul => self.plan_product(Self::of(&others[0]), options)?,
            Operation::SeriesInverse(order) => series::plan(self.units(), self.matrix.borrowed(), order, options)?
                .map(move |inverse| report("newton", "inverse", Value::Matrix(self.wrap(inverse)))),
            Operation::Rank => rank::plan(self.units(), self.matrix.borrowed())?
                .map(move |rank| report(Algorithm::Kernel.name(), "rank", Value::Count(rank))),
            _ => self.plan_form(operation, others),
        })
    }

    fn divide<'a>(
        &'a self,
        operation: Operation,
        others: &'a [Shared],
        options: &Options,
    ) -> Option<Route<'a, Outcome>> {
        Some(self.reported(operation, divide(self.over(), self.problem(operation, others)?.ok()?, options)?))
    }

    fn verify_series(&self, inverse: &Shared, order: usize) -> Result<()> {
        let (ring, inverse) = (&self.over().ring, Self::of(inverse).dense());
        let identity: PolyMatrix<E> = PolyMatrix::identity(ring, self.matrix.rows()).truncated(order);
        let holds = inverse.length() <= order
            && self.dense().mul_truncated(ring, &inverse, order)?.sub(ring, &identity)?.length() == 0;
        holds.then_some(()).ok_or_else(|| Error::Refuted("the product with the matrix is not the identity".into()))
    }

    fn verify_form(
        &self,
        operation: Operation,
        others: &[Shared],
        part: &dyn Fn(&str) -> Result<Shared>,
        count: &dyn Fn(&str) -> Result<usize>,
        job: Job,
    ) -> Result<()> {
        let operands: Vec<_> = self.with(others).into_iter().map(|a| a.clone().into_dense(self.units())).collect();
        forms::verify(self.units(), operation, &operands, &|name| Ok(Self::of(&part(name)?).dense()), count, job)
    }

    fn pattern(&self) -> &Pattern {
        self.matrix.pattern(self.units())
    }

    fn independent_rows(&self) -> Vec<usize> {
        independent_rows(&self.units(), &self.dense().into_constant(&self.units()))
    }

    fn lowest_terms(&self, denominators: &Shared, job: Job) -> Result<Option<[Shared; 2]>> {
        let (field, is_prime) = (self.units(), self.ring.builtin().is_some_and(|ring| ring.is_numeric()));
        let halves = || cancelled(field, self.dense(), Self::of(denominators).dense(), job);
        Ok((!is_prime && field.is_field()).then(halves).transpose()?.map(|halves| halves.map(|half| self.wrap(half))))
    }

    fn over_each(&self, denominators: &Shared) -> Shared {
        let (field, same) = FractionField::of(self.over().ring).expect("only fractions have denominators");
        let [tops, bottoms] = [self, Self::of(denominators)].map(|a| a.dense().cast(&same).into_constant(field));
        let quotient = |i, j| boxed(field.free.quotient(opened(&tops[(i, j)]), opened(&bottoms[(i, j)])));
        self.wrap(PolyMatrix::from(Matrix::from_fn(tops.rows(), tops.columns(), quotient)).cast_back(&same))
    }

    fn edit(&self, edit: Edit, others: &[Shared]) -> Result<Shared> {
        Ok(Arc::new(Self { ring: self.ring.clone(), matrix: edit::apply(self.units(), edit, &self.with(others))? }))
    }
}
