//! Bases and normal forms, by their definitions.

use std::fmt::Debug;

use fastrand::Rng;
use polyadj::*;
use proptest::prelude::*;

use crate::inverses::gcd;
use crate::oracle::*;

fn subsets(count: usize, size: usize) -> Vec<Vec<usize>> {
    (0..1u32 << count)
        .filter(|set| set.count_ones() as usize == size)
        .map(|set| (0..count).filter(|i| set >> i & 1 == 1).collect())
        .collect()
}

fn minors_gcd<E: Clone>(field: Dynamic<E>, a: &PolyMatrix<E>, size: usize) -> Vec<E> {
    let pairs = subsets(a.rows(), size)
        .into_iter()
        .flat_map(|rows| subsets(a.columns(), size).into_iter().map(move |columns| (rows.clone(), columns)));
    pairs.fold(Vec::new(), |common, (rows, columns)| {
        gcd(&field, common, minor(&Naive(field), &entries(a), &rows, &columns))
    })
}

/// The rightmost entry of highest shifted degree in each nonzero row, with its degree.
fn pivots<E: Clone>(field: Dynamic<E>, a: &PolyMatrix<E>, shift: &[i64]) -> Vec<(usize, usize)> {
    let degree = |i, j| a.entry(i, j).unwrap().iter().rposition(|x| !field.is_zero(x));
    (0..a.rows())
        .map_while(|i| {
            (0..a.columns())
                .filter_map(|j| Some((j, degree(i, j)?)))
                .max_by_key(|&(j, degree)| degree as i64 + shift[j])
        })
        .collect()
}

fn assert_popov<E: Clone + Debug>(field: Dynamic<E>, form: &PolyMatrix<E>, shift: &[i64], rank: usize) {
    let pivots = pivots(field, form, shift);
    assert!(pivots.len() == rank && pivots.is_sorted_by(|a, b| a.0 < b.0), "{form:?}");
    for (i, &(j, degree)) in pivots.iter().enumerate() {
        assert!(field.equal(&form.entry(i, j).unwrap()[degree], &field.one()));
        assert!(
            (0..form.rows()).all(|k| k == i || form.entry(k, j).unwrap()[degree..].iter().all(|x| field.is_zero(x)))
        );
    }
}

fn check<E: Clone + Debug + PartialEq>(field: Dynamic<E>, rng: &mut Rng, [m, inner, n]: [usize; 3]) {
    let (naive, lengths) = (Naive(field), [rng.usize(1..4), rng.usize(1..3)]);
    let a = small(&field, rng, lengths[0], m, inner).mul(&field, &small(&field, rng, lengths[1], inner, n)).unwrap();
    let rank = (1..=m.min(n)).filter(|&size| !minors_gcd(field, &a, size).is_empty()).count();
    assert_eq!(a.rank(&field).unwrap(), rank);
    let [row_shift, shift] =
        [m, n].map(|count| (0..count).map(|_| [0, 0, 1, -3, 7, 1 << 40][rng.usize(..6)]).collect::<Vec<i64>>());

    let kernel = a.kernel(&field, Some(&row_shift)).unwrap();
    assert_eq!(kernel.mul(&field, &a).unwrap().length(), 0);
    assert_eq!((kernel.rows(), minors_gcd(field, &kernel, m - rank).len()), (m - rank, 1));
    assert_popov(field, &kernel, &row_shift, m - rank);
    assert!(kernel.is_reduced(&field, Some(&row_shift)).unwrap());

    let [weak, popov, hermite] =
        [a.weak_popov(&field, Some(&shift)), a.popov(&field, Some(&shift)), a.hermite(&field)].map(Result::unwrap);
    for NormalForm { form, transform, .. } in [&weak, &popov, &hermite] {
        assert_same(&naive, &schoolbook(&naive, &entries(transform), &entries(&a)), &entries(form), &a);
        assert_eq!(minors_gcd(field, transform, m).len(), 1);
        assert!(transform.is_unimodular(&field).unwrap());
    }
    assert_eq!(pivots(field, &weak.form, &shift), pivots(field, &popov.form, &shift));
    assert_popov(field, &popov.form, &shift, rank);
    assert_popov(field, &hermite.form, &(0..n as i64).map(|j| -1000 * j).collect::<Vec<_>>(), rank);
    assert!(
        weak.form.is_weak_popov(&field, Some(&shift)).unwrap()
            && popov.form.is_popov(&field, Some(&shift)).unwrap()
            && hermite.form.is_hermite(&field).unwrap()
    );
    assert_eq!(
        (a.is_popov(&field, Some(&shift)).unwrap(), a.is_hermite(&field).unwrap()),
        (a == popov.form, a == hermite.form)
    );

    let (invariants, mut product) = (a.smith(&field).unwrap(), naive.one());
    assert_eq!(invariants.len(), m.min(n));
    for (size, invariant) in (1..).zip(&invariants) {
        product = naive.mul(&product, invariant);
        assert!(naive.equal(&product, &minors_gcd(field, &a, size)), "{a:?}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn over_prime_fields(seed: u64, m in 0..6usize, inner in 0..5usize, n in 0..5usize, p in prop::sample::select(vec![2, 2, 3, P30, u64::MAX - 58])) {
        check(&modulo(p), &mut Rng::with_seed(seed), [m, inner, n]);
    }

    #[test]
    fn approximants(seed: u64, m in 0..5usize, n in 0..4usize, order in 0..70usize, p in prop::sample::select(vec![2, 5, P30])) {
        let (field, mut rng) = (modulo(p), Rng::with_seed(seed));
        let (length, shift): (usize, Vec<i64>) = (rng.usize(..80), (0..m).map(|_| rng.i64(-30..30)).collect());
        let f = random(&field, &mut rng, length, m, n);
        let basis = f.approximant_basis(&field, order, Some(&shift)).unwrap();
        prop_assert_eq!(basis.mul_truncated(&field, &f, order).unwrap().length(), 0);
        let pivots = pivots(&field, &basis, &shift);
        prop_assert!(pivots.iter().map(|pivot| pivot.0).eq(0..m));
        // The rows generate every approximant when they leave exactly the dimension of the image.
        let at = |row: usize, column: usize| (column / n).checked_sub(row / m).and_then(|k| f.entry(row % m, column % n).unwrap().get(k).copied()).unwrap_or(0);
        let linear = PolyMatrix::from_fn(1, m * order, n * order, |_, row, column| at(row, column));
        prop_assert_eq!(pivots.iter().map(|pivot| pivot.1).sum::<usize>(), linear.rank(&field).unwrap());
    }
}

proptest! {
    #![proptest_config(seeded(25))]

    #[test]
    fn over_rationals_and_big_primes(seed: u64, m in 0..5usize, inner in 1..4usize, n in 0..4usize) {
        check(&Rationals, &mut Rng::with_seed(seed), [m, inner, n]);
        check(&big_prime(), &mut Rng::with_seed(seed), [m, inner, n]);
    }
}

#[test]
fn unlucky_primes_do_not_reach_the_result() {
    let a = PolyMatrix::parse(&Rationals, "[[998244353 * 897581057 x + 1, 0], [0, x/880803841]]").unwrap();
    let expected = PolyMatrix::parse(&Rationals, "[[x + 1/(998244353 * 897581057), 0], [0, x]]").unwrap();
    assert_eq!(a.popov(&Rationals, None).unwrap().form, expected);
    assert_eq!(PolyMatrix::parse(&Rationals, "[[998244353 * 897581057 x]]").unwrap().rank(&Rationals).unwrap(), 1);
}

#[test]
fn other_rings_are_refused() {
    assert!(matches!(PolyMatrix::identity(&Integers, 2).hermite(&Integers), Err(Error::Unsupported(_))));
    assert!(matches!(PolyMatrix::identity(&modulo(6), 2).rank(&modulo(6)), Err(Error::Unsupported(_))));
    assert!(matches!(PolyMatrix::identity(&modulo(5), 2).popov(&modulo(5), Some(&[1])), Err(Error::Invalid(_))));
}

#[test]
fn normalising_takes_polynomially_many_steps() {
    let (field, steps) = (modulo(P30), std::sync::Arc::new(std::sync::atomic::AtomicUsize::new(0)));
    let text = random(&field, &mut Rng::with_seed(1), 5, 40, 36).to_text(&field, "x").unwrap();
    let a = AnyMatrix::parse(&text, Some(&"GF(998244353)[x]".parse().unwrap())).unwrap();
    // The hook is called at every step.
    let options = Options::new().on_progress(move |_| match steps.fetch_add(1, std::sync::atomic::Ordering::Relaxed) {
        ..1_000_000 => std::ops::ControlFlow::Continue(()),
        _ => std::ops::ControlFlow::Break(()),
    });
    for operation in [Operation::Popov, Operation::Hermite, Operation::Kernel] {
        a.verify(operation, &[], &a.run(operation, &[], &options).unwrap(), &options).unwrap();
    }
}
