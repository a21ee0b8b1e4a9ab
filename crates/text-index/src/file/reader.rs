//! Opening an index file and borrowing its sections.

use std::fmt;
use std::fs::{self, File};
use std::path::{Path, PathBuf};

use bytemuck::Pod;

use super::header::{Header, Section, check_sum};
use super::header::{RECORD_BY_NAME, RECORD_NAME_ENDS, RECORD_NAMES, RECORD_STARTS};
use super::{IndexKind, Stamp};
use crate::storage::array::Column;
use crate::storage::buffer::Buffer;
use crate::system::mapping::{Mapping, Paging};
use crate::text::About;
use crate::{Error, FormatError, Records, Result};

/// The file behind an opened index. See [`TextIndex::file`](crate::TextIndex::file).
#[derive(Clone)]
pub struct IndexFile {
    path: PathBuf,
    bytes: Buffer<u8>,
    /// What lends `bytes`, unless the caller does.
    mapping: Option<Mapping>,
    header: Header,
    header_end: usize,
}

impl IndexFile {
    /// Maps a file and checks its header.
    pub(crate) fn open(path: &Path, paging: Paging) -> Result<Self> {
        let failed = Error::io("open", path);
        // Asked first, because opening a named pipe would wait for a writer.
        if !fs::metadata(path).map_err(&failed)?.is_file() {
            return Err(FormatError::NotAnIndex.at(path));
        }
        Self::map(&File::open(path).map_err(&failed)?, path, paging)
    }

    /// As [`open`](Self::open), for the file that is or was at `path`.
    pub(crate) fn map(file: &File, path: &Path, paging: Paging) -> Result<Self> {
        let failed = Error::io("map", path);
        let mapping = Mapping::new(file, paging).map_err(&failed)?;
        let absolute = std::path::absolute(path).map_err(&failed)?;
        let file = Self::new(absolute, Buffer::lent_by(mapping.clone()));
        Ok(Self {
            mapping: Some(mapping),
            ..file.map_err(|cause| cause.at(path))?
        })
    }

    pub(crate) fn new(path: PathBuf, bytes: Buffer<u8>) -> Result<Self, FormatError> {
        let (header, header_end) = Header::decode(&bytes)?;
        Ok(Self {
            path,
            bytes,
            mapping: None,
            header,
            header_end,
        })
    }

    /// The absolute path that was opened.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The size in bytes.
    pub fn size(&self) -> u64 {
        self.header.file_len
    }

    /// The format version in which the file was written.
    pub fn version(&self) -> u32 {
        self.header.version
    }

    /// The arrays in the file, in file order.
    pub fn sections(&self) -> &[Section] {
        &self.header.sections
    }

    /// Says that so many more scattered reads are to come, so that a file that was
    /// [opened on demand](crate::TextIndex::open_on_demand) need not find out the slow way that
    /// they are many. It is only a hint, and a rough count will do.
    pub fn expect_reads(&self, reads: usize) {
        self.mapping.iter().for_each(|it| it.expect(reads as u64));
    }

    /// Says that long stretches are to be read in order. From now on the file is read as after
    /// [`TextIndex::open`](crate::TextIndex::open).
    pub fn read_ahead(&self) {
        self.mapping.iter().for_each(Mapping::read_ahead);
    }

    /// Checks every byte that opening did not: the sections, and the padding between them.
    ///
    /// # Errors
    /// [`Error::Format`], naming the first damaged part.
    pub fn verify(&self) -> Result<()> {
        self.read_ahead();
        self.check().map_err(|cause| cause.at(&self.path))
    }

    pub(crate) fn check(&self) -> Result<(), FormatError> {
        let check_padding = |from: usize, to: usize| match self.bytes[from..to]
            .iter()
            .position(|&byte| byte != 0)
        {
            None => Ok(()),
            Some(at) => Err(FormatError::inconsistent(format_args!(
                "the padding at byte {} is not zero",
                from + at
            ))),
        };
        let mut checked = self.header_end;
        for section in self.sections() {
            let range = section.range();
            check_padding(checked, range.start)?;
            checked = range.end;
            check_sum(
                &format!("section {:?}", section.name()),
                &self.bytes[range],
                section.checksum,
            )?;
        }
        check_padding(checked, self.bytes.len())
    }

    pub(crate) fn kind(&self) -> Result<IndexKind, FormatError> {
        let found = self.header.kind;
        if found == Stamp::TOKENS.number {
            return Err(FormatError::HoldsTokens);
        }
        let known = IndexKind::ALL.iter().find(|kind| kind.number() == found);
        known.copied().ok_or(FormatError::UnknownKind { found })
    }

    /// The record table, and what else every kind of index knows of its text.
    pub(crate) fn about(&self) -> Result<About, FormatError> {
        let starts = self.section::<u64>(RECORD_STARTS)?;
        if starts.is_empty() {
            return Err(FormatError::inconsistent("there is no record"));
        }
        let records = Records {
            text_len: self.header.text_len as usize,
            name_ends: self.section_of_len(RECORD_NAME_ENDS, starts.len())?,
            names: self.section(RECORD_NAMES)?,
            by_name: self.section_of_len(RECORD_BY_NAME, starts.len())?,
            starts,
        };
        Ok(About {
            records,
            upper_cased: self.header.upper_cased,
            sources: self.header.sources.clone(),
        })
    }

    /// The section called `name`, whose entries must be `T`s.
    pub(crate) fn section<T: Pod>(&self, name: &str) -> Result<Buffer<T>, FormatError> {
        let section = self.find(name)?;
        let values = self
            .bytes
            .view(section.range())
            .filter(|_| section.width() == size_of::<T>());
        values.ok_or_else(|| {
            FormatError::inconsistent(format_args!(
                "section {name:?} is not made of {}-byte entries",
                size_of::<T>()
            ))
        })
    }

    /// The section called `name`, which must hold exactly `len` `T`s.
    pub(crate) fn section_of_len<T: Pod>(
        &self,
        name: &str,
        len: usize,
    ) -> Result<Buffer<T>, FormatError> {
        let values = self.section::<T>(name)?;
        match values.len() {
            found if found == len => Ok(values),
            found => Err(FormatError::inconsistent(format_args!(
                "section {name:?} should have {len} entries, found {found}"
            ))),
        }
    }

    /// The section called `name`, which must hold exactly `len` integers of either width.
    pub(crate) fn column(&self, name: &str, len: usize) -> Result<Column, FormatError> {
        match self.find(name)?.width() {
            8 => self.section_of_len(name, len).map(Column::U64),
            _ => self.section_of_len(name, len).map(Column::U32),
        }
    }

    pub(crate) fn find(&self, name: &str) -> Result<&Section, FormatError> {
        let section = self
            .sections()
            .iter()
            .find(|section| section.name() == name);
        section
            .ok_or_else(|| FormatError::inconsistent(format_args!("section {name:?} is missing")))
    }
}

impl fmt::Debug for IndexFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("IndexFile")
            .field("path", &self.path)
            .field("size", &self.size())
            .finish_non_exhaustive()
    }
}
