//! A text that is mostly A, C, G and T: two bits a base, and every other letter as a run.

use std::cmp::Ordering;
use std::ops::{Range, RangeInclusive};

use super::letters::{Comparison, INEXACT, KEY_BITS, Letters};
use super::successor::Successors;
use super::two_bit::{BASES, TwoBit, is_base, pack_eight};
use crate::Result;
use crate::storage::buffer::Buffer;
use crate::system::prefetch::prefetch;
use crate::text::SEPARATOR;

/// Positions per bit of [`PackedDna::near_run`].
pub(crate) const BLOCK: usize = 512;

/// How far past its end a block must be free of runs. It covers a word and a key.
const REACH: usize = 32;

const KEY_BASES: usize = KEY_BITS as usize / 2;

/// A text is packed if it has at most one run to so many letters. Beyond that it saves little.
pub(crate) const LETTERS_PER_RUN: usize = 32;

/// A *run* is a maximal repetition of one letter that is not a base: N, a separator, anything.
#[derive(Clone)]
pub(crate) struct PackedDna {
    pub(crate) len: usize,
    pub(crate) bases: TwoBit,
    pub(crate) run_starts: Buffer<u64>,
    pub(crate) run_ends: Successors,
    pub(crate) run_letters: Buffer<u8>,
    /// A bit for each block: whether a run or the end of the text is in it or within [`REACH`].
    pub(crate) near_run: Buffer<u8>,
}

/// The rest of a run, or of the bases between two runs.
#[derive(Clone, Copy)]
struct Stretch {
    end: usize,
    /// The letter of a run.
    letter: Option<u8>,
}

impl PackedDna {
    /// Packs `letters`, unless they hold too many runs.
    pub(crate) fn new(letters: &[u8]) -> Result<Option<Self>> {
        let len = letters.len();
        let most_runs = (len.div_ceil(LETTERS_PER_RUN) + 1).min(u32::MAX as usize);
        let (mut starts, mut ends, mut run_letters) = (Vec::new(), Vec::new(), Vec::new());
        let mut near_run = vec![0u8; Self::near_run_size(len)];
        let mut mark = |start: usize, last: usize| {
            for block in start.saturating_sub(REACH) / BLOCK..=last / BLOCK {
                near_run[block / 8] |= 1 << (block % 8);
            }
        };
        mark(len, len);
        let mut start = count_while(letters, is_base);
        while let Some(&letter) = letters.get(start) {
            if starts.len() == most_runs {
                return Ok(None);
            }
            let end = start + count_while(&letters[start..], |next| next == letter);
            mark(start, end - 1);
            starts.push(start as u64);
            ends.push(end as u64);
            run_letters.push(letter);
            start = end + count_while(&letters[end..], is_base);
        }
        Ok(Some(Self {
            len,
            bases: TwoBit::pack(letters)?,
            run_starts: starts.into(),
            run_ends: Successors::new(ends.into(), len),
            run_letters: run_letters.into(),
            near_run: near_run.into(),
        }))
    }

    /// The bytes that it takes.
    pub(crate) fn size(&self) -> usize {
        let runs = self.run_starts.len() * (8 + 8 + 1) + size_of_val(&*self.run_ends.directory);
        self.bases.0.len() + runs + self.near_run.len()
    }

    pub(crate) fn near_run_size(len: usize) -> usize {
        len / BLOCK / 8 + 1
    }

    /// Fills `letters` with the text from `start` on.
    pub(crate) fn unpack(&self, start: usize, letters: &mut [u8]) {
        let mut done = 0;
        while done < letters.len() {
            let stretch = self.stretch(start + done);
            let end = letters.len().min(stretch.end - start);
            match stretch.letter {
                Some(letter) => letters[done..end].fill(letter),
                None => self.bases.unpack(start + done, &mut letters[done..end]),
            }
            done = end;
        }
    }

    /// The letter at `position`, which is in the text.
    #[inline(always)]
    pub(crate) fn get(&self, position: usize) -> u8 {
        let in_run = self
            .is_near_run(position)
            .then(|| self.stretch(position).letter);
        in_run
            .flatten()
            .unwrap_or_else(|| self.bases.base(position))
    }

    /// Whether these letters are at `start`, where there is room for them.
    #[inline(always)]
    pub(crate) fn holds(&self, start: usize, letters: &[u8]) -> bool {
        let len = letters.len();
        let all_bases = self.is_far_from_runs(start, len) || {
            let stretch = self.stretch(start);
            stretch.letter.is_none() && start + len <= stretch.end
        };
        let holds_eight = |at: usize, &eight: &[u8; 8]| {
            pack_eight(eight) == Some((self.bases.word(at) >> 48) as u16)
        };
        match letters.last_chunk() {
            Some(last) if all_bases => {
                let mut eights = (start..).step_by(8).zip(letters.as_chunks().0);
                eights.all(|(at, eight)| holds_eight(at, eight))
                    && holds_eight(start + len - 8, last)
            }
            _ => (start..)
                .zip(letters)
                .all(|(at, &letter)| self.get(at) == letter),
        }
    }

    #[inline(always)]
    fn is_near_run(&self, position: usize) -> bool {
        let block = position / BLOCK;
        self.near_run[block / 8] >> (block % 8) & 1 != 0
    }

    /// Whether the bitmap alone shows that `len` bases follow `position`. In a large text that
    /// saves a cache miss in the directory of runs.
    #[inline(always)]
    fn is_far_from_runs(&self, position: usize, len: usize) -> bool {
        let block = position / BLOCK;
        let Some(&bits) = self.near_run[block / 8..].first_chunk() else {
            return false;
        };
        let four_blocks = u16::from_le_bytes(bits) >> (block % 8) & 0b1111;
        // A damaged bitmap may hide the end of the text.
        four_blocks == 0 && len <= 3 * BLOCK && position + len <= self.len
    }

    /// The stretch that holds `position`. However the runs are damaged, it ends inside the text
    /// and, unless that is the end of the text, after `position`.
    #[inline(always)]
    fn stretch(&self, position: usize) -> Stretch {
        let run = self.run_ends.first_above(position);
        let (end, letter) = match self.run_starts.get(run) {
            None => (self.len, None),
            Some(&start) if position < start as usize => (start as usize, None),
            Some(_) => {
                let end = self.run_ends.positions[run] as usize;
                (end.max(position + 1), Some(self.run_letters[run]))
            }
        };
        let end = end.min(self.len);
        Stretch { end, letter }
    }

    /// The letter at `position`, which is in `stretch`; `None` at the end of the text.
    #[inline(always)]
    fn letter(&self, position: usize, stretch: Stretch) -> Option<u8> {
        let letter = || stretch.letter.unwrap_or_else(|| self.bases.base(position));
        (position < self.len).then(letter)
    }

    #[cold]
    fn compare_words_near_run(&self, i: usize, j: usize) -> Option<Comparison> {
        let (a, b) = (self.stretch(i), self.stretch(j));
        if a.letter != b.letter {
            let order = self.letter(i, a).cmp(&self.letter(j, b));
            return Some(Comparison { common: 0, order });
        }
        let common = (a.end - i).min(b.end - j);
        match a.letter {
            None => (self.bases.compare_words(i, j)).filter(|found| found.common < common),
            Some(SEPARATOR) => None,
            // Two runs of one letter differ where the shorter ends, if one is shorter.
            Some(_) => {
                let [x, y] = [i, j].map(|at| self.letter(at + common, self.stretch(at + common)));
                let order = x.cmp(&y);
                order.is_ne().then_some(Comparison { common, order })
            }
        }
    }

    #[cold]
    fn key_near_run(&self, position: usize) -> u64 {
        let stretch = self.stretch(position);
        let (bases, next) = match stretch.letter {
            Some(letter) => (0, Some(letter)),
            None => (stretch.end - position, self.stretch(stretch.end).letter),
        };
        key(self.bases.word(position), bases, next)
    }
}

impl Letters for PackedDna {
    const BITS: u32 = 2;
    const LINE: usize = 256;
    const WORDS_HOLD_SEPARATORS: bool = false;

    #[inline(always)]
    fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn compare(&self, i: usize, j: usize, limit: usize) -> Comparison {
        let equal = |common| Comparison {
            common,
            order: Ordering::Equal,
        };
        if self.is_far_from_runs(i, limit) && self.is_far_from_runs(j, limit) {
            return self.bases.mismatch(i, j, limit).unwrap_or(equal(limit));
        }
        let mut common = 0;
        while common < limit {
            let (i, j) = (i + common, j + common);
            let (a, b) = (self.stretch(i), self.stretch(j));
            let step = (a.end - i).min(b.end - j).min(limit - common);
            if step == 0 || a.letter != b.letter {
                let order = self.letter(i, a).cmp(&self.letter(j, b));
                return Comparison { common, order };
            }
            if a.letter.is_none()
                && let Some(mismatch) = self.bases.mismatch(i, j, step)
            {
                return mismatch.after(common);
            }
            common += step;
        }
        equal(common)
    }

    #[inline(always)]
    fn compare_words(&self, i: usize, j: usize) -> Option<Comparison> {
        if self.is_near_run(i) | self.is_near_run(j) {
            return self.compare_words_near_run(i, j);
        }
        self.bases.compare_words(i, j)
    }

    #[inline(always)]
    fn key(&self, position: usize) -> u64 {
        if self.is_near_run(position) {
            return self.key_near_run(position);
        }
        key(self.bases.word(position), KEY_BASES, None)
    }

    #[inline(always)]
    fn is_unbroken(&self, position: usize, len: usize) -> bool {
        let block = position / BLOCK;
        self.near_run[block / 8..]
            .first_chunk()
            .is_some_and(|&bits| {
                let clear_blocks =
                    ((u64::from_le_bytes(bits) | 1 << 63) >> (block % 8)).trailing_zeros();
                position % BLOCK + len < clear_blocks as usize * BLOCK
            })
    }

    #[inline(always)]
    fn scan(
        &self,
        range: Range<usize>,
        keys: &RangeInclusive<u64>,
        trim: impl Fn(Range<usize>) -> Range<usize>,
        mut visit: impl FnMut(usize, u64),
    ) {
        let mut start = range.start;
        while start < range.end {
            let stretch = self.stretch(start);
            let end = stretch.end.min(range.end);
            if stretch.letter.is_some() {
                let key = key(0, 0, stretch.letter);
                if keys.contains(&key) {
                    trim(start..end).for_each(|position| visit(position, key));
                }
            } else {
                let next = self.stretch(stretch.end).letter;
                // The keys of the last few positions are inexact.
                let tail = stretch.end.saturating_sub(KEY_BASES).clamp(start, end);
                self.bases.find_keys(start..tail, keys, &mut visit);
                for position in tail..end {
                    let key = key(self.bases.word(position), stretch.end - position, next);
                    if keys.contains(&key) {
                        visit(position, key);
                    }
                }
            }
            start = end;
        }
    }

    #[inline(always)]
    fn prefetch(&self, position: usize) {
        prefetch(&self.bases.0, position / 4);
    }
}

/// The key of a suffix whose `word` starts with `bases` bases. Then comes the letter `next`, or else
/// the text's end.
///
/// If that is within the key, it stands in for the nearest suffix that is all bases: it goes on with
/// the greatest base below that letter and then all T, or with all A if no base is below it.
#[inline(always)]
fn key(word: u64, bases: usize, next: Option<u8>) -> u64 {
    const LETTERS: u64 = !(u64::MAX >> KEY_BITS);
    if bases >= KEY_BASES {
        return word & LETTERS;
    }
    let filling = match BASES.iter().rposition(|&base| Some(base) < next) {
        Some(base_below) => (base_below as u64) << 62 | u64::MAX >> 2,
        None => 0,
    };
    (word & !(u64::MAX >> (2 * bases)) | filling >> (2 * bases)) & LETTERS | INEXACT
}

/// How many leading letters pass `test`. Whole blocks are tested with no branch, as vectors.
#[inline(always)]
fn count_while(letters: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let all_pass = |block: &&[u8; 64]| block.iter().fold(true, |all, &letter| all & test(letter));
    let passed = 64 * letters.as_chunks().0.iter().take_while(all_pass).count();
    passed
        + letters[passed..]
            .iter()
            .take_while(|&&letter| test(letter))
            .count()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A run is packed as some base, so only the bitmap keeps it from matching that base.
    #[test]
    fn comparisons_see_a_run_or_the_end_at_any_distance() {
        for base in BASES {
            let mut letters = vec![base; 20 * BLOCK];
            letters[12 * BLOCK + REACH] = b'N';
            let packed = PackedDna::new(&letters).unwrap().unwrap();
            let plain = Buffer::from(letters);
            for i in (7 * BLOCK..=20 * BLOCK).step_by(7) {
                for limit in [1, BLOCK, 3 * BLOCK, 4 * BLOCK] {
                    for (i, j) in [(i, 1), (1, i)] {
                        let expected = plain.compare(i, j, limit);
                        assert_eq!(packed.compare(i, j, limit), expected, "{i} {j} {limit}");
                    }
                }
            }
        }
    }
}
