//! Residues of a modulus below 2^50 on fused multipliers of doubles, with `R = 1`.
//!
//! The lanes hold integers, which become doubles only within a product. There `h = a·b` is rounded, and `a·b − h` is
//! exact in one fused step. Every double here is thus an integer, or one times a power of two, and none is approximate
//! but the estimates of quotients.

use crate::arith::Modulus;
use crate::arith::lanes::vector::{Factor, Lanes, Word};
use crate::arith::simd::Floats;

/// A product is cut at this bit. Two sums of residues have a product of at most 52 bits more.
const CUT: u32 = 50;
/// An integer below 2^52 is the mantissa of its sum with this.
const INTEGERS: f64 = (1u64 << 52) as f64;
/// Adding this rounds a number of magnitude up to 2^51 to an integer.
const ROUNDING: f64 = 1.5 * INTEGERS;
/// Delayed products are scaled by this, so that adding 2 rounds them at the cut. The bits of 2 are 2^62, so those of
/// such sums add up, modulo 2^62, to the sum of the parts above the cut.
const SCALE: f64 = 2.0 / INTEGERS / (1u64 << CUT) as f64;
const HIGH_MASK: u64 = (1 << 62) - 1;

#[derive(Clone, Copy)]
pub(crate) struct Doubles<S> {
    simd: S,
    modulus: Modulus,
    m: f64,
    reciprocal: f64,
    /// The residues of 2^50 and 2^82.
    weights: [f64; 2],
}

impl<S: Floats> Doubles<S> {
    #[inline]
    pub fn new(simd: S, modulus: Modulus) -> Self {
        debug_assert!(modulus.suits_doubles());
        let (m, low) = (modulus.wrapped as f64, modulus.reduce(1 << CUT));
        let weights = [low as f64, modulus.reduce_short(u128::from(low) << 32) as f64];
        Self { simd, modulus, m, reciprocal: 1.0 / m, weights }
    }

    #[inline(always)]
    fn double(self, x: f64) -> S::Register {
        self.simd.splat64(x.to_bits())
    }

    /// Integers below 2^52 as doubles, times `scale`, a power of two.
    #[inline(always)]
    fn convert(self, x: S::Register, scale: f64) -> S::Register {
        let offset = self.double(INTEGERS * scale);
        self.simd.sub_floats(self.simd.add64(x, offset), offset)
    }

    /// The residues of doubles between `−m` and `m`.
    #[inline(always)]
    fn residues(self, x: S::Register) -> S::Register {
        let (s, offset) = (self.simd, self.double(ROUNDING));
        s.add_if_negative(s.sub64(s.add_floats(x, offset), offset), self.splat(self.modulus.wrapped))
    }

    /// `x` less about the nearest multiple of `m·scale`, for a quotient below 2^51.
    #[inline(always)]
    fn wrap(self, x: S::Register, scale: f64) -> S::Register {
        let (s, offset) = (self.simd, self.double(ROUNDING));
        let quotient = s.sub_floats(s.mul_add_floats(x, self.double(self.reciprocal / scale), offset), offset);
        s.mul_add_floats(quotient, self.double(-self.m * scale), x)
    }

    /// A double of the residue of `a·b`, for `a < 2^50` and `b < m`.
    ///
    /// The quotient is below 2^50, so rounding `a·b` and `1/m` moves it by less than 1/4. The result is within `3m/4`.
    #[inline(always)]
    fn product(self, a: S::Register, b: S::Register) -> S::Register {
        let (s, zero) = (self.simd, self.double(0.0));
        let high = s.mul_add_floats(a, b, zero);
        s.add_floats(self.wrap(high, 1.0), s.mul_add_floats(a, b, s.sub_floats(zero, high)))
    }
}

impl<S: Floats> Lanes for Doubles<S> {
    type Word = u64;
    type Vector = S::Register;
    /// The parts above the cut as an integer, modulo 2^62, and the rest as a double, times [`SCALE`].
    type Sum = [S::Register; 2];
    const SUMS: usize = if S::MANY_REGISTERS { 8 } else { 4 };
    const DEAR_PRODUCTS: bool = true;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.simd.run(work)
    }

    #[inline(always)]
    fn modulus(self) -> Modulus {
        self.modulus
    }

    #[inline(always)]
    fn radix(self) -> u64 {
        1
    }

    #[inline(always)]
    fn splat(self, x: u64) -> S::Register {
        self.simd.splat64(x)
    }

    #[inline(always)]
    fn zip(self, a: S::Register, b: S::Register, round: u32) -> [S::Register; 2] {
        self.simd.zip64(a, b, round)
    }

    #[inline(always)]
    fn reduce_words<W: Word>(self, words: &[W], [one, carry]: [Factor; 2]) -> S::Register {
        let words = Self::load(words);
        let (low, high) = (self.simd.and(words, self.splat(u32::MAX.into())), self.simd.shr64(words, 32));
        self.add(self.scale(low, one), self.scale(high, carry))
    }

    #[inline(always)]
    fn add(self, a: S::Register, b: S::Register) -> S::Register {
        self.sub(self.simd.add64(a, b), self.splat(self.modulus.wrapped))
    }

    #[inline(always)]
    fn add_words(self, a: S::Register, b: S::Register) -> S::Register {
        self.simd.add64(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::Register, b: S::Register) -> S::Register {
        self.simd.add_if_negative(self.simd.sub64(a, b), self.splat(self.modulus.wrapped))
    }

    #[inline(always)]
    fn mul(self, a: S::Register, b: S::Register) -> S::Register {
        self.residues(self.product(self.convert(a, 1.0), self.convert(b, 1.0)))
    }

    #[inline(always)]
    fn factor(self, c: u64) -> Factor {
        Factor { value: (c as f64).to_bits(), quotient: 0 }
    }

    #[inline(always)]
    fn scale(self, a: S::Register, c: Factor) -> S::Register {
        self.residues(self.product(self.convert(a, 1.0), self.splat(c.value)))
    }

    /// Each product leaves at most 2^49 below the cut, and a double is exact up to 2^53.
    #[inline(always)]
    fn capacity(self) -> usize {
        8
    }

    #[inline(always)]
    fn mul_add(self, [high, low]: Self::Sum, a: S::Register, b: S::Register) -> Self::Sum {
        let (s, two, a, b) = (self.simd, self.double(2.0), self.convert(a, SCALE), self.convert(b, 1.0));
        let rounded = s.mul_add_floats(a, b, two);
        [s.add64(high, rounded), s.add_floats(low, s.mul_add_floats(a, b, s.sub_floats(two, rounded)))]
    }

    /// It takes 2^59 or more off a high part that has reached 2^60, which is more than comes between two folds.
    #[inline(always)]
    fn fold(self, [high, low]: Self::Sum) -> Self::Sum {
        let (s, multiple) = (self.simd, self.splat(self.modulus.wrapped << (self.modulus.shift - 4)));
        [s.add_if_negative(s.sub64(s.and(high, self.splat(HIGH_MASK)), multiple), multiple), self.wrap(low, SCALE)]
    }

    #[inline(always)]
    fn reduce(self, [high, low]: Self::Sum, _terms: usize) -> S::Register {
        let s = self.simd;
        let (lower, upper) = (s.and(high, self.splat(u32::MAX.into())), s.shr64(s.shl64(high, 2), 34));
        let lower = self.product(self.convert(lower, 1.0), self.double(self.weights[0]));
        let upper = self.product(self.convert(upper, 1.0), self.double(self.weights[1]));
        let total = s.mul_add_floats(self.wrap(low, SCALE), self.double(1.0 / SCALE), s.add_floats(lower, upper));
        self.residues(self.wrap(total, 1.0))
    }
}
