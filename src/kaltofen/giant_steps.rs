//! Step 3: `u_j = u·B^j` for `j < s`.

use super::{Derivative, Series};
use crate::error::Result;
use crate::matrix::SeriesMatrix;
use crate::options::Job;
use crate::ring::Ring;

/// On `Z(z)` each is an unbalanced product of degrees up to `n` and `r`, so the step costs `n³·s`.
pub(super) fn giant_steps<R: Ring>(
    ring: &R,
    u: Series<R>,
    b: &Series<R>,
    s: usize,
    job: Job,
) -> Result<Vec<Series<R>>> {
    let mut steps = vec![u];
    for j in 1..s {
        steps.push(steps[j - 1].times(ring, b));
        job.one_of(s).progress.finish()?;
    }
    Ok(steps)
}

/// The derivative by `B`: `du_(j−1) += B·du_j`, then `dB = Σ du_j·u_(j−1)` as one product.
///
/// `dB` has the full order, and only its window is ever formed.
pub(super) fn undo_giant_steps<R: Ring, D: Derivative<R>>(
    ring: &R,
    u: &[Series<R>],
    b: &Series<R>,
    mut du: Vec<Series<R>>,
    r: usize,
    job: Job,
) -> Result<D> {
    let s = u.len();
    if s == 1 {
        return Ok(D::of(ring, &b.zero_like(b.view().rows, b.view().columns), r - 1));
    }
    for j in (2..s).rev() {
        du[j - 1] = b.times(ring, &du[j]).plus(ring, &du[j - 1]);
        job.one_of(s).progress.finish()?;
    }
    Ok(D::of_product(ring, &SeriesMatrix::beside(ring, &du[1..]), &SeriesMatrix::stacked(ring, &u[..s - 1]), r - 1))
}
