//! Temporary files that do not outlive their build, and the atomic replacement of an index.
//!
//! A temporary is removed when it is dropped, or by [`remove_temporary_files`] on a signal. Its
//! owner also holds a lock on it, which the system releases even after `kill -9`, so the next
//! build in that directory can tell an abandoned temporary from one in use and remove it.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::header::{MAGIC, starts_like_an_index};
use crate::{Error, Result};

const PREFIX: &str = ".lce-partial-";

/// The paths of this process's temporaries.
static LIVE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

fn live() -> MutexGuard<'static, Vec<PathBuf>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the temporary files of every build running in this process, which will then fail.
///
/// For a program that is about to end on a signal. Call it from an ordinary thread and not from
/// the signal handler. Finished indexes are not touched.
pub fn remove_temporary_files() {
    live().drain(..).for_each(|path| remove(&path));
}

/// A locked file with a fresh name.
#[derive(Debug)]
pub(crate) struct Temporary {
    path: PathBuf,
    file: File,
}

impl Temporary {
    /// An empty file in `parent`, with the permissions of any new file.
    pub(crate) fn file_in(parent: &Path) -> io::Result<Self> {
        remove_abandoned(parent);
        loop {
            let mut live = live();
            let made = tempfile::Builder::new()
                .prefix(PREFIX)
                .disable_cleanup(true)
                .make_in(parent, |path| File::create_new(path))?;
            let (file, path) = made.keep()?;
            // Where the file system has no locks, no other build can take this one either.
            let _ = file.lock();
            // Another build may have found it not yet locked, and removed it.
            if path.try_exists()? {
                live.push(path.clone());
                return Ok(Self { path, file });
            }
        }
    }

    pub(crate) fn file(&self) -> &File {
        &self.file
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        remove(&self.path);
        live().retain(|path| *path != self.path);
    }
}

/// Removes the temporaries in `parent` that no build holds any more.
pub(crate) fn remove_abandoned(parent: &Path) {
    for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
        if entry
            .file_name()
            .as_encoded_bytes()
            .starts_with(PREFIX.as_bytes())
            && entry.file_type().is_ok_and(|kind| kind.is_file())
            && let Ok(file) = File::options().read(true).write(true).open(entry.path())
            && file.try_lock().is_ok()
        {
            remove(&entry.path());
        }
    }
}

/// What cannot be removed now is left for the next build.
fn remove(path: &Path) {
    let _ = fs::remove_file(path);
}

/// An index file in the making. Until [`commit`](Self::commit), what is at the path is untouched.
#[derive(Debug)]
pub(crate) struct Destination {
    /// With links resolved: a link to an index keeps pointing at the new one.
    target: PathBuf,
    temporary: Temporary,
}

impl Destination {
    /// Fails if the directory cannot be written, or `path` holds something other than an index.
    pub(crate) fn new(path: &Path) -> Result<Self> {
        let failed = Error::io("write", path);
        if !is_replaceable(path).map_err(&failed)? {
            return Err(Error::WouldOverwrite {
                path: path.to_owned(),
            });
        }
        let target = fs::canonicalize(path)
            .or_else(|_| std::path::absolute(path))
            .map_err(&failed)?;
        let directory = target.parent().unwrap_or(&target);
        fs::metadata(directory).map_err(&failed)?;
        let temporary = Temporary::file_in(directory).map_err(&failed)?;
        Ok(Self { target, temporary })
    }

    pub(crate) fn directory(&self) -> &Path {
        self.target.parent().unwrap_or(&self.target)
    }

    /// The file to write the index to.
    pub(crate) fn file(&self) -> &File {
        self.temporary.file()
    }

    /// Where [`file`](Self::file) is until it is committed.
    pub(crate) fn temporary_path(&self) -> &Path {
        self.temporary.path()
    }

    /// Waits for the disk, then puts the new index in place in one step.
    pub(crate) fn commit(self) -> Result<()> {
        let failed = Error::io("write", &self.target);
        self.file().sync_all().map_err(&failed)?;
        fs::rename(&self.temporary.path, &self.target).map_err(&failed)?;
        // Makes the rename itself durable, on the systems that can sync a directory.
        let _ = File::open(self.directory()).and_then(|directory| directory.sync_all());
        Ok(())
    }
}

/// Nothing is lost by replacing an index, whole or not, or an empty file such as `mktemp` leaves.
fn is_replaceable(path: &Path) -> io::Result<bool> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(true),
        Err(error) => Err(error),
        Ok(metadata) if !metadata.is_file() => Ok(false),
        Ok(_) => {
            let mut start = Vec::new();
            File::open(path)?
                .take(MAGIC.len() as u64)
                .read_to_end(&mut start)?;
            Ok(starts_like_an_index(&start))
        }
    }
}
