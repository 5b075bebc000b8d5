//! Step 3: `u_j = u·B^j` for `j < s`.

use super::notation::Series;
use crate::error::Result;
use crate::options::Job;
use crate::product::SeriesRing;

/// On `Z(z)` each is an unbalanced product of degrees up to `2k` and `r`, so the step costs `n³·s`.
pub(super) fn giant_steps<E: Clone>(
    series: &SeriesRing<E>,
    u: Series<E>,
    b: &Series<E>,
    s: usize,
    job: Job,
) -> Result<Vec<Series<E>>> {
    // `B` is transformed once, on the points of its longest product.
    b.reserve(s.saturating_sub(2) * b.view().length.saturating_sub(1) + 1);
    let mut steps = vec![u];
    for j in 1..s {
        steps.push(series.mul(&steps[j - 1], b));
        job.one_of(s).progress.finish()?;
    }
    Ok(steps)
}

/// The derivative by `B`: `du_(j−1) += B·du_j`, then `dB = Σ du_j·u_(j−1)`. It takes the `du_j` from `j = 1` on, of which
/// there is at least one.
///
/// What is still to multiply `du_j` has degree `j·r − 1`. So with windows, each of the two costs what the step does.
pub(super) fn undo_giant_steps<E: Clone>(
    series: &SeriesRing<E>,
    u: &[Series<E>],
    b: &Series<E>,
    du: Vec<Series<E>>,
    job: Job,
) -> Result<Series<E>> {
    let mut totals: Vec<Series<E>> = Vec::new();
    for own in du.into_iter().rev() {
        totals.push(match totals.last() {
            Some(later) => own.plus(&series.ring, &series.mul(b, later)),
            None => own,
        });
        job.one_of(u.len()).progress.finish()?;
    }
    Ok(series.dot(totals.iter().rev().zip(u)))
}
