//! Index a genome or any text once, then ask in O(1) how far two positions agree.
//!
//! ```
//! use text_index::TextIndex;
//!
//! let index = TextIndex::from_bytes(b"bananaban$")?;
//! assert_eq!(index.lce(1, 3), 3); // "ana"
//!
//! let mut lengths = [0; 2];
//! index.lce_batch(&[(1, 3), (0, 6)], &mut lengths);
//! assert_eq!(lengths, [3, 3]);
//!
//! # let directory = tempfile::tempdir()?;
//! # let path = directory.path().join("banana.lce");
//! index.save(&path)?;
//! let index = TextIndex::open(&path)?; // mapped, not read
//! assert_eq!(index.sa()?.to_vec(), [9, 5, 7, 3, 1, 6, 0, 8, 4, 2]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A [`Text`] goes through a [`Builder`] and becomes a [`TextIndex`], and [`Tokens`] a
//! [`TokenIndex`]. The module [`arrays`] has the textbook arrays of either, or of any integers.
//!
//! # Features
//!
//! - `openmp`: libsais, where it is the sorter, runs on several threads. It acts on GNU/Linux only.
//! - `bio`: `Text::from_bio`, and `bio`'s `SuffixArray` trait for [`Array`].
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

pub mod arrays;
mod build;
mod error;
mod file;
mod index;
pub mod input;
mod kinds;
mod progress;
mod sort;
mod storage;
mod system;
mod text;

pub use build::{Builder, Oversize, SortedSuffixes, bounded};
pub use error::{Error, FormatError, Remedy, Result, UnknownName};
pub use file::{IndexFile, IndexKind, Section};
pub use index::TextIndex;
pub use index::tokens::TokenIndex;
pub use kinds::fm::{Fm, Found};
pub use kinds::lcp::Lcp;
pub use progress::{Progress, Stage};
pub use sort::Sorter;
pub use storage::array::{Array, ArrayIter};
pub use system::limits::available_memory;
pub use system::os::conserve_address_space;
pub use system::temporary::remove_temporary_files;
pub use text::compare::common_prefix;
pub use text::{Alphabet, Locator, Record, Records, RecordsIter, Source, Text, Tokens};

// For the other crates of this workspace, and no promise to anyone else.
#[doc(hidden)]
pub use {file::OutputFile, system::pages::Pages};
