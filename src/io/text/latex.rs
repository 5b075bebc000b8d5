//! LaTeX's matrix environments. Each cell is rewritten in the plain grammar.

use std::ops::Range;

use super::{Cell, Reader, Row};
use crate::error::{Result, abridged};

const GREEK: [&str; 34] = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "varepsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "pi",
    "rho",
    "sigma",
    "tau",
    "upsilon",
    "phi",
    "varphi",
    "chi",
    "psi",
    "omega",
    "Gamma",
    "Delta",
    "Theta",
    "Lambda",
    "Xi",
    "Sigma",
    "Phi",
    "Psi",
    "Omega",
];
/// The commands that only affect the look.
const COSMETIC: [&str; 15] =
    ["left", "right", "big", "bigl", "bigr", "Big", "displaystyle", "quad", "qquad", "hline", ",", ";", ":", "!", " "];

/// The inside of the braces that start the text, and what follows them.
fn braced(text: &str) -> Option<(&str, &str)> {
    text.trim_start().strip_prefix('{')?.split_once('}')
}

/// The cell in the plain grammar, or the command that has no meaning there.
fn plain(mut text: &str) -> std::result::Result<String, &str> {
    // For each open brace, what closes it. A fraction's first closes with the division.
    let (mut plain, mut closers, mut fraction) = (String::new(), Vec::new(), Vec::new());
    while let Some(first) = text.chars().next() {
        text = &text[first.len_utf8()..];
        let mut name = first.is_alphabetic().then(|| first.to_string());
        if first == '\\' {
            let length = text
                .find(|c: char| !c.is_ascii_alphabetic())
                .unwrap_or(text.len())
                .max(text.chars().next().map_or(0, char::len_utf8));
            let command;
            (command, text) = text.split_at(length);
            match command {
                "cdot" | "times" => plain.push('*'),
                "frac" | "dfrac" | "tfrac" if text.trim_start().starts_with('{') => fraction = vec![("((", ")/")],
                "mathit" | "mathrm" | "text" | "phantom" => {
                    let (inside, rest) = braced(text).ok_or(command)?;
                    (name, text) = ((command != "phantom").then(|| inside.replace("\\_", "_")), rest);
                }
                _ if GREEK.contains(&command) => name = Some(command.into()),
                _ if COSMETIC.contains(&command) => {}
                _ => return Err(command),
            }
        } else if first == '{' {
            let (open, close) = fraction.pop().unwrap_or(("(", ")"));
            plain.push_str(open);
            closers.push(close);
        } else if first == '}' {
            let close = closers.pop().ok_or("}")?;
            plain.push_str(close);
            if close == ")/" {
                fraction = text.trim_start().starts_with('{').then(|| vec![("(", "))")]).ok_or("frac")?;
            }
        } else if name.is_none() {
            plain.push(if first == '~' { ' ' } else { first });
        }
        if let Some(mut name) = name {
            if let Some(rest) = text.strip_prefix('_') {
                let (index, rest) =
                    braced(rest).unwrap_or_else(|| rest.split_at(rest.chars().next().map_or(0, char::len_utf8)));
                (name, text) = (format!("{name}_{}", index.replace(',', "_").replace(' ', "")), rest);
            }
            // Each letter is a variable of its own, and a bracket after it is a product.
            plain.extend([" ", &name, " "]);
        }
    }
    Ok(plain)
}

/// Whether only delimiters stand between the matrix and the edge of its formula.
fn only_delimiters(text: &str) -> bool {
    ["\\left", "\\right", "\\displaystyle", "\\[", "\\]", "\\(", "\\)"]
        .iter()
        .fold(text.to_owned(), |text, command| text.replace(command, ""))
        .chars()
        .all(|c| c.is_whitespace() || "[]()&.,;".contains(c))
}

/// Whether the text is one element in LaTeX, such as a determinant, with no matrix around it.
pub(super) fn is_lone_element(text: &str) -> bool {
    (text.contains('\\') || text.contains("^{")) && !text.contains(['\n', '[', '=']) && !text.starts_with('{')
}

/// For a piece of the reader's own text.
pub(super) fn cell<'a>(reader: &Reader, text: &str) -> Result<Cell<'a>> {
    let at = reader.place(text.trim_start());
    match plain(text) {
        Ok(text) => Ok(Cell { text: text.into(), at }),
        Err(command) => Err(reader.error(at, format!("`{}` has no meaning in a polynomial", abridged(command)))),
    }
}

pub(super) fn rows<'a>(reader: &mut Reader<'a>, span: Range<usize>) -> Result<Vec<Row<'a>>> {
    let text = &reader.text[span.clone()];
    let place = |rest: &str| reader.place(rest);
    let mut environments = text
        .match_indices("\\begin")
        .filter_map(|(at, begin)| Some((at, braced(&text[at + begin.len()..])?)))
        .filter(|(_, (name, _))| name.contains("matrix") || *name == "array");
    let (start, (name, mut body)) =
        environments.next().ok_or_else(|| reader.error(span.start, "there is no matrix or array environment here"))?;
    if let Some((second, _)) = environments.next() {
        return Err(reader.error(span.start + second, "a second matrix starts here: give one in each file"));
    }
    if name == "array" {
        body = braced(body).ok_or_else(|| reader.error(place(body), "an array needs its columns in braces"))?.1;
    }
    let (body, after) = body
        .split_once(&format!("\\end{{{name}}}"))
        .ok_or_else(|| reader.error(span.start + start, "this environment is never closed: the text is cut short"))?;
    let before = text[..start].rsplit(['=', '$', '\n']).next().unwrap_or("");
    let before = before.rsplit_once("\\begin").and_then(|(_, outer)| braced(outer)).map_or(before, |(_, rest)| rest);
    let after = after.split(['$', '\n']).next().and_then(|line| line.split("\\end").next()).unwrap_or("");
    if let Some(stray) = [before, after].into_iter().find(|side| !only_delimiters(side)) {
        return Err(
            reader.error(place(stray), "this stands beside the matrix, and would change it: give the matrix alone")
        );
    }
    // A line break may carry a length, as in `\\[2pt]`.
    let rows = body
        .split("\\\\")
        .map(|row| row.strip_prefix('[').and_then(|rest| Some(rest.split_once(']')?.1)).unwrap_or(row));
    let rows = rows.filter(|row| !row.replace("\\hline", "").trim().is_empty());
    rows.map(|row| Ok((place(row.trim_start()), row.split('&').map(|text| cell(reader, text)).collect::<Result<_>>()?)))
        .collect()
}
