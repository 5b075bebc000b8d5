//! The library and the command line against naive oracles. One binary, so that the generic code compiles once.

mod adjugates;
#[cfg(feature = "cli")]
mod binary;
#[cfg(feature = "cli")]
mod command_line;
mod declarations;
#[cfg(all(feature = "cli", unix))]
mod destinations;
mod dialects;
mod every_token;
mod experiments;
mod fields;
mod formats;
mod forms;
mod formulas;
mod inverses;
mod models;
mod oracle;
mod pasting;
mod products;
#[cfg(feature = "cli")]
mod released;
mod rings;
mod sparse_inputs;
mod structure;
mod symbolic;
mod tasks;
mod verifier;
mod writers;
