//! From ranges of the joined text to ranges of records.

use std::ops::Range;

use super::Records;

/// Finds the record of each range, at once if it is that of the range before.
///
/// ```
/// let text = text_index::Text::from_records([("a", "ACGT"), ("b", "ACGA")])?;
/// assert_eq!(text.records().locator().locate(6..8), (1, 1..3));
/// # Ok::<(), text_index::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Locator<'a> {
    records: &'a Records,
    /// The record found last.
    number: usize,
    extent: Range<usize>,
}

impl Records {
    /// For turning the ranges that a search gives into ranges of records.
    #[inline]
    pub fn locator(&self) -> Locator<'_> {
        Locator {
            records: self,
            number: 0,
            extent: 0..0,
        }
    }
}

impl Locator<'_> {
    /// The number of the record in which `range` starts, and the range counted from its start.
    #[inline]
    pub fn locate(&mut self, range: Range<usize>) -> (usize, Range<usize>) {
        if !self.extent.contains(&range.start) {
            self.number = self.records.locate(range.start).0;
            self.extent = self.records.range(self.number);
        }
        let start = range.start.saturating_sub(self.extent.start);
        (self.number, start..start + range.len())
    }
}
