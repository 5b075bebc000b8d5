//! Products of matrices over the field: row by row, by tables of rows in characteristic 2, or as products of longer
//! polynomial matrices over `GF(p)`, whose coefficients are the planes of the digits.

use super::digits::Digits;
use crate::arith::{Shape, cost};
use crate::matrix::{PolyMatrix, entrywise};
use crate::product::{estimate, multiply};
use crate::progress::checkpoint;
use crate::ring::{DynRing, Ring};
use crate::tuning::fields::{PLANE_DIGIT, SLAB_WORDS, WORTH_PLANES};
use crate::tuning::{self, CHECKPOINT_PRODUCTS};

pub(super) struct Products<'f> {
    pub field: DynRing<'f, u64>,
    pub digits: &'f Digits,
    /// The time of one product in a multiple of a row.
    pub scalar: f64,
}

/// All coefficients of the left operand, one below the other, by all those of the right one, side by side.
fn widened(shape: Shape, [left, right]: [usize; 2]) -> Shape {
    Shape { rows: left * shape.rows, inner: shape.inner, columns: right * shape.columns }
}

impl Products<'_> {
    pub fn nanoseconds(&self, shape: Shape, lengths: [usize; 2]) -> f64 {
        let direct = self.schoolbook_time(shape, lengths);
        self.planes_time(shape, lengths, direct).unwrap_or(direct)
    }

    fn rows_time(&self, shape: Shape) -> f64 {
        shape.left() as f64 * (tuning::SCALAR + self.scalar * shape.columns as f64)
    }

    fn direct_time(&self, shape: Shape) -> f64 {
        self.digits.binary.map_or(f64::INFINITY, |binary| binary.product_nanoseconds(shape)).min(self.rows_time(shape))
    }

    fn schoolbook_time(&self, shape: Shape, lengths: [usize; 2]) -> f64 {
        let wide = widened(shape, lengths);
        self.direct_time(wide) + cost::narrow().word * wide.product() as f64
    }

    /// `None` unless it is less than the time that is known.
    fn planes_time(&self, shape: Shape, [left, right]: [usize; 2], known: f64) -> Option<f64> {
        let pitch = 2 * self.digits.degree - 1;
        let elements = left * shape.left() + right * shape.right() + (left + right - 1) * shape.product();
        let conversions = PLANE_DIGIT * pitch as f64 * elements as f64;
        let [left, right] = [left, right].map(|length| (length - 1) * pitch + self.digits.degree);
        let time = (known > WORTH_PLANES + conversions).then(|| estimate(&self.digits.ground, shape, left, right))?;
        Some(time + conversions).filter(|&time| time < known)
    }

    pub fn of_constants(&self, shape: Shape, a: &[u64], b: &[u64]) -> Vec<u64> {
        let time = self.direct_time(shape);
        match self.digits.binary {
            _ if shape.volume() == 0.0 => vec![0; shape.product()],
            _ if self.planes_time(shape, [1, 1], time).is_some() => self.by_planes(shape, [1, 1], a, b),
            Some(binary) if time < self.rows_time(shape) => binary.matrix_product(shape, a, b),
            _ => self.by_rows(shape, a, b),
        }
    }

    pub fn of_polynomials(&self, shape: Shape, a: &[u64], b: &[u64]) -> Vec<u64> {
        match [a.len() / shape.left(), b.len() / shape.right()] {
            [1, 1] => self.of_constants(shape, a, b),
            lengths if self.planes_time(shape, lengths, self.schoolbook_time(shape, lengths)).is_some() => {
                self.by_planes(shape, lengths, a, b)
            }
            lengths => self.by_schoolbook(shape, lengths, a, b),
        }
    }

    fn by_rows(&self, shape: Shape, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut product = vec![0; shape.product()];
        for (target, row) in product.chunks_exact_mut(shape.columns).zip(a.chunks_exact(shape.inner)) {
            if shape.right() >= CHECKPOINT_PRODUCTS * CHECKPOINT_PRODUCTS {
                checkpoint();
            }
            row.iter()
                .zip(b.chunks_exact(shape.columns))
                .for_each(|(x, source)| self.field.add_multiple(target, x, source));
        }
        product
    }

    /// The [`widened`] product, a slab at a time. Each row of the result holds its coefficients side by side too.
    pub fn by_schoolbook(&self, shape: Shape, [left, right]: [usize; 2], a: &[u64], b: &[u64]) -> Vec<u64> {
        let (wide, width) = (widened(shape, [left, right]), (left + right - 1) * shape.columns);
        let (b, mut sums) = (regrouped(b, shape.inner, shape.columns), vec![0; shape.rows * width]);
        let slab = (SLAB_WORDS / wide.columns).max(64);
        for (first, a) in (0..).step_by(slab).zip(a.chunks(slab * shape.inner)) {
            let products = self.of_constants(Shape { rows: a.len() / shape.inner, ..wide }, a, &b);
            for (row, products) in (first..).zip(products.chunks_exact(wide.columns)) {
                let target = &mut sums[row % shape.rows * width + row / shape.rows * shape.columns..];
                target.iter_mut().zip(products).for_each(|(x, &y)| *x = self.digits.add(*x, y));
            }
        }
        regrouped(&sums, left + right - 1, shape.columns)
    }

    /// Kronecker's substitution, and then the relation on whole planes.
    pub fn by_planes(&self, shape: Shape, lengths: [usize; 2], a: &[u64], b: &[u64]) -> Vec<u64> {
        let Digits { ground, degree, wrapped, .. } = self.digits;
        let pitch = 2 * degree - 1;
        let planes = |elements: &[u64], length: usize, rows: usize, columns: usize| {
            let mut planes = PolyMatrix::zeros(ground, (length - 1) * pitch + degree, rows, columns);
            for (k, layer) in elements.chunks_exact(rows * columns).take(length).enumerate() {
                for d in 0..*degree {
                    let plane = planes.layers_mut(k * pitch + d);
                    plane.iter_mut().zip(layer).for_each(|(digit, &x)| *digit = self.digits.digit(x, d));
                }
            }
            planes
        };
        let (a, b) =
            (planes(a, lengths[0], shape.rows, shape.inner), planes(b, lengths[1], shape.inner, shape.columns));
        let (length, size) = (lengths[0] + lengths[1] - 1, shape.product());
        // Plane d of every coefficient comes to lie together.
        let mut planes = regrouped(multiply(ground, a.view(), b.view()).coefficients(), pitch, size);
        let size = length * size;
        for top in (*degree..pitch).rev() {
            let (lower, top) = planes[(top - degree) * size..].split_at_mut(degree * size);
            for (plane, factor) in lower.chunks_exact_mut(size).zip(wrapped).filter(|(_, factor)| **factor != 0) {
                match factor {
                    1 => entrywise::add_to(ground, plane, top),
                    _ => ground.add_multiple(plane, factor, top),
                }
            }
        }
        let mut product = vec![0; size];
        for (d, plane) in planes.chunks_exact(size).take(*degree).enumerate() {
            product.iter_mut().zip(plane).for_each(|(x, &digit)| *x |= self.digits.placed(digit, d));
        }
        product
    }
}

/// Deals runs of this length out to so many hands, and puts those one after the other.
fn regrouped(words: &[u64], hands: usize, run: usize) -> Vec<u64> {
    let mut regrouped = crate::memory::with_capacity(words.len());
    for hand in 0..hands {
        words.chunks_exact(run).skip(hand).step_by(hands).for_each(|run| regrouped.extend_from_slice(run));
    }
    regrouped
}
