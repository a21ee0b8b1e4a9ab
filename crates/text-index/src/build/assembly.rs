//! Writing a full index's file while its arrays are made.

use std::fs::File;
use std::path::Path;

use rmq_core::SummaryBuilder;

use crate::file::{IndexKind, Room, Writer};
use crate::kinds::full::{RANK, SA};
use crate::kinds::lcp::{LCP, LCP_RMQ};
use crate::kinds::text_sections::TEXT;
use crate::progress::Meter;
use crate::storage::word::Word;
use crate::text::{About, StoredText};
use crate::{Result, Section};

/// A full index being written: the text, then the suffix and LCP arrays side by side, and last the
/// ranks. Positions are `W`s and LCP values `L`s.
pub(super) struct Assembly<'a, W, L> {
    writer: Writer<&'a File>,
    sa: Room<W>,
    rank: Room<W>,
    lcp: Room<L>,
    minima: SummaryBuilder<L>,
}

impl<'a, W: Word, L: Word> Assembly<'a, W, L> {
    /// The bytes that it holds for a text of `len` letters: the range minima.
    pub(super) fn memory(len: usize) -> usize {
        len / 3
    }

    /// Writes all that comes before the suffix array, and tells `meter` of each letter. Messages
    /// call the file `path`.
    pub(super) fn start(
        file: &'a File,
        path: &Path,
        about: &About,
        text: &StoredText,
        meter: &Meter,
    ) -> Result<Self> {
        const PIECE: usize = 1 << 18;
        let len = text.len();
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
        })
    }

    pub(super) fn extend_sa(&mut self, positions: &[W]) -> Result<()> {
        self.writer.fill(&mut self.sa, positions)
    }

    pub(super) fn extend_lcp(&mut self, lcp: &[L]) -> Result<()> {
        self.minima.push(lcp);
        self.writer.fill(&mut self.lcp, lcp)
    }

    /// Ends both arrays, which must be whole.
    pub(super) fn into_ranks(self) -> Result<Ranks<'a, W>> {
        let mut writer = self.writer;
        writer.close(self.lcp);
        writer.section(LCP_RMQ, &self.minima.finish())?;
        Ok(Ranks {
            sa: writer.close(self.sa).clone(),
            room: self.rank,
            writer,
        })
    }
}

/// A full index's file that lacks only its ranks.
pub(super) struct Ranks<'a, W> {
    writer: Writer<&'a File>,
    room: Room<W>,
    /// Where the suffix array has been written.
    pub(super) sa: Section,
}

impl<W: Word> Ranks<'_, W> {
    /// The file, and what messages call it.
    pub(super) fn file(&self) -> (&File, &Path) {
        let (file, path) = self.writer.output();
        (file, path)
    }

    /// Tells `meter` of each.
    pub(super) fn extend(&mut self, ranks: &[W], meter: &Meter) -> Result<()> {
        const PIECE: usize = 1 << 22;
        ranks.chunks(PIECE).try_for_each(|piece| {
            self.writer.fill(&mut self.room, piece)?;
            meter.advance(piece.len())
        })
    }

    pub(super) fn finish(mut self) -> Result<()> {
        self.writer.close(self.room);
        self.writer.finish().map(drop)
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
