//! Many queries at once, each one's memory asked for while earlier ones are answered.

use std::ops::{Deref, RangeBounds};

use super::Rmq;
use super::search::{self, SCAN};
use crate::memory::prefetch;
use crate::simd::LANES;
use crate::{RangeMin, Slice, range};

/// How many queries early a range's memory is asked for: enough to cover one cache miss.
const AHEAD: usize = 16;

/// A range reads the summary on the level of its own width. If fewer such ranges than this would
/// fill the array, that level stays in cache, and asking for it early only costs time.
const CACHED_RANGES: usize = 1 << 15;

impl<T: Ord, V: Deref<Target: Slice<Item = T>>, S: Deref<Target = [u64]>> Rmq<V, S> {
    /// The [`argmin`](RangeMin::argmin) of each range, in order. The queries overlap their cache
    /// misses, so this is faster than a loop on narrow ranges of an array that does not fit in
    /// cache. On wide ranges it is a little slower.
    ///
    /// `ranges` is cloned to look ahead, so give an iterator that is cheap to clone.
    ///
    /// ```
    /// use rmq_core::Rmq;
    ///
    /// let rmq = Rmq::new(vec![31u32, 41, 59, 26, 53]);
    /// let ranges = [0..3, 1..5, 2..2];
    /// let places: Vec<_> = rmq.argmin_batch(ranges.iter().cloned()).collect();
    /// assert_eq!(places, [Some(0), Some(3), None]);
    /// ```
    ///
    /// # Panics
    ///
    /// On reaching a range on which `argmin` does.
    #[inline]
    pub fn argmin_batch<R: RangeBounds<usize>>(
        &self,
        ranges: impl IntoIterator<Item = R, IntoIter: Clone>,
    ) -> impl Iterator<Item = Option<usize>> {
        looking_ahead(
            ranges.into_iter(),
            #[inline(always)]
            |range| {
                if let Some((first, last)) = self.uncached(range) {
                    self.prefetch_argmin(first, last);
                }
            },
            #[inline(always)]
            |range| self.argmin(range),
        )
    }

    /// The [`min`](Self::min) of each range, as [`argmin_batch`](Self::argmin_batch) gives its
    /// position.
    ///
    /// # Panics
    ///
    /// On reaching a range on which `min` does.
    #[inline]
    pub fn min_batch<R: RangeBounds<usize>>(
        &self,
        ranges: impl IntoIterator<Item = R, IntoIter: Clone>,
    ) -> impl Iterator<Item = Option<T>>
    where
        T: Copy,
    {
        looking_ahead(
            ranges.into_iter(),
            #[inline(always)]
            |range| {
                if let Some((first, last)) = self.uncached(range) {
                    self.prefetch(first..=last);
                }
            },
            #[inline(always)]
            |range| self.min(range),
        )
    }

    /// As [`prefetch`](Self::prefetch), for `argmin`, which turns to the summary sooner than `min`.
    #[inline(always)]
    fn prefetch_argmin(&self, first: usize, last: usize) {
        if last - first < SCAN {
            for position in [first, first.midpoint(last), last.max(first + LANES - 1)] {
                prefetch(self.values(), position);
            }
        } else {
            search::prefetch(&self.layout, &self.summary, first, last);
        }
    }

    /// The first and last positions of `range`, if its query is likely to miss the cache.
    #[inline(always)]
    fn uncached(&self, range: impl RangeBounds<usize>) -> Option<(usize, usize)> {
        let ends = range::checked_ends(range, self.len());
        ends.filter(|(first, last)| last - first < self.len() / CACHED_RANGES)
    }
}

/// Maps `queries` through `answer`, having shown each to `announce` [`AHEAD`] steps earlier.
#[inline(always)]
fn looking_ahead<Q, A>(
    queries: impl Iterator<Item = Q> + Clone,
    announce: impl Fn(Q),
    answer: impl Fn(Q) -> A,
) -> impl Iterator<Item = A> {
    let mut coming = queries.clone().fuse();
    coming.by_ref().take(AHEAD).for_each(&announce);
    queries.map(
        #[inline(always)]
        move |query| {
            if let Some(later) = coming.next() {
                announce(later);
            }
            answer(query)
        },
    )
}
