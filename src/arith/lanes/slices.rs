//! Sums and multiples of whole slices of residues.

use ndarray::{ArrayView2, ArrayViewMut2};

use rustfft::num_complex::Complex64;

use crate::arith::Modulus;
use crate::arith::lanes::table::{row, row_mut};
use crate::arith::lanes::vector::{Lanes, Word, with_lanes};
use crate::arith::simd::{InstructionSet, vectorised};
use crate::tuning::kernels;

/// `target[i] = op(target[i], source[i])`, a vector at a time.
#[inline(always)]
fn zip_vectors<F: Lanes, S: Word, T: Word>(
    lanes: F,
    source: &[S],
    target: &mut [T],
    op: impl Fn(F::Vector, F::Vector) -> F::Vector,
) {
    lanes.run(
        #[inline(always)]
        move || {
            let target = &mut target[..source.len()];
            let Some(last) = source.len().checked_sub(F::WIDTH) else {
                return F::store(op(F::load(target), F::load(source)), target);
            };
            // The last vector may overlap the one before, so it is computed before that is stored.
            let ending = op(F::load(&target[last..][..F::WIDTH]), F::load(&source[last..][..F::WIDTH]));
            for (target, source) in target.chunks_exact_mut(F::WIDTH).zip(source.chunks_exact(F::WIDTH)) {
                F::store(op(F::load(target), F::load(source)), target);
            }
            F::store(ending, &mut target[last..][..F::WIDTH]);
        },
    );
}

#[derive(Clone, Copy)]
pub(crate) enum Update {
    Assign,
    Add,
    Subtract,
    /// `target = source − target`.
    SubtractFrom,
}

pub(crate) fn update<F: Lanes>(lanes: F, target: &mut [F::Word], op: Update, source: &[F::Word]) {
    match op {
        Update::Assign => target.copy_from_slice(source),
        Update::Add => zip_vectors(
            lanes,
            source,
            target,
            #[inline(always)]
            |x, y| lanes.add(x, y),
        ),
        Update::Subtract => zip_vectors(
            lanes,
            source,
            target,
            #[inline(always)]
            |x, y| lanes.sub(x, y),
        ),
        Update::SubtractFrom => zip_vectors(
            lanes,
            source,
            target,
            #[inline(always)]
            |x, y| lanes.sub(y, x),
        ),
    }
}

/// Copies residues from one word size to another.
pub(crate) fn copy<F: Lanes, S: Word, T: Word>(lanes: F, source: ArrayView2<S>, mut target: ArrayViewMut2<T>) {
    for i in 0..source.nrows() {
        zip_vectors(
            lanes,
            row(&source, i),
            row_mut(&mut target, i),
            #[inline(always)]
            |_, y| y,
        );
    }
}

/// `target = factor·source`.
pub(crate) fn scale_into<F: Lanes, S: Word, T: Word>(lanes: F, source: &[S], factor: u64, target: &mut [T]) {
    let factor = lanes.factor(factor);
    zip_vectors(
        lanes,
        source,
        target,
        #[inline(always)]
        move |_, y| lanes.scale(y, factor),
    );
}

/// `target += factor·source`, on the length of `source`.
pub(crate) fn add_multiple(modulus: Modulus, target: &mut [u64], factor: u64, source: &[u64]) {
    if factor == 0 {
        return;
    }
    if factor == 1 {
        vectorised!(
            modulus.set,
            for (x, &y) in target.iter_mut().zip(source) {
                *x = modulus.add(*x, y)
            }
        );
    } else if source.len() < kernels::SHORT_SLICE {
        target.iter_mut().zip(source).for_each(|(x, &y)| *x = modulus.add(*x, modulus.mul(factor, y)));
    } else {
        with_lanes!(modulus, |lanes| {
            let factor = lanes.factor(factor);
            zip_vectors(
                lanes,
                source,
                target,
                #[inline(always)]
                move |x, y| lanes.add(x, lanes.scale(y, factor)),
            );
        });
    }
}

/// `target −= source`, as far as both go.
pub(crate) fn subtract(modulus: Modulus, target: &mut [u64], source: &[u64]) {
    vectorised!(
        modulus.set,
        for (x, &y) in target.iter_mut().zip(source) {
            *x = modulus.sub(*x, y)
        }
    );
}

/// `items *= factor`.
pub(crate) fn scale(modulus: Modulus, items: &mut [u64], factor: u64) {
    with_lanes!(modulus, |lanes| {
        let factor = lanes.factor(factor);
        map_vectors(
            lanes,
            items,
            #[inline(always)]
            move |words| lanes.scale(load(lanes, words), factor),
        );
    });
}

/// Replaces any words with their residues.
pub(crate) fn reduce(modulus: Modulus, items: &mut [u64]) {
    with_lanes!(modulus, |lanes| {
        let halves = lanes.halves();
        map_vectors(
            lanes,
            items,
            #[inline(always)]
            move |words| lanes.reduce_words(words, halves),
        );
    });
}

#[inline(always)]
fn load<F: Lanes>(_: F, words: &[u64]) -> F::Vector {
    F::load(words)
}

#[inline(always)]
fn map_vectors<F: Lanes>(lanes: F, items: &mut [u64], op: impl Fn(&[u64]) -> F::Vector) {
    lanes.run(
        #[inline(always)]
        move || {
            let mut pieces = items.chunks_exact_mut(F::WIDTH);
            for piece in &mut pieces {
                F::store(op(piece), piece);
            }
            let rest = pieces.into_remainder();
            F::store(op(rest), rest);
        },
    );
}

/// `Σ a_i·b_i`, with one reduction at the end.
pub(crate) fn dot(modulus: Modulus, a: &[u64], b: &[u64]) -> u64 {
    if modulus.largest() >> 32 == 0 && (kernels::SHORT_SLICE..u32::MAX as usize).contains(&a.len()) {
        let (wrapped, high) = vectorised!(
            modulus.set,
            a.iter().zip(b).fold((0u64, 0u64), |(wrapped, high), (&x, &y)| {
                let product = (x & 0xffff_ffff) * (y & 0xffff_ffff);
                (wrapped.wrapping_add(product), high.wrapping_add(product >> 32))
            })
        );
        // The sum of the low halves fits a word, so the wrapped sum gives it.
        let sum = (u128::from(high) << 32) + u128::from(wrapped.wrapping_sub(high << 32));
        return modulus.reduce_digits([(sum >> 64) as u64, sum as u64]);
    }
    modulus.sum_of_products(a.iter().copied().zip(b.iter().copied()))
}

/// `sums[i] −= (row i of matrix)·vector`, exactly, for numbers of at most 2^29 in magnitude.
pub(crate) fn subtract_products(sums: &mut [i128], matrix: &[i32], vector: &[i32]) {
    /// So many such products fit a signed word in each of 8 lanes.
    const RUN: usize = 8 * 31;
    vectorised!(
        InstructionSet::chosen(),
        for (sum, row) in sums.iter_mut().zip(matrix.chunks_exact(vector.len())) {
            for (row, vector) in row.chunks(RUN).zip(vector.chunks(RUN)) {
                let ((rows, row_rest), (vectors, vector_rest)) = (row.as_chunks::<8>(), vector.as_chunks::<8>());
                let mut lanes = [0i64; 8];
                for (row, vector) in rows.iter().zip(vectors) {
                    (0..8).for_each(|k| lanes[k] += i64::from(row[k]) * i64::from(vector[k]));
                }
                let rest: i64 = row_rest.iter().zip(vector_rest).map(|(&x, &y)| i64::from(x) * i64::from(y)).sum();
                *sum -= lanes.iter().map(|&lane| i128::from(lane)).sum::<i128>() + i128::from(rest);
            }
        }
    );
}

/// Whether every word is a residue.
pub(crate) fn all_reduced(modulus: Modulus, words: &[u64]) -> bool {
    let mut largest = 0;
    vectorised!(
        modulus.set,
        for &word in words {
            largest = word.max(largest)
        }
    );
    largest <= modulus.largest()
}

/// `sums[i] += a[i]·b[i]`, on the length of `sums`.
pub(crate) fn add_complex_products(sums: &mut [Complex64], a: &[Complex64], b: &[Complex64]) {
    vectorised!(
        InstructionSet::chosen(),
        for ((sum, x), y) in sums.iter_mut().zip(a).zip(b) {
            *sum += x * y
        }
    );
}
