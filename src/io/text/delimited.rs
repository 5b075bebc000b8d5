//! Tables without brackets: cells between commas, semicolons, tabs or spaces, as spreadsheets and Fortran write them.

use std::borrow::Cow;
use std::collections::HashSet;
use std::ops::Range;

use super::lexer::{Kind, tokens};
use super::{Cell, Reader, Row, rows};
use crate::error::{Result, abridged};

fn between_digits(text: &str, at: usize) -> bool {
    text[..at].ends_with(|c: char| c.is_ascii_digit()) && text[at + 1..].starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a line is words rather than entries: it starts with a word, and then goes on as no row does.
fn is_title(line: &str) -> bool {
    let line = line.trim_matches(|c: char| c.is_whitespace() || ",;\"".contains(c));
    let mut tokens = tokens(line, 0..line.len());
    let (Some(first), second) = (tokens.next(), tokens.next()) else { return true };
    let word = |text: &str| text.chars().filter(|c| c.is_alphabetic()).count() >= 3;
    let sentence = first.kind == Kind::Name
        && word(first.text)
        && second.is_some_and(|second| second.kind == Kind::Name && word(second.text))
        && !line.contains([',', ';', '\t']);
    sentence || line.ends_with(['=', ':']) || first.kind == Kind::Name && line.contains(": ")
}

/// The separator of the last line, which no title can mislead. `None` stands for spaces.
fn separator(lines: &[(usize, &str)]) -> Option<char> {
    let unquoted = |line: &str| line.split('"').step_by(2).collect::<String>();
    let last =
        unquoted(lines.iter().rfind(|(_, line)| line.contains(char::is_alphanumeric)).map_or("", |(_, line)| line));
    let last = last.trim_matches([' ', ';']).trim_end();
    let decimal_commas = last.contains(' ')
        && last.match_indices(',').all(|(at, _)| between_digits(last, at))
        && tokens(last, 0..last.len())
            .all(|token| token.kind == Kind::Number || token.is(",-") && !last[token.end()..].starts_with(' '));
    let outside_calls = last.split(['(', ')']).step_by(2).any(|piece| piece.contains(','));
    [
        (';', true),
        ('\t', last.trim_start().contains('\t') || !last.contains(',')),
        (',', outside_calls && !decimal_commas),
        ('|', true),
    ]
    .into_iter()
    .find(|&(c, allowed)| allowed && last.contains(c))
    .map(|(c, _)| c)
}

fn split_records<'a>(reader: &Reader<'a>, span: Range<usize>, separator: char) -> Result<Vec<Row<'a>>> {
    let text = &reader.text[span.clone()];
    let mut csv = csv::ReaderBuilder::new()
        .delimiter(separator as u8)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut record, mut cursor) = (Vec::new(), csv::StringRecord::new(), 0);
    while csv.read_record(&mut record).map_err(|error| reader.error(span.start + cursor, error.to_string()))? {
        let end = csv.position().byte() as usize;
        let cell = |field: &str| {
            // A spreadsheet marks text with an apostrophe, or as the formula ="…".
            let field = field.trim().trim_start_matches(['\'', '=']).trim_matches('"').trim();
            let Some(found) = text.get(cursor..end).and_then(|rest| rest.find(field)) else {
                return Cell { text: field.to_owned().into(), at: span.start + cursor };
            };
            cursor += found + field.len();
            reader.cell(span.start + cursor - field.len()..span.start + cursor)
        };
        let cells: Vec<Cell> = record.iter().map(cell).collect();
        rows.extend(cells.iter().find(|cell| !cell.text.is_empty()).map(|cell| cell.at).map(|at| (at, cells)));
        cursor = end;
    }
    Ok(rows)
}

fn names<'a>(cell: &'a Cell) -> impl Iterator<Item = &'a str> {
    tokens(&cell.text, 0..cell.text.len()).filter(|token| token.kind == Kind::Name).map(|token| token.text)
}

/// Drops titles, headings and empty margins, and says so.
fn trim(reader: &mut Reader, rows: &mut Vec<Row>) {
    let filled = |row: &Row| row.1.iter().filter(|cell| !cell.text.is_empty()).count();
    let wordy =
        |cell: &Cell| cell.text.starts_with(char::is_alphabetic) && names(cell).any(|name| name.chars().count() >= 3);
    let width = rows.last().map_or(0, filled);
    let titles = rows
        .iter()
        .take_while(|row| {
            filled(row) < width
                && 2 * filled(row) <= width + 1
                && row.1.iter().find(|cell| !cell.text.is_empty()).is_some_and(wordy)
        })
        .count();
    let skipped = |reader: &mut Reader, what: &str, at: usize| {
        reader.notes.push(format!("line {}: skipped {what}", reader.line_number(at)))
    };
    rows.drain(..titles).take(1).for_each(|(at, _)| skipped(reader, "a title", at));

    let used = |j: usize| rows.iter().any(|(_, cells)| cells.get(j).is_some_and(|cell| !cell.text.is_empty()));
    let longest = rows.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
    let (first, last) = ((0..longest).find(|&j| used(j)).unwrap_or(0), (0..longest).rfind(|&j| used(j)).unwrap_or(0));
    for (_, cells) in rows.iter_mut() {
        cells.truncate(last + 1);
        cells.drain(..first.min(cells.len()));
    }

    let [(at, heading), body @ ..] = &rows[..] else { return };
    let bare = |cell: &Cell| cell.text.starts_with(char::is_alphabetic) && !cell.text.contains(['+', '-', '*', '^']);
    let names_from = |column: usize| {
        body.iter().flat_map(|(_, cells)| cells.iter().skip(column)).flat_map(names).collect::<HashSet<&str>>()
    };
    let foreign = |cells: &[&Cell], used: &HashSet<&str>| {
        cells.iter().all(|cell| bare(cell) && names(cell).all(|name| !used.contains(name)))
    };
    let numbered = |cells: &[&Cell]| {
        [0, 1].iter().any(|&first| (first..).zip(cells).all(|(k, cell)| cell.text.parse() == Ok::<usize, _>(k)))
    };
    let heading: Vec<&Cell> = heading.iter().collect();
    let labelled = !body.is_empty() && heading.len() > 1 && heading[0].text.is_empty() && {
        let (labels, used) =
            (body.iter().filter_map(|(_, cells)| cells.first()).collect::<Vec<&Cell>>(), names_from(1));
        [&heading[1..], &labels].iter().all(|cells| numbered(cells) || foreign(cells, &used))
    };
    // Single letters head only a square of numbers, since they could also be a row of variables.
    let named = !body.is_empty() && heading.first().is_some_and(|cell| bare(cell)) && {
        let (used, words) = (names_from(0), heading.iter().all(|cell| wordy(cell)));
        foreign(&heading, &used)
            && if words {
                rows.len() != heading.len()
            } else {
                used.is_empty() && body.len() == heading.len() && body.len() > 1
            }
    };
    if labelled || named {
        skipped(
            reader,
            if labelled {
                "the headings of the columns, and the labels of the rows"
            } else {
                "the headings of the columns"
            },
            *at,
        );
        rows.remove(0);
        rows.iter_mut().for_each(|(_, cells)| drop(cells.drain(..usize::from(labelled).min(cells.len()))));
    }
}

/// Whether this is a number whose digits are in groups of three between `separator`s, with any decimals after `point`.
fn is_grouped(text: &str, separator: char, point: char) -> bool {
    let (whole, decimals) =
        text.trim_start_matches(['-', '+']).split_once(point).unwrap_or((text.trim_start_matches(['-', '+']), ""));
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let Some((first, rest)) = whole.split_once(separator) else { return false };
    (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && digits(first)
        && digits(decimals)
        && rest.split(separator).all(|group| group.len() == 3 && digits(group))
}

/// Rewrites decimal commas and groups of thousands. `1,234` could be either, and the other cells must decide.
fn normalise_numbers(reader: &Reader, rows: &mut [Row], separator: Option<char>) -> Result<()> {
    let has = |cell: &Cell, mark: char| {
        cell.text.match_indices(mark).any(|(at, _)| between_digits(&cell.text, at)) && !cell.text.contains("l(")
    };
    let doubtful =
        |cell: &Cell, mark: char| cell.text.matches([',', '.']).count() == 1 && is_grouped(&cell.text, mark, '\0');
    let shows = |mark: char, other: char| {
        let decimal = |cell: &Cell| has(cell, mark) && !doubtful(cell, mark) && !is_grouped(&cell.text, mark, other);
        rows.iter()
            .flat_map(|(_, cells)| cells)
            .any(|cell| decimal(cell) || is_grouped(&cell.text, other, mark) && !doubtful(cell, other))
    };
    let (commas, points) = (shows(',', '.'), shows('.', ','));
    for cell in rows.iter_mut().flat_map(|(_, cells)| cells) {
        let ambiguous =
            |meaning: &str| Err(reader.error(cell.at, format!("`{}` is ambiguous: {meaning}", abridged(&cell.text))));
        if cell.text.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).is_some_and(|inside| {
            separator.is_some() && inside.bytes().all(|byte| byte.is_ascii_digit() || b".,".contains(&byte))
        }) {
            return ambiguous("accountants write negative numbers so. Use a minus sign, or no brackets");
        }
        if cell.text.eq_ignore_ascii_case("n/a") {
            return ambiguous("it most likely marks a missing value. For a quotient, write n*a^-1");
        }
        // Semicolons are the separator of the places that write decimal commas.
        if doubtful(cell, ',') && commas == points && (commas || separator != Some(';'))
            || doubtful(cell, '.') && commas
        {
            return ambiguous("it may have decimals or thousands. Write it with a decimal point and no groups");
        }
        let thousands =
            [(' ', ','), (' ', '.'), ('\'', '.'), ('.', ','), (',', '.')].into_iter().find(|&(mark, point)| {
                is_grouped(&cell.text, mark, point) && (!doubtful(cell, mark) || mark == ',' && points)
            });
        if let Some((mark, point)) = thousands {
            cell.text = Cow::Owned(cell.text.replace(mark, "").replace(point, "."));
        } else if has(cell, ',') {
            cell.text = Cow::Owned(cell.text.replace(',', "."));
        }
    }
    Ok(())
}

pub(super) fn rows<'a>(reader: &mut Reader<'a>, span: Range<usize>) -> Result<Vec<Row<'a>>> {
    let mut lines: Vec<(usize, &str)> =
        reader.lines(span.clone()).filter(|(_, line)| !line.trim().is_empty()).collect();
    let declared = lines
        .first()
        .and_then(|(_, line)| line.trim_matches('"').strip_prefix("sep=")?.chars().next())
        .filter(char::is_ascii);
    lines.drain(..declared.iter().len());
    let titles = lines.iter().take(lines.len().saturating_sub(1)).take_while(|(_, line)| is_title(line)).count();
    if let Some((at, _)) =
        lines.drain(..titles).find(|(_, line)| line.contains(char::is_alphanumeric) && !line.trim_end().ends_with('='))
    {
        reader.notes.push(format!("line {}: skipped a title", reader.line_number(at)));
    }
    let (Some(&(start, _)), separator) = (lines.first(), declared.or_else(|| separator(&lines))) else {
        return Err(reader.error(span.start, "there is no matrix here"));
    };
    if let [(at, line)] = lines[..]
        && separator == Some(';')
        && line.contains(',')
    {
        return Err(reader.error(at, "these semicolons may separate rows or cells: put brackets around the matrix"));
    }
    // A semicolon that ends every row separates nothing.
    let ended = |line: &str| line.trim_end().trim_end_matches(';').len();
    let mut rows = match separator {
        Some(separator) => split_records(reader, start..span.end, separator)?,
        None if reader.text[start..span.end].contains([',', '"']) && !reader.text[start..span.end].contains('(') => {
            let words = |&(at, line): &(usize, &'a str)| {
                let pieces: Vec<&str> = if line.contains('"') {
                    line.split('"').skip(1).step_by(2).collect()
                } else {
                    line[..ended(line)].split_whitespace().collect()
                };
                (
                    at,
                    pieces
                        .into_iter()
                        .map(|word| Cell { text: word.trim_matches(',').into(), at: reader.place(word) })
                        .collect(),
                )
            };
            lines.iter().map(words).collect()
        }
        None => rows::split(reader, lines.iter().map(|&(at, line)| at..at + ended(line)).collect(), false)?,
    };
    for cell in rows.iter_mut().filter_map(|(_, cells)| cells.last_mut()).filter(|cell| cell.text.ends_with(';')) {
        cell.text = Cow::Owned(cell.text.trim_end_matches(';').to_owned());
    }
    trim(reader, &mut rows);
    if rows.is_empty() {
        return Err(reader.error(start, "there is no matrix here: every cell is empty"));
    }
    normalise_numbers(reader, &mut rows, separator)?;
    Ok(rows)
}
