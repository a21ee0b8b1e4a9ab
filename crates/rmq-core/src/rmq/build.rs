//! Makes a summary in one pass over the values.

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use super::layout::{LEVELS, Layout, entry_bits, low_bits, reach, shift};
use crate::key::{Coding, Word};
use crate::memory;
use crate::method::{Method, Scan};
use crate::simd::{LANES, Simd, window};

/// A minimum and its position.
type Minimum<K> = (K, usize);

/// The earlier blocks that a level remembers: one for each bit of a stack.
const HISTORY: usize = 64;

/// The two steps of a build that numbers can take faster than other values.
pub(super) trait Source {
    type Key: Ord + Copy;

    /// The leftmost minimum of `count` values from `start`, which are at most one shortest block.
    fn minimum(&self, start: usize, count: usize) -> Minimum<Self::Key>;

    /// Pops what is greater than `key` from a monotone stack, in which bit `i` stands for
    /// `earlier[i]`. Only the top `bits` bits of the result need be right.
    fn pop_greater(
        &self,
        stack: u64,
        earlier: &[Self::Key; HISTORY],
        key: Self::Key,
        bits: usize,
    ) -> u64;
}

/// Values that a function reads by position.
#[derive(Clone, Copy)]
pub(super) struct Compared<F>(pub F);

impl<K: Ord + Copy, F: Fn(usize) -> K> Source for Compared<F> {
    type Key = K;

    fn minimum(&self, start: usize, count: usize) -> Minimum<K> {
        let position = Scan.search(&self.0, start, start + count - 1);
        (self.0(position), position)
    }

    fn pop_greater(&self, mut stack: u64, earlier: &[K; HISTORY], key: K, _: usize) -> u64 {
        while let Some(top) = stack.checked_ilog2()
            && earlier[top as usize] > key
        {
            stack ^= 1 << top;
        }
        stack
    }
}

/// Plain numbers as wide as `W`.
pub(super) struct Numbers<'a, T, W, S>(pub &'a [T], pub S, pub PhantomData<W>);

impl<T, W: Word, S: Simd> Source for Numbers<'_, T, W, S> {
    type Key = W;

    #[inline(always)]
    fn minimum(&self, start: usize, count: usize) -> Minimum<W> {
        let &Self(values, simd, _) = self;
        let (key, offset) = window::argmin::<2, T, W, S>(simd, &values[start..], count);
        (key, start + offset)
    }

    /// Compares with all the earlier keys, which costs less than one mispredicted pop.
    #[inline(always)]
    fn pop_greater(&self, stack: u64, earlier: &[W; HISTORY], key: W, bits: usize) -> u64 {
        let simd = self.1;
        let (vectors, _) = earlier.as_chunks::<LANES>();
        let mut staying = 0;
        for (k, keys) in vectors.iter().enumerate().skip((HISTORY - bits) / LANES) {
            staying |=
                u64::from(simd.at_most(simd.load(keys, Coding::UNSIGNED), key)) << (k * LANES);
        }
        stack & staying
    }
}

#[inline(always)]
pub(super) fn build(source: &impl Source, layout: &Layout) -> Vec<u64> {
    let mut builder = Builder::new(layout.clone());
    let mut start = 0;
    while builder.wanted() > 0 {
        start += builder.push(source, start);
    }
    builder.finish()
}

/// A summary in the making. It takes one block of the table at a time, so that all the levels of
/// that block are made while it is in cache.
#[derive(Clone, Debug)]
pub(super) struct Builder<K> {
    layout: Layout,
    summary: Vec<u64>,
    /// The number of values taken.
    taken: usize,
    /// For each level, a bit for each of the last blocks, the newest on top, which is set if no
    /// later block is less.
    stacks: [u64; LEVELS],
    /// For each level, the minima of those blocks.
    histories: [Vec<K>; LEVELS],
    /// The minima of the new blocks on the level that is being written.
    minima: Vec<Minimum<K>>,
    table_minima: Vec<Minimum<K>>,
}

impl<K: Ord + Copy> Builder<K> {
    pub fn new(layout: Layout) -> Self {
        Self {
            summary: memory::zeroed(layout.words),
            taken: 0,
            stacks: [0; LEVELS],
            histories: Default::default(),
            minima: Vec::new(),
            table_minima: Vec::with_capacity(layout.table_blocks),
            layout,
        }
    }

    /// The number of values that the next `push` takes, or 0 once all are in.
    pub fn wanted(&self) -> usize {
        (self.layout.len - self.taken).min(1 << self.layout.table_shift)
    }

    /// Takes the wanted values, which `source` has from `start` on, and gives their number.
    #[inline(always)]
    pub fn push(&mut self, source: &impl Source<Key = K>, start: usize) -> usize {
        let count = self.wanted();
        let (whole, rest) = (count >> shift(0), count & low_bits(shift(0)));
        let skipped = self.taken - start;
        self.minima.resize(whole, source.minimum(start, 1));
        for (block, minimum) in self.minima.iter_mut().enumerate() {
            let (key, position) = source.minimum(start + (block << shift(0)), 1 << shift(0));
            *minimum = (key, skipped + position);
        }
        if rest > 0 {
            let (key, position) = source.minimum(start + count - rest, rest);
            self.minima.push((key, skipped + position));
        }
        // The lowest level is most of the work. Apart, it is compiled with constant sizes.
        self.write_level(source, 0);
        for level in 1..LEVELS {
            self.write_level(source, level);
        }
        self.table_minima.push(self.minima[0]);
        self.taken += count;
        count
    }

    /// Writes the entries of a level's new blocks, and leaves the minima of the level above.
    #[inline(always)]
    fn write_level(&mut self, source: &impl Source<Key = K>, level: usize) {
        let (history, summary) = (&mut self.histories[level], &mut self.summary[..]);
        // Before the first block the stack is empty, so any key will do.
        history.resize(HISTORY, self.minima[0].0);
        history.extend(self.minima.iter().map(|&(key, _)| key));
        let mut stack = self.stacks[level];
        for (earlier, &(key, position)) in history.windows(HISTORY).zip(&self.minima) {
            let earlier = earlier
                .try_into()
                .expect("a window is as long as the history");
            stack = source.pop_greater(stack, earlier, key, entry_bits(level));
            let offset = position & low_bits(shift(level));
            let entry = stack >> (HISTORY - reach(level)) << shift(level) | offset as u64;
            self.layout
                .set_entry(summary, level, position >> shift(level), entry);
            stack = stack >> 1 | 1 << (HISTORY - 1);
        }
        self.stacks[level] = stack;
        history.drain(..self.minima.len());
        merge_eights(&mut self.minima);
    }

    /// Writes the sparse table.
    pub fn finish(mut self) -> Vec<u64> {
        let (mut row, mut minima) = (0, self.table_minima);
        while !minima.is_empty() {
            for (block, &(_, position)) in minima.iter().enumerate() {
                self.summary[self.layout.table_word(row, block)] = (position as u64).to_le();
            }
            let halves = minima.iter().zip(minima.iter().skip(1 << row));
            minima = halves
                .map(|(&left, &right)| leftmost(left, right))
                .collect();
            row += 1;
        }
        self.summary
    }
}

#[inline(always)]
fn leftmost<K: Ord>(left: Minimum<K>, right: Minimum<K>) -> Minimum<K> {
    select_unpredictable(right.0 < left.0, right, left)
}

/// Replaces the minima of one level by those of the next.
#[inline(always)]
fn merge_eights<K: Ord + Copy>(minima: &mut Vec<Minimum<K>>) {
    // Repeating the last minimum changes no result.
    minima.resize(minima.len().next_multiple_of(8), minima[minima.len() - 1]);
    let groups = minima.len() / 8;
    for group in 0..groups {
        let members = &minima[8 * group..][..8];
        minima[group] = members[1..].iter().copied().fold(members[0], leftmost);
    }
    minima.truncate(groups);
}
