//! What a search needs of an index. Only this module knows how each kind provides it.
//!
//! | ability | type | file |
//! |---|---|---|
//! | read and compare letters | [`Letters`] | `letters.rs` |
//! | tell T from U | [`Letters`] | `spelling.rs` |
//! | rank to position, and back | [`Suffixes`] | `suffixes.rs` |
//! | what suffixes have in common | [`Suffixes`] | `lcp.rs` |
//! | move between LCP intervals | [`Suffixes`] | `spans.rs` |
//! | pattern to ranks | [`Suffixes`] | `patterns.rs` |
//!
//! A full index provides them by `arrays.rs`, `binary_search.rs` and `prefix_table.rs`, and an fm
//! index by `backward.rs` and `streamed.rs`. A compact index has only letters.
//!
//! A damaged file may hold any value anywhere, so every method clamps what it reads: its result is
//! safe to index with and to add to a position.

mod arrays;
mod backward;
mod binary_search;
mod lcp;
mod letters;
mod patterns;
mod prefix_table;
mod spans;
mod spelling;
pub(crate) mod streamed;
mod suffixes;
pub(crate) mod work;

pub(crate) use self::arrays::Arrays;
pub(crate) use self::letters::{Letters, Window};
pub(crate) use self::patterns::{Hint, Prefix};
pub(crate) use self::prefix_table::PrefixTable;
pub(crate) use self::spans::Span;
pub(crate) use self::suffixes::{Suffix, Suffixes};
