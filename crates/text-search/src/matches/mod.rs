//! Maximal exact matches between an indexed text and another.

mod bit_tree;
mod gram_filter;
mod intervals;
mod maximal;
mod piece;
mod reference;
mod search;
mod stream;
mod supermaximal;
#[cfg(test)]
mod tests;
mod unique;

use std::ops::Range;

use rayon::iter::Either;
use text_index::{Text, TextIndex};

pub(crate) use self::search::{Alphabet, Goal, Request};
pub(crate) use self::stream::stream;
use crate::view::View;
use crate::{Result, Strand, Strands};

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

/// How often the letters of a match may occur. The three meanings are MUMmer's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MatchMode {
    /// Any number of times: all maximal exact matches.
    #[default]
    Mem,
    /// Once in the indexed text, and once on that strand of that record of the query.
    Mum,
    /// Once in the indexed text.
    MumReference,
}

/// A search for the maximal matches of a query.
///
/// ```
/// use text_index::{Text, TextIndex};
/// use text_search::{MatchMode, Matches, Strand, Strands};
///
/// let index = TextIndex::from_bytes(b"CCGATTACAGG")?;
/// let query = Text::from_bytes(b"ATGTAATCA");
/// let search = Matches::new(6).mode(MatchMode::Mum).strands(Strands::Both);
/// let found: Vec<_> = search.find(&index, &query)?.collect();
///
/// assert_eq!(found.len(), 1);
/// assert_eq!(found[0].reference_range(), 2..9); // GATTACA
/// assert_eq!(found[0].query_range(), 1..8); // TGTAATC
/// assert_eq!(found[0].strand, Strand::Reverse);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Matches {
    request: Request,
    mode: MatchMode,
}

impl Matches {
    /// All matches of at least `min_len` letters, on the forward strand.
    pub fn new(min_len: usize) -> Self {
        Self {
            request: Request::new(min_len),
            mode: MatchMode::default(),
        }
    }

    /// Sets how often a match may occur.
    pub fn mode(mut self, mode: MatchMode) -> Self {
        self.mode = mode;
        self
    }

    /// Sets the strands of the query to search.
    pub fn strands(mut self, strands: Strands) -> Self {
        self.request.strands = strands;
        self
    }

    /// Lets every letter match itself. Otherwise, if the indexed text
    /// [is DNA](crate::dna::is_dna), only A, C, G and T do.
    pub fn all_letters(mut self, all_letters: bool) -> Self {
        self.request.all_letters = all_letters;
        self
    }

    /// Lists the matches of `query`, whose letters are compared as they are: read it in the case
    /// of the index. No match crosses the end of a record.
    ///
    /// They come by record of the query, the forward strand first, and then along the strand; in
    /// [`MatchMode::Mum`], along the indexed text. The work is done as they are taken, on the current
    /// rayon pool, and the order does not depend on its size.
    ///
    /// # Errors
    /// If the minimum length is 0, the index is compact, or the reverse strand is asked of a text
    /// that is not DNA.
    ///
    /// # Complexity
    /// O((m + z) log n) time for a query of m letters, a text of n and z matches, which in the two
    /// unique modes are at most m. Memory does not grow with z: up to 1.5 bytes a letter of the
    /// text, unless the query is much shorter, and one a letter of the query for its reverse strand.
    /// [`MatchMode::Mum`] also holds the matches of one strand of one record.
    pub fn find<'a>(
        self,
        index: &'a TextIndex,
        query: &'a Text,
    ) -> Result<impl Iterator<Item = Match> + Send + 'a> {
        let reference = View::new(index)?;
        self.request.check(reference.text)?;
        let goal = match self.mode {
            MatchMode::Mem => Goal::Maximal,
            MatchMode::Mum | MatchMode::MumReference => Goal::UniqueInReference,
        };
        let found = stream(
            reference,
            query.as_bytes(),
            query.records(),
            goal,
            self.request,
        );
        Ok(match self.mode {
            MatchMode::Mum => Either::Left(unique::unique_in_query(found, query.records())),
            MatchMode::Mem | MatchMode::MumReference => Either::Right(found),
        })
    }
}
