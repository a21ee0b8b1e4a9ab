//! Writing the shape's bits from a stream of LCP values.

use rayon::prelude::*;

use super::scan::lowest;
use super::{BLOCK, BLOCK_WORDS, Shape, blocks_for};
use crate::Result;
use crate::kinds::lcp::LcpTable;
use crate::storage::array::Column;
use crate::storage::widths::Thresholds;
use crate::storage::word::{Word, resized};
use crate::system::pages::Pages;

/// Values below this, which most are, are pushed with no loop and no branch.
const SMALL: usize = 64;

pub(in crate::kinds::fm) struct ShapeBuilder {
    bits: Pages<u64>,
    pushed: usize,
    /// A bit for 0, and for each small value on the stack.
    present: u64,
    /// For each of those, the number of values on the stack that are not greater.
    heights: [usize; SMALL],
    large: DeltaStack,
}

impl ShapeBuilder {
    pub(in crate::kinds::fm) fn new(len: usize) -> Result<Self> {
        Ok(Self {
            bits: Pages::zeroed(blocks_for(len) * BLOCK_WORDS + 1)?,
            pushed: 0,
            present: 1,
            heights: [0; SMALL],
            large: DeltaStack::default(),
        })
    }

    /// About the bytes that the finished shape takes.
    pub(in crate::kinds::fm) fn size(&self) -> usize {
        size_of_val(&*self.bits) / 14 * 15
    }

    pub(in crate::kinds::fm) fn push<L: Word>(&mut self, values: &[L]) {
        let (bits, mut present) = (&mut self.bits[..], self.present);
        for (entry, value) in (self.pushed..).zip(values) {
            let value = value.get();
            let height = if value < SMALL {
                self.large.clear();
                present &= u64::MAX >> (SMALL - 1 - value);
                let height = self.heights[(present | 1).ilog2() as usize];
                self.heights[value] = height + 1;
                present |= 1 << value;
                height
            } else {
                self.heights[(present | 1).ilog2() as usize] + self.large.push(value)
            };
            let bit = 2 * entry - height;
            bits[bit / 64] |= 1 << (bit % 64);
        }
        (self.present, self.pushed) = (present, self.pushed + values.len());
    }

    pub(in crate::kinds::fm) fn finish(self, thresholds: Thresholds) -> Result<Shape> {
        let (bits, count) = (&self.bits[..], blocks_for(self.pushed));
        let (mut blocks, mut heights) = (vec![0u16; 2 * count], vec![0u64; count]);
        let described = blocks.par_chunks_mut(2).zip(&mut heights).enumerate();
        described.for_each(|(block, (entries, ones))| {
            let start = block * BLOCK;
            let (change, bit) = lowest(bits, start, (start + BLOCK).min(2 * self.pushed) - 1);
            entries.copy_from_slice(&[-change as u16, (bit - start) as u16]);
            let words = &bits[block * BLOCK_WORDS..][..BLOCK_WORDS];
            *ones = words.iter().map(|word| u64::from(word.count_ones())).sum();
        });
        let mut ones_before = 0;
        for (block, height) in heights.iter_mut().enumerate() {
            let start = 2 * ones_before - (block * BLOCK) as u64;
            ones_before += std::mem::replace(height, start - u64::from(blocks[2 * block]));
        }
        heights.reverse();
        let heights = match heights
            .iter()
            .all(|height| height.get() < thresholds.narrow)
        {
            true => Column::U32(resized(&heights)?.into()),
            false => Column::U64(heights.into()),
        };
        Ok(Shape {
            bits: self.bits.into(),
            blocks: blocks.into(),
            heights: LcpTable::new(heights),
        })
    }
}

/// Values that never fall, each stored as its rise in a byte or so. A run of N puts millions here.
#[derive(Default)]
struct DeltaStack {
    /// Seven bits of a rise in each, the lowest first. The first byte of a rise has its eighth set.
    bytes: Vec<u8>,
    top: usize,
    len: usize,
}

impl DeltaStack {
    #[inline(always)]
    fn clear(&mut self) {
        self.bytes.clear();
        (self.top, self.len) = (0, 0);
    }

    /// Pops all greater values and pushes this one. Gives the number of values below it.
    #[inline]
    fn push(&mut self, value: usize) -> usize {
        while self.top > value {
            let mut rise = 0;
            while let Some(byte) = self.bytes.pop() {
                rise = rise << 7 | usize::from(byte & 0x7f);
                if byte >= 0x80 {
                    break;
                }
            }
            (self.top, self.len) = (self.top - rise, self.len - 1);
        }
        let mut rise = value - self.top;
        self.bytes.push(rise as u8 | 0x80);
        while rise >= 0x80 {
            rise >>= 7;
            self.bytes.push(rise as u8 & 0x7f);
        }
        (self.top, self.len) = (value, self.len + 1);
        self.len - 1
    }
}
