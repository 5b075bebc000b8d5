//! Lanes across coefficients: products of matrices that have too few entries to fill a vector.
//!
//! With `W` lanes, a polynomial is one in `x^W` whose coefficients are vectors. The usual transform takes it to its
//! remainders modulo each `x^W − ρ^W`, and putting `ρ·x` for `x` makes those remainders modulo `x^W − 1`. Once `W` of
//! them are transposed, a transform of size `W` finishes them all at once.

use std::ops::Range;

use bytemuck::Zeroable;
use ndarray::ArrayView2;

use crate::arith::crt::explicit::Crt;
use crate::arith::lanes::batch::transpose;
use crate::arith::lanes::vector::{Lanes, MAX_WIDTH, Word, with_lanes};
use crate::arith::transform::convolution::{lifting_primes, transform_points};
use crate::arith::transform::ntt::{Ntt, over_size};
use crate::arith::transform::vandermonde::packed;
use crate::arith::{Modulus, Shape, parallel};

/// The points of the transform: those of any other, in whole vectors.
pub(crate) fn points(left: usize, right: usize, degrees: &Range<usize>) -> usize {
    transform_points(left, right, degrees).next_multiple_of(MAX_WIDTH)
}

/// These `degrees` of `a·b`. The operands and the result have one row for each coefficient, and no dimension is zero.
pub(crate) fn multiply(
    modulus: Modulus,
    shape: Shape,
    a: ArrayView2<u64>,
    b: ArrayView2<u64>,
    degrees: Range<usize>,
) -> Vec<u64> {
    let points = points(a.nrows(), b.nrows(), &degrees);
    let primes = lifting_primes(modulus, shape.inner * a.nrows().min(b.nrows()), points);
    let product = Product { modulus, shape, a: polynomials(a), b: polynomials(b), points, degrees };
    let (entries, length) = (shape.product(), product.degrees.len());
    let mut by_entries = vec![0; entries * length];
    if primes.is_empty() {
        product.modulo(modulus, &mut by_entries);
    } else {
        let images = parallel::map(primes.len() * product.cost(), primes.len(), |i| {
            let mut image = vec![0; entries * length];
            product.modulo(modulus.sibling(primes[i]), &mut image);
            image
        });
        Crt::new(modulus, &primes).to_residues(&images, modulus, &mut by_entries);
    }
    if entries == 1 {
        return by_entries;
    }
    let mut by_degrees = vec![0; entries * length];
    for (entry, polynomial) in by_entries.chunks_exact(length).enumerate() {
        by_degrees.chunks_exact_mut(entries).zip(polynomial).for_each(|(layer, &x)| layer[entry] = x);
    }
    by_degrees
}

/// Each column, padded to whole vectors.
fn polynomials(matrix: ArrayView2<u64>) -> Vec<Vec<u64>> {
    let padded = |column: ndarray::ArrayView1<u64>| {
        let mut coefficients = vec![0; column.len().next_multiple_of(MAX_WIDTH)];
        ndarray::ArrayViewMut1::from(&mut coefficients[..column.len()]).assign(&column);
        coefficients
    };
    matrix.columns().into_iter().map(padded).collect()
}

struct Product {
    modulus: Modulus,
    shape: Shape,
    a: Vec<Vec<u64>>,
    b: Vec<Vec<u64>>,
    points: usize,
    degrees: Range<usize>,
}

impl Product {
    /// Roughly the word operations for one prime.
    fn cost(&self) -> usize {
        8 * self.points * (self.a.len() + self.b.len())
    }

    /// Writes the entries one after the other.
    fn modulo<T: Word>(&self, prime: Modulus, product: &mut [T]) {
        with_lanes!(prime, |lanes| {
            for (target, entry) in product.chunks_exact_mut(self.degrees.len()).zip(self.entries(lanes)) {
                store(lanes, &entry, self.degrees.start, target);
            }
        });
    }

    fn entries<F: Lanes>(&self, lanes: F) -> Vec<Vec<F::Vector>> {
        let (transform, Shape { inner, columns, .. }) = (LengthwiseNtt::new(lanes, self.points), self.shape);
        let reduce = self.modulus.get() > lanes.modulus().get();
        let operands: Vec<&Vec<u64>> = self.a.iter().chain(&self.b).collect();
        let values = parallel::map(self.cost(), operands.len(), |i| transform.evaluate(operands[i], reduce));
        let (a, b) = values.split_at(self.a.len());
        parallel::map(self.cost(), self.shape.product(), |entry| {
            let (i, j, mut sums) = (entry / columns, entry % columns, transform.buffer());
            for k in 0..inner {
                let (left, right) = (&a[i * inner + k][..transform.filled()], &b[k * columns + j]);
                lanes.run(
                    #[inline(always)]
                    || {
                        for ((sum, &x), &y) in sums.iter_mut().zip(left).zip(right) {
                            *sum = lanes.add(*sum, lanes.mul(x, y));
                        }
                    },
                );
            }
            transform.interpolate(&mut sums);
            sums
        })
    }
}

/// Copies the words of `vectors` from `first` on.
fn store<F: Lanes, T: Word>(lanes: F, vectors: &[F::Vector], first: usize, target: &mut [T]) {
    let words: &[F::Word] = &bytemuck::cast_slice(vectors)[first..];
    lanes.run(
        #[inline(always)]
        || {
            for (x, &word) in target.iter_mut().zip(words) {
                *x = T::truncate(word.into());
            }
        },
    );
}

struct LengthwiseNtt<F: Lanes> {
    lanes: F,
    ntt: Ntt,
    /// For each remainder, the powers of its `ρ`.
    twists: Vec<F::Vector>,
    /// Their inverses, with the constant that interpolation and a product leave out.
    untwists: Vec<F::Vector>,
}

impl<F: Lanes> LengthwiseNtt<F> {
    fn new(lanes: F, points: usize) -> Self {
        let (prime, remainders, size) = (lanes.modulus(), points / F::WIDTH, points.next_power_of_two());
        let root = prime.root_of_unity(size.ilog2());
        let twists = twists(lanes, root, remainders, lanes.radix());
        let factor = over_size(prime, prime.pow(lanes.radix(), 2), size);
        let untwists = self::twists(lanes, prime.invert_unit(root), remainders, factor);
        Self { lanes, ntt: Ntt::new(prime, remainders.max(F::WIDTH)), twists, untwists }
    }

    /// The vectors that hold values: whole squares.
    fn filled(&self) -> usize {
        self.twists.len().next_multiple_of(F::WIDTH)
    }

    fn buffer(&self) -> Vec<F::Vector> {
        vec![Zeroable::zeroed(); self.filled().next_power_of_two()]
    }

    /// With `reduce`, the coefficients may be arbitrary words.
    fn evaluate(&self, coefficients: &[u64], reduce: bool) -> Vec<F::Vector> {
        let (lanes, remainders, mut data) = (self.lanes, self.twists.len(), self.buffer());
        let halves = reduce.then(|| lanes.halves());
        lanes.run(
            #[inline(always)]
            || {
                for (vector, words) in data.iter_mut().zip(coefficients.chunks_exact(F::WIDTH)) {
                    *vector = lanes.load_or_reduce(words, halves);
                }
            },
        );
        let length = coefficients.len() / F::WIDTH;
        self.ntt.twiddles.evaluate(lanes, &mut data[..remainders.next_power_of_two()], length, remainders);
        for (square, twists) in data.chunks_exact_mut(F::WIDTH).zip(self.twists.chunks(F::WIDTH)) {
            twist(lanes, square, twists);
            turn(lanes, square);
            self.ntt.twiddles.evaluate(lanes, square, F::WIDTH, F::WIDTH);
        }
        data
    }

    /// Turns products of values into the coefficients of the product.
    fn interpolate(&self, data: &mut [F::Vector]) {
        let (lanes, remainders) = (self.lanes, self.twists.len());
        for (square, untwists) in data.chunks_exact_mut(F::WIDTH).zip(self.untwists.chunks(F::WIDTH)) {
            self.ntt.twiddles.interpolate(lanes, square, F::WIDTH);
            turn(lanes, square);
            twist(lanes, square, untwists);
        }
        self.ntt.twiddles.interpolate(lanes, &mut data[..remainders.next_power_of_two()], remainders);
        lanes.run(
            #[inline(always)]
            || {
                for vector in &mut data[..remainders] {
                    *vector = lanes.tighten(*vector);
                }
            },
        );
    }
}

/// `factor·(1, ρ, ρ², …)` for each remainder. Its `ρ` is `root` to the power of its index with the bits reversed.
fn twists<F: Lanes>(lanes: F, root: u64, remainders: usize, factor: u64) -> Vec<F::Vector> {
    let (prime, mut twists) = (lanes.modulus(), vec![lanes.constant(factor); remainders]);
    let powers = packed(lanes, prime.powers(root).take(F::WIDTH), lanes.radix())[0];
    lanes.run(
        #[inline(always)]
        || {
            let mut steps = vec![powers; remainders.next_power_of_two().ilog2() as usize];
            for bit in (1..steps.len()).rev() {
                steps[bit - 1] = lanes.mul(steps[bit], steps[bit]);
            }
            for index in 1..remainders {
                let bit = index.ilog2();
                twists[index] = lanes.mul(twists[index - (1 << bit)], steps[bit as usize]);
            }
        },
    );
    twists
}

fn twist<F: Lanes>(lanes: F, vectors: &mut [F::Vector], twists: &[F::Vector]) {
    lanes.run(
        #[inline(always)]
        || {
            for (vector, &twist) in vectors.iter_mut().zip(twists) {
                *vector = lanes.mul(*vector, twist);
            }
        },
    );
}

/// Transposes `WIDTH` vectors.
fn turn<F: Lanes>(lanes: F, vectors: &mut [F::Vector]) {
    lanes.run(
        #[inline(always)]
        || {
            let mut square = [Zeroable::zeroed(); MAX_WIDTH];
            square[..F::WIDTH].copy_from_slice(vectors);
            vectors.copy_from_slice(&transpose(lanes, square)[..F::WIDTH]);
        },
    );
}
