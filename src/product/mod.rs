//! Products of polynomial matrices: one file for each method, and the plan that chooses between them.

mod any_ring;
mod api;
mod cantor_kaltofen;
mod counts;
mod entry;
mod fft;
mod karatsuba;
mod kept;
pub(crate) mod multimodular;
mod ntt;
mod operands;
mod plan;
mod roots;
mod schoolbook;
pub(crate) mod series_inverse;
mod series_ring;
mod split;
mod toom_cook;
mod triangular;
mod vandermonde;
mod words;

pub(crate) use api::{describe, product};
pub(crate) use counts::Declarations;
pub(crate) use entry::{
    estimate, multiply, multiply_constants, multiply_entries, multiply_polynomials, multiply_range, operations,
    rough_estimate,
};
pub(crate) use kept::Kept;
pub use plan::ProductPlan;
pub(crate) use series_ring::SeriesRing;
pub(crate) use triangular::join_triangular;
