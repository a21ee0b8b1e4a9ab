//! Files of sequences: which format is which, and their records.

pub(super) mod detection;
pub(super) mod fastx;
pub(super) mod foreign;
mod from_fasta;
pub(super) mod gfa;
pub(super) mod gff;
mod letters;

use super::Result;
use super::warning::Warnings;

/// Call `next_record`, then `append_letters` until it returns false, and repeat.
pub(super) trait Sequences {
    /// Moves to the next record and gives its line; `None` at the end of the file.
    fn next_record(&mut self, warnings: &mut Warnings) -> Result<Option<u64>>;

    /// The record's name, which may be empty; `None` if it has no header at all.
    fn name(&self) -> Option<&str>;

    /// Appends at most one chunk of the record's letters; false once there are no more.
    fn append_letters(&mut self, out: &mut Vec<u8>, warnings: &mut Warnings) -> Result<bool>;
}
