//! Making part of the rank array from a suffix array on disk.

use std::mem;

use rayon::prelude::*;

use super::extent::Reader;
use crate::Result;
use crate::build::buckets::PART;
use crate::progress::Meter;
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;

/// The most regions, and so queues, that the ranks are divided into.
const REGIONS: usize = 256;

/// The queues of all threads together hold one write for so many ranks.
const RANKS_PER_WRITE: usize = 32;

/// The bytes that [`invert`] takes for so many ranks, those included.
pub(super) fn memory_to_invert<W>(ranks: usize) -> usize {
    ranks * size_of::<W>() + ranks / RANKS_PER_WRITE * size_of::<[W; 2]>()
}

/// Sets `ranks` to those of the positions from `start` on, given a suffix array of `len` entries.
pub(super) fn invert<W: Word>(
    mut sa: Reader,
    len: usize,
    start: usize,
    ranks: &mut [W],
    meter: &Meter,
) -> Result<()> {
    let ranks = W::share(ranks);
    // Each thread reads a piece in its turn, and scatters it while the others read theirs.
    let pieces = (0..len).step_by(PART).map(|first_rank| {
        let mut positions = vec![W::zeroed(); PART.min(len - first_rank)];
        sa.fill(&mut positions).map(|()| (first_rank, positions))
    });
    let scatter = |queues: Option<_>, piece: Result<(usize, Vec<W>)>| {
        let (first_rank, positions) = piece?;
        let mut queues = queues.map_or_else(|| Queues::new(ranks), Ok)?;
        queues.extend(&positions, first_rank, start);
        meter.advance(positions.len()).map(|()| Some(queues))
    };
    let unfinished = pieces.par_bridge().try_fold(|| None, scatter);
    unfinished.try_for_each(|queues| {
        queues?.into_iter().for_each(Queues::finish);
        Ok(())
    })
}

/// One thread's writes to the ranks, held back until there are many for one region.
///
/// Writes scattered over gigabytes each wait for the page table, which no prefetch hides.
struct Queues<'a, W: Word> {
    ranks: &'a [W::Shared],
    /// A region has `1 << shift` ranks.
    shift: u32,
    /// Indexes into `ranks` with their values: room for `capacity` of them in each region.
    writes: Pages<[W; 2]>,
    capacity: usize,
    lens: [usize; REGIONS],
}

impl<'a, W: Word> Queues<'a, W> {
    fn new(ranks: &'a [W::Shared]) -> Result<Self> {
        let region = ranks.len().div_ceil(REGIONS).next_power_of_two();
        let regions = ranks.len().div_ceil(region);
        let share = ranks.len() / RANKS_PER_WRITE / rayon::current_num_threads();
        let capacity = (share / regions).max(1);
        Ok(Self {
            ranks,
            shift: region.ilog2(),
            writes: Pages::zeroed(regions * capacity)?,
            capacity,
            lens: [0; REGIONS],
        })
    }

    /// Takes part of the suffix array. The ranks are those of the positions from `start` on.
    fn extend(&mut self, positions: &[W], first_rank: usize, start: usize) {
        const GROUP: usize = 256;
        let (ranks, shift, capacity, writes) =
            (self.ranks, self.shift, self.capacity, &mut self.writes[..]);
        for (group, first_rank) in positions.chunks(GROUP).zip((first_rank..).step_by(GROUP)) {
            // Which positions are wanted cannot be predicted, so no branch asks.
            let (mut hits, mut count) = ([0u8; GROUP], 0);
            for (k, position) in group.iter().enumerate() {
                hits[count] = k as u8;
                count += usize::from(position.get().wrapping_sub(start) < ranks.len());
            }
            for k in hits[..count].iter().map(|&k| usize::from(k)) {
                let index = group[k].get() - start;
                let region = index >> shift;
                let (queue, len) = (
                    &mut writes[region * capacity..][..capacity],
                    &mut self.lens[region],
                );
                prefetch(queue, *len + 16);
                queue[*len] = [index, first_rank + k].map(W::new);
                *len += 1;
                if *len == capacity {
                    flush(&queue[..mem::take(len)], ranks);
                }
            }
        }
    }

    fn finish(self) {
        for (queue, len) in self.writes.chunks(self.capacity).zip(self.lens) {
            flush(&queue[..len], self.ranks);
        }
    }
}

#[inline(never)]
fn flush<W: Word>(writes: &[[W; 2]], ranks: &[W::Shared]) {
    const AHEAD: usize = 48;
    for (k, [index, rank]) in writes.iter().enumerate() {
        prefetch(
            ranks,
            writes.get(k + AHEAD).map_or(0, |[later, _]| later.get()),
        );
        W::store(&ranks[index.get()], rank.get());
    }
}
