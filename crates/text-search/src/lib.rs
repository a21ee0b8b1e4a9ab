//! What a [`text_index::TextIndex`] is used for: finding patterns, repeats and matches.
//!
//! | to find | use |
//! |---|---|
//! | patterns, with mismatches, edits, IUPAC codes or a PAM, or the records that hold them | [`Finder`] |
//! | how far two positions agree with mismatches or edits, backwards or on the other strand | [`Extension`] |
//! | the edit distance between two regions | [`Distance`] |
//! | maximal repeated pairs | [`Repeats`] |
//! | maximal matches of another text | [`Matches`] |
//! | tandem repeats | [`Tandems`] |
//! | inverted repeats | [`Palindromes`] |
//! | shortest unique substrings | [`Unique`] |
//! | how often the word at each position occurs | [`Mappability`] |
//! | repeats as ranges, or what is shared with other texts | [`Cover`] |
//! | the counts of all words of one length | [`Kmers`] |
//! | a corpus without its repeated passages | [`Dedup`] |
//! | a dot plot of repeats or matches | `plot::Plot`, with the feature `plot` |
//! | anything else that a suffix tree can | [`SuffixTree`] |
//! | the heaviest strings with a prefix | [`Completer`] |
//!
//! Positions are 0-based offsets into the joined text, and ranges are half-open;
//! [`Records::locate`](text_index::Records::locate) turns a position into a record and an offset.
//! Nothing that is found crosses the end of a record. Results come from iterators, in an order
//! that does not depend on the number of threads.
//!
//! ```
//! use text_index::{Builder, Text};
//! use text_search::Finder;
//!
//! let text = Text::from_records([("first", "GATTACA"), ("second", "CCTTAGG")])?;
//! let index = Builder::new().build(text)?;
//! let places: Vec<_> = Finder::new(&index)?
//!     .search("TTA")?
//!     .hits()
//!     .map(|hit| index.records().locate(hit.start))
//!     .collect();
//! assert_eq!(places, [(0, 2), (1, 2)]);
//! # Ok::<(), text_search::Error>(())
//! ```
#![cfg_attr(docsrs, feature(doc_cfg))]

mod access;
mod chunks;
mod completion;
mod cover;
mod dedup;
mod deferred;
pub mod dna;
mod edits;
mod error;
mod extension;
mod find;
mod gallop;
mod kmers;
#[cfg(test)]
mod linear_time;
mod mappability;
mod matches;
mod notice;
mod palindromes;
#[cfg(feature = "plot")]
pub mod plot;
mod region;
mod repeats;
#[cfg(test)]
mod samples;
mod suffix_tree;
mod tandems;
mod tuning;
mod unique;

pub use completion::Completer;
pub use cover::Cover;
pub use dedup::{Dedup, DedupSummary};
pub use dna::{Strand, Strands};
pub use edits::Distance;
pub use error::{Error, Result};
pub use extension::Extension;
pub use find::{Finder, Hit, Occurrences};
pub use kmers::{Kmer, Kmers};
pub use mappability::{Mappability, MappabilitySpan};
pub use matches::{Match, MatchMode, Matches};
pub use notice::Notice;
pub use palindromes::{Palindrome, Palindromes};
pub use region::Region;
pub use repeats::{Repeat, Repeats};
pub use suffix_tree::{Node, SuffixTree};
pub use tandems::{Tandem, Tandems};
pub use unique::{Unique, UniqueSpan};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
