//! A dot plot as a still picture.

use std::io::{self, Write};

use super::density::CELLS;
use super::dot_plot::{Axis, Detail, DotPlot};
use super::markup::{Escaped, grouped};
use crate::{Strand, Strands};

pub const DETAIL: Detail = Detail {
    most_lines: 5_000,
    shortest_line: 1.5,
};

/// The colours of the two strands, which stay apart under every common colour blindness.
pub const COLOURS: [&str; 2] = ["#1565c0", "#e4570f"];

/// Sizes in pixels. The plot is a square with its top left corner at the origin.
const CELL: f64 = 2.0;
const SIDE: f64 = CELLS as f64 * CELL;
const LINE_HEIGHT: f64 = 14.0;
/// A generous width for one character of a record's name.
const CHARACTER: f64 = 6.8;

pub fn write(out: &mut impl Write, plot: &DotPlot) -> io::Result<()> {
    let (x_names, y_names) = (names(&plot.x), names(plot.y_axis()));
    let widest = |names: &[Name]| names.iter().map(Name::width).fold(0.0, f64::max);
    let slanted = x_names.iter().any(|name| name.width() > name.room);
    let x_names_height = match (x_names.is_empty(), slanted) {
        (true, _) => 0.0,
        (false, false) => LINE_HEIGHT,
        (false, true) => 0.72 * widest(&x_names) + 8.0,
    };
    let (left, top) = (76.0, (62.0 + x_names_height).round());
    let right = 26.0 + widest(&y_names).max(if slanted { x_names_height } else { 0.0 });
    let (width, height) = ((left + SIDE + right).round(), top + SIDE + 56.0);

    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica,Arial,sans-serif" font-size="12" fill="#24292f">
<title>{}</title>
<rect width="{width}" height="{height}" fill="#fff"/>"##,
        Escaped(&plot.title())
    )?;
    heading(out, plot, left)?;
    writeln!(out, r#"<g transform="translate({left} {top})">"#)?;
    axes(out, plot)?;
    for Name { text, middle, .. } in &x_names {
        let placing = if slanted {
            "rotate(-45)\""
        } else {
            "\" text-anchor=\"middle\""
        };
        writeln!(
            out,
            r#"<text transform="translate({middle:.1} -6){placing} font-size="11">{}</text>"#,
            Escaped(text)
        )?;
    }
    for Name { text, middle, .. } in &y_names {
        let (x, y) = (SIDE + 6.0, SIDE - middle + 4.0);
        writeln!(
            out,
            r#"<text x="{x}" y="{y:.1}" font-size="11">{}</text>"#,
            Escaped(text)
        )?;
    }
    matches(out, plot)?;
    writeln!(out, "</g>\n</svg>")
}

fn heading(out: &mut impl Write, plot: &DotPlot, left: f64) -> io::Result<()> {
    writeln!(
        out,
        r##"<text x="{left}" y="26" font-size="16" font-weight="bold">{}</text>
<text x="{left}" y="47" fill="#57606a">{}</text>"##,
        Escaped(&shortened(&plot.title(), 72)),
        plot.subtitle()
    )?;
    let mut x = left + SIDE;
    for strand in [Strand::Reverse, Strand::Forward] {
        let (count, colour) = (plot.counts[strand as usize], COLOURS[strand as usize]);
        let (name, stroke) = match strand {
            Strand::Forward => ("forward", "47l9-9"),
            Strand::Reverse => ("reverse", "38l9 9"),
        };
        if count > 0 {
            let label = format!("{} {name}", grouped(count));
            x -= (6.1 * label.len() as f64).round();
            writeln!(
                out,
                r#"<path d="M{} {stroke}" stroke="{colour}" stroke-width="2.5" stroke-linecap="round"/><text x="{x}" y="47">{label}</text>"#,
                x - 15.0
            )?;
            x -= 32.0;
        }
    }
    Ok(())
}

/// The frame, the ticks, the lines between records and the two titles.
fn axes(out: &mut impl Write, plot: &DotPlot) -> io::Result<()> {
    let (mut marks, mut grid) = (String::new(), String::new());
    for (at, label) in ticks(&plot.x) {
        marks += &format!("M{at:.1} {SIDE}v5");
        writeln!(
            out,
            r#"<text x="{at:.1}" y="{}" text-anchor="middle">{label}</text>"#,
            SIDE + 19.0
        )?;
    }
    for (at, label) in ticks(plot.y_axis()) {
        marks += &format!("M0 {:.1}h-5", SIDE - at);
        writeln!(
            out,
            r#"<text x="-8" y="{:.1}" text-anchor="end">{label}</text>"#,
            SIDE - at + 4.0
        )?;
    }
    grid.extend(
        borders(&plot.x)
            .iter()
            .map(|at| format!("M{at:.1} 0v{SIDE}")),
    );
    grid.extend(
        borders(plot.y_axis())
            .iter()
            .map(|at| format!("M0 {:.1}h{SIDE}", SIDE - at)),
    );
    let middle = SIDE / 2.0;
    writeln!(
        out,
        r##"<path d="{grid}" stroke="#d8dee4" stroke-width=".8"/>
<path d="M0 0H{SIDE}V{SIDE}H0z{marks}" fill="none" stroke="#6e7781"/>
<text x="{middle}" y="{}" text-anchor="middle" font-size="13">{}</text>
<text transform="translate(-56 {middle})rotate(-90)" text-anchor="middle" font-size="13">{}</text>"##,
        SIDE + 42.0,
        Escaped(&axis_title(&plot.x)),
        Escaped(&axis_title(plot.y_axis()))
    )
}

/// The matches, drawn in cells with y upwards, the faintest first.
fn matches(out: &mut impl Write, plot: &DotPlot) -> io::Result<()> {
    writeln!(
        out,
        r#"<g transform="matrix({CELL} 0 0 -{CELL} 0 {SIDE})" fill="none" stroke-linecap="round">"#
    )?;
    if plot.y.is_none() {
        writeln!(
            out,
            r##"<path d="M0 0L{CELLS} {CELLS}" stroke="#afb8c1" stroke-width=".5"/>"##
        )?;
    }
    writeln!(out, r#"<g id="matches">"#)?;
    let shades =
        [Strand::Forward, Strand::Reverse].map(|strand| plot.rest.shades(strand, plot.min_len));
    for (shade, opacity) in (1..).zip(plot.rest.opacities()) {
        let width = 1.0 + 0.15 * f64::from(shade - 1);
        for (shades, colour) in shades.iter().zip(COLOURS) {
            if shades.contains(&shade) {
                write!(
                    out,
                    r#"<path stroke="{colour}" stroke-opacity="{opacity:.2}" stroke-width="{width:.2}" d=""#
                )?;
                cells(out, shades, shade)?;
                writeln!(out, r#""/>"#)?;
            }
        }
    }
    let [x_scale, y_scale] = [&plot.x, plot.y_axis()].map(|axis| CELLS as f64 / axis.len() as f64);
    for strand in Strands::Both.iter() {
        write!(
            out,
            r#"<path stroke="{}" stroke-width="1.1" d=""#,
            COLOURS[strand as usize]
        )?;
        for line in plot.lines.iter().filter(|line| line.strand == strand) {
            let (x, y, len) = (line.x as f64, line.y as f64, line.len as f64);
            let (y, rise) = match strand {
                Strand::Forward => (y, len),
                Strand::Reverse => (y + len, -len),
            };
            let [x, run, y, rise] = [x * x_scale, len * x_scale, y * y_scale, rise * y_scale];
            write!(out, "M{x:.1} {y:.1}l{run:.1} {rise:.1}")?;
        }
        writeln!(out, r#""/>"#)?;
    }
    writeln!(out, "</g>")?;
    if plot.y.is_none() {
        writeln!(
            out,
            r##"<use xlink:href="#matches" transform="matrix(0 1 1 0 0 0)"/>"##
        )?;
    }
    writeln!(out, "</g>")
}

/// A path through the centres of the cells of one shade, with one stroke for each run in a row.
fn cells(out: &mut impl Write, shades: &[u8], shade: u8) -> io::Result<()> {
    write!(out, "M.5.5")?;
    let (mut pen_column, mut pen_row) = (0, 0);
    for (row, shades) in shades.chunks(CELLS).enumerate() {
        let mut column = 0;
        for run in shades.chunk_by(|a, b| a == b) {
            if run[0] == shade {
                let right = column as isize - pen_column as isize;
                write!(out, "m{right} {}h{}", row - pen_row, run.len() - 1)?;
                (pen_column, pen_row) = (column + run.len() - 1, row);
            }
            column += run.len();
        }
    }
    Ok(())
}

fn axis_title(axis: &Axis) -> String {
    let file = shortened(&axis.file, 40);
    let name = || shortened(axis.records.get(0).name, 48);
    match axis.records.len() {
        1 if axis.is_turned(0) => format!("{}, turned ({file})", name()),
        1 => format!("{} ({file})", name()),
        _ => format!("{file}: {}", axis.arrangement()),
    }
}

/// Round positions along an axis: their pixels and labels.
fn ticks(axis: &Axis) -> impl Iterator<Item = (f64, String)> {
    const MOST: usize = 8;
    let len = axis.len();
    let steps = (0..19).flat_map(|power| [1, 2, 5].map(|digit| digit * 10u64.pow(power)));
    let step = steps
        .into_iter()
        .find(|&step| len as u64 / step < MOST as u64)
        .unwrap_or(u64::MAX);
    let units = [(1e9, " G"), (1e6, " M"), (1e3, " k")];
    let (unit, symbol) = units
        .into_iter()
        .find(|&(unit, _)| len as f64 >= unit)
        .unwrap_or((1.0, ""));
    (0..=len as u64 / step).map(move |k| {
        let position = (k * step) as f64;
        let label = if k == 0 {
            "0".into()
        } else {
            format!("{}{symbol}", position / unit)
        };
        (position / len as f64 * SIDE, label)
    })
}

/// The pixels at which records begin and end, for those wide enough to tell apart.
fn borders(axis: &Axis) -> Vec<f64> {
    const NARROWEST: f64 = 4.0;
    let scale = SIDE / axis.len() as f64;
    let ranges = (0..axis.records.len()).map(|number| axis.records.range(number));
    let wide = ranges.filter(|range| range.len() as f64 * scale >= NARROWEST);
    let mut borders: Vec<_> = wide
        .flat_map(|range| [range.start, range.end])
        .map(|at| at as f64 * scale)
        .collect();
    borders.dedup_by(|a, b| (*a - *b).abs() < NARROWEST);
    borders
}

/// A record's name beside the plot.
struct Name {
    text: String,
    /// The pixel at the record's middle, and the pixels that the record spans.
    middle: f64,
    room: f64,
}

impl Name {
    fn width(&self) -> f64 {
        CHARACTER * self.text.chars().count() as f64
    }
}

/// As many names as fit, the longest records having first choice. A lone record's is in the title.
fn names(axis: &Axis) -> Vec<Name> {
    let mut names: Vec<Name> = Vec::new();
    if axis.records.len() == 1 {
        return names;
    }
    let scale = SIDE / axis.len() as f64;
    for number in axis.longest_records(SIDE as usize) {
        let record = axis.records.get(number);
        let room = record.len as f64 * scale;
        let middle = record.start as f64 * scale + room / 2.0;
        if room >= 2.0
            && names
                .iter()
                .all(|name| (name.middle - middle).abs() >= LINE_HEIGHT)
        {
            let text = shortened(record.name, 24) + if axis.is_turned(number) { "*" } else { "" };
            names.push(Name { text, middle, room });
        }
    }
    names
}

/// At most `most` characters. The middle goes, since names tend to differ at their ends.
fn shortened(name: &str, most: usize) -> String {
    let len = name.chars().count();
    if len <= most {
        return name.to_owned();
    }
    let (head, tail) = (
        name.chars().take(most / 3),
        name.chars().skip(len + 1 + most / 3 - most),
    );
    head.chain(['…']).chain(tail).collect()
}
