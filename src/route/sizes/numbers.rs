//! Minors over the rings of numbers, whose degrees and bits grow in proportion to their rows.

use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Minor, Sizes};
use crate::arith::{Shape, cost};
use crate::product;
use crate::ring::{IntegersMod, RingKind, kind};
use crate::route::planner::Query;
use crate::structure::bounds;
use crate::tuning::{self, steps::RATIONAL_OVER_INTEGER};

/// The degree that each row adds.
fn slope<E: Clone>(query: &Query<E>) -> f64 {
    query.degrees().det / query.n() as f64
}

fn length(slope: f64, minor: Minor) -> usize {
    (slope * minor.rows as f64).round() as usize + 1
}

struct Words {
    ring: IntegersMod,
    slope: f64,
}

pub(crate) fn of_words(query: &Query<u64>) -> Box<dyn Sizes> {
    Box::new(Words { ring: query.over.words(), slope: slope(query) })
}

impl Sizes for Words {
    fn product(&self, shape: Shape, left: Minor, right: Minor) -> f64 {
        let [left, right] = [left, right].map(|minor| length(self.slope, minor));
        let copies = (shape.left() * left + shape.right() * right) as f64 * tuning::SCALAR;
        let calls = if self.slope > 0.0 { 3.0 * tuning::CALL } else { tuning::CALL / 4.0 };
        product::estimate(&self.ring, shape, left, right) + copies + calls
    }

    fn bytes(&self, minor: Minor) -> f64 {
        (size_of::<u64>() * length(self.slope, minor)) as f64
    }
}

struct BigNumbers {
    slope: f64,
    /// The bits that each row adds.
    bits: f64,
    /// Those of the modulus, if there is one.
    most_bits: f64,
    /// What fractions cost, next to integers.
    factor: f64,
}

pub(crate) fn of_integers(query: &Query<BigInt>) -> Box<dyn Sizes> {
    let bits = query.bits().det / query.n() as f64;
    Box::new(BigNumbers { slope: slope(query), bits, most_bits: f64::INFINITY, factor: 1.0 })
}

pub(crate) fn of_big_residues(query: &Query<BigInt>) -> Box<dyn Sizes> {
    let bits = match kind(&query.over.ring) {
        RingKind::BigResidues(residues, _) => residues.modulus().bits() as f64,
        _ => bounds::log_norm(query.problem.matrix.coefficients().iter()),
    };
    Box::new(BigNumbers { slope: slope(query), bits, most_bits: bits, factor: 2.0 })
}

pub(crate) fn of_rationals(query: &Query<BigRational>) -> Box<dyn Sizes> {
    let sizes = query.problem.matrix.coefficients().iter().map(|x| x.numer().bits() + x.denom().bits());
    let bits = sizes.max().unwrap_or(0) as f64 + (query.n() as f64).log2();
    Box::new(BigNumbers { slope: slope(query), bits, most_bits: f64::INFINITY, factor: RATIONAL_OVER_INTEGER })
}

impl BigNumbers {
    fn bits(&self, minor: Minor) -> f64 {
        (self.bits * minor.rows as f64).min(self.most_bits)
    }
}

impl Sizes for BigNumbers {
    /// The less of the schoolbook product and that modulo primes.
    fn product(&self, shape: Shape, left: Minor, right: Minor) -> f64 {
        let [left_length, right_length] = [left, right].map(|minor| length(self.slope, minor) as f64);
        let pairs = shape.volume() * left_length * right_length;
        let direct = pairs * cost::big_multiply_add(self.bits(left), self.bits(right));
        let (points, entries) = (left_length + right_length, (shape.left() + shape.right() + shape.product()) as f64);
        let each = points * (entries * (points.log2() * cost::narrow().butterfly + tuning::SCALAR))
            + points * shape.volume() * cost::narrow().butterfly
            + 2.0 * tuning::SETUP;
        let modular = cost::with_primes(each, self.bits(left) + self.bits(right), points * shape.product() as f64);
        let calls = if self.slope > 0.0 { 3.0 * tuning::CALL } else { tuning::CALL / 4.0 };
        self.factor * direct.min(modular) + calls
    }

    fn bytes(&self, minor: Minor) -> f64 {
        length(self.slope, minor) as f64 * cost::big_bytes(self.bits(minor))
    }
}
