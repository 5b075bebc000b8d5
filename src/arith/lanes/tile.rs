//! The inner loop of every matrix product and elimination: a tile of dot products, held in registers.

use bytemuck::Zeroable;

use crate::arith::lanes::pairs;
use crate::arith::lanes::unroll::{each_place, emit_tile};
use crate::arith::lanes::vector::Lanes;

/// All dot products of `rows` rows on the left with `columns` columns on the right.
pub(crate) struct Dots<Left, Right, Lift> {
    pub rows: usize,
    pub columns: usize,
    pub left: Left,
    pub right: Right,
    /// Turns an item of a left row into a vector: a broadcast, or a plain load.
    pub lift: Lift,
}

impl<Left, Right, Lift> Dots<Left, Right, Lift> {
    /// Calls `emit(i, j, left(i)·right(j) / R)` for every pair, with the largest tile that the shape fills.
    #[inline(always)]
    pub fn run<'a, F: Lanes, A: 'a>(self, lanes: F, emit: impl FnMut(usize, usize, F::Vector))
    where
        Left: Fn(usize) -> &'a [A],
        Right: Fn(usize) -> &'a [F::Vector],
        Lift: Fn(&A) -> F::Vector,
    {
        // The constant conditions spare the compiler the shapes that these lanes never take.
        if const { F::DEAR_PRODUCTS } && pairs::suit(lanes, self.rows, self.columns, (self.right)(0).len()) {
            pairs::run(lanes, [self.rows, self.columns], self.left, self.right, self.lift, emit)
        } else if const { F::SUMS >= 8 } && self.rows >= 3 && self.columns >= 2 {
            self.tiled::<F, A, 4, 2>(lanes, emit)
        } else if const { F::SUMS >= 8 } && self.rows >= 5 {
            self.tiled::<F, A, 8, 1>(lanes, emit)
        } else if const { F::SUMS >= 4 } && self.rows >= 2 && self.columns >= 2 {
            self.tiled::<F, A, 2, 2>(lanes, emit)
        } else if const { F::SUMS >= 4 } && self.rows >= 3 {
            self.tiled::<F, A, 4, 1>(lanes, emit)
        } else if const { F::SUMS == 2 } && self.rows >= 2 {
            self.tiled::<F, A, 2, 1>(lanes, emit)
        } else {
            self.tiled::<F, A, 1, 1>(lanes, emit)
        }
    }

    /// A tile that overhangs the edge repeats the last row or column, and drops those results.
    #[inline(always)]
    fn tiled<'a, F: Lanes, A: 'a, const R: usize, const C: usize>(
        self,
        lanes: F,
        mut emit: impl FnMut(usize, usize, F::Vector),
    ) where
        Left: Fn(usize) -> &'a [A],
        Right: Fn(usize) -> &'a [F::Vector],
        Lift: Fn(&A) -> F::Vector,
    {
        let depth = (self.right)(0).len();
        for top in (0..self.rows).step_by(R) {
            let mut left: [&[A]; R] = [&[]; R];
            for (i, left) in left.iter_mut().enumerate() {
                *left = &(self.left)((top + i).min(self.rows - 1))[..depth];
            }
            for side in (0..self.columns).step_by(C) {
                let mut right: [&[F::Vector]; C] = [&[]; C];
                for (j, right) in right.iter_mut().enumerate() {
                    *right = &(self.right)((side + j).min(self.columns - 1))[..depth];
                }
                let results = tile(lanes, left, right, depth, &self.lift);
                emit_tile(results, [top, side], [self.rows, self.columns], &mut emit);
            }
        }
    }
}

#[inline(always)]
fn tile<F: Lanes, A, const R: usize, const C: usize>(
    lanes: F,
    left: [&[A]; R],
    right: [&[F::Vector]; C],
    depth: usize,
    lift: &impl Fn(&A) -> F::Vector,
) -> [[F::Vector; C]; R] {
    let mut sums = [[F::Sum::zeroed(); C]; R];
    let (mut start, mut end) = (0, 2 * lanes.capacity());
    loop {
        for k in start..end.min(depth) {
            each_place!(R, C, |i, j| sums[i][j] = lanes.mul_add(sums[i][j], lift(&left[i][k]), right[j][k]));
        }
        if end >= depth {
            break;
        }
        each_place!(R, C, |i, j| sums[i][j] = lanes.fold(sums[i][j]));
        (start, end) = (end, end + lanes.capacity());
    }
    let mut results = [[F::Vector::zeroed(); C]; R];
    let (flat, sums) = (results.as_flattened_mut(), sums.as_flattened());
    each_place!(R, C, |i, j| {
        let place = i * C + j;
        if const { R * C == 1 } {
            flat[place] = lanes.reduce(sums[place], depth);
        } else if place % 2 == 1 {
            [flat[place - 1], flat[place]] = lanes.reduce_both([sums[place - 1], sums[place]], depth);
        }
    });
    results
}
