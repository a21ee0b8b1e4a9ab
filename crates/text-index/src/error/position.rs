//! Why a position or a region was refused.

use std::fmt;
use std::ops::Range;

/// Why some text is not a position or a region. Its numbers count from the user's
/// [`Base`](crate::input::Base), and `record` is `None` for a bare offset.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages explain the fields")]
pub enum PositionError {
    #[error(
        "position {found:?} is not a whole number or NAME:POS; {}",
        Valid(record, valid)
    )]
    NotANumber {
        found: String,
        record: Option<String>,
        valid: Range<usize>,
    },

    #[error("position {found:?} is ambiguous or rounded; write all its digits and nothing else")]
    AmbiguousNumber { found: String },

    #[error("position {found:?} is negative; {}", Valid(record, valid))]
    Negative {
        found: String,
        record: Option<String>,
        valid: Range<usize>,
    },

    #[error("position {found:?} is out of range; {}", Valid(record, valid))]
    OutOfRange {
        found: String,
        record: Option<String>,
        valid: Range<usize>,
    },

    #[error(
        "offset {offset} is the separator after record {record:?}, {}",
        Extent(valid)
    )]
    Separator {
        offset: usize,
        record: String,
        valid: Range<usize>,
    },

    #[error(
        "no record is called {name:?}; the nearest names are {}",
        Names(nearest)
    )]
    UnknownRecord { name: String, nearest: Vec<String> },

    /// `candidates` holds the offsets of the first few.
    #[error("{count} records are called {name:?}; give a bare offset instead: {}", Candidates(candidates, *count))]
    DuplicateName {
        name: String,
        count: usize,
        candidates: Vec<Range<usize>>,
    },

    #[error("region {found:?} ends before it starts")]
    Reversed { found: String },

    #[error(
        "region {found:?} runs past the end of record {record:?}, {}",
        Extent(valid)
    )]
    CrossesRecords {
        found: String,
        record: String,
        valid: Range<usize>,
    },
}

struct Valid<'a>(&'a Option<String>, &'a Range<usize>);

impl fmt::Display for Valid<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (first, last) = (self.1.start, self.1.end.saturating_sub(1));
        match (self.0, self.1.is_empty()) {
            (Some(name), true) => write!(f, "record {name:?} is empty"),
            (Some(name), false) => write!(f, "record {name:?} has positions {first} to {last}"),
            (None, true) => write!(f, "the text is empty"),
            (None, false) => write!(f, "the text has positions {first} to {last}"),
        }
    }
}

struct Extent<'a>(&'a Range<usize>);

impl fmt::Display for Extent<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.clone().next_back() {
            Some(last) => write!(f, "which has offsets {} to {last}", self.0.start),
            None => write!(f, "which is empty"),
        }
    }
}

struct Names<'a>(&'a [String]);

impl fmt::Display for Names<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let quoted: Vec<_> = self.0.iter().map(|name| format!("{name:?}")).collect();
        f.write_str(&quoted.join(", "))
    }
}

struct Candidates<'a>(&'a [Range<usize>], usize);

impl fmt::Display for Candidates<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (k, range) in self.0.iter().enumerate() {
            let lead = if k == 0 { "one starts at" } else { ", one at" };
            write!(f, "{lead} {} ({} letters)", range.start, range.len())?;
        }
        match self.1.saturating_sub(self.0.len()) {
            0 => Ok(()),
            more => write!(f, ", and {more} more"),
        }
    }
}
