//! The test that users run on a ring of their own.

use super::{Equality, Ring, power};
use crate::arith::Shape;
use crate::error::{Error, Result};

/// Checks the axioms of a commutative ring on every triple of `samples`, with 0, 1 and −1 added, and
/// that each overridden method agrees with the six required ones. That includes what the ring declares: the inverses
/// of the integers up to 4096, and the roots of unity of orders up to `2^32`. It takes `O(samples³)` operations.
///
/// # Errors
/// [`Refuted`](Error::Refuted), with the law that fails and the indices of the samples.
///
/// ```
/// use polyadj::{IntegersMod, check_axioms};
///
/// check_axioms(&IntegersMod::new(12)?, &[2, 3, 7, 8])?;
/// # Ok::<(), polyadj::Error>(())
/// ```
pub fn check_axioms<R: Equality>(ring: &R, samples: &[R::Element]) -> Result<()> {
    let (zero, one) = (ring.zero(), ring.one());
    let samples = [samples, &[zero.clone(), one.clone(), ring.neg(&one)]].concat();
    for (i, j, k) in ndarray::indices([samples.len(); 3]) {
        let (a, b, c) = (&samples[i], &samples[j], &samples[k]);
        let mut assigned = a.clone();
        ring.add_assign(&mut assigned, b);
        let laws = [
            ("a + 0 = a", ring.add(a, &zero), a.clone()),
            ("a·1 = a", ring.mul(a, &one), a.clone()),
            ("a + (−a) = 0", ring.add(a, &ring.neg(a)), zero.clone()),
            ("a − b = a + (−b)", ring.sub(a, b), ring.add(a, &ring.neg(b))),
            ("a + b = b + a", ring.add(a, b), ring.add(b, a)),
            ("a·b = b·a", ring.mul(a, b), ring.mul(b, a)),
            ("(a + b) + c = a + (b + c)", ring.add(&ring.add(a, b), c), ring.add(a, &ring.add(b, c))),
            ("(a·b)·c = a·(b·c)", ring.mul(&ring.mul(a, b), c), ring.mul(a, &ring.mul(b, c))),
            ("a·(b + c) = a·b + a·c", ring.mul(a, &ring.add(b, c)), ring.add(&ring.mul(a, b), &ring.mul(a, c))),
            ("add_assign(a, b) = a + b", assigned, ring.add(a, b)),
        ];
        if let Some((law, ..)) = laws.iter().find(|(_, left, right)| !ring.equal(left, right)) {
            return Err(Error::Refuted(format!("{law} fails with the samples a = #{i}, b = #{j} and c = #{k}")));
        }
    }
    match overrides(ring, &samples).into_iter().find(|(_, agrees)| !agrees) {
        Some((method, _)) => Err(Error::Refuted(format!("`{method}` disagrees with the ring's required methods"))),
        None => Ok(()),
    }
}

/// The same ring with nothing overridden.
struct Plain<'a, R>(&'a R);

impl<R: Ring> Ring for Plain<'_, R> {
    type Element = R::Element;

    fn zero(&self) -> R::Element {
        self.0.zero()
    }

    fn one(&self) -> R::Element {
        self.0.one()
    }

    fn add(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.0.add(a, b)
    }

    fn sub(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.0.sub(a, b)
    }

    fn neg(&self, a: &R::Element) -> R::Element {
        self.0.neg(a)
    }

    fn mul(&self, a: &R::Element, b: &R::Element) -> R::Element {
        self.0.mul(a, b)
    }
}

fn overrides<R: Equality>(ring: &R, samples: &[R::Element]) -> [(&'static str, bool); 8] {
    let (plain, shape, mut rng) = (Plain(ring), Shape { rows: 5, inner: 7, columns: 6 }, fastrand::Rng::with_seed(0));
    let mut draw = |count: usize| (0..count).map(|_| samples[rng.usize(..samples.len())].clone()).collect::<Vec<_>>();
    let same =
        |x: &[R::Element], y: &[R::Element]| x.len() == y.len() && x.iter().zip(y).all(|(x, y)| ring.equal(x, y));
    let (a, long) = (draw(shape.left()), draw(2 * shape.right()));
    let b = &long[..shape.right()];
    let multiples = samples.iter().all(|factor| {
        let (mut fast, mut slow) = (a.clone(), a.clone());
        ring.add_multiple(&mut fast, factor, b);
        plain.add_multiple(&mut slow, factor, b);
        same(&fast, &slow)
    });
    let layers: Vec<R::Element> = long.chunks(shape.right()).flat_map(|b| plain.matrix_product(shape, &a, b)).collect();
    let is_root = |log_order: u32, (root, half): (R::Element, R::Element)| {
        same(&[power(&plain, &root, 1 << (log_order - 1)), ring.add(&half, &half)], &[plain.integer(-1), ring.one()])
    };
    let is_inverse = |n: u64, inverse| ring.equal(&ring.mul(&inverse, &plain.integer(n as i64)), &ring.one());
    [
        ("integer", [0, 1, -1, 2, 12345, i64::MIN].iter().all(|&n| ring.equal(&ring.integer(n), &plain.integer(n)))),
        ("is_zero", samples.iter().all(|a| ring.is_zero(a) == ring.equal(a, &ring.zero()))),
        ("add_multiple", multiples),
        ("dot", [0, 1, a.len()].iter().all(|&k| ring.equal(&ring.dot(&a[..k], &b[..k]), &plain.dot(&a[..k], &b[..k])))),
        ("matrix_product", same(&ring.matrix_product(shape, &a, b), &layers[..shape.product()])),
        (
            "poly_matrix_product",
            ring.poly_matrix_product(shape, &a, &long).is_none_or(|product| same(&product, &layers)),
        ),
        ("integer_inverse", (1..=4096).all(|n| ring.integer_inverse(n).is_none_or(|inverse| is_inverse(n, inverse)))),
        ("root_of_unity", (1..=32).all(|k| ring.root_of_unity(k).is_none_or(|pair| is_root(k, pair)))),
    ]
}
