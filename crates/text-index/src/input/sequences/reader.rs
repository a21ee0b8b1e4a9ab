//! Joins the records of one or more files into a [`Text`].

use std::io::{self, BufRead, Read};
use std::path::{Path, PathBuf};

use memchr::memchr;

use super::fastx::Fastx;
use super::foreign;
use super::format::{FileName, HEAD_LEN, detect, filled_lines};
use crate::error::input::{excerpt, is_standard_input};
use crate::input::alphabet::looks_like_sequence;
use crate::input::limits::{MAX_NAME_BYTES, MAX_RECORDS, MAX_TEXT_LEN};
use crate::input::streams::compression::{Codec, decompress};
use crate::input::streams::encoding;
use crate::input::streams::lines::Lines;
use crate::input::streams::stream::{self, CHUNK, Stream};
use crate::input::warning::Warnings;
use crate::input::{Format, InputError, Problem, Result, Warning, WarningKind};
use crate::text::{SEPARATOR, TextBuilder};
use crate::{Source, Text, available_memory};

/// Reads FASTA, FASTQ and raw files, compressed or not, in about one byte of memory a letter.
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
    format: Format,
    keep_case: bool,
    max_len: usize,
    max_records: usize,
    allows_raw: bool,
}

/// What a [`Reader`] read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The records of all files, in order.
    pub text: Text,
    /// At most one warning of each kind.
    pub warnings: Vec<Warning>,
    /// The format of each file; never [`Format::Auto`].
    pub formats: Vec<Format>,
}

impl Default for Reader {
    fn default() -> Self {
        Self {
            format: Format::Auto,
            keep_case: false,
            max_len: usize::try_from(MAX_TEXT_LEN).unwrap_or(usize::MAX),
            max_records: MAX_RECORDS,
            allows_raw: true,
        }
    }
}

impl Reader {
    /// A reader that detects each file's format and upper-cases FASTA and FASTQ.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads every file in this format.
    pub fn format(self, format: Format) -> Self {
        Self { format, ..self }
    }

    /// Keeps the case of FASTA and FASTQ letters. Raw text always keeps it.
    pub fn keep_case(self, keep_case: bool) -> Self {
        Self { keep_case, ..self }
    }

    /// Stops with [`InputError::TooLong`] as soon as the text, separators included, is longer than
    /// this. The default is 2⁴⁰.
    pub fn max_len(self, max_len: usize) -> Self {
        Self { max_len, ..self }
    }

    /// Reads as FASTA what would be taken for raw text, for a caller who is never shown the format.
    pub(crate) fn sequences_only(self) -> Self {
        Self {
            allows_raw: false,
            ..self
        }
    }

    /// Reads the files in order. The path `-` is standard input.
    ///
    /// # Errors
    /// If there is no file, or one cannot be read, has no letters, is malformed or passes a limit.
    pub fn read(&self, paths: &[impl AsRef<Path>]) -> Result<Input> {
        if paths.is_empty() {
            return Err(InputError::NoFiles);
        }
        let mut joiner = Joiner::new(*self, paths.len());
        for path in paths.iter().map(AsRef::as_ref) {
            let bytes = stream::open(path).map_err(InputError::io(path))?;
            let source = Source::of(path).filter(|_| !is_standard_input(path));
            joiner.add_file(path, Stream::new(bytes))?;
            if let Some(source) = source {
                joiner.text.add_source(source);
            }
        }
        Ok(joiner.finish())
    }

    /// Reads one stream as if it were a file called `name`.
    ///
    /// # Errors
    /// As for [`Reader::read`].
    pub fn read_from(&self, name: impl AsRef<Path>, bytes: impl Read + Send) -> Result<Input> {
        let mut joiner = Joiner::new(*self, 1);
        joiner.add_file(name.as_ref(), Stream::new(bytes))?;
        Ok(joiner.finish())
    }
}

/// The text so far.
struct Joiner {
    options: Reader,
    file_count: usize,
    text: TextBuilder,
    warnings: Warnings,
    formats: Vec<Format>,
    /// Each file's path and the number of its first record.
    files: Vec<(PathBuf, usize)>,
    records: usize,
    name_bytes: usize,
    /// The most bytes that the text may take; asked of the system once the text is large.
    memory: Option<u64>,
}

impl Joiner {
    fn new(options: Reader, file_count: usize) -> Self {
        Self {
            options,
            file_count,
            text: TextBuilder::new(),
            warnings: Warnings::default(),
            formats: Vec::new(),
            files: Vec::new(),
            records: 0,
            name_bytes: 0,
            memory: None,
        }
    }

    fn add_file(&mut self, path: &Path, mut stream: Stream) -> Result<()> {
        self.files.push((path.to_owned(), self.records));
        let name = FileName::of(path);
        if self.options.format == Format::Raw {
            if let Some(codec) = Codec::detect(&mut stream).map_err(InputError::io(path))? {
                let codec = codec.name();
                (self.warnings).note(path, None, WarningKind::StillCompressed { codec });
            }
            self.formats.push(Format::Raw);
            return self.add_raw(path, &name, stream);
        }

        let (mut stream, is_compressed) = decompress(stream).map_err(InputError::io(path))?;
        let format = self.choose_format(path, &name, &mut stream)?;
        self.formats.push(format);
        if format == Format::Raw {
            return self.add_raw(path, &name, stream);
        }
        let mut fastx = Fastx::new(Lines::new(path, stream)?, format, !self.options.keep_case);
        match self.add_records(path, &mut fastx) {
            Err(error) if is_compressed => Err(fastx.lines.blame_compression(error)),
            result => result,
        }
    }

    fn choose_format(
        &mut self,
        path: &Path,
        name: &FileName,
        stream: &mut Stream,
    ) -> Result<Format> {
        let bytes = stream.peek(HEAD_LEN).map_err(InputError::io(path))?;
        if bytes.is_empty() {
            return Err(InputError::content(path, None, Problem::Empty));
        }
        let head = normalized(bytes).map_err(InputError::io(path))?;
        if let Some(problem) = foreign::recognize(bytes, &head, name) {
            return Err(InputError::content(path, Some(1), problem));
        }
        if self.options.format != Format::Auto {
            return Ok(self.options.format);
        }
        let format = detect(&head, name.format);
        if format == Format::Raw && !self.options.allows_raw {
            return Ok(Format::Fasta);
        }
        if format == Format::Raw {
            let sequence_lines = filled_lines(&head).take_while(|line| looks_like_sequence(line));
            if name.format.is_some() {
                self.warnings.note(path, None, WarningKind::Misnamed);
            } else if sequence_lines.take(2).count() == 2 {
                self.warnings.note(path, None, WarningKind::RawSequence);
            }
        }
        Ok(format)
    }

    fn add_raw(&mut self, path: &Path, name: &FileName, mut stream: Stream) -> Result<()> {
        self.start_record(path, None, &name.record_name)?;
        let start = self.text.letters().len();
        loop {
            let bytes = stream.fill_buf().map_err(InputError::io(path))?;
            let (len, so_far) = (bytes.len(), self.text.letters().len() - start);
            match (len, so_far) {
                (0, 0) => return Err(InputError::content(path, None, Problem::Empty)),
                (0, _) => return Ok(()),
                _ => {}
            }
            if self.file_count > 1
                && let Some(offset) = memchr(SEPARATOR, bytes)
            {
                let offset = so_far + offset;
                let problem = Problem::ZeroByte { offset };
                return Err(InputError::content(path, None, problem));
            }
            self.text.letters().extend_from_slice(bytes);
            stream.consume(len);
            self.make_room(path)?;
        }
    }

    fn add_records(&mut self, path: &Path, fastx: &mut Fastx) -> Result<()> {
        let mut has_letters = false;
        while fastx.next_record(&mut self.warnings)? {
            let line = Some(fastx.line);
            if fastx.name.is_empty() {
                fastx.name = format!("unnamed_{}", self.records + 1);
                let name = fastx.name.clone();
                (self.warnings).note(path, line, WarningKind::UnnamedRecord { name });
            }
            self.start_record(path, line, &fastx.name)?;
            while fastx.append_letters(self.text.letters(), &mut self.warnings)? {
                self.make_room(path)?;
            }
            if fastx.len == 0 {
                let name = excerpt(&fastx.name);
                (self.warnings).note(path, line, WarningKind::EmptyRecord { name });
            }
            has_letters |= fastx.len > 0;
        }
        if !has_letters {
            return Err(InputError::content(path, None, Problem::NoLetters));
        }
        Ok(())
    }

    fn start_record(&mut self, path: &Path, line: Option<u64>, name: &str) -> Result<()> {
        self.records += 1;
        self.name_bytes += name.len();
        for (what, count, limit) in [
            ("records", self.records, self.options.max_records),
            ("bytes of record names", self.name_bytes, MAX_NAME_BYTES),
        ] {
            if count > limit {
                let problem = Problem::TooMany { what, limit };
                return Err(InputError::content(path, line, problem));
            }
        }
        self.text.start_record(name);
        self.make_room(path)
    }

    /// Checks the length so far and reserves the next chunk, so appending never has to allocate.
    #[inline]
    fn make_room(&mut self, path: &Path) -> Result<()> {
        let (letters, limit) = (self.text.letters().len(), self.options.max_len);
        if letters > limit {
            let path = path.to_owned();
            return Err(InputError::TooLong { path, limit });
        }
        if !self.fits_in_memory(letters) || self.text.reserve(CHUNK).is_err() {
            let path = path.to_owned();
            return Err(InputError::OutOfMemory { path, letters });
        }
        Ok(())
    }

    /// Linux grants more memory than it has and then kills the process, so we have to ask.
    #[inline]
    fn fits_in_memory(&mut self, letters: usize) -> bool {
        const SMALL: u64 = 16 << 20;
        const BYTES_A_RECORD: u64 = 32;
        let held = letters as u64 + self.name_bytes as u64 + BYTES_A_RECORD * self.records as u64;
        let ask = || available_memory().map_or(u64::MAX, |free| held + free / 10 * 9);
        held <= SMALL || held <= *self.memory.get_or_insert_with(ask)
    }

    fn finish(mut self) -> Input {
        let upper_cased = !self.options.keep_case && !self.formats.contains(&Format::Raw);
        let text = self.text.finish(upper_cased);
        let records = text.records();
        for neighbours in records.by_name.windows(2) {
            let number = neighbours[1] as usize;
            let name = records.get(number).name;
            if name == records.get(neighbours[0] as usize).name {
                let file = self.files.partition_point(|(_, first)| *first <= number) - 1;
                let name = excerpt(name);
                let kind = WarningKind::DuplicateName { name };
                self.warnings.note(&self.files[file].0, None, kind);
            }
        }
        Input {
            text,
            warnings: self.warnings.0,
            formats: self.formats,
        }
    }
}

fn normalized(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    encoding::normalize(Stream::new(bytes))?.read_to_end(&mut text)?;
    Ok(text)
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
