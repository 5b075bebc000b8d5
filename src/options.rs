//! What a caller can choose: the method, its parameters, the seed, the limits and the progress hook.

use std::fmt;
use std::ops::ControlFlow;
use std::sync::Arc;

use crate::error::{Result, invalid};
use crate::limits::{Limits, out_of_memory};
use crate::memory::{self, Exhausted};
use crate::progress::{self, Hook, Progress};
use crate::tuning::Thresholds;

/// Defines an enum whose variants have names on the command line, with `ALL`, `Display` and `FromStr`.
macro_rules! named_enum {
    ($(#[$meta:meta])* $noun:literal enum $type:ident { $($(#[$doc:meta])* $variant:ident = $name:literal,)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $type { $($(#[$doc])* $variant,)* }

        impl $type {
            /// Every variant.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name on the command line. [`str::parse`] reads it back, and any other is
            /// [`Invalid`](crate::Error::Invalid).
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl std::fmt::Display for $type {
            fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
                formatter.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::Error;

            fn from_str(name: &str) -> $crate::Result<Self> {
                Self::ALL.iter().copied().find(|known| known.name() == name).ok_or_else(|| {
                    let name = $crate::error::abridged(name);
                    $crate::error::invalid!("unknown {} `{name}`: choose from {}", $noun, [$($name),*].join(", "))
                })
            }
        }
    };
}
pub(crate) use named_enum;

named_enum! {
    /// A method for determinants and adjugates. Costs count ring operations on an `n × n` matrix of
    /// degree `d`, up to logarithms.
    #[derive(Default)]
    "algorithm" enum Algorithm {
        /// The fastest known for the ring and the shape.
        #[default]
        Auto = "auto",
        /// Evaluation and interpolation, modulo as many primes as a proven bound asks: `n⁴·d` for
        /// each. Over the rings of this crate.
        Evaluation = "evaluation",
        /// The paper's Det and Adjoint with divisions, over a field or `K[x]`: `n³`, or `n⁴·d`.
        /// It is randomised, and hands over to the division-free form when its draws fail.
        Kaltofen = "kaltofen",
        /// The same without divisions, with partial evaluation at `z = 1`: `n^3.5` over any ring.
        KaltofenDivisionFree = "kaltofen-division-free",
        /// That without partial evaluation, for experiments: `n⁴` for the adjugate.
        KaltofenFullSeries = "kaltofen-full-series",
        /// The division-free block form: `n^(3+1/3)` over any ring.
        KaltofenBlock = "kaltofen-block",
        /// Berkowitz's characteristic polynomial, then Cayley–Hamilton: `n⁴` over any ring.
        Berkowitz = "berkowitz",
        /// Block diagonalisation by kernel bases: `n³·d` over `GF(q)[x]`, and for each prime over
        /// `Z[x]` and `Q[x]`. It hands a singular matrix's adjugate over to evaluation.
        Kernel = "kernel",
        /// Gauss–Jordan elimination with gcd steps: `n³` on constant matrices over `Z/m`, finite fields and a user's field. Over a field of
        /// fractions, the same with sparse pivots and every entry in lowest terms.
        Elimination = "elimination",
        /// Laplace's expansion with every minor computed once: at most `n·2ⁿ` over any ring, and far
        /// fewer on a sparse matrix.
        Minors = "minors",
        /// Elimination in an order that fills in little, replayed at each point and for each prime: `n·d` times the
        /// products of one elimination. It hands a singular matrix's adjugate over to evaluation.
        Sparse = "sparse",
        /// The paper's Krylov sequence and its generator, for each prime: `2·n·d` products by the matrix's nonzero
        /// coefficients. It is randomised, and hands over where the sequence does not determine the determinant.
        Krylov = "krylov",
        /// Hessenberg's form of a pencil, for each prime: `n³`. It hands a singular pencil over.
        Hessenberg = "hessenberg",
        /// Dixon's `p`-adic lifting, for constant matrices over `Z` and `Q`: `n²` for each digit of each column.
        /// It hands a singular matrix over.
        Dixon = "dixon",
        /// Bareiss's fraction-free elimination on sparse polynomials, with pivots that fill in little: at most `n³`
        /// products and exact divisions. Over `Z`, a prime field, and the rings of this crate on those or on `Q`.
        /// It hands a singular matrix's adjugate over.
        Bareiss = "bareiss",
        /// Faddeev and Leverrier's traces by Preparata and Sarwate's baby steps and giant steps: `2·n^3.5`, over a ring
        /// with the [inverses](crate::Ring::integer_inverse) of `1 … n`.
        Faddeev = "faddeev",
        /// The block form with a half-gcd in step 5: `n^3.2` over any ring.
        KaltofenHalfGcd = "kaltofen-half-gcd",
    }
}

impl Algorithm {
    /// Whether it is one of the paper's block forms, which have a block size.
    pub(crate) fn has_blocks(self) -> bool {
        matches!(self, Self::KaltofenBlock | Self::KaltofenHalfGcd)
    }

    /// Whether it reaches other rings through prime fields.
    pub(crate) fn may_take_primes(self) -> bool {
        matches!(self, Self::Auto | Self::Evaluation | Self::Kernel | Self::Sparse | Self::Krylov | Self::Hessenberg)
    }
}

named_enum! {
    /// A method for products of polynomial matrices.
    #[derive(Default)]
    "product algorithm" enum ProductMethod {
        /// The fastest known for the ring, the shapes and the degrees.
        #[default]
        Auto = "auto",
        /// Every coefficient by every other. Over any ring.
        Schoolbook = "schoolbook",
        /// Three half-length products in place of four. Over any ring.
        Karatsuba = "karatsuba",
        /// Cantor and Kaltofen's transform, which brings its own roots of unity. Over any ring.
        CantorKaltofen = "cantor-kaltofen",
        /// One number-theoretic transform of the whole length. Over `Z/m`, `Z` and `Q`, through other
        /// primes where needed, and over any ring with [roots of unity](crate::Ring::root_of_unity).
        Ntt = "ntt",
        /// A floating-point transform, exact under a proven rounding bound. Over `Z/m`, `Z` and `Q`.
        Fft = "fft",
        /// Evaluation and interpolation as matrix products, for low degrees. Over `Z/m`, `Z` and `Q`.
        Vandermonde = "vandermonde",
        /// Cuts the longer operand in blocks and transforms the shorter one once. Over any ring.
        Split = "split",
        /// Toom and Cook's values at small integers, as many as the ring's [inverses](crate::Ring::integer_inverse)
        /// allow, and Winograd's residues modulo small polynomials where those run out. Over any ring.
        ToomCook = "toom-cook",
    }
}

/// The choices of a call whose name ends in `_with`. The defaults are what the plain call uses.
///
/// Any such call returns [`Invalid`](crate::Error::Invalid) if a block length, a block size or the number of baby
/// steps is 0, and [`Cancelled`](crate::Error::Cancelled) if the progress hook breaks.
///
/// ```
/// use polyadj::{Algorithm, Integers, Matrix, Options};
///
/// let options = Options::new().algorithm(Algorithm::KaltofenDivisionFree);
/// let det = Matrix::parse(&Integers, "[[1, 2], [3, 4]]")?.det_with(&Integers, &options)?;
/// assert_eq!((det.value, det.algorithm), ((-2).into(), Algorithm::KaltofenDivisionFree));
/// # Ok::<(), polyadj::Error>(())
/// ```
#[derive(Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) product: ProductMethod,
    pub(crate) block_length: Option<usize>,
    pub(crate) baby_steps: Option<usize>,
    pub(crate) block_size: Option<usize>,
    pub(crate) seed: u64,
    pub(crate) cancel: bool,
    pub(crate) limits: Limits,
    pub(crate) shift: Option<Vec<i64>>,
    pub(crate) columns: bool,
    pub(crate) hook: Option<Arc<Hook>>,
    /// What messages call the variable of a polynomial matrix, where it has a name.
    pub(crate) variable: Option<String>,
    pub(crate) thresholds: Thresholds,
    #[cfg(test)]
    pub(crate) trial: crate::trial::Trial,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The method for determinants and adjugates. A named one is the one that runs, or the call fails.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// The method for [`mul_with`](crate::PolyMatrix::mul_with).
    pub fn product(self, product: ProductMethod) -> Self {
        Self { product, ..self }
    }

    /// The coefficients in each block of [`ProductMethod::Split`].
    pub fn block_length(self, length: usize) -> Self {
        Self { block_length: Some(length), ..self }
    }

    /// The paper's `r`, the number of baby steps. More than the sequence has terms means all of them.
    pub fn baby_steps(self, r: usize) -> Self {
        Self { baby_steps: Some(r), ..self }
    }

    /// The block size `m` of [`Algorithm::KaltofenBlock`] and [`Algorithm::KaltofenHalfGcd`]. It need not divide `n`,
    /// and is cut to `n`.
    pub fn block_size(self, m: usize) -> Self {
        Self { block_size: Some(m), ..self }
    }

    /// The seed of all random choices, 0 by default. It can change the time taken, never a result.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether [`AnyMatrix::run`](crate::AnyMatrix::run) gives an inverse, a solution or a transfer function as one
    /// matrix over the field of fractions, with each entry in its own lowest terms. The ring must be a domain.
    pub fn cancel(self, cancel: bool) -> Self {
        Self { cancel, ..self }
    }

    /// What [`AnyMatrix::run`](crate::AnyMatrix::run) adds to the degrees in each column of an approximant basis, a
    /// kernel or a Popov form. The typed methods take their shift as an argument.
    pub fn shift(self, shift: Option<Vec<i64>>) -> Self {
        Self { shift, ..self }
    }

    /// Whether [`AnyMatrix::run`](crate::AnyMatrix::run) takes bases, forms, divisors and general systems by columns:
    /// as if it transposed the operands, and then the results.
    pub fn columns(self, columns: bool) -> Self {
        Self { columns, ..self }
    }

    /// The bounds on the size of inputs and jobs.
    ///
    /// ```
    /// use polyadj::{Error, IntegersMod, Limit, Limits, Options, PolyMatrix};
    ///
    /// let options = Options::new().limits(Limits::default().with(Limit::Memory, 1));
    /// let a = PolyMatrix::from_fn(20, 40, 40, |_, _, _| 1);
    /// assert!(matches!(a.adjugate_with(&IntegersMod::new(65521)?, &options), Err(Error::Limit { .. })));
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Calls `hook` with an estimate of the fraction done, often and from any thread.
    ///
    /// If it breaks, the call ends soon after with [`Error::Cancelled`](crate::Error::Cancelled).
    ///
    /// ```
    /// use polyadj::{Error, Integers, Matrix, Options};
    ///
    /// let options = Options::new().on_progress(|_| std::ops::ControlFlow::Break(()));
    /// let a = Matrix::identity(&Integers, 20);
    /// assert!(matches!(a.det_with(&Integers, &options), Err(Error::Cancelled)));
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn on_progress(self, hook: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static) -> Self {
        Self { hook: Some(Arc::new(hook)), ..self }
    }

    /// Runs one job under these options.
    pub(crate) fn run<T>(&self, work: impl FnOnce(Job) -> Result<T>) -> Result<T> {
        for (name, value) in [
            ("block length", self.block_length),
            ("number of baby steps", self.baby_steps),
            ("block size", self.block_size),
        ] {
            if value == Some(0) {
                return Err(invalid!("the {name} must be at least 1"));
            }
        }
        let tracked =
            || progress::track(self.hook.clone(), |progress| work(Job { options: self, progress, given: None }));
        memory::catch_exhaustion(tracked).unwrap_or_else(|Exhausted(bytes)| Err(out_of_memory(bytes as f64, 0)))
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let Self { algorithm, product, seed, limits, .. } = self;
        formatter
            .debug_struct("Options")
            .field("algorithm", algorithm)
            .field("product", product)
            .field("seed", seed)
            .field("limits", limits)
            .finish_non_exhaustive()
    }
}

/// A share of a running call.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub options: &'a Options,
    pub progress: Progress<'a>,
    /// What each unit of a divided job gave. The step that has those units reads these, and does not compute.
    pub given: Option<&'a [&'a [u8]]>,
}

impl Job<'_> {
    pub fn part(self, fraction: f64) -> Self {
        Self { progress: self.progress.part(fraction), ..self }
    }

    pub fn one_of(self, count: usize) -> Self {
        Self { progress: self.progress.one_of(count), ..self }
    }

    pub fn rng(self) -> fastrand::Rng {
        fastrand::Rng::with_seed(self.options.seed)
    }

    /// Fails if this much memory is above the limit.
    pub fn reserve(self, bytes: f64) -> Result<()> {
        self.options.limits.check_bytes(bytes)
    }
}

/// A result, with the algorithm that produced it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Computed<T> {
    /// The result.
    pub value: T,
    /// What ran. It is never [`Algorithm::Auto`], and after a hand-over it is the method that finished.
    pub algorithm: Algorithm,
}

impl<T> Computed<T> {
    pub(crate) fn by(algorithm: Algorithm, value: T) -> Self {
        Self { value, algorithm }
    }

    pub(crate) fn map<U>(self, convert: impl FnOnce(T) -> U) -> Computed<U> {
        Computed::by(self.algorithm, convert(self.value))
    }
}
