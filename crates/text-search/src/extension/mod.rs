//! Longest common extensions with mismatches or edits, backwards, on the reverse strand, or over
//! bases only.

mod show;

use text_index::TextIndex;

use crate::access::Letters;
use crate::deferred::Deferred;
use crate::dna::{base_prefix, check_strands, is_base};
use crate::edits::landau_vishkin::Strings;
use crate::error::at_most;
use crate::{Error, Result, Strand, Strands};

/// With so many edits a query takes a second or two.
const MOST_EDITS: usize = 10_000;

/// Variants of the longest common extension. They work on a compact index too.
///
/// A query takes K + 1 jumps with K mismatches, and up to (K + 1)² with K edits. A jump is O(1)
/// forwards; O(log length) backwards, since the index orders suffixes and not prefixes; and
/// O(length) on the reverse strand, which is not indexed.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::Extension;
///
/// let index = TextIndex::from_bytes(b"GATTACA GATCACA")?;
/// assert_eq!(Extension::new(&index).length(0, 8)?, 3);
/// assert_eq!(Extension::new(&index).mismatches(1).length(0, 8)?, 7);
/// assert_eq!(Extension::new(&index).edits(1).length(1, 8)?, 2);
/// assert_eq!(Extension::new(&index).backward(true).length(6, 14)?, 3);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Debug)]
#[must_use]
pub struct Extension<'a> {
    text: Letters<'a>,
    mismatches: usize,
    edits: usize,
    strand: Strand,
    backward: bool,
    acgt_only: bool,
    /// The numbers of the blocks that hold something other than A, C, G and T.
    mixed_blocks: Deferred<Vec<usize>>,
}

/// One of the two places compared.
#[derive(Clone, Copy)]
struct Side {
    position: usize,
    leftwards: bool,
    /// How many letters its record has from `position` on, in the direction of travel.
    room: usize,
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
            edits: 0,
            strand: Strand::Forward,
            backward: false,
            acgt_only: false,
            mixed_blocks: Deferred::new(text.len() / text.tuning.block),
        }
    }

    /// Passes this many mismatches and stops before the next.
    pub fn mismatches(self, mismatches: usize) -> Self {
        Self { mismatches, ..self }
    }

    /// Gives the length of the longest prefix at `i` that is within this many substitutions,
    /// insertions and deletions of some prefix at `j`.
    pub fn edits(self, edits: usize) -> Self {
        Self { edits, ..self }
    }

    /// On the reverse strand, compares `i`, `i + 1`, ... with the complements of `j`, `j - 1`, ...
    /// Going [`backward`](Self::backward) turns both round.
    ///
    /// # Errors
    /// If the reverse strand is asked of a text that is neither DNA nor RNA.
    pub fn strand(self, strand: Strand) -> Result<Self> {
        if strand == Strand::Reverse {
            check_strands(self.text.alphabet(), Strands::Reverse)?;
        }
        Ok(Self { strand, ..self })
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
    /// If a position is out of range; or if there are both mismatches and edits, or more than
    /// 10,000 edits.
    pub fn length(&self, i: usize, j: usize) -> Result<usize> {
        self.check(i.max(j))?;
        let sides = self.sides(i, j);
        if self.edits > 0 {
            if self.mismatches > 0 {
                return Err(Error::MismatchesAndEdits);
            }
            at_most("the number of edits", MOST_EDITS, self.edits)?;
            let strings = self.strings(sides, self.rooms_for_edits(sides));
            return Ok(strings.longest_prefix(self.edits));
        }
        let room = sides[0].room.min(sides[1].room);
        let mut len = self.jump(sides, [0; 2], room);
        for _ in 0..self.mismatches {
            if len == room {
                break;
            }
            len += 1;
            len += self.jump(sides, [len; 2], room - len);
        }
        if self.acgt_only {
            len = self.bases(sides[0], len);
            // Without mismatches the two sides have bases in the same places.
            if self.mismatches > 0 {
                len = self.bases(sides[1], len);
            }
        }
        Ok(len)
    }

    /// Sets `lengths[k]` to the [`length`](Self::length) of `pairs[k]`, on the calling thread. Faster
    /// than single calls, because it prefetches.
    ///
    /// # Errors
    /// As for [`length`](Self::length).
    ///
    /// # Panics
    /// If the slices differ in length.
    pub fn length_batch(&self, pairs: &[(usize, usize)], lengths: &mut [usize]) -> Result<()> {
        const AHEAD: usize = 8;

        assert_eq!(pairs.len(), lengths.len(), "each pair needs one length");
        let is_exact = self.mismatches == 0 && self.edits == 0;
        if is_exact && self.strand == Strand::Forward && !self.backward && !self.acgt_only {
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

    #[inline]
    fn sides(&self, i: usize, j: usize) -> [Side; 2] {
        let side = |position, leftwards| {
            let record = self.text.record_around(position);
            let room = match (record.contains(&position), leftwards) {
                (false, _) => 0,
                (true, false) => record.end - position,
                (true, true) => position + 1 - record.start,
            };
            Side {
                position,
                leftwards,
                room,
            }
        };
        let is_reverse = self.strand == Strand::Reverse;
        [side(i, self.backward), side(j, self.backward != is_reverse)]
    }

    /// How many letters agree, up to `limit`, after those that are `done` on each side.
    #[inline]
    fn jump(&self, [a, b]: [Side; 2], done: [usize; 2], limit: usize) -> usize {
        // Leftwards the next letter is the one before these.
        let [i, j] = [(a, done[0]), (b, done[1])].map(|(side, done)| match side.leftwards {
            true => side.position + 1 - done,
            false => side.position + done,
        });
        match (a.leftwards, b.leftwards) {
            _ if limit == 0 => 0,
            (false, false) => self.text.lce(i, j).min(limit),
            (true, true) => self.text.common_suffix(i, j, limit),
            (false, true) => self.pairing(i, j, limit),
            (true, false) => self.pairing(j, i, limit),
        }
    }

    /// How many letters from `start` on, up to `limit`, pair with those back from `end`.
    fn pairing(&self, start: usize, end: usize, limit: usize) -> usize {
        let alphabet = self.text.alphabet();
        self.text.count_while(start..start + limit, |done, block| {
            self.text
                .with(end - done - block.len()..end - done, |other| {
                    let pairs = block.iter().zip(other.iter().rev());
                    pairs
                        .take_while(|&(&a, &b)| alphabet.respell(a) == alphabet.complement(b))
                        .count()
                })
        })
    }

    fn strings(&self, sides: [Side; 2], lens: [usize; 2]) -> Strings<impl Fn([usize; 2]) -> usize> {
        let lce =
            move |[a, b]: [usize; 2]| self.jump(sides, [a, b], (lens[0] - a).min(lens[1] - b));
        Strings { lens, lce }
    }

    /// The letters that an alignment may use on each side. Only those within its reach are checked
    /// for being bases.
    fn rooms_for_edits(&self, sides: [Side; 2]) -> [usize; 2] {
        let rooms = sides.map(|side| side.room);
        if !self.acgt_only {
            return rooms;
        }
        let reach = self.strings(sides, rooms).longest_prefix(self.edits) + self.edits;
        sides.map(|side| self.bases(side, side.room.min(reach)))
    }

    /// How many letters of a side, up to `limit`, are bases.
    fn bases(&self, side: Side, limit: usize) -> usize {
        let position = side.position;
        let (block, mut len) = (self.text.tuning.block, 0);
        while len < limit {
            let (found, wanted) = if side.leftwards {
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
            len = self.skip_clean_blocks(side, len).min(limit);
        }
        len
    }

    /// Given a distance along a side that ends on the edge of a block, the distance to the next
    /// block that has to be read.
    fn skip_clean_blocks(&self, side: Side, distance: usize) -> usize {
        let Some(mixed) = self.mixed_blocks.get(1, || mixed_blocks(&self.text)) else {
            return distance;
        };
        let (block, position) = (self.text.tuning.block, side.position);
        if side.leftwards {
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
    use text_index::input::Base;
    use text_index::{Builder, Text};

    use super::*;
    use crate::edits::to_prefixes;
    use crate::samples;

    fn by_definition(text: &[u8], extension: &Extension, i: usize, j: usize) -> usize {
        let letters = |from: usize, leftwards: bool| -> Vec<u8> {
            let mut letters = text[from..].to_vec();
            if leftwards {
                letters = text[..=from].iter().rev().copied().collect();
            }
            let is_letter = |&x: &u8| x != 0 || extension.text.records.len() == 1;
            let letters = letters.into_iter().take_while(is_letter);
            letters
                .take_while(|&x| is_base(x) || !extension.acgt_only)
                .collect()
        };
        let is_reverse = extension.strand == Strand::Reverse;
        let mut a = letters(i, extension.backward);
        let mut b = letters(j, extension.backward != is_reverse);
        if is_reverse {
            a.iter_mut()
                .for_each(|x| *x = extension.text.alphabet().respell(*x));
            b.iter_mut()
                .for_each(|x| *x = extension.text.alphabet().complement(*x));
        }
        if extension.edits > 0 {
            let is_near = |&len: &usize| {
                let b = &b[..b.len().min(len + extension.edits)];
                to_prefixes(&a[..len], b)
                    .iter()
                    .any(|&it| it <= extension.edits)
            };
            return (1..=a.len()).take_while(is_near).count();
        }
        let mut mismatches = 0;
        let is_allowed = |(a, b): &(u8, u8)| {
            mismatches += usize::from(a != b);
            mismatches <= extension.mismatches
        };
        a.into_iter().zip(b).take_while(is_allowed).count()
    }

    /// The differences in a picture, and the letters of the first side that it marks as the match.
    fn read_picture(picture: &str) -> Option<(usize, usize)> {
        let [_, top, marks, _, _] = Vec::from_iter(picture.lines())[..] else {
            return None;
        };
        let columns = top.find('[').filter(|_| !top.contains(".."))? + 1..top.find(']')?;
        let gaps = top[columns.clone()].matches('-').count();
        Some((
            columns.len() - marks.matches('|').count(),
            columns.len() - gaps,
        ))
    }

    #[test]
    fn every_variant_equals_its_definition() {
        const ERRORS: [[usize; 2]; 7] = [
            [0, 0],
            [1, 0],
            [3, 0],
            [usize::MAX, 0],
            [0, 1],
            [0, 2],
            [0, 7],
        ];

        let (mut rng, mut pictures) = (fastrand::Rng::with_seed(1), 0);
        samples::for_each(|sample| {
            let text = sample.text.as_bytes();
            for way in sample.texts().flat_map(|way| [way; 4]) {
                let [mismatches, edits] = ERRORS[rng.usize(..ERRORS.len())];
                let is_reverse = way.alphabet().is_nucleic() && rng.bool();
                let extension = Extension::of(way)
                    .backward(rng.bool())
                    .acgt_only(rng.bool())
                    .mismatches(mismatches)
                    .edits(edits)
                    .strand([Strand::Forward, Strand::Reverse][usize::from(is_reverse)])
                    .unwrap();
                let pair = |_| (rng.usize(..text.len()), rng.usize(..text.len()));
                let pairs: Vec<_> = (0..text.len().div_ceil(3).min(12)).map(pair).collect();
                let mut lengths = vec![0; pairs.len()];
                extension.length_batch(&pairs, &mut lengths).unwrap();
                for ((i, j), found) in pairs.into_iter().zip(lengths) {
                    let expected = by_definition(text, &extension, i, j);
                    assert_eq!(found, expected, "{i} {j} {}", text.escape_ascii());
                    assert_eq!(extension.length(i, j).unwrap(), expected);
                    if let Ok(picture) = extension.show(i, j, Base::Zero)
                        && let Some((differences, len)) = read_picture(&picture)
                    {
                        assert!(
                            differences <= mismatches + edits && len == found,
                            "{picture}"
                        );
                        pictures += 1;
                    }
                }
            }
        });
        assert!(pictures > 10_000);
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
