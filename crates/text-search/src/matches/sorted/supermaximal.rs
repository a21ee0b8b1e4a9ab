//! Supermaximal exact matches: the matching statistics of a query, without their runs.
//!
//! The end of the longest match that starts at a position never moves left as the position moves
//! right. So the places where it moves say all, and the scan jumps from one to the next.

use std::ops::Range;

use super::search::Search;
use crate::access::{Hint, Prefix};
use crate::gallop::gallop;
use crate::matches::found::Anchor;

/// Finds, from left to right, each longest match of at least the minimum length that starts in
/// `starts` and ends later than all before it. The first may be the tail of one that starts earlier.
pub(super) struct Supermaximal {
    starts: Range<usize>,
    /// The match that was returned last, until its successor is sought.
    previous: Option<Anchor>,
    /// The latest match too long to be chance. Searches set out from its diagonal.
    guide: Option<Anchor>,
    /// The spans from `starts.start` up to here need not be put to the filter again.
    passed: usize,
}

impl Supermaximal {
    /// A match of the minimum length must fit between each of `starts` and the end of the query.
    pub(super) fn new(starts: Range<usize>) -> Self {
        Self {
            starts,
            previous: None,
            guide: None,
            passed: 0,
        }
    }

    pub(super) fn next(&mut self, search: &Search, query: &[u8]) -> Option<Anchor> {
        if let Some(previous) = self.previous.take() {
            self.leave(search, query, previous);
        }
        loop {
            self.skip_absent(search, query, self.starts.end);
            let found = self.longest(search, query, self.starts.clone().next()?);
            self.starts.start += 1;
            if found.len > search.reference.text.chance_length() {
                self.guide = Some(found);
            }
            if found.len >= search.min_len {
                self.previous = Some(found);
                return Some(found);
            }
        }
    }

    /// Moves past the starts whose longest match ends where `previous` does.
    fn leave(&mut self, search: &Search, query: &[u8], previous: Anchor) {
        // A later match takes in one more letter, so it ends with this window or starts after it.
        let window = previous.end() + 1 - search.min_len;
        self.starts.start = window;
        let Some(query) = query.get(..=previous.end()) else {
            return;
        };
        if let Some(grams) = &search.grams {
            self.passed = self.passed.max(query.len() - grams.span_len());
        }
        self.skip_absent(search, query, window + 1);
        if self.starts.start > window {
            return;
        }
        let reaches = |start| self.longest(search, query, start).end() == query.len();
        self.starts.start = if reaches(window) {
            let first = previous.query;
            first + 1 + gallop(window - first - 1, |step| !reaches(first + step))
        } else {
            window + 1
        };
    }

    /// Moves past the starts before `end` whose window of the minimum length holds a span that
    /// the reference lacks. Trying a window's last span first rules out the most at once.
    #[inline]
    fn skip_absent(&mut self, search: &Search, query: &[u8], end: usize) {
        let Some(grams) = &search.grams else { return };
        while self.starts.start < end {
            let last = self.starts.start + search.min_len - grams.span_len();
            let untried = (self.passed.max(self.starts.start)..last + 1).rev();
            self.passed = self.passed.max(last + 1);
            match untried
                .step_by(grams.stride())
                .find(|&span| !grams.may_hold(&query[span..]))
            {
                Some(absent) => self.starts.start = absent + 1,
                None => return,
            }
        }
    }

    /// The longest match at `start`.
    fn longest(&self, search: &Search, query: &[u8], start: usize) -> Anchor {
        let (reference, pattern) = (&search.reference, &query[start..]);
        // Inside the guide this follows suffix links; after it, it steps over a substitution.
        let known = self.guide.map(|guide| {
            let position = guide.opposite(start);
            let len = match guide.end().saturating_sub(start) {
                0 => reference.text.common_prefix(pattern, position),
                rest => rest.min(pattern.len()),
            };
            Prefix { position, len }
        });
        let hint = Hint {
            least: search.min_len,
            known: known.filter(|it| it.len >= reference.text.chance_length()),
            prefixes: search.prefixes.as_ref(),
        };
        let Prefix { position, len } = reference.longest_prefix(pattern, hint);
        Anchor {
            query: start,
            reference: position,
            len,
        }
    }
}
