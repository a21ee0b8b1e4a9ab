//! Making the rank array from a suffix array on disk.

use std::mem;

use rayon::prelude::*;

use super::extent::{Extent, Reader};
use crate::build::assembly::Ranks;
use crate::build::buckets::PART;
use crate::progress::{Meter, Monitor};
use crate::storage::word::Word;
use crate::system::budget::Budget;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;
use crate::{Error, Result, Stage};

/// The rank array is made in at most this many passes over the suffix array.
const MOST_PASSES: usize = 16;

/// The most regions, and so queues, that the ranks are divided into.
const REGIONS: usize = 256;

/// So many ranks need few entries of the page table, and are written with no queue.
const UNQUEUED: usize = 1 << 27;

/// The queues of all threads together hold one write for so many ranks.
const RANKS_PER_WRITE: usize = 32;

/// The least memory that [`write_ranks`] can do with for a text of `len` letters.
pub(super) fn least_memory<W>(len: usize) -> usize {
    memory_to_invert::<W>(len.div_ceil(MOST_PASSES))
}

/// Finishes `output`. The suffix array is read back, once for each window of positions that `budget`
/// has room for. The ranks are made in `memory` if that is large enough, since new pages must first
/// be cleared.
pub(super) fn write_ranks<W: Word>(
    mut output: Ranks<'_, W>,
    mut memory: Pages<W>,
    budget: Budget,
    monitor: &Monitor,
) -> Result<()> {
    let (_, path) = output.file();
    let sa = Extent::of(&output.sa, path);
    let len = sa.size as usize / size_of::<W>();
    let passes = memory_to_invert::<W>(len)
        .div_ceil(budget.room().max(1))
        .max(1);
    let meter = monitor.start(Stage::Assemble, (len * (passes + 1)) as u64)?;
    let window = len.div_ceil(passes);
    let held = memory_to_invert::<W>(window) + size_of_val(&memory[window.min(memory.len())..]);
    if memory.len() < window || held > budget.room() {
        memory = Pages::zeroed(window)?;
    }
    for start in (0..len).step_by(window.max(1)) {
        let ranks = &mut memory[..window.min(len - start)];
        let (file, path) = output.file();
        // Where locks are mandatory, no other handle may read the file.
        let file = file.try_clone().map_err(Error::io("read", path))?;
        invert(Reader::new(&sa, file)?, len, start, ranks, &meter)?;
        output.extend(ranks, &meter)?;
    }
    output.finish()
}

/// The bytes that [`invert`] takes for so many ranks, those included.
fn memory_to_invert<W>(ranks: usize) -> usize {
    ranks * size_of::<W>() + ranks / RANKS_PER_WRITE * size_of::<[W; 2]>()
}

/// Sets `ranks` to those of the positions from `start` on, given a suffix array of `len` entries.
fn invert<W: Word>(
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
    let scatter = |scatter: Option<_>, piece: Result<(usize, Vec<W>)>| {
        let (first_rank, positions) = piece?;
        let mut scatter = scatter.map_or_else(|| Scatter::new(ranks, UNQUEUED), Ok)?;
        scatter.extend(&positions, first_rank, start);
        meter.advance(positions.len()).map(|()| Some(scatter))
    };
    let unfinished = pieces.par_bridge().try_fold(|| None, scatter);
    unfinished.try_for_each(|scatter| {
        scatter?.into_iter().for_each(Scatter::finish);
        Ok(())
    })
}

/// One thread's writes to the ranks. Each is an index into them and a value.
struct Scatter<'a, W: Word> {
    ranks: &'a [W::Shared],
    queues: Option<Queues<W>>,
}

impl<'a, W: Word> Scatter<'a, W> {
    fn new(ranks: &'a [W::Shared], unqueued: usize) -> Result<Self> {
        let queues = (ranks.len() > unqueued).then(|| Queues::new(ranks.len()));
        let queues = queues.transpose()?;
        Ok(Self { ranks, queues })
    }

    /// Takes part of the suffix array. The ranks are those of the positions from `start` on.
    fn extend(&mut self, positions: &[W], first_rank: usize, start: usize) {
        const GROUP: usize = 1 << 11;
        let mut wanted = [[W::zeroed(); 2]; GROUP];
        for (group, first_rank) in positions.chunks(GROUP).zip((first_rank..).step_by(GROUP)) {
            // Which positions are wanted cannot be predicted, so no branch asks.
            let (mut count, len) = (0, self.ranks.len());
            for (position, rank) in group.iter().zip(first_rank..) {
                let index = position.get().wrapping_sub(start);
                wanted[count] = [W::new(index.min(len)), W::new(rank)];
                count += usize::from(index < len);
            }
            match &mut self.queues {
                None => flush(&wanted[..count], self.ranks),
                Some(queues) => queues.extend(&wanted[..count], self.ranks),
            }
        }
    }

    fn finish(self) {
        if let Some(queues) = self.queues {
            for (queue, len) in queues.writes.chunks(queues.capacity).zip(queues.lens) {
                flush(&queue[..len], self.ranks);
            }
        }
    }
}

/// Writes that are held back until there are many for one region of the ranks.
///
/// Writes scattered over gigabytes each wait for the page table, which no prefetch hides.
struct Queues<W> {
    /// A region has `1 << shift` ranks.
    shift: u32,
    /// Room for `capacity` in each region.
    writes: Pages<[W; 2]>,
    capacity: usize,
    lens: [usize; REGIONS],
}

impl<W: Word> Queues<W> {
    fn new(ranks: usize) -> Result<Self> {
        let region = ranks.div_ceil(REGIONS).next_power_of_two();
        let regions = ranks.div_ceil(region);
        let share = ranks / RANKS_PER_WRITE / rayon::current_num_threads();
        let capacity = (share / regions).max(1);
        Ok(Self {
            shift: region.ilog2(),
            writes: Pages::zeroed(regions * capacity)?,
            capacity,
            lens: [0; REGIONS],
        })
    }

    fn extend(&mut self, wanted: &[[W; 2]], ranks: &[W::Shared]) {
        let (shift, capacity, writes) = (self.shift, self.capacity, &mut self.writes[..]);
        for &write in wanted {
            let region = write[0].get() >> shift;
            let (queue, len) = (
                &mut writes[region * capacity..][..capacity],
                &mut self.lens[region],
            );
            prefetch(queue, *len + 16);
            queue[*len] = write;
            *len += 1;
            if *len == capacity {
                flush(&queue[..mem::take(len)], ranks);
            }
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_gets_its_ranks_with_queues_and_without() {
        let mut sa: Vec<u32> = (0..100_000).collect();
        fastrand::Rng::with_seed(1).shuffle(&mut sa);
        for unqueued in [0, UNQUEUED] {
            let (start, mut ranks) = (7, vec![0u32; 90_001]);
            let mut scatter = Scatter::new(u32::share(&mut ranks), unqueued).unwrap();
            scatter.extend(&sa[..333], 0, start);
            scatter.extend(&sa[333..], 333, start);
            scatter.finish();
            let positions = ranks.iter().map(|rank| sa[rank.get()].get());
            assert!(positions.eq(start..start + ranks.len()));
        }
    }
}
