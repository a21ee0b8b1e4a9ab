//! Writing a full index from arrays that are on disk and never whole in memory.

use std::fs::File;
use std::marker::PhantomData;
use std::path::Path;

use rmq_core::SummaryBuilder;

use super::extent::{Extent, Reader};
use super::inversion::{invert, memory_to_invert};
use crate::file::{Destination, IndexKind, Writer};
use crate::kinds::full::{RANK, SA};
use crate::kinds::lcp::{LCP, LCP_RMQ};
use crate::kinds::text_sections::TEXT;
use crate::progress::{Meter, Monitor};
use crate::sort::strings::Entry;
use crate::storage::word::Word;
use crate::system::budget::Budget;
use crate::system::pages::Pages;
use crate::text::About;
use crate::text::StoredText;
use crate::{Result, Stage};

/// The rank array is made in at most this many passes over the suffix array.
const MOST_PASSES: usize = 16;

/// A full index being written: the text, then the suffix array in any number of parts, and then
/// all that follows from it and the LCP array. Positions are `W`s and LCP values `L`s.
pub(super) struct Assembly<'a, W, L> {
    writer: Writer<&'a File>,
    destination: &'a Destination,
    len: usize,
    monitor: &'a Monitor,
    widths: PhantomData<(W, L)>,
}

impl<'a, W: Word, L: Word> Assembly<'a, W, L> {
    /// The least memory that [`finish`](Self::finish) can do with. The range minima take no more.
    pub(super) fn least_memory(len: usize) -> usize {
        memory_to_invert::<W>(len.div_ceil(MOST_PASSES)).max(len * size_of::<L>() / 8)
    }

    /// Writes all that comes before the suffix array. `path` is for messages.
    pub(super) fn start(
        destination: &'a Destination,
        path: &Path,
        about: &About,
        text: &StoredText,
        monitor: &'a Monitor,
    ) -> Result<Self> {
        let len = text.len();
        let meter = monitor.start(Stage::Write, len as u64)?;
        let mut writer = Writer::new(
            destination.file(),
            path,
            IndexKind::Full,
            about,
            Meter::unheard(),
        )?;
        writer.begin::<u8>(TEXT)?;
        writer.append_with(len, |start, letters| {
            text.copy_into(start, letters);
            meter.advance(letters.len())
        })?;
        writer.begin::<W>(SA)?;
        Ok(Self {
            writer,
            destination,
            len,
            monitor,
            widths: PhantomData,
        })
    }

    /// Extends the suffix array by a sorted bucket.
    pub(super) fn append_sorted(&mut self, entries: &[Entry]) -> Result<()> {
        self.writer.append_with(entries.len(), |start, positions| {
            for (position, entry) in positions.iter_mut().zip(&entries[start..]) {
                *position = W::new(entry.position());
            }
            Ok(())
        })
    }

    /// Copies the whole suffix array.
    pub(super) fn append_extents(&mut self, sa: &[Extent]) -> Result<()> {
        let meter = self.monitor.start(Stage::Write, self.len as u64)?;
        let mut reader = Reader::new(sa);
        self.writer.append_with(self.len, |_, positions: &mut [W]| {
            reader.fill(positions)?;
            meter.advance(positions.len())
        })
    }

    /// Writes the rest of the file, given the whole LCP array.
    pub(super) fn finish(mut self, lcp: &[Extent], budget: Budget) -> Result<()> {
        let passes = memory_to_invert::<W>(self.len)
            .div_ceil(budget.room().max(1))
            .max(1);
        let meter = self
            .monitor
            .start(Stage::Assemble, (self.len * (passes + 2)) as u64)?;
        self.write_rank(self.len.div_ceil(passes), &meter)?;

        let (mut reader, mut summary) = (Reader::new(lcp), SummaryBuilder::<L>::new(self.len));
        self.writer.begin::<L>(LCP)?;
        self.writer.append_with(self.len, |_, values| {
            reader.fill(values)?;
            summary.push(values);
            meter.advance(values.len())
        })?;
        self.writer.section(LCP_RMQ, &summary.finish())?;
        self.writer.finish().map(drop)
    }

    /// Inverts the suffix array just written, reading it once for each `window` of positions.
    fn write_rank(&mut self, window: usize, meter: &Meter) -> Result<()> {
        let section = self.writer.last_section();
        let sa = [Extent {
            path: self.destination.temporary_path().to_owned(),
            offset: section.range().start as u64,
            size: section.size(),
            checksum: section.checksum(),
        }];
        self.writer.begin::<W>(RANK)?;
        let mut ranks = Pages::<W>::zeroed(window)?;
        for start in (0..self.len).step_by(window.max(1)) {
            let ranks = &mut ranks[..window.min(self.len - start)];
            invert(Reader::new(&sa), self.len, start, ranks, meter)?;
            self.writer.append(ranks)?;
            meter.advance(ranks.len())?;
        }
        Ok(())
    }
}
