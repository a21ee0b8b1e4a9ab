//! What suffixes have in common: the values of the LCP array.
//!
//! An fm index stores no LCP value. There each is an LCE query between two located suffixes.

use std::ops::Range;

use rayon::iter::Either;

use super::suffixes::Kind;
use super::{Span, Suffix, Suffixes, streamed};
use crate::Result;
use crate::chunks::map_chunks;

impl<'a> Suffixes<'a> {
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
            let first = len.min(2 * self.text.tuning.spelled);
            let is_alone = self.peers(self.suffix_at(position), first).len() == 1;
            if is_alone || first == len {
                return is_alone;
            }
        }
        self.outer_depth(Span::one(self.rank_of(position), position, len)) < len
    }

    /// The ranks of the suffixes that share `depth` letters with this one: their LCP interval. A
    /// lone one may be a stand-in, as from [`ranks_of`](Self::ranks_of).
    #[inline]
    pub(crate) fn peers(&self, suffix: Suffix, depth: usize) -> Range<usize> {
        let Suffix { rank, position } = suffix;
        let rank = match &self.kind {
            Kind::Full(_) => rank,
            // Finding the rank alone takes about as long as searching for this many letters.
            Kind::Fm(index) if depth <= 4 * self.text.tuning.spelled => {
                let letters = position.min(self.len())..self.len().min(position + depth);
                return self.text.with(letters, |it| index.search(&[it]).remove(0));
            }
            Kind::Fm(index) => index.rank_of(position),
        };
        self.widened(Span::one(rank, position, depth), depth)
            .ranks()
    }
}
