//! Building an index with options.

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;

use crate::file::Destination;
use crate::full::Full;
use crate::index::Arrays;
use crate::progress::Monitor;
use crate::word::Thresholds;
use crate::{Error, Progress, Result, Sorter, Text, TextIndex, resources};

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
    thresholds: Thresholds,
    monitor: Monitor,
}

impl Builder {
    /// A full index, sorted by libsais, on every core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the library that sorts the suffixes.
    pub fn sorter(mut self, sorter: Sorter) -> Self {
        self.sorter = sorter;
        self
    }

    /// Sets the number of threads. With 0, the default, the build uses rayon's current pool.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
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

    /// Builds the index in memory, in time linear in the text.
    ///
    /// # Errors
    /// If memory is short, which is found out before the work starts, or the build is cancelled.
    pub fn build(&self, text: Text) -> Result<TextIndex> {
        if text.len() >= SMALL {
            resources::check_memory(
                Full::size(text.records(), self.thresholds),
                text.len() as u64,
            )?;
        }
        let Text { bytes, about } = text;
        let full = self.on_threads(|| {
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
    /// # Errors
    /// As for [`build`](Self::build) and `save`. A path that cannot be written and a disk that is
    /// too small are found out before the work starts.
    pub fn build_file(&self, text: Text, path: impl AsRef<Path>) -> Result<TextIndex> {
        let path = path.as_ref();
        let destination = Destination::new(path)?;
        resources::check_disk(
            destination.directory(),
            Full::size(text.records(), self.thresholds),
        )?;
        self.build(text)?
            .save_to(destination, path, &self.monitor)?;
        TextIndex::open(path)
    }

    /// Fails if [`build_file`](Self::build_file) would refuse `path` whatever the text, so that a
    /// program can say so before it reads a large input.
    ///
    /// # Errors
    /// If `path` cannot be written, or holds something other than an index.
    pub fn check_output(&self, path: impl AsRef<Path>) -> Result<()> {
        Destination::new(path.as_ref()).map(drop)
    }

    fn on_threads<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        if self.threads == 0 {
            return work();
        }
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(self.threads)
            .build();
        pool.map_err(|cause| Error::Threads {
            cause: cause.to_string(),
        })?
        .install(work)
    }
}
