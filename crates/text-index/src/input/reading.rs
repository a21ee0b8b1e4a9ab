//! One call of a [`Reader`]: each file goes to the parser of its format.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use memchr::memchr;

use super::documents::directory::{Walk, is_binary};
use super::format::{FileName, Label};
use super::joiner::Joiner;
use super::sequences::detection::{self, HEAD_LEN, filled_lines, is_json_lines};
use super::sequences::fastx::Fastx;
use super::sequences::gfa::{Gfa, is_gfa};
use super::sequences::{Sequences, foreign, gff};
use super::streams::compression::{Codec, decompress};
use super::streams::encoding;
use super::streams::lines::Lines;
use super::streams::stream::Stream;
use super::{Format, InputError, JsonFields, JsonLines, Problem, Reader, Result, WarningKind};
use crate::error::input::excerpt;
use crate::input::alphabet::looks_like_sequence;
use crate::text::SEPARATOR;

pub(super) struct Reading<'a> {
    pub(super) options: Reader,
    pub(super) fields: &'a JsonFields,
    /// Whether the text is made of a single file.
    pub(super) is_alone: bool,
    pub(super) joiner: Joiner,
}

impl Reading<'_> {
    /// Adds a file's records, and returns its format.
    pub(super) fn add_file(
        &mut self,
        path: &Path,
        label: &Label,
        mut stream: Stream,
    ) -> Result<Format> {
        match self.options.format {
            Format::Jsonl => return self.add_json_lines(path, label, stream),
            Format::Raw => {
                if let Some(codec) = Codec::detect(&mut stream).map_err(InputError::io(path))? {
                    let codec = codec.name();
                    self.note(path, None, WarningKind::StillCompressed { codec });
                }
                return self.add_raw(path, label, stream);
            }
            _ => {}
        }
        let (mut stream, is_compressed) = decompress(stream).map_err(InputError::io(path))?;
        let bytes = stream.peek(HEAD_LEN).map_err(InputError::io(path))?;
        let head = normalized(bytes).map_err(InputError::io(path))?;
        let format = self.choose_format(path, bytes, &head)?;
        if format == Format::Raw {
            return self.add_raw(path, label, stream);
        }

        let (mut lines, fold_case) = (Lines::new(path, stream)?, !self.options.keep_case);
        if format == Format::Fasta && gff::is_gff(&head) {
            gff::skip_features(&mut lines)?;
        }
        let (result, mut lines) = if format == Format::Gfa {
            let mut gfa = Gfa::new(lines, fold_case);
            (self.add_sequences(path, label, &mut gfa), gfa.lines)
        } else {
            let mut fastx = Fastx::new(lines, format, fold_case);
            (self.add_sequences(path, label, &mut fastx), fastx.lines)
        };
        match result {
            Err(error) if is_compressed => Err(lines.blame_compression(error)),
            result => result.map(|()| format),
        }
    }

    /// The format of a file that starts with `bytes`, which as normalized text are `head`.
    fn choose_format(&mut self, path: &Path, bytes: &[u8], head: &[u8]) -> Result<Format> {
        let name = FileName::of(path);
        if bytes.is_empty() {
            return Err(InputError::content(path, None, Problem::Empty));
        }
        if let Some(problem) = foreign::recognize(bytes, head, &name) {
            return Err(InputError::content(path, Some(1), problem));
        }
        let named = name
            .format
            .filter(|it| matches!(it, Format::Fasta | Format::Fastq));
        let format = match self.options.format {
            Format::Auto if gff::is_gff(head) => return Ok(Format::Fasta),
            Format::Auto if is_gfa(head) || name.format == Some(Format::Gfa) => {
                return Ok(Format::Gfa);
            }
            Format::Auto => detection::detect(head, named),
            format => return Ok(format),
        };
        if format == Format::Raw && !self.options.allows_raw {
            let is_sequence = filled_lines(head).any(detection::is_bare_sequence);
            let refusal = || InputError::content(path, None, Problem::NotSequence);
            return is_sequence.then_some(Format::Fasta).ok_or_else(refusal);
        }
        let sequence_lines = filled_lines(head).take_while(|line| looks_like_sequence(line));
        let doubt = match format {
            Format::Fasta if detection::has_prose_below_header(head) => {
                WarningKind::ProseAsSequence
            }
            Format::Raw if is_json_lines(head) => WarningKind::RawJsonLines,
            Format::Raw if name.format.is_some_and(Format::is_sequence) => WarningKind::Misnamed,
            Format::Raw if sequence_lines.take(2).count() == 2 => WarningKind::RawSequence,
            Format::Raw if head.trim_ascii_start().starts_with(b">") => WarningKind::RawQuotation,
            _ => return Ok(format),
        };
        self.note(path, None, doubt);
        Ok(format)
    }

    fn add_raw(&mut self, path: &Path, label: &Label, stream: Stream) -> Result<Format> {
        self.joiner.start_record(path, None, &label.record)?;
        let start = self.joiner.len();
        let problem = match self.joiner.append_stream(path, stream, self.is_alone)? {
            Some(offset) => Problem::ZeroByte { offset },
            None if self.joiner.len() == start => Problem::Empty,
            None => return Ok(Format::Raw),
        };
        Err(InputError::content(path, None, problem))
    }

    fn add_sequences(
        &mut self,
        path: &Path,
        label: &Label,
        file: &mut impl Sequences,
    ) -> Result<()> {
        let (mut has_letters, mut name) = (false, String::new());
        while let line @ Some(_) = file.next_record(&mut self.joiner.warnings)? {
            name.clear();
            if self.options.prefix_names {
                name.extend([&label.file, "#"]);
            }
            match file.name() {
                None => {
                    name.push_str(&label.record);
                    self.note(path, None, WarningKind::NoHeader { name: name.clone() });
                }
                Some("") => {
                    name += &format!("unnamed_{}", self.joiner.records() + 1);
                    self.note(
                        path,
                        line,
                        WarningKind::UnnamedRecord { name: name.clone() },
                    );
                }
                Some(own) => name.push_str(own),
            }
            let joiner = &mut self.joiner;
            joiner.start_record(path, line, &name)?;
            let start = joiner.len();
            while file.append_letters(joiner.text.letters(), &mut joiner.warnings)? {
                joiner.make_room(path)?;
            }
            has_letters |= self.end_record(path, line, &name, start);
        }
        if !has_letters {
            return Err(InputError::content(path, None, Problem::NoLetters));
        }
        Ok(())
    }

    fn add_json_lines(&mut self, path: &Path, label: &Label, stream: Stream) -> Result<Format> {
        let mut lines = JsonLines::new(path, stream, self.fields)?;
        let mut name = String::new();
        while let Some(document) = lines.next_document()? {
            let (line, text) = (Some(document.line()), document.text().as_bytes());
            if let Some(offset) = memchr(SEPARATOR, text) {
                return Err(InputError::content(
                    path,
                    line,
                    Problem::ZeroInDocument { offset },
                ));
            }
            let id = document.id().filter(|id| !id.is_empty());
            name.clear();
            if self.options.prefix_names || id.is_none() && !self.is_alone {
                name.extend([&label.file, "#"]);
            }
            match id {
                Some(id) => name += &id.replace(char::is_control, "_"),
                None => name += &document.line().to_string(),
            }
            self.joiner.start_record(path, line, &name)?;
            let start = self.joiner.len();
            self.joiner.append(path, text)?;
            self.end_record(path, line, &name, start);
        }
        Ok(Format::Jsonl)
    }

    /// Adds each file as a document or, if a format was asked for, the files named as that format.
    pub(super) fn add_directory(&mut self, directory: &Path) -> Result<Format> {
        let format = match self.options.format {
            Format::Auto => Format::Raw,
            format => format,
        };
        let (mut walk, records) = (Walk::new(directory)?, self.joiner.records());
        while let Some((path, kind)) = walk.next_entry()? {
            let open = || {
                File::open(&path)
                    .map(Stream::new)
                    .map_err(InputError::io(&path))
            };
            if kind.is_symlink() {
                self.note(&path, None, WarningKind::SkippedLink);
            } else if !kind.is_file() {
                self.note(&path, None, WarningKind::SkippedSpecial);
            } else if format == Format::Raw {
                self.add_document(&path, open()?)?;
            } else if Format::of_path(&path) == Some(format) {
                self.add_file(&path, &Label::in_directory(&path), open()?)?;
            } else {
                self.note(&path, None, WarningKind::SkippedOtherName { format });
            }
        }
        if self.joiner.records() == records {
            let wanted = match format {
                Format::Raw => "text file".to_owned(),
                _ => format!("file named as {format}"),
            };
            return Err(InputError::content(
                directory,
                None,
                Problem::NoDocuments { wanted },
            ));
        }
        Ok(format)
    }

    fn add_document(&mut self, path: &Path, mut stream: Stream) -> Result<()> {
        let is_guessed = self.options.format == Format::Auto;
        if is_guessed {
            (stream, _) = decompress(stream).map_err(InputError::io(path))?;
        }
        let name = Label::in_directory(path).record;
        self.joiner.start_record(path, None, &name)?;
        let start = self.joiner.len();
        let has_zero = self.joiner.append_stream(path, stream, false)?.is_some();
        if has_zero || is_binary(&self.joiner.text.letters()[start..]) {
            self.joiner.drop_record(&name);
            self.note(path, None, WarningKind::SkippedBinary);
            return Ok(());
        }
        if let Some(format) = Format::of_path(path).filter(|_| is_guessed)
            && (format != Format::Jsonl || is_json_lines(&self.joiner.text.letters()[start..]))
        {
            self.note(path, None, WarningKind::RecordsAsDocument { format });
        }
        self.end_record(path, None, &name, start);
        Ok(())
    }

    /// Whether the record that began at `start` has letters. If not, it warns.
    fn end_record(&mut self, path: &Path, line: Option<u64>, name: &str, start: usize) -> bool {
        let has_letters = self.joiner.len() > start;
        if !has_letters {
            let name = excerpt(name);
            self.note(path, line, WarningKind::EmptyRecord { name });
        }
        has_letters
    }

    fn note(&mut self, path: &Path, line: Option<u64>, kind: WarningKind) {
        self.joiner.warnings.note(path, line, kind);
    }
}

fn normalized(bytes: &[u8]) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    encoding::normalize(Stream::new(bytes))?.read_to_end(&mut text)?;
    Ok(text)
}
