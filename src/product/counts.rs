//! How many ring operations each method takes. The unit is one multiplication with its addition.

use super::cantor_kaltofen::Cyclotomic;
use super::operands::ProductSizes;
use super::{karatsuba, toom_cook};
use crate::arith::{Shape, transform_points};
use crate::options::ProductMethod;
use crate::ring::Ring;
use crate::tuning::products;

/// What a ring declares, as far as products up to some length can use it.
#[derive(Clone, Copy)]
pub(crate) struct Declarations {
    /// Those of Toom and Cook's schemes. There are 4 or more if 2 has an inverse.
    points: usize,
    /// Bit `k` is set if there is a root of unity of order `2^k`.
    roots: u64,
}

impl Declarations {
    pub(super) const NONE: Self = Self { points: 3, roots: 0 };

    pub fn of<R: Ring + ?Sized>(ring: &R, length: usize) -> Self {
        let orders = (1..=log_order(length)).filter(|&k| ring.root_of_unity(k).is_some());
        Self { points: toom_cook::points(ring, length), roots: orders.map(|k| 1 << k).sum() }
    }

    pub(super) fn has_roots(self, points: usize) -> bool {
        self.roots >> log_order(points) & 1 == 1
    }
}

fn log_order(points: usize) -> u32 {
    points.next_power_of_two().ilog2().max(1)
}

/// The cost of a method in ring operations.
pub(super) fn operations(method: ProductMethod, sizes: &ProductSizes, declared: Declarations) -> f64 {
    let shape = sizes.shape;
    match method {
        ProductMethod::ToomCook => toom_cook::operations(sizes, declared.points),
        ProductMethod::Karatsuba => unbalanced_karatsuba(sizes, shape.volume(), &karatsuba_level),
        ProductMethod::CantorKaltofen => {
            let radices: &[usize] = if declared.points > 3 { &[2] } else { &[2, 3] };
            let scaling = (sizes.whole() * shape.product()) as f64;
            let each =
                |&radix: &usize| cyclotomic_operations(shape, Cyclotomic::holding(radix, sizes.whole())) + scaling;
            radices.iter().map(each).sum()
        }
        ProductMethod::Ntt => {
            let points = transform_points(sizes.left, sizes.right, &sizes.degrees);
            let butterflies = |length: usize, entries: usize| (points * entries) as f64 / 2.0 * (length as f64).log2();
            let transforms = butterflies(sizes.left, shape.left())
                + butterflies(sizes.right, shape.right())
                + butterflies(2 * points, shape.product());
            points as f64 * (shape.volume() + 1.0) + (1.0 + products::ADDITION) * transforms
        }
        _ => sizes.pairs() * shape.volume(),
    }
}

/// The third product needs fewer additions than the unit charges, which makes up for a third of the level's sums.
fn karatsuba_level(sums: f64) -> f64 {
    products::ADDITION * sums * 2.0 / 3.0
}

/// The long operand is cut in pieces like the short one.
pub(super) fn unbalanced_karatsuba(sizes: &ProductSizes, product: f64, level: &dyn Fn(f64) -> f64) -> f64 {
    let ((short, _), (long, _)) = sizes.short_and_long();
    long as f64 / short as f64 * balanced_karatsuba(sizes.shape, short, product, level)
}

/// From the cost of a `product` of constant matrices, and that of a `level` with so many sums.
fn balanced_karatsuba(shape: Shape, length: usize, product: f64, level: &dyn Fn(f64) -> f64) -> f64 {
    /// The costs of this length and of the next, since every level has only two lengths.
    fn pair(shape: Shape, length: usize, product: f64, level: &dyn Fn(f64) -> f64) -> [f64; 2] {
        let base = karatsuba::base_length(shape);
        let halves = if length < base { [0.0; 2] } else { pair(shape, length / 2, product, level) };
        [length, length + 1].map(|own| {
            if own <= base {
                return (own as f64).powi(2) * product;
            }
            let [low, high] = [own.div_ceil(2), own / 2].map(|half| halves[half - length / 2]);
            2.0 * low + high + level(own.div_ceil(2) as f64 * karatsuba::level_sums(shape))
        })
    }
    pair(shape, length, product, level)[0]
}

fn cyclotomic_operations(shape: Shape, ring: Cyclotomic) -> f64 {
    let Some((chunk, points, inner)) = ring.level() else {
        return balanced_karatsuba(shape, ring.degree(), shape.volume(), &karatsuba_level);
    };
    let sums = (points * inner.degree() * (ring.radix - 1)) as f64 * f64::from(points.ilog(ring.radix) + 1);
    (ring.degree() / chunk) as f64 * cyclotomic_operations(shape, inner)
        + products::ADDITION * sums * (shape.left() + shape.right() + shape.product()) as f64
}
