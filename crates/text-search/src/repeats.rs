//! Maximal repeated pairs, direct and reverse-complement.

use std::ops::Range;

use text_index::TextIndex;

use crate::access::Letters;
use crate::matches::{Goal, Query, Request, greatest_length, matches};
use crate::{Notice, Result, Strand, Strands};

/// Two copies of the same letters that cannot be extended together either way. They may overlap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Repeat {
    /// Where the earlier copy starts in the joined text.
    pub first: usize,
    /// Where the later copy starts. It equals `first` for a stretch that is its own reverse
    /// complement.
    pub second: usize,
    /// The number of letters in each.
    pub len: usize,
    /// [`Strand::Reverse`] if one copy is the reverse complement of the other.
    pub strand: Strand,
}

impl Repeat {
    /// The positions of the earlier copy.
    pub fn first_range(&self) -> Range<usize> {
        self.first..self.first + self.len
    }

    /// The positions of the later copy.
    pub fn second_range(&self) -> Range<usize> {
        self.second..self.second + self.len
    }
}

/// A search for maximal pairs.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::Repeats;
///
/// let index = TextIndex::from_bytes(b"xabcyiiizabcqabcyr")?;
/// let pairs = Repeats::new(3).find(&index)?;
/// let pairs: Vec<_> = pairs.map(|pair| (pair.first, pair.second, pair.len)).collect();
/// assert_eq!(pairs, [(1, 9, 3), (1, 13, 4), (9, 13, 3)]);
///
/// let longest = Repeats::new(1).longest(&index)?.next().unwrap();
/// assert_eq!(&index.text()?[longest.first_range()], b"abcy");
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Repeats {
    request: Request,
}

impl Repeats {
    /// The direct pairs of at least `min_len` letters.
    pub fn new(min_len: usize) -> Self {
        Self {
            request: Request::new(min_len),
        }
    }

    /// Sets the strands on which the later copy may lie.
    pub fn strands(mut self, strands: Strands) -> Self {
        self.request.strands = Some(strands);
        self
    }

    /// Lets every letter match itself. Otherwise, if the text is DNA or RNA, only bases do.
    pub fn all_letters(mut self, all_letters: bool) -> Self {
        self.request.all_letters = all_letters;
        self
    }

    /// Lists each pair once. No copy crosses the end of a record.
    ///
    /// Pairs come by the record of their earlier copy: the direct ones by its start, then the
    /// reverse ones along its other strand, that is by its end, falling. The work is done as they
    /// are taken, on the current rayon pool, and the order does not depend on its size.
    ///
    /// # Errors
    /// If the minimum length is 0, or below [`Matches::LONG`](crate::Matches::LONG) on a compact
    /// index; or if the reverse strand is asked of a text that is neither DNA nor RNA.
    ///
    /// # Complexity
    /// On a full index, O(n + z) time for z direct pairs, and O(n log n + z) for reverse ones. Memory does not
    /// grow with z: three bits a letter, and two bytes a letter more for the reverse strand.
    pub fn find(self, index: &TextIndex) -> Result<impl Iterator<Item = Repeat> + Send> {
        self.find_in(Letters::new(index))
    }

    /// Of the pairs that [`find`](Self::find) lists, all that have the greatest length. The others
    /// are not enumerated, so a minimum length of 1 is no burden.
    ///
    /// # Errors
    /// As for [`find`](Self::find), where the length that counts is the greatest.
    pub fn longest(self, index: &TextIndex) -> Result<impl Iterator<Item = Repeat> + Send> {
        self.longest_in(Letters::new(index))
    }

    /// What to tell the user of this search. It reads the text once.
    pub fn notices(self, index: &TextIndex) -> Vec<Notice> {
        let text = Letters::new(index);
        let mut notices = Notice::of_text(&text, self.request.all_letters);
        notices.extend(self.request.strand_notice(&text));
        notices
    }

    pub(crate) fn find_in(self, text: Letters) -> Result<impl Iterator<Item = Repeat> + Send> {
        let found = matches(Query::new(text, None), Goal::Pairs, self.request)?;
        Ok(found.map(|found| Repeat {
            first: found.query,
            second: found.reference,
            len: found.len,
            strand: found.strand,
        }))
    }

    pub(crate) fn longest_in(
        mut self,
        text: Letters,
    ) -> Result<impl Iterator<Item = Repeat> + Send> {
        self.request.min_len = greatest_length(Query::new(text, None), Goal::Pairs, self.request)?;
        self.find_in(text)
    }
}
