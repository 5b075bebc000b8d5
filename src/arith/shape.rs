//! The dimensions of a matrix product.

/// The dimensions of a product: `rows × inner` times `inner × columns`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The rows of the left operand, and of the product.
    pub rows: usize,
    /// The columns of the left operand, and the rows of the right one.
    pub inner: usize,
    /// The columns of the right operand, and of the product.
    pub columns: usize,
}

impl Shape {
    /// The entries of the left operand.
    pub(crate) fn left(self) -> usize {
        self.rows * self.inner
    }

    /// The entries of the right operand.
    pub(crate) fn right(self) -> usize {
        self.inner * self.columns
    }

    /// The entries of the product.
    pub(crate) fn product(self) -> usize {
        self.rows * self.columns
    }

    /// The multiplications of the classical method.
    pub(crate) fn volume(self) -> f64 {
        self.left() as f64 * self.columns as f64
    }
}

/// Where an operand stands in a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    /// The left and the right operand, given the one on this side and the other. It is its own inverse.
    pub fn arrange<T>(self, this: T, other: T) -> (T, T) {
        match self {
            Self::Left => (this, other),
            Self::Right => (other, this),
        }
    }
}
