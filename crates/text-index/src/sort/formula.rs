//! What two sorted suffixes share, from their ranks and the LCP array.

use std::ops::{Deref, Range};

use rmq_core::{RangeMin, Rmq};

use crate::storage::buffer::Buffer;
use crate::storage::word::Word;

/// The common prefix of the suffixes with two different ranks. Ranks read from a damaged file may
/// be anything, and give 0 if they are equal or out of range.
#[inline(always)]
pub(crate) fn between<W: Word>(
    lcp: &Rmq<Buffer<W>, impl Deref<Target = [u64]>>,
    a: usize,
    b: usize,
) -> usize {
    let by_rmq = || lcp.min(ranks_between(a, b, lcp.len())?).map(Word::get);
    neighbours_min(lcp.values(), a, b)
        .or_else(by_rmq)
        .unwrap_or(0)
}

/// The entries of an LCP array that lie between two ranks, if both are below `len`.
#[inline(always)]
pub(crate) fn ranks_between(a: usize, b: usize, len: usize) -> Option<Range<usize>> {
    (a.max(b) < len).then(|| a.min(b) + 1..a.max(b) + 1)
}

/// The smallest entry between two ranks that are one or two apart, which needs no structure.
#[inline(always)]
pub(crate) fn neighbours_min<W: Word>(lcp: &[W], a: usize, b: usize) -> Option<usize> {
    let (low, high) = (a.min(b), a.max(b));
    (matches!(high - low, 1 | 2) && high < lcp.len()).then(|| lcp[low + 1].min(lcp[high]).get())
}
