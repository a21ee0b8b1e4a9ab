//! The names and extents of a text's records.

use std::fmt;
use std::ops::Range;

use crate::storage::buffer::Buffer;
use crate::storage::widths::{Thresholds, Widths};
use crate::{Error, Result};

/// One named stretch of the joined text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct Record<'a> {
    /// The header up to its first whitespace. It may be empty, and need not be unique.
    pub name: &'a str,
    /// The position of the first letter in the joined text.
    pub start: usize,
    /// The number of letters.
    pub len: usize,
}

impl Record<'_> {
    /// The position after the last letter: a separator, or the end of the text.
    #[inline]
    pub fn end(&self) -> usize {
        self.start + self.len
    }

    /// The record's positions in the joined text.
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start..self.end()
    }
}

/// A text's records, in text order. There is always at least one.
///
/// The table is four flat arrays, used in place, so an index with a million records opens as fast
/// as one with a single record. Nothing here trusts their contents: whatever they hold, a
/// [`Record`] lies inside the text.
#[derive(Clone)]
pub struct Records {
    pub(crate) text_len: usize,
    pub(crate) starts: Buffer<u64>,
    /// Where each name ends in `names`; it begins where the previous one ends.
    pub(crate) name_ends: Buffer<u64>,
    pub(crate) names: Buffer<u8>,
    /// Record numbers, sorted by name and then by number.
    pub(crate) by_name: Buffer<u64>,
}

#[expect(clippy::len_without_is_empty, reason = "it is never empty")]
impl Records {
    pub(crate) fn new(
        text_len: usize,
        starts: Vec<u64>,
        name_ends: Vec<u64>,
        names: String,
    ) -> Self {
        let mut by_name: Vec<u64> = (0..starts.len() as u64).collect();
        let mut records = Self {
            text_len,
            starts: starts.into(),
            name_ends: name_ends.into(),
            names: names.into_bytes().into(),
            by_name: Vec::new().into(),
        };
        by_name.sort_by_key(|&number| records.name_bytes(number as usize));
        records.by_name = by_name.into();
        records
    }

    /// The number of records.
    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len()
    }

    /// The length of the joined text: all letters and the separators between records.
    #[inline]
    pub fn text_len(&self) -> usize {
        self.text_len
    }

    /// The number of letters in all records.
    pub fn letters(&self) -> usize {
        self.text_len.saturating_sub(self.len() - 1)
    }

    /// The record with this number.
    ///
    /// # Panics
    /// If there is no such record.
    #[inline]
    #[track_caller]
    pub fn get(&self, number: usize) -> Record<'_> {
        let Range { start, end } = self.range(number);
        Record {
            name: str::from_utf8(self.name_bytes(number)).unwrap_or("\u{fffd}"),
            start,
            len: end - start,
        }
    }

    /// The positions of the record with this number: `get(number).range()` without reading the name.
    ///
    /// # Panics
    /// If there is no such record.
    #[inline]
    #[track_caller]
    pub fn range(&self, number: usize) -> Range<usize> {
        let start = (self.starts[number] as usize).min(self.text_len);
        let next = self.starts.get(number + 1);
        let end = next.map_or(self.text_len, |&next| (next as usize).wrapping_sub(1));
        start..end.clamp(start, self.text_len)
    }

    /// The records in text order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Record<'_>> + ExactSizeIterator + Clone {
        self.into_iter()
    }

    /// The number of the record that holds `position`, and the offset into it, in O(log records).
    ///
    /// A separator counts as the end of the record before it, so its offset is that record's
    /// length. A position past the text is counted from the last record.
    #[inline]
    pub fn locate(&self, position: usize) -> (usize, usize) {
        let number = self.starts[1..].partition_point(|&start| start as usize <= position);
        (
            number,
            position.saturating_sub(self.starts[number] as usize),
        )
    }

    /// Fails unless `position` lies in the joined text.
    ///
    /// # Errors
    /// [`Error::OutOfRange`].
    #[inline]
    pub fn check_position(&self, position: usize) -> Result<()> {
        match self.text_len {
            len if position < len => Ok(()),
            len => Err(Error::OutOfRange { position, len }),
        }
    }

    /// The numbers of the records called `name`, in text order, in O(log records).
    pub fn named(&self, name: &str) -> impl Iterator<Item = usize> + Clone + use<'_> {
        let name_of = |number: &u64| self.name_bytes(*number as usize);
        let first = self
            .by_name
            .partition_point(|k| name_of(k) < name.as_bytes());
        let rest = &self.by_name[first..];
        let count = rest.partition_point(|k| name_of(k) == name.as_bytes());
        let numbers = rest[..count].iter().map(|&number| number as usize);
        numbers.filter(|&number| number < self.len())
    }

    /// The distance from `position` to the end of its record; 0 on a separator.
    #[inline]
    pub(crate) fn remaining(&self, position: usize) -> usize {
        let (number, _) = self.locate(position);
        self.range(number).end.saturating_sub(position)
    }

    /// Whether the text holds separators. If not, its zero bytes are letters.
    #[inline]
    pub(crate) fn are_separated(&self) -> bool {
        self.len() > 1
    }

    /// The size of the table in bytes.
    pub(crate) fn size(&self) -> usize {
        3 * size_of_val(&*self.starts) + self.names.len()
    }

    /// The widths of a full index's arrays.
    pub(crate) fn widths(&self, thresholds: Thresholds) -> Widths {
        thresholds.widths(self.text_len, self.longest())
    }

    pub(crate) fn longest(&self) -> usize {
        (0..self.len())
            .map(|number| self.range(number).len())
            .max()
            .unwrap_or(0)
    }

    #[inline]
    fn name_bytes(&self, number: usize) -> &[u8] {
        let end_of = |number: usize| self.name_ends.get(number).map_or(0, |&end| end as usize);
        let start = number.checked_sub(1).map_or(0, end_of);
        self.names.get(start..end_of(number)).unwrap_or_default()
    }
}

impl<'a> IntoIterator for &'a Records {
    type Item = Record<'a>;
    type IntoIter = RecordsIter<'a>;

    fn into_iter(self) -> RecordsIter<'a> {
        RecordsIter {
            records: self,
            rest: 0..self.len(),
        }
    }
}

/// A text's records in text order.
#[derive(Clone, Debug)]
pub struct RecordsIter<'a> {
    records: &'a Records,
    rest: Range<usize>,
}

impl<'a> Iterator for RecordsIter<'a> {
    type Item = Record<'a>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.nth(0)
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.rest.nth(skipped).map(|index| self.records.get(index))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.rest.size_hint()
    }
}

impl DoubleEndedIterator for RecordsIter<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.rest.next_back().map(|index| self.records.get(index))
    }
}

impl ExactSizeIterator for RecordsIter<'_> {}

impl PartialEq for Records {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Records {}

impl fmt::Debug for Records {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
