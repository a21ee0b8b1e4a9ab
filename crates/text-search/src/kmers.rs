//! Counting the words of one length.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::ops::{ControlFlow, Range};

use text_index::{Builder, TextIndex};

use crate::access::Letters;
use crate::cover::word_starts;
use crate::error::at_least;
use crate::{Notice, Result};

/// A word, and how often it occurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Kmer {
    /// Where its first occurrence starts in the joined text.
    pub start: usize,
    /// The number of its occurrences on the forward strand, overlapping ones included.
    pub count: usize,
    len: usize,
}

impl Kmer {
    /// Its positions in the joined text.
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.len
    }

    /// Its letters in `index`, with any byte that is part of no whole character written as `\xNN`.
    pub fn spell<'a>(&self, index: &'a TextIndex) -> Cow<'a, str> {
        let letters = index.extract(self.range());
        if let Cow::Borrowed(letters) = letters
            && let Ok(text) = str::from_utf8(letters)
        {
            return text.into();
        }
        let chunks = letters.utf8_chunks();
        chunks
            .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
            .collect()
    }
}

/// Counts the words of any one length, in O(n) time and a bit a letter. An index with no suffix
/// array is sorted again, on the threads of the current pool.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::Kmers;
///
/// let index = TextIndex::from_bytes(b"bananas")?;
/// let top = Kmers::new(3).top(&index, 1)?;
/// assert_eq!((top[0].start, top[0].count), (1, 2)); // ana
/// assert_eq!(Kmers::new(3).histogram(&index)?, [(1, 3), (2, 1)]);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Kmers {
    len: usize,
    all_letters: bool,
}

impl Kmers {
    /// Words of `length` letters. On DNA they hold bases only.
    pub fn new(length: usize) -> Self {
        Self {
            len: length,
            all_letters: false,
        }
    }

    /// Treats N and the other ambiguity codes as ordinary letters.
    pub fn all_letters(self, all_letters: bool) -> Self {
        Self {
            all_letters,
            ..self
        }
    }

    /// What the user should be told of this count of an index.
    pub fn notices(self, index: &TextIndex) -> Vec<Notice> {
        Notice::of_text(&Letters::new(index), self.all_letters)
    }

    /// Gives `visit` each different word in sorted order, until it breaks.
    ///
    /// # Errors
    /// If the length is 0, or memory is short.
    pub fn for_each(
        self,
        index: &TextIndex,
        mut visit: impl FnMut(Kmer) -> ControlFlow<()> + Send,
    ) -> Result<()> {
        at_least("the length", 1, self.len)?;
        let starts = word_starts(index, self.len, self.all_letters);
        let mut close = |kmer: Kmer| match kmer.count > 0
            && starts.contains(kmer.start)
            && visit(kmer).is_break()
        {
            true => Err(text_index::Error::Cancelled),
            false => Ok(()),
        };
        // The suffixes that start with one word are neighbours.
        let (mut open, last) = (
            Kmer {
                start: 0,
                count: 0,
                len: self.len,
            },
            index.len().saturating_sub(1),
        );
        let sorted = Builder::new().for_each_sorted(index, |part| {
            for (position, lcp) in part.positions.iter().zip(part.lcp) {
                if lcp < self.len {
                    close(open)?;
                    (open.start, open.count) = (last, 0);
                }
                (open.start, open.count) = (open.start.min(position), open.count + 1);
            }
            Ok(())
        });
        match sorted.and_then(|()| close(open)) {
            Err(text_index::Error::Cancelled) => Ok(()),
            result => Ok(result?),
        }
    }

    /// The `limit` commonest words, the commonest first and equally common ones in sorted order.
    ///
    /// # Errors
    /// As for [`for_each`](Self::for_each).
    pub fn top(self, index: &TextIndex, limit: usize) -> Result<Vec<Kmer>> {
        // The greatest is the one to go next.
        let (mut kept, mut order) = (BinaryHeap::new(), 0usize);
        self.for_each(index, |Kmer { start, count, .. }| {
            let entry = (Reverse(count), order, start);
            order += 1;
            if kept.len() < limit {
                kept.push(entry);
            } else if let Some(mut last) = kept.peek_mut().filter(|last| entry < **last) {
                *last = entry;
            }
            ControlFlow::Continue(())
        })?;
        let kept = kept.into_sorted_vec().into_iter();
        Ok(kept
            .map(|(Reverse(count), _, start)| Kmer {
                start,
                count,
                len: self.len,
            })
            .collect())
    }

    /// Each count that some word has, in increasing order, with the number of words that have it.
    ///
    /// # Errors
    /// As for [`for_each`](Self::for_each).
    pub fn histogram(self, index: &TextIndex) -> Result<Vec<(usize, usize)>> {
        let (mut low, mut high) = ([0; 64], BTreeMap::new());
        self.for_each(index, |Kmer { count, .. }| {
            *low.get_mut(count)
                .unwrap_or_else(|| high.entry(count).or_default()) += 1;
            ControlFlow::Continue(())
        })?;
        let low = low.into_iter().enumerate().filter(|&(_, words)| words > 0);
        Ok(low.chain(high).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dna::is_base;
    use crate::samples;

    #[test]
    fn counts_equal_the_definition() {
        let mut random = fastrand::Rng::with_seed(1);
        samples::for_each(|sample| {
            let (text, indexes) = (&sample.text, sample.texts().collect::<Vec<_>>());
            let index = indexes[random.usize(..indexes.len())].index.clone();
            for (len, all_letters) in [(1, false), (2, true), (3, false), (7, true)] {
                let takes_any = all_letters || !index.alphabet().is_nucleic();
                let mut words = BTreeMap::new();
                for record in text.records() {
                    for (start, word) in
                        (record.start..).zip(text.as_bytes()[record.range()].windows(len))
                    {
                        if takes_any || word.iter().all(|&letter| is_base(letter)) {
                            words
                                .entry(word)
                                .or_insert(Kmer {
                                    start,
                                    count: 0,
                                    len,
                                })
                                .count += 1;
                        }
                    }
                }
                let (mut expected, mut found): (Vec<_>, _) =
                    (words.into_values().collect(), Vec::new());
                let kmers = Kmers::new(len).all_letters(all_letters);
                let keep = |kmer| {
                    found.push(kmer);
                    ControlFlow::Continue(())
                };
                kmers.for_each(&index, keep).unwrap();
                assert_eq!(found, expected);

                expected.sort_by_key(|kmer| Reverse(kmer.count));
                let limit = random.usize(..=expected.len());
                assert_eq!(kmers.top(&index, limit).unwrap(), expected[..limit]);
                let alike = expected.chunk_by(|a, b| a.count == b.count).rev();
                let histogram: Vec<_> = alike.map(|alike| (alike[0].count, alike.len())).collect();
                assert_eq!(kmers.histogram(&index).unwrap(), histogram);
            }
        });
    }
}
