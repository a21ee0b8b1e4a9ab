//! Pairs of ranges as BEDPE, the format of `bedtools pairtobed`.

use std::ops::Range;

use text_index::{Record, Records};
use text_search::Strand;

use crate::output::{Cell, Output, WriteError};

/// Finds the record of a position, at once if it is that of the position before.
pub struct Locator<'a> {
    records: &'a Records,
    last: Record<'a>,
}

impl<'a> Locator<'a> {
    pub fn new(records: &'a Records) -> Self {
        Self {
            records,
            last: records.get(0),
        }
    }

    /// The record that holds `range`, and the range within that record.
    #[inline]
    pub fn locate(&mut self, range: Range<usize>) -> (Record<'a>, Range<usize>) {
        if !self.last.range().contains(&range.start) {
            self.last = self.records.get(self.records.locate(range.start).0);
        }
        let start = range.start.saturating_sub(self.last.start);
        (self.last, start..start + range.len())
    }
}

/// Prints two ranges of the same length from the same or different texts, the first on `+`.
pub fn print(
    mut output: Output,
    records: [&Records; 2],
    pairs: impl Iterator<Item = (Range<usize>, Range<usize>, Strand)>,
) -> Result<(), WriteError> {
    output.table(&[
        "record1", "start1", "end1", "record2", "start2", "end2", "name", "length", "strand1",
        "strand2",
    ]);
    let [mut firsts, mut seconds] = records.map(Locator::new);
    for (first, second, strand) in pairs {
        let (record1, first) = firsts.locate(first);
        let (record2, second) = seconds.locate(second);
        output.row(&[
            Cell::Text(record1.name),
            Cell::Start(first.start),
            Cell::Number(first.end),
            Cell::Text(record2.name),
            Cell::Start(second.start),
            Cell::Number(second.end),
            Cell::Text("."),
            Cell::Number(first.len()),
            Cell::Text("+"),
            Cell::Text(strand.as_str()),
        ])?;
    }
    output.flush()
}
