//! Step 2: `B = A^r`, by repeated squaring.

use super::{Derivative, Series};
use crate::error::Result;
use crate::options::Job;
use crate::ring::Ring;

/// The powers from `A` to `B`, with their exponents. Each is the square of the one before, or that times `A`.
pub(super) struct Powers<R: Ring>(Vec<(usize, Series<R>)>);

impl<R: Ring> Powers<R> {
    pub fn first(&self) -> &Series<R> {
        &self.0[0].1
    }

    pub fn last(&self) -> &Series<R> {
        &self.0[self.0.len() - 1].1
    }
}

/// On `Z(z)` a power has the degree of its exponent, so the step costs `n³·r`.
pub(super) fn power<R: Ring>(ring: &R, a: Series<R>, r: usize, job: Job) -> Result<Powers<R>> {
    let mut powers = Powers::<R>(vec![(1, a)]);
    for bit in (0..r.ilog2()).rev() {
        let exponent = r >> bit;
        powers.0.push((exponent & !1, powers.last().times(ring, powers.last())));
        if exponent % 2 == 1 {
            powers.0.push((exponent, powers.last().times(ring, powers.first())));
        }
        job.one_of(2 << bit).progress.finish()?;
    }
    Ok(powers)
}

/// Turns the derivative by `B` into the derivative by `A`.
///
/// The derivative by `A^e` has the degree `e − 1` still to meet. So each square costs two middle
/// products of its own degree, and with windows the sweep costs a constant times the step.
pub(super) fn undo_power<R: Ring, D: Derivative<R>>(ring: &R, powers: &Powers<R>, mut dq: D, job: Job) -> Result<D> {
    let mut through_a = Vec::new();
    for ((exponent, p), (next, _)) in powers.0.iter().zip(&powers.0[1..]).rev() {
        let remaining = exponent - 1;
        dq = if *next == 2 * exponent {
            dq.mul_left(ring, p, remaining).add(ring, &dq.mul_right(ring, p, remaining))
        } else {
            through_a.push(dq.mul_right(ring, p, 0));
            dq.mul_left(ring, powers.first(), remaining)
        };
        job.one_of(powers.0.len()).progress.finish()?;
    }
    Ok(through_a.iter().fold(dq, |da, part| da.add(ring, part)))
}
