//! The full index: the text with its suffix, rank and LCP arrays.

mod batch;
mod plcp;
mod query;
mod shortcut;

pub(crate) use plcp::{PermutedLcp, lcp_and_rank};
pub(crate) use shortcut::Shortcut;

use std::io::{Seek, Write};

use crate::file::{IndexFile, Writer};
use crate::kinds::lcp::LcpTable;
use crate::kinds::text_sections::TEXT;
use crate::progress::Monitor;
use crate::storage::array::Column;
use crate::storage::buffer::Buffer;
use crate::storage::widths::{Thresholds, with_widths};
use crate::storage::word::Word;
use crate::system::pages::Pages;
use crate::text::Integer;
use crate::{FormatError, Records, Result, Sorter, Stage, sort};

pub(crate) const SA: &str = "sa";
pub(crate) const RANK: &str = "rank";

/// The arrays all have one entry for each position of `text`.
#[derive(Clone)]
pub(crate) struct Full<T = u8> {
    pub(crate) text: Buffer<T>,
    pub(crate) sa: Column,
    pub(crate) rank: Column,
    pub(crate) lcp: LcpTable,
    records: Records,
}

impl Full {
    /// Has a library sort the suffixes, and derives the other arrays. None is wider than its values
    /// need.
    pub(crate) fn build(
        text: Vec<u8>,
        records: &Records,
        sorter: Sorter,
        thresholds: Thresholds,
        monitor: &Monitor,
    ) -> Result<Self> {
        let widths = records.widths(thresholds);
        with_widths!(
            widths,
            Self::build_as(text, records, sorter, thresholds, monitor)
        )
    }

    /// Positions and ranks are `W`s, and LCP values `L`s.
    fn build_as<W: Word, L: Word>(
        text: Vec<u8>,
        records: &Records,
        sorter: Sorter,
        thresholds: Thresholds,
        monitor: &Monitor,
    ) -> Result<Self> {
        monitor.start(Stage::Sort, 0)?;
        let text = Buffer::on_huge_pages(text);
        let sa = sort::suffix_array::<W>(&text, sorter, thresholds)?;
        Self::from_sorted::<W, L>(text, sa, records, monitor)
    }

    /// The size of the file of a text's full index, slightly overestimated. An in-memory build
    /// peaks at the same figure, since it holds just what it will write.
    pub(crate) fn size(records: &Records, thresholds: Thresholds) -> u64 {
        let len = records.text_len();
        let width = |largest: usize| if largest <= thresholds.narrow { 4 } else { 8 };
        let arrays = len * (1 + 2 * width(len) + width(records.longest()));
        let rmq = len * width(records.longest()) / 8;
        (arrays + rmq + records.size()) as u64
    }
}

impl<T: Integer> Full<T> {
    /// Derives the other arrays from the suffix array.
    pub(crate) fn from_sorted<W: Word, L: Word>(
        text: Buffer<T>,
        sa: Pages<W>,
        records: &Records,
        monitor: &Monitor,
    ) -> Result<Self> {
        let (lcp, rank) = lcp_and_rank::<_, W, L>(&text, records.are_separated(), &sa, monitor)?;
        let lcp = LcpTable::new(L::column(lcp.into()));
        Ok(Self::new(text, sa, rank, lcp, records))
    }

    pub(crate) fn new<W: Word>(
        text: Buffer<T>,
        sa: Pages<W>,
        rank: Pages<W>,
        lcp: LcpTable,
        records: &Records,
    ) -> Self {
        Self {
            text,
            sa: W::column(sa.into()),
            rank: W::column(rank.into()),
            lcp,
            records: records.clone(),
        }
    }

    pub(crate) fn read(file: &IndexFile, records: &Records) -> Result<Self, FormatError> {
        let len = records.text_len();
        Ok(Self {
            text: file.section_of_len(TEXT, len)?,
            sa: file.column(SA, len)?,
            rank: file.column(RANK, len)?,
            lcp: LcpTable::read(file, len)?,
            records: records.clone(),
        })
    }

    pub(crate) fn write(&self, writer: &mut Writer<impl Write + Seek>) -> Result<()> {
        writer.section(TEXT, &self.text)?;
        writer.array(SA, self.sa.array())?;
        writer.array(RANK, self.rank.array())?;
        self.lcp.write(writer)
    }
}
