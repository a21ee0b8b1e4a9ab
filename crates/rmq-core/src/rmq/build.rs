//! Makes a summary in one pass over the values.

use std::hint::select_unpredictable;
use std::marker::PhantomData;

use super::layout::{LEVELS, Layout, entry_bits, low_bits, reach, shift};
use crate::key::{Coding, Word};
use crate::simd::{LANES, Simd, window};
use crate::{memory, scan};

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
pub(super) struct Compared<F>(pub F);

impl<K: Ord + Copy, F: Fn(usize) -> K> Source for Compared<F> {
    type Key = K;

    fn minimum(&self, start: usize, count: usize) -> Minimum<K> {
        let position = scan::argmin(&self.0, start, start + count - 1);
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
        let (key, offset) = window::argmin::<2, T, W>(simd, &values[start..], count);
        (key, start + offset)
    }

    /// Compares with all the earlier keys, which costs less than one mispredicted pop.
    #[inline(always)]
    fn pop_greater(&self, stack: u64, earlier: &[W; HISTORY], key: W, bits: usize) -> u64 {
        let simd = self.1;
        let (vectors, _) = earlier.as_chunks::<LANES>();
        let mut greater = 0;
        for (k, keys) in vectors.iter().enumerate().skip((HISTORY - bits) / LANES) {
            greater |=
                u64::from(simd.exceeds(simd.load(keys, Coding::UNSIGNED), key)) << (k * LANES);
        }
        stack & !greater
    }
}

#[inline(always)]
pub(super) fn build<S: Source>(source: &S, layout: &Layout) -> Vec<u64> {
    let mut summary = memory::zeroed(layout.words);
    if layout.len == 0 {
        return summary;
    }
    let filler = source.minimum(0, 1);
    let [mut lowest, mut upper @ ..]: [_; LEVELS] = std::array::from_fn(|_| Level {
        stack: 0,
        keys: vec![filler.0; HISTORY],
    });
    let mut minima = Vec::new();
    let mut table_minima = Vec::with_capacity(layout.table_blocks);

    // One block of the table at a time, so that all its levels are made while it is in cache.
    for start in (0..layout.len).step_by(1 << layout.table_shift) {
        let count = (layout.len - start).min(1 << layout.table_shift);
        let (whole, rest) = (count >> shift(0), count & low_bits(shift(0)));
        minima.resize(whole, filler);
        for (block, minimum) in minima.iter_mut().enumerate() {
            *minimum = source.minimum(start + (block << shift(0)), 1 << shift(0));
        }
        if rest > 0 {
            minima.push(source.minimum(start + count - rest, rest));
        }
        // The lowest level is most of the work. Apart, it is compiled with constant sizes.
        lowest.extend(source, layout, &mut summary, 0, &minima);
        for (number, level) in (1..).zip(&mut upper) {
            merge_eights(&mut minima);
            level.extend(source, layout, &mut summary, number, &minima);
        }
        merge_eights(&mut minima);
        table_minima.push(minima[0]);
    }
    fill_table(layout, &mut summary, table_minima);
    summary
}

/// What a level carries from one stretch of blocks to the next.
struct Level<K> {
    /// A bit for each of the last blocks, the newest on top, set if no later block is less.
    stack: u64,
    /// The minima of those blocks.
    keys: Vec<K>,
}

impl<K: Copy> Level<K> {
    /// Writes the entries of the next blocks of level `number`.
    #[inline(always)]
    fn extend(
        &mut self,
        source: &impl Source<Key = K>,
        layout: &Layout,
        summary: &mut [u64],
        number: usize,
        minima: &[Minimum<K>],
    ) {
        self.keys.extend(minima.iter().map(|&(key, _)| key));
        let mut stack = self.stack;
        for (earlier, &(key, position)) in self.keys.windows(HISTORY).zip(minima) {
            let earlier = earlier
                .try_into()
                .expect("a window is as long as the history");
            stack = source.pop_greater(stack, earlier, key, entry_bits(number));
            let entry = stack >> (HISTORY - reach(number)) << shift(number)
                | (position & low_bits(shift(number))) as u64;
            layout.set_entry(summary, number, position >> shift(number), entry);
            stack = stack >> 1 | 1 << (HISTORY - 1);
        }
        self.stack = stack;
        self.keys.drain(..minima.len());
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

fn fill_table<K: Ord + Copy>(layout: &Layout, summary: &mut [u64], mut minima: Vec<Minimum<K>>) {
    let mut row = 0;
    while !minima.is_empty() {
        for (block, &(_, position)) in minima.iter().enumerate() {
            summary[layout.table_word(row, block)] = (position as u64).to_le();
        }
        let halves = minima.iter().zip(minima.iter().skip(1 << row));
        minima = halves
            .map(|(&left, &right)| leftmost(left, right))
            .collect();
        row += 1;
    }
}
