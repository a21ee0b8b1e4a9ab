//! Sorting entries by their integer keys, highest digit first.

use std::mem;
use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use super::Entry;
use crate::Result;
use crate::system::pages::Pages;

/// The longest slice that is sorted through scratch space, which so takes at most 1 MiB a thread.
pub(super) const SCRATCH_LEN: usize = 1 << 16;

/// The longest slice that is left to insertion sort.
const INSERTION_LEN: usize = 24;

/// Some suffixes, which can be listed more than once and by several threads.
pub(crate) trait Suffixes: Sync {
    /// Holds all their keys.
    fn keys(&self) -> RangeInclusive<u64>;

    /// About how many there are.
    fn expected(&self) -> usize;

    /// Visits the position and key of those that start in `range`.
    fn list(&self, range: Range<usize>, visit: impl FnMut(usize, u64));
}

/// The leading bits in which the keys of a range differ.
#[derive(Clone, Copy)]
struct Digit {
    first: u64,
    shift: u32,
    values: usize,
}

impl Digit {
    fn new(keys: RangeInclusive<u64>, bits: u32) -> Self {
        let span = keys.end() - keys.start();
        let shift = (u64::BITS - span.leading_zeros()).saturating_sub(bits.max(1));
        Self {
            first: *keys.start(),
            shift,
            values: (span >> shift) as usize + 1,
        }
    }

    #[inline(always)]
    fn of(self, key: u64) -> usize {
        ((key - self.first) >> self.shift) as usize
    }
}

/// Fills `entries` with `suffixes` in the order of their keys' first digit, and gives the bins.
///
/// They are listed twice, to count and to place them, so that they take no memory but their own.
pub(super) fn distribute<'a>(
    suffixes: &impl Suffixes,
    text_len: usize,
    entries: &'a mut Pages<Entry>,
) -> Result<Vec<&'a mut [Entry]>> {
    let bits = (suffixes.expected() / 2048).max(1).ilog2().min(14);
    let digit = Digit::new(suffixes.keys(), bits);
    let stripes = (text_len / 4096).clamp(1, (8 * rayon::current_num_threads()).min(64));
    let stripe = |k: usize| text_len * k / stripes..text_len * (k + 1) / stripes;

    let count = |k| {
        let mut counts = vec![0usize; digit.values];
        suffixes.list(stripe(k), |_, key| counts[digit.of(key)] += 1);
        counts
    };
    let counts: Vec<Vec<usize>> = (0..stripes).into_par_iter().map(count).collect();
    let total = counts.iter().flatten().sum();
    if entries.len() < total {
        // Pages cost nothing until written: not the spare ones, nor the new beside the old.
        *entries = Pages::zeroed(total + total / 16)?;
    }

    let mut places: Vec<_> = counts
        .iter()
        .map(|_| Vec::with_capacity(digit.values))
        .collect();
    let mut rest = &mut entries[..total];
    for value in 0..digit.values {
        for (places, counts) in places.iter_mut().zip(&counts) {
            places.push(take_front(&mut rest, counts[value]).iter_mut());
        }
    }
    places
        .into_par_iter()
        .enumerate()
        .for_each(|(k, mut places)| {
            suffixes.list(stripe(k), |position, key| {
                let place = places[digit.of(key)].next();
                *place.expect("both listings are the same") = Entry::new(key, position);
            });
        });

    let mut rest = &mut entries[..total];
    let sizes = (0..digit.values).map(|value| counts.iter().map(|counts| counts[value]).sum());
    let bins = sizes.filter(|&size| size > 0);
    Ok(bins.map(|size| take_front(&mut rest, size)).collect())
}

fn take_front<'a>(entries: &mut &'a mut [Entry], len: usize) -> &'a mut [Entry] {
    entries.split_off_mut(..len).expect("the counts add up")
}

/// Sorts `entries` by key.
#[inline]
pub(super) fn sort_by_key(entries: &mut [Entry], scratch: &mut Vec<Entry>) {
    if entries.len() > SCRATCH_LEN {
        return entries.par_sort_unstable_by_key(|entry| entry.key);
    }
    if entries.len() > INSERTION_LEN {
        sort_roughly(entries, scratch);
    }
    for next in 1..entries.len() {
        let (entry, mut place) = (entries[next], next);
        while place > 0 && entries[place - 1].key > entry.key {
            entries[place] = entries[place - 1];
            place -= 1;
        }
        entries[place] = entry;
    }
}

/// Brings every entry within [`INSERTION_LEN`] of its place.
fn sort_roughly(entries: &mut [Entry], scratch: &mut Vec<Entry>) {
    let extremes = |(min, max): (u64, u64), entry: &Entry| (min.min(entry.key), max.max(entry.key));
    let (min, max) = entries.iter().fold((u64::MAX, 0), extremes);
    if min == max {
        return;
    }
    let digit = Digit::new(min..=max, (entries.len().ilog2() + 2).min(14));
    let mut next = vec![0u32; digit.values];
    for entry in &*entries {
        next[digit.of(entry.key)] += 1;
    }
    let (mut start, mut long_bins) = (0, Vec::new());
    for next in &mut next {
        let count = mem::replace(next, start as u32) as usize;
        if count > INSERTION_LEN {
            long_bins.push(start..start + count);
        }
        start += count;
    }
    scratch.clear();
    scratch.extend_from_slice(entries);
    for &entry in &*scratch {
        let next = &mut next[digit.of(entry.key)];
        entries[*next as usize] = entry;
        *next += 1;
    }
    drop(next);
    for bin in long_bins {
        sort_roughly(&mut entries[bin], scratch);
    }
}
