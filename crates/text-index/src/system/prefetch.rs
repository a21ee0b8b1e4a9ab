//! Hiding the wait for memory.

pub(crate) use rmq_core::prefetch;

/// Calls `work` on each item, having called `fetch` on it some items earlier.
#[inline(always)]
pub(crate) fn pipeline<T>(items: &[T], fetch: impl Fn(&T), mut work: impl FnMut(usize, &T)) {
    const AHEAD: usize = 32;
    items.iter().take(AHEAD).for_each(&fetch);
    for (k, item) in items.iter().enumerate() {
        if let Some(later) = items.get(k + AHEAD) {
            fetch(later);
        }
        work(k, item);
    }
}
