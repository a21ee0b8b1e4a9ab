//! Files of sequences, documents, patterns and pairs.

use std::path::PathBuf;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use text_index::input::{
    Base, Format, JsonFields, PairReader, PatternBatch, PatternOptions, Reader, Warning,
};
use text_index::{Records, Text};

use crate::error::{Result, advised, parse, warn};
use crate::open_file::OpenFile;
use crate::threads::{self, Stop, Threads};

/// Files to read as one text.
pub struct Files {
    paths: Vec<PathBuf>,
    /// Read in place of the one path, which is then only its name.
    open: Option<OpenFile>,
    reader: Reader,
    fields: JsonFields,
    /// Whether a file of no known format may be read as raw bytes.
    allows_raw: bool,
}

impl Files {
    /// `paths` is one path, an iterable of them, or an open file.
    pub fn new(paths: &Bound<'_, PyAny>, format: &str, keep_case: bool) -> PyResult<Self> {
        let mut open = None;
        let paths = match paths.extract() {
            Ok(path) => vec![path],
            Err(_) if paths.hasattr("read")? => {
                open = Some(OpenFile::new(paths));
                vec![OpenFile::name(paths)]
            }
            Err(error) if paths.is_instance_of::<PyBytes>() => return Err(error),
            Err(_) => {
                let paths = paths.try_iter()?.map(|path| path?.extract());
                paths.collect::<PyResult<_>>()?
            }
        };
        let format = parse("format", format)?;
        Ok(Self {
            paths,
            open,
            reader: Reader::new().format(format).keep_case(keep_case),
            fields: JsonFields::new(),
            allows_raw: format != Format::Auto,
        })
    }

    pub fn prefix_names(self, prefix_names: bool) -> Self {
        let reader = self.reader.prefix_names(prefix_names);
        Self { reader, ..self }
    }

    /// Takes whatever the command `build` does, with these fields of JSON Lines.
    pub fn of_any_format(self, text_field: Option<&str>, id_field: Option<&str>) -> Self {
        let fields = text_field.into_iter().fold(self.fields, JsonFields::text);
        Self {
            fields: id_field.into_iter().fold(fields, JsonFields::id),
            allows_raw: true,
            ..self
        }
    }

    /// The text, with the reader's warnings issued as Python's.
    pub fn read(self, py: Python<'_>, threads: Threads) -> Result<Text> {
        let (text, warnings) = threads::run(py, threads, move |_| self.read_quietly())?;
        warnings.iter().try_for_each(|message| warn(py, message))?;
        Ok(text)
    }

    /// The text and the reader's warnings.
    pub fn read_quietly(self) -> Result<(Text, Vec<String>)> {
        let (reader, fields) = (self.reader, &self.fields);
        let input = match self.open {
            Some(file) => reader.read_from_with_fields(&self.paths[0], file, fields)?,
            None => reader.read_with_fields(&self.paths, fields)?,
        };
        // The command says when it falls back on raw bytes. Here nobody would know.
        let raw = input.formats.iter().position(|&found| found == Format::Raw);
        if let Some(file) = raw.filter(|_| !self.allows_raw) {
            return Err(PyValueError::new_err(format!(
                "{}: neither FASTA nor FASTQ; give format='fasta' for bare sequence, \
                 or format='raw' to index its bytes",
                self.paths[file].display()
            ))
            .into());
        }
        Ok((input.text, messages(&input.warnings)))
    }
}

fn messages(warnings: &[Warning]) -> Vec<String> {
    warnings.iter().map(|it| advised(it, it.remedy())).collect()
}

/// A column's label, or its number from 1.
#[derive(FromPyObject)]
pub enum TableColumn {
    Label(String),
    Number(usize),
}

impl From<TableColumn> for String {
    fn from(column: TableColumn) -> Self {
        match column {
            TableColumn::Label(label) => label,
            TableColumn::Number(number) => number.to_string(),
        }
    }
}

/// Names with their letters.
pub type Patterns = Vec<(String, Vec<u8>)>;

/// All patterns of a file, and the reader's note on its columns.
pub fn patterns(
    path: PathBuf,
    options: &PatternOptions,
    stop: &Stop,
) -> Result<(Patterns, Option<String>)> {
    let mut reader = options.open(path)?;
    let (mut batch, mut patterns) = (PatternBatch::new(), Vec::new());
    while reader.read_batch(&mut batch)? {
        stop.check()?;
        patterns.extend(
            batch
                .iter()
                .map(|(name, letters)| (name.into(), letters.into())),
        );
    }
    Ok((patterns, reader.note().map(String::from)))
}

/// The first and the second positions of a pair file, and the reader's warnings.
pub fn pairs(
    path: PathBuf,
    records: &Records,
    base: Base,
    reverse: bool,
    stop: &Stop,
) -> Result<([Vec<i64>; 2], Vec<String>)> {
    let mut reader = PairReader::open(path, records, base)?.reverse(reverse);
    let (mut batch, mut columns) = (Vec::new(), (Vec::new(), Vec::new()));
    while reader.read_batch(&mut batch)? {
        stop.check()?;
        columns.extend(batch.iter().map(|&(i, j)| (i as i64, j as i64)));
    }
    Ok((columns.into(), messages(&reader.take_warnings())))
}
