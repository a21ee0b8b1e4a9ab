use std::marker::PhantomData;

use super::blocks::Blocks;
use super::{Method, Scan};
use crate::Error;

/// The method of [`crate::Hybrid`]. It can itself be a part of another hybrid.
#[derive(Clone, Debug)]
pub struct Hybrid<Top, Bottom, Len = Log> {
    blocks: Blocks<Top>,
    bottoms: Vec<Bottom>,
    len: PhantomData<Len>,
}

impl<Top: Method, Bottom: Method, Len: BlockLen> Method for Hybrid<Top, Bottom, Len> {
    fn build<K: Ord + Copy>(len: usize, at: impl Fn(usize) -> K + Copy) -> Result<Self, Error> {
        let blocks = Blocks::build(len, at, Len::for_len(len))?;
        let mut bottoms = Vec::with_capacity(len.div_ceil(blocks.block_len));
        for span in blocks.spans() {
            bottoms.push(Bottom::build(span.len(), |offset| at(span.start + offset))?);
        }
        Ok(Self {
            blocks,
            bottoms,
            len: PhantomData,
        })
    }

    #[inline]
    fn search<K: Ord + Copy>(
        &self,
        at: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize {
        self.blocks.search(at, first, last, |block, from, to| {
            let start = block * self.blocks.block_len;
            self.bottoms[block].search(|offset| at(start + offset), from, to)
        })
    }

    fn heap_bytes(&self) -> usize {
        let within: usize = self.bottoms.iter().map(Bottom::heap_bytes).sum();
        self.blocks.heap_bytes() + size_of_val(&self.bottoms[..]) + within
    }
}

impl<Len> Hybrid<Scan, Scan, Len> {
    /// Takes in a change of the value at `position`, which only its block's minimum depends on.
    pub(crate) fn refresh<K: Ord + Copy>(
        &mut self,
        at: impl Fn(usize) -> K + Copy,
        position: usize,
    ) {
        self.blocks.refresh(at, position);
    }
}

/// How long a hybrid's blocks are.
pub trait BlockLen {
    /// The block length for a sequence of `len` values. Zero is taken as one.
    fn for_len(len: usize) -> usize;
}

/// Blocks of log₂ n values.
#[derive(Clone, Debug)]
pub enum Log {}

impl BlockLen for Log {
    fn for_len(len: usize) -> usize {
        len.max(1).ilog2() as usize
    }
}

/// Blocks of √n values.
#[derive(Clone, Debug)]
pub enum Sqrt {}

impl BlockLen for Sqrt {
    fn for_len(len: usize) -> usize {
        len.isqrt()
    }
}

/// Blocks of `LEN` values.
#[derive(Clone, Debug)]
pub enum Fixed<const LEN: usize> {}

impl<const LEN: usize> BlockLen for Fixed<LEN> {
    fn for_len(_: usize) -> usize {
        LEN
    }
}
