//! The text so far: its records, its limits, and what was odd about it.

use std::io::BufRead;
use std::ops::Range;
use std::path::{Path, PathBuf};

use memchr::{memchr, memchr2, memchr3};

use super::alphabet::nucleotide_percent;
use super::limits::MAX_NAME_BYTES;
use super::streams::stream::{CHUNK, Stream};
use super::warning::Warnings;
use super::{Format, Input, InputError, Problem, Result, WarningKind};
use crate::error::input::excerpt;
use crate::text::{SEPARATOR, TextBuilder};
use crate::{Remedy, Text, available_memory};

pub(super) struct Joiner {
    pub(super) text: TextBuilder,
    pub(super) warnings: Warnings,
    max_len: usize,
    max_records: usize,
    files: Vec<File>,
    records: usize,
    name_bytes: usize,
    /// The most bytes that the text may take; asked of the system once the text is large.
    memory: Option<u64>,
}

/// A file or a directory that the caller named.
struct File {
    path: PathBuf,
    format: Format,
    records: Range<usize>,
}

impl Joiner {
    pub(super) fn new(max_len: usize, max_records: usize) -> Self {
        Self {
            text: TextBuilder::new(),
            warnings: Warnings::default(),
            max_len,
            max_records,
            files: Vec::new(),
            records: 0,
            name_bytes: 0,
            memory: None,
        }
    }

    pub(super) fn records(&self) -> usize {
        self.records
    }

    /// The letters and separators so far.
    pub(super) fn len(&mut self) -> usize {
        self.text.letters().len()
    }

    pub(super) fn start_record(
        &mut self,
        path: &Path,
        line: Option<u64>,
        name: &str,
    ) -> Result<()> {
        self.records += 1;
        self.name_bytes += name.len();
        for (what, count, limit) in [
            ("records", self.records, self.max_records),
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

    /// Takes back the record that was started last, which is called `name`.
    pub(super) fn drop_record(&mut self, name: &str) {
        self.records -= 1;
        self.name_bytes -= name.len();
        self.text.drop_record();
    }

    pub(super) fn append(&mut self, path: &Path, letters: &[u8]) -> Result<()> {
        letters.chunks(CHUNK).try_for_each(|chunk| {
            self.text.letters().extend_from_slice(chunk);
            self.make_room(path)
        })
    }

    /// Appends all of a stream. Unless it `allows_zero`, it stops at a zero byte and gives its offset.
    pub(super) fn append_stream(
        &mut self,
        path: &Path,
        mut stream: Stream,
        allows_zero: bool,
    ) -> Result<Option<usize>> {
        let mut offset = 0;
        loop {
            let bytes = stream.fill_buf().map_err(InputError::io(path))?;
            let len = bytes.len();
            if len == 0 {
                return Ok(None);
            }
            if !allows_zero && let Some(at) = memchr(SEPARATOR, bytes) {
                return Ok(Some(offset + at));
            }
            self.append(path, bytes)?;
            stream.consume(len);
            offset += len;
        }
    }

    /// Checks the length so far and reserves the next chunk, so appending never has to allocate.
    #[inline]
    pub(super) fn make_room(&mut self, path: &Path) -> Result<()> {
        let (letters, limit) = (self.len(), self.max_len);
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

    /// Notes that the records since the last call came from `path`.
    pub(super) fn end_file(&mut self, path: &Path, format: Format) {
        let first = self.files.last().map_or(0, |file| file.records.end);
        self.files.push(File {
            path: path.to_owned(),
            format,
            records: first..self.records,
        });
    }

    pub(super) fn finish(mut self, keep_case: bool) -> Result<Input> {
        if self.len() < self.records.max(1) {
            let path = &self.files[0].path;
            return Err(InputError::content(path, None, Problem::NoLetters));
        }
        let formats: Vec<_> = self.files.iter().map(|file| file.format).collect();
        let are_sequences = formats.iter().all(|format| format.is_sequence());
        let text = std::mem::take(&mut self.text).finish(!keep_case && are_sequences);
        self.note_duplicates(&text);
        if are_sequences {
            self.note_odd_letters(&text);
        } else if formats.iter().any(|format| format.is_sequence()) {
            for file in self.files.iter().filter(|it| !it.format.is_sequence()) {
                (self.warnings).note(&file.path, None, WarningKind::RawAmongSequences);
            }
        }
        Ok(Input {
            text,
            warnings: self.warnings.0,
            formats,
        })
    }

    fn file_of(&self, record: usize) -> usize {
        self.files.partition_point(|it| it.records.end <= record)
    }

    fn note_duplicates(&mut self, text: &Text) {
        let records = text.records();
        for neighbours in records.by_name.windows(2) {
            let [earlier, later] = [neighbours[0], neighbours[1]].map(|it| it as usize);
            let name = records.get(later).name;
            if name == records.get(earlier).name {
                let (first, own) = (self.file_of(earlier), self.file_of(later));
                let (first, file) = (&self.files[first], &self.files[own]);
                let name = excerpt(name);
                let warning =
                    (self.warnings).note(&file.path, None, WarningKind::DuplicateName { name });
                let is_across_files =
                    || first.path != file.path || file.format.is_sequence() && file.path.is_dir();
                if warning.count == 1 && is_across_files() {
                    let purpose = "to put each file's name before its records' names";
                    warning.remedy = Some(Remedy::new("prefix_names", None, purpose));
                }
            }
        }
    }

    /// Letters that keep a search from finding what its user expects.
    fn note_odd_letters(&mut self, text: &Text) {
        let letters = text.as_bytes();
        // One pass settles the usual case.
        if text.is_upper_cased() && memchr3(b'-', b'.', b'U', letters).is_none() {
            return;
        }
        let mut note = |position: usize, kind: fn(String) -> WarningKind| {
            let (record, _) = text.records().locate(position);
            let file = &self.files[self.file_of(record)];
            let name = excerpt(text.records().get(record).name);
            self.warnings.note(&file.path, None, kind(name));
        };
        if let Some(gap) = memchr2(b'-', b'.', letters) {
            note(gap, |name| WarningKind::Gaps { name });
        }
        let sample = letters.iter().filter(|it| it.is_ascii_alphabetic());
        if let (Some(t), Some(u)) = (memchr2(b'T', b't', letters), memchr2(b'U', b'u', letters))
            && nucleotide_percent(&Vec::from_iter(sample.copied().take(4096))) >= 90
        {
            note(t.max(u), |name| WarningKind::BothTAndU { name });
        }
    }
}
