//! Finding the words that have a copy, with a hash table of the first copy of each.
//!
//! Hashes only say where to look: two words are copies once their letters have been compared. The
//! comparison goes on as far as the two places agree, and the words that it passes are then left
//! out of the table. So a long repeat costs one lookup, however many copies it has.
//!
//! The table holds a share of the hashes at a time, and the text is read once for each share.

use std::ops::RangeInclusive;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;
use rmq_core::prefetch;
use text_index::Pages;

use super::marks::Marks;
use super::words::{Agreement, Letter, Word, Words};
use crate::Result;

/// How the work is cut up. No result depends on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizes {
    /// The most bytes that the table should take.
    pub(crate) table: usize,
    /// The fewest letters that a thread takes at once.
    pub(crate) part: usize,
    /// The words that are hashed before any of them is looked up.
    pub(crate) batch: usize,
    /// The bits of a hash that are used. Tests clear some, so that words collide.
    pub(crate) hash_mask: u64,
}

impl Sizes {
    /// A table of three bytes a letter takes four readings, which cost less than its lookups do.
    pub(crate) fn for_text(len: usize) -> Self {
        Self {
            table: (3 * len).max(32 << 20),
            part: 1 << 17,
            batch: 1 << 11,
            hash_mask: u64::MAX,
        }
    }
}

/// Marks in `later` the start of every word that has a copy before it, and in `any`, if it is
/// given, the start of every word that has a copy.
pub(crate) fn mark_copies<T: Letter>(
    words: &Words<T>,
    sizes: Sizes,
    later: &Marks,
    any: Option<&Marks>,
) -> Result<()> {
    for_each_share(words, sizes, |table| table.fill(later, any))
}

/// Marks in `shared` the start of every one of `words` that is among `others`.
pub(super) fn mark_shared<T: Letter>(
    words: &Words<T>,
    others: &Words<T>,
    sizes: Sizes,
    shared: &Marks,
) -> Result<()> {
    let later = Marks::new(others.text_len());
    for_each_share(others, sizes, |table| {
        table.fill(&later, None) && table.look_up(words, shared)
    })
}

/// Gives `work` an empty table for each share of the hashes. If it finds one too small, as only
/// words chosen for their hashes can make it, the table grows.
fn for_each_share<T: Letter>(
    words: &Words<T>,
    sizes: Sizes,
    work: impl Fn(&Table<T>) -> bool,
) -> Result<()> {
    /// A search for an absent word ends sooner in a table that is nearly empty, if that is cached.
    const ROOMY: usize = 1 << 16;
    let (count, most) = (words.count(), (sizes.table / size_of::<u64>()).max(2));
    let shares = (count + count / 2).div_ceil(most) as u128;
    let mut slots = Pages::<u64>::zeroed((2 * count).max(ROOMY).min(most))?;
    for share in 0..shares {
        let bound = |share: u128| (share << 64) / shares;
        loop {
            let table = Table {
                words,
                sizes,
                hashes: bound(share) as u64..=(bound(share + 1) - 1) as u64,
                start_mask: (words.text_len() as u64 + 1).next_power_of_two() - 1,
                slots: slots.shared(),
            };
            if work(&table) {
                break;
            }
            slots = Pages::zeroed(2 * slots.len())?;
        }
        if share + 1 < shares {
            slots
                .par_chunks_mut(1 << 16)
                .for_each(|slots| slots.fill(0));
        }
    }
    Ok(())
}

/// Words by their hashes, with linear probing. Threads add to it at once, and nothing is removed.
struct Table<'a, T> {
    words: &'a Words<'a, T>,
    sizes: Sizes,
    /// The share of the hashes that it holds.
    hashes: RangeInclusive<u64>,
    /// A slot is 0, or has one more than a word's start in these bits and its tag in the others.
    start_mask: u64,
    slots: &'a [AtomicU64],
}

impl<T: Letter> Table<'_, T> {
    /// Adds the first copy of each word, and marks as [`mark_copies`] does. False if it is full.
    ///
    /// A later copy may get in before the first. The first then passes it on the way to an empty
    /// slot and marks it, so the marks do not depend on the order in which threads come.
    fn fill(&self, later: &Marks, any: Option<&Marks>) -> bool {
        let is_later_copy = |start: usize, limit: usize, other: usize| {
            let Some(Agreement { ours, theirs }) =
                self.words.agreement(start, limit, self.words, other)
            else {
                return false;
            };
            match (other < start, theirs.start == other) {
                (true, _) => later.insert(ours.clone()),
                (false, true) => later.insert(theirs.clone()),
                // On opposite strands the two places approach each other, and may cross.
                (false, false) => {
                    later.insert(theirs.start.max(start.midpoint(other) + 1)..theirs.end)
                }
            }
            if let Some(any) = any {
                any.insert(ours);
                any.insert(theirs);
            }
            other < start
        };
        let has_strands = self.words.has_strands();
        self.for_each(self.words, later, |word, limit| {
            if has_strands
                && word.may_be_palindrome()
                && let Some(any) = any
                && self.words.is_palindrome(word.start)
            {
                any.insert(word.start..word.start + 1);
            }
            self.probe::<true>(word, |other| {
                !later.contains(other) && is_later_copy(word.start, limit, other)
            })
        })
    }

    /// Marks those of `words` that the table holds. False if it is full.
    fn look_up(&self, words: &Words<T>, shared: &Marks) -> bool {
        self.for_each(words, shared, |word, limit| {
            self.probe::<false>(word, |other| {
                let agreement = words.agreement(word.start, limit, self.words, other);
                agreement
                    .map(|agreement| shared.insert(agreement.ours))
                    .is_some()
            })
        })
    }

    /// Visits, on all threads, the words of this share that are not yet `marked`, each with the
    /// end of its thread's part of the text. Stops, and gives false, once `visit` does.
    fn for_each(
        &self,
        words: &Words<T>,
        marked: &Marks,
        visit: impl Fn(Word, usize) -> bool + Sync,
    ) -> bool {
        const AHEAD: usize = 24;
        // Each part starts its hash afresh, from a whole word.
        let part = self.sizes.part.max(words.len.saturating_mul(4));
        // Parts are handed out in order, so that first copies mostly come first.
        let parts = (0..words.text_len()).step_by(part).par_bridge();
        parts.all(|start| {
            let end = words.text_len().min(start.saturating_add(part));
            let mut batch = vec![Word::default(); self.sizes.batch];
            words.scan(start..end, &self.hashes, &mut batch, |batch| {
                let mut count = 0;
                for k in 0..batch.len() {
                    batch[count] = batch[k];
                    count += usize::from(!marked.contains(batch[k].start));
                }
                let batch = &batch[..count];
                let fetch = |word: &Word| prefetch(self.slots, self.home(*word));
                batch.iter().take(AHEAD).for_each(fetch);
                batch.iter().enumerate().all(|(k, &word)| {
                    batch.get(k + AHEAD).inspect(|word| fetch(word));
                    marked.contains(word.start) || visit(word, end)
                })
            })
        })
    }

    /// Asks `is_found` of the start of each word that may equal `word`. If none is, `word` is
    /// added or not. False if the table is full.
    #[inline(always)]
    fn probe<const ADD: bool>(&self, word: Word, is_found: impl Fn(usize) -> bool) -> bool {
        let tag = word.hash & self.sizes.hash_mask & !self.start_mask;
        let mut at = self.home(word);
        for _ in 0..self.slots.len() {
            let mut slot = self.slots[at].load(Relaxed);
            if slot == 0 && ADD {
                let new = tag | (word.start as u64 + 1);
                let exchanged = self.slots[at].compare_exchange(0, new, Relaxed, Relaxed);
                slot = exchanged.unwrap_or_else(|found| found);
            }
            if slot == 0
                || slot & !self.start_mask == tag && is_found((slot & self.start_mask) as usize - 1)
            {
                return true;
            }
            at = if at + 1 == self.slots.len() {
                0
            } else {
                at + 1
            };
        }
        false
    }

    /// The first slot to try. The low bits of a rolling hash are poor, so the high are mixed in.
    #[inline(always)]
    fn home(&self, word: Word) -> usize {
        let hash = word.hash & self.sizes.hash_mask;
        let mixed = (hash ^ hash >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93);
        ((u128::from(mixed) * self.slots.len() as u128) >> 64) as usize
    }
}
