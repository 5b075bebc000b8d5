//! A ring with no equality at all: its operations write a program, whose last lines hold the adjugate.
//!
//! `cargo run --example straight_line -- 3 kaltofen-division-free` prints that program, in Python.

use std::cell::Cell;

use polyadj::{Algorithm, Matrix, Options, Ring};

/// Each element is the name of a value, and each operation prints one assignment.
#[derive(Default)]
struct Recorder {
    lines: Cell<usize>,
}

impl Recorder {
    fn record(&self, expression: std::fmt::Arguments) -> String {
        let name = format!("t{}", self.lines.replace(self.lines.get() + 1));
        println!("    {name} = {expression}");
        name
    }
}

impl Ring for Recorder {
    type Element = String;

    fn zero(&self) -> String {
        "0".into()
    }

    fn one(&self) -> String {
        "1".into()
    }

    fn add(&self, a: &String, b: &String) -> String {
        self.record(format_args!("{a} + {b}"))
    }

    fn sub(&self, a: &String, b: &String) -> String {
        self.record(format_args!("{a} - {b}"))
    }

    fn neg(&self, a: &String) -> String {
        self.record(format_args!("-{a}"))
    }

    fn mul(&self, a: &String, b: &String) -> String {
        self.record(format_args!("{a} * {b}"))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let n: usize = arguments.next().map_or(Ok(3), |n| n.parse())?;
    let algorithm: Algorithm = arguments.next().map_or(Ok(Algorithm::Auto), |name| name.parse())?;

    println!("def det_and_adjugate(a):");
    let a = Matrix::from_fn(n, n, |i, j| format!("a[{i}][{j}]"));
    let result = a.adjugate_with(&Recorder::default(), &Options::new().algorithm(algorithm))?.value;
    let rows: Vec<String> =
        result.adjugate.entries().chunks(n.max(1)).map(|row| format!("[{}]", row.join(", "))).collect();
    println!("    return {}, [{}]", result.det, rows.join(", "));
    Ok(())
}
