//! A count of what searches read from an index, by which tests bound their work.

#[cfg(test)]
thread_local! {
    /// The letters and entries that this thread has read.
    pub(crate) static DONE: std::cell::Cell<usize> = const { std::cell::Cell::new(0) };
}

/// Outside the tests this is nothing.
#[inline(always)]
pub(crate) fn count(_reads: usize) {
    #[cfg(test)]
    DONE.set(DONE.get() + _reads);
}
