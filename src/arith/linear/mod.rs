//! Linear algebra modulo one number: products and eliminations.

pub(crate) mod binary;
mod cofactors;
pub(crate) mod columns;
pub(crate) mod elimination;
pub(crate) mod euclid;
pub(crate) mod hessenberg;
pub(crate) mod matmul;
pub(crate) mod pointwise;
pub(crate) mod program;
pub(crate) mod strassen;
