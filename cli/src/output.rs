//! Results on standard output: tab-separated tables or JSON Lines.

use std::fmt;
use std::io::{self, Write};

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
}

/// Buffered standard output. A command ends with [`flush`](Self::flush).
pub struct Output {
    buffer: Vec<u8>,
    json: bool,
    one_based: bool,
    columns: &'static [&'static str],
}

impl Output {
    const CAPACITY: usize = 1 << 16;

    pub fn new(json: bool, one_based: bool) -> Self {
        Self {
            buffer: Vec::new(),
            json,
            one_based,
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

    /// Prints a row of the current table.
    #[inline]
    pub fn row(&mut self, cells: &[Cell<'_>]) -> Result<(), WriteError> {
        debug_assert_eq!(cells.len(), self.columns.len());
        for (k, &cell) in cells.iter().enumerate() {
            if self.json {
                self.key(k);
            } else if k > 0 {
                self.buffer.push(b'\t');
            }
            match cell {
                Cell::Text(text) => self.text(text),
                Cell::Number(number) => self.number(number),
                Cell::Start(position) => {
                    self.number(position.saturating_add(self.one_based.into()))
                }
            }
        }
        if self.json {
            self.buffer.push(b'}');
        }
        self.bytes(b"\n")
    }

    /// Prints one line of JSON.
    pub fn json_line(&mut self, value: &impl serde::Serialize) -> Result<(), WriteError> {
        serde_json::to_writer(&mut self.buffer, value).map_err(|cause| WriteError(cause.into()))?;
        self.bytes(b"\n")
    }

    /// Prints bytes as they are.
    #[inline]
    pub fn bytes(&mut self, bytes: &[u8]) -> Result<(), WriteError> {
        self.buffer.extend_from_slice(bytes);
        if self.buffer.len() < Self::CAPACITY {
            Ok(())
        } else {
            self.flush()
        }
    }

    pub fn flush(&mut self) -> Result<(), WriteError> {
        let mut stdout = io::stdout().lock();
        let result = stdout.write_all(&self.buffer).and_then(|()| stdout.flush());
        self.buffer.clear();
        result.map_err(WriteError)
    }

    fn key(&mut self, column: usize) {
        self.buffer
            .extend_from_slice(if column == 0 { b"{\"" } else { b",\"" });
        self.buffer
            .extend_from_slice(self.columns[column].as_bytes());
        self.buffer.extend_from_slice(b"\":");
    }

    #[inline]
    fn number(&mut self, number: usize) {
        match number {
            // Most answers are one digit, and are spared a call to `memcpy`.
            0..10 => self.buffer.push(b'0' + number as u8),
            _ => self
                .buffer
                .extend_from_slice(itoa::Buffer::new().format(number).as_bytes()),
        }
    }

    fn text(&mut self, text: &str) {
        if self.json {
            serde_json::to_writer(&mut self.buffer, text).expect("a vector takes any string");
        } else {
            self.buffer.extend_from_slice(plain(text).as_bytes());
        }
    }
}

/// `text` with its control characters, tabs and line ends among them, spelled as escapes.
pub fn plain(text: &str) -> std::borrow::Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let spell = |letter: char| match letter.is_control() {
        true => letter.escape_default().to_string(),
        false => letter.to_string(),
    };
    text.chars().map(spell).collect()
}
