//! A file of results, which appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::Destination;
use crate::{Error, Result};

/// A file in the making. Until it is written to its end, what is at the path is untouched.
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    destination: Destination,
}

impl OutputFile {
    /// Fails if `path` cannot be written, is one of `inputs`, or holds anything but a plain file.
    pub fn new(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<Self> {
        let refused =
            |why: &str| Error::io("write", path)(io::Error::new(io::ErrorKind::InvalidInput, why));
        if let Ok(target) = fs::canonicalize(path) {
            let inputs = inputs.iter().map(AsRef::as_ref);
            let mut inputs = inputs.map(|input| {
                if input == Path::new("-") {
                    Path::new("/dev/stdin")
                } else {
                    input
                }
            });
            if inputs.any(|input| fs::canonicalize(input).is_ok_and(|input| input == target)) {
                return Err(refused("it is an input, so it cannot be the output too"));
            }
            if !target.is_file() {
                return Err(refused("it is not a plain file"));
            }
        }
        let destination = Destination::replacing(path)?;
        Ok(Self {
            path: path.to_owned(),
            destination,
        })
    }

    /// A file with no name beside the output, which goes when it is closed.
    pub fn scratch(&self) -> Result<File> {
        tempfile::tempfile_in(self.destination.directory()).map_err(|cause| self.failed(cause))
    }

    /// The error for a write that failed.
    pub fn failed(&self, cause: io::Error) -> Error {
        Error::io("write", &self.path)(cause)
    }

    /// Has `write` give the contents, compresses them as the extension says, and puts the file in
    /// place.
    pub fn write(self, write: impl FnOnce(&Self, &mut dyn Write) -> Result<()>) -> Result<()> {
        self.destination.write_behind(|file| {
            let failed = |cause| self.failed(cause);
            let buffered = |output: &mut dyn Write| {
                let mut output = BufWriter::with_capacity(1 << 20, output);
                write(&self, &mut output)?;
                output.flush().map_err(failed)
            };
            macro_rules! through {
                ($encoder:expr) => {{
                    let mut encoder = $encoder;
                    buffered(&mut encoder)?;
                    encoder.finish().map(drop).map_err(failed)
                }};
            }
            match self
                .path
                .extension()
                .and_then(|extension| extension.to_str())
            {
                Some("gz") => through!(flate2::write::GzEncoder::new(file, Default::default())),
                Some("zst") => through!(zstd::Encoder::new(file, 0).map_err(failed)?),
                Some("bz2") => through!(bzip2::write::BzEncoder::new(file, Default::default())),
                Some("xz") => through!(liblzma::write::XzEncoder::new(file, 6)),
                _ => buffered(&mut { file }),
            }
        })?;
        self.destination.commit().map(drop)
    }
}
