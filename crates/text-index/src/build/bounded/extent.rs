//! Arrays parked on disk: written a piece at a time, and checked each time they are read back.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Take, Write};
use std::path::{Path, PathBuf};
use std::slice;

use bytemuck::Pod;
use xxhash_rust::xxh3::Xxh3Default;

use crate::sort::strings::Entry;
use crate::storage::word::Word;
use crate::{Error, Result};

/// The values that go to or from a file at once. They stay in cache while they are hashed.
pub(super) const PIECE: usize = 1 << 17;

/// Some bytes of a file.
#[derive(Clone, Debug)]
pub(super) struct Extent {
    pub(super) path: PathBuf,
    pub(super) offset: u64,
    pub(super) size: u64,
    pub(super) checksum: u64,
}

impl Extent {
    /// Appends the `value` of each entry, as a `W`, to the `file` at `path`.
    pub(super) fn append<W: Word>(
        mut file: &File,
        path: &Path,
        entries: &[Entry],
        value: impl Fn(Entry) -> usize,
    ) -> Result<Self> {
        let failed = Error::io("write", path);
        let offset = file.stream_position().map_err(&failed)?;
        let (mut words, mut hasher) = (Vec::new(), Xxh3Default::new());
        for entries in entries.chunks(PIECE) {
            words.clear();
            words.extend(entries.iter().map(|&entry| W::new(value(entry))));
            let bytes = bytemuck::cast_slice(&words);
            hasher.update(bytes);
            file.write_all(bytes).map_err(&failed)?;
        }
        Ok(Self {
            path: path.to_owned(),
            offset,
            size: (entries.len() * size_of::<W>()) as u64,
            checksum: hasher.digest(),
        })
    }

    /// Reads the bytes only to check them.
    pub(super) fn verify(&self) -> Result<()> {
        let mut reader = Reader::new(slice::from_ref(self));
        let mut bytes = vec![0u8; PIECE];
        for start in (0..self.size as usize).step_by(PIECE) {
            reader.fill(&mut bytes[..PIECE.min(self.size as usize - start)])?;
        }
        Ok(())
    }
}

/// Reads extents one after another, as one array.
pub(super) struct Reader<'a> {
    /// The first is the one being read.
    extents: &'a [Extent],
    open: Option<Take<File>>,
    hasher: Xxh3Default,
}

impl<'a> Reader<'a> {
    pub(super) fn new(extents: &'a [Extent]) -> Self {
        Self {
            extents,
            open: None,
            hasher: Xxh3Default::new(),
        }
    }

    /// Reads the next values, which the extents must have. Damage is found at the end of each
    /// extent, so until then the values may be anything.
    pub(super) fn fill<T: Pod>(&mut self, values: &mut [T]) -> Result<()> {
        let mut rest: &mut [u8] = bytemuck::cast_slice_mut(values);
        while !rest.is_empty() {
            let extent = &self.extents[0];
            let failed = Error::io("read", &extent.path);
            let mut file = match self.open.take() {
                Some(file) => file,
                None => {
                    let mut file = File::open(&extent.path).map_err(&failed)?;
                    file.seek(SeekFrom::Start(extent.offset)).map_err(&failed)?;
                    self.hasher.reset();
                    file.take(extent.size)
                }
            };
            let bytes;
            (bytes, rest) = rest.split_at_mut(rest.len().min(file.limit() as usize));
            file.read_exact(bytes).map_err(&failed)?;
            self.hasher.update(bytes);
            if file.limit() > 0 {
                self.open = Some(file);
            } else if self.hasher.digest() == extent.checksum {
                self.extents = &self.extents[1..];
            } else {
                let path = extent.path.clone();
                return Err(Error::DamagedWorkFile { path });
            }
        }
        Ok(())
    }
}
