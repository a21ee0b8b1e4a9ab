//! FASTA, FASTQ and raw files: which is which, and their records.

pub(super) mod fastx;
mod foreign;
pub(super) mod format;
mod from_fasta;
mod letters;
pub(super) mod reader;
