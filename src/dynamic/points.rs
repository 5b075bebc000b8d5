//! A matrix at a random point of a large field.

use num_bigint::{BigInt, BigUint};
use num_traits::Pow;

use super::edit::Edit;
use super::{AnyMatrix, AnyRing, Input, ring};
use crate::arith::primes;
use crate::error::{Error, Result};
use crate::options::Job;
use crate::poly::conway;
use crate::ring::{Ground, Presentation, Units, Variable};
use crate::tuning::SHIFT_DRAWS;

/// A point's coordinates are drawn from at least two to this power.
const POINT_BITS: u64 = 24;

impl AnyRing {
    /// The ground, or `Q` for `Z`, with the variables that have a relation before any that has none.
    fn numbers(&self) -> Presentation {
        let ground = if self.0.ground == Ground::Integers { Ground::Rationals } else { self.0.ground.clone() };
        let algebraic = self.0.variables.iter().take_while(|variable| variable.relation.is_some());
        Presentation { variables: algebraic.cloned().collect(), ..ground.into() }
    }

    pub(super) fn has_a_field_of_numbers(&self) -> Result<bool> {
        let numbers = self.numbers();
        Ok(numbers.ground.is_field() && (numbers.variables.is_empty() || ring::tower(&numbers)?.is_field()))
    }

    /// A field that holds the images of those numbers, and the degree of the generator that it adds to them, or 1.
    fn field_of_points(&self) -> Result<(AnyRing, usize)> {
        let mut field = self.numbers();
        let p = match &field.ground {
            Ground::Residues(p) if p.bits() <= POINT_BITS => p.clone(),
            Ground::Rationals if field.variables.is_empty() => {
                return Ok((AnyRing::checked(Ground::Residues(primes::TYPICAL.into()).into()), 1));
            }
            _ => return Ok((AnyRing::checked(field), 1)),
        };
        // A relation over GF(p) stays irreducible over a field whose degree is coprime to its own.
        let degree_of =
            |(v, variable): (usize, &Variable)| Some(variable.relation.as_ref()?.last()?.exponents[v] as u64);
        let degrees: Vec<u64> = field.variables.iter().enumerate().filter_map(degree_of).collect();
        let suits = |&degree: &u64| machine_prime::is_prime(degree) && degrees.iter().all(|own| own % degree != 0);
        let degree = (POINT_BITS.div_ceil(p.bits() - 1)..).find(suits).expect("the primes do not end");
        let order: BigUint = Pow::pow(&p, degree);
        let (_, relation) = conway::default_relation(&order)?.expect("it is a prime's power");
        let name = self.variables().fold(String::from("_"), |name, taken| name + &"_".repeat(taken.len()));
        field.adjoin_root(&name, &relation);
        Ok((AnyRing::checked(field), degree as usize))
    }
}

impl AnyMatrix {
    /// `None` where a relation ties the free variables, or if every draw meets a pole. The numbers are a field.
    pub(super) fn at_a_random_point(&self, job: Job) -> Result<Option<Self>> {
        let (kept, mut rng) = (self.ring.numbers().variables.len(), job.rng());
        let free = &self.ring.0.variables[kept..];
        if free.iter().any(|variable| variable.relation.is_some()) {
            return Ok(None);
        }
        let (field, degree) = self.ring.field_of_points()?;
        let names: Vec<String> = field.variables().skip(kept).map(String::from).collect();
        for _ in 0..SHIFT_DRAWS {
            let mut coordinate = |_| {
                let term = |k: usize| (vec![k as i64; names.len()], BigInt::from(rng.u64(..1 << POINT_BITS)).into());
                let input =
                    Input::from_sparse_terms(names.clone(), 1, 1, vec![((0, 0), (0..degree).map(term).collect())])?;
                Self::from_input(input, &field, &job.options.limits)
            };
            let point = free.iter().map(&mut coordinate).collect::<Result<Vec<_>>>()?;
            match Self::edited(&point, Edit::Evaluate { source: self.backend.source(), kept }) {
                Err(Error::Singular(_) | Error::Invalid(_)) => {}
                value => return value.map(Some),
            }
        }
        Ok(None)
    }
}
