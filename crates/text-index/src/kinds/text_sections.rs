//! The sections that hold an index's text, as bytes or as packed DNA.

use std::io::{Seek, Write};

use crate::file::{IndexFile, Writer};
use crate::storage::buffer::Buffer;
use crate::text::StoredText;
use crate::text::packed_dna::PackedDna;
use crate::text::successor::Successors;
use crate::text::two_bit::TwoBit;
use crate::{FormatError, Result};

pub(crate) const TEXT: &str = "text";
const BASES: &str = "dna.bases";
const RUN_STARTS: &str = "dna.run_starts";
const RUN_ENDS: &str = "dna.run_ends";
const RUN_LETTERS: &str = "dna.run_letters";
const RUN_BLOCKS: &str = "dna.run_blocks";
const NEAR_RUN: &str = "dna.near_run";

impl StoredText {
    pub(crate) fn read(file: &IndexFile, len: usize) -> Result<Self, FormatError> {
        if file.sections().iter().any(|section| section.name() == TEXT) {
            return file.section_of_len(TEXT, len).map(Self::Bytes);
        }
        let bases = TwoBit(file.section_of_len(BASES, TwoBit::size(len))?);
        let run_starts = file.section::<u64>(RUN_STARTS)?;
        let run_ends = file.section_of_len(RUN_ENDS, run_starts.len())?;
        Ok(Self::Dna(PackedDna {
            len,
            bases,
            run_ends: Successors::read(file, RUN_BLOCKS, run_ends, len)?,
            run_letters: file.section_of_len(RUN_LETTERS, run_starts.len())?,
            near_run: file.section_of_len(NEAR_RUN, PackedDna::near_run_size(len))?,
            run_starts,
        }))
    }

    pub(crate) fn write(&self, writer: &mut Writer<impl Write + Seek>) -> Result<()> {
        let dna = match self {
            Self::Bytes(bytes) => return writer.section(TEXT, bytes),
            Self::Dna(dna) => dna,
        };
        writer.section(BASES, &dna.bases.0)?;
        writer.section(RUN_STARTS, &dna.run_starts)?;
        writer.section(RUN_ENDS, &dna.run_ends.positions)?;
        writer.section(RUN_LETTERS, &dna.run_letters)?;
        writer.section(RUN_BLOCKS, &dna.run_ends.directory)?;
        writer.section(NEAR_RUN, &dna.near_run)
    }
}

impl Successors {
    /// Joins `positions` to their directory, the section called `name`.
    pub(crate) fn read(
        file: &IndexFile,
        name: &str,
        positions: Buffer<u64>,
        text_len: usize,
    ) -> Result<Self, FormatError> {
        let directory = file.section_of_len(name, Self::directory_len(text_len))?;
        Ok(Self {
            positions,
            directory,
        })
    }
}
