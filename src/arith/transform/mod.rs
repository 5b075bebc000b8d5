//! Evaluation and interpolation, and the products and determinants that go through them.

pub(crate) mod batches;
pub(crate) mod chirp;
pub(crate) mod convolution;
pub(crate) mod geometric;
pub(crate) mod interpolation;
pub(crate) mod lengthwise;
pub(crate) mod ntt;
pub(crate) mod points;
pub(crate) mod simplex;
pub(crate) mod tft;
mod transposed;
pub(crate) mod vandermonde;
