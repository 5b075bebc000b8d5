//! Minors over a user's ring. Nothing is known of its elements, so a plan costs the operations that it would count.

use super::{Minor, Sizes};
use crate::arith::Shape;
use crate::product::{self, Declarations};
use crate::route::outline::Cost;
use crate::route::planner::Query;
use crate::tuning::steps::OPAQUE_PRODUCT;

pub(super) struct Opaque {
    /// The degree that each row adds.
    slope: f64,
    bytes: f64,
    /// Without these, polynomials are taken to multiply by the schoolbook.
    declared: Option<Declarations>,
}

impl Opaque {
    pub fn new<E: Clone>(query: &Query<E>, bytes: f64) -> Self {
        let (degree, ring) = (query.degrees().det, query.over.ring);
        let declared = (degree > 0.0 && query.is_counted()).then(|| Declarations::of(ring, 2 * degree as usize + 1));
        Self { slope: degree / query.n() as f64, bytes, declared }
    }

    fn length(&self, minor: Minor) -> f64 {
        self.slope * minor.rows as f64 + 1.0
    }
}

impl Sizes for Opaque {
    fn product(&self, shape: Shape, left: Minor, right: Minor) -> f64 {
        let [left, right] = [left, right].map(|minor| self.length(minor));
        let planned = |declared| product::operations(declared, shape, left as usize, right as usize, 0..usize::MAX);
        OPAQUE_PRODUCT * self.declared.map_or(shape.volume() * left * right, planned)
    }

    fn bytes(&self, minor: Minor) -> f64 {
        self.bytes * self.length(minor)
    }
}

/// The cost of a method that is asked for `det(λI − A)`, and runs on `A` itself.
pub(crate) fn without_lambda<E: Clone>(query: &Query<E>, cost: &dyn Fn(&dyn Sizes) -> Cost) -> Cost {
    if query.is_counted() {
        return cost(&Opaque { slope: 0.0, bytes: size_of::<E>() as f64, declared: None });
    }
    // These sizes are of entries that hold λ, which gives one factor `n` too many.
    let Cost { nanoseconds, bytes, .. } = cost(query.sizes());
    Cost::new(nanoseconds / (query.n() as f64 + 1.0), bytes)
}
