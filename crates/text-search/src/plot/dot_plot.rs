//! What a dot plot shows, gathered from any number of matches in bounded memory.

use std::cmp::Reverse;
use std::path::Path;

use text_index::{Records, TextIndex};

use super::density::Density;
use super::markup::grouped;
use crate::{Match, Repeat, Strand};

/// A match, by its lowest position on each axis.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Segment {
    pub x: usize,
    pub y: usize,
    pub len: usize,
    pub strand: Strand,
}

impl Segment {
    /// Longer segments are kept first. Ties go by a hash, so that no part of the plot is favoured.
    fn priority(&self) -> (usize, u64) {
        let mix = |number: u64| number.wrapping_mul(0x9e37_79b9_7f4a_7c15).swap_bytes();
        (self.len, mix(mix(mix(self.x as u64) ^ self.y as u64)))
    }
}

impl From<Match> for Segment {
    fn from(found: Match) -> Self {
        Self {
            x: found.reference,
            y: found.query,
            len: found.len,
            strand: found.strand,
        }
    }
}

impl From<Repeat> for Segment {
    fn from(pair: Repeat) -> Self {
        Self {
            x: pair.first,
            y: pair.second,
            len: pair.len,
            strand: pair.strand,
        }
    }
}

/// One of the two texts.
pub struct Axis<'a> {
    /// The name of its file.
    pub file: String,
    pub records: &'a Records,
    /// Whether each record runs backwards. It is empty unless the records have been laid out.
    pub turned: &'a [bool],
}

impl<'a> Axis<'a> {
    /// Named after the one file that the index was built from, or else after its own.
    pub fn of_index(index: &'a TextIndex) -> Self {
        let path = match index.sources() {
            [only] => Some(only.path()),
            _ => index.file().map(|file| file.path().to_owned()),
        };
        let name = path.as_deref().and_then(Path::file_name);
        Self {
            file: name.map_or("text".into(), |name| name.to_string_lossy().into_owned()),
            records: index.records(),
            turned: &[],
        }
    }

    pub fn len(&self) -> usize {
        self.records.text_len().max(1)
    }

    pub fn is_turned(&self, record: usize) -> bool {
        self.turned.get(record) == Some(&true)
    }

    /// How the records lie, such as "156 records, end to end".
    pub fn arrangement(&self) -> String {
        let how = match self.turned.iter().filter(|&&turned| turned).count() {
            _ if self.turned.is_empty() => "end to end".to_owned(),
            0 => "laid out".to_owned(),
            turned => format!("laid out, {} turned (*)", grouped(turned as u64)),
        };
        format!("{} records, {how}", grouped(self.records.len() as u64))
    }

    /// The numbers of the `most` longest records, the longest first.
    pub fn longest_records(&self, most: usize) -> Vec<usize> {
        let mut numbers: Vec<_> = (0..self.records.len()).collect();
        numbers.sort_by_key(|&number| Reverse(self.records.range(number).len()));
        numbers.truncate(most);
        numbers
    }
}

/// How many matches a format draws one by one.
#[derive(Clone, Copy)]
pub struct Detail {
    pub most_lines: usize,
    /// The length below which a match is only shaded, in cells of the density grid.
    pub shortest_line: f64,
}

/// The longest matches as they are, and the density of the rest.
pub struct DotPlot<'a> {
    pub x: Axis<'a>,
    /// `None` for a text against itself. Its matches are then given once, above the diagonal.
    pub y: Option<Axis<'a>>,
    /// What the matches are, such as "maximal unique matches".
    pub what: &'static str,
    pub min_len: usize,
    /// The matches on each strand.
    pub counts: [u64; 2],
    /// In order along x.
    pub lines: Vec<Segment>,
    pub rest: Density,
}

impl<'a> DotPlot<'a> {
    pub fn new(x: Axis<'a>, y: Option<Axis<'a>>, what: &'static str, min_len: usize) -> Self {
        Self {
            rest: Density::new(x.len(), y.as_ref().unwrap_or(&x).len()),
            x,
            y,
            what,
            min_len,
            counts: [0; 2],
            lines: Vec::new(),
        }
    }

    pub fn add(&mut self, segments: impl Iterator<Item = Segment>, detail: Detail) {
        let mut least = ((detail.shortest_line * self.rest.cell_len()) as usize, 0);
        for segment in segments {
            self.counts[segment.strand as usize] += 1;
            if segment.priority() < least {
                self.rest.add(segment);
                continue;
            }
            self.lines.push(segment);
            if self.lines.len() / 2 > detail.most_lines {
                least = self.keep_longest(detail.most_lines);
            }
        }
        if self.lines.len() > detail.most_lines {
            self.keep_longest(detail.most_lines);
        }
        self.lines.sort_unstable();
    }

    /// Turns all but `most` lines into shading, and gives the highest priority among those.
    fn keep_longest(&mut self, most: usize) -> (usize, u64) {
        let (_, line, _) = self
            .lines
            .select_nth_unstable_by_key(most, |line| Reverse(line.priority()));
        let highest = line.priority();
        self.lines
            .drain(most..)
            .for_each(|line| self.rest.add(line));
        highest
    }

    pub fn y_axis(&self) -> &Axis<'a> {
        self.y.as_ref().unwrap_or(&self.x)
    }

    pub fn total(&self) -> u64 {
        self.counts.iter().sum()
    }

    pub fn title(&self) -> String {
        match &self.y {
            Some(y) => format!("{} against {}", y.file, self.x.file),
            None => format!("{} against itself", self.x.file),
        }
    }

    pub fn subtitle(&self) -> String {
        format!(
            "{} of {} letters or more",
            self.what,
            grouped(self.min_len as u64)
        )
    }
}
