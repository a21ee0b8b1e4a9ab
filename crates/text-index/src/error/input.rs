//! Why an input was refused.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use super::Remedy;
use super::position::PositionError;

/// Bytes in a line that is needed whole: a header, or a row of a pair or pattern file.
pub(crate) const MAX_LINE_LEN: usize = 1 << 20;

/// Bytes in a row that hold no letter, pair or pattern.
pub(crate) const MAX_FILLER: usize = 64 << 20;

/// Why a file could not be read. Each message is complete by itself. The path `-` is standard input.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages explain the fields")]
pub enum InputError {
    /// The list of files is empty.
    #[error("no input file was given")]
    NoFiles,

    /// The system refused to open or read the file.
    #[error("cannot read {}: {cause}", Place(path, None))]
    Io { path: PathBuf, cause: io::Error },

    /// A compressed stream ends early or is corrupt.
    #[error(
        "{}: the {codec} stream is {} ({cause}); download or copy the file again",
        Place(path, None),
        if cause.kind() == io::ErrorKind::UnexpectedEof { "truncated" } else { "corrupt" }
    )]
    Compression {
        path: PathBuf,
        codec: &'static str,
        cause: io::Error,
    },

    /// The file holds something wrong or ambiguous. Lines count from 1.
    #[error("{}: {problem}", Place(path, *line))]
    Content {
        path: PathBuf,
        line: Option<u64>,
        problem: Problem,
    },

    /// The text is longer than [`Reader::max_len`](crate::input::Reader::max_len) allows.
    #[error(
        "{}: the text is longer than the limit of {limit} letters",
        Place(path, None)
    )]
    TooLong { path: PathBuf, limit: usize },

    /// The machine or the container has no memory for more letters.
    #[error("{}: out of memory after {letters} letters", Place(path, None))]
    OutOfMemory { path: PathBuf, letters: usize },

    /// Fields were named, and the format is not JSON Lines.
    #[error("only JSON Lines has a text field and an id field, and another format was chosen")]
    UnusedFields,
}

impl InputError {
    /// The option that would avoid this error, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::Content { problem, .. } => problem.remedy(),
            _ => None,
        }
    }

    pub(crate) fn content(path: &Path, line: Option<u64>, problem: Problem) -> Self {
        Self::Content {
            path: path.to_owned(),
            line,
            problem,
        }
    }
}

/// What is wrong with a file's content.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages explain the fields")]
pub enum Problem {
    #[error("the file is empty")]
    Empty,

    #[error("the file holds no letters")]
    NoLetters,

    #[error("this is {found}, not FASTA or FASTQ; {way_out}")]
    OtherFormat {
        found: &'static str,
        way_out: &'static str,
    },

    #[error(
        "sequence above the first header, which is on line {header_line}; give it a header or remove it"
    )]
    SequenceAboveHeader { header_line: u64 },

    #[error(
        "'>' in the middle of a sequence line; if two files were joined here, put a line end between them"
    )]
    HeaderInsideLine,

    #[error("{} in a sequence; remove it", Byte(*byte))]
    NotALetter { byte: u8 },

    #[error("a number inside a sequence line; position numbers may stand only at its start or end")]
    NumberInsideLine,

    #[error("a FASTQ line in a FASTA file; give each format as a file of its own")]
    FastqInFasta,

    #[error("expected a FASTQ header, which starts with '@', and found {found:?}")]
    ExpectedFastqHeader { found: String },

    #[error("the FASTQ record is truncated: its '+' line is missing")]
    MissingQualities,

    #[error(
        "the FASTQ record is truncated or damaged: it has {letters} letters and {qualities} quality scores"
    )]
    QualityCount { letters: usize, qualities: usize },

    #[error("a zero byte at offset {offset}; a text may hold one only if it is the only input")]
    ZeroByte { offset: usize },

    #[error("the line is longer than the limit of {MAX_LINE_LEN} bytes")]
    LineTooLong,

    #[error("more than {} MiB in a row hold only blank lines, comments or headers", MAX_FILLER >> 20)]
    EndlessFiller,

    #[error("more than the limit of {limit} {what}")]
    TooMany { what: &'static str, limit: usize },

    #[error(
        "a control byte (0x{byte:02x}); save the file as plain text, in UTF-8 or in UTF-16 with a byte-order mark"
    )]
    NotText { byte: u8 },

    #[error("a quote is not closed, or text follows it")]
    BadQuote,

    #[error("expected {expected}, and found {found:?}{}", comment_hint(found))]
    Fields {
        expected: &'static str,
        found: String,
    },

    #[error("{found:?} may be two positions or one; put a tab or a space between two")]
    AmbiguousComma { found: String },

    #[error(transparent)]
    Position(#[from] PositionError),

    #[error("the pattern is empty")]
    EmptyPattern,

    #[error("this is not FASTA, FASTQ or GFA, and holds no bare sequence")]
    NotSequence,

    #[error("the directory holds no {wanted}; links are not followed")]
    NoDocuments { wanted: String },

    #[error("not a JSON object on one line: {cause}, at column {column}")]
    BadJson { cause: String, column: usize },

    #[error("no field is called {name:?}; the fields are {found}")]
    NoTextField { name: String, found: String },

    #[error("no field is called {name:?}; the fields are {found}")]
    NoIdField { name: String, found: String },

    #[error("the field {name:?} should be {expected}, and is {found:?}")]
    FieldType {
        name: String,
        expected: &'static str,
        found: String,
    },

    #[error("the field {name:?} is given twice")]
    RepeatedField { name: String },

    #[error(
        "a zero byte (\\u0000) at offset {offset} of the text; that byte separates documents, so remove or replace it"
    )]
    ZeroInDocument { offset: usize },

    #[error("this is {found}, not text; save the table as CSV or TSV")]
    BinaryTable { found: &'static str },

    #[error("the patterns may be in more than one column: {found}")]
    AmbiguousColumn { found: String },

    #[error(
        "{found:?} has more than a name and a pattern, and no header row labels its columns{}",
        comment_hint(found)
    )]
    UnlabelledColumns { found: String },

    #[error("there is no column {wanted:?}; the columns are {found}")]
    NoSuchColumn { wanted: String, found: String },

    #[error(
        "the row has no positions, and skipping it would shift every later answer; fill or remove it"
    )]
    EmptyRow,

    #[error("the two ranges are on {}", if *are_opposite { "opposite strands" } else { "the same strand" })]
    Strands { are_opposite: bool },

    #[error("{what}")]
    NotTokens { what: String },
}

impl Problem {
    fn remedy(&self) -> Option<Remedy> {
        match self {
            Self::OtherFormat { .. } | Self::NotALetter { .. } => Some(AS_RAW),
            Self::AmbiguousColumn { .. } | Self::UnlabelledColumns { .. } => Some(Remedy::new(
                "column",
                None,
                "to give the label or number of the patterns' column",
            )),
            Self::Strands { are_opposite } => {
                let strand = if *are_opposite { "reverse" } else { "forward" };
                Some(Remedy::new(
                    "strand",
                    Some(strand),
                    "on a file of only such rows",
                ))
            }
            Self::NoTextField { .. } => Some(Remedy::new("text_field", None, "to choose one")),
            _ => None,
        }
    }
}

pub(crate) const AS_RAW: Remedy = Remedy::new(
    "format",
    Some("raw"),
    "to index the file's bytes as they are",
);

/// For a line that starts as other languages' comments do, or is a sentence.
fn comment_hint(line: &str) -> &'static str {
    let is_word = |word: &&str| {
        word.bytes().skip(1).all(|it| it.is_ascii_lowercase())
            && word.starts_with(char::is_alphabetic)
    };
    let is_sentence = line.split(' ').filter(is_word).count() >= 3 && !line.contains('\t');
    if is_sentence
        || ["//", "/*", "%", "--"]
            .iter()
            .any(|it| line.starts_with(it))
    {
        "; a comment must start with '#'"
    } else {
        ""
    }
}

/// The start of a user's text, short enough for a message.
pub(crate) fn excerpt(text: &str) -> String {
    const MAX_CHARS: usize = 80;
    match text.char_indices().nth(MAX_CHARS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A file and perhaps a line, for people.
pub(crate) struct Place<'a>(pub(crate) &'a Path, pub(crate) Option<u64>);

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if is_standard_input(self.0) {
            f.write_str("standard input")?;
        } else {
            write!(f, "{}", self.0.display())?;
        }
        self.1.map_or(Ok(()), |line| write!(f, ", line {line}"))
    }
}

struct Byte(u8);

impl fmt::Display for Byte {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            byte if byte.is_ascii_graphic() => write!(f, "{:?}", char::from(byte)),
            byte if byte.is_ascii() => write!(f, "a control byte (0x{byte:02x})"),
            byte => write!(f, "a byte outside ASCII (0x{byte:02x})"),
        }
    }
}
