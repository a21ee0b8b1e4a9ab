//! The positions at which a repeat of the reference begins.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rayon::prelude::*;

use crate::view::View;

/// One bit per position: whether the `len` letters there also occur after another letter than the
/// one they follow here. While a query runs along a match, only such a position can start another.
pub(super) struct LeftDiverse {
    words: Vec<AtomicU64>,
}

impl LeftDiverse {
    /// One pass over the LCP array, in tasks of `task_len` ranks.
    pub(super) fn new(reference: &View, len: usize, task_len: usize) -> Self {
        let (lcp, n) = (reference.lcp.values(), reference.len());
        let words: Vec<_> = (0..n.div_ceil(64)).map(|_| AtomicU64::new(0)).collect();
        let continues = |rank: &usize| lcp.get(*rank) >= len;
        let separated = reference.records.len() > 1;
        // The start of a record is unlike every other place, the start of another record included.
        let letter_before = |rank| {
            let letter = reference.letter_before(reference.position(rank));
            letter.filter(|&letter| letter != 0 || !separated)
        };
        let mark_if_diverse = |interval: Range<usize>| {
            let first = letter_before(interval.start);
            if first.is_none() || interval.clone().any(|rank| letter_before(rank) != first) {
                for position in interval.map(|rank| reference.position(rank)) {
                    words[position / 64].fetch_or(1 << (position % 64), Relaxed);
                }
            }
        };

        // A task takes the LCP intervals that begin among its ranks, wherever they end.
        (0..n).into_par_iter().step_by(task_len).for_each(|start| {
            let end = n.min(start + task_len);
            let mut first = (start..end).find(|rank| !continues(rank)).unwrap_or(end);
            while let Some(second) = (first + 1..n.min(end + 1)).find(continues) {
                first = (second..n).find(|rank| !continues(rank)).unwrap_or(n);
                mark_if_diverse(second - 1..first);
            }
        });
        Self { words }
    }

    /// The first such position in `positions`.
    #[inline]
    pub(super) fn first_in(&self, positions: Range<usize>) -> Option<usize> {
        let mut position = positions.start;
        while position < positions.end {
            let bits = self.words.get(position / 64)?.load(Relaxed) >> (position % 64);
            if bits != 0 {
                position += bits.trailing_zeros() as usize;
                return (position < positions.end).then_some(position);
            }
            position += 64 - position % 64;
        }
        None
    }
}
