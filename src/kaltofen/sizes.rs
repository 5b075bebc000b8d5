//! What a run on `Z(z)` costs, and so the choice of `r` and `m`.
//!
//! Costs are in units of `n³` multiplications, for Det and Adjoint together, over a ring with roots of unity.

use super::notation::Parameters;
use crate::options::{Algorithm, Options};
use crate::tuning::paper;

/// The sizes that the options ask for, and otherwise the cheapest. The default `r` is a power of two, so that step 2 is
/// squarings alone. The default `m` comes out near `n^(1/3)`, or near `n^0.6` with a half-gcd, once `n` is large.
pub(super) fn on_pencil(n: usize, algorithm: Algorithm, options: &Options) -> Parameters {
    let blocks = match options.block_size {
        _ if !algorithm.has_blocks() => 1..=1,
        Some(m) => m.min(n)..=m.min(n),
        None => n.min(2)..=n.min(2 + (n as f64).powf(0.6) as usize),
    };
    let candidates = blocks.flat_map(|m| {
        let k = n.div_ceil(m);
        let turns_in_a_row =
            if algorithm == Algorithm::KaltofenHalfGcd { k.div_ceil(2).min(paper::TURNS_IN_A_ROW) } else { k };
        (1..=k.ilog2().max(1)).map(move |bits| Parameters {
            turns_in_a_row,
            ..Parameters::new(k, m, options.baby_steps.unwrap_or(1 << bits))
        })
    });
    candidates.min_by(|a, b| multiplications(*a).total_cmp(&multiplications(*b))).expect("the matrix is not empty")
}

pub(super) fn multiplications(sizes: Parameters) -> f64 {
    let n = (sizes.k * sizes.m) as f64;
    n.powi(3) * (power(sizes.r) + giant_steps(sizes) + generator(sizes) + paper::SEQUENCE)
}

/// The products at the points of step 2, and of undoing it.
fn power(r: usize) -> f64 {
    match r {
        1 => 0.0,
        2 => 3.0,
        _ if r % 2 == 1 => power(r - 1) + (3 * r - 2) as f64,
        _ => power(r / 2) + (3 * r + 1) as f64,
    }
}

/// Three products of `m × n` by `n × n` on `j·r` points for each `j`, until the series are truncated.
fn giant_steps(Parameters { m, k, r, s, .. }: Parameters) -> f64 {
    let (n, r, s) = ((k * m) as f64, r as f64, s as f64);
    let truncated = ((s - 1.5) * r - n).max(0.0).powi(2) / (2.0 * r);
    3.0 * m as f64 / n * (r * s * (s - 1.0) / 2.0 + s - truncated)
}

/// Both recurrences. Each halving leaves a quarter of the work to twice as many runs, on coefficients twice as high.
fn generator(Parameters { m, k, turns_in_a_row, .. }: Parameters) -> f64 {
    let levels = k.div_ceil(turns_in_a_row).next_power_of_two().ilog2();
    let (m, k, runs) = (m as f64, k as f64, f64::from(levels).exp2());
    // Without blocks, the recurrence on the left is the same one.
    let turns = (paper::TURNS.0 * m + paper::TURNS.1) * if m == 1.0 { paper::RIGHT_SHARE } else { 1.0 };
    let level = (paper::HALVING.0 * m + paper::HALVING.1 * (k * m).log2()) / k;
    turns * (2.0 * runs - 1.0) / (runs * runs) + f64::from(levels) * level + paper::PIVOTS * m / k
}
