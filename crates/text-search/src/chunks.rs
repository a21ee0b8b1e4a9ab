//! Working through a text on all threads while results stream out in order.

use std::iter;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

/// `0..len` cut into chunks, with `work` done on each. The threads take a few chunks at a time,
/// when the iterator needs them, so only that many results are held.
pub(crate) fn map_chunks<T: Send>(
    len: usize,
    chunk_len: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> impl Iterator<Item = T> {
    let chunks = (0..len).step_by(chunk_len);
    let chunks = chunks.map(move |start| start..len.min(start + chunk_len));
    map_in_waves(chunks, work, |_| 1, 8 * rayon::current_num_threads())
}

/// `work` done on each task. When the iterator needs results, the
/// threads take one task after another until their results' `size` adds up to `most`.
pub(crate) fn map_in_waves<T: Send, R: Send>(
    mut tasks: impl Iterator<Item = T> + Send,
    work: impl Fn(T) -> R + Sync,
    size: impl Fn(&R) -> usize + Sync,
    most: usize,
) -> impl Iterator<Item = R> {
    let waves = iter::from_fn(move || {
        let held = AtomicUsize::new(0);
        let wave = iter::from_fn(|| (held.load(Relaxed) < most).then(|| tasks.next())?);
        let results = wave.fuse().enumerate().par_bridge().map(|(number, task)| {
            let result = work(task);
            held.fetch_add(size(&result), Relaxed);
            (number, result)
        });
        let mut results: Vec<_> = results.collect();
        results.sort_unstable_by_key(|&(number, _)| number);
        (!results.is_empty()).then_some(results)
    });
    waves.flatten().map(|(_, result)| result)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn waves_keep_the_order_and_run_little_ahead() {
        let done = AtomicUsize::new(0);
        let work = |task| (task, done.fetch_add(1, Relaxed)).0;
        let mut results = map_in_waves(0..10_000, work, |_| 10, 50);
        assert_eq!(results.next(), Some(0));
        assert!(done.load(Relaxed) <= 5 + rayon::current_num_threads());
        assert!(results.eq(1..10_000));
    }
}
