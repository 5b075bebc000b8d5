//! Measures the unit costs behind every automatic choice, and prints them as `src/tuning/units.rs`.
//!
//! Each workload is one that a single unit dominates, and its time is divided by the count of that unit.
//! It needs a CPU with AVX-512 and its multipliers of 52 bits, so that all the sets are measured on one machine.

use std::hint::black_box;
use std::process::Command;
use std::time::Instant;

use polyadj::num_bigint::BigInt;
use polyadj::{
    Algorithm, Integers, IntegersMod, Matrix, Multivariate, Options, PolyMatrix, ProductMethod, Result, Ring,
};

#[cfg(feature = "cli")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The best of the runs that fit in 0.4 seconds.
fn nanoseconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let (start, mut best) = (Instant::now(), f64::MAX);
    while start.elapsed().as_millis() < 400 {
        let run = Instant::now();
        black_box(work());
        best = best.min(run.elapsed().as_nanos() as f64);
    }
    best
}

fn random(ring: &IntegersMod, length: usize, rows: usize, columns: usize) -> PolyMatrix<u64> {
    let mut rng = fastrand::Rng::with_seed(1);
    PolyMatrix::from_fn(length, rows, columns, |_, _, _| ring.reduce(rng.u64(..)))
}

fn product(ring: &IntegersMod, method: ProductMethod, length: usize, [rows, inner, columns]: [usize; 3]) -> f64 {
    let (a, b, options) =
        (random(ring, length, rows, inner), random(ring, length, inner, columns), Options::new().product(method));
    nanoseconds(|| a.mul_with(ring, &b, &options))
}

/// The prime has roots of unity.
fn kernel_costs(ring: &IntegersMod) -> String {
    let multiply_add = product(ring, ProductMethod::Schoolbook, 1, [192; 3]) / 192f64.powi(3);
    // For each point of each entry, a polynomial times a row takes 8.5 butterflies and one pass over a word.
    let fused = product(ring, ProductMethod::Ntt, 256, [1, 1, 240]) / (512 * 256) as f64;
    // A product of small matrices takes 12.5 butterflies, six passes, and its products.
    let whole = product(ring, ProductMethod::Ntt, 256, [16; 3]) / (512 * 256) as f64 - 19.2 * multiply_add;
    let butterfly = (6.0 * fused - whole) / 38.5;
    let word = fused - 8.5 * butterfly;
    format!("KernelCosts {{ multiply_add: {multiply_add:.3}, butterfly: {butterfly:.3}, word: {word:.3} }}")
}

/// Prints the costs of the instruction set that runs.
fn print_set(name: &str) -> Result<()> {
    println!("pub(crate) const {name}: SetCosts = SetCosts {{");
    let primes = [
        ("narrow", 998_244_353),
        ("medium", 1_125_899_437_080_577),
        ("long", 4_179_340_454_199_820_289),
        ("wide", 0xffff_ffff_0000_0001),
    ];
    for (kind, prime) in primes {
        println!("    {kind}: {},", kernel_costs(&IntegersMod::new(prime)?));
    }
    let narrow = IntegersMod::new(primes[0].1)?;
    let by_kernels = |n: usize, length: usize| {
        let (a, options) = (random(&narrow, length, n, n), Options::new().algorithm(Algorithm::Kernel));
        nanoseconds(|| a.adjugate_with(&narrow, &options)) / (n * n * (length - 1)) as f64
    };
    let step = by_kernels(32, 5) / 4.0;
    let coefficient = (by_kernels(128, 3) - 4.0 * step) / 96.0;
    println!("    kernel_step: {step:.1},\n    kernel_coefficient: {coefficient:.2},\n}};");
    Ok(())
}

fn main() -> Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().expect("no pool exists yet");
    if let Ok(name) = std::env::var("TUNED_SET") {
        return print_set(&name);
    }
    assert_eq!(polyadj::instruction_set(), "avx512", "this CPU cannot run all the sets");
    let (narrow, tiny) = (IntegersMod::new(998_244_353)?, IntegersMod::new(3)?);
    let residues = random(&narrow, 1000, 1, 1).into_coefficients();
    let scalar = nanoseconds(|| residues.iter().fold(0, |sum, x| narrow.add(&sum, &narrow.mul(x, x)))) / 1000.0;
    let fft_butterfly = product(&tiny, ProductMethod::Fft, 2048, [1, 8, 1]) / (17.0 * 2048.0 * 23.0);
    let fft_multiply_add = (product(&tiny, ProductMethod::Fft, 256, [32; 3])
        - 3072.0 * 256.0 * (20.0 * fft_butterfly + 1.3 * scalar))
        / (32768.0 * 272.0);
    let big_dot = |words: u32| {
        let numbers = vec![BigInt::from(u64::MAX / 3).pow(words); 100];
        nanoseconds(|| Integers.dot(&numbers, &numbers)) / 100.0
    };
    let sparse = Multivariate::new(narrow, ["a", "b", "c"])?;
    let power = Matrix::parse(&sparse, "[[(a + b + c + 1)^6]]")?.into_entries().remove(0);

    println!(
        "//! The unit costs, in nanoseconds, from which the plans estimate each method's time. Only their ratios matter."
    );
    println!("//!\n//! `cargo bench --bench tune` measures them on one thread, and prints this file.\n");
    println!("#![allow(dead_code, reason = \"a build has only some of the instruction sets\")]\n");
    println!("use super::{{KernelCosts, SetCosts}};\n");
    // A process chooses its instruction set once.
    for (name, cap) in [("PORTABLE", "scalar"), ("AVX2", "avx2"), ("AVX512", "avx512")] {
        let mut child = Command::new(std::env::current_exe().expect("this program has a path"));
        assert!(child.env("TUNED_SET", name).env("POLYADJ_SIMD", cap).status().is_ok_and(|status| status.success()));
    }
    for (name, meaning, value) in [
        ("SCALAR", "One modular product outside the vector kernels.", scalar),
        ("CALL", "Entering a kernel.", product(&narrow, ProductMethod::Schoolbook, 1, [8, 8, 16]) / 3.0),
        (
            "SETUP",
            "Finding the roots of unity of one prime, and allocating its tables.",
            product(&narrow, ProductMethod::Ntt, 2, [2; 3]),
        ),
        ("FFT_BUTTERFLY", "One level of a floating transform, for one point.", fft_butterfly),
        ("FFT_MULTIPLY_ADD", "One complex product.", fft_multiply_add),
        ("BIG_CALL", "One product of short big integers, with its allocation.", big_dot(2)),
        ("BIG_WORD", "One product of two of their words.", big_dot(24) / 576.0),
        (
            "SPARSE_TERM",
            "One product of two terms of sparse polynomials.",
            nanoseconds(|| sparse.mul(&power, &power)) / (84.0 * 84.0),
        ),
    ] {
        println!("/// {meaning}\npub(crate) const {name}: f64 = {value:.2};");
    }
    Ok(())
}
