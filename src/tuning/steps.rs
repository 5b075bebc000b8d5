//! The factors in the estimates of the steps. Times are in nanoseconds, unless they are ratios.
//!
//! `benches/structured.py` sets the estimates beside the runs.

/// The time that a plan reports on each instruction set, next to its estimate. The unit costs of all the sets are those
/// of one fast CPU with AVX-512, and a CPU that lacks it is slower in all else too.
pub(crate) fn pace(instruction_set: &str) -> f64 {
    if instruction_set == "avx512" { 1.5 } else { 2.5 }
}

/// One product of a user's ring, of which nothing is known.
pub(crate) const OPAQUE_PRODUCT: f64 = 20.0;
/// An operation on fractions, next to one on their numerators.
pub(crate) const RATIONAL_OVER_INTEGER: f64 = 8.0;
/// The elements as large as the determinant that a division-free step holds at once.
pub(crate) const MINORS_AT_ONCE: f64 = 4.0;
/// What listing the minors may cost, for each product that it is allowed to count.
pub(crate) const LISTED_MINOR: f64 = 900.0;
/// The bytes of a minor's set of columns, and of its element's header.
pub(crate) const MINOR_OVERHEAD_BYTES: f64 = 64.0;
/// Turning coefficients back into terms, for each byte of those.
pub(crate) const UNPACKED_BYTE: f64 = 5.0;

/// The matrix products of the paper's Det, for each of its steps.
pub(crate) const KALTOFEN_PRODUCTS: f64 = 8.0;
/// Det and Adjoint, next to Det alone.
pub(crate) const ADJOINT_OVER_DET: f64 = 3.0;

/// The share of a diagonalisation's kernel bases, in quarters, that a determinant takes.
pub(crate) const KERNEL_DET_SHARE: f64 = 0.38;
/// The square of the levels of recursion at which their products double the time of a determinant by kernels.
pub(crate) const KERNEL_LEVELS_SQUARED: f64 = 50.0;
/// What each prime after the first adds to its other work, where its products take several.
pub(crate) const KERNEL_FURTHER_PRIME: f64 = 0.35;
/// The size at which its matrix products double its time.
pub(crate) const KERNEL_SIZE: f64 = 1000.0;
/// The bytes of the bases, for each coefficient of the matrix.
pub(crate) const KERNEL_BYTES: f64 = 400.0;
/// The copies of the adjugate that a diagonalisation holds.
pub(crate) const KERNEL_RESULT_COPIES: f64 = 2.0;

/// A product in a matrix times a vector, next to one in a matrix times a matrix.
pub(crate) const VECTOR_PRODUCT: f64 = 2.2;
/// One in a sparse matrix times a vector.
pub(crate) const SPARSE_PRODUCT: f64 = 0.7;
/// One in Hessenberg's reduction, next to one in a matrix times a matrix.
pub(crate) const HESSENBERG_PRODUCT: f64 = 2.7;
/// Its scalar products, for each entry.
pub(crate) const HESSENBERG_SCALARS: f64 = 5.0;
/// The matrices of words that it holds.
pub(crate) const HESSENBERG_COPIES: f64 = 5.0;
/// One turn of the paper's step 5 on scalars, apart from its products.
pub(crate) const GENERATOR_TURN: f64 = 2500.0;
/// Those products, for each turn and each coefficient.
pub(crate) const GENERATOR_PRODUCT: f64 = 1.5;
/// The bytes that it holds, for each term of the sequence.
pub(crate) const GENERATOR_BYTES: f64 = 400.0;

/// A product in a straight-line program, next to one in a matrix times a matrix.
pub(crate) const PROGRAM_PRODUCT: f64 = 4.0;
/// The end of one of its sums, in such products.
pub(crate) const PROGRAM_REDUCTION: f64 = 3.0;
/// One of its pivots, in such products.
pub(crate) const PROGRAM_PIVOT: f64 = 14.0;
/// Choosing the pivots and writing the program, for each of its products.
pub(crate) const SPARSE_PLANNING: f64 = 30.0;

/// One product of two digits in Dixon's lifting.
pub(crate) const DIXON_PRODUCT: f64 = 0.1;
/// One numerator from its digits, in products of two numbers of its size.
pub(crate) const DIXON_NUMERATOR: f64 = 4.0;
/// The denominator, in products of two numbers of the modulus's size.
pub(crate) const DIXON_RECONSTRUCTION: f64 = 40.0;
/// The bits by which Hadamard's bound typically exceeds a determinant, for each row.
pub(crate) const HADAMARD_EXCESS: f64 = 2.0;

/// Putting a fraction in lowest terms, for each pair of its words.
pub(crate) const FRACTION_WORD: f64 = 1.0;
/// A polynomial gcd, for each pair of coefficients.
pub(crate) const GCD_PAIR: f64 = 0.4;

/// What a transform holds for each point, beside the values.
pub(crate) const TRANSFORM_POINT_BYTES: f64 = 192.0;
/// The same where the prime has no roots of unity.
pub(crate) const CHIRP_POINT_BYTES: f64 = 1024.0;

/// One product in a normal form or a kernel.
pub(crate) const FORM_PRODUCT: f64 = 0.2;
/// In a form over `Z`, one product of the inverse, for each word of its numbers.
pub(crate) const LATTICE_PRODUCT: f64 = 0.2;
/// One product of two words, in the congruences that follow.
pub(crate) const LATTICE_WORD: f64 = 4.0;
/// The code, the stacks and the allocator of a process.
pub(crate) const PROCESS_BYTES: f64 = 12e6;

/// The nanoseconds of one product of short terms of packed polynomials.
pub(crate) const PACKED_PAIR: f64 = 5.0;
/// What an operation on those costs beyond its products, counted in products.
pub(crate) const PACKED_CALL: u64 = 40;
/// Packing one term, or unpacking it.
pub(crate) const PACKED_TERM: f64 = 150.0;
/// The bytes of an unpacked term and of its copy, apart from the exponents.
pub(crate) const UNPACKED_TERM_BYTES: f64 = 128.0;
/// The word operations for each pair of terms in a sparse elimination.
pub(crate) const PIVOTED_PAIR_OPERATIONS: f64 = 100.0;
/// What estimating one update of such an elimination may cost.
pub(crate) const PLANNED_UPDATE: f64 = 300.0;
/// The share of a known plan's time that an elimination on fractions may try for.
pub(crate) const TRIAL_SHARE: f64 = 0.125;
/// Putting polynomials back in fractions, for each of their bytes.
pub(crate) const FRACTION_BYTE: f64 = 1.0;
