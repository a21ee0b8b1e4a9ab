use text_index::Remedy;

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

    /// IUPAC codes or a PAM were asked of a text that is neither DNA nor RNA.
    #[error("the text is not DNA, so IUPAC codes have no meaning in it")]
    NoBases,

    /// A PAM holds something other than IUPAC codes.
    #[error("a PAM is made of bases and IUPAC codes, but this one holds '{}'", letter.escape_ascii())]
    #[non_exhaustive]
    NotIupac {
        /// The first such letter.
        letter: u8,
    },

    /// Both mismatches and edits were allowed.
    #[error("allow either mismatches or edits, not both: a mismatch is one kind of edit")]
    MismatchesAndEdits,

    /// So many edits were allowed that the pattern would match everywhere.
    #[error("with {edits} edits, a pattern of {len} letters would match everywhere")]
    #[non_exhaustive]
    TooManyEdits {
        /// The length of the pattern.
        len: usize,
        /// The edits allowed.
        edits: usize,
    },

    /// Words are too short for their mismatches to be counted in reasonable time.
    #[error(
        "with {mismatches} mismatches, words of {len} letters would have to be compared with much \
         of the text; allow fewer, or take longer words"
    )]
    #[non_exhaustive]
    TooManyMismatches {
        /// The length of a word.
        len: usize,
        /// The mismatches allowed.
        mismatches: usize,
    },

    /// An edit distance is too great to be measured in a few seconds.
    #[error("the distance is {least} or more, and the time to measure it grows with its square")]
    #[non_exhaustive]
    TooDistant {
        /// What it is known to reach.
        least: usize,
    },

    /// A range of the joined text is not a part of one record.
    #[error("the range from {start} to {end} is not within one record")]
    #[non_exhaustive]
    NotInOneRecord {
        /// Its first position.
        start: usize,
        /// The position after its last.
        end: usize,
    },

    /// A file's name has the extension of no [format of plots](crate::plot::Format).
    #[error("the name of a plot ends in .svg, .png or .html, but {} does not", path.display())]
    #[non_exhaustive]
    NoPlotFormat {
        /// The name.
        path: std::path::PathBuf,
    },

    /// Uniqueness was asked for on the reverse strand alone.
    #[error("a substring is unique on the forward strand or on both, not on the reverse one alone")]
    ReverseStrandAlone,
}

impl Error {
    /// The option that would help, if one would.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::Index(error) => error.remedy(),
            Self::TooDistant { .. } => Some(Remedy::new("max", None, "to say how far to go")),
            _ => None,
        }
    }
}

/// Refuses a `found` above `most`.
pub(crate) fn at_most(what: &'static str, most: usize, found: usize) -> Result<()> {
    if found > most {
        return Err(Error::TooLarge { what, most, found });
    }
    Ok(())
}

/// Refuses a `found` below `least`.
pub(crate) fn at_least(what: &'static str, least: usize, found: usize) -> Result<()> {
    if found < least {
        return Err(Error::TooSmall { what, least, found });
    }
    Ok(())
}
