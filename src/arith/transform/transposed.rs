//! The transposes of the [truncated transform](super::tft), as linear maps: the same butterflies, run backwards.
//!
//! A linear form on the polynomials of length `points` is given by its images of `1, x, x², …`, and equally by a weight
//! for the value at each point. Multiplying the weights by the values of `p` makes the form `q ↦ form(p·q)`. That is a
//! middle product, on exactly as many points as the form has images, and it shares the values of `p` with any other product.

use crate::arith::transform::tft::{Butterflies, Twiddles};

impl<T: Clone> Twiddles<T> {
    /// Replaces the images of the first `points` powers with the weights of as many points, times `data.len()`.
    ///
    /// The size of `data` is the least power of two that holds them.
    pub fn weigh<B: Butterflies<Twiddle = T>>(&self, arithmetic: B, data: &mut [B::Value], points: usize) {
        self.weigh_node(arithmetic, 0, data, points, true);
    }

    /// Replaces the weights of the first `points` points with the images of the first `length ≥ 1` powers.
    ///
    /// The size of `data` is a power of two. What lies past `points` on entry is never read.
    pub fn images<B: Butterflies<Twiddle = T>>(
        &self,
        arithmetic: B,
        data: &mut [B::Value],
        length: usize,
        points: usize,
    ) {
        self.images_of_node(arithmetic, 0, data, length, points);
    }

    /// `w·a`, for the twiddle of this node.
    #[inline(always)]
    fn twisted<B: Butterflies<Twiddle = T>>(&self, b: B, node: usize, a: &B::Value) -> B::Value {
        if node == 0 { a.clone() } else { b.twist(a, &self.roots[node]) }
    }

    /// `(x, y) ← (x + y, w·(x − y))`, the transpose of a split.
    #[inline(always)]
    fn merge<B: Butterflies<Twiddle = T>>(&self, b: B, node: usize, low: &mut [B::Value], high: &mut [B::Value]) {
        for (x, y) in low.iter_mut().zip(high) {
            (*x, *y) = (b.plus(x, y), self.twisted(b, node, &b.minus(x, y)));
        }
    }

    /// `(x, y) ← (x + y/w, x − y/w)`, the transpose of a join.
    #[inline(always)]
    fn part<B: Butterflies<Twiddle = T>>(&self, b: B, node: usize, low: &mut [B::Value], high: &mut [B::Value]) {
        let pairs = low.iter_mut().zip(high);
        let Some(level) = node.checked_ilog2() else {
            for (x, y) in pairs {
                (*x, *y) = (b.plus(x, y), b.minus(x, y));
            }
            return;
        };
        // Mirroring the index between its two powers of two gives −1/w.
        let w = self.roots[(3 << level) - 1 - node].clone();
        for (x, y) in pairs {
            let twisted = b.twist(y, &w);
            (*x, *y) = (b.minus(x, &twisted), b.plus(x, &twisted));
        }
    }

    /// All levels of a full node: down to the weights, or up from them.
    fn full<B: Butterflies<Twiddle = T>, const DOWN: bool>(&self, b: B, node: usize, data: &mut [B::Value]) {
        b.enter(
            #[inline(always)]
            move || {
                let depth = data.len().ilog2();
                for step in 0..depth {
                    let level = if DOWN { step } else { depth - 1 - step };
                    let (half, mut rest) = (data.len() >> (level + 1), &mut *data);
                    for descendant in node << level..(node + 1) << level {
                        let (block, later) = rest.split_at_mut(2 * half);
                        let (low, high) = block.split_at_mut(half);
                        if DOWN {
                            self.part(b, descendant, low, high)
                        } else {
                            self.merge(b, descendant, low, high)
                        }
                        rest = later;
                    }
                }
            },
        );
    }

    fn images_of_node<B: Butterflies<Twiddle = T>>(
        &self,
        b: B,
        node: usize,
        data: &mut [B::Value],
        length: usize,
        points: usize,
    ) {
        let (size, half) = (data.len(), data.len() / 2);
        if length == size && points == size {
            return self.full::<B, false>(b, node, data);
        }
        let (low, high) = data.split_at_mut(half);
        let (paired, kept) = (length.saturating_sub(half), length.min(half));
        self.images_of_node(b, 2 * node, low, kept, points.min(half));
        if points > half {
            self.images_of_node(b, 2 * node + 1, high, kept, points - half);
        }
        b.enter(
            #[inline(always)]
            || {
                if points > half {
                    self.merge(b, node, &mut low[..paired], high);
                    for (x, y) in low[paired..kept].iter_mut().zip(&high[paired..kept]) {
                        *x = b.plus(x, y);
                    }
                } else {
                    for (x, y) in low[..paired].iter().zip(high) {
                        *y = self.twisted(b, node, x);
                    }
                }
            },
        );
    }

    /// Interpolation reads the node's remaining coefficients after its `points ≥ 1` values. So this leaves their
    /// weights there, negated, unless the node is the `root`.
    fn weigh_node<B: Butterflies<Twiddle = T>>(
        &self,
        b: B,
        node: usize,
        data: &mut [B::Value],
        points: usize,
        root: bool,
    ) {
        let (size, half) = (data.len(), data.len() / 2);
        if points == size {
            return self.full::<B, true>(b, node, data);
        }
        let (low, high) = data.split_at_mut(half);
        if let Some(rest) = points.checked_sub(half) {
            if rest > 0 {
                b.enter(
                    #[inline(always)]
                    || self.part(b, node, &mut low[..rest], high),
                );
                self.weigh_node(b, 2 * node + 1, high, rest, false);
            }
            b.enter(
                #[inline(always)]
                || {
                    for (x, y) in low[rest..].iter_mut().zip(&mut high[rest..]) {
                        let both = if rest > 0 { b.minus(x, y) } else { x.clone() };
                        *x = b.plus(x, &both);
                        if !root {
                            *y = self.twisted(b, node, &both);
                        }
                    }
                },
            );
            self.weigh_node(b, 2 * node, low, half, false);
        } else {
            b.enter(
                #[inline(always)]
                || {
                    for (x, y) in low[..points].iter_mut().zip(&mut *high) {
                        (*x, *y) = (b.plus(x, x), self.twisted(b, node, x));
                    }
                },
            );
            self.weigh_node(b, 2 * node, low, points, false);
            b.enter(
                #[inline(always)]
                || {
                    for (x, y) in low[points..].iter_mut().zip(&mut high[points..]) {
                        *x = b.twist(x, &self.half);
                        *y = self.twisted(b, node, x);
                    }
                },
            );
        }
    }
}
