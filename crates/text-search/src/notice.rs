//! What a search leaves out, though its user may have expected it.

use std::fmt;

use text_index::Remedy;

use crate::access::Letters;
use crate::chunks::map_chunks;
use crate::dna::{count_while, is_base};

/// Something to tell the user of a search, once. Each search's `notices` lists those that apply.
///
/// ```
/// use text_index::TextIndex;
/// use text_search::{Notice, Repeats, Strands};
///
/// let index = TextIndex::from_bytes(b"GATTACATGTAATC")?;
/// assert_eq!(Repeats::new(7).notices(&index), [Notice::OneStrand]);
/// assert_eq!(Repeats::new(7).strands(Strands::Forward).notices(&index), []);
/// # Ok::<(), text_search::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Notice {
    /// The text has two strands, none was chosen, and so only the forward one is searched.
    OneStrand,
    /// Only bases match, and there are other letters than bases and N.
    #[non_exhaustive]
    LettersLeftOut {
        /// The first of them.
        letter: u8,
    },
    /// Patterns for DNA or RNA hold letters that are no bases, and so match only themselves.
    #[non_exhaustive]
    OddPatterns {
        /// How many do.
        count: usize,
        /// The first that does.
        first: String,
        /// Whether its other letters are all IUPAC codes.
        has_code: bool,
    },
    /// The text holds both T and U. An index keeps them apart, so one does not match the other.
    BothTAndU,
}

impl Notice {
    /// The option that would help, if one would.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::OneStrand => Some(Remedy::new("strand", Some("both"), "to search both")),
            Self::LettersLeftOut { .. } => Some(Remedy::new(
                "all_letters",
                None,
                "to take every letter as it is",
            )),
            Self::OddPatterns { has_code: true, .. } => {
                Some(Remedy::new("iupac", None, "to let a code match its bases"))
            }
            Self::OddPatterns { .. } | Self::BothTAndU => None,
        }
    }

    /// Adds this notice to those of earlier batches, which keep one of each kind.
    pub fn add_to(self, notices: &mut Vec<Self>) {
        for known in notices.iter_mut() {
            match (known, &self) {
                (Self::OddPatterns { count, .. }, Self::OddPatterns { count: more, .. }) => {
                    return *count += more;
                }
                (known, new) if known == new => return,
                _ => {}
            }
        }
        notices.push(self);
    }

    /// The notices of a search that compares a text with itself.
    pub(crate) fn of_text(text: &Letters, all_letters: bool) -> Vec<Self> {
        if !text.alphabet().is_nucleic() {
            return Vec::new();
        }
        let odd = |chunk| text.with(chunk, Self::of_letters);
        let chunks = map_chunks(if all_letters { 0 } else { text.len() }, 1 << 18, odd);
        let left_out = chunks.flatten().take(1);
        left_out.chain(Self::of_spelling(text)).collect()
    }

    /// For a search of bases only, among these letters. Nobody expects a run of N to match.
    pub(crate) fn of_letters(letters: &[u8]) -> Option<Self> {
        let expected = count_while(letters, |x| is_base(x) | (x == b'N') | (x == 0));
        let letter = *letters.get(expected)?;
        Some(Self::LettersLeftOut { letter })
    }

    pub(crate) fn of_spelling(text: &Letters) -> Option<Self> {
        text.holds_t_and_u().then_some(Self::BothTAndU)
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OneStrand => f.write_str("only the forward strand was searched"),
            Self::LettersLeftOut { letter } => write!(
                f,
                "the text is taken for DNA or RNA, so '{}' and other letters that are not bases \
                 were left out",
                letter.escape_ascii()
            ),
            Self::OddPatterns { count, first, .. } => {
                match count {
                    1 => write!(f, "1 pattern, {first}, has")?,
                    _ => write!(f, "{count} patterns, such as {first}, have")?,
                }
                f.write_str(" a letter other than A, C, G and T or U, which matches only itself")
            }
            Self::BothTAndU => f.write_str(
                "the indexed text holds both T and U, which do not match each other; \
                 write all its records with one of them",
            ),
        }
    }
}
