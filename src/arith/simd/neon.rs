//! [`Simd`] on NEON. `pulp` makes the intrinsics safe to call.

use std::arch::aarch64::uint64x2_t;

use bytemuck::cast;
use pulp::aarch64::Neon;

use super::{Floats, Simd};

/// Writes each method as one intrinsic on two registers.
macro_rules! intrinsics {
    ($($name:ident = $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
            cast(self.neon.$intrinsic(cast(a), cast(b)))
        }
    )*};
}

impl Simd for Neon {
    type Register = uint64x2_t;
    const MANY_REGISTERS: bool = true;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.vectorize(work)
    }

    intrinsics! {
        add32 = vaddq_u32;
        sub32 = vsubq_u32;
        mul32 = vmulq_u32;
        min32 = vminq_u32;
        add64 = vaddq_u64;
        sub64 = vsubq_u64;
        and = vandq_u64;
        merge_high = vuzp2q_u32;
    }

    #[inline(always)]
    fn splat32(self, x: u32) -> uint64x2_t {
        cast(self.neon.vdupq_n_u32(x))
    }

    #[inline(always)]
    fn zip32(self, a: uint64x2_t, b: uint64x2_t, _round: u32) -> [uint64x2_t; 2] {
        cast([self.neon.vzip1q_u32(cast(a), cast(b)), self.neon.vzip2q_u32(cast(a), cast(b))])
    }

    #[inline(always)]
    fn splat64(self, x: u64) -> uint64x2_t {
        self.neon.vdupq_n_u64(x)
    }

    #[inline(always)]
    fn shl64(self, a: uint64x2_t, bits: u32) -> uint64x2_t {
        self.neon.vshlq_u64(a, self.neon.vdupq_n_s64(bits.into()))
    }

    #[inline(always)]
    fn shr64(self, a: uint64x2_t, bits: u32) -> uint64x2_t {
        self.neon.vshlq_u64(a, self.neon.vdupq_n_s64(-i64::from(bits)))
    }

    #[inline(always)]
    fn add64_if_less(self, x: uint64x2_t, y: uint64x2_t, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        self.add64(x, self.and(y, self.neon.vcltq_u64(a, b)))
    }

    #[inline(always)]
    fn zip64(self, a: uint64x2_t, b: uint64x2_t, _round: u32) -> [uint64x2_t; 2] {
        [self.neon.vzip1q_u64(a, b), self.neon.vzip2q_u64(a, b)]
    }

    #[inline(always)]
    fn mul_halves(self, a: uint64x2_t, b: uint64x2_t) -> uint64x2_t {
        self.neon.vmull_u32(self.neon.vmovn_u64(a), self.neon.vmovn_u64(b))
    }

    #[inline(always)]
    fn high_half(self, a: uint64x2_t) -> uint64x2_t {
        self.neon.vshrq_n_u64::<32>(a)
    }

    /// The first two lanes, and then the last two. A sum of these fuses to one instruction for each.
    #[inline(always)]
    fn widening_products(self, a: uint64x2_t, b: uint64x2_t) -> [uint64x2_t; 2] {
        let (neon, a, b) = (self.neon, cast(a), cast(b));
        [neon.vmull_u32(neon.vget_low_u32(a), neon.vget_low_u32(b)), neon.vmull_high_u32(a, b)]
    }

    #[inline(always)]
    fn low_multiples(self, [first, second]: [uint64x2_t; 2], factor: u32, m: u32) -> [uint64x2_t; 2] {
        let low = cast(self.neon.vuzp1q_u32(cast(first), cast(second)));
        self.widening_products(self.mul32(low, self.splat32(factor)), self.splat32(m))
    }
}

impl Floats for Neon {
    intrinsics! {
        add_floats = vaddq_f64;
        sub_floats = vsubq_f64;
    }

    #[inline(always)]
    fn mul_add_floats(self, a: uint64x2_t, b: uint64x2_t, c: uint64x2_t) -> uint64x2_t {
        cast(self.neon.vfmaq_f64(cast(c), cast(a), cast(b)))
    }

    #[inline(always)]
    fn add_if_negative(self, x: uint64x2_t, y: uint64x2_t) -> uint64x2_t {
        self.add64(x, self.and(y, self.neon.vcltzq_s64(cast(x))))
    }
}
