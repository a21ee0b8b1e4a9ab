//! The two commonest kinds of query, in as few instructions as can be.
//!
//! A query spends its time waiting for memory, and the processor overlaps the waits of as many
//! queries as fit in its window of instructions. Halving the instructions nearly halves the time.
//! So one range check here also stands for the index's kind, its width and the end of the text.
#![allow(unsafe_code)]

use super::Full;
use crate::sort::formula::neighbours_min;
use crate::storage::array::Column;
use crate::storage::buffer::Buffer;
use crate::text::compare::{Compare, Matcher, WORD};

/// The arrays of a full 32-bit index. For any other index they are empty, and it answers nothing.
#[derive(Clone)]
pub(crate) struct Shortcut {
    /// From any position below this, `text` has a whole word and `rank` an entry.
    limit: usize,
    matcher: Matcher,
    text: Buffer<u8>,
    rank: Buffer<u32>,
    lcp: Buffer<u32>,
}

impl Shortcut {
    pub(crate) fn new(full: &Full) -> Self {
        let (Column::U32(rank), Column::U32(lcp)) = (&full.rank, full.lcp.column()) else {
            return Self::none();
        };
        Self {
            limit: full.text.len().saturating_sub(WORD).min(rank.len()),
            matcher: Matcher::new(full.records.are_separated()),
            text: full.text.clone(),
            rank: rank.clone(),
            lcp,
        }
    }

    pub(crate) fn none() -> Self {
        Self {
            limit: 0,
            matcher: Matcher::new(false),
            text: Vec::new().into(),
            rank: Vec::new().into(),
            lcp: Vec::new().into(),
        }
    }

    /// Answers if the positions differ within a word, as nearly all random pairs do, or have
    /// neighbouring ranks, as most long matches do. Any positions may be given.
    #[inline(always)]
    pub(crate) fn lce(&self, i: usize, j: usize) -> Option<usize> {
        if i >= self.limit || j >= self.limit {
            return None;
        }
        // SAFETY: both positions are below `limit`, and a byte array needs no alignment.
        let (a, b) = unsafe {
            (
                &*self.text.as_ptr().add(i).cast(),
                &*self.text.as_ptr().add(j).cast(),
            )
        };
        self.matcher.word(a, b).or_else(|| {
            // SAFETY: both positions are below `limit`.
            let (a, b) = unsafe { (*self.rank.get_unchecked(i), *self.rank.get_unchecked(j)) };
            neighbours_min(&self.lcp, a as usize, b as usize)
        })
    }
}
