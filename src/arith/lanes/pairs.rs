//! Winograd's inner product, which takes half the products of a plain one.
//!
//! `a₀b₀ + a₁b₁ = (a₀ + b₁)(a₁ + b₀) − a₀a₁ − b₀b₁`. In a matrix product, the second term is shared by a whole row
//! and the third by a whole column. It is for lanes with [dear products](Lanes::DEAR_PRODUCTS).

use bytemuck::Zeroable;

use crate::arith::lanes::unroll::{each_place, emit_tile};
use crate::arith::lanes::vector::Lanes;

/// Whether a word holds a sum of two residues, and the products saved outweigh the shared terms.
#[inline(always)]
pub(crate) fn suit<F: Lanes>(lanes: F, rows: usize, columns: usize, depth: usize) -> bool {
    // In vector instructions. A reduction costs as much as a depth of twelve.
    let (saved, shared) = (7 * depth.saturating_sub(4), 9 * (depth + 12));
    lanes.modulus().largest() >> 63 == 0 && rows * columns * saved > (rows + columns) * shared
}

/// Calls `emit(i, j, left(i)·right(j) / R)` for every row and column, as [`Dots`](crate::arith::lanes::tile::Dots) does.
#[inline(always)]
pub(crate) fn run<'a, F: Lanes, A: 'a>(
    lanes: F,
    [rows, columns]: [usize; 2],
    left: impl Fn(usize) -> &'a [A],
    right: impl Fn(usize) -> &'a [F::Vector],
    lift: impl Fn(&A) -> F::Vector,
    mut emit: impl FnMut(usize, usize, F::Vector),
) {
    let (depth, mut of_columns) = (right(0).len(), Vec::with_capacity(columns));
    for j in 0..columns {
        of_columns.push(shared_term(lanes, right(j), &|&x| x));
    }
    // A tile that overhangs the edge repeats the last row or column, and drops those results.
    for top in (0..rows).step_by(height::<F>()) {
        let (upper, lower) = (&left(top)[..depth], &left((top + 1).min(rows - 1))[..depth]);
        let mut of_rows = [F::Vector::zeroed(); 2];
        for (of_row, row) in of_rows[..height::<F>()].iter_mut().zip([upper, lower]) {
            *of_row = shared_term(lanes, row, &lift);
        }
        for side in (0..columns).step_by(2) {
            let next = (side + 1).min(columns - 1);
            let (first, second, of_columns) = (right(side), right(next), [of_columns[side], of_columns[next]]);
            if const { height::<F>() == 2 } {
                let [above, below] = dots(lanes, [upper, lower], [first, second], &lift);
                let above = finish(lanes, above, depth, of_rows[0], of_columns);
                let below = finish(lanes, below, depth, of_rows[1], of_columns);
                emit_tile([above, below], [top, side], [rows, columns], &mut emit);
            } else {
                let sums = [dots(lanes, [upper], [first], &lift)[0][0], dots(lanes, [upper], [second], &lift)[0][0]];
                emit_tile(
                    [finish(lanes, sums, depth, of_rows[0], of_columns)],
                    [top, side],
                    [rows, columns],
                    &mut emit,
                );
            }
        }
    }
}

/// Reduces the two sums of a row of the tile, and takes off the shared terms.
#[inline(always)]
fn finish<F: Lanes>(
    lanes: F,
    sums: [F::Sum; 2],
    depth: usize,
    of_row: F::Vector,
    of_columns: [F::Vector; 2],
) -> [F::Vector; 2] {
    // A product of two sums is as large as four of residues.
    let [first, second] = lanes.reduce_both(sums, 2 * depth);
    [lanes.sub(first, lanes.add(of_row, of_columns[0])), lanes.sub(second, lanes.add(of_row, of_columns[1]))]
}

/// The rows of a tile, which has two columns. Two need 32 registers.
const fn height<F: Lanes>() -> usize {
    if F::SUMS * size_of::<F::Sum>() >= 16 * size_of::<F::Vector>() { 2 } else { 1 }
}

/// `(x₀x₁ + x₂x₃ + …) / R`
#[inline(always)]
fn shared_term<F: Lanes, A>(lanes: F, items: &[A], lift: &impl Fn(&A) -> F::Vector) -> F::Vector {
    let mut total = F::Vector::zeroed();
    for run in items.as_chunks().0.chunks(2 * lanes.capacity()) {
        let mut sum = F::Sum::zeroed();
        for [x, y] in run {
            sum = lanes.mul_add(sum, lift(x), lift(y));
        }
        total = lanes.add(total, lanes.reduce(sum, run.len()));
    }
    total
}

/// For each row `a` and column `b`, `(a₀ + b₁)(a₁ + b₀) + (a₂ + b₃)(a₃ + b₂) + …`, and a plain product if one is left over.
#[inline(always)]
fn dots<F: Lanes, A, const N: usize>(
    lanes: F,
    rows: [&[A]; N],
    columns: [&[F::Vector]; N],
    lift: &impl Fn(&A) -> F::Vector,
) -> [[F::Sum; N]; N] {
    let (depth, mut sums) = (rows[0].len(), [[F::Sum::zeroed(); N]; N]);
    if depth % 2 == 1 {
        each_place!(N, N, |i, j| sums[i][j] =
            lanes.mul_add(sums[i][j], lift(&rows[i][depth - 1]), columns[j][depth - 1]));
    }
    let (rows, columns) =
        (rows.map(|row| &row.as_chunks().0[..depth / 2]), columns.map(|b| &b.as_chunks().0[..depth / 2]));
    let (mut start, mut end) = (0, 2 * lanes.capacity() - depth % 2);
    loop {
        for k in start..end.min(depth / 2) {
            each_place!(N, N, |i, j| {
                let ([a0, a1], [b0, b1]) = (&rows[i][k], columns[j][k]);
                sums[i][j] = lanes.mul_add(sums[i][j], lanes.add_words(lift(a0), b1), lanes.add_words(lift(a1), b0));
            });
        }
        if end >= depth / 2 {
            return sums;
        }
        each_place!(N, N, |i, j| sums[i][j] = lanes.fold(sums[i][j]));
        (start, end) = (end, end + lanes.capacity());
    }
}
