//! What a user's ring declares, and the methods that it gets for that.

use fastrand::Rng;
use polyadj::experiment::Counting;
use polyadj::*;

use crate::oracle::*;

/// `Z/m` as a ring that the library does not know, and that declares only some of what it has.
#[derive(Clone, Copy)]
struct Declaring {
    ring: IntegersMod,
    /// It declares the inverses of the primes up to this, and of no other integer.
    primes_up_to: u64,
    has_roots: bool,
}

impl Declaring {
    fn inverses(m: u64, primes_up_to: u64) -> Self {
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
fn faddeev_runs_on_fractions() {
    let symbolic = "[[1/a, b, 2], [3, 1/(a + b), a], [b^2, 1, a/(b - 1)]]";
    let numeric = [("Q", "[[1/2, 2], [3, 5]]"), ("Q[x]", "[[x/2, x], [3, 5/7 + x]]")];
    for (ring, entries) in numeric.into_iter().chain(["Q(a,b)", "GF(5)(a,b)"].map(|ring| (ring, symbolic))) {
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

/// The multiplications of a job, after it has given what it gives over the library's own ring.
fn multiplications<T: PartialEq>(own: Declaring, job: impl Fn(&dyn Ring<Element = u64>) -> T) -> u64 {
    let ring = Counting::new(own);
    assert!(job(&ring) == job(&own.ring));
    ring.total().multiplications
}

#[test]
fn auto_takes_the_fewest_multiplications() {
    use Algorithm::{Auto, Berkowitz, Faddeev, Minors};
    for (primes_up_to, n) in [0, 5, 100].into_iter().flat_map(|primes| [3, 6, 7, 8, 12, 40, 64].map(|n| (primes, n))) {
        let (own, a) = (Declaring::inverses(P30, primes_up_to), constant(P30, n));
        let applies = |&algorithm: &Algorithm| match algorithm {
            Minors => n <= 12,
            Faddeev => n <= primes_up_to as usize + 1,
            _ => true,
        };
        let counts = [Auto, Berkowitz, Faddeev, Minors].into_iter().filter(applies).map(named).map(|options| {
            let det = multiplications(own, |ring| a.det_with(&ring, &options).unwrap().value);
            [det, multiplications(own, |ring| a.adjugate_with(&ring, &options).unwrap().value)]
        });
        let counts = Vec::from_iter(counts);
        assert!(counts.iter().all(|other| counts[0][0] <= other[0] && counts[0][1] <= other[1]), "{n}: {counts:?}");
    }
}

#[test]
fn dividing_by_small_integers_saves_half_of_berkowitzs_multiplications() {
    let (own, a) = (Declaring::inverses(P30, 128), constant(P30, 128));
    let [auto, berkowitz] = [Algorithm::Auto, Algorithm::Berkowitz]
        .map(|algorithm| multiplications(own, |ring| a.adjugate_with(&ring, &named(algorithm)).unwrap().value));
    assert!(2 * auto < berkowitz);
}

/// The counts cross between 256 and 512, as `paper-notes/experiments.md` shows.
#[test]
fn roots_of_unity_give_a_large_matrix_the_papers_algorithm() {
    let plan = |own: Declaring, n: usize| PolyMatrix::from(constant(P30, n)).plan_adjugate(&own).unwrap();
    let (bare, roots) = (Declaring::inverses(P30, 0), Declaring { has_roots: true, ..Declaring::inverses(P30, 0) });
    assert!(matches!(plan(roots, 512), Algorithm::KaltofenBlock | Algorithm::KaltofenHalfGcd));
    assert_eq!([plan(roots, 256), plan(bare, 512)], [Algorithm::Berkowitz; 2]);
    assert_eq!(plan(Declaring { has_roots: true, ..Declaring::inverses(65537, 0) }, 512), Algorithm::Berkowitz);
    assert_eq!(plan(Declaring { primes_up_to: 512, ..roots }, 512), Algorithm::Faddeev);
}

#[test]
fn a_users_field_gets_elimination() {
    let (field, n) = (Counting::new(modulo(7)), 30);
    let a = constant(7, n);
    let inverse = a.inverse_with(&field, &Options::new()).unwrap();
    assert_eq!((inverse.value, inverse.algorithm), (a.inverse(&modulo(7)).unwrap(), Algorithm::Elimination));
    assert!(field.total().multiplications < 2 * n.pow(3) as u64);
    let singular = Matrix::from_fn(n, n, |i, j| a[(i.max(1), j)]);
    assert!(matches!(singular.inverse(&field), Err(Error::Singular(_))));
}

#[test]
fn each_inverse_saves_products_of_polynomial_matrices() {
    let (ring, mut rng) = (modulo(P30), Rng::with_seed(1));
    let [a, b, long] = [9, 9, 17].map(|length| random(&ring, &mut rng, length, 48, 48));
    let counts = [0, 2, 100].map(|primes_up_to| {
        let own = Declaring::inverses(P30, primes_up_to);
        let whole = multiplications(own, |ring| a.mul(&ring, &b).unwrap());
        assert_eq!(whole, multiplications(own, |ring| a.mul_middle(&ring, &long, 8..17).unwrap()));
        whole as f64 / 48f64.powi(3)
    });
    // Karatsuba's method takes 43 products of coefficients, and the schemes 30, 27 and 17 with their evaluations.
    assert!(counts[0] < 34.0 && counts[1] < counts[0] && counts[2] < 22.0, "{counts:?}");
}

#[test]
fn schemes_are_right_for_any_lengths_and_degrees() {
    let mut rng = Rng::with_seed(1);
    for (m, primes_up_to) in [(0, 0), (3u64.pow(40), 2), (5u64.pow(27), 3), (P60, 100)] {
        let (ring, own) = (modulo(m), Declaring::inverses(m, primes_up_to));
        for _ in 0..25 {
            let [rows, inner, columns] = [(); 3].map(|()| [1, 2, 9, 20][rng.usize(..4)]);
            let [left, right] = [(); 2].map(|()| rng.usize(1..150).min(rng.usize(1..150)));
            let (a, b) = (random(&ring, &mut rng, left, rows, inner), random(&ring, &mut rng, right, inner, columns));
            let start = rng.usize(..left + right - 1);
            let degrees = start..start + rng.usize(1..left + right);
            assert!(a.mul_middle(&own, &b, degrees.clone()).unwrap() == a.mul_middle(&ring, &b, degrees).unwrap());
            let schemes = Options::new().product(ProductMethod::ToomCook);
            assert!(a.mul_with(&own, &b, &schemes).unwrap() == a.mul(&ring, &b).unwrap());
        }
    }
}

#[test]
fn a_half_spares_cantor_and_kaltofen_their_second_product() {
    let (ring, mut rng) = (modulo(3u64.pow(40)), Rng::with_seed(1));
    let [a, b] = [(); 2].map(|()| random(&ring, &mut rng, 250, 1, 1));
    let [nothing, half] = [0, 2].map(|primes_up_to| {
        let own = Counting::new(Declaring::inverses(3u64.pow(40), primes_up_to));
        let product = a.mul_with(&own, &b, &Options::new().product(ProductMethod::CantorKaltofen)).unwrap();
        assert!(product == a.mul(&ring, &b).unwrap());
        own.total().multiplications
    });
    assert!(2 * half < nothing);
}

#[test]
fn results_on_polynomials_have_their_true_degree_without_a_zero_test() {
    let (own, a) = (Declaring::inverses(P30, 12), random(&modulo(P30), &mut Rng::with_seed(1), 3, 12, 12));
    let expected = a.adjugate(&own.ring).unwrap();
    for algorithm in [Algorithm::Berkowitz, Algorithm::Faddeev] {
        assert!(a.adjugate_with(&own, &named(algorithm)).unwrap().value == expected, "{algorithm}");
    }
}

/// Its inverses of series cancel most of their top coefficients, and nothing can see that they have.
#[test]
fn the_papers_algorithm_on_polynomials_stays_short_without_a_zero_test() {
    let own = Declaring { has_roots: true, ..Declaring::inverses(P30, 0) };
    for algorithm in [Algorithm::KaltofenDivisionFree, Algorithm::KaltofenBlock, Algorithm::KaltofenHalfGcd] {
        let [small, large] = [4, 8].map(|n| {
            let a = random(&own.ring, &mut Rng::with_seed(1), 2, n, n);
            multiplications(own, |ring| a.adjugate_with(&ring, &named(algorithm)).unwrap().value)
        });
        assert!(large < 64 * small, "{algorithm}: {small} and then {large}");
    }
}
