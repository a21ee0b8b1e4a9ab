//! The method of four Russians: blocks so short that few types exist, with one table for each type.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::ops::Range;

use super::blocks::Blocks;
use super::{FullTable, Method, SparseTable};
use crate::Error;

#[derive(Clone, Debug)]
pub(crate) struct SharedTables {
    blocks: Blocks<SparseTable>,
    /// For each block, which of the tables it uses.
    types: Vec<u32>,
    tables: Vec<FullTable>,
}

impl SharedTables {
    /// Blocks of one length and one `signature` must have their minima at the same offsets.
    pub fn build<K: Ord + Copy>(
        len: usize,
        at: impl Fn(usize) -> K + Copy,
        block_len: usize,
        signature: impl Fn(Range<usize>) -> u64,
    ) -> Result<Self, Error> {
        let blocks = Blocks::build(len, at, block_len)?;
        let mut types = Vec::with_capacity(len.div_ceil(blocks.block_len));
        let mut tables = Vec::new();
        let mut known = HashMap::new();
        for span in blocks.spans() {
            types.push(match known.entry((span.len(), signature(span.clone()))) {
                Entry::Occupied(seen) => *seen.get(),
                Entry::Vacant(new) => {
                    tables.push(FullTable::build(span.len(), |offset| {
                        at(span.start + offset)
                    })?);
                    *new.insert(tables.len() as u32 - 1)
                }
            });
        }
        tables.shrink_to_fit();
        Ok(Self {
            blocks,
            types,
            tables,
        })
    }

    #[inline]
    pub fn search<K: Ord + Copy>(
        &self,
        at: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize {
        self.blocks.search(at, first, last, |block, from, to| {
            self.tables[self.types[block] as usize].search(|_| (), from, to)
        })
    }

    pub fn heap_bytes(&self) -> usize {
        let within: usize = self.tables.iter().map(FullTable::heap_bytes).sum();
        self.blocks.heap_bytes()
            + size_of_val(&self.types[..])
            + size_of_val(&self.tables[..])
            + within
    }
}
