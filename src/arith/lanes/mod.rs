//! Vectors of residues, and the ways to fill their lanes.

pub(crate) mod batch;
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
pub(crate) mod doubles;
#[cfg(target_arch = "x86_64")]
pub(crate) mod fused;
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
pub(crate) mod long;
pub(crate) mod masks;
pub(crate) mod narrow;
pub(crate) mod pairs;
pub(crate) mod slices;
pub(crate) mod strips;
pub(crate) mod table;
pub(crate) mod tile;
mod unroll;
pub(crate) mod vector;
pub(crate) mod wide;
