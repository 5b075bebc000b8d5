//! Cantor and Kaltofen's product: `O(n log n)` products and `O(n log n log log n)` sums, over any ring.
//!
//! Let `s` be 2 or 3, `q` a power of `s`, and `Φ_q` the cyclotomic polynomial `1 + x^(q/s) + … + x^((s−1)q/s)`.
//! In `R[x]/Φ_q` the variable is a root of unity of order `q`, and multiplying by it only moves
//! coefficients, so a Fourier transform there costs sums alone. Undoing it would divide by a power of `s`.
//! Instead we compute `2^i` times the product and `3^j` times the product, and combine them by Bézout's identity.
//! A ring with the inverse of 2 needs only the first, which is Schönhage and Strassen's product.

use num_bigint::BigInt;
use num_integer::Integer;

use super::karatsuba;
use crate::matrix::{PolyMatrix, View, entrywise};
use crate::progress::checkpoint;
use crate::ring::{Ring, declared_inverse, power};
use crate::tuning::products;

/// The ring `R[x]/Φ_order`.
#[derive(Clone, Copy)]
pub(super) struct Cyclotomic {
    pub radix: usize,
    pub order: usize,
}

impl Cyclotomic {
    /// The smallest that holds this many coefficients.
    pub fn holding(radix: usize, length: usize) -> Self {
        let mut ring = Self { radix, order: radix };
        while ring.degree() < length {
            ring.order *= radix;
        }
        ring
    }

    pub fn degree(self) -> usize {
        self.order - self.order / self.radix
    }

    /// One level of the recursion. With `y = x^chunk`, this ring is `R[x][y]/Φ_points(y)`, and the
    /// products of chunks fit the inner ring, which has a root of unity of order `points`.
    pub fn level(self) -> Option<(usize, usize, Self)> {
        let chunk = self.radix.pow((self.order.ilog(self.radix) - 1) / 2);
        let inner = Self::holding(self.radix, 2 * chunk);
        // For the radix 3 and an even power, the points would outnumber the inner roots.
        let chunk = if self.order / chunk > inner.order { chunk * self.radix } else { chunk };
        (self.order > products::CYCLOTOMIC_BASE_ORDER)
            .then(|| (chunk, self.order / chunk, Self::holding(self.radix, 2 * chunk)))
    }

    /// `target += x^shift·source`, modulo `Φ`.
    fn add_shifted<R: Ring>(
        self,
        ring: &R,
        target: &mut PolyMatrix<R::Element>,
        shift: usize,
        source: View<R::Element>,
    ) {
        for k in 0..source.length {
            let at = (k + shift) % self.order;
            match at.checked_sub(self.degree()) {
                None => entrywise::add_to(ring, target.layers_mut(at), source.layer(k)),
                Some(low) => (low..self.degree())
                    .step_by(self.order / self.radix)
                    .for_each(|at| entrywise::subtract_from(ring, target.layers_mut(at), source.layer(k))),
            }
        }
    }

    /// The values of the polynomial with these coefficients at the powers of `x^root`.
    fn transform<R: Ring>(
        self,
        ring: &R,
        coefficients: Vec<PolyMatrix<R::Element>>,
        root: usize,
    ) -> Vec<PolyMatrix<R::Element>> {
        let points = coefficients.len();
        if points == 1 {
            return coefficients;
        }
        let mut classes = vec![Vec::new(); self.radix];
        coefficients.into_iter().enumerate().for_each(|(k, coefficient)| classes[k % self.radix].push(coefficient));
        let parts: Vec<_> =
            classes.into_iter().map(|class| self.transform(ring, class, root * self.radix % self.order)).collect();
        let value = |j: usize| {
            let mut sum = parts[0][j % parts[0].len()].clone();
            for (class, part) in parts.iter().enumerate().skip(1) {
                self.add_shifted(ring, &mut sum, class * j * root, part[j % part.len()].view());
            }
            sum
        };
        (0..points).map(value).collect()
    }

    /// `scale()·a·b` modulo `Φ`.
    fn multiply<R: Ring>(self, ring: &R, a: View<R::Element>, b: View<R::Element>) -> PolyMatrix<R::Element> {
        let zeros = |length: usize| PolyMatrix::zeros(ring, length, a.rows, b.columns);
        let mut product = zeros(self.degree());
        let Some((chunk, points, inner)) = self.level() else {
            self.add_shifted(ring, &mut product, 0, karatsuba::multiply(ring, a, b).view());
            return product;
        };
        checkpoint();
        let root = inner.order / points;
        let evaluate = |operand: View<R::Element>| {
            let chunks = (0..points)
                .map(|k| operand.degrees(k * chunk..(k + 1) * chunk).to_owned().resized(ring, inner.degree()));
            inner.transform(ring, chunks.collect(), root)
        };
        // Only the primitive roots matter modulo Φ_points.
        let values = evaluate(a).into_iter().zip(evaluate(b)).enumerate().map(|(j, (a, b))| {
            if j % self.radix == 0 { zeros(inner.degree()) } else { inner.multiply(ring, a.view(), b.view()) }
        });
        for (k, coefficient) in inner.transform(ring, values.collect(), inner.order - root).iter().enumerate() {
            self.add_shifted(ring, &mut product, k * chunk, coefficient.view());
        }
        product
    }

    /// The power of the radix that the transforms leave in a product.
    fn scale(self) -> BigInt {
        self.level().map_or(1.into(), |(_, points, inner)| inner.scale() * points)
    }
}

pub(super) fn multiply<R: Ring>(ring: &R, a: View<R::Element>, b: View<R::Element>) -> PolyMatrix<R::Element> {
    let length = a.length + b.length - 1;
    let [binary, ternary] = [2, 3].map(|radix| Cyclotomic::holding(radix, length));
    if let Some(half) = declared_inverse(ring, 2) {
        let unscale = power(ring, &half, binary.scale().bits() - 1);
        return binary.multiply(ring, a, b).truncated(length).scaled(ring, &unscale);
    }
    let bezout = binary.scale().extended_gcd(&ternary.scale());
    let mut product = PolyMatrix::zeros(ring, length, a.rows, b.columns);
    for (cyclotomic, weight) in [(binary, bezout.x), (ternary, bezout.y)] {
        if weight != BigInt::ZERO {
            ring.add_multiple(
                product.data_mut(),
                &image(ring, &weight),
                cyclotomic.multiply(ring, a, b).coefficients(),
            );
        }
    }
    product
}

fn image<R: Ring>(ring: &R, n: &BigInt) -> R::Element {
    i64::try_from(n).map_or_else(
        |_| ring.add(&ring.mul(&image(ring, &(n / 2)), &ring.integer(2)), &image(ring, &(n % 2))),
        |n| ring.integer(n),
    )
}
