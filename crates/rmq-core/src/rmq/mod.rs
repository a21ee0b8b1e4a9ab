//! The tuned default.

use std::ops::{Deref, RangeBounds};

use crate::{Error, RangeMin, range};

const BLOCK: usize = 64;

/// The tuned default: the values, and one flat summary of them.
#[derive(Clone, Debug)]
pub struct Rmq<V, S = Vec<u64>> {
    values: V,
    summary: S,
}

fn summary_len(len: usize) -> usize {
    let blocks = len / BLOCK;
    blocks * blocks.checked_ilog2().map_or(0, |log| log as usize + 1)
}

impl<T: Ord, V: Deref<Target = [T]>> Rmq<V> {
    /// Summarises `values`, which may be borrowed or owned.
    pub fn new(values: V) -> Self {
        let blocks = values.len() / BLOCK;
        let by_value = |&i: &usize| &values[i];
        let mut summary: Vec<u64> = (0..blocks)
            .filter_map(|b| (b * BLOCK..(b + 1) * BLOCK).min_by_key(by_value))
            .map(|i| i as u64)
            .collect();
        for entry in blocks..summary_len(values.len()) {
            let (level, block) = (entry / blocks - 1, entry % blocks);
            let row = &summary[level * blocks..];
            let halves = [block, (block + (1 << level)).min(blocks - 1)].map(|b| row[b] as usize);
            summary.push(std::cmp::min_by_key(halves[0], halves[1], by_value) as u64);
        }
        Self { values, summary }
    }
}

impl<T: Ord, V: Deref<Target = [T]>, S: Deref<Target = [u64]>> Rmq<V, S> {
    /// Joins values to the [`summary`](Self::summary) made of them earlier, in O(1).
    ///
    /// # Errors
    ///
    /// If the summary has the wrong length. Nothing else is checked.
    pub fn from_parts(values: V, summary: S) -> Result<Self, Error> {
        let (expected, found) = (summary_len(values.len()), summary.len());
        if expected != found {
            return Err(Error::SummaryLength { expected, found });
        }
        Ok(Self { values, summary })
    }

    /// The values and their summary.
    pub fn into_parts(self) -> (V, S) {
        (self.values, self.summary)
    }

    /// The values.
    pub fn values(&self) -> &[T] {
        &self.values
    }

    /// All that is kept beside the values.
    pub fn summary(&self) -> &[u64] {
        &self.summary
    }

    /// The least value in `range`, or `None` if the range is empty.
    #[inline]
    pub fn min(&self, range: impl RangeBounds<usize>) -> Option<T>
    where
        T: Copy,
    {
        self.argmin(range).map(|i| self.values[i])
    }

    /// Starts loading the memory that [`min`](Self::min) will read for `range`.
    #[inline]
    pub fn prefetch(&self, _range: impl RangeBounds<usize>) {}
}

impl<T: Ord, V: Deref<Target = [T]>, S: Deref<Target = [u64]>> RangeMin for Rmq<V, S> {
    fn len(&self) -> usize {
        self.values.len()
    }

    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let (first, last) = range::ends(range, self.len())?;
        let by_value = |&i: &usize| &self.values[i];
        let (from, to) = (first.div_ceil(BLOCK), (last + 1) / BLOCK);
        if from >= to {
            return (first..=last).min_by_key(by_value);
        }
        let level = (to - from).ilog2();
        let row = &self.summary[level as usize * (self.len() / BLOCK)..];
        let middle = [from, to - (1 << level)].map(|b| (row[b] as usize).clamp(first, last));
        (first..from * BLOCK)
            .chain(middle)
            .chain(to * BLOCK..=last)
            .min_by_key(by_value)
    }

    fn size_in_bytes(&self) -> usize {
        size_of_val(self.summary())
    }
}
