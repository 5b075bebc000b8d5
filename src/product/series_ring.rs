//! Sums of products of series matrices, in which no operand is transformed twice.
//!
//! Where the ring has roots of unity, a factor [keeps](Kept) its values, the terms of a sum are added at the points, and
//! a middle product takes exactly as many points as its longer factor has coefficients. Elsewhere each product is planned
//! like any other.

use std::rc::Rc;

use super::kept::{Block, Kept, Values};
use super::multiply_range;
use super::roots::Roots;
use crate::arith::tft::Direction;
use crate::arith::transform::batches::{BatchNtt, Pointwise, Region};
use crate::arith::{Shape, Side, cost};
use crate::matrix::{PolyMatrix, SeriesMatrix, View};
use crate::ring::{DynRing, RingKind, SameType, kind};
use crate::tuning::products;

/// The products of matrices over `R[z]/(z^order)`. A factor's values are good for one such ring.
pub(crate) struct SeriesRing<'a, E> {
    pub ring: DynRing<'a, E>,
    pub order: usize,
    transform: Option<Transform<'a, E>>,
    /// Counts of points are multiples of this.
    lanes: usize,
}

enum Transform<'a, E> {
    Words(BatchNtt, SameType<E, u64>),
    Elements(Roots<'a, E>),
}

/// One product of a sum. At most one of its factors is a window.
struct Term<'a, E> {
    left: Block<'a, E>,
    right: Block<'a, E>,
}

/// The points of a term, and the values of its two factors.
type Evaluated<E> = (usize, [Rc<Values<E>>; 2]);

impl<E> Term<'_, E> {
    fn window_side(&self) -> Option<Side> {
        [(Side::Left, &self.left), (Side::Right, &self.right)]
            .into_iter()
            .find_map(|(side, factor)| factor.whole.is_window().then_some(side))
    }

    /// The window, if there is one, and then the other factor.
    fn factors(&self) -> (&Kept<E>, &Kept<E>) {
        self.window_side().unwrap_or(Side::Left).arrange(self.left.whole, self.right.whole)
    }

    fn lengths(&self) -> (usize, usize) {
        (self.left.whole.view().length, self.right.whole.view().length)
    }

    fn is_zero(&self) -> bool {
        let (left, right) = self.lengths();
        left * right * self.left.rows.len() * self.left.columns.len() * self.right.columns.len() == 0
    }

    /// The order of the product, and its length before truncation.
    fn order_and_length(&self) -> (usize, usize) {
        let (first, second) = self.factors();
        let degree = second.view().length.saturating_sub(1);
        match self.window_side() {
            Some(_) => (first.order().saturating_sub(degree), first.view().length),
            None => (first.order().min(second.order()), first.view().length + degree),
        }
    }

    /// The points that so many coefficients of the product need.
    fn points(&self, length: usize) -> usize {
        match self.window_side() {
            Some(_) => length + self.factors().1.view().length - 1,
            None => self.order_and_length().1,
        }
    }
}

impl<'a, E: Clone> SeriesRing<'a, E> {
    pub fn new(ring: DynRing<'a, E>, order: usize) -> Self {
        let lanes = if let RingKind::Words(words, _) = kind(&ring) { cost::lanes(words.modulus) } else { 1 };
        let most = (2 * order).max(lanes).next_power_of_two();
        let has_own_product = || {
            let one = [ring.one()];
            ring.poly_matrix_product(Shape { rows: 1, inner: 1, columns: 1 }, &one, &one).is_some()
        };
        let transform = match kind(&ring) {
            _ if order < products::KEPT_LENGTH || ring.root_of_unity(most.ilog2()).is_none() => None,
            RingKind::Words(words, same) => Some(Transform::Words(BatchNtt::new(words.modulus, most), same)),
            _ if has_own_product() => None,
            _ => Roots::new(ring, most).map(Transform::Elements),
        };
        Self { ring, order, transform, lanes }
    }

    pub fn mul<'b>(&self, a: impl Into<Block<'b, E>>, b: impl Into<Block<'b, E>>) -> Kept<E>
    where
        E: 'b,
    {
        self.dot([(a, b)])
    }

    /// The sum of one or more products of one shape. Either each has a window, or none has.
    pub fn dot<'b>(
        &self,
        pairs: impl IntoIterator<Item = (impl Into<Block<'b, E>>, impl Into<Block<'b, E>>)>,
    ) -> Kept<E>
    where
        E: 'b,
    {
        self.sum(pairs.into_iter().map(|(a, b)| Term { left: a.into(), right: b.into() }).collect())
    }

    fn sum(&self, mut terms: Vec<Term<E>>) -> Kept<E> {
        let (rows, columns) = (terms[0].left.rows.len(), terms[0].right.columns.len());
        let direction = terms[0].factors().0.direction;
        let order = terms.iter().map(|term| term.order_and_length().0).min().unwrap_or(0);
        terms.retain(|term| !term.is_zero());
        let length = terms.iter().map(|term| term.order_and_length().1.min(order)).max().unwrap_or(0);
        let pays = |term: &Term<E>| {
            let (left, right) = term.lengths();
            left.min(right) >= products::KEPT_LENGTH && term.points(length) >= self.lanes
        };
        let zero = PolyMatrix::from_parts(rows, columns, 0, Vec::new());
        let sum = match &self.transform {
            _ if length == 0 => zero,
            Some(transform) if terms.iter().any(pays) => self.at_points(transform, &terms, length, direction),
            _ => self.planned(&terms, length).reduce(|sum, part| sum.plus(&self.ring, part.view())).unwrap_or(zero),
        };
        Kept::new(SeriesMatrix::new(sum, order), direction)
    }

    /// The values of a factor at `points` points or more, and how many those are.
    fn values(&self, transform: &Transform<E>, factor: &Kept<E>, points: usize) -> (usize, Rc<Values<E>>) {
        let mut kept = factor.values.borrow_mut();
        kept.take_if(|(count, _)| *count < points);
        let transformed = || {
            let points = points.max(factor.reserved.get()).next_multiple_of(self.lanes);
            let (a, direction) = (factor.view().degrees(0..points), factor.direction);
            let values = match transform {
                Transform::Words(ntt, same) => {
                    Values::Words(ntt.values(a.cast(same).grid(), a.columns, points, direction))
                }
                Transform::Elements(roots) => Values::Elements(roots.values(a, points, direction)),
            };
            (points, Rc::new(values))
        };
        kept.get_or_insert_with(transformed).clone()
    }

    fn at_points(
        &self,
        transform: &Transform<E>,
        terms: &[Term<E>],
        length: usize,
        direction: Direction,
    ) -> PolyMatrix<E> {
        let longest = terms.iter().map(|term| term.points(length)).max().unwrap_or(0).next_multiple_of(self.lanes);
        let values_of = |term: &Term<E>| {
            // Fewer values are a prefix of more. Weights are not, but forms with any numbers of them can be added.
            let points = match direction {
                Direction::Plain => longest,
                Direction::Transposed => self.values(transform, term.factors().0, term.points(length)).0,
            };
            (points, [&term.left, &term.right].map(|factor| self.values(transform, factor.whole, points).1))
        };
        let values: Vec<_> = terms.iter().map(values_of).collect();
        match transform {
            Transform::Words(ntt, same) => {
                let products = pointwise(terms, &values, |x| if let Values::Words(x) = x { Some(x) } else { None });
                let (rows, columns) = (terms[0].left.rows.len(), terms[0].right.columns.len());
                PolyMatrix::from_parts(rows, columns, length, ntt.sum(&products, length, direction)).cast_back(same)
            }
            Transform::Elements(roots) => {
                let products = pointwise(terms, &values, |x| if let Values::Elements(x) = x { Some(x) } else { None });
                roots.sum(&products, 0..length, direction)
            }
        }
    }

    /// The parts of a sum. Neighbours of about the same lengths make one product, and so share its way back to coefficients.
    fn planned(&self, terms: &[Term<E>], length: usize) -> impl Iterator<Item = PolyMatrix<E>> {
        let close = |a: usize, b: usize| a.max(b) as f64 <= products::JOINED_LENGTH_RATIO * a.min(b) as f64;
        let mut rest = terms;
        std::iter::from_fn(move || {
            let (side, (left, right)) = (rest.first()?.window_side(), rest[0].lengths());
            let alike = |term: &&Term<E>| {
                term.window_side() == side && close(term.lengths().0, left) && close(term.lengths().1, right)
            };
            let group = rest.split_off(..rest.iter().take_while(alike).count())?;
            Some(self.joined(group, side, length))
        })
    }

    /// The left factors side by side, times the right ones above each other.
    fn joined(&self, terms: &[Term<E>], window_side: Option<Side>, length: usize) -> PolyMatrix<E> {
        let ring = &self.ring;
        let left = gathered(terms.iter().map(|term| &term.left), |parts| PolyMatrix::beside(ring, parts));
        let right = gathered(terms.iter().map(|term| &term.right), |parts| PolyMatrix::stacked(ring, parts));
        let a = left.as_ref().map_or(terms[0].left.whole.view(), PolyMatrix::view);
        let b = right.as_ref().map_or(terms[0].right.whole.view(), PolyMatrix::view);
        let Some(side) = window_side else { return multiply_range(ring, a, b, 0..length) };
        let (window, polynomial) = side.arrange(a, b);
        let (reversed, degree) = (polynomial.reversed(), polynomial.length - 1);
        let (a, b) = side.arrange(window, reversed.view());
        multiply_range(ring, a, b, degree..degree + length)
    }
}

/// The blocks as one matrix, unless they are just one whole factor.
fn gathered<'a, E: Clone + 'a>(
    blocks: impl Iterator<Item = &'a Block<'a, E>> + Clone,
    join: impl FnOnce(&[View<E>]) -> PolyMatrix<E>,
) -> Option<PolyMatrix<E>> {
    let cut = |Block { whole, rows, columns }: &Block<E>| {
        (whole.view().dimensions() != (rows.len(), columns.len()))
            .then(|| whole.view().block(rows.clone(), columns.clone()))
    };
    let mut copies: Vec<_> = blocks.clone().map(cut).collect();
    if copies.len() == 1 {
        return copies.remove(0);
    }
    let views = blocks.zip(&copies).map(|(block, copy)| copy.as_ref().map_or(block.whole.view(), PolyMatrix::view));
    Some(join(&views.collect::<Vec<_>>()))
}

fn pointwise<'a, E, V>(
    terms: &[Term<E>],
    values: &'a [Evaluated<E>],
    inside: fn(&Values<E>) -> Option<&V>,
) -> Vec<Pointwise<'a, V>> {
    let region = |block: &Block<E>, values: &'a Values<E>| Region {
        values: inside(values).expect("one transform made all the values"),
        rows: block.rows.clone(),
        columns: block.columns.clone(),
    };
    let product = |(term, (points, [a, b])): (&Term<E>, &'a Evaluated<E>)| Pointwise {
        left: region(&term.left, a),
        right: region(&term.right, b),
        points: *points,
    };
    terms.iter().zip(values).map(product).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::Counting;
    use crate::{IntegersMod, Matrix, Ring};

    fn random(rng: &mut fastrand::Rng, modulus: u64, [length, rows, columns]: [usize; 3], order: usize) -> Kept<u64> {
        SeriesMatrix::new(PolyMatrix::from_fn(length, rows, columns, |_, _, _| rng.u64(..modulus)), order).into()
    }

    /// The sum of the products, by the definition.
    fn naive(ring: &IntegersMod, pairs: &[(&Kept<u64>, &Kept<u64>)], order: usize) -> SeriesMatrix<u64> {
        let entry = |k: usize, i: usize, j: usize| {
            let terms = pairs.iter().flat_map(|(a, b)| {
                let [a, b] = [a.view(), b.view()];
                let places = ndarray::indices((a.length.min(k + 1), a.columns)).into_iter();
                places
                    .filter(move |&(d, _)| k - d < b.length)
                    .map(move |(d, t)| ring.mul(&a.layer(d)[i * a.columns + t], &b.layer(k - d)[t * b.columns + j]))
            });
            terms.fold(0, |sum, term| ring.add(&sum, &term))
        };
        SeriesMatrix::new(PolyMatrix::from_fn(order, pairs[0].0.view().rows, pairs[0].1.view().columns, entry), order)
    }

    /// Narrow and wide lanes, and no roots, each on the kernels and element by element.
    #[test]
    fn sums_of_products_and_their_windows() {
        let mut rng = fastrand::Rng::with_seed(1);
        for (modulus, round) in [998_244_353, 29 << 57 | 1, 1000].into_iter().flat_map(|q| (0..60).map(move |i| (q, i)))
        {
            let words = IntegersMod::new(modulus).unwrap();
            let (counting, order) = (Counting::new(words), rng.usize(1..70));
            let series = SeriesRing::new(if round % 2 == 0 { &words } else { &counting }, order);
            let (rows, columns) = (
                if round < 58 { rng.usize(1..=3 + round % 3 * 8) } else { 35 },
                if round < 58 { rng.usize(1..4) } else { 67 },
            );
            let mut factors = || {
                let (inner, lengths) = (rng.usize(1..4), [rng.usize(0..=order), rng.usize(0..=order)]);
                [[lengths[0], rows, inner], [lengths[1], inner, columns]]
                    .map(|size| random(&mut rng, modulus, size, order))
            };
            let ([a, b], [c, d]) = (factors(), factors());
            // The second sum finds the values of the first, and may need more.
            for pairs in [&[(&a, &b)][..], &[(&a, &b), (&c, &d)]] {
                let (expected, sum) = (naive(&words, pairs, order), series.dot(pairs.iter().copied()));
                assert_eq!(sum.polynomial().clone().resized(&words, order), *expected.polynomial());
            }
            let remaining = rng.usize(0..order + 2);
            let window = |x: &Kept<u64>, other: &Kept<u64>| {
                Kept::window(&words, x, remaining + other.view().length.saturating_sub(1))
            };
            let sum = series.dot([(&window(&a, &b), &b), (&c, &window(&d, &c))]);
            let expected = Kept::window(&words, &naive(&words, &[(&a, &b), (&c, &d)], order), remaining);
            assert_eq!(sum.order(), remaining + 1);
            assert_eq!(sum.polynomial().clone().trimmed(&words), expected.polynomial().clone().trimmed(&words));
        }
    }

    #[test]
    fn a_factor_is_transformed_once() {
        let (ring, mut rng) = (Counting::new(IntegersMod::new(998_244_353).unwrap()), fastrand::Rng::with_seed(2));
        let series = SeriesRing::new(&ring, 32);
        let [a, b] = [(); 2].map(|()| random(&mut rng, 1000, [8, 5, 5], 32));
        let constant = Kept::from(SeriesMatrix::new(Matrix::identity(&ring, 5).into(), 32));
        let cost = |a: &Kept<u64>, b: &Kept<u64>| {
            let before = ring.total().multiplications;
            series.mul(a, b);
            ring.total().multiplications - before
        };
        let (first, again) = (cost(&a, &b), cost(&b, &a));
        assert!(15 * 125 < again && again < first, "{first} and then {again}");
        assert_eq!(cost(&constant, &a), 8 * 125);
    }
}
