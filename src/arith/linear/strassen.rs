//! Winograd's form of Strassen's product: seven half-size products and fifteen sums.

use ndarray::{ArrayView2, ArrayViewMut2, Axis, s};

use crate::arith::lanes::slices;
use crate::arith::lanes::table::{Table, grid_mut, row, row_mut};
use crate::arith::lanes::vector::{Lanes, with_lanes};
use crate::arith::linear::matmul;
use crate::arith::{Modulus, unit_costs};
use crate::tuning::kernels;

/// The modulus that a product with this inner dimension is computed in. A small even one has no narrow lanes,
/// but its sums of products are exact modulo a larger odd number, which has.
pub(crate) fn working_modulus(modulus: Modulus, inner: usize) -> Modulus {
    const ODD: u64 = (1 << 30) - 1;
    if !modulus.is_narrow() && (modulus.largest() as f64).powi(2) * (inner as f64) < ODD as f64 {
        modulus.sibling(ODD)
    } else {
        modulus
    }
}

/// `product = left·right`, for residues of any modulus.
pub(crate) fn matrix_product(modulus: Modulus, left: ArrayView2<u64>, right: ArrayView2<u64>, product: &mut [u64]) {
    let working = working_modulus(modulus, left.ncols());
    let target = grid_mut(product, left.nrows(), right.ncols());
    with_lanes!(working, |lanes| exact_product(lanes, left, right, target, cutoff_of(lanes)));
    if working.get() != modulus.get() {
        slices::reduce(modulus, product);
    }
}

/// It halves while every dimension is at least `cutoff`. Zeros pad each so that its halves are even.
pub(crate) fn exact_product<F: Lanes>(
    lanes: F,
    left: ArrayView2<u64>,
    right: ArrayView2<u64>,
    product: ArrayViewMut2<u64>,
    cutoff: usize,
) {
    let (modulus, dimensions) = (lanes.modulus(), [left.nrows(), left.ncols(), right.ncols()]);
    let levels = (0..).take_while(|level| dimensions.iter().all(|size| size >> level >= cutoff)).count();
    if levels == 0 {
        return matmul::classical(
            lanes,
            matmul::left_operand(lanes, left, modulus.one()).view(),
            right,
            false,
            product,
        );
    }
    let [rows, inner, columns] = dimensions.map(|size| size.next_multiple_of(1 << levels));
    let [mut a, mut b, mut c] =
        [(rows, inner), (inner, columns), (rows, columns)].map(|(r, c)| Table::new(modulus, r, c));
    for i in 0..left.nrows() {
        slices::scale_into(lanes, row(&left, i), lanes.radix(), row_mut(&mut a.view_mut::<F::Word>(), i));
    }
    slices::copy(lanes, right, b.view_mut::<F::Word>());
    multiply(lanes, a.view(), b.view(), c.view_mut(), cutoff);
    slices::copy(lanes, c.view::<F::Word>().slice(s![..dimensions[0], ..dimensions[2]]), product);
}

/// The least dimension at which a level pays: it saves `n³/8` products, and makes 19 passes over `n²/4` words.
pub(crate) fn cutoff_of<F: Lanes>(lanes: F) -> usize {
    let units = unit_costs::units(lanes.modulus());
    (kernels::STRASSEN_PASSES * units.word / units.multiply_add) as usize
}

fn quarters<W>(matrix: ArrayView2<'_, W>) -> [ArrayView2<'_, W>; 4] {
    let (rows, columns) = matrix.dim();
    let (top, bottom) = matrix.split_at(Axis(0), rows / 2);
    let ((a, b), (c, d)) = (top.split_at(Axis(1), columns / 2), bottom.split_at(Axis(1), columns / 2));
    [a, b, c, d]
}

/// `product = left·right / R`, halving while every dimension is even and at least `cutoff`.
pub(crate) fn multiply<F: Lanes>(
    lanes: F,
    left: ArrayView2<F::Word>,
    right: ArrayView2<F::Word>,
    product: ArrayViewMut2<F::Word>,
    cutoff: usize,
) {
    let (rows, (inner, columns)) = (left.nrows(), right.dim());
    if [rows, inner, columns].iter().any(|&size| size < cutoff || size % 2 == 1) {
        return matmul::classical(lanes, left, right, false, product);
    }
    let ([a11, a12, a21, a22], [b11, b12, b21, b22]) = (quarters(left), quarters(right));
    let (top, bottom) = product.split_at(Axis(0), rows / 2);
    let ((mut c11, mut c12), (mut c21, mut c22)) =
        (top.split_at(Axis(1), columns / 2), bottom.split_at(Axis(1), columns / 2));
    let mut tables =
        [(rows, inner), (inner, columns), (rows, columns)].map(|(r, c)| Table::new(lanes.modulus(), r / 2, c / 2));
    let [mut s, mut t, mut p] = tables.each_mut().map(Table::view_mut::<F::Word>);

    let times = |a: ArrayView2<F::Word>, b: ArrayView2<F::Word>, c: &mut ArrayViewMut2<F::Word>| {
        multiply(lanes, a, b, c.view_mut(), cutoff);
    };
    let update = |x: &mut ArrayViewMut2<F::Word>, op: slices::Update, y: ArrayView2<F::Word>| {
        (0..y.nrows()).for_each(|i| slices::update(lanes, row_mut(x, i), op, row(&y, i)));
    };
    use slices::Update::{Add, Assign, Subtract, SubtractFrom};

    update(&mut s, Assign, a11);
    update(&mut s, Subtract, a21);
    update(&mut t, Assign, b22);
    update(&mut t, Subtract, b12);
    times(s.view(), t.view(), &mut c21);
    update(&mut s, Assign, a21);
    update(&mut s, Add, a22);
    update(&mut t, Assign, b12);
    update(&mut t, Subtract, b11);
    times(s.view(), t.view(), &mut c22);
    update(&mut s, Subtract, a11);
    update(&mut t, SubtractFrom, b22);
    times(s.view(), t.view(), &mut c12);
    times(a11, b11, &mut p);
    update(&mut c12, Add, p.view());
    update(&mut c21, Add, c12.view());
    update(&mut c12, Add, c22.view());
    update(&mut c22, Add, c21.view());
    update(&mut s, SubtractFrom, a12);
    times(s.view(), b22, &mut c11);
    update(&mut c12, Add, c11.view());
    update(&mut t, Subtract, b21);
    times(a22, t.view(), &mut c11);
    update(&mut c21, Subtract, c11.view());
    times(a12, b21, &mut c11);
    update(&mut c11, Add, p.view());
}
