//! How close the kernels come to the rate at which the CPU can multiply at all, on one thread.

use std::hint::black_box;
use std::time::Instant;

use polyadj::{Algorithm, IntegersMod, Options, PolyMatrix};

#[cfg(feature = "cli")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Prints the best rate of 20 runs.
fn report<T>(name: &str, products: f64, mut work: impl FnMut() -> T) {
    let seconds = |_| {
        let start = Instant::now();
        black_box(work());
        start.elapsed().as_secs_f64()
    };
    println!("{name}: {:.1} products a nanosecond", products / (0..20).map(seconds).fold(f64::MAX, f64::min) / 1e9);
}

/// Twelve independent chains of 32 × 32-bit products, which keep every multiplier busy.
#[cfg(target_arch = "x86_64")]
fn peak() {
    const ROUNDS: usize = 1_000_000;
    macro_rules! measure {
        ($name:literal, $simd:ident, $lanes:literal, $multiply:expr) => {
            report($name, (ROUNDS * 12 * $lanes) as f64, || {
                $simd.vectorize(
                    #[inline(always)]
                    || {
                        let (mut chains, factor) =
                            black_box(([pulp::cast([3u64; $lanes]); 12], pulp::cast([5u64; $lanes])));
                        for _ in 0..ROUNDS {
                            for chain in &mut chains {
                                *chain = $multiply(*chain, factor);
                            }
                        }
                        chains
                    },
                )
            })
        };
    }
    if let Some(simd) = pulp::x86::V4::try_new() {
        measure!("AVX-512 multipliers alone", simd, 8, |a, b| simd.avx512f._mm512_mul_epu32(a, b));
    }
    if let Some(simd) = pulp::x86::V3::try_new() {
        measure!("AVX2 multipliers alone", simd, 4, |a, b| simd.avx2._mm256_mul_epu32(a, b));
    }
}

fn main() -> polyadj::Result<()> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().expect("no pool exists yet");
    #[cfg(target_arch = "x86_64")]
    peak();
    let (field, mut rng) = (IntegersMod::new(998_244_353)?, fastrand::Rng::with_seed(1));
    let [constant, a] =
        [(1, 256), (17, 64)].map(|(length, n)| PolyMatrix::from_fn(length, n, n, |_, _, _| field.reduce(rng.u64(..))));
    report("product of constant matrices, n = 256", 256f64.powi(3), || constant.mul(&field, &constant));
    let evaluation = Options::new().algorithm(Algorithm::Evaluation);
    report("adjugate, n = 64, degree 16, counting elimination alone", 1009.0 * 64f64.powi(3), || {
        a.adjugate_with(&field, &evaluation)
    });
    Ok(())
}
