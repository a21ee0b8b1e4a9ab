//! How often each word of a genome occurs in it, on either strand and with mismatches.
//!
//! The words that start in a block of neighbouring positions all hold the same core. So only the
//! core is searched for, and each of its hits is extended to see which of the words it serves.

use std::collections::HashMap;
use std::iter;
use std::ops::Range;
use std::sync::{PoisonError, RwLock};

use text_index::TextIndex;

use crate::access::{Letters, Suffixes};
use crate::chunks::map_chunks;
use crate::dna::is_base;
use crate::error::at_least;
use crate::{Error, Finder, Hit, Result, Strand, Strands};

/// A request is refused if each position would cost as much as scanning this many, and all of them
/// as much as the second figure: about 0.1 ms and ten minutes.
const MOST_COST: [f64; 2] = [3e4, 2e11];

/// The most letters of blocks whose counts are remembered at a time.
const MOST_REMEMBERED: usize = 1 << 22;

/// Consecutive positions whose words occur equally often.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct MappabilitySpan {
    /// The first of the positions, in the joined text.
    pub start: usize,
    /// The position after the last.
    pub end: usize,
    /// How often the word that starts at each occurs, there included.
    pub count: usize,
}

impl MappabilitySpan {
    /// The mappability: 1 over the count.
    pub fn value(&self) -> f64 {
        1.0 / self.count as f64
    }
}

/// Finds, for each position, how many places a read that starts there could be mapped to.
///
/// The count is that of a [`Finder`] on both strands, so a word that is its own reverse complement
/// counts twice. A position has none if its word passes the end of the record or holds anything but
/// bases.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::Mappability;
///
/// let index = TextIndex::from_bytes(b"GATTACCCTGTAATC")?;
/// let spans = Mappability::new(6).find(&index)?;
/// let spans: Vec<_> = spans.map(|span| (span.start..span.end, span.value())).collect();
/// assert_eq!(spans, [(0..1, 0.5), (1..9, 1.0), (9..10, 0.5)]);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Mappability {
    len: usize,
    mismatches: usize,
}

impl Mappability {
    /// For exact words of `len` letters.
    pub fn new(len: usize) -> Self {
        Self { len, mismatches: 0 }
    }

    /// Also counts the places that differ in up to this many letters.
    pub fn mismatches(self, mismatches: usize) -> Self {
        Self { mismatches, ..self }
    }

    /// The longest possible spans, in text order. They are found as they are taken, on the current
    /// thread pool, with the memory of a [`Finder`] on each thread.
    ///
    /// # Errors
    /// If the length is 0, the index is compact or the text is not DNA; or if there are so many
    /// mismatches for the length that the index is of no help and the text is long.
    pub fn find(self, index: &TextIndex) -> Result<impl Iterator<Item = MappabilitySpan>> {
        self.find_in(Suffixes::new(index)?)
    }

    fn find_in(self, suffixes: Suffixes) -> Result<impl Iterator<Item = MappabilitySpan>> {
        at_least("the length of a word", 1, self.len)?;
        let (text, finder) = (suffixes.text, Finder::of(suffixes).strands(Strands::Both)?);
        let finder = finder.mismatches(self.mismatches);
        let starts = (text.len() + 1).saturating_sub(self.len);
        let counter = Counter {
            block: if starts > 0 {
                self.block_len(&text, &finder)?
            } else {
                1
            },
            request: self,
            text,
            finder,
            remembered: RwLock::default(),
        };
        let chunk = text.tuning.chunk.max(self.len);
        let mut spans = map_chunks(starts, chunk, move |it| counter.spans(it))
            .flatten()
            .peekable();
        Ok(iter::from_fn(move || {
            let mut span = spans.next()?;
            while let Some(next) =
                spans.next_if(|it| (it.start, it.count) == (span.end, span.count))
            {
                span.end = next.end;
            }
            Some(span)
        }))
    }

    /// The positions in a block. More of them share a search, but make it dearer, since the core is
    /// shorter.
    fn block_len(self, text: &Letters, finder: &Finder) -> Result<usize> {
        // Repeats make a short core far commoner than chance would.
        let telling = text.chance_length() + text.tuning.core_margin;
        let shortest = self.mismatches.saturating_add(telling).max(self.len / 2);
        let most = self.len.saturating_sub(shortest) + 1;
        let blocks = (1..=8)
            .map(|eighths| (most * eighths).div_ceil(8))
            .chain([1]);
        let cost = |block| 2.0 * finder.expected_cost(self.len + 1 - block) / block as f64;
        let costs = blocks.map(|block| (cost(block), block));
        let (cost, block) = costs.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, 1));
        if self.mismatches > 0 && cost > MOST_COST[0] && cost * text.len() as f64 > MOST_COST[1] {
            let (len, mismatches) = (self.len, self.mismatches);
            return Err(Error::TooManyMismatches { len, mismatches });
        }
        Ok(block)
    }
}

struct Counter<'a> {
    request: Mappability,
    text: Letters<'a>,
    finder: Finder<'a>,
    block: usize,
    /// The counts of blocks with very many hits, by their letters. Without them a long tandem repeat
    /// would take quadratic time.
    remembered: RwLock<Remembered>,
}

/// Counts by the letters of their block, and the bytes that they take.
type Remembered = (HashMap<Vec<u8>, Vec<usize>>, usize);

/// The letters of all the words of a block, and a count for each word.
type Block<'b> = (&'b [u8], &'b mut [usize]);

impl Counter<'_> {
    fn spans(&self, starts: Range<usize>) -> Vec<MappabilitySpan> {
        let (len, mut counts) = (self.request.len, vec![0; starts.len()]);
        self.text
            .with(starts.start..starts.end + len - 1, |letters| {
                let (mut blocks, mut rest) = (Vec::new(), &mut counts[..]);
                for bases in letters.split(|&letter| !is_base(letter)) {
                    let own = rest.split_off_mut(..rest.len().min(bases.len() + 1));
                    let words = (bases.len() + 1).saturating_sub(len);
                    let own = own.unwrap_or_default()[..words].chunks_mut(self.block);
                    blocks.extend((0..).step_by(self.block).zip(own).map(|(first, counts)| {
                        (&bases[first..first + counts.len() + len - 1], counts)
                    }));
                }
                let together = if self.request.mismatches > 0 {
                    1
                } else {
                    self.text.tuning.batch
                };
                blocks.chunks_mut(together).for_each(|it| self.count(it));
            });

        let mut end = starts.start;
        let spans = counts.chunk_by(|a, b| a == b).map(|run| {
            end += run.len();
            let (start, count) = (end - run.len(), run[0]);
            MappabilitySpan { start, end, count }
        });
        spans.filter(|span| span.count > 0).collect()
    }

    fn count(&self, blocks: &mut [Block]) {
        let len = self.request.len;
        let mut blocks = Vec::from_iter(blocks);
        self.recall(&mut blocks);
        let cores = blocks
            .iter()
            .map(|(letters, counts)| &letters[counts.len() - 1..len]);
        let cores = Vec::from_iter(cores);
        for ((letters, counts), found) in iter::zip(blocks, self.search(&cores)) {
            let hits = found.count();
            if hits == 1 || counts.len() == 1 {
                counts.fill(hits);
            } else if self.request.mismatches == 0 && hits > self.text.tuning.few_hits {
                let words = Vec::from_iter(letters.windows(len));
                iter::zip(&mut **counts, self.search(&words)).for_each(|(a, b)| *a = b.count());
            } else {
                self.extend(letters, found.hits(), counts);
            }
            if hits > 64 * self.text.tuning.few_hits {
                self.remember(letters, counts);
            }
        }
    }

    fn search<'s>(&'s self, words: &[&[u8]]) -> impl Iterator<Item = crate::Occurrences<'s>> {
        self.finder.search_batch(words).expect("no word is empty")
    }

    /// Counts each word of a block at those hits of the core that have mismatches enough to spare.
    fn extend(&self, letters: &[u8], hits: impl Iterator<Item = Hit>, counts: &mut [usize]) {
        let (text, margin) = (&self.text, counts.len() - 1);
        let alphabet = text.alphabet();
        let turned = Vec::from_iter(letters.iter().rev().map(|&it| alphabet.complement(it)));
        let (mut changes, mut lefts, mut rights) = (vec![0; margin + 2], Vec::new(), Vec::new());
        for hit in hits {
            let own = if hit.strand == Strand::Forward {
                letters
            } else {
                &turned
            };
            let (record, spare) = (
                text.record_around(hit.start),
                self.request.mismatches - hit.mismatches,
            );
            let start = hit.start.saturating_sub(margin).max(record.start);
            let end = (hit.end + margin).min(record.end).max(hit.end);
            text.with(start..hit.start, |it| {
                reaches(
                    own[..margin].iter().rev().zip(it.iter().rev()),
                    spare,
                    &mut lefts,
                );
            });
            text.with(hit.end..end.min(text.len()), |it| {
                reaches(own[self.request.len..].iter().zip(it), spare, &mut rights);
            });

            // A word has some of the margin on the left of the core, and the rest on the right.
            let mut least = 0;
            for (spent, &left) in lefts.iter().enumerate() {
                let right = rights[(spare - spent).min(rights.len() - 1)];
                let first = least.max(margin - right);
                if first <= left {
                    let [first, last] = match hit.strand {
                        Strand::Forward => [margin - left, margin - first],
                        Strand::Reverse => [first, left],
                    };
                    changes[first] += 1;
                    changes[last + 1] -= 1;
                }
                least = left + 1;
            }
        }
        let mut total = 0_isize;
        for (count, change) in iter::zip(counts, changes) {
            total += change;
            *count = total as usize;
        }
    }

    /// Fills in and drops the blocks that are remembered.
    fn recall(&self, blocks: &mut Vec<&mut Block>) {
        let remembered = self
            .remembered
            .read()
            .unwrap_or_else(PoisonError::into_inner);
        blocks.retain_mut(|(letters, counts)| {
            let known = remembered.0.get(*letters);
            known.map(|known| counts.copy_from_slice(known)).is_none()
        });
    }

    fn remember(&self, letters: &[u8], counts: &[usize]) {
        let mut remembered = self
            .remembered
            .write()
            .unwrap_or_else(PoisonError::into_inner);
        if remembered.1 > MOST_REMEMBERED {
            *remembered = Default::default();
        }
        remembered.0.insert(letters.to_vec(), counts.to_vec());
        remembered.1 += letters.len();
    }
}

/// Sets `lens` to how many pairs are passed with 0, 1, ... `spare` mismatches, or until all are.
#[inline]
fn reaches<'l>(
    pairs: impl ExactSizeIterator<Item = (&'l u8, &'l u8)>,
    spare: usize,
    lens: &mut Vec<usize>,
) {
    let all = pairs.len();
    let mismatches = pairs.enumerate().filter(|(_, (a, b))| a != b);
    lens.clear();
    lens.extend(
        mismatches
            .map(|(at, _)| at)
            .chain([all])
            .take(spare.saturating_add(1)),
    );
}

#[cfg(test)]
mod tests {
    use text_index::{Alphabet, Text};

    use super::*;
    use crate::access::work;
    use crate::dna::reverse_complement;
    use crate::samples::{self, Sample};

    fn by_definition(text: &Text, len: usize, mismatches: usize) -> Vec<MappabilitySpan> {
        let (records, text) = (text.records(), text.as_bytes());
        let places = || records.iter().flat_map(|it| text[it.range()].windows(len));
        let near = |word: &[u8]| {
            let differing = |place: &[u8]| iter::zip(place, word).filter(|(a, b)| a != b).count();
            places()
                .filter(|place| differing(place) <= mismatches)
                .count()
        };
        let mut spans: Vec<MappabilitySpan> = Vec::new();
        for (start, word) in text.windows(len).enumerate() {
            if word.iter().all(|&letter| is_base(letter)) {
                let (end, count) = (start + 1, near(word) + near(&reverse_complement(word)));
                match spans.last_mut() {
                    Some(last) if (last.end, last.count) == (start, count) => last.end = end,
                    _ => spans.push(MappabilitySpan { start, end, count }),
                }
            }
        }
        spans
    }

    #[test]
    fn spans_are_maximal_and_equal_the_definition() {
        samples::for_each(|sample| {
            if sample.text.as_bytes().contains(&b'U') {
                return;
            }
            for (len, mismatches) in [(1, 0), (3, 1), (2, 9), (7, 0), (12, 0), (11, 1), (18, 3)] {
                let expected = by_definition(&sample.text, len, mismatches);
                for way in sample
                    .ways()
                    .filter(|way| way.text.alphabet() == Alphabet::Dna)
                {
                    let found = Mappability::new(len).mismatches(mismatches).find_in(way);
                    let text = sample.text.as_bytes().escape_ascii();
                    let found = Vec::from_iter(found.unwrap());
                    assert_eq!(found, expected, "{len} {mismatches} {text}");
                }
            }
        });
    }

    #[test]
    fn a_long_tandem_repeat_takes_linear_work() {
        let work = |copies| {
            let sample = Sample::new(Text::from_bytes(b"AAC".repeat(copies)));
            let way = sample.ways().next().unwrap();
            samples::in_pool(|| {
                let spans = Mappability::new(60).mismatches(2).find_in(way).unwrap();
                assert!(
                    spans
                        .map(|it| copies - it.count)
                        .all(|it| it == 19 || it == 20)
                );
                work::DONE.get()
            })
        };
        assert!(work(40_000) < 6 * work(10_000));
    }

    #[test]
    fn hopeless_requests_are_refused() {
        let mut rng = fastrand::Rng::with_seed(2);
        let genome = Vec::from_iter((0..400_000).map(|_| b"ACGT"[rng.usize(..4)]));
        let index = TextIndex::from_bytes(genome).unwrap();
        let find = |len, mismatches| Mappability::new(len).mismatches(mismatches).find(&index);
        assert!(matches!(find(20, 10), Err(Error::TooManyMismatches { .. })));
        assert!(matches!(find(0, 0), Err(Error::TooSmall { .. })));
        assert!(find(20, 2).is_ok());
        assert_eq!(find(usize::MAX, 0).unwrap().count(), 0);
    }
}
