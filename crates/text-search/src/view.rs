//! The arrays of a full index, read without trusting them.

use std::ops::Range;

use text_index::{Array, Lcp, Records, TextIndex};

use crate::Result;

/// A full index taken apart. A damaged file may hold any value anywhere, so every method clamps
/// what it reads: its result is safe to index with and to add to a position.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    pub(crate) index: &'a TextIndex,
    pub(crate) text: &'a [u8],
    pub(crate) sa: Array<'a>,
    pub(crate) rank: Array<'a>,
    pub(crate) lcp: Lcp<'a>,
    pub(crate) records: &'a Records,
}

impl<'a> View<'a> {
    /// Fails on a compact index.
    pub(crate) fn new(index: &'a TextIndex) -> Result<Self> {
        Ok(Self {
            index,
            text: index.text()?,
            sa: index.sa()?,
            rank: index.rank()?,
            lcp: index.lcp()?,
            records: index.records(),
        })
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    /// `sa[rank]`.
    #[inline]
    pub(crate) fn position(&self, rank: usize) -> usize {
        self.sa.get(rank).min(self.len() - 1)
    }

    /// `rank[position]`.
    #[inline]
    pub(crate) fn rank_of(&self, position: usize) -> usize {
        self.rank.get(position).min(self.len() - 1)
    }

    /// `lcp[rank]`, and 0 past the last rank.
    #[inline]
    pub(crate) fn lcp_at(&self, rank: usize) -> usize {
        if rank < self.len() {
            self.lcp.get(rank).min(self.len())
        } else {
            0
        }
    }

    /// The suffix of this rank, to the end of the joined text.
    #[inline]
    pub(crate) fn suffix(&self, rank: usize) -> &'a [u8] {
        &self.text[self.position(rank)..]
    }

    /// The longest common extension, and 0 if either position is past the text.
    #[inline]
    pub(crate) fn lce(&self, i: usize, j: usize) -> usize {
        match self.len().saturating_sub(i.max(j)) {
            0 => 0,
            room => self.index.lce(i, j).min(room),
        }
    }

    /// The positions of the record that holds `position`, or that ends on it.
    #[inline]
    pub(crate) fn record_around(&self, position: usize) -> Range<usize> {
        self.records.range(self.records.locate(position).0)
    }

    /// Whether `letters` holds the byte that separates records, and so occurs in none of them.
    #[inline]
    pub(crate) fn holds_separator(&self, letters: &[u8]) -> bool {
        self.records.len() > 1 && memchr::memchr(0, letters).is_some()
    }
}

impl std::fmt::Debug for View<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.index.fmt(f)
    }
}
