//! Many integers by their residues, kept so that the integers can take the residues' place in memory.

use num_bigint::BigInt;

use crate::arith::crt::explicit::Crt;
use crate::arith::lanes::vector::Word;
use crate::arith::{Modulus, parallel};
use crate::memory;

/// The numbers whose residues are freed together, once they are combined.
const CHUNK: usize = 1 << 12;

/// Turns the residues of a chunk, prime by prime, into its numbers.
type Combine<'c, T> = dyn Fn(&[Vec<u32>], &mut [T]) + Sync + 'c;

/// The residues modulo one prime, chunk by chunk.
pub(crate) struct Image(Vec<Vec<u32>>);

#[derive(Clone)]
pub(crate) struct Images {
    count: usize,
    primes: Vec<u64>,
    /// For each chunk, its residues modulo each prime.
    chunks: Vec<Vec<Vec<u32>>>,
}

impl Images {
    pub fn new(count: usize) -> Self {
        Self { count, primes: Vec::new(), chunks: vec![Vec::new(); count.div_ceil(CHUNK)] }
    }

    /// An image from runs of residues. Each is padded with zeros to the length beside it, or to the end.
    pub fn cut(&self, runs: &[(&[u64], usize)]) -> Image {
        let mut chunks: Vec<Vec<u32>> =
            (0..self.count).step_by(CHUNK).map(|first| memory::zeroed(CHUNK.min(self.count - first))).collect();
        let mut start = 0usize;
        for &(mut run, length) in runs {
            debug_assert!(run.len() <= length.min(self.count - start), "the bounds hold");
            let mut place = start;
            while !run.is_empty() {
                let target = &mut chunks[place / CHUNK][place % CHUNK..];
                let piece = run.split_off(..target.len().min(run.len())).unwrap_or_default();
                target.iter_mut().zip(piece).for_each(|(slot, &x)| *slot = x as u32);
                place += piece.len();
            }
            start = start.saturating_add(length);
        }
        Image(chunks)
    }

    /// For a prime from [`primes`](crate::arith::primes).
    pub fn push(&mut self, p: u64, image: Image) {
        self.primes.push(p);
        self.chunks.iter_mut().zip(image.0).for_each(|(chunk, residues)| chunk.push(residues));
    }

    /// Modulo the prime of this index, the sum of the numbers times weights below 2^8, which repeat.
    pub fn combination(&self, index: usize, weights: &[u32]) -> u64 {
        let runs = self.chunks.iter().flat_map(|chunk| chunk[index].chunks(weights.len()));
        let sums =
            runs.map(|run| run.iter().zip(weights).map(|(&x, &weight)| u64::from(x) * u64::from(weight)).sum::<u64>());
        sums.fold(0, |total, sum| (total + sum) % self.primes[index])
    }

    /// Appends the residues prime by prime.
    pub fn write_bytes(&self, bytes: &mut Vec<u8>) {
        for index in 0..self.primes.len() {
            self.chunks.iter().for_each(|chunk| u32::write_bytes(&chunk[index], bytes));
        }
    }

    fn combine<T: Clone + Send>(self, zero: T, cost: usize, combine: &Combine<T>) -> Vec<T> {
        let mut numbers = memory::filled(zero, self.count);
        let chunks = self.chunks.into_iter().zip(numbers.chunks_mut(CHUNK));
        parallel::for_each(self.count * cost, chunks, || (), |(), (residues, numbers)| combine(&residues, numbers));
        numbers
    }

    /// The integers of least magnitude with these residues, if those are below a quarter of the primes' product.
    pub fn into_integers(self) -> Vec<BigInt> {
        let (crt, primes) = (Crt::new(Modulus::new(2), &self.primes), self.primes.len());
        let weights = crt.integer_weights();
        self.combine(BigInt::ZERO, primes * primes + 50, &|residues, integers| {
            crt.fill_integers(&weights, residues, integers)
        })
    }

    /// Their residues modulo another number.
    pub fn into_residues(self, modulus: Modulus) -> Vec<u64> {
        let (crt, primes) = (Crt::new(modulus, &self.primes), self.primes.len());
        let weights = crt.residue_weights(modulus);
        self.combine(0, 2 * primes, &|residues, numbers| crt.fill_residues(&weights, residues, modulus, numbers))
    }
}
