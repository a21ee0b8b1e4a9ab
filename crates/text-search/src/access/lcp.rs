//! What suffixes have in common: the LCP array, its minima and its intervals.
//!
//! An fm index stores no LCP value. There each is an LCE query between two located suffixes.

use std::ops::Range;

use rayon::iter::Either;

use super::suffixes::Kind;
use super::{Suffix, Suffixes, streamed, work};
use crate::Result;
use crate::chunks::map_chunks;
use crate::gallop::gallop;

impl<'a> Suffixes<'a> {
    /// `lcp[rank]`, and 0 past the last rank.
    #[inline]
    pub(crate) fn lcp_at(&self, rank: usize) -> usize {
        match &self.kind {
            Kind::Full(arrays) => arrays.lcp_at(rank),
            Kind::Fm(_) if rank == 0 || rank >= self.len() => 0,
            Kind::Fm(_) => self.common_len(rank - 1..rank + 1),
        }
    }

    /// What all the suffixes of two or more ranks have in common.
    #[inline]
    pub(crate) fn common_len(&self, ranks: Range<usize>) -> usize {
        let (first, last) = (ranks.start, ranks.end - 1);
        match &self.kind {
            Kind::Full(arrays) => arrays.lcp.between(first, last).unwrap_or(0).min(self.len()),
            Kind::Fm(index) => {
                let [i, j] = index.positions([first, last]);
                self.text.lce(i, j)
            }
        }
    }

    /// The position of each rank in turn, with its LCP value, which for the first may be given as 0.
    pub(crate) fn with_lcp(
        &self,
        ranks: Range<usize>,
    ) -> impl Iterator<Item = (usize, usize)> + use<'a> {
        let (this, mut previous) = (*self, usize::MAX);
        let suffixes = ranks.clone().zip(self.positions(ranks));
        suffixes.map(move |(rank, position)| match &this.kind {
            Kind::Full(arrays) => (position, arrays.lcp_at(rank)),
            Kind::Fm(_) => {
                let previous = std::mem::replace(&mut previous, position);
                (position, this.text.lce(previous, position))
            }
        })
    }

    /// The rank of the leftmost least LCP value among `ranks`, unless there are none.
    #[inline]
    pub(crate) fn argmin(&self, ranks: Range<usize>) -> Option<usize> {
        match &self.kind {
            Kind::Full(arrays) => arrays.lcp.argmin(ranks),
            Kind::Fm(index) => index.fm.lcp_argmin(ranks),
        }
    }

    /// What two different suffixes have in common. It is quickest for those that are near in rank.
    #[inline]
    pub(crate) fn shared(&self, a: Suffix, b: Suffix) -> usize {
        match &self.kind {
            Kind::Full(arrays) => arrays.lcp.between(a.rank, b.rank).unwrap_or(0),
            Kind::Fm(_) => self.text.lce(a.position, b.position),
        }
    }

    /// The suffix at `position`, fit for [`shared`](Self::shared) and [`peers`](Self::peers).
    #[inline]
    pub(crate) fn suffix_at(&self, position: usize) -> Suffix {
        let rank = match &self.kind {
            Kind::Full(arrays) => arrays.rank_of(position),
            Kind::Fm(_) => self.len() + position,
        };
        Suffix { rank, position }
    }

    /// For each position in turn, a chunk at a time, the length of the longest substring that
    /// starts there and elsewhere too. A suffix shares most with one of its two neighbours in rank.
    pub(crate) fn repeated_lens(&self) -> Result<impl Iterator<Item = Vec<usize>> + use<'a>> {
        let chunk_len = self.text.tuning.chunk / 4;
        Ok(match self.kind {
            Kind::Full(arrays) => Either::Left(map_chunks(self.len(), chunk_len, move |it| {
                arrays.repeated_lens(it)
            })),
            Kind::Fm(_) => Either::Right(streamed::repeated_lens(self.text.index, chunk_len)?),
        })
    }

    /// Whether the first `len` letters at `position` occur nowhere else.
    #[inline]
    pub(crate) fn is_unique(&self, position: usize, len: usize) -> bool {
        if let Kind::Fm(_) = self.kind {
            let first = len.min(4 * self.text.tuning.spelled);
            let is_alone = self.peers(self.suffix_at(position), first).len() == 1;
            if is_alone || first == len {
                return is_alone;
            }
        }
        let rank = self.rank_of(position);
        self.lcp_at(rank).max(self.lcp_at(rank + 1)) < len
    }

    /// The ranks of the suffixes that share `depth` letters with this one: their LCP interval. A
    /// lone one may be a stand-in, as from [`ranks_of`](Self::ranks_of).
    #[inline]
    pub(crate) fn peers(&self, suffix: Suffix, depth: usize) -> Range<usize> {
        let Suffix { rank, position } = suffix;
        match &self.kind {
            Kind::Full(_) => self.interval(rank, depth),
            // Finding the rank alone takes as many steps as searching for this many letters.
            Kind::Fm(index) if depth <= 8 * self.text.tuning.spelled => {
                let letters = position.min(self.len())..self.len().min(position + depth);
                self.text.with(letters, |it| index.search(&[it]).remove(0))
            }
            Kind::Fm(index) => self.interval(index.rank_of(position), depth),
        }
    }

    /// The ranks of the suffixes that share `depth` letters with the one of this rank, in O(log) of
    /// their number.
    #[inline]
    pub(crate) fn interval(&self, rank: usize, depth: usize) -> Range<usize> {
        match &self.kind {
            Kind::Full(arrays) => self.widen(rank, |other| {
                let (low, high) = (rank.min(other), rank.max(other));
                work::count(1);
                arrays.lcp.get(high) >= depth
                    && (high == low + 1 || arrays.lcp.between(low, high) >= Some(depth))
            }),
            Kind::Fm(index) => {
                let [position] = index.positions([rank]);
                if depth > self.text.tuning.spelled {
                    return self.widen(rank, |other| {
                        self.text.lce(position, index.positions([other])[0]) >= depth
                    });
                }
                let letters = position..self.len().min(position + depth);
                let ranks = self.text.with(letters, |it| index.steps(it));
                // Only in a damaged index do they lack it.
                if ranks.contains(&rank) {
                    ranks
                } else {
                    rank..rank + 1
                }
            }
        }
    }

    /// The ranks around `rank` that are peers.
    #[inline(always)]
    fn widen(&self, rank: usize, is_peer: impl Fn(usize) -> bool) -> Range<usize> {
        let below = gallop(rank, |step| is_peer(rank - step));
        let above = gallop(self.len() - 1 - rank, |step| is_peer(rank + step));
        rank - below..rank + above + 1
    }
}
