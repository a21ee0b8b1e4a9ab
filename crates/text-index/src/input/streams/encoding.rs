//! Brings text to one form: no byte-order mark, no UTF-16, and LF at the end of each line.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use memchr::memchr;

use super::stream::Stream;

pub(crate) const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";

pub(crate) fn normalize(stream: Stream<'_>) -> io::Result<Stream<'_>> {
    Ok(Stream::new(LineFeeds::new(to_utf8(stream)?)))
}

/// Without a UTF-16 mark all other bytes pass unchanged, whether or not they are UTF-8.
pub(crate) fn to_utf8(mut stream: Stream<'_>) -> io::Result<Stream<'_>> {
    // The decoder's own sniffing misses the mark of an empty file.
    for (mark, encoding) in [(b"\xff\xfe", UTF_16LE), (b"\xfe\xff", UTF_16BE)] {
        if stream.starts_with(mark)? {
            let mut builder = DecodeReaderBytesBuilder::new();
            return Ok(Stream::new(builder.encoding(Some(encoding)).build(stream)));
        }
    }
    if stream.starts_with(UTF8_MARK)? {
        stream.consume(UTF8_MARK.len());
    }
    Ok(stream)
}

/// Reads UTF-8 as such, and anything else as Latin-1 with the additions of Windows.
#[inline]
pub(crate) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}

/// Turns CRLF and CR into LF.
struct LineFeeds<R> {
    source: R,
    /// The last read ended in a CR, so an LF at the start of the next one belongs to it.
    after_cr: bool,
}

impl<R> LineFeeds<R> {
    fn new(source: R) -> Self {
        let after_cr = false;
        Self { source, after_cr }
    }

    /// Rewrites a non-empty piece in place and returns its new length.
    fn rewrite(&mut self, bytes: &mut [u8]) -> usize {
        let mut from = usize::from(self.after_cr && bytes[0] == b'\n');
        let mut to = 0;
        self.after_cr = bytes.ends_with(b"\r");
        while let Some(len) = memchr(b'\r', &bytes[from..]) {
            bytes.copy_within(from..from + len, to);
            bytes[to + len] = b'\n';
            to += len + 1;
            from += len + 1;
            from += usize::from(bytes.get(from) == Some(&b'\n'));
        }
        if from != to {
            bytes.copy_within(from.., to);
        }
        to + bytes.len() - from
    }
}

impl<R: Read> Read for LineFeeds<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.source.read(into)?;
            if count == 0 {
                return Ok(0);
            }
            let kept = self.rewrite(&mut into[..count]);
            if kept > 0 {
                return Ok(kept);
            }
        }
    }
}
