//! A polynomial in the form that gcds take, with the images that prove most pairs coprime.

use std::sync::OnceLock;

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed};

use super::numbers::Number;
use super::polynomial::Packed;
use super::ring::PackedRing;
use super::scalars::Scalars;
use crate::arith::Modulus;
use crate::poly::gcd::word_gcd;
use crate::ring::bignum;
use crate::tuning::MOST_IMAGE_DEGREE;

/// The prime of the images of integer polynomials. A pair that is unlucky for it only takes longer.
const IMAGE_PRIME: u64 = 1_073_741_789;

/// A variable, or a polynomial that no variable divides. Over `Z` it is primitive with a positive leading
/// coefficient, and over a field it is monic.
#[derive(Debug)]
pub(crate) struct Factor {
    pub polynomial: Packed,
    /// In each variable.
    pub degrees: Vec<u64>,
    /// For each variable `v` that it has, the polynomial in `t` with `v = a_v·t` and each other variable at its `a`.
    images: OnceLock<Vec<Vec<u64>>>,
}

/// How two different factors meet.
pub(crate) enum Split {
    Coprime,
    /// The first divides the second, with this quotient.
    FirstDivides(Factor),
    SecondDivides(Factor),
    /// The gcd, and the two quotients by it.
    Share(Box<[Factor; 3]>),
}

impl Factor {
    /// For a polynomial that has the form already, as any divisor of a factor does that keeps its sign.
    pub fn new(polynomial: Packed) -> Self {
        Self { degrees: polynomial.degrees(), polynomial, images: OnceLock::new() }
    }

    /// A polynomial that is not 0, as a number, a monomial and a factor, which may be 1.
    pub fn of(ring: &PackedRing, mut polynomial: Packed) -> (BigInt, Vec<u64>, Self) {
        let [lowest, highest] = polynomial.ranges();
        let number = match ring.scalars {
            Scalars::Integers => content(&polynomial) * polynomial.coefficient(0).signum(),
            _ => polynomial.coefficient(0),
        };
        if !number.is_one() {
            polynomial = ring.exact_quotient(&polynomial, &ring.constant(&number));
        }
        let degrees = highest.iter().zip(&lowest).map(|(highest, lowest)| highest - lowest).collect();
        let factor = Self { polynomial: polynomial.lowered(&lowest), degrees, images: OnceLock::new() };
        (number, lowest, factor)
    }

    pub fn is_one(&self) -> bool {
        self.polynomial.is_constant()
    }

    fn images(&self, ring: &PackedRing, prime: Modulus) -> &[Vec<u64>] {
        self.images.get_or_init(|| {
            let powers =
                |(v, &degree): (usize, &u64)| prime.powers(point(prime, v)).take(degree as usize + 1).collect();
            let powers: Vec<Vec<u64>> = self.degrees.iter().enumerate().map(powers).collect();
            let mut images: Vec<Vec<u64>> = powers.iter().map(|powers| vec![0; powers.len()]).collect();
            let mut weights = Vec::new();
            for k in 0..self.polynomial.len() {
                let exponents = || self.polynomial.exponents(k).map(|exponent| exponent as usize);
                let factors = exponents().zip(&powers).filter(|(e, _)| *e > 0).map(|(e, powers)| powers[e]);
                let value = factors
                    .fold(self.polynomial.coefficients.get(k).residue_by(&mut weights, prime), |x, y| prime.mul(x, y));
                exponents().zip(&mut images).for_each(|(e, image)| image[e] = prime.add(image[e], value));
            }
            ring.count_work(self.polynomial.bytes() / size_of::<u64>());
            images
        })
    }

    /// Whether the degrees of both allow dense images.
    pub(super) fn has_images(&self, other: &Self) -> bool {
        self.degrees.iter().chain(&other.degrees).all(|&degree| degree <= MOST_IMAGE_DEGREE)
    }

    /// For each variable, a bound on the degree of the gcd. Most often it is that degree.
    ///
    /// The image of the gcd divides both images, and it keeps its degree if either of them does.
    pub fn common_degrees(&self, other: &Self, ring: &PackedRing) -> impl Iterator<Item = u64> {
        let prime = ring.image_prime().filter(|_| self.has_images(other));
        (0..ring.variables).map(move |v| {
            let least = self.degrees[v].min(other.degrees[v]);
            let Some(prime) = prime.filter(|_| least > 0) else { return least };
            let [a, b] = [self, other].map(|factor| &factor.images(ring, prime)[v]);
            ring.count_work((a.len() + 1) * (b.len() + 1) / 8);
            if a.last() == Some(&0) && b.last() == Some(&0) { least } else { least.min(gcd_degree(prime, a, b)) }
        })
    }
}

impl PartialEq for Factor {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.polynomial == other.polynomial
    }
}

impl PackedRing {
    /// The prime that images are taken modulo, unless the characteristic is too large for a word.
    pub fn image_prime(&self) -> Option<Modulus> {
        static PRIME: OnceLock<Modulus> = OnceLock::new();
        match self.scalars {
            Scalars::Integers => Some(*PRIME.get_or_init(|| Modulus::new(IMAGE_PRIME))),
            Scalars::Words(prime) => Some(prime),
            Scalars::BigResidues(_) => None,
        }
    }
}

/// The `a` of a variable, which is not 0.
fn point(prime: Modulus, variable: usize) -> u64 {
    fastrand::Rng::with_seed(variable as u64).u64(1..=prime.largest())
}

/// The gcd of the coefficients. The ends come first, since their coefficients tend to be the shortest.
fn content(a: &Packed) -> BigInt {
    let mut common = bignum::gcd(&a.coefficient(0), &a.coefficient(a.len() - 1));
    let mut space = Vec::new();
    for k in 1..a.len() {
        if common.is_one() {
            break;
        }
        if Number::of(&common, |common| a.coefficients.get(k).divided(common, &mut space).is_none()) {
            common = bignum::gcd(&common, &a.coefficient(k).mod_floor(&common));
        }
    }
    common
}

/// The degree of the gcd of two polynomials that are not both 0.
fn gcd_degree(prime: Modulus, a: &[u64], b: &[u64]) -> u64 {
    let (short, long) = if a.len() < b.len() { (a, b) } else { (b, a) };
    if let &[constant, lead] = short
        && lead != 0
    {
        // Horner's rule at the root, times a power of `lead`.
        let step = |(sum, power): (u64, u64), &x: &u64| {
            (prime.sub(prime.mul(x, power), prime.mul(sum, constant)), prime.mul(power, lead))
        };
        return u64::from(long.iter().rev().fold((0, 1), step).0 == 0);
    }
    word_gcd(prime, long.to_vec(), short.to_vec()).len() as u64 - 1
}
