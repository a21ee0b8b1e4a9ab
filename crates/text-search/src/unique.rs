//! Shortest unique substrings.

use std::hint::select_unpredictable as select;

use rayon::iter::Either;
use text_index::{Builder, IndexKind, Text, TextIndex};

use crate::access::{Letters, Suffixes, streamed};
use crate::dna::check_strands;
use crate::{Error, Notice, Result, Strands};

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
/// forward strand, or on either.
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
    /// `None` until they are chosen.
    strands: Option<Strands>,
    all_letters: bool,
}

impl Unique {
    /// On DNA, a substring that holds anything but A, C, G and T does not count as unique.
    pub fn new() -> Self {
        Self::default()
    }

    /// Treats N and the other ambiguity codes as ordinary letters.
    pub fn all_letters(self, all_letters: bool) -> Self {
        Self {
            all_letters,
            ..self
        }
    }

    /// With [`Strands::Both`], a substring must not occur on the reverse strand either, so one that
    /// is its own reverse complement is not unique. The two strands are then sorted together, which
    /// takes about as long as building an index, and 3 bytes a letter.
    pub fn strands(self, strands: Strands) -> Self {
        let strands = Some(strands);
        Self { strands, ..self }
    }

    /// The longest possible spans, in text order, found on the current thread pool in O(n) time
    /// and constant memory.
    ///
    /// # Errors
    /// If the index is compact, the reverse strand is asked for alone, or both are asked of a text
    /// that is not DNA.
    pub fn find(self, index: &TextIndex) -> Result<impl Iterator<Item = UniqueSpan>> {
        self.find_in(Suffixes::new(index)?)
    }

    /// What to tell the user of this search. It reads the text once.
    pub fn notices(self, index: &TextIndex) -> Vec<Notice> {
        let mut notices = Notice::of_text(&Letters::new(index), self.all_letters);
        if self.strands.is_none() && index.alphabet().is_nucleic() {
            notices.push(Notice::OneStrand);
        }
        notices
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
        let chunks = match self.strands.unwrap_or_default() {
            Strands::Forward => Either::Left(suffixes.repeated_lens()?),
            Strands::Both => Either::Right(repeated_lens_on_both_strands(&text)?),
            Strands::Reverse => return Err(Error::ReverseStrandAlone),
        };
        // The end of the text has no unique substring, which closes the last span.
        let chunks = chunks.chain([vec![0]]);
        Ok(chunks.flat_map(move |repeated| merger.extend(&repeated)))
    }
}

/// As [`Suffixes::repeated_lens`], where a substring may also occur on the reverse strand.
fn repeated_lens_on_both_strands(
    text: &Letters,
) -> Result<impl Iterator<Item = Vec<usize>> + use<>> {
    let alphabet = text.alphabet();
    check_strands(alphabet, Strands::Both)?;
    let forward = text.records.iter().map(|it| text.index.extract(it.range()));
    let reverse = forward.clone().map(|letters| {
        let complements = letters.iter().rev().map(|&it| alphabet.complement(it));
        complements.collect()
    });
    let both = Text::from_records(forward.chain(reverse).map(|letters| ("", letters)))?;
    let both = Builder::new().kind(IndexKind::Compact).build(both)?;

    let mut wanted = text.len();
    let chunks = streamed::repeated_lens(&both, text.tuning.chunk / 4)?;
    Ok(chunks.map_while(move |mut lens| {
        lens.truncate(wanted);
        wanted -= lens.len();
        (!lens.is_empty()).then_some(lens)
    }))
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
    fn on_both_strands_the_reverse_complement_counts_too() {
        samples::for_each(|sample| {
            let (text, records) = (sample.text.as_bytes(), sample.text.records());
            for way in sample
                .shipped()
                .filter(|it| it.text.alphabet().is_nucleic())
            {
                let alphabet = way.text.alphabet();
                let reverse = Vec::from_iter(text.iter().rev().map(|&x| alphabet.complement(x)));
                let is_unique = |word: &&[u8]| {
                    let places = text.windows(word.len()).chain(reverse.windows(word.len()));
                    places.filter(|place| place == word).count() == 1
                };
                let expected = (0..text.len()).filter_map(|start| {
                    let end = records.range(records.locate(start).0).end;
                    let word = (start + 1..=end)
                        .map(|end| &text[start..end])
                        .find(is_unique)?;
                    Some((start, word.len()))
                });
                let spans = Unique::new()
                    .all_letters(true)
                    .strands(Strands::Both)
                    .find_in(way);
                let found = spans
                    .unwrap()
                    .flat_map(|it| (it.start..it.end).map(move |at| (at, it.unique_len)));
                assert!(found.eq(expected), "{}", text.escape_ascii());
            }
        });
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
