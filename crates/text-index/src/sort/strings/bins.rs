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
use crate::text::{KEY_BITS, Letters};

/// The mean size of a bin to aim for.
const BIN: usize = 1 << 14;

/// Up to so many bins cost no more to fill than a few. They are made smaller, since in a skewed text
/// some are far above the mean.
const CHEAP_BINS: usize = 1 << 11;
const SMALL_BIN: usize = 1 << 12;

/// Writing to more bins than this at once misses the cache on every write.
const MOST_BINS: usize = 1 << 14;

/// The most bins if nearly all of them stay empty.
const MOST_SPARSE_BINS: usize = 1 << 16;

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

/// The values that the first bits of some keys take. Each is a bin.
#[derive(Clone, Copy)]
struct Prefixes {
    bits: u32,
    first: u64,
    len: usize,
}

impl Prefixes {
    /// Takes as many bits as divide `keys` into about so many bins.
    fn new(keys: RangeInclusive<u64>, bins: usize) -> Self {
        let wanted = bins.ilog2() + (keys.end() - keys.start()).leading_zeros();
        let bits = wanted.min(KEY_BITS - MOST_KEY_BITS);
        let [first, last] = [keys.start(), keys.end()].map(|key| key >> (u64::BITS - bits));
        Self {
            bits,
            first,
            len: (last - first) as usize + 1,
        }
    }

    #[inline(always)]
    fn bin_of(self, key: u64) -> usize {
        ((key >> (u64::BITS - self.bits)) - self.first) as usize
    }
}

/// Lists `suffixes` twice, to count and to place them, so that they take no memory but their own.
/// `memory` grows if it must.
pub(super) fn deal<'a, L: Letters>(
    suffixes: &impl Suffixes,
    text_len: usize,
    layout: Layout,
    memory: &'a mut Pages<Entry>,
    meter: &Meter,
) -> Result<Bins<'a>> {
    let stripes = (text_len / 4096).clamp(1, (4 * rayon::current_num_threads()).min(64));
    let stripe = |k: usize| text_len * k / stripes..text_len * (k + 1) / stripes;
    let count = |prefixes: Prefixes| {
        let count_stripe = |k| {
            let mut counts = vec![0usize; prefixes.len];
            let tally = &mut counts[..];
            suffixes.list(stripe(k), move |_, key| tally[prefixes.bin_of(key)] += 1);
            meter.advance(0).map(|()| counts)
        };
        (0..stripes)
            .into_par_iter()
            .map(count_stripe)
            .collect::<Result<Vec<_>>>()
    };
    let wanted = (suffixes.expected() / BIN)
        .max(CHEAP_BINS.min(suffixes.expected() / SMALL_BIN))
        .clamp(2, MOST_BINS);
    let mut prefixes = Prefixes::new(suffixes.keys(), wanted);
    let mut places = count(prefixes)?;
    // Most alphabets use few of the values of a byte.
    let is_used = |&bin: &usize| places.iter().any(|counts| counts[bin] > 0);
    if L::BITS == u8::BITS && (0..prefixes.len).filter(is_used).count() < wanted / 8 {
        prefixes = Prefixes::new(suffixes.keys(), MOST_SPARSE_BINS.min(64 * wanted));
        places = count(prefixes)?;
    }

    let (mut total, mut sizes) = (0, Vec::new());
    for bin in 0..prefixes.len {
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

    let (shared, bits) = (Entry::share(memory), prefixes.bits);
    let place = |(k, mut places): (usize, Vec<usize>)| {
        let places = &mut places[..];
        suffixes.list(
            stripe(k),
            #[inline(always)]
            move |position, key| {
                let place = &mut places[prefixes.bin_of(key)];
                // The processor follows far fewer streams of writes than there are bins.
                prefetch(shared, *place + 8);
                Entry::store(
                    &shared[*place],
                    layout.by_letters(position, key, bits) as usize,
                );
                *place += 1;
            },
        );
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
