//! The options of a build, and the threads and memory that they allow.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use crate::progress::Monitor;
use crate::storage::widths::Thresholds;
use crate::system::budget::Budget;
use crate::system::limits;
use crate::{Error, IndexKind, Progress, Records, Result, Sorter};

/// Below this length a text is indexed sooner than threads start or the system is asked for room.
pub(super) const SMALL: usize = 1 << 16;

/// Options for building a [`TextIndex`](crate::TextIndex). The arrays do not depend on the sorter or the threads.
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
    pub(super) sorter: Sorter,
    pub(super) threads: usize,
    pub(super) kind: IndexKind,
    pub(super) memory: Option<u64>,
    pub(super) tmp_dir: Option<PathBuf>,
    pub(super) thresholds: Thresholds,
    /// The difference cover that samples the suffixes, if not the standard one.
    pub(super) cover: Option<&'static [u16]>,
    /// If not 0, a file is built in so many buckets or more, however much memory there is.
    pub(super) buckets: usize,
    pub(super) monitor: Monitor,
}

impl Builder {
    /// A full index, by the sorter that suits the text, on every core.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses what sorts the suffixes of a full index, if that fits in memory.
    pub fn sorter(mut self, sorter: Sorter) -> Self {
        self.sorter = sorter;
        self
    }

    /// Sets the number of threads. With 0, the default, the build uses rayon's current pool.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Chooses the kind of index. The default is a full one.
    pub fn kind(mut self, kind: IndexKind) -> Self {
        self.kind = kind;
        self
    }

    /// Short for the [`kind`](Self::kind) [`IndexKind::Compact`] or, if false, [`IndexKind::Full`].
    pub fn compact(self, compact: bool) -> Self {
        self.kind(if compact {
            IndexKind::Compact
        } else {
            IndexKind::Full
        })
    }

    /// Limits the peak memory of the process, counting the text and nothing else that the caller
    /// holds. [`build_file`](Self::build_file) then builds a full index that is larger than that
    /// [bucket by bucket](crate::bounded). DNA needs at least 1.25 bytes a base, other text 1.65
    /// bytes a letter, and either about 25 MiB more.
    pub fn memory(mut self, bytes: u64) -> Self {
        self.memory = Some(bytes);
        self
    }

    /// Chooses where temporary files other than the index itself may go. No build makes any.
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

    /// The memory to plan with for a text of `len` letters, `held` bytes being in use for it.
    ///
    /// With no limit given, half of what is available is left to other programs and to the file
    /// cache, unless the build might not do without it.
    pub(super) fn memory_limit(&self, len: usize, held: usize) -> u64 {
        let available = (len >= SMALL).then(limits::available_memory).flatten();
        let available = available.map_or(u64::MAX, |free| free + held as u64);
        let bytes_per_letter = if self.kind == IndexKind::Fm { 4 } else { 2 };
        let modest = (available / 2).max(bytes_per_letter * len as u64 + (64 << 20));
        self.memory.unwrap_or(modest).min(available)
    }

    pub(super) fn wanted_threads(&self) -> usize {
        match self.threads {
            0 => rayon::current_num_threads(),
            threads => threads,
        }
    }

    /// Runs a step of a compact or bounded build, with `held` bytes in use for it already.
    pub(super) fn within_budget<T: Send>(
        &self,
        records: &Records,
        held: usize,
        step: impl FnOnce(Budget) -> Result<T> + Send,
    ) -> Result<T> {
        let limit = self.memory_limit(records.text_len(), held);
        let wanted = self.wanted_threads();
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

/// Runs `work` on a pool of its own or, with 0 threads, on the current one.
pub(super) fn on_threads<T: Send>(
    threads: usize,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    crate::conserve_address_space();
    if threads == 0 {
        return work();
    }
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    pool.map_err(|cause| Error::Threads {
        cause: cause.to_string(),
    })?
    .install(work)
}
