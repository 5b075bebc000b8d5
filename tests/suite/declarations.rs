//! What a user's ring declares, and the methods that it gets for that.

use fastrand::Rng;
use polyadj::experiment::Counting;
use polyadj::*;

use crate::oracle::*;

/// `Z/m` as a ring that the library does not know, and that declares only some of what it has.
#[derive(Clone, Copy)]
pub struct Declaring {
    ring: IntegersMod,
    /// It declares the inverses of the primes up to this, and of no other integer.
    primes_up_to: u64,
    has_roots: bool,
}

impl Declaring {
    pub fn inverses(m: u64, primes_up_to: u64) -> Self {
        Self { ring: modulo(m), primes_up_to, has_roots: false }
    }
}

impl Ring for Declaring {
    type Element = u64;

    fn zero(&self) -> u64 {
        0
    }

    fn one(&self) -> u64 {
        self.ring.one()
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.ring.add(a, b)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.ring.sub(a, b)
    }

    fn neg(&self, a: &u64) -> u64 {
        self.ring.neg(a)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.ring.mul(a, b)
    }

    fn integer_inverse(&self, n: u64) -> Option<u64> {
        (n <= self.primes_up_to && (2..n).all(|k| !n.is_multiple_of(k))).then(|| self.ring.invert(&n))?
    }

    fn root_of_unity(&self, log_order: u32) -> Option<(u64, u64)> {
        self.has_roots.then(|| self.ring.root_of_unity(log_order))?
    }
}

fn constant(m: u64, n: usize) -> Matrix<u64> {
    let (ring, mut rng) = (modulo(m), Rng::with_seed(n as u64));
    Matrix::from_fn(n, n, |_, _| ring.integer(rng.i64(..)))
}

fn named(algorithm: Algorithm) -> Options {
    Options::new().algorithm(algorithm)
}

#[test]
fn faddeev_is_right_for_every_length_of_its_last_block() {
    // The second modulus is composite, and the matrices over it have zero divisors for entries.
    for (m, factor) in [(P30, 1), (41 * 41 * 43, 41)] {
        let (ring, own) = (modulo(m), Declaring::inverses(m, 40));
        for n in (0..=18).chain([25, 26, 40]) {
            let mut a = constant(m, n);
            (0..n).for_each(|j| a[(0, j)] = if n % 3 == 0 { a[(n - 1, j)] } else { ring.mul(&a[(0, j)], &factor) });
            let (faddeev, expected) = (named(Algorithm::Faddeev), a.adjugate(&ring).unwrap());
            assert_eq!(a.adjugate_with(&own, &faddeev).unwrap().value, expected);
            assert_eq!(a.det_with(&own, &faddeev).unwrap().value, expected.det);
            assert_eq!(a.charpoly_with(&own, &faddeev).unwrap().value, a.charpoly(&ring).unwrap());
        }
    }
}

#[test]
fn faddeev_is_refused_from_the_first_integer_without_an_inverse() {
    let runs = |ring: &dyn Ring<Element = u64>, n: usize| match Matrix::identity(&ring, n)
        .det_with(&ring, &named(Algorithm::Faddeev))
    {
        Err(Error::Unsupported(_)) => false,
        det => det.unwrap().value == 1,
    };
    let only_roots = Declaring { has_roots: true, ..Declaring::inverses(P30, 0) };
    let rings: [(&dyn Ring<Element = u64>, usize); 4] =
        [(&modulo(7 * 11), 6), (&Declaring::inverses(P30, 0), 1), (&Declaring::inverses(P30, 7), 10), (&only_roots, 2)];
    for (ring, largest) in rings {
        assert!(runs(ring, largest) && !runs(ring, largest + 1));
    }
}

#[test]
fn a_ring_on_a_users_ring_has_its_inverses() {
    let own = Declaring::inverses(P30, 5);
    let duals = Quotient::new(own, "e", vec![0, 0, 1]).unwrap();
    let a = constant(P30, 5).map(|&x| vec![x, x / 7]);
    let det = a.det_with(&duals, &named(Algorithm::Faddeev)).unwrap().value;
    assert_eq!(det, leibniz(&Quotient::new(modulo(P30), "e", vec![0, 0, 1]).unwrap(), &a).0);
}

#[cfg(feature = "cli")]
#[test]
fn faddeev_runs_over_fields_of_fractions() {
    for ring in ["Q(a,b)", "GF(5)(a,b)"] {
        let entries = "[[1/a, b, 2], [3, 1/(a + b), a], [b^2, 1, a/(b - 1)]]";
        let [faddeev, auto] = ["faddeev", "auto"].map(|algorithm| {
            ["adjugate", "inverse", "charpoly"]
                .map(|command| crate::binary::succeed(&[command, "--ring", ring, "--algorithm", algorithm], entries))
        });
        assert_eq!(faddeev, auto);
    }
}

#[test]
fn faddeev_takes_two_root_n_matrix_products() {
    let ring = Counting::new(Declaring::inverses(P30, 64));
    constant(P30, 64).adjugate_with(&ring, &named(Algorithm::Faddeev)).unwrap();
    assert!(ring.total().multiplications < 2 * 8 * 64u64.pow(3));
}
