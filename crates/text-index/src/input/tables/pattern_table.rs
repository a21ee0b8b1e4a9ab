//! Pattern files with one pattern a row: from a row to its name and its letters.

use std::borrow::Cow;

use memchr::{memchr, memchr_iter};

use super::cells::{Letters, Likeness, SURE_LEN, bare, is_name_beside, is_plainly_bases};
use super::fields;
use super::header::{Choice, Columns, Row, Survey, ambiguous, delimiter, list};
use crate::error::input::{Place, excerpt};
use crate::input::alphabet::{is_word, nucleotide_percent};
use crate::input::sequences::detection::HEAD_LEN;
use crate::input::streams::encoding::{UTF8_MARK, decode};
use crate::input::streams::lines::Lines;
use crate::input::{Problem, Result};

/// How many rows a guess is checked against.
const SURVEYED_ROWS: usize = 100;

pub(super) struct PatternTable {
    letters: Letters,
    /// Known from a header or from the caller. Without them, each row is judged by itself.
    columns: Option<Columns>,
    /// Which of two cells is the pattern in the first rows, if those that leave no doubt agree.
    usual: Option<usize>,
}

impl PatternTable {
    /// Passes the title and the header row, and says what it made of them.
    pub(super) fn new(
        lines: &mut Lines,
        letters: Letters,
        choice: &Choice,
    ) -> Result<(Self, Option<String>)> {
        let mut table = Self {
            letters,
            columns: None,
            usual: None,
        };
        let rows = table.wait_for_rows(lines, choice)?;
        let survey = Survey {
            rows: &rows,
            letters,
            choice,
        };
        let (count, columns) =
            (survey.headings()).map_err(|(line, it)| lines.error_on(line, it))?;
        let (headings, body) = rows.split_at(count);
        let pairs = body.iter().filter(|row| row.cells.len() == 2);
        let mut clear = pairs.filter_map(|row| table.clear_column(row.cell(0), row.cell(1)));
        table.usual = clear.next().filter(|&first| clear.all(|it| it == first));
        table.columns = columns;

        if let Some(last) = headings.last() {
            let end = last.line + last.text.matches('\n').count() as u64;
            (lines.number()..=end).try_for_each(|_| lines.skip_line())?;
        }
        let note = table.describe(headings, body);
        Ok((
            table,
            note.map(|it| format!("{}: {it}", Place(lines.path(), None))),
        ))
    }

    /// Only the rows at hand decide, for the writer may be waiting for an answer. None is owed for
    /// a header, so we do wait for the row below one.
    fn wait_for_rows(&self, lines: &mut Lines, choice: &Choice) -> Result<Vec<Row>> {
        loop {
            let (rows, len) = (self.first_rows(lines), lines.buffered().len());
            let survey = Survey {
                rows: &rows,
                letters: self.letters,
                choice,
            };
            let ends_in_header = self.letters != Letters::Text
                && rows.last().is_none_or(Row::is_labelled)
                && !rows.iter().any(|row| survey.is_data(row));
            if !ends_in_header || len >= HEAD_LEN || lines.peek(len + 1)?.len() == len {
                return Ok(rows);
            }
        }
    }

    fn first_rows(&self, lines: &Lines) -> Vec<Row> {
        let (mut rest, mut line, mut rows) = (lines.buffered(), lines.number(), Vec::new());
        while !rest.is_empty() && rows.len() < SURVEYED_ROWS {
            let first_line = &rest[..memchr(b'\n', rest).unwrap_or(rest.len())];
            let quoted_len = fields::row_len(rest, delimiter(&decode(first_line)));
            let bytes = &rest[..quoted_len.unwrap_or(first_line.len())];
            let text = decode(bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes)).into_owned();
            if !self.is_skipped(&text) {
                let delimiter = delimiter(&text);
                let cells = self.split(&text, delimiter).unwrap_or_default();
                let cells = cells.into_iter().map(Cow::into_owned).collect();
                rows.push(Row {
                    line,
                    text,
                    delimiter,
                    cells,
                });
            }
            line += 1 + memchr_iter(b'\n', bytes).count() as u64;
            rest = rest.get(bytes.len() + 1..).unwrap_or_default();
        }
        rows
    }

    fn describe(&self, headings: &[Row], body: &[Row]) -> Option<String> {
        let guessed = body
            .iter()
            .find_map(|row| match &self.row(&row.text).ok()??[..] {
                [first, second] => self.column_of(first, second).map(|it| (it, Some(1 - it))),
                _ => None,
            });
        let fixed = self.columns.as_ref();
        let labels = fixed.map_or(&[][..], |it| &it.labels);
        let mut parts = Vec::new();
        if let Some((pattern, name)) = fixed.map(|it| (it.pattern, it.name)).or(guessed) {
            parts.push(format!(
                "patterns are taken from column {}",
                list(labels, [pattern])
            ));
            parts.extend(name.map(|it| format!("names from column {}", list(labels, [it]))));
        }
        parts.extend(match headings {
            [] => None,
            [only] => Some(format!("line {} is skipped as a heading", only.line)),
            [first, .., last] => Some(format!(
                "lines {} to {} are skipped as headings",
                first.line, last.line
            )),
        });
        (!parts.is_empty()).then(|| parts.join("; "))
    }

    /// The delimiter of a table in which a quoted cell may span lines.
    pub(super) fn delimiter(&self) -> Option<char> {
        self.columns.as_ref().map(|it| it.delimiter)
    }

    /// The fast path: the name and the letters on a line that is a word, or a label and a word.
    #[inline]
    pub(super) fn read_plain<'a>(&self, line: &'a [u8]) -> Option<(&'a str, &'a [u8])> {
        if is_word(line) && !line.is_empty() {
            return (self.columns.is_none()).then_some((str::from_utf8(line).ok()?, line));
        }
        let is_label = |byte: &u8| {
            byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | b':' | b'|' | b'/')
        };
        let (name, rest) = line.split_at(line.iter().position(|byte| !is_label(byte))?);
        let (name, delimiter, letters) = (str::from_utf8(name).ok()?, rest[0], &rest[1..]);
        let is_expected = match (&self.columns, self.letters) {
            (Some(columns), _) => {
                char::from(delimiter) == columns.delimiter
                    && (columns.name, columns.pattern) == (Some(0), 1)
                    && (delimiter != b' ' || !is_word(name.as_bytes()))
            }
            (None, Letters::Text) => delimiter == b'\t',
            (None, kind) => {
                (matches!(delimiter, b'\t' | b',' | b';')
                    || delimiter == b' ' && !is_word(name.as_bytes()))
                    && self.usual != Some(0)
                    && kind.likeness(name) < Likeness::Doubtful
            }
        };
        let is_plain = !name.is_empty() && !letters.is_empty() && is_word(letters);
        (is_expected && is_plain).then_some((name, letters))
    }

    /// Appends the pattern in this row to `letters` and returns its name; `None` if it has none.
    pub(super) fn read(
        &self,
        line: &[u8],
        letters: &mut Vec<u8>,
    ) -> Result<Option<String>, Problem> {
        let text = fields::as_text(line)?;
        if self.is_skipped(&text) {
            return Ok(None);
        }
        let Some(row) = self.row(&text)? else {
            let mut line = line.strip_prefix(UTF8_MARK).unwrap_or(line);
            while let [rest @ .., b'\t'] = line {
                line = rest;
            }
            letters.extend_from_slice(line);
            return Ok(Some(decode(line).replace(char::is_control, " ")));
        };
        let (name, pattern) = self.choose(&row, &text)?;
        let bytes = match self.letters {
            Letters::Text => pattern.into(),
            _ => bare(pattern),
        };
        if bytes.is_empty() {
            return Err(Problem::EmptyPattern);
        }
        if self.letters != Letters::Text && !bytes.bytes().all(is_sequence_letter) {
            let (expected, found) = ("a pattern of letters", excerpt(pattern));
            return Err(Problem::Fields { expected, found });
        }
        letters.extend_from_slice(bytes.as_bytes());
        let name = if name.is_empty() { pattern } else { name };
        Ok(Some(name.replace(char::is_control, " ")))
    }

    fn is_skipped(&self, line: &str) -> bool {
        let is_table = self.letters != Letters::Text || self.columns.is_some();
        let is_blank = |it: char| it.is_whitespace() || is_table && matches!(it, ',' | ';' | '"');
        // In free text, quotes are the way to write a pattern that starts with `#`.
        line.chars().all(is_blank)
            || fields::is_comment(line) && (is_table || line.starts_with('#'))
    }

    /// The cells of a row, or `None` if it is free text and all one pattern.
    fn row<'a>(&self, line: &'a str) -> Result<Option<Vec<Cow<'a, str>>>, Problem> {
        match (&self.columns, self.letters, delimiter(line)) {
            (Some(columns), ..) => self.split(line, columns.delimiter).map(Some),
            (None, Letters::Text, '\t') => self.split(line.trim_start(), '\t').map(Some),
            (None, Letters::Text, delimiter) => {
                let is_quoted = line.starts_with('"') && line.trim_end().ends_with('"');
                let cells = fields::split(line, delimiter).ok();
                Ok(cells.filter(|cells| is_quoted && cells.len() <= 2))
            }
            (None, _, delimiter) => self.split(line.trim_start(), delimiter).map(Some),
        }
    }

    fn split<'a>(&self, line: &'a str, delimiter: char) -> Result<Vec<Cow<'a, str>>, Problem> {
        let cells = fields::cells(line, delimiter, self.letters == Letters::Text)?;
        let [groups @ .., last] = &cells[..] else {
            return Ok(cells);
        };
        if delimiter != ' ' || groups.is_empty() || self.letters == Letters::Text {
            return Ok(cells);
        }
        // Spaces also group the letters of one sequence, in threes or tens.
        let whole = cells.join(" ");
        let is_grouped = |len| groups.iter().all(|it| it.len() == len) && last.len() <= len;
        let is_one = (whole.starts_with('5') || is_grouped(3) || is_grouped(10))
            && matches!(
                self.letters.likeness(&whole),
                Likeness::Sure | Likeness::Doubtful
            );
        Ok(if is_one { vec![whole.into()] } else { cells })
    }

    /// The name and the pattern in a row.
    fn choose<'a>(&self, row: &'a [Cow<str>], text: &str) -> Result<(&'a str, &'a str), Problem> {
        let cell = |k: usize| row.get(k).map_or("", |cell| &**cell);
        let found = || excerpt(text.trim());
        match (&self.columns, row) {
            (Some(columns), _)
                if !columns.labels.is_empty() && row.len() > columns.labels.len() =>
            {
                let expected = "no more fields than the header has";
                Err(Problem::Fields {
                    expected,
                    found: found(),
                })
            }
            (Some(columns), _) => Ok((columns.name.map_or("", cell), cell(columns.pattern))),
            // `p1,` among names and patterns.
            (None, [only])
                if self.usual == Some(1)
                    && text.trim_end_matches(' ').ends_with([',', ';', '\t'])
                    && self.letters.likeness(only) <= Likeness::Word =>
            {
                Ok((only, ""))
            }
            (None, [] | [_]) => Ok(("", cell(0))),
            (None, [first, second]) => match self.column_of(first, second) {
                Some(column) => Ok((cell(1 - column), cell(column))),
                None => Err(ambiguous(&[first, second].map(|it| it.to_string()), [0, 1])),
            },
            (None, _) => Err(Problem::UnlabelledColumns { found: found() }),
        }
    }

    /// Which of two cells is the pattern, if one surely is and the other surely is not.
    fn clear_column(&self, first: &str, second: &str) -> Option<usize> {
        match [first, second].map(|it| self.letters.likeness(it)) {
            [Likeness::Sure, Likeness::Unlike | Likeness::Word] => Some(0),
            [Likeness::Unlike | Likeness::Word, Likeness::Sure] => Some(1),
            _ => None,
        }
    }

    /// Which of two cells is the pattern; `None` if either may be. Other things equal, it is the second.
    fn column_of(&self, first: &str, second: &str) -> Option<usize> {
        use Likeness::{Doubtful, Sure, Word};

        if let Some(column) = self.clear_column(first, second).or(self.usual) {
            return Some(column);
        }
        let [a, b] = [first, second].map(|it| self.letters.likeness(it));
        // `start` is IUPAC codes too.
        let is_english =
            |it: &str| nucleotide_percent(it.as_bytes()) < 75 && it.starts_with(char::is_lowercase);
        match (self.letters, a, b) {
            (Letters::Nucleotides, Doubtful, Doubtful)
                if is_english(first) != is_english(second) =>
            {
                Some(usize::from(is_english(first)))
            }
            (Letters::Nucleotides, Doubtful | Sure, Doubtful | Sure) => {
                let [a, b] = [first, second].map(|it| bare(it).len());
                is_name_beside(a.min(b), a.max(b)).then_some(usize::from(a < b))
            }
            (Letters::Nucleotides, ..) => Some(usize::from(a <= b || a == Word)),
            (Letters::Residues, Sure, Doubtful) => None,
            (Letters::Residues, Sure, Sure)
                if first.len() >= SURE_LEN && second.len() < SURE_LEN =>
            {
                None
            }
            _ => Some(1),
        }
    }
}

/// What the patterns seem to be made of, for a caller who does not say what the text is made of.
pub(super) fn guess_letters(head: &[u8], is_sequence: bool) -> Letters {
    let head = decode(head);
    let has_bases = |line: &str| {
        line.split(|it: char| !it.is_alphabetic())
            .any(is_plainly_bases)
    };
    let mut lines = head
        .lines()
        .filter(|it| !it.trim().is_empty())
        .take(SURVEYED_ROWS);
    match is_sequence {
        true if lines.any(has_bases) => Letters::Nucleotides,
        true => Letters::Residues,
        false if 2 * lines.clone().filter(|it| has_bases(it)).count() >= lines.count().max(1) => {
            Letters::Nucleotides
        }
        false => Letters::Text,
    }
}

fn is_sequence_letter(byte: u8) -> bool {
    byte.is_ascii_graphic() && !byte.is_ascii_digit() && !b"#,;\"'>".contains(&byte)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_path_agrees_with_general_path() {
        let pieces = [
            "ACGT", "gg", "MKV", "RRR", "p1", "5", "x|y", "\t", "\t", ",", ";", " ", "#", "\"", "é",
        ];
        let mut rng = fastrand::Rng::with_seed(1);
        let mut taken = 0;
        for _ in 0..200_000 {
            let pattern = rng.usize(..2);
            let delimiter = rng.choice([None, None, Some('\t'), Some(','), Some(' ')]);
            let table = PatternTable {
                letters: (rng.choice([Letters::Nucleotides, Letters::Residues, Letters::Text]))
                    .unwrap(),
                columns: delimiter.unwrap().map(|delimiter| Columns {
                    delimiter,
                    labels: vec![String::new(); 2],
                    pattern,
                    name: Some(1 - pattern),
                }),
                usual: None,
            };
            let usual = rng.choice([None, Some(0), Some(1)]).unwrap();
            let usual = usual.filter(|_| table.letters != Letters::Text);
            let table = PatternTable { usual, ..table };
            let line: String = (0..rng.usize(..5))
                .map(|_| rng.choice(pieces).unwrap())
                .collect();
            if let Some((name, letters)) = table.read_plain(line.as_bytes()) {
                let mut expected = Vec::new();
                let general = table.read(line.as_bytes(), &mut expected);
                assert_eq!(general, Ok(Some(name.into())), "{line:?}");
                assert_eq!(letters, expected);
                taken += usize::from(name.as_bytes() != letters);
            }
        }
        assert!(
            taken > 100,
            "the fast path took only {taken} named patterns"
        );
    }
}
