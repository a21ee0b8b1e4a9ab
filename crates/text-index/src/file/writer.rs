//! Writing an index file, section by section.

use std::io::{Seek, SeekFrom, Write};
use std::marker::PhantomData;
use std::path::{Path, PathBuf};

use bytemuck::Pod;
use xxhash_rust::xxh3::Xxh3Default;

use super::Stamp;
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

/// A section of `T`s that has its place in the file, and is not yet whole.
pub(crate) struct Room<T> {
    number: usize,
    /// The offsets of the next piece, and of the section's end.
    next: u64,
    end: u64,
    /// The start of that piece.
    waiting: Vec<u8>,
    hasher: Xxh3Default,
    values: PhantomData<T>,
}

impl<W: Write + Seek> Writer<W> {
    /// Starts a file with its record table. `meter` is told of every byte written.
    pub(crate) fn new(
        output: W,
        path: &Path,
        kind: impl Into<Stamp>,
        about: &About,
        meter: Meter,
    ) -> Result<Self> {
        let kind = kind.into();
        let mut header = Header {
            file_len: 0,
            version: kind.version,
            kind: kind.number,
            text_len: about.records.text_len() as u64,
            upper_cased: about.upper_cased,
            sources: about.sources.clone(),
            sections: vec![Section::default(); most_sections(kind.version)],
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

    /// Keeps room for a section of `len` values, which may then be [filled](Self::fill) side by
    /// side with others.
    pub(crate) fn reserve<T: Pod>(&mut self, name: &str, len: usize) -> Result<Room<T>> {
        self.begin::<T>(name)?;
        let (number, next) = (self.header.sections.len() - 1, self.header.file_len);
        self.header.sections[number].size = (len * size_of::<T>()) as u64;
        self.header.file_len += self.header.sections[number].size;
        Ok(Room {
            number,
            next,
            end: self.header.file_len,
            waiting: Vec::new(),
            hasher: Xxh3Default::new(),
            values: PhantomData,
        })
    }

    /// Puts the next values in a room.
    pub(crate) fn fill<T: Pod>(&mut self, room: &mut Room<T>, values: &[T]) -> Result<()> {
        let mut rest: &[u8] = bytemuck::cast_slice(values);
        assert!(
            room.next + (room.waiting.len() + rest.len()) as u64 <= room.end,
            "the room is full"
        );
        while !rest.is_empty() {
            let wanted =
                ((room.next + 1).next_multiple_of(PIECE).min(room.end) - room.next) as usize;
            let mut piece;
            (piece, rest) = rest.split_at(rest.len().min(wanted - room.waiting.len()));
            room.hasher.update(piece);
            if piece.len() < wanted {
                room.waiting.reserve_exact(wanted - room.waiting.len());
                room.waiting.extend_from_slice(piece);
                piece = &room.waiting;
            }
            if piece.len() == wanted {
                self.write_at(room.next, piece)?;
                room.next += wanted as u64;
                room.waiting.clear();
            }
        }
        Ok(())
    }

    /// Gives a room that has been filled its checksum.
    pub(crate) fn close<T>(&mut self, room: Room<T>) -> &Section {
        assert_eq!(room.next, room.end, "the room is not full");
        let section = &mut self.header.sections[room.number];
        section.checksum = room.hasher.digest();
        section
    }

    /// What it writes to, and what messages call that.
    pub(crate) fn output(&self) -> (&W, &Path) {
        (&self.output, &self.path)
    }

    /// Writes the header and gives the output back.
    pub(crate) fn finish(mut self) -> Result<W> {
        self.align()?;
        self.write_at(0, &self.header.encode())?;
        Ok(self.output)
    }

    fn align(&mut self) -> Result<()> {
        let padding = self.header.file_len.next_multiple_of(ALIGNMENT) - self.header.file_len;
        self.write(&[0; ALIGNMENT as usize][..padding as usize])
    }

    fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.write_at(self.header.file_len, bytes)?;
        self.header.file_len += bytes.len() as u64;
        Ok(())
    }

    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> Result<()> {
        let failed = Error::io("write", &self.path);
        self.output.seek(SeekFrom::Start(offset)).map_err(&failed)?;
        self.output.write_all(bytes).map_err(&failed)?;
        self.meter.advance(bytes.len())
    }
}
