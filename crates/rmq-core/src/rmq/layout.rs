//! Where each part of a summary lies. Files hold these bytes: `docs/rmq.md` specifies them.

use crate::key;

/// The levels of blocks, each block eight times as long as one of the level below.
pub(super) const LEVELS: usize = 4;

/// Longer arrays get longer table blocks, so that the table's share of the summary shrinks.
const SHORT_TABLE_LEN: usize = 1 << 24;

/// Log₂ of the values in a block of `level`, which is also the bits of an offset within it.
pub(super) const fn shift(level: usize) -> usize {
    4 + 3 * level
}

/// The bits of a block's entry.
pub(super) const fn entry_bits(level: usize) -> usize {
    if level == 0 { 32 } else { 64 }
}

/// The number of earlier blocks that an entry has a bit for.
pub(super) const fn reach(level: usize) -> usize {
    entry_bits(level) - shift(level)
}

pub(super) const fn low_bits(count: usize) -> usize {
    (1 << count) - 1
}

/// The sizes and starts of a summary's sections, which follow from the number of values alone.
#[derive(Clone, Debug)]
pub(super) struct Layout {
    /// The number of values.
    pub len: usize,
    /// The word at which each level starts.
    levels: [usize; LEVELS],
    /// The word at which the sparse table starts.
    table: usize,
    /// Log₂ of the values in a block of the table.
    pub table_shift: usize,
    pub table_blocks: usize,
    /// The length of the summary.
    pub words: usize,
}

impl Layout {
    #[inline]
    pub fn new(len: usize) -> Self {
        let mut table = 0;
        let levels = std::array::from_fn(|level| {
            let start = table;
            table += len
                .div_ceil(1 << shift(level))
                .div_ceil(64 / entry_bits(level));
            start
        });
        let table_shift = shift(if len <= SHORT_TABLE_LEN {
            LEVELS - 1
        } else {
            LEVELS
        });
        let table_blocks = len.div_ceil(1 << table_shift);
        let rows = (usize::BITS - table_blocks.leading_zeros()) as usize;
        Self {
            len,
            levels,
            table,
            table_shift,
            table_blocks,
            words: table + rows * table_blocks,
        }
    }

    /// The entry of a block.
    #[inline(always)]
    pub fn entry(&self, summary: &[u64], level: usize, block: usize) -> u64 {
        if level == 0 {
            u32::from_le(key::halves(summary)[block]).into()
        } else {
            u64::from_le(summary[self.levels[level] + block])
        }
    }

    #[inline(always)]
    pub fn set_entry(&self, summary: &mut [u64], level: usize, block: usize, entry: u64) {
        if level == 0 {
            key::halves_mut(summary)[block] = (entry as u32).to_le();
        } else {
            summary[self.levels[level] + block] = entry.to_le();
        }
    }

    #[inline(always)]
    pub fn prefetch_entry(&self, summary: &[u64], level: usize, block: usize) {
        if level == 0 {
            crate::memory::prefetch(key::halves(summary), block);
        } else {
            crate::memory::prefetch(summary, self.levels[level] + block);
        }
    }

    /// The word of the table that is about the `2^row` table blocks from `block`.
    #[inline(always)]
    pub fn table_word(&self, row: usize, block: usize) -> usize {
        self.table + row * self.table_blocks + block
    }
}
