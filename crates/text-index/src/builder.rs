//! Building an index with options.

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::file::Destination;
use crate::index::Arrays;
use crate::kinds::compact::Compact;
use crate::kinds::full::Full;
use crate::progress::Monitor;
use crate::storage::widths::Thresholds;
use crate::system::budget::Budget;
use crate::system::limits;
use crate::system::temporary::Temporary;
use crate::{Error, Progress, Records, Result, Sorter, Stage, Text, TextIndex, bounded};

/// Below this length a text is indexed sooner than threads start or the system is asked for room.
const SMALL: usize = 1 << 16;

/// Options for building a [`TextIndex`]. The arrays do not depend on the sorter or the threads.
///
/// ```
/// use text_index::{Builder, Sorter, Text};
///
/// let text = Text::from_records([("a", "ACGT"), ("b", "ACGA")])?;
/// let index = Builder::new().sorter(Sorter::SuffixArray).threads(1).build(text)?;
/// assert_eq!(index.lce(0, 5), 3);
/// # Ok::<(), text_index::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    sorter: Sorter,
    threads: usize,
    compact: bool,
    pub(crate) memory: Option<u64>,
    pub(crate) tmp_dir: Option<PathBuf>,
    pub(crate) thresholds: Thresholds,
    /// The difference cover that samples the suffixes, if not the standard one.
    pub(crate) cover: Option<&'static [u16]>,
    /// If not 0, a file is built in so many buckets or more, however much memory there is.
    pub(crate) buckets: usize,
    pub(crate) monitor: Monitor,
}

impl Builder {
    /// A full index, sorted by libsais, on every core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the library that sorts the suffixes of a full index that is built in memory.
    pub fn sorter(mut self, sorter: Sorter) -> Self {
        self.sorter = sorter;
        self
    }

    /// Sets the number of threads. With 0, the default, the build uses rayon's current pool.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Asks for a compact index, which answers LCE queries and [`extract`](TextIndex::extract)s
    /// letters, and has no arrays to lend. It takes under 0.5 bytes a base of DNA, and 1.25 bytes a
    /// letter of any other text.
    pub fn compact(mut self, compact: bool) -> Self {
        self.compact = compact;
        self
    }

    /// Limits the peak memory of the process, counting the text and nothing else that the caller
    /// holds. [`build_file`](Self::build_file) then builds a full index that is larger than that
    /// [bucket by bucket](crate::bounded). DNA needs at least 1.25 bytes a base, other text 1.65
    /// bytes a letter, and either about 25 MiB more.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Chooses where a bounded [`build_file`](Self::build_file) parks the LCP array, 4 bytes a
    /// letter. By default that is beside the index.
    pub fn tmp_dir(mut self, directory: impl Into<PathBuf>) -> Self {
        self.tmp_dir = Some(directory.into());
        self
    }

    /// Has `listener` called now and then, from any of the build's threads. If it returns
    /// [`ControlFlow::Break`], the build stops with [`Error::Cancelled`].
    pub fn on_progress(
        mut self,
        listener: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        self.monitor = Monitor(Some(Arc::new(listener)));
        self
    }

    /// Moves the lengths at which the sorter and the arrays change to 64 bits, for tests.
    #[doc(hidden)]
    pub fn lower_thresholds(mut self, sort32: usize, narrow: usize) -> Self {
        self.thresholds.sort32 = self.thresholds.sort32.min(sort32);
        self.thresholds.narrow = self.thresholds.narrow.min(narrow);
        self
    }

    /// Samples by another difference cover (a period, then its members), for tests.
    #[doc(hidden)]
    pub fn difference_cover(mut self, cover: &'static [u16]) -> Self {
        self.cover = Some(cover);
        self
    }

    /// Makes `build_file` bounded, with so many buckets or more, for tests.
    #[doc(hidden)]
    pub fn force_buckets(mut self, buckets: usize) -> Self {
        self.buckets = buckets;
        self
    }

    /// Builds the index in memory, in time linear in the text.
    ///
    /// # Errors
    /// If memory is short, which is found out before the work starts, or the build is cancelled.
    pub fn build(&self, text: Text) -> Result<TextIndex> {
        if self.compact {
            return self.build_compact(text);
        }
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
            // Of a compact index only the least size is known yet.
            let size = match self.compact {
                true => (text.len() / 2) as u64,
                false => Full::size(text.records(), self.thresholds),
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
        (is_bounded && !self.compact).then(|| self.memory_limit(text.len(), text.len()))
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

    /// The memory to plan with for a text of `len` letters, `held` bytes being in use for it.
    ///
    /// With no limit given, half of what is available is left to other programs and to the file
    /// cache, unless the build might not do without it.
    fn memory_limit(&self, len: usize, held: usize) -> u64 {
        let available = (len >= SMALL).then(limits::available_memory).flatten();
        let available = available.map_or(u64::MAX, |free| free + held as u64);
        let modest = (available / 2).max(2 * len as u64 + (64 << 20));
        self.memory.unwrap_or(modest).min(available)
    }

    /// Runs a step of a compact or bounded build, with `held` bytes in use for it already.
    pub(crate) fn within_budget<T: Send>(
        &self,
        records: &Records,
        held: usize,
        step: impl FnOnce(Budget) -> Result<T> + Send,
    ) -> Result<T> {
        let limit = self.memory_limit(records.text_len(), held);
        let wanted = match self.threads {
            0 => rayon::current_num_threads(),
            threads => threads,
        };
        let threads = wanted.min(Budget::most_threads(limit));
        let budget = Budget::new(limit, threads).less(records.size());
        on_threads(
            if threads < wanted {
                threads
            } else {
                self.threads
            },
            || step(budget),
        )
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

/// Runs `work` on a pool of its own or, with 0 threads, on the current one.
fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if threads == 0 {
        return work();
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|cause| Error::Threads {
        cause: cause.to_string(),
    })?
    .install(work)
}
