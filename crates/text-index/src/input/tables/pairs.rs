//! Files of position pairs.

use std::fmt;
use std::io::Read;
use std::path::Path;

use super::pair_table::{BadLine, PairTable};
use super::plain_pairs::PlainPairs;
use super::rows;
use crate::Records;
use crate::input::streams::lines::Lines;
use crate::input::streams::stream;
use crate::input::warning::Warnings;
use crate::input::{Base, InputError, Result, Warning, WarningKind};

/// Streams a file of two positions a line, compressed or not, in constant memory.
///
/// The positions are those of [`parse_position`](crate::input::parse_position), with a tab, spaces,
/// a comma or a semicolon between them, quoted or not. A row of BEDPE gives the starts of its two
/// ranges. Blank lines, `#` comments, a header row and a title above it are skipped. Any other line
/// is an error, since skipping it would shift every later answer.
///
/// ```
/// use text_index::input::{Base, PairReader};
///
/// let text = text_index::Text::from_records([("a", "ACGT"), ("b", "ACGT")])?;
/// let file = "left,right\r\na:0,b:0\r\n1.0,\"6\"\r\n".as_bytes();
/// let mut reader = PairReader::new("pairs.csv", file, text.records(), Base::Zero)?;
/// let (mut batch, mut pairs) = (Vec::new(), Vec::new());
/// while reader.read_batch(&mut batch)? {
///     pairs.append(&mut batch);
/// }
/// assert_eq!(pairs, [(0, 5), (1, 6)]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct PairReader<'a> {
    lines: Lines<'a>,
    table: PairTable<'a>,
    plain: PlainPairs<'a>,
    /// Held back until the pairs before it are delivered.
    error: Option<InputError>,
    has_ended: bool,
    /// Offsets could be taken for positions in a record, and nobody has been told yet.
    warns_of_offsets: bool,
}

impl<'a> PairReader<'a> {
    /// Opens a file, or standard input for `-`, and waits for its first bytes.
    ///
    /// # Errors
    /// If it cannot be opened or read.
    pub fn open(path: impl AsRef<Path>, records: &'a Records, base: Base) -> Result<Self> {
        let path = path.as_ref();
        let bytes = stream::open(path).map_err(InputError::io(path))?;
        Self::new(path, bytes, records, base)
    }

    /// Reads a stream as if it were a file called `name`.
    ///
    /// # Errors
    /// If its first bytes cannot be read.
    pub fn new(
        name: impl AsRef<Path>,
        bytes: impl Read + Send + 'a,
        records: &'a Records,
        base: Base,
    ) -> Result<Self> {
        Ok(Self {
            lines: rows::open(name.as_ref(), bytes)?,
            table: PairTable::new(records, base),
            plain: PlainPairs::new(records, base),
            error: None,
            has_ended: false,
            warns_of_offsets: records.len() > 1,
        })
    }

    /// Says that the second position will be compared leftwards, on the other strand. A row of BEDPE
    /// then gives the last letter of its second range, and its strands must differ.
    #[must_use]
    pub fn reverse(mut self, reverse: bool) -> Self {
        self.table.reverse = reverse;
        self
    }

    /// What was accepted so far though it may not be what the user meant. Each is given once.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        let (mut warnings, path) = (Warnings::default(), self.lines.path());
        if self.warns_of_offsets && (self.table.has_offsets || self.plain.has_offsets) {
            self.warns_of_offsets = false;
            warnings.note(path, None, WarningKind::JoinedOffsets);
        }
        if self.has_ended
            && self.error.is_none()
            && let Some(line) = self.table.take_empty_row()
        {
            warnings.note(path, Some(line), WarningKind::EmptyLastRows);
        }
        warnings.0
    }

    /// Replaces the contents of `pairs` with the next pairs; false, and none, at the end.
    ///
    /// Once it has a pair it does not wait for more, so a program at the other end of a pipe can
    /// write one line and wait for the answer.
    ///
    /// # Errors
    /// At the first bad line, after all pairs before it were delivered. The reader is then at its end.
    pub fn read_batch(&mut self, pairs: &mut Vec<(usize, usize)>) -> Result<bool> {
        pairs.clear();
        if !self.has_ended {
            self.error = self.fill(pairs).err();
            self.has_ended |= self.error.is_some();
        }
        match self.error.take_if(|_| pairs.is_empty()) {
            Some(error) => Err(error),
            None => Ok(!pairs.is_empty()),
        }
    }

    fn fill(&mut self, pairs: &mut Vec<(usize, usize)>) -> Result<()> {
        loop {
            if let Some(delimiter) = self.table.plain_delimiter() {
                let old_len = pairs.len();
                let len = self.plain.read(self.lines.buffered(), delimiter, pairs);
                self.lines.advance(len, pairs.len() - old_len);
            }
            if !pairs.is_empty() {
                self.lines.note_content();
                if !rows::has_row(&self.lines, self.table.wide_delimiter()) {
                    return Ok(());
                }
            }
            let Some(len) = rows::buffer_row(&mut self.lines, self.table.wide_delimiter())? else {
                self.has_ended = true;
                return self.table.finish().map_err(|bad| self.locate(bad));
            };
            let line = &self.lines.buffered()[..len];
            let pair = self.table.read(line, self.lines.number());
            pairs.extend(pair.map_err(|bad| self.locate(bad))?);
            rows::skip_row(&mut self.lines, len)?;
        }
    }

    fn locate(&self, (line, problem): BadLine) -> InputError {
        self.lines.error_on(line, problem)
    }
}

impl fmt::Debug for PairReader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("PairReader")
            .field("path", &self.lines.path())
            .field("line", &self.lines.number())
            .finish_non_exhaustive()
    }
}
