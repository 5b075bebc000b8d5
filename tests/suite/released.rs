//! What release 905b67c answered and wrote, which every later one must answer and read. `tests/released` holds it.

use crate::binary::{command, feed, succeed};

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released");

#[test]
fn each_call_keeps_its_output_and_its_status() {
    let calls: Vec<&str> = include_str!("../released/calls.txt").split("\n$ ").skip(1).collect();
    assert!(!calls.is_empty());
    for call in calls {
        let (line, expected) = call.split_once('\n').unwrap();
        let (arguments, input) = line.split_once(" <<<").unwrap();
        let arguments: Vec<&str> = arguments.split(' ').collect();
        let output = feed(command(&arguments).current_dir(FOLDER), input);
        let mut printed = String::from_utf8(output.stdout).unwrap();
        if !output.status.success() {
            printed += &format!("exit {}\n", output.status.code().unwrap());
        }
        assert_eq!(printed, expected, "{line}\n{}", String::from_utf8_lossy(&output.stderr));
    }
}

#[test]
fn an_experiment_counts_no_more_than_the_release() {
    for (algorithm, multiplications, additions) in [("berkowitz", 226, 184), ("kaltofen-division-free", 4261, 4820)] {
        let printed = succeed(&["experiment", "--algorithms", algorithm, "--sizes", "4", "--format", "json"], "");
        let row = &serde_json::from_str::<serde_json::Value>(&printed).unwrap()["rows"][0];
        assert!(row["algorithm"] == algorithm && row["n"] == 4, "{row}");
        let counts = ["multiplications", "additions"].map(|key| row[key].as_u64().unwrap());
        if algorithm == "berkowitz" {
            assert_eq!(counts, [multiplications, additions]);
        }
        assert!((1..=multiplications).contains(&counts[0]) && (1..=additions).contains(&counts[1]), "{row}");
    }
}
