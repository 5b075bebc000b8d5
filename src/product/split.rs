//! Unbalanced products by degree splitting.
//!
//! The long operand is cut in blocks, `Q = Σ Q_j·x^(j·block)`. The product by the short operand `P`
//! is then one rectangular product `P·[Q_0 | Q_1 | …]` of low degree, followed by overlap-add. `P` is
//! transformed once, and all transforms are short.

use std::ops::Range;

use super::operands::{Operands, ProductSizes};
use crate::arith::{Convolution, Shape, Side, Transform, Workspace, parallel};
use crate::matrix::{PolyMatrix, View, entrywise};
use crate::memory;
use crate::progress::checkpoint;
use crate::ring::{IntegersMod, Ring};
use crate::tuning::{kernels, products};

/// The shape of the product by `blocks` blocks, side by side or one above the other.
pub(super) fn widened(shape: Shape, short_side: Side, blocks: usize) -> Shape {
    match short_side {
        Side::Left => Shape { columns: shape.columns * blocks, ..shape },
        Side::Right => Shape { rows: shape.rows * blocks, ..shape },
    }
}

/// The blocks that the kernels take at once.
pub(super) fn group_size(sizes: &ProductSizes, block: usize) -> usize {
    let (_, (length, entries)) = sizes.short_and_long();
    let blocks = length.div_ceil(block);
    let fitting = (products::SPLIT_GROUP_WORDS / (block * entries)).max(1);
    // A group that can fill a vector fills whole ones.
    let lanes = kernels::ASSUMED_LANES;
    let fitting = if fitting > lanes { fitting / lanes * lanes } else { fitting };
    fitting.min(blocks)
}

/// These blocks of the long operand, as one matrix.
fn join_blocks<R: Ring>(
    ring: &R,
    long: View<R::Element>,
    short_side: Side,
    block: usize,
    indices: Range<usize>,
) -> PolyMatrix<R::Element> {
    let blocks: Vec<_> = indices.map(|j| long.degrees(j * block..(j + 1) * block)).collect();
    if short_side == Side::Left { PolyMatrix::beside(ring, &blocks) } else { PolyMatrix::stacked(ring, &blocks) }
}

/// Adds the products of consecutive blocks, the first of which starts at degree `start`, to `target`,
/// which holds these `degrees`. Blocks must come in increasing order.
fn overlap_add<R: Ring>(
    ring: &R,
    products: View<R::Element>,
    sizes: &ProductSizes,
    block: usize,
    start: usize,
    degrees: &Range<usize>,
    target: &mut [R::Element],
) {
    let entries = sizes.shape.product();
    let blocks = products.entries() / entries;
    debug_assert_eq!(products.entries(), blocks * entries);
    debug_assert_eq!(target.len(), degrees.len() * entries);
    // A piece is a run of one block's entries in memory: a row if the blocks lie side by side, and otherwise all.
    let side_by_side = sizes.short_side() == Side::Left && blocks > 1;
    let piece = if side_by_side { sizes.shape.columns } else { entries };
    for (j, k) in ndarray::indices((blocks, products.length)) {
        let degree = start + j * block + k;
        if !degrees.contains(&degree) {
            continue;
        }
        // Past the overlap with the block before, nothing is there yet.
        let overlaps = k + block < products.length;
        let targets = target[(degree - degrees.start) * entries..][..entries].chunks_exact_mut(piece);
        let sources = products.layer(k)[j * piece..].chunks(piece * blocks);
        for (target, source) in targets.zip(sources) {
            if overlaps { entrywise::add_to(ring, target, source) } else { target.clone_from_slice(&source[..piece]) }
        }
    }
}

/// All the blocks at once. `multiply` makes the rectangular product.
pub(super) fn over_any_ring<R: Ring>(
    ring: &R,
    operands: &Operands<R::Element>,
    block: usize,
    multiply: impl FnOnce(Operands<R::Element>) -> PolyMatrix<R::Element>,
) -> PolyMatrix<R::Element> {
    let (side, short, long) = operands.short_and_long();
    let blocks = join_blocks(ring, long, side, block, 0..long.length.div_ceil(block));
    let (a, b) = side.arrange(short, blocks.view());
    let products = multiply(Operands::new(a, b, 0..usize::MAX));
    let mut product = operands.zeros(ring);
    overlap_add(ring, products.view(), &operands.sizes(), block, 0, &operands.degrees, product.data_mut());
    product
}

/// One thread's share of a product.
struct Span<'a> {
    /// The degrees of the long operand that it multiplies.
    source: Range<usize>,
    /// The degrees of the product that it alone writes, and their coefficients.
    owned: Range<usize>,
    target: &'a mut [u64],
    /// The later degrees that it reaches too, and what is to be added to them once every span is done.
    spilled: Range<usize>,
    spill: Vec<u64>,
}

/// Cuts the long operand in spans of this length, and shares out `product` among them.
fn spans<'a>(sizes: &ProductSizes, length: usize, mut product: &'a mut [u64]) -> Vec<Span<'a>> {
    let ((short, _), (long, _)) = sizes.short_and_long();
    let wanted = &sizes.degrees;
    let entries = sizes.shape.product();
    let within_wanted = |degree: usize| degree.clamp(wanted.start, wanted.end);
    let mut spans = Vec::new();
    for start in (0..long).step_by(length) {
        let next = start + length;
        let end = if next >= long { wanted.end } else { within_wanted(next) };
        let owned = within_wanted(start)..end;
        let target = product.split_off_mut(..owned.len() * entries).expect("the spans tile the wanted degrees");
        let spilled = end..(next + short - 1).clamp(end, wanted.end);
        let spill = vec![0; spilled.len() * entries];
        spans.push(Span { source: start..long.min(next), owned, target, spilled, spill });
    }
    debug_assert!(product.is_empty(), "every wanted degree has an owner");
    spans
}

/// A group of blocks at a time, on the vector kernels. Each thread takes a span of whole groups.
pub(super) fn over_words(ring: &IntegersMod, operands: &Operands<u64>, block: usize) -> PolyMatrix<u64> {
    let (side, short, long) = operands.short_and_long();
    let sizes = operands.sizes();
    let group = group_size(&sizes, block);
    let shape = widened(sizes.shape, side, group);
    let points = short.length + block - 1;
    let convolution =
        Convolution::new(ring.modulus, Transform::Ntt, shape, short.grid(), side, block, 0..points).keeping_values();

    let group_length = group * block;
    let operations = (sizes.shape.volume() * sizes.whole() as f64) as usize;
    let groups_per_span = long.length.div_ceil(group_length).div_ceil(parallel::threads(operations));
    let entries = sizes.shape.product();
    let mut product = memory::zeroed(sizes.coefficients());
    let mut spans = spans(&sizes, groups_per_span * group_length, &mut product);
    parallel::for_each(operations, &mut spans, Workspace::default, |workspace, span| {
        let mut products = PolyMatrix::zeros(ring, points, shape.rows, shape.columns);
        for start in span.source.clone().step_by(group_length) {
            checkpoint();
            let first = start / block;
            // A single block needs no copy.
            let joined = (group > 1).then(|| join_blocks(ring, long, side, block, first..first + group));
            let blocks = joined.as_ref().map_or(long.degrees(start..start + block), PolyMatrix::view);
            convolution.apply(blocks.grid(), products.data_mut(), workspace);
            overlap_add(ring, products.view(), &sizes, block, start, &span.owned, span.target);
            overlap_add(ring, products.view(), &sizes, block, start, &span.spilled, &mut span.spill);
        }
    });

    let spills: Vec<(usize, Vec<u64>)> = spans.into_iter().map(|span| (span.spilled.start, span.spill)).collect();
    for (degree, spill) in spills {
        entrywise::add_to(ring, &mut product[(degree - sizes.degrees.start) * entries..], &spill);
    }
    operands.result(product)
}
