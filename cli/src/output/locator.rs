//! From positions in the joined text to positions in records.

use std::ops::Range;

use text_index::{Record, Records};

use crate::output::Cell;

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
