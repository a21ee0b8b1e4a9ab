//! The static structures without their values, as parts to combine.
//!
//! Each has a ready-made alias at the crate's root, such as [`crate::SparseTable`]. Come here to
//! make another [`Hybrid`], or to add a [`Method`] of your own.

mod blocks;
mod cartesian_lca;
mod fischer_heun;
mod full_table;
mod hybrid;
mod scan;
mod segment_tree;
mod shared_tables;
mod sparse_table;

pub use cartesian_lca::CartesianLca;
pub use fischer_heun::FischerHeun;
pub use full_table::FullTable;
pub use hybrid::{BlockLen, Fixed, Hybrid, Log, Sqrt};
pub use scan::Scan;
pub use segment_tree::SegmentTree;
pub(crate) use shared_tables::SharedTables;
pub use sparse_table::SparseTable;

use crate::Error;
pub use crate::rmq::Tuned;

/// What a static structure keeps beside the values, and how it searches with that.
///
/// A method reads values through a function `at` from positions, so that it can serve a whole
/// array, one block of it or the minima of all its blocks, with no copy of any.
pub trait Method: Sized {
    /// Prepares for the sequence `at(0)`, ..., `at(len - 1)`.
    ///
    /// # Errors
    ///
    /// If the sequence is too long for this method.
    fn build<K: Ord + Copy>(len: usize, at: impl Fn(usize) -> K + Copy) -> Result<Self, Error>;

    /// The position of the leftmost minimum of `first..=last`. The caller sees to it that
    /// `first <= last < len`, and that `at` reads the sequence that [`build`](Self::build) saw.
    fn search<K: Ord + Copy>(
        &self,
        at: impl Fn(usize) -> K + Copy,
        first: usize,
        last: usize,
    ) -> usize;

    /// The bytes that it holds on the heap.
    fn heap_bytes(&self) -> usize;
}

/// The longest sequence for a structure that stores positions in 32 bits, with one to spare.
pub(crate) const MAX_LEN: usize = u32::MAX as usize - 1;

/// Of two positions, the one with the lesser value, and `left` on a tie.
#[inline]
pub(crate) fn leftmost<K: Ord>(at: impl Fn(usize) -> K, left: usize, right: usize) -> usize {
    std::hint::select_unpredictable(at(right) < at(left), right, left)
}
