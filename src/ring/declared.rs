//! The divisions that a ring declares, and those that follow from them.

use super::Ring;

/// `1/n` as the ring gives it. A root of unity comes with the inverse of 2.
pub(crate) fn declared_inverse<R: Ring + ?Sized>(ring: &R, n: u64) -> Option<R::Element> {
    ring.integer_inverse(n).or_else(|| Some((n == 2).then(|| ring.root_of_unity(1))??.1))
}

/// `1/n`, from the inverses of its prime factors if the ring declares only those.
pub(crate) fn inverse_of<R: Ring + ?Sized>(ring: &R, n: u64) -> Option<R::Element> {
    if n == 1 {
        return Some(ring.one());
    }
    declared_inverse(ring, n).or_else(|| {
        let factor = (2..=n.isqrt()).find(|&factor| n.is_multiple_of(factor))?;
        Some(ring.mul(&declared_inverse(ring, factor)?, &inverse_of(ring, n / factor)?))
    })
}

/// The largest `k ≤ most` for which the ring can divide by `1 … k`. It takes no ring operation.
pub(crate) fn divides_up_to<R: Ring + ?Sized>(ring: &R, most: usize) -> usize {
    let lacking = |&n: &usize| machine_prime::is_prime(n as u64) && declared_inverse(ring, n as u64).is_none();
    (2..=most).find(lacking).map_or(most, |prime| prime - 1)
}
