//! Bounds that no real input reaches. They stop a wrong or endless one before memory runs out.

pub(super) use crate::error::input::{MAX_FILLER, MAX_LINE_LEN};

/// Letters and separators in a text.
pub(super) const MAX_TEXT_LEN: u64 = 1 << 40;

/// Records in a text.
pub(super) const MAX_RECORDS: usize = 100_000_000;

/// Bytes in all the names of a text.
pub(super) const MAX_NAME_BYTES: usize = 4_000_000_000;

/// Letters in one FASTA or FASTQ record of a pattern file.
pub(super) const MAX_PATTERN_LEN: usize = 1 << 30;

/// Bytes in a line of JSON Lines.
pub(super) const MAX_DOCUMENT_LEN: usize = 1 << 30;

/// Title and header rows above the first pair or pattern.
pub(super) const MAX_HEADINGS: usize = 10;

/// Layers of compression. Two are common, as when a server compresses a `.gz` file again.
pub(super) const MAX_COMPRESSION_LAYERS: usize = 3;

/// The base-2 logarithm of the largest xz dictionary or zstd window: that of `zstd --long=31`.
pub(super) const MAX_WINDOW_LOG: u32 = if usize::BITS == 64 { 31 } else { 30 };
