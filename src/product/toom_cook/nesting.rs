//! Which schemes to nest, for the fewest operations.
//!
//! A long side is first cut in blocks, which lie side by side in one wider product. The top scheme has any numbers of
//! pieces. Its products, and all below, have equal lengths.

use std::collections::BTreeMap;

use super::scheme::{Scheme, most_pieces};
use crate::product::operands::ProductSizes;
use crate::tuning::products::{ADDITION, PIECE_OVERHEAD};

/// One of the three matrices of a product.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Slot {
    Left,
    Right,
    Result,
}

/// A product as `Σ x_i·y_j·z_(i+j)`, with `x` no shorter than `y`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Form {
    /// Where `x`, `y` and `z` are.
    pub slots: [Slot; 3],
    /// Those of `x` and `y`.
    pub lengths: [usize; 2],
}

impl Form {
    /// The whole product, and the two middle products that hold the wanted degrees.
    fn all(sizes: &ProductSizes) -> impl Iterator<Item = Self> {
        let [left, right, result] =
            [(sizes.left, Slot::Left), (sizes.right, Slot::Right), (sizes.degrees.len(), Slot::Result)];
        let form = |[x, y, z]: [(usize, Slot); 3]| {
            let (x, y) = if x.0 >= y.0 { (x, y) } else { (y, x) };
            Self { slots: [x.1, y.1, z.1], lengths: [x.0, y.0] }
        };
        let count = if result.0 < sizes.whole() { 3 } else { 1 };
        [[left, right, result], [left, result, right], [right, result, left]].into_iter().take(count).map(form)
    }

    /// Whether it is `x`, `y` or `z`.
    pub fn side(self, slot: Slot) -> usize {
        self.slots.iter().position(|&own| own == slot).expect("each slot is a side")
    }
}

/// The top of a plan.
#[derive(Clone, Copy, Debug)]
pub(super) struct Nesting {
    pub form: Form,
    /// Those of `x`, and the length of each.
    pub blocks: usize,
    pub block: usize,
    /// The length of the pieces of a block and of `y`.
    pub piece: usize,
    pub operations: f64,
}

impl Nesting {
    /// `None` if an operand is constant.
    pub fn best(sizes: &ProductSizes, points: usize) -> Option<Self> {
        let (mut best, most): (Option<Self>, _) = (None, most_pieces(points));
        for form in Form::all(sizes) {
            let ([long, short], mut widened) = (form.lengths, BTreeMap::new());
            let mut lengths =
                Vec::from_iter((2..most).flat_map(|pieces| [short, long].map(|own| own.div_ceil(pieces))));
            lengths.sort_unstable();
            lengths.dedup();
            for piece in lengths.into_iter().rev().filter(|&piece| piece < short) {
                let (x, y) = (long.div_ceil(piece), short.div_ceil(piece));
                for in_block in 2..=x.min((most + 1).saturating_sub(y)) {
                    let (blocks, block) = (x.div_ceil(in_block), long.min(in_block * piece));
                    if x.div_ceil(blocks) < in_block {
                        continue;
                    }
                    let levels = widened.entry(blocks).or_insert_with(|| Levels::new(sizes, form, blocks, points));
                    let bound = best.map_or(f64::INFINITY, |best| best.operations);
                    if let Some(operations) = levels.through([block, short], piece, bound) {
                        best = Some(Self { form, blocks, block, piece, operations });
                    }
                }
            }
        }
        best
    }
}

/// The best pieces for each length, with matrices of one shape.
pub(super) struct Levels {
    pub points: usize,
    /// The multiplications in a product of two coefficients.
    volume: f64,
    /// The entries of `x`, `y` and `z`.
    entries: [f64; 3],
    known: BTreeMap<usize, (Option<usize>, f64)>,
}

impl Levels {
    pub fn new(ProductSizes { shape, .. }: &ProductSizes, form: Form, blocks: usize, points: usize) -> Self {
        let [x, y, z] = form.slots.map(|slot| [shape.left(), shape.right(), shape.product()][slot as usize] as f64);
        let blocks = blocks as f64;
        Self { points, volume: shape.volume() * blocks, entries: [x * blocks, y, z * blocks], known: BTreeMap::new() }
    }

    /// The length of the pieces, or `None` for the schoolbook product, and the operations.
    pub fn best(&mut self, length: usize) -> (Option<usize>, f64) {
        if let Some(&known) = self.known.get(&length) {
            return known;
        }
        let mut best = (None, (length as f64).powi(2) * self.volume + PIECE_OVERHEAD);
        for pieces in 2..=length.min(most_pieces(self.points).div_ceil(2)) {
            let piece = length.div_ceil(pieces);
            if length.div_ceil(piece) == pieces
                && let Some(operations) = self.through([length; 2], piece, best.1)
            {
                best = (Some(piece), operations);
            }
        }
        self.known.insert(length, best);
        best
    }

    /// The operations with pieces of this length, if they are below the bound.
    fn through(&mut self, lengths: [usize; 2], piece: usize, bound: f64) -> Option<f64> {
        let [x, y] = lengths.map(|length| length.div_ceil(piece));
        let (price, widths) = (Scheme::new(x, y, self.points).price(), [piece, piece, 2 * piece - 1]);
        let overlaps = ADDITION * ((x + y - 2) * (piece - 1)) as f64 * self.entries[2];
        let sides = overlaps
            + (0..3)
                .map(|side| price.sides[side] * (widths[side] as f64 * self.entries[side] + PIECE_OVERHEAD))
                .sum::<f64>();
        let full = (price.products - 1) as f64;
        // No product takes fewer multiplications than it has coefficients.
        if sides + full * widths[2] as f64 * self.volume >= bound {
            return None;
        }
        Some(sides + full * self.best(piece).1 + self.best(top_piece(lengths, piece)).1).filter(|&all| all < bound)
    }
}

/// The length of the longer of the two top pieces.
pub(super) fn top_piece(lengths: [usize; 2], piece: usize) -> usize {
    let [x, y] = lengths.map(|length| (length - 1) % piece + 1);
    x.max(y)
}
