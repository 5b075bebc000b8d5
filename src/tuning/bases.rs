//! The thresholds of division, gcds and minimal bases, and how those share out their progress.

/// Up to this length of the quotient or of the divisor, long division is faster than Newton's iteration.
pub(crate) const LONG_DIVISION: usize = 32;
/// Up to this length, Euclid's steps on words are fastest one word at a time.
pub(crate) const SHORT_GCD: usize = 24;
/// Up to this length, Euclid's steps are faster than a half-gcd in any field.
pub(crate) const HALF_GCD_BASE: usize = 192;
/// A half-gcd takes a quotient of more than this degree by a division of its own.
pub(crate) const LONG_QUOTIENT: usize = HALF_GCD_BASE / 8;

/// The lengths up to which Euclid's steps on the vector kernels are faster than a half-gcd.
pub(crate) struct EuclidLengths {
    pub with_cofactors: usize,
    pub without_cofactors: usize,
}

/// For odd moduli below 2^31.
pub(crate) const NARROW_EUCLID: EuclidLengths = EuclidLengths { with_cofactors: 512, without_cofactors: 2560 };
/// For the other moduli up to 2^64.
pub(crate) const WIDE_EUCLID: EuclidLengths = EuclidLengths { with_cofactors: 512, without_cofactors: 1536 };

/// Up to this order, iterating finds an approximant basis faster than dividing.
pub(crate) const ITERATED_ORDER: usize = 24;
/// Up to this many, separate multiples of rows are faster than one matrix product.
pub(crate) const FEW_MULTIPLES: usize = 16;
/// So they are if at most one factor in this many is not zero.
pub(crate) const SPARSE_MULTIPLES: usize = 12;
/// In a diagonalisation, each level's kernels multiply the long rows of the transform so far. For blocks up to
/// this size, it is cheaper to multiply the remaining kernels together first.
pub(crate) const SMALL_BLOCK: usize = 16;

/// The share of a kernel's progress that its approximant basis takes.
pub(crate) const APPROXIMANT_SHARE: f64 = 0.9;
/// That of the problem which it leaves.
pub(crate) const RESIDUAL_SHARE: f64 = 0.1;
/// The share of the first half of the columns, in a kernel by halves.
pub(crate) const FIRST_HALF_SHARE: f64 = 0.6;
/// That of the second half.
pub(crate) const SECOND_HALF_SHARE: f64 = 0.4;
/// The share of splitting a large block, in its diagonalisation.
pub(crate) const LARGE_SPLIT_SHARE: f64 = 0.2;
/// That of each of its halves.
pub(crate) const LARGE_HALF_SHARE: f64 = 0.4;
/// The share of splitting a small block.
pub(crate) const SMALL_SPLIT_SHARE: f64 = 0.3;
/// That of each of its halves.
pub(crate) const SMALL_HALF_SHARE: f64 = 0.35;
