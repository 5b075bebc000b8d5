//! Residues of an odd modulus below 2^31, in 32-bit lanes, with `R = 2^32`.

use crate::arith::Modulus;
use crate::arith::lanes::vector::{Factor, Lanes, MAX_WIDTH, Word};
use crate::arith::simd::Simd;

#[derive(Clone, Copy)]
pub(crate) struct Narrow<S> {
    simd: S,
    modulus: Modulus,
    m: u32,
    /// `1/m` modulo 2^32.
    inverse: u32,
    /// The high half of a folded sum is below this multiple of `m`, and that of any sum below twice it.
    /// Loose values are below it too.
    ceiling: u32,
    capacity: usize,
}

impl<S: Simd> Narrow<S> {
    /// It divides nothing, since even a short slice pays for it.
    #[inline]
    pub fn new(simd: S, modulus: Modulus) -> Self {
        let m = modulus.wrapped as u32;
        // Newton's iteration doubles the five correct bits of its start.
        let inverse = (0..3).fold(m.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2u32.wrapping_sub(m.wrapping_mul(x))));
        let (ceiling, capacity) = if m < 1 << 30 { (2 * m, 8) } else { (m, 2) };
        Self { simd, modulus, m, inverse, ceiling, capacity }
    }

    /// Subtracts `bound` from the lanes that are not below it.
    #[inline(always)]
    fn below(self, x: S::Register, bound: u32) -> S::Register {
        self.simd.min32(x, self.simd.sub32(x, self.simd.splat32(bound)))
    }

    /// `a − b` modulo a `bound` that both are below.
    #[inline(always)]
    fn difference(self, a: S::Register, b: S::Register, bound: u32) -> S::Register {
        let difference = self.simd.sub32(a, b);
        self.simd.min32(difference, self.simd.add32(difference, self.splat(bound)))
    }

    /// Shoup's product of any word by a constant, which is below `2m`.
    #[inline(always)]
    fn scale_by_quotient(self, a: S::Register, c: Factor) -> S::Register {
        let s = self.simd;
        let [first, second] = s.widening_products(a, self.constant(c.quotient));
        let multiple = s.mul32(s.merge_high(first, second), s.splat32(self.m));
        s.sub32(s.mul32(a, self.constant(c.value)), multiple)
    }

    /// Montgomery's reduction of the 64-bit lanes, given their high halves modulo `m`.
    #[inline(always)]
    fn divide_by_radix(self, products: [S::Register; 2], high: S::Register) -> S::Register {
        let [first, second] = self.simd.low_multiples(products, self.inverse, self.m);
        self.sub(high, self.simd.merge_high(first, second))
    }
}

impl<S: Simd> Lanes for Narrow<S> {
    type Word = u32;
    type Vector = S::Register;
    /// The sums of [`Simd::widening_products`].
    type Sum = [S::Register; 2];
    const SUMS: usize = if S::MANY_REGISTERS { 8 } else { 4 };
    const DEAR_PRODUCTS: bool = false;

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
        self.modulus.reduce(1 << 32)
    }

    #[inline(always)]
    fn splat(self, x: u32) -> S::Register {
        self.simd.splat32(x)
    }

    #[inline(always)]
    fn zip(self, a: S::Register, b: S::Register, round: u32) -> [S::Register; 2] {
        self.simd.zip32(a, b, round)
    }

    #[inline(always)]
    fn reduce_words<W: Word>(self, words: &[W], [one, carry]: [Factor; 2]) -> S::Register {
        let mut high = [0u64; MAX_WIDTH];
        for (high, &word) in high.iter_mut().zip(words) {
            *high = word.into() >> 32;
        }
        // Shoup's product takes any 32-bit operand.
        self.add(self.scale(Self::load(words), one), self.scale(Self::load(&high), carry))
    }

    #[inline(always)]
    fn add(self, a: S::Register, b: S::Register) -> S::Register {
        self.below(self.simd.add32(a, b), self.m)
    }

    #[inline(always)]
    fn add_words(self, a: S::Register, b: S::Register) -> S::Register {
        self.simd.add32(a, b)
    }

    #[inline(always)]
    fn sub(self, a: S::Register, b: S::Register) -> S::Register {
        self.difference(a, b, self.m)
    }

    #[inline(always)]
    fn mul(self, a: S::Register, b: S::Register) -> S::Register {
        let [first, second] = self.simd.widening_products(a, b);
        self.divide_by_radix([first, second], self.simd.merge_high(first, second))
    }

    #[inline(always)]
    fn factor(self, c: u64) -> Factor {
        Factor { value: c, quotient: (c << 32) / u64::from(self.m) }
    }

    #[inline(always)]
    fn scale(self, a: S::Register, c: Factor) -> S::Register {
        self.tighten(self.scale_by_quotient(a, c))
    }

    #[inline(always)]
    fn add_loosely(self, a: S::Register, b: S::Register) -> S::Register {
        self.below(self.simd.add32(a, b), self.ceiling)
    }

    #[inline(always)]
    fn sub_loosely(self, a: S::Register, b: S::Register) -> S::Register {
        self.difference(a, b, self.ceiling)
    }

    #[inline(always)]
    fn scale_loosely(self, a: S::Register, c: Factor) -> S::Register {
        let product = self.scale_by_quotient(a, c);
        if self.ceiling == self.m { self.tighten(product) } else { product }
    }

    #[inline(always)]
    fn tighten(self, a: S::Register) -> S::Register {
        self.below(a, self.m)
    }

    #[inline(always)]
    fn capacity(self) -> usize {
        self.capacity
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, a: S::Register, b: S::Register) -> Self::Sum {
        let [first, second] = self.simd.widening_products(a, b);
        [self.simd.add64(sum[0], first), self.simd.add64(sum[1], second)]
    }

    #[inline(always)]
    fn fold(self, [first, second]: Self::Sum) -> Self::Sum {
        let s = self.simd;
        let ceiling = s.splat64(u64::from(self.ceiling) << 32);
        [s.min32(first, s.sub32(first, ceiling)), s.min32(second, s.sub32(second, ceiling))]
    }

    #[inline(always)]
    fn reduce(self, sum: Self::Sum, terms: usize) -> S::Register {
        let mut high = self.simd.merge_high(sum[0], sum[1]);
        // Each `capacity` products add less than the ceiling to the high half.
        if terms > self.capacity {
            high = self.below(high, self.ceiling);
        }
        self.divide_by_radix(sum, if 2 * terms > self.capacity { self.tighten(high) } else { high })
    }
}
