//! Matrices of elements, of polynomials and of truncated series: storage, shape and entrywise arithmetic.

mod arrays;
mod blocks;
mod constant;
pub(crate) mod entrywise;
mod poly;
mod series;
mod view;

pub use constant::Matrix;
pub use poly::PolyMatrix;
pub use series::SeriesMatrix;
pub(crate) use view::View;
