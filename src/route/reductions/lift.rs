//! A problem over `Z/m` as one over `Z`, for a modulus that is composite, too large, or too small to have the points.

use std::sync::Arc;

use num_bigint::BigInt;

use super::multimodular::Multimodular;
use crate::arith::{cost, has_points, primes};
use crate::options::Algorithm;
use crate::ring::{Integers, Ring, RingKind, kind};
use crate::route::outline::{Cost, Outline};
use crate::route::plan::Plan;
use crate::route::planner::Query;
use crate::route::problem::{Goal, Over};
use crate::structure::bounds;
use crate::tuning;

/// Lifted from a composite modulus the kernel method would run, but not at the cost that its name promises.
fn allowed<E: Clone>(query: &Query<E>) -> bool {
    query.terms.algorithm.may_take_primes() && (query.terms.algorithm != Algorithm::Kernel || query.over.is_field())
}

pub(crate) fn plan_words(query: &Query<u64>) -> Option<Plan<'static, u64>> {
    let (ring, a, terms, lengths) = (query.over.words(), &query.problem.matrix, query.terms, query.lengths());
    let points = lengths.points().max(a.length());
    let direct = query.over.is_field() && (terms.algorithm == Algorithm::Kernel || has_points(ring.modulus, points));
    let passes = primes::count(query.n() as f64 * (ring.modulus() as f64 / 2.0).log2().max(0.5));
    let least = a.coefficients().len() as f64 * (passes * cost::narrow().word + tuning::BIG_CALL)
        + lengths.outputs() * passes * cost::chosen().wide.word
        + tuning::SETUP;
    if !allowed(query) || direct && !terms.divisible || terms.shared(least) > terms.budget {
        return None;
    }
    // Residues between −m/2 and m/2 keep the bound small.
    let centred = |&x: &u64| if x <= ring.neg(&x) { x.into() } else { -BigInt::from(ring.neg(&x)) };
    let lifted = query.problem.of(a.with_coefficients(a.coefficients().iter().map(centred).collect()));
    let bits = bounds::bits(&lifted.matrix, query.n()).of_all(lifted.want);
    let each = Arc::new(Multimodular::new(terms, &lifted, lengths, [bits; 2])?);
    let combining =
        Cost::new(primes::count(bits) * cost::chosen().wide.word, size_of::<u64>() as f64).times(lengths.outputs());
    let mut outline = each.outline(format!("lift to Z, and take {}", each.text()), combining);
    outline.cost =
        outline.cost + Cost::new(tuning::BIG_CALL, size_of::<BigInt>() as f64).times(a.coefficients().len() as f64);
    let units = each.units(terms, &lifted);
    let mut plan = Plan::composite(each.algorithm(), outline, move |_, _, job| {
        Ok(each.all_images(&lifted, job)?.map(|images| each.solution(images.into_residues(ring.modulus))))
    });
    plan.units = units;
    Some(plan)
}

pub(crate) fn plan_big(query: &Query<BigInt>) -> Option<Plan<'static, BigInt>> {
    let RingKind::BigResidues(ring, _) = kind(&query.over.ring) else { return None };
    let (ring, lifted) = (ring.clone(), query.problem.borrowed().with_goal(Goal::Minors));
    let child = allowed(query).then(|| query.terms.plan_over(&Integers, &lifted))??;
    let reductions = Cost::new(4.0 * tuning::BIG_CALL, crate::arith::cost::big_bytes(ring.modulus().bits() as f64));
    let outline = Outline::new("lift to Z", child.cost() + reductions.times(query.outputs()));
    Some(Plan::reduction(outline, child, move |child, _, problem, job| {
        let solved = child.run(Over::units(&Integers), &problem.borrowed().with_goal(Goal::Minors), job)?;
        Ok(solved.map(|solution| solution.map(|x| ring.reduce(x))))
    }))
}
