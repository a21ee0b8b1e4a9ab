//! Temporary files that do not outlive their build.
//!
//! A temporary is removed when it is dropped, or by [`remove_temporary_files`] on a signal. Its
//! owner also holds a lock on it, which the system releases even after `kill -9`, so the next
//! build in that directory can tell an abandoned temporary from one in use and remove it.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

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
