//! What a search for matches is asked for.

use crate::access::Letters;
use crate::dna::check_strands;
use crate::error::at_least;
use crate::{Notice, Result, Strand, Strands};

/// Which matches a search yields.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// Every maximal match.
    Maximal,
    /// The maximal matches that occur once in the reference.
    UniqueInReference,
    /// The maximal matches of the reference with itself, each pair of copies once.
    Pairs,
    /// Any matches, so long as one of the longest is among them.
    Longest,
}

impl Goal {
    /// Whether the query is the reference, letter for letter, so that the longest match at any
    /// position is that position.
    pub(super) fn is_direct_pairs(self, strand: Strand) -> bool {
        self == Self::Pairs && strand == Strand::Forward
    }
}

/// The options that `Matches` and `Repeats` share.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Request {
    pub(crate) min_len: usize,
    /// `None` until they are chosen.
    pub(crate) strands: Option<Strands>,
    pub(crate) all_letters: bool,
}

impl Request {
    pub(crate) fn new(min_len: usize) -> Self {
        Self {
            min_len,
            strands: None,
            all_letters: false,
        }
    }

    pub(super) fn strands(&self) -> Strands {
        self.strands.unwrap_or_default()
    }

    /// Whether letters other than bases match nothing.
    pub(super) fn is_bases_only(&self, reference: &Letters) -> bool {
        !self.all_letters && reference.alphabet().is_nucleic()
    }

    pub(super) fn check(&self, reference: &Letters) -> Result<()> {
        at_least("the minimum length", 1, self.min_len)?;
        check_strands(reference.alphabet(), self.strands())
    }

    pub(crate) fn strand_notice(&self, reference: &Letters) -> Option<Notice> {
        (self.strands.is_none() && reference.alphabet().is_nucleic()).then_some(Notice::OneStrand)
    }
}
