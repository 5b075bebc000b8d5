//! A problem over `Q` as one over `Z`, by scaling the rows and the columns.
//!
//! Each row is made a primitive integer vector, and then each column. So a column of tiny decimals lengthens the
//! results once, and not once for each row. The border has its own factors, and does not lengthen the determinant.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};

use crate::arith::{Want, cost, parallel};
use crate::matrix::{PolyMatrix, Solution, Stored};
use crate::memory;
use crate::options::Algorithm;
use crate::ring::scale::{Fives, Scale};
use crate::ring::{Integers, Rationals, Ring, bignum};
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::route::problem::{Goal, Origin, Over};
use crate::structure::bounds;
use crate::tuning::{self, steps::FRACTION_WORD};

/// Whether a method runs on the fractions themselves, since it divides.
pub(super) fn divides(algorithm: Algorithm) -> bool {
    matches!(algorithm, Algorithm::Kaltofen | Algorithm::Faddeev)
}

pub(crate) fn plan(query: &Query<BigRational>) -> Option<Plan<'static, BigRational>> {
    let (problem, n) = (query.problem, query.n());
    let characteristic = problem.origin == Origin::Characteristic;
    match query.terms.algorithm {
        algorithm if divides(algorithm) => return None,
        // These need `λI − A` as it is.
        Algorithm::Berkowitz | Algorithm::KaltofenDivisionFree | Algorithm::KaltofenFullSeries if characteristic => {
            return None;
        }
        _ => {}
    }
    let factors = Factors::new(&problem.matrix, n);
    let mut cleared = problem
        .of(problem.matrix.map_entries(&Rationals, BigInt::ZERO, |i, j, x| factors.scaled(i, j, x).into_raw().0));
    if characteristic {
        cleared.origin = Origin::Given;
    }
    let child = query.terms.plan_over(&Integers, &cleared)?;

    let words = bounds::bits(&cleared.matrix, n).of_all(problem.want) / 64.0 + 1.0;
    let numbers = query.outputs().min(child.cost().bytes / cost::big_bytes(64.0 * words));
    let restoring =
        Cost::new(8.0 * tuning::BIG_CALL + FRACTION_WORD * words * words, 1.5 * cost::big_bytes(64.0 * words))
            .times(numbers);
    let slots = Cost::new(tuning::BIG_CALL / 2.0, size_of::<BigRational>() as f64).times(query.outputs());
    let clearing = Cost::new(12.0 * tuning::BIG_CALL, size_of::<BigInt>() as f64)
        .times(problem.matrix.coefficients().len() as f64);
    let own = clearing + slots + Cost { nanoseconds: query.terms.shared(restoring.nanoseconds), ..restoring };
    let outline = Outline::new("clear denominators, by rows and columns", own + child.cost());
    Some(Plan::reduction(outline, child, move |child, _, problem, job| {
        let solved = child.run(Over::units(&Integers), &cleared, job.part(0.8))?;
        let restored = solved.map(|solution| factors.restore(solution, n, problem.want, problem.goal));
        job.part(0.2).progress.finish().map(|()| restored)
    }))
}

/// What each row and each column is multiplied by.
struct Factors {
    rows: Vec<BigRational>,
    columns: Vec<BigRational>,
}

/// The factor that makes a list of fractions a primitive integer vector, as they come.
#[derive(Clone)]
struct Primitive {
    multiple: BigInt,
    content: BigInt,
}

impl Primitive {
    fn new() -> Self {
        Self { multiple: BigInt::one(), content: BigInt::ZERO }
    }

    fn add(&mut self, x: &BigRational) {
        self.multiple = bignum::lcm(std::mem::take(&mut self.multiple), x.denom());
        self.content = bignum::content([&self.content, x.numer()]);
    }

    fn factor(&self) -> BigRational {
        if self.content.is_zero() {
            BigRational::one()
        } else {
            BigRational::new_raw(self.multiple.clone(), self.content.clone())
        }
    }
}

impl Factors {
    /// The square's rows, its columns, the border's rows, and its columns: each on what the earlier ones leave. The
    /// border `−I` of a system thereby stays as it is.
    fn new(a: &Stored<BigRational>, n: usize) -> Self {
        let mut factors =
            Self { rows: vec![BigRational::one(); a.rows()], columns: vec![BigRational::one(); a.columns()] };
        let passes =
            [(true, 0..n, 0..n), (false, 0..n, 0..n), (true, n..a.rows(), 0..n), (false, 0..a.rows(), n..a.columns())];
        for (by_rows, rows, columns) in passes {
            let lines = if by_rows { rows.clone() } else { columns.clone() };
            let mut primitive = vec![Primitive::new(); lines.len()];
            for i in rows {
                for &entry in a.pattern(&Rationals).row(i).iter().filter(|entry| columns.contains(&entry.column)) {
                    let line = &mut primitive[if by_rows { i } else { entry.column } - lines.start];
                    // The square's entries are integers by now, so a column is settled once its content is 1.
                    if by_rows || columns.start == n || !line.content.is_one() {
                        a.of(entry)
                            .filter(|x| !x.is_zero())
                            .for_each(|x| line.add(&factors.scaled(i, entry.column, x)));
                    }
                }
            }
            let targets = if by_rows { &mut factors.rows } else { &mut factors.columns };
            targets.splice(lines, primitive.iter().map(Primitive::factor));
        }
        factors
    }

    fn scaled(&self, i: usize, j: usize, x: &BigRational) -> BigRational {
        let factors = [&self.rows[i], &self.columns[j]].into_iter().filter(|factor| !factor.is_one());
        factors.fold(x.clone(), |x, factor| Rationals.mul(&x, factor))
    }

    /// A minor has gained the factor of each of its rows and columns. A fraction in lowest terms is made monic.
    fn restore(&self, solution: Solution<BigInt>, n: usize, want: Want, goal: Goal) -> Solution<BigRational> {
        let [rows, columns] =
            [&self.rows, &self.columns].map(|factors| factors.iter().map(Scale::new).collect::<Vec<_>>());
        let common = match solution.scalar.last() {
            Some(lead) if goal == Goal::LowestTerms => Scale::new(&lead.clone().into()),
            _ => rows[..n].iter().chain(&columns[..n]).fold(Scale::one(), |gain, factor| gain.times(factor)),
        }
        .inverse();
        // Next to the determinant, a cofactor lacks a row and a column, and a bordered minor has one more of each.
        let scale = |i: usize, j: usize| match want {
            Want::Adjugate => common.times(&columns[i].times(&rows[j])),
            _ => common.times(&rows[n + i].times(&columns[n + j]).inverse()),
        };
        let fives = Fives::for_scales(&common, rows.iter().chain(&columns));
        let numerators = solution.matrix.view();
        let entry = |place: usize| {
            let (i, j) = (place / numerators.columns, place % numerators.columns);
            let coefficients: Vec<&BigInt> = numerators.entry(i, j).collect();
            if coefficients.iter().all(|x| x.is_zero()) { Vec::new() } else { scale(i, j).apply(&coefficients, &fives) }
        };
        let operations = numerators.data.len() * solution.scalar.first().map_or(0, |x| 64 + x.bits() as usize);
        let entries = parallel::map(operations, numerators.entries(), entry);
        let mut fractions = memory::filled(BigRational::zero(), numerators.data.len());
        for (place, entry) in entries.into_iter().enumerate() {
            entry.into_iter().enumerate().for_each(|(k, x)| fractions[k * numerators.entries() + place] = x);
        }
        Solution {
            scalar: common.apply(&solution.scalar.iter().collect::<Vec<_>>(), &fives),
            matrix: PolyMatrix::from_parts(numerators.rows, numerators.columns, numerators.length, fractions),
        }
    }
}
