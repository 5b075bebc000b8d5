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
        Node { arithmetic, twiddles: self, index: 0 }.evaluate(data, length, points);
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

    /// `(a, b) ← (a + w·b, a − w·b)`.
    #[inline(always)]
    fn split(self, low: &mut [B::Value], high: &mut [B::Value]) {
        let b = self.arithmetic;
        if self.index == 0 {
            for (x, y) in low.iter_mut().zip(high) {
                (*x, *y) = (b.plus(x, y), b.minus(x, y));
            }
        } else {
            let w = self.twiddles.roots[self.index].clone();
            for (x, y) in low.iter_mut().zip(high) {
                let twisted = b.twist(y, &w);
                (*x, *y) = (b.plus(x, &twisted), b.minus(x, &twisted));
            }
        }
    }

    /// Undoes [`Self::split`], times 2.
    #[inline(always)]
    fn join(self, low: &mut [B::Value], high: &mut [B::Value]) {
        if self.index == 0 {
            return self.split(low, high);
        }
        // Mirroring the index between its two powers of two gives −1/w.
        let w = self.twiddles.roots[(3 << self.index.ilog2()) - 1 - self.index].clone();
        let b = self.arithmetic;
        for (x, y) in low.iter_mut().zip(high) {
            (*x, *y) = (b.plus(x, y), b.twist(&b.minus(y, x), &w));
        }
    }

    /// Splits or joins every descendant of size `2·half`.
    #[inline(always)]
    fn level<const SPLIT: bool>(self, data: &mut [B::Value], half: usize) {
        let count = data.len() >> (2 * half).trailing_zeros();
        let mut rest = data;
        for offset in 0..count {
            let (block, later) = rest.split_at_mut(2 * half);
            let (low, high) = block.split_at_mut(half);
            let node = self.descendant(count, offset);
            if SPLIT {
                node.split(low, high)
            } else {
                node.join(low, high)
            }
            rest = later;
        }
    }

    /// All levels of a full node. The constant sizes let the compiler unroll the shortest loops.
    fn levels<const SPLIT: bool>(self, data: &mut [B::Value]) {
        self.arithmetic.enter(
            #[inline(always)]
            move || {
                let depth = data.len().ilog2();
                for step in 0..depth {
                    match 1 << if SPLIT { depth - 1 - step } else { step } {
                        1 => self.level::<SPLIT>(data, 1),
                        2 => self.level::<SPLIT>(data, 2),
                        half => self.level::<SPLIT>(data, half),
                    }
                }
            },
        );
    }

    fn evaluate(self, data: &mut [B::Value], length: usize, points: usize) {
        let (size, half, b) = (data.len(), data.len() / 2, self.arithmetic);
        if length == size && points == size && size <= kernels::CACHED_NODE {
            return self.levels::<true>(data);
        }
        let (low, high) = data.split_at_mut(half);
        let (paired, kept) = (length.saturating_sub(half), length.min(half));
        b.enter(
            #[inline(always)]
            || {
                if points > half {
                    self.split(&mut low[..paired], high);
                    high[paired..kept].clone_from_slice(&low[paired..kept]);
                } else {
                    for (x, y) in low[..paired].iter_mut().zip(&*high) {
                        *x = b.plus(x, &self.twist(y));
                    }
                }
            },
        );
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
        if points == size && size <= kernels::CACHED_NODE {
            return self.levels::<false>(data);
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
                || self.join(&mut low[..rest], high),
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
