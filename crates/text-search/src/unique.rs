//! Shortest unique substrings.

use std::hint::select_unpredictable as select;
use std::ops::Range;

use text_index::TextIndex;

use crate::Result;
use crate::chunks::map_chunks;
use crate::dna::{acgt_prefix, is_dna};
use crate::view::View;

const CHUNK: usize = if cfg!(test) { 5 } else { 1 << 14 };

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
        let view = View::new(index)?;
        let mut merger = Merger {
            view,
            acgt_only: !self.all_letters && is_dna(view.text),
            stop: 0,
            open: UniqueSpan {
                start: 0,
                end: 0,
                unique_len: 0,
            },
        };
        let chunks = map_chunks(view.len(), CHUNK, move |chunk| repeated_lens(&view, chunk));
        // The end of the text has no unique substring, which closes the last span.
        let chunks = chunks.chain([vec![0]]);
        Ok(chunks.flat_map(move |repeated| merger.extend(&repeated)))
    }
}

/// For each position, the length of the longest substring that starts there and elsewhere too.
fn repeated_lens(view: &View, positions: Range<usize>) -> Vec<usize> {
    const AHEAD: usize = 32;

    let repeated_len = |position: usize| {
        let later = view.rank_of((position + AHEAD).min(view.len() - 1));
        view.lcp.values().prefetch(later);
        // A suffix shares most with one of its two neighbours in the suffix array.
        let rank = view.rank_of(position);
        view.lcp_at(rank).max(view.lcp_at(rank + 1))
    };
    positions.map(repeated_len).collect()
}

/// Joins positions into spans, in text order.
struct Merger<'a> {
    view: View<'a>,
    acgt_only: bool,
    /// The first position, from the current one on, that no substring may include.
    stop: usize,
    /// The span that ends at the current position. Length 0 stands for no unique substring.
    open: UniqueSpan,
}

impl Merger<'_> {
    /// Takes the next positions' [`repeated_lens`], and gives the spans that they close.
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
        let end = self.view.record_around(position).end.max(position);
        if self.acgt_only {
            position + acgt_prefix(&self.view.text[position..end])
        } else {
            end
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dna::is_acgt;
    use crate::samples;

    fn by_definition(index: &TextIndex, position: usize, all_letters: bool) -> Option<usize> {
        let (text, records) = (index.text().unwrap(), index.records());
        let end = records.get(records.locate(position).0).end();
        let is_unique = |word: &&[u8]| text.windows(word.len()).filter(|w| w == word).count() == 1;
        let mut words = (position + 1..=end).map(|end| &text[position..end]);
        let word = words.find(is_unique)?;
        (all_letters || !is_dna(text) || word.iter().all(|&x| is_acgt(x))).then_some(word.len())
    }

    #[test]
    fn spans_are_maximal_and_equal_the_definition() {
        for index in samples::indexes() {
            for all_letters in [false, true] {
                let lens: Vec<_> = (0..index.len())
                    .map(|position| (position, by_definition(&index, position, all_letters)))
                    .collect();
                let expected = lens.chunk_by(|a, b| a.1 == b.1).filter_map(|run| {
                    Some(UniqueSpan {
                        start: run[0].0,
                        end: run[0].0 + run.len(),
                        unique_len: run[0].1?,
                    })
                });
                let found = Unique::new().all_letters(all_letters).find(&index).unwrap();
                assert!(found.eq(expected), "{:?}", index.text());
            }
        }
    }
}
