//! The unit costs, in nanoseconds, from which the plans estimate each method's time. Only their ratios matter.
//!
//! `cargo bench --bench tune` measures them on one thread, and prints this file.

#![allow(dead_code, reason = "a build has only some of the instruction sets")]

use super::{KernelCosts, SetCosts};

pub(crate) const PORTABLE: SetCosts = SetCosts {
    narrow: KernelCosts { multiply_add: 0.317, butterfly: 1.241, word: 0.760 },
    medium: KernelCosts { multiply_add: 0.530, butterfly: 7.947, word: 5.483 },
    long: KernelCosts { multiply_add: 0.582, butterfly: 8.409, word: 5.414 },
    wide: KernelCosts { multiply_add: 0.578, butterfly: 13.265, word: 8.109 },
    kernel_step: 914.0,
    kernel_coefficient: 22.31,
};
pub(crate) const AVX2: SetCosts = SetCosts {
    narrow: KernelCosts { multiply_add: 0.053, butterfly: 0.202, word: 0.185 },
    medium: KernelCosts { multiply_add: 0.178, butterfly: 0.641, word: 0.929 },
    long: KernelCosts { multiply_add: 0.174, butterfly: 1.033, word: 1.282 },
    wide: KernelCosts { multiply_add: 0.422, butterfly: 2.426, word: 0.887 },
    kernel_step: 250.9,
    kernel_coefficient: 7.18,
};
pub(crate) const AVX512: SetCosts = SetCosts {
    narrow: KernelCosts { multiply_add: 0.027, butterfly: 0.111, word: 0.170 },
    medium: KernelCosts { multiply_add: 0.081, butterfly: 0.381, word: 0.305 },
    long: KernelCosts { multiply_add: 0.082, butterfly: 0.381, word: 0.321 },
    wide: KernelCosts { multiply_add: 0.160, butterfly: 1.023, word: 0.566 },
    kernel_step: 230.0,
    kernel_coefficient: 5.34,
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
