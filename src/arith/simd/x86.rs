//! [`Simd`] on AVX2 and AVX-512. `pulp` detects the CPU and makes the intrinsics safe to call.

use std::arch::x86_64::{__m256i, __m512i};

use bytemuck::cast;
use pulp::x86::{V3, V4};

use super::{Floats, Simd};

pulp::simd_type!({
    /// AVX-512 with its fused multipliers of 52 bits.
    pub(crate) struct Ifma {
        pub avx2: f!("avx2"),
        pub bmi2: f!("bmi2"),
        pub avx512f: f!("avx512f"),
        pub avx512bw: f!("avx512bw"),
        pub avx512dq: f!("avx512dq"),
        pub avx512vl: f!("avx512vl"),
        pub ifma: f!("avx512ifma"),
    }
});

/// Writes each method as one intrinsic on two registers.
macro_rules! intrinsics {
    ($feature:ident: $($name:ident = $intrinsic:ident;)*) => {$(
        #[inline(always)]
        fn $name(self, a: Self::Register, b: Self::Register) -> Self::Register {
            cast(self.$feature.$intrinsic(cast(a), cast(b)))
        }
    )*};
}

/// The shuffle that copies each odd 32-bit lane over the even one before it.
const ODD_LANES: i32 = 0b11_11_01_01;

impl Simd for V3 {
    type Register = __m256i;
    const MANY_REGISTERS: bool = false;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.vectorize(work)
    }

    intrinsics! { avx2:
        add32 = _mm256_add_epi32;
        sub32 = _mm256_sub_epi32;
        mul32 = _mm256_mullo_epi32;
        min32 = _mm256_min_epu32;
        add64 = _mm256_add_epi64;
        sub64 = _mm256_sub_epi64;
        and = _mm256_and_si256;
        mul_halves = _mm256_mul_epu32;
    }

    #[inline(always)]
    fn splat32(self, x: u32) -> __m256i {
        self.avx._mm256_set1_epi32(x as i32)
    }

    #[inline(always)]
    fn zip32(self, a: __m256i, b: __m256i, round: u32) -> [__m256i; 2] {
        if round == 0 {
            zip_halves(self, a, b)
        } else {
            [self.avx2._mm256_unpacklo_epi32(a, b), self.avx2._mm256_unpackhi_epi32(a, b)]
        }
    }

    #[inline(always)]
    fn splat64(self, x: u64) -> __m256i {
        self.avx._mm256_set1_epi64x(x as i64)
    }

    #[inline(always)]
    fn shl64(self, a: __m256i, bits: u32) -> __m256i {
        self.avx2._mm256_sllv_epi64(a, self.splat64(bits.into()))
    }

    #[inline(always)]
    fn shr64(self, a: __m256i, bits: u32) -> __m256i {
        self.avx2._mm256_srlv_epi64(a, self.splat64(bits.into()))
    }

    #[inline(always)]
    fn add64_if_less(self, x: __m256i, y: __m256i, a: __m256i, b: __m256i) -> __m256i {
        // AVX2 compares signed lanes only, so both sides are moved by 2^63.
        let sign = self.splat64(1 << 63);
        let less = self.avx2._mm256_cmpgt_epi64(self.add64(b, sign), self.add64(a, sign));
        self.add64(x, self.and(y, less))
    }

    #[inline(always)]
    fn zip64(self, a: __m256i, b: __m256i, round: u32) -> [__m256i; 2] {
        if round == 0 {
            zip_halves(self, a, b)
        } else {
            [self.avx2._mm256_unpacklo_epi64(a, b), self.avx2._mm256_unpackhi_epi64(a, b)]
        }
    }

    #[inline(always)]
    fn high_half(self, a: __m256i) -> __m256i {
        self.avx2._mm256_shuffle_epi32::<ODD_LANES>(a)
    }

    #[inline(always)]
    fn merge_high(self, even: __m256i, odd: __m256i) -> __m256i {
        self.avx2._mm256_blend_epi32::<0b1010_1010>(self.high_half(even), odd)
    }
}

impl Floats for V3 {
    intrinsics! { avx:
        add_floats = _mm256_add_pd;
        sub_floats = _mm256_sub_pd;
    }

    #[inline(always)]
    fn mul_add_floats(self, a: __m256i, b: __m256i, c: __m256i) -> __m256i {
        cast(self.fma._mm256_fmadd_pd(cast(a), cast(b), cast(c)))
    }

    #[inline(always)]
    fn add_if_negative(self, x: __m256i, y: __m256i) -> __m256i {
        cast(self.avx._mm256_blendv_pd(cast(x), cast(self.add64(x, y)), cast(x)))
    }
}

/// AVX2 unpacks within 128-bit halves. Once this has put those in their places, the other rounds need no more.
#[inline(always)]
fn zip_halves(simd: V3, a: __m256i, b: __m256i) -> [__m256i; 2] {
    [simd.avx2._mm256_permute2x128_si256::<0x20>(a, b), simd.avx2._mm256_permute2x128_si256::<0x31>(a, b)]
}

impl Simd for V4 {
    type Register = __m512i;
    const MANY_REGISTERS: bool = true;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.vectorize(work)
    }

    intrinsics! { avx512f:
        add32 = _mm512_add_epi32;
        sub32 = _mm512_sub_epi32;
        mul32 = _mm512_mullo_epi32;
        min32 = _mm512_min_epu32;
        add64 = _mm512_add_epi64;
        sub64 = _mm512_sub_epi64;
        and = _mm512_and_si512;
        mul_halves = _mm512_mul_epu32;
    }

    #[inline(always)]
    fn mul64(self, a: __m512i, c: u64) -> __m512i {
        self.avx512dq._mm512_mullo_epi64(a, self.splat64(c))
    }

    #[inline(always)]
    fn splat32(self, x: u32) -> __m512i {
        self.avx512f._mm512_set1_epi32(x as i32)
    }

    #[inline(always)]
    fn zip32(self, a: __m512i, b: __m512i, _round: u32) -> [__m512i; 2] {
        [
            pick32(self, a, b, [0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23]),
            pick32(self, a, b, [8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31]),
        ]
    }

    #[inline(always)]
    fn splat64(self, x: u64) -> __m512i {
        self.avx512f._mm512_set1_epi64(x as i64)
    }

    #[inline(always)]
    fn shl64(self, a: __m512i, bits: u32) -> __m512i {
        self.avx512f._mm512_sllv_epi64(a, self.splat64(bits.into()))
    }

    #[inline(always)]
    fn shr64(self, a: __m512i, bits: u32) -> __m512i {
        self.avx512f._mm512_srlv_epi64(a, self.splat64(bits.into()))
    }

    #[inline(always)]
    fn add64_if_less(self, x: __m512i, y: __m512i, a: __m512i, b: __m512i) -> __m512i {
        self.avx512f._mm512_mask_add_epi64(x, self.avx512f._mm512_cmplt_epu64_mask(a, b), x, y)
    }

    #[inline(always)]
    fn zip64(self, a: __m512i, b: __m512i, _round: u32) -> [__m512i; 2] {
        [
            pick32(self, a, b, [0, 1, 16, 17, 2, 3, 18, 19, 4, 5, 20, 21, 6, 7, 22, 23]),
            pick32(self, a, b, [8, 9, 24, 25, 10, 11, 26, 27, 12, 13, 28, 29, 14, 15, 30, 31]),
        ]
    }

    #[inline(always)]
    fn high_half(self, a: __m512i) -> __m512i {
        self.avx512f._mm512_shuffle_epi32::<ODD_LANES>(a)
    }

    #[inline(always)]
    fn merge_high(self, even: __m512i, odd: __m512i) -> __m512i {
        self.avx512f._mm512_mask_shuffle_epi32::<ODD_LANES>(odd, 0x5555, even)
    }
}

impl Floats for V4 {
    intrinsics! { avx512f:
        add_floats = _mm512_add_pd;
        sub_floats = _mm512_sub_pd;
    }

    #[inline(always)]
    fn mul_add_floats(self, a: __m512i, b: __m512i, c: __m512i) -> __m512i {
        cast(self.avx512f._mm512_fmadd_pd(cast(a), cast(b), cast(c)))
    }

    #[inline(always)]
    fn add_if_negative(self, x: __m512i, y: __m512i) -> __m512i {
        self.avx512f._mm512_min_epu64(x, self.add64(x, y))
    }
}

/// The 32-bit lanes of `a` followed by `b`, at `indices`.
#[inline(always)]
fn pick32(simd: V4, a: __m512i, b: __m512i, indices: [u32; 16]) -> __m512i {
    simd.avx512f._mm512_permutex2var_epi32(a, cast(indices), b)
}
