//! Complexity experiments: operation counts, wall times, fitted exponents and plots.

mod counting;
mod definition;
mod findings;
mod fit;
mod output;
mod plot;
mod secrets;
mod sweep;

pub use counting::{Counting, Counts};
pub use definition::Experiment;
pub use findings::{Findings, Row};
pub use fit::{Crossover, Fit, Measure};

pub use crate::ring::Step;
