//! Writing an index file, section by section.

use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use bytemuck::Pod;
use xxhash_rust::xxh3::Xxh3Default;

use super::IndexKind;
use super::header::{ALIGNMENT, Header, Section};
use super::header::{RECORD_BY_NAME, RECORD_NAME_ENDS, RECORD_NAMES, RECORD_STARTS};
use crate::progress::Meter;
use crate::storage::array::{Array, Slice, either_width};
use crate::text::About;
use crate::{Error, Result};

/// The header is written last, into room kept for this many sections.
fn most_sections(version: u32) -> usize {
    if version == 1 { 24 } else { 32 }
}

/// Writes end at multiples of a huge page. Linux then caches the file in huge pages, which makes a
/// reopened index as fast as a built one. A piece is also still in cache after it is hashed.
const PIECE: u64 = 2 << 20;

/// Appends checksummed sections. Until [`finish`](Self::finish), the file does not start with the
/// magic number, so a partial file never opens.
pub(crate) struct Writer<W> {
    output: W,
    /// For messages.
    path: PathBuf,
    header: Header,
    /// Of the section begun last.
    hasher: Xxh3Default,
    meter: Meter,
}

impl<W: Write + Seek> Writer<W> {
    /// Starts a file with its record table. `meter` is told of every byte written.
    pub(crate) fn new(
        output: W,
        path: &Path,
        kind: IndexKind,
        about: &About,
        meter: Meter,
    ) -> Result<Self> {
        let mut header = Header {
            file_len: 0,
            version: kind.version(),
            kind: kind.number(),
            text_len: about.records.text_len() as u64,
            upper_cased: about.upper_cased,
            sources: about.sources.clone(),
            sections: vec![Section::default(); most_sections(kind.version())],
        };
        let room = header.encode().len();
        header.sections.clear();

        let mut writer = Self {
            output,
            path: path.to_owned(),
            header,
            hasher: Xxh3Default::new(),
            meter,
        };
        writer.write(&vec![0; room])?;
        writer.section(RECORD_STARTS, &about.records.starts)?;
        writer.section(RECORD_NAME_ENDS, &about.records.name_ends)?;
        writer.section(RECORD_NAMES, &about.records.names)?;
        writer.section(RECORD_BY_NAME, &about.records.by_name)?;
        Ok(writer)
    }

    /// Writes a whole section.
    pub(crate) fn section<T: Pod>(&mut self, name: &str, values: &[T]) -> Result<()> {
        self.begin::<T>(name)?;
        self.append(values)
    }

    /// Writes a whole section, as wide as `array` is.
    pub(crate) fn array(&mut self, name: &str, array: Array<'_>) -> Result<()> {
        either_width!(Slice, array.0, values => self.section(name, values))
    }

    /// Starts an empty section of `T`s.
    pub(crate) fn begin<T: Pod>(&mut self, name: &str) -> Result<()> {
        assert!(
            self.header.sections.len() < most_sections(self.header.version),
            "no room in the header"
        );
        self.align()?;
        self.hasher.reset();
        self.header
            .sections
            .push(Section::new(name, size_of::<T>(), self.header.file_len));
        self.append::<T>(&[])
    }

    /// Extends the section begun last.
    pub(crate) fn append<T: Pod>(&mut self, values: &[T]) -> Result<()> {
        let mut rest: &[u8] = bytemuck::cast_slice(values);
        while !rest.is_empty() {
            let room = PIECE - self.header.file_len % PIECE;
            let piece;
            (piece, rest) = rest.split_at(rest.len().min(room as usize));
            self.hasher.update(piece);
            self.write(piece)?;
        }
        let section = self
            .header
            .sections
            .last_mut()
            .expect("a section was begun");
        section.size += size_of_val(values) as u64;
        section.checksum = self.hasher.digest();
        Ok(())
    }

    /// Extends the section begun last by `len` values, a piece at a time. `fill` is given the
    /// number of values before each piece, and sets the piece.
    pub(crate) fn append_with<T: Pod>(
        &mut self,
        len: usize,
        mut fill: impl FnMut(usize, &mut [T]) -> Result<()>,
    ) -> Result<()> {
        let mut values = vec![T::zeroed(); len.min(PIECE as usize / size_of::<T>())];
        let mut done = 0;
        while done < len {
            let room = (PIECE - self.header.file_len % PIECE) as usize / size_of::<T>();
            let piece = &mut values[..room.min(len - done)];
            fill(done, piece)?;
            self.append(piece)?;
            done += piece.len();
        }
        Ok(())
    }

    /// The section begun last, as far as it is written.
    pub(crate) fn last_section(&self) -> &Section {
        self.header.sections.last().expect("a section was begun")
    }

    /// Writes the header and gives the output back.
    pub(crate) fn finish(mut self) -> Result<W> {
        self.align()?;
        let mut write_header = || -> io::Result<()> {
            self.output.rewind()?;
            self.output.write_all(&self.header.encode())
        };
        write_header().map_err(Error::io("write", &self.path))?;
        Ok(self.output)
    }

    fn align(&mut self) -> Result<()> {
        let padding = self.header.file_len.next_multiple_of(ALIGNMENT) - self.header.file_len;
        self.write(&[0; ALIGNMENT as usize][..padding as usize])
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.output
            .write_all(bytes)
            .map_err(Error::io("write", &self.path))?;
        self.header.file_len += bytes.len() as u64;
        self.meter.advance(bytes.len())
    }
}
