//! The textbook arrays of a string, as plain functions.
//!
//! Each takes a [`Sequence`]: a slice of any integers, whose suffixes it sorts, or an index, whose
//! arrays it uses. All run on the threads of rayon's current pool, and fail only if memory is short
//! or an index is damaged.
//!
//! ```
//! use text_index::{TextIndex, arrays};
//!
//! assert_eq!(arrays::suffix_array(&[30, -7, 30, -7, 5])?.to_vec(), [3, 1, 4, 2, 0]);
//! assert_eq!(arrays::lcp_array(b"banana")?.to_vec(), [0, 1, 3, 0, 0, 2]);
//!
//! let index = TextIndex::from_bytes(b"banana")?;
//! assert_eq!(arrays::longest_previous_factors(&index)?.to_vec(), [0, 0, 0, 3, 2, 1]);
//! assert_eq!(arrays::distinct_substrings(&index)?, 15);
//! # Ok::<(), text_index::Error>(())
//! ```
//!
//! No sentinel is added, and a proper prefix sorts first. In an index of several records, positions
//! are those of the joined text, and no common prefix, factor or word crosses the end of a record.

mod bwt;
mod lempel_ziv;
mod lyndon;
mod sequence;

use rayon::prelude::*;

pub use self::bwt::{Bwt, bwt, inverse_bwt};
pub use self::lempel_ziv::{Factor, longest_previous_factors, lz77};
pub use self::lyndon::{least_rotation, lyndon_array};
pub use self::sequence::Sequence;
use crate::Result;
pub use crate::storage::array::ArrayBuf;
pub use crate::text::Integer;

/// Every position, ordered by the suffix that starts there. O(n).
pub fn suffix_array(sequence: &(impl Sequence + ?Sized)) -> Result<ArrayBuf> {
    sequence.sa()
}

/// The inverse of the suffix array: `rank[sa[r]] = r`. O(n).
pub fn rank_array(sequence: &(impl Sequence + ?Sized)) -> Result<ArrayBuf> {
    sequence.rank()
}

/// For each suffix in sorted order, its common prefix with the one before; 0 for the first. O(n).
pub fn lcp_array(sequence: &(impl Sequence + ?Sized)) -> Result<ArrayBuf> {
    sequence.lcp()
}

/// The suffix, rank and LCP arrays together, for the cost of the last alone.
pub fn sa_rank_lcp(sequence: &(impl Sequence + ?Sized)) -> Result<[ArrayBuf; 3]> {
    sequence.sa_rank_lcp()
}

/// The number of different substrings, the empty one left out. O(n).
pub fn distinct_substrings(sequence: &(impl Sequence + ?Sized)) -> Result<u128> {
    let with_repeats = sequence
        .records()
        .map(|record| record.len() as u128 * (record.len() as u128 + 1) / 2);
    let lcp = sequence.lcp()?;
    let repeats: u128 = (0..lcp.len())
        .into_par_iter()
        .map(|rank| lcp.get(rank) as u128)
        .sum();
    Ok(with_repeats.sum::<u128>().saturating_sub(repeats))
}
