//! Building a full index in much less memory than it takes, on one machine or on many.
//!
//! A compact index orders any two suffixes in O(1). With it the suffixes are split into *buckets*,
//! consecutive ranges of the suffix array, and each bucket is sorted on its own. The file is the
//! same as an in-memory build writes, byte for byte.
//!
//! [`Builder::memory`](crate::Builder::memory) does all this in one call. A [`Plan`] has the steps
//! apart, for processes that share a file system:
//!
//! ```
//! use text_index::bounded::Plan;
//! use text_index::{Builder, Text};
//!
//! # let scratch = tempfile::tempdir()?;
//! # let (directory, path) = (scratch.path().join("work"), scratch.path().join("banana.lce"));
//! let options = Builder::new().memory(1 << 30);
//! let plan = Plan::create(Text::from_bytes("bananaban$"), &directory, 3, &options)?;
//! for bucket in 0..plan.buckets() {
//!     // In any process and any order, as often as need be.
//!     Plan::open(&directory)?.sort_bucket(bucket, &options)?;
//! }
//! let index = plan.assemble(&path, &options)?;
//! plan.remove()?;
//! assert_eq!(index.sa()?.to_vec(), [9, 5, 7, 3, 1, 6, 0, 8, 4, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bucket_file;
mod extent;
mod inversion;
mod local;
mod plan;

pub(crate) use local::build_file;
pub use plan::Plan;
