//! Sorts any set of suffixes in place and finds the LCP of each with the one before it.
//!
//! The suffixes are dealt into [`bins`] by their first letters. A bin fits in cache, and a
//! [`radix`] sort orders it by the next letters; the XOR of two neighbouring keys gives their LCP.
//! What still ties is [`refine`]d by further [`rounds`], or at once by [`anchors`]. Bins are sorted
//! on all threads, and handed on in order as they are finished.

mod anchors;
mod bins;
mod entry;
mod radix;
mod refine;
mod rounds;
mod small;

use std::cmp::Ordering;
use std::mem;
use std::sync::{Mutex, OnceLock};

use rayon::prelude::*;

pub(crate) use self::anchors::Anchors;
pub(crate) use self::bins::Suffixes;
use self::bins::{Bins, deal};
pub(crate) use self::entry::Entry;
use self::entry::Layout;
use self::refine::Scratch;
use self::rounds::Round;
use crate::Result;
use crate::progress::Meter;
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::text::{Comparison, Letters};

/// About how many pairs are compared in one batch.
const BATCH: usize = 512;

/// How the suffixes of a text compare.
pub(crate) trait Order: Sync {
    type Letters: Letters;

    /// Whether whole suffixes are compared. If not, those that agree up to the
    /// [`horizon`](Self::horizon) are left in any order, and their LCP is only a lower bound.
    const IS_TOTAL: bool;

    fn letters(&self) -> &Self::Letters;

    /// The most letters that a comparison reads.
    fn horizon(&self) -> usize;

    fn compare(&self, i: usize, j: usize) -> Comparison;

    /// Compares each pair of suffixes. The `depth` letters before both are known to agree.
    fn compare_batch(&self, pairs: &[(usize, usize)], depth: usize, comparisons: &mut [Comparison]);

    /// The order alone, of two suffixes whose first `depth` letters agree.
    fn order(&self, i: usize, j: usize, depth: usize) -> Ordering {
        self.compare(i + depth, j + depth).order
    }

    fn anchors(&self) -> Option<&Anchors> {
        None
    }

    /// Whether LCPs are to be [`cut`](Self::cut).
    fn has_records(&self) -> bool {
        false
    }

    /// The part of a suffix's LCP that lies in its record.
    fn cut(&self, _position: usize, lcp: usize) -> usize {
        lcp
    }
}

pub(crate) struct StringSorter<O> {
    order: O,
    layout: Layout,
    /// The most entries that one thread sorts through its scratch space.
    cached: usize,
    /// Scratch space that is not in use. There is never more than one for each thread, however
    /// deeply the pieces of a large bin nest.
    spare: Mutex<Vec<Scratch>>,
}

impl<O: Order> StringSorter<O> {
    pub(crate) fn new(order: O) -> Self {
        let layout = Layout::new(order.letters().len());
        Self {
            order,
            layout,
            cached: 1 << 17,
            spare: Mutex::default(),
        }
    }

    /// Lets short texts take the paths of long ones.
    #[cfg(test)]
    pub(crate) fn shrunk(self, key_bits: u32, cached: usize) -> Self {
        Self {
            layout: Layout::with_key_bits(key_bits),
            cached,
            ..self
        }
    }

    /// Sorts `suffixes` into `positions` and `lcp`, which are just long enough.
    pub(crate) fn sort_into<W: Word, L: Word>(
        &self,
        suffixes: &impl Suffixes,
        positions: &mut [W],
        lcp: &mut [L],
        meter: &Meter,
    ) -> Result<()> {
        let mut rank = 0;
        self.sort(
            suffixes,
            None,
            &mut Pages::zeroed(0)?,
            meter,
            &mut |mut sorted| {
                rank += sorted.take(&mut positions[rank..], &mut lcp[rank..]);
                Ok(())
            },
        )
    }

    /// Sorts `suffixes` in `memory`, which grows if it must, and gives them to `sink` in order
    /// while later ones are being sorted. The first one's LCP is with the suffix at `predecessor`,
    /// or 0.
    pub(crate) fn sort(
        &self,
        suffixes: &impl Suffixes,
        predecessor: Option<usize>,
        memory: &mut Pages<Entry>,
        meter: &Meter,
        sink: &mut Sink<'_>,
    ) -> Result<()> {
        let len = self.order.letters().len();
        let Bins { bits, bins } = deal::<O::Letters>(suffixes, len, self.layout, memory, meter)?;
        let lcp = |i, j| self.order.cut(j, self.order.compare(i, j).common);

        // Whichever thread finds the sink free gives it all that is ready, so none ever waits.
        let sorted = vec![OnceLock::new(); bins.len()];
        let outlet = Mutex::new((sink, &sorted[..], predecessor));
        let hand_on = || {
            let Ok(mut outlet) = outlet.try_lock() else {
                return Ok(());
            };
            let (sink, waiting, previous) = &mut *outlet;
            while let Some(&entries) = waiting.first().and_then(OnceLock::<&[Entry]>::get) {
                let later = &mem::take(waiting)[1..];
                sink(Sorted {
                    entries,
                    previous: *previous,
                    layout: self.layout,
                    lcp: &lcp,
                })?;
                *waiting = later;
                *previous = entries.last().map(|&entry| self.layout.position(entry));
            }
            Ok(())
        };
        let round = Round::Letters { depth: 0, bits };
        let bins = bins.into_iter().zip(&sorted).par_bridge();
        bins.try_for_each(|(bin, slot)| {
            self.refine(bin, round, meter)?;
            slot.get_or_init(|| bin);
            hand_on()
        })?;
        hand_on()
    }
}

/// Takes sorted suffixes, until it fails.
pub(crate) type Sink<'a> = dyn FnMut(Sorted<'_>) -> Result<()> + Send + 'a;

/// Suffixes with consecutive ranks, to be taken from the front.
pub(crate) struct Sorted<'a> {
    entries: &'a [Entry],
    previous: Option<usize>,
    layout: Layout,
    /// Of two suffixes, for the few LCPs that are not in the entries.
    lcp: &'a dyn Fn(usize, usize) -> usize,
}

impl Sorted<'_> {
    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Moves as many suffixes as there is room for into `positions` and `lcp`, which are equally
    /// long, and gives their number.
    pub(crate) fn take<W: Word, L: Word>(&mut self, positions: &mut [W], lcp: &mut [L]) -> usize {
        let (layout, taken) = (self.layout, self.entries.len().min(positions.len()));
        let entries;
        (entries, self.entries) = self.entries.split_at(taken);
        let mut previous = self.previous;
        for ((&entry, position), lcp) in entries.iter().zip(positions).zip(lcp) {
            let (i, mut common) = (layout.position(entry), layout.key(entry));
            if common == layout.unknown() {
                common = previous.map_or(0, |previous| (self.lcp)(previous, i));
            }
            (*position, *lcp, previous) = (W::new(i), L::new(common), Some(i));
        }
        self.previous = previous;
        taken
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
