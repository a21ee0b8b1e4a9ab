//! The LCP and rank arrays, by way of the permuted LCP array (Kärkkäinen, Manzini and Puglisi).
//!
//! One array is in turn Φ, the permuted LCP array and the ranks, so nothing is allocated but the
//! two results. Each of the three passes makes one random access a letter, prefetched.

use rayon::prelude::*;

use crate::progress::Monitor;
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::system::prefetch::prefetch;
use crate::text::compare::BLOCK;
use crate::text::{Integer, common_beyond};
use crate::{Result, Stage};

/// How many entries ahead a pass prefetches.
const AHEAD: usize = 48;

/// Gives `(lcp, rank)`. If the text is `separated`, common prefixes end at a separator.
pub(crate) fn lcp_and_rank<T: Integer, W: Word, L: Word>(
    text: &[T],
    separated: bool,
    sa: &[W],
    monitor: &Monitor,
) -> Result<(Pages<L>, Pages<W>)> {
    let len = text.len();
    let meter = monitor.start(Stage::Lcp, 3 * len as u64)?;
    // A fixed number of pieces keeps the time linear, for each starts its comparisons afresh.
    let piece = len.div_ceil(8 * rayon::current_num_threads()).max(1);
    let mut by_position = Pages::<W>::zeroed(len)?;
    let mut lcp = Pages::<L>::zeroed(len)?;

    // Φ[i] is the suffix just before suffix i in sorted order; the first gets the empty suffix.
    let phi = W::share(&mut by_position);
    sa.par_chunks(piece)
        .enumerate()
        .try_for_each(|(number, suffixes)| {
            let mut previous = (number * piece)
                .checked_sub(1)
                .map_or(len, |rank| sa[rank].get());
            for (k, suffix) in suffixes.iter().enumerate() {
                prefetch(phi, ahead(suffixes, k));
                W::store(&phi[suffix.get()], previous);
                previous = suffix.get();
            }
            meter.advance(suffixes.len())
        })?;

    // PLCP[i] is the common prefix of suffixes i and Φ[i], and is at least PLCP[i - 1] - 1.
    by_position
        .par_chunks_mut(piece)
        .enumerate()
        .try_for_each(|(number, entries)| {
            let mut known = 0;
            for k in 0..entries.len() {
                prefetch(text, ahead(entries, k));
                prefetch(text, ahead(entries, k) + BLOCK / size_of::<T>() - 1);
                let (a, b) = (&text[number * piece + k..], &text[entries[k].get()..]);
                known = common_beyond(a, b, known, separated);
                entries[k] = W::new(known);
                known = known.saturating_sub(1);
            }
            meter.advance(entries.len())
        })?;

    // LCP[r] = PLCP[SA[r]] and rank[SA[r]] = r touch the same entry, so they share its cache miss.
    let plcp = W::share(&mut by_position);
    let pieces = lcp.par_chunks_mut(piece).zip(sa.par_chunks(piece));
    pieces
        .enumerate()
        .try_for_each(|(number, (lcp, suffixes))| {
            for (k, (lcp, suffix)) in lcp.iter_mut().zip(suffixes).enumerate() {
                prefetch(plcp, ahead(suffixes, k));
                let entry = &plcp[suffix.get()];
                *lcp = L::new(W::load(entry));
                W::store(entry, number * piece + k);
            }
            meter.advance(suffixes.len())
        })?;

    Ok((lcp, by_position))
}

#[inline(always)]
fn ahead<W: Word>(entries: &[W], k: usize) -> usize {
    entries.get(k + AHEAD).map_or(0, |entry| entry.get())
}
