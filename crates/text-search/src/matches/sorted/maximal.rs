//! From the longest match at each position to all the maximal ones.
//!
//! The suffixes that match a position for the minimum length form one LCP interval around the
//! longest match. Those that follow another letter than the position does are its maximal matches,
//! and a range minimum gives each one's length.

use std::ops::Range;

use super::search::Search;
use crate::access::Suffix;
use crate::matches::found::Anchor;

/// Lists the maximal matches that start along one supermaximal match: by their start in the query,
/// then by their rank in the reference.
pub(super) struct Maximal {
    longest: Anchor,
    /// The starts still to be visited.
    starts: Range<usize>,
    /// The start being visited, its longest match, and the ranks not yet looked at.
    start: usize,
    suffix: Suffix,
    ranks: Range<usize>,
}

impl Maximal {
    /// `longest` must be a longest match at all of its starts before `end`.
    pub(super) fn new(search: &Search, longest: Anchor, end: usize) -> Self {
        let mut maximal = Self {
            longest,
            starts: longest.query + 1..end.min(longest.end() + 1 - search.min_len),
            start: 0,
            suffix: Suffix::default(),
            ranks: 0..0,
        };
        maximal.visit(search, longest.query);
        maximal
    }

    /// The next maximal match that is `wanted`, given its starts in the query and the reference.
    #[inline]
    pub(super) fn next(
        &mut self,
        search: &Search,
        query: &[u8],
        wanted: impl Fn(usize, usize) -> bool,
    ) -> Option<Anchor> {
        let reference = &search.reference;
        loop {
            let before = query.get(self.start.wrapping_sub(1)).copied();
            while let Some(rank) = self.ranks.next() {
                if let Some(letter) = before
                    && reference.letter_before(rank) == before
                {
                    self.ranks.start = rank + search.run_length(rank..self.ranks.end, letter);
                    continue;
                }
                let position = reference.position(rank);
                if wanted(self.start, position) {
                    return Some(self.match_at(search, Suffix { rank, position }));
                }
            }
            let start = self.next_start(search)?;
            self.visit(search, start);
        }
    }

    #[inline]
    fn match_at(&self, search: &Search, suffix: Suffix) -> Anchor {
        let mut len = self.longest.end() - self.start;
        if suffix.position != self.suffix.position {
            len = len.min(search.reference.shared(suffix, self.suffix));
        }
        Anchor {
            query: self.start,
            reference: suffix.position,
            len,
        }
    }

    #[inline]
    fn next_start(&mut self, search: &Search) -> Option<usize> {
        if let Some(intervals) = &search.intervals {
            let first = self.longest.opposite(self.starts.start);
            self.starts.start += intervals.next_left_diverse(first)? - first;
        }
        self.starts.next()
    }

    #[inline]
    fn visit(&mut self, search: &Search, start: usize) {
        self.start = start;
        self.suffix = search.reference.suffix_at(self.longest.opposite(start));
        self.ranks = search.interval(self.suffix);
    }
}
