//! Dealing suffixes into bins by their first few letters, so that each bin fits in cache.

use std::mem;
use std::ops::{Range, RangeInclusive};

use rayon::prelude::*;

use super::entry::{Entry, Layout, MOST_KEY_BITS};
use crate::Result;
use crate::progress::Meter;
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;
use crate::text::KEY_BITS;

/// The mean size of a bin to aim for.
const BIN: usize = 1 << 13;

/// Writing to more bins than this at once misses the cache on every write.
const MOST_BINS: usize = 1 << 14;

/// Some suffixes, which can be listed more than once and by several threads.
pub(crate) trait Suffixes: Sync {
    /// Holds all their keys.
    fn keys(&self) -> RangeInclusive<u64>;

    /// About how many there are.
    fn expected(&self) -> usize;

    /// Visits in text order the position and key of those that start in `range`.
    fn list(&self, range: Range<usize>, visit: impl FnMut(usize, u64));
}

/// Suffixes in the order of their keys' first bits, and in text order where those tie.
pub(super) struct Bins<'a> {
    /// How many bits. The entries hold the ones that follow.
    pub(super) bits: u32,
    /// None is empty.
    pub(super) bins: Vec<&'a mut [Entry]>,
}

/// Lists `suffixes` twice, to count and to place them, so that they take no memory but their own.
/// `memory` grows if it must.
pub(super) fn deal<'a>(
    suffixes: &impl Suffixes,
    text_len: usize,
    layout: Layout,
    memory: &'a mut Pages<Entry>,
    meter: &Meter,
) -> Result<Bins<'a>> {
    let (first, last) = suffixes.keys().into_inner();
    let wanted = (suffixes.expected() / BIN).clamp(2, MOST_BINS).ilog2();
    let bits = (wanted + (last - first).leading_zeros()).min(KEY_BITS - MOST_KEY_BITS);
    let bin_of =
        move |key: u64| ((key >> (u64::BITS - bits)) - (first >> (u64::BITS - bits))) as usize;
    let stripes = (text_len / 4096).clamp(1, (8 * rayon::current_num_threads()).min(64));
    let stripe = |k: usize| text_len * k / stripes..text_len * (k + 1) / stripes;

    let count = |k| {
        let mut counts = vec![0usize; bin_of(last) + 1];
        suffixes.list(stripe(k), |_, key| counts[bin_of(key)] += 1);
        meter.advance(0).map(|()| counts)
    };
    let mut places: Vec<Vec<usize>> = (0..stripes)
        .into_par_iter()
        .map(count)
        .collect::<Result<_>>()?;
    let (mut total, mut sizes) = (0, Vec::new());
    for bin in 0..=bin_of(last) {
        let start = total;
        for places in &mut places {
            let count = mem::replace(&mut places[bin], total);
            total += count;
        }
        sizes.extend((total > start).then_some(total - start));
    }
    if memory.len() < total {
        // Pages cost nothing until written: not the spare ones, nor the new beside the old.
        *memory = Pages::zeroed(total + total / 16)?;
    }

    let shared = Entry::share(memory);
    let place = |(k, mut places): (usize, Vec<usize>)| {
        let places = &mut places[..];
        suffixes.list(stripe(k), move |position, key| {
            let place = &mut places[bin_of(key)];
            // The processor follows far fewer streams of writes than there are bins.
            prefetch(shared, *place + 8);
            Entry::store(
                &shared[*place],
                layout.by_letters(position, key, bits) as usize,
            );
            *place += 1;
        });
        meter.advance(0)
    };
    places.into_par_iter().enumerate().try_for_each(place)?;

    let mut rest = &mut memory[..];
    let bins = sizes
        .into_iter()
        .filter_map(|size| rest.split_off_mut(..size));
    Ok(Bins {
        bits,
        bins: bins.collect(),
    })
}
