//! Opens a table and finds the ends of its rows.

use std::io::Read;
use std::path::Path;

use super::fields::row_len;
use crate::input::limits::MAX_LINE_LEN;
use crate::input::streams::compression::decompress;
use crate::input::streams::lines::Lines;
use crate::input::streams::stream::Stream;
use crate::input::{InputError, Problem, Result};

/// The lines of a table that may be compressed.
pub(super) fn open<'a>(path: &Path, bytes: impl Read + Send + 'a) -> Result<Lines<'a>> {
    const BINARY: [(&[u8], &str); 3] = [
        (
            b"PK\x03\x04",
            "a spreadsheet (.xlsx, .ods) or a zip archive",
        ),
        (b"\xd0\xcf\x11\xe0", "a spreadsheet (.xls)"),
        (b"PAR1\x15", "Parquet"),
    ];
    let (mut stream, _) = decompress(Stream::new(bytes)).map_err(InputError::io(path))?;
    for (mark, found) in BINARY {
        if stream.starts_with(mark).map_err(InputError::io(path))? {
            return Err(InputError::content(
                path,
                None,
                Problem::BinaryTable { found },
            ));
        }
    }
    Lines::new(path, stream)
}

/// Whether a whole row can be had without waiting. With no `delimiter`, a row is a line.
pub(super) fn has_row(lines: &Lines, delimiter: Option<char>) -> bool {
    delimiter.map_or_else(
        || lines.has_line(),
        |it| row_len(lines.buffered(), it).is_some(),
    )
}

/// Brings the next row to hand and returns its length; `None` at the end of the text.
pub(super) fn buffer_row(lines: &mut Lines, delimiter: Option<char>) -> Result<Option<usize>> {
    let line_len = lines.buffer_line()?;
    let Some(delimiter) = line_len.and(delimiter) else {
        return Ok(line_len);
    };
    loop {
        let len = lines.buffered().len();
        if let Some(len) = row_len(lines.buffered(), delimiter) {
            return Ok(Some(len));
        } else if len > MAX_LINE_LEN {
            return Err(lines.error(Problem::BadQuote));
        } else if lines.peek(len + 1)?.len() == len {
            return Ok(Some(len));
        }
    }
}

/// Passes a row of this length, and its end.
pub(super) fn skip_row(lines: &mut Lines, len: usize) -> Result<()> {
    let line_ends = memchr::memchr_iter(b'\n', &lines.buffered()[..len]).count();
    lines.advance(len, line_ends);
    lines.skip_line()
}
