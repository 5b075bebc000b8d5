//! The [`Ring`] trait, the further traits [`Equality`] and [`Units`], and the rings of numbers.

pub(crate) mod atoms;
mod axioms;
mod big_residues;
pub(crate) mod bignum;
mod builtin;
mod declared;
mod integers;
mod moduli;
mod queries;
mod rationals;
mod residues;
pub(crate) mod scale;
pub(crate) mod spelling;
mod step;
mod traits;

pub use axioms::check_axioms;
pub(crate) use builtin::{
    Boxed, Factored, Ground, OrderedTerms, Presentable, Presentation, Products, RingKind, SameType, Term, Variable,
    with_ground,
};
pub(crate) use declared::{declared_inverse, divides_up_to, inverse_of};
pub use integers::Integers;
pub(crate) use moduli::field;
pub use moduli::{BigIntegersMod, IntegersMod};
pub(crate) use queries::{check_elements, is_known_zero, kind, presented};
pub use rationals::Rationals;
pub use step::Step;
pub(crate) use traits::{DynRing, classical_product, power};
pub use traits::{Equality, Ring, Units};
