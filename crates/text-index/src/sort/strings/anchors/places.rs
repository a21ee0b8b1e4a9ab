//! Choosing the word that anchors start with, and marking where it occurs.

use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use crate::Result;
use crate::sort::strings::{Suffixes, scramble};
use crate::storage::buffer::Buffer;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;
use crate::text::{INEXACT, KEY_BITS, Letters};

/// A word that is rarer than one suffix in so many is not worth having.
const WIDEST_SPACING: usize = 64;

/// The suffixes that are drawn to choose the word.
const DRAWS: usize = 1 << 12;

/// The positions of a [`Block`].
const BLOCK: usize = 32;

/// A bit for each position at which the word starts, and the number of earlier ones.
type Block = [u32; 2];

/// The occurrences of one word in a text of fewer than 2^32 letters.
pub(super) struct Places {
    word_len: usize,
    keys: RangeInclusive<u64>,
    blocks: Buffer<Block>,
    pub(super) len: usize,
}

impl Places {
    /// The bytes that they take in a text of this length.
    pub(super) fn size(text_len: usize) -> usize {
        blocks_for(text_len) * size_of::<Block>()
    }

    /// Finds a word with about `most` occurrences, or else fewer.
    pub(super) fn find<L: Letters>(letters: &L, most: usize) -> Result<Option<Self>> {
        const PIECE: usize = 1 << 12;
        let Some((word_len, keys)) = choose_word(letters, most) else {
            return Ok(None);
        };
        let mut blocks = Pages::<Block>::zeroed(blocks_for(letters.len()))?;
        let pieces = blocks.par_chunks_mut(PIECE).enumerate();
        pieces.for_each(|(number, blocks)| {
            let start = number * PIECE * BLOCK;
            let range = start..letters.len().min(start + PIECE * BLOCK);
            let mark = |at: usize, _| blocks[(at - start) / BLOCK][0] |= 1 << (at % BLOCK);
            letters.scan(range, &keys, |run| run, mark);
        });
        let mut len = 0;
        for [marks, before] in blocks.iter_mut() {
            (*before, len) = (len, len + marks.count_ones());
        }
        Ok(Some(Self {
            word_len,
            keys,
            blocks: blocks.into(),
            len: len as usize,
        }))
    }

    /// How many occurrences lie before `position`.
    #[inline(always)]
    pub(super) fn number(&self, position: usize) -> usize {
        let [marks, before] = self.blocks[position / BLOCK];
        (before + (marks & !(u32::MAX << (position % BLOCK))).count_ones()) as usize
    }

    /// The shift to an occurrence within `depth` letters of `position`, if there is one nearby.
    #[inline(always)]
    pub(super) fn shift(&self, position: usize, depth: usize) -> Option<usize> {
        let pair = &self.blocks[position / BLOCK..][..2];
        let marks = (u64::from(pair[1][0]) << BLOCK | u64::from(pair[0][0])) >> (position % BLOCK);
        let shift = marks.trailing_zeros() as usize;
        (marks != 0 && shift + self.word_len <= depth).then_some(shift)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, position: usize) {
        prefetch(&self.blocks, position / BLOCK);
    }
}

fn blocks_for(len: usize) -> usize {
    len / BLOCK + 2
}

impl<L: Letters> Suffixes for (&Places, &L) {
    fn keys(&self) -> RangeInclusive<u64> {
        self.0.keys.clone()
    }

    fn expected(&self) -> usize {
        self.0.len
    }

    fn list(&self, range: Range<usize>, visit: impl FnMut(usize, u64)) {
        self.1.scan(range, &self.0.keys, |run| run, visit);
    }
}

/// The length and the keys of the commonest word that seems to occur at `most` so often.
fn choose_word<L: Letters>(letters: &L, most: usize) -> Option<(usize, RangeInclusive<u64>)> {
    let draws = DRAWS.min(letters.len());
    let draw = |k: usize| letters.key(scramble(k as u64) % letters.len());
    let mut keys: Vec<_> = (0..draws).map(draw).collect();
    // The keys in a run of N only stand in for a word.
    let is_real =
        |same: &&[u64]| same.iter().filter(|&key| key & INEXACT != 0).count() <= same.len() / 8;
    keys.sort_unstable();
    let words_of = |len: u32| {
        let rest = u64::MAX >> (len * L::BITS);
        let letter = |key: u64, k: u32| key << (k * L::BITS) >> (u64::BITS - L::BITS);
        keys.chunk_by(move |a, b| a ^ b <= rest)
            .filter(is_real)
            // A word that overlaps itself comes in clusters.
            .filter(move |same| len == 1 || letter(same[0], 0) != letter(same[0], len - 1))
            .map(move |same| (same.len(), len as usize, same[0] & !rest..=same[0] | rest))
    };
    // Of equally common words the last is taken, which is the shortest.
    let words = (1..=KEY_BITS / L::BITS).rev().flat_map(words_of);
    let counts = draws / WIDEST_SPACING..=draws * most / letters.len().max(1);
    let (_, len, keys) = words
        .filter(|(count, ..)| counts.contains(count))
        .max_by_key(|&(count, ..)| count)?;
    Some((len, keys))
}
