//! Sorts any set of suffixes in place and finds the LCP of each with the one before it.
//!
//! Suffixes are sorted by their keys, and each group that ties is refined by further rounds of
//! two kinds. A round of *letters* sorts the group by the next keys, which is cheap and splits
//! what is merely similar. A round with a *pivot* sorts it by each suffix's side of, and common
//! prefix with, one member. That jumps any distance at once, so runs, periods and
//! near-identical copies take O(log n) rounds like everything else.

mod entry;
mod radix;

use std::ops::Range;
use std::{iter, mem};

use rayon::prelude::*;

pub(crate) use self::entry::Entry;
pub(crate) use self::radix::Suffixes;
use self::radix::{SCRATCH_LEN, distribute, sort_by_key};
use crate::Result;
use crate::progress::Meter;
use crate::system::pages::Pages;
use crate::system::prefetch::pipeline;
use crate::text::{Comparison, Letters};

/// The memory that sorting takes for each suffix: an entry, and a share of the counting tables.
pub(crate) const BYTES_PER_SUFFIX: usize = size_of::<Entry>() + 1;

/// Groups up to this size always take a pivot, and wait to be compared in one batch.
const SMALL_GROUP: usize = 12;

/// About how many pairs are compared in one batch.
const BATCH: usize = 512;

/// What the keys of a sorted group stand for.
#[derive(Clone, Copy, PartialEq)]
enum Round {
    /// The letters after the group's common prefix.
    Letters,
    /// The further letters in common with the pivot: their number for a suffix below the pivot,
    /// and its complement for one above. So keys rise as suffixes do.
    Pivot,
}

/// The key, in a pivot round, of the pivot and of all that compares equal to it.
const PIVOT: u64 = u64::MAX / 2;

/// Entries of a bin that tie so far.
struct Group {
    range: Range<usize>,
    /// The letters that they are known to share.
    depth: usize,
    /// Their LCP with the entry before them.
    lcp: usize,
}

/// Sorts suffixes of `letters` by their first `limit` letters.
pub(crate) struct StringSorter<'a, L, C> {
    pub(crate) letters: &'a L,
    /// An LCP this high is only a lower bound, and such suffixes are in any order.
    pub(crate) limit: usize,
    /// Compares the suffixes at each pair of positions, by `limit` letters at least. It is told how
    /// many letters before every pair agree.
    pub(crate) compare_batch: C,
}

impl<L, C> StringSorter<'_, L, C>
where
    L: Letters,
    C: Fn(&[(usize, usize)], usize, &mut [Comparison]) + Sync,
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
            let whole = Group {
                range: 0..bin.len(),
                depth: 0,
                lcp: 0,
            };
            let mut small = Vec::new();
            self.refine_large(bin, whole, Round::Letters, &mut small, scratch);
            self.refine_small(bin, &mut small, scratch);
            meter.advance(bin.len())
        })?;

        let (mut previous, mut len) = (predecessor, 0);
        for bin in bins {
            if let Some(previous) = previous {
                bin[0].key = self.compare(&[(previous, bin[0].position())], 0)[0].common as u64;
            }
            previous = bin.last().map(|entry| entry.position());
            len += bin.len();
        }
        Ok(&memory[..len])
    }

    /// Sorts a group that has its keys for `round`, but for some `small` groups left waiting.
    fn refine_large(
        &self,
        bin: &mut [Entry],
        group: Group,
        round: Round,
        small: &mut Vec<Group>,
        scratch: &mut Vec<Entry>,
    ) {
        let len = group.range.len();
        let mut ties = Ties::new(bin, group, round, scratch);
        while let Some(tie) = ties.next::<L>(bin, self.limit) {
            if tie.range.len() <= SMALL_GROUP {
                small.push(tie);
                if 2 * small.len() >= BATCH {
                    self.refine_small(bin, small, scratch);
                }
                continue;
            }
            // Letters that have just failed to halve a group may fail for long.
            let is_stuck = round == Round::Letters && 2 * tie.range.len() > len;
            let next = if is_stuck {
                Round::Pivot
            } else {
                Round::Letters
            };
            self.set_keys(&mut bin[tie.range.clone()], tie.depth, next);
            self.refine_large(bin, tie, next, small, scratch);
        }
    }

    /// Sorts small groups side by side, so that their cache misses overlap. Each one's first entry
    /// is its pivot.
    fn refine_small(&self, bin: &mut [Entry], groups: &mut Vec<Group>, scratch: &mut Vec<Entry>) {
        let mut pairs = Vec::new();
        while let Some(least_depth) = groups.iter().map(|group| group.depth).min() {
            pairs.clear();
            for Group { range, depth, .. } in &*groups {
                let mut suffixes = bin[range.clone()]
                    .iter()
                    .map(|entry| entry.position() + depth);
                let pivot = suffixes.next().expect("a group is not empty");
                pairs.extend(suffixes.map(|suffix| (suffix, pivot)));
            }
            let mut comparisons = self.compare(&pairs, least_depth).into_iter();
            for group in mem::replace(groups, Vec::with_capacity(groups.len())) {
                let entries = &mut bin[group.range.clone()];
                entries[0].key = PIVOT;
                for (entry, comparison) in entries[1..].iter_mut().zip(&mut comparisons) {
                    entry.key = pivot_key(comparison);
                }
                let mut ties = Ties::new(bin, group, Round::Pivot, scratch);
                groups.extend(iter::from_fn(|| ties.next::<L>(bin, self.limit)));
            }
        }
    }

    /// Gives entries that share `depth` letters their keys for a round.
    fn set_keys(&self, entries: &mut [Entry], depth: usize, round: Round) {
        let suffix = |entry: &Entry| entry.position() + depth;
        let pivot = suffix(&entries[scramble(suffix(&entries[0]) as u64) % entries.len()]);
        let set = |entries: &mut [Entry]| match round {
            Round::Letters => {
                let suffixes: Vec<_> = entries.iter().map(suffix).collect();
                let fetch = |&suffix: &usize| self.letters.prefetch(suffix);
                pipeline(&suffixes, fetch, |k, &suffix| {
                    entries[k].key = self.letters.key(suffix)
                });
            }
            Round::Pivot => {
                let pairs: Vec<_> = entries.iter().map(|entry| (suffix(entry), pivot)).collect();
                for (entry, comparison) in entries.iter_mut().zip(self.compare(&pairs, depth)) {
                    entry.key = pivot_key(comparison);
                }
            }
        };
        if entries.len() > SCRATCH_LEN {
            entries.par_chunks_mut(BATCH).for_each(set);
        } else {
            entries.chunks_mut(BATCH).for_each(set);
        }
    }

    fn compare(&self, pairs: &[(usize, usize)], depth: usize) -> Vec<Comparison> {
        let mut comparisons = vec![Comparison::SAME; pairs.len()];
        (self.compare_batch)(pairs, depth, &mut comparisons);
        comparisons
    }
}

/// Ends a round: sorts a group by its keys, and walks through it for the groups that still tie.
/// An entry that ties with no other is in its place, and is given its LCP.
struct Ties {
    /// The part not yet walked.
    rest: Group,
    round: Round,
}

impl Ties {
    #[inline(always)]
    fn new(bin: &mut [Entry], group: Group, round: Round, scratch: &mut Vec<Entry>) -> Self {
        sort_by_key(&mut bin[group.range.clone()], scratch);
        Self { rest: group, round }
    }

    #[inline(always)]
    fn next<L: Letters>(&mut self, bin: &mut [Entry], limit: usize) -> Option<Group> {
        let from_pivot = |key: u64| key.min(!key) as usize;
        let bin = &mut bin[..self.rest.range.end];
        loop {
            let (start, lcp, depth) = (self.rest.range.start, self.rest.lcp, self.rest.depth);
            let key = bin.get(start)?.key;
            let end = start
                + 1
                + bin[start + 1..]
                    .iter()
                    .take_while(|next| next.key == key)
                    .count();
            let next_key = bin.get(end).map_or(key, |next| next.key);
            let (within, with_next) = match self.round {
                Round::Letters => (L::key_len(key), L::key_lcp(key, next_key)),
                Round::Pivot => (from_pivot(key), from_pivot(key).min(from_pivot(next_key))),
            };
            (self.rest.range.start, self.rest.lcp) = (end, depth + with_next);
            if end - start > 1 {
                if depth + within < limit {
                    return Some(Group {
                        range: start..end,
                        depth: depth + within,
                        lcp,
                    });
                }
                bin[start..end]
                    .iter_mut()
                    .for_each(|entry| entry.key = limit as u64);
            }
            bin[start].key = lcp as u64;
        }
    }
}

#[inline(always)]
fn pivot_key(comparison: Comparison) -> u64 {
    let common = comparison.common as u64;
    // In the order of `Ordering`: a table, since the order cannot be predicted.
    [common, PIVOT, !common][(comparison.order as isize + 1) as usize]
}

/// A number that looks random and depends on `seed` alone (the SplitMix64 finaliser).
#[inline]
pub(crate) fn scramble(seed: u64) -> usize {
    let x = seed.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    (x ^ x >> 31) as usize
}
