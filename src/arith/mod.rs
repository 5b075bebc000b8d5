//! Word-size kernels on plain slices.
//!
//! Each kernel is written once over [`lanes::vector::Lanes`], which has a form for each range of moduli, each
//! written once over [`simd::Simd`]. The modulus and the instruction set are run-time choices.

pub(crate) mod cost;
pub(crate) mod crt;
pub(crate) mod lanes;
pub(crate) mod linear;
mod modulus;
pub(crate) mod parallel;
mod shape;
mod simd;
#[cfg(test)]
mod tests;
pub(crate) mod transform;
mod unit_costs;

pub(crate) use crt::explicit::{Crt, residue};
pub(crate) use crt::primes;
pub(crate) use lanes::slices;
pub(crate) use lanes::table::grid;
pub(crate) use lanes::vector::Word;
pub(crate) use linear::elimination::Want;
pub(crate) use linear::euclid;
pub(crate) use linear::strassen::matrix_product;
pub(crate) use modulus::{Modulus, word_inverse};
pub use shape::Shape;
pub(crate) use shape::Side;
pub(crate) use transform::convolution::{Convolution, Transform, Workspace, lifting_primes, transform_points};
pub(crate) use transform::interpolation::EvaluationJob;
pub(crate) use transform::points::has_points;
pub(crate) use transform::{lengthwise, tft};

/// The instruction set that the kernels run on: `"avx512"`, `"avx2"`, `"neon"` or `"scalar"`.
///
/// It is the widest that the CPU has. The environment variable `POLYADJ_SIMD`, read once, caps it.
/// No result depends on it.
///
/// ```
/// assert!(["avx512", "avx2", "neon", "scalar"].contains(&polyadj::instruction_set()));
/// ```
pub fn instruction_set() -> &'static str {
    simd::InstructionSet::chosen().name()
}
