//! What an experiment sweeps over.

use crate::dynamic::{AnyRing, Operation};
use crate::ring::Ground;

/// A sweep over every combination of its lists, on random matrices.
///
/// Each row runs once over a [`Counting`](super::Counting) ring and several times over the ring itself. The algorithms that
/// live in the vector kernels cannot be counted, and are only timed.
///
/// ```
/// use polyadj::Options;
/// use polyadj::experiment::Experiment;
///
/// let findings = Experiment::new(["berkowitz"], [8, 16, 32]).run(&Options::new())?;
/// let exponent = findings.fits()[0].exponent;
/// assert!((3.3..4.1).contains(&exponent));
/// # Ok::<(), polyadj::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Experiment {
    /// Names of [`Algorithm`](crate::Algorithm)s, or of [`ProductMethod`](crate::ProductMethod)s for [`Operation::Mul`].
    pub algorithms: Vec<String>,
    /// The values of `n`.
    pub sizes: Vec<usize>,
    /// The degrees of the entries. By default only 0.
    pub degrees: Vec<usize>,
    /// The values of `r` for the paper's algorithms. If there are none, each chooses its own.
    pub baby_steps: Vec<usize>,
    /// The values of `m` for the block forms. If there are none, each chooses its own.
    pub block_sizes: Vec<usize>,
    /// [`Operation::Adjugate`] by default, or [`Operation::Det`]. [`Operation::Mul`] multiplies a matrix of degree
    /// `d` by one of degree `n·d`, as the paper's inversion does.
    pub operation: Operation,
    /// Any `Z/m` with `m ≤ 2^64`. By default `GF(998244353)`.
    pub ring: AnyRing,
    /// The timed runs of each row, 3 by default.
    pub repeats: usize,
}

impl Experiment {
    /// The experiment on these algorithms and sizes, with the defaults for all else.
    pub fn new(
        algorithms: impl IntoIterator<Item = impl Into<String>>,
        sizes: impl IntoIterator<Item = usize>,
    ) -> Self {
        Self {
            algorithms: algorithms.into_iter().map(Into::into).collect(),
            sizes: sizes.into_iter().collect(),
            degrees: vec![0],
            baby_steps: Vec::new(),
            block_sizes: Vec::new(),
            operation: Operation::Adjugate,
            ring: AnyRing::checked(Ground::Residues(998_244_353u32.into()).into()),
            repeats: 3,
        }
    }
}
