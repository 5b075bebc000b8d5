//! Which of the measured unit costs apply to a modulus on this CPU.

use crate::arith::Modulus;
use crate::arith::simd::InstructionSet;
use crate::tuning::{self, KernelCosts, SetCosts};

pub(super) fn of_set(set: InstructionSet) -> &'static SetCosts {
    /// No ARM machine has been timed. Its vectors are half as wide as those of AVX2.
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    const NEON: SetCosts = tuning::AVX2.slower(2.0);
    match set {
        InstructionSet::Portable(_) => &tuning::PORTABLE,
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx2(_) => &tuning::AVX2,
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512(..) => &tuning::AVX512,
        #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
        InstructionSet::Neon(_) => &NEON,
    }
}

/// The costs on the instruction set that runs.
pub(crate) fn chosen() -> &'static SetCosts {
    of_set(InstructionSet::chosen())
}

/// Those for the primes of Chinese remaindering.
pub(crate) fn narrow() -> &'static KernelCosts {
    &chosen().narrow
}

pub(crate) fn units(modulus: Modulus) -> &'static KernelCosts {
    let costs = of_set(modulus.set);
    match modulus.set {
        _ if modulus.is_narrow() => &costs.narrow,
        // There the long costs are those of the fused multipliers, which need an odd modulus.
        #[cfg(target_arch = "x86_64")]
        InstructionSet::Avx512(_, fused)
            if !modulus.suits_doubles() && (fused.is_none() || modulus.wrapped.is_multiple_of(2)) =>
        {
            &costs.wide
        }
        _ if modulus.suits_doubles() => &costs.medium,
        _ if modulus.shift > 0 => &costs.long,
        _ => &costs.wide,
    }
}
