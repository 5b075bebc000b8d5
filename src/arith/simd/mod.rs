//! The few vector instructions that every kernel is written in, and the choice of who runs them.

#[cfg(all(target_arch = "aarch64", target_endian = "little"))]
mod neon;
mod portable;
mod twice;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::sync::OnceLock;

use bytemuck::Pod;

pub(crate) use portable::Portable;
pub(crate) use twice::Twice;
#[cfg(target_arch = "x86_64")]
pub(crate) use x86::Ifma;

/// A register, read as 32-bit or as 64-bit unsigned lanes. All arithmetic wraps.
///
/// A value of the implementing type is the proof that the CPU has its instructions.
pub(crate) trait Simd: Copy + Send + Sync + 'static {
    type Register: Pod + Send + Sync;
    /// Whether there are 32 registers rather than 16, which sets the size of a product's tile.
    const MANY_REGISTERS: bool;

    /// Runs `work` with these instructions enabled. Only code inlined into `work` benefits.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;

    fn splat32(self, x: u32) -> Self::Register;
    fn add32(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn sub32(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn mul32(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn min32(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// A round of a [transposition](crate::arith::lanes::batch::transpose). It interleaves the lanes of `a` and `b`,
    /// unless the CPU has cheaper rounds with the same end.
    fn zip32(self, a: Self::Register, b: Self::Register, round: u32) -> [Self::Register; 2];

    fn splat64(self, x: u64) -> Self::Register;
    fn add64(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn sub64(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The low word of the product by a constant.
    #[inline(always)]
    fn mul64(self, a: Self::Register, c: u64) -> Self::Register {
        let [low, high] = self.splat_halves(c);
        let middle = self.add64(self.mul_halves(self.high_half(a), low), self.mul_halves(a, high));
        self.add64(self.mul_halves(a, low), self.shl64(middle, 32))
    }
    fn and(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// A shift by 64 gives zero.
    fn shl64(self, a: Self::Register, bits: u32) -> Self::Register;
    /// A shift by 64 gives zero.
    fn shr64(self, a: Self::Register, bits: u32) -> Self::Register;
    /// `x + y` in the lanes where `a < b`, and `x` elsewhere.
    fn add64_if_less(
        self,
        x: Self::Register,
        y: Self::Register,
        a: Self::Register,
        b: Self::Register,
    ) -> Self::Register;
    /// As [`zip32`](Self::zip32).
    fn zip64(self, a: Self::Register, b: Self::Register, round: u32) -> [Self::Register; 2];

    /// The full product of the low halves of each 64-bit lane.
    fn mul_halves(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// The low and the high half of a constant, for [`mul_halves`](Self::mul_halves). From [`splat64`](Self::splat64),
    /// the compiler loses sight of their width and multiplies twice for each.
    #[inline(always)]
    fn splat_halves(self, c: u64) -> [Self::Register; 2] {
        [self.splat32(c as u32), self.splat32((c >> 32) as u32)]
    }
    /// Copies the high half of each 64-bit lane into its low half.
    fn high_half(self, a: Self::Register) -> Self::Register;

    /// The full products of the 32-bit lanes, in two registers: the even lanes and the odd ones, unless the CPU
    /// prefers another order.
    #[inline(always)]
    fn widening_products(self, a: Self::Register, b: Self::Register) -> [Self::Register; 2] {
        [self.mul_halves(a, b), self.mul_halves(self.high_half(a), self.high_half(b))]
    }
    /// The high halves of such products, each back in its own 32-bit lane.
    fn merge_high(self, first: Self::Register, second: Self::Register) -> Self::Register;
    /// For each such product `x`, the product of `m` with the low half of `x·factor`.
    #[inline(always)]
    fn low_multiples(self, [first, second]: [Self::Register; 2], factor: u32, m: u32) -> [Self::Register; 2] {
        let (factor, m) = (self.splat32(factor), self.splat32(m));
        [self.mul_halves(self.mul_halves(first, factor), m), self.mul_halves(self.mul_halves(second, factor), m)]
    }
}

/// A register read as doubles, on a CPU that has a fused multiply-add.
#[cfg(any(target_arch = "x86_64", all(target_arch = "aarch64", target_endian = "little")))]
pub(crate) trait Floats: Simd {
    fn add_floats(self, a: Self::Register, b: Self::Register) -> Self::Register;
    fn sub_floats(self, a: Self::Register, b: Self::Register) -> Self::Register;
    /// `a·b + c`, rounded once.
    fn mul_add_floats(self, a: Self::Register, b: Self::Register, c: Self::Register) -> Self::Register;
    /// On signed integers with `−y ≤ x < 2^63` and `0 < y < 2^63`: `x + y` where `x` is negative, and `x` elsewhere.
    fn add_if_negative(self, x: Self::Register, y: Self::Register) -> Self::Register;
}

/// Starts to bring an item into the cache, on the CPUs where that has been measured to pay.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), allow(unused_variables))]
pub(crate) fn prefetch<T>(item: &T) {
    #[cfg(target_arch = "x86_64")]
    if let Some(sse) = pulp::core_arch::x86::Sse::try_new() {
        sse._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(std::ptr::from_ref(item).cast());
    }
}

/// An instruction set that this CPU has.
#[derive(Clone, Copy, Debug)]
pub(crate) enum InstructionSet {
    Portable(Portable),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4, Option<Ifma>),
    #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
    Neon(pulp::aarch64::Neon),
}

/// Evaluates `$body` with `$simd` bound to the [`Simd`] of an [`InstructionSet`].
macro_rules! with_simd {
    ($set:expr, |$simd:ident| $body:expr) => {
        match $set {
            $crate::arith::simd::InstructionSet::Portable($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::arith::simd::InstructionSet::Avx2($simd) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::arith::simd::InstructionSet::Avx512($simd, _) => $body,
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            $crate::arith::simd::InstructionSet::Neon($simd) => $body,
        }
    };
}
pub(crate) use with_simd;

/// Compiles the plain loops of `$body` once for each instruction set, and runs the one asked for.
macro_rules! vectorised {
    ($set:expr, $body:expr) => {
        $crate::arith::simd::with_simd!($set, |simd| $crate::arith::simd::Simd::run(
            simd,
            #[inline(always)]
            || $body
        ))
    };
}
pub(crate) use vectorised;

impl InstructionSet {
    /// All that this CPU has, narrowest first.
    pub fn available() -> Vec<Self> {
        let sets = [
            Some(Self::Portable(Portable)),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(|simd| Self::Avx512(simd, None)),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().zip(Ifma::try_new()).map(|(simd, ifma)| Self::Avx512(simd, Some(ifma))),
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            pulp::aarch64::Neon::try_new().map(Self::Neon),
        ];
        sets.into_iter().flatten().collect()
    }

    /// The widest that this CPU has and `POLYADJ_SIMD` allows.
    pub fn chosen() -> Self {
        static CHOSEN: OnceLock<InstructionSet> = OnceLock::new();
        *CHOSEN.get_or_init(|| {
            let cap = std::env::var("POLYADJ_SIMD").unwrap_or_default();
            let sets = Self::available();
            let capped = sets.iter().rfind(|set| set.name().eq_ignore_ascii_case(cap.trim()));
            *capped.unwrap_or(&sets[sets.len() - 1])
        })
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Portable(_) => "scalar",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(..) => "avx512",
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            Self::Neon(_) => "neon",
        }
    }
}
