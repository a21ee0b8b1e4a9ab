//! The kinds of index, as a file's header numbers them.

use std::fmt;
use std::str::FromStr;

use crate::UnknownName;

/// What an index stores, and so how large it is and what it can answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum IndexKind {
    /// The text with its suffix, rank and LCP arrays: 13.3 bytes a letter. It answers everything.
    #[default]
    Full,
    /// The text and a sample of the arrays: under 0.5 bytes a base of DNA, and 1.25 bytes a letter
    /// of other text. It answers LCE queries and gives letters.
    Compact,
    /// The compact index and a compressed suffix tree: 1.5 bytes a base of DNA, and about 3 bytes a
    /// letter of other text. It answers everything, but has no whole array to lend.
    Fm,
}

impl IndexKind {
    /// Every kind.
    pub const ALL: &[Self] = &[Self::Full, Self::Fm, Self::Compact];

    /// Its number in a header.
    pub(super) fn number(self) -> u32 {
        match self {
            Self::Full => 0,
            Self::Compact => 1,
            Self::Fm => 2,
        }
    }

    /// The format version that brought it. Files are written in that one, so that the oldest
    /// release that knows the kind opens them.
    pub(super) fn version(self) -> u32 {
        match self {
            Self::Full | Self::Compact => 1,
            Self::Fm => 2,
        }
    }
}

/// What a header says of the index in its file.
#[derive(Clone, Copy)]
pub(crate) struct Stamp {
    pub(super) number: u32,
    pub(super) version: u32,
}

impl Stamp {
    /// That of a [`TokenIndex`](crate::TokenIndex).
    pub(crate) const TOKENS: Self = Self {
        number: 3,
        version: 2,
    };
}

impl From<IndexKind> for Stamp {
    fn from(kind: IndexKind) -> Self {
        Self {
            number: kind.number(),
            version: kind.version(),
        }
    }
}

impl fmt::Display for IndexKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Full => "full",
            Self::Compact => "compact",
            Self::Fm => "fm",
        })
    }
}

impl FromStr for IndexKind {
    type Err = UnknownName;

    fn from_str(name: &str) -> Result<Self, UnknownName> {
        UnknownName::find(name, Self::ALL)
    }
}
