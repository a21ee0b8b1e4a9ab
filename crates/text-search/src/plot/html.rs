//! A dot plot as one page that needs no network.

use std::collections::BTreeSet;
use std::io::{self, Write};

use serde::Serialize;

use super::density::{CELLS, SHADES};
use super::dot_plot::{Axis, Detail, DotPlot};
use super::markup::Escaped;
use super::svg::COLOURS;
use crate::Strand;

pub const DETAIL: Detail = Detail {
    most_lines: 100_000,
    shortest_line: 0.0,
};

/// All that `page.js` knows.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data<'a> {
    x: AxisData<'a>,
    /// Absent for a text against itself.
    y: Option<AxisData<'a>>,
    /// What to add to a start before it is shown: 0 or 1.
    origin: usize,
    min_len: usize,
    counts: [u64; 2],
    colours: [&'static str; 2],
    /// Three numbers a match: its x less that of the match before, its y, and its length, which is
    /// negative on the reverse strand.
    matches: Vec<i64>,
    /// For each strand, the shade of every cell as a digit; empty if no match was left out.
    rest: [String; 2],
    cells: usize,
    opacities: [f64; SHADES as usize],
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct AxisData<'a> {
    file: &'a str,
    len: usize,
    record_count: usize,
    arrangement: String,
    /// Name, start, length and whether it is turned, in text order.
    records: Vec<(&'a str, usize, usize, bool)>,
}

impl<'a> AxisData<'a> {
    /// Of a million records the page needs only the longest, and those that hold these `positions`.
    fn new(axis: &'a Axis, positions: impl Iterator<Item = usize>) -> Self {
        let holders = positions.map(|position| axis.records.locate(position).0);
        let numbers: BTreeSet<_> = holders.chain(axis.longest_records(2_000)).collect();
        let record = |number| {
            let record = axis.records.get(number);
            (
                record.name,
                record.start,
                record.len,
                axis.is_turned(number),
            )
        };
        Self {
            file: &axis.file,
            len: axis.len(),
            record_count: axis.records.len(),
            arrangement: axis.arrangement(),
            records: numbers.into_iter().map(record).collect(),
        }
    }
}

pub fn write(out: &mut impl Write, plot: &DotPlot, origin: usize) -> io::Result<()> {
    let (xs, ys) = (
        plot.lines.iter().map(|line| line.x),
        plot.lines.iter().map(|line| line.y),
    );
    let (x, y) = match &plot.y {
        Some(y) => (AxisData::new(&plot.x, xs), Some(AxisData::new(y, ys))),
        None => (AxisData::new(&plot.x, xs.chain(ys)), None),
    };
    let matches = plot.lines.iter().scan(0, |previous, line| {
        let step = line.x - std::mem::replace(previous, line.x);
        let sign = if line.strand == Strand::Forward {
            1
        } else {
            -1
        };
        Some([step as i64, line.y as i64, sign * line.len as i64])
    });
    let digits = |strand| {
        if plot.total() == plot.lines.len() as u64 {
            return String::new();
        }
        let shades = plot.rest.shades(strand, plot.min_len);
        shades
            .into_iter()
            .map(|shade| char::from(b'0' + shade))
            .collect()
    };
    let data = Data {
        x,
        y,
        origin,
        min_len: plot.min_len,
        counts: plot.counts,
        colours: COLOURS,
        matches: matches.flatten().collect(),
        rest: [Strand::Forward, Strand::Reverse].map(digits),
        cells: CELLS,
        opacities: plot.rest.opacities(),
    };
    write!(
        out,
        include_str!("page.html"),
        title = Escaped(&plot.title()),
        subtitle = plot.subtitle(),
        style = include_str!("page.css"),
        // Only a `<` can end a script element early, and in JSON it can only be inside a string.
        data = serde_json::to_string(&data)?.replace('<', "\\u003c"),
        script = include_str!("page.js"),
    )
}
