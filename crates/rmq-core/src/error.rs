use std::fmt;

/// Why a structure could not be made.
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
        }
    }
}

impl std::error::Error for Error {}
