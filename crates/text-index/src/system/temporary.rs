//! Temporary files that do not outlive their build.
//!
//! A temporary is removed when it is dropped, or by [`remove_temporary_files`] on a signal. After
//! `kill -9` the next build in that directory removes it, but only when sure that it is abandoned:
//! its name says that this host made it, the process that it names has ended, and nobody holds its
//! lock. No one sign would do. On many cluster file systems a lock is seen only on its own host,
//! and containers on one host number their processes apart.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::{io, process};

use super::os;
use super::per_process::PerProcess;

const PREFIX: &str = ".lce-partial-";

/// The paths of this process's temporaries.
static LIVE: PerProcess<Vec<PathBuf>> = PerProcess::new();

/// Removes the temporary files of every build running in this process, which will then fail.
///
/// For a program that is about to end on a signal. Call it from an ordinary thread and not from
/// the signal handler. Finished indexes are not touched.
pub fn remove_temporary_files() {
    LIVE.lock().drain(..).for_each(|path| remove(&path));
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
        Self::marked(parent, "")
    }

    /// As [`file_in`](Self::file_in), with a name that ends in `mark`, for [`remove_marked`].
    pub(crate) fn marked(parent: &Path, mark: &str) -> io::Result<Self> {
        remove_abandoned(parent);
        let prefix = format!("{}{}-", prefix_of_host(), process::id());
        loop {
            let mut live = LIVE.lock();
            let made = tempfile::Builder::new()
                .prefix(&prefix)
                .suffix(mark)
                .disable_cleanup(true)
                .make_in(parent, |path| File::create_new(path))?;
            let (file, path) = made.keep()?;
            // Where the file system has no locks, no other build can take this one either.
            let _ = file.lock();
            // A build in another container may have found it not yet locked, and removed it.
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
        LIVE.lock().retain(|path| *path != self.path);
    }
}

/// How the names of this host's temporaries start. A process's number follows.
fn prefix_of_host() -> String {
    let host = xxhash_rust::xxh3::xxh3_64(&os::host_name());
    format!("{PREFIX}{host:016x}-")
}

/// Removes the temporaries in `parent` that builds on this host have left behind.
pub(crate) fn remove_abandoned(parent: &Path) {
    let prefix = prefix_of_host();
    let owner = |name: &str| name.strip_prefix(&prefix)?.split_once('-')?.0.parse().ok();
    for (name, path) in temporaries_in(parent) {
        let is_owned = match owner(&name) {
            // In a container, every run may get the same number.
            Some(owner) if owner == process::id() => {
                LIVE.lock().iter().any(|it| it.ends_with(&name))
            }
            Some(owner) => os::is_running(owner),
            None => true,
        };
        if !is_owned
            && let Ok(file) = File::options().read(true).write(true).open(&path)
            && file.try_lock().is_ok()
        {
            remove(&path);
        }
    }
}

/// Removes the temporaries in `parent` that have this mark, whoever made them.
pub(crate) fn remove_marked(parent: &Path, mark: &str) {
    let marked = temporaries_in(parent).filter(|(name, _)| name.ends_with(mark));
    marked.for_each(|(_, path)| remove(&path));
}

/// The name and the path of each.
fn temporaries_in(parent: &Path) -> impl Iterator<Item = (String, PathBuf)> {
    let entries = fs::read_dir(parent).into_iter().flatten().flatten();
    entries.filter_map(|entry| {
        let name = entry.file_name().into_string().ok()?;
        (name.starts_with(PREFIX) && entry.file_type().ok()?.is_file())
            .then(|| (name, entry.path()))
    })
}

/// What cannot be removed now is left for the next build.
fn remove(path: &Path) {
    let _ = fs::remove_file(path);
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// An unlocked file is what a live one looks like where every lock is granted.
    #[test]
    fn only_what_a_dead_process_of_this_host_has_left_is_removed() {
        let directory = tempfile::tempdir().unwrap();
        let (here, elsewhere) = (prefix_of_host(), format!("{PREFIX}0123456789abcdef-"));
        let (own, living, dead) = (process::id(), std::os::unix::process::parent_id(), i32::MAX);
        let ours = Temporary::file_in(directory.path()).unwrap();
        ours.file().unlock().unwrap();
        let cases = [
            (format!("{here}{dead}-locked"), true),
            (format!("{here}{living}-a"), true),
            (format!("{elsewhere}{dead}-a"), true),
            (format!("{elsewhere}{dead}-a.marked"), false),
            (format!("{PREFIX}abcdef"), true),
            (format!("{here}{dead}-a"), false),
            (format!("{here}{own}-a"), false),
        ];
        let create = |(name, _): &(String, _)| File::create(directory.path().join(name)).unwrap();
        let files = cases.each_ref().map(create);
        files[0].lock().unwrap();

        remove_abandoned(directory.path());
        remove_marked(directory.path(), ".marked");
        assert!(ours.path().exists());
        for (name, stays) in cases {
            assert_eq!(directory.path().join(&name).exists(), stays, "{name}");
        }
    }
}
