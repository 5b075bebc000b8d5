//! The steps that each ring offers. A new method is one line here.
//!
//! A ring that is none of the four rings of numbers gets [`any_ring`], so a new one needs no line at all.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::methods::{
    bareiss, berkowitz, dixon, elimination, empty, evaluation, faddeev, field_points, gauss, hessenberg, interpolation,
    kaltofen, kernel, krylov, minors, sparse, sweep, tiny,
};
use super::planner::Role::{Empty, Finish, Method, Named, Passage, Shortcut};
use super::planner::{Offer, Offers, OffersEachPrime, Query, Step};
use super::reductions::{
    blocks, border, clearing, denominators, divisor, lift, lowest_terms, one_denominator, packing, primes, relations,
    series, splitting, substitution, triangular, words,
};
use super::sizes::{Sizes, finite, numbers, symbolic};
use crate::options::Algorithm::*;
use crate::packed::PackedRing;
use crate::ring::{BigIntegersMod, Boxed, Integers, IntegersMod, Rationals};
use crate::tower::{FractionField, WordField};

/// A list of steps, each named as its function.
macro_rules! steps {
    ($($role:expr => $plan:path,)*) => { vec![$(Step { name: stringify!($plan), role: $role, plan: $plan }),*] };
}

/// Puts the steps that are a ring's own between those that every ring has.
fn around<'e, E: Clone + 'e>(own: Vec<Step<'e, E>>, sizes: fn(&Query<'_, 'e, E>) -> Box<dyn Sizes>) -> Offer<'e, E> {
    let mut steps = steps![
        Empty => empty::plan,
        Shortcut => blocks::plan,
        Method(Minors) => minors::plan,
    ];
    steps.extend(own);
    steps.extend(steps![
        Method(Faddeev) => faddeev::plan,
        Shortcut => triangular::plan,
        Named(Kaltofen) => kaltofen::plan_with_divisions,
        Named(KaltofenDivisionFree) => kaltofen::plan_division_free,
        Named(KaltofenFullSeries) => kaltofen::plan_division_free,
        Named(KaltofenBlock) => kaltofen::plan_division_free,
        Method(KaltofenHalfGcd) => kaltofen::plan_division_free,
        Passage => border::plan,
    ]);
    Offer { steps, sizes }
}

fn over_a_prime_field() -> Vec<Step<'static, u64>> {
    steps![
        Method(Evaluation) => evaluation::plan,
        Method(Elimination) => elimination::plan_words,
        Method(Kernel) => kernel::plan,
        Method(Hessenberg) => hessenberg::plan,
        Method(Krylov) => krylov::plan,
        Method(Sparse) => sparse::plan,
        Passage => series::plan,
    ]
}

impl OffersEachPrime for IntegersMod {
    fn offer_each_prime() -> Offer<'static, u64> {
        let mut steps = over_a_prime_field();
        steps.extend(steps![Passage => border::plan,]);
        Offer { steps, sizes: numbers::of_words }
    }
}

impl Offers for IntegersMod {
    fn offer(&self) -> Offer<'static, u64> {
        let mut own = over_a_prime_field();
        own.extend(steps![
            Finish => lowest_terms::plan,
            Named(Berkowitz) => berkowitz::plan,
            Named(Bareiss) => packing::plan,
            Passage => lift::plan_words,
        ]);
        let mut offer = around(own, numbers::of_words);
        offer.steps.insert(0, steps![Shortcut => tiny::plan,].remove(0));
        offer
    }
}

impl Offers for Integers {
    fn offer(&self) -> Offer<'static, BigInt> {
        let own = steps![
            Finish => lowest_terms::plan,
            Method(Berkowitz) => berkowitz::plan,
            Named(Bareiss) => packing::plan,
            Passage => primes::plan,
            Method(Dixon) => dixon::plan,
            Method(Dixon) => divisor::plan,
        ];
        around(own, numbers::of_integers)
    }
}

impl Offers for BigIntegersMod {
    fn offer(&self) -> Offer<'static, BigInt> {
        let own = steps![
            Finish => lowest_terms::plan,
            Method(Berkowitz) => berkowitz::plan,
            Method(Elimination) => elimination::plan_big,
            Named(Bareiss) => packing::plan,
            Passage => lift::plan_big,
        ];
        around(own, numbers::of_big_residues)
    }
}

impl Offers for Rationals {
    fn offer(&self) -> Offer<'static, BigRational> {
        let steps = steps![
            Empty => empty::plan,
            Passage => denominators::plan,
            Finish => denominators::plan,
            Finish => lowest_terms::plan_after_divisions,
            Named(Kaltofen) => kaltofen::plan_with_divisions,
            Named(Berkowitz) => berkowitz::plan_charpoly,
            Named(KaltofenDivisionFree) => kaltofen::plan_charpoly,
            Named(KaltofenFullSeries) => kaltofen::plan_charpoly,
            Named(Kaltofen) => border::plan,
            Named(Faddeev) => faddeev::plan,
            Named(Faddeev) => border::plan,
        ];
        Offer { steps, sizes: numbers::of_rationals }
    }
}

impl Offers for WordField {
    fn offer(&self) -> Offer<'static, u64> {
        let own = steps![
            Finish => lowest_terms::plan,
            Method(Elimination) => sweep::plan,
            Method(Evaluation) => field_points::plan,
            Method(Kernel) => kernel::plan_in_field,
            Named(Berkowitz) => berkowitz::plan,
            Named(Bareiss) => packing::plan,
            Passage => substitution::plan,
        ];
        around(own, finite::of_word_field)
    }
}

impl Offers for PackedRing {
    fn offer(&self) -> Offer<'static, Boxed> {
        let own = steps![
            Method(Evaluation) => interpolation::plan,
            Passage => substitution::plan,
            Method(Berkowitz) => berkowitz::plan,
        ];
        let mut offer = around(own, symbolic::of_packed);
        // Its estimate is the quickest to make for a large sparse matrix, so it comes straight after the blocks.
        offer.steps.splice(2..2, steps![Method(Bareiss) => bareiss::plan,]);
        offer
    }
}

impl Offers for FractionField {
    fn offer(&self) -> Offer<'static, Boxed> {
        let mut steps = steps![
            Empty => empty::plan,
            Finish => one_denominator::plan,
        ];
        steps.extend(if self.relations.is_empty() {
            steps![
                Shortcut => blocks::plan,
                Passage => clearing::plan,
                Method(Elimination) => gauss::plan,
                Named(Kaltofen) => kaltofen::plan_with_divisions,
                Named(Kaltofen) => border::plan,
                Named(Faddeev) => faddeev::plan,
                Named(Faddeev) => border::plan,
            ]
        } else {
            steps![Passage => relations::plan,]
        });
        Offer { steps, sizes: symbolic::of_fractions }
    }
}

/// A tower with no relation, for a method that packed polynomials do better.
pub(super) fn free_tower<'e, E: Clone + 'e>() -> Offer<'e, E> {
    let steps = steps![
        Empty => empty::plan,
        Finish => lowest_terms::plan,
        Passage => packing::plan,
        Method(Berkowitz) => berkowitz::plan_charpoly,
    ];
    Offer { steps, sizes: symbolic::of_any_ring }
}

/// A tower of this crate, or a user's ring.
pub(super) fn any_ring<'e, E: Clone + 'e>() -> Offer<'e, E> {
    let own = steps![
        Finish => lowest_terms::plan,
        Passage => words::plan,
        Passage => splitting::plan,
        Method(Berkowitz) => berkowitz::plan,
        Method(Elimination) => sweep::plan,
        Method(Bareiss) => packing::plan,
        Passage => substitution::plan,
    ];
    around(own, symbolic::of_any_ring)
}
