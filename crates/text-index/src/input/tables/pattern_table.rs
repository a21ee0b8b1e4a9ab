//! Pattern files with one pattern a line: which field is the pattern, and which rows are headings.

use std::borrow::Cow;

use super::fields;
use crate::error::input::excerpt;
use crate::input::alphabet::{is_nucleotides, is_one_case, is_word, nucleotide_percent};
use crate::input::limits::MAX_HEADINGS;
use crate::input::streams::encoding::{UTF8_MARK, decode};
use crate::input::streams::lines::Lines;
use crate::input::{Problem, Result};

/// What people call the column of patterns. Of two in one header, the earlier here wins.
const PATTERN_COLUMNS: [&str; 16] = [
    "sequence", "seq", "pattern", "motif", "kmer", "site", "spacer", "barcode", "primer", "probe",
    "oligo", "guide", "peptide", "query", "dna", "rna",
];

type Row<'a> = Vec<Cow<'a, str>>;

pub(super) struct PatternTable {
    /// The patterns are sequences, so they hold no space, comma or digit.
    is_sequence: bool,
    /// Known from a header row of two or more columns.
    columns: Option<Columns>,
}

struct Columns {
    delimiter: char,
    count: usize,
    pattern: usize,
    name: Option<usize>,
}

impl PatternTable {
    /// Passes the title and the header row, if the lines at hand have them.
    pub(super) fn new(lines: &mut Lines, is_sequence: bool) -> Result<Self> {
        let mut table = Self {
            is_sequence,
            columns: None,
        };
        for _ in 0..table.find_headings(lines.buffered()) {
            lines.skip_line()?;
        }
        Ok(table)
    }

    /// The fast path: the name and the letters on a line that is a word, or a label and a word.
    #[inline]
    pub(super) fn read_plain<'a>(&self, line: &'a str) -> Option<(&'a str, &'a str)> {
        if is_word(line.as_bytes()) && !line.is_empty() {
            return self.columns.is_none().then_some((line, line));
        }
        let is_label = |byte: u8| {
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b':' | b'|' | b'/')
        };
        let (name, rest) = line.split_at(line.bytes().position(|byte| !is_label(byte))?);
        let (delimiter, letters) = rest.split_at_checked(1)?;
        let is_expected = match &self.columns {
            Some(columns) => {
                delimiter.starts_with(columns.delimiter)
                    && (columns.name, columns.pattern) == (Some(0), 1)
            }
            None => {
                (delimiter == "\t" || self.is_sequence && matches!(delimiter, "," | ";" | " "))
                    && !is_nucleotides(name.as_bytes())
            }
        };
        let is_plain = !name.is_empty() && !letters.is_empty() && is_word(letters.as_bytes());
        (is_expected && is_plain).then_some((name, letters))
    }

    /// Appends the pattern on this line to `letters` and returns its name; `None` if it has none.
    pub(super) fn read(
        &self,
        line: &[u8],
        letters: &mut Vec<u8>,
    ) -> Result<Option<String>, Problem> {
        let text = fields::as_text(line)?;
        if self.is_skipped(&text) {
            return Ok(None);
        }
        let row = self.split(&text);
        let is_delimited =
            |row: &Row| text.contains('\t') || text.starts_with('"') || has_nucleotides(row);
        if !self.is_sequence && self.columns.is_none() && !row.as_ref().is_ok_and(is_delimited) {
            let line = line.strip_prefix(UTF8_MARK).unwrap_or(line);
            letters.extend_from_slice(line);
            return Ok(Some(decode(line).replace(char::is_control, " ")));
        }
        let row = row?;
        let (name, pattern) = self.choose(&row).map_err(|expected| Problem::Fields {
            expected,
            found: excerpt(text.trim()),
        })?;
        if pattern.is_empty() {
            return Err(Problem::EmptyPattern);
        }
        if self.is_sequence {
            // Suppliers write primers in groups of three.
            let bytes = pattern.bytes().filter(|&byte| byte != b' ');
            if !bytes.clone().all(is_sequence_letter) || bytes.clone().count() == 0 {
                let (expected, found) = ("a pattern of letters", excerpt(pattern));
                return Err(Problem::Fields { expected, found });
            }
            letters.extend(bytes);
        } else {
            letters.extend_from_slice(pattern.as_bytes());
        }
        let name = if name.is_empty() { pattern } else { name };
        Ok(Some(name.replace(char::is_control, " ")))
    }

    fn is_skipped(&self, line: &str) -> bool {
        let is_table = self.is_sequence || self.columns.is_some();
        let is_blank = |it: char| it.is_whitespace() || is_table && matches!(it, ',' | ';' | '"');
        // In free text, quotes are the way to write a pattern that starts with `#`.
        line.chars().all(is_blank)
            || fields::is_comment(line) && (is_table || line.starts_with('#'))
    }

    fn split<'a>(&self, line: &'a str) -> Result<Row<'a>, Problem> {
        match &self.columns {
            // An empty first cell must keep its place.
            Some(columns) if columns.delimiter == '\t' => {
                let cells = line
                    .split('\t')
                    .map(|cell| Ok(fields::split(cell, '\t')?.pop().unwrap_or_default()));
                cells.collect()
            }
            Some(columns) => fields::split(line, columns.delimiter),
            None => fields::split(line, delimiter(line)),
        }
    }

    /// The name and the pattern in a row, or else what was expected.
    fn choose<'a>(&self, row: &'a Row) -> Result<(&'a str, &'a str), &'static str> {
        if let Some(columns) = &self.columns {
            let cell = |k: usize| row.get(k).map_or("", |cell| &**cell);
            if row.iter().skip(columns.count).any(|cell| !cell.is_empty()) {
                return Err("no more fields than the header has");
            }
            return Ok((columns.name.map_or("", cell), cell(columns.pattern)));
        }
        match &row[..] {
            [] => Ok(("", "")),
            [pattern] => Ok(("", pattern)),
            [first, second] => match (
                is_nucleotides(first.as_bytes()),
                is_nucleotides(second.as_bytes()),
            ) {
                (true, true) if first.len() >= second.len().min(4) => Err("one pattern a line"),
                (true, false) if first.len() >= 4 => Ok((second, first)),
                _ => Ok((first, second)),
            },
            _ => Err("a pattern, a name and a pattern, or a header row that names the columns"),
        }
    }

    /// The number of lines above the first pattern. It notes the columns if they have a header.
    fn find_headings(&mut self, head: &[u8]) -> usize {
        let lines = head.split(|&byte| byte == b'\n').map(decode).enumerate();
        let lines = lines.filter(|(_, line)| !self.is_skipped(line));
        let lines: Vec<_> = lines.take(MAX_HEADINGS + 1).collect();
        let rows: Vec<Row> = (lines.iter())
            .map(|(_, line)| fields::split(line, delimiter(line)).unwrap_or_default())
            .collect();
        let first_sequence = rows
            .iter()
            .position(|row| row.iter().any(|it| may_be_nucleotides(it)));
        let above = &rows[..first_sequence.unwrap_or(rows.len())];

        for (k, row) in above.iter().enumerate().rev() {
            let Some(pattern) = pattern_column(row) else {
                continue;
            };
            let delimiter = delimiter(&lines[k].1);
            let fits_next = rows.get(k + 1).is_none_or(|next| match delimiter {
                ' ' => next.len() == row.len(),
                _ => lines[k + 1].1.contains(delimiter),
            });
            // In free text `pattern` may well be a pattern, and so may `SITE` below other peptides.
            let is_table = self.is_sequence
                || delimiter == '\t'
                || rows.get(k + 1).is_some_and(has_nucleotides);
            let follows_pattern = above[..k]
                .iter()
                .any(|row| matches!(&row[..], [word] if is_capitals(word)));
            if fits_next && is_table && !follows_pattern {
                self.columns = (row.len() > 1).then(|| Columns::new(row, pattern, delimiter));
                return lines[k].0 + 1;
            }
        }
        // Words above nucleotides are a title or a header with names that we do not know.
        let is_prose = |row: &Row| row.len() > 1 && !row.iter().any(|it| is_capitals(it));
        match first_sequence {
            Some(k) if self.is_sequence && above.iter().all(is_prose) => lines[k].0,
            _ => 0,
        }
    }
}

impl Columns {
    fn new(header: &Row, pattern: usize, delimiter: char) -> Self {
        let mut others = (0..header.len()).filter(|&k| k != pattern && !header[k].is_empty());
        let is_name = |k: &usize| words(&header[*k]).any(|word| word == "name" || word == "id");
        Self {
            delimiter,
            count: header.len(),
            pattern,
            name: others.clone().find(is_name).or_else(|| others.next()),
        }
    }
}

/// Here a name may hold spaces, so they divide a line only if nothing else does.
fn delimiter(line: &str) -> char {
    let mut delimiters = fields::delimiters(line);
    delimiters.find(|&it| it != ' ').unwrap_or(' ')
}

/// The column whose name ends in one of [`PATTERN_COLUMNS`], as `Primer sequence (5'-3')` does.
fn pattern_column(row: &Row) -> Option<usize> {
    PATTERN_COLUMNS.iter().find_map(|known| {
        row.iter().position(|field| {
            let label = field.split('(').next().unwrap_or_default();
            let last = words(label).last().unwrap_or_default();
            last == *known || last.strip_suffix('s') == Some(known)
        })
    })
}

fn words(label: &str) -> impl Iterator<Item = String> {
    let words = label.split([' ', '_', '.']).filter(|word| !word.is_empty());
    words.map(str::to_lowercase)
}

fn is_sequence_letter(byte: u8) -> bool {
    byte.is_ascii_graphic() && !byte.is_ascii_digit() && !b"#,;\"'>".contains(&byte)
}

fn is_capitals(field: &str) -> bool {
    field.len() >= 4 && field.bytes().all(|byte| byte.is_ascii_uppercase())
}

/// Four letters rule out `a`, `at`, `cat` and `and`.
fn has_nucleotides(row: &Row) -> bool {
    row.iter()
        .any(|field| field.len() >= 4 && is_nucleotides(field.as_bytes()))
}

/// Lenient, so that a first pattern with a slip in it is an error and not a skipped heading.
fn may_be_nucleotides(field: &str) -> bool {
    let bytes = field.as_bytes();
    let is_column = PATTERN_COLUMNS
        .iter()
        .any(|it| it.eq_ignore_ascii_case(field));
    !is_column && (is_nucleotides(bytes) && is_one_case(bytes) || nucleotide_percent(bytes) >= 80)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_path_agrees_with_general_path() {
        let pieces = [
            "ACGT", "gg", "MKV", "p1", "x|y", "\t", "\t", ",", ";", " ", "#", "\"", "é",
        ];
        let mut rng = fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..100_000 {
            let header = rng
                .choice([["name", "seq"], ["seq", "name"]])
                .unwrap()
                .map(Cow::from);
            let header = header.to_vec();
            let delimiter = rng
                .choice([None, None, Some('\t'), Some(','), Some(' ')])
                .unwrap();
            let table = PatternTable {
                is_sequence: rng.bool(),
                columns: delimiter
                    .map(|it| Columns::new(&header, pattern_column(&header).unwrap(), it)),
            };
            let line: String = (0..rng.usize(..5))
                .map(|_| rng.choice(pieces).unwrap())
                .collect();
            if let Some((name, letters)) = table.read_plain(&line) {
                let mut expected = Vec::new();
                assert_eq!(
                    table.read(line.as_bytes(), &mut expected),
                    Ok(Some(name.into())),
                    "{line:?}"
                );
                assert_eq!(letters.as_bytes(), expected);
                taken += usize::from(name != letters);
            }
        }
        assert!(
            taken > 100,
            "the fast path took only {taken} named patterns"
        );
    }
}
