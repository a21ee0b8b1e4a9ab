//! Normalized text that knows its file and line, so that every error can name them.

use std::io::BufRead;
use std::path::{Path, PathBuf};

use memchr::memchr;

use super::compression;
use super::encoding;
use super::stream::Stream;
use crate::input::limits::{MAX_FILLER, MAX_LINE_LEN};
use crate::input::{InputError, Problem, Result};

pub(crate) struct Lines<'a> {
    stream: Stream<'a>,
    path: PathBuf,
    /// The number of the line that the next byte is on, from 1.
    number: u64,
    /// The bytes passed since [`Lines::note_content`].
    filler: usize,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(path: &Path, stream: Stream<'a>) -> Result<Self> {
        Ok(Self {
            stream: encoding::normalize(stream).map_err(InputError::io(path))?,
            path: path.to_owned(),
            number: 1,
            filler: 0,
        })
    }

    pub(crate) fn path(&self) -> &Path {
        &self.path
    }

    pub(crate) fn number(&self) -> u64 {
        self.number
    }

    /// The bytes that can be had without waiting.
    #[inline]
    pub(crate) fn buffered(&self) -> &[u8] {
        self.stream.buffered()
    }

    /// The next `len` bytes, or all that are left.
    #[inline]
    pub(crate) fn peek(&mut self, len: usize) -> Result<&[u8]> {
        while self.buffered().len() < len && self.read_more()? {}
        Ok(&self.buffered()[..len.min(self.buffered().len())])
    }

    #[inline]
    pub(crate) fn peek_byte(&mut self) -> Result<Option<u8>> {
        Ok(self.peek(1)?.first().copied())
    }

    /// The rest of the line without its end, cut at `limit` bytes; `None` at the end of the text.
    pub(crate) fn peek_line(&mut self, limit: usize) -> Result<Option<&[u8]>> {
        let mut searched = 0;
        loop {
            let available = self.buffered().len().min(limit);
            if let Some(len) = memchr(b'\n', &self.buffered()[searched..available]) {
                return Ok(Some(&self.buffered()[..searched + len]));
            }
            searched = available;
            if searched == limit || !self.read_more()? {
                return Ok((searched > 0).then(|| &self.buffered()[..searched]));
            }
        }
    }

    /// Brings the rest of the line to hand and returns its length; `None` at the end of the text.
    pub(crate) fn buffer_line(&mut self) -> Result<Option<usize>> {
        match self.peek_line(MAX_LINE_LEN + 1)?.map(<[u8]>::len) {
            Some(len) if len > MAX_LINE_LEN => Err(self.error(Problem::LineTooLong)),
            len => Ok(len),
        }
    }

    /// Whether a whole line can be had without waiting.
    pub(crate) fn has_line(&self) -> bool {
        memchr(b'\n', self.buffered()).is_some()
    }

    /// Passes `len` bytes at hand, of which `line_ends` are line ends.
    #[inline]
    pub(crate) fn advance(&mut self, len: usize, line_ends: usize) {
        self.stream.consume(len);
        self.number += line_ends as u64;
        self.filler += len;
    }

    /// Passes the rest of the line, however long.
    pub(crate) fn skip_line(&mut self) -> Result<()> {
        loop {
            if let Some(len) = memchr(b'\n', self.buffered()) {
                self.advance(len + 1, 1);
                return Ok(());
            }
            self.advance(self.buffered().len(), 0);
            if !self.read_more()? {
                return Ok(());
            }
        }
    }

    /// Passes a line that is of no use to us but is no filler either, such as a path in a graph.
    pub(crate) fn skip_content_line(&mut self) -> Result<()> {
        while self.peek_byte()?.is_some() && !self.has_line() {
            self.advance(self.buffered().len(), 0);
            self.note_content();
        }
        self.skip_line()?;
        self.note_content();
        Ok(())
    }

    /// Records that what was just passed was of use, so the stream is not endless filler.
    #[inline]
    pub(crate) fn note_content(&mut self) {
        self.filler = 0;
    }

    /// An error on the current line.
    pub(crate) fn error(&self, problem: Problem) -> InputError {
        self.error_on(self.number, problem)
    }

    pub(crate) fn error_on(&self, line: u64, problem: Problem) -> InputError {
        InputError::content(&self.path, Some(line), problem)
    }

    pub(crate) fn blame_compression(&mut self, error: InputError) -> InputError {
        compression::blame_compression(&mut self.stream, &self.path, error)
    }

    fn read_more(&mut self) -> Result<bool> {
        if self.filler > MAX_FILLER {
            return Err(self.error(Problem::EndlessFiller));
        }
        self.stream.read_more().map_err(InputError::io(&self.path))
    }
}
