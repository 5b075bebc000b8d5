//! Rings and matrices that are chosen at run time, and the operations on them by name.
//!
//! This is what the command line and the Python package stand on.

mod backend;
mod input;
mod matrix;
mod operation;
mod ring;
mod tasks;

pub(crate) use input::Entries;
pub use input::Input;
pub use matrix::AnyMatrix;
pub use operation::{Operation, Part, Report};
pub use ring::AnyRing;
pub use tasks::Tasks;
