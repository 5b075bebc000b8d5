//! The commands and their flags.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use polyadj::{Algorithm, AnyRing, Format, Limit, Limits, Operation, ProductMethod};

const EXAMPLES: &str = "\
Examples:
  echo '[[s, -1], [2, s + 3]]' | polyadj inverse
  echo '[[1/(s + 1), exp(-s)], [1, 2]]' | polyadj inverse --cancel
  polyadj adjugate key.csv --ring Z/26
  polyadj inverse encoder.txt --ring 'GF(2)[D]' --order 20
  polyadj transfer A.txt B.txt C.txt --digits 6
  polyadj transfer model.mat
  polyadj det --coefficients K.mtx D.mtx M.mtx
  polyadj mul a.npy b.npy --ring 'GF(998244353)[x]' -o product.npz
  polyadj experiment --algorithms kaltofen-division-free,berkowitz --sizes 16,32,64

A matrix may be nested lists, CSV, JSON, LaTeX, Matrix Market, NumPy or a .mat file, or pasted from Sage,
PARI, SymPy, Mathematica, Maple, MATLAB, Magma or Macaulay2. A missing FILE, or `-`, is standard input.
FILE#NAME reads one variable of a file, or one part of an earlier result.

Exit status: 0 done, 1 I/O error or failed --verify, 2 bad usage or input, 3 undefined, 4 over a limit.";

/// Exact determinants, adjugates and inverses of polynomial matrices, and of matrices over any commutative ring.
#[derive(Parser)]
#[command(name = "polyadj", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Coefficients {
    /// In place of A, its coefficients, lowest first. The variable is s, unless --ring names another
    #[arg(long, value_name = "FILE", num_args = 1..)]
    coefficients: Vec<PathBuf>,
}

#[derive(Args)]
pub struct One {
    /// The matrix A [default: -]
    file: Option<PathBuf>,
    #[command(flatten)]
    split: Coefficients,
}

#[derive(Args)]
pub struct Two {
    /// The matrix A, or B if --coefficients follows
    #[arg(required_unless_present = "coefficients")]
    a: Option<PathBuf>,
    /// The matrix B [default: -]
    b: Option<PathBuf>,
    #[command(flatten)]
    split: Coefficients,
}

#[derive(Args)]
pub struct Ratio {
    /// The matrix G [default: -]
    g: Option<PathBuf>,
    /// What a polynomial G is divided by: one polynomial, or a matrix with one for each entry
    denominator: Option<PathBuf>,
}

/// The files that a command names.
pub struct Files<'a> {
    pub operands: Vec<&'a Path>,
    /// If there are any, they stand for the first operand.
    pub coefficients: &'a [PathBuf],
    pub descriptor: Option<&'a Path>,
}

impl Two {
    fn files(&self) -> Files<'_> {
        self.split.with(&[&self.a, &self.b])
    }
}

impl Ratio {
    fn files(&self) -> Files<'_> {
        let operands = [&self.g, &self.denominator].into_iter().filter_map(Option::as_deref).collect();
        Files { operands, coefficients: &[], descriptor: None }
    }
}

impl Coefficients {
    fn with<'a>(&'a self, operands: &[&'a Option<PathBuf>]) -> Files<'a> {
        let operands = operands.iter().filter_map(|&path| path.as_deref()).collect();
        Files { operands, coefficients: &self.coefficients, descriptor: None }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// The inverse, as a numerator over a denominator
    #[command(
        after_help = "Examples:\n  echo '[[s, -1], [2, s + 3]]' | polyadj inverse\n  echo '[[1 - x - x^2]]' | polyadj inverse --order 10"
    )]
    Inverse {
        #[command(flatten)]
        matrix: One,
        /// The power-series inverse modulo x^K instead
        #[arg(long, value_name = "K")]
        order: Option<usize>,
    },
    /// The determinant and the adjugate, of singular matrices too
    #[command(after_help = "Example:\n  echo '[[a, b], [c, d]]' | polyadj adjugate --algorithm kaltofen-division-free")]
    Adjugate(One),
    /// The determinant
    #[command(after_help = "Example:\n  echo '[[x, 3], [5, x]]' | polyadj det --ring 'GF(7)[x]'")]
    Det(One),
    /// The coefficients of det(λI − A), lowest first
    #[command(after_help = "Example:\n  echo '[1 2; 3 4]' | polyadj charpoly")]
    Charpoly(One),
    /// The product A·B
    #[command(
        after_help = "Example:\n  polyadj mul a.npy b.npy --ring 'GF(998244353)[x]' --algorithm split -o product.npz"
    )]
    Mul(Two),
    /// A⁻¹·B, as a numerator over a denominator
    #[command(after_help = "Examples:\n  echo '[1; 0]' | polyadj solve A.txt -\n  polyadj solve A.txt B.txt --general")]
    Solve {
        #[command(flatten)]
        matrices: Two,
        /// For any shape and rank: one solution, and the kernel of A
        #[arg(long)]
        general: bool,
        /// The same, with the denominator 1
        #[arg(long)]
        polynomial: bool,
    },
    /// The transfer function C·(sI − A)⁻¹·B + D
    #[command(after_help = "Example:\n  polyadj transfer A.txt B.txt C.txt --digits 6")]
    Transfer {
        /// A, then B, C and D if there are any. A missing B or C is the identity. One .mat or .npz file is a
        /// whole model, whose A, B, C, D and E are taken by name
        #[arg(num_args = 0..=4, default_value = "-")]
        files: Vec<PathBuf>,
        /// The E of C·(sE − A)⁻¹·B + D, which may be singular
        #[arg(long, value_name = "E")]
        descriptor: Option<PathBuf>,
    },
    /// The rank, over the field of fractions
    #[command(after_help = "Example:\n  echo '[[x, x^2], [1, x]]' | polyadj rank")]
    Rank(One),
    /// A basis of the rows p with p·A = 0, which over K[x] is minimal
    #[command(after_help = "Example:\n  echo '[[1 + D^2], [1 + D + D^2]]' | polyadj kernel --ring 'GF(2)[D]'")]
    Kernel(One),
    /// The Popov basis of the rows p with p·A = 0 modulo x^K, over K[x]
    #[command(after_help = "Example:\n  echo '[1 + x + 2x^2 + 3x^3 + 5x^4; -1]' | polyadj approximant --order 5")]
    Approximant {
        #[command(flatten)]
        matrix: One,
        /// The power of the variable that p·A is a multiple of
        #[arg(long, value_name = "K")]
        order: usize,
    },
    /// The Popov form and its transform, over K[x]
    #[command(after_help = "Example:\n  echo '[[x^3 + 1, x^2], [x, 1]]' | polyadj popov --ring 'Q[x]'")]
    Popov {
        #[command(flatten)]
        matrix: One,
        /// A weak Popov form instead, whose pivots only lie in distinct columns
        #[arg(long)]
        weak: bool,
    },
    /// The Hermite form and its transform, over K[x] or Z
    #[command(after_help = "Example:\n  echo '[[x, 1], [1, x]]' | polyadj hermite --ring 'Q[x]'")]
    Hermite(One),
    /// The invariant factors, over K[x], Z or Z/m
    #[command(after_help = "Example:\n  echo '[[2, 4], [6, 8]]' | polyadj smith --transforms")]
    Smith {
        #[command(flatten)]
        matrix: One,
        /// Also left and right, with left·A·right the diagonal form
        #[arg(long)]
        transforms: bool,
    },
    /// A greatest common right divisor, with left·A + right·B = gcd, over K[x] or Z
    #[command(after_help = "Example:\n  echo '[[x^2 - 1]]' | polyadj gcd A.txt -")]
    Gcd(Two),
    /// The Smith–McMillan form of a matrix of rational functions: its poles and zeros
    #[command(after_help = "Example:\n  echo '[[1/s, 1], [0, 1/s^2]]' | polyadj mcmillan")]
    Mcmillan(Ratio),
    /// Right coprime matrices with G·denominator = numerator
    #[command(after_help = "Example:\n  polyadj coprime plant.json#numerator plant.json#denominator")]
    Coprime(Ratio),
    /// Whether A is reduced, in weak Popov, Popov or Hermite form, and unimodular: 1 or 0 for each
    #[command(after_help = "Example:\n  echo '[[1, x], [0, x^2 - 1]]' | polyadj properties")]
    Properties(One),
    /// Counts operations and measures times over a sweep, and fits exponents
    #[command(
        after_help = "Example:\n  polyadj experiment --algorithms kaltofen-block,berkowitz --sizes 16,32,64 --plot costs.svg"
    )]
    Experiment(Sweep),
    /// Prints the completion script for a shell
    #[command(after_help = "Example:\n  polyadj completions bash > ~/.local/share/bash-completion/completions/polyadj")]
    Completions { shell: clap_complete::Shell },
}

impl Command {
    /// The operation and its files, for a command that has them.
    pub fn operation(&self) -> Option<(Operation, Files<'_>)> {
        let (operation, One { file, split }) = match self {
            Self::Inverse { matrix, order } => (order.map_or(Operation::Inverse, Operation::SeriesInverse), matrix),
            Self::Adjugate(matrix) => (Operation::Adjugate, matrix),
            Self::Det(matrix) => (Operation::Det, matrix),
            Self::Charpoly(matrix) => (Operation::Charpoly, matrix),
            Self::Rank(matrix) => (Operation::Rank, matrix),
            Self::Kernel(matrix) => (Operation::Kernel, matrix),
            Self::Approximant { matrix, order } => (Operation::Approximant(*order), matrix),
            Self::Popov { matrix, weak: false } => (Operation::Popov, matrix),
            Self::Popov { matrix, weak: true } => (Operation::WeakPopov, matrix),
            Self::Hermite(matrix) => (Operation::Hermite, matrix),
            Self::Smith { matrix, transforms: false } => (Operation::Smith, matrix),
            Self::Smith { matrix, transforms: true } => (Operation::SmithTransforms, matrix),
            Self::Properties(matrix) => (Operation::Properties, matrix),
            Self::Mul(matrices) => return Some((Operation::Mul, matrices.files())),
            Self::Gcd(matrices) => return Some((Operation::Gcd, matrices.files())),
            Self::Solve { matrices, polynomial: true, .. } => {
                return Some((Operation::PolynomialSolve, matrices.files()));
            }
            Self::Solve { matrices, general: true, .. } => return Some((Operation::GeneralSolve, matrices.files())),
            Self::Solve { matrices, .. } => return Some((Operation::Solve, matrices.files())),
            Self::Mcmillan(ratio) => return Some((Operation::McMillan, ratio.files())),
            Self::Coprime(ratio) => return Some((Operation::Coprime, ratio.files())),
            Self::Transfer { files, descriptor } => {
                let operands = files.iter().map(PathBuf::as_path).collect();
                let files = Files { operands, coefficients: &[], descriptor: descriptor.as_deref() };
                return Some((Operation::Transfer, files));
            }
            Self::Experiment(_) | Self::Completions { .. } => return None,
        };
        Some((operation, split.with(&[file])))
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Measured {
    Det,
    Adjugate,
    /// A matrix of degree d times one of degree n·d
    Mul,
}

#[derive(Args)]
pub struct Sweep {
    /// The algorithms to compare
    #[arg(long, value_delimiter = ',', required = true, value_parser = algorithms(), hide_possible_values = true)]
    pub algorithms: Vec<String>,
    /// The values of n
    #[arg(long, value_delimiter = ',', required = true)]
    pub sizes: Vec<usize>,
    /// The degrees of the entries
    #[arg(long, value_delimiter = ',', default_value = "0")]
    pub degrees: Vec<usize>,
    /// The numbers of baby steps r, for the paper's algorithms
    #[arg(long, value_delimiter = ',')]
    pub baby_steps: Vec<usize>,
    /// The block sizes m, for kaltofen-block and kaltofen-half-gcd
    #[arg(long, value_delimiter = ',')]
    pub block_sizes: Vec<usize>,
    /// What to compute
    #[arg(long, default_value = "adjugate")]
    pub operation: Measured,
    /// The timed runs of each row
    #[arg(long, default_value_t = 3)]
    pub repeats: usize,
    /// Also draws a figure
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
}

fn algorithms() -> PossibleValuesParser {
    let products = ProductMethod::ALL.iter().skip(1).map(|method| method.name());
    PossibleValuesParser::new(Algorithm::ALL.iter().map(|algorithm| algorithm.name()).chain(products))
}

fn formats() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::ALL.iter().map(|format| format.name())).try_map(|name| name.parse::<Format>())
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Common {
    /// Such as Z, Q[s], Q(s), Z/26, GF(2)[D], Z[a,b], Z[t,t^-1] or Q[a]/(a^2-10) [default: the smallest that holds the entries]
    #[arg(long, global = true, value_name = "R")]
    pub ring: Option<String>,
    /// Makes the square of this variable −1
    #[arg(long, global = true, value_name = "NAME")]
    pub imaginary: Option<String>,
    /// For inverse, solve and transfer: one matrix, with each entry in its own lowest terms
    #[arg(long, global = true)]
    pub cancel: bool,
    /// Works over the field of fractions, and prints elements in the factors that the input and its blocks give
    #[arg(long, global = true, conflicts_with = "digits")]
    pub factored: bool,
    /// The method to run. Those from schoolbook on are for mul
    #[arg(long, global = true, value_name = "NAME", default_value = "auto", value_parser = algorithms())]
    pub algorithm: String,
    /// The format of the result [default: from the extension of OUT, or text]
    #[arg(long, global = true, value_name = "F", value_parser = formats())]
    pub format: Option<Format>,
    /// Writes the result to a file, which is replaced only once the result is whole
    #[arg(short, long, global = true, value_name = "OUT")]
    pub output: Option<PathBuf>,
    /// Prints numbers as decimals with N significant digits
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=100_000))]
    pub digits: Option<u32>,
    /// The most threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// The seed of all random choices. It never changes a result
    #[arg(long, global = true, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// Ends standard error with a line of JSON: algorithm, simd, threads and compute_seconds
    #[arg(long, global = true)]
    pub stats: bool,
    /// Checks the result by an independent randomised method, which errs with a chance below 2^-40
    #[arg(long, global = true)]
    pub verify: bool,
    /// Prints the plan, with its estimated time and memory, and does not run the job
    #[arg(long, global = true, conflicts_with_all = ["verify", "stats", "digits"])]
    pub explain: bool,
    #[command(flatten)]
    pub convention: Convention,
    #[command(flatten)]
    limits: LimitFlags,
}

#[derive(Args)]
#[command(next_help_heading = "Bases and forms")]
pub struct Convention {
    /// For approximant, kernel, popov and properties: what is added to each column's degree
    #[arg(long, global = true, value_name = "0,5,-2", value_delimiter = ',', allow_hyphen_values = true)]
    pub shift: Option<Vec<i64>>,
    /// Works by columns, as if the matrices and the results were transposed
    #[arg(long, global = true)]
    pub columns: bool,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
struct LimitFlags {
    /// The most rows or columns
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().get(Limit::Dimension))]
    max_dimension: u64,
    /// The highest exponent of a variable
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().get(Limit::Degree))]
    max_degree: u64,
    /// The most bits of a number that a power or a product spells
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().get(Limit::Bits))]
    max_bits: u64,
    /// The deepest nesting of brackets
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().get(Limit::Nesting))]
    max_nesting: u64,
    /// The most work of multiplying out an input's brackets
    #[arg(long, global = true, value_name = "N", default_value_t = Limits::default().get(Limit::Expansion))]
    max_expansion: u64,
    /// The most memory that a job may be estimated to need
    #[arg(long, global = true, value_name = "MiB", default_value_t = Limits::default().get(Limit::Memory))]
    max_memory: u64,
}

impl Common {
    /// Each limit, with its flag and its value.
    pub fn limit_flags(&self) -> [(Limit, &'static str, u64); 6] {
        let flags = &self.limits;
        [
            (Limit::Dimension, "--max-dimension", flags.max_dimension),
            (Limit::Degree, "--max-degree", flags.max_degree),
            (Limit::Bits, "--max-bits", flags.max_bits),
            (Limit::Nesting, "--max-nesting", flags.max_nesting),
            (Limit::Expansion, "--max-expansion", flags.max_expansion),
            (Limit::Memory, "--max-memory", flags.max_memory),
        ]
    }

    pub fn limits(&self) -> Limits {
        self.limit_flags().into_iter().fold(Limits::default(), |limits, (limit, _, value)| limits.with(limit, value))
    }

    pub fn ring(&self) -> polyadj::Result<Option<AnyRing>> {
        self.ring.as_deref().map(str::parse).transpose()
    }
}
