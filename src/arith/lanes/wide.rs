//! Residues of any modulus up to 2^64, in 64-bit lanes, with `R = 1`.
//!
//! Vectors multiply 32 bits by 32, so products are assembled from limbs.

use bytemuck::Zeroable;

use crate::arith::Modulus;
use crate::arith::lanes::vector::{Factor, Lanes, Word};
use crate::arith::simd::{Simd, Twice};

/// A delayed product cuts one operand in 32-bit limbs and the other in limbs of this size. The ten
/// spare bits of each partial product let 1024 of them add up without a carry.
const LIMB: u32 = 22;

#[derive(Clone, Copy)]
pub(crate) struct Wide<S> {
    simd: S,
    modulus: Modulus,
    /// A sum of up to this many products and a word is below `m·2^64`, so that one division reduces it.
    short_terms: u64,
    /// The most bits that subtractions take off a longer sum. A word has room for `m` times 2 to this power.
    subtractions: u32,
}

impl<S: Simd> Wide<S> {
    #[inline]
    pub fn new(simd: S, modulus: Modulus) -> Self {
        let short_terms = u64::MAX / modulus.largest().max(1 << 30);
        Self { simd, modulus, short_terms, subtractions: modulus.largest().leading_zeros().min(4) }
    }

    /// The same on two registers at once.
    #[inline(always)]
    pub fn twice(self) -> Wide<Twice<S>> {
        let Self { simd, modulus, short_terms, subtractions } = self;
        Wide { simd: Twice(simd), modulus, short_terms, subtractions }
    }

    #[inline(always)]
    fn low_bits(self, x: S::Register, bits: u32) -> S::Register {
        self.simd.and(x, self.splat((1 << bits) - 1))
    }

    /// The low and the high word of `a·b`, from the halves of `b`.
    #[inline(always)]
    fn full_product(self, a: S::Register, [b, b_high]: [S::Register; 2]) -> [S::Register; 2] {
        let s = self.simd;
        let a_high = s.high_half(a);
        let low = s.mul_halves(a, b);
        let first = s.add64(s.mul_halves(a_high, b), s.shr64(low, 32));
        let second = s.add64(s.mul_halves(a, b_high), self.low_bits(first, 32));
        let high = s.add64(s.mul_halves(a_high, b_high), s.add64(s.shr64(first, 32), s.shr64(second, 32)));
        [s.add64(self.low_bits(low, 32), s.shl64(second, 32)), high]
    }

    /// Whether products by a constant take Shoup's form, which needs room for `2m` in a word.
    #[inline(always)]
    fn has_quotients(self) -> bool {
        self.modulus.shift > 0 && !self.modulus.is_power_of_two()
    }

    /// Shoup's product of any word by a constant, where those [have quotients](Self::has_quotients). It is below `2m`.
    #[inline(always)]
    pub fn scale_by_quotient(self, a: S::Register, c: Factor) -> S::Register {
        let s = self.simd;
        let [_, quotient] = self.full_product(a, s.splat_halves(c.quotient));
        s.sub64(s.mul64(a, c.value), s.mul64(quotient, self.modulus.wrapped))
    }

    /// Adds two numbers of two words each.
    #[inline(always)]
    fn add_with_carry(self, a: [S::Register; 2], b: [S::Register; 2]) -> [S::Register; 2] {
        let s = self.simd;
        let low = s.add64(a[0], b[0]);
        [low, s.add64_if_less(s.add64(a[1], b[1]), self.splat(1), low, a[0])]
    }

    /// The residue of `low + high·2^64` with `high < m`: the division of [`Modulus`], lane by lane.
    #[inline(always)]
    fn remainder(self, [low, high]: [S::Register; 2]) -> S::Register {
        let (s, Modulus { wrapped, shift, reciprocal, .. }) = (self.simd, self.modulus);
        if self.modulus.is_power_of_two() {
            return s.and(low, self.splat(self.modulus.largest()));
        }
        let divisor = self.splat(wrapped << shift);
        let x = [s.shl64(low, shift), s.add64(s.shl64(high, shift), s.shr64(low, 64 - shift))];
        let [fraction, quotient] = self.add_with_carry(self.full_product(x[1], s.splat_halves(reciprocal)), x);
        let rest = s.sub64(s.sub64(x[0], divisor), s.mul64(quotient, wrapped << shift));
        let rest = s.add64_if_less(rest, divisor, fraction, rest);
        s.shr64(s.add64_if_less(s.sub64(rest, divisor), divisor, rest, divisor), shift)
    }

    /// The two words of `a + b·2^22 + c·2^44`.
    #[inline(always)]
    fn join_limbs(self, a: S::Register, b: S::Register, c: S::Register) -> [S::Register; 2] {
        let s = self.simd;
        let b = s.add64(b, s.shr64(a, LIMB));
        let c = s.add64(c, s.shr64(b, LIMB));
        let low = s.add64(self.low_bits(a, LIMB), s.shl64(self.low_bits(b, LIMB), LIMB));
        [s.add64(low, s.shl64(c, 2 * LIMB)), s.shr64(c, 64 - 2 * LIMB)]
    }
}

impl<S: Simd> Lanes for Wide<S> {
    type Word = u64;
    type Vector = S::Register;
    /// The partial products of the low half with each of the three limbs, then those of the high half.
    type Sum = [S::Register; 6];
    const SUMS: usize = if S::MANY_REGISTERS { 4 } else { 2 };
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
        self.modulus.one()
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
    fn reduce_words<W: Word>(self, words: &[W], _: [Factor; 2]) -> S::Register {
        self.remainder([Self::load(words), Zeroable::zeroed()])
    }

    #[inline(always)]
    fn add(self, a: S::Register, b: S::Register) -> S::Register {
        self.sub(a, self.simd.sub64(self.splat(self.modulus.wrapped), b))
    }

    #[inline(always)]
    fn add_words(self, a: S::Register, b: S::Register) -> S::Register {
        self.simd.add64(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::Register, b: S::Register) -> S::Register {
        self.simd.add64_if_less(self.simd.sub64(a, b), self.splat(self.modulus.wrapped), a, b)
    }

    #[inline(always)]
    fn mul(self, a: S::Register, b: S::Register) -> S::Register {
        self.remainder(self.full_product(a, [b, self.simd.high_half(b)]))
    }

    #[inline(always)]
    fn factor(self, c: u64) -> Factor {
        let quotient = if self.has_quotients() { (u128::from(c) << 64) / self.modulus.get() } else { 0 };
        Factor { value: c, quotient: quotient as u64 }
    }

    #[inline(always)]
    fn scale(self, a: S::Register, c: Factor) -> S::Register {
        if !self.has_quotients() {
            return self.remainder(self.full_product(a, self.simd.splat_halves(c.value)));
        }
        self.sub(self.scale_by_quotient(a, c), self.splat(self.modulus.wrapped))
    }

    #[inline(always)]
    fn capacity(self) -> usize {
        256
    }

    #[inline(always)]
    fn mul_add(self, mut sum: Self::Sum, a: S::Register, b: S::Register) -> Self::Sum {
        let s = self.simd;
        let limbs = [self.low_bits(b, LIMB), self.low_bits(s.shr64(b, LIMB), LIMB), s.shr64(b, 2 * LIMB)];
        for k in 0..3 {
            sum[k] = s.add64(sum[k], s.mul_halves(a, limbs[k]));
            sum[k + 3] = s.add64(sum[k + 3], s.mul_halves(s.high_half(a), limbs[k]));
        }
        sum
    }

    #[inline(always)]
    fn fold(self, sum: Self::Sum) -> Self::Sum {
        let (residue, zero) = (self.reduce(sum, usize::MAX), Zeroable::zeroed());
        [self.low_bits(residue, 32), zero, zero, self.simd.shr64(residue, 32), zero, zero]
    }

    #[inline(always)]
    fn reduce(self, sum: Self::Sum, terms: usize) -> S::Register {
        let (s, zero) = (self.simd, Zeroable::zeroed());
        let lower = self.join_limbs(sum[0], sum[1], sum[2]);
        let upper = self.join_limbs(sum[3], sum[4], sum[5]);
        let [low, middle] = self.add_with_carry(lower, [s.shl64(upper[0], 32), s.shr64(upper[0], 32)]);
        let high = self.add_with_carry([middle, zero], [s.shl64(upper[1], 32), s.shr64(upper[1], 32)]);
        // The high word is below `m·terms / short_terms`. A few subtractions cost less than a division.
        let (mut excess, mut rest) = (0, high[0]);
        while excess <= self.subtractions && (terms as u64).saturating_sub(1) >> excess >= self.short_terms {
            excess += 1;
        }
        if excess > self.subtractions {
            rest = self.remainder(high);
        } else {
            for bit in (0..excess).rev() {
                let multiple = self.splat(self.modulus.wrapped << bit);
                rest = s.add64_if_less(s.sub64(rest, multiple), multiple, rest, multiple);
            }
        }
        self.remainder([low, rest])
    }

    /// One reduction is a chain of some fifty steps, which leaves most of the CPU idle.
    #[inline(always)]
    fn reduce_both(self, [a, b]: [Self::Sum; 2], terms: usize) -> [S::Register; 2] {
        let sums = [[a[0], b[0]], [a[1], b[1]], [a[2], b[2]], [a[3], b[3]], [a[4], b[4]], [a[5], b[5]]];
        self.twice().reduce(sums, terms)
    }
}
