//! What suffixes have in common: the LCP array, its minima and its intervals.

use std::ops::Range;

use super::suffixes::Kind;
use super::{Suffix, Suffixes, work};
use crate::Result;
use crate::chunks::map_chunks;
use crate::gallop::gallop;

impl<'a> Suffixes<'a> {
    /// `lcp[rank]`, and 0 past the last rank.
    #[inline]
    pub(crate) fn lcp_at(&self, rank: usize) -> usize {
        match &self.kind {
            Kind::Full(arrays) => arrays.lcp_at(rank),
        }
    }

    /// The rank of the leftmost least LCP value among `ranks`, unless there are none.
    #[inline]
    pub(crate) fn argmin(&self, ranks: Range<usize>) -> Option<usize> {
        match &self.kind {
            Kind::Full(arrays) => arrays.lcp.argmin(ranks),
        }
    }

    /// What two different suffixes have in common. It is quickest for those that are near in rank.
    #[inline]
    pub(crate) fn shared(&self, a: Suffix, b: Suffix) -> usize {
        match &self.kind {
            Kind::Full(arrays) => arrays.lcp.between(a.rank, b.rank).unwrap_or(0),
        }
    }

    /// For each position in turn, a chunk at a time, the length of the longest substring that
    /// starts there and elsewhere too. A suffix shares most with one of its two neighbours in rank.
    pub(crate) fn repeated_lens(&self) -> Result<impl Iterator<Item = Vec<usize>> + use<'a>> {
        let chunk_len = self.text.tuning.chunk / 4;
        Ok(match self.kind {
            Kind::Full(arrays) => {
                map_chunks(self.len(), chunk_len, move |it| arrays.repeated_lens(it))
            }
        })
    }

    /// Whether the first `len` letters at `position` occur nowhere else.
    #[inline]
    pub(crate) fn is_unique(&self, position: usize, len: usize) -> bool {
        let rank = self.rank_of(position);
        self.lcp_at(rank).max(self.lcp_at(rank + 1)) < len
    }

    /// The ranks of the suffixes that start with the `depth` letters at `position`: their LCP
    /// interval. O(log) of its size.
    #[inline]
    pub(crate) fn interval_at(&self, position: usize, depth: usize) -> Range<usize> {
        self.interval(self.rank_of(position), depth)
    }

    /// As [`interval_at`](Self::interval_at), for the suffix of this rank.
    #[inline]
    pub(crate) fn interval(&self, rank: usize, depth: usize) -> Range<usize> {
        let share = |low: usize, high: usize| match &self.kind {
            Kind::Full(arrays) => {
                work::count(1);
                arrays.lcp.get(high) >= depth
                    && (high == low + 1 || arrays.lcp.between(low, high) >= Some(depth))
            }
        };
        let below = gallop(rank, |step| share(rank - step, rank));
        let above = gallop(self.len() - 1 - rank, |step| share(rank, rank + step));
        rank - below..rank + above + 1
    }
}
