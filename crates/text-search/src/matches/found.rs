//! A match, as it is reported and as a search holds it.

use std::ops::Range;

use crate::Strand;

/// A stretch that the indexed text and the query share, and that cannot be extended either way.
///
/// Both positions are offsets into the joined texts as they are written, whatever the strand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Match {
    /// Where it starts in the indexed text.
    pub reference: usize,
    /// Where it starts in the query.
    pub query: usize,
    /// Its number of letters.
    pub len: usize,
    /// [`Strand::Reverse`] if the query holds the reverse complement.
    pub strand: Strand,
}

impl Match {
    /// Its positions in the indexed text.
    pub fn reference_range(&self) -> Range<usize> {
        self.reference..self.reference + self.len
    }

    /// Its positions in the query.
    pub fn query_range(&self) -> Range<usize> {
        self.query..self.query + self.len
    }
}

/// The `len` letters at `query`, in a stretch as its strand reads it, are those at `reference`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Anchor {
    pub(super) query: usize,
    pub(super) reference: usize,
    pub(super) len: usize,
}

impl Anchor {
    #[inline]
    pub(super) fn end(&self) -> usize {
        self.query + self.len
    }

    /// The position of the reference that lies on this diagonal opposite `start`.
    #[inline]
    pub(super) fn opposite(&self, start: usize) -> usize {
        self.reference + (start - self.query)
    }
}
