//! Conversions to and from `ndarray`. They move the buffer when its layout allows.

use ndarray::{Array, Array2, Array3, ArrayView3, Dimension};

use super::{Matrix, PolyMatrix};

fn row_major<E, D: Dimension>(array: Array<E, D>) -> Vec<E> {
    if !array.is_standard_layout() {
        return array.into_iter().collect();
    }
    let length = array.len();
    let (mut buffer, offset) = array.into_raw_vec_and_offset();
    buffer.drain(..offset.unwrap_or(0));
    buffer.truncate(length);
    buffer
}

/// From the shape `(degree + 1, rows, columns)`, lowest degree first.
///
/// ```
/// use polyadj::{PolyMatrix, ndarray::{Array3, array}};
///
/// let coefficients = array![[[1u64, 2]], [[3, 4]]];
/// let a = PolyMatrix::from(coefficients.clone());
/// assert_eq!(a.entry(0, 1), Some(vec![2, 4]));
/// assert_eq!(Array3::from(a), coefficients);
/// ```
impl<E> From<Array3<E>> for PolyMatrix<E> {
    fn from(array: Array3<E>) -> Self {
        let (length, rows, columns) = array.dim();
        Self::from_parts(rows, columns, length, row_major(array))
    }
}

/// To the shape `(degree + 1, rows, columns)`, lowest degree first.
impl<E> From<PolyMatrix<E>> for Array3<E> {
    fn from(matrix: PolyMatrix<E>) -> Self {
        Self::from_shape_vec((matrix.length, matrix.rows, matrix.columns), matrix.data)
            .expect("the buffer has this shape")
    }
}

/// To the shape `(degree + 1, rows, columns)`, lowest degree first.
impl<'a, E> From<&'a PolyMatrix<E>> for ArrayView3<'a, E> {
    fn from(matrix: &'a PolyMatrix<E>) -> Self {
        Self::from_shape((matrix.length, matrix.rows, matrix.columns), &matrix.data).expect("the buffer has this shape")
    }
}

impl<E> From<Array2<E>> for Matrix<E> {
    fn from(array: Array2<E>) -> Self {
        Self { rows: array.nrows(), columns: array.ncols(), entries: row_major(array) }
    }
}

impl<E> From<Matrix<E>> for Array2<E> {
    fn from(matrix: Matrix<E>) -> Self {
        Self::from_shape_vec((matrix.rows, matrix.columns), matrix.entries).expect("the buffer has this shape")
    }
}
