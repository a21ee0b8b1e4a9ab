//! Writing a full index from arrays that are on disk and never whole in memory.

use std::fs::File;
use std::path::Path;

use rmq_core::SummaryBuilder;

use super::extent::{Extent, Reader};
use super::inversion::{invert, memory_to_invert};
use crate::file::{IndexKind, Room, Writer};
use crate::kinds::full::{RANK, SA};
use crate::kinds::lcp::{LCP, LCP_RMQ};
use crate::kinds::text_sections::TEXT;
use crate::progress::{Meter, Monitor};
use crate::storage::word::Word;
use crate::system::budget::Budget;
use crate::system::pages::Pages;
use crate::text::{About, StoredText};
use crate::{Error, Result, Stage};

/// The rank array is made in at most this many passes over the suffix array.
const MOST_PASSES: usize = 16;

/// A full index being written: the text, then the suffix and LCP arrays side by side, and last the
/// ranks. Positions are `W`s and LCP values `L`s.
pub(super) struct Assembly<'a, W, L> {
    writer: Writer<&'a File>,
    file: &'a File,
    /// For messages.
    path: &'a Path,
    len: usize,
    sa: Room<W>,
    rank: Room<W>,
    lcp: Room<L>,
    minima: SummaryBuilder<L>,
}

impl<'a, W: Word, L: Word> Assembly<'a, W, L> {
    /// The bytes that it holds until [`finish`](Self::finish): the range minima.
    pub(super) fn memory(len: usize) -> usize {
        len / 3
    }

    /// The least memory that [`finish`](Self::finish) can do with.
    pub(super) fn least_memory(len: usize) -> usize {
        memory_to_invert::<W>(len.div_ceil(MOST_PASSES)).max(Self::memory(len))
    }

    /// Writes all that comes before the suffix array.
    pub(super) fn start(
        file: &'a File,
        path: &'a Path,
        about: &About,
        text: &StoredText,
        monitor: &Monitor,
    ) -> Result<Self> {
        const PIECE: usize = 1 << 18;
        let len = text.len();
        let meter = monitor.start(Stage::Write, len as u64)?;
        let mut writer = Writer::new(file, path, IndexKind::Full, about, Meter::unheard())?;
        let (mut letters, mut piece) = (writer.reserve(TEXT, len)?, Vec::new());
        for start in (0..len).step_by(PIECE) {
            piece.resize(PIECE.min(len - start), 0);
            text.copy_into(start, &mut piece);
            writer.fill(&mut letters, &piece)?;
            meter.advance(piece.len())?;
        }
        writer.close(letters);
        Ok(Self {
            sa: writer.reserve(SA, len)?,
            rank: writer.reserve(RANK, len)?,
            lcp: writer.reserve(LCP, len)?,
            minima: SummaryBuilder::new(len),
            writer,
            file,
            path,
            len,
        })
    }

    /// Extends the suffix and LCP arrays.
    pub(super) fn append(&mut self, positions: &[W], lcp: &[L]) -> Result<()> {
        self.minima.push(lcp);
        self.writer.fill(&mut self.lcp, lcp)?;
        self.writer.fill(&mut self.sa, positions)
    }

    /// Writes the rest of the file. The ranks come from reading the suffix array back, once for
    /// each window of positions that `budget` has room for. They are made in `memory` if that is
    /// large enough, since new pages must first be cleared.
    pub(super) fn finish(self, memory: Pages<W>, budget: Budget, monitor: &Monitor) -> Result<()> {
        let Self {
            mut writer,
            mut rank,
            len,
            ..
        } = self;
        writer.close(self.lcp);
        writer.section(LCP_RMQ, &self.minima.finish())?;
        let sa = Extent::of(writer.close(self.sa), self.path);

        let passes = memory_to_invert::<W>(len)
            .div_ceil(budget.room().max(1))
            .max(1);
        let meter = monitor.start(Stage::Assemble, (len * (passes + 1)) as u64)?;
        let window = len.div_ceil(passes);
        let held = memory_to_invert::<W>(window) + size_of_val(&memory[window.min(memory.len())..]);
        let mut ranks = memory;
        if ranks.len() < window || held > budget.room() {
            ranks = Pages::zeroed(window)?;
        }
        for start in (0..len).step_by(window.max(1)) {
            let ranks = &mut ranks[..window.min(len - start)];
            // Where locks are mandatory, no other handle may read the file.
            let file = self
                .file
                .try_clone()
                .map_err(Error::io("read", self.path))?;
            invert(Reader::new(&sa, file)?, len, start, ranks, &meter)?;
            writer.fill(&mut rank, ranks)?;
            meter.advance(ranks.len())?;
        }
        writer.close(rank);
        writer.finish().map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_range_minima_fit_in_the_memory_that_is_set_aside() {
        let minima = rmq_core::Rmq::new(vec![0u32; 1 << 20]);
        assert!(size_of_val(minima.summary()) <= Assembly::<u32, u32>::memory(1 << 20));
    }
}
