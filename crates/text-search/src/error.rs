/// The result of a search.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a search cannot be made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The index cannot answer: it is compact, or a position is out of range.
    #[error(transparent)]
    Index(#[from] text_index::Error),

    /// The reverse strand was asked of a text that is neither DNA nor RNA, by its
    /// [`Alphabet`](text_index::Alphabet).
    #[error("the text is not DNA, so it has no reverse strand")]
    NotDna,

    /// A length or a count is below the least that has a meaning.
    #[error("{what} must be at least {least}, but is {found}")]
    TooSmall {
        /// The quantity, such as "the minimum length".
        what: &'static str,
        /// The least value allowed.
        least: usize,
        /// The value given.
        found: usize,
    },

    /// A length or a count is above the most that is supported.
    #[error("{what} must be at most {most}, but is {found}")]
    TooLarge {
        /// The quantity, such as "the gap".
        what: &'static str,
        /// The greatest value allowed.
        most: usize,
        /// The value given.
        found: usize,
    },
}

/// Refuses a `found` below `least`.
pub(crate) fn at_least(what: &'static str, least: usize, found: usize) -> Result<()> {
    if found < least {
        return Err(Error::TooSmall { what, least, found });
    }
    Ok(())
}
