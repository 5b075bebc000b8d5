//! A vector of residues: the interface that transforms, products and elimination are written in.

use std::ops::{BitAnd, BitXor};

use bytemuck::{Pod, Zeroable};

use crate::arith::Modulus;

/// The integer type that holds one residue in a kernel.
pub(crate) trait Word:
    Pod + Eq + Send + Sync + Into<u64> + BitAnd<Output = Self> + BitXor<Output = Self>
{
    /// Keeps the low bits of `x`.
    fn truncate(x: u64) -> Self;

    fn from_words(words: Vec<u64>) -> Vec<Self> {
        words.iter().map(|&x| Self::truncate(x)).collect()
    }

    /// Appends the residues as words of this size, little-endian.
    fn write_bytes<W: Word>(words: &[W], bytes: &mut Vec<u8>) {
        let start = bytes.len();
        bytes.resize(start + words.len() * size_of::<Self>(), 0);
        for (target, &word) in bytes[start..].chunks_exact_mut(size_of::<Self>()).zip(words) {
            target.copy_from_slice(&word.into().to_le_bytes()[..size_of::<Self>()]);
        }
    }

    /// Undoes [`Self::write_bytes`].
    fn read_bytes(bytes: &[u8]) -> impl Iterator<Item = Self> {
        bytes.chunks_exact(size_of::<Self>()).map(|source| {
            let mut word = [0; size_of::<u64>()];
            word[..size_of::<Self>()].copy_from_slice(source);
            Self::truncate(u64::from_le_bytes(word))
        })
    }
}

impl Word for u32 {
    #[inline(always)]
    fn truncate(x: u64) -> u32 {
        x as u32
    }
}

impl Word for u64 {
    #[inline(always)]
    fn truncate(x: u64) -> u64 {
        x
    }

    fn from_words(words: Vec<u64>) -> Vec<u64> {
        words
    }
}

/// A constant, in whatever form its own lanes' [`Lanes::scale`] takes it.
#[derive(Clone, Copy)]
pub(crate) struct Factor {
    pub value: u64,
    pub quotient: u64,
}

/// The most lanes that any vector has.
pub(crate) const MAX_WIDTH: usize = 16;

/// Arithmetic on `WIDTH` residues at once, each in `0..m`.
///
/// A product of two vectors comes divided by a constant `R`, the [radix](Lanes::radix), as in
/// Montgomery's reduction. Callers fold the missing powers of `R` into a constant that they apply anyway.
pub(crate) trait Lanes: Copy + Send + Sync + 'static {
    type Word: Word;
    type Vector: Pod + Send + Sync;
    /// A sum of products whose reduction is delayed.
    type Sum: Pod;
    const WIDTH: usize = size_of::<Self::Vector>() / size_of::<Self::Word>();
    /// How many sums fit in the registers beside their operands: 2, 4 or 8.
    const SUMS: usize;
    /// Whether a product costs many additions. Dot products may then [go by pairs](crate::arith::lanes::pairs).
    const DEAR_PRODUCTS: bool;

    /// Runs `work` with the vector instructions enabled. Only code inlined into `work` benefits.
    fn run<T>(self, work: impl FnOnce() -> T) -> T;
    fn modulus(self) -> Modulus;
    /// `R` modulo `m`.
    fn radix(self) -> u64;

    fn splat(self, x: Self::Word) -> Self::Vector;
    fn zip(self, a: Self::Vector, b: Self::Vector, round: u32) -> [Self::Vector; 2];
    /// The residues of up to `WIDTH` arbitrary words, given the [`halves`](Self::halves).
    fn reduce_words<W: Word>(self, words: &[W], halves: [Factor; 2]) -> Self::Vector;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The sum of the words, unreduced.
    fn add_words(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a·b / R`.
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn factor(self, c: u64) -> Factor;
    /// `a·c`, with no division by `R`.
    fn scale(self, a: Self::Vector, c: Factor) -> Self::Vector;

    /// A transform may leave its values loose: below `2m`, where a word holds two such. This is their sum.
    #[inline(always)]
    fn add_loosely(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add(a, b)
    }

    #[inline(always)]
    fn sub_loosely(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.sub(a, b)
    }

    #[inline(always)]
    fn scale_loosely(self, a: Self::Vector, c: Factor) -> Self::Vector {
        self.scale(a, c)
    }

    /// The residues of loose values. [`mul`](Self::mul) and [`scale`](Self::scale) take those as they are.
    #[inline(always)]
    fn tighten(self, a: Self::Vector) -> Self::Vector {
        a
    }

    /// How many products of a residue with a number below `max(m, 2^30)` a folded sum can take.
    /// An empty sum can take twice as many.
    fn capacity(self) -> usize;
    fn mul_add(self, sum: Self::Sum, a: Self::Vector, b: Self::Vector) -> Self::Sum;
    /// Makes room in a sum without changing its residue.
    fn fold(self, sum: Self::Sum) -> Self::Sum;
    /// `sum / R`, for a sum no greater than `terms` products.
    fn reduce(self, sum: Self::Sum, terms: usize) -> Self::Vector;

    /// Two reductions at once.
    #[inline(always)]
    fn reduce_both(self, [a, b]: [Self::Sum; 2], terms: usize) -> [Self::Vector; 2] {
        [self.reduce(a, terms), self.reduce(b, terms)]
    }

    /// The weights of a word's two halves: 1 and 2^32.
    fn halves(self) -> [Factor; 2] {
        [1, 1 << 32].map(|weight| self.factor(self.modulus().reduce(weight)))
    }

    /// Loads residues, or with the `halves`, reduces arbitrary words.
    #[inline(always)]
    fn load_or_reduce<W: Word>(self, words: &[W], halves: Option<[Factor; 2]>) -> Self::Vector {
        match halves {
            Some(halves) => self.reduce_words(words, halves),
            None => Self::load(words),
        }
    }

    #[inline(always)]
    fn constant(self, x: u64) -> Self::Vector {
        self.splat(Word::truncate(x))
    }

    #[inline(always)]
    fn neg(self, a: Self::Vector) -> Self::Vector {
        self.sub(Zeroable::zeroed(), a)
    }

    #[inline(always)]
    fn words(vector: &Self::Vector) -> &[Self::Word] {
        bytemuck::cast_slice(std::slice::from_ref(vector))
    }

    #[inline(always)]
    fn words_mut(vector: &mut Self::Vector) -> &mut [Self::Word] {
        bytemuck::cast_slice_mut(std::slice::from_mut(vector))
    }

    /// Up to `WIDTH` residues, followed by zeros.
    #[inline(always)]
    fn load<W: Word>(source: &[W]) -> Self::Vector {
        let mut vector = Self::Vector::zeroed();
        for (lane, &x) in Self::words_mut(&mut vector).iter_mut().zip(source) {
            *lane = Word::truncate(x.into());
        }
        vector
    }

    /// Stores as many lanes as `target` has room for.
    #[inline(always)]
    fn store<W: Word>(vector: Self::Vector, target: &mut [W]) {
        for (x, &lane) in target.iter_mut().zip(Self::words(&vector)) {
            *x = Word::truncate(lane.into());
        }
    }
}

/// Evaluates `$body` with `$lanes` bound to the [`Lanes`] that suit a [`Modulus`].
macro_rules! with_lanes {
    (@floats $simd:ident, $modulus:ident, |$lanes:ident| $body:expr) => {
        if $modulus.is_long() {
            let $lanes = $crate::arith::lanes::long::Long::new($simd, $modulus);
            $body
        } else {
            let $lanes = $crate::arith::lanes::doubles::Doubles::new($simd, $modulus);
            $body
        }
    };
    ($modulus:expr, |$lanes:ident| $body:expr) => {{
        let modulus: $crate::arith::Modulus = $modulus;
        match modulus.set {
            #[cfg(target_arch = "x86_64")]
            _ if let Some($lanes) = $crate::arith::lanes::fused::Fused::new(modulus) => $body,
            #[cfg(target_arch = "x86_64")]
            $crate::arith::simd::InstructionSet::Avx2(simd) if modulus.suits_doubles() || modulus.is_long() => {
                $crate::arith::lanes::vector::with_lanes!(@floats simd, modulus, |$lanes| $body)
            }
            #[cfg(target_arch = "x86_64")]
            $crate::arith::simd::InstructionSet::Avx512(simd, _) if modulus.suits_doubles() || modulus.is_long() => {
                $crate::arith::lanes::vector::with_lanes!(@floats simd, modulus, |$lanes| $body)
            }
            #[cfg(all(target_arch = "aarch64", target_endian = "little"))]
            $crate::arith::simd::InstructionSet::Neon(simd) if modulus.suits_doubles() || modulus.is_long() => {
                $crate::arith::lanes::vector::with_lanes!(@floats simd, modulus, |$lanes| $body)
            }
            _ => $crate::arith::simd::with_simd!(modulus.set, |simd| if modulus.is_narrow() {
                let $lanes = $crate::arith::lanes::narrow::Narrow::new(simd, modulus);
                $body
            } else {
                let $lanes = $crate::arith::lanes::wide::Wide::new(simd, modulus);
                $body
            }),
        }
    }};
}
pub(crate) use with_lanes;
