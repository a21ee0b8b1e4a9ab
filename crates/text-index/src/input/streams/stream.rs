//! A buffered byte stream that can be looked into before it is read.

use std::fs::File;
use std::io::{self, BufRead, Read};
use std::path::Path;

use crate::error::input::is_standard_input;

/// The size of one read: large enough to hide the system call, small enough to stay in cache.
pub(crate) const CHUNK: usize = 128 << 10;

/// Opens a file, or standard input for `-`.
pub(crate) fn open(path: &Path) -> io::Result<Box<dyn Read + Send>> {
    Ok(if is_standard_input(path) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path)?)
    })
}

/// Like `BufReader`, but it can read on without dropping what it holds. It never reads more than
/// it must to answer, so the other end of a pipe may be waiting for us.
pub(crate) struct Stream<'a> {
    source: Box<dyn Read + Send + 'a>,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    /// A terminal reports the end only once.
    ended: bool,
}

impl<'a> Stream<'a> {
    pub(crate) fn new(source: impl Read + Send + 'a) -> Self {
        Self {
            source: Box::new(source),
            buffer: Vec::new(),
            start: 0,
            end: 0,
            ended: false,
        }
    }

    /// The bytes that are at hand.
    #[inline]
    pub(crate) fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Adds to the bytes at hand; false at the end of the stream.
    pub(crate) fn read_more(&mut self) -> io::Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            self.buffer.resize(self.end + CHUNK, 0);
        }
        let count = read_once(
            &mut self.source,
            &mut self.ended,
            &mut self.buffer[self.end..],
        )?;
        self.end += count;
        Ok(count > 0)
    }

    /// The next `len` bytes, or all that are left.
    pub(crate) fn peek(&mut self, len: usize) -> io::Result<&[u8]> {
        while self.buffered().len() < len && self.read_more()? {}
        Ok(&self.buffered()[..len.min(self.end - self.start)])
    }

    /// Whether `prefix` comes next. It stops reading at the first byte that differs.
    pub(crate) fn starts_with(&mut self, prefix: &[u8]) -> io::Result<bool> {
        while self.buffered().len() < prefix.len()
            && prefix.starts_with(self.buffered())
            && self.read_more()?
        {}
        Ok(self.buffered().starts_with(prefix))
    }
}

fn read_once(source: &mut impl Read, ended: &mut bool, into: &mut [u8]) -> io::Result<usize> {
    while !*ended && !into.is_empty() {
        match source.read(into) {
            Ok(0) => *ended = true,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
    Ok(0)
}

impl Read for Stream<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        // An empty buffer is bypassed, so a stack of streams copies nothing.
        if self.start == self.end {
            return read_once(&mut self.source, &mut self.ended, into);
        }
        let count = self.buffered().read(into)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Stream<'_> {
    #[inline]
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.start == self.end {
            self.read_more()?;
        }
        Ok(self.buffered())
    }

    #[inline]
    fn consume(&mut self, count: usize) {
        debug_assert!(count <= self.end - self.start);
        self.start += count;
    }
}
