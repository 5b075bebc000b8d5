//! A ring that counts the operations done in it.

use std::cell::Cell;

use crate::ring::{Equality, Ring, Step, Units};

/// Numbers of ring operations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// Sums, differences and negations.
    pub additions: u64,
    /// Products, those by constants and by roots of unity included.
    pub multiplications: u64,
    /// Attempts to invert.
    pub inversions: u64,
}

/// Any ring, with a tally of the operations that the real code asks of it, for each [`Step`] of the paper.
///
/// It hides the ring's bulk operations, so every product and every transform runs element by element and is
/// counted. It passes on what the ring declares, its roots of unity and its inverses of integers, so the counts are
/// those of a user's ring that declares the same.
///
/// ```
/// use polyadj::experiment::{Counting, Step};
/// use polyadj::{IntegersMod, Matrix};
///
/// let ring = Counting::new(IntegersMod::new(101)?);
/// let a = Matrix::from_fn(4, 4, |i, j| (i + j) as u64);
/// a.mul(&ring, &a)?;
/// assert_eq!((ring.total().multiplications, ring.total().additions), (64, 48));
/// assert_eq!(ring.step(Step::Other), ring.total());
/// # Ok::<(), polyadj::Error>(())
/// ```
#[derive(Debug)]
pub struct Counting<R> {
    ring: R,
    step: Cell<Step>,
    /// Additions, multiplications and inversions, for each step.
    tallies: Vec<[Cell<u64>; 3]>,
}

impl<R> Counting<R> {
    /// Starts every count at zero.
    pub fn new(ring: R) -> Self {
        Self { ring, step: Cell::new(Step::Other), tallies: Step::ALL.iter().map(|_| Default::default()).collect() }
    }

    /// The operations so far in one step.
    pub fn step(&self, step: Step) -> Counts {
        let [additions, multiplications, inversions] = self.tallies[step as usize].each_ref().map(Cell::get);
        Counts { additions, multiplications, inversions }
    }

    /// The operations so far in all steps.
    pub fn total(&self) -> Counts {
        let [additions, multiplications, inversions] =
            [0, 1, 2].map(|kind| self.tallies.iter().map(|tally| tally[kind].get()).sum());
        Counts { additions, multiplications, inversions }
    }

    #[inline]
    fn count<T>(&self, kind: usize, result: T) -> T {
        self.tallies[self.step.get() as usize][kind].update(|count| count + 1);
        result
    }
}

const ADDITION: usize = 0;
const MULTIPLICATION: usize = 1;
const INVERSION: usize = 2;

impl<E: Clone, R: Ring<Element = E>> Ring for Counting<R> {
    type Element = E;

    fn zero(&self) -> E {
        self.ring.zero()
    }

    fn one(&self) -> E {
        self.ring.one()
    }

    fn add(&self, a: &E, b: &E) -> E {
        self.count(ADDITION, self.ring.add(a, b))
    }

    fn sub(&self, a: &E, b: &E) -> E {
        self.count(ADDITION, self.ring.sub(a, b))
    }

    fn neg(&self, a: &E) -> E {
        self.count(ADDITION, self.ring.neg(a))
    }

    fn mul(&self, a: &E, b: &E) -> E {
        self.count(MULTIPLICATION, self.ring.mul(a, b))
    }

    /// A constant is free.
    fn integer(&self, n: i64) -> E {
        self.ring.integer(n)
    }

    fn integer_inverse(&self, n: u64) -> Option<E> {
        self.ring.integer_inverse(n)
    }

    fn root_of_unity(&self, log_order: u32) -> Option<(E, E)> {
        self.ring.root_of_unity(log_order)
    }

    fn begin_step(&self, step: Step) {
        self.step.set(step);
    }
}

impl<R: Equality> Equality for Counting<R> {
    fn equal(&self, a: &R::Element, b: &R::Element) -> bool {
        self.ring.equal(a, b)
    }
}

impl<R: Units> Units for Counting<R> {
    fn invert(&self, a: &R::Element) -> Option<R::Element> {
        self.count(INVERSION, self.ring.invert(a))
    }

    fn is_field(&self) -> bool {
        self.ring.is_field()
    }

    fn is_nilpotent(&self, a: &R::Element) -> bool {
        self.ring.is_nilpotent(a)
    }

    fn share_an_annihilator(&self, elements: &[R::Element]) -> bool {
        self.ring.share_an_annihilator(elements)
    }
}
