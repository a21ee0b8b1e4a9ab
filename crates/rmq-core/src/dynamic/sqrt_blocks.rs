use std::ops::RangeBounds;

use crate::RangeMin;

/// Square-root decomposition with point update. Build O(n), update and query O(√n), 4√n bytes.
///
/// ```
/// use rmq_core::RangeMin;
/// use rmq_core::dynamic::SqrtBlocks;
///
/// let mut blocks = SqrtBlocks::new(vec![31, 41, 59, 26, 53]);
/// assert_eq!(blocks.set(3, 97), 26);
/// assert_eq!(blocks.argmin(1..), Some(1));
/// ```
#[derive(Clone, Debug)]
pub struct SqrtBlocks<T>(pub(crate) crate::SqrtBlocks<Vec<T>>);

impl<T: Ord> SqrtBlocks<T> {
    /// Builds the structure.
    ///
    /// # Panics
    ///
    /// If there are more than 2³² - 2 values.
    #[track_caller]
    pub fn new(values: Vec<T>) -> Self {
        Self(crate::SqrtBlocks::new(values))
    }

    /// The least value in `range`, or `None` if the range is empty.
    ///
    /// # Panics
    ///
    /// As [`argmin`](RangeMin::argmin) does.
    #[inline]
    #[track_caller]
    pub fn min(&self, range: impl RangeBounds<usize>) -> Option<T>
    where
        T: Clone,
    {
        Some(self.values()[self.argmin(range)?].clone())
    }

    /// The values.
    pub fn values(&self) -> &[T] {
        self.0.values()
    }

    /// Replaces the value at `position` and returns the old one.
    ///
    /// # Panics
    ///
    /// If there is no such position.
    #[track_caller]
    pub fn set(&mut self, position: usize, value: T) -> T {
        let values = &mut self.0.values;
        let old = std::mem::replace(&mut values[position], value);
        self.0.method.refresh(|i| &values[i], position);
        old
    }
}

impl<T: Ord> RangeMin for SqrtBlocks<T> {
    fn len(&self) -> usize {
        self.0.len()
    }

    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        self.0.argmin(range)
    }

    fn size_in_bytes(&self) -> usize {
        self.0.size_in_bytes()
    }
}
