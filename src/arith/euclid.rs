//! Euclid's algorithm on two polynomials over a prime field, with lanes across coefficients.
//!
//! A step cancels two leading terms in one pass, and inverts nothing: it scales the dividend instead. The
//! result is thus some nonzero multiple of the gcd.

use bytemuck::Zeroable;

use super::Modulus;
use super::lanes::{Lanes, Word, with_lanes};

/// For polynomials with no zeros at the top, the first no shorter than the second. Costs `length²` products.
pub(crate) fn gcd(prime: Modulus, a: &[u64], b: &[u64]) -> Vec<u64> {
    with_lanes!(prime, |lanes| lanes.run(
        #[inline(always)]
        || gcd_on(lanes, a, b)
    ))
}

#[inline(always)]
fn gcd_on<F: Lanes>(lanes: F, a: &[u64], b: &[u64]) -> Vec<u64> {
    // Zeros on both sides let any shift of the divisor be read as whole vectors.
    let (p, start) = (lanes.modulus(), a.len() + 1);
    let [mut a, mut b] = [a, b].map(|polynomial| {
        let mut padded = vec![F::Word::zeroed(); 2 * start + F::WIDTH];
        padded[start..].iter_mut().zip(polynomial).for_each(|(word, &x)| *word = Word::truncate(x));
        (padded, polynomial.len())
    });
    while b.1 > 0 {
        let top = |(words, length): &(Vec<F::Word>, usize)| [1, 2].map(|k| -> u64 { words[start + length - k].into() });
        let ([a1, a2], [b1, b2], gap) = (top(&a), top(&b), a.1 - b.1);
        // a ← scale·a + (high·x^gap + low·x^(gap − 1))·b, where a gap of 0 has no second term.
        let [scale, high, low] = if gap == 0 {
            [b1, p.neg(a1), 0]
        } else {
            [p.mul(b1, b1), p.neg(p.mul(a1, b1)), p.sub(p.mul(a1, b2), p.mul(a2, b1))]
        };
        let (scale, high, low) = (lanes.constant(scale), lanes.constant(high), lanes.constant(low));
        let (width, shifted) = (a.1.next_multiple_of(F::WIDTH), &b.0[start - gap..]);
        let terms = shifted.chunks_exact(F::WIDTH).zip(shifted[1..].chunks_exact(F::WIDTH));
        for (target, (upper, lower)) in a.0[start..][..width].chunks_exact_mut(F::WIDTH).zip(terms) {
            let sum = lanes.mul_add(F::Sum::zeroed(), F::load(target), scale);
            F::store(
                lanes.reduce(lanes.mul_add(lanes.mul_add(sum, F::load(upper), high), F::load(lower), low), 3),
                target,
            );
        }
        while a.1 > 0 && a.0[start + a.1 - 1] == Zeroable::zeroed() {
            a.1 -= 1;
        }
        if a.1 < b.1 {
            std::mem::swap(&mut a, &mut b);
        }
    }
    a.0[start..][..a.1].iter().map(|&x| x.into()).collect()
}
