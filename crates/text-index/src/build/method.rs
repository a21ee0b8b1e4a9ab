//! Choosing how to build an index, and doing so.

use std::path::Path;

use super::options::{Builder, SMALL, on_threads};
use super::{bounded, by_library, in_memory};
use crate::file::Destination;
use crate::index::Arrays;
use crate::kinds::compact::Compact;
use crate::kinds::full::Full;
use crate::storage::widths::with_widths;
use crate::system::budget::Budget;
use crate::system::limits;
use crate::system::temporary::Temporary;
use crate::{Error, IndexKind, Records, Result, Sorter, Text, TextIndex};

impl Builder {
    /// Builds the index in memory, in expected time O(n log n) at worst.
    ///
    /// # Errors
    /// If memory is short, which is found out before the work starts, or the build is cancelled.
    pub fn build(&self, text: Text) -> Result<TextIndex> {
        match self.kind {
            IndexKind::Full => self.build_full(self.sorter_for(&text)?, text),
            IndexKind::Compact => self.build_compact(text),
            IndexKind::Fm => self.build_fm(text),
        }
    }

    fn build_full(&self, sorter: Sorter, text: Text) -> Result<TextIndex> {
        if let Some(limit) = self.memory {
            self.check_full_fits(&text, limit)?;
        }
        let size = Full::size(text.records(), self.thresholds);
        if text.len() >= SMALL {
            limits::check_memory(size, text.len() as u64)?;
        }
        let Text { bytes, about } = text;
        let (records, monitor) = (&about.records, &self.monitor);
        let full = on_threads(self.threads_for_full(records), || {
            if sorter != Sorter::Buckets {
                return Full::build(bytes, records, sorter, self.thresholds, monitor);
            }
            // It takes far less than the full index will.
            let index = self.compact_index(bytes, records, Budget::new(u64::MAX, 0))?;
            let widths = records.widths(self.thresholds);
            with_widths!(widths, in_memory::full_index(index, records, monitor))
        })?;
        Ok(TextIndex::new(about, Arrays::Full(full)))
    }

    /// Builds the index, saves it at `path` as [`TextIndex::save`] does, and opens it.
    ///
    /// A full index is written while it is made. The [bucket sorter](Sorter::Buckets) is used,
    /// whichever was asked for, if that index does not fit in [`memory`](Self::memory) or in what the
    /// system has left. The file is the same.
    ///
    /// # Errors
    /// As for [`build`](Self::build) and `save`. A path that cannot be written and a disk that is
    /// too small are found out before the work starts. After [`Error::SavedButNotOpened`] the index
    /// is in place.
    pub fn build_file(&self, text: Text, path: impl AsRef<Path>) -> Result<TextIndex> {
        let path = path.as_ref();
        let destination = Destination::new(path)?;
        // Of the other kinds only the least size is known yet.
        let size = match self.kind {
            IndexKind::Full => Full::size(text.records(), self.thresholds),
            IndexKind::Compact => (text.len() / 2) as u64,
            IndexKind::Fm => (text.len() / 10 * 14) as u64,
        };
        limits::check_disk(destination.directory(), size)?;
        let mut options = self.clone();
        if let Some(left) = limits::memory_beside(destination.directory(), size)? {
            let left = left + text.len() as u64;
            options.memory = Some(self.memory.map_or(left, |asked| asked.min(left)));
        }
        options.build_to(text, destination, path)
    }

    fn build_to(&self, text: Text, destination: Destination, path: &Path) -> Result<TextIndex> {
        if self.kind != IndexKind::Full {
            let index = self.build(text)?;
            return TextIndex::just_saved(&index.save_to(destination, path, &self.monitor)?, path);
        }
        let records = text.records().clone();
        let widths = records.widths(self.thresholds);
        match self.sorter_for_file(&text)? {
            Sorter::Buckets => self.within_budget(&records, text.len(), |budget| {
                with_widths!(
                    widths,
                    bounded::build_file(text, &destination, path, self, budget)
                )
            }),
            sorter => on_threads(self.threads_for_full(&records), || {
                with_widths!(
                    widths,
                    by_library::build_file(text, &destination, path, sorter, self)
                )
            }),
        }?;
        TextIndex::just_saved(&destination.commit()?, path)
    }

    /// As many threads as were asked for, unless their scratch space would not fit beside a full
    /// index.
    fn threads_for_full(&self, records: &Records) -> usize {
        let size = Full::size(records, self.thresholds) as usize;
        let room = self
            .memory
            .map(|limit| Budget::new(limit, 0).less(size).threads());
        room.filter(|&room| room < self.wanted_threads())
            .unwrap_or(self.threads)
    }

    fn sorter_for(&self, text: &Text) -> Result<Sorter> {
        on_threads(self.threads, || Ok(self.sorter.for_text(text.as_bytes())))
    }

    fn sorter_for_file(&self, text: &Text) -> Result<Sorter> {
        match self.bounded_memory(text) {
            Some(_) => Ok(Sorter::Buckets),
            None => self.sorter_for(text),
        }
    }

    /// The memory to which [`build_file`](Self::build_file) would now keep, because this text's full
    /// index is larger; or `None` if the index fits.
    pub fn bounded_memory(&self, text: &Text) -> Option<u64> {
        let available = (text.len() >= SMALL)
            .then(limits::available_memory)
            .flatten();
        let available = available.map(|free| free + text.len() as u64);
        let is_short = |limit| self.check_full_fits(text, limit).is_err();
        let is_bounded =
            self.buckets > 0 || [self.memory, available].into_iter().flatten().any(is_short);
        (is_bounded && self.kind == IndexKind::Full)
            .then(|| self.memory_limit(text.len(), text.len()))
    }

    /// Fails if [`build_file`](Self::build_file) would refuse `path` whatever the text, so that a
    /// program can say so before it reads a large input.
    ///
    /// # Errors
    /// If `path` or [`tmp_dir`](Self::tmp_dir) cannot be written, or `path` holds something other
    /// than an index.
    pub fn check_output(&self, path: impl AsRef<Path>) -> Result<()> {
        if let Some(directory) = &self.tmp_dir {
            Temporary::file_in(directory).map_err(Error::io("write in", directory))?;
        }
        Destination::new(path.as_ref()).map(drop)
    }

    fn build_compact(&self, text: Text) -> Result<TextIndex> {
        let Text { bytes, about } = text;
        let compact = self.within_budget(&about.records, bytes.len(), |budget| {
            self.compact_index(bytes, &about.records, budget)
        })?;
        Ok(TextIndex::new(about, Arrays::Compact(compact)))
    }

    pub(super) fn compact_index(
        &self,
        bytes: Vec<u8>,
        records: &Records,
        budget: Budget,
    ) -> Result<Compact> {
        Compact::build(
            bytes,
            records,
            self.cover,
            self.thresholds,
            budget,
            &self.monitor,
        )
    }

    fn check_full_fits(&self, text: &Text, limit: u64) -> Result<()> {
        let size = Full::size(text.records(), self.thresholds);
        Budget::new(limit, 1)
            .less(text.records().size())
            .check(size as usize)
    }
}

impl TextIndex {
    /// Indexes bytes as one record. [`Builder`] has options.
    ///
    /// # Errors
    /// If memory is short.
    pub fn from_bytes(bytes: impl AsRef<[u8]>) -> Result<Self> {
        Builder::new().build(Text::from_records([("text", bytes)])?)
    }
}
