//! From a pattern to the ranks of the suffixes that start with it.

use std::ops::Range;

use super::binary_search::{Search, search_together};
use super::suffixes::Kind;
use super::{PrefixTable, Suffixes};

/// The text has the first `len` letters of a pattern at `position`.
#[derive(Clone, Copy)]
pub(crate) struct Prefix {
    pub(crate) position: usize,
    pub(crate) len: usize,
}

/// What may shorten the search for a longest prefix.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hint<'t> {
    /// A prefix that is shorter than this is of no interest, and may be given as empty.
    pub(crate) least: usize,
    /// A prefix that is known to occur.
    pub(crate) known: Option<Prefix>,
    pub(crate) prefixes: Option<&'t PrefixTable>,
}

impl Suffixes<'_> {
    /// The ranks of each pattern, all searched in step. `prefixes` only saves time.
    ///
    /// An fm index may give a lone occurrence a stand-in for its rank, past the last one. It is good
    /// for finding its position and the letter before it, and for nothing else.
    pub(crate) fn ranks_of(
        &self,
        patterns: &[&[u8]],
        prefixes: Option<&PrefixTable>,
    ) -> Vec<Range<usize>> {
        match &self.kind {
            Kind::Full(arrays) => {
                let bounds: Vec<_> = match prefixes {
                    Some(table) => {
                        // All the entries are on their way before the first is read.
                        let buckets: Vec<_> = patterns.iter().map(|it| table.buckets(it)).collect();
                        buckets.into_iter().map(|it| table.ranks(it)).collect()
                    }
                    None => vec![0..self.len(); patterns.len()],
                };
                let start = |(&pattern, ranks)| {
                    let is_absent = self.text.holds_separator(pattern);
                    Search::new(pattern, if is_absent { 0..0 } else { ranks })
                };
                let mut searches: Vec<_> = patterns.iter().zip(bounds).map(start).collect();
                search_together(arrays, &mut searches);
                searches.iter().map(Search::ranks).collect()
            }
            Kind::Fm(index) => {
                let mut found = index.search(patterns);
                for (ranks, pattern) in found.iter_mut().zip(patterns) {
                    if self.text.holds_separator(pattern) {
                        *ranks = 0..0;
                    }
                }
                found
            }
        }
    }

    /// The longest prefix of `pattern` that the joined text holds, by binary search.
    #[inline]
    pub(crate) fn longest_prefix(&self, pattern: &[u8], hint: Hint) -> Prefix {
        let (
            Range {
                start: mut low,
                end: mut high,
            },
            depth,
        ) = self.ranks_around(pattern, hint);
        let (mut low_len, mut high_len) = (depth, depth);
        let mut best = Prefix {
            position: 0,
            len: 0,
        };
        while low < high {
            let middle = low.midpoint(high);
            if let Kind::Full(arrays) = &self.kind {
                // The next step reads one of these two, whichever way this one goes.
                arrays.sa.prefetch(low.midpoint(middle));
                arrays.sa.prefetch((middle + 1).midpoint(high));
            }
            let (position, known) = (self.position(middle), low_len.min(high_len));
            let len = known + self.text.common_prefix(&pattern[known..], position + known);
            if len >= best.len {
                best = Prefix { position, len };
            }
            if len == pattern.len() {
                break;
            }
            if self.text.get(position + len) < Some(pattern[len]) {
                (low, low_len) = (middle + 1, len);
            } else {
                (high, high_len) = (middle, len);
            }
        }
        // Only a damaged index could make it longer.
        best.len = best.len.min(self.len() - best.position);
        best
    }

    /// Ranks among which the longest prefix of `pattern` is, and how much of it they all have.
    #[inline]
    fn ranks_around(&self, pattern: &[u8], hint: Hint) -> (Range<usize>, usize) {
        match (&self.kind, hint.known, hint.prefixes) {
            (Kind::Fm(index), known, _) if known.is_none_or(|it| it.len < hint.least) => {
                let depth = hint.least.min(pattern.len());
                (index.search(&[&pattern[..depth]]).remove(0), depth)
            }
            (_, Some(Prefix { position, len }), _) => {
                (self.peers(self.suffix_at(position), len), len)
            }
            (_, None, Some(table)) => {
                // The suffix that shares most may be the one just outside.
                let ranks = table.ranks(table.buckets(pattern));
                (
                    ranks.start.saturating_sub(1)..self.len().min(ranks.end + 1),
                    0,
                )
            }
            (_, None, None) => (0..self.len(), 0),
        }
    }
}
