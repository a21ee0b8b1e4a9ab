//! Bytes on disk that are checked each time they are read back.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use bytemuck::Pod;
use xxhash_rust::xxh3::Xxh3Default;

use crate::{Error, Result, Section};

/// Some bytes of a file.
#[derive(Clone, Debug)]
pub(super) struct Extent {
    pub(super) path: PathBuf,
    pub(super) offset: u64,
    pub(super) size: u64,
    pub(super) checksum: u64,
}

impl Extent {
    pub(super) fn of(section: &Section, path: &Path) -> Self {
        Self {
            path: path.to_owned(),
            offset: section.range().start as u64,
            size: section.size(),
            checksum: section.checksum(),
        }
    }
}

/// Reads an extent from its start to its end.
pub(super) struct Reader<'a> {
    extent: &'a Extent,
    file: File,
    left: u64,
    hasher: Xxh3Default,
}

impl<'a> Reader<'a> {
    pub(super) fn new(extent: &'a Extent, mut file: File) -> Result<Self> {
        file.seek(SeekFrom::Start(extent.offset))
            .map_err(Error::io("read", &extent.path))?;
        Ok(Self {
            extent,
            file,
            left: extent.size,
            hasher: Xxh3Default::new(),
        })
    }

    pub(super) fn open(extent: &'a Extent) -> Result<Self> {
        Self::new(
            extent,
            File::open(&extent.path).map_err(Error::io("read", &extent.path))?,
        )
    }

    /// Reads the next values, which the extent must have. Damage is found at its end, so until
    /// then the values may be anything.
    pub(super) fn fill<T: Pod>(&mut self, values: &mut [T]) -> Result<()> {
        let (bytes, path) = (bytemuck::cast_slice_mut(values), &self.extent.path);
        self.file
            .read_exact(bytes)
            .map_err(Error::io("read", path))?;
        self.hasher.update(bytes);
        self.left -= bytes.len() as u64;
        if self.left == 0 && self.hasher.digest() != self.extent.checksum {
            return Err(Error::DamagedWorkFile { path: path.clone() });
        }
        Ok(())
    }
}
