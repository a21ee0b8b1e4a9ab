//! Longest common extensions with mismatches, backwards, or over bases only.

use std::ops::Range;

use text_index::TextIndex;

use crate::Result;
use crate::access::Letters;
use crate::deferred::Deferred;
use crate::dna::{base_prefix, is_base};

/// Variants of the longest common extension. They work on a compact index too.
///
/// With K mismatches a query takes K + 1 jumps. A jump is O(1) forwards, and O(log length)
/// backwards, since the index orders suffixes and not prefixes.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::Extension;
///
/// let index = TextIndex::from_bytes(b"GATTACA GATCACA")?;
/// assert_eq!(Extension::new(&index).length(0, 8)?, 3);
/// assert_eq!(Extension::new(&index).mismatches(1).length(0, 8)?, 7);
/// assert_eq!(Extension::new(&index).backward(true).length(6, 14)?, 3);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Extension<'a> {
    text: Letters<'a>,
    mismatches: usize,
    backward: bool,
    acgt_only: bool,
    /// The numbers of the blocks that hold something other than A, C, G and T.
    mixed_blocks: Deferred<Vec<usize>>,
}

impl<'a> Extension<'a> {
    /// The plain extension: forwards, exact, over any letters.
    pub fn new(index: &'a TextIndex) -> Self {
        Self::of(Letters::new(index))
    }

    fn of(text: Letters<'a>) -> Self {
        Self {
            text,
            mismatches: 0,
            backward: false,
            acgt_only: false,
            mixed_blocks: Deferred::new(text.len() / text.tuning.block),
        }
    }

    /// Passes this many mismatches and stops before the next.
    pub fn mismatches(self, mismatches: usize) -> Self {
        Self { mismatches, ..self }
    }

    /// Compares `i` with `j`, then `i - 1` with `j - 1`, and so on to the start of a record.
    pub fn backward(self, backward: bool) -> Self {
        Self { backward, ..self }
    }

    /// Stops before the first letter, on either side, that is not A, C, G or T.
    ///
    /// This reads the letters of the extension. Once queries have read as many as the text has,
    /// a table is built that lets later ones skip all but a thousand.
    pub fn acgt_only(self, acgt_only: bool) -> Self {
        Self { acgt_only, ..self }
    }

    /// The number of letters over which positions `i` and `j` agree, mismatches included. It never
    /// passes the end of a record, and is 0 on a separator.
    ///
    /// # Errors
    /// If a position is out of range.
    pub fn length(&self, i: usize, j: usize) -> Result<usize> {
        self.check(i.max(j))?;
        let room = self.room(i).min(self.room(j));
        let mut len = self.jump(i, j, 0..room);
        for _ in 0..self.mismatches {
            if len == room {
                break;
            }
            len += 1;
            len += self.jump(i, j, len..room);
        }
        if self.acgt_only {
            len = self.bases(i, len);
            // Without mismatches the two sides hold the same letters.
            if self.mismatches > 0 {
                len = self.bases(j, len);
            }
        }
        Ok(len)
    }

    /// Sets `lengths[k]` to the [`length`](Self::length) of `pairs[k]`, on the calling thread. Faster
    /// than single calls, because it prefetches.
    ///
    /// # Errors
    /// If a position is out of range.
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn length_batch(&self, pairs: &[(usize, usize)], lengths: &mut [usize]) -> Result<()> {
        const AHEAD: usize = 8;

        assert_eq!(pairs.len(), lengths.len(), "each pair needs one length");
        if self.mismatches == 0 && !self.backward && !self.acgt_only {
            if let Some(last) = pairs.iter().map(|&(i, j)| i.max(j)).max() {
                self.check(last)?;
            }
            self.text.index.lce_batch(pairs, lengths);
            return Ok(());
        }
        for (k, (&(i, j), length)) in pairs.iter().zip(lengths).enumerate() {
            if let Some(&(later_i, later_j)) = pairs.get(k + AHEAD) {
                self.text.prefetch(later_i);
                self.text.prefetch(later_j);
            }
            *length = self.length(i, j)?;
        }
        Ok(())
    }

    fn check(&self, position: usize) -> Result<()> {
        match self.text.len() {
            len if position < len => Ok(()),
            len => Err(text_index::Error::OutOfRange { position, len }.into()),
        }
    }

    /// How many letters its record has from `position` on, in the direction of travel.
    fn room(&self, position: usize) -> usize {
        let record = self.text.record_around(position);
        match (record.contains(&position), self.backward) {
            (false, _) => 0,
            (true, false) => record.end - position,
            (true, true) => position + 1 - record.start,
        }
    }

    /// How many of these distances from `i` and `j`, from the first on, have equal letters.
    fn jump(&self, i: usize, j: usize, distances: Range<usize>) -> usize {
        let (done, limit) = (distances.start, distances.len());
        if limit == 0 {
            0
        } else if self.backward {
            self.text.common_suffix(i + 1 - done, j + 1 - done, limit)
        } else {
            self.text.lce(i + done, j + done).min(limit)
        }
    }

    /// How many letters from `position` on, up to `limit`, are bases.
    fn bases(&self, position: usize, limit: usize) -> usize {
        let (block, mut len) = (self.text.tuning.block, 0);
        while len < limit {
            let (found, wanted) = if self.backward {
                let end = position + 1 - len;
                let wanted = ((end - 1) % block + 1).min(limit - len);
                let bases = |it: &[u8]| it.iter().rev().take_while(|&&x| is_base(x)).count();
                (self.text.with(end - wanted..end, bases), wanted)
            } else {
                let start = position + len;
                let wanted = (block - start % block).min(limit - len);
                (self.text.with(start..start + wanted, base_prefix), wanted)
            };
            len += found;
            if found < wanted || len == limit {
                break;
            }
            len = self.skip_clean_blocks(position, len).min(limit);
        }
        len
    }

    /// Given a distance from `position` that ends on the edge of a block, the distance to the next
    /// block that has to be read.
    fn skip_clean_blocks(&self, position: usize, distance: usize) -> usize {
        let Some(mixed) = self.mixed_blocks.get(1, || mixed_blocks(&self.text)) else {
            return distance;
        };
        let block = self.text.tuning.block;
        if self.backward {
            let before = mixed.partition_point(|b| b * block + distance <= position);
            position + 1 - mixed[..before].last().map_or(0, |b| (b + 1) * block)
        } else {
            let next = mixed.partition_point(|b| b * block < position + distance);
            mixed.get(next).map_or(usize::MAX, |b| b * block - position)
        }
    }
}

fn mixed_blocks(text: &Letters) -> Vec<usize> {
    let block = text.tuning.block;
    let is_mixed = |&number: &usize| {
        let range = number * block..text.len().min((number + 1) * block);
        text.with(range, |letters| base_prefix(letters) < letters.len())
    };
    (0..text.len().div_ceil(block)).filter(is_mixed).collect()
}

#[cfg(test)]
mod tests {
    use text_index::{Builder, Text};

    use super::*;
    use crate::samples;

    fn by_definition(text: &[u8], extension: &Extension, i: usize, j: usize) -> usize {
        let letters = |from: usize| -> Vec<u8> {
            let mut letters = text[from..].to_vec();
            if extension.backward {
                letters = text[..=from].iter().rev().copied().collect();
            }
            let is_letter = |&x: &u8| x != 0 || extension.text.records.len() == 1;
            let letters = letters.into_iter().take_while(is_letter);
            letters
                .take_while(|&x| is_base(x) || !extension.acgt_only)
                .collect()
        };
        let mut mismatches = 0;
        let is_allowed = |(a, b): &(u8, u8)| {
            mismatches += usize::from(a != b);
            mismatches <= extension.mismatches
        };
        let pairs = letters(i).into_iter().zip(letters(j));
        pairs.take_while(is_allowed).count()
    }

    #[test]
    fn every_variant_equals_its_definition() {
        let mut rng = fastrand::Rng::with_seed(1);
        samples::for_each(|sample| {
            let text = sample.text.as_bytes();
            for (way, variant) in sample.ways().flat_map(|it| (0..16).map(move |k| (it, k))) {
                let extension = Extension::of(way.text)
                    .backward(variant & 1 != 0)
                    .acgt_only(variant & 2 != 0)
                    .mismatches([0, 1, 3, usize::MAX][variant >> 2]);
                let pair = |_| (rng.usize(..text.len()), rng.usize(..text.len()));
                let pairs: Vec<_> = (0..text.len().min(20)).map(pair).collect();
                let mut lengths = vec![0; pairs.len()];
                extension.length_batch(&pairs, &mut lengths).unwrap();
                for ((i, j), found) in pairs.into_iter().zip(lengths) {
                    let expected = by_definition(text, &extension, i, j);
                    assert_eq!(found, expected, "{i} {j} {}", text.escape_ascii());
                    assert_eq!(extension.length(i, j).unwrap(), expected);
                }
            }
        });
    }

    #[test]
    fn a_compact_index_gives_the_same_lengths() {
        let mut rng = fastrand::Rng::with_seed(6);
        let unit: Vec<u8> = (0..3000).map(|_| b"ACGT"[rng.usize(..4)]).collect();
        let mut copy = unit.clone();
        (copy[700], copy[2500]) = (b'N', b'R');
        let text = Text::from_records([("unit", unit), ("copy", copy)]).unwrap();
        let indexes =
            [false, true].map(|it| Builder::new().compact(it).build(text.clone()).unwrap());
        for variant in 0..8 {
            let [full, compact] = indexes.each_ref().map(|index| {
                Extension::new(index)
                    .backward(variant & 1 != 0)
                    .acgt_only(variant & 2 != 0)
                    .mismatches(variant >> 2)
            });
            for i in (0..3000).step_by(97) {
                let expected = by_definition(text.as_bytes(), &full, i, i + 3001);
                assert_eq!(compact.length(i, i + 3001).unwrap(), expected);
            }
        }
    }

    #[test]
    fn a_position_past_the_text_is_an_error() {
        let index = TextIndex::from_bytes(b"ACGT").unwrap();
        assert!(Extension::new(&index).length(0, 4).is_err());
        assert!(
            Extension::new(&index)
                .length_batch(&[(4, 0)], &mut [0])
                .is_err()
        );
    }
}
