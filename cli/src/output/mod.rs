//! Everything that the command prints: results on standard output, as tab-separated tables or JSON
//! Lines, and messages and progress on standard error.

pub mod bedpe;
mod decimal;
pub mod description;
pub mod letters;
pub mod locator;
pub mod message;
pub mod mummer;
pub mod occurrences;
pub mod paf;
pub mod progress;
pub mod summary;

use std::borrow::Cow;
use std::fmt;
use std::io::{self, IsTerminal, Write};

use self::decimal::{push_decimal, push_reciprocal};

/// Standard output would not take a result.
#[derive(Debug)]
pub struct WriteError(pub io::Error);

impl WriteError {
    /// The reader has seen enough, as `head` does. That is no failure.
    pub fn is_closed_pipe(&self) -> bool {
        self.0.kind() == io::ErrorKind::BrokenPipe
    }
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot write to standard output: {}", self.0)
    }
}

impl std::error::Error for WriteError {}

/// One value in a row.
#[derive(Clone, Copy)]
pub enum Cell<'a> {
    /// A name or other text. It cannot break out of its cell.
    Text(&'a str),
    /// A count, a length, or the end of a range, which is the same number in either base.
    Number(usize),
    /// A 0-based position, which `--one-based` shifts.
    Start(usize),
    /// No value: a dot, or in JSON null.
    Missing,
    /// The reciprocal of a count.
    OneOver(usize),
}

/// Buffered standard output. A command ends with [`flush`](Self::flush).
pub struct Output {
    buffer: Vec<u8>,
    json: bool,
    one_based: bool,
    is_on_terminal: bool,
    columns: &'static [&'static str],
}

impl Output {
    const CAPACITY: usize = 1 << 16;

    pub fn new(json: bool, one_based: bool) -> Self {
        Self {
            buffer: Vec::new(),
            json,
            one_based,
            is_on_terminal: io::stdout().is_terminal(),
            columns: &[],
        }
    }

    /// Starts a table with its `#` header line. In JSON the columns are each row's keys.
    pub fn table(&mut self, columns: &'static [&'static str]) {
        self.columns = columns;
        if !self.json {
            self.buffer
                .extend(format!("#{}\n", columns.join("\t")).bytes());
        }
    }

    /// Starts a table with no header line.
    pub fn bare_table(&mut self, columns: &'static [&'static str]) {
        self.columns = columns;
    }

    /// Prints a row of the current table. Inlined, so that the loop over the cells unrolls.
    #[inline(always)]
    pub fn row(&mut self, cells: &[Cell<'_>]) -> Result<(), WriteError> {
        debug_assert_eq!(cells.len(), self.columns.len());
        if self.json {
            return self.json_row(cells);
        }
        for (k, &cell) in cells.iter().enumerate() {
            if k > 0 {
                self.buffer.push(b'\t');
            }
            match cell {
                Cell::Missing => self.buffer.push(b'.'),
                Cell::Text(text) => self.buffer.extend_from_slice(plain(text).as_bytes()),
                Cell::Number(number) => push_decimal(&mut self.buffer, number),
                Cell::Start(position) => self.push_start(position),
                Cell::OneOver(count) => push_reciprocal(&mut self.buffer, count),
            }
        }
        self.bytes(b"\n")
    }

    /// Prints one line of JSON.
    pub fn json_line(&mut self, value: &impl serde::Serialize) -> Result<(), WriteError> {
        self.push_json(value)?;
        self.bytes(b"\n")
    }

    /// Prints a number outside a table.
    #[inline(always)]
    pub fn number(&mut self, number: usize) {
        push_decimal(&mut self.buffer, number);
    }

    /// Prints bytes as they are.
    #[inline(always)]
    pub fn bytes(&mut self, bytes: &[u8]) -> Result<(), WriteError> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() < Self::CAPACITY {
            Ok(())
        } else {
            self.flush()
        }
    }

    pub fn flush(&mut self) -> Result<(), WriteError> {
        let write = || {
            let mut stdout = io::stdout().lock();
            stdout.write_all(&self.buffer).and_then(|()| stdout.flush())
        };
        let result = if !self.is_on_terminal || self.buffer.is_empty() {
            write()
        } else if self.buffer.ends_with(b"\n") {
            progress::suspend(write)
        } else {
            // The bar would be drawn over the unfinished line.
            progress::dismiss();
            write()
        };
        self.buffer.clear();
        result.map_err(WriteError)
    }

    fn json_row(&mut self, cells: &[Cell<'_>]) -> Result<(), WriteError> {
        for (k, (key, &cell)) in self.columns.iter().zip(cells).enumerate() {
            self.buffer
                .extend_from_slice(if k == 0 { b"{\"" } else { b",\"" });
            self.buffer.extend_from_slice(key.as_bytes());
            self.buffer.extend_from_slice(b"\":");
            match cell {
                Cell::Missing => self.push_json(&())?,
                Cell::Text(text) => self.push_json(&text)?,
                Cell::Number(number) => push_decimal(&mut self.buffer, number),
                Cell::Start(position) => self.push_start(position),
                Cell::OneOver(count) => push_reciprocal(&mut self.buffer, count),
            }
        }
        self.bytes(b"}\n")
    }

    fn push_json(&mut self, value: &impl serde::Serialize) -> Result<(), WriteError> {
        serde_json::to_writer(&mut self.buffer, value).map_err(|cause| WriteError(cause.into()))
    }

    #[inline(always)]
    fn push_start(&mut self, position: usize) {
        push_decimal(
            &mut self.buffer,
            position.saturating_add(self.one_based.into()),
        );
    }
}

/// `text` with its control characters, tabs and line ends among them, spelled as escapes.
#[inline(always)]
pub fn plain(text: &str) -> Cow<'_, str> {
    #[cold]
    fn escaped(text: &str) -> String {
        let spell = |letter: char| match letter.is_control() {
            true => letter.escape_default().to_string(),
            false => letter.to_string(),
        };
        text.chars().map(spell).collect()
    }
    // In UTF-8 every control character starts with one of these bytes.
    let is_suspect = |byte| (byte < b' ') | (byte == 0x7f) | (byte == 0xc2);
    match text.bytes().fold(false, |any, byte| any | is_suspect(byte)) {
        true => escaped(text).into(),
        false => text.into(),
    }
}
