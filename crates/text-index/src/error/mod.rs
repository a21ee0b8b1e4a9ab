//! What can go wrong.

pub(crate) mod input;
mod name;
pub(crate) mod position;
mod remedy;

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use self::input::InputError;
pub use self::name::UnknownName;
pub use self::remedy::Remedy;

/// The result of building, opening or querying an index.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why an index could not be built, opened or queried. Each message is complete by itself.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages explain the fields")]
pub enum Error {
    /// The system refused an operation on a file.
    #[error("cannot {action} {}: {cause}", path.display())]
    Io {
        action: &'static str,
        path: PathBuf,
        cause: io::Error,
    },

    /// A file to be indexed could not be read.
    #[error(transparent)]
    Input(#[from] InputError),

    /// A file is not a sound index.
    #[error("{}: {cause}", path.display())]
    Format { path: PathBuf, cause: FormatError },

    /// Saving would destroy something that is not an index.
    #[error("{} exists and is not an index; remove it or choose another path", path.display())]
    WouldOverwrite { path: PathBuf },

    /// A build saved its index, whole, and could not open it. A limit on the address space, such as
    /// `ulimit -v`, allows for a bounded build of an index that is too large to map.
    #[error("{} is written, but this process cannot map it: {cause}", path.display())]
    SavedButNotOpened { path: PathBuf, cause: io::Error },

    /// A position is not in the text.
    #[error("position {position} is out of range for a text of length {len}")]
    OutOfRange { position: usize, len: usize },

    /// A compact index was asked for something other than LCE queries and letters.
    #[error("this needs a full index, and the index is compact")]
    NeedsFullIndex,

    /// An fm index was asked to lend its suffix, rank or LCP array.
    #[error("this needs a full index, and an fm index holds no whole array")]
    NeedsWholeArrays,

    /// A text was to be made of no records.
    #[error("a text needs at least one record")]
    NoRecords,

    /// One of several records holds the byte that separates them.
    #[error("record {record:?} has a zero byte at offset {offset}; only a text of one record may")]
    SeparatorInRecord { record: String, offset: usize },

    /// The chosen sorter cannot take a text of this length.
    #[error("the suffix-array sorter takes at most {limit} letters, and the text has {len}")]
    TooLongForSorter { len: usize, limit: usize },

    /// The text has more sampled suffixes, or more records, than 32 bits can number.
    #[error(
        "a compact or bounded build takes up to 79 billion letters in 4 billion records, and the text has {len} letters"
    )]
    TooLongToSample { len: usize },

    /// A [`Plan`](crate::bounded::Plan) was asked for a bucket that it does not have.
    #[error("bucket {bucket} is out of range for a plan of {buckets} buckets")]
    NoSuchBucket { bucket: usize, buckets: usize },

    /// A [`Plan`](crate::bounded::Plan) was to be assembled too soon.
    #[error("{}: buckets {missing:?} are not sorted yet", directory.display())]
    BucketsNotSorted {
        directory: PathBuf,
        missing: Vec<usize>,
    },

    /// What a bounded build read back is not what it wrote.
    #[error("{} has changed since the build wrote it; repeat that step", path.display())]
    DamagedWorkFile { path: PathBuf },

    /// The build would need more memory than there is.
    #[error("the build needs about {} of memory, and {} is available", Size(*needed), Size(*available))]
    NotEnoughMemory { needed: u64, available: u64 },

    /// The build would need more disk space than there is.
    #[error("the build needs about {} of disk in {}, and {} is free", Size(*needed), directory.display(), Size(*available))]
    NotEnoughDisk {
        directory: PathBuf,
        needed: u64,
        available: u64,
    },

    /// The build's files would go to a file system such as tmpfs, and take more memory than there is.
    #[error("files in {} are kept in memory, of which the build needs about {}, and {} is available; choose a directory on a disk", directory.display(), Size(*needed), Size(*available))]
    FilesInMemory {
        directory: PathBuf,
        needed: u64,
        available: u64,
    },

    /// The system refused an allocation.
    #[error("out of memory: cannot allocate {}", Size(*bytes))]
    Allocation { bytes: u64 },

    /// The system refused to start threads.
    #[error("cannot start the build's threads: {cause}")]
    Threads { cause: String },

    /// The progress callback stopped the build.
    #[error("the build was cancelled")]
    Cancelled,

    /// What was asked for does not exist for this text.
    #[error("cannot make {what}")]
    Unsupported { what: &'static str },

    /// What was to be inverted is no Burrows–Wheeler transform.
    #[error("these letters and this primary index are not the BWT of any text")]
    NotABwt,
}

impl Error {
    /// The option that would avoid this error, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        let (option, value, purpose) = match self {
            Self::Input(error) => return error.remedy(),
            Self::NeedsFullIndex | Self::NeedsWholeArrays => {
                ("kind", "full", "when you build the index")
            }
            Self::TooLongForSorter { .. } => ("sorter", "libsais", "for a text of any length"),
            Self::NotEnoughDisk { .. } => ("kind", "compact", "if LCE queries are all you need"),
            _ => return None,
        };
        Some(Remedy::new(option, Some(value), purpose))
    }

    /// For `map_err`: adds to an I/O error what was being done, and to which file.
    pub(crate) fn io(action: &'static str, path: &Path) -> impl Fn(io::Error) -> Self {
        move |cause| Self::Io {
            action,
            path: path.to_owned(),
            cause,
        }
    }
}

/// Why some bytes are not a sound index.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages explain the fields")]
pub enum FormatError {
    /// The magic number is missing.
    #[error("not an index: it does not start as an index file does")]
    NotAnIndex,

    /// The format version is not one that this release knows.
    #[error(
        "the index has format version {found}, and this release reads versions 1 to {newest}; upgrade, or build it again"
    )]
    UnknownVersion { found: u32, newest: u32 },

    /// The end is missing.
    #[error(
        "the index is truncated: expected at least {expected} bytes, found {found}; build or copy it again"
    )]
    Truncated { expected: u64, found: u64 },

    /// The header or a section is not what was written.
    #[error(
        "the index is damaged: {part} should have checksum {expected:016x}, found {found:016x}; build or copy it again"
    )]
    Checksum {
        part: String,
        expected: u64,
        found: u64,
    },

    /// The parts do not fit together.
    #[error("the index is damaged: {what}; build or copy it again")]
    Inconsistent { what: String },

    /// The kind of index is not one that this release knows.
    #[error(
        "the index is of a newer kind (number {found}) than this release reads; upgrade, or build it again"
    )]
    UnknownKind { found: u32 },

    /// The file is for [`TokenIndex::open`](crate::TokenIndex::open).
    #[error("this is an index of tokens, and one of text is needed")]
    HoldsTokens,

    /// The file is for [`TextIndex::open`](crate::TextIndex::open).
    #[error("this is an index of text, and one of tokens is needed")]
    HoldsText,
}

impl FormatError {
    /// Adds the file.
    pub(crate) fn at(self, path: &Path) -> Error {
        Error::Format {
            path: path.to_owned(),
            cause: self,
        }
    }

    pub(crate) fn inconsistent(what: impl fmt::Display) -> Self {
        Self::Inconsistent {
            what: what.to_string(),
        }
    }
}

/// A number of bytes, for people.
pub(crate) struct Size(pub(crate) u64);

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let power = (self.0.max(1).ilog2() / 10).clamp(1, 4);
        let unit = ["KiB", "MiB", "GiB", "TiB"][power as usize - 1];
        write!(
            f,
            "{:.1} {unit}",
            self.0 as f64 / (1u64 << (10 * power)) as f64
        )
    }
}
