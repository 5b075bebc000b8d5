//! A job cut in tasks gives what the whole job gives.

use fastrand::Rng;
use polyadj::*;

fn matrix(ring: &str) -> AnyMatrix {
    let mut rng = Rng::with_seed(1);
    let mut entry = || format!("{}x^60 + {}x + {}", rng.u32(..), rng.u32(..), rng.u32(..));
    let rows: Vec<String> = (0..5).map(|_| (0..5).map(|_| entry()).collect::<Vec<_>>().join(",")).collect();
    AnyMatrix::parse(&rows.join("\n"), Some(&ring.parse().unwrap())).unwrap()
}

fn results(tasks: &Tasks) -> Vec<Vec<u8>> {
    (0..tasks.count()).map(|index| tasks.run(index, &Options::new()).unwrap()).collect()
}

#[test]
fn by_points_of_each_kind_and_by_primes() {
    let primes = ["GF(998244353)[x]", "GF(65521)[x]", "GF(10^9+7)[x]", "GF(2^32-5)[x]", "GF(2^61-1)[x]", "GF(2)[x]"];
    for ring in primes.into_iter().chain(["Z/2^64[x]", "Z/10^30[x]", "Z[x]", "Q[x]"]) {
        for operation in [Operation::Det, Operation::Inverse] {
            let a = matrix(ring);
            let tasks = Tasks::new(&a, operation, 3).unwrap();
            let whole = a.run(operation, &[], &Options::new().algorithm(Algorithm::Minors)).unwrap();
            assert_eq!(tasks.finish(&results(&tasks), &Options::new()).unwrap().parts, whole.parts, "{ring}");
        }
    }
}

#[test]
fn results_that_are_not_those_of_the_tasks_are_refused() {
    let a = matrix("GF(65521)[x]");
    let tasks = Tasks::new(&a, Operation::Det, 2).unwrap();
    let [first, second] = <[Vec<u8>; 2]>::try_from(results(&tasks)).unwrap();
    let too_large = [&second[..second.len() - 1], &[0xff]].concat();
    for wrong in [&[&second, &first][..], &[&first], &[&first, &second, &second], &[&first, &too_large]] {
        assert!(matches!(tasks.finish(wrong, &Options::new()), Err(Error::Invalid(_))));
    }
}
