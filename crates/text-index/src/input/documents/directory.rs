//! The files under a directory, in an order that does not depend on the file system.

use std::fs::{self, FileType};
use std::io;
use std::path::{Path, PathBuf};

use crate::input::{InputError, Result};

/// Everything under a directory but directories, depth first and by name. No link is followed.
pub(crate) struct Walk {
    /// What is still to visit, the next entry last.
    pending: Vec<(PathBuf, FileType)>,
}

impl Walk {
    pub(crate) fn new(directory: &Path) -> Result<Self> {
        let mut walk = Self {
            pending: Vec::new(),
        };
        walk.enter(directory)?;
        Ok(walk)
    }

    pub(crate) fn next_entry(&mut self) -> Result<Option<(PathBuf, FileType)>> {
        while let Some((directory, _)) = self.pending.pop_if(|(_, kind)| kind.is_dir()) {
            self.enter(&directory)?;
        }
        Ok(self.pending.pop())
    }

    fn enter(&mut self, directory: &Path) -> Result<()> {
        let list = || -> io::Result<Vec<_>> {
            let entries = fs::read_dir(directory)?;
            entries
                .map(|entry| entry.and_then(|it| Ok((it.path(), it.file_type()?))))
                .collect()
        };
        let mut entries = list().map_err(InputError::io(directory))?;
        entries.sort_unstable_by(|(a, _), (b, _)| b.as_os_str().cmp(a.as_os_str()));
        self.pending.append(&mut entries);
        Ok(())
    }
}

/// Whether bytes with no zero among them are still no text. Text in an old code page is not UTF-8
/// either, but has no control bytes other than white space and escapes.
pub(crate) fn is_binary(bytes: &[u8]) -> bool {
    let is_control = |byte: &u8| matches!(byte, ..0x08 | 0x0e..0x1a | 0x1c..0x20);
    str::from_utf8(bytes).is_err() && bytes.iter().any(is_control)
}
