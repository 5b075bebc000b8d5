//! Van der Hoeven's truncated Fourier transform, on any values that add, subtract and take a twiddle.
//!
//! Node `j` of size `2h` holds a polynomial modulo `x^(2h) − w²`, where `w` is twiddle `j`. Its
//! children `2j` and `2j + 1` hold the remainders by `x^h − w` and `x^h + w`, and the leaves hold
//! values. Only the branches above the first `points` leaves are visited, so the cost is about
//! `points·log(points)/2` butterflies whether or not `points` is a power of two.

use crate::tuning::kernels;

/// The arithmetic of a transform: vectors of residues in the kernels, or the elements of a ring.
pub(crate) trait Butterflies: Copy {
    type Value: Clone;
    type Twiddle: Clone;

    /// Runs `work` with any vector instructions enabled.
    fn enter(self, work: impl FnOnce());
    fn plus(self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn minus(self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn twist(self, a: &Self::Value, w: &Self::Twiddle) -> Self::Value;
}

/// Whether a transform takes a polynomial to its values, or a linear form [to its weights](super::transposed).
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Plain,
    Transposed,
}

/// The constants of all transforms up to one size.
pub(crate) struct Twiddles<T> {
    pub(super) roots: Vec<T>,
    pub(super) half: T,
}

impl<T: Clone> Twiddles<T> {
    /// From `root`, of the order `size`, a power of two, and the inverse of 2.
    pub fn new(size: usize, one: T, root: T, half: T, mul: impl Fn(&T, &T) -> T) -> Self {
        let squares = std::iter::successors(Some(root), |w| Some(mul(w, w)));
        let steps: Vec<T> = squares.take((size.ilog2() as usize).saturating_sub(1)).collect();
        let mut roots = vec![one];
        for step in steps.iter().rev() {
            for j in 0..roots.len() {
                roots.push(mul(&roots[j], step));
            }
        }
        Self { roots, half }
    }

    pub fn map<U>(&self, convert: impl Fn(&T) -> U) -> Twiddles<U> {
        Twiddles { roots: self.roots.iter().map(&convert).collect(), half: convert(&self.half) }
    }

    /// Replaces `length ≥ 1` coefficients with the values at the first `points` points.
    ///
    /// The size of `data` is a power of two. What lies past `length` on entry is never read.
    pub fn evaluate<B: Butterflies<Twiddle = T>>(
        &self,
        arithmetic: B,
        data: &mut [B::Value],
        length: usize,
        points: usize,
    ) {
        self.evaluate_from(arithmetic, 0, data, length, points);
    }

    /// The same at the points from `first` on, which is a multiple of the size of `data`.
    pub fn evaluate_from<B: Butterflies<Twiddle = T>>(
        &self,
        arithmetic: B,
        first: usize,
        data: &mut [B::Value],
        length: usize,
        points: usize,
    ) {
        Node { arithmetic, twiddles: self, index: first / data.len() }.evaluate(data, length, points);
    }

    /// Replaces the first `points` values with as many coefficients, times `data.len()`.
    ///
    /// The size of `data` is the least power of two that holds them. The rest of it is never read.
    pub fn interpolate<B: Butterflies<Twiddle = T>>(&self, arithmetic: B, data: &mut [B::Value], points: usize) {
        Node { arithmetic, twiddles: self, index: 0 }.interpolate(data, points, true);
    }
}

struct Node<'a, B: Butterflies> {
    arithmetic: B,
    twiddles: &'a Twiddles<B::Twiddle>,
    index: usize,
}

impl<B: Butterflies> Clone for Node<'_, B> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<B: Butterflies> Copy for Node<'_, B> {}

impl<B: Butterflies> Node<'_, B> {
    /// Descendant number `offset` among the `count` of one level.
    #[inline(always)]
    fn descendant(self, count: usize, offset: usize) -> Self {
        Self { index: self.index * count + offset, ..self }
    }

    /// `w·a`.
    #[inline(always)]
    fn twist(self, a: &B::Value) -> B::Value {
        if self.index == 0 { a.clone() } else { self.arithmetic.twist(a, &self.twiddles.roots[self.index]) }
    }

    /// The twiddle of this node, or for the way back `−1/w`, which mirrors the index between its two powers of two.
    /// The first node of a level has none.
    #[inline(always)]
    fn twiddle<const SPLIT: bool>(self) -> B::Twiddle {
        self.twiddles.roots[if SPLIT { self.index } else { (3 << self.index.ilog2()) - 1 - self.index }].clone()
    }

    /// With `SPLIT`, `(x, y) ← (x + w·y, x − w·y)`. Without, it undoes that, times 2.
    #[inline(always)]
    fn butterfly<const SPLIT: bool>(self, x: &B::Value, y: &B::Value, w: Option<&B::Twiddle>) -> (B::Value, B::Value) {
        let b = self.arithmetic;
        match w {
            None => (b.plus(x, y), b.minus(x, y)),
            Some(w) if SPLIT => {
                let twisted = b.twist(y, w);
                (b.plus(x, &twisted), b.minus(x, &twisted))
            }
            Some(w) => (b.plus(x, y), b.twist(&b.minus(y, x), w)),
        }
    }

    /// Splits this node into its children, or joins them.
    #[inline(always)]
    fn halves<const SPLIT: bool>(self, low: &mut [B::Value], high: &mut [B::Value]) {
        if self.index == 0 {
            for (x, y) in low.iter_mut().zip(high) {
                (*x, *y) = self.butterfly::<SPLIT>(x, y, None);
            }
        } else {
            let w = self.twiddle::<SPLIT>();
            for (x, y) in low.iter_mut().zip(high) {
                (*x, *y) = self.butterfly::<SPLIT>(x, y, Some(&w));
            }
        }
    }

    /// Two levels in one pass: splits this node into its grandchildren, or joins them.
    #[inline(always)]
    fn quarters<const SPLIT: bool>(self, data: &mut [B::Value]) {
        let right = self.descendant(2, 1).twiddle::<SPLIT>();
        if self.index == 0 {
            self.quarters_with::<SPLIT>(data, [None, None, Some(&right)]);
        } else {
            let (own, left) = (self.twiddle::<SPLIT>(), self.descendant(2, 0).twiddle::<SPLIT>());
            self.quarters_with::<SPLIT>(data, [Some(&own), Some(&left), Some(&right)]);
        }
    }

    #[inline(always)]
    fn quarters_with<const SPLIT: bool>(self, data: &mut [B::Value], [own, left, right]: [Option<&B::Twiddle>; 3]) {
        let quarter = data.len() / 4;
        let (low, high) = data.split_at_mut(2 * quarter);
        let ((a, b), (c, d)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        for ((a, b), (c, d)) in a.iter_mut().zip(b).zip(c.iter_mut().zip(d)) {
            if SPLIT {
                let ((p, r), (q, s)) = (self.butterfly::<SPLIT>(a, c, own), self.butterfly::<SPLIT>(b, d, own));
                ((*a, *b), (*c, *d)) = (self.butterfly::<SPLIT>(&p, &q, left), self.butterfly::<SPLIT>(&r, &s, right));
            } else {
                let ((p, q), (r, s)) = (self.butterfly::<SPLIT>(a, b, left), self.butterfly::<SPLIT>(c, d, right));
                ((*a, *c), (*b, *d)) = (self.butterfly::<SPLIT>(&p, &r, own), self.butterfly::<SPLIT>(&q, &s, own));
            }
        }
    }

    /// Splits the descendants of size `largest` down to those of size `smallest`, or joins those up to these.
    fn levels<const SPLIT: bool>(self, data: &mut [B::Value], largest: usize, smallest: usize) {
        self.arithmetic.enter(
            #[inline(always)]
            move || {
                let depth = largest.ilog2() - smallest.ilog2();
                for step in 0..depth.div_ceil(2) {
                    // An odd level is left for the top, where the loops are longest.
                    let below = 2 * if SPLIT { depth.div_ceil(2) - 1 - step } else { step };
                    let size = largest.min(smallest << (below + 2));
                    let (count, mut rest) = (data.len() >> size.ilog2(), &mut *data);
                    for offset in 0..count {
                        let (node, (block, later)) = (self.descendant(count, offset), rest.split_at_mut(size));
                        if below + 1 == depth {
                            let (low, high) = block.split_at_mut(size / 2);
                            node.halves::<SPLIT>(low, high);
                        } else {
                            node.quarters::<SPLIT>(block);
                        }
                        rest = later;
                    }
                }
            },
        );
    }

    /// All levels of a full node, depth first while it is larger than the cache.
    fn whole<const SPLIT: bool>(self, data: &mut [B::Value]) {
        let size = data.len();
        if size <= kernels::CACHED_NODE {
            return self.levels::<SPLIT>(data, size, 1);
        }
        if SPLIT {
            self.levels::<SPLIT>(data, size, size / 4);
        }
        for (offset, quarter) in data.chunks_exact_mut(size / 4).enumerate() {
            self.descendant(4, offset).whole::<SPLIT>(quarter);
        }
        if !SPLIT {
            self.levels::<SPLIT>(data, size, size / 4);
        }
    }

    /// All values of a polynomial that is shorter than the node. Each descendant that holds it starts from a copy.
    fn evaluate_short(self, data: &mut [B::Value], length: usize) {
        let size = length.next_power_of_two().max(2);
        let (count, half, (first, others)) = (data.len() / size, size / 2, data.split_at_mut(size));
        self.arithmetic.enter(
            #[inline(always)]
            || {
                for (offset, block) in others.chunks_exact_mut(size).enumerate() {
                    for (x, coefficient) in block.iter_mut().zip(&first[..length]) {
                        x.clone_from(coefficient);
                    }
                    self.descendant(count, offset + 1).split_short(block, length);
                }
                self.descendant(count, 0).split_short(first, length);
            },
        );
        self.levels::<true>(data, half, 1);
    }

    /// Splits a node that holds `length` coefficients.
    #[inline(always)]
    fn split_short(self, data: &mut [B::Value], length: usize) {
        let (low, high) = data.split_at_mut(data.len() / 2);
        let (paired, kept) = (length.saturating_sub(low.len()), length.min(low.len()));
        self.halves::<true>(&mut low[..paired], high);
        for (y, x) in high[paired..kept].iter_mut().zip(&low[paired..kept]) {
            y.clone_from(x);
        }
    }

    fn evaluate(self, data: &mut [B::Value], length: usize, points: usize) {
        let (size, half, b) = (data.len(), data.len() / 2, self.arithmetic);
        if points == size && length == size {
            return self.whole::<true>(data);
        }
        if points == size && size <= kernels::CACHED_NODE {
            return self.evaluate_short(data, length);
        }
        b.enter(
            #[inline(always)]
            || {
                if points > half {
                    return self.split_short(data, length);
                }
                let (low, high) = data.split_at_mut(half);
                for (x, y) in low[..length.saturating_sub(half)].iter_mut().zip(&*high) {
                    *x = b.plus(x, &self.twist(y));
                }
            },
        );
        let ((low, high), kept) = (data.split_at_mut(half), length.min(half));
        self.descendant(2, 0).evaluate(low, kept, points.min(half));
        if points > half {
            self.descendant(2, 1).evaluate(high, kept, points - half);
        }
    }

    /// `data` holds `points` values, then the node's remaining coefficients times its size. They
    /// are known to be zero at the `root`, which saves a product each.
    fn interpolate(self, data: &mut [B::Value], points: usize, root: bool) {
        let (size, half, b) = (data.len(), data.len() / 2, self.arithmetic);
        if points == 0 {
            return;
        }
        if points == size {
            return self.whole::<false>(data);
        }
        let (low, high) = data.split_at_mut(half);
        if let Some(rest) = points.checked_sub(half) {
            self.descendant(2, 0).interpolate(low, half, false);
            b.enter(
                #[inline(always)]
                || {
                    for (x, y) in low[rest..].iter_mut().zip(&mut high[rest..]) {
                        *y = if root { x.clone() } else { b.minus(x, &self.twist(y)) };
                        *x = b.plus(x, y);
                    }
                },
            );
            self.descendant(2, 1).interpolate(high, rest, false);
            b.enter(
                #[inline(always)]
                || self.halves::<false>(&mut low[..rest], high),
            );
        } else {
            b.enter(
                #[inline(always)]
                || {
                    for (x, y) in low[points..].iter_mut().zip(&high[points..]) {
                        *x = b.twist(&b.plus(x, &self.twist(y)), &self.twiddles.half);
                    }
                },
            );
            self.descendant(2, 0).interpolate(low, points, false);
            b.enter(
                #[inline(always)]
                || {
                    for (x, y) in low[..points].iter_mut().zip(&*high) {
                        *x = b.minus(&b.plus(x, x), &self.twist(y));
                    }
                },
            );
        }
    }
}
