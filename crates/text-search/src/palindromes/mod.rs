//! Inverted repeats: a stretch of DNA followed, after a gap, by its reverse complement.

mod sieve;
mod stems;

use std::ops::Range;

use text_index::TextIndex;

use self::stems::Stems;
use crate::access::{Letters, Suffixes, Window};
use crate::chunks::map_chunks;
use crate::dna::check_strands;
use crate::error::at_least;
use crate::{Error, Result, Strands};

/// Two arms that pair with each other, and the gap between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Palindrome {
    /// The first position of the left arm, in the joined text.
    pub start: usize,
    /// The position after the right arm.
    pub end: usize,
    /// The length of each arm.
    pub arm: usize,
    /// The number of letters between the arms.
    pub gap: usize,
    /// The number of places in an arm that do not pair.
    pub mismatches: usize,
}

/// Finds the maximal inverted repeats of DNA or RNA.
///
/// A pairs with T or U, and C with G; any other letter is a mismatch. The arms begin and end with a pair.
/// An inverted repeat is maximal if no other with the same centre has arms that contain its arms.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::Palindromes;
///
/// let index = TextIndex::from_bytes(b"AAGCCGCTTTTGCGGCAA")?;
/// let hairpin = Palindromes::new(5).max_gap(10).find(&index)?.next().unwrap();
/// assert_eq!((hairpin.start, hairpin.end, hairpin.arm, hairpin.gap), (2, 16, 5, 4));
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Palindromes {
    min_arm: usize,
    max_gap: usize,
    mismatches: usize,
}

/// The point before `position` or, if `odd` is 1, the letter at it. At depth `d`, the letter at
/// `position - 1 - d` faces the one at `position + odd + d`.
#[derive(Clone, Copy)]
struct Centre {
    position: usize,
    odd: usize,
}

impl Palindromes {
    /// The greatest gap that may be asked for. The time grows with the gap; copies further apart
    /// are a job for [`Repeats`](crate::Repeats).
    pub const MAX_GAP: usize = 10_000;

    /// Inverted repeats with arms of at least `min_arm` letters, no gap and no mismatch.
    pub fn new(min_arm: usize) -> Self {
        Self {
            min_arm,
            max_gap: 0,
            mismatches: 0,
        }
    }

    /// Allows up to this many letters between the arms.
    pub fn max_gap(self, max_gap: usize) -> Self {
        Self { max_gap, ..self }
    }

    /// Allows up to this many places in an arm not to pair.
    pub fn mismatches(self, mismatches: usize) -> Self {
        Self { mismatches, ..self }
    }

    /// The inverted repeats, by centre and then by gap, found on the current thread pool.
    ///
    /// A position takes O(gap + mismatches) steps, however long the arms are.
    ///
    /// # Errors
    /// If the index is compact, the text has no strands, the arm length is 0, or the gap is above
    /// [`MAX_GAP`](Self::MAX_GAP).
    pub fn find(self, index: &TextIndex) -> Result<impl Iterator<Item = Palindrome>> {
        at_least("the minimum arm length", 1, self.min_arm)?;
        if self.max_gap > Self::MAX_GAP {
            return Err(Error::TooLarge {
                what: "the maximum gap",
                most: Self::MAX_GAP,
                found: self.max_gap,
            });
        }
        let text = Suffixes::new(index)?.text;
        check_strands(text.alphabet(), Strands::Reverse)?;
        Ok(self.find_in(text))
    }

    pub(crate) fn find_in(self, text: Letters) -> impl Iterator<Item = Palindrome> {
        let stems = Stems::new(text);
        let chunk_len = (text.tuning.centres / (self.max_gap + 16)).next_multiple_of(sieve::LANES);
        let chunks = map_chunks(text.len(), chunk_len.max(sieve::LANES), move |chunk| {
            let margin = self.max_gap / 2 + text.tuning.block;
            let near = text.window(chunk.start.saturating_sub(margin)..chunk.end + margin);
            let (mut found, mut around) = (Vec::new(), Vec::new());
            for centre in sieve::promising(&text, chunk, &self) {
                let record = text.record_around(centre.position);
                self.list_stems(&stems, &near, centre, record, &mut around);
                self.join_stems(&around, centre, &mut found);
            }
            found
        });
        chunks.flatten()
    }

    /// The greatest depth at which an arm may start.
    fn deepest_start(&self, centre: Centre) -> usize {
        (self.max_gap - centre.odd) / 2
    }

    /// Lists the depths of the stems around `centre`, outwards, as far as an arm could reach.
    fn list_stems(
        &self,
        stems: &Stems,
        near: &Window,
        centre: Centre,
        record: Range<usize>,
        around: &mut Vec<Range<usize>>,
    ) {
        let (left, right) = (centre.position, centre.position + centre.odd);
        let room = (left.saturating_sub(record.start)).min(record.end.saturating_sub(right));
        let (mut depth, mut outer_mismatches) = (0, 0);
        around.clear();
        while depth < room && outer_mismatches <= self.mismatches {
            let end = depth + stems.len(near, left - depth, right + depth, room - depth);
            if end > depth {
                around.push(depth..end);
            }
            outer_mismatches += usize::from(end >= self.deepest_start(centre));
            depth = end + 1;
        }
    }

    /// Extends each stem over as many later ones as the mismatches allow. The result is maximal
    /// if it reaches further than the one before.
    fn join_stems(&self, stems: &[Range<usize>], centre: Centre, found: &mut Vec<Palindrome>) {
        // `stems[first..taken]` are joined, and have `pairs` pairs in all.
        let (mut taken, mut pairs) = (0, 0);
        for first in stems {
            if first.start > self.deepest_start(centre) {
                break;
            }
            let taken_before = taken;
            while let Some(next) = stems.get(taken)
                && next.start - first.start - pairs <= self.mismatches
            {
                pairs += next.len();
                taken += 1;
            }
            let outer = stems[taken - 1].end;
            let arm = outer - first.start;
            if taken > taken_before && arm >= self.min_arm {
                found.push(Palindrome {
                    start: centre.position - outer,
                    end: centre.position + centre.odd + outer,
                    arm,
                    gap: 2 * first.start + centre.odd,
                    mismatches: arm - pairs,
                });
            }
            pairs -= first.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use text_index::Alphabet::Dna;
    use text_index::Text;

    use super::*;
    use crate::dna::{is_base, is_dna};
    use crate::samples;

    fn by_definition(text: &Text, wanted: Palindromes) -> Vec<Palindrome> {
        let (text, records) = (text.as_bytes(), text.records());
        let mut all = Vec::new();
        for record in records.iter() {
            for start in record.range() {
                for end in start + 2..=record.end() {
                    let pairs = |k: usize| {
                        let (x, y) = (text[start + k], text[end - 1 - k]);
                        is_base(x) && Dna.complement(x) == Dna.respell(y)
                    };
                    let mut mismatches = 0;
                    for arm in 1..=(end - start) / 2 {
                        mismatches += usize::from(!pairs(arm - 1));
                        if !pairs(0) || mismatches > wanted.mismatches {
                            break;
                        }
                        let gap = end - start - 2 * arm;
                        if pairs(arm - 1) && arm >= wanted.min_arm && gap <= wanted.max_gap {
                            all.push(Palindrome {
                                start,
                                end,
                                arm,
                                gap,
                                mismatches,
                            });
                        }
                    }
                }
            }
        }
        all.sort_by_key(|it| (it.start + it.end, it.gap));
        let centres = all.chunk_by(|a, b| a.start + a.end == b.start + b.end);
        let maximal = centres.flat_map(|same| {
            let contains = |a: &Palindrome, b: &Palindrome| a.start <= b.start && a.gap <= b.gap;
            same.iter()
                .filter(move |&b| !same.iter().any(|a| a != b && contains(a, b)))
        });
        maximal.copied().collect()
    }

    #[test]
    fn palindromes_equal_the_definition() {
        let choices = [
            (1, 0, 0),
            (3, 1, 0),
            (2, 7, 0),
            (4, 0, 2),
            (5, 10, 1),
            (1, 4, 3),
            (28, 3, 1),
            (6, 300, 2),
            (9, 2, usize::MAX),
        ];
        samples::for_each(|sample| {
            let text = sample.text.as_bytes();
            for (arm, gap, mismatches) in choices.into_iter().filter(|_| is_dna(text)) {
                let wanted = Palindromes::new(arm).max_gap(gap).mismatches(mismatches);
                let expected = by_definition(&sample.text, wanted);
                for way in sample.ways() {
                    let found: Vec<_> = wanted.find_in(way.text).collect();
                    assert_eq!(found, expected, "{wanted:?} {}", text.escape_ascii());
                }
            }
        });
    }

    #[test]
    fn meaningless_searches_are_errors() {
        let error = |text: &[u8], wanted: Palindromes| {
            wanted.find(&TextIndex::from_bytes(text).unwrap()).err()
        };
        let (empty, wide) = (Palindromes::new(0), Palindromes::new(1).max_gap(usize::MAX));
        assert!(matches!(error(b"AT", empty), Some(Error::TooSmall { .. })));
        assert!(matches!(error(b"AT", wide), Some(Error::TooLarge { .. })));
        let any = Palindromes::new(1);
        assert!(matches!(error(b"level", any), Some(Error::NotDna)));
    }
}
