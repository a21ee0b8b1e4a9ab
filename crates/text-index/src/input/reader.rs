//! Joins the records of one or more files into a [`Text`].

use std::io::Read;
use std::path::Path;

use super::format::Label;
use super::joiner::Joiner;
use super::limits::{MAX_RECORDS, MAX_TEXT_LEN};
use super::reading::Reading;
use super::streams::stream::{self, Stream};
use super::{Format, InputError, JsonFields, Result, Warning};
use crate::error::input::is_standard_input;
use crate::{Source, Text};

/// Reads sequence files, documents and raw files, compressed or not, in about one byte of memory
/// a letter.
///
/// ```
/// use text_index::input::{Format, Reader};
///
/// let input = Reader::new().keep_case(true).read_from("-", &b"@read\nacGT\n+\n@III\n"[..])?;
/// assert_eq!(input.formats, [Format::Fastq]);
/// assert_eq!(input.text.as_bytes(), b"acGT");
/// # Ok::<(), text_index::input::InputError>(())
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Reader {
    pub(super) format: Format,
    pub(super) keep_case: bool,
    pub(super) prefix_names: bool,
    pub(super) allows_raw: bool,
    max_len: usize,
    max_records: usize,
}

/// What a [`Reader`] read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The records of all files, in order.
    pub text: Text,
    /// At most one warning of each kind.
    pub warnings: Vec<Warning>,
    /// The format of each file or directory that was given; never [`Format::Auto`].
    pub formats: Vec<Format>,
}

impl Default for Reader {
    fn default() -> Self {
        Self {
            format: Format::Auto,
            keep_case: false,
            prefix_names: false,
            max_len: usize::try_from(MAX_TEXT_LEN).unwrap_or(usize::MAX),
            max_records: MAX_RECORDS,
            allows_raw: true,
        }
    }
}

impl Reader {
    /// A reader that detects each file's format and upper-cases sequences.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads every file in this format.
    pub fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Keeps the case of sequences. Documents and raw text always keep it.
    pub fn keep_case(self, keep_case: bool) -> Self {
        Self { keep_case, ..self }
    }

    /// Calls each record `FILE#NAME`, so that files with the same record names can share a text.
    /// `FILE` is the file's name, or its path if two files have one name.
    pub fn prefix_names(self, prefix_names: bool) -> Self {
        Self {
            prefix_names,
            ..self
        }
    }

    /// Stops with [`InputError::TooLong`] as soon as the text, separators included, is longer than
    /// this. The default is 2⁴⁰.
    pub fn max_len(self, max_len: usize) -> Self {
        Self { max_len, ..self }
    }

    /// Refuses raw text unless it is bare sequence, for a caller who is never shown the format.
    pub(crate) fn sequences_only(self) -> Self {
        Self {
            allows_raw: false,
            ..self
        }
    }

    /// Reads the files in order. The path `-` is standard input.
    ///
    /// A directory gives a record for each file under it, named by its path; links and binary files
    /// are skipped with a warning. If a [format](Self::format) with records was chosen, it gives the
    /// records of the files that have that format's extension.
    ///
    /// # Errors
    /// If there is no file, or one cannot be read, has no letters, is malformed or passes a limit.
    pub fn read(&self, paths: &[impl AsRef<Path>]) -> Result<Input> {
        self.read_with_fields(paths, &JsonFields::new())
    }

    /// As [`Reader::read`], with a choice of fields. Naming one implies [`Format::Jsonl`].
    ///
    /// # Errors
    /// Also if a field is named and another format was chosen.
    pub fn read_with_fields(
        &self,
        paths: &[impl AsRef<Path>],
        fields: &JsonFields,
    ) -> Result<Input> {
        let paths: Vec<_> = paths.iter().map(AsRef::as_ref).collect();
        if paths.is_empty() {
            return Err(InputError::NoFiles);
        }
        let is_directory =
            |path: &Path| self.allows_raw && !is_standard_input(path) && path.is_dir();
        let mut reading = self.start(fields, paths.len() == 1 && !is_directory(paths[0]))?;
        for (path, label) in paths.iter().zip(Label::of_all(&paths)) {
            let format = if is_directory(path) {
                reading.add_directory(path)?
            } else {
                let bytes = stream::open(path).map_err(InputError::io(path))?;
                if let Some(source) = Source::of(path).filter(|_| !is_standard_input(path)) {
                    reading.joiner.text.add_source(source);
                }
                reading.add_file(path, &label, Stream::new(bytes))?
            };
            reading.joiner.end_file(path, format);
        }
        reading.joiner.finish(self.keep_case)
    }

    /// Reads one stream as if it were a file called `name`.
    ///
    /// # Errors
    /// As for [`Reader::read`].
    pub fn read_from(&self, name: impl AsRef<Path>, bytes: impl Read + Send) -> Result<Input> {
        self.read_from_with_fields(name, bytes, &JsonFields::new())
    }

    /// As [`Reader::read_from`], with a choice of fields.
    ///
    /// # Errors
    /// As for [`Reader::read_with_fields`].
    pub fn read_from_with_fields(
        &self,
        name: impl AsRef<Path>,
        bytes: impl Read + Send,
        fields: &JsonFields,
    ) -> Result<Input> {
        let (path, mut reading) = (name.as_ref(), self.start(fields, true)?);
        let format = reading.add_file(path, &Label::of_all(&[path])[0], Stream::new(bytes))?;
        reading.joiner.end_file(path, format);
        reading.joiner.finish(self.keep_case)
    }

    fn start(self, fields: &JsonFields, is_alone: bool) -> Result<Reading<'_>> {
        let format = match self.format {
            format if *fields == JsonFields::new() => format,
            Format::Auto | Format::Jsonl => Format::Jsonl,
            _ => return Err(InputError::UnusedFields),
        };
        Ok(Reading {
            options: self.format(format),
            fields,
            is_alone,
            joiner: Joiner::new(self.max_len, self.max_records),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stops_at_the_record_past_the_limit() {
        let reader = Reader {
            max_records: 2,
            ..Reader::new()
        };
        assert!(reader.read_from("a.fa", &b">a\nA\n>b\nC\n"[..]).is_ok());
        let error = reader.read_from("a.fa", &b">a\nA\n>b\nC\n>c\nG\n"[..]);
        assert_eq!(
            error.unwrap_err().to_string(),
            "a.fa, line 5: more than the limit of 2 records"
        );
    }
}
