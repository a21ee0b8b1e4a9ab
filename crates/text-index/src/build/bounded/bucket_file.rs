//! A sorted bucket on disk: its part of the suffix array, its part of the LCP array, and a trailer.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

use super::extent::Extent;
use crate::sort::strings::Entry;
use crate::storage::word::Word;
use crate::system::temporary::Temporary;
use crate::{Error, Result};

/// The two arrays of a bucket file.
pub(super) struct BucketFile {
    pub(super) sa: Extent,
    pub(super) lcp: Extent,
}

/// What tells this bucket of this plan from any other, then each array's size and checksum.
type Trailer = [u64; 5];

impl BucketFile {
    /// Puts the file at `path`, in `directory`, in one step. It is not synced: what a crash tears
    /// fails its checksum and is sorted again.
    pub(super) fn write<W: Word, L: Word>(
        directory: &Path,
        path: &Path,
        id: u64,
        sorted: &[Entry],
        lcp: impl Fn(Entry) -> usize,
    ) -> Result<()> {
        let failed = Error::io("write", path);
        let temporary = Temporary::file_in(directory).map_err(&failed)?;
        let mut file = temporary.file();
        let sa = Extent::append::<W>(file, path, sorted, Entry::position)?;
        let lcp = Extent::append::<L>(file, path, sorted, lcp)?;
        let trailer: Trailer = [id, sa.size, sa.checksum, lcp.size, lcp.checksum];
        file.write_all(bytemuck::bytes_of(&trailer))
            .map_err(&failed)?;
        std::fs::rename(temporary.path(), path).map_err(&failed)
    }

    /// Finds the arrays, unless the file is missing, cut short or another bucket's.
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
        let (trailer, end) = match read_trailer() {
            Ok(found) => found,
            Err(error) => match error.kind() {
                io::ErrorKind::NotFound | io::ErrorKind::UnexpectedEof => return Ok(None),
                _ => return Err(Error::io("read", path)(error)),
            },
        };
        let extent = |offset, size, checksum| Extent {
            path: path.to_owned(),
            offset,
            size,
            checksum,
        };
        let [found_id, sa_size, sa_checksum, lcp_size, lcp_checksum] = trailer;
        let sa = extent(0, sa_size, sa_checksum);
        let lcp = extent(sa_size, lcp_size, lcp_checksum);
        let is_whole = found_id == id && sa.size.checked_add(lcp.size) == Some(end);
        Ok(is_whole.then_some(Self { sa, lcp }))
    }

    /// Reads both arrays to check them.
    pub(super) fn is_sound(&self) -> Result<bool> {
        match self.sa.verify().and_then(|()| self.lcp.verify()) {
            Err(Error::DamagedWorkFile { .. }) => Ok(false),
            result => result.map(|()| true),
        }
    }
}
