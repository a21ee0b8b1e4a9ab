//! Letters, records and patterns as Python gives them.

use std::borrow::Cow;
use std::path::PathBuf;

use numpy::{PyArrayDescrMethods, PyUntypedArray, PyUntypedArrayMethods};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyMapping, PyMemoryView, PyString, PyTuple};
use text_index::Text;
use text_index::input::Format;

use crate::error::Result;
use crate::files::Files;
use crate::positions::refuse_masked;
use crate::threads::{self, Threads};

/// Letters with a name: a record, or a pattern.
pub type Named = (String, PyBackedBytes);

/// The letters of a string or of anything bytes-like, or `None` if `value` is neither.
fn try_letters(value: &Bound<'_, PyAny>) -> PyResult<Option<PyBackedBytes>> {
    let bytes = if let Ok(bytes) = value.cast::<PyBytes>() {
        bytes.clone()
    } else if let Ok(text) = value.cast::<PyString>() {
        let text = text.to_str()?;
        if !text.is_ascii() {
            return Err(PyValueError::new_err(
                "positions count bytes, so a str must be ASCII; encode it first",
            ));
        }
        PyBytes::new(value.py(), text.as_bytes())
    } else if let Ok(buffer) = PyMemoryView::from(value) {
        refuse_masked(value)?;
        if buffer.getattr("itemsize")?.ne(1)? {
            return Ok(None);
        }
        buffer.call_method0("tobytes")?.cast_into()?
    } else if value.get_type().hasattr("__bytes__")? {
        // Biopython's Seq, for one.
        value.call_method0("__bytes__")?.cast_into()?
    } else {
        return Ok(None);
    };
    Ok(Some(bytes.into()))
}

pub fn letters(value: &Bound<'_, PyAny>) -> PyResult<PyBackedBytes> {
    try_letters(value)?.ok_or_else(|| {
        let found = value.get_type();
        PyTypeError::new_err(format!("expected a str or single bytes, not {found}"))
    })
}

/// A mapping from names to letters, or an iterable of records. See [`record`] for what one may be.
pub fn records(value: &Bound<'_, PyAny>) -> PyResult<Vec<Named>> {
    if value.is_instance_of::<PyString>() || value.is_instance_of::<PyBytes>() {
        return Err(PyTypeError::new_err(
            "expected several records; from_bytes takes one text, and from_fasta a path",
        ));
    }
    if value.cast::<PyMapping>().is_ok() {
        return named(value, letters);
    }
    // A pandas Series has labels, and is no mapping.
    let labelled = match value.hasattr("items")? {
        true => value.call_method0("items")?,
        false => value
            .py()
            .import("builtins")?
            .call_method1("enumerate", (value,))?,
    };
    let record = |pair: PyResult<Bound<'_, PyAny>>| {
        value.py().check_signals()?;
        let (label, item) = pair?.extract()?;
        record(label, item)
    };
    labelled.try_iter()?.map(record).collect()
}

/// A (name, letters) pair, a Biopython record, or bare letters, which are called by their `label`.
fn record<'py>(label: Bound<'py, PyAny>, item: Bound<'py, PyAny>) -> PyResult<Named> {
    let (name, sequence) = if item.is_instance_of::<PyTuple>() {
        item.extract()?
    } else if let Some((id, seq)) = item.getattr_opt("id")?.zip(item.getattr_opt("seq")?) {
        (id, seq)
    } else {
        (label, item)
    };
    Ok((name.str()?.extract()?, letters(&sequence)?))
}

/// The entries of a mapping.
fn named(
    mapping: &Bound<'_, PyAny>,
    letters: fn(&Bound<'_, PyAny>) -> PyResult<PyBackedBytes>,
) -> PyResult<Vec<Named>> {
    let entry = |pair: PyResult<Bound<'_, PyAny>>| {
        mapping.py().check_signals()?;
        let (name, value): (Bound<'_, PyAny>, Bound<'_, PyAny>) = pair?.extract()?;
        Ok((name.str()?.extract()?, letters(&value)?))
    };
    mapping
        .call_method0("items")?
        .try_iter()?
        .map(entry)
        .collect()
}

/// As [`letters`], but any `str` will do, as UTF-8: nobody counts positions in a pattern.
fn pattern(value: &Bound<'_, PyAny>) -> PyResult<PyBackedBytes> {
    match value.cast::<PyString>() {
        Ok(text) => Ok(text.encode_utf8()?.into()),
        Err(_) => letters(value),
    }
}

/// The pattern that `value` is, or `None` if it holds several.
fn single_pattern(value: &Bound<'_, PyAny>) -> PyResult<Option<PyBackedBytes>> {
    if let Ok(array) = value.cast::<PyUntypedArray>() {
        refuse_masked(value)?;
        // Strings of one byte, and the rows of a matrix, would pass for one buffer of letters.
        if array.ndim() > usize::from(array.dtype().kind() != b'S') {
            return Ok(None);
        }
    }
    match value.is_instance_of::<PyString>() {
        true => pattern(value).map(Some),
        false => try_letters(value),
    }
}

/// The other text of a comparison: a mapping of records, bytes, or else files.
pub fn query(value: &Bound<'_, PyAny>, upper_case: bool, threads: Threads) -> Result<Text> {
    let records = if value.cast::<PyMapping>().is_ok() {
        records(value)?
    } else if !value.is_instance_of::<PyString>()
        && !value.hasattr("__fspath__")?
        && let Some(letters) = try_letters(value)?
    {
        vec![("query".to_owned(), letters)]
    } else {
        let named = value.extract::<PathBuf>().ok().and_then(Format::of_path);
        let format = named.filter(|&it| it == Format::Jsonl).unwrap_or_default();
        return Files::new(value, format.name(), !upper_case)?.read(value.py(), threads);
    };
    threads::run(value.py(), threads, move |_| {
        let cased = records.iter().map(|(name, letters)| match upper_case {
            true => (name, Cow::Owned(letters.to_ascii_uppercase())),
            false => (name, Cow::Borrowed(&letters[..])),
        });
        Ok(Text::from_records(cased)?)
    })
}

/// One pattern, an iterable of them or of (name, pattern) pairs, or a mapping from names to them.
pub struct Patterns {
    pub letters: Vec<PyBackedBytes>,
    /// Empty if the patterns are their own names.
    names: Vec<String>,
    pub is_single: bool,
}

impl Patterns {
    pub fn new(value: &Bound<'_, PyAny>) -> PyResult<Self> {
        let single = single_pattern(value)?;
        let is_single = single.is_some();
        let (names, letters) = if let Some(pattern) = single {
            (Vec::new(), vec![pattern])
        } else if value.cast::<PyMapping>().is_ok() {
            named(value, pattern)?.into_iter().unzip()
        } else {
            let (mut names, mut letters) = (Vec::new(), Vec::new());
            for item in value.try_iter()? {
                value.py().check_signals()?;
                let mut item = item?;
                if item.is_instance_of::<PyTuple>() {
                    let name;
                    (name, item) = item.extract::<(String, Bound<'_, PyAny>)>()?;
                    names.push(name);
                }
                letters.push(pattern(&item)?);
            }
            if !names.is_empty() && names.len() != letters.len() {
                return Err(PyTypeError::new_err(
                    "give a name with every pattern, or with none",
                ));
            }
            (names, letters)
        };
        Ok(Self {
            letters,
            names,
            is_single,
        })
    }

    pub fn name(&self, number: usize) -> String {
        let own = || String::from_utf8_lossy(&self.letters[number]).into_owned();
        self.names.get(number).cloned().unwrap_or_else(own)
    }
}
