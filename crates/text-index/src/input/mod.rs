//! Reads what people bring: sequence files, documents, positions, and files of pairs or patterns.
//!
//! Every file passes through the same layers, in pieces of a fixed size:
//!
//! ```text
//! bytes -> decompression -> UTF-8 with LF line ends -> FASTA, FASTQ, GFA -> Reader, PatternReader
//!                        \                          -> rows of fields    -> PairReader, PatternReader
//!                         -> UTF-8                  -> JSON Lines        -> Reader, JsonLines
//!                         -> raw text                                    -> Reader
//! ```
//!
//! An untidy file reads as the clean one would. An ambiguous one is an [`InputError`] that names
//! the file, the line and the cause.
//!
//! ```
//! use text_index::input::{Base, Reader, parse_position};
//!
//! let fasta = ">a first\r\nacgt\r\n\r\n>b\r\nAC GT";
//! let text = Reader::new().read_from("two.fa", fasta.as_bytes())?.text;
//! assert_eq!(text.as_bytes(), b"ACGT\0ACGT");
//! assert_eq!(parse_position(text.records(), "b:1", Base::Zero)?, 6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod alphabet;
mod documents;
mod format;
mod joiner;
mod limits;
mod positions;
mod reader;
mod reading;
mod sequences;
mod streams;
mod tables;
mod tokens;
mod warning;

pub use crate::error::input::{InputError, Problem};
pub use crate::error::position::PositionError;
pub use documents::json_lines::{Document, JsonFields, JsonLines};
pub use format::Format;
pub use positions::position::{Base, parse_position, parse_region};
pub use reader::{Input, Reader};
pub use tables::bed::{BedReader, BedRow};
pub use tables::pairs::PairReader;
pub use tables::patterns::{PatternBatch, PatternOptions, PatternReader};
pub use tokens::{TokenFormat, read_tokens};
pub use warning::{Warning, WarningKind};

type Result<T, E = InputError> = std::result::Result<T, E>;
