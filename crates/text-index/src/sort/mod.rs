//! Sorting suffixes: by the string sorter, or by either of two libraries.

pub(crate) mod formula;
pub(crate) mod integers;
mod inverse;
#[cfg(all(feature = "openmp", target_os = "linux", target_env = "gnu"))]
mod openmp;
mod repetition;
mod sais;
pub(crate) mod strings;

use std::fmt;
use std::str::FromStr;

pub(crate) use self::inverse::{inverse, invert};
pub(crate) use self::sais::integer_suffix_array;
use crate::storage::widths::Thresholds;
use crate::storage::word::{Word, resized};
use crate::system::pages::Pages;
use crate::{Error, Result, UnknownName};

/// What sorts the suffixes of a full index. All give the same arrays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Sorter {
    /// Induced sorting by libsais: linear time, any length, and one thread unless built with
    /// `openmp`.
    Libsais,
    /// The `suffix_array` crate (divsufsort): one thread, and fewer than 2^31 letters.
    SuffixArray,
    /// [`Buckets`](Self::Buckets), unless libsais will be faster: on a short text, or on one that
    /// is mostly copies when there are few threads.
    #[default]
    Auto,
    /// Radix sorting, bucket by bucket, on all threads. It finds the LCP array as it goes, and
    /// writes a file while it sorts.
    Buckets,
}

impl Sorter {
    /// Every sorter.
    pub const ALL: &[Self] = &[Self::Auto, Self::Buckets, Self::Libsais, Self::SuffixArray];

    /// The sorter itself or, for [`Auto`](Self::Auto), the one that it picks for the current pool.
    pub(crate) fn for_text(self, text: &[u8]) -> Self {
        let threads = rayon::current_num_threads();
        match self {
            Self::Auto if repetition::favours_buckets(text, threads) => Self::Buckets,
            Self::Auto => Self::Libsais,
            sorter => sorter,
        }
    }
}

impl fmt::Display for Sorter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::Buckets => "buckets",
            Self::Libsais => "libsais",
            Self::SuffixArray => "suffix-array",
        })
    }
}

impl FromStr for Sorter {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, Self::ALL)
    }
}

/// The start of every suffix of `text`, in sorted order: by divsufsort if that is the `sorter`, and
/// otherwise by libsais.
pub(crate) fn suffix_array<W: Word>(
    text: &[u8],
    sorter: Sorter,
    thresholds: Thresholds,
) -> Result<Pages<W>> {
    match (sorter, text.len() <= thresholds.sort32) {
        (Sorter::SuffixArray, true) => {
            let (_, sa) = suffix_array::SuffixArray::new(text).into_parts();
            // That crate lists the empty suffix too.
            resized(&sa[1..])
        }
        (Sorter::SuffixArray, false) => Err(Error::TooLongForSorter {
            len: text.len(),
            limit: thresholds.sort32,
        }),
        (_, true) => convert(sais::sort32(text)?),
        (_, false) => convert(sais::sort64(text, thresholds.padding())?),
    }
}

/// Changes the width of an array, at no cost if it is the same.
fn convert<From: Word, To: Word>(words: Pages<From>) -> Result<Pages<To>> {
    match size_of::<From>() == size_of::<To>() {
        true => Ok(words.cast()),
        false => resized(&words),
    }
}
