//! Binary search of the suffix array, for one pattern or for many in step.

use std::cmp::Ordering;
use std::hint::select_unpredictable as select;
use std::ops::Range;

use rmq_core::prefetch;

use super::Arrays;

/// How many letters are compared as one integer.
const HEAD: usize = size_of::<u128>();

/// The search for both ends of a pattern's interval. Each probe narrows the two at once, so the
/// second end is usually known when the first is.
pub(super) struct Search<'p> {
    pattern: &'p [u8],
    head: u128,
    head_mask: u128,
    /// The ranks that may still turn out to be before the pattern's interval.
    lower: Range<usize>,
    /// Those that may still turn out to be after it.
    upper: Range<usize>,
}

impl<'p> Search<'p> {
    /// A search among `ranks`, which must hold all the suffixes that start with `pattern`.
    #[inline]
    pub(super) fn new(pattern: &'p [u8], ranks: Range<usize>) -> Self {
        let head = pattern.first_chunk().copied().unwrap_or_else(|| {
            let mut head = [0; HEAD];
            head[..pattern.len()].copy_from_slice(pattern);
            head
        });
        let unused_bits = 8 * HEAD.saturating_sub(pattern.len()) as u32;
        Self {
            pattern,
            head: u128::from_be_bytes(head),
            head_mask: u128::MAX.unbounded_shl(unused_bits),
            lower: ranks.clone(),
            upper: ranks,
        }
    }

    /// The result of a finished search. An empty one starts where the pattern would be.
    #[inline]
    pub(super) fn ranks(&self) -> Range<usize> {
        self.lower.start..self.upper.start
    }

    /// Searches alone, comparing the pattern with the suffixes from `depth` on.
    fn finish(&mut self, arrays: &Arrays, depth: usize) -> Range<usize> {
        while self.is_open() {
            let (Range { start, end }, middle) = (self.unknown(), self.middle());
            // The next probe is one of these two, whichever way this one goes.
            for next in [
                start.midpoint(middle),
                middle.midpoint(end + 1).min(end - 1),
            ] {
                prefetch(arrays.text, arrays.position(next) + depth);
            }
            self.probe(arrays.suffix(middle).get(depth..).unwrap_or_default());
        }
        self.ranks()
    }

    #[inline]
    fn is_open(&self) -> bool {
        !self.lower.is_empty() | !self.upper.is_empty()
    }

    /// The ranks that the next probe halves.
    #[inline]
    fn unknown(&self) -> Range<usize> {
        let (lower, upper) = (&self.lower, &self.upper);
        select(lower.is_empty(), upper.start, lower.start)
            ..select(lower.is_empty(), upper.end, lower.end)
    }

    #[inline]
    fn middle(&self) -> usize {
        let Range { start, end } = self.unknown();
        (start + end) / 2
    }

    /// Takes account of the suffix at [`middle`](Self::middle).
    #[inline(always)]
    fn probe(&mut self, suffix: &[u8]) {
        let (rank, order) = (self.middle(), self.compare(suffix));
        let (lower, upper) = (&mut self.lower, &mut self.upper);
        lower.start = select(order.is_lt(), rank + 1, lower.start);
        lower.end = select(order.is_lt(), lower.end, lower.end.min(rank));
        upper.start = select(order.is_gt(), upper.start, upper.start.max(rank + 1));
        upper.end = select(order.is_gt(), rank, upper.end);
    }

    /// How `suffix`, cut to the pattern's length, compares with the pattern.
    #[inline(always)]
    fn compare(&self, suffix: &[u8]) -> Ordering {
        if let Some(&head) = suffix.first_chunk() {
            let head = u128::from_be_bytes(head) & self.head_mask;
            if head != self.head || self.pattern.len() <= HEAD {
                return head.cmp(&self.head);
            }
        }
        suffix[..suffix.len().min(self.pattern.len())].cmp(self.pattern)
    }
}

/// Of `ranks`, whose suffixes share their first `depth` letters, those that go on with `letters`.
pub(super) fn narrow(
    arrays: &Arrays,
    ranks: Range<usize>,
    depth: usize,
    letters: &[u8],
) -> Range<usize> {
    Search::new(letters, ranks).finish(arrays, depth)
}

/// Finishes all the searches. A probe waits for the suffix array and then for the text; going
/// round the searches lets those waits overlap.
pub(super) fn search_together(arrays: &Arrays, searches: &mut [Search]) {
    if let [only] = searches {
        only.finish(arrays, 0);
        return;
    }
    // Each open search, with the position that it probes next.
    let mut open = Vec::with_capacity(searches.len());
    for (number, search) in searches.iter().enumerate() {
        if search.is_open() {
            arrays.sa.prefetch(search.middle());
            open.push((number, 0));
        }
    }
    while !open.is_empty() {
        for (number, position) in &mut open {
            let search = &searches[*number];
            *position = arrays.position(search.middle());
            prefetch(arrays.text, *position);
            prefetch(
                arrays.text,
                *position + search.pattern.len().clamp(HEAD, 64) - 1,
            );
        }
        let mut kept = 0;
        for k in 0..open.len() {
            let (number, position) = open[k];
            let search = &mut searches[number];
            search.probe(&arrays.text[position..]);
            arrays.sa.prefetch(search.middle());
            open[kept].0 = number;
            kept += usize::from(search.is_open());
        }
        open.truncate(kept);
    }
}
