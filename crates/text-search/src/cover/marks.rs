//! A set of positions that threads add to.

use std::iter;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// A bit for each position.
pub(crate) struct Marks(Vec<AtomicU64>);

impl Marks {
    pub(crate) fn new(len: usize) -> Self {
        Self(
            iter::repeat_with(AtomicU64::default)
                .take(len / 64 + 1)
                .collect(),
        )
    }

    #[inline(always)]
    pub(crate) fn contains(&self, position: usize) -> bool {
        self.0[position / 64].load(Relaxed) >> (position % 64) & 1 != 0
    }

    pub(crate) fn insert(&self, positions: Range<usize>) {
        let mut start = positions.start;
        while start < positions.end {
            let count = (64 - start % 64).min(positions.end - start);
            let (word, bits) = (
                &self.0[start / 64],
                u64::MAX >> (64 - count) << (start % 64),
            );
            // Reading first leaves a cache line shared among threads that have nothing to add.
            if word.load(Relaxed) & bits != bits {
                word.fetch_or(bits, Relaxed);
            }
            start += count;
        }
    }

    /// Keeps the positions that `other` holds too.
    pub(crate) fn intersect(mut self, other: &Self) -> Self {
        for (word, other) in self.0.iter_mut().zip(&other.0) {
            *word.get_mut() &= other.load(Relaxed);
        }
        self
    }

    /// The positions that lie within `len` of a start that this holds.
    pub(crate) fn widened(&self, len: usize) -> Self {
        let (letters, mut end) = (Self::new(64 * (self.0.len() - 1)), 0);
        while let Some(starts) = self.run_from(end.max(len - 1) - (len - 1)) {
            letters.insert(starts.start.max(end)..starts.end + len - 1);
            end = starts.end + len - 1;
        }
        letters
    }

    /// The maximal ranges of positions, in order.
    pub(crate) fn into_runs(self) -> impl Iterator<Item = Range<usize>> {
        let first = self.run_from(0);
        iter::successors(first, move |run| self.run_from(run.end))
    }

    fn run_from(&self, position: usize) -> Option<Range<usize>> {
        let start = self.next(position, 0)?;
        // The bit after the last position is never set.
        Some(start..self.next(start, u64::MAX)?)
    }

    /// The first bit from `position` on that differs from those of `skipped`.
    fn next(&self, position: usize, skipped: u64) -> Option<usize> {
        let mut wanted = u64::MAX << (position % 64);
        for (word, number) in self.0[position / 64..].iter().zip(position / 64..) {
            match (word.load(Relaxed) ^ skipped) & wanted {
                0 => wanted = u64::MAX,
                bits => return Some(64 * number + bits.trailing_zeros() as usize),
            }
        }
        None
    }
}
