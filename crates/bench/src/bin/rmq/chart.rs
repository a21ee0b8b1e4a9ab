//! The space-time chart, as SVG.

use std::fmt::{self, Write};
use std::ops::Range;

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 460.0;
const MARGIN: f64 = 56.0;
const LINE_HEIGHT: f64 = 14.0;

pub struct Point {
    pub name: &'static str,
    pub bits: f64,
    pub nanoseconds: f64,
}

/// A logarithmic axis from one power of ten to another.
struct Axis {
    powers: Range<i32>,
    pixels: Range<f64>,
}

impl Axis {
    fn around(values: impl Iterator<Item = f64> + Clone, pixels: Range<f64>) -> Self {
        let logs = values.map(f64::log10);
        let (low, high) = (
            logs.clone().fold(f64::MAX, f64::min),
            logs.fold(f64::MIN, f64::max),
        );
        Self {
            powers: low.floor() as i32..high.floor() as i32 + 1,
            pixels,
        }
    }

    fn pixel(&self, value: f64) -> f64 {
        let share = (value.log10() - f64::from(self.powers.start)) / self.powers.len() as f64;
        (self.pixels.start + share * (self.pixels.end - self.pixels.start)).round()
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, f64)> {
        let values = (self.powers.start..=self.powers.end).map(|power| 10f64.powi(power));
        values.map(|value| (value, self.pixel(value)))
    }
}

pub fn draw(points: &[Point]) -> Result<String, fmt::Error> {
    let (left, right, top, bottom) = (MARGIN, WIDTH - 2.0 * MARGIN, MARGIN, HEIGHT - MARGIN);
    let across = Axis::around(points.iter().map(|point| point.bits), left..right);
    let up = Axis::around(points.iter().map(|point| point.nanoseconds), bottom..top);

    let mut svg = String::new();
    writeln!(
        svg,
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12">"#
    )?;
    writeln!(svg, r#"<rect width="100%" height="100%" fill="white"/>"#)?;
    for (value, x) in across.ticks() {
        writeln!(svg, r#"<path d="M{x} {top}V{bottom}" stroke="gainsboro"/>"#)?;
        text(&mut svg, (x, bottom + 18.0), "middle", &value.to_string())?;
    }
    for (value, y) in up.ticks() {
        writeln!(svg, r#"<path d="M{left} {y}H{right}" stroke="gainsboro"/>"#)?;
        text(&mut svg, (left - 8.0, y + 4.0), "end", &value.to_string())?;
    }
    text(
        &mut svg,
        (left.midpoint(right), bottom + 40.0),
        "middle",
        "bits a value, beside the array",
    )?;
    text(
        &mut svg,
        (16.0, top - 24.0),
        "start",
        "ns a query, with uniformly random ends in a million random values",
    )?;

    let mut placed: Vec<_> = points
        .iter()
        .map(|point| {
            (
                across.pixel(point.bits),
                up.pixel(point.nanoseconds),
                point.name,
            )
        })
        .collect();
    placed.sort_by(|a, b| a.1.total_cmp(&b.1));
    // From the top down, each label moves below any neighbour's that it would overlap.
    let mut labels: Vec<(f64, f64)> = Vec::new();
    for (x, y, name) in placed {
        let neighbours = labels.iter().filter(|label| (label.0 - x).abs() < 130.0);
        let label_y = neighbours.fold(y, |y, label| y.max(label.1 + LINE_HEIGHT));
        labels.push((x, label_y));
        writeln!(
            svg,
            r#"<path d="M{x} {y}L{} {label_y}" stroke="gray"/>"#,
            x + 12.0
        )?;
        writeln!(svg, r#"<circle cx="{x}" cy="{y}" r="4" fill="steelblue"/>"#)?;
        text(&mut svg, (x + 14.0, label_y + 4.0), "start", name)?;
    }
    Ok(svg + "</svg>\n")
}

fn text(svg: &mut String, (x, y): (f64, f64), anchor: &str, words: &str) -> fmt::Result {
    let words = words.replace('<', "&lt;");
    writeln!(
        svg,
        r#"<text x="{x}" y="{y}" text-anchor="{anchor}">{words}</text>"#
    )
}
