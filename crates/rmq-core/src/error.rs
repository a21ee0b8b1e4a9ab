use std::fmt;

/// Why a structure could not be made or changed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A summary is not as long as the summary of these values would be.
    SummaryLength {
        /// The number of 64-bit words that the values call for.
        expected: usize,
        /// The number given.
        found: usize,
    },
    /// There are more values or nodes than the structure can hold.
    TooLong {
        /// The most that it can hold.
        max: usize,
        /// The number given.
        found: usize,
    },
    /// A table could not be allocated.
    OutOfMemory {
        /// The size of the table.
        bytes: u64,
    },
    /// A value does not differ by exactly one from the value before it.
    NotPlusMinusOne {
        /// The position of the value.
        position: usize,
    },
    /// A tree has no root, or several.
    RootCount {
        /// The number of nodes without a parent.
        found: usize,
    },
    /// A parent, a root or an end of an edge is not a node.
    NoSuchNode {
        /// The number given.
        node: usize,
        /// The number of nodes.
        len: usize,
    },
    /// A node is on a cycle or is cut off from the root.
    Unreachable {
        /// One such node.
        node: usize,
    },
    /// An addition would take a value out of the range of its type.
    Overflow {
        /// The amount to add.
        delta: i128,
    },
}

impl Error {
    pub(crate) fn check_len(found: usize, max: usize) -> Result<(), Self> {
        if found <= max {
            Ok(())
        } else {
            Err(Self::TooLong { max, found })
        }
    }

    /// As `unwrap`, with the message for people.
    #[track_caller]
    pub(crate) fn or_panic<T>(result: Result<T, Self>) -> T {
        match result {
            Ok(value) => value,
            Err(error) => panic!("{error}"),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SummaryLength { expected, found } => {
                write!(
                    f,
                    "expected a range-minimum summary of {expected} words, found {found}"
                )
            }
            Self::TooLong { max, found } => {
                write!(f, "this structure holds at most {max} items, found {found}")
            }
            Self::OutOfMemory { bytes } => write!(f, "cannot allocate a table of {bytes} bytes"),
            Self::NotPlusMinusOne { position } => {
                write!(
                    f,
                    "the value at {position} is not one more or one less than the one before"
                )
            }
            Self::RootCount { found } => write!(f, "expected a tree with one root, found {found}"),
            Self::NoSuchNode { node, len } => {
                write!(f, "expected a node below {len}, found {node}")
            }
            Self::Unreachable { node } => write!(
                f,
                "not a tree: node {node} is on a cycle or cut off from the root"
            ),
            Self::Overflow { delta } => write!(
                f,
                "adding {delta} would take a value out of the range of its type"
            ),
        }
    }
}

impl std::error::Error for Error {}
