//! Working through a text on all threads while results stream out in order.

use std::ops::Range;

use rayon::prelude::*;

/// `0..len` cut into chunks, with `work` done on each. The threads take a few chunks at a time,
/// when the iterator needs them, so only that many results are held.
pub(crate) fn map_chunks<T: Send>(
    len: usize,
    chunk_len: usize,
    work: impl Fn(Range<usize>) -> T + Sync,
) -> impl Iterator<Item = T> {
    let (chunks, wave) = (len.div_ceil(chunk_len), 8 * rayon::current_num_threads());
    (0..chunks).step_by(wave).flat_map(move |first| {
        let numbers = (first..chunks.min(first + wave)).into_par_iter();
        let results = numbers.map(|k| work(k * chunk_len..len.min((k + 1) * chunk_len)));
        results.collect::<Vec<_>>()
    })
}
