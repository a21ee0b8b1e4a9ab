//! Files of position pairs.

use std::borrow::Cow;
use std::fmt;
use std::io::Read;
use std::path::Path;

use super::error::excerpt;
use super::limits::MAX_HEADINGS;
use super::lines::Lines;
use super::plain_pairs::PlainPairs;
use super::{Base, InputError, Problem, Result, fields, number, parse_position, stream};
use crate::Records;

/// Streams a file of two positions a line, compressed or not, in constant memory.
///
/// The positions are those of [`parse_position`], with a tab, spaces, a comma or a semicolon between
/// them, quoted or not. Blank lines, `#` comments, a header row and a title above it are skipped.
/// Any other line is an error, since skipping it would shift every later answer.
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
    rows: Rows<'a>,
    plain: PlainPairs<'a>,
    /// Held back until the pairs before it are delivered.
    error: Option<InputError>,
    has_ended: bool,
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
            lines: Lines::open(name.as_ref(), bytes)?,
            rows: Rows::new(records, base),
            plain: PlainPairs::new(records, base),
            error: None,
            has_ended: false,
        })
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
            if let Some(delimiter) = self.rows.delimiter {
                let old_len = pairs.len();
                let len = self
                    .plain
                    .read(self.lines.buffered(), delimiter as u8, pairs);
                self.lines.advance(len, pairs.len() - old_len);
            }
            if !pairs.is_empty() {
                self.lines.note_content();
                if !self.lines.has_line() {
                    return Ok(());
                }
            }
            let Some(len) = self.lines.buffer_line()? else {
                self.has_ended = true;
                return self.rows.finish().map_err(|bad| self.locate(bad));
            };
            let line = &self.lines.buffered()[..len];
            let pair = self.rows.read(line, self.lines.number());
            pairs.extend(pair.map_err(|bad| self.locate(bad))?);
            self.lines.skip_line()?;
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

/// A line's number and what is wrong with it.
type BadLine = (u64, Problem);

/// The general path, which defines the format.
struct Rows<'a> {
    records: &'a Records,
    base: Base,
    /// That of the last pair; `None` before the first.
    delimiter: Option<char>,
    headings: usize,
    /// A line such as `Table 1`: a title if a header row follows, and otherwise a bad line.
    suspect: Option<BadLine>,
    /// The last heading, unless it has two columns: a file that ends there is no table of pairs.
    lone_title: Option<BadLine>,
}

impl<'a> Rows<'a> {
    fn new(records: &'a Records, base: Base) -> Self {
        Self {
            records,
            base,
            delimiter: None,
            headings: 0,
            suspect: None,
            lone_title: None,
        }
    }

    /// The pair on this line, or `None` if it is rightly skipped.
    fn read(&mut self, line: &[u8], number: u64) -> Result<Option<(usize, usize)>, BadLine> {
        let line = fields::as_text(line).map_err(|problem| (number, problem))?;
        if line
            .chars()
            .all(|it| it.is_whitespace() || matches!(it, ',' | ';' | '"'))
        {
            return Ok(None);
        }
        // A record's name may start with `#`.
        let name = line.trim_start_matches([' ', '\t', '"']).split(':').next();
        let is_named = || name.is_some_and(|name| line.contains(':') && self.is_name(name));
        if fields::is_comment(&line) && !is_named() {
            return Ok(None);
        }
        match self.parse(&line) {
            Ok((pair, delimiter)) => {
                self.delimiter = Some(delimiter);
                self.lone_title = None;
                self.suspect.take().map_or(Ok(Some(pair)), Err)
            }
            Err(problem) => self.skip_heading(&line, (number, problem)).map(|()| None),
        }
    }

    fn finish(&mut self) -> Result<(), BadLine> {
        let bad = self.suspect.take().or(self.lone_title.take());
        bad.map_or(Ok(()), Err)
    }

    /// The pair on this line, and its delimiter.
    fn parse(&self, line: &str) -> Result<((usize, usize), char), Problem> {
        let delimiter = fields::delimiters(line).next().unwrap_or(' ');
        match self.parse_with(line, delimiter) {
            // Where the comma is the decimal mark, spaces group digits: `1 000;2 000`.
            Err(problem) if delimiter == ' ' && line.contains(';') => {
                self.parse_with(line, ';').or(Err(problem))
            }
            result => result,
        }
    }

    fn parse_with(&self, line: &str, delimiter: char) -> Result<((usize, usize), char), Problem> {
        let found = || excerpt(line.trim());
        let fields = fields::split(line, delimiter)?;
        let [i, j] = &fields[..] else {
            let expected = "two positions";
            return Err(Problem::Fields {
                expected,
                found: found(),
            });
        };
        if delimiter == ',' && self.may_be_one_number(line, j) {
            return Err(Problem::AmbiguousComma { found: found() });
        }
        let i = parse_position(self.records, i, self.base)?;
        let j = parse_position(self.records, j, self.base)?;
        Ok(((i, j), delimiter))
    }

    /// `12,345` is a pair, unless the file has used another delimiter so far. `1,000` is a pair only
    /// if it has used commas.
    fn may_be_one_number(&self, line: &str, second: &str) -> bool {
        number::is_grouped(line.trim().rsplit(':').next().unwrap_or_default())
            && self
                .delimiter
                .map_or(second.starts_with('0'), |last| last != ',')
    }

    /// Lets a line that is not a pair pass only if it may be a title or the header row.
    fn skip_heading(&mut self, line: &str, bad: BadLine) -> Result<(), BadLine> {
        self.headings += 1;
        let columns = columns(line);
        let is_position = |field: &&str| self.looks_like_position(field);
        let words: Vec<_> = columns.iter().map(|column| &**column).collect();
        let positions = words.iter().copied().filter(is_position).count();
        if self.delimiter.is_some() || self.headings > MAX_HEADINGS || positions == words.len() {
            return Err(self.suspect.take().unwrap_or(bad));
        }
        let is_prose = words.len() > 2 && positions == 1 && !words.first().is_some_and(is_position);
        if positions == 0 && words.len() == 2 {
            (self.suspect, self.lone_title) = (None, None);
        } else if positions == 0 || is_prose {
            self.lone_title = Some(bad);
        } else {
            self.suspect.get_or_insert(bad);
        }
        Ok(())
    }

    /// Whether a field was meant as a position, or stands for a missing one.
    fn looks_like_position(&self, field: &str) -> bool {
        let number = field.rsplit(':').next().unwrap_or(field);
        let number = number.trim_start_matches(['-', '+', '\u{2212}', '.', '(', '[', '\'', '"']);
        let missing = ["na", "n/a", "nan", "null", "none"];
        let is_date = number.matches(['-', '/', '.']).count() == 2;
        number.starts_with(char::is_numeric) && !is_date
            || field.starts_with('#')
            || missing.iter().any(|it| it.eq_ignore_ascii_case(field))
            || field
                .rsplit_once(':')
                .is_some_and(|(name, _)| self.is_name(name))
    }

    fn is_name(&self, name: &str) -> bool {
        self.records.named(name).next().is_some()
    }
}

/// The columns of a heading, whose names may hold spaces.
fn columns(line: &str) -> Vec<Cow<'_, str>> {
    let delimiter = fields::delimiters(line).find(|&it| it != ' ');
    let columns = fields::split(line, delimiter.unwrap_or(' '));
    columns.unwrap_or_else(|_| line.split_whitespace().map(Cow::from).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Text;

    /// Whatever line the fast path takes, the general path reads as the same pair.
    #[test]
    fn plain_path_agrees_with_general_path() {
        let long = "A".repeat(3000);
        let names = [
            "a",
            "1",
            "12345678",
            "gi|1|ref|NC_1.1|",
            "a:1",
            "x,y",
            "x;y",
            "#c",
            "\"q",
            "é",
            "dup",
            "dup",
        ];
        let mut records: Vec<_> = names.iter().map(|&name| (name, long.as_str())).collect();
        records.extend([("", "AC"), ("empty", ""), ("b", "A"), ("s p", "AC")]);
        let text = Text::from_records(records).unwrap();
        let records = text.records();

        let mut rng = fastrand::Rng::with_seed(1);
        let position = |rng: &mut fastrand::Rng| {
            let record = records.get(rng.usize(..records.len()));
            let width = rng.usize(..19);
            match rng.u8(..4) {
                0 => format!("{}:{}", record.name, rng.usize(..record.len + 2)),
                1 => format!("{}", record.end() + rng.usize(..4) - 1),
                2 => format!("{:0width$}", rng.usize(..1200)),
                _ => format!("{}", rng.u64(..) >> rng.u32(..64)),
            }
        };
        let mut taken = 0;
        for base in [Base::Zero, Base::One] {
            let mut plain = PlainPairs::new(records, base);
            for _ in 0..100_000 {
                let delimiter = rng.choice(['\t', ' ', ',', ';']).unwrap();
                let line = format!("{}{delimiter}{}", position(&mut rng), position(&mut rng));
                let mut line = line.into_bytes();
                if rng.u8(..4) == 0 {
                    let noise = rng.choice(b" \t,;:#\"./0\0\xb9").unwrap();
                    line.insert(rng.usize(..=line.len()), *noise);
                }
                let padded = [&line[..], b"\n", &[b'?'; 40]].concat();
                let mut pairs = Vec::new();
                if plain.read(&padded, delimiter as u8, &mut pairs) > 0 {
                    let mut rows = Rows::new(records, base);
                    rows.delimiter = Some(delimiter);
                    assert_eq!(
                        rows.read(&line, 1),
                        Ok(Some(pairs[0])),
                        "{}",
                        line.escape_ascii()
                    );
                    assert_eq!(rows.delimiter, Some(delimiter));
                    taken += 1;
                }
            }
        }
        assert!(taken > 20_000, "the fast path took only {taken} lines");
    }
}
