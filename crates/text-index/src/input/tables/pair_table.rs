//! The general path for pair files, which defines their format: what is a pair, and what a heading.

use std::borrow::Cow;

use super::{bedpe, fields};
use crate::Records;
use crate::error::input::excerpt;
use crate::input::limits::MAX_HEADINGS;
use crate::input::positions::number;
use crate::input::{Base, Problem, parse_position};

/// A line's number and what is wrong with it.
pub(super) type BadLine = (u64, Problem);

/// A pair, its delimiter, and whether it has a position with no record.
type Parsed = ((usize, usize), char, bool);

pub(super) struct PairTable<'a> {
    records: &'a Records,
    base: Base,
    /// The second position of a pair is compared leftwards, on the other strand.
    pub(super) reverse: bool,
    /// Whether a position was given with no record.
    pub(super) has_offsets: bool,
    /// The first row of empty cells since the last pair. It is bad if another pair follows.
    empty_row: Option<u64>,
    /// That of the last pair; `None` before the first.
    delimiter: Option<char>,
    headings: usize,
    header_delimiter: Option<char>,
    wide_header: Option<WideHeader>,
    /// A line such as `Table 1`: a title if a header row follows, and otherwise a bad line.
    suspect: Option<BadLine>,
    /// The last heading, unless it is a header row: a file that ends there is no table of pairs.
    lone_title: Option<BadLine>,
}

/// A header row of more than two columns.
#[derive(Clone, Copy)]
struct WideHeader {
    delimiter: char,
    columns: usize,
    /// Its first cell is empty, as above the row numbers that pandas and R write.
    has_row_names: bool,
}

impl<'a> PairTable<'a> {
    pub(super) fn new(records: &'a Records, base: Base) -> Self {
        Self {
            records,
            base,
            reverse: false,
            has_offsets: false,
            empty_row: None,
            delimiter: None,
            headings: 0,
            header_delimiter: None,
            wide_header: None,
            suspect: None,
            lone_title: None,
        }
    }

    /// The delimiter with which a line of two plain positions is sure to be that pair.
    pub(super) fn plain_delimiter(&self) -> Option<u8> {
        let has_row_names = self.wide_header.is_some_and(|header| header.has_row_names);
        let is_plain = !has_row_names && self.empty_row.is_none();
        self.delimiter.filter(|_| is_plain)?.try_into().ok()
    }

    /// The delimiter of a table with notes, in which a quoted cell may span lines.
    pub(super) fn wide_delimiter(&self) -> Option<char> {
        self.wide_header.map(|header| header.delimiter)
    }

    /// The first of the rows of empty cells that follow the last pair.
    pub(super) fn take_empty_row(&mut self) -> Option<u64> {
        self.empty_row.take()
    }

    /// The pair on this line, or `None` if it is rightly skipped.
    pub(super) fn read(
        &mut self,
        line: &[u8],
        number: u64,
    ) -> Result<Option<(usize, usize)>, BadLine> {
        let line = fields::as_text(line).map_err(|problem| (number, problem))?;
        if line
            .chars()
            .all(|it| it.is_whitespace() || matches!(it, ',' | ';' | '"'))
        {
            let is_tabbed =
                line.contains('\t') && self.delimiter.or(self.header_delimiter) == Some('\t');
            if is_tabbed || !line.trim().is_empty() {
                self.empty_row.get_or_insert(number);
            }
            return Ok(None);
        }
        // A record's name may start with `#`.
        let name = line.trim_start_matches([' ', '\t', '"']).split(':').next();
        let is_named = || name.is_some_and(|name| line.contains(':') && self.is_name(name));
        if fields::is_comment(&line) && !is_named() {
            return Ok(None);
        }
        let (pair, delimiter) = match self.parse(&line) {
            Ok((pair, delimiter, has_offsets)) => {
                self.has_offsets |= has_offsets;
                (pair, delimiter)
            }
            Err(problem) => match bedpe::pair(self.records, &line, self.base, self.reverse) {
                Some(pair) => (pair.map_err(|problem| (number, problem))?, '\t'),
                None => return self.skip_heading(&line, (number, problem)).map(|()| None),
            },
        };
        self.delimiter = Some(delimiter);
        self.lone_title = None;
        let empty_row = self
            .empty_row
            .take()
            .map(|number| (number, Problem::EmptyRow));
        self.suspect
            .take()
            .or(empty_row)
            .map_or(Ok(Some(pair)), Err)
    }

    pub(super) fn finish(&mut self) -> Result<(), BadLine> {
        let bad = self.suspect.take().or(self.lone_title.take());
        bad.map_or(Ok(()), Err)
    }

    fn parse(&self, line: &str) -> Result<Parsed, Problem> {
        if let Some(header) = self.wide_header
            && line.contains(header.delimiter)
            && let Ok(pair) = self.parse_with(line, header.delimiter)
        {
            return Ok(pair);
        }
        let delimiter = fields::delimiters(line).next().unwrap_or(' ');
        match self.parse_with(line, delimiter) {
            // Where the comma is the decimal mark, spaces group digits: `1 000;2 000`.
            Err(problem) if delimiter == ' ' && line.contains(';') => {
                self.parse_with(line, ';').or(Err(problem))
            }
            result => result,
        }
    }

    fn parse_with(&self, line: &str, delimiter: char) -> Result<Parsed, Problem> {
        let found = || excerpt(line.trim());
        let fields = fields::split(line, delimiter)?;
        let [i, j] = self.without_other_columns(&fields, delimiter) else {
            let expected = "two positions";
            return Err(Problem::Fields {
                expected,
                found: found(),
            });
        };
        if delimiter == ',' && self.may_be_one_number(line, j) {
            return Err(Problem::AmbiguousComma { found: found() });
        }
        let has_offsets = !i.contains(':') || !j.contains(':');
        let i = parse_position(self.records, i, self.base)?;
        let j = parse_position(self.records, j, self.base)?;
        Ok(((i, j), delimiter, has_offsets))
    }

    /// Drops row names and notes, if the header announced them. A third number stays, and makes the
    /// line bad: nothing says which two of three are the positions.
    fn without_other_columns<'f, 't>(
        &self,
        fields: &'f [Cow<'t, str>],
        delimiter: char,
    ) -> &'f [Cow<'t, str>] {
        let Some(header) = self.wide_header else {
            return fields;
        };
        let cells = fields
            .get(header.has_row_names.into()..)
            .unwrap_or_default();
        let (pair, notes) = cells.split_at(cells.len().min(2));
        let fits = delimiter == header.delimiter && fields.len() <= header.columns;
        match fits
            && !notes
                .iter()
                .any(|note| number::parse(after_name(note)).is_ok())
        {
            true => pair,
            false if header.has_row_names => &[],
            false => fields,
        }
    }

    /// `12,345` is a pair, unless the file has used another delimiter so far. `1,000` is a pair only
    /// if it has used commas.
    fn may_be_one_number(&self, line: &str, second: &str) -> bool {
        number::is_grouped(after_name(line.trim()))
            && self
                .delimiter
                .map_or(second.starts_with('0'), |last| last != ',')
    }

    /// Lets a line that is not a pair pass only if it may be a title or the header row.
    fn skip_heading(&mut self, line: &str, bad: BadLine) -> Result<(), BadLine> {
        self.headings += 1;
        // A column's name may hold spaces.
        let delimiter = fields::delimiters(line)
            .find(|&it| it != ' ')
            .unwrap_or(' ');
        let words = || line.split_whitespace().map(Cow::from).collect();
        let mut cells = fields::split(line, delimiter).unwrap_or_else(|_| words());
        if line.starts_with('\t') && delimiter == '\t' {
            cells.insert(0, Cow::from(""));
        }
        let is_position = |cell: &&Cow<str>| self.looks_like_position(cell);
        let positions = cells.iter().filter(is_position).count();
        if self.delimiter.is_some() || self.headings > MAX_HEADINGS || positions == cells.len() {
            return Err(self.suspect.take().unwrap_or(bad));
        }
        let is_prose =
            cells.len() > 2 && positions == 1 && cells.first().filter(is_position).is_none();
        let is_wide =
            cells.len() > 2 && delimiter != ' ' && cells[1..].iter().all(|it| !it.is_empty());
        (self.empty_row, self.header_delimiter) = (None, Some(delimiter));
        if positions == 0 && (cells.len() == 2 || is_wide) {
            (self.suspect, self.lone_title) = (None, None);
            self.wide_header = is_wide.then(|| WideHeader {
                delimiter,
                columns: cells.len(),
                has_row_names: cells[0].is_empty(),
            });
        } else if positions == 0 || is_prose {
            self.lone_title = Some(bad);
        } else {
            self.suspect.get_or_insert(bad);
        }
        Ok(())
    }

    /// Whether a field was meant as a position, or stands for a missing one.
    fn looks_like_position(&self, field: &str) -> bool {
        let number =
            after_name(field).trim_start_matches(['-', '+', '\u{2212}', '.', '(', '[', '\'', '"']);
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

fn after_name(position: &str) -> &str {
    position.rsplit(':').next().unwrap_or(position)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Text;
    use crate::input::tables::plain_pairs::PlainPairs;

    /// Whatever line the fast path takes, the general path reads as the same pair.
    #[test]
    fn plain_path_agrees_with_general_path() {
        let long = "A".repeat(3000);
        let names = "a 1 12345678 gi|1|ref|NC_1.1| a:1 x,y x;y #c \"q é dup dup".split(' ');
        let mut records: Vec<_> = names.map(|name| (name, long.as_str())).collect();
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
                    let mut table = PairTable::new(records, base);
                    table.delimiter = Some(delimiter);
                    assert_eq!(
                        table.read(&line, 1),
                        Ok(Some(pairs[0])),
                        "{}",
                        line.escape_ascii()
                    );
                    assert_eq!(table.delimiter, Some(delimiter));
                    taken += 1;
                }
            }
        }
        assert!(taken > 20_000, "the fast path took only {taken} lines");
    }
}
