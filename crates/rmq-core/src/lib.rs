#![doc = include_str!("../README.md")]
#![cfg_attr(docsrs, feature(doc_cfg))]

mod cartesian_tree;
pub mod dynamic;
mod error;
mod indexed;
mod key;
mod lca;
mod memory;
pub mod method;
mod order;
mod plus_minus_one;
mod range;
mod range_min;
mod rmq;
#[cfg(feature = "serde")]
mod serialize;
mod simd;
mod slice;
mod succinct;

pub use cartesian_tree::CartesianTree;
pub use error::Error;
pub use indexed::{
    CartesianLca, FischerHeun, FullTable, Hybrid, Indexed, Scan, SegmentTree, SparseOverHybrid,
    SparseOverScan, SparseOverSparse, SparseTable, SqrtBlocks,
};
pub use lca::Lca;
pub use memory::prefetch;
pub use order::{By, Float, Max, Natural, Order};
pub use plus_minus_one::PlusMinusOne;
pub use range_min::RangeMin;
pub use rmq::{Rmq, SummaryBuilder};
pub use slice::Slice;
pub use succinct::Succinct;
