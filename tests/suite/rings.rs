//! The axiom suite, on this crate's rings and on broken ones.

use polyadj::*;

use crate::oracle::*;

fn check<E: Clone>(ring: Dynamic<E>, samples: &str) {
    check_axioms(&ring, Matrix::parse(&ring, &format!("[[{samples}]]")).unwrap().entries()).unwrap();
}

#[test]
fn every_ring_is_one() {
    for m in [1, 2, 12, 65521, P30, P60, u64::MAX, 0] {
        check(&modulo(m), "2, -3, 7^50, 2^63");
    }
    check(&big_prime(), "2, -3, 7^50");
    check(&Integers, "2, -3, 7^50");
    check(&Rationals, "2, -1/3, 5/6, 7^50/10");
    check(&Polynomials::new(modulo(12), "x").unwrap(), "6x, 2x^2 + 5, (x + 1)^40");
    check(&Multivariate::laurent(Integers, ["a", "b"]).unwrap(), "a - b, a^-1 + b + 1, a b^-2");
    check(
        &Quotient::new(modulo(9), "a", (0..40).map(|k| k % 9).chain([1]).collect()).unwrap(),
        "a^39 + 3, (a + 1)^38, a^1000000",
    );
    let nested = Multivariate::new(
        Quotient::new(
            Polynomials::new(Integers, "t").unwrap(),
            "r",
            vec![vec![0.into(), (-1).into()], vec![], vec![1.into()]],
        )
        .unwrap(),
        ["u"],
    )
    .unwrap();
    check(&nested, "r u + t, r^3 - u^2");
    assert_eq!(Matrix::parse(&nested, "[[r^2]]").unwrap(), Matrix::parse(&nested, "[[t]]").unwrap());
}

/// `Z/7`, with one thing wrong.
struct Broken(&'static str);

impl Ring for Broken {
    type Element = i64;

    fn zero(&self) -> i64 {
        0
    }

    fn one(&self) -> i64 {
        1
    }

    fn add(&self, a: &i64, b: &i64) -> i64 {
        (a + b) % 7
    }

    fn sub(&self, a: &i64, b: &i64) -> i64 {
        (a + 7 - b) % 7
    }

    fn neg(&self, a: &i64) -> i64 {
        (7 - a) % 7
    }

    fn mul(&self, a: &i64, b: &i64) -> i64 {
        (a * b + i64::from(self.0 == "a·" && (*a, *b) == (2, 3))) % 7
    }

    fn dot(&self, a: &[i64], b: &[i64]) -> i64 {
        a.iter().zip(b).skip((self.0 == "dot").into()).map(|(x, y)| x * y).sum::<i64>() % 7
    }

    fn integer_inverse(&self, n: u64) -> Option<i64> {
        let inverse = (1..7).find(|k| k * n as i64 % 7 == 1);
        inverse.or((self.0 == "integer_inverse").then_some(0))
    }

    fn root_of_unity(&self, log_order: u32) -> Option<(i64, i64)> {
        (log_order == 1 || self.0 == "root_of_unity").then_some((6, 4))
    }
}

impl Equality for Broken {
    fn equal(&self, a: &i64, b: &i64) -> bool {
        a == b
    }
}

#[test]
fn the_suite_names_what_is_broken() {
    check_axioms(&Broken(""), &[2, 3]).unwrap();
    for fault in ["a·", "dot", "integer_inverse", "root_of_unity"] {
        assert!(
            matches!(check_axioms(&Broken(fault), &[2, 3]), Err(Error::Refuted(message)) if message.contains(fault) || message.contains("·c"))
        );
    }
}

#[test]
fn ring_names() {
    for (name, shown) in [
        ("ZZ[ x ]", "Z[x]"),
        ("Z/7", "GF(7)"),
        ("Z/18446744073709551616[x]", "Z/2^64[x]"),
        ("Z/12Z[t,t^-1]", "Z/12[t,t^-1]"),
        ("GF(2^127-1)", "GF(170141183460469231731687303715884105727)"),
        ("Z[a][b]", "Z[a,b]"),
        ("GF(3)[x,a]/(a^2-2)", "GF(3)[a]/(a^2+1)[x]"),
        ("Z[t][r]/(r^2-t)", "Z[t][r]/(r^2-t)"),
    ] {
        assert_eq!(name.parse::<AnyRing>().unwrap().to_string(), shown);
        assert_eq!(shown.parse::<AnyRing>().unwrap(), name.parse().unwrap());
    }
    for name in [
        "",
        "R",
        "GF(6)",
        "GF(6)",
        "GF(36)",
        "GF(4)[a]",
        "GF(2^5000)",
        "Z/0",
        "Z/-3",
        "Z[",
        "Z[]",
        "Z[x,x]",
        "Z[2x]",
        "Z[t^-1]",
        "Z[a]/(2a^2)",
        "Z[a]/(1)",
        "Z[a]/(0)",
        "Z[a]/(b)",
        "Z[a,b]/(a*b)",
        "Z[a]/(a+1/a)",
        "Z[a]/(a^2+1/2)",
    ] {
        assert!(matches!(name.parse::<AnyRing>(), Err(Error::Invalid(_))), "{name}");
    }
}

#[test]
fn arrays_of_any_layout_convert() {
    let array = ndarray::Array3::from_shape_fn((3, 2, 4), |(k, i, j)| (100 * k + 10 * i + j) as u64);
    assert_eq!(PolyMatrix::from(array.clone().permuted_axes([0, 2, 1])), PolyMatrix::from(array.clone()).transpose());
    assert_eq!(PolyMatrix::from(array.slice_move(ndarray::s![1..2, .., ..])).entry(1, 3), Some(vec![113]));
}
