//! The findings as a table, as CSV and as JSON.

use std::fmt;

use serde_json::{Map, Value, json};

use super::{Counts, Findings, Row};
use crate::ring::Step;

const COLUMNS: [&str; 11] = [
    "algorithm",
    "n",
    "degree",
    "baby_steps",
    "block_size",
    "multiplications",
    "additions",
    "inversions",
    "seconds",
    "seconds_min",
    "seconds_max",
];

/// In CSV these follow the steps, so that the columns before them keep their places.
const SECRET_COLUMNS: [&str; 2] = ["nonscalar", "depth"];

impl Row {
    fn secret_values(&self) -> [Value; 2] {
        [json!(self.nonscalar), json!(self.depth)]
    }

    fn values(&self) -> [Value; 11] {
        let count = |kind: fn(Counts) -> u64| json!(self.counts.map(kind));
        let [multiplications, additions, inversions] =
            [count(|c| c.multiplications), count(|c| c.additions), count(|c| c.inversions)];
        let [median, least, most] =
            [self.median(), self.seconds[0], self.seconds[self.seconds.len() - 1]].map(|seconds| json!(seconds));
        [
            json!(self.algorithm),
            json!(self.n),
            json!(self.degree),
            json!(self.baby_steps),
            json!(self.block_size),
            multiplications,
            additions,
            inversions,
            median,
            least,
            most,
        ]
    }
}

fn plain(value: &Value, missing: &str) -> String {
    if value.is_null() { missing.into() } else { value.as_str().map_or_else(|| value.to_string(), String::from) }
}

impl Findings {
    /// One line for each row, which ends on the multiplications of each step, `nonscalar` and `depth`.
    pub fn to_csv(&self) -> String {
        let line = |row: &Row| {
            let step = |step: &Step| {
                row.counts.map(|_| {
                    row.steps.iter().find(|(own, _)| own == step).map_or(0, |(_, counts)| counts.multiplications)
                })
            };
            row.values()
                .into_iter()
                .chain(Step::ALL.iter().map(|own| json!(step(own))))
                .chain(row.secret_values())
                .map(|value| plain(&value, ""))
                .collect::<Vec<_>>()
                .join(",")
                + "\n"
        };
        let steps = Step::ALL.iter().map(|step| step.name());
        let header = COLUMNS.into_iter().chain(steps).chain(SECRET_COLUMNS).collect::<Vec<_>>().join(",") + "\n";
        [header].into_iter().chain(self.rows.iter().map(line)).collect()
    }

    /// One object with the `ring`, the `rows`, the `fits` and the `crossovers`.
    pub fn to_json(&self) -> String {
        let row = |row: &Row| {
            let counts = |&Counts { multiplications, additions, inversions }: &Counts| json!({"multiplications": multiplications, "additions": additions, "inversions": inversions});
            let steps: Map<String, Value> =
                row.steps.iter().map(|(step, own)| (step.to_string(), counts(own))).collect();
            COLUMNS
                .into_iter()
                .chain(SECRET_COLUMNS)
                .map(String::from)
                .zip(row.values().into_iter().chain(row.secret_values()))
                .chain([("steps".into(), steps.into())])
                .collect::<Map<String, Value>>()
        };
        let fits = self.fits().into_iter().map(|fit| {
            json!({
                "series": fit.series,
                "measure": fit.measure.name(),
                "exponent": fit.exponent,
                "uncertainty": fit.uncertainty,
                "predicted": fit.predicted,
            })
        });
        let crossovers = self.crossovers().into_iter().map(|crossover| {
            json!({
                "winner": crossover.winner,
                "loser": crossover.loser,
                "measure": crossover.measure.name(),
                "at": crossover.at,
                "observed": crossover.observed,
            })
        });
        let object = json!({
            "ring": self.experiment.ring.to_string(),
            "operation": self.experiment.operation.name(),
            "interrupted": self.interrupted,
            "rows": self.rows.iter().map(row).collect::<Vec<_>>(),
            "fits": fits.collect::<Value>(),
            "crossovers": crossovers.collect::<Value>(),
        });
        format!("{object:#}\n")
    }
}

/// The first `left` columns are aligned left, and the others right.
fn write_table(formatter: &mut fmt::Formatter, header: &[&str], left: usize, rows: Vec<Vec<String>>) -> fmt::Result {
    if rows.is_empty() {
        return Ok(());
    }
    let rows = [vec![header.iter().map(|title| (*title).to_owned()).collect()], rows].concat();
    let widths: Vec<usize> =
        (0..header.len()).map(|j| rows.iter().map(|row| row[j].chars().count()).max().unwrap_or(0)).collect();
    writeln!(formatter)?;
    rows.iter().try_for_each(|row| {
        let cells = row
            .iter()
            .zip(&widths)
            .enumerate()
            .map(|(j, (cell, width))| if j < left { format!("{cell:<width$}") } else { format!("{cell:>width$}") });
        writeln!(formatter, "{}", cells.collect::<Vec<_>>().join("  ").trim_end())
    })
}

impl fmt::Display for Findings {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        writeln!(
            formatter,
            "{} over {}{}",
            self.experiment.operation.name(),
            self.experiment.ring,
            if self.interrupted { " (interrupted)" } else { "" }
        )?;
        let row = |row: &Row| {
            let spread = format!("{:.3} to {:.3}", 1e3 * row.seconds[0], 1e3 * row.seconds[row.seconds.len() - 1]);
            row.values()[..8]
                .iter()
                .chain(&row.secret_values())
                .map(|value| plain(value, "-"))
                .chain([format!("{:.3}", 1e3 * row.median()), spread])
                .collect()
        };
        write_table(
            formatter,
            &[
                "algorithm",
                "n",
                "d",
                "r",
                "m",
                "multiplications",
                "additions",
                "inversions",
                "nonscalar",
                "depth",
                "median ms",
                "spread",
            ],
            1,
            self.rows.iter().map(row).collect(),
        )?;
        let (variable, shown) = (if self.by_degree() { "d" } else { "n" }, |value: Option<f64>| {
            value.map_or("-".into(), |value| format!("{value:.2}"))
        });
        let fits = self.fits().into_iter().map(|fit| {
            vec![
                fit.series,
                fit.measure.to_string(),
                shown(Some(fit.exponent)),
                shown(fit.uncertainty),
                shown(fit.predicted),
            ]
        });
        write_table(
            formatter,
            &["fit", "of", &format!("exponent of {variable}"), "±", "predicted"],
            2,
            fits.collect(),
        )?;
        let crossovers = self.crossovers().into_iter().map(|c| {
            vec![
                c.winner,
                c.loser,
                c.measure.to_string(),
                if c.observed { "observed" } else { "extrapolated" }.into(),
                format!("{:.0}", c.at),
            ]
        });
        write_table(
            formatter,
            &["crossover", "overtakes", "in", "evidence", &format!("at {variable}")],
            4,
            crossovers.collect(),
        )
    }
}
