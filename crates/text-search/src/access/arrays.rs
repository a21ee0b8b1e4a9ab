//! The arrays of a full index, read without trusting them.

use std::ops::Range;

use text_index::{Array, Lcp, TextIndex};

use super::work;

#[derive(Clone, Copy)]
pub(crate) struct Arrays<'a> {
    pub(crate) text: &'a [u8],
    pub(super) sa: Array<'a>,
    pub(super) rank: Array<'a>,
    pub(crate) lcp: Lcp<'a>,
}

impl<'a> Arrays<'a> {
    pub(super) fn new(index: &'a TextIndex) -> text_index::Result<Self> {
        Ok(Self {
            text: index.text()?,
            sa: index.sa()?,
            rank: index.rank()?,
            lcp: index.lcp()?,
        })
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.text.len()
    }

    /// `sa[rank]`.
    #[inline]
    pub(crate) fn position(&self, rank: usize) -> usize {
        work::count(1);
        self.sa.get(rank).min(self.len() - 1)
    }

    /// `rank[position]`.
    #[inline]
    pub(super) fn rank_of(&self, position: usize) -> usize {
        work::count(1);
        self.rank.get(position).min(self.len() - 1)
    }

    /// `lcp[rank]`, and 0 past the last rank.
    #[inline]
    pub(super) fn lcp_at(&self, rank: usize) -> usize {
        work::count(1);
        if rank < self.len() {
            self.lcp.get(rank).min(self.len())
        } else {
            0
        }
    }

    /// For each of `positions`, the greater LCP value on either side of its suffix.
    pub(super) fn repeated_lens(&self, positions: Range<usize>) -> Vec<usize> {
        const AHEAD: usize = 32;

        let repeated = |position: usize| {
            let later = self.rank_of((position + AHEAD).min(self.len() - 1));
            self.lcp.values().prefetch(later);
            let rank = self.rank_of(position);
            self.lcp_at(rank).max(self.lcp_at(rank + 1))
        };
        positions.map(repeated).collect()
    }

    /// The suffix of this rank, to the end of the joined text.
    #[inline]
    pub(super) fn suffix(&self, rank: usize) -> &'a [u8] {
        &self.text[self.position(rank)..]
    }

    /// The letter before the suffix of this rank: an entry of the Burrows-Wheeler transform.
    #[inline]
    pub(crate) fn letter_before(&self, rank: usize) -> Option<u8> {
        self.text.get(self.position(rank).wrapping_sub(1)).copied()
    }
}
