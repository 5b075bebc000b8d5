//! Every step and every fallback over every kind of ring, against Laplace's formula.
//!
//! The thresholds are shrunk and the steps' times are drawn at random, so that small matrices take all the routes.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::sync::{Arc, Mutex};

use fastrand::Rng;
use num_bigint::{BigInt, BigUint};

use super::offers::{any_ring, free_tower};
use super::planner::{Offer, Offers, OffersEachPrime};
use super::{Over, Problem, route};
use crate::arith::Want;
use crate::inverse::problems;
use crate::matrix::{Builder, Matrix, Solution, Stored};
use crate::ring::{BigIntegersMod, Integers, IntegersMod, Presentable, Rationals, Ring, Units};
use crate::tower::erased::erase;
use crate::tower::{FractionField, Multivariate, Quotient, WordField};
use crate::trial::Trial;
use crate::tuning::Thresholds;
use crate::{Algorithm, AnyRing, Error, Options, Result};

type Entries<E> = Matrix<Vec<E>>;

/// Schoolbook arithmetic on polynomials with no zeros at the top.
struct Oracle<'a, E>(&'a dyn Units<Element = E>);

impl<E: Clone + Debug> Oracle<'_, E> {
    fn trimmed(&self, mut a: Vec<E>) -> Vec<E> {
        while a.pop_if(|top| self.0.is_zero(top)).is_some() {}
        a
    }

    /// `sum ± a·b`.
    fn add_product(&self, mut sum: Vec<E>, negate: bool, a: &[E], b: &[E]) -> Vec<E> {
        sum.resize(sum.len().max(a.len() + b.len()), self.0.zero());
        for (i, j) in ndarray::indices((a.len(), b.len())) {
            let product = self.0.mul(&a[i], &b[j]);
            sum[i + j] = if negate { self.0.sub(&sum[i + j], &product) } else { self.0.add(&sum[i + j], &product) };
        }
        self.trimmed(sum)
    }

    fn minor(&self, a: &Entries<E>, rows: &[usize], columns: &[usize]) -> Vec<E> {
        let Some((&i, below)) = rows.split_first() else { return self.trimmed(vec![self.0.one()]) };
        (0..columns.len()).filter(|&k| !a[(i, columns[k])].is_empty()).fold(Vec::new(), |sum, k| {
            let rest = self.minor(a, below, &[&columns[..k], &columns[k + 1..]].concat());
            self.add_product(sum, k % 2 == 1, &a[(i, columns[k])], &rest)
        })
    }

    /// The determinant and the wanted minors.
    fn minors(&self, a: &Entries<E>, want: Want) -> (Vec<E>, Entries<E>) {
        let n = a.rows() - want.border().0;
        let (all, (rows, columns)) = (Vec::from_iter(0..n), want.dimensions(n));
        let without = |line: usize| Vec::from_iter((0..n).filter(|&other| other != line));
        let with = |line: usize| [&all[..], &[n + line]].concat();
        let minor = |i: usize, j: usize| match want {
            Want::Adjugate => {
                self.add_product(vec![], (i + j) % 2 == 1, &self.minor(a, &without(j), &without(i)), &[self.0.one()])
            }
            _ => self.minor(a, &with(i), &with(j)),
        };
        (self.minor(a, &all, &all), Matrix::from_fn(rows, columns, minor))
    }

    /// Whether `a·b = c·d`.
    fn crosses(&self, [a, b, c, d]: [&[E]; 4]) -> bool {
        self.add_product(self.add_product(Vec::new(), false, a, b), true, c, d).is_empty()
    }

    fn agrees(&self, got: &Solution<E>, (scalar, matrix): &(Vec<E>, Entries<E>), as_ratio: bool) -> bool {
        let one = [self.0.one()];
        let (own, theirs) = if as_ratio { (&got.scalar[..], &scalar[..]) } else { (&one[..], &one[..]) };
        let entry =
            |(i, j): (usize, usize)| self.crosses([&got.matrix.entry(i, j).unwrap(), theirs, &matrix[(i, j)], own]);
        got.matrix.view().dimensions() == (matrix.rows(), matrix.columns())
            && self.crosses([&got.scalar, theirs, scalar, own])
            && ndarray::indices(got.matrix.view().dimensions()).into_iter().all(entry)
    }

    fn stored<'s>(&self, a: &Entries<E>) -> Stored<'s, E> {
        let mut builder = Builder::new(self.0);
        ndarray::indices((a.rows(), a.columns())).into_iter().for_each(|(i, j)| builder.push(i, j, a[(i, j)].clone()));
        builder.finish(a.rows(), a.columns())
    }

    fn entries(&self, a: &Stored<E>) -> Entries<E> {
        Matrix::from_fn(a.rows(), a.columns(), |i, j| self.trimmed(a.entry(i, j).cloned().collect()))
    }
}

struct Harness {
    rng: Rng,
    trial: Trial,
}

impl Harness {
    fn options(&mut self, algorithm: Algorithm) -> Options {
        let thresholds = Thresholds {
            worth_planning: 0.0,
            prune: false,
            split_size: 2,
            sparse_size: 1,
            sparse_fill: 1.0,
            krylov_field: 0.0,
            early_primes: 0.0,
        };
        let trial = Trial { dice: Some(Arc::new(Mutex::new(self.rng.fork()))), ..self.trial.clone() };
        Options { thresholds, trial, ..Options::new().algorithm(algorithm).seed(self.rng.u64(..)) }
    }

    /// Dense, scattered, banded, in blocks, block triangular or singular, with its rows and columns perhaps shuffled.
    fn square<E: Clone + Debug>(
        &mut self,
        oracle: &Oracle<E>,
        n: usize,
        entry: &dyn Fn(&mut Rng) -> Vec<E>,
    ) -> Entries<E> {
        let (rng, mut orders) = (&mut self.rng, [0, 1].map(|_| Vec::from_iter(0..n)));
        let (shape, size) = (rng.usize(usize::from(n > 4)..7), rng.usize(1..4));
        let repeated = entry(rng);
        let mut a = Matrix::from_fn(n, n, |i, j| {
            let nonzero = match shape {
                0 => true,
                1 => rng.usize(..n) < 2,
                2 | 5 => i.abs_diff(j) <= 1,
                3 => i / size == j / size,
                4 => i / size == j / size || j < i && rng.bool(),
                _ => return if i == j { repeated.clone() } else { Vec::new() },
            };
            if nonzero { entry(rng) } else { Vec::new() }
        });
        if shape == 5 && n > 1 {
            (0..n).for_each(|j| a[(1, j)] = a[(0, j)].clone());
        }
        orders.iter_mut().for_each(|order| {
            if rng.bool() {
                rng.shuffle(order)
            }
        });
        Matrix::from_fn(n, n, |i, j| oracle.trimmed(a[(orders[0][i], orders[1][j])].clone()))
    }

    /// The coefficients are small integers plus one of the `generators`.
    fn check<E: Clone + Debug>(
        &mut self,
        ring: &dyn Units<Element = E>,
        generators: &[E],
        largest: usize,
        rounds: usize,
    ) {
        let (oracle, over) = (Oracle(ring), Over { ring, units: Some(ring) });
        for round in 0..rounds {
            let (n, longest) = (round % (largest + 1), self.rng.usize(1..=3));
            let coefficient =
                |rng: &mut Rng| ring.add(&ring.integer(rng.i64(-2..=2)), &generators[rng.usize(..generators.len())]);
            let entry = |longest: usize| {
                move |rng: &mut Rng| (0..rng.usize(1..=longest)).map(|_| coefficient(rng)).collect::<Vec<E>>()
            };
            let [a, constant, descriptor] =
                [longest, 1, 1].map(|longest| oracle.stored(&self.square(&oracle, n, &entry(longest))));
            let mut part = |rows: usize, columns: usize, longest: usize| {
                let draw = |_, _| if self.rng.usize(..3) > 0 { entry(longest)(&mut self.rng) } else { Vec::new() };
                oracle.stored(&Matrix::from_fn(rows, columns, draw))
            };
            let (right, b, c, d) = (part(n, 1 + round % 2, longest), part(n, 2, 1), part(1, n, 1), part(1, 2, 1));
            let parts = [Some(&b), Some(&c), Some(&d), (round % 3 == 0).then_some(&descriptor)];
            let transfer = problems::transfer(over, &constant, parts).unwrap();
            let problems = [
                Problem::new(a.borrowed(), Want::Det),
                Problem::new(a.borrowed(), Want::Adjugate),
                Problem::new(transfer.matrix.borrowed(), transfer.want),
                problems::charpoly(over, &constant).unwrap(),
                problems::inverse(over, a.borrowed()).unwrap(),
                problems::solve(over, &a, &right).unwrap(),
                transfer.borrowed(),
            ];
            // A field of fractions holds every variable of a fraction.
            let fractions = ring.builtin().is_some_and(|ring| ring.presentation().fractions);
            let posed =
                |problem: &&Problem<E>| !fractions || problem.is_constant() || problem.goal == super::Goal::Minors;
            problems.iter().filter(posed).for_each(|problem| self.check_problem(&oracle, problem));
        }
    }

    fn check_problem<E: Clone + Debug>(&mut self, oracle: &Oracle<E>, problem: &Problem<E>) {
        let (over, a) = (Over { ring: oracle.0, units: Some(oracle.0) }, oracle.entries(&problem.matrix));
        let (expected, fraction) = (oracle.minors(&a, problem.want), problem.goal == super::Goal::LowestTerms);
        let singular = fraction && oracle.0.share_an_annihilator(&expected.0);
        let mut named = Algorithm::ALL[self.rng.usize(1..Algorithm::ALL.len())];
        // The paper's series swell on symbolic entries.
        if named.name().starts_with("kaltofen") && problem.n() > 2 && !oracle.0.builtin().unwrap().is_numeric() {
            named = Algorithm::Bareiss;
        }
        let mut first: Option<Solution<E>> = None;
        for algorithm in [Algorithm::Auto, Algorithm::Auto, Algorithm::Auto, named] {
            let options = self.options(algorithm);
            let mut plan = String::new();
            let solved: Result<_> = options.run(|job| {
                let route = route(over, problem.borrowed(), &options)?;
                plan = format!("{:#?} on {a:?} for {:?}", route.outline.lines(), problem.want);
                route.execute(job)
            });
            let got = match solved {
                Err(Error::Unsupported(_)) if algorithm != Algorithm::Auto => continue,
                Err(Error::Singular(_)) if singular => continue,
                solved => solved.unwrap().value,
            };
            assert!(!singular && oracle.agrees(&got, &expected, fraction), "{plan}");
            // A fraction has one form, whatever the route.
            let form = first.get_or_insert_with(|| got.map(Clone::clone));
            assert!(oracle.agrees(&got, &(form.scalar.clone(), form.matrix.to_entries(&oracle.0)), false), "{plan}");
        }
    }
}

fn names<E: Clone>(offer: Offer<E>) -> Vec<&'static str> {
    offer.steps.iter().map(|step| step.name).collect()
}

#[test]
fn every_step_and_every_fallback_is_right() {
    let mut harness = Harness { rng: Rng::with_seed(1), trial: Trial::default() };
    for m in [2, 7, 13, 257, 998_244_353, (1 << 31) - 1, (1 << 60) - 93, u64::MAX - 58, 1, 36, 0] {
        let ring = IntegersMod::new(m).unwrap_or(IntegersMod::wrapping());
        harness.check(&ring, &[0, 0, ring.reduce(0x9e37_79b9_7f4a_7c15)], 7, 48);
    }
    let long = BigInt::from(-7).pow(45);
    harness.check(&Integers, &[BigInt::ZERO], 7, 96);
    harness.check(&Integers, &[BigInt::ZERO, 998_244_353.into(), long.clone()], 6, 56);
    let fractions = [(0, 1), (1, 3), (-7, 1000), (9, 625), (1 << 40, 1)]
        .map(|(top, bottom): (i64, i64)| crate::ring::bignum::fraction(top.into(), &bottom.into()));
    harness.check(&Rationals, &fractions, 5, 60);
    for m in [(BigUint::from(1u8) << 89u8) - 1u8, BigUint::from(6u8).pow(30)] {
        let ring = BigIntegersMod::new(m).unwrap();
        harness.check(&ring, &[BigInt::ZERO, ring.reduce(&long)], 5, 24);
    }
    let towers = [
        (erase(Multivariate::new(Integers, ["a", "b"]).unwrap()), "[[0, a, b]]"),
        (erase(Multivariate::new(Rationals, ["a", "b", "c"]).unwrap()), "[[0, a/3, b*c, c^2 - a]]"),
        (erase(Multivariate::new(IntegersMod::new(13).unwrap(), ["a", "b"]).unwrap()), "[[0, a, a*b]]"),
        (erase(Multivariate::laurent(IntegersMod::new(12).unwrap(), ["t"]).unwrap()), "[[0, t^-1, 8t]]"),
        (erase(Quotient::new(IntegersMod::new(2).unwrap(), "a", vec![1, 1, 0, 1]).unwrap()), "[[0, a, a^2]]"),
        (
            erase(Quotient::new(Integers, "a", vec![(-3).into(), 1.into(), 0.into(), 1.into()]).unwrap()),
            "[[0, a, 99a^2]]",
        ),
        (
            erase(Quotient::new(Rationals, "a", [&fractions[1..3], &[Rationals.one()]].concat()).unwrap()),
            "[[0, a/7, 1/2]]",
        ),
    ];
    for (ring, generators) in towers {
        let generators = Matrix::parse(&ring, generators).unwrap().into_entries();
        harness.check(&*ring, &generators, 5, 18);
    }
    let fields = ["Q[a,b]", "GF(3)[a]", "Q[a][b]/(b^2+a^2-1)"].map(|name| {
        FractionField::new(name.parse::<AnyRing>().unwrap().fraction_field().unwrap().presentation()).unwrap()
    });
    for field in &fields {
        let last = field.spare() - 1;
        let variable = |v: usize| field.settled(field.free.monomial((0..=last).map(|w| i64::from(w == v))));
        let [a, b] = [0, last].map(variable);
        let over_sum = |x, y| field.mul(x, &field.invert(&field.add(y, &field.one())).unwrap());
        harness.check(field, &[field.zero(), field.zero(), b.clone(), over_sum(&a, &b), over_sum(&b, &a)], 3, 24);
    }
    let finite = [(2, vec![1, 1, 1]), (5, vec![3, 3, 0, 1])].map(|(p, relation)| {
        let field = WordField::new(&Quotient::new(IntegersMod::new(p).unwrap(), "a", relation).unwrap().presentation())
            .unwrap();
        harness.check(&field, &[0, field.numbered(p), field.numbered(p * p - 1)], 6, 42);
        field
    });

    let ran = harness.trial.ran.lock().unwrap().clone();
    let offered = [
        names(IntegersMod::wrapping().offer()),
        names(IntegersMod::offer_each_prime()),
        names(Integers.offer()),
        names(BigIntegersMod::new(BigUint::from(5u8)).unwrap().offer()),
        names(Rationals.offer()),
        names(finite[0].offer()),
        names(any_ring::<u64>()),
        names(free_tower::<u64>()),
        names(fields[0].free.polynomials.offer()),
        names(fields[0].offer()),
        names(fields[2].offer()),
    ];
    let never_ran: BTreeSet<_> = offered.concat().into_iter().filter(|&name| !ran.contains(&(name, true))).collect();
    assert_eq!(never_ran, BTreeSet::new());
    let fallible = harness.trial.fallible.lock().unwrap().clone();
    let never_failed: BTreeSet<_> = fallible.into_iter().filter(|&name| !ran.contains(&(name, false))).collect();
    assert_eq!(never_failed, BTreeSet::new());
}
