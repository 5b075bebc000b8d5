//! The unit costs, in nanoseconds, from which the plans estimate each method's time. Only their ratios matter.
//!
//! `cargo bench --bench tune` measures them on one thread, and prints this file.

#![allow(dead_code, reason = "a build has only some of the instruction sets")]

use super::{KernelCosts, SetCosts};

pub(crate) const PORTABLE: SetCosts = SetCosts {
    narrow: KernelCosts { multiply_add: 0.208, butterfly: 0.56, word: 0.3 },
    medium: KernelCosts { multiply_add: 0.64, butterfly: 3.2, word: 0.7 },
    long: KernelCosts { multiply_add: 0.64, butterfly: 3.2, word: 0.7 },
    wide: KernelCosts { multiply_add: 0.8, butterfly: 4.0, word: 0.7 },
    kernel_step: 270.0,
    kernel_coefficient: 44.0,
};
pub(crate) const AVX2: SetCosts = SetCosts {
    narrow: KernelCosts { multiply_add: 0.052, butterfly: 0.14, word: 0.3 },
    medium: KernelCosts { multiply_add: 0.16, butterfly: 0.8, word: 0.7 },
    long: KernelCosts { multiply_add: 0.16, butterfly: 0.8, word: 0.7 },
    wide: KernelCosts { multiply_add: 0.2, butterfly: 1.0, word: 0.7 },
    kernel_step: 270.0,
    kernel_coefficient: 11.0,
};
pub(crate) const AVX512: SetCosts = SetCosts {
    narrow: KernelCosts { multiply_add: 0.026, butterfly: 0.07, word: 0.3 },
    medium: KernelCosts { multiply_add: 0.08, butterfly: 0.4, word: 0.7 },
    long: KernelCosts { multiply_add: 0.08, butterfly: 0.4, word: 0.7 },
    wide: KernelCosts { multiply_add: 0.1, butterfly: 0.5, word: 0.7 },
    kernel_step: 270.0,
    kernel_coefficient: 5.5,
};
/// One modular product outside the vector kernels.
pub(crate) const SCALAR: f64 = 2.45;
/// Entering a kernel.
pub(crate) const CALL: f64 = 233.67;
/// Finding the roots of unity of one prime, and allocating its tables.
pub(crate) const SETUP: f64 = 2173.00;
/// One level of a floating transform, for one point.
pub(crate) const FFT_BUTTERFLY: f64 = 0.19;
/// One complex product.
pub(crate) const FFT_MULTIPLY_ADD: f64 = 1.25;
/// One product of short big integers, with its allocation.
pub(crate) const BIG_CALL: f64 = 33.85;
/// One product of two of their words.
pub(crate) const BIG_WORD: f64 = 0.83;
/// One product of two terms of sparse polynomials.
pub(crate) const SPARSE_TERM: f64 = 24.80;
