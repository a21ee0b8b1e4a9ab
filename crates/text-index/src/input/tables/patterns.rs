//! Files of patterns.

use std::fmt;
use std::io::Read;
use std::path::Path;

use memchr::{memchr_iter, memrchr};

use super::fields::is_comment;
use super::pattern_table::PatternTable;
use crate::input::limits::MAX_PATTERN_LEN;
use crate::input::sequences::Sequences;
use crate::input::sequences::detection::{HEAD_LEN, detect, filled_lines};
use crate::input::sequences::fastx::Fastx;
use crate::input::streams::encoding::decode;
use crate::input::streams::lines::Lines;
use crate::input::streams::stream::{self, CHUNK};
use crate::input::warning::Warnings;
use crate::input::{Format, InputError, Problem, Result};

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
/// A line holds a pattern, or a name and a pattern, and is split as in a
/// [pair file](crate::input::PairReader). With a header row, the column called `sequence`, `pattern`,
/// `primer` or the like holds the patterns, and there may be any number of others.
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
    /// patterns are sequences, and are upper-cased. If not they may be any text, and a line is split
    /// only if it has a tab or a quote, or a field of nucleotides.
    ///
    /// # Errors
    /// If it cannot be opened or read.
    pub fn open(path: impl AsRef<Path>, fold_case: bool) -> Result<Self> {
        let path = path.as_ref();
        let bytes = stream::open(path).map_err(InputError::io(path))?;
        Self::new(path, bytes, fold_case)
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
        let mut lines = Lines::open(name.as_ref(), bytes)?;
        while let Some(line) = lines.peek_line(HEAD_LEN)?
            && (line.is_empty() || line[0] == b'#' && is_comment(&decode(line)))
        {
            lines.skip_line()?;
        }
        // Only what is at hand decides, for the writer may be waiting for an answer.
        let head = &lines.buffered()[..lines.buffered().len().min(HEAD_LEN)];
        let is_read = fold_case && head.starts_with(b"@");
        let layout = match detect(head, is_read.then_some(Format::Fastq)) {
            format @ (Format::Fasta | Format::Fastq) if filled_lines(head).next().is_some() => {
                Layout::Records(Fastx::new(lines, format, fold_case))
            }
            _ => {
                let table = PatternTable::new(&mut lines, fold_case)?;
                Layout::Table(lines, table)
            }
        };
        Ok(Self {
            layout,
            fold_case,
            error: None,
            has_failed: false,
        })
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
    while batch.is_empty() && lines.buffer_line()?.is_some() {
        // All whole lines at hand, or else the last line of the file, which has no end.
        let bytes = lines.buffered();
        let bytes = &bytes[..memrchr(b'\n', bytes).unwrap_or(bytes.len())];
        let text = str::from_utf8(bytes).unwrap_or_default();
        let (mut start, mut number) = (0, lines.number());
        for end in memchr_iter(b'\n', bytes).chain([bytes.len()]) {
            if let Some((name, letters)) = text.get(start..end).and_then(|it| table.read_plain(it))
            {
                batch.letters.extend_from_slice(letters.as_bytes());
                batch.end_pattern(name);
            } else if let Some(name) = table
                .read(&bytes[start..end], &mut batch.letters)
                .map_err(|problem| lines.error_on(number, problem))?
            {
                batch.end_pattern(&name);
            }
            (start, number) = (end + 1, number + 1);
        }
        lines.advance(bytes.len(), (number - 1 - lines.number()) as usize);
        if !batch.is_empty() {
            lines.note_content();
        }
        lines.skip_line()?;
    }
    Ok(())
}
