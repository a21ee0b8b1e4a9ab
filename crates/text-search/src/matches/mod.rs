//! Maximal exact matches between an indexed text and another.

mod found;
mod longest;
mod method;
mod query;
mod request;
mod seeded;
mod sorted;
mod stream;
#[cfg(test)]
mod tests;
mod unique;

use std::fmt;
use std::str::FromStr;

use rayon::iter::Either;
use text_index::{Text, TextIndex, UnknownName};

pub use self::found::Match;
pub(crate) use self::longest::greatest_length;
pub(crate) use self::method::matches;
pub(crate) use self::query::Query;
pub(crate) use self::request::{Goal, Request};
use crate::access::Letters;
use crate::tuning::LONG_MATCH;
use crate::{Notice, Result, Strands};

/// How often the letters of a match may occur. The three meanings are MUMmer's, and their names
/// are `mem`, `mum` and `mum-reference`.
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

impl MatchMode {
    /// Every mode.
    pub const ALL: &[Self] = &[Self::Mem, Self::Mum, Self::MumReference];
}

impl fmt::Display for MatchMode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Mem => "mem",
            Self::Mum => "mum",
            Self::MumReference => "mum-reference",
        })
    }
}

impl FromStr for MatchMode {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, Self::ALL)
    }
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
    /// From this minimum length on, matches and [repeats](crate::Repeats) can be found in a compact
    /// index too.
    pub const LONG: usize = LONG_MATCH;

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
        self.request.strands = Some(strands);
        self
    }

    /// Lets every letter match itself. Otherwise, if the indexed text is DNA or RNA, only bases do.
    pub fn all_letters(mut self, all_letters: bool) -> Self {
        self.request.all_letters = all_letters;
        self
    }

    /// Lists the matches of `query`, whose letters are compared as they are: read it in the case
    /// of the index. In DNA or RNA its T and U stand for the text's own. No match crosses the end of
    /// a record.
    ///
    /// They come by record of the query, the forward strand first, and then along the strand; in
    /// [`MatchMode::Mum`], along the indexed text. The work is done as they are taken, on the current
    /// rayon pool, and the order does not depend on its size.
    ///
    /// # Errors
    /// If the minimum length is 0, or below [`LONG`](Self::LONG) on a compact index; or if the reverse
    /// strand is asked of a text that is neither DNA nor RNA.
    ///
    /// # Complexity
    /// On a full index, O((m + z) log n) time for a query of m letters, a text of n and z matches, which in the two
    /// unique modes are at most m. Memory does not grow with z: up to 1.5 bytes a letter of the
    /// text, unless the query is much shorter, and one a letter of the query for its reverse strand.
    /// [`MatchMode::Mum`] also holds the matches of one strand of one record.
    pub fn find<'a>(
        self,
        index: &'a TextIndex,
        query: &'a Text,
    ) -> Result<impl Iterator<Item = Match> + Send + 'a> {
        self.find_in(Query::new(Letters::new(index), Some(query)))
    }

    /// Of the matches that [`find`](Self::find) lists, all that have the greatest length. A
    /// minimum length of 1 is no burden.
    ///
    /// # Errors
    /// As for [`find`](Self::find).
    pub fn longest<'a>(
        self,
        index: &'a TextIndex,
        query: &'a Text,
    ) -> Result<impl Iterator<Item = Match> + Send + 'a> {
        self.longest_in(Query::new(Letters::new(index), Some(query)))
    }

    /// What to tell the user of this search. It reads the query once.
    pub fn notices(self, index: &TextIndex, query: &Text) -> Vec<Notice> {
        let text = Letters::new(index);
        let bases_only = self.request.is_bases_only(&text);
        let left_out = Notice::of_letters(if bases_only { query.as_bytes() } else { &[] });
        let notices = [
            left_out,
            Notice::of_spelling(&text),
            self.request.strand_notice(&text),
        ];
        notices.into_iter().flatten().collect()
    }

    pub(crate) fn find_in(self, query: Query) -> Result<impl Iterator<Item = Match> + Send> {
        let goal = match self.mode {
            MatchMode::Mem => Goal::Maximal,
            MatchMode::Mum | MatchMode::MumReference => Goal::UniqueInReference,
        };
        let found = matches(query, goal, self.request)?;
        Ok(match self.mode {
            MatchMode::Mum => Either::Left(unique::unique_in_query(found, query.records())),
            MatchMode::Mem | MatchMode::MumReference => Either::Right(found),
        })
    }

    fn longest_in(mut self, query: Query) -> Result<impl Iterator<Item = Match> + Send> {
        self.request.min_len = match self.mode {
            MatchMode::Mem => greatest_length(query, Goal::Maximal, self.request)?,
            // The longest match need not be unique, but the unique ones are few enough to list.
            _ => (self.find_in(query)?).fold(self.request.min_len, |most, it| most.max(it.len)),
        };
        self.find_in(query)
    }
}
