//! What was accepted, though it may not be what the user meant.

use std::fmt;
use std::mem::discriminant;
use std::path::{Path, PathBuf};

use super::Format;
use crate::Remedy;
use crate::error::input::{AS_RAW, Place};

/// The first case of one kind of oddity, and how many there were.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What was odd.
    pub kind: WarningKind,
    /// The file of the first case.
    pub path: PathBuf,
    /// The line of the first case, from 1, if it has one.
    pub line: Option<u64>,
    /// The number of cases in all files.
    pub count: usize,
    pub(super) remedy: Option<Remedy>,
}

impl Warning {
    /// The option that would read the file another way, if there is one.
    pub fn remedy(&self) -> Option<Remedy> {
        self.remedy
    }
}

/// What a [`Warning`] is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants explain their fields")]
pub enum WarningKind {
    /// A line of prose above the first header was skipped.
    SkippedProse,
    /// A record has no letters. It is kept.
    EmptyRecord { name: String },
    /// A header has no name, so its record was given this one.
    UnnamedRecord { name: String },
    /// A record has the name of an earlier one.
    DuplicateName { name: String },
    /// A FASTA file has no header, so it became one record of this name.
    NoHeader { name: String },
    /// A sequence holds a symbol other than `*`, `-` and `.`. It is kept as a letter.
    Symbol { symbol: char },
    /// A line of a DNA sequence looks like prose. Its letters are kept.
    WordInSequence,
    /// A file is named as a sequence file but is none, and was read as raw bytes.
    Misnamed,
    /// A file of raw bytes looks like lines of sequence.
    RawSequence,
    /// A compressed file was read as raw bytes, on request.
    StillCompressed { codec: &'static str },
    /// A file of raw bytes starts with `>`, but goes on as prose.
    RawQuotation,
    /// A file of raw bytes looks like JSON Lines.
    RawJsonLines,
    /// A file of raw bytes was given along with sequence files.
    RawAmongSequences,
    /// The first line below a FASTA header looks like prose. Its letters are kept.
    ProseAsSequence,
    /// A sequence holds `-` or `.`, first in the record of this name. They are kept as letters.
    Gaps { name: String },
    /// Nucleotides include both T and U, from the record of this name on.
    BothTAndU { name: String },
    /// A symbolic link in a directory was skipped.
    SkippedLink,
    /// A pipe, socket or device in a directory was skipped.
    SkippedSpecial,
    /// A binary file in a directory was skipped.
    SkippedBinary,
    /// A file in a directory was skipped, as it lacks the extension of the chosen format.
    SkippedOtherName { format: Format },
    /// A file in a directory has the extension of this format, and was read as one document.
    RecordsAsDocument { format: Format },
    /// A pair file gives bare numbers, and the text has several records.
    JoinedOffsets,
    /// A pair file ends in rows of empty cells, which get no answer.
    EmptyLastRows,
}

impl WarningKind {
    fn remedy(&self) -> Option<Remedy> {
        let (format, purpose) = match self {
            Self::RawSequence | Self::RawQuotation => (Format::Fasta, "if it is sequence"),
            Self::RawJsonLines => (Format::Jsonl, "for a record of each document's text"),
            Self::RecordsAsDocument { format } => (*format, "to read the records of such files"),
            Self::ProseAsSequence => return Some(AS_RAW),
            _ => return None,
        };
        Some(Remedy::new("format", Some(format.name()), purpose))
    }
}

impl fmt::Display for WarningKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::SkippedProse => write!(f, "skipped text above the first header"),
            Self::EmptyRecord { name } => {
                write!(f, "record {name:?} is empty; it is kept, with length 0")
            }
            Self::UnnamedRecord { name } => {
                write!(f, "a header has no name; its record is called {name:?}")
            }
            Self::DuplicateName { name } => write!(
                f,
                "duplicate record name {name:?}; give positions in these records as offsets"
            ),
            Self::NoHeader { name } => {
                write!(f, "no header; the sequence is one record, called {name:?}")
            }
            Self::Symbol { symbol } => write!(f, "{symbol:?} in a sequence is kept as a letter"),
            Self::WordInSequence => write!(
                f,
                "a word inside DNA is kept as letters; if the line is a title, remove it"
            ),
            Self::Misnamed => write!(
                f,
                "not FASTA, FASTQ or GFA, despite its name; it is read as raw bytes"
            ),
            Self::RawSequence => write!(f, "read as raw bytes, line ends included"),
            Self::StillCompressed { codec } => write!(
                f,
                "this is {codec} data, and raw bytes are taken as they are, without decompressing"
            ),
            Self::RawQuotation => write!(
                f,
                "starts with '>' but goes on as prose, so it is read as raw bytes"
            ),
            Self::RawJsonLines => write!(
                f,
                "this looks like JSON Lines, and is read as one record, escapes and all"
            ),
            Self::RawAmongSequences => {
                write!(f, "read as raw bytes, though other files are sequences")
            }
            Self::ProseAsSequence => write!(
                f,
                "read as FASTA, though the line below the first header looks like prose"
            ),
            Self::Gaps { name } => write!(
                f,
                "record {name:?} has gaps ('-' or '.'); they are kept as letters, so no match spans one"
            ),
            Self::BothTAndU { name } => write!(
                f,
                "from record {name:?} on the text has both T and U, which do not match each other; write all with one of them"
            ),
            Self::JoinedOffsets => write!(
                f,
                "a bare number is read as an offset into all records joined; for a position in a record, write NAME:POS or give BEDPE"
            ),
            Self::EmptyLastRows => write!(f, "the rows from here on are empty, and get no answer"),
            Self::SkippedLink => write!(f, "skipped a symbolic link"),
            Self::SkippedSpecial => write!(f, "skipped a pipe, socket or device"),
            Self::SkippedBinary => write!(f, "skipped a binary file"),
            Self::SkippedOtherName { format } => {
                write!(f, "skipped a file that is not named as {format}")
            }
            Self::RecordsAsDocument { format } => write!(
                f,
                "named as {format}, and read as one document of raw bytes"
            ),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", Place(&self.path, self.line), self.kind)?;
        if self.count > 1 {
            write!(f, " (and {} more like it)", self.count - 1)?;
        }
        Ok(())
    }
}

/// Keeps one warning of each kind.
#[derive(Default)]
pub(super) struct Warnings(pub(super) Vec<Warning>);

impl Warnings {
    pub(super) fn note(
        &mut self,
        path: &Path,
        line: Option<u64>,
        kind: WarningKind,
    ) -> &mut Warning {
        let is_same = |seen: &Warning| discriminant(&seen.kind) == discriminant(&kind);
        let place = self.0.iter().position(is_same).unwrap_or(self.0.len());
        if place == self.0.len() {
            self.0.push(Warning {
                remedy: kind.remedy(),
                kind,
                path: path.to_owned(),
                line,
                count: 0,
            });
        }
        self.0[place].count += 1;
        &mut self.0[place]
    }
}
