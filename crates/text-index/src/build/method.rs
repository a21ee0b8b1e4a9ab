//! Choosing how to build an index, and doing so.

use std::path::Path;

use super::bounded;
use super::options::{Builder, SMALL, on_threads};
use crate::file::Destination;
use crate::index::Arrays;
use crate::kinds::compact::Compact;
use crate::kinds::full::Full;
use crate::system::budget::Budget;
use crate::system::limits;
use crate::system::temporary::Temporary;
use crate::{Error, IndexKind, Result, Stage, Text, TextIndex};

impl Builder {
    /// Builds the index in memory, in time linear in the text.
    ///
    /// # Errors
    /// If memory is short, which is found out before the work starts, or the build is cancelled.
    pub fn build(&self, text: Text) -> Result<TextIndex> {
        match self.kind {
            IndexKind::Full => self.build_full(text),
            IndexKind::Compact => self.build_compact(text),
            IndexKind::Fm => self.build_fm(text),
        }
    }

    fn build_full(&self, text: Text) -> Result<TextIndex> {
        if let Some(limit) = self.memory {
            self.check_full_fits(&text, limit)?;
        }
        if text.len() >= SMALL {
            limits::check_memory(
                Full::size(text.records(), self.thresholds),
                text.len() as u64,
            )?;
        }
        let Text { bytes, about } = text;
        let full = on_threads(self.threads, || {
            Full::build(
                bytes,
                &about.records,
                self.sorter,
                self.thresholds,
                &self.monitor,
            )
        })?;
        Ok(TextIndex::new(about, Arrays::Full(full)))
    }

    /// Builds the index, saves it at `path` as [`TextIndex::save`] does, and opens it.
    ///
    /// A full index that does not fit in [`memory`](Self::memory), or in what the system has left,
    /// is built bucket by bucket. The file is the same.
    ///
    /// # Errors
    /// As for [`build`](Self::build) and `save`. A path that cannot be written and a disk that is
    /// too small are found out before the work starts. After [`Error::SavedButNotOpened`] the index
    /// is in place.
    pub fn build_file(&self, text: Text, path: impl AsRef<Path>) -> Result<TextIndex> {
        let path = path.as_ref();
        let destination = Destination::new(path)?;
        let file = if self.bounded_memory(&text).is_some() {
            let records = text.records().clone();
            self.within_budget(&records, text.len(), |budget| {
                bounded::build_file(text, &destination, path, self, budget)
            })?;
            self.monitor.start(Stage::Sync, 0)?;
            destination.commit()?
        } else {
            // Of the other kinds only the least size is known yet.
            let size = match self.kind {
                IndexKind::Compact => (text.len() / 2) as u64,
                IndexKind::Fm => (text.len() / 10 * 14) as u64,
                IndexKind::Full => Full::size(text.records(), self.thresholds),
            };
            limits::check_disk(destination.directory(), size)?;
            self.build(text)?
                .save_to(destination, path, &self.monitor)?
        };
        TextIndex::just_saved(&file, path)
    }

    /// The memory within which [`build_file`](Self::build_file) would now build this text's index
    /// bucket by bucket, or `None` if it would build it in memory.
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
            Compact::build(
                bytes,
                &about.records,
                self.cover,
                self.thresholds,
                budget,
                &self.monitor,
            )
        })?;
        Ok(TextIndex::new(about, Arrays::Compact(compact)))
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
