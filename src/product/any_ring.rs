//! The methods that need only the operations of a ring.

use super::operands::Operands;
use super::{cantor_kaltofen, karatsuba, ntt, schoolbook, toom_cook};
use crate::matrix::PolyMatrix;
use crate::options::ProductMethod;
use crate::ring::Ring;

pub(super) fn multiply<R: Ring>(
    ring: &R,
    operands: &Operands<R::Element>,
    method: ProductMethod,
) -> PolyMatrix<R::Element> {
    debug_assert_ne!(method, ProductMethod::Split, "a split product needs a second plan");
    match method {
        ProductMethod::Karatsuba => operands.cut(karatsuba::multiply(ring, operands.a, operands.b)),
        ProductMethod::CantorKaltofen => operands.cut(cantor_kaltofen::multiply(ring, operands.a, operands.b)),
        ProductMethod::ToomCook => toom_cook::multiply(ring, operands),
        ProductMethod::Ntt => ntt::over_any_ring(ring, operands),
        _ => schoolbook::multiply(ring, operands),
    }
}
