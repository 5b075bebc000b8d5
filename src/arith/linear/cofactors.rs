//! The adjugate of a 4 × 4 matrix in each lane, from its 2 × 2 minors. It divides nothing and needs no pivot.

use bytemuck::Zeroable;

use crate::arith::lanes::vector::Lanes;

pub(crate) const SIZE: usize = 4;

pub(crate) type Block<F> = [[<F as Lanes>::Vector; SIZE]; SIZE];

/// `a·b / R`, for at most [`SIZE`] terms, which an empty sum has room for.
#[inline(always)]
pub(crate) fn dot<F: Lanes, const N: usize>(lanes: F, a: [F::Vector; N], b: [F::Vector; N]) -> F::Vector {
    let mut sum = F::Sum::zeroed();
    for (a, b) in a.into_iter().zip(b) {
        sum = lanes.mul_add(sum, a, b);
    }
    lanes.reduce(sum, N)
}

/// The determinant, and the cofactors: the adjugate by columns. All are in Montgomery's form.
#[inline(never)]
pub(crate) fn expand<F: Lanes>(lanes: F, a: &Block<F>) -> (F::Vector, Block<F>) {
    /// For each column, the others in the order that gives its cofactors in the even rows their sign.
    const OTHERS: [[usize; 3]; SIZE] = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]];
    lanes.run(
        #[inline(always)]
        || {
            let mut cofactors = [[F::Vector::zeroed(); SIZE]; SIZE];
            for top in [0, 2] {
                // These two rows' cofactors expand along each other, into the minors of the other two.
                let (upper, lower, mut minors) = (&a[2 - top], &a[3 - top], [[F::Vector::zeroed(); SIZE]; SIZE]);
                for (j, k) in [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)] {
                    minors[j][k] = dot(lanes, [upper[j], upper[k]], [lower[k], lanes.neg(lower[j])]);
                    minors[k][j] = lanes.neg(minors[j][k]);
                }
                for (j, [p, q, r]) in OTHERS.into_iter().enumerate() {
                    let (even, odd, minors) = (&a[top], &a[top + 1], [minors[q][r], minors[r][p], minors[p][q]]);
                    cofactors[top][j] = dot(lanes, [odd[p], odd[q], odd[r]], minors);
                    cofactors[top + 1][j] = lanes.neg(dot(lanes, [even[p], even[q], even[r]], minors));
                }
            }
            (dot(lanes, a[0], cofactors[0]), cofactors)
        },
    )
}
