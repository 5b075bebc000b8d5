//! Transforms in the operations of a ring that has the roots of unity.

use std::ops::Range;

use crate::arith::Shape;
use crate::arith::tft::{Butterflies, Direction, Twiddles};
use crate::arith::transform::batches::{Pointwise, Region};
use crate::matrix::{PolyMatrix, View};
use crate::progress::checkpoint;
use crate::ring::{DynRing, power};

struct Elements<'a, E>(DynRing<'a, E>);

impl<E> Clone for Elements<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Elements<'_, E> {}

impl<E: Clone> Butterflies for Elements<'_, E> {
    type Value = E;
    type Twiddle = E;

    fn enter(self, work: impl FnOnce()) {
        work();
    }

    fn plus(self, a: &E, b: &E) -> E {
        self.0.add(a, b)
    }

    fn minus(self, a: &E, b: &E) -> E {
        self.0.sub(a, b)
    }

    fn twist(self, a: &E, w: &E) -> E {
        self.0.mul(a, w)
    }
}

/// Values are held like coefficients, with one layer for each point.
pub(super) struct Roots<'a, E> {
    ring: DynRing<'a, E>,
    twiddles: Twiddles<E>,
    half: E,
}

impl<'a, E: Clone> Roots<'a, E> {
    pub fn new(ring: DynRing<'a, E>, most_points: usize) -> Option<Self> {
        let size = most_points.next_power_of_two();
        let (root, half) = ring.root_of_unity(size.ilog2().max(1))?;
        Some(Self { ring, twiddles: Twiddles::new(size, ring.one(), root, half.clone(), |x, y| ring.mul(x, y)), half })
    }

    /// Runs `transform` on each entry of `source`, padded with zeros to `size`, and keeps these of its results.
    fn each_entry(
        &self,
        source: View<E>,
        size: usize,
        kept: Range<usize>,
        transform: &dyn Fn(&mut [E]),
    ) -> PolyMatrix<E> {
        let (entries, mut column) = (source.entries(), Vec::with_capacity(size));
        let mut target = PolyMatrix::zeros(&self.ring, kept.len(), source.rows, source.columns);
        for entry in 0..entries {
            checkpoint();
            column.clear();
            column.extend(source.data[entry..].iter().step_by(entries).cloned());
            column.resize(size, self.ring.zero());
            transform(&mut column);
            let slots = target.data_mut()[entry..].iter_mut().step_by(entries);
            slots.zip(column.drain(kept.clone())).for_each(|(slot, x)| *slot = x);
        }
        target
    }

    /// What interpolation leaves out.
    fn over_size(&self, size: usize) -> E {
        power(self.ring, &self.half, size.ilog2().into())
    }

    pub fn values(&self, a: View<E>, points: usize, direction: Direction) -> PolyMatrix<E> {
        let (size, arithmetic) = (points.next_power_of_two(), Elements(self.ring));
        if direction == Direction::Plain {
            return self.each_entry(a, size, 0..points, &|x| self.twiddles.evaluate(arithmetic, x, a.length, points));
        }
        let scaled = a.to_owned().scaled(&self.ring, &self.over_size(size));
        self.each_entry(scaled.view(), size, 0..points, &|x| self.twiddles.weigh(arithmetic, x, points))
    }

    /// These coefficients of a sum of products of one shape.
    pub fn sum(
        &self,
        terms: &[Pointwise<PolyMatrix<E>>],
        degrees: Range<usize>,
        direction: Direction,
    ) -> PolyMatrix<E> {
        let points = terms.iter().map(|term| term.points).max().unwrap_or(0);
        let (size, arithmetic) = (points.next_power_of_two(), Elements(self.ring));
        let (rows, columns) = (terms[0].left.rows.len(), terms[0].right.columns.len());
        let values = (0..points).flat_map(|point| self.sum_at(terms, point)).collect();
        let values = PolyMatrix::from_parts(rows, columns, points, values);
        if direction == Direction::Transposed {
            let length = degrees.end;
            return self
                .each_entry(values.view(), size, degrees, &|x| self.twiddles.images(arithmetic, x, length, points));
        }
        self.each_entry(values.view(), size, degrees, &|x| self.twiddles.interpolate(arithmetic, x, points))
            .scaled(&self.ring, &self.over_size(size))
    }

    /// One product, of the left factors side by side and the right ones above each other.
    fn sum_at(&self, terms: &[Pointwise<PolyMatrix<E>>], point: usize) -> Vec<E> {
        fn row<'a, E>(block: &Region<'a, PolyMatrix<E>>, point: usize, i: usize) -> &'a [E] {
            let values = block.values.view();
            &values.layer(point)[(block.rows.start + i) * values.columns..][block.columns.clone()]
        }
        let present = || terms.iter().filter(|term| term.points > point);
        let (rows, columns) = (terms[0].left.rows.len(), terms[0].right.columns.len());
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for i in 0..rows {
            present().for_each(|term| left.extend_from_slice(row(&term.left, point, i)));
        }
        for term in present() {
            (0..term.right.rows.len()).for_each(|i| right.extend_from_slice(row(&term.right, point, i)));
        }
        self.ring.matrix_product(Shape { rows, inner: left.len() / rows, columns }, &left, &right)
    }
}
