//! The LCP and rank arrays, by way of the permuted LCP array (Kärkkäinen, Manzini and Puglisi).
//!
//! One array is in turn Φ, the permuted LCP array and the ranks, so nothing is allocated but the
//! two results. Each of the three passes makes one random access a letter, prefetched.

use rayon::prelude::*;

use crate::progress::{Meter, Monitor};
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
    let meter = monitor.start(Stage::Lcp, PermutedLcp::<W>::work(text.len()))?;
    let mut lcp = Pages::zeroed(text.len())?;
    let mut permuted = PermutedLcp::new(text, separated, sa, &meter)?;
    permuted.take(&mut lcp, &meter)?;
    Ok((lcp, permuted.into_ranks()))
}

/// The LCP values in text order. Each that is taken leaves its suffix's rank in its place.
pub(crate) struct PermutedLcp<'a, W> {
    sa: &'a [W],
    by_position: Pages<W>,
    taken: usize,
}

impl<'a, W: Word> PermutedLcp<'a, W> {
    /// What a meter is told in all, for a text of `len` letters.
    pub(crate) fn work(len: usize) -> u64 {
        3 * len as u64
    }

    /// If the text is `separated`, common prefixes end at a separator.
    pub(crate) fn new<T: Integer>(
        text: &[T],
        separated: bool,
        sa: &'a [W],
        meter: &Meter,
    ) -> Result<Self> {
        let (len, piece) = (text.len(), piece_of(text.len()));
        let mut by_position = Pages::<W>::zeroed(len)?;

        // Φ[i] is the suffix just before suffix i in sorted order; the first gets the empty suffix.
        let phi = W::share(&mut by_position);
        let pieces = sa.par_chunks(piece).enumerate();
        pieces.try_for_each(|(number, suffixes)| {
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
        let pieces = by_position.par_chunks_mut(piece).enumerate();
        pieces.try_for_each(|(number, entries)| {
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
        Ok(Self {
            sa,
            by_position,
            taken: 0,
        })
    }

    /// Fills `lcp` with the next entries of the LCP array.
    pub(crate) fn take<L: Word>(&mut self, lcp: &mut [L], meter: &Meter) -> Result<()> {
        let (first, piece) = (self.taken, piece_of(lcp.len()));
        self.taken += lcp.len();
        // LCP[r] = PLCP[SA[r]] and rank[SA[r]] = r touch the same entry, so they share its cache miss.
        let plcp = W::share(&mut self.by_position);
        let suffixes = self.sa[first..self.taken].par_chunks(piece);
        let pieces = lcp.par_chunks_mut(piece).zip(suffixes).enumerate();
        pieces.try_for_each(|(number, (lcp, suffixes))| {
            let first = first + number * piece;
            for (k, (lcp, suffix)) in lcp.iter_mut().zip(suffixes).enumerate() {
                prefetch(plcp, ahead(suffixes, k));
                let entry = &plcp[suffix.get()];
                *lcp = L::new(W::load(entry));
                W::store(entry, first + k);
            }
            meter.advance(suffixes.len())
        })
    }

    pub(crate) fn into_ranks(self) -> Pages<W> {
        assert_eq!(self.taken, self.sa.len(), "some LCP values were not taken");
        self.by_position
    }
}

/// A fixed number of pieces keeps the time linear, for each starts its comparisons afresh.
fn piece_of(len: usize) -> usize {
    len.div_ceil(8 * rayon::current_num_threads()).max(1)
}

#[inline(always)]
fn ahead<W: Word>(entries: &[W], k: usize) -> usize {
    entries.get(k + AHEAD).map_or(0, |entry| entry.get())
}
