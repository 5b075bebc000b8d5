//! Every product method against the schoolbook product.

use std::fmt::Debug;

use fastrand::Rng;
use polyadj::experiment::Counting;
use polyadj::num_bigint::BigInt;
use polyadj::*;
use proptest::prelude::*;

use crate::oracle::*;

fn check<E: Clone + Debug>(
    ring: Dynamic<E>,
    a: &PolyMatrix<E>,
    b: &PolyMatrix<E>,
    methods: &[ProductMethod],
    rng: &mut Rng,
) {
    let (naive, expected) = (Naive(ring), schoolbook(&Naive(ring), &entries(a), &entries(b)));
    for &method in methods {
        let options = if rng.bool() {
            Options::new().product(method).block_length(rng.usize(1..40))
        } else {
            Options::new().product(method)
        };
        assert_same(&naive, &entries(&a.mul_with(&ring, b, &options).unwrap()), &expected, method);
        assert!(method == ProductMethod::Auto || a.plan_mul(&ring, b, &options).unwrap().method() == method);
    }
    let whole = a.length() + b.length();
    let (start, end) = (rng.usize(..=whole), rng.usize(..=whole + 1));
    let middle = expected.map(|entry| entry.iter().take(end).skip(start).cloned().collect());
    assert_same(&naive, &entries(&a.mul_middle(&ring, b, start..end).unwrap()), &middle, (start, end));
}

fn operands<R: Ring>(ring: &R, rng: &mut Rng, longest: usize) -> [PolyMatrix<R::Element>; 2] {
    let [rows, inner, columns] = [(); 3].map(|()| [0, 1, 1, 2, 3, 3, 5, 9][rng.usize(..8)]);
    let [left, right] = [(); 2].map(|()| if rng.bool() { rng.usize(..6) } else { rng.usize(..longest) });
    [random(ring, rng, left, rows, inner), random(ring, rng, right, inner, columns)]
}

const ANY_RING: [ProductMethod; 6] = [
    ProductMethod::Auto,
    ProductMethod::Schoolbook,
    ProductMethod::Karatsuba,
    ProductMethod::CantorKaltofen,
    ProductMethod::Split,
    ProductMethod::ToomCook,
];

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn over_words(seed: u64, m in prop::sample::select(vec![1, 2, 36, 65521, P30, (1 << 31) - 1, P60, u64::MAX - 58, 0])) {
        let (ring, mut rng) = (modulo(m), Rng::with_seed(seed));
        let [a, b] = operands(&ring, &mut rng, 90);
        check(&ring, &a, &b, ProductMethod::ALL, &mut rng);
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn over_big_numbers(seed: u64) {
        let mut rng = Rng::with_seed(seed);
        let [a, b] = operands(&Integers, &mut rng, 25);
        let a = a.map(|x| x.pow(seed as u32 % 4 + 1));
        check(&Integers, &a, &b, ProductMethod::ALL, &mut rng);
        let [p, q] = [&a, &b].map(|operand| operand.map(|x| num_rational::BigRational::new(x % 1000, rng.i64(1..5).into())));
        check(&Rationals, &p, &q, ProductMethod::ALL, &mut rng);
        let ring = big_prime();
        check(&ring, &a.map(|x| ring.reduce(x)), &b.map(|x| ring.reduce(x)), ProductMethod::ALL, &mut rng);
    }

    #[test]
    fn over_rings_that_the_library_does_not_know(seed: u64) {
        let mut rng = Rng::with_seed(seed);
        let [a, b] = operands(&modulo(P30), &mut rng, 70);
        check(&Counting::new(modulo(P30)), &a, &b, &[&ANY_RING[..], &[ProductMethod::Ntt]].concat(), &mut rng);
        let ring = Quotient::new(modulo(P30), "i", vec![1, 0, 1]).unwrap();
        check(&ring, &a.map(|&x| vec![x, 1]), &b.map(|&x| vec![x / 2, x]), &ANY_RING[..3], &mut rng);
    }
}

#[test]
fn cantor_kaltofen_needs_neither_a_half_nor_a_third() {
    let (ring, mut rng) = (modulo(6u64.pow(20)), Rng::with_seed(1));
    for length in [17, 28, 82, 130, 250, 700, 2500] {
        let [a, b] = [(); 2].map(|()| random(&ring, &mut rng, length, 1, 1));
        check(&ring, &a, &b, &[ProductMethod::CantorKaltofen], &mut rng);
    }
}

#[test]
fn the_floating_transform_is_exact_on_the_largest_operands() {
    let fft = Options::new().product(ProductMethod::Fft);
    for (inner, length) in [(1, 1 << 14), (1, 100), (40, 300), (500, 2)] {
        // With all coefficients equal, or alternating, the energy gathers at one point and the product is known.
        for (bits, alternate) in (1..=64).step_by(3).flat_map(|bits| [(bits, false), (bits, true)]) {
            let largest = (BigInt::from(1) << bits) - 1;
            let signed = |k: usize, x: BigInt| if alternate && k % 2 == 1 { -x } else { x };
            let a = PolyMatrix::from_fn(length, 1, inner, |k, _, _| signed(k, BigInt::clone(&largest)));
            let expected = PolyMatrix::from_fn(2 * length - 1, 1, 1, |k, _, _| {
                signed(k, &largest * &largest * inner * (k + 1).min(2 * length - 1 - k))
            });
            assert!(a.mul_with(&Integers, &a.transpose(), &fft).unwrap() == expected, "{bits} bits");
        }
        for ring in [2, 65521, P30, u64::MAX - 58, 0].map(modulo) {
            let a = PolyMatrix::from_fn(length, 1, inner, |_, _, _| (ring.modulus() / 2) as u64);
            assert!(
                a.mul_with(&ring, &a.transpose(), &fft).unwrap()
                    == a.mul_with(&ring, &a.transpose(), &Options::new().product(ProductMethod::Ntt)).unwrap()
            );
        }
    }
}

#[test]
fn large_products_agree_across_methods() {
    // These reach threads, several groups of blocks, and a level of Strassen's product.
    for (m, [rows, inner, columns], [left, right]) in [
        (P30, [20, 33, 17], [5, 900]),
        (P60, [17, 20, 33], [700, 3]),
        (P30, [1, 1, 1], [40, 90_000]),
        (P60, [512; 3], [1, 2]),
    ] {
        let (ring, mut rng) = (modulo(m), Rng::with_seed(m));
        let (a, b) = (random(&ring, &mut rng, left, rows, inner), random(&ring, &mut rng, right, inner, columns));
        let [expected, others @ ..] = [ProductMethod::Schoolbook, ProductMethod::Split, ProductMethod::Ntt]
            .map(|method| a.mul_with(&ring, &b, &Options::new().product(method)).unwrap());
        assert!(others.iter().all(|product| *product == expected));
        let middle = a.mul_middle(&ring, &b, 1..(left + right) / 2).unwrap();
        assert!(expected.coefficients()[rows * columns..].starts_with(middle.coefficients()));
    }
}

#[test]
fn a_mismatch_shows_both_shapes() {
    let a = PolyMatrix::from_fn(1, 2, 3, |_, _, _| 1);
    assert_eq!(
        a.mul(&modulo(5), &a).unwrap_err().to_string(),
        "the shapes do not match: cannot multiply a 2 × 3 and a 2 × 3 matrix"
    );
}

#[test]
fn series_keep_their_true_degree() {
    let ring = Counting::new(modulo(12));
    let z = SeriesMatrix::new(PolyMatrix::from_fn(2, 2, 2, |k, i, j| (k + i + j) as u64), 4);
    let square = z.mul(&ring, &z).unwrap();
    assert_eq!(square.add(&ring, &z).unwrap().polynomial().length(), 3);
    assert_eq!(square.mul(&ring, &square).unwrap().polynomial().length(), 4);
    assert_eq!(square.clone().truncate(2).mul(&ring, &square).unwrap().order(), 2);
}
