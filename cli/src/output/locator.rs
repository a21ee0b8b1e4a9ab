//! Ranges of the joined text as the columns of BED.

use std::ops::Range;

use text_index::{Record, Records};

use crate::output::Cell;

/// Finds the record of a range, and reads its name only when it changes.
pub struct Locator<'a> {
    records: &'a Records,
    ranges: text_index::Locator<'a>,
    last: (usize, Record<'a>),
}

impl<'a> Locator<'a> {
    pub fn new(records: &'a Records) -> Self {
        Self {
            records,
            ranges: records.locator(),
            last: (0, records.get(0)),
        }
    }

    /// The record that holds `range`, and the range within that record.
    #[inline]
    pub fn locate(&mut self, range: Range<usize>) -> (Record<'a>, Range<usize>) {
        let (number, range) = self.ranges.locate(range);
        if number != self.last.0 {
            self.last = (number, self.records.get(number));
        }
        (self.last.1, range)
    }

    /// The first three columns of BED.
    #[inline]
    pub fn bed(&mut self, range: Range<usize>) -> [Cell<'a>; 3] {
        let (record, range) = self.locate(range);
        [
            Cell::Text(record.name),
            Cell::Start(range.start),
            Cell::Number(range.end),
        ]
    }
}
