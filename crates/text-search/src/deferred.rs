//! Tables that are built only once they would have paid for themselves.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// A table that makes queries cheaper but costs a pass over the text.
///
/// It is built when the work done without it reaches its price (the ski-rental rule). So one
/// query never waits for it needlessly, and many cost at most twice what the better choice would.
#[derive(Debug)]
pub(crate) struct Deferred<T> {
    price: usize,
    spent: AtomicUsize,
    table: OnceLock<T>,
}

impl<T> Deferred<T> {
    pub(crate) fn new(price: usize) -> Self {
        Self {
            price,
            spent: AtomicUsize::new(0),
            table: OnceLock::new(),
        }
    }

    /// The table, or `None` if the caller should rather do `work` without it.
    ///
    /// `build` must not use the thread pool, whose other threads may be waiting here.
    pub(crate) fn get(&self, work: usize, build: impl FnOnce() -> T) -> Option<&T> {
        self.table.get().or_else(|| {
            let spent = self.spent.fetch_add(work, Ordering::Relaxed) + work;
            (spent >= self.price).then(|| self.table.get_or_init(build))
        })
    }
}
