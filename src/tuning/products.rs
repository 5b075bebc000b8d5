//! The thresholds of the products, and the factors in their plans.
//!
//! A factor multiplies one of the measured [unit costs](super::units).

/// An addition, next to a multiplication with its addition.
pub(crate) const ADDITION: f64 = 0.25;
/// A schoolbook product of words that takes fewer set-ups than this is compared with no other method.
pub(crate) const WORTH_PLANNING_WORDS: f64 = 2.0;
/// The same for big integers.
pub(crate) const WORTH_PLANNING_INTEGERS: f64 = 4.0;
/// So many calls that allocate nothing take the time of entering one kernel.
pub(crate) const LIGHT_CALLS_PER_CALL: f64 = 4.0;
/// No prime of Chinese remaindering has more bits.
pub(crate) const MOST_PRIME_BITS: f64 = 30.0;
/// Past this length, a rough estimate takes the time to grow in proportion.
pub(crate) const LONGEST_ESTIMATED: usize = 1 << 20;
/// An operation in a tower takes about a nanosecond for each pair of words of its operands.
pub(crate) const BYTE_PAIRS_PER_NANOSECOND: f64 = 64.0;

/// From this many multiplications on, a matrix product is worth a call of its own.
pub(crate) const MATRIX_VOLUME: f64 = 512.0;
/// One polynomial scales an operand with over this many times its coefficients, rather than taking dot products.
pub(crate) const MULTIPLES_RATIO: usize = 4;
/// The terms that finding the operands of a dot product is worth.
pub(crate) const DOT_EXTRA_TERMS: usize = 2;
/// Over words, Karatsuba's method is considered up to this ratio of the lengths.
pub(crate) const KARATSUBA_IMBALANCE: usize = 2;
/// The calls that one of its levels makes for its sums.
pub(crate) const KARATSUBA_LEVEL_CALLS: f64 = 4.0;
/// Toom and Cook's schemes take at most this many points.
pub(crate) const MOST_POINTS: usize = 64;
/// They are not compared with a schoolbook product of fewer multiplications.
pub(crate) const WORTH_SCHEMES: f64 = 256.0;
/// The coefficients that starting an operation on two pieces is worth, and the multiplications that starting their
/// product is. So rings of fast elements are spared schemes that would save little.
pub(crate) const PIECE_OVERHEAD: f64 = 16.0;
/// Up to this factor, they make a multiple by additions.
pub(crate) const ADDED_MULTIPLE: i64 = 2;
/// Up to this order, a product modulo `Φ_q` is a plain product and a reduction.
pub(crate) const CYCLOTOMIC_BASE_ORDER: usize = 32;

/// Two series keep their values for a product if both have this many coefficients.
pub(crate) const KEPT_LENGTH: usize = 3;
/// Without roots of unity, the terms of a sum are one product while their lengths are within this ratio.
pub(crate) const JOINED_LENGTH_RATIO: f64 = 1.5;

/// The block lengths that a split product compares, each for twice the points of the last.
pub(crate) const SPLIT_BLOCK_LENGTHS: u32 = 6;
/// The kernels take this many words of the long operand at once, or one block if that is more.
/// Their values then stay in cache, and memory does not grow with the degree.
pub(crate) const SPLIT_GROUP_WORDS: usize = 1 << 15;
/// Copying a row of a block in and out, in scalar products.
pub(crate) const SPLIT_ROW_SCALARS: f64 = 4.0;

/// Each thread keeps the tables of floating transforms up to this size, 8 MB at most.
pub(crate) const KEPT_FFT_SIZE: usize = 1 << 16;
/// The levels that converting and twisting the points of a floating transform are worth.
pub(crate) const FFT_EXTRA_LEVELS: f64 = 12.0;
/// The points that starting a product of two transforms is worth.
pub(crate) const FFT_EXTRA_POINTS: f64 = 16.0;
/// The scalar products that add one digit to a residue.
pub(crate) const FFT_DIGIT_SCALARS: f64 = 2.0;
/// The digits that are added to a big integer in the time of its product by a word.
pub(crate) const FFT_DIGITS_PER_PRODUCT: f64 = 2.0;
