//! What an algorithm may ask of a ring.

use super::{Presentable, Step};
use crate::arith::Shape;
use crate::progress::checkpoint;
use crate::tuning::CHECKPOINT_PRODUCTS;

/// A commutative ring with 1. The ring is a value, and its elements do not carry it.
///
/// The six required methods are all that the division-free algorithms use: they neither divide, nor
/// compare, nor test for zero. Ciphertexts and secret shares can therefore be elements. The other
/// methods have defaults, and a ring overrides those that it can do faster. With
/// [`integer_inverse`](Self::integer_inverse) and [`root_of_unity`](Self::root_of_unity) it declares constants that
/// admit faster algorithms. Those are trusted, so test them with [`check_axioms`](crate::check_axioms).
///
/// ```
/// use polyadj::{Matrix, Ring};
///
/// /// Pairs `a + b·i`, with arithmetic modulo 2^32.
/// struct Gaussian;
///
/// impl Ring for Gaussian {
///     type Element = (i32, i32);
///     fn zero(&self) -> (i32, i32) { (0, 0) }
///     fn one(&self) -> (i32, i32) { (1, 0) }
///     fn add(&self, a: &(i32, i32), b: &(i32, i32)) -> (i32, i32) {
///         (a.0.wrapping_add(b.0), a.1.wrapping_add(b.1))
///     }
///     fn sub(&self, a: &(i32, i32), b: &(i32, i32)) -> (i32, i32) { self.add(a, &self.neg(b)) }
///     fn neg(&self, a: &(i32, i32)) -> (i32, i32) { (a.0.wrapping_neg(), a.1.wrapping_neg()) }
///     fn mul(&self, a: &(i32, i32), b: &(i32, i32)) -> (i32, i32) {
///         let times = i32::wrapping_mul;
///         self.add(&(times(a.0, b.0), times(a.0, b.1)), &(times(-a.1, b.1), times(a.1, b.0)))
///     }
/// }
///
/// let a = Matrix::from_rows([[(0, 1), (2, 0)], [(3, 0), (0, 1)]])?;
/// assert_eq!(a.det(&Gaussian)?, (-7, 0));
/// # Ok::<(), polyadj::Error>(())
/// ```
pub trait Ring {
    /// An element, which means something only together with its ring.
    type Element: Clone;

    /// The neutral element of sums.
    fn zero(&self) -> Self::Element;
    /// The neutral element of products.
    fn one(&self) -> Self::Element;
    /// `a + b`.
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `a − b`.
    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    /// `−a`.
    fn neg(&self, a: &Self::Element) -> Self::Element;
    /// `a·b`.
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;

    /// The image of an integer. The default takes `O(log |n|)` additions.
    fn integer(&self, n: i64) -> Self::Element {
        let (magnitude, one) = (n.unsigned_abs(), self.one());
        let Some(top) = magnitude.checked_ilog2() else { return self.zero() };
        let image = (0..top).rev().fold(one.clone(), |image, bit| {
            let doubled = self.add(&image, &image);
            if magnitude >> bit & 1 == 1 { self.add(&doubled, &one) } else { doubled }
        });
        if n < 0 { self.neg(&image) } else { image }
    }

    /// `a += b`.
    fn add_assign(&self, a: &mut Self::Element, b: &Self::Element) {
        *a = self.add(a, b);
    }

    /// `target[i] += factor·source[i]`, as far as both slices go.
    fn add_multiple(&self, target: &mut [Self::Element], factor: &Self::Element, source: &[Self::Element]) {
        target.iter_mut().zip(source).for_each(|(x, y)| self.add_assign(x, &self.mul(factor, y)));
    }

    /// `Σ a[i]·b[i]`, as far as both slices go.
    fn dot(&self, a: &[Self::Element], b: &[Self::Element]) -> Self::Element {
        let mut products = a.iter().zip(b).map(|(x, y)| self.mul(x, y));
        let mut sum = products.next().unwrap_or_else(|| self.zero());
        products.for_each(|product| self.add_assign(&mut sum, &product));
        sum
    }

    /// The product of two matrices, each stored row by row. The default takes one [`dot`](Self::dot) an entry.
    ///
    /// This is a hook: the library calls it with slices that match `shape`. To multiply matrices,
    /// use [`Matrix::mul`](crate::Matrix::mul), which checks that.
    ///
    /// # Panics
    /// If a slice is shorter than `shape` says.
    fn matrix_product(&self, shape: Shape, a: &[Self::Element], b: &[Self::Element]) -> Vec<Self::Element> {
        classical_product(self, shape, a, b)
    }

    /// The whole product of two polynomial matrices, if the ring has a way of its own. Each is stored as
    /// its coefficient matrices, lowest degree first, and none is empty.
    ///
    /// This is a hook too. With `None`, the default, the library picks among its own methods.
    fn poly_matrix_product(
        &self,
        _shape: Shape,
        _a: &[Self::Element],
        _b: &[Self::Element],
    ) -> Option<Vec<Self::Element>> {
        None
    }

    /// The inverse of the integer `n`, if the ring has it and cares to say so. It is enough to answer for primes.
    ///
    /// Each inverse gives polynomial products more points to evaluate at, that of 2 alone too. With those of `1 … n`,
    /// an `n × n` matrix can go to [`Faddeev`](crate::Algorithm::Faddeev). Plans ask often, so keep the answers if
    /// they are dear, and always give the same.
    ///
    /// ```
    /// use polyadj::{Algorithm, Matrix, Options, Ring};
    ///
    /// const P: u64 = 65521;
    ///
    /// /// Residues that stand in for secret shares.
    /// struct Shares;
    ///
    /// impl Ring for Shares {
    ///     type Element = u64;
    ///     fn zero(&self) -> u64 { 0 }
    ///     fn one(&self) -> u64 { 1 }
    ///     fn add(&self, a: &u64, b: &u64) -> u64 { (a + b) % P }
    ///     fn sub(&self, a: &u64, b: &u64) -> u64 { (a + P - b) % P }
    ///     fn neg(&self, a: &u64) -> u64 { (P - a) % P }
    ///     fn mul(&self, a: &u64, b: &u64) -> u64 { a * b % P }
    ///     fn integer_inverse(&self, n: u64) -> Option<u64> {
    ///         (0..n).map(|k| k * P + 1).find(|multiple| multiple % n == 0).map(|multiple| multiple / n)
    ///     }
    /// }
    ///
    /// let a = Matrix::from_fn(40, 40, |i, j| 1 + u64::from(i == j));
    /// let both = a.adjugate_with(&Shares, &Options::new())?;
    /// assert_eq!((both.value.det, both.algorithm), (41, Algorithm::Faddeev));
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    fn integer_inverse(&self, n: u64) -> Option<Self::Element> {
        self.builtin()?.unit_fraction(n)
    }

    /// A root of unity `w` of order `2^log_order`, with `w^(2^(log_order − 1)) = −1`, and then the
    /// inverse of 2. A ring that has them multiplies polynomials by transforms.
    fn root_of_unity(&self, _log_order: u32) -> Option<(Self::Element, Self::Element)> {
        None
    }

    /// Lets the rings of this crate reveal themselves to its fast paths, readers and writers.
    #[doc(hidden)]
    fn builtin(&self) -> Option<&dyn Presentable<Self::Element>> {
        None
    }

    /// Tells a [`Counting`](crate::experiment::Counting) ring which step the next operations belong to.
    #[doc(hidden)]
    fn begin_step(&self, _step: Step) {}
}

/// A ring behind `dyn`. Cold code takes it, and so is compiled once for each type of element.
pub(crate) type DynRing<'a, E> = &'a dyn Ring<Element = E>;

/// A ring whose elements can be compared.
pub trait Equality: Ring {
    /// Whether `a = b`.
    fn equal(&self, a: &Self::Element, b: &Self::Element) -> bool;

    /// Whether `a = 0`.
    fn is_zero(&self, a: &Self::Element) -> bool {
        self.equal(a, &self.zero())
    }
}

/// A ring that knows its units, which is what inverses need.
///
/// The defaults are right for an integral domain. A ring with zero divisors overrides them.
///
/// ```
/// use polyadj::{Equality, Matrix, Ring, Units};
///
/// /// The field of two elements.
/// struct Bits;
///
/// impl Ring for Bits {
///     type Element = bool;
///     fn zero(&self) -> bool { false }
///     fn one(&self) -> bool { true }
///     fn add(&self, a: &bool, b: &bool) -> bool { a ^ b }
///     fn sub(&self, a: &bool, b: &bool) -> bool { a ^ b }
///     fn neg(&self, a: &bool) -> bool { *a }
///     fn mul(&self, a: &bool, b: &bool) -> bool { a & b }
/// }
///
/// impl Equality for Bits {
///     fn equal(&self, a: &bool, b: &bool) -> bool { a == b }
/// }
///
/// impl Units for Bits {
///     fn invert(&self, a: &bool) -> Option<bool> { a.then_some(true) }
/// }
///
/// let a = Matrix::from_rows([[true, true], [false, true]])?;
/// assert_eq!(a.inverse(&Bits)?.numerator, a);
/// # Ok::<(), polyadj::Error>(())
/// ```
pub trait Units: Equality {
    /// The inverse of `a`, if it has one.
    fn invert(&self, a: &Self::Element) -> Option<Self::Element>;

    /// Whether the ring is known to be a field.
    fn is_field(&self) -> bool {
        false
    }

    /// Whether a power of `a` is zero.
    fn is_nilpotent(&self, a: &Self::Element) -> bool {
        self.is_zero(a)
    }

    /// Whether one nonzero element gives zero when multiplied by each of these. For a single
    /// element, that says that it is zero or a zero divisor.
    fn share_an_annihilator(&self, elements: &[Self::Element]) -> bool {
        elements.iter().all(|a| self.is_zero(a))
    }
}

/// One dot product for each entry.
pub(crate) fn classical_product<R: Ring + ?Sized>(
    ring: &R,
    shape: Shape,
    a: &[R::Element],
    b: &[R::Element],
) -> Vec<R::Element> {
    let Shape { rows, inner, columns } = shape;
    let transposed: Vec<R::Element>;
    let by_columns = if columns == 1 || inner == 1 {
        b
    } else {
        transposed = (0..columns).flat_map(|j| b.iter().skip(j).step_by(columns).cloned()).collect();
        &transposed
    };
    let mut product = Vec::with_capacity(shape.product());
    for i in 0..rows {
        if shape.right() >= CHECKPOINT_PRODUCTS {
            checkpoint();
        }
        product.extend((0..columns).map(|j| ring.dot(&a[i * inner..][..inner], &by_columns[j * inner..][..inner])));
    }
    product
}

/// `base^exponent`, by repeated squaring.
pub(crate) fn power<R: Ring + ?Sized>(ring: &R, base: &R::Element, exponent: u64) -> R::Element {
    let Some(top) = exponent.checked_ilog2() else { return ring.one() };
    (0..top).rev().fold(base.clone(), |power, bit| {
        let square = ring.mul(&power, &power);
        if exponent >> bit & 1 == 1 { ring.mul(&square, base) } else { square }
    })
}

/// Writes methods that pass their arguments on to the ring behind a reference.
macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $type),*) $(-> $result)? {
            (**self).$name($($argument),*)
        }
    )*};
}

/// A reference to a ring, or a pointer to one, is that ring.
macro_rules! forward_traits {
    ($($pointer:ty),*) => {$(
        impl<E: Clone, R: Ring<Element = E> + ?Sized> Ring for $pointer {
            type Element = E;

            forward! {
                fn zero() -> E;
                fn one() -> E;
                fn add(a: &E, b: &E) -> E;
                fn sub(a: &E, b: &E) -> E;
                fn neg(a: &E) -> E;
                fn mul(a: &E, b: &E) -> E;
                fn integer(n: i64) -> E;
                fn add_assign(a: &mut E, b: &E);
                fn add_multiple(target: &mut [E], factor: &E, source: &[E]);
                fn dot(a: &[E], b: &[E]) -> E;
                fn matrix_product(shape: Shape, a: &[E], b: &[E]) -> Vec<E>;
                fn poly_matrix_product(shape: Shape, a: &[E], b: &[E]) -> Option<Vec<E>>;
                fn integer_inverse(n: u64) -> Option<E>;
                fn root_of_unity(log_order: u32) -> Option<(E, E)>;
                fn builtin() -> Option<&dyn Presentable<E>>;
                fn begin_step(step: Step);
            }
        }

        impl<E: Clone, R: Equality<Element = E> + ?Sized> Equality for $pointer {
            forward! {
                fn equal(a: &E, b: &E) -> bool;
                fn is_zero(a: &E) -> bool;
            }
        }

        impl<E: Clone, R: Units<Element = E> + ?Sized> Units for $pointer {
            forward! {
                fn invert(a: &E) -> Option<E>;
                fn is_field() -> bool;
                fn is_nilpotent(a: &E) -> bool;
                fn share_an_annihilator(elements: &[E]) -> bool;
            }
        }
    )*};
}

forward_traits!(&R, Box<R>, std::rc::Rc<R>, std::sync::Arc<R>);
