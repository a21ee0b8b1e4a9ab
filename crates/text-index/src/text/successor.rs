//! Successor search in constant time: the first of some sorted positions that is not below a
//! given one.

use crate::storage::buffer::Buffer;

/// Positions per directory entry. A search is confined to one block, so to 13 steps.
const BLOCK: usize = 1 << 12;

/// Increasing positions, with a directory of where each block of the text starts among them.
#[derive(Clone)]
pub(crate) struct Successors {
    pub(crate) positions: Buffer<u64>,
    /// Entry `b` is the number of positions below `b * BLOCK`.
    pub(crate) directory: Buffer<u32>,
}

impl Successors {
    /// Takes fewer than 2^32 increasing positions, none above `text_len`.
    pub(crate) fn new(positions: Buffer<u64>, text_len: usize) -> Self {
        let below = |block| positions.partition_point(|&at| (at as usize) < block * BLOCK) as u32;
        let directory: Vec<u32> = (0..Self::directory_len(text_len)).map(below).collect();
        Self {
            positions,
            directory: directory.into(),
        }
    }

    pub(crate) fn directory_len(text_len: usize) -> usize {
        text_len / BLOCK + 2
    }

    /// The index of the first position above `position`, or the number of positions if none is.
    /// A damaged directory may give any index.
    #[inline(always)]
    pub(crate) fn first_above(&self, position: usize) -> usize {
        let block = position / BLOCK;
        let (first, last) = (self.directory[block], self.directory[block + 1]);
        let near = self.positions.get(first as usize..last as usize);
        let passed = near.map_or(0, |near| {
            near.partition_point(|&at| at as usize <= position)
        });
        first as usize + passed
    }
}
