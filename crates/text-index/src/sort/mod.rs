//! The suffix array, from either of two sorters.

mod sais;
pub(crate) mod strings;

use std::fmt;
use std::str::FromStr;

pub(crate) use self::sais::integer_suffix_array;
use crate::storage::widths::Thresholds;
use crate::storage::word::{Word, resized};
use crate::system::pages::Pages;
use crate::{Error, Result, UnknownName};

/// The library that sorts the suffixes. Both give the same array.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum Sorter {
    /// Induced sorting by libsais: linear time, any length, and threads if built with `openmp`.
    #[default]
    Libsais,
    /// The `suffix_array` crate (divsufsort): one thread, and fewer than 2^31 letters.
    SuffixArray,
}

impl Sorter {
    /// Every sorter.
    pub const ALL: &[Self] = &[Self::Libsais, Self::SuffixArray];
}

impl fmt::Display for Sorter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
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

/// The start of every suffix of `text`, in sorted order, on the threads of the current pool.
pub(crate) fn suffix_array<W: Word>(
    text: &[u8],
    sorter: Sorter,
    thresholds: Thresholds,
) -> Result<Pages<W>> {
    match sorter {
        Sorter::Libsais if text.len() <= thresholds.sort32 => convert(sais::sort32(text)?),
        Sorter::Libsais => convert(sais::sort64(text)?),
        Sorter::SuffixArray if text.len() <= thresholds.sort32 => {
            let (_, sa) = suffix_array::SuffixArray::new(text).into_parts();
            // That crate lists the empty suffix too.
            resized(&sa[1..])
        }
        Sorter::SuffixArray => Err(Error::TooLongForSorter {
            len: text.len(),
            limit: thresholds.sort32,
        }),
    }
}

/// Changes the width of an array, at no cost if it is the same.
fn convert<From: Word, To: Word>(words: Pages<From>) -> Result<Pages<To>> {
    match size_of::<From>() == size_of::<To>() {
        true => Ok(words.cast()),
        false => resized(&words),
    }
}
