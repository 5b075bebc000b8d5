//! Residues of an odd modulus below 2^63 on AVX-512's fused multipliers of 52 bits, with `R = 2^104`.
//!
//! Sums and products by a constant are those of [`Wide`]. Montgomery's reduction takes a third of its division's steps.

use std::arch::x86_64::__m512i;

use bytemuck::Zeroable;
use pulp::x86::V4;

use crate::arith::lanes::vector::{Factor, Lanes, Word};
use crate::arith::lanes::wide::Wide;
use crate::arith::simd::{Ifma, InstructionSet, Simd};
use crate::arith::{Modulus, word_inverse};

/// The multipliers read this many low bits of each operand, so the low limb of a word needs no mask.
const LIMB: u32 = 52;

#[derive(Clone, Copy)]
pub(crate) struct Fused {
    ifma: Ifma,
    simd: V4,
    wide: Wide<V4>,
    /// `−1/m` modulo 2^64.
    inverse: u64,
    radix: u64,
}

impl Fused {
    /// For a modulus that has no narrow lanes, if it suits these and its instruction set has them.
    #[inline]
    pub fn new(modulus: Modulus) -> Option<Self> {
        let (InstructionSet::Avx512(simd, Some(ifma)), m) = (modulus.set, modulus.wrapped) else { return None };
        (m % 2 == 1 && (1 << 31..1 << 63).contains(&m)).then(|| {
            let radix = modulus.reduce_digits([1 << (2 * LIMB - 64), 0]);
            Self { ifma, simd, wide: Wide::new(simd, modulus), inverse: word_inverse(m).wrapping_neg(), radix }
        })
    }

    /// `sum` plus the low limb of the product of the low limbs.
    #[inline(always)]
    fn low(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        self.ifma.ifma._mm512_madd52lo_epu64(sum, a, b)
    }

    /// `sum` plus its high limb.
    #[inline(always)]
    fn high(self, sum: __m512i, a: __m512i, b: __m512i) -> __m512i {
        self.ifma.ifma._mm512_madd52hi_epu64(sum, a, b)
    }

    #[inline(always)]
    fn carry(self, x: __m512i) -> __m512i {
        self.simd.shr64(x, LIMB)
    }

    /// Adds the multiple of `m` that clears the first of three limbs, and drops that one.
    #[inline(always)]
    fn shift_out(self, [first, second, third]: [__m512i; 3]) -> [__m512i; 2] {
        let m = self.modulus().wrapped;
        let (q, m0, m1) =
            (self.low(Zeroable::zeroed(), first, self.splat(self.inverse)), self.splat(m), self.splat(m >> LIMB));
        let carry = self.carry(self.low(first, q, m0));
        [self.simd.add64(self.low(self.high(second, q, m0), q, m1), carry), self.high(third, q, m1)]
    }
}

impl Lanes for Fused {
    type Word = u64;
    type Vector = __m512i;
    /// Limbs of the weights 1, 2^52 twice, and 2^104 twice. The repeats keep the chains of additions short.
    type Sum = [__m512i; 5];
    const SUMS: usize = 4;
    const DEAR_PRODUCTS: bool = true;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.ifma.vectorize(work)
    }

    #[inline(always)]
    fn modulus(self) -> Modulus {
        self.wide.modulus()
    }

    #[inline(always)]
    fn radix(self) -> u64 {
        self.radix
    }

    #[inline(always)]
    fn splat(self, x: u64) -> __m512i {
        self.wide.splat(x)
    }

    #[inline(always)]
    fn zip(self, a: __m512i, b: __m512i, round: u32) -> [__m512i; 2] {
        self.wide.zip(a, b, round)
    }

    #[inline(always)]
    fn reduce_words<W: Word>(self, words: &[W], [one, _]: [Factor; 2]) -> __m512i {
        // Shoup's product takes any word.
        self.scale(Self::load(words), one)
    }

    #[inline(always)]
    fn add(self, a: __m512i, b: __m512i) -> __m512i {
        self.wide.add(a, b)
    }

    #[inline(always)]
    fn add_words(self, a: __m512i, b: __m512i) -> __m512i {
        self.wide.add_words(a, b)
    }

    #[inline(always)]
    fn sub(self, a: __m512i, b: __m512i) -> __m512i {
        self.wide.sub(a, b)
    }

    #[inline(always)]
    fn mul(self, a: __m512i, b: __m512i) -> __m512i {
        self.reduce(self.mul_add(Zeroable::zeroed(), a, b), 1)
    }

    #[inline(always)]
    fn factor(self, c: u64) -> Factor {
        self.wide.factor(c)
    }

    #[inline(always)]
    fn scale(self, a: __m512i, c: Factor) -> __m512i {
        self.sub(self.wide.scale_by_quotient(a, c), self.splat(self.modulus().wrapped))
    }

    /// Each product adds less than 2^54 to the middle limbs together.
    #[inline(always)]
    fn capacity(self) -> usize {
        256
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, a: __m512i, b: __m512i) -> Self::Sum {
        let (a1, b1) = (self.carry(a), self.carry(b));
        [
            self.low(sum[0], a, b),
            self.low(self.high(sum[1], a, b), a1, b),
            self.low(sum[2], a, b1),
            self.high(self.high(sum[3], a1, b), a, b1),
            self.low(sum[4], a1, b1),
        ]
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        let (s, mask) = (self.simd, self.splat((1 << LIMB) - 1));
        let middle = s.add64(s.add64(sum[1], sum[2]), self.carry(sum[0]));
        [s.and(sum[0], mask), s.and(middle, mask), Zeroable::zeroed(), s.add64(sum[3], self.carry(middle)), sum[4]]
    }

    /// A sum of fewer than 2^40 products is below `m·R`, so the quotient is below `2m`.
    #[inline(always)]
    fn reduce(self, sum: Self::Sum, _terms: usize) -> __m512i {
        let s = self.simd;
        let [second, third] = self.shift_out([sum[0], s.add64(sum[1], sum[2]), s.add64(sum[3], sum[4])]);
        let [low, high] = self.shift_out([second, third, Zeroable::zeroed()]);
        self.sub(s.add64(low, s.shl64(high, LIMB)), self.splat(self.modulus().wrapped))
    }
}
