//! From a pattern to the ranks of the suffixes that start with it.

use std::ops::Range;

use super::binary_search::{Search, longest_prefix, narrow, narrow_from_first, search_together};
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
    /// A prefix that is known to occur.
    pub(crate) known: Option<Prefix>,
    pub(crate) prefixes: Option<&'t PrefixTable>,
}

impl Suffixes<'_> {
    /// The ranks of each pattern, all searched in step. `prefixes` only saves time.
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
        }
    }

    /// Whether [`grow`](Self::grow) and [`branch`](Self::branch) put letters before a string, as
    /// an FM-index does, and not after it.
    #[inline]
    pub(crate) fn grows_leftwards(&self) -> bool {
        self.arrays().is_none()
    }

    /// The number of suffixes that are cheaper to locate and test than to split by a letter.
    #[inline]
    pub(crate) fn few(&self) -> usize {
        match &self.kind {
            Kind::Full(_) => self.text.tuning.few_candidates,
        }
    }

    /// Given the `ranks` of a string of `depth` letters, those of the string grown by `letters`,
    /// one after the other.
    #[inline]
    pub(crate) fn grow(&self, ranks: Range<usize>, depth: usize, letters: &[u8]) -> Range<usize> {
        match &self.kind {
            Kind::Full(arrays) => narrow(arrays, ranks, depth, letters),
        }
    }

    /// Visits each letter by which that string can [`grow`](Self::grow), with the ranks it then has.
    #[inline]
    pub(crate) fn branch(
        &self,
        mut ranks: Range<usize>,
        depth: usize,
        mut visit: impl FnMut(u8, Range<usize>),
    ) {
        match &self.kind {
            Kind::Full(arrays) => {
                while !ranks.is_empty() {
                    let Some(&letter) = arrays.suffix(ranks.start).get(depth) else {
                        ranks.start += 1;
                        continue;
                    };
                    let child = narrow_from_first(arrays, ranks.clone(), depth, &[letter]);
                    ranks.start = child.end;
                    if !self.text.holds_separator(&[letter]) {
                        visit(letter, child);
                    }
                }
            }
        }
    }

    /// Of `ranks`, whose suffixes share their first `depth` letters, those that go on with `letters`.
    #[inline]
    pub(crate) fn narrow(&self, ranks: Range<usize>, depth: usize, letters: &[u8]) -> Range<usize> {
        match &self.kind {
            Kind::Full(arrays) => narrow(arrays, ranks, depth, letters),
        }
    }

    /// The longest prefix of `pattern` that the joined text holds. `hint` only saves time.
    #[inline]
    pub(crate) fn longest_prefix(&self, pattern: &[u8], hint: Hint) -> Prefix {
        let (position, len) = match &self.kind {
            Kind::Full(arrays) => {
                let (ranks, depth) = match (hint.known, hint.prefixes) {
                    (Some(known), _) => (self.interval_at(known.position, known.len), known.len),
                    (None, Some(table)) => {
                        // The suffix that shares most may be the one just outside.
                        let ranks = table.ranks(table.buckets(pattern));
                        (
                            ranks.start.saturating_sub(1)..self.len().min(ranks.end + 1),
                            0,
                        )
                    }
                    (None, None) => (0..self.len(), 0),
                };
                longest_prefix(arrays, pattern, ranks, depth)
            }
        };
        // Only a damaged index could make it longer.
        let len = len.min(self.len() - position);
        Prefix { position, len }
    }
}
