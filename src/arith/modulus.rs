//! Arithmetic on one residue at a time, for any modulus from 1 to 2^64.

use crate::arith::simd::{InstructionSet, Portable};

/// A modulus, with the reciprocal of Möller and Granlund's division by an invariant integer.
///
/// Residues lie in `0..m`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    /// `m`, or 0 for 2^64. Wrapping sums and differences are then right without a special case.
    pub(crate) wrapped: u64,
    /// Shifting `m` left by this sets its top bit.
    pub(crate) shift: u32,
    /// `⌊(2^128 − 1) / (m << shift)⌋ − 2^64`.
    pub(crate) reciprocal: u64,
    pub(crate) set: InstructionSet,
}

impl Modulus {
    /// The modulus `m`, where 0 stands for 2^64.
    pub fn new(m: u64) -> Self {
        let shift = m.leading_zeros() % 64;
        let reciprocal = u128::MAX.checked_div((m << shift).into()).unwrap_or(0) as u64;
        Self { wrapped: m, shift, reciprocal, set: InstructionSet::chosen() }
    }

    /// This modulus on each instruction set of the CPU.
    #[cfg(test)]
    pub fn on_every_set(m: u64) -> impl Iterator<Item = Self> {
        InstructionSet::available().into_iter().map(move |set| Self { set, ..Self::new(m) })
    }

    /// This modulus on the instruction set that every CPU has.
    pub fn portable(self) -> Self {
        Self { set: InstructionSet::Portable(Portable), ..self }
    }

    /// Another modulus on the same instruction set.
    pub fn sibling(self, m: u64) -> Self {
        Self { set: self.set, ..Self::new(m) }
    }

    pub fn get(self) -> u128 {
        u128::from(self.largest()) + 1
    }

    /// The residue `m − 1`.
    #[inline]
    pub fn largest(self) -> u64 {
        self.wrapped.wrapping_sub(1)
    }

    #[inline]
    pub fn is_power_of_two(self) -> bool {
        self.wrapped & self.largest() == 0
    }

    pub fn is_prime(self) -> bool {
        machine_prime::is_prime(self.wrapped)
    }

    /// Whether the kernels hold residues in 32 bits. Montgomery's reduction needs `m` odd.
    pub fn is_narrow(self) -> bool {
        self.wrapped % 2 == 1 && (3..1 << 31).contains(&self.wrapped)
    }

    /// Whether products go by doubles, where the CPU has a fused multiply-add. A power of two needs no division at all.
    pub fn suits_doubles(self) -> bool {
        (1 << 15..1 << 50).contains(&self.wrapped) && !self.is_narrow() && !self.is_power_of_two()
    }

    /// Whether it is odd, too large for doubles, and leaves two bits of a word spare.
    pub fn is_long(self) -> bool {
        self.wrapped % 2 == 1 && (1 << 50..1 << 62).contains(&self.wrapped)
    }

    /// The size of a residue in the kernels.
    pub fn word_bytes(self) -> usize {
        if self.is_narrow() { size_of::<u32>() } else { size_of::<u64>() }
    }

    #[inline]
    pub fn one(self) -> u64 {
        self.largest().min(1)
    }

    #[inline(always)]
    pub fn add(self, a: u64, b: u64) -> u64 {
        self.sub(a, self.wrapped.wrapping_sub(b))
    }

    #[inline(always)]
    pub fn sub(self, a: u64, b: u64) -> u64 {
        a.wrapping_sub(b).wrapping_add(std::hint::select_unpredictable(a < b, self.wrapped, 0))
    }

    #[inline(always)]
    pub fn neg(self, a: u64) -> u64 {
        self.sub(0, a)
    }

    #[inline]
    pub fn mul(self, a: u64, b: u64) -> u64 {
        self.reduce_short(u128::from(a) * u128::from(b))
    }

    #[inline]
    pub fn reduce(self, x: u64) -> u64 {
        self.reduce_short(x.into())
    }

    /// The residue of the number with these base-2^64 digits, most significant first.
    #[inline]
    pub fn reduce_digits(self, digits: impl IntoIterator<Item = u64>) -> u64 {
        digits.into_iter().fold(0, |high, low| self.reduce_short(u128::from(high) << 64 | u128::from(low)))
    }

    #[inline]
    pub fn reduce_signed(self, x: i128) -> u64 {
        let magnitude = self.reduce_digits([(x.unsigned_abs() >> 64) as u64, x.unsigned_abs() as u64]);
        if x < 0 { self.neg(magnitude) } else { magnitude }
    }

    /// With one reduction at the end.
    #[inline]
    pub fn sum_of_products(self, pairs: impl Iterator<Item = (u64, u64)>) -> u64 {
        let mut sum = (0, 0);
        pairs.for_each(|(x, y)| Self::add_product(&mut sum, x, y));
        self.reduce_sum(sum)
    }

    /// Adds to a sum of two words and its carries.
    #[inline]
    pub fn add_product((sum, carries): &mut (u128, u64), x: u64, y: u64) {
        let (next, carry) = sum.overflowing_add(u128::from(x) * u128::from(y));
        (*sum, *carries) = (next, carries.wrapping_add(carry.into()));
    }

    #[inline]
    pub fn reduce_sum(self, (sum, carries): (u128, u64)) -> u64 {
        if carries == 0 && sum >> 64 < self.get() {
            return self.reduce_short(sum);
        }
        self.reduce_digits([carries, (sum >> 64) as u64, sum as u64])
    }

    /// The residue of `x < m·2^64`.
    #[inline]
    pub(crate) fn reduce_short(self, x: u128) -> u64 {
        if self.is_power_of_two() {
            return x as u64 & self.largest();
        }
        let (divisor, x) = (self.wrapped << self.shift, x << (self.shift % 64));
        let estimate = (u128::from(self.reciprocal) * (x >> 64)).wrapping_add(x);
        let quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let rest = (x as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let rest = std::hint::select_unpredictable(rest > estimate as u64, rest.wrapping_add(divisor), rest);
        rest.min(rest.wrapping_sub(divisor)) >> self.shift
    }

    pub fn pow(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = self.one();
        while exponent > 0 {
            if exponent % 2 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent /= 2;
        }
        power
    }

    /// `1, x, x², …`
    pub fn powers(self, x: u64) -> impl Iterator<Item = u64> {
        std::iter::successors(Some(self.one()), move |&power| Some(self.mul(power, x)))
    }

    /// The inverse of `a`, if it is a unit.
    pub fn invert(self, a: u64) -> Option<u64> {
        if a <= 1 {
            return (a == self.one()).then_some(a);
        }
        // Euclid's cofactors alternate in sign, so their magnitudes are enough. The first step
        // divides m − a, which fits a word even when m is 2^64.
        let rest = self.wrapped.wrapping_sub(a);
        let (mut previous, mut current) = ((a, 1u64), (rest % a, rest / a + 1));
        let mut negative = true;
        while current.0 > 1 {
            let quotient = previous.0 / current.0;
            (previous, current) =
                (current, (previous.0 % current.0, previous.1.wrapping_add(quotient.wrapping_mul(current.1))));
            negative = !negative;
        }
        (current.0 == 1).then(|| if negative { self.neg(current.1) } else { current.1 })
    }

    /// The inverse of `a`, which the caller knows to be a unit.
    pub fn invert_unit(self, a: u64) -> u64 {
        self.invert(a).expect("the caller passes a unit")
    }

    /// The inverses of all these units, for one inversion and three products each.
    pub fn invert_units(self, units: &[u64]) -> Vec<u64> {
        let mut total = self.one();
        let mut inverses: Vec<u64> = units
            .iter()
            .map(|&unit| {
                let before = total;
                total = self.mul(total, unit);
                before
            })
            .collect();
        let mut rest = self.invert_unit(total);
        for (inverse, &unit) in inverses.iter_mut().zip(units).rev() {
            *inverse = self.mul(*inverse, rest);
            rest = self.mul(rest, unit);
        }
        inverses
    }

    /// The largest `k` such that 2^k divides `m − 1`.
    pub fn two_adicity(self) -> u32 {
        self.largest().trailing_zeros()
    }

    /// A primitive root of unity of order `2^log_order`, for an odd prime that has one.
    pub fn root_of_unity(self, log_order: u32) -> u64 {
        let minus_one = self.largest();
        // By quadratic reciprocity, if 4 divides p − 1 then a prime g is a square modulo p just when p is one modulo g.
        let is_square = |g: u64| (0..=g / 2).any(|x| x * x % g == self.wrapped % g);
        let non_square = match self.two_adicity() {
            1 => minus_one,
            2 => 2,
            _ => (3..)
                .find(|&g| machine_prime::is_prime(g) && !is_square(g))
                .expect("half of all residues are no squares"),
        };
        self.pow(non_square, minus_one >> log_order)
    }
}

/// The inverse of an odd number modulo 2^64. Newton's iteration doubles the five correct bits of its start.
#[inline]
pub(crate) fn word_inverse(odd: u64) -> u64 {
    (0..4).fold(odd.wrapping_mul(3) ^ 2, |x, _| x.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(x))))
}
