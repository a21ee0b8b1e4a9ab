//! What all the threads of one search share.

use std::ops::Range;

use text_index::Records;

use super::gram_filter::GramFilter;
use super::intervals::Intervals;
use super::stream::Tuning;
use crate::dna::{self, Strand, Strands};
use crate::prefix_table::PrefixTable;
use crate::view::View;

/// Which matches a search yields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Every maximal match.
    Maximal,
    /// The maximal matches that occur once in the reference.
    UniqueInReference,
    /// The maximal matches of the reference with itself, each pair of copies once.
    Pairs,
    /// One occurrence of each match that no other covers on the query.
    Supermaximal,
}

impl Goal {
    /// The longest match of the text itself at any position is that position, with no search.
    pub(super) fn needs_search(self, strand: Strand) -> bool {
        self != Self::Pairs || strand == Strand::Reverse
    }
}

/// What a search is asked for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    pub(crate) min_len: usize,
    pub(crate) strands: Strands,
    pub(crate) all_letters: bool,
    pub(crate) tuning: Tuning,
}

impl Request {
    pub(crate) fn new(min_len: usize) -> Self {
        Self {
            min_len,
            strands: Strands::Forward,
            all_letters: false,
            tuning: Tuning::default(),
        }
    }

    pub(crate) fn check(&self, text: &[u8]) -> crate::Result<()> {
        crate::error::at_least("the minimum length", 1, self.min_len)?;
        dna::check_strands(text, self.strands)
    }
}

/// The letters that can be part of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Alphabet {
    Acgt,
    AllButSeparator,
    All,
}

impl Alphabet {
    pub(crate) fn new(reference: &View, query: &Records, all_letters: bool) -> Self {
        if !all_letters && dna::is_dna(reference.text) {
            Self::Acgt
        } else if reference.records.len() > 1 || query.len() > 1 {
            Self::AllButSeparator
        } else {
            Self::All
        }
    }

    /// The maximal stretches of such letters that are at least `min_len` long.
    pub(crate) fn stretches(self, letters: &[u8], min_len: usize) -> Vec<Range<usize>> {
        let is_long = |stretch: &Range<usize>| stretch.len() >= min_len;
        match self {
            Self::Acgt => dna::acgt_stretches(letters).filter(is_long).collect(),
            Self::AllButSeparator => {
                let ends = memchr::memchr_iter(0, letters).chain([letters.len()]);
                let stretches =
                    ends.scan(0, |start, end| Some(std::mem::replace(start, end + 1)..end));
                stretches.filter(is_long).collect()
            }
            Self::All => std::iter::once(0..letters.len()).filter(is_long).collect(),
        }
    }
}

/// A reference and a query, made ready for each other.
pub(super) struct Search<'a> {
    pub(super) reference: View<'a>,
    pub(super) goal: Goal,
    pub(super) min_len: usize,
    /// These three only save time, and take time in proportion to the reference. A query much
    /// shorter than the reference goes without.
    prefixes: Option<PrefixTable>,
    pub(super) grams: Option<GramFilter>,
    pub(super) intervals: Option<Intervals>,
    forward: &'a [u8],
    reverse: Vec<u8>,
}

impl<'a> Search<'a> {
    pub(super) fn new(reference: View<'a>, query: &'a [u8], goal: Goal, request: Request) -> Self {
        let Request {
            min_len,
            strands,
            tuning,
            ..
        } = request;
        let reversed = strands.contains(Strand::Reverse);
        let searched = query.len()
            * strands
                .iter()
                .filter(|&strand| goal.needs_search(strand))
                .count();
        let is_worth = |ratio: usize, letters: usize| {
            letters.saturating_mul(ratio) >= reference.len() && !reference.text.is_empty()
        };

        let grams = || {
            let gram_len = (reference.chance_length() + 3)
                .clamp(GramFilter::SHORTEST_GRAM, GramFilter::LONGEST_GRAM)
                .min(min_len);
            let stride = GramFilter::best_stride(reference.len(), searched, min_len - gram_len + 1);
            let is_useful =
                gram_len >= GramFilter::SHORTEST_GRAM && is_worth(tuning.filter_ratio, searched);
            is_useful.then(|| GramFilter::new(reference.text, gram_len, stride))
        };
        let intervals = || {
            let is_useful = matches!(goal, Goal::Maximal | Goal::Pairs)
                && is_worth(tuning.intervals_ratio, query.len());
            is_useful.then(|| Intervals::new(&reference, min_len))
        };
        let reverse = || dna::reverse_complement(if reversed { query } else { &[] });
        let prefixes =
            || is_worth(tuning.filter_ratio, searched).then(|| PrefixTable::new(&reference));
        let (grams, (prefixes, intervals, reverse)) =
            rayon::join(grams, || (prefixes(), intervals(), reverse()));
        Self {
            reference,
            goal,
            min_len,
            prefixes,
            grams,
            intervals,
            forward: query,
            reverse,
        }
    }

    /// Ranks that include the neighbours of `pattern` on both sides, were it among the suffixes.
    #[inline]
    pub(super) fn ranks_around(&self, pattern: &[u8]) -> Range<usize> {
        let len = self.reference.len();
        self.prefixes.as_ref().map_or(0..len, |prefixes| {
            let ranks = prefixes.ranks(prefixes.buckets(pattern));
            ranks.start.saturating_sub(1)..len.min(ranks.end + 1)
        })
    }

    /// The ranks of the suffixes that share the minimum length with the one at `rank`.
    #[inline]
    pub(super) fn interval(&self, rank: usize) -> Range<usize> {
        match &self.intervals {
            Some(intervals) => intervals.around(rank),
            None => self.reference.interval(rank, self.min_len),
        }
    }

    /// How many suffixes at the front of `ranks`, part of an interval, follow the same letter.
    #[inline]
    pub(super) fn run_length(&self, ranks: Range<usize>) -> usize {
        match &self.intervals {
            Some(intervals) => intervals.run_length(ranks),
            None => self.reference.run_length(ranks),
        }
    }

    /// The letters of a stretch of the query, as that strand reads them.
    #[inline]
    pub(super) fn letters(&self, stretch: &Range<usize>, strand: Strand) -> &[u8] {
        let end = self.forward.len();
        match strand {
            Strand::Forward => &self.forward[stretch.clone()],
            Strand::Reverse => &self.reverse[end - stretch.end..end - stretch.start],
        }
    }
}
