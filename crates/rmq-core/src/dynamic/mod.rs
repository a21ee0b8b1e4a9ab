//! Range minima of values that change.
//!
//! | structure | changes | each | query |
//! |---|---|---|---|
//! | [`SqrtBlocks`] | set a value | O(√n) | O(√n) |
//! | [`SegmentTree`] | set a value, assign to a range, add to a range | O(log n) | O(log n) |
//! | [`AvlTree`] | set, insert and remove by position | O(log n) | O(log n) |
//! | [`MonotoneDeque`] | push at the back, pop at the front | O(1) amortised | O(1), the whole window |

mod avl_tree;
mod monotone_deque;
mod segment_tree;
mod sliding_min;
mod sqrt_blocks;

pub use avl_tree::AvlTree;
pub use monotone_deque::MonotoneDeque;
pub use segment_tree::SegmentTree;
pub use sliding_min::{SlidingMin, SlidingMinExt};
pub use sqrt_blocks::SqrtBlocks;
