//! Replacing an index in one step.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::header::{MAGIC, starts_like_an_index};
use crate::system::os;
use crate::system::temporary::Temporary;
use crate::{Error, Result};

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
        Self::replacing(path)
    }

    /// As [`new`](Self::new), whatever is at `path`.
    pub(super) fn replacing(path: &Path) -> Result<Self> {
        let failed = Error::io("write", path);
        let target = resolved(path).map_err(&failed)?;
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

    /// Runs `write` while another thread hands what it has written to the disk, so that little is
    /// left for [`commit`](Self::commit) to wait for.
    pub(crate) fn write_behind(&self, write: impl FnOnce(&File) -> Result<()>) -> Result<()> {
        const PAUSE: Duration = Duration::from_millis(50);
        let (writing, written) = mpsc::channel::<()>();
        let flush = move || -> io::Result<()> {
            while written.recv_timeout(PAUSE) == Err(RecvTimeoutError::Timeout) {
                os::sync(self.file(), File::sync_data)?;
            }
            Ok(())
        };
        thread::scope(|scope| {
            let flusher = thread::Builder::new().spawn_scoped(scope, flush);
            let result = write(self.file());
            drop(writing);
            // The system reports a failed write to one sync only, which may be this one.
            match flusher.map(|flusher| flusher.join()) {
                Ok(Ok(Err(cause))) => Err(Error::io("write", &self.target)(cause)),
                _ => result,
            }
        })
    }

    /// Waits for the disk, then puts the new index in place in one step. Gives the file, since by
    /// then the path may lead to another build's.
    pub(crate) fn commit(self) -> Result<File> {
        let failed = Error::io("write", &self.target);
        os::sync(self.file(), File::sync_all).map_err(&failed)?;
        fs::rename(self.temporary.path(), &self.target).map_err(&failed)?;
        // Makes the rename itself durable, on the systems that can sync a directory.
        let _ = File::open(self.directory()).and_then(|directory| directory.sync_all());
        let _ = self.file().unlock();
        self.file().try_clone().map_err(&failed)
    }
}

/// Where `path` leads, even if that is through links to a file that is not there yet.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 64;
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            break;
        };
        path.pop();
        path.push(target);
    }
    Ok(fs::canonicalize(&path).unwrap_or(path))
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
