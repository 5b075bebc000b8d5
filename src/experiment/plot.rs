//! The findings as a figure: log-log curves beside the predicted slopes, and the cost of each step.

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::series::DashedLineSeries;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::fit::Curve;
use super::{Findings, Measure, Row};
use crate::error::{Result, invalid};
use crate::ring::Step;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;

const FONT: &str = "sans-serif";
const PANEL: (u32, u32) = (560, 440);
const BAR: u32 = 34;
/// Okabe and Ito's colours, which people with any colour vision can tell apart.
const COLOURS: [RGBColor; 8] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    RGBColor(0, 0, 0),
    RGBColor(150, 150, 150),
];

/// A step and the part that undoes it share a hue, and the undoing is paler.
fn step_colour(step: Step) -> RGBAColor {
    match step as usize {
        0 => COLOURS[7].mix(0.6),
        forward @ 1..=5 => COLOURS[forward - 1].mix(1.0),
        reverse => COLOURS[10 - reverse].mix(0.45),
    }
}

fn power_of_ten(exponent: f64) -> String {
    let raised = |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    "10".chars().chain(format!("{}", exponent.round() as i32).chars().map(raised)).collect()
}

impl Findings {
    /// The figure, as an SVG document.
    ///
    /// # Errors
    /// [`Invalid`](crate::Error::Invalid) if there is no row to draw.
    pub fn to_svg(&self) -> Result<String> {
        let panels: Vec<(Measure, Vec<Curve>)> = Measure::ALL
            .iter()
            .map(|&measure| (measure, self.curves(measure)))
            .filter(|(_, curves)| !curves.is_empty())
            .collect();
        let counted =
            panels.iter().filter(|(measure, _)| *measure == Measure::Multiplications).flat_map(|(_, curves)| curves);
        let bars: Vec<&Row> =
            counted.filter_map(|curve| curve.rows.last().copied()).filter(|row| row.steps.len() > 1).collect();
        if panels.is_empty() {
            return Err(invalid!("there is no finished row to plot"));
        }
        let (mut svg, below) = (String::new(), if bars.is_empty() { 0 } else { 150 + BAR * bars.len() as u32 });
        let (across, down) = (panels.len().min(2), panels.len().div_ceil(2));
        let (width, height) = (PANEL.0 * across as u32, PANEL.1 * down as u32);
        let draw = |root: Area| {
            root.fill(&WHITE)?;
            let (top, bottom) = root.split_vertically(height);
            top.split_evenly((down, across))
                .iter()
                .zip(&panels)
                .try_for_each(|(area, (measure, curves))| self.draw_curves(area, *measure, curves))?;
            if !bars.is_empty() {
                draw_steps(&bottom, &bars)?;
            }
            root.present()
        };
        draw(SVGBackend::with_string(&mut svg, (width, height + below)).into_drawing_area())
            .map_err(|error| invalid!("the plot failed: {error}"))?;
        Ok(svg)
    }

    fn draw_curves(&self, area: &Area, measure: Measure, curves: &[Curve]) -> Drawn {
        let decimal = |&(x, y): &(f64, f64)| (x, y / std::f64::consts::LN_10);
        let points = || curves.iter().flat_map(|curve| &curve.points).map(decimal);
        let range = |values: &mut dyn Iterator<Item = f64>| {
            values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)))
        };
        let ((left, right), (low, high)) =
            (range(&mut points().map(|point| point.0)), range(&mut points().map(|point| point.1)));
        let mut sizes: Vec<f64> = points().map(|point| point.0).collect();
        sizes.sort_by(f64::total_cmp);
        sizes.dedup_by(|later, earlier| *later - *earlier <= (right - left) / 16.0);
        // The room above the curves is for the legend.
        let (low, high) = (low.floor(), (high + 0.05 * (high - low) * curves.len() as f64).floor() + 1.0);
        let title = format!(
            "{}: {} over {}",
            match measure {
                Measure::Multiplications => "Multiplications",
                Measure::Seconds => "Wall time",
                Measure::Nonscalar => "Nonscalar products",
                Measure::Depth => "Depth",
            },
            self.experiment.operation.name(),
            self.experiment.ring
        );
        let mut chart = ChartBuilder::on(area)
            .caption(title, (FONT, 19))
            .margin(16)
            .x_label_area_size(44)
            .y_label_area_size(62)
            .build_cartesian_2d(left - 0.1..right + 0.1, low..high)?;
        let (label, grid) = (TextStyle::from((FONT, 15)), BLACK.mix(0.12));
        let (origin, place) = (area.get_base_pixel(), |point: (f64, f64)| chart.backend_coord(&point));
        let at =
            |point: (f64, f64), (dx, dy): (i32, i32)| (place(point).0 - origin.0 + dx, place(point).1 - origin.1 + dy);
        for x in sizes {
            area.draw(&PathElement::new([at((x, low), (0, 4)), at((x, high), (0, 0))], grid))?;
            area.draw_text(
                &format!("{:.0}", x.exp()),
                &label.pos(Pos::new(HPos::Center, VPos::Top)),
                at((x, low), (0, 8)),
            )?;
        }
        for y in (low as i32..=high as i32).map(f64::from) {
            area.draw(&PathElement::new([at((left - 0.1, y), (-4, 0)), at((right + 0.1, y), (0, 0))], grid))?;
            area.draw_text(
                &power_of_ten(y),
                &label.pos(Pos::new(HPos::Right, VPos::Center)),
                at((left - 0.1, y), (-8, 0)),
            )?;
        }
        area.draw(&Rectangle::new([at((left - 0.1, high), (0, 0)), at((right + 0.1, low), (0, 0))], BLACK.mix(0.6)))?;
        let centred = label.pos(Pos::new(HPos::Center, VPos::Center));
        area.draw_text(
            if self.by_degree() { "degree d" } else { "size n" },
            &centred,
            at((left.midpoint(right), low), (0, 36)),
        )?;
        area.draw_text(
            measure.name(),
            &centred.transform(FontTransform::Rotate270),
            at((left - 0.1, low.midpoint(high)), (-58, 0)),
        )?;

        for curve in curves {
            let index = self.rows.iter().position(|row| row.series == curve.rows[0].series).unwrap_or(0);
            let (colour, fit) = (COLOURS[index % COLOURS.len()], self.fit(curve, measure));
            let mut name = curve.rows[0].series.clone();
            if let Some(fit) = &fit {
                name += &format!(
                    ": slope {:.2}{}",
                    fit.exponent,
                    fit.uncertainty.map(|error| format!(" ± {error:.2}")).unwrap_or_default()
                );
            }
            if let Some(slope) = fit.and_then(|fit| fit.predicted).filter(|_| measure != Measure::Seconds) {
                let ((first, _), (last, end)) = (curve.points[0], curve.points[curve.points.len() - 1]);
                let start = first.max(last - (end - low * std::f64::consts::LN_10) / slope);
                chart.draw_series(DashedLineSeries::new(
                    [(start, end - slope * (last - start)), (last, end)].iter().map(decimal).collect::<Vec<_>>(),
                    5,
                    4,
                    colour.mix(0.8).stroke_width(1),
                ))?;
                name += &format!(", dashed {slope:.2}");
            }
            if measure == Measure::Seconds {
                let spread = |(row, point): (&&Row, &(f64, f64))| {
                    PathElement::new(
                        [0, row.seconds.len() - 1].map(|k| (point.0, row.seconds[k].log10().clamp(low, high))),
                        colour,
                    )
                };
                chart.draw_series(curve.rows.iter().zip(&curve.points).map(spread))?;
            }
            chart.draw_series(curve.points.iter().map(|point| Circle::new(decimal(point), 3, colour.filled())))?;
            let line = chart.draw_series(LineSeries::new(curve.points.iter().map(decimal), colour.stroke_width(2)))?;
            line.label(name).legend(move |(x, y)| PathElement::new([(x, y), (x + 18, y)], colour.stroke_width(2)));
        }
        chart
            .configure_series_labels()
            .position(SeriesLabelPosition::UpperLeft)
            .label_font((FONT, 14))
            .background_style(WHITE.mix(0.85))
            .draw()
    }
}

/// One bar for each row, cut into the multiplications of its steps.
fn draw_steps(area: &Area, rows: &[&Row]) -> Drawn {
    let (width, left, top) = (area.dim_in_pixel().0 as i32, 270, 44);
    let font = |size: u32, horizontal: HPos| TextStyle::from((FONT, size)).pos(Pos::new(horizontal, VPos::Center));
    area.draw_text("Multiplications in each step, at the largest size", &font(19, HPos::Center), (width / 2, 18))?;
    let total = |row: &Row| row.counts.map_or(0, |counts| counts.multiplications) as f64;
    for (index, row) in rows.iter().enumerate() {
        let (y, mut done) = (top + index as i32 * BAR as i32, 0.0);
        let (middle, x) =
            (y + BAR as i32 / 2 - 3, |count: f64| left + (count / total(row) * f64::from(width - left - 110)) as i32);
        area.draw_text(&format!("{}, n = {}", row.series, row.n), &font(15, HPos::Right), (left - 10, middle))?;
        for (step, counts) in &row.steps {
            let (start, share) = (x(done), counts.multiplications as f64 / total(row));
            done += counts.multiplications as f64;
            area.draw(&Rectangle::new([(start, y), (x(done), y + BAR as i32 - 6)], step_colour(*step).filled()))?;
            if share >= 0.05 {
                let ink = if (1..=5).contains(&(*step as usize)) { WHITE } else { BLACK };
                area.draw_text(
                    &format!("{:.0}%", 100.0 * share),
                    &font(14, HPos::Center).color(&ink),
                    (start.midpoint(x(done)), middle),
                )?;
            }
        }
        let exponent = total(row).log10().floor();
        area.draw_text(
            &format!("{:.2} × {}", total(row) / 10f64.powf(exponent), power_of_ten(exponent)),
            &font(15, HPos::Left),
            (width - 100, middle),
        )?;
    }
    for &step in Step::ALL.iter().filter(|&&step| {
        rows.iter().any(|row| row.steps.iter().any(|(own, counts)| *own == step && counts.multiplications > 0))
    }) {
        let (column, line) = match step as i32 {
            0 => (0, 2),
            forward @ 1..=5 => (forward - 1, 0),
            reverse => (10 - reverse, 1),
        };
        let (x, y) = (left + column * (width - left - 40) / 5, top + rows.len() as i32 * BAR as i32 + 20 + 24 * line);
        area.draw(&Rectangle::new([(x, y - 7), (x + 14, y + 7)], step_colour(step).filled()))?;
        area.draw_text(
            &if line == 0 { format!("{}. {step}", column + 1) } else { step.to_string() },
            &font(14, HPos::Left),
            (x + 20, y),
        )?;
    }
    Ok(())
}
