//! Exponents and crossovers, from straight lines through the logarithms.

use super::{Findings, Row};
use crate::options::named_enum;

named_enum! {
    /// What a curve measures.
    "measure" enum Measure {
        /// Counted multiplications.
        Multiplications = "multiplications",
        /// The median wall time.
        Seconds = "seconds",
        /// The [products of two values that depend on the input](Row::nonscalar).
        Nonscalar = "nonscalar",
        /// The [longest chain](Row::depth) of those.
        Depth = "depth",
    }
}

/// A power law through one series. Its variable is `n`, or the degree if the experiment has one size and several degrees.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fit {
    /// The [`Row::series`].
    pub series: String,
    /// What was fitted.
    pub measure: Measure,
    /// The slope of the least-squares line through the logarithms.
    pub exponent: f64,
    /// The standard error of that slope, given three points or more. It shows how far the points are from one
    /// line, and not how far that line is from the asymptotic one.
    pub uncertainty: Option<f64>,
    /// The exponent of the analysis, which leaves out logarithms.
    pub predicted: Option<f64>,
}

/// The size from which one series is cheaper than another.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crossover {
    /// The series that is cheaper from there on.
    pub winner: String,
    /// The series that it overtakes.
    pub loser: String,
    /// What was compared.
    pub measure: Measure,
    /// The size, in the variable of the fits.
    pub at: f64,
    /// Whether it lies between two measured sizes. Otherwise it is extrapolated from the last three.
    pub observed: bool,
}

/// The logarithms of the variable and of the measure, along one series.
pub(super) struct Curve<'a> {
    pub rows: Vec<&'a Row>,
    pub points: Vec<(f64, f64)>,
}

/// A slope, an intercept, and the slope's standard error.
fn line(points: &[(f64, f64)]) -> Option<(f64, f64, Option<f64>)> {
    let count = points.len() as f64;
    let mean = |value: &dyn Fn(&(f64, f64)) -> f64| points.iter().map(value).sum::<f64>() / count;
    let (x, y) = (mean(&|point| point.0), mean(&|point| point.1));
    let variance = mean(&|point| (point.0 - x).powi(2));
    let slope = mean(&|point| (point.0 - x) * (point.1 - y)) / variance;
    let residual = mean(&|point| (point.1 - y - slope * (point.0 - x)).powi(2));
    (variance > 0.0)
        .then(|| (slope, y - slope * x, (count > 2.0).then(|| (residual / (count - 2.0) / variance).sqrt())))
}

/// Crossovers are not extrapolated beyond this factor from the last size.
const REACH: f64 = 1e6;

impl Findings {
    pub(super) fn by_degree(&self) -> bool {
        self.experiment.sizes.len() == 1 && self.experiment.degrees.len() > 1
    }

    pub(super) fn curves(&self, measure: Measure) -> Vec<Curve<'_>> {
        let mut curves: Vec<Curve> = Vec::new();
        for row in &self.rows {
            let x = if self.by_degree() { row.degree } else { row.n } as f64;
            let y = match measure {
                Measure::Multiplications => row.counts.map_or(0, |counts| counts.multiplications) as f64,
                Measure::Seconds => row.median(),
                Measure::Nonscalar => row.nonscalar.unwrap_or(0) as f64,
                Measure::Depth => row.depth.unwrap_or(0) as f64,
            };
            if x > 0.0 && y > 0.0 {
                let index = curves.iter().position(|curve| curve.rows[0].series == row.series).unwrap_or(curves.len());
                curves.extend((index == curves.len()).then(|| Curve { rows: Vec::new(), points: Vec::new() }));
                curves[index].rows.push(row);
                curves[index].points.push((x.ln(), y.ln()));
            }
        }
        curves
    }

    pub(super) fn fit(&self, curve: &Curve, measure: Measure) -> Option<Fit> {
        let ((exponent, _, uncertainty), first) = (line(&curve.points)?, curve.rows[0]);
        Some(Fit {
            series: first.series.clone(),
            measure,
            exponent,
            uncertainty,
            predicted: first.predicted.filter(|_| !self.by_degree() && measure != Measure::Depth),
        })
    }

    /// A power law for each series that has two sizes or more, in the order of [`Measure::ALL`].
    pub fn fits(&self) -> Vec<Fit> {
        Measure::ALL
            .iter()
            .flat_map(|&measure| {
                self.curves(measure).iter().filter_map(|curve| self.fit(curve, measure)).collect::<Vec<_>>()
            })
            .collect()
    }

    /// For each pair of series on the same matrices, where one last overtakes the other, or would if the trend held.
    pub fn crossovers(&self) -> Vec<Crossover> {
        let mut crossovers = Vec::new();
        for &measure in Measure::ALL {
            let curves = self.curves(measure);
            for (a, b) in curves
                .iter()
                .enumerate()
                .flat_map(|(i, a)| curves[i + 1..].iter().map(move |b| (a, b)))
                .filter(|(a, b)| a.rows[0].degree == b.rows[0].degree)
            {
                let gaps: Vec<(f64, f64)> = a
                    .points
                    .iter()
                    .filter_map(|&(x, y)| Some((x, y - b.points.iter().find(|point| point.0 == x)?.1)))
                    .collect();
                let change = gaps.windows(2).rfind(|pair| pair[0].1 * pair[1].1 < 0.0);
                let Some((slope, intercept, _)) = line(change.unwrap_or(&gaps[gaps.len().saturating_sub(3)..])) else {
                    continue;
                };
                let (at, (last, gap)) = (-intercept / slope, gaps[gaps.len() - 1]);
                if change.is_some() || slope * gap < 0.0 && at > last && at < last + REACH.ln() {
                    let (winner, loser) = if slope < 0.0 { (a, b) } else { (b, a) };
                    crossovers.push(Crossover {
                        winner: winner.rows[0].series.clone(),
                        loser: loser.rows[0].series.clone(),
                        measure,
                        at: at.exp(),
                        observed: change.is_some(),
                    });
                }
            }
        }
        crossovers
    }
}
