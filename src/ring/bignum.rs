//! Big-number operations that `num-bigint` does in quadratic time, or not at all.
//!
//! Its gcd goes bit by bit and its decimal reader digit by digit, so long operands visit `dashu-int`.

use std::cell::RefCell;

use dashu_int::UBig;
use dashu_int::ops::Gcd;
use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::error::{Error, abridged, invalid};

/// From this many bits on, `dashu-int` multiplies, divides and prints faster.
const HUGE: u64 = 1 << 16;

fn to_dashu(x: &BigUint) -> UBig {
    UBig::from_le_bytes(&x.to_bytes_le())
}

fn from_dashu(x: &UBig) -> BigUint {
    BigUint::from_bytes_le(&x.to_le_bytes())
}

pub(crate) fn gcd(a: &BigInt, b: &BigInt) -> BigInt {
    let (a, b) = (a.magnitude(), b.magnitude());
    match (a.to_u64(), b.to_u64()) {
        (Some(0), _) => b.clone().into(),
        (_, Some(0)) => a.clone().into(),
        (Some(1), _) | (_, Some(1)) => BigInt::one(),
        (Some(a), Some(b)) => Integer::gcd(&a, &b).into(),
        _ => from_dashu(&to_dashu(a).gcd(to_dashu(b))).into(),
    }
}

/// The gcd of all these, which stops at 1.
pub(crate) fn content<'a>(numbers: impl IntoIterator<Item = &'a BigInt>) -> BigInt {
    let mut common = BigInt::ZERO;
    for number in numbers {
        common = if common.is_zero() { number.abs() } else { gcd(&common, &(number % &common)) };
        if common.is_one() {
            break;
        }
    }
    common
}

pub(crate) fn mul(a: &BigInt, b: &BigInt) -> BigInt {
    if a.bits().min(b.bits()) < HUGE {
        return a * b;
    }
    BigInt::from_biguint(a.sign() * b.sign(), from_dashu(&(to_dashu(a.magnitude()) * to_dashu(b.magnitude()))))
}

/// `numerator / denominator` in lowest terms, for a nonzero denominator.
pub(crate) fn fraction(numerator: BigInt, denominator: &BigInt) -> BigRational {
    if denominator.is_one() || numerator.is_zero() {
        return numerator.into();
    }
    let common = gcd(&numerator, denominator) * denominator.signum();
    if common.is_one() {
        BigRational::new_raw(numerator, denominator.clone())
    } else {
        BigRational::new_raw(numerator / &common, denominator / &common)
    }
}

/// The least common multiple of the denominators.
pub(crate) fn common_denominator<'a>(fractions: impl IntoIterator<Item = &'a BigRational>) -> BigInt {
    fractions.into_iter().map(BigRational::denom).fold(BigInt::one(), |multiple, denominator| {
        if denominator.is_one() || multiple.is_multiple_of(denominator) {
            multiple
        } else {
            denominator / gcd(&multiple, denominator) * multiple
        }
    })
}

/// `x·multiple`, for a multiple of its denominator.
pub(crate) fn cleared(x: &BigRational, multiple: &BigInt) -> BigInt {
    if x.denom() == multiple { x.numer().clone() } else { x.numer() * (multiple / x.denom()) }
}

/// An upper bound on `log2 |x|`, and 0 for 0.
pub(crate) fn log2(x: &BigInt) -> f64 {
    let dropped = x.bits().saturating_sub(53);
    let top = (x.magnitude() >> dropped).to_f64().unwrap_or(f64::MAX) + if dropped > 0 { 1.0 } else { 0.0 };
    (top.max(1.0).log2() + dropped as f64) * (1.0 + 1e-12)
}

pub(crate) fn bytes(x: &BigInt) -> usize {
    size_of::<BigInt>() + if x.bits() > 64 { x.bits() as usize / 8 + 16 } else { 0 }
}

/// The number that these ASCII digits spell.
pub(crate) fn from_decimal(digits: &str) -> BigInt {
    match digits.parse::<u64>() {
        Ok(small) => small.into(),
        Err(_) => UBig::from_str_radix(digits, 10).map_or(BigInt::ZERO, |x| from_dashu(&x).into()),
    }
}

pub(crate) fn to_decimal(x: &BigUint) -> String {
    match x.to_u64() {
        Some(small) => small.to_string(),
        None if x.bits() < HUGE => x.to_string(),
        None => to_dashu(x).to_string(),
    }
}

/// Exact below 2^64. Above, 32 rounds of Miller and Rabin's test, with bases drawn from `m` itself,
/// pass a composite with a chance below 2^-64.
pub(crate) fn is_prime(m: &BigUint) -> bool {
    if let Some(word) = m.to_u64() {
        return machine_prime::is_prime(word);
    }
    // A job asks about one modulus many times.
    thread_local!(static LAST_PRIME: RefCell<BigUint> = RefCell::default());
    let prime = LAST_PRIME.with_borrow(|last| last == m) || passes_miller_rabin(m);
    if prime {
        LAST_PRIME.set(m.clone());
    }
    prime
}

fn passes_miller_rabin(m: &BigUint) -> bool {
    if (2u32..1000).any(|d| (m % d).is_zero()) {
        return false;
    }
    let minus_one = m - 1u32;
    let twos = minus_one.trailing_zeros().unwrap_or(0);
    let mut rng = fastrand::Rng::with_seed(m.iter_u64_digits().fold(0, |seed, digit| seed.rotate_left(7) ^ digit));
    (0..32).all(|_| {
        let base = random_below(&mut rng, &minus_one) + 1u32;
        let start = base.modpow(&(&minus_one >> twos), m);
        start.is_one()
            || std::iter::successors(Some(start), |x| Some(x * x % m)).take(twos as usize).any(|x| x == minus_one)
    })
}

/// Uniform to within 2^-64.
pub(crate) fn random_below(rng: &mut fastrand::Rng, bound: &BigUint) -> BigUint {
    BigUint::new((0..bound.bits() / 32 + 3).map(|_| rng.u32(..)).collect()) % bound
}

pub(super) fn not_in_ring(x: &BigRational, ring: impl std::fmt::Display) -> Error {
    let shown =
        if x.numer().bits().max(x.denom().bits()) < 1000 { abridged(&x.to_string()) } else { "a fraction".into() };
    invalid!("{shown} is not in {}, where its denominator has no inverse", abridged(&ring.to_string()))
}
