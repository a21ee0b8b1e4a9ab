//! Strings from any iterable or column, as the records of a text.

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyIterator, PyMapping, PyString};
use text_index::Text;

use crate::error::Result;
use crate::input::Named;

/// Joins `documents`, of which it holds one at a time beside the text.
pub fn text(documents: &Bound<'_, PyAny>, names: Option<&Bound<'_, PyAny>>) -> Result<Text> {
    let (documents, mut names) = match (documents.cast::<PyMapping>(), names) {
        (Ok(mapping), None) => (
            mapping.values()?.try_iter()?,
            Some(mapping.keys()?.try_iter()?),
        ),
        (Ok(mapping), Some(names)) => (mapping.values()?.try_iter()?, Some(column(names)?)),
        (Err(_), names) => (column(documents)?, names.map(column).transpose()?),
    };
    let mut failure = None;
    let records = documents.enumerate().map_while(|(number, document)| {
        let record = document.and_then(|it| record(number, &it, names.as_mut()));
        record.map_err(|error| failure = Some(error)).ok()
    });
    let text = Text::from_records(records);
    if let Some(error) = failure {
        return Err(error.into());
    }
    let text = text?;
    if names.is_some_and(|mut names| names.next().is_some()) {
        return Err(PyValueError::new_err("there are more names than documents").into());
    }
    Ok(text)
}

fn column<'py>(values: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyIterator>> {
    // Each of these can be iterated, and would give letters or labels.
    if values.is_instance_of::<PyString>()
        || values.is_instance_of::<PyBytes>()
        || values.hasattr("__fspath__")?
    {
        return Err(PyTypeError::new_err(
            "expected several strings; from_bytes takes one text, and from_files a path",
        ));
    }
    if values.hasattr("columns")? || values.hasattr("column_names")? {
        return Err(PyTypeError::new_err(
            "expected one column of the table, such as table['text']",
        ));
    }
    values.try_iter()
}

fn record(
    number: usize,
    document: &Bound<'_, PyAny>,
    names: Option<&mut Bound<'_, PyIterator>>,
) -> PyResult<Named> {
    document.py().check_signals()?;
    let name = match names.map(Iterator::next) {
        None => number.to_string(),
        Some(None) => return Err(PyValueError::new_err("there are more documents than names")),
        Some(Some(name)) => native(&name?)?.str()?.extract()?,
    };
    let document = native(document)?;
    let letters = match document.cast::<PyString>() {
        Ok(text) => text
            .encode_utf8()
            .map(PyBackedBytes::from)
            .map_err(|cause| {
                PyValueError::new_err(format!("document {number} is not valid Unicode: {cause}"))
            }),
        Err(_) => document.extract().map_err(|_| {
            let found = document.get_type();
            PyTypeError::new_err(format!(
                "document {number} is {found}, not a str or bytes; fill or drop any missing values"
            ))
        }),
    };
    Ok((name, letters?))
}

/// An element of an Arrow column as Python's own value.
fn native<'py>(value: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    match !value.is_instance_of::<PyString>() && value.hasattr("as_py")? {
        true => value.call_method0("as_py"),
        false => Ok(value.clone()),
    }
}
