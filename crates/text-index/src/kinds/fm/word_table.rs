//! The ranks of every word of a few bases, which stand in for a search's first steps.
//!
//! The table is not stored. It is made once so many patterns have come that it would have paid.

use std::ops::Range;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::FmIndex;
use super::bwt::{Bwt, ROOT, Stride, with_stride};
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;
use crate::text::StoredText;
use crate::text::two_bit::{BASES, pack_eight};

/// That table takes 128 MiB.
const LONGEST_WORD: u32 = 12;

/// Making so many entries takes as long as the table saves on one pattern.
const ENTRIES_PER_PATTERN: usize = 16;

/// An entry is a first rank above so many bits for a count, which are all ones if it is too large.
const COUNT_BITS: u32 = 24;
const TOO_MANY: usize = (1 << COUNT_BITS) - 1;

pub(super) struct LazyWordTable {
    /// 0 if the text is too short for a table, or not DNA.
    word_len: u32,
    patterns: AtomicUsize,
    table: OnceLock<Option<WordTable>>,
}

impl LazyWordTable {
    pub(super) fn new(text: &StoredText) -> Self {
        let word_len = match text {
            StoredText::Dna(_) => (text.len().max(1).ilog2() / 2).saturating_sub(2),
            StoredText::Bytes(_) => 0,
        };
        Self {
            word_len: word_len.min(LONGEST_WORD),
            patterns: AtomicUsize::new(0),
            table: OnceLock::new(),
        }
    }

    /// The table to use for the next `patterns`, if any.
    pub(super) fn get(&self, index: &FmIndex, patterns: usize) -> Option<&WordTable> {
        if let Some(table) = self.table.get() {
            return table.as_ref();
        }
        let seen = self.patterns.fetch_add(patterns, Relaxed) + patterns;
        let pays = self.word_len > 0 && seen >= 4usize.pow(self.word_len) / ENTRIES_PER_PATTERN;
        let make =
            || with_stride!(index, stride => WordTable::new(&index.bwt, stride, self.word_len));
        pays.then(|| self.table.get_or_init(make))?.as_ref()
    }
}

pub(super) struct WordTable {
    pub(super) word_len: usize,
    entries: Pages<u64>,
}

impl WordTable {
    /// Gives `None` if there is no room, since searches do without.
    #[inline(always)]
    fn new(bwt: &Bwt, stride: impl Stride, word_len: u32) -> Option<Self> {
        let entry =
            |ranks: Range<usize>| (ranks.start << COUNT_BITS | ranks.len().min(TOO_MANY)) as u64;
        let mut table = Self {
            word_len: word_len as usize,
            entries: Pages::zeroed(4usize.pow(word_len)).ok()?,
        };
        let entries = &mut table.entries[..];
        entries[..4].copy_from_slice(&BASES.map(|base| entry(bwt.start(base))));
        // Words grow to the left, so that each pass reads the BWT once and in order.
        for len in 1..word_len {
            let words = 4usize.pow(len);
            for word in 0..words {
                let ranks = unpack(entries[word]).unwrap_or_else(|| search(bwt, word, len));
                for (code, base) in BASES.into_iter().enumerate() {
                    // In DNA a base is one edge from the root.
                    let (_, longer) = stride.towards(base, ROOT, ranks.clone());
                    entries[code * words + word] = entry(longer);
                }
            }
        }
        Some(table)
    }

    /// The number of the word that `pattern` ends with, whose entry it starts to fetch.
    #[inline(always)]
    pub(super) fn last_word(&self, pattern: &[u8]) -> Option<usize> {
        let letters = match pattern.last_chunk::<16>() {
            Some(&letters) => letters,
            None if pattern.len() < self.word_len => return None,
            None => {
                let mut letters = [BASES[0]; 16];
                letters[16 - pattern.len()..].copy_from_slice(pattern);
                letters
            }
        };
        let [first, second] = bytemuck::cast(letters);
        let bases = usize::from(pack_eight(first)?) << 16 | usize::from(pack_eight(second)?);
        let word = bases & ((1 << (2 * self.word_len)) - 1);
        prefetch(&self.entries, word);
        Some(word)
    }

    #[inline(always)]
    pub(super) fn ranks(&self, word: usize) -> Option<Range<usize>> {
        unpack(self.entries[word])
    }
}

#[inline(always)]
fn unpack(entry: u64) -> Option<Range<usize>> {
    let (start, count) = ((entry >> COUNT_BITS) as usize, entry as usize & TOO_MANY);
    (count < TOO_MANY).then_some(start..start + count)
}

/// The ranks of a word of `len` bases, without the table.
#[cold]
fn search(bwt: &Bwt, word: usize, len: u32) -> Range<usize> {
    let base = |place: u32| BASES[word >> (2 * place) & 3];
    (1..len).fold(bwt.start(base(0)), |ranks, k| bwt.step(ranks, base(k)))
}
