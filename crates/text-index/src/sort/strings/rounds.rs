//! The keys by which suffixes that tie are sorted next.
//!
//! A round of *letters* sorts a group by its next few letters, which is cheap and splits what is
//! merely similar. A round with a *pivot* sorts it by each suffix's side of, and common prefix
//! with, one member. That jumps any distance at once, so near-identical copies take O(log n) rounds
//! like everything else, and a run or a tandem repeat takes one.

use std::cell::Cell;
use std::cmp::Ordering;

use rayon::prelude::*;

use super::entry::Entry;
use super::{Anchors, BATCH, Order, StringSorter, scramble};
use crate::system::prefetch::pipeline;
use crate::text::{Comparison, Letters};

/// Groups up to this size always take a pivot, and wait to be compared in one batch.
pub(super) const SMALL: usize = 12;

/// Suffixes that share so many letters are copies, which a few more letters seldom tell apart.
const COPIES: usize = 128;

/// So many members a period apart show that a group comes from a tandem repeat.
const CHAIN: usize = 6;

/// What the keys of a group stand for.
#[derive(Clone, Copy)]
pub(super) enum Round {
    /// The letters that follow `depth` shared letters and `bits` more shared bits.
    Letters {
        depth: usize,
        bits: u32,
    },
    Pivot,
}

/// What is known of entries whose keys tie.
#[derive(Clone, Copy)]
pub(super) struct Tie {
    /// The letters that they share at least.
    pub(super) depth: usize,
    /// Whether letters have just failed to split them, and so may fail for long.
    pub(super) is_stuck: bool,
}

impl Round {
    /// What it has shown of entries whose keys tie on `common` letters, and that may be most of
    /// those that it sorted.
    #[inline(always)]
    pub(super) fn tie(self, common: usize, is_inexact: bool, is_most: bool) -> Tie {
        let (depth, is_stuck) = match self {
            Self::Letters { depth, .. } if is_inexact => (depth, true),
            Self::Letters { .. } => (common, is_most),
            Self::Pivot => (common, false),
        };
        Tie { depth, is_stuck }
    }
}

impl<O: Order> StringSorter<O> {
    /// The common prefix of two entries with exact keys. If they tie, it is a lower bound.
    #[inline(always)]
    pub(super) fn common(&self, round: Round, a: Entry, b: Entry) -> usize {
        match round {
            Round::Letters { depth, bits } => {
                depth + ((bits + self.layout.common_bits(a, b)) / O::Letters::BITS) as usize
            }
            Round::Pivot => {
                (self.layout.shared_with_pivot(a)).min(self.layout.shared_with_pivot(b))
            }
        }
    }

    /// Gives a group its keys for another round, or else sorts it outright.
    pub(super) fn next_round(&self, entries: &mut [Entry], tie: Tie) -> Option<Round> {
        let (depth, layout) = (tie.depth, self.layout);
        let drawn = scramble(entries[0] ^ depth as u64) % entries.len();
        let pivot = layout.position(entries[drawn]);
        if let Some(anchors) = self.order.anchors()
            && let Some(shift) = anchors.shift(pivot, depth)
        {
            self.sort_by_anchors(entries, anchors, shift);
            return None;
        }
        if depth >= layout.unknown() {
            self.sort_by_comparing(entries, depth);
            return None;
        }
        if let Some((first, period)) = self.chain_through(entries, drawn) {
            self.in_parts(entries, self.cached.div_ceil(8), |part| {
                self.key_by_chains(part, first, period)
            });
        } else if depth >= self.order.horizon() {
            self.sort_by_comparing(entries, depth);
            return None;
        } else if tie.is_stuck || depth >= COPIES {
            self.in_parts(entries, BATCH, |part| self.key_by_pivot(part, pivot, depth));
        } else {
            self.in_parts(entries, BATCH, |part| self.key_by_letters(part, depth));
            return Some(Round::Letters { depth, bits: 0 });
        }
        Some(Round::Pivot)
    }

    fn sort_by_anchors(&self, entries: &mut [Entry], anchors: &Anchors, shift: usize) {
        let layout = self.layout;
        self.in_parts(entries, BATCH, |part| {
            for entry in &mut *part {
                *entry = anchors.after(*entry, shift, layout);
            }
            anchors.rank(part);
        });
        match entries.len() > self.cached {
            true => entries.par_sort_unstable(),
            false => entries.sort_unstable(),
        }
        self.in_parts(entries, BATCH, |part| {
            part.iter().for_each(|&anchor| anchors.prefetch_lcp(anchor));
            anchors.settle(part, shift, usize::MAX, layout)
        });
    }

    fn key_by_letters(&self, entries: &mut [Entry], depth: usize) {
        let (letters, layout) = (self.order.letters(), self.layout);
        let entries = Cell::from_mut(entries).as_slice_of_cells();
        let fetch = |entry: &Cell<Entry>| letters.prefetch(layout.position(entry.get()) + depth);
        pipeline(entries, fetch, |_, entry| {
            let position = layout.position(entry.get());
            entry.set(layout.by_letters(position, letters.key(position + depth), 0));
        });
    }

    fn key_by_pivot(&self, entries: &mut [Entry], pivot: usize, depth: usize) {
        let layout = self.layout;
        let pair = |&entry: &Entry| (layout.position(entry) + depth, pivot + depth);
        let pairs: Vec<_> = entries.iter().map(pair).collect();
        for (entry, comparison) in entries.iter_mut().zip(self.compare(&pairs, depth)) {
            *entry = layout.by_pivot(layout.position(*entry), comparison.after(depth));
        }
    }

    /// If the entry at `drawn` is in a long tandem repeat: the group's first suffix there, and the
    /// period.
    fn chain_through(&self, entries: &[Entry], drawn: usize) -> Option<(usize, usize)> {
        let position = |k: usize| self.layout.position(entries[k]);
        let gap = |k: usize| position(k + 1).wrapping_sub(position(k));
        let start = drawn.min(entries.len().checked_sub(CHAIN)?);
        let period = gap(start);
        let is_even = (1..CHAIN - 1).all(|k| gap(start + k) == period);
        if !O::IS_TOTAL || !is_even || period > self.order.letters().len() {
            return None;
        }
        let repeated = self
            .order
            .compare(position(start), position(start + 1))
            .common;
        (repeated >= (CHAIN - 2) * period).then(|| {
            let before = (0..start).rev().take_while(|&k| gap(k) == period).count();
            (position(start - before), period)
        })
    }

    /// As [`key_by_pivot`](Self::key_by_pivot), with a few comparisons for each tandem repeat.
    ///
    /// Each suffix of a repeat agrees with its first one to the repeat's end, and leaves it on the
    /// same side. How the first compares with the pivot then settles nearly all.
    fn key_by_chains(&self, entries: &mut [Entry], pivot: usize, period: usize) {
        let layout = self.layout;
        let mut entries = entries.iter_mut().peekable();
        while let Some(entry) = entries.next() {
            let first = layout.position(*entry);
            let with_pivot = self.order.compare(first, pivot);
            *entry = layout.by_pivot(first, with_pivot);
            let (mut position, mut with_first) = (first + period, None);
            while let Some(entry) = entries.next_if(|entry| layout.position(**entry) == position) {
                let with_first =
                    with_first.get_or_insert_with(|| self.order.compare(position, first));
                let comparison = match with_first.common.cmp(&with_pivot.common) {
                    Ordering::Less => *with_first,
                    Ordering::Equal => self.order.compare(position, pivot),
                    Ordering::Greater => with_pivot,
                };
                *entry = layout.by_pivot(position, comparison);
                let Some(common) = with_first.common.checked_sub(period) else {
                    break;
                };
                (position, with_first.common) = (position + period, common);
            }
        }
    }

    /// Past the horizon, the order of two suffixes costs far less than their common prefix. So that
    /// is found for neighbours only.
    fn sort_by_comparing(&self, entries: &mut [Entry], depth: usize) {
        let layout = self.layout;
        let order = |&a: &Entry, &b: &Entry| {
            self.order
                .order(layout.position(a), layout.position(b), depth)
        };
        match entries.len() > self.cached {
            true => entries.par_sort_unstable_by(order),
            false => entries.sort_unstable_by(order),
        }
        self.in_parts(entries, BATCH, |part| {
            for entry in &mut *part {
                *entry = layout.with_lcp(*entry, usize::MAX);
            }
            self.compare_neighbours(part, depth);
        });
    }

    /// Finds the unknown LCPs, but for the first entry's. The entries share `depth` letters.
    pub(super) fn compare_neighbours(&self, entries: &mut [Entry], depth: usize) {
        let layout = self.layout;
        let mut next = 1;
        while next < entries.len() {
            let is_unknown = |&k: &usize| layout.key(entries[k]) == layout.unknown();
            let unknown: Vec<_> = (next..entries.len())
                .filter(is_unknown)
                .take(BATCH)
                .collect();
            let suffix = |k: usize| layout.position(entries[k]) + depth;
            let pairs: Vec<_> = unknown
                .iter()
                .map(|&k| (suffix(k - 1), suffix(k)))
                .collect();
            for (&k, comparison) in unknown.iter().zip(self.compare(&pairs, depth)) {
                let lcp = comparison.after(depth).common;
                let lcp = self.order.cut(layout.position(entries[k]), lcp);
                entries[k] = layout.with_lcp(entries[k], lcp);
            }
            next = unknown
                .get(BATCH - 1)
                .map_or(entries.len(), |last| last + 1);
        }
    }

    pub(super) fn compare(&self, pairs: &[(usize, usize)], depth: usize) -> Vec<Comparison> {
        let mut comparisons = vec![Comparison::SAME; pairs.len()];
        self.order.compare_batch(pairs, depth, &mut comparisons);
        comparisons
    }

    /// Works through `entries` so many at a time, on all threads if they are too many for one.
    fn in_parts(
        &self,
        entries: &mut [Entry],
        len: usize,
        work: impl Fn(&mut [Entry]) + Sync + Send,
    ) {
        match entries.len() > self.cached {
            true => entries.par_chunks_mut(len).for_each(work),
            false => entries.chunks_mut(len).for_each(work),
        }
    }
}
