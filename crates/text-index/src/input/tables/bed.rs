//! BED files of regions.

use std::fmt;
use std::io::Read;
use std::ops::Range;
use std::path::Path;

use super::fields::as_text;
use super::rows;
use crate::Records;
use crate::error::input::excerpt;
use crate::input::positions::position::region_in_columns;
use crate::input::streams::lines::Lines;
use crate::input::streams::stream;
use crate::input::{Base, InputError, Problem, Result};

/// A row of a BED file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BedRow {
    /// The first three columns, as `NAME:START-END`.
    pub region: String,
    /// Its positions in the joined text.
    pub range: Range<usize>,
    /// Whether the strand is `-`; `None` if the row has none.
    pub is_reverse: Option<bool>,
}

/// Streams the rows of a BED file, compressed or not. It ends after its first error.
///
/// Columns are split at tabs or, on a line with none, at spaces. Blank lines, `#` comments, and
/// `track` and `browser` lines are skipped. The sixth column is the strand if it is `+` or `-`. It may
/// also be `.` or a count, as in other tables that start like BED.
///
/// ```
/// use text_index::input::{Base, BedReader};
///
/// let text = text_index::Text::from_records([("a", "ACGT"), ("b", "ACGT")])?;
/// let file = "b\t1\t3\tsite\t0\t-\n".as_bytes();
/// let row = BedReader::new("x.bed", file, text.records(), Base::Zero)?.next().unwrap()?;
/// assert_eq!((row.range, row.is_reverse), (6..8, Some(true)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct BedReader<'a> {
    lines: Lines<'a>,
    records: &'a Records,
    base: Base,
    has_ended: bool,
}

impl<'a> BedReader<'a> {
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
        let lines = rows::open(name.as_ref(), bytes)?;
        Ok(Self {
            lines,
            records,
            base,
            has_ended: false,
        })
    }

    fn read_row(&mut self) -> Result<Option<BedRow>> {
        while let Some(len) = self.lines.buffer_line()? {
            let row = as_text(&self.lines.buffered()[..len]).and_then(|line| self.parse(&line));
            let row = row.map_err(|problem| self.lines.error(problem))?;
            self.lines.skip_line()?;
            if row.is_some() {
                self.lines.note_content();
                return Ok(row);
            }
        }
        Ok(None)
    }

    /// `None` for a line that is no row.
    fn parse(&self, line: &str) -> Result<Option<BedRow>, Problem> {
        let fields: Vec<_> = match line.contains('\t') {
            true => line.split('\t').map(str::trim).collect(),
            false => line.split_whitespace().collect(),
        };
        let Some(word) = line.split_whitespace().next() else {
            return Ok(None);
        };
        let is_header = word.starts_with('#') || ["track", "browser"].contains(&word);
        let is_number = |field: &&str| field.parse::<u64>().is_ok();
        let names_a_record = || self.records.named(fields[0]).next().is_some();
        if is_header && !(fields.get(1).is_some_and(is_number) && names_a_record()) {
            return Ok(None);
        }
        let unexpected = |expected, found| Problem::Fields {
            expected,
            found: excerpt(found),
        };
        let columns = fields.first_chunk().filter(|[_, _, end]| !end.is_empty());
        let &[name, start, end] =
            columns.ok_or_else(|| unexpected("a record, a start and an end", line))?;
        let is_reverse = match fields.get(5).filter(|field| !is_number(field)) {
            None | Some(&("" | ".")) => None,
            Some(&"+") => Some(false),
            Some(&"-") => Some(true),
            Some(other) => return Err(unexpected("+, - or . as the strand in column 6", other)),
        };
        Ok(Some(BedRow {
            region: format!("{name}:{start}-{end}"),
            range: region_in_columns(self.records, [name, start, end], self.base)?,
            is_reverse,
        }))
    }
}

impl Iterator for BedReader<'_> {
    type Item = Result<BedRow>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_ended {
            return None;
        }
        let row = self.read_row().transpose();
        self.has_ended = !matches!(row, Some(Ok(_)));
        row
    }
}

impl fmt::Debug for BedReader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BedReader")
            .field("path", &self.lines.path())
            .field("line", &self.lines.number())
            .finish_non_exhaustive()
    }
}
