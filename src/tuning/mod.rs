//! The one home of costs and thresholds.

pub(crate) mod bases;
mod costs;
pub(crate) mod fields;
pub(crate) mod kernels;
pub(crate) mod paper;
pub(crate) mod products;
pub(crate) mod steps;
mod thresholds;
mod units;

pub(crate) use costs::*;
pub(crate) use thresholds::*;
pub(crate) use units::*;
