//! Word-size kernels on plain slices.
//!
//! Each kernel is written once over [`lanes::Lanes`], which has a 32-bit and a 64-bit form, each
//! written once over [`simd::Simd`]. The modulus and the instruction set are run-time choices.

mod batch;
mod chirp;
mod convolution;
pub(crate) mod cost;
mod crt;
mod elimination;
pub(crate) mod euclid;
mod geometric;
mod interpolation;
mod lanes;
pub(crate) mod lengthwise;
mod matmul;
mod modulus;
mod narrow;
mod ntt;
mod pairs;
pub(crate) mod parallel;
mod points;
mod pointwise;
pub(crate) mod primes;
mod shape;
mod simd;
pub(crate) mod slices;
mod strassen;
mod strips;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod tft;
mod tile;
mod vandermonde;
mod wide;

pub(crate) use convolution::{Convolution, Transform, Workspace, lifting_primes, transform_points};
pub(crate) use crt::{Crt, residue};
pub(crate) use elimination::Want;
pub(crate) use interpolation::Interpolation;
pub(crate) use lanes::Word;
pub(crate) use modulus::Modulus;
pub(crate) use points::has_points;
pub use shape::Shape;
pub(crate) use shape::Side;
pub(crate) use strassen::matrix_product;
pub(crate) use table::grid;

/// The instruction set that the kernels run on: `"avx512"`, `"avx2"` or `"scalar"`.
///
/// It is the widest that the CPU has. The environment variable `POLYADJ_SIMD`, read once, caps it.
/// No result depends on it.
///
/// ```
/// assert!(["avx512", "avx2", "scalar"].contains(&polyadj::instruction_set()));
/// ```
pub fn instruction_set() -> &'static str {
    simd::InstructionSet::chosen().name()
}
