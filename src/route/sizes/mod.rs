//! How large the minors of a matrix are, and what it costs to multiply them in the ring itself.

pub(super) mod finite;
mod model;
pub(super) mod numbers;
pub(super) mod opaque;
pub(super) mod symbolic;

pub(super) use model::{Minor, Sizes};
