//! Leibniz's formula and schoolbook products, in the six required operations alone, and random inputs.

use std::fmt::Debug;

use fastrand::Rng;
use polyadj::num_bigint::BigUint;
use polyadj::{BigIntegersMod, Equality, IntegersMod, Matrix, PolyMatrix, Ring, Units};
use proptest::test_runner::{Config, RngSeed};

pub const P30: u64 = 998_244_353;
pub const P60: u64 = (1 << 60) - 93;

pub type Dynamic<'a, E> = &'a dyn Units<Element = E>;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub fn modulo(m: u64) -> IntegersMod {
    if m == 0 { IntegersMod::wrapping() } else { IntegersMod::new(m).unwrap() }
}

pub fn big_prime() -> BigIntegersMod {
    BigIntegersMod::new((BigUint::from(1u8) << 89u8) - 1u8).unwrap()
}

/// Polynomials as plain lists, with schoolbook products and no trimming.
pub struct Naive<R>(pub R);

impl<R: Ring> Ring for Naive<R> {
    type Element = Vec<R::Element>;

    fn zero(&self) -> Self::Element {
        Vec::new()
    }

    fn one(&self) -> Self::Element {
        vec![self.0.one()]
    }

    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let zero = self.0.zero();
        (0..a.len().max(b.len())).map(|k| self.0.add(a.get(k).unwrap_or(&zero), b.get(k).unwrap_or(&zero))).collect()
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    fn neg(&self, a: &Self::Element) -> Self::Element {
        a.iter().map(|x| self.0.neg(x)).collect()
    }

    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        let mut c = vec![self.0.zero(); (a.len() + b.len()).saturating_sub(1)];
        for (i, x) in a.iter().enumerate() {
            for (j, y) in b.iter().enumerate() {
                c[i + j] = self.0.add(&c[i + j], &self.0.mul(x, y));
            }
        }
        c
    }
}

impl<R: Equality> Equality for Naive<R> {
    fn equal(&self, a: &Self::Element, b: &Self::Element) -> bool {
        self.sub(a, b).iter().all(|x| self.0.is_zero(x))
    }
}

/// The sum over all permutations, grouped by their first value.
pub fn minor<R: Ring>(ring: &R, a: &Matrix<R::Element>, rows: &[usize], columns: &[usize]) -> R::Element {
    let Some((&i, rows)) = rows.split_first() else { return ring.one() };
    (0..columns.len()).rev().fold(ring.zero(), |sum, k| {
        ring.sub(
            &ring.mul(&a[(i, columns[k])], &minor(ring, a, rows, &[&columns[..k], &columns[k + 1..]].concat())),
            &sum,
        )
    })
}

pub fn leibniz<R: Ring>(ring: &R, a: &Matrix<R::Element>) -> (R::Element, Matrix<R::Element>) {
    let n = a.rows();
    let without = |k: usize| (0..n).filter(|&i| i != k).collect::<Vec<_>>();
    let cofactor = |i: usize, j: usize| {
        let value = minor(ring, a, &without(j), &without(i));
        if (i + j) % 2 == 1 { ring.neg(&value) } else { value }
    };
    (minor(ring, a, &without(n), &without(n)), Matrix::from_fn(n, n, cofactor))
}

pub fn schoolbook<R: Ring>(ring: &R, a: &Matrix<R::Element>, b: &Matrix<R::Element>) -> Matrix<R::Element> {
    Matrix::from_fn(a.rows(), b.columns(), |i, j| {
        (0..a.columns()).fold(ring.zero(), |sum, k| ring.add(&sum, &ring.mul(&a[(i, k)], &b[(k, j)])))
    })
}

pub fn entries<E: Clone>(a: &PolyMatrix<E>) -> Matrix<Vec<E>> {
    Matrix::from_fn(a.rows(), a.columns(), |i, j| a.entry(i, j).unwrap())
}

#[track_caller]
pub fn assert_same<R: Equality<Element: Debug>>(
    ring: &R,
    got: &Matrix<R::Element>,
    expected: &Matrix<R::Element>,
    what: impl Debug,
) {
    let same = (got.rows(), got.columns()) == (expected.rows(), expected.columns())
        && got.entries().iter().zip(expected.entries()).all(|(x, y)| ring.equal(x, y));
    assert!(same, "{what:?}: got {got:?}, expected {expected:?}");
}

pub fn random<R: Ring>(ring: &R, rng: &mut Rng, length: usize, rows: usize, columns: usize) -> PolyMatrix<R::Element> {
    PolyMatrix::from_fn(length, rows, columns, |_, _, _| ring.integer(rng.i64(..)))
}

pub fn small<R: Ring>(ring: &R, rng: &mut Rng, length: usize, rows: usize, columns: usize) -> PolyMatrix<R::Element> {
    PolyMatrix::from_fn(length, rows, columns, |_, _, _| ring.integer(rng.i64(-9..=9))).trimmed(ring)
}

/// The shapes that break shortcuts, from a source of entries.
pub fn structured<R: Ring>(ring: &R, n: usize, mut draw: impl FnMut() -> R::Element) -> Vec<Matrix<R::Element>> {
    let scalar = draw();
    let mut with = |rows: usize, columns: usize, filled: &dyn Fn(usize, usize) -> bool| {
        Matrix::from_fn(rows, columns, |i, j| if filled(i, j) { draw() } else { ring.zero() })
    };
    let mut all = vec![
        with(n, n, &|_, _| true),
        with(n, n, &|_, _| false),
        with(n, n, &|i, j| i + j + 1 == n),
        with(n, n, &|i, j| i < j),
        with(n, n, &|i, j| (i * 3 + j * j) % 4 < 2),
        Matrix::from_fn(n, n, |i, j| if i == j { scalar.clone() } else { ring.zero() }),
    ];
    all.push(all[0].map(|x| ring.mul(x, &scalar)));
    all.extend(
        [1, 2]
            .iter()
            .filter_map(|&corank| n.checked_sub(corank))
            .map(|rank| schoolbook(ring, &with(n, rank, &|_, _| true), &with(rank, n, &|_, _| true))),
    );
    all
}
