//! The letters that lie in a word that also occurs elsewhere.

mod copies;
mod marks;
#[cfg(test)]
mod tests;
mod words;

use std::borrow::Cow;
use std::ops::Range;
use std::{array, iter};

use text_index::{Alphabet, Records, Text, TextIndex, TokenIndex, Tokens};

pub(crate) use self::copies::Sizes;
use self::copies::{mark_copies, mark_shared};
use self::marks::Marks;
use self::words::Letter;
pub(crate) use self::words::Words;
use crate::access::Letters;
use crate::dna::{base_prefix, check_strands, is_base};
use crate::error::at_least;
use crate::{Notice, Result, Strands};

/// Finds the letters that lie in a word of a given length that also occurs elsewhere: repeats as
/// ranges to mask, or what the text shares with others.
///
/// Ranges come in text order, as positions of the joined text, and those that touch are merged. In
/// a record that is valid UTF-8 they shrink to whole characters.
///
/// Any kind of index will do. The time follows the text and never the number of repeated pairs,
/// and the threads are those of the current pool. It takes about 3.5 bytes a letter, and one more
/// if the index holds its text packed.
///
/// ```
/// use text_index::{Text, TextIndex};
/// use text_search::Cover;
///
/// let index = TextIndex::from_bytes(b"to be or not to be")?;
/// assert!(Cover::new(4).find(&index)?.eq([0..5, 13..18]));
/// assert!(Cover::new(4).keep_first(true).find(&index)?.eq([13..18]));
///
/// let queries = [Text::from_bytes(b"a knot too")];
/// assert!(Cover::new(4).shared(&index, &queries)?.eq([9..15]));
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Cover {
    len: usize,
    strands: Option<Strands>,
    keep_first: bool,
    all: bool,
    all_letters: bool,
    sizes: Option<Sizes>,
}

impl Cover {
    /// Words of `min_length` letters, on the forward strand. On DNA they hold bases only.
    pub fn new(min_length: usize) -> Self {
        Self {
            len: min_length,
            strands: None,
            keep_first: false,
            all: false,
            all_letters: false,
            sizes: None,
        }
    }

    /// With [`Strands::Both`], also takes the words whose reverse complement occurs, even if that is
    /// the word itself.
    pub fn strands(self, strands: Strands) -> Self {
        let strands = Some(strands);
        Self { strands, ..self }
    }

    /// Takes only the words that also occur at an earlier position of the indexed text.
    pub fn keep_first(self, keep_first: bool) -> Self {
        Self { keep_first, ..self }
    }

    /// Has [`shared`](Self::shared) give the letters that every query covers, and not any.
    pub fn all(self, all: bool) -> Self {
        Self { all, ..self }
    }

    /// Treats N and the other ambiguity codes as ordinary letters.
    pub fn all_letters(self, all_letters: bool) -> Self {
        Self {
            all_letters,
            ..self
        }
    }

    /// The letters in words that the indexed text holds more than once.
    ///
    /// # Errors
    /// If the length is 0, memory is short, the reverse strand alone is asked for, or both are of a
    /// text that is not DNA.
    pub fn find(self, index: &TextIndex) -> Result<impl Iterator<Item = Range<usize>>> {
        self.of_text(index, None)
    }

    /// The letters in words that occur in one of `queries`.
    ///
    /// # Errors
    /// As for [`find`](Self::find).
    pub fn shared<'a>(
        self,
        index: &'a TextIndex,
        queries: &[Text],
    ) -> Result<impl Iterator<Item = Range<usize>> + use<'a>> {
        self.of_text(index, Some(queries))
    }

    /// As [`find`](Self::find), in an index of tokens. It takes about 7.5 bytes a token.
    ///
    /// # Errors
    /// As for `find`.
    pub fn find_in_tokens(
        self,
        index: &TokenIndex,
    ) -> Result<impl Iterator<Item = Range<usize>> + use<>> {
        self.of_tokens(index, None)
    }

    /// As [`shared`](Self::shared), in an index of tokens.
    ///
    /// # Errors
    /// As for [`find`](Self::find).
    pub fn shared_in_tokens(
        self,
        index: &TokenIndex,
        queries: &[Tokens],
    ) -> Result<impl Iterator<Item = Range<usize>> + use<>> {
        self.of_tokens(index, Some(queries))
    }

    /// What the user should be told of this search of an index.
    pub fn notices(self, index: &TextIndex) -> Vec<Notice> {
        let is_half = self.strands.is_none() && index.alphabet().is_nucleic();
        let others = Notice::of_text(&Letters::new(index), self.all_letters);
        is_half
            .then_some(Notice::OneStrand)
            .into_iter()
            .chain(others)
            .collect()
    }

    fn check(self, alphabet: Alphabet) -> Result<()> {
        at_least("the minimum length", 1, self.len)?;
        if self.strands == Some(Strands::Reverse) {
            let what = "a cover of the reverse strand alone; choose forward or both";
            return Err(text_index::Error::Unsupported { what }.into());
        }
        check_strands(alphabet, self.strands.unwrap_or_default())
    }

    fn of_tokens(
        self,
        index: &TokenIndex,
        queries: Option<&[Tokens]>,
    ) -> Result<impl Iterator<Item = Range<usize>> + use<>> {
        self.check(Alphabet::Other)?;
        let tokens = index.extract(0..index.len());
        let words = Words::new(&tokens, ranges(index.records()), self.len, None);
        let covered = match queries {
            None => self.repeated(&words)?,
            Some(queries) => self.among(&words, queries, |query, mark| {
                mark(&Words::new(
                    query.as_slice(),
                    ranges(query.records()),
                    self.len,
                    None,
                ))
            })?,
        };
        Ok(covered.into_runs())
    }

    fn of_text<'a>(
        self,
        index: &'a TextIndex,
        queries: Option<&[Text]>,
    ) -> Result<impl Iterator<Item = Range<usize>> + use<'a>> {
        let alphabet = index.alphabet();
        self.check(alphabet)?;
        let letters = index.extract(0..index.len());
        let words = self.words(&letters, index.records(), alphabet);
        let covered = match queries {
            None => self.repeated(&words)?,
            Some(queries) => self.among(&words, queries, |query, mark| {
                let letters = respelled(query.as_bytes(), alphabet);
                mark(&self.words(&letters, query.records(), alphabet))
            })?,
        };
        drop(words);
        let mut last = (usize::MAX, false);
        Ok(covered.into_runs().filter_map(move |range| {
            let number = index.records().locate(range.start).0;
            if last.0 != number {
                let record = &letters[index.records().range(number)];
                last = (number, str::from_utf8(record).is_ok());
            }
            match last.1 {
                true => whole_characters(&letters, range),
                false => Some(range),
            }
        }))
    }

    fn words<'a>(self, letters: &'a [u8], records: &Records, alphabet: Alphabet) -> Words<'a, u8> {
        // Pairing must go both ways, so a stray U in DNA pairs with nothing.
        let complement = array::from_fn(|letter| match alphabet.complement(letter as u8) {
            other if alphabet.complement(other) == letter as u8 => other.into(),
            _ => u16::MAX,
        });
        let complement = (self.strands == Some(Strands::Both)).then_some(complement);
        let records = ranges(records);
        if self.all_letters || !alphabet.is_nucleic() {
            return Words::new(letters, records, self.len, complement);
        }
        let stretches = records.flat_map(|mut rest| {
            iter::from_fn(move || {
                let start = rest.find(|&position| is_base(letters[position]))?;
                rest.start = start + base_prefix(&letters[start..rest.end]);
                Some(start..rest.start)
            })
        });
        Words::new(letters, stretches, self.len, complement)
    }

    fn sizes<T: Letter>(self, words: &Words<T>) -> Sizes {
        self.sizes.unwrap_or(Sizes::for_text(words.text_len()))
    }

    /// The letters of the words that repeat.
    fn repeated<T: Letter>(self, words: &Words<T>) -> Result<Marks> {
        let later = Marks::new(words.text_len());
        let any = (!self.keep_first).then(|| Marks::new(words.text_len()));
        mark_copies(words, self.sizes(words), &later, any.as_ref())?;
        Ok(any.unwrap_or(later).widened(self.len))
    }

    /// The letters of the words that are among those of `queries`, which `with_words` lends.
    fn among<T: Letter, Q>(
        self,
        words: &Words<T>,
        queries: &[Q],
        with_words: impl Fn(&Q, &dyn Fn(&Words<T>) -> Result<()>) -> Result<()>,
    ) -> Result<Marks> {
        let later = self.keep_first.then(|| Marks::new(words.text_len()));
        if let Some(later) = &later {
            mark_copies(words, self.sizes(words), later, None)?;
        }
        let mut common = None;
        for any_of in queries.chunks(if self.all { 1 } else { usize::MAX }) {
            let starts = Marks::new(words.text_len());
            for query in any_of {
                let mark =
                    |others: &Words<T>| mark_shared(words, others, self.sizes(others), &starts);
                with_words(query, &mark)?;
            }
            let letters = later
                .iter()
                .fold(starts, Marks::intersect)
                .widened(self.len);
            common = Some(common.iter().fold(letters, Marks::intersect));
        }
        Ok(common.unwrap_or(Marks::new(0)))
    }
}

/// The positions at which `len` letters start that lie in one record and, in DNA, are bases.
pub(crate) fn word_starts(index: &TextIndex, len: usize, all_letters: bool) -> Marks {
    let (cover, letters) = (
        Cover::new(len).all_letters(all_letters),
        index.extract(0..index.len()),
    );
    let marks = Marks::new(index.len());
    for starts in cover
        .words(&letters, index.records(), index.alphabet())
        .starts
    {
        marks.insert(starts);
    }
    marks
}

fn ranges(records: &Records) -> impl Iterator<Item = Range<usize>> {
    (0..records.len()).map(|number| records.range(number))
}

/// The letters of the words that have an earlier copy, found with a table of at most so many bytes.
pub(crate) fn later_copies(
    words: &Words<u8>,
    table: usize,
) -> Result<impl Iterator<Item = Range<usize>> + use<>> {
    let usual = Sizes::for_text(words.text_len());
    let sizes = Some(Sizes {
        table: table.min(usual.table),
        ..usual
    });
    let cover = Cover {
        sizes,
        ..Cover::new(words.len).keep_first(true)
    };
    Ok(cover.repeated(words)?.into_runs())
}

/// The whole characters in a range of valid UTF-8, if there is one.
pub(crate) fn whole_characters(text: &[u8], range: Range<usize>) -> Option<Range<usize>> {
    let is_boundary = |&position: &usize| text.get(position).is_none_or(|byte| byte & 0xc0 != 0x80);
    let start = range.clone().find(is_boundary)?;
    Some(start..(start + 1..=range.end).rfind(is_boundary)?)
}

/// A query's letters, with T and U as the index spells them.
fn respelled(letters: &[u8], alphabet: Alphabet) -> Cow<'_, [u8]> {
    match letters
        .iter()
        .all(|&letter| alphabet.respell(letter) == letter)
    {
        true => letters.into(),
        false => letters
            .iter()
            .map(|&letter| alphabet.respell(letter))
            .collect(),
    }
}
