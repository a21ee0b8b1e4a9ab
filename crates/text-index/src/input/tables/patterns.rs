//! Files of patterns.

use std::fmt;
use std::io::Read;
use std::path::Path;

use memchr::memchr_iter;

use super::cells::Letters;
use super::fields::is_comment;
use super::header::Choice;
use super::pattern_table::{PatternTable, guess_letters};
use super::rows;
use crate::input::limits::MAX_PATTERN_LEN;
use crate::input::sequences::Sequences;
use crate::input::sequences::detection::{HEAD_LEN, detect, filled_lines, has_prose_below_header};
use crate::input::sequences::fastx::Fastx;
use crate::input::streams::encoding::decode;
use crate::input::streams::lines::Lines;
use crate::input::streams::stream::{self, CHUNK};
use crate::input::warning::Warnings;
use crate::input::{Format, InputError, Problem, Result};
use crate::{Alphabet, TextIndex};

/// Named patterns, stored end to end so that a batch can be refilled without allocating.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PatternBatch {
    names: String,
    letters: Vec<u8>,
    /// Where each pattern's name and letters end.
    ends: Vec<(usize, usize)>,
}

impl PatternBatch {
    /// An empty batch.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of patterns.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no pattern.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name and the letters of pattern `k`. A pattern that has no name is named as it was
    /// written. Neither is empty, and the name holds no tab or other control character.
    ///
    /// # Panics
    /// If there is no such pattern.
    #[inline]
    pub fn get(&self, k: usize) -> (&str, &[u8]) {
        let start = k.checked_sub(1).map_or((0, 0), |before| self.ends[before]);
        let end = self.ends[k];
        (&self.names[start.0..end.0], &self.letters[start.1..end.1])
    }

    /// The names and letters, in file order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &[u8])> + Clone {
        (0..self.len()).map(|k| self.get(k))
    }

    /// Names the letters that were appended since the last pattern.
    #[inline]
    fn end_pattern(&mut self, name: &str) {
        self.names.push_str(name);
        self.ends.push((self.names.len(), self.letters.len()));
    }
}

/// Streams a file of patterns, compressed or not: FASTA, FASTQ, or one pattern a line.
///
/// A line holds a pattern, or a name and a pattern. Under a header row there may be any number of
/// columns, and the one whose cells and label suggest patterns is taken; [`PatternReader::note`]
/// says which. [`PatternOptions`] opens a file for an index, and chooses columns.
///
/// ```
/// use text_index::input::{PatternBatch, PatternReader};
///
/// let file = "name,sequence\nEcoRI,gaattc\n".as_bytes();
/// let mut reader = PatternReader::new("sites.csv", file, true)?;
/// let mut batch = PatternBatch::new();
/// assert!(reader.read_batch(&mut batch)?);
/// assert_eq!(batch.get(0), ("EcoRI", &b"GAATTC"[..]));
/// # Ok::<(), text_index::input::InputError>(())
/// ```
pub struct PatternReader<'a> {
    layout: Layout<'a>,
    fold_case: bool,
    note: Option<String>,
    /// Held back until the patterns before it are delivered.
    error: Option<InputError>,
    has_failed: bool,
}

enum Layout<'a> {
    Records(Fastx<'a>),
    Table(Lines<'a>, PatternTable),
}

impl<'a> PatternReader<'a> {
    /// Opens a file, or standard input for `-`, and waits for its first line.
    ///
    /// Pass [`Text::is_upper_cased`](crate::Text::is_upper_cased) as `fold_case`. If it is true the
    /// patterns are sequences, and are upper-cased. If not they are any text, unless most lines hold
    /// nucleotides. [`PatternOptions`] has no need of that guess.
    ///
    /// # Errors
    /// If it cannot be opened or read.
    pub fn open(path: impl AsRef<Path>, fold_case: bool) -> Result<Self> {
        PatternOptions::guessing(fold_case).open(path)
    }

    /// Reads a stream as if it were a file called `name`.
    ///
    /// # Errors
    /// If its first line cannot be read.
    pub fn new(
        name: impl AsRef<Path>,
        bytes: impl Read + Send + 'a,
        fold_case: bool,
    ) -> Result<Self> {
        PatternOptions::guessing(fold_case).read_from(name, bytes)
    }

    /// Says which columns of a table were taken and which lines were skipped as headings, for
    /// people. It is `None` if each line is one pattern, and for FASTA and FASTQ.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }

    /// Replaces the contents of `batch` with the next patterns; false, and none, at the end.
    ///
    /// Once it has a pattern it does not wait for more. A FASTA record is whole only when the next
    /// header or the end of the file arrives.
    ///
    /// # Errors
    /// At the first bad line, after all patterns before it were delivered. The reader is then at its end.
    pub fn read_batch(&mut self, batch: &mut PatternBatch) -> Result<bool> {
        batch.names.clear();
        batch.letters.clear();
        batch.ends.clear();
        if !self.has_failed {
            let result = match &mut self.layout {
                Layout::Records(fastx) => read_records(fastx, batch),
                Layout::Table(lines, table) => read_rows(lines, table, batch),
            };
            self.has_failed = result.is_err();
            self.error = result.err();
        }
        batch
            .letters
            .truncate(batch.ends.last().map_or(0, |end| end.1));
        if self.fold_case {
            batch.letters.make_ascii_uppercase();
        }
        match self.error.take_if(|_| batch.is_empty()) {
            Some(error) => Err(error),
            None => Ok(!batch.is_empty()),
        }
    }
}

/// How to read patterns that are meant for an index.
///
/// ```
/// use text_index::TextIndex;
/// use text_index::input::{PatternBatch, PatternOptions};
///
/// let index = TextIndex::from_bytes(b"GAATTCGGATCC")?;
/// let file = "gene,forward,reverse\nlacZ,GAATTC,GGATCC\n".as_bytes();
/// assert!(PatternOptions::new(&index).read_from("-", file).is_err()); // two readings
///
/// let mut reader = PatternOptions::new(&index).column("reverse").read_from("-", file)?;
/// let mut batch = PatternBatch::new();
/// reader.read_batch(&mut batch)?;
/// assert_eq!(batch.get(0), ("lacZ", &b"GGATCC"[..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct PatternOptions {
    /// `None` if only the file can tell.
    letters: Option<Letters>,
    fold_case: bool,
    choice: Choice,
}

impl PatternOptions {
    /// Patterns are upper-cased if the index's text was. If that text is neither nucleotides nor
    /// protein, a line is one pattern unless it has a tab, is quoted or stands under a header row.
    pub fn new(index: &TextIndex) -> Self {
        let letters = match index.alphabet() {
            alphabet if alphabet.is_nucleic() => Letters::Nucleotides,
            Alphabet::Other if !index.is_upper_cased() => Letters::Text,
            _ => Letters::Residues,
        };
        Self {
            letters: Some(letters),
            ..Self::guessing(index.is_upper_cased())
        }
    }

    fn guessing(fold_case: bool) -> Self {
        Self {
            letters: None,
            fold_case,
            choice: Choice::default(),
        }
    }

    /// Takes the patterns from this column: its label in any case, or its number from 1.
    pub fn column(mut self, column: impl Into<String>) -> Self {
        self.choice.pattern = Some(column.into());
        self
    }

    /// Takes the names from this column, given as for [`column`](Self::column).
    pub fn name_column(mut self, column: impl Into<String>) -> Self {
        self.choice.name = Some(column.into());
        self
    }

    /// Opens a file, or standard input for `-`, and waits for its first pattern's line.
    ///
    /// # Errors
    /// If it cannot be opened or read, lacks a chosen column, or has two that may hold the patterns.
    pub fn open<'a>(&self, path: impl AsRef<Path>) -> Result<PatternReader<'a>> {
        let path = path.as_ref();
        self.read_from(path, stream::open(path).map_err(InputError::io(path))?)
    }

    /// Reads a stream as if it were a file called `name`.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn read_from<'a>(
        &self,
        name: impl AsRef<Path>,
        bytes: impl Read + Send + 'a,
    ) -> Result<PatternReader<'a>> {
        let mut lines = rows::open(name.as_ref(), bytes)?;
        while let Some(line) = lines.peek_line(HEAD_LEN)?
            && (line.is_empty() || line[0] == b'#' && is_comment(&decode(line)))
        {
            lines.skip_line()?;
        }
        // Only what is at hand decides, for the writer may be waiting for an answer.
        let head = &lines.buffered()[..lines.buffered().len().min(HEAD_LEN)];
        let letters = (self.letters).unwrap_or_else(|| guess_letters(head, self.fold_case));
        let named = match (letters, head) {
            (Letters::Nucleotides | Letters::Residues, [b'@', ..]) => Some(Format::Fastq),
            (Letters::Nucleotides | Letters::Residues, [b'>', ..]) => Some(Format::Fasta),
            _ => None,
        };
        let format = detect(head, named);
        let has_records = format != Format::Raw
            && filled_lines(head).next().is_some()
            && !(letters == Letters::Text && has_prose_below_header(head));
        let (layout, note) = if !has_records {
            let (table, note) = PatternTable::new(&mut lines, letters, &self.choice)?;
            (Layout::Table(lines, table), note)
        } else if self.choice.is_made() {
            let (expected, found) = ("a table, as a column was chosen", format.to_string());
            return Err(lines.error(Problem::Fields { expected, found }));
        } else {
            (
                Layout::Records(Fastx::new(lines, format, self.fold_case)),
                None,
            )
        };
        Ok(PatternReader {
            layout,
            fold_case: self.fold_case,
            note,
            error: None,
            has_failed: false,
        })
    }
}

impl fmt::Debug for PatternReader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Layout::Records(Fastx { lines, .. }) | Layout::Table(lines, _)) = &self.layout;
        f.debug_struct("PatternReader")
            .field("path", &lines.path())
            .field("line", &lines.number())
            .finish_non_exhaustive()
    }
}

fn read_records(fastx: &mut Fastx, batch: &mut PatternBatch) -> Result<()> {
    // An odd pattern is plain to see in the answers, so nobody is told.
    let mut warnings = Warnings::default();
    while (batch.is_empty() || batch.letters.len() < CHUNK && fastx.has_record())
        && let Some(line) = fastx.next_record(&mut warnings)?
    {
        let start = batch.letters.len();
        while fastx.append_letters(&mut batch.letters, &mut warnings)? {
            let len = batch.letters.len() - start;
            if len > MAX_PATTERN_LEN || batch.letters.try_reserve(CHUNK).is_err() {
                let (what, limit) = ("letters in a pattern", len.min(MAX_PATTERN_LEN));
                return Err(fastx.lines.error_on(line, Problem::TooMany { what, limit }));
            }
        }
        match (fastx.name(), &batch.letters[start..]) {
            (_, []) => return Err(fastx.lines.error_on(line, Problem::EmptyPattern)),
            (None | Some(""), letters) => {
                let name = String::from_utf8_lossy(letters).into_owned();
                batch.end_pattern(&name);
            }
            (Some(name), _) => batch.end_pattern(name),
        }
    }
    Ok(())
}

fn read_rows(lines: &mut Lines, table: &PatternTable, batch: &mut PatternBatch) -> Result<()> {
    loop {
        let (bytes, old_len, mut start) = (lines.buffered(), batch.len(), 0);
        for end in memchr_iter(b'\n', bytes) {
            let Some((name, letters)) = table.read_plain(&bytes[start..end]) else {
                break;
            };
            batch.letters.extend_from_slice(letters);
            batch.end_pattern(name);
            start = end + 1;
        }
        lines.advance(start, batch.len() - old_len);
        if !batch.is_empty() {
            lines.note_content();
            if !rows::has_row(lines, table.delimiter()) {
                return Ok(());
            }
        }
        let Some(len) = rows::buffer_row(lines, table.delimiter())? else {
            return Ok(());
        };
        let name = table.read(&lines.buffered()[..len], &mut batch.letters);
        if let Some(name) = name.map_err(|problem| lines.error(problem))? {
            batch.end_pattern(&name);
        }
        rows::skip_row(lines, len)?;
    }
}
