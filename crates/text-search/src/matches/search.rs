//! What all the threads of one search share.

use std::ops::Range;

use text_index::Records;

use super::gram_filter::GramFilter;
use super::left_diverse::LeftDiverse;
use super::stream::Tuning;
use crate::dna::{self, Strand, Strands};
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
    /// This and `left_diverse` only save time, and take time in proportion to the reference. A
    /// query much shorter than the reference goes without.
    pub(super) grams: Option<GramFilter>,
    pub(super) left_diverse: Option<LeftDiverse>,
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
        let prepare = query.len().saturating_mul(tuning.prepare_ratio) >= reference.len();

        let grams = || {
            let gram_len = (reference.chance_length() + 3)
                .clamp(GramFilter::SHORTEST_GRAM, GramFilter::LONGEST_GRAM);
            let is_useful =
                min_len >= GramFilter::SHORTEST_GRAM && (goal != Goal::Pairs || reversed);
            (prepare && is_useful).then(|| GramFilter::new(reference.text, gram_len.min(min_len)))
        };
        let left_diverse = || {
            let is_useful = matches!(goal, Goal::Maximal | Goal::Pairs);
            (prepare && is_useful).then(|| LeftDiverse::new(&reference, min_len, tuning.job_len))
        };
        let reverse = || dna::reverse_complement(if reversed { query } else { &[] });
        let (grams, (left_diverse, reverse)) = rayon::join(grams, || (left_diverse(), reverse()));
        Self {
            reference,
            goal,
            min_len,
            grams,
            left_diverse,
            forward: query,
            reverse,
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
