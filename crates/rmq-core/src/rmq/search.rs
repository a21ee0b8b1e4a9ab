//! Finds a minimum through a summary, for any kind of value.
//!
//! A range is rounded outwards to whole blocks. The summary tells where the minimum of those is
//! without a look at any value, and usually that is within the range. If it is not, the ragged end
//! that misled is searched apart from the rest.

use std::hint::select_unpredictable;

use super::layout::{LEVELS, Layout, entry_bits, low_bits, reach, shift};

/// The most values that are scanned without help from the summary.
pub(super) const SCAN: usize = 32;

/// The values that a summary is of.
pub(super) trait Values: Copy {
    fn less(self, a: usize, b: usize) -> bool;

    /// The position of the leftmost minimum of `first..=last`, which is at most [`SCAN`] long.
    fn scan(self, first: usize, last: usize) -> usize;
}

/// The position of the leftmost minimum of `first..=last`. It is in that range whatever the
/// summary holds.
#[inline(always)]
pub(super) fn argmin(
    values: impl Values,
    layout: &Layout,
    summary: &[u64],
    first: usize,
    last: usize,
) -> usize {
    if last - first < SCAN {
        return values.scan(first, last);
    }
    let (position, shift) = over_rounded(values, layout, summary, first, last);
    if position.wrapping_sub(first) <= last - first {
        return position;
    }
    split(values, layout, summary, first, last, shift, position)
}

/// The position of the minimum of the range rounded to the shortest blocks that serve, and log₂ of
/// their length.
#[inline(always)]
fn over_rounded(
    values: impl Values,
    layout: &Layout,
    summary: &[u64],
    first: usize,
    last: usize,
) -> (usize, usize) {
    for level in 0..LEVELS {
        if fits(level, first, last) {
            return (
                over_blocks(layout, summary, level, first, last),
                shift(level),
            );
        }
    }
    (
        over_table(values, layout, summary, first, last),
        layout.table_shift,
    )
}

/// Starts loading the entries that [`argmin`] reads first.
#[inline(always)]
pub(super) fn prefetch(layout: &Layout, summary: &[u64], first: usize, last: usize) {
    for level in 0..LEVELS {
        if fits(level, first, last) {
            layout.prefetch_entry(summary, level, first >> shift(level));
            layout.prefetch_entry(summary, level, last >> shift(level));
            return;
        }
    }
    for word in table_words(layout, first, last) {
        crate::memory::prefetch(summary, word);
    }
}

/// Whether the entry of the range's last block on `level` is sure to reach back to its first.
#[inline(always)]
fn fits(level: usize, first: usize, last: usize) -> bool {
    last - first <= reach(level) << shift(level)
}

/// The position of the minimum of the blocks that the range touches on `level`.
#[inline(always)]
fn over_blocks(layout: &Layout, summary: &[u64], level: usize, first: usize, last: usize) -> usize {
    let (from, to) = (first >> shift(level), last >> shift(level));
    // The winner's entry is read next. This lets its cache miss overlap the first.
    layout.prefetch_entry(summary, level, from);
    // The earliest block that is still on the stack wins. If none is, the last block does.
    let stack = layout.entry(summary, level, to) >> (entry_bits(level) - (to - from));
    let block = from + (stack | 1 << (to - from)).trailing_zeros() as usize;
    block << shift(level) | layout.entry(summary, level, block) as usize & low_bits(shift(level))
}

/// The position of the minimum of the table blocks that the range touches.
#[inline(always)]
fn over_table(
    values: impl Values,
    layout: &Layout,
    summary: &[u64],
    first: usize,
    last: usize,
) -> usize {
    let [left, right] =
        table_words(layout, first, last).map(|word| u64::from_le(summary[word]) as usize);
    // A position past the values is damage, and is left for the caller to reject.
    select_unpredictable(
        left.max(right) < layout.len && values.less(right, left),
        right,
        left,
    )
}

/// The words of the table whose two runs cover the table blocks that the range touches.
#[inline(always)]
fn table_words(layout: &Layout, first: usize, last: usize) -> [usize; 2] {
    let (from, to) = (first >> layout.table_shift, last >> layout.table_shift);
    let row = (to - from + 1).ilog2() as usize;
    [
        layout.table_word(row, from),
        layout.table_word(row, to + 1 - (1 << row)),
    ]
}

/// Cuts off the ragged block in which `position` fell, and searches both parts. That block is
/// searched on a lower level, so a query makes at most two cuts a level.
#[cold]
#[inline(never)]
fn split(
    values: impl Values,
    layout: &Layout,
    summary: &[u64],
    first: usize,
    last: usize,
    shift: usize,
    position: usize,
) -> usize {
    let cut = if position < first {
        (first | low_bits(shift)) + 1
    } else {
        last & !low_bits(shift)
    };
    if position >> shift != first >> shift && position >> shift != last >> shift {
        // Only a damaged table points elsewhere, and following it would recurse once a block.
        return first;
    }
    let left = argmin(values, layout, summary, first, cut - 1);
    let right = argmin(values, layout, summary, cut, last);
    select_unpredictable(values.less(right, left), right, left)
}
