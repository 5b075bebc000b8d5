//! The threshold of the paper's half-gcd, and the factors in the count of its division-free form.
//!
//! The factors are fitted to `polyadj experiment` at `n` = 128 and 256, in units of `n³` multiplications.

/// A half-gcd takes up to this many turns one by one.
pub(crate) const TURNS_IN_A_ROW: usize = 16;

/// Steps 1 and 4, and undoing them.
pub(crate) const SEQUENCE: f64 = 9.0;
/// All the turns of both recurrences: the products at the points for each `m`, and the transforms.
pub(crate) const TURNS: (f64, f64) = (6.2, 15.5);
/// The share of that which step 5 takes itself.
pub(crate) const RIGHT_SHARE: f64 = 0.57;
/// The inverses of the pivots and the other products of single blocks, for each `m/k`.
pub(crate) const PIVOTS: f64 = 25.0;
/// One level of the half-gcd, times `k`: the products at the points for each `m`, and the transforms for each `log2 n`.
pub(crate) const HALVING: (f64, f64) = (30.0, 66.0);
/// The share of all those that Det takes.
pub(crate) const DET_SHARE: f64 = 0.46;
/// The time of one of those multiplications, next to one in a product of two constant matrices.
pub(crate) const SERIES_OVER_CONSTANTS: f64 = 4.0;
