//! The greatest common divisor of two polynomials over a prime field, in `O(d·log² d)` by the half-gcd.

use super::division::divide_entries;
use crate::arith::{Modulus, euclid};
use crate::matrix::{PolyMatrix, View, entrywise};
use crate::product::{multiply, multiply_polynomials, multiply_range};
use crate::ring::{self, IntegersMod, Ring, RingKind, Units, kind};
use crate::tuning::bases;

fn vector_lengths(field: &IntegersMod) -> bases::EuclidLengths {
    if field.modulus.is_narrow() { bases::NARROW_EUCLID } else { bases::WIDE_EUCLID }
}

/// Two polynomials with no zeros at the top.
type Pair<E> = [Vec<E>; 2];

pub(crate) fn trimmed<R: Ring>(ring: &R, polynomial: Vec<R::Element>) -> Vec<R::Element> {
    PolyMatrix::scalar(polynomial).trimmed(ring).into_coefficients()
}

/// The inverse of the last coefficient of a nonzero polynomial over a field.
pub(crate) fn lead_inverse<R: Units>(field: &R, polynomial: &[R::Element]) -> R::Element {
    polynomial.last().and_then(|lead| field.invert(lead)).expect("a nonzero element of a field has an inverse")
}

pub(crate) fn monic<R: Units>(field: &R, mut polynomial: Vec<R::Element>) -> Vec<R::Element> {
    if let [constant] = &mut polynomial[..] {
        *constant = field.one();
    } else if !polynomial.is_empty() {
        let factor = lead_inverse(field, &polynomial);
        entrywise::scale(field, &mut polynomial, &factor);
    }
    polynomial
}

/// The quotients and the remainders of all entries by a nonzero polynomial.
pub(crate) fn divide_all<R: Units>(
    field: &R,
    a: View<R::Element>,
    divisor: &[R::Element],
) -> (PolyMatrix<R::Element>, PolyMatrix<R::Element>) {
    divide_entries(field, a, divisor, &lead_inverse(field, divisor))
}

/// The quotient and the remainder by a nonzero polynomial.
pub(crate) fn divide<R: Units>(
    field: &R,
    a: &[R::Element],
    divisor: &[R::Element],
) -> (Vec<R::Element>, Vec<R::Element>) {
    let (quotient, remainder) = divide_all(field, View::scalar(a), divisor);
    (quotient.into_coefficients(), remainder.into_coefficients())
}

/// The monic gcd, over a field of this crate.
pub(crate) fn gcd<R: Units>(field: &R, a: Vec<R::Element>, b: Vec<R::Element>) -> Vec<R::Element> {
    let mut pair = [trimmed(field, a), trimmed(field, b)];
    if let RingKind::Words(words, same) = kind(field)
        && pair.iter().all(|polynomial| polynomial.len() <= bases::SHORT_GCD)
    {
        let [a, b] = pair.map(same.vec);
        return monic(field, (same.back)(euclid::in_place(words.modulus, a, b)));
    }
    while !pair[1].is_empty() {
        euclid_step(field, &mut pair);
        if let RingKind::Words(words, same) = kind(field)
            && pair[0].len() <= vector_lengths(words).without_cofactors
        {
            let [a, b] = pair.each_ref().map(|polynomial| (same.slice)(polynomial));
            pair = euclid::steps(words.modulus, [&[a], &[b]], 0).map(|mut row| (same.back)(row.remove(0)));
        } else if pair[1].len() > bases::HALF_GCD_BASE {
            // A whole half-gcd would go on to multiply two matrices, which costs more than applying each.
            let dropped = pair[1].len() / 2;
            pair = apply(field, &half_gcd(field, &top(&pair, dropped)), &pair);
        }
    }
    monic(field, std::mem::take(&mut pair[0]))
}

/// Some multiple of the gcd modulo a prime, where `b` is the shorter.
pub(crate) fn word_gcd(prime: Modulus, a: Vec<u64>, b: Vec<u64>) -> Vec<u64> {
    if b.len() <= bases::SHORT_GCD { euclid::in_place(prime, a, b) } else { gcd(&ring::field(prime.wrapped), a, b) }
}

/// `(a, b) ← (b, a mod b)`. Returns the quotient.
fn euclid_step<R: Units>(field: &R, pair: &mut Pair<R::Element>) -> Vec<R::Element> {
    let (quotient, remainder) = divide(field, &pair[0], &pair[1]);
    *pair = [std::mem::take(&mut pair[1]), remainder];
    quotient
}

fn apply<R: Ring>(field: &R, steps: &PolyMatrix<R::Element>, pair: &Pair<R::Element>) -> Pair<R::Element> {
    let column = PolyMatrix::stacked(field, &[View::scalar(&pair[0]), View::scalar(&pair[1])]);
    // The first remainder has lost the degrees that its cofactors have gained.
    let image = multiply_range(field, steps.view(), column.view(), 0..pair[0].len() + 1 - steps.length());
    [0, 1].map(|i| trimmed(field, image.view().entry(i, 0).cloned().collect()))
}

fn top<E: Clone>(pair: &Pair<E>, dropped: usize) -> Pair<E> {
    pair.each_ref().map(|p| p[dropped.min(p.len())..].to_vec())
}

/// The matrix of the Euclidean steps that take the second polynomial below half the degree of the first.
///
/// Those steps depend only on the top halves of the two, which is where the recursion looks.
fn half_gcd<R: Units>(field: &R, pair: &Pair<R::Element>) -> PolyMatrix<R::Element> {
    let half = pair[0].len() / 2;
    if let RingKind::Words(words, same) = kind(field)
        && pair[0].len() <= vector_lengths(words).with_cofactors
    {
        let [a, b] = pair.each_ref().map(|polynomial| (same.slice)(polynomial));
        let rows = euclid::steps(words.modulus, [&[a, &[1], &[]], &[b, &[], &[1]]], half);
        let cofactors: Vec<View<u64>> = rows.iter().flat_map(|row| &row[1..]).map(|u| View::scalar(u)).collect();
        return PolyMatrix::stacked(words, &cofactors).reshaped(2, 2).trimmed(words).cast_back(&same);
    }
    if pair[0].len() <= bases::HALF_GCD_BASE || pair[1].len() <= half {
        return plain_steps(field, &mut pair.clone(), half, usize::MAX);
    }
    let then = |later: PolyMatrix<R::Element>, earlier: PolyMatrix<R::Element>| {
        multiply(field, later.view(), earlier.view()).trimmed(field)
    };
    let mut steps = half_gcd(field, &top(pair, half));
    let mut pair = apply(field, &steps, pair);
    // Only a long quotient can have kept the first polynomial far above three quarters of its degree.
    if pair[0].len() > pair[1].len() + bases::LONG_QUOTIENT {
        steps = then(plain_steps(field, &mut pair, half, 1), steps);
    }
    if pair[1].len() <= half {
        return steps;
    }
    then(half_gcd(field, &top(&pair, 2 * half + 1 - pair[0].len())), steps)
}

/// Takes up to `count` Euclidean steps, while the second polynomial is longer than `length`, and returns their matrix.
fn plain_steps<R: Units>(
    field: &R,
    pair: &mut Pair<R::Element>,
    length: usize,
    count: usize,
) -> PolyMatrix<R::Element> {
    // Each row holds its two entries interleaved, so that a step is one product.
    let mut rows = [vec![field.one(), field.zero()], vec![field.zero(), field.one()]];
    for _ in 0..count {
        if pair[1].len() <= length {
            break;
        }
        let quotient = euclid_step(field, pair);
        let spread: Vec<R::Element> = quotient.iter().flat_map(|q| [field.zero(), field.neg(q)]).skip(1).collect();
        let [earlier, last] = rows;
        let next = entrywise::sum(field, multiply_polynomials(field, &spread, &last), &earlier);
        rows = [last, next];
    }
    PolyMatrix::stacked(
        field,
        &rows.each_ref().map(|row| View { rows: 1, columns: 2, length: row.len() / 2, data: row }),
    )
    .trimmed(field)
}
