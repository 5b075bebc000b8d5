//! The binary: its output, its statuses and its manners.

use std::io::Write;

use crate::binary::{command, feed, succeed};

fn large_matrix() -> String {
    let row = |i: u64| {
        (0..24)
            .map(|j| format!("{}x^9 + {}x - {}", (i * 31 + j).pow(3) % 1009, i * j % 13, (i + j * j) % 17))
            .collect::<Vec<_>>()
            .join(",")
    };
    (0..24).map(row).collect::<Vec<_>>().join("\n")
}

#[test]
fn the_readme_shows_the_real_output() {
    let output = succeed(&["inverse", concat!(env!("CARGO_MANIFEST_DIR"), "/examples/spring.txt")], "");
    assert!(include_str!("../../README.md").contains(&output), "{output}");
}

#[test]
fn exit_statuses() {
    for (arguments, input, status, cause) in [
        (&["det", "no-such-file"][..], "", 1, "no-such-file"),
        (&["det"], "[[1, 2]]", 2, "not square"),
        (&["det", "--ring", "GF(6)"], "[[1]]", 2, "prime"),
        (&["det", "--algorithm", "kaltofen", "--ring", "Z/6"], "[[1]]", 2, "needs a field"),
        (&["det", "--algorithm", "faddeev", "--ring", "GF(2)"], "[[1, 1], [0, 1]]", 2, "inverses of 1 … n"),
        (&["experiment", "--algorithms", "faddeev", "--sizes", "2", "--ring", "Z/2^64"], "", 2, "inverses of 1 … n"),
        (&["det", "--algorithm", "ntt"], "[[1]]", 2, "a method for mul"),
        (&["popov", "--ring", "Q[x]", "--algorithm", "minors"], "[[x]]", 2, "one method"),
        (&["det", "--ring", "Z/6", "--digits", "3"], "[[1]]", 2, "rounding"),
        (&["experiment", "--algorithms", "minors", "--sizes", "2", "--verify"], "", 2, "no --algorithm, --verify"),
        (&["smith", "--ring", "Z[x]"], "[[x]]", 2, "for a field K"),
        (&["hermite", "--shift=1"], "[[1]]", 2, "a shift is for"),
        (&["popov", "--shift=1,2"], "[[x]]", 2, "needs 1"),
        (&["rank", "--ring", "Q[a]/(a^2-4)"], "[[1]]", 2, "Q[a]/(a^2-4), which is not known to be a field"),
        (&["det", "--columns"], "[[1]]", 2, "by columns"),
        (&["det", "--format", "npz"], "[[2^70]]", 2, "64 bits"),
        (&["inverse"], "[[x, x], [1, 1]]", 3, "adjugate"),
        (&["inverse", "--order", "3"], "[[2 + x]]", 3, "no series inverse"),
        (&["det"], "[[x^99999999999]]", 4, "--max-degree"),
        (&["inverse", "--order", "99999999999"], "[[1 + x]]", 4, "--max-memory"),
    ] {
        let output = feed(&mut command(arguments), input);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(status) && output.stdout.is_empty() && message.contains(cause),
            "{arguments:?}: {message}"
        );
    }
}

#[test]
fn neither_threads_nor_instruction_sets_change_a_result() {
    for ring in ["GF(998244353)[x]", "GF(1152921504606846883)[x]", "Z[x]"] {
        let runs = [("scalar", "1"), ("avx2", "3"), ("avx512", "2")].map(|(simd, threads)| {
            let output = feed(
                command(&["inverse", "--ring", ring, "--threads", threads, "--stats", "--verify"])
                    .env("POLYADJ_SIMD", simd),
                &large_matrix(),
            );
            let stats: serde_json::Value =
                serde_json::from_str(String::from_utf8_lossy(&output.stderr).lines().last().unwrap()).unwrap();
            assert!(
                stats["threads"] == threads.parse::<u64>().unwrap()
                    && stats["algorithm"] == "evaluation"
                    && stats["compute_seconds"].is_f64()
            );
            assert!(
                ["scalar", "avx2", "avx512"]
                    .split_inclusive(|name| *name == simd)
                    .next()
                    .unwrap()
                    .contains(&stats["simd"].as_str().unwrap())
                    || simd != "scalar" && stats["simd"] == "neon"
            );
            output.stdout
        });
        assert!(runs[0] == runs[1] && runs[1] == runs[2]);
    }
}

#[test]
fn a_result_file_feeds_the_next_command_and_survives_a_failure() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    for name in ["form.json", "form.tex", "form.txt"] {
        succeed(&["hermite", "--ring", "GF(5)[t]", "-o", &path(name)], "[[t, 1], [1, t]]");
        assert_eq!(
            succeed(&["mul", &format!("{}#transform", path(name)), "-"], "[[t, 1], [1, t]]"),
            "# ring: GF(5)[t]\n[[1,       t],\n [0, t^2 + 4]]\n"
        );
    }
    std::fs::write(path("old.npz"), "old").unwrap();
    assert_eq!(feed(&mut command(&["det", "-o", &path("old.npz")]), "[[2^70]]").status.code(), Some(2));
    assert_eq!(std::fs::read(path("old.npz")).unwrap(), b"old");
    assert_eq!(folder.path().read_dir().unwrap().count(), 4);
    let mismatch = feed(&mut command(&["mul", &path("form.txt"), "-"]), "# ring: GF(7)[t]\n[[1], [1]]");
    assert!(String::from_utf8_lossy(&mismatch.stderr).contains("over GF(5)[t], and another over GF(7)[t]"));
}

#[test]
fn ranks_and_forms_of_constants_and_of_integers() {
    assert_eq!(succeed(&["rank", "--verify"], "[[x, x^2], [1, x]]"), "# ring: Q[x]\n1\n");
    assert_eq!(succeed(&["rank", "--ring", "GF(2)", "--verify"], "[[1, 3], [1, 1]]"), "# ring: GF(2)\n1\n");
    assert_eq!(succeed(&["kernel", "--ring", "GF(2)", "--verify"], "[[1, 3], [1, 1]]"), "# ring: GF(2)\n[[1, 1]]\n");
    assert!(succeed(&["hermite", "--ring", "Q", "--verify"], "[[2, 4], [1, 2]]").contains("[[1, 2],\n [0, 0]]"));
    assert_eq!(succeed(&["smith", "--ring", "Q", "--verify"], "[[2, 4], [1, 2]]"), "# ring: Q\n[1, 0]\n");
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut child = command(&["adjugate"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(large_matrix().as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn help_has_examples_and_there_are_completions() {
    assert!(
        succeed(&["--help"], "").contains("Examples:") && succeed(&["transfer", "--help"], "").contains("Example:")
    );
    assert!(succeed(&["completions", "bash"], "").contains("kaltofen-block"));
}

#[test]
fn a_name_is_the_imaginary_unit_only_on_request() {
    let stderr = |arguments: &[&str], input| String::from_utf8(feed(&mut command(arguments), input).stderr).unwrap();
    assert!(stderr(&["det"], "[[1, I], [-I, 1]]").contains("--imaginary I"));
    assert!(stderr(&["det"], "[[2j]]").contains("--imaginary j"));
    assert_eq!(stderr(&["det", "--imaginary", "j"], "[[2j]]"), "");
    assert_eq!(succeed(&["det", "--imaginary", "I"], "[[x, I], [1/I, 1]]"), "# ring: Q[I]/(I^2+1)[x]\nx - 1\n");
    for ring in ["GF(7)[x]", "GF(7)[x,i]", "GF(7)[i]/(i^2+1)[x]"] {
        let printed = succeed(&["det", "--imaginary", "i", "--ring", ring], "[[i^2]]");
        assert_eq!(printed, "# ring: GF(7)[i]/(i^2+1)[x]\n6\n");
    }
    assert!(stderr(&["det", "--imaginary", "i", "--ring", "Q[i]/(i^2-2)"], "[[i]]").contains("another relation"));
}

#[test]
fn factors_and_caveats_are_shown() {
    let blocks = "[[a + b, 1, 0], [0, c + 1, 0], [1, 2, a + b]]";
    assert_eq!(succeed(&["det", "--factored"], blocks), "# ring: Q(a,b,c)\n(a + b)^2*(c + 1)\n");
    let output = feed(&mut command(&["inverse"]), "[[sin(2*t), 2*sin(t)], [cos(t), 1]]");
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("no identity was applied"));
}

#[test]
fn forms_take_their_flags_and_read_back() {
    let run = |arguments: &str, input: &str| succeed(&Vec::from_iter(arguments.split(' ').chain(["--verify"])), input);
    assert_eq!(run("smith", "[[2, 0, 68], [0, 4, 36], [0, 0, 97]]"), "# ring: Z\n[1, 2, 388]\n");
    assert_eq!(run("smith --ring Z/8", "[[4, 2, 6], [4, 5, 6], [8, 8, 2]]"), "# ring: Z/8\n[1, 2, 4]\n");
    let widened = feed(&mut command(&["smith"]), "[[2x, 0], [0, 1]]");
    assert_eq!(widened.stdout, b"# ring: Q[x]\n[1, x]\n");
    assert_eq!(widened.stderr, b"polyadj: note: the entries are taken over Q[x]\n");
    assert_eq!(run("kernel --columns", "[[x, 1]]"), "# ring: Q[x]\n[[-1],\n [ x]]\n");
    assert_eq!(run("kernel --shift=5,-1", "[[2x], [1]]"), "# ring: Q[x]\n[[1, -2*x]]\n");
    assert_eq!(run("approximant --order 2 --ring GF(4)[x]", "[[a*x]]"), "# ring: GF(2)[a]/(a^2+a+1)[x]\n[[x]]\n");
    assert!(run("mcmillan", "[[s^-1, 1], [0, s^-2]]").ends_with("denominators = [s^2, s]\ndegree = 3\n"));
    assert!(run("coprime", "[[1/(s + 1), 1/(s + 1)^2]]").contains("[[s + 1,    -1],\n [    0, s + 1]]"));
    assert!(run("properties --shift=9,0", "[[1, x], [0, 1]]").contains("\nweak_popov = 1\npopov = 0\n"));

    let folder = tempfile::tempdir().unwrap();
    for extension in ["txt", "json", "csv", "py", "gp", "m", "wl", "tex", "sage", "npz"] {
        let path = folder.path().join(format!("smith.{extension}")).display().to_string();
        succeed(&["smith", "--transforms", "-o", &path], "[[4, 0], [0, 6]]");
        assert!(succeed(&["properties", &format!("{path}#right")], "").ends_with("unimodular = 1\n"), "{extension}");
    }
}
