//! The top of a table of patterns: which rows are headings, and which columns to take.

use super::cells::{
    Label, Letters, Likeness, SURE_LEN, bare, has_run_of_bases, is_name_beside, is_plainly_bases,
    is_plainly_label,
};
use super::fields;
use crate::error::input::excerpt;
use crate::input::Problem;
use crate::input::limits::MAX_HEADINGS;

/// One of the first rows of a table that is neither blank nor a comment.
pub(super) struct Row {
    /// The number of its first line.
    pub(super) line: u64,
    pub(super) text: String,
    pub(super) delimiter: char,
    pub(super) cells: Vec<String>,
}

/// The columns that the caller chose, each by its label or its number from 1.
#[derive(Clone, Debug, Default)]
pub(super) struct Choice {
    pub(super) pattern: Option<String>,
    pub(super) name: Option<String>,
}

#[derive(Clone, Debug)]
pub(super) struct Columns {
    pub(super) delimiter: char,
    /// Empty if there is no header.
    pub(super) labels: Vec<String>,
    pub(super) pattern: usize,
    pub(super) name: Option<usize>,
}

pub(super) struct Survey<'a> {
    pub(super) rows: &'a [Row],
    pub(super) letters: Letters,
    pub(super) choice: &'a Choice,
}

impl Row {
    pub(super) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn has(&self, label: Label) -> bool {
        self.cells
            .iter()
            .any(|it| Label::unless_numbered(it) == label)
    }

    pub(super) fn is_labelled(&self) -> bool {
        [Label::Name, Label::Likely, Label::Exact]
            .into_iter()
            .any(|it| self.has(it))
    }

    fn find(&self, label: &str) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(move |&k| self.cell(k).eq_ignore_ascii_case(label.trim()))
    }

    /// Whether `next` could be a row of the table that this one heads.
    fn fits(&self, next: &Self) -> bool {
        self.cells.len() > 1
            && match self.delimiter {
                ' ' => next.cells.len() == self.cells.len(),
                delimiter => next.text.contains(delimiter),
            }
    }
}

impl Choice {
    pub(super) fn is_made(&self) -> bool {
        self.pattern.is_some() || self.name.is_some()
    }

    /// The chosen columns that are not given by number.
    pub(super) fn labels(&self) -> impl Iterator<Item = &String> {
        (self.pattern.iter().chain(&self.name)).filter(|it| it.parse::<usize>().is_err())
    }
}

impl Survey<'_> {
    /// The number of rows above the first pattern, and the columns if the rows below share them.
    pub(super) fn headings(&self) -> Result<(usize, Option<Columns>), (u64, Problem)> {
        let header = self.chosen_header().or_else(|| self.labelled_header());
        let count = header.map_or_else(|| self.unlabelled_headings(), |k| k + 1);
        let (above, body) = self.rows.split_at(count);
        let header_row = above
            .last()
            .filter(|row| body.first().is_none_or(|next| row.fits(next)));
        // Two columns with unknown labels are no more than a name and a pattern.
        let is_table =
            header_row.is_some_and(|it| it.cells.len() > 2 - usize::from(header.is_some()));
        let header_row = header_row.or(self.chosen_header().map(|k| &self.rows[k]));
        match header_row.or(body.first()) {
            Some(top) if is_table || self.choice.is_made() => {
                let columns = self.columns(header_row, top, body);
                Ok((count, Some(columns.map_err(|problem| (top.line, problem))?)))
            }
            _ => Ok((count, None)),
        }
    }

    /// Whether a row cannot be a title or a header.
    pub(super) fn is_data(&self, row: &Row) -> bool {
        const MISSING: [&str; 9] = [
            "-", "?", "n/a", "nan", "none", "null", "missing", "pending", "unknown",
        ];
        let is_missing = |cell: &str| MISSING.iter().any(|it| it.eq_ignore_ascii_case(cell));
        let is_prose = row.delimiter == ' ' && row.cells.len() > 2;
        let mut cells = row.cells.iter();
        // `PEPTIDE` and `SITE` are peptides.
        if let (Letters::Residues, [word]) = (self.letters, &row.cells[..])
            && self.letters.likeness(word) == Likeness::Sure
            && Label::of(word) != Label::Exact
        {
            return true;
        }
        self.letters == Letters::Nucleotides
            && (has_run_of_bases(&row.text) || cells.clone().any(|it| is_plainly_bases(it)))
            || self.letters != Letters::Text
                && !(is_prose || row.is_labelled())
                && cells.any(|it| self.letters.may_be_pattern(it) || is_missing(it))
    }

    /// The rows that may be headings.
    fn above_data(&self) -> &[Row] {
        let rows = self.rows.iter().take(MAX_HEADINGS);
        &self.rows[..rows.take_while(|row| !self.is_data(row)).count()]
    }

    /// The first row that has a label that the caller named.
    fn chosen_header(&self) -> Option<usize> {
        let mut rows = self
            .rows
            .iter()
            .take(MAX_HEADINGS.min(self.above_data().len() + 1));
        rows.position(|row| self.choice.labels().any(|it| row.find(it).next().is_some()))
    }

    fn labelled_header(&self) -> Option<usize> {
        if self.letters == Letters::Text {
            return self.header_of_text();
        }
        (0..self.above_data().len()).rfind(|&k| {
            let (row, body) = (&self.rows[k], &self.rows[k + 1..]);
            let is_table = body.first().is_some_and(|next| row.fits(next));
            // `probe,GATC` is a pattern with a name.
            let is_pattern = |cell: &str| self.letters.may_be_pattern(cell);
            let has_pattern = match self.pattern_column(&row.cells, body, None) {
                Ok(column) if is_table => is_pattern(row.cell(column)),
                _ => row.cells.len() < 3 && row.cells.iter().any(|it| is_pattern(it)),
            };
            let is_bare_name = |it: &String| ["name", "id"].contains(&&*it.to_lowercase());
            let is_heading = match body.first() {
                Some(next) if !is_table => {
                    next.cells.len() == 1 && (row.has(Label::Exact) || row.has(Label::Likely))
                }
                _ => row.is_labelled(),
            };
            is_heading && (!has_pattern || row.cells.iter().any(is_bare_name))
        })
    }

    /// Any line may be a pattern of free text, so a header must be past doubt: the first row with a
    /// tab, or the very first row, and with single words for labels.
    fn header_of_text(&self) -> Option<usize> {
        let k = self
            .above_data()
            .iter()
            .position(|row| row.delimiter == '\t')
            .unwrap_or(0);
        let row = self.rows.get(k).filter(|row| row.cells.len() > 1)?;
        let has = |label| {
            row.cells
                .iter()
                .any(|it| !it.contains(' ') && Label::unless_numbered(it) == label)
        };
        let is_table = self.choice.is_made() || row.delimiter == '\t';
        let is_header = match (has(Label::Name), has(Label::Exact), has(Label::Likely)) {
            (true, true, _) => row.delimiter != ' ',
            (true, false, _) => {
                is_table && (row.has(Label::Likely) || k == 0 && row.cells.len() > 2)
            }
            (false, exact, likely) => {
                is_table && k == 0 && (exact || likely && Label::of(row.cell(0)) == Label::Likely)
            }
        };
        is_header.then_some(k)
    }

    /// Words above nucleotides are a title, or a header with labels that we do not know.
    fn unlabelled_headings(&self) -> usize {
        let above = self.above_data();
        let (Some(last), Some(next)) = (above.last(), self.rows.get(above.len())) else {
            return 0;
        };
        let is_capitals =
            |cell: &String| cell.len() >= 4 && cell.bytes().all(|it| it.is_ascii_uppercase());
        let are_headings = self.letters == Letters::Nucleotides
            && self.is_data(next)
            && last.cells.len() > 1
            && !(last.fits(next) && self.is_like(last, next))
            && !above
                .iter()
                .any(|row| matches!(&row.cells[..], [word] if is_capitals(word)));
        if are_headings { above.len() } else { 0 }
    }

    /// Whether a row of two cells may be a name and a bad pattern, as `p1,later` and `CA,(CA)10` are.
    fn is_like(&self, row: &Row, next: &Row) -> bool {
        let [first, second] = &row.cells[..] else {
            return false;
        };
        let stem = |cell: &'_ str| {
            cell.trim_end_matches(|it: char| it.is_ascii_digit())
                .to_owned()
        };
        // R and pandas write `V1,V2` and `0,1`.
        if stem(first) == stem(second) {
            return false;
        }
        let likeness = |k: usize| self.letters.likeness(next.cell(k));
        let [name, pattern] = if likeness(0) > likeness(1) {
            [second, first]
        } else {
            [first, second]
        };
        !is_plainly_label(pattern) || stem(name) != *name && !name.contains(' ')
    }

    fn columns(&self, header: Option<&Row>, top: &Row, body: &[Row]) -> Result<Columns, Problem> {
        let labels = header.map_or(Vec::new(), |row| row.cells.clone());
        let place = |wanted: &String| {
            let places: Vec<_> = match wanted.parse::<usize>() {
                Ok(number) => (1..=top.cells.len())
                    .filter(|&k| k == number)
                    .map(|k| k - 1)
                    .collect(),
                Err(_) => header
                    .into_iter()
                    .flat_map(|row| row.find(wanted))
                    .collect(),
            };
            match places[..] {
                [place] => Ok(place),
                [] => Err(Problem::NoSuchColumn {
                    wanted: excerpt(wanted),
                    found: list(&top.cells, 0..top.cells.len()),
                }),
                _ => Err(ambiguous(&labels, places)),
            }
        };
        let name = self.choice.name.as_ref().map(place).transpose()?;
        let pattern = match &self.choice.pattern {
            Some(wanted) => place(wanted)?,
            None if header.is_some() => self.pattern_column(&labels, body, name)?,
            None => self.pattern_column(&vec![String::new(); top.cells.len()], body, name)?,
        };
        let mut others = (0..top.cells.len()).filter(|&k| k != pattern && !top.cell(k).is_empty());
        let is_name = |&k: &usize| header.is_some() && Label::of(top.cell(k)) == Label::Name;
        Ok(Columns {
            delimiter: if top.cells.len() > 1 {
                top.delimiter
            } else {
                '\t'
            },
            name: name.or(others.clone().find(is_name)).or(others.next()),
            labels,
            pattern,
        })
    }

    /// The column whose cells look like patterns. Of several, one must be plainly the best.
    fn pattern_column(
        &self,
        labels: &[String],
        body: &[Row],
        name: Option<usize>,
    ) -> Result<usize, Problem> {
        let all = (0..labels.len()).filter(|&k| Some(k) != name);
        let all = all.map(|k| Candidate::new(k, Label::of(&labels[k]), body, self.letters));
        let mut candidates: Vec<_> = all.filter(|it| it.label != Label::Name).collect();
        // A column called `sequence` stands even if its first cells are bad, unless another is sure.
        let is_sure = candidates.iter().any(|it| it.longest >= SURE_LEN);
        if candidates.iter().any(|it| it.longest > 0) {
            candidates.retain(|it| it.longest > 0 || it.label == Label::Exact && !is_sure);
        }
        let mut best = candidates.iter();
        let best = best.find(|a| {
            candidates
                .iter()
                .all(|b| a.column == b.column || a.beats(b))
        });
        best.map(|it| it.column)
            .ok_or_else(|| match candidates.len() {
                0 => ambiguous(labels, 0..labels.len()),
                _ => ambiguous(labels, candidates.iter().map(|it| it.column)),
            })
    }
}

struct Candidate {
    column: usize,
    label: Label,
    /// The length of its longest pattern; 0 if its cells are not patterns.
    longest: usize,
}

impl Candidate {
    fn new(column: usize, label: Label, body: &[Row], letters: Letters) -> Self {
        let least = match (letters, label) {
            (Letters::Residues, Label::Other) => Likeness::Sure,
            _ => Likeness::Doubtful,
        };
        let cells = body
            .iter()
            .map(|row| row.cell(column))
            .filter(|it| !it.is_empty());
        let patterns = cells.clone().filter(|it| letters.likeness(it) >= least);
        let holds = 2 * patterns.clone().count() >= cells.count();
        let longest = patterns.map(|it| bare(it).len()).max().filter(|_| holds);
        Self {
            column,
            label,
            longest: longest.unwrap_or(0),
        }
    }

    fn beats(&self, other: &Self) -> bool {
        if self.label == other.label {
            return is_name_beside(other.longest, self.longest);
        }
        // Under `motif,consensus` the short cells may well be names.
        let may_be_names = self.longest < SURE_LEN && other.longest >= SURE_LEN;
        self.label > other.label && (self.label == Label::Exact || !may_be_names)
    }
}

pub(super) fn ambiguous(labels: &[String], columns: impl IntoIterator<Item = usize>) -> Problem {
    Problem::AmbiguousColumn {
        found: list(labels, columns),
    }
}

/// Columns for people: `2 ("forward"), 3 ("reverse")`.
pub(super) fn list(labels: &[String], columns: impl IntoIterator<Item = usize>) -> String {
    let describe = |k: usize| match labels.get(k).filter(|it| !it.is_empty()) {
        Some(label) => format!("{} ({:?})", k + 1, excerpt(label)),
        None => (k + 1).to_string(),
    };
    Vec::from_iter(columns.into_iter().take(20).map(describe)).join(", ")
}

/// Here a name may hold spaces, so they divide a line only if nothing else does.
pub(super) fn delimiter(line: &str) -> char {
    let mut delimiters = fields::delimiters(line);
    delimiters.find(|&it| it != ' ').unwrap_or(' ')
}
