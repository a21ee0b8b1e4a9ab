//! What a search found, and the ways to read it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use rayon::iter::Either;

use super::Finder;
use super::listing::Listing;
use super::rare::Rare;
use super::sites::{Site, Sites, merged};
use super::sorted_set::SortedSet;
use crate::Strand;
use crate::access::Suffixes;

/// One occurrence of a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Hit {
    /// The first position in the joined text, on either strand.
    pub start: usize,
    /// The position after the last. It is past the end of the record if the hit crosses the
    /// origin of a circle.
    pub end: usize,
    /// [`Strand::Reverse`] if it is the pattern's reverse complement that the text has here.
    pub strand: Strand,
    /// The number of letters that differ, or of edits if those are allowed.
    pub mismatches: usize,
}

/// The occurrences on one strand.
#[derive(Clone, Debug)]
pub(super) enum Places<'a> {
    /// An interval of the suffix array.
    Exact(Range<usize>),
    /// The same, as a part of the positions that it shares with other patterns.
    Rare(Arc<Rare>, Range<usize>),
    Tested(Box<Sites<'a>>),
}

impl<'a> Places<'a> {
    pub(super) const NONE: Self = Self::Exact(0..0);

    /// Of some patterns, given the ranks of each.
    pub(super) fn exact(
        suffixes: &Suffixes,
        ranks: Vec<Range<usize>>,
    ) -> impl Iterator<Item = Self> {
        let is_rare = |ranks: &Range<usize>| Rare::takes(suffixes, ranks);
        let rare = Arc::new(Rare::new(
            ranks.iter().filter(|it| is_rare(it)).cloned().collect(),
        ));
        let mut end = 0;
        ranks.into_iter().map(move |ranks| {
            if !is_rare(&ranks) {
                return Self::Exact(ranks);
            }
            end += ranks.len();
            Self::Rare(Arc::clone(&rare), end - ranks.len()..end)
        })
    }

    fn len(&self) -> usize {
        match self {
            Self::Exact(range) | Self::Rare(_, range) => range.len(),
            Self::Tested(sites) => sites.len(),
        }
    }

    /// A position in the record of each, in no particular order.
    fn starts(self, suffixes: &'a Suffixes<'a>) -> impl Iterator<Item = usize> {
        match self {
            Self::Exact(ranks) => Either::Left(Either::Left(suffixes.positions(ranks))),
            Self::Rare(rare, part) => Either::Left(Either::Right(
                part.map(move |k| rare.positions(suffixes)[k]),
            )),
            Self::Tested(sites) => Either::Right(sites.positions()),
        }
    }

    /// In order. An exact one has `len` letters.
    fn sorted(self, finder: &'a Finder<'a>, len: usize) -> impl Iterator<Item = Site> {
        match self {
            Self::Exact(_) | Self::Rare(..) => {
                let starts = SortedSet::new(finder.suffixes.len(), self.starts(&finder.suffixes));
                let site = move |start| Site {
                    start,
                    len,
                    errors: 0,
                };
                Either::Left(starts.into_sorted().map(site))
            }
            Self::Tested(sites) => Either::Right(Box::new(sites.sorted(finder))),
        }
    }
}

/// The occurrences of one pattern, from [`Finder::search`].
///
/// A place where both strands match counts twice. Exact occurrences are held as intervals of the
/// suffix array, so nothing is spent on them until they are listed.
#[derive(Clone, Debug)]
pub struct Occurrences<'a> {
    pub(super) finder: &'a Finder<'a>,
    pub(super) pattern_len: usize,
    /// Forward, then reverse.
    pub(super) strands: [Places<'a>; 2],
}

impl<'a> Occurrences<'a> {
    /// How many there are. O(1) for exact ones.
    pub fn count(&self) -> usize {
        self.strands.iter().map(Places::len).sum()
    }

    /// About how many words of memory it takes.
    pub(super) fn held(&self) -> usize {
        const INTERVAL: usize = 16;
        /// A motif's tables, whatever its sites.
        const MOTIF: usize = 2048;
        let held = |places: &Places| match places {
            Places::Exact(_) | Places::Rare(..) => INTERVAL,
            Places::Tested(sites) => MOTIF + sites.len(),
        };
        self.strands.iter().map(held).sum()
    }

    /// All of them, by position and then by strand. Sorting them takes at most two bits of memory
    /// for each letter of the text and each strand.
    pub fn hits(self) -> impl Iterator<Item = Hit> + use<'a> {
        let (finder, len, [forward, reverse]) = (self.finder, self.pattern_len, self.strands);
        let hits = |places: Places<'a>, strand| {
            places.sorted(finder, len).map(move |site| Hit {
                start: site.start,
                end: site.start + site.len,
                strand,
                mismatches: site.errors,
            })
        };
        let (forward, reverse) = (
            hits(forward, Strand::Forward),
            hits(reverse, Strand::Reverse),
        );
        merged(forward, reverse, |hit| hit.start)
    }

    /// The numbers of the records that hold any, in order.
    ///
    /// At first this looks at every occurrence. Once a [`Finder`] has looked at as many as the text
    /// has letters it builds a table, in one pass over the suffix array, and from then on the time
    /// for an exact pattern follows the number of records listed.
    pub fn records(self) -> Vec<usize> {
        let Finder {
            suffixes, listing, ..
        } = self.finder;
        let records = suffixes.text.records;
        if records.len() == 1 {
            return Vec::from_iter((self.count() > 0).then_some(0));
        }
        let witnesses = |places| -> Box<dyn Iterator<Item = usize>> {
            if let Places::Exact(ranks) = &places
                && Listing::helps(suffixes, ranks)
                && let Some(listing) = listing.get(ranks.len(), || Listing::new(suffixes))
            {
                Box::new(suffixes.positions(listing.witnesses(ranks.clone())))
            } else {
                Box::new(places.starts(suffixes))
            }
        };
        let starts = self.strands.into_iter().flat_map(witnesses);
        let numbers = starts.map(|start| records.locate(start).0);
        let set = SortedSet::new(records.len(), numbers);
        set.into_sorted().collect()
    }

    /// The number of each record that holds any, in order, with how many it holds. This looks at
    /// every occurrence, unless the text is a single record.
    pub fn record_counts(self) -> Vec<(usize, usize)> {
        let (suffixes, records) = (&self.finder.suffixes, self.finder.suffixes.text.records);
        if records.len() == 1 {
            return Vec::from_iter(Some((0, self.count())).filter(|&(_, count)| count > 0));
        }
        let is_dense = self.count() >= records.len();
        let starts = self.strands.into_iter().flat_map(|it| it.starts(suffixes));
        let numbers = starts.map(|start| records.locate(start).0);
        if is_dense {
            let mut counts = vec![0; records.len()];
            numbers.for_each(|number| counts[number] += 1);
            let counts = counts.into_iter().enumerate();
            counts.filter(|&(_, count)| count > 0).collect()
        } else {
            let mut counts = BTreeMap::new();
            numbers.for_each(|number| *counts.entry(number).or_default() += 1);
            counts.into_iter().collect()
        }
    }

    /// The `k` [`record_counts`](Self::record_counts) with the most occurrences, most first. Ties
    /// go to the earlier record.
    pub fn top_records(self, k: usize) -> Vec<(usize, usize)> {
        let mut counts = self.record_counts();
        counts.sort_by_key(|&(_, count)| Reverse(count));
        counts.truncate(k);
        counts
    }
}
