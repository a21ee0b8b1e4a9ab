use super::{Method, SharedTables};
use crate::{Error, cartesian_tree};

/// The method of [`crate::FischerHeun`].
#[derive(Clone, Debug)]
pub struct FischerHeun(SharedTables);

impl Method for FischerHeun {
    fn build<K: Ord + Copy>(len: usize, at: impl Fn(usize) -> K + Copy) -> Result<Self, Error> {
        // There are under 4^b Cartesian trees of b nodes, so O(n^(2/3)) tables at most.
        let block_len = len.max(1).ilog2() as usize / 3 + 2;
        SharedTables::build(len, at, block_len, |span| {
            cartesian_tree::number(span.map(at))
        })
        .map(Self)
    }

    #[inline]
    fn search<K: Ord + Copy>(
        &self,
        at: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize {
        self.0.search(at, first, last)
    }

    fn heap_bytes(&self) -> usize {
        self.0.heap_bytes()
    }
}
