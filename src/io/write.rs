//! Results as text, in the syntax of each system. Every exact matrix that is written here reads back equal.

use std::fmt;
use std::io::{self, Write};

use super::npy;
use crate::any::{AnyMatrix, Part, Report};
use crate::arith::parallel;
use crate::error::{Result, invalid};
use crate::matrix::Matrix;
use crate::options::named_enum;
use crate::ring::spelling::{Dialect, Style};
use crate::ring::{Ground, Presentation};

named_enum! {
    /// A format for results. `docs/rings-and-formats.md` shows each.
    "format" enum Format {
        /// Nested lists, aligned for a person.
        Text = "text",
        /// One object, with each element as a string.
        Json = "json",
        /// Rows of cells that a spreadsheet leaves alone.
        Csv = "csv",
        /// A `pmatrix`.
        Latex = "latex",
        /// A script for SageMath.
        Sage = "sage",
        /// A Python script for SymPy.
        Sympy = "sympy",
        /// A script for PARI/GP.
        Pari = "pari",
        /// Wolfram Language.
        Mathematica = "mathematica",
        /// A script for MATLAB's Symbolic Math Toolbox.
        Matlab = "matlab",
        /// A NumPy archive, with one integer array for each part.
        Npz = "npz",
        /// One NumPy integer array, for a result of one part.
        Npy = "npy",
    }
}

/// A column that would be wider than this is not padded, since no screen would show its alignment.
const WIDEST_PADDED: usize = 100;

/// What goes around and between the entries of a matrix.
pub(super) struct Brackets {
    open: &'static str,
    between_entries: &'static str,
    between_rows: &'static str,
    close: &'static str,
    empty: &'static str,
    aligned: bool,
}

pub(super) const NESTED: Brackets =
    Brackets { open: "[[", between_entries: ", ", between_rows: "],\n [", close: "]]", empty: "[]", aligned: true };

impl Brackets {
    pub fn write(&self, cells: &Matrix<String>, out: &mut dyn Write) -> io::Result<()> {
        if cells.rows() == 0 {
            return out.write_all(self.empty.as_bytes());
        }
        let width = |j: usize| {
            (0..cells.rows())
                .map(|i| cells[(i, j)].chars().take(WIDEST_PADDED + 1).count())
                .max()
                .filter(|&w| self.aligned && w <= WIDEST_PADDED)
        };
        let widths: Vec<usize> = (0..cells.columns()).map(|j| width(j).unwrap_or(0)).collect();
        for i in 0..cells.rows() {
            out.write_all(if i == 0 { self.open } else { self.between_rows }.as_bytes())?;
            for (j, (cell, width)) in cells.row(i).iter().zip(&widths).enumerate() {
                write!(out, "{}{cell:>width$}", if j == 0 { "" } else { self.between_entries })?;
            }
        }
        out.write_all(self.close.as_bytes())
    }
}

/// How one format writes a whole result.
struct Syntax {
    dialect: Dialect,
    comment: [&'static str; 2],
    matrix: Brackets,
    /// Around a list, and around one element.
    list: [&'static str; 2],
    element: [&'static str; 2],
    /// What ends `name = value`. Without it, a comment line names each part.
    statement: Option<&'static str>,
}

impl Syntax {
    fn of(format: Format) -> Self {
        let text = Self {
            dialect: Dialect::Plain,
            comment: ["# ", ""],
            matrix: NESTED,
            list: ["[", "]"],
            element: ["", ""],
            statement: Some(""),
        };
        let flat = |open, between_entries, between_rows, close, empty| Brackets {
            open,
            between_entries,
            between_rows,
            close,
            empty,
            aligned: false,
        };
        match format {
            Format::Json => Self { matrix: flat("[[", ", ", "],\n    [", "]]", "[]"), ..text },
            Format::Csv => Self { matrix: flat("", ",", "\n", "", "[]"), list: ["", ""], statement: None, ..text },
            Format::Latex => {
                let matrix =
                    flat("\\begin{pmatrix}\n", " & ", " \\\\\n", "\n\\end{pmatrix}", "\\begin{pmatrix}\\end{pmatrix}");
                Self {
                    dialect: Dialect::Latex,
                    comment: ["% ", ""],
                    list: [matrix.open, matrix.close],
                    matrix,
                    statement: None,
                    ..text
                }
            }
            Format::Sage => Self { matrix: flat("matrix(R, [[", ", ", "],\n    [", "]])", "matrix(R, [])"), ..text },
            Format::Sympy => Self {
                dialect: Dialect::Python,
                matrix: flat("Matrix([[", ", ", "],\n    [", "]])", "Matrix([])"),
                ..text
            },
            Format::Pari => Self {
                dialect: Dialect::Bracketed,
                comment: ["\\\\ ", ""],
                matrix: flat("Mat([", ", ", "; ", "])", "[;]"),
                statement: Some(";"),
                ..text
            },
            Format::Mathematica => Self {
                dialect: Dialect::Bracketed,
                comment: ["(* ", " *)"],
                matrix: flat("{{", ", ", "},\n {", "}}", "{}"),
                list: ["{", "}"],
                statement: Some(";"),
                ..text
            },
            // As strings, long integers and fractions do not pass through doubles.
            Format::Matlab => {
                let matrix = flat("str2sym('[", ", ", "; ", "]')", "[]");
                Self {
                    dialect: Dialect::Bracketed,
                    comment: ["% ", ""],
                    list: [matrix.open, matrix.close],
                    matrix,
                    element: ["str2sym('[", "]')"],
                    statement: Some(";"),
                }
            }
            _ => text,
        }
    }
}

/// The statements that define the ring's variables.
fn declarations(format: Format, ring: &Presentation) -> String {
    let names: Vec<&str> = ring.variables.iter().map(|variable| variable.name.as_str()).collect();
    match format {
        Format::Sympy if names.is_empty() => "from sympy import Matrix, Rational\n".into(),
        Format::Sympy => format!(
            "from sympy import Matrix, Rational, symbols\n{} = symbols(\"{}\")\n",
            names.join(", "),
            names.join(" ")
        ),
        Format::Sage => {
            let mut script = match &ring.ground {
                Ground::Residues(m) => format!("R = {}({m})\n", if ring.ground.is_field() { "GF" } else { "Zmod" }),
                ground => format!("R = {ground}{ground}\n"),
            };
            for level in ring.levels() {
                let names = level.iter().map(|variable| variable.name.as_str()).collect::<Vec<_>>().join(",");
                script += &format!(
                    "R.<{names}> = {}PolynomialRing(R)\n",
                    if level.iter().any(|variable| variable.invertible) { "Laurent" } else { "" }
                );
                if let Some(relation) = &level[0].relation {
                    script += &format!("R.<{names}> = R.quotient({})\n", Style::PLAIN.spell(&ring.variables, relation));
                }
            }
            script
        }
        _ => String::new(),
    }
}

/// A spreadsheet would take `-x + 1` for a formula and `1/2` for a date, and would round a long integer.
fn spreadsheet_safe(cell: String) -> String {
    let magnitude = cell.trim_start_matches('-');
    if magnitude.bytes().all(|byte| byte.is_ascii_digit()) && magnitude.len() > 15 {
        format!("0{}{cell}", if magnitude == cell { "+" } else { "" })
    } else if cell.parse::<f64>().is_err()
        && (magnitude != cell || magnitude.bytes().all(|byte| byte.is_ascii_digit() || byte == b'/'))
    {
        format!("({cell})")
    } else {
        cell
    }
}

fn cells(a: &AnyMatrix, format: Format, style: Style) -> Result<Matrix<String>> {
    let (entries, length) =
        (a.rows() * a.columns(), a.backend.source().numbers().map_or(1, |numbers| numbers.length()));
    let spelled = parallel::map(100 * entries * length, entries, |k| {
        let cell = a.spell(k / a.columns(), k % a.columns(), style);
        match format {
            Format::Json => format!("\"{cell}\""),
            Format::Csv => spreadsheet_safe(cell),
            _ => cell,
        }
    });
    Matrix::new(a.rows(), a.columns(), spelled)
}

impl Syntax {
    fn write_part(&self, part: &Part, format: Format, digits: Option<usize>, out: &mut dyn Write) -> Result<()> {
        let cells = |a: &AnyMatrix| cells(a, format, Style { dialect: self.dialect, digits });
        match part {
            Part::Count(count) => write!(out, "{count}")?,
            Part::Element(a) => write!(out, "{}{}{}", self.element[0], cells(a)?.entries().concat(), self.element[1])?,
            Part::List(a) => write!(
                out,
                "{}{}{}",
                self.list[0],
                cells(a)?.entries().join(self.matrix.between_entries),
                self.list[1]
            )?,
            // Most systems cannot spell a matrix with rows and no columns, and nested lists can.
            Part::Matrix(a) if a.rows() > 0 && a.columns() == 0 => {
                Brackets { between_rows: "], [", ..NESTED }.write(&cells(a)?, out)?
            }
            Part::Matrix(a) => self.matrix.write(&cells(a)?, out)?,
        }
        Ok(())
    }
}

impl Report {
    /// Writes the result, in time in proportion to the text. With `digits`, numbers over `Z` and `Q` are rounded to
    /// that many significant digits, and are no longer exact.
    ///
    /// # Errors
    /// [`Io`](crate::Error::Io). [`Invalid`](crate::Error::Invalid), before anything is written, if the format cannot
    /// hold the result, or if `digits` is outside 1 to 100 000 or would round residues.
    ///
    /// ```
    /// use polyadj::{AnyMatrix, Format, Operation, Options};
    ///
    /// let report = AnyMatrix::parse("[[3, 0], [0, 1/7]]", None)?.run(Operation::Det, &[], &Options::new())?;
    /// let mut text = Vec::new();
    /// report.write(&mut text, Format::Json, Some(3))?;
    /// assert_eq!(text, b"{\n  \"ring\": \"Q\",\n  \"det\": \"0.429\"\n}\n");
    /// # Ok::<(), polyadj::Error>(())
    /// ```
    pub fn write(&self, mut out: impl Write, format: Format, digits: Option<usize>) -> Result<()> {
        self.write_to(&mut out, format, digits)
    }

    fn write_to(&self, out: &mut dyn Write, format: Format, digits: Option<usize>) -> Result<()> {
        if let Some(digits) = digits
            && (!(1..=100_000).contains(&digits)
                || matches!(self.ring.0.ground, Ground::Residues(_))
                || matches!(format, Format::Npy | Format::Npz))
        {
            return Err(invalid!("rounding takes from 1 to 100000 digits, a ring over Z or Q, and a text format"));
        }
        let syntax = Syntax::of(format);
        let [before, after] = syntax.comment;
        match format {
            Format::Npy => return npy::write(self, out),
            Format::Npz => return npy::write_archive(self, out),
            Format::Json => write!(out, "{{\n  \"ring\": \"{}\"", self.ring)?,
            _ => write!(out, "{before}ring: {}{after}\n{}", self.ring, declarations(format, &self.ring.0))?,
        }
        for (name, part) in &self.parts {
            let named = self.parts.len() > 1 || syntax.statement.is_some() && format != Format::Text;
            match (format, syntax.statement) {
                (Format::Json, _) => write!(out, ",\n  \"{name}\": ")?,
                _ if !named => {}
                (Format::Text, _) if matches!(part, Part::Matrix(_)) => writeln!(out, "{name} =")?,
                (_, Some(_)) => write!(out, "{name} = ")?,
                (_, None) => writeln!(out, "{before}{name}:{after}")?,
            }
            syntax.write_part(part, format, digits, out)?;
            if format != Format::Json {
                writeln!(out, "{}", syntax.statement.unwrap_or(""))?;
            }
        }
        Ok(if format == Format::Json { out.write_all(b"\n}\n") } else { Ok(()) }?)
    }
}

impl AnyMatrix {
    /// Writes the matrix as [`Report::write`] does a result, under the name `matrix` where a format needs one.
    ///
    /// # Errors
    /// Those of that method.
    pub fn write(&self, mut out: impl Write, format: Format, digits: Option<usize>) -> Result<()> {
        Report { ring: self.ring().clone(), algorithm: "", parts: vec![("matrix", Part::Matrix(self.clone()))] }
            .write_to(&mut out, format, digits)
    }
}

fn display(formatter: &mut fmt::Formatter, write: impl FnOnce(&mut dyn Write) -> Result<()>) -> fmt::Result {
    let mut text = Vec::new();
    write(&mut text).map_err(|_| fmt::Error)?;
    formatter.write_str(&String::from_utf8_lossy(&text))
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        display(formatter, |out| self.write_to(out, Format::Text, None))
    }
}

/// Aligned nested lists, or with `{:#}` a LaTeX `pmatrix`. Neither names the ring.
impl fmt::Display for AnyMatrix {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let format = if formatter.alternate() { Format::Latex } else { Format::Text };
        display(formatter, |out| Syntax::of(format).write_part(&Part::Matrix(self.clone()), format, None, out))
    }
}
