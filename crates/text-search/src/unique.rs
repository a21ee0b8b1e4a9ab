//! Shortest unique substrings.

use std::hint::select_unpredictable as select;

use text_index::TextIndex;

use crate::access::{Letters, Suffixes};
use crate::{Notice, Result};

/// Consecutive positions whose shortest unique substrings are equally long.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct UniqueSpan {
    /// The first of the positions, in the joined text.
    pub start: usize,
    /// The position after the last.
    pub end: usize,
    /// The length of the shortest unique substring that starts at each.
    pub unique_len: usize,
}

/// Finds, for each position, the shortest substring that starts there and nowhere else on the
/// forward strand.
///
/// A position has none if the rest of its record also occurs elsewhere.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::Unique;
///
/// let index = TextIndex::from_bytes(b"GATTACA")?;
/// let spans = Unique::new().find(&index)?;
/// let spans: Vec<_> = spans.map(|span| (span.start..span.end, span.unique_len)).collect();
/// assert_eq!(spans, [(0..1, 1), (1..5, 2), (5..6, 1)]);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[must_use]
pub struct Unique {
    all_letters: bool,
}

impl Unique {
    /// On DNA, a substring that holds anything but A, C, G and T does not count as unique.
    pub fn new() -> Self {
        Self::default()
    }

    /// Treats N and the other ambiguity codes as ordinary letters.
    pub fn all_letters(self, all_letters: bool) -> Self {
        Self { all_letters }
    }

    /// The longest possible spans, in text order, found on the current thread pool in O(n) time
    /// and constant memory.
    ///
    /// # Errors
    /// If the index is compact.
    pub fn find(self, index: &TextIndex) -> Result<impl Iterator<Item = UniqueSpan>> {
        self.find_in(Suffixes::new(index)?)
    }

    /// What to tell the user of this search. It reads the text once.
    pub fn notices(self, index: &TextIndex) -> Vec<Notice> {
        Notice::of_text(&Letters::new(index), self.all_letters)
    }

    pub(crate) fn find_in(self, suffixes: Suffixes) -> Result<impl Iterator<Item = UniqueSpan>> {
        let text = suffixes.text;
        let mut merger = Merger {
            text,
            bases_only: !self.all_letters && text.alphabet().is_nucleic(),
            stop: 0,
            open: UniqueSpan {
                start: 0,
                end: 0,
                unique_len: 0,
            },
        };
        // The end of the text has no unique substring, which closes the last span.
        let chunks = suffixes.repeated_lens()?.chain([vec![0]]);
        Ok(chunks.flat_map(move |repeated| merger.extend(&repeated)))
    }
}

/// Joins positions into spans, in text order.
struct Merger<'a> {
    text: Letters<'a>,
    bases_only: bool,
    /// The first position, from the current one on, that no substring may include.
    stop: usize,
    /// The span that ends at the current position. Length 0 stands for no unique substring.
    open: UniqueSpan,
}

impl Merger<'_> {
    /// Takes the length of the longest repeat at each of the next positions, and gives the spans
    /// that they close.
    fn extend(&mut self, repeated: &[usize]) -> Vec<UniqueSpan> {
        let mut open = self.open;
        let (mut closed, mut count) = (vec![open; repeated.len()], 0);
        for (position, &repeated) in (open.end..).zip(repeated) {
            if position >= self.stop {
                self.stop = self.stop_from(position);
            }
            let len = select(position + repeated < self.stop, repeated + 1, 0);
            // Whether a length equals the last is a coin toss, so nothing branches on it.
            let differs = len != open.unique_len;
            closed[count] = open;
            count += usize::from(differs & (open.unique_len > 0));
            open = UniqueSpan {
                start: select(differs, position, open.start),
                end: position + 1,
                unique_len: len,
            };
        }
        self.open = open;
        closed.truncate(count);
        closed
    }

    fn stop_from(&self, position: usize) -> usize {
        let end = self.text.record_around(position).end.max(position);
        if self.bases_only {
            position + self.text.bases(position..end)
        } else {
            end
        }
    }
}

#[cfg(test)]
mod tests {
    use text_index::Text;

    use super::*;
    use crate::dna::{is_base, is_dna};
    use crate::samples;

    fn by_definition(text: &Text, position: usize, all_letters: bool) -> Option<usize> {
        let (text, records) = (text.as_bytes(), text.records());
        let end = records.get(records.locate(position).0).end();
        let is_unique = |word: &&[u8]| text.windows(word.len()).filter(|w| w == word).count() == 1;
        let mut words = (position + 1..=end).map(|end| &text[position..end]);
        let word = words.find(is_unique)?;
        (all_letters || !is_dna(text) || word.iter().all(|&x| is_base(x))).then_some(word.len())
    }

    #[test]
    fn spans_are_maximal_and_equal_the_definition() {
        samples::for_each(|sample| {
            for all_letters in [false, true] {
                let lens: Vec<_> = (0..sample.text.len())
                    .map(|position| (position, by_definition(&sample.text, position, all_letters)))
                    .collect();
                let expected = lens.chunk_by(|a, b| a.1 == b.1).filter_map(|run| {
                    Some(UniqueSpan {
                        start: run[0].0,
                        end: run[0].0 + run.len(),
                        unique_len: run[0].1?,
                    })
                });
                for way in sample.ways() {
                    let found = Unique::new().all_letters(all_letters).find_in(way).unwrap();
                    let text = sample.text.as_bytes().escape_ascii();
                    assert!(found.eq(expected.clone()), "{text}");
                }
            }
        });
    }
}
