//! What was accepted, though it may not be what the user meant.

use std::fmt;
use std::mem::discriminant;
use std::path::{Path, PathBuf};

use crate::error::input::Place;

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
    /// A file is named as FASTA or FASTQ but is neither, and was read as raw bytes.
    Misnamed,
    /// A file of raw bytes looks like lines of sequence.
    RawSequence,
    /// A compressed file was read as raw bytes, on request.
    StillCompressed { codec: &'static str },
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
                "not FASTA or FASTQ, despite its name; it is read as raw bytes"
            ),
            Self::RawSequence => write!(
                f,
                "read as raw bytes, line ends included; if it is sequence, use --format fasta"
            ),
            Self::StillCompressed { codec } => write!(
                f,
                "this is {codec} data, and --format raw takes it as it is, without decompressing"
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
    pub(super) fn note(&mut self, path: &Path, line: Option<u64>, kind: WarningKind) {
        let is_same = |seen: &&mut Warning| discriminant(&seen.kind) == discriminant(&kind);
        match self.0.iter_mut().find(is_same) {
            Some(seen) => seen.count += 1,
            None => self.0.push(Warning {
                kind,
                path: path.to_owned(),
                line,
                count: 1,
            }),
        }
    }
}
