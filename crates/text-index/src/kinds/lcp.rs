//! An LCP array together with its range-minimum structure.

use std::fmt;
use std::io::{Seek, Write};
use std::ops::RangeBounds;

use rmq_core::{RangeMin, Rmq};

use crate::file::{IndexFile, Writer};
use crate::sort::formula::{self, ranks_between};
use crate::storage::array::{Array, Column, Slice, either_width};
use crate::storage::buffer::Buffer;
use crate::storage::word::Word;
use crate::{FormatError, Result};

pub(crate) const LCP: &str = "lcp";
pub(crate) const LCP_RMQ: &str = "lcp.rmq";

type Mappable<T> = Rmq<Buffer<T>, Buffer<u64>>;

/// The sections `lcp` and `lcp.rmq` of an index.
#[derive(Clone)]
pub(crate) enum LcpTable {
    U32(Mappable<u32>),
    U64(Mappable<u64>),
}

impl LcpTable {
    /// Builds the range-minimum structure over an LCP array.
    pub(crate) fn new(lcp: Column) -> Self {
        let summary = either_width!(Column, &lcp, values => Rmq::new(&values[..]).into_parts().1);
        Self::from_parts(lcp, summary.into()).expect("the summary was made for this array")
    }

    pub(crate) fn read(file: &IndexFile, len: usize) -> Result<Self, FormatError> {
        Self::read_from(file, [LCP, LCP_RMQ], len)
    }

    /// As [`read`](Self::read), from sections with other names.
    pub(crate) fn read_from(
        file: &IndexFile,
        [values, summary]: [&str; 2],
        len: usize,
    ) -> Result<Self, FormatError> {
        Self::from_parts(file.column(values, len)?, file.section(summary)?)
            .map_err(FormatError::inconsistent)
    }

    pub(crate) fn write(&self, writer: &mut Writer<impl Write + Seek>) -> Result<()> {
        self.write_to(writer, [LCP, LCP_RMQ])
    }

    /// As [`write`](Self::write), to sections with other names.
    pub(crate) fn write_to(
        &self,
        writer: &mut Writer<impl Write + Seek>,
        [values, summary]: [&str; 2],
    ) -> Result<()> {
        writer.array(values, self.view().values())?;
        writer.section(summary, either_width!(Self, self, rmq => rmq.summary()))
    }

    /// The bytes of both sections.
    pub(crate) fn size(&self) -> usize {
        either_width!(Self, self, rmq => size_of_val(rmq.values()) + size_of_val(rmq.summary()))
    }

    fn from_parts(lcp: Column, summary: Buffer<u64>) -> Result<Self, rmq_core::Error> {
        match lcp {
            Column::U32(values) => Rmq::from_parts(values, summary).map(Self::U32),
            Column::U64(values) => Rmq::from_parts(values, summary).map(Self::U64),
        }
    }

    /// Shares the LCP array.
    pub(crate) fn column(&self) -> Column {
        either_width!(Self, self, rmq => Word::column(rmq.clone().into_parts().0))
    }

    #[inline(always)]
    pub(crate) fn view(&self) -> Lcp<'_> {
        Lcp(self)
    }

    /// As [`formula::between`].
    #[inline(always)]
    pub(crate) fn between(&self, a: usize, b: usize) -> usize {
        either_width!(Self, self, rmq => formula::between(rmq, a, b))
    }

    /// Starts to fetch what [`between`](Self::between) will read.
    #[inline(always)]
    pub(crate) fn prefetch_between(&self, a: usize, b: usize) {
        either_width!(Self, self, rmq => if let Some(ranks) = ranks_between(a, b, rmq.len()) {
            rmq.prefetch(ranks);
        });
    }
}

/// The LCP array of a full index, with range minima in O(1).
///
/// Entry 0 is 0, and entry `r` is the length of the common prefix of the suffixes with ranks
/// `r - 1` and `r`, cut at the end of their records. Every method panics on a rank out of range.
#[derive(Clone, Copy)]
pub struct Lcp<'a>(&'a LcpTable);

impl<'a> Lcp<'a> {
    /// The entries.
    #[inline]
    pub fn values(self) -> Array<'a> {
        Array(match self.0 {
            LcpTable::U32(rmq) => Slice::U32(rmq.values()),
            LcpTable::U64(rmq) => Slice::U64(rmq.values()),
        })
    }

    /// One entry.
    #[inline]
    #[track_caller]
    pub fn get(self, rank: usize) -> usize {
        self.values().get(rank)
    }

    /// The rank of the leftmost smallest entry in a range, or `None` if it is empty.
    #[inline]
    #[track_caller]
    pub fn argmin(self, ranks: impl RangeBounds<usize>) -> Option<usize> {
        either_width!(LcpTable, self.0, rmq => rmq.argmin(ranks))
    }

    /// The smallest entry in a range, or `None` if it is empty.
    #[inline]
    #[track_caller]
    pub fn min(self, ranks: impl RangeBounds<usize>) -> Option<usize> {
        either_width!(LcpTable, self.0, rmq => rmq.min(ranks).map(|min| min as usize))
    }

    /// The length of the common prefix of the suffixes with ranks `a` and `b`, in either order.
    /// `None` if they are the same rank, of which the LCP array says nothing.
    #[inline]
    #[track_caller]
    pub fn between(self, a: usize, b: usize) -> Option<usize> {
        self.min(a.min(b).saturating_add(1)..=a.max(b))
    }
}

impl fmt::Debug for Lcp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values().fmt(f)
    }
}
