//! A sorted bucket on disk: a part of its suffix array, the same part of its LCP array, the next
//! part of each and so on, and then a trailer.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use xxhash_rust::xxh3::Xxh3Default;

use super::extent::{Extent, Reader};
use crate::build::buckets::{Buckets, PART};
use crate::progress::Meter;
use crate::storage::word::Word;
use crate::system::temporary::Temporary;
use crate::{Error, Result};

/// Marks the file of a bucket that is being written, so that the plan can remove those of workers
/// that died on other hosts.
pub(super) const UNFINISHED: &str = ".bucket";

/// The file without its trailer.
pub(super) struct BucketFile(Extent);

/// What tells this bucket of this plan from any other, then the size and checksum of the rest.
type Trailer = [u64; 3];

impl BucketFile {
    /// Sorts a bucket and puts its file at `path`, in `directory`, in one step. It is not synced:
    /// what a crash tears fails its checksum and is sorted again.
    pub(super) fn write<W: Word, L: Word>(
        directory: &Path,
        path: &Path,
        id: u64,
        buckets: &Buckets,
        bucket: usize,
        meter: &Meter,
    ) -> Result<()> {
        let temporary =
            Temporary::marked(directory, UNFINISHED).map_err(Error::io("write", path))?;
        let write = |bytes: &[u8]| {
            temporary
                .file()
                .write_all(bytes)
                .map_err(Error::io("write", path))
        };
        let (mut size, mut hasher) = (0, Xxh3Default::new());
        buckets.sort_in_parts::<W, L>(bucket..bucket + 1, meter, |positions, lcp| {
            for bytes in [bytemuck::cast_slice(positions), bytemuck::cast_slice(lcp)] {
                hasher.update(bytes);
                size += bytes.len() as u64;
                write(bytes)?;
            }
            Ok(())
        })?;
        let trailer: Trailer = [id, size, hasher.digest()];
        write(bytemuck::bytes_of(&trailer))?;
        std::fs::rename(temporary.path(), path).map_err(Error::io("write", path))
    }

    /// Finds the file, unless it is missing, cut short or another bucket's.
    pub(super) fn open(path: &Path, id: u64) -> Result<Option<Self>> {
        let read_trailer = || -> io::Result<_> {
            let mut file = File::open(path)?;
            let end = file
                .metadata()?
                .len()
                .saturating_sub(size_of::<Trailer>() as u64);
            let mut trailer = Trailer::default();
            file.seek(SeekFrom::Start(end))?;
            file.read_exact(bytemuck::bytes_of_mut(&mut trailer))?;
            Ok((trailer, end))
        };
        let ([found_id, size, checksum], end) = match read_trailer() {
            Ok(found) => found,
            Err(error) => match error.kind() {
                io::ErrorKind::NotFound | io::ErrorKind::UnexpectedEof => return Ok(None),
                _ => return Err(Error::io("read", path)(error)),
            },
        };
        let extent = Extent {
            path: path.to_owned(),
            offset: 0,
            size,
            checksum,
        };
        Ok((found_id == id && size == end).then_some(Self(extent)))
    }

    /// The number of suffixes.
    pub(super) fn len<W: Word, L: Word>(&self) -> usize {
        self.0.size as usize / (size_of::<W>() + size_of::<L>())
    }

    /// Gives `sink` the suffix and LCP arrays, a part at a time.
    pub(super) fn read<W: Word, L: Word>(
        &self,
        mut sink: impl FnMut(&[W], &[L]) -> Result<()>,
    ) -> Result<()> {
        let (mut reader, len) = (Reader::open(&self.0)?, self.len::<W, L>());
        let (mut positions, mut lcp) = (Vec::new(), Vec::new());
        for start in (0..len).step_by(PART) {
            positions.resize(PART.min(len - start), W::zeroed());
            lcp.resize(positions.len(), L::zeroed());
            reader.fill(&mut positions)?;
            reader.fill(&mut lcp)?;
            sink(&positions, &lcp)?;
        }
        Ok(())
    }

    /// Reads the whole file to check it.
    pub(super) fn verify(&self) -> Result<()> {
        let (mut reader, size) = (Reader::open(&self.0)?, self.0.size as usize);
        let mut bytes = vec![0u8; PART];
        let mut starts = (0..size).step_by(PART);
        starts.try_for_each(|start| reader.fill(&mut bytes[..PART.min(size - start)]))
    }

    /// As [`verify`](Self::verify), but damage is no error.
    pub(super) fn is_sound(&self) -> Result<bool> {
        match self.verify() {
            Err(Error::DamagedWorkFile { .. }) => Ok(false),
            result => result.map(|()| true),
        }
    }
}
