//! Sorts any set of suffixes in place and finds the LCP of each with the one before it.
//!
//! Suffixes are sorted by their keys, and each group that ties is refined by further rounds of
//! two kinds. A round of *letters* sorts the group by the next keys, which is cheap and splits
//! what is merely similar. A round with a *pivot* sorts it by each suffix's side of, and common
//! prefix with, one member chosen at random. That jumps any distance at once, so runs, periods and
//! near-identical copies take O(log n) rounds like everything else.

mod entry;
mod radix;

use std::cmp::Ordering;

use rayon::prelude::*;

pub(crate) use self::entry::Entry;
pub(crate) use self::radix::Suffixes;
use self::radix::{SCRATCH_LEN, distribute, sort_by_key};
use crate::Result;
use crate::compact::{Comparison, Letters};
use crate::pages::Pages;
use crate::progress::Meter;

/// The memory that sorting takes for each suffix: an entry, and a share of the counting tables.
pub(crate) const BYTES_PER_SUFFIX: usize = size_of::<Entry>() + 1;

/// The memory that sorting takes for each thread: scratch space, counters and stack.
pub(crate) const BYTES_PER_THREAD: usize = SCRATCH_LEN * size_of::<Entry>() * 3 / 2;

/// How many entries ahead the text is prefetched.
const LOOKAHEAD: usize = 24;

/// Groups up to this size always take a pivot.
const SMALL_GROUP: usize = 8;

/// What the keys of a sorted group stand for.
#[derive(Clone, Copy, PartialEq)]
enum Round {
    /// The letters after the group's common prefix.
    Letters,
    /// The further letters in common with the pivot: their number for a suffix below the pivot,
    /// and its complement for one above. So keys rise as suffixes do.
    Pivot,
}

/// The key, in a pivot round, of the pivot and of all that `compare` calls equal to it.
const PIVOT: u64 = u64::MAX / 2;

/// Sorts suffixes of `letters` by their first `limit` letters.
pub(crate) struct StringSorter<'a, L, C> {
    pub(crate) letters: &'a L,
    /// An LCP this high is only a lower bound, and such suffixes are in any order.
    pub(crate) limit: usize,
    /// Compares the suffixes at two positions by their first so many letters.
    pub(crate) compare: C,
}

impl<L, C> StringSorter<'_, L, C>
where
    L: Letters,
    C: Fn(usize, usize, usize) -> Comparison + Sync,
{
    /// Sorts `suffixes` at the front of `memory`, which grows if it must. The first entry's LCP is
    /// with the suffix at `predecessor`, or 0.
    pub(crate) fn sort<'a>(
        &self,
        suffixes: &impl Suffixes,
        predecessor: Option<usize>,
        memory: &'a mut Pages<Entry>,
        meter: &Meter,
    ) -> Result<&'a [Entry]> {
        let mut bins = distribute(suffixes, self.letters.len(), memory)?;
        let shares = bins.par_iter_mut().with_max_len(16);
        shares.try_for_each_init(Vec::new, |scratch, bin| {
            self.finish_round(bin, 0, Round::Letters, scratch);
            meter.advance(bin.len())
        })?;

        let (mut previous, mut len) = (predecessor, 0);
        for bin in bins {
            let with_first = |previous| (self.compare)(previous, bin[0].position(), self.limit);
            bin[0].key = previous.map_or(0, |previous| with_first(previous).common as u64);
            previous = bin.last().map(|entry| entry.position());
            len += bin.len();
        }
        Ok(&memory[..len])
    }

    /// Sorts suffixes that share `depth` letters and have their keys for this round. Leaves the
    /// LCP in all but the first.
    fn finish_round(
        &self,
        entries: &mut [Entry],
        depth: usize,
        round: Round,
        scratch: &mut Vec<Entry>,
    ) {
        sort_by_key(entries, scratch);
        let from_pivot = |key: u64| key.min(!key) as usize;
        let (mut start, mut prefetched, mut previous_key) = (0, 1, entries[0].key);
        while start < entries.len() {
            // Only the first round meets suffixes whose text is not in the cache.
            if depth == 0 {
                prefetched = prefetched.max(start + 1);
                while prefetched < entries.len().min(start + LOOKAHEAD) {
                    self.prefetch_if_tied(entries[prefetched - 1], entries[prefetched]);
                    prefetched += 1;
                }
            }
            let key = entries[start].key;
            let ties = entries[start + 1..]
                .iter()
                .take_while(|next| next.key == key);
            let end = start + 1 + ties.count();
            if end - start > 1 {
                let (shared, is_stuck) = match round {
                    Round::Letters => (L::key_len(key), 2 * (end - start) > entries.len()),
                    Round::Pivot => (from_pivot(key), false),
                };
                self.refine(&mut entries[start..end], depth + shared, is_stuck, scratch);
            }
            let lcp = match round {
                Round::Letters => L::key_lcp(previous_key, key),
                Round::Pivot => from_pivot(previous_key).min(from_pivot(key)),
            };
            entries[start].key = (depth + lcp) as u64;
            (start, previous_key) = (end, key);
        }
    }

    /// Sorts two or more suffixes that share `depth` letters, and leaves the LCP in all but the
    /// first. The group `is_stuck` if it is the greater part of a round of letters.
    fn refine(&self, group: &mut [Entry], depth: usize, is_stuck: bool, scratch: &mut Vec<Entry>) {
        if depth >= self.limit {
            return group
                .iter_mut()
                .for_each(|entry| entry.key = self.limit as u64);
        }
        let compare = |a: usize, b: usize| (self.compare)(a + depth, b + depth, self.limit - depth);
        if let [a, b] = group {
            let Comparison { common, order } = compare(a.position(), b.position());
            if order.is_gt() {
                (*a, *b) = (*b, *a);
            }
            b.key = (depth + common) as u64;
        } else if is_stuck || group.len() <= SMALL_GROUP {
            let pivot =
                group[scramble((group[0].position() ^ depth) as u64) % group.len()].position();
            self.set_keys(group, depth, |position| {
                if position == pivot {
                    return PIVOT;
                }
                let Comparison { common, order } = compare(position, pivot);
                match order {
                    Ordering::Less => common as u64,
                    Ordering::Equal => PIVOT,
                    Ordering::Greater => !(common as u64),
                }
            });
            self.finish_round(group, depth, Round::Pivot, scratch);
        } else {
            self.set_keys(group, depth, |position| self.letters.key(position + depth));
            self.finish_round(group, depth, Round::Letters, scratch);
        }
    }

    #[inline(always)]
    fn set_keys(&self, group: &mut [Entry], depth: usize, key: impl Fn(usize) -> u64 + Sync) {
        let set = |entries: &mut [Entry]| {
            for k in 0..entries.len() {
                if let Some(ahead) = entries.get(k + LOOKAHEAD) {
                    self.letters.prefetch(ahead.position() + depth);
                }
                entries[k].key = key(entries[k].position());
            }
        };
        if group.len() > SCRATCH_LEN {
            group.par_chunks_mut(SCRATCH_LEN / 4).for_each(set);
        } else {
            set(group);
        }
    }

    #[inline(always)]
    fn prefetch_if_tied(&self, a: Entry, b: Entry) {
        if a.key == b.key {
            for entry in [a, b] {
                self.letters.prefetch(entry.position() + L::key_len(a.key));
                self.letters.prefetch(entry.position() + L::LINE);
            }
        }
    }
}

/// A number that looks random and depends on `seed` alone (the SplitMix64 finaliser).
#[inline]
pub(crate) fn scramble(seed: u64) -> usize {
    let x = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (x ^ x >> 31) as usize
}
