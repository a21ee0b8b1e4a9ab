use std::ops::{Deref, RangeBounds};

use crate::method::SharedTables;
use crate::{Error, RangeMin, Slice, range};

/// Bender and Farach-Colton's structure for integers that each differ from the last by exactly one:
/// blocks with the same ups and downs share one full table. Build O(n), query O(1).
///
/// ```
/// use rmq_core::{PlusMinusOne, RangeMin};
///
/// let walk = PlusMinusOne::new(vec![2, 1, 2, 1, 0, 1])?;
/// assert_eq!(walk.argmin(..4), Some(1));
/// assert!(PlusMinusOne::new(vec![2, 1, 3]).is_err());
/// # Ok::<(), rmq_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct PlusMinusOne<V> {
    values: V,
    tables: SharedTables,
}

impl<T: Ord, V: Deref<Target: Slice<Item = T>>> PlusMinusOne<V> {
    /// Builds the structure.
    ///
    /// # Errors
    ///
    /// If two neighbours do not differ by one, if a value is no `i128`, or past 2³² - 2 values.
    pub fn new(values: V) -> Result<Self, Error>
    where
        T: Copy + TryInto<i128>,
    {
        let slice = values.items();
        let is_step = |pair: &[T]| match (pair[0].try_into(), pair[1].try_into()) {
            (Ok(a), Ok(b)) => i128::abs_diff(a, b) == 1,
            _ => false,
        };
        if let Some(before) = slice.windows(2).position(|pair| !is_step(pair)) {
            return Err(Error::NotPlusMinusOne {
                position: before + 1,
            });
        }
        // There are 2^(b - 1) walks of b values, so O(√n) tables at most.
        let block_len = slice.len().max(1).ilog2() as usize / 2 + 2;
        let ups = |span| {
            <[T]>::windows(&slice[span], 2)
                .fold(0, |ups, pair| ups << 1 | u64::from(pair[0] < pair[1]))
        };
        let tables = SharedTables::build(slice.len(), |i| &slice[i], block_len, ups)?;
        Ok(Self { values, tables })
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
        self.values.items()
    }
}

impl<T: Ord, V: Deref<Target: Slice<Item = T>>> RangeMin for PlusMinusOne<V> {
    fn len(&self) -> usize {
        self.values().len()
    }

    #[inline]
    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let values = self.values();
        let (first, last) = range::ends(range, values.len())?;
        Some(self.tables.search(|i| &values[i], first, last))
    }

    fn size_in_bytes(&self) -> usize {
        self.tables.heap_bytes()
    }
}
