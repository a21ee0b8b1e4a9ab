//! Saving an index and opening it again.

use std::fs::File;
use std::io::{Seek, Write};
use std::path::Path;

use crate::file::{Destination, IndexFile, IndexKind, Writer};
use crate::index::Arrays;
use crate::kinds::compact::Compact;
use crate::kinds::fm::FmIndex;
use crate::kinds::full::Full;
use crate::progress::Monitor;
use crate::storage::buffer::Buffer;
use crate::storage::widths::Thresholds;
use crate::system::mapping::Paging;
use crate::system::pages::Pages;
use crate::{Error, FormatError, Result, Stage, TextIndex};

impl TextIndex {
    /// Writes the index to a temporary file, syncs it and renames it to `path`. If that fails or
    /// is killed, an index already at `path` stays whole.
    ///
    /// # Errors
    /// If writing fails, or `path` holds something other than an index or an empty file.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        self.save_to(Destination::new(path)?, path, &Monitor::default())
            .map(drop)
    }

    /// Maps a saved index, in time and memory that do not depend on its size.
    ///
    /// This checks the header and the file's length; [`IndexFile::verify`] checks the rest. Damage
    /// that it would find can make answers wrong, but cannot make a query panic or hang.
    ///
    /// While the index is open, the file may be replaced (as `save` does) or removed, but must not
    /// be written in place or truncated (as `cp` onto it does). On NFS, no other machine may
    /// replace or remove it either, or this process gets SIGBUS.
    ///
    /// # Errors
    /// If the file cannot be read, is not an index, is truncated, or has a newer format.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        Self::in_file(IndexFile::open(path.as_ref(), Paging::Ahead)?)
    }

    /// As [`open`](Self::open), for a few questions to an index that may not be cached.
    ///
    /// After `open`, the file is read megabytes at a time if it fits in memory, which is fastest for
    /// large requests. After this, only the pages that are touched are read, until those come to an
    /// eighth of a file that fits. A thread counts them until then, and a child of `fork` has no such
    /// thread. [`IndexFile::expect_reads`] announces a large request.
    ///
    /// # Errors
    /// As for `open`.
    pub fn open_on_demand(path: impl AsRef<Path>) -> Result<Self> {
        Self::in_file(IndexFile::open(path.as_ref(), Paging::OnDemand)?)
    }

    /// As [`open`](Self::open), for the contents of an index file: a `Vec<u8>`, a `&'static [u8]`
    /// or a map of your own. They are used in place if they start at a multiple of 8 bytes, and
    /// copied otherwise. The path of its [`file`](Self::file) is `<bytes>`.
    ///
    /// # Errors
    /// If the bytes are not an index, are truncated, or have a newer format.
    pub fn open_bytes(bytes: impl AsRef<[u8]> + Send + Sync + 'static) -> Result<Self> {
        let (path, mut bytes) = (Path::new("<bytes>"), Buffer::lent_by(bytes));
        if !bytes.as_ptr().cast::<u64>().is_aligned() {
            let mut copy = Pages::zeroed(bytes.len())?;
            copy.copy_from_slice(&bytes);
            bytes = copy.into();
        }
        Self::in_file(IndexFile::new(path.to_owned(), bytes).map_err(|cause| cause.at(path))?)
    }

    /// Opens what a build has just saved at `path`.
    pub(crate) fn just_saved(file: &File, path: &Path) -> Result<Self> {
        Self::in_file(
            IndexFile::map(file, path, Paging::Ahead).map_err(|error| match error {
                Error::Io { path, cause, .. } => Error::SavedButNotOpened { path, cause },
                error => error,
            })?,
        )
    }

    fn in_file(file: IndexFile) -> Result<Self> {
        let index = Self::read(&file).map_err(|cause| cause.at(file.path()))?;
        Ok(Self {
            file: Some(file),
            ..index
        })
    }

    /// The file that the index was opened from, if it was.
    pub fn file(&self) -> Option<&IndexFile> {
        self.file.as_ref()
    }

    pub(crate) fn read(file: &IndexFile) -> Result<Self, FormatError> {
        let (kind, about) = (file.kind()?, file.about()?);
        let arrays = match kind {
            IndexKind::Full => Arrays::Full(Full::read(file, &about.records)?),
            IndexKind::Compact => Arrays::Compact(Compact::read(file, &about.records)?),
            IndexKind::Fm => Arrays::fm(FmIndex::read(file, &about.records)?),
        };
        Ok(Self::new(about, arrays))
    }

    pub(crate) fn save_to(
        &self,
        destination: Destination,
        path: &Path,
        monitor: &Monitor,
    ) -> Result<File> {
        destination.write_behind(|file| {
            self.write(file, path, monitor)?;
            monitor.start(Stage::Sync, 0).map(drop)
        })?;
        destination.commit()
    }

    pub(crate) fn write<W: Write + Seek>(
        &self,
        output: W,
        path: &Path,
        monitor: &Monitor,
    ) -> Result<W> {
        // Fresh checksums over damaged bytes would hide the damage for good.
        self.file().map_or(Ok(()), IndexFile::verify)?;
        let size = match &self.arrays {
            Arrays::Full(_) => Full::size(self.records(), Thresholds::default()),
            Arrays::Compact(compact) => (compact.size() + self.records().size()) as u64,
            Arrays::Fm(_, fm) => (fm.size() + self.records().size()) as u64,
        };
        let mut writer = Writer::new(
            output,
            path,
            self.kind(),
            &self.about,
            monitor.start(Stage::Write, size)?,
        )?;
        match &self.arrays {
            Arrays::Full(full) => full.write(&mut writer)?,
            Arrays::Compact(compact) => compact.write(&mut writer)?,
            Arrays::Fm(_, fm) => fm.write(&mut writer)?,
        }
        writer.finish()
    }
}
