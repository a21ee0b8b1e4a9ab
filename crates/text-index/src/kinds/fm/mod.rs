//! The fm index: the compact index, and a compressed suffix tree that borrows its text and its LCE.
//!
//! The BWT turns a pattern into ranks, the samples turn ranks into positions and back, and the shape
//! tells where ranks part. No LCP value is stored: each is the LCE of two located positions.
//! `docs/format.md` specifies the sections.

mod builder;
mod bwt;
mod locate;
mod samples;
mod search;
mod shape;
mod view;
mod word_table;

use std::io::{Seek, Write};
use std::sync::OnceLock;

pub(crate) use self::builder::FmBuilder;
use self::bwt::Bwt;
use self::samples::Samples;
pub use self::search::Found;
use self::shape::Shape;
pub use self::view::Fm;
use self::word_table::LazyWordTable;
use crate::file::{IndexFile, Writer};
use crate::kinds::compact::Compact;
use crate::storage::buffer::Buffer;
use crate::system::pages::Pages;
use crate::system::popcount::Popcount;
use crate::text::StoredText;
use crate::{FormatError, Records, Result};

pub(crate) struct FmIndex {
    pub(crate) compact: Compact,
    bwt: Bwt,
    samples: Samples,
    shape: Shape,
    popcount: Popcount,
    words: LazyWordTable,
    unpacked: OnceLock<Buffer<u8>>,
}

impl FmIndex {
    fn new(compact: Compact, bwt: Bwt, samples: Samples, shape: Shape) -> Self {
        Self {
            words: LazyWordTable::new(&compact.text),
            compact,
            bwt,
            samples,
            shape,
            popcount: Popcount::detect(),
            unpacked: OnceLock::new(),
        }
    }

    pub(crate) fn read(file: &IndexFile, records: &Records) -> Result<Self, FormatError> {
        let (compact, len) = (Compact::read(file, records)?, records.text_len());
        let bwt = Bwt::read(file, &compact.text)?;
        let (samples, shape) = (Samples::read(file, len)?, Shape::read(file, len)?);
        Ok(Self::new(compact, bwt, samples, shape))
    }

    pub(crate) fn write(&self, writer: &mut Writer<impl Write + Seek>) -> Result<()> {
        self.compact.write(writer)?;
        self.bwt.write(writer)?;
        self.samples.write(writer)?;
        self.shape.write(writer)
    }

    /// The bytes that it takes in memory or in a file, besides the record table.
    pub(crate) fn size(&self) -> usize {
        self.compact.size() + self.bwt.size() + self.samples.size() + self.shape.size()
    }

    /// The text as bytes. Packed DNA is unpacked by the first call, and kept.
    pub(crate) fn text(&self) -> Result<&[u8]> {
        let text = &self.compact.text;
        if let StoredText::Bytes(bytes) = text {
            return Ok(bytes);
        }
        if let Some(letters) = self.unpacked.get() {
            return Ok(letters);
        }
        let mut letters = Pages::zeroed(text.len())?;
        Ok(self.unpacked.get_or_init(|| {
            text.copy_into(0, &mut letters);
            letters.into()
        }))
    }
}
