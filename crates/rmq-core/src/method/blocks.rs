//! Block decomposition, on which the hybrids, Fischer-Heun and plus-minus-one all stand.

use std::ops::Range;

use super::{MAX_LEN, Method, Scan, leftmost};
use crate::Error;

/// The minimum of each block, and a method over those minima.
#[derive(Clone, Debug)]
pub(super) struct Blocks<Top> {
    len: usize,
    pub block_len: usize,
    minima: Vec<u32>,
    top: Top,
}

impl<Top: Method> Blocks<Top> {
    pub fn build<K: Ord + Copy>(
        len: usize,
        at: impl Fn(usize) -> K + Copy,
        block_len: usize,
    ) -> Result<Self, Error> {
        Error::check_len(len, MAX_LEN)?;
        let block_len = block_len.clamp(1, len.max(1));
        let minima: Vec<u32> = (0..len.div_ceil(block_len))
            .map(|block| minimum(at, span(len, block_len, block)))
            .collect();
        let top = Top::build(minima.len(), |block| at(minima[block] as usize))?;
        Ok(Self {
            len,
            block_len,
            minima,
            top,
        })
    }

    /// The positions of each block.
    pub fn spans(&self) -> impl Iterator<Item = Range<usize>> {
        (0..self.minima.len()).map(|block| span(self.len, self.block_len, block))
    }

    /// Searches `first..=last`, where `inside(block, from, to)` searches the offsets of one block.
    #[inline]
    pub fn search<K: Ord + Copy>(
        &self,
        at: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
        inside: impl Fn(usize, usize, usize) -> usize,
    ) -> usize {
        let block_len = self.block_len;
        let part = |block, from, to| block * block_len + inside(block, from, to);
        let (head, from) = (first / block_len, first % block_len);
        let (tail, to) = (last / block_len, last % block_len);
        if head == tail {
            return part(head, from, to);
        }
        let mut best = part(head, from, block_len - 1);
        if head + 1 < tail {
            let block =
                self.top
                    .search(|block| at(self.minima[block] as usize), head + 1, tail - 1);
            best = leftmost(at, best, self.minima[block] as usize);
        }
        leftmost(at, best, part(tail, 0, to))
    }

    pub fn heap_bytes(&self) -> usize {
        size_of_val(&self.minima[..]) + self.top.heap_bytes()
    }
}

impl Blocks<Scan> {
    /// Takes in a change of the value at `position`.
    pub fn refresh<K: Ord + Copy>(&mut self, at: impl Fn(usize) -> K + Copy, position: usize) {
        let block = position / self.block_len;
        self.minima[block] = minimum(at, span(self.len, self.block_len, block));
    }
}

fn span(len: usize, block_len: usize, block: usize) -> Range<usize> {
    block * block_len..len.min((block + 1) * block_len)
}

fn minimum<K: Ord + Copy>(at: impl Fn(usize) -> K + Copy, span: Range<usize>) -> u32 {
    Scan.search(at, span.start, span.end - 1) as u32
}
