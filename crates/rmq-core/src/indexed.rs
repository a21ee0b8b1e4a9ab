//! Values joined to a method, and the textbook structures by name.

use std::ops::{Deref, RangeBounds};

use crate::method::{self, Log, Method, Sqrt};
use crate::{Error, RangeMin, Slice, range};

/// Looks at every value of the range. Build O(1), query O(n), no space.
pub type Scan<V> = Indexed<V, method::Scan>;

/// Every answer, tabulated by dynamic programming. Build O(n²), query O(1), n² bytes.
///
/// It refuses more than 65,536 values, and a table that cannot be allocated.
pub type FullTable<V> = Indexed<V, method::FullTable>;

/// Square-root decomposition. Build O(n), query O(√n), 4√n bytes.
pub type SqrtBlocks<V> = Hybrid<V, method::Scan, method::Scan, Sqrt>;

/// A segment tree. Build O(n), query O(log n), 4n bytes.
pub type SegmentTree<V> = Indexed<V, method::SegmentTree>;

/// The minimum of every run of 2ᵏ values. Build O(n log n), query O(1), 4n log₂ n bytes.
pub type SparseTable<V> = Indexed<V, method::SparseTable>;

/// Blocks, with any method `Top` over their minima and any method `Bottom` inside each.
///
/// ```
/// use rmq_core::method::{Fixed, FullTable, SegmentTree};
/// use rmq_core::{Hybrid, RangeMin};
///
/// let hybrid = Hybrid::<_, SegmentTree, FullTable, Fixed<2>>::new(vec![31, 41, 59, 26, 53]);
/// assert_eq!(hybrid.argmin(1..), Some(3));
/// ```
pub type Hybrid<V, Top, Bottom, Len = Log> = Indexed<V, method::Hybrid<Top, Bottom, Len>>;

/// A sparse table over the blocks and a scan inside. Build O(n), query O(log n).
pub type SparseOverScan<V> = Hybrid<V, method::SparseTable, method::Scan>;

/// Sparse tables over the blocks and inside. Build O(n log log n), query O(1).
pub type SparseOverSparse<V> = Hybrid<V, method::SparseTable, method::SparseTable>;

/// A sparse table over the blocks and a [`SparseOverScan`] inside. Build O(n), query O(log log n).
pub type SparseOverHybrid<V> =
    Hybrid<V, method::SparseTable, method::Hybrid<method::SparseTable, method::Scan>>;

/// Fischer and Heun's structure: blocks with the same Cartesian tree share one full table.
/// Build O(n), query O(1).
pub type FischerHeun<V> = Indexed<V, method::FischerHeun>;

/// The minimum as a lowest common ancestor in the [Cartesian tree](crate::CartesianTree), which
/// [`Lca`](crate::Lca) in turn finds by plus-minus-one. Build O(n), query O(1).
pub type CartesianLca<V> = Indexed<V, method::CartesianLca>;

/// Values, borrowed or owned, with what a [`Method`] keeps beside them.
///
/// ```
/// use rmq_core::{RangeMin, SparseTable};
///
/// let table = SparseTable::new(&["pear", "fig", "yam", "fig"]);
/// assert_eq!(table.argmin(..), Some(1));
/// ```
#[derive(Clone, Debug)]
pub struct Indexed<V, M> {
    pub(crate) values: V,
    pub(crate) method: M,
}

impl<T: Ord, V: Deref<Target: Slice<Item = T>>, M: Method> Indexed<V, M> {
    /// Builds the structure.
    ///
    /// # Panics
    ///
    /// Where [`try_new`](Self::try_new) gives an error.
    #[track_caller]
    pub fn new(values: V) -> Self {
        Error::or_panic(Self::try_new(values))
    }

    /// Builds the structure, unless the values are too many for it.
    ///
    /// # Errors
    ///
    /// Past 2¹⁶ values for a [`FullTable`], 2³¹ - 1 for a [`CartesianLca`] and 2³² - 2 for the
    /// others but [`Scan`]; and if a full table cannot be allocated.
    pub fn try_new(values: V) -> Result<Self, Error> {
        let slice = values.items();
        let method = M::build(slice.len(), |i| &slice[i])?;
        Ok(Self { values, method })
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

    /// Gives the values back.
    pub fn into_values(self) -> V {
        self.values
    }
}

impl<T: Ord, V: Deref<Target: Slice<Item = T>>, M: Method> RangeMin for Indexed<V, M> {
    fn len(&self) -> usize {
        self.values().len()
    }

    #[inline]
    fn argmin(&self, range: impl RangeBounds<usize>) -> Option<usize> {
        let values = self.values();
        let (first, last) = range::ends(range, values.len())?;
        Some(self.method.search(|i| &values[i], first, last))
    }

    fn size_in_bytes(&self) -> usize {
        self.method.heap_bytes()
    }
}
