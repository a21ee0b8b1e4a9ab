//! What all the threads of one search through the sorted suffixes share.

use std::borrow::Cow;
use std::ops::Range;

use super::gram_filter::GramFilter;
use super::intervals::Intervals;
use crate::Strand;
use crate::access::{PrefixTable, Suffix, Suffixes};
use crate::matches::query::{Piece, Query};
use crate::matches::request::{Goal, Request};

/// A reference and a query, made ready for each other.
pub(super) struct Search<'a> {
    pub(super) reference: Suffixes<'a>,
    pub(super) goal: Goal,
    pub(super) min_len: usize,
    /// These three only save time, and take time in proportion to the reference. A query much
    /// shorter than the reference goes without.
    pub(super) prefixes: Option<PrefixTable>,
    pub(super) grams: Option<GramFilter>,
    pub(super) intervals: Option<Intervals>,
    forward: Cow<'a, [u8]>,
    reverse: Cow<'a, [u8]>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        reference: Suffixes<'a>,
        query: Query<'a>,
        goal: Goal,
        request: Request,
    ) -> Self {
        let (text, min_len, strands) = (&reference.text, request.min_len, request.strands());
        let searched = strands.iter().filter(|&it| !goal.is_direct_pairs(it));
        let searched = query.len() * searched.count();
        let is_worth = |ratio: usize, letters: usize| {
            letters.saturating_mul(ratio) >= text.len() && text.len() > 0
        };
        let is_large = is_worth(text.tuning.filter_ratio, searched);

        let grams = || {
            let gram_len = (text.chance_length() + 3)
                .clamp(GramFilter::SHORTEST_GRAM, GramFilter::LONGEST_GRAM)
                .min(min_len);
            let stride = GramFilter::best_stride(text.len(), searched, min_len - gram_len + 1);
            let is_useful = gram_len >= GramFilter::SHORTEST_GRAM && is_large;
            is_useful.then(|| GramFilter::new(text, gram_len, stride))
        };
        let intervals = || {
            let is_useful = matches!(goal, Goal::Maximal | Goal::Pairs)
                && is_worth(text.tuning.intervals_ratio, query.len());
            let arrays = reference.arrays().filter(|_| is_useful)?;
            Some(Intervals::new(arrays, min_len))
        };
        let prefixes = || is_large.then(|| PrefixTable::new(&reference)).flatten();
        let read = |strand| {
            query.read(
                0..if strands.contains(strand) {
                    query.len()
                } else {
                    0
                },
                strand,
            )
        };
        let (grams, (prefixes, intervals, [forward, reverse])) = rayon::join(grams, || {
            (
                prefixes(),
                intervals(),
                [Strand::Forward, Strand::Reverse].map(read),
            )
        });
        Self {
            reference,
            goal,
            min_len,
            prefixes,
            grams,
            intervals,
            forward,
            reverse,
        }
    }

    /// The ranks of the suffixes that share the minimum length with this one.
    #[inline]
    pub(super) fn interval(&self, suffix: Suffix) -> Range<usize> {
        match &self.intervals {
            Some(intervals) => intervals.around(suffix.rank),
            None => self.reference.peers(suffix, self.min_len),
        }
    }

    /// How many suffixes at the front of `ranks`, part of an interval, follow `letter`.
    #[inline]
    pub(super) fn run_length(&self, ranks: Range<usize>, letter: u8) -> usize {
        match &self.intervals {
            Some(intervals) => intervals.run_length(ranks),
            None => self.reference.run_length(ranks, letter),
        }
    }

    /// The letters of a piece's stretch, as its strand reads them.
    #[inline]
    pub(super) fn letters(&self, piece: &Piece) -> &[u8] {
        let (stretch, end) = (&piece.stretch, self.reverse.len());
        match piece.strand {
            Strand::Forward => &self.forward[stretch.clone()],
            Strand::Reverse => &self.reverse[end - stretch.end..end - stretch.start],
        }
    }
}
