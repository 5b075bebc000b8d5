//! Step 2: `B = A^r`, by repeated squaring.

use super::notation::Series;
use super::operator::Operator;
use crate::error::Result;
use crate::options::Job;
use crate::product::SeriesRing;

/// The powers from `A²` to `B`, with their exponents. Each is the square of the one before, or that times `A`.
pub(super) struct Powers<E> {
    pub a: Operator<E>,
    higher: Vec<(usize, Series<E>)>,
}

impl<E> Powers<E> {
    pub fn last(&self) -> &Series<E> {
        self.higher.last().map_or(&self.a.whole, |(_, power)| power)
    }
}

/// On `Z(z)` a power has the degree of its exponent, so the step costs `n³·r`.
pub(super) fn power<E: Clone>(series: &SeriesRing<E>, a: Operator<E>, r: usize, job: Job) -> Result<Powers<E>> {
    let mut powers = Powers { a, higher: Vec::new() };
    for bit in (0..r.ilog2()).rev() {
        let (exponent, p) = (r >> bit, powers.last());
        let square = if exponent < 4 { powers.a.squared(series) } else { p.times(&series.ring, p).into() };
        powers.higher.push((exponent & !1, square));
        if exponent % 2 == 1 {
            powers.higher.push((exponent, powers.a.after(series, powers.last())));
        }
        job.one_of(2 << bit).progress.finish()?;
    }
    Ok(powers)
}

/// Turns the derivative by `B` into the derivative by `A`.
///
/// The derivative by `A^e` has the degree `e − 1` still to meet. So each square costs two middle
/// products of its own degree, and with windows the sweep costs a constant times the step.
pub(super) fn undo_power<E: Clone>(
    series: &SeriesRing<E>,
    Powers { a, higher }: &Powers<E>,
    mut dq: Series<E>,
    job: Job,
) -> Result<Series<E>> {
    let mut through_a = Vec::new();
    for ((exponent, p), (next, _)) in higher.iter().zip(higher.iter().skip(1)).rev() {
        dq = if *next == 2 * exponent {
            series.dot([(p, &dq), (&dq, p)])
        } else {
            through_a.push(series.mul(&dq, p));
            a.times(series, &dq)
        };
        job.one_of(higher.len()).progress.finish()?;
    }
    if !higher.is_empty() {
        dq = a.times(series, &dq).plus(&series.ring, &a.after(series, &dq));
    }
    Ok(through_a.iter().fold(dq, |da, part| da.plus(&series.ring, part)))
}
