//! What an index remembers of the files that it was built from.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;

use serde::{Deserialize, Serialize};

/// An input file as it was when it was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Source {
    /// Bytes, because a Unix path need not be UTF-8.
    path: Vec<u8>,
    size: u64,
    /// Nanoseconds since 1970, or 0 if unknown.
    modified: u64,
}

impl Source {
    /// Describes a regular file. A pipe or a device leaves nothing to compare with later.
    pub(crate) fn of(path: &Path) -> Option<Self> {
        let metadata = fs::metadata(path).ok().filter(fs::Metadata::is_file)?;
        let modified = metadata.modified().ok();
        let modified = modified.and_then(|time| time.duration_since(UNIX_EPOCH).ok());
        Some(Self {
            path: fs::canonicalize(path)
                .ok()?
                .into_os_string()
                .into_encoded_bytes(),
            size: metadata.len(),
            modified: modified.map_or(0, |elapsed| elapsed.as_nanos() as u64),
        })
    }

    /// The file's absolute path.
    pub fn path(&self) -> PathBuf {
        #[cfg(unix)]
        return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(&self.path).into();
        #[cfg(not(unix))]
        return String::from_utf8_lossy(&self.path).into_owned().into();
    }

    /// The file's size in bytes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// Whether the file is still there, but with another size or modification time.
    pub fn has_changed(&self) -> bool {
        Self::of(&self.path())
            .is_some_and(|now| (now.size, now.modified) != (self.size, self.modified))
    }
}
