//! Unit costs, in nanoseconds, and thresholds.

pub(crate) struct KernelCosts {
    pub multiply_add: f64,
    pub butterfly: f64,
    pub word: f64,
}

pub(crate) const NARROW: KernelCosts = KernelCosts { multiply_add: 0.02, butterfly: 0.08, word: 0.3 };
pub(crate) const WIDE: KernelCosts = KernelCosts { multiply_add: 0.12, butterfly: 0.5, word: 1.0 };
pub(crate) const SCALAR: f64 = 2.5;
pub(crate) const CALL: f64 = 200.0;
pub(crate) const SETUP: f64 = 3000.0;
pub(crate) const FFT_BUTTERFLY: f64 = 0.2;
pub(crate) const FFT_MULTIPLY_ADD: f64 = 0.5;
pub(crate) const BIG_CALL: f64 = 25.0;
pub(crate) const BIG_WORD: f64 = 0.7;
pub(crate) const KERNEL_STEP: f64 = 330.0;
pub(crate) const KERNEL_COEFFICIENT: f64 = 6.0;
pub(crate) const SPARSE_TERM: f64 = 40.0;
