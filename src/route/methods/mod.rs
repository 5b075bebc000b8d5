//! The steps that solve a problem themselves, one file each, and the parts that they share.

pub(super) mod bareiss;
pub(super) mod berkowitz;
pub(super) mod dixon;
pub(super) mod elimination;
pub(super) mod empty;
mod entries;
pub(super) mod evaluation;
pub(super) mod expansion;
pub(super) mod faddeev;
pub(super) mod field_points;
pub(super) mod gauss;
pub(super) mod hessenberg;
pub(super) mod interpolation;
pub(super) mod kaltofen;
pub(super) mod kernel;
pub(super) mod krylov;
pub(super) mod minors;
pub(super) mod sparse;
mod sparse_program;
pub(super) mod sweep;
pub(super) mod tiny;
