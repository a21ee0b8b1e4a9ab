//! Where the minima of the LCP array are, in 2.1 bits an entry: the shape of the suffix tree.
//!
//! The bits are the history of a stack. Each entry in turn pops all greater ones, a 0 for each, and
//! is pushed, a 1. The *height* at a bit is that of the stack before it. From one entry's 1 to
//! another's, the last bit of least height is the 1 of the leftmost minimum.
//!
//! This is the encoding of [`rmq_core::Succinct`] mirrored, so that it can be written from a stream.
//! Unlike that, it is used in place from a file, which may be damaged, and has no limit of 2³².

mod builder;
mod scan;

use std::cmp::Reverse;
use std::io::{Seek, Write};

pub(super) use self::builder::ShapeBuilder;
use self::scan::{lowest, select};
use crate::file::{IndexFile, Writer};
use crate::kinds::lcp::LcpTable;
use crate::storage::buffer::Buffer;
use crate::system::prefetch::prefetch;
use crate::{FormatError, Result};

const BITS: &str = "shape.bits";
const BLOCKS: &str = "shape.blocks";
const HEIGHTS: [&str; 2] = ["shape.heights", "shape.rmq"];

const BLOCK_WORDS: usize = 16;
const BLOCK: usize = 64 * BLOCK_WORDS;

#[derive(Clone)]
pub(super) struct Shape {
    /// Whole blocks, and a word more.
    bits: Buffer<u64>,
    /// Two entries a block: how far its first bit is above its lowest, and which that is.
    blocks: Buffer<u16>,
    /// The least height in each block, from the last block to the first, so that ties go right.
    heights: LcpTable,
}

fn blocks_for(len: usize) -> usize {
    (2 * len).div_ceil(BLOCK)
}

/// A height and its bit. The least of these is the last bit of least height.
type Low = (usize, Reverse<usize>);

/// The number of entries pushed before a bit.
#[inline(always)]
fn entry_at((height, Reverse(bit)): Low) -> usize {
    bit.wrapping_add(height) / 2
}

impl Shape {
    pub(super) fn read(file: &IndexFile, len: usize) -> Result<Self, FormatError> {
        let blocks = blocks_for(len);
        Ok(Self {
            bits: file.section_of_len(BITS, blocks * BLOCK_WORDS + 1)?,
            blocks: file.section_of_len(BLOCKS, 2 * blocks)?,
            heights: LcpTable::read_from(file, HEIGHTS, blocks)?,
        })
    }

    pub(super) fn write(&self, writer: &mut Writer<impl Write + Seek>) -> Result<()> {
        writer.section(BITS, &self.bits)?;
        writer.section(BLOCKS, &self.blocks)?;
        self.heights.write_to(writer, HEIGHTS)
    }

    pub(super) fn size(&self) -> usize {
        size_of_val(&*self.bits) + size_of_val(&*self.blocks) + self.heights.size()
    }

    /// The leftmost minimum of the entries `first..=last`.
    #[inline(always)]
    pub(super) fn argmin(&self, first: usize, last: usize) -> usize {
        if first == last {
            return first;
        }
        // Unless the stack is high, an entry's bit is near twice its number.
        prefetch(&self.bits, first / 32);
        prefetch(&self.bits, last / 32);
        let (head, tail) = (self.block_of(first), self.block_of(last));
        if tail <= head {
            let low = self.scan(self.bit_of(head, first), self.bit_of(head, last).1.0);
            return entry_at(low).clamp(first, last);
        }
        // The lowest bit of whole blocks is often within the range.
        let entry = entry_at(self.over_blocks(head, tail));
        if (first..=last).contains(&entry) {
            return entry;
        }
        let mut best = match tail - head {
            1 => (usize::MAX, Reverse(0)),
            _ => self.over_blocks(head + 1, tail - 1),
        };
        if self.low_of(tail) < best {
            best = best.min(self.scan(self.start_of(tail), self.bit_of(tail, last).1.0));
        }
        if self.low_of(head) < best {
            best = best.min(self.scan(self.bit_of(head, first), (head + 1) * BLOCK - 1));
        }
        entry_at(best).clamp(first, last)
    }

    /// The lowest bit from `start` up to and with `last`, in one block.
    #[inline(always)]
    fn scan(&self, (height, Reverse(start)): Low, last: usize) -> Low {
        let (change, bit) = lowest(&self.bits, start, last.max(start));
        (height.wrapping_add_signed(change), Reverse(bit))
    }

    /// The lowest bit of the blocks `first..=last`.
    #[inline(always)]
    fn over_blocks(&self, first: usize, last: usize) -> Low {
        let mirrored = self.mirror(last)..=self.mirror(first);
        let found = self.heights.view().argmin(mirrored);
        self.low_of(found.map_or(first, |found| self.mirror(found)))
    }

    #[inline(always)]
    fn mirror(&self, block: usize) -> usize {
        self.blocks.len() / 2 - 1 - block
    }

    #[inline(always)]
    fn low_of(&self, block: usize) -> Low {
        let bit = block * BLOCK + usize::from(self.blocks[2 * block + 1]);
        (self.heights.view().get(self.mirror(block)), Reverse(bit))
    }

    #[inline(always)]
    fn start_of(&self, block: usize) -> Low {
        let height = (self.low_of(block).0).wrapping_add(self.blocks[2 * block].into());
        (height, Reverse(block * BLOCK))
    }

    /// The block that holds an entry's 1, found by galloping back from the last that could.
    #[inline(always)]
    fn block_of(&self, entry: usize) -> usize {
        let is_past = |block| entry_at(self.start_of(block)) > entry;
        let (mut block, mut past, mut stride) = (2 * entry / BLOCK, 2 * entry / BLOCK + 1, 1);
        while block > 0 && is_past(block) {
            (past, block, stride) = (block, block.saturating_sub(stride), 2 * stride);
        }
        while past - block > 1 {
            let middle = block.midpoint(past);
            *(if is_past(middle) {
                &mut past
            } else {
                &mut block
            }) = middle;
        }
        block
    }

    /// An entry's 1, given its block.
    #[inline(always)]
    fn bit_of(&self, block: usize, entry: usize) -> Low {
        let words = &self.bits.as_chunks::<BLOCK_WORDS>().0[block];
        let bit = block * BLOCK + select(words, entry.wrapping_sub(entry_at(self.start_of(block))));
        ((2 * entry).wrapping_sub(bit), Reverse(bit))
    }
}
