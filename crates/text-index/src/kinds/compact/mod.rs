//! The compact index: the text, and rank and LCP arrays for a sample of its suffixes.
//!
//! The sample is a difference cover, so any two positions reach two sampled ones by one shift of
//! less than its period. Letters are compared up to there, and the formula does the rest.
//! `docs/format.md` specifies the sections.

mod difference_cover;
mod order;
mod query;
mod sample_sort;
mod shortcut;

use std::io::{Seek, Write};

use self::difference_cover::{DifferenceCover, STANDARD_COVER};
pub(crate) use self::order::WholeSuffixes;
use self::sample_sort::{PEAK_BYTES_PER_SAMPLE, sort_sample};
pub(crate) use self::shortcut::PackedShortcut;
use crate::file::{IndexFile, Writer};
use crate::kinds::lcp::LcpTable;
use crate::progress::Monitor;
use crate::storage::array::Column;
use crate::storage::buffer::Buffer;
use crate::storage::widths::Thresholds;
use crate::storage::word::{Word, resized};
use crate::system::budget::Budget;
use crate::text::successor::Successors;
use crate::text::{StoredText, with_letters};
use crate::{Error, FormatError, Records, Result};

const RECORD_BLOCKS: &str = "record.blocks";
const COVER: &str = "sample.cover";
const RANK: &str = "sample.rank";

#[derive(Clone)]
pub(crate) struct Compact {
    pub(crate) text: StoredText,
    cover: DifferenceCover,
    /// For each sample in text order, its rank among the samples.
    rank: Buffer<u32>,
    /// Of the samples in sorted order. Unlike a full index's it runs on through separators, as the
    /// order of suffixes does; a query cuts its answer.
    lcp: LcpTable,
    record_starts: Successors,
}

impl Compact {
    /// Builds the index within `budget`, which has to hold `bytes` too.
    pub(crate) fn build(
        bytes: Vec<u8>,
        records: &Records,
        cover: Option<&[u16]>,
        thresholds: Thresholds,
        budget: Budget,
        monitor: &Monitor,
    ) -> Result<Self> {
        let cover = DifferenceCover::new(cover.unwrap_or(STANDARD_COVER))
            .expect("a built-in cover is sound");
        let len = bytes.len();
        let samples = cover.samples_before(len);
        // Samples are sorted, and records counted, in 32 bits.
        if samples > Thresholds::default().sort32 || records.len() > u32::MAX as usize {
            return Err(Error::TooLongToSample { len });
        }
        let text = StoredText::new(bytes)?;
        let while_packing = match text {
            StoredText::Dna(_) => len + text.size(),
            StoredText::Bytes(_) => len,
        };
        budget.check(while_packing.max(text.size() + samples * PEAK_BYTES_PER_SAMPLE))?;

        let (rank, lcp) = with_letters!(&text, letters => sort_sample(letters, &cover, monitor))?;
        let lcp = if lcp.iter().all(|lcp| lcp.get() <= thresholds.narrow) {
            Column::U32(resized(&lcp)?.into())
        } else {
            Column::U64(resized(&lcp)?.into())
        };
        Ok(Self {
            text,
            cover,
            rank: rank.into(),
            lcp: LcpTable::new(lcp),
            record_starts: Successors::new(records.starts.clone(), len),
        })
    }

    pub(crate) fn read(file: &IndexFile, records: &Records) -> Result<Self, FormatError> {
        let len = records.text_len();
        // Read first, so that `len` is known to be no larger than a file can hold.
        let text = StoredText::read(file, len)?;
        let cover = DifferenceCover::new(&file.section(COVER)?).ok_or_else(|| {
            FormatError::inconsistent("section \"sample.cover\" is not a difference cover")
        })?;
        let samples = cover.samples_before(len);
        Ok(Self {
            text,
            cover,
            rank: file.section_of_len(RANK, samples)?,
            lcp: LcpTable::read(file, samples)?,
            record_starts: Successors::read(file, RECORD_BLOCKS, records.starts.clone(), len)?,
        })
    }

    pub(crate) fn write(&self, writer: &mut Writer<impl Write + Seek>) -> Result<()> {
        writer.section(RECORD_BLOCKS, &self.record_starts.directory)?;
        self.text.write(writer)?;
        writer.section(COVER, self.cover.definition())?;
        writer.section(RANK, &self.rank)?;
        self.lcp.write(writer)
    }

    pub(crate) fn shortcut(&self) -> PackedShortcut {
        match &self.text {
            StoredText::Dna(dna) => PackedShortcut::of(dna),
            StoredText::Bytes(_) => PackedShortcut::default(),
        }
    }

    /// The bytes that it takes in memory or in a file, besides the record table.
    pub(crate) fn size(&self) -> usize {
        let sample = size_of_val(&*self.rank) + self.lcp.size();
        self.text.size() + sample + size_of_val(&*self.record_starts.directory)
    }
}
