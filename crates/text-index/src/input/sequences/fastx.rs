//! The records of a FASTA or FASTQ file, one piece at a time.

use memchr::{memchr, memchr_iter};

use super::Sequences;
use super::detection::{HEAD_LEN, control_byte, filled_lines};
use super::letters::{Letters, Step, skip_indent, skip_origin};
use crate::error::input::excerpt;
use crate::input::alphabet::{is_nucleotides, is_one_case, is_word, looks_like_sequence};
use crate::input::format::ends_name;
use crate::input::streams::encoding::decode;
use crate::input::streams::lines::Lines;
use crate::input::warning::Warnings;
use crate::input::{Format, Problem, Result, WarningKind};

/// How much of a line tells sequence from prose.
const SAMPLE_LEN: usize = 1024;

pub(crate) struct Fastx<'a> {
    pub(crate) lines: Lines<'a>,
    letters: Letters,
    /// The first byte of a header: `>` or `@`.
    marker: u8,
    has_started: bool,
    is_headless: bool,
    name: String,
    /// The line on which the current record starts.
    line: u64,
    /// The current record's letters so far.
    len: usize,
}

impl<'a> Fastx<'a> {
    pub(crate) fn new(lines: Lines<'a>, format: Format, fold_case: bool) -> Self {
        Self {
            lines,
            letters: Letters::new(fold_case),
            marker: if format == Format::Fastq { b'@' } else { b'>' },
            has_started: false,
            is_headless: false,
            name: String::new(),
            line: 0,
            len: 0,
        }
    }

    /// Whether the next record, if it is laid out as usual, can be had without waiting.
    pub(crate) fn has_record(&self) -> bool {
        let bytes = self.lines.buffered().trim_ascii_start();
        if self.is_fastq() {
            return memchr_iter(b'\n', bytes).nth(3).is_some();
        }
        memchr(b'\n', bytes).is_some_and(|end| memchr(b'>', &bytes[end..]).is_some())
    }

    fn is_fastq(&self) -> bool {
        self.marker == b'@'
    }

    /// Passes blank lines and comments, and prose above the first header; false at the end.
    fn skip_to_record(&mut self, warnings: &mut Warnings) -> Result<bool> {
        loop {
            skip_indent(&mut self.lines)?;
            match self.lines.peek_byte()? {
                None => return Ok(false),
                Some(byte) if byte == self.marker => return Ok(true),
                Some(b'\n' | b';' | b'#') => {}
                Some(_) => {
                    if self.begins_headless_record()? {
                        self.is_headless = true;
                        return Ok(true);
                    }
                    let line = Some(self.lines.number());
                    warnings.note(self.lines.path(), line, WarningKind::SkippedProse);
                }
            }
            self.lines.skip_line()?;
        }
    }

    /// Judges a line that stands where a header should: false for prose that may be skipped.
    fn begins_headless_record(&mut self) -> Result<bool> {
        let line = self.lines.peek_line(SAMPLE_LEN)?.unwrap_or_default();
        let line = line.trim_ascii().to_vec();
        let is_sequence = looks_like_sequence(&line);
        if self.is_fastq() && (self.has_started || is_sequence || line.starts_with(b">")) {
            let found = excerpt(&decode(&line));
            return Err(self.lines.error(Problem::ExpectedFastqHeader { found }));
        }
        if is_sequence {
            return Ok(true);
        }
        if let Some(byte) = control_byte(&line) {
            return Err(self.lines.error(Problem::NotText { byte }));
        }
        if self.is_fastq() || !is_word(&line) {
            return Ok(false);
        }
        // A lone word is a title above a header or above plain sequence, and else a short sequence.
        let head = self.lines.peek(HEAD_LEN)?;
        let is_above_sequence = filled_lines(head).nth(1).is_some_and(looks_like_sequence);
        Ok(!head.contains(&b'>')
            && (!is_above_sequence || is_nucleotides(&line) && is_one_case(&line)))
    }

    fn read_header(&mut self) -> Result<()> {
        let len = self.lines.buffer_line()?.unwrap_or(1);
        let header = self.lines.buffered()[1..len].trim_ascii_start();
        // The description is cut off first, so that its encoding cannot change the name's.
        let word = header.split(u8::is_ascii_whitespace).next();
        let word = decode(word.unwrap_or_default());
        let name = word.trim_start().split(ends_name).next();
        self.name.clear();
        self.name.push_str(name.unwrap_or_default());
        self.lines.skip_line()
    }

    /// A line of scores may start with any byte, `@` included. Only their number says where they end.
    fn skip_qualities(&mut self) -> Result<()> {
        self.lines.skip_line()?;
        let mut qualities = 0;
        while qualities < self.len && self.lines.peek_byte()?.is_some() {
            let is_like_header = self.lines.peek_byte()? == Some(b'@');
            let count = self.skip_quality_line(self.len - qualities)?;
            if is_like_header && qualities > 0 && qualities + count > self.len {
                break;
            }
            qualities += count;
        }
        if qualities != self.len {
            let letters = self.len;
            let problem = Problem::QualityCount { letters, qualities };
            return Err(self.lines.error_on(self.line, problem));
        }
        Ok(())
    }

    /// Counts the scores on one line. It may stop early once there are more than `expected`.
    fn skip_quality_line(&mut self, expected: usize) -> Result<usize> {
        let mut count = 0;
        while self.lines.peek_byte()?.is_some() {
            let bytes = self.lines.buffered();
            let end = memchr(b'\n', bytes);
            let piece = &bytes[..end.unwrap_or(bytes.len())];
            let scores = piece.iter().filter(|byte| byte.is_ascii_graphic()).count();
            let line_ends = usize::from(end.is_some());
            self.lines.advance(piece.len() + line_ends, line_ends);
            count += scores;
            if scores > 0 && count <= expected {
                self.lines.note_content();
            }
            if end.is_some() {
                break;
            }
        }
        Ok(count)
    }
}

impl Sequences for Fastx<'_> {
    fn next_record(&mut self, warnings: &mut Warnings) -> Result<Option<u64>> {
        if !self.skip_to_record(warnings)? {
            return Ok(None);
        }
        self.has_started = true;
        (self.line, self.len) = (self.lines.number(), 0);
        if !self.is_headless {
            self.read_header()?;
            skip_origin(&mut self.lines)?;
        }
        Ok(Some(self.line))
    }

    fn name(&self) -> Option<&str> {
        (!self.is_headless).then_some(&self.name)
    }

    fn append_letters(&mut self, out: &mut Vec<u8>, warnings: &mut Warnings) -> Result<bool> {
        let old_len = out.len();
        let step = self.letters.step(&mut self.lines, out, warnings)?;
        self.len += out.len() - old_len;
        match (step, self.is_fastq()) {
            (Step::More, _) => Ok(true),
            (Step::Marker(b'>'), _) if self.is_headless => {
                let header_line = self.lines.number();
                let problem = Problem::SequenceAboveHeader { header_line };
                Err(self.lines.error_on(self.line, problem))
            }
            (Step::Marker(b'>') | Step::End, false) => Ok(false),
            (Step::Marker(_), false) => Err(self.lines.error(Problem::FastqInFasta)),
            (Step::Marker(b'+'), true) => self.skip_qualities().map(|()| false),
            (_, true) => Err(self.lines.error_on(self.line, Problem::MissingQualities)),
        }
    }
}
