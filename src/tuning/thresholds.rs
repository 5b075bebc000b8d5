//! The sizes at which the code changes its ways.

/// Below about this many word operations, waking the threads costs more than it saves.
pub(crate) const WORTH_THREADS: usize = 1 << 20;
/// A job of fewer bytes does not ask the system how much memory is left, which takes some 50 µs.
pub(crate) const WORTH_ASKING_BYTES: f64 = 32e6;
/// A loop asks whether its job is cancelled once a round takes this many products in the ring.
pub(crate) const CHECKPOINT_PRODUCTS: usize = 256;
/// A matrix that fills this share of dense storage is kept in it.
pub(crate) const DENSE_STORAGE_FILL: f64 = 0.25;
/// Up to this size, the minors of a dense matrix take fewer products than Berkowitz's method.
pub(crate) const DENSE_MINORS: usize = 8;
/// The most rows, and the most coefficients, of a matrix of words whose minors are made in one table.
pub(crate) const TINY_SIZE: usize = 4;
pub(crate) const TINY_LENGTH: usize = 12;
/// A matrix of up to this many small coefficients is [tiny](crate::AnyMatrix::is_tiny).
pub(crate) const TINY_COEFFICIENTS: f64 = 64.0;
/// The planner lists at most this many products of minors.
pub(crate) const MOST_LISTED_MINORS: f64 = 4e6;
/// A sparse elimination has at most this many products, of 8 bytes each.
pub(crate) const MOST_SPARSE_PRODUCTS: f64 = 3e7;
/// From this size on, a row fills half the lanes, and a determinant is cheaper from the adjugate than from more points.
pub(crate) const DET_FROM_ROW_SIZE: usize = 8;
/// The rows that a constant determinant eliminates between two updates of the rest.
pub(crate) const ELIMINATION_PANEL: usize = 32;
/// Up to this many pivots, an update is that many multiples of a row.
pub(crate) const SHALLOW_UPDATE: usize = 3;
/// The random points, or the primes, that a step tries before it gives up.
pub(crate) const SHIFT_DRAWS: usize = 3;
/// A fraction is believed when it is this many bits shorter than its modulus could hold. That only saves time.
pub(crate) const RECONSTRUCTION_MARGIN: u64 = 20;
/// The registers of a straight-line program stay within this much cache, if they can.
pub(crate) const PROGRAM_CACHE_BYTES: usize = 256 << 10;
/// The vectors in each of them.
pub(crate) const PROGRAM_BLOCK_VECTORS: std::ops::RangeInclusive<usize> = 4..=64;
/// A gcd of packed polynomials takes dense images up to this degree.
pub(crate) const MOST_IMAGE_DEGREE: u64 = 1 << 20;
/// A prime field below this size takes the images of a gcd in an extension of at least the second size.
pub(crate) const SMALL_FIELD: u64 = 1 << 8;
pub(crate) const IMAGE_FIELD: u64 = 1 << 12;
/// A denominator is freed of its algebraic variables only if that takes no more terms than this.
pub(crate) const MOST_NORM_TERMS: usize = 256;
/// What a pivot of ±1 weighs, where any other weighs its terms.
pub(crate) const UNIT_WEIGHT: f64 = 0.02;
/// Once a step holds this many bytes, their growth so far says something of the rest.
pub(crate) const FORECAST_BYTES: f64 = 8e6;
/// The minors that the threads share at once.
pub(crate) const MINORS_IN_A_BATCH: usize = 1024;
/// Fractions are not cleared if that takes more terms than this.
pub(crate) const MOST_CLEARED_TERMS: f64 = 1e7;
/// Nor are those of a sparse matrix in several variables, if it multiplies their terms by more than this.
pub(crate) const MOST_SWELL: f64 = 4.0;
/// Interpolation by total degree goes up to this degree and this many points.
pub(crate) const MOST_SIMPLEX_DEGREE: usize = 1 << 12;
pub(crate) const MOST_SIMPLEX_POINTS: f64 = 4e9;

/// What keeps the planner from trying a step on a small job. Tests shrink these, to reach every step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Thresholds {
    /// A plan of fewer nanoseconds ends the search.
    pub worth_planning: f64,
    /// Whether a known plan's time is a budget for the others.
    pub prune: bool,
    /// The least size at which blocks are looked for.
    pub split_size: usize,
    /// The least size, and the largest share of nonzero entries, at which a sparse elimination is planned.
    pub sparse_size: usize,
    pub sparse_fill: f64,
    /// A Krylov sequence needs a field of this many elements for each degree of its generator.
    pub krylov_field: f64,
    /// The fewest primes at which a result is tried for an early proof.
    pub early_primes: f64,
}

impl Default for Thresholds {
    fn default() -> Self {
        Self {
            worth_planning: 1e4,
            prune: true,
            split_size: 3,
            sparse_size: 12,
            sparse_fill: 0.3,
            krylov_field: 16.0,
            early_primes: 24.0,
        }
    }
}
