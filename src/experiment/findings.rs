//! The rows that an experiment measures.

use super::{Counts, Experiment, Step};

/// One algorithm at one size.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Row {
    /// The algorithm's name.
    pub algorithm: &'static str,
    /// The rows and the columns of the matrix.
    pub n: usize,
    /// The degree of its entries.
    pub degree: usize,
    /// The `r` of the run, for the paper's algorithms.
    pub baby_steps: Option<usize>,
    /// The `m` of the run, for the block form.
    pub block_size: Option<usize>,
    /// The operations in all, unless the algorithm cannot be counted.
    pub counts: Option<Counts>,
    /// The counted products in which both factors depend on the input. They are what ciphertexts and secret shares
    /// pay for.
    pub nonscalar: Option<u64>,
    /// The longest chain of those, in which each waits for the one before. An inversion adds nothing to it.
    pub depth: Option<u64>,
    /// The operations of each step that has any.
    pub steps: Vec<(Step, Counts)>,
    /// In increasing order, and never empty once the row has run.
    pub(super) seconds: Vec<f64>,
    /// The curve that the row belongs to: its algorithm, and the parameters that were swept.
    pub series: String,
    /// The exponent of `n` that the analysis predicts, up to logarithms.
    pub(super) predicted: Option<f64>,
}

impl Row {
    /// The wall time of each run, in increasing order.
    pub fn seconds(&self) -> &[f64] {
        &self.seconds
    }

    pub(super) fn median(&self) -> f64 {
        self.seconds[self.seconds.len() / 2].midpoint(self.seconds[(self.seconds.len() - 1) / 2])
    }
}

/// What an [`Experiment`] found. It displays as a table. Its methods take time in the number of rows, and none runs
/// an algorithm again.
///
/// ```
/// use polyadj::Options;
/// use polyadj::experiment::{Experiment, Measure};
///
/// let findings = Experiment::new(["minors", "berkowitz"], [3, 6, 12]).run(&Options::new())?;
/// let crossover = &findings.crossovers()[0];
/// assert_eq!((&crossover.winner[..], crossover.measure), ("berkowitz", Measure::Multiplications));
/// assert_eq!(findings.to_csv().lines().count(), 1 + 6);
/// assert!(findings.to_json().starts_with('{') && findings.to_svg()?.starts_with("<svg"));
/// # Ok::<(), polyadj::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Findings {
    /// The experiment that ran.
    pub experiment: Experiment,
    /// Its finished rows, the small sizes first.
    pub rows: Vec<Row>,
    /// Whether it was cancelled before the last row.
    pub interrupted: bool,
}
