//! Inverses, systems and transfer functions, by their definitions.

use std::fmt::Debug;

use fastrand::Rng;
use polyadj::*;
use proptest::prelude::*;

use crate::oracle::*;

/// Euclid's algorithm, by repeated subtraction of leading terms.
pub fn gcd<R: Units>(field: &R, mut a: Vec<R::Element>, mut b: Vec<R::Element>) -> Vec<R::Element> {
    loop {
        for list in [&mut a, &mut b] {
            while list.pop_if(|x| field.is_zero(x)).is_some() {}
        }
        if a.len() < b.len() {
            std::mem::swap(&mut a, &mut b);
        }
        let Some(lead) = b.last() else {
            return a.iter().map(|x| field.mul(x, &field.invert(a.last().unwrap()).unwrap())).collect();
        };
        let (factor, shift) = (field.mul(a.last().unwrap(), &field.invert(lead).unwrap()), a.len() - b.len());
        a[shift..].iter_mut().zip(&b).for_each(|(x, y)| *x = field.sub(x, &field.mul(&factor, y)));
    }
}

/// A matrix with two invariant factors that share `x + 1`, so that its inverse has something to cancel.
fn with_repeated_factor<R: Ring>(ring: &R, rng: &mut Rng, n: usize) -> PolyMatrix<R::Element> {
    let diagonal = PolyMatrix::from_fn(2, n, n, |k, i, j| {
        ring.integer(if i == j && (k == 0 || i < 3) { [2, 2, 1, 1, 1][i] } else { 0 })
    });
    small(ring, rng, 2, n, n).mul(ring, &diagonal).unwrap().mul(ring, &small(ring, rng, 1, n, n)).unwrap()
}

fn check_fraction<E: Clone + Debug>(
    ring: Dynamic<E>,
    a: &PolyMatrix<E>,
    b: &PolyMatrix<E>,
    fraction: Result<Fraction<PolyMatrix<E>, Vec<E>>>,
) -> Option<Vec<Vec<E>>> {
    let naive = Naive(ring);
    if naive.is_zero(&leibniz(&naive, &entries(a)).0) {
        assert!(matches!(fraction, Err(Error::Singular(_))));
        return None;
    }
    let Fraction { numerator, denominator, .. } = fraction.unwrap();
    assert_same(
        &naive,
        &schoolbook(&naive, &entries(a), &entries(&numerator)),
        &entries(b).map(|x| naive.mul(x, &denominator)),
        a,
    );
    Some([vec![denominator], entries(&numerator).into_entries()].concat())
}

fn check_over_field<E: Clone + Debug>(field: Dynamic<E>, rng: &mut Rng, n: usize, algorithm: Algorithm) {
    let (a, columns, options) =
        (with_repeated_factor(&field, rng, n), rng.usize(..3), Options::new().algorithm(algorithm));
    let b = small(&field, rng, 2, n, columns);
    for (right, fraction) in
        [(&PolyMatrix::identity(&field, n), a.inverse_with(&field, &options)), (&b, a.solve_with(&field, &b, &options))]
    {
        if let Some(all) = check_fraction(field, &a, right, fraction.map(|computed| computed.value)) {
            assert!(field.equal(all[0].last().unwrap(), &field.one()));
            assert_eq!(all.into_iter().reduce(|x, y| gcd(&field, x, y)).unwrap().len(), 1);
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn lowest_terms_over_fields(seed: u64, n in 0..5usize, algorithm in prop::sample::select(vec![Algorithm::Auto, Algorithm::Evaluation, Algorithm::Berkowitz, Algorithm::Kernel, Algorithm::Kaltofen])) {
        let mut rng = Rng::with_seed(seed);
        for p in [2, 3, 23, P30, P60] {
            check_over_field(&modulo(p), &mut rng, n, algorithm);
        }
        check_over_field(&big_prime(), &mut rng, n, algorithm);
        check_over_field(&Rationals, &mut rng, n.min(3), algorithm);
    }

    #[test]
    fn lowest_terms_over_the_integers(seed: u64, n in 1..5usize) {
        let a = with_repeated_factor(&Integers, &mut Rng::with_seed(seed), n);
        if let Some(all) = check_fraction(&Integers, &a, &PolyMatrix::identity(&Integers, n), a.inverse(&Integers)) {
            prop_assert!(*all[0].last().unwrap() > 0.into());
            prop_assert_eq!(all.iter().flatten().fold(0.into(), |common, x| num_integer::gcd(common, x.clone())), num_bigint::BigInt::from(1));
            let over_q = all.iter().map(|entry| entry.iter().map(|x| x.clone().into()).collect::<Vec<_>>());
            prop_assert_eq!(over_q.reduce(|x, y| gcd(&Rationals, x, y)).unwrap().len(), 1);
        }
    }

    #[test]
    fn series_inverses(seed: u64, n in 0..4usize, length in 1..12usize, order in 0..200usize, m in prop::sample::select(vec![2, 36, P30, 0])) {
        let (ring, mut rng) = (modulo(m), Rng::with_seed(seed));
        let a = random(&ring, &mut rng, length, n, n);
        let invertible = order == 0 || ring.invert(&leibniz(&ring, &a.evaluate(&ring, &0).unwrap()).0).is_some();
        match SeriesMatrix::new(a.clone(), order).inverse(&ring) {
            Ok(inverse) => prop_assert_eq!(a.mul_truncated(&ring, inverse.polynomial(), order).unwrap(), SeriesMatrix::new(PolyMatrix::identity(&ring, n), order).into_polynomial()),
            Err(error) => prop_assert!(!invertible && matches!(error, Error::Singular(_))),
        }
    }

    #[test]
    fn transfer_functions(seed: u64, n in 1..6usize, inputs in 1..3usize, outputs in 1..4usize) {
        let mut rng = Rng::with_seed(seed);
        let mut draw = |rows, columns| Matrix::from_fn(rows, columns, |_, _| num_rational::BigRational::new((rng.i64(-4..5) * rng.i64(0..2)).into(), rng.i64(1..4).into()));
        let [a, b, c, d] = [draw(n, n), draw(n, inputs), draw(outputs, n), draw(outputs, inputs)];
        let (transfer, s) = (a.transfer(&Rationals, &b, &c, Some(&d)).unwrap(), Rationals.integer(1000));
        let (det, adjugate) = leibniz(&Rationals, &Matrix::from_fn(n, n, |i, j| if i == j { &s - &a[(i, j)] } else { -&a[(i, j)] }));
        let through = schoolbook(&Rationals, &c, &schoolbook(&Rationals, &adjugate, &b));
        let denominator = transfer.denominator.iter().rev().fold(Rationals.zero(), |sum, x| sum * &s + x);
        prop_assert_eq!(transfer.numerator.evaluate(&Rationals, &s).unwrap(), Matrix::from_fn(outputs, inputs, |i, j| (&through[(i, j)] / &det + &d[(i, j)]) * &denominator));
    }
}

#[test]
fn a_long_common_factor_goes_through_the_half_gcd() {
    for p in [2, P30] {
        let (field, mut rng) = (modulo(p), Rng::with_seed(p));
        let [common, f, g] = [9000, 9000, 8800].map(|length| random(&field, &mut rng, length, 1, 1));
        let solution = common.mul(&field, &f).unwrap().solve(&field, &common.mul(&field, &g).unwrap()).unwrap();
        let shared = gcd(&field, f.coefficients().to_vec(), g.coefficients().to_vec());
        assert_eq!(solution.denominator.len() + shared.len() - 1, f.clone().trimmed(&field).length());
        let denominator = PolyMatrix::new(solution.denominator.len(), 1, 1, solution.denominator).unwrap();
        assert_eq!(solution.numerator.mul(&field, &f).unwrap(), denominator.mul(&field, &g).unwrap());
    }
}

#[test]
fn long_quotients_go_through_the_half_gcd() {
    // The gcd of x^a − 1 and x^b − 1 is x^gcd(a, b) − 1.
    for (a, b, common) in [(9000, 6300, 900), (6765, 4181, 1), (8190, 8188, 2), (12000, 3003, 3), (7000, 6993, 7)] {
        for field in [modulo(3), modulo(P30), modulo(P60)] {
            let [a, b] = [a, b].map(|degree| PolyMatrix::parse(&field, &format!("[[x^{degree} - 1]]")).unwrap());
            assert_eq!(a.solve(&field, &b).unwrap().denominator.len(), a.length() - common);
        }
    }
}

#[test]
fn a_factor_that_exists_only_modulo_the_first_primes_is_not_cancelled() {
    let a =
        PolyMatrix::parse(&Integers, "[[x (x + 2), 0], [0, (x + 2) (x + 998244353 * 897581057 * 880803841)]]").unwrap();
    assert_eq!(a.inverse(&Integers).unwrap().denominator.len(), 4);
}

fn inverse_of(ring: &str, text: &str) -> Result<[String; 2]> {
    let report = AnyMatrix::parse(text, Some(&ring.parse()?))?.run(Operation::Inverse, &[], &Options::new())?;
    Ok(["numerator", "denominator"].map(|name| report.part(name).unwrap().matrix().unwrap().entry(0, 0).unwrap()))
}

#[test]
fn units_and_zero_divisors_of_every_ring() {
    for (ring, text, numerator, denominator) in [
        ("Z/12[t,t^-1]", "[[8t + 3]]", "3 + 8*t^-1", "1"),
        ("Z/6", "[[4, 3], [3, 4]]", "4", "1"),
        ("Z/8[x]", "[[1 + 2x]]", "4*x^2 + 6*x + 1", "1"),
        ("Z/6[x]", "[[2 + 3x]]", "1", "3*x + 2"),
        ("Z/4[x,y]", "[[1 + 2x*y]]", "2*x*y + 1", "1"),
        ("Z[t,t^-1]", "[[-t^3]]", "-t^-3", "1"),
        ("Z[t,t^-1]", "[[2t]]", "1", "2*t"),
        ("Q[a]/(a^2-10)", "[[a + 3]]", "a - 3", "1"),
        ("Z[a]/(a^2-10)", "[[a + 1]]", "1", "a + 1"),
        ("Z[x]/(x^3)", "[[1 - x]]", "x^2 + x + 1", "1"),
        ("Z[x]/(x^3)", "[[2 - x]]", "1", "-x + 2"),
        ("Q[a]/(a^2-1)[x]", "[[(a + 1)x + a - 1]]", "1", "a*x + x + a - 1"),
        ("Q[e]/(e^2-2*e+1)[x]", "[[1 + (e - 1)x]]", "-e*x + x + 1", "1"),
        ("Z/1", "[[0]]", "0", "0"),
    ] {
        assert_eq!(inverse_of(ring, text).unwrap(), [numerator, denominator], "{ring}");
    }
    for (ring, text, shown) in [
        ("Z/26", "[[2, 1], [4, 9]]", "14"),
        ("Z/6[D]", "[[2 + 4D]]", "4*D + 2"),
        ("Q[a]/(a^2-1)", "[[a + 1]]", "a + 1"),
        ("Z[x]/(x^3)", "[[x]]", "x"),
        ("Z[a,b]", "[[a, b], [a, b]]", "0"),
    ] {
        assert!(
            matches!(inverse_of(ring, text), Err(Error::Singular(message)) if message.contains(&format!("is {shown}")) && message.contains("adjugate")),
            "{ring}"
        );
    }
}
