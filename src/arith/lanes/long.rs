//! Residues of an odd modulus from 2^50 to 2^62 on multipliers of 32 bits, with `R = 2^96`.
//!
//! Next to [`Wide`], the spare bits of a word save two of a product's six multiplications, and Montgomery's reduction
//! takes a third of the steps of a division.

use bytemuck::Zeroable;

use crate::arith::lanes::vector::{Factor, Lanes, Word};
use crate::arith::lanes::wide::Wide;
use crate::arith::simd::{Floats, Twice};
use crate::arith::{Modulus, word_inverse};

#[derive(Clone, Copy)]
pub(crate) struct Long<S> {
    simd: S,
    wide: Wide<S>,
    /// `−1/m` modulo 2^32.
    inverse: u32,
    radix: u64,
}

impl<S: Floats> Long<S> {
    #[inline]
    pub fn new(simd: S, modulus: Modulus) -> Self {
        debug_assert!(modulus.is_long());
        let inverse = word_inverse(modulus.wrapped).wrapping_neg() as u32;
        let radix = modulus.reduce_digits([1 << 32, 0]);
        Self { simd, wide: Wide::new(simd, modulus), inverse, radix }
    }

    /// Subtracts `bound` from the lanes that are not below it. They are below twice it, and it is below 2^63.
    #[inline(always)]
    fn below(self, x: S::Register, bound: u64) -> S::Register {
        self.simd.add_if_negative(self.simd.sub64(x, self.splat(bound)), self.splat(bound))
    }

    /// Adds the multiple `q·m` that clears the low half of `x`, and drops that half.
    ///
    /// With `m = high·2^32 − low`, the low halves of `x` and of `q·low` cancel, and nothing is negative or overflows.
    #[inline(always)]
    fn shift_out(self, x: S::Register) -> S::Register {
        let (s, m) = (self.simd, self.modulus().wrapped);
        let [inverse, low, high] = [self.inverse, m.wrapping_neg() as u32, (m >> 32) as u32 + 1];
        let q = s.mul32(x, s.splat32(inverse));
        let multiple = s.sub64(s.mul_halves(q, s.splat32(high)), s.shr64(s.mul_halves(q, s.splat32(low)), 32));
        s.add64(s.shr64(x, 32), multiple)
    }
}

impl<S: Floats> Lanes for Long<S> {
    type Word = u64;
    type Vector = S::Register;
    /// The products of weight 1 and those of weight 2^32, each as a wrapped sum and the sum of the high halves. Then
    /// the products of weight 2^64.
    type Sum = [S::Register; 5];
    const SUMS: usize = if S::MANY_REGISTERS { 4 } else { 2 };
    const DEAR_PRODUCTS: bool = true;

    #[inline(always)]
    fn run<T>(self, work: impl FnOnce() -> T) -> T {
        self.simd.run(work)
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
    fn splat(self, x: u64) -> S::Register {
        self.wide.splat(x)
    }

    #[inline(always)]
    fn zip(self, a: S::Register, b: S::Register, round: u32) -> [S::Register; 2] {
        self.wide.zip(a, b, round)
    }

    #[inline(always)]
    fn reduce_words<W: Word>(self, words: &[W], [one, _]: [Factor; 2]) -> S::Register {
        // Shoup's product takes any word.
        self.scale(Self::load(words), one)
    }

    #[inline(always)]
    fn add(self, a: S::Register, b: S::Register) -> S::Register {
        self.below(self.simd.add64(a, b), self.modulus().wrapped)
    }

    #[inline(always)]
    fn add_words(self, a: S::Register, b: S::Register) -> S::Register {
        self.simd.add64(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::Register, b: S::Register) -> S::Register {
        self.simd.add_if_negative(self.simd.sub64(a, b), self.splat(self.modulus().wrapped))
    }

    #[inline(always)]
    fn mul(self, a: S::Register, b: S::Register) -> S::Register {
        self.reduce(self.mul_add(Zeroable::zeroed(), a, b), 0)
    }

    #[inline(always)]
    fn factor(self, c: u64) -> Factor {
        self.wide.factor(c)
    }

    #[inline(always)]
    fn scale(self, a: S::Register, c: Factor) -> S::Register {
        self.below(self.wide.scale_by_quotient(a, c), self.modulus().wrapped)
    }

    /// A fold takes off `m·2^(shift − 1)`. Two sums of residues add less than `4m²/2^64`, which is below `m·2^(2 − shift)`.
    #[inline(always)]
    fn capacity(self) -> usize {
        1 << (2 * self.modulus().shift - 3)
    }

    /// Both factors are below 2^63, so the two products of weight 2^32 fit one word.
    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, a: S::Register, b: S::Register) -> Self::Sum {
        let s = self.simd;
        let (a_high, b_high) = (s.high_half(a), s.high_half(b));
        let (low, middle) = (s.mul_halves(a, b), s.add64(s.mul_halves(a_high, b), s.mul_halves(a, b_high)));
        [
            s.add64(sum[0], low),
            s.add64(sum[1], s.shr64(low, 32)),
            s.add64(sum[2], middle),
            s.add64(sum[3], s.shr64(middle, 32)),
            s.add64(sum[4], s.mul_halves(a_high, b_high)),
        ]
    }

    /// The other parts have room for 2^30 products, which is more than any dimension.
    #[inline(always)]
    fn fold(self, mut sum: Self::Sum) -> Self::Sum {
        sum[4] = self.below(sum[4], self.modulus().wrapped << (self.modulus().shift - 1));
        sum
    }

    /// A folded sum is below 2^128, and so below `m·R`. The quotient is then below `2m`.
    #[inline(always)]
    fn reduce(self, sum: Self::Sum, terms: usize) -> S::Register {
        debug_assert!(terms < 1 << 30);
        let (s, sum) = (self.simd, if terms > self.capacity() { self.fold(sum) } else { sum });
        // The sum of the low halves fits a word, so the wrapped sum gives it.
        let first = s.sub64(sum[0], s.shl64(sum[1], 32));
        let second = s.add64(sum[1], s.sub64(sum[2], s.shl64(sum[3], 32)));
        let second = s.add64(second, self.shift_out(first));
        let third = s.add64(s.add64(sum[3], sum[4]), self.shift_out(second));
        self.below(self.shift_out(third), self.modulus().wrapped)
    }

    /// One reduction is a single chain of steps, which leaves most of the CPU idle.
    #[inline(always)]
    fn reduce_both(self, [a, b]: [Self::Sum; 2], terms: usize) -> [S::Register; 2] {
        let Self { simd, wide, inverse, radix } = self;
        let sums = [[a[0], b[0]], [a[1], b[1]], [a[2], b[2]], [a[3], b[3]], [a[4], b[4]]];
        Long { simd: Twice(simd), wide: wide.twice(), inverse, radix }.reduce(sums, terms)
    }
}
