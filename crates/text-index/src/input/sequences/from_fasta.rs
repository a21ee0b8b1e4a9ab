//! From a file to an index in one call.

use std::path::Path;

use crate::input::Reader;
use crate::{Builder, Result, TextIndex};

impl TextIndex {
    /// Indexes a FASTA, FASTQ or GFA file, compressed or not, in upper case. [`Reader`] has options,
    /// takes raw text too, and reports warnings.
    ///
    /// # Errors
    /// If the file cannot be read or holds no sequence, or memory is short.
    pub fn from_fasta(path: impl AsRef<Path>) -> Result<Self> {
        Builder::new().build(Reader::new().sequences_only().read(&[path])?.text)
    }
}
