//! Euclid's algorithm on two polynomials over a prime field, with lanes across coefficients.
//!
//! A step cancels two leading terms in one pass, and inverts nothing: it scales the dividend instead. Each
//! remainder is thus some nonzero multiple of the true one.

use bytemuck::Zeroable;

use crate::arith::Modulus;
use crate::arith::lanes::vector::{Lanes, Word, with_lanes};
use crate::tuning::bases::SHORT_GCD;

/// Takes Euclid's steps on the first entries of two rows, until the second row's has at most `length` coefficients.
/// The other entries are cofactors: constants to begin with, which undergo the same steps.
///
/// No polynomial has zeros at the top, and the first is the longest. The cost is its length for each degree lost.
pub(crate) fn steps(prime: Modulus, rows: [&[&[u64]]; 2], length: usize) -> [Vec<Vec<u64>>; 2] {
    with_lanes!(prime, |lanes| steps_on(lanes, rows, length))
}

/// Some multiple of the gcd, a word at a time and with no allocation. It suits a short `b`.
pub(crate) fn in_place(prime: Modulus, mut a: Vec<u64>, mut b: Vec<u64>) -> Vec<u64> {
    let mut inverse = None;
    loop {
        [&mut a, &mut b].into_iter().for_each(|polynomial| while polynomial.pop_if(|top| *top == 0).is_some() {});
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
        }
        let (lead, rest) = match b.split_last() {
            None => return a,
            Some((_, [])) => return b,
            Some((&lead, rest)) => (lead, rest),
        };
        let (top, shift) = (prime.neg(a[a.len() - 1]), a.len() - b.len());
        a.pop();
        let (low, high) = a.split_at_mut(shift);
        // Scaling `a` saves an inversion, while it is short. Only the first division can be long.
        if shift + rest.len() > SHORT_GCD {
            let factor = prime.mul(top, *inverse.get_or_insert_with(|| prime.invert_unit(lead)));
            high.iter_mut().zip(rest).for_each(|(x, &y)| *x = prime.add(*x, prime.mul(factor, y)));
        } else {
            low.iter_mut().for_each(|x| *x = prime.mul(*x, lead));
            high.iter_mut()
                .zip(rest)
                .for_each(|(x, &y)| *x = prime.sum_of_products([(*x, lead), (top, y)].into_iter()));
        }
    }
}

fn steps_on<F: Lanes>(lanes: F, rows: [&[&[u64]]; 2], length: usize) -> [Vec<Vec<u64>>; 2] {
    let (p, room) = (lanes.modulus(), rows[0][0].len());
    let [mut a, mut b] = rows.map(|row| row.iter().map(|entry| Padded::<F>::new(entry, room)).collect::<Vec<_>>());
    lanes.run(
        #[inline(always)]
        || {
            while b[0].length > length {
                let ([a1, a2], [b1, b2], gap) = (a[0].leading(), b[0].leading(), a[0].length - b[0].length);
                let factors = if gap == 0 {
                    [b1, p.neg(a1), 0]
                } else {
                    [p.mul(b1, b1), p.neg(p.mul(a1, b1)), p.sub(p.mul(a1, b2), p.mul(a2, b1))]
                };
                for (a, b) in a.iter_mut().zip(&b) {
                    a.combine(lanes, factors, gap, b);
                }
                if a[0].length < b[0].length {
                    std::mem::swap(&mut a, &mut b);
                }
            }
        },
    );
    [a, b].map(|row| row.iter().map(Padded::coefficients).collect())
}

/// A polynomial between zeros, so that any shift of it can be read as whole vectors.
struct Padded<F: Lanes> {
    vectors: Vec<F::Vector>,
    /// The vector that the polynomial starts in.
    start: usize,
    length: usize,
}

impl<F: Lanes> Padded<F> {
    fn new(coefficients: &[u64], room: usize) -> Self {
        let start = room / F::WIDTH + 2;
        let mut vectors = vec![F::Vector::zeroed(); 2 * start];
        let words: &mut [F::Word] = bytemuck::cast_slice_mut(&mut vectors[start..]);
        words.iter_mut().zip(coefficients).for_each(|(word, &x)| *word = Word::truncate(x));
        Self { vectors, start, length: coefficients.len() }
    }

    /// The coefficients of the polynomial times `x^shift`, and zeros after them.
    #[inline(always)]
    fn shifted(&self, shift: usize) -> &[F::Word] {
        &bytemuck::cast_slice(&self.vectors)[self.start * F::WIDTH - shift..]
    }

    fn coefficients(&self) -> Vec<u64> {
        self.shifted(0)[..self.length].iter().map(|&x| x.into()).collect()
    }

    /// The top two coefficients, highest first.
    #[inline(always)]
    fn leading(&self) -> [u64; 2] {
        [self.shifted(1)[self.length].into(), self.shifted(2)[self.length].into()]
    }

    /// `self ← (scale·self + (high·x^gap + low·x^(gap − 1))·other) / R`.
    #[inline(always)]
    fn combine(&mut self, lanes: F, [scale, high, low]: [u64; 3], gap: usize, other: &Self) {
        let (scale, high, low) = (lanes.constant(scale), lanes.constant(high), lanes.constant(low));
        self.length = self.length.max(other.length + gap);
        let count = self.length.div_ceil(F::WIDTH);
        let [upper, lower] = [0, 1].map(|k| &other.shifted(gap)[k..][..count * F::WIDTH]);
        let terms = upper.chunks_exact(F::WIDTH).zip(lower.chunks_exact(F::WIDTH));
        // The top goes first, so that the next step's factors are found while the rest is still under way.
        for (target, (upper, lower)) in self.vectors[self.start..][..count].iter_mut().zip(terms).rev() {
            let sum = lanes.mul_add(F::Sum::zeroed(), *target, scale);
            *target = lanes.reduce(lanes.mul_add(lanes.mul_add(sum, F::load(upper), high), F::load(lower), low), 3);
        }
        while self.length > 0 && self.leading()[0] == 0 {
            self.length -= 1;
        }
    }
}
