//! What is measured on each instruction set. All are in nanoseconds.

/// The costs of one lane of the vector kernels.
pub(crate) struct KernelCosts {
    pub multiply_add: f64,
    pub butterfly: f64,
    /// One pass over a word, to convert or to rearrange it.
    pub word: f64,
}

pub(crate) struct SetCosts {
    /// For odd moduli below 2^31.
    pub narrow: KernelCosts,
    /// For those that suit doubles.
    pub medium: KernelCosts,
    /// For the others below 2^63.
    pub long: KernelCosts,
    /// For those from there to 2^64.
    pub wide: KernelCosts,
    /// A quarter of the kernel bases of a diagonalisation, for one coefficient of the matrix.
    pub kernel_step: f64,
    /// Its products, for one coefficient of the adjugate.
    pub kernel_coefficient: f64,
}

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
impl SetCosts {
    /// These costs, if the arithmetic of the vectors took this many times as long.
    pub const fn slower(self, factor: f64) -> Self {
        const fn slower(costs: KernelCosts, factor: f64) -> KernelCosts {
            KernelCosts { multiply_add: costs.multiply_add * factor, butterfly: costs.butterfly * factor, ..costs }
        }
        Self {
            narrow: slower(self.narrow, factor),
            medium: slower(self.medium, factor),
            long: slower(self.long, factor),
            wide: slower(self.wide, factor),
            kernel_coefficient: self.kernel_coefficient * factor,
            ..self
        }
    }
}
